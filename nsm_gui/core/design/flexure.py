"""The bending resistance of a strengthened beam."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design import check as shared
from nsm_gui.core.design.by_model import Candidate, Designer, Inputs, Need, with_own_models
from nsm_gui.core.design.case import Given, Values
from nsm_gui.core.design.flexure_rules import EBR_CANDIDATES, NSM_CANDIDATES
from nsm_gui.core.design.flexure_section import INPUTS, drawing, is_nsm, model_inputs
from nsm_gui.core.design.results import Design, Quantity, RuleResult, Sweep
from nsm_gui.core.models import layered, strain_limits
from nsm_gui.core.models.section import PARABOLA_RECTANGLE, solve_section
from nsm_gui.core.notation import Text, text
from nsm_gui.core.specimens.common_fields import TENSILE_DERIVATION
from nsm_gui.core.specimens.flexure import FLEXURE as FLEXURE_TESTS
from nsm_gui.core.specimens.units import KNM, MM, MM2, PERCENT

_MOST_BARS = 50


def _candidates(values: Values, calibration: Calibration | None) -> list[Candidate]:
    return with_own_models(NSM_CANDIDATES if is_nsm(values) else EBR_CANDIDATES, calibration, KNM)


def _evaluate(given: Given, calibration: Calibration | None) -> Design:
    inputs = model_inputs(given)
    designer, candidates = (
        Designer(given, calibration, inputs, KNM),
        _candidates(given.words, calibration),
    )
    chosen = next(c for c in candidates if c.state.id == given.words[shared.MODEL])
    key = "nf" if is_nsm(given.words) else "tf"

    def vary(amount: Array) -> Inputs:
        return {key: amount, "Af": inputs["Af"] * amount / inputs[key]}

    if key == "nf":
        trials = np.arange(min(math.ceil(given["b"] / given["bg"]), _MOST_BARS + 1), dtype=float)
        need = Need("required_bars", "Bars needed", None, trials, vary, whole=True)
        amounts = trials[: max(2 * int(given["bars"]), 6) + 1]
    else:
        need = Need(
            "required_thickness",
            "Thickness needed",
            MM,
            np.r_[0, np.geomspace(0.005, 10, 200)],
            vary,
        )
        amounts = np.linspace(0, 2.5 * given["tf"], 80)

    results = tuple(
        _with_gain(designer.result(c, vary(amounts), [need]), c, designer, inputs)
        for c in candidates
    )
    verdict, terms = shared.chosen_rule(given, results), designer.outcome(chosen).terms
    parts, dimensions = drawing(given)
    strains = _strains(terms, inputs)
    return Design(
        case=given.case,
        title=FLEXURE.name,
        unit=KNM,
        demand=given.numbers.get("demand"),
        rules=results,
        chosen=verdict,
        warnings=(*designer.warnings(chosen), *_warnings(given, chosen, verdict, terms, inputs)),
        not_checked="Shear, debonding at the ends of bonded FRP, serviceability, ductility, fire "
        "and fatigue are not checked.",
        parts=parts,
        dimensions=dimensions,
        sweep=Sweep(text("Area of the FRP $A_f$"), MM2, vary(amounts)["Af"], inputs["Af"]),
        strains=strains,
        responses=tuple(_responses(given, inputs, terms)) if given.has("span") else (),
        **designer.describe(chosen),
    )


def _with_gain(
    rule: RuleResult, candidate: Candidate, designer: Designer, inputs: Inputs
) -> RuleResult:
    if rule.resistance is None or rule.curve is None:
        return rule
    bare = float(rule.curve[0]) if rule.curve[0] > 0 else None
    length = float(designer.outcome(candidate).terms.get("l_db", math.nan))
    quantities = (
        Quantity("gain", "Gain", bare and rule.resistance / bare - 1, PERCENT, "not defined"),
        *[Quantity("development_length", "Development length", length, MM)] * math.isfinite(length),
    )
    return replace(rule, quantities=(*quantities, *rule.quantities))


def _strains(terms: Inputs, inputs: Inputs) -> tuple[tuple[str, float, float], ...]:
    if "x" not in terms or "eps_c" not in terms:
        return ()
    x, curvature = float(terms["x"]), float(terms["eps_c"] / terms["x"])
    places = (
        ("Concrete", 0.0),
        ("Neutral axis", x),
        ("Steel", inputs["d"]),
        ("At the FRP", inputs["df"]),
    )
    return tuple((name, depth, curvature * (depth - x)) for name, depth in places)


def _responses(given: Given, inputs: Inputs, terms: Inputs) -> Iterator[tuple[str, Array, Array]]:
    limit = float(
        np.fmin(
            terms.get("eps_fd", terms.get("eps_fe", inputs["eps_fu"])), terms.get("eps_a", np.nan)
        )
    )
    for name, strengthened in (("Without FRP", False), ("With FRP, to its strain limit", True)):
        materials = layered.LayeredMaterials.scaled(
            inputs["fcm"], given.numbers.get("fu", given["fy"]), strengthened
        )
        section = {**inputs, "Af": inputs["Af"] * (strengthened and limit > 0)}
        curve = layered.moment_curvature(section, materials, limit or 1.0)
        yield (
            name,
            *layered.force_deflection(
                *curve, given["span"], given.numbers.get("a", given["span"] / 3)
            ),
        )


def _warnings(
    given: Given, chosen: Candidate, verdict: RuleResult, terms: Inputs, inputs: Inputs
) -> Iterator[Text]:
    show, length = given.case.show, float(terms.get("l_db", math.nan))
    if is_nsm(given.words) and not given.has("la"):
        yield text(
            "The anchorage is not checked, because the bonded length past the first yield "
            "is not given."
        )
    elif given["la"] < 0:
        yield text("The FRP ends before the steel yields, so it is ignored.")
    elif given["la"] < length:
        yield text(
            "The bonded length of {} is below the development length of {}.",
            show(given["la"], MM),
            show(length, MM),
        )
    elif given.has("la") and math.isnan(length):
        yield text(
            "{} has no anchorage check, so the bonded length is not checked.", chosen.state.name
        )
    if given["eps_fu"] > inputs["eps_fu"]:
        yield text(
            "The rupture strain is taken as strength over modulus, {}, which is less than "
            "the one given.",
            f"{inputs['eps_fu']:.4f}",
        )
    if verdict.curve is not None and (verdict.resistance or 0) < 0.999 * verdict.curve[0]:
        yield text(
            "The FRP reaches its limit below the {} that the beam resists without it.",
            show(verdict.curve[0], KNM),
        )
    if "fctm" in chosen.state.inputs:
        yield text("The concrete’s tensile strength is {}.", TENSILE_DERIVATION)
    if "kappa" in terms and chosen.factored:
        yield text(
            "Even the design values of the stress block exceed the source’s tests on some "
            "beams with bonded sheets."
        )
    if chosen.state.id == strain_limits.INTERMEDIATE_CRACK.id:
        moments = (
            strain_limits.first_yield(inputs, PARABOLA_RECTANGLE).moment,
            solve_section(inputs, PARABOLA_RECTANGLE, inputs["eps_fu"]).moment,
        )
        with np.errstate(all="ignore"):
            g = float(strain_limits.screening_parameter(terms["R_t"], *moments))
        if verdict.governing == "debonding" and not 0 < g < 1:
            yield text(
                "The screening parameter $g$ = {} is outside the 0 to 1 of the tests "
                "behind this model.",
                f"{g:.2f}",
            )
    if given.has("span"):
        yield text(
            "The deflection curve is an illustration at mean strength, with cracking laws "
            "scaled from one test series. It is no serviceability check."
        )


FLEXURE: shared.Check = shared.Check(
    "flexure",
    "Bending of a strengthened beam",
    FLEXURE_TESTS,
    INPUTS,
    example={
        "demand": 140.0,
        "b": 250.0,
        "h": 500.0,
        "concrete": "C30/37",
        "As": 603.0,
        "d": 450.0,
        "fy": 500.0,
        "bf": 1.4,
        "df": 20.0,
        "bars": 3.0,
        "bg": 5.0,
        "dg": 25.0,
        "wf": 150.0,
        "tf": 0.33,
        "Ef": 165.0,
        "ffk": 2300.0,
        "span": 5000.0,
    },
    rules=lambda values, calibration: {
        c.state.id: c.state.name for c in _candidates(values, calibration)
    },
    evaluate=_evaluate,
)
