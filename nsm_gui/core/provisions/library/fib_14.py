"""fib Bulletin 14 (2001): bonded FRP at its end, in bending and in shear."""

from dataclasses import replace

from nsm_gui.core.equations.steps import Picked, Role, coefficient, constant, line, picked
from nsm_gui.core.materials import Level
from nsm_gui.core.members.beam import DESIGN_STEEL, EBR_BEAM
from nsm_gui.core.members.concrete import GAMMA_C, GAMMA_S
from nsm_gui.core.members.member import Strengths
from nsm_gui.core.members.plate import PLATE
from nsm_gui.core.members.web import WEB
from nsm_gui.core.provisions import bending, shear_strips
from nsm_gui.core.provisions.end_debonding import FORCE, LENGTH_FACTOR, fib_width_factor
from nsm_gui.core.provisions.provision import Evidence, Offer, Provision, SafetyFormat
from nsm_gui.core.provisions.sources import B07, M16, Source, barros, monti
from nsm_gui.core.specimens.units import KN, MPA, PER_MIL

GUIDE = Source("fib", "Bulletin 14 (2001)")

_END = f"fib 14; {M16}, Eq. 2.44"
_STRAIN = f"fib 14; {B07}, Eq. 5"
_CRACKS = "Allowance for inclined cracks"
_COMPACTION = constant(
    "Compaction factor",
    "k_c",
    1,
    _END,
    Role.FIXED,
    in_design=Picked("face", {"good": 1.0, "poor": 0.67}),
)

END_DEBONDING = Provision(
    id="fib-14",
    name="fib 14",
    members=(PLATE,),
    sources=(GUIDE, monti("Eq. 2.44")),
    steps=(
        coefficient(_CRACKS, "alpha", 0.9, _END),
        _COMPACTION,
        constant(
            "Least width ratio",
            "q_min",
            0.33,
            f"{_END}; our reading of it is recalled",
            Role.FIXED,
            in_design=Picked("width_floor", {"yes": 0.33, "no": 0.0}),
        ),
        *LENGTH_FACTOR,
        line(
            "Width factor", f"k_b = {fib_width_factor('max(q, q_min)')}", None, f"{M16}, Eq. 2.43"
        ),
        line(
            FORCE,
            "N = alpha * 0.64 * k_c * k_b * b_f * beta_L * sqrt(E_f * t_f * f_ctm)",
            KN,
            _END,
        ),
    ),
    otherwise="debonding",
    caveat="The floor of 0.33 on the width ratio is not checked against the bulletin.",
    offer=Offer(4),
)

BENDING = bending.by_stress_block(
    (
        coefficient(_CRACKS, "alpha", 1, _STRAIN),
        replace(_COMPACTION, clause=_STRAIN),
        line(
            "Width factor",
            f"k_b = max(1, {fib_width_factor('n_f * b_f / b', 'n_f * b_f')})",
            None,
            f"fib 14; {B07}, Eq. 6",
        ),
        line(
            bending.EFFECTIVE_STRAIN,
            "eps_fe = min(eps_fu, alpha * 0.64 * k_c * k_b * sqrt(f_ctm / (E_f * t_f)))",
            PER_MIL,
            _STRAIN,
        ),
    ),
    id="fib-ebr",
    name="fib 14, block",
    members=(EBR_BEAM,),
    sources=(GUIDE, barros("Eqs. 5 and 6")),
    selection=bending.EBR_TESTS,
    published=SafetyFormat(
        Strengths(
            Level.DESIGN,
            "design strengths of the concrete and the steel, and the mean tensile strength in bond",
            {"f_c": "f_cd", "f_y": "f_yd", "alpha": "alpha_d"},
            (
                GAMMA_C,
                GAMMA_S,
                picked(_CRACKS, "alpha_d", Picked("stirrups", {"usual": 0.9, "ample": 1}), _STRAIN),
                line(
                    "Design stress of the concrete",
                    "f_cd = 0.85 * f_ck / gamma_c",
                    MPA,
                    f"{B07}, inferred from the printed results",
                ),
                DESIGN_STEEL,
            ),
        ),
        "partial factors on the concrete and the steel, and none on the FRP",
        ("gamma_s", "gamma_c"),
        valid_if=(bending.far_from_rupture("eps_fe"),),
    ),
    caveat=bending.BLOCK_ASSUMES,
    offer=Offer(1, warning=bending.BLOCK_WARNING),
)

_SHEAR = shear_strips.recalled("fib 14")

SHEAR = Provision(
    id="fib-shear",
    name="fib 14",
    members=(WEB,),
    sources=(GUIDE, barros("Table 13")),
    steps=(
        coefficient("Partial factor of the FRP", "gamma_f", 1.3, _SHEAR),
        shear_strips.SPACING_ALONG,
        line("FRP ratio", "rho_f = 2 * t_f * w_f / (b_w * s)", None, _SHEAR),
        line("Stiffness term", "g = f_cm ** (2 / 3) / (E_f / 1000 * rho_f)", None, _SHEAR),
        line("Strain at debonding", "eps_b = 0.00065 * g**0.56", PER_MIL, _SHEAR),
        line(
            "Strain at rupture",
            "eps_r = min(0.17 * g**0.3, 1) * eps_fu",
            PER_MIL,
            f"{_SHEAR}. The cap at the rupture strain is our own",
        ),
        line("Design strain", "eps_fd = 0.8 * min(eps_b, eps_r) / gamma_f", PER_MIL, _SHEAR),
        line(
            shear_strips.SHARE,
            "V = eps_fd * E_f * rho_f * b_w * z * (1 + cot(beta)) * sin(beta)",
            KN,
            _SHEAR,
        ),
    ),
    selection=shear_strips.U_STRIPS,
    is_factored=True,
    published=SafetyFormat(
        Strengths(Level.MEAN, "the mean strength of the concrete"),
        "0.8 of the mean strain and a partial factor on it",
        ("gamma_f",),
        Evidence(categories={"fibre": ("carbon",)}),
    ),
    governed_by=(("rupture", "eps_r < eps_b"),),
    otherwise="debonding",
    caveat=f"For carbon strips and a crack at 45°. {shear_strips.RECALLED}",
    offer=Offer(3, warning=shear_strips.OVERESTIMATES),
)
