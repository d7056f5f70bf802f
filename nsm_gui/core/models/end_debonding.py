"""End debonding of externally bonded FRP, as collected by Monti et al. (2016)."""

from dataclasses import replace
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.models.derivation import Line, by_symbol, fields_used, model_of, work_out
from nsm_gui.core.models.description import Model, RandomInput, Source
from nsm_gui.core.models.sources import monti
from nsm_gui.core.specimens.ebr_bond import EBR_BOND
from nsm_gui.core.specimens.units import KN, MM, MPA

_FORCE = "Debonding force"
_BETA_W = Line("Width factor", "beta_w = sqrt((2 - b_f / b_c) / (1 + b_f / b_c))", None, "Eq. 2.43")
EFFECTIVE_LENGTH = Line(
    "Effective bond length", "L_e = sqrt(E_f * t_f / (2 * f_ctm))", MM, "Eq. 2.44"
)
_LENGTH = (
    EFFECTIVE_LENGTH,
    Line("Share of it that is bonded", "r = min(L_b / L_e, 1)"),
    Line("Length factor", "beta_L = r * (2 - r)", None, "Eq. 2.44"),
)
_FIB_WIDTH = Line(
    "Width factor",
    "k_b = 1.06 * sqrt((2 - max(b_f / b_c, q_min)) / (1 + b_f / 400))",
    None,
    "Eq. 2.43",
)

FIB_14 = (
    *_LENGTH,
    _FIB_WIDTH,
    Line(
        _FORCE,
        "R_t = alpha * 0.64 * k_c * k_b * b_f * beta_L * sqrt(E_f * t_f * f_ctm)",
        KN,
        "Eq. 2.44",
    ),
)
FIB_COEFFICIENTS = {"alpha": 0.9, "k_c": 1.0, "q_min": 0.33}

_CHEN_TENG = (
    _BETA_W,
    Line("Effective bond length", "L_e = sqrt(E_f * t_f / sqrt(f_cm))", MM, "Eq. 2.45"),
    Line("Length factor", "beta_L = sin(pi / 2 * min(L_b / L_e, 1))", None, "Eq. 2.45"),
)
CHEN_TENG = (
    *_CHEN_TENG,
    Line(_FORCE, "R_t = alpha * beta_w * beta_L * b_f * L_e * sqrt(f_cm)", KN, "Eq. 2.45"),
)
CHEN_TENG_DESIGN = (
    *_CHEN_TENG,
    Line(
        _FORCE, "R_t = alpha_k * beta_w * beta_L * b_f * L_e * sqrt(f_cm) / gamma_b", KN, "Eq. 2.45"
    ),
)

_CNR = (
    *_LENGTH,
    Line("Characteristic strength", "f_ck = f_cm - 8", MPA),
    Line("Width factor", "k_b = max(1, sqrt((2 - b_f / b_c) / (1 + b_f / 400)))", None, "Eq. 2.46"),
)
CNR = (
    *_CNR,
    Line("Fracture energy, N/mm", "G = k_G * k_b * sqrt(f_ck * f_ctm)", None, "Eq. 2.46"),
    Line(_FORCE, "R_t = beta_L * b_f * sqrt(2 * E_f * t_f * G)", KN, "Eq. 2.46"),
)
CNR_DESIGN = (
    *_CNR,
    Line("Fracture energy, N/mm", "G = k_Gk * k_b * sqrt(f_ck * f_ctm)", None, "Eq. 2.46"),
    Line(
        _FORCE,
        "R_t = beta_L * b_f * sqrt(2 * E_f * t_f * G) / (gamma_fd * sqrt(gamma_c))",
        KN,
        "Eq. 2.46",
    ),
)

_LONG_BOND = Line("Force of a long bond", "R_t = b_f * sqrt(2 * E_f * t_f * G)", KN, "Eq. 2.40")
NEUBAUER = (
    Line("Width factor", "k_b = 1.06 * sqrt((2 - b_f / b_c) / (1 + b_f / 400))", None, "Eq. 2.43"),
    Line("Fracture energy, N/mm", "G = c * k_b**2 * f_ctm", None, "Eq. 2.41"),
    _LONG_BOND,
)
LU = (
    _BETA_W,
    Line("Fracture energy, N/mm", "G = c * beta_w**2 * sqrt(f_ctm)", None, "Eq. 2.42"),
    _LONG_BOND,
)

_STRENGTH_TERMS = {
    1: "sqrt(f_cm * f_ctm)",
    2: "f_cm ** (2 / 3)",
    3: "f_cm**0.6",
    4: "f_cm * f_ctm / (f_cm + f_ctm)",
    5: "0.9 * f_ctm",
}
MONTI_CASES = {
    case: (
        *_LENGTH,
        _BETA_W,
        Line("Strength term", f"T = {term}", None, "Eqs. 2.62 to 2.66"),
        Line(_FORCE, "R_t = k * beta_L * b_f * sqrt(2 * E_f * t_f * beta_w * T)", KN, "Table 2.1"),
    )
    for case, term in _STRENGTH_TERMS.items()
}

