"""The bending models as design candidates, with their working."""

from dataclasses import replace
from typing import Any

import numpy as np

from nsm_gui.core.design.by_model import Candidate, Inputs, Outcome
from nsm_gui.core.models import strain_limits, stress_block
from nsm_gui.core.models.catalogue import LIMIT_STATES
from nsm_gui.core.models.derivation import Line, by_symbol, work_out
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.units import KN, KNM, MM, PER_MIL

_CRUSHING = 0.0035
_BY_ITERATION = "found by iteration"

_SECTION = (
    Line("Neutral axis at which the forces balance", "x", MM, _BY_ITERATION),
    Line("Strain of the compressed face", "eps_c", PER_MIL, _BY_ITERATION),
    Line("Strain of the FRP", "eps_f = max(eps_c * (d_f - x) / x - eps_0, 0)", PER_MIL),
    Line("Force of the steel", "F_s = A_s * max(-f_y, min(f_y, E_s * eps_c * (d_s - x) / x))", KN),
    Line("Force of the FRP", "F_f = A_fe * E_f * eps_f", KN),
    Line(
        "Force of the top bars",
        "F_s2 = A_s2 * max(-f_y, min(f_y, E_s * eps_c * (x - d_2) / x))",
        KN,
    ),
    Line("Force of the concrete", "F_c = F_s + F_f - F_s2", KN),
    Line("Depth of that force", "y_c", MM, "from the concrete law"),
    Line("Moment", "R_t = F_s * d_s + F_f * d_f - F_c * y_c - F_s2 * d_2", KNM),
)
_FIRST_YIELD = Line("FRP strain when the steel first yields", "eps_y", PER_MIL, _BY_ITERATION)


def _by_strain_limit(guideline: strain_limits.Guideline, never_decides: str = "") -> Candidate:
    def predict(inputs: Inputs) -> Outcome:
        terms, state, failure = guideline.solve(inputs)
        terms |= {
            "x": state.x,
            "eps_c": state.curvature * state.x,
            "eps_f": state.frp_strain,
            "A_fe": np.where(state.frp > 0, inputs["Af"], 0),
            "F_s": state.steel,
            "F_f": state.frp,
            "F_s2": state.top_steel,
            "F_c": state.concrete,
            "y_c": state.concrete_depth,
            "R_t": state.moment,
        }
        # A guideline that only states a development length does not say what a shorter one holds.
        too_short = (inputs["la"] >= 0) & (inputs["la"] < terms.get("l_db", 0)) & (state.frp > 0)
        unfit = np.where(
            too_short & ("eps_a" not in terms),
            "the bond is shorter than its development length",
            "",
        )
        checked = (_FIRST_YIELD,) * ("eps_y" in terms)
        return Outcome(
            (*guideline.limit, *guideline.anchorage, *checked, *_SECTION), terms, failure, unfit
        )

    return Candidate(LIMIT_STATES[guideline.id], predict, never_decides=never_decides)


def _block(lines: tuple[Line, ...], inputs: Inputs) -> Outcome:
    inputs = {**inputs, "Af": np.where(inputs["la"] < 0, 0, inputs["Af"])}
    terms: dict[str, Any] = work_out(lines, by_symbol(FLEXURE, inputs))
    crushes = terms["kappa"] * terms["x"] > _CRUSHING
    elastic = ~(terms["eps_s"] * terms["E_s"] >= terms["F_s"] / terms["A_s"])
    unfit = np.select(
        [crushes | (terms["x"] >= terms["d_s"]), elastic],
        [
            "the concrete would crush first, which this formula ignores",
            "the steel would not yield, which this formula assumes",
        ],
        "",
    )
    return Outcome(
        lines,
        {**terms, "eps_c": terms["kappa"] * terms["x"]},
        stress_block.block_failure(terms),
        unfit,
    )


def _by_block(
    model: stress_block.BlockModel,
    values: tuple[Line, ...] = (),
    last: tuple[Line, ...] = (),
    **published: float,
) -> Candidate:
    middle = (*model.strain, *stress_block.AXIS, *stress_block.STRAINS)
    candidate = Candidate(
        model.state,
        lambda inputs: _block((*stress_block.MEAN_VALUES, *middle, stress_block.MOMENT), inputs),
    )
    if not values:
        return candidate
    lines = (*values, *middle, *last)
    return replace(
        candidate,
        factored=lambda inputs: _block(lines, {**inputs, "alpha": inputs["alpha_d"]}),
        published=published,
    )


_UPPER_BOUND = _by_strain_limit(strain_limits.NO_DEBONDING)

NSM_CANDIDATES = (
    _by_strain_limit(strain_limits.ACI_NSM),
    _by_strain_limit(strain_limits.CSA_NSM),
    _by_strain_limit(strain_limits.TR55_NSM, "TR 55 is offered for comparison only"),
    _by_strain_limit(strain_limits.CNR_NSM),
    _by_block(stress_block.BARROS_NSM),
    _UPPER_BOUND,
)
EBR_CANDIDATES = (
    _by_block(
        stress_block.FIB_EBR,
        stress_block.FIB_DESIGN_VALUES,
        (stress_block.MOMENT,),
        gamma_s=1.15,
        gamma_c=1.5,
    ),
    _by_block(
        stress_block.ACI_EBR,
        stress_block.ACI_DESIGN_VALUES,
        (stress_block.ACI_PHI, stress_block.ACI_MOMENT),
        gamma_s=1.15,
        psi=0.85,
    ),
    _by_strain_limit(strain_limits.INTERMEDIATE_CRACK),
    _UPPER_BOUND,
)
