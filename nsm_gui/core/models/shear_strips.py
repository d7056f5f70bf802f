"""The design shear force carried by externally bonded U strips, after Barros et al. (2007).

All three include their guideline's safety factors, as the source prints them.
"""

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.models.derivation import Line, model_of
from nsm_gui.core.models.description import Model, Scope, Source
from nsm_gui.core.models.sources import UNCHECKED, barros
from nsm_gui.core.specimens.common_fields import NSM_WORDS, mentions
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import KN, MM, MPA, PER_MIL

_SHARE = "Share of the strips"

CNR = (
    Line("Characteristic strength", "f_ck = f_cm - 8", MPA),
    Line(
        "Tensile strength",
        "f_ctm = 1.4 * (f_ck / 10) ** (2 / 3)",
        MPA,
        "Model Code 1990, unchecked",
    ),
    Line("Width factor", "k_b = max(1, sqrt((2 - w_f / s_f) / (1 + w_f / 400)))", None, "Eq. 13"),
    Line("Fracture energy, N/mm", "G_fk = 0.03 * k_b * sqrt(f_ck * f_ctm)", None, "Eq. 12"),
    Line("Debonding stress", "f_fdd = 0.8 / gamma_fd * sqrt(2 * E_f * G_fk / t_f)", MPA, "Eq. 11"),
    Line("Effective bond length", "L_e = sqrt(E_f * t_f / (2 * f_ctm))", MM, "Eq. 10"),
    Line(
        "Effective stress",
        "f_fe = f_fdd * (1 - L_e * sin(beta) / (3 * min(0.9 * d, h_w)))",
        MPA,
        "Eq. 9",
    ),
    Line(
        _SHARE,
        "R_t = 0.9 * d * max(f_fe, 0) * 2 * t_f * (cot(theta) + cot(beta)) * (w_f / "
        "s_f) / gamma_Rd",
        KN,
        "Eq. 8",
    ),
)
ACI = (
    Line("Specified strength", "f_c = (f_cm - 5) / 1.1", MPA, "Table 5"),
    Line("Effective bond length", "L_e = 23300 / (t_f * E_f) ** 0.58", MM),
    Line("Concrete factor", "k_1 = (f_c / 27) ** (2 / 3)"),
    Line("Wrapping factor", "k_2 = max(d - L_e, 0) / d"),
    Line("Bond reduction", "k_v = min(0.75, k_1 * k_2 * L_e / (11900 * eps_fu))"),
    Line("Effective strain", "eps_fe = min(0.004, k_v * eps_fu)", PER_MIL),
    Line(
        _SHARE,
        "R_t = phi * psi * 2 * t_f * w_f * E_f * eps_fe * (sin(beta) + cos(beta)) * d / s_f",
        KN,
    ),
)
FIB = (
    Line("FRP ratio", "rho_f = 2 * t_f * w_f / (b_w * s_f)"),
    Line("Stiffness term", "g = f_cm ** (2 / 3) / (E_f / 1000 * rho_f)"),
    Line("Effective strain", "eps_fe = min(0.00065 * g**0.56, 0.17 * g**0.3 * eps_fu)", PER_MIL),
    Line("Design strain", "eps_fd = 0.8 * eps_fe / gamma_f", PER_MIL),
    Line(_SHARE, "R_t = 0.9 * eps_fd * E_f * rho_f * b_w * d * (1 + cot(beta)) * sin(beta)", KN),
)


def _has_strips(table: SpecimenTable) -> Mask:
    other = mentions(
        table.columns["technique"], rf"{NSM_WORDS}|side|full|complete|closed|\bets\b|embed|stirrup"
    )
    return ~other & ~np.isnan(table.values("tf")) & ~(table.values("wf") > table.values("sf"))


_STRIPS = Scope(_has_strips, "no bonded U strips, or strips wider than their spacing")
_FACTORED = "The result includes the guideline’s safety factors, so it is no estimate of a test."
_UNCHECKED = (
    f"The formulas are {UNCHECKED}; they reproduce the source’s printed results. {_FACTORED}"
)

CNR_SHEAR = model_of(
    SHEAR,
    CNR,
    id="cnr-shear",
    name="CNR-DT 200 (2004)",
    coefficients={"gamma_fd": 1.2, "gamma_Rd": 1.2},
    fixed=("gamma_fd",),
    sources=(Source("CNR", "DT 200 (2004)"), barros("Eqs. 8 to 13")),
    scope=_STRIPS,
    caveat=f"The formula for the concrete’s tensile strength is {UNCHECKED}. {_FACTORED}",
)
ACI_SHEAR = model_of(
    SHEAR,
    ACI,
    id="aci-shear",
    name="ACI 440.2R-02",
    coefficients={"phi": 0.85, "psi": 0.85},
    fixed=("phi",),
    sources=(Source("ACI", "440.2R-02"), barros("Table 13")),
    scope=_STRIPS,
    caveat=_UNCHECKED,
)
FIB_SHEAR = model_of(
    SHEAR,
    FIB,
    id="fib-shear",
    name="fib 14",
    coefficients={"gamma_f": 1.3},
    sources=(Source("fib", "Bulletin 14 (2001)"), barros("Table 13")),
    scope=_STRIPS,
    caveat=f"For carbon strips and a crack at 45°. {_UNCHECKED}",
)
SHEAR_STRIPS = tuple(map(Model, (CNR_SHEAR, ACI_SHEAR, FIB_SHEAR)))
