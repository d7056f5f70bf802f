"""The end anchorage of FRP bonded to the surface."""

from collections.abc import Callable, Iterator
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
    by_lines,
    with_own_models,
)
from nsm_gui.core.design.case import CaseError, Given, Input, Values
from nsm_gui.core.design.common_inputs import (
    BONDED_LENGTH,
    FACE,
    MODULUS,
    THICKNESS,
)
from nsm_gui.core.design.concrete import CONCRETE_INPUTS, mean_strengths
from nsm_gui.core.design.results import Design, Dimension, Sweep
from nsm_gui.core.models import end_debonding as models
from nsm_gui.core.models.catalogue import LIMIT_STATES
from nsm_gui.core.models.derivation import Line
from nsm_gui.core.notation import Text, text
from nsm_gui.core.specimens.common_fields import TENSILE_DERIVATION
from nsm_gui.core.specimens.ebr_bond import EBR_BOND
from nsm_gui.core.specimens.units import KN, MM

_DEBONDING = "debonding"
_HALF_PERCENT = 3
"""Where kk at 0.5 % stands in a row of Monti's table."""

INPUTS = (
    Input("demand", "Design force", "Demand", "E_d", KN, (0.001, 1e5), optional=True),
    BONDED_LENGTH,
    Input(
        "product",
        "Product",
        "FRP",
        choices={"sheet": "Sheet, cured in place", "laminate": "Preformed laminate"},
    ),
    Input("bf", "Width", "FRP", "b_f", MM, (2, 5000)),
    THICKNESS,
    MODULUS,
    Input(
        "application",
        "Application",
        "FRP",
        choices={"controlled": "Controlled", "uncontrolled": "Uncontrolled"},
        default="uncontrolled",
        tip="Sets CNR-DT 200's partial factor",
    ),
    Input("bc", "Width", "Concrete", "b_c", MM, (2, 20_000)),
    *CONCRETE_INPUTS,
    FACE,
    Input(
        "width_floor",
        "fib width ratio",
        shared.METHOD,
        choices={"yes": "At least 0.33", "no": "As it is"},
        default="yes",
    ),
    shared.MODEL_INPUT,
    shared.FACTORS,
    TYPED_FACTOR,
)


def _plain(
    name: str, lines: tuple[Line, ...], design: tuple[Line, ...] = (), **published: float
) -> Candidate:
    factored = by_lines(EBR_BOND, design, _DEBONDING) if design else None
    return Candidate(LIMIT_STATES[name], by_lines(EBR_BOND, lines, _DEBONDING), factored, published)


def _long_bond(name: str, lines: tuple[Line, ...]) -> Candidate:
    def predict(inputs: Inputs) -> Outcome:
        outcome = by_lines(EBR_BOND, (models.EFFECTIVE_LENGTH, *lines), _DEBONDING)(inputs)
        short = "the bond is shorter than the effective length, which this formula assumes"
        return replace(outcome, unfit=np.where(inputs["Lb"] < outcome.terms["L_e"], short, ""))

    return Candidate(LIMIT_STATES[name], predict)


def _monti(case: int, product: str) -> Candidate:
    def with_coefficient(key: str) -> Callable[[Inputs], Outcome]:
        return lambda inputs: by_lines(EBR_BOND, models.MONTI_CASES[case], _DEBONDING)(
            {**inputs, "k": inputs[key]}
        )

    published = {"k_k": models.MONTI_TABLE[case, product][_HALF_PERCENT]}
    return Candidate(
        LIMIT_STATES[f"monti-{case}"],
        with_coefficient(f"k_{product}"),
        with_coefficient("k_k"),
        published,
    )


def _candidates(values: Values, calibration: Calibration | None) -> list[Candidate]:
    product = "laminate" if values.get("product") == "laminate" else "sheet"
    gamma_fd = 1.2 if values.get("application") == "controlled" else 1.5
    built_in = [
        _monti(3, product),
        _plain("chen-teng", models.CHEN_TENG, models.CHEN_TENG_DESIGN, alpha_k=0.315, gamma_b=1.25),
        _plain(
            "cnr-dt200", models.CNR, models.CNR_DESIGN, k_Gk=0.03, gamma_fd=gamma_fd, gamma_c=1.5
        ),
        _plain("fib-14", models.FIB_14),
        _long_bond("neubauer-rostasy", models.NEUBAUER),
        _long_bond("lu", models.LU),
        *(_monti(case, product) for case in (1, 2, 4, 5)),
    ]
    return with_own_models(built_in, calibration, KN)


