"""CNR-DT 200 (2004): bonded FRP at its end, and U strips in shear."""

from dataclasses import replace

from nsm_gui.core.equations.steps import Picked, Role, coefficient, constant, line, requires
from nsm_gui.core.materials import Level
from nsm_gui.core.members.concrete import GAMMA_C
from nsm_gui.core.members.member import Strengths
from nsm_gui.core.members.plate import PLATE
from nsm_gui.core.members.web import WEB
from nsm_gui.core.provisions import shear_strips
from nsm_gui.core.provisions.end_debonding import EFFECTIVE_LENGTH, FORCE, LENGTH_FACTOR
from nsm_gui.core.provisions.provision import Evidence, Offer, Provision, SafetyFormat
from nsm_gui.core.provisions.sources import B07, M16, UNCHECKED, Source, barros, monti
from nsm_gui.core.specimens.units import KN, MPA, N_PER_MM

GUIDE = Source("CNR", "DT 200 (2004)")

_END = f"CNR-DT 200; {M16}, Eq. 2.46"
_DEBONDING_FACTOR = "Partial factor of debonding"
_WIDTH_FACTOR = line("Width factor", "k_b = max(1, sqrt((2 - q) / (1 + b_f / 400)))", None, _END)
_ENERGY = line("Fracture energy", "G = k_G * k_b * sqrt(f_ck * f_ctm)", N_PER_MM, _END)
_CHARACTERISTIC = constant("Characteristic coefficient of the energy", "k_Gk", 0.03, _END)

END_DEBONDING = Provision(
    id="cnr-dt200",
    name="CNR-DT 200 (2004)",
    members=(PLATE,),
    sources=(GUIDE, monti("Eq. 2.46")),
    steps=(
        coefficient("Mean coefficient of the energy", "k_G", 0.064, _END),
        constant(
            _DEBONDING_FACTOR,
            "gamma_fd",
            1,
            _END,
            Role.SAFETY,
            in_design=Picked("application", {"controlled": 1.2, "uncontrolled": 1.5}),
        ),
        replace(GAMMA_C, role=Role.SAFETY, clause=_END),
        *LENGTH_FACTOR,
        _WIDTH_FACTOR,
        _ENERGY,
        line(
            FORCE,
            "N = beta_L * b_f * sqrt(2 * E_f * t_f * G) / (gamma_fd * sqrt(gamma_c))",
            KN,
            _END,
        ),
    ),
    published=SafetyFormat(
        Strengths(
            Level.CHARACTERISTIC,
            "the characteristic fracture energy",
            {"k_G": "k_Gk"},
            (_CHARACTERISTIC,),
        ),
        "partial factors on debonding and on the concrete",
        ("k_Gk", "gamma_fd", "gamma_c"),
    ),
    otherwise="debonding",
    offer=Offer(3),
)


def _shear(equation: int) -> str:
    return f"CNR-DT 200; {B07}, Eq. {equation}"


_OF_STRIPS: dict[str, str | float] = {"b_f": "w_f", "f_ctm": "f_ct", "k_G": _CHARACTERISTIC.value}

SHEAR = Provision(
    id="cnr-shear",
    name="CNR-DT 200 (2004)",
    members=(WEB,),
    sources=(GUIDE, barros("Eqs. 8 to 13")),
    steps=(
        constant(_DEBONDING_FACTOR, "gamma_fd", 1.2, _shear(11), Role.FIXED),
        coefficient("Partial factor of the model", "gamma_Rd", 1.2, _shear(8)),
        line(
            "Mean tensile strength of the concrete",
            "f_ct = 1.4 * (f_ck / 10) ** (2 / 3)",
            MPA,
            "Model Code 1990, recalled and not checked against its text",
        ),
        line("Width ratio", "q = w_f / s_f", None, _shear(13)),
        replace(_WIDTH_FACTOR.reading(_OF_STRIPS), clause=_shear(13)),
        replace(_ENERGY.reading(_OF_STRIPS), clause=_shear(12)),
        line(
            "Debonding stress", "f_fdd = 0.8 / gamma_fd * sqrt(2 * E_f * G / t_f)", MPA, _shear(11)
        ),
        replace(EFFECTIVE_LENGTH.reading(_OF_STRIPS), clause=_shear(10)),
        line(
            "Effective stress",
            "f_fe = f_fdd * max(1 - L_e * sin(beta) / (3 * min(z, h_w)), 0)",
            MPA,
            _shear(9),
        ),
        line(
            shear_strips.SHARE,
            "V = z * f_fe * 2 * t_f * (cot(theta) + cot(beta)) * sin(beta) ** 2 * q / gamma_Rd",
            KN,
            f"{_shear(8)}, with the sin²β that the truss’s equilibrium needs",
        ),
    ),
    selection=shear_strips.U_STRIPS,
    is_factored=True,
    published=SafetyFormat(
        Strengths(Level.CHARACTERISTIC, "the characteristic fracture energy"),
        "partial factors on debonding and on the model",
        ("gamma_fd", "gamma_Rd"),
        Evidence({"theta": (35, 45)}),
    ),
    valid_if=(
        requires(
            "The strips debond before they rupture",
            "f_fdd <= E_f * eps_fu",
            MPA,
            "What the formula assumes",
            "the strips would rupture first, which this formula ignores",
        ),
    ),
    otherwise="debonding",
    caveat=f"The formula for the concrete’s tensile strength is {UNCHECKED}. "
    f"{shear_strips.FACTORED}",
    offer=Offer(1),
)