# Table 2.1: km·dm, the CoV of the model error, and kk at 5 %, 0.5 % and 0.1 %.
MONTI_TABLE = {
    (1, "sheet"): (0.278, 0.177, 0.192, 0.143, 0.117),
    (1, "laminate"): (0.251, 0.232, 0.152, 0.095, 0.064),
    (2, "sheet"): (0.261, 0.176, 0.182, 0.137, 0.112),
    (2, "laminate"): (0.229, 0.204, 0.149, 0.103, 0.078),
    (3, "sheet"): (0.293, 0.177, 0.204, 0.154, 0.126),
    (3, "laminate"): (0.255, 0.200, 0.169, 0.119, 0.092),
    (4, "sheet"): (0.547, 0.176, 0.370, 0.269, 0.214),
    (4, "laminate"): (0.496, 0.230, 0.294, 0.180, 0.118),
    (5, "sheet"): (0.555, 0.175, 0.375, 0.270, 0.213),
    (5, "laminate"): (0.502, 0.229, 0.297, 0.180, 0.117),
}
MONTI_RANGES = {
    "sheet": {
        "bc": (100, 500),
        "bf": (25, 100),
        "tf": (0.083, 0.507),
        "Lb": (75, 500),
        "Ef": (82, 390),
        "fcm": (17, 62),
    },
    "laminate": {
        "bc": (150, 230),
        "bf": (25, 100),
        "tf": (1.0, 1.6),
        "Lb": (150, 400),
        "Ef": (108, 400),
        "fcm": (15, 53),
    },
}
MONTI_WIDTH_RATIOS = {"sheet": (0.17, 1.0), "laminate": (0.11, 0.63)}
MONTI_CAVEAT = (
    "The source does not say which width factor and bond length it uses; these are inferred."
)

_THICKEST_SHEET = 0.75
"""Between the thickest sheet and the thinnest laminate that Monti et al. tested."""
_SCATTER = {
    "Ef": RandomInput(None, cov=0.05),
    "fcm": RandomInput(None, sd=4.88),
    "fctm": RandomInput(None, cov=0.183),
}


def _monti_model(case: int) -> Model:
    lines = MONTI_CASES[case]

    def function(product: Array, k_sheet: float, k_laminate: float, **inputs: Any) -> Array:
        is_laminate = np.where(np.isnan(product), inputs["tf"] > _THICKEST_SHEET, product == 1)
        k = np.where(is_laminate, k_laminate, k_sheet)
        return work_out(lines, {**by_symbol(EBR_BOND, inputs), "k": k})["R_t"]

    scattering = fields_used(EBR_BOND, lines[-2:])
    state = model_of(
        EBR_BOND,
        lines,
        id=f"monti-{case}",
        name=f"Monti, case {case}",
        coefficients={
            f"k_{product}": MONTI_TABLE[case, product][0] for product in ("sheet", "laminate")
        },
        random_inputs={name: tie for name, tie in _SCATTER.items() if name in scattering},
        optional_inputs=("product",),
        sources=(monti("Eqs. 2.62 to 2.66 and Table 2.1"),),
        caveat=f"{MONTI_CAVEAT} The mean of k, which the design value kk replaces, is "
        f"{MONTI_TABLE[case, 'sheet'][0]} for a sheet and "
        f"{MONTI_TABLE[case, 'laminate'][0]} for a laminate. Where the product is not given, "
        f"FRP thicker than {_THICKEST_SHEET} mm is taken as a laminate.",
    )
    return Model(
        replace(state, function=function, inputs=(*state.inputs, "product")), calibrated=case == 3
    )


def _model(
    lines: tuple[Line, ...], name: str, origin: Source, place: str, **description: Any
) -> Model:
    return Model(
        model_of(EBR_BOND, lines, name=name, sources=(origin, monti(place)), **description)
    )


_LONG_ONLY = "It assumes a bond at least as long as the effective length."

END_DEBONDING = (
    _model(
        FIB_14,
        "fib 14",
        Source("fib", "Bulletin 14 (2001)"),
        "Eq. 2.44",
        id="fib-14",
        coefficients=FIB_COEFFICIENTS,
        fixed=("k_c", "q_min"),
        caveat="The floor of 0.33 on the width ratio is not checked against the bulletin.",
    ),
    _model(
        CHEN_TENG,
        "Chen and Teng",
        Source("Chen and Teng", "2001"),
        "Eq. 2.45",
        id="chen-teng",
        coefficients={"alpha": 0.427},
    ),
    _model(
        CNR,
        "CNR-DT 200 (2004)",
        Source("CNR", "DT 200 (2004)"),
        "Eq. 2.46",
        id="cnr-dt200",
        coefficients={"k_G": 0.064},
    ),
    _model(
        NEUBAUER,
        "Neubauer and Rostasy",
        Source("Neubauer and Rostasy", "1997"),
        "Eq. 2.41",
        id="neubauer-rostasy",
        coefficients={"c": 0.204},
        caveat=_LONG_ONLY,
    ),
    _model(
        LU,
        "Lu et al.",
        Source("Lu et al.", "2005"),
        "Eq. 2.42",
        id="lu",
        coefficients={"c": 0.308},
        caveat=_LONG_ONLY,
    ),
    *map(_monti_model, MONTI_CASES),
)