def _evaluate(given: Given, calibration: Calibration | None) -> Design:
    if given["bf"] > given["bc"]:
        raise CaseError({"bf": "the FRP is wider than the concrete"})
    inputs = {key: given[key] for key in ("Lb", "bf", "tf", "Ef", "bc")} | mean_strengths(given)
    inputs |= {
        "k_c": 0.67 if given.words["face"] == "poor" else 1.0,
        "q_min": 0.33 * (given.words["width_floor"] == "yes"),
    }
    designer, candidates = (
        Designer(given, calibration, inputs, KN),
        _candidates(given.words, calibration),
    )
    chosen = next(c for c in candidates if c.state.id == given.words[shared.MODEL])
    # Monti's other four cases differ little from the third, so they are shown only when chosen.
    shown = [
        c
        for c in candidates
        if c is chosen or c.state.id == "monti-3" or not c.state.id.startswith("monti-")
    ]
    lengths = np.linspace(1, 1.5 * max(given["Lb"], 200), 150)
    needs = (
        Need(
            "required_length",
            "Length needed",
            MM,
            np.geomspace(1, 20_000, 200),
            lambda Lb: {"Lb": Lb},
        ),
        Need(
            "required_width",
            "Width needed",
            MM,
            np.linspace(1, given["bc"], 200),
            lambda bf: {"bf": bf},
        ),
    )
    results = tuple(designer.result(c, {"Lb": lengths}, needs, only_fit=True) for c in shown)
    bc, bf, tf = given["bc"], given["bf"], given["tf"]
    return Design(
        case=given.case,
        title=EBR_ANCHORAGE.name,
        unit=KN,
        demand=given.numbers.get("demand"),
        rules=results,
        chosen=shared.chosen_rule(given, results),
        warnings=(*designer.warnings(chosen), *_warnings(given, inputs, chosen, calibration)),
        not_checked="Rupture of the FRP, debonding at cracks, serviceability, fire and fatigue are "
        "not checked.",
        parts=(
            shared.rectangle("concrete", 0, -0.4 * bc, bc, 0.4 * bc),
            shared.rectangle("frp", (bc - bf) / 2, 0, bf, tf),
        ),
        dimensions=(
            Dimension(
                "b_f", ((bc - bf) / 2, tf + 0.04 * bc), ((bc + bf) / 2, tf + 0.04 * bc), "above"
            ),
            Dimension("b_c", (0, -0.44 * bc), (bc, -0.44 * bc), "below"),
        ),
        sweep=Sweep(text("Bonded length $L_b$"), MM, lengths, given["Lb"]),
        **designer.describe(chosen),
    )


def _warnings(
    given: Given, inputs: Inputs, chosen: Candidate, calibration: Calibration | None
) -> Iterator[Text]:
    if "fctm" in chosen.state.inputs:
        yield text("The concrete’s tensile strength is {}.", TENSILE_DERIVATION)
    if calibration is None and chosen.state.id.startswith("monti-"):
        product = given.words["product"]
        yield from shared.range_warnings(given, EBR_BOND, inputs, models.MONTI_RANGES[product])
        low, high = models.MONTI_WIDTH_RATIOS[product]
        if not low <= given["bf"] / given["bc"] <= high:
            yield text(
                "$b_f$ / $b_c$ is outside the tests behind the factors, {} to {}.", low, high
            )


EBR_ANCHORAGE: shared.Check = shared.Check(
    "ebr-anchorage",
    "Anchorage of bonded FRP",
    EBR_BOND,
    INPUTS,
    example={
        "demand": 5.0,
        "Lb": 200.0,
        "product": "sheet",
        "bf": 50.0,
        "tf": 0.165,
        "Ef": 230.0,
        "bc": 150.0,
        "concrete": "C25/30",
    },
    rules=lambda values, calibration: {
        c.state.id: c.state.name for c in _candidates(values, calibration)
    },
    evaluate=_evaluate,
)
