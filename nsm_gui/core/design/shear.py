"""The share of the shear force that bonded U strips carry."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design import check as shared
from nsm_gui.core.design.by_model import (
    TYPED_FACTOR,
    Candidate,
    Designer,
    Inputs,
    Need,
    Outcome,
    with_own_models,
)
from nsm_gui.core.design.case import CaseError, Given, Input
from nsm_gui.core.design.common_inputs import (
    MODULUS,
    RUPTURE_STRAIN,
    THICKNESS,
)
from nsm_gui.core.design.concrete import CONCRETE_INPUTS, mean_strengths
from nsm_gui.core.design.results import Design, Quantity, RuleResult, Sweep
from nsm_gui.core.models import shear_strips as models
from nsm_gui.core.models.derivation import Line, by_symbol, work_out
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.notation import Text, text
from nsm_gui.core.specimens.shear import SHEAR as SHEAR_TESTS
from nsm_gui.core.specimens.units import DEGREE, KN, MM, PERCENT

INPUTS = (
    Input(
        "demand",
        "Force on the strips",
        "Demand",
        "E_d",
        KN,
        (0.001, 1e5),
        optional=True,
        tip="The design shear force less the shares of the concrete and the stirrups",
    ),
    Input(
        "V0",
        "Beam without FRP",
        "Demand",
        "V_0",
        KN,
        (0.001, 1e5),
        optional=True,
        tip="Its design shear resistance, from your own check; used only for the gain",
    ),
    Input("bw", "Web width", "Beam", "b_w", MM, (20, 5000)),
    Input("h", "Web depth", "Beam", "h_w", MM, (40, 10_000)),
    Input("d", "Steel depth", "Beam", "d", MM, (30, 10_000)),
    Input(
        "theta",
        "Crack angle",
        "Beam",
        "theta",
        DEGREE,
        (18, 60),
        default=45.0,
        tip="Used by CNR-DT 200 only",
    ),
    *CONCRETE_INPUTS,
    Input("wf", "Width", "Strips", "w_f", MM, (2, 5000)),
    Input(
        "sf",
        "Spacing",
        "Strips",
        "s_f",
        MM,
        (2, 5000),
        tip="Centre to centre, at right angles to the fibres",
    ),
    replace(THICKNESS, group="Strips", tip="On each face, all plies together"),
    Input("beta", "Fibre angle", "Strips", "beta", DEGREE, (30, 90), default=90.0),
    MODULUS,
    RUPTURE_STRAIN,
    shared.MODEL_INPUT,
    shared.FACTORS,
    TYPED_FACTOR,
)


def _candidate(state: LimitState, lines: tuple[Line, ...]) -> Candidate:
    def predict(inputs: Inputs) -> Outcome:
        terms = work_out(lines, by_symbol(SHEAR_TESTS, inputs))
        strain, governing = terms.get("eps_fe"), np.asarray("debonding")
        if "g" in terms:
            governing = np.where(strain < 0.00065 * terms["g"] ** 0.56, "rupture", governing)
        elif strain is not None:
            governing = np.where(strain >= 0.004, "the strain limit", governing)
        ruptures = terms.get("f_fe", 0) > terms["E_f"] * terms["eps_fu"]
        return Outcome(
            lines,
            terms,
            governing,
            np.where(ruptures, "the strips would rupture first, which this formula ignores", ""),
        )

    return Candidate(state, predict, predict, state.coefficients)


def _candidates(calibration: Calibration | None) -> list[Candidate]:
    pairs = (
        (models.CNR_SHEAR, models.CNR),
        (models.ACI_SHEAR, models.ACI),
        (models.FIB_SHEAR, models.FIB),
    )
    return with_own_models([_candidate(*pair) for pair in pairs], calibration, KN)


def _evaluate(given: Given, calibration: Calibration | None) -> Design:
    if given["wf"] > given["sf"]:
        raise CaseError({"wf": "the strips are wider than their spacing"})
    if given["d"] >= given["h"]:
        raise CaseError({"d": "the steel must lie inside the web"})
    inputs = {
        key: value for key, value in given.numbers.items() if key not in ("demand", "V0", "eta")
    }
    inputs["fcm"] = mean_strengths(given)["fcm"]
    designer, candidates = Designer(given, calibration, inputs, KN), _candidates(calibration)
    chosen = next(c for c in candidates if c.state.id == given.words[shared.MODEL])
    spacings = np.linspace(max(given["wf"], 0.3 * given["sf"]), 2 * given["sf"], 120)
    needs = (
        Need(
            "required_width",
            "Width needed",
            MM,
            np.linspace(0.5, given["sf"], 200),
            lambda wf: {"wf": wf},
        ),
        Need(
            "required_thickness",
            "Thickness needed",
            MM,
            np.geomspace(0.01, 10, 200),
            lambda tf: {"tf": tf},
        ),
    )
    results = tuple(
        _with_gain(designer.result(c, {"sf": spacings}, needs), given) for c in candidates
    )
    bw, h, tf = given["bw"], given["h"], given["tf"]
    strips = [(-tf, 0, tf, h), (bw, 0, tf, h), (-tf, -tf, bw + 2 * tf, tf)]
    return Design(
        case=given.case,
        title=SHEAR.name,
        unit=KN,
        demand=given.numbers.get("demand"),
        rules=results,
        chosen=shared.chosen_rule(given, results),
        warnings=(*designer.warnings(chosen), *_warnings(given, chosen)),
        not_checked="Only the strips’ share is checked. The shares of the concrete and the "
        "stirrups, crushing of the web, serviceability and fire are not.",
        parts=(
            shared.rectangle("concrete", 0, 0, bw, h),
            *(shared.rectangle("frp", *strip) for strip in strips),
        ),
        dimensions=shared.beam_dimensions(bw, h, given["d"], ("b_w", "h_w", "d")),
        sweep=Sweep(text("Spacing $s_f$"), MM, spacings, given["sf"]),
        **designer.describe(chosen),
    )


def _with_gain(rule: RuleResult, given: Given) -> RuleResult:
    if not (given.has("V0") and rule.resistance):
        return rule
    return replace(
        rule,
        quantities=(
            Quantity("gain", "Gain", rule.resistance / given["V0"], PERCENT),
            *rule.quantities,
        ),
    )


def _warnings(given: Given, chosen: Candidate) -> Iterator[Text]:
    if not np.isclose(given["beta"], np.pi / 2):
        yield text("Only fibres at 90° are backed by published numbers.")
    if given["sf"] - given["wf"] > 0.9 * given["d"]:
        yield text(
            "A crack at 45° can pass between two strips, which the formulas do not allow for."
        )
    if chosen.state in (models.ACI_SHEAR, models.FIB_SHEAR):
        yield text(
            "Even with its safety factors, {} overestimates three of the four published beams.",
            chosen.state.name,
        )


SHEAR: shared.Check = shared.Check(
    "shear",
    "Shear share of U strips",
    SHEAR_TESTS,
    INPUTS,
    example={
        "demand": 15.0,
        "bw": 150.0,
        "h": 300.0,
        "d": 273.0,
        "concrete": "C40/50",
        "wf": 25.0,
        "sf": 95.0,
        "tf": 0.334,
        "Ef": 390.0,
        "eps_fu": 0.008,
    },
    rules=lambda _, calibration: {c.state.id: c.state.name for c in _candidates(calibration)},
    evaluate=_evaluate,
)
