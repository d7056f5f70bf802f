"""Bending with a rectangular stress block, after Barros, Dias and Lima (2007), Eqs. 1 to 7.

The section is a rectangle of the web's width, the steel yields, and top bars are ignored.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Strings
from nsm_gui.core.models.derivation import Line, by_symbol, model_of, work_out
from nsm_gui.core.models.description import LimitState, Model, Scope, Source
from nsm_gui.core.models.sources import barros
from nsm_gui.core.models.strain_limits import EBR, NSM
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.units import KN, KNM, MM, MPA, PER_MIL

_INFERRED = "inferred from the printed results"
_STEEL = "Force of the steel"

MEAN_VALUES = (
    Line("Stress of the block", "sigma_c = f_cm", MPA),
    Line(_STEEL, "F_s = A_s * f_y", KN),
)
_DESIGN_STEEL = Line(_STEEL, "F_s = A_s * f_y / gamma_s", KN)
ACI_DESIGN_VALUES = (
    Line("Stress of the block", "sigma_c = 0.85 * (f_cm - 5) / 1.1", MPA, _INFERRED),
    _DESIGN_STEEL,
)
FIB_DESIGN_VALUES = (
    Line("Stress of the block", "sigma_c = 0.85 * (f_cm - 8) / gamma_c", MPA, _INFERRED),
    _DESIGN_STEEL,
)

_STRAIN = "Effective strain of the FRP"
ACI_STRAIN = (
    Line("Stiffness of the FRP, N/mm", "K = E_f * t_f"),
    Line(
        "Bond factor",
        "k_m = min(0.9, (1 - min(K, 180000) / 360000) * min(1, 180000 / K) / (c * eps_fu))",
        None,
        "Eq. 4",
    ),
    Line("Block force per mm of depth", "B = 0.8 * sigma_c * b"),
    Line("Constant part of the tension", "T = F_s - A_f * E_f * (0.003 + eps_0)", KN),
    Line(
        "Neutral axis if the concrete crushes",
        "x_c = (T + sqrt(T**2 + 4 * B * A_f * E_f * 0.003 * d_f)) / (2 * B)",
        MM,
        "Eq. 3 with equilibrium",
    ),
    Line("FRP strain then", "eps_fc = max(0.003 * (d_f - x_c) / x_c - eps_0, 0)", PER_MIL, "Eq. 3"),
    Line(_STRAIN, "eps_fe = min(eps_fc, k_m * eps_fu)", PER_MIL, "Eq. 3"),
)
FIB_STRAIN = (
    Line(
        "Width factor",
        "k_b = max(1, 1.06 * sqrt(max(2 - n_f * b_f / b, 0) / (1 + n_f * b_f / 400)))",
        None,
        "Eq. 6",
    ),
    Line(
        _STRAIN,
        "eps_fe = min(eps_fu, alpha * 0.64 * k_c * k_b * sqrt(f_ctm / (E_f * t_f)))",
        PER_MIL,
        "Eq. 5",
    ),
)
NSM_STRAIN = (
    Line(
        "Equivalent reinforcement ratio",
        "rho_eq = A_s / (b * d_s) + A_f * E_f / E_s / (b * d_f)",
        None,
        "Table 3",
    ),
    Line(_STRAIN, "eps_fe = eps_fu * max(c_1 - c_2 * rho_eq, 0)", PER_MIL, "Eq. 7"),
)

AXIS = (
    Line("Force of the FRP", "F_f = A_f * E_f * eps_fe", KN),
    Line("Neutral axis", "x = (F_s + F_f) / (0.8 * sigma_c * b)", MM, _INFERRED),
)
MOMENT = Line("Moment", "R_t = F_s * (d_s - 0.4 * x) + F_f * (d_f - 0.4 * x)", KNM, "Eqs. 1 and 2")
STRAINS = (
    Line("Curvature, per mm", "kappa = (eps_fe + eps_0) / (d_f - x)"),
    Line("Strain of the steel", "eps_s = kappa * (d_s - x)", PER_MIL),
)
ACI_PHI = Line(
    "Strength reduction",
    "phi = min(0.9, max(0.65, 0.65 + 0.25 * (eps_s - f_y / E_s) / max(0.005 - f_y / E_s, 1e-9)))",
    None,
    "not checked against ACI",
)
ACI_MOMENT = Line(
    "Moment",
    "R_t = phi * (F_s * (d_s - 0.4 * x) + psi * F_f * (d_f - 0.4 * x))",
    KNM,
    "Eqs. 1 and 2",
)

_ASSUMES = (
    "It takes a rectangular section whose steel yields, without top bars. The block is inferred."
)


def block_failure(terms: dict[str, Any]) -> Strings:
    strain = terms["eps_fe"]
    return np.select(
        [strain >= terms.get("eps_fc", np.inf), strain >= terms["eps_fu"]],
        ["crushing", "rupture"],
        "debonding",
    )


@dataclass(frozen=True, eq=False)
class BlockModel:
    state: LimitState
    strain: tuple[Line, ...]


def _block_model(strain: tuple[Line, ...], scope: Scope, **description: Any) -> BlockModel:
    lines = (*MEAN_VALUES, *strain, *AXIS, MOMENT)

    def terms(inputs: dict[str, Any]) -> dict[str, Any]:
        return work_out(
            lines, by_symbol(FLEXURE, {**inputs, "eps_0": np.nan_to_num(inputs.get("eps_0", 0))})
        )

    state = replace(
        model_of(FLEXURE, lines, scope=scope, optional_inputs=("eps_0",), **description),
        function=lambda **inputs: terms(inputs)["R_t"],
        governing=lambda **inputs: block_failure(terms(inputs)),
    )
    return BlockModel(state, strain)


ACI_EBR = _block_model(
    ACI_STRAIN,
    EBR,
    id="aci-ebr",
    name="ACI 440.2R-02, block",
    coefficients={"c": 60.0},
    sources=(Source("ACI", "440.2R-02"), barros("Eqs. 1 to 4")),
    caveat=_ASSUMES,
)
FIB_EBR = _block_model(
    FIB_STRAIN,
    EBR,
    id="fib-ebr",
    name="fib 14, block",
    coefficients={"alpha": 1.0, "k_c": 1.0},
    fixed=("k_c",),
    sources=(Source("fib", "Bulletin 14 (2001)"), barros("Eqs. 5 and 6")),
    caveat=_ASSUMES,
)
BARROS_NSM = _block_model(
    NSM_STRAIN,
    NSM,
    id="barros-nsm",
    name="Barros, effective strain",
    coefficients={"c_1": 0.9606, "c_2": 32.648},
    sources=(barros("Eq. 7"),),
    caveat=f"It overshoots the source’s own beam with closely spaced laminates by 41 %. {_ASSUMES}",
)
STRESS_BLOCKS = tuple(Model(block.state) for block in (ACI_EBR, FIB_EBR, BARROS_NSM))
