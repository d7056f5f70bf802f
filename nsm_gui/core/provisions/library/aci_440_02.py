"""ACI 440.2R-02: bonded FRP in bending and in shear, after Barros, Dias and Lima (2007)."""

from dataclasses import replace

from nsm_gui.core.equations.steps import Role, coefficient, constant, line
from nsm_gui.core.materials import Level
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, Reduction
from nsm_gui.core.members.beam import DESIGN_STEEL, EBR_BEAM
from nsm_gui.core.members.concrete import GAMMA_S
from nsm_gui.core.members.member import Strengths
from nsm_gui.core.members.web import WEB
from nsm_gui.core.provisions import bending, shear_strips
from nsm_gui.core.provisions.provision import Offer, Provision, SafetyFormat
from nsm_gui.core.provisions.sources import B07, Source, barros
from nsm_gui.core.specimens.units import KN, MM, MPA, N_PER_MM, PER_MIL

GUIDE = Source("ACI", "440.2R-02")

_CRUSHING = 0.003
_CRUSHES = f"ACI 440.2R-02; {B07}, Eq. 3"
_BOND = f"ACI 440.2R-02; {B07}, Eq. 4"
_ON_THE_FRP = "Reduction of the FRP’s share"
_SPECIFIED = line(
    "Specified strength of the concrete", "f_cs = (f_cm - 5) / 1.1", MPA, f"{B07}, Table 5"
)
STRENGTH_REDUCTION = line(
    "Strength reduction",
    "phi = 0.9 if eps_s >= max(0.005, eps_y) else 0.65 if eps_s <= eps_y "
    "else 0.65 + 0.25 * (eps_s - eps_y) / (0.005 - eps_y)",
    None,
    "ACI 440.2R, recalled and not checked against its text",
    Role.SAFETY,
)

BENDING = bending.by_stress_block(
    (
        coefficient("Coefficient of the bond factor", "c", 60, _BOND),
        constant(_ON_THE_FRP, "psi", 0.85, f"ACI 440.2R-02; {B07}, Eq. 2", Role.SAFETY),
        line("Stiffness of the FRP", "K = E_f * t_f", N_PER_MM, _BOND),
        line(
            "Bond factor",
            "k_m = min(0.9, (1 - K / 360000) / (c * eps_fu)) if K <= 180000 "
            "else min(0.9, 90000 / (K * c * eps_fu))",
            None,
            _BOND,
        ),
        line(bending.STRAIN_LIMIT, "eps_fd = k_m * eps_fu", PER_MIL, _CRUSHES),
        line("Block force for each unit of depth", "B = 0.8 * f_c * b", N_PER_MM, _CRUSHES),
        line(
            "Constant part of the tension",
            f"T = F_s - A_f * E_f * ({_CRUSHING} + eps_0)",
            KN,
            f"{_CRUSHES}, with equilibrium",
        ),
        line(
            "Neutral axis if the concrete crushes",
            f"x_c = (T + sqrt(T**2 + 4 * B * A_f * E_f * {_CRUSHING} * d_f)) / (2 * B)",
            MM,
            f"{_CRUSHES}, with equilibrium",
        ),
        line(
            "Strain of the FRP then",
            f"eps_fc = max({_CRUSHING} * (d_f - x_c) / x_c - eps_0, 0)",
            PER_MIL,
            _CRUSHES,
        ),
        line(bending.EFFECTIVE_STRAIN, "eps_fe = min(eps_fc, eps_fd)", PER_MIL, _CRUSHES),
    ),
    limit="eps_fd",
    law=replace(PARABOLA_RECTANGLE, crushing_strain=_CRUSHING),
    reduction=Reduction(STRENGTH_REDUCTION, "psi"),
    crushes=(("crushing", "eps_fc <= eps_fd"),),
    id="aci-ebr",
    name="ACI 440.2R-02, block",
    members=(EBR_BEAM,),
    sources=(GUIDE, barros("Eqs. 1 to 4")),
    selection=bending.EBR_TESTS,
    published=SafetyFormat(
        Strengths(
            Level.DESIGN,
            "the specified strength of the concrete and the design strength of the steel",
            {"f_c": "f_cd", "f_y": "f_yd"},
            (
                GAMMA_S,
                _SPECIFIED,
                line(
                    "Design stress of the concrete",
                    "f_cd = 0.85 * f_cs",
                    MPA,
                    f"{B07}, inferred from the printed results",
                ),
                DESIGN_STEEL,
            ),
        ),
        "reductions of the moment and of the FRP’s share",
        ("gamma_s", "psi"),
    ),
    caveat=bending.BLOCK_ASSUMES,
    offer=Offer(2, warning=bending.BLOCK_WARNING),
)

_SHEAR = shear_strips.recalled("ACI 440.2R-02")
_GREATEST_STRAIN = 0.004

SHEAR = Provision(
    id="aci-shear",
    name="ACI 440.2R-02",
    members=(WEB,),
    sources=(GUIDE, barros("Table 13")),
    steps=(
        constant("Strength reduction", "phi", 0.85, _SHEAR, Role.FIXED),
        coefficient(_ON_THE_FRP, "psi", 0.85, _SHEAR),
        _SPECIFIED,
        line("Effective bond length", "L_e = 23300 / (t_f * E_f) ** 0.58", MM, _SHEAR),
        line("Concrete factor", "k_1 = (f_cs / 27) ** (2 / 3)", None, _SHEAR),
        line("Wrapping factor", "k_2 = max(d_v - L_e, 0) / d_v", None, _SHEAR),
        line("Bond reduction", "k_v = min(0.75, k_1 * k_2 * L_e / (11900 * eps_fu))", None, _SHEAR),
        line(
            "Effective strain", f"eps_fe = min({_GREATEST_STRAIN}, k_v * eps_fu)", PER_MIL, _SHEAR
        ),
        shear_strips.SPACING_ALONG,
        line(
            shear_strips.SHARE,
            "V = phi * psi * 2 * t_f * w_f * E_f * eps_fe * (sin(beta) + cos(beta)) * d_v / s",
            KN,
            _SHEAR,
        ),
    ),
    selection=shear_strips.U_STRIPS,
    is_factored=True,
    published=SafetyFormat(
        Strengths(Level.CHARACTERISTIC, "the specified strength of the concrete"),
        "reductions of the strength and of the FRP’s share",
        ("phi", "psi"),
    ),
    governed_by=(("the strain limit", f"eps_fe >= {_GREATEST_STRAIN}"),),
    otherwise="debonding",
    caveat=shear_strips.RECALLED,
    offer=Offer(2, warning=shear_strips.OVERESTIMATES),
)
