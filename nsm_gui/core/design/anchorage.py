"""The anchorage of NSM bars."""

from collections.abc import Iterator

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design import check as shared
from nsm_gui.core.design.anchorage_factors import TYPED_FACTORS, AnchorageFactors, anchorage_factors
from nsm_gui.core.design.anchorage_models import anchorage_rules
from nsm_gui.core.design.anchorage_rules import SA, SA_EVERY, Bar, Rule, design_rupture
from nsm_gui.core.design.case import CaseError, Given, Input
from nsm_gui.core.design.common_inputs import (
    BONDED_LENGTH,
    MODULUS,
    STRENGTH,
)
from nsm_gui.core.design.concrete import CONCRETE_INPUTS, characteristic_strength
from nsm_gui.core.design.detailing import detailing_rules
from nsm_gui.core.design.nsm_bar import BAR_INPUTS, FIBRE_INPUT, GROOVE_INPUTS, NsmBar
from nsm_gui.core.design.results import (
    Design,
    DetailingRule,
    Dimension,
    Part,
    Quantity,
    RuleResult,
    Sweep,
    Working,
)
from nsm_gui.core.models.materials import CONCRETE_CLASSES, MEAN_OVER_CHARACTERISTIC, class_position
from nsm_gui.core.notation import Symbol, Text, listing, text
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.core.specimens.units import KN, MM, MPA

_LONGEST = 100_000.0
_BARS_DRAWN = 3

INPUTS = (
    Input(
        "demand",
        "Design force",
        "Demand",
        "F_Ed",
        KN,
        (0.001, 1e5),
        optional=True,
        tip="On all the bars together",
    ),
    BONDED_LENGTH,
    *BAR_INPUTS,
    *GROOVE_INPUTS,
    Input(
        "spacing",
        "Clear spacing",
        "Groove",
        "s",
        MM,
        (1, 10_000),
        optional=True,
        applies=lambda values: values.get("bars") != 1,
        tip="Concrete between two grooves",
    ),
    Input(
        "edge",
        "Edge distance",
        "Groove",
        "e",
        MM,
        (1, 10_000),
        optional=True,
        tip="Concrete between a groove and the edge",
    ),
    *CONCRETE_INPUTS,
    Input("aggregate", "Aggregate size", "Concrete", "", MM, (1, 150), optional=True),
    FIBRE_INPUT,
    MODULUS,
    STRENGTH,
    shared.MODEL_INPUT,
    shared.FACTORS,
    *TYPED_FACTORS,
)


def _evaluate(given: Given, calibration: Calibration | None) -> Design:
    shape, fck = NsmBar.of(given), characteristic_strength(given)
    factors, (pf, Af) = anchorage_factors(given, calibration), shape.section
    sizes = {
        "pf": pf,
        "Af": Af,
        "bf": shape.bf,
        **{k: given[k] for k in ("df", "bg", "dg", "Lb", "Ef", "ffk")},
    }
    bar = {**{key: np.asarray(value) for key, value in sizes.items()}, **factors.at(fck)}

    rules = anchorage_rules(calibration)
    lengths = _lengths(given, bar, [rule for rule in rules if not factors.lacking(rule)])
    results = tuple(_result(rule, given, shape, bar, factors, lengths) for rule in rules)
    wanted = next(rule for rule in rules if rule.id == given.words[shared.MODEL])
    if shared.is_typed(given.words) and (lacking := factors.lacking(wanted)):
        raise CaseError(dict.fromkeys(lacking, f"{wanted.name} needs this factor"))
    chosen = shared.chosen_rule(given, results)
    detailing = detailing_rules(given, shape.bf, shape.df, shape.is_round)
    parts, dimensions = _section(given, shape)
    return Design(
        case=given.case,
        title="Anchorage of NSM bars",
        unit=KN,
        demand=given.numbers.get("demand"),
        rules=results,
        chosen=chosen,
        factors=tuple(
            Quantity(
                key,
                text("factor of {}", chosen.name) if key == chosen.id else text("{}", Symbol(key)),
                float(bar[key]),
                MPA if key in ("tau_d", "a_d") else None,
            )
            for key in ("gamma_f", "tau_d", "eta", "a_d", "eta_c", "eta_b", "gamma_c", chosen.id)
            if key in bar
        ),
        factor_source=factors.source,
        data_fingerprint=calibration.table.fingerprint if calibration else "",
        warnings=(
            *_jump_warning(given, results),
            *_detailing_warnings(given, detailing),
            *_needed_length_warning(given, chosen, factors),
            *_scope_warnings(given, shape, bar, fck, factors),
            *(_calibration_warnings(calibration, wanted.limit_states) if calibration else ()),
        ),
        not_checked="Fire, fatigue, sustained load and environmental reduction are not checked.",
        parts=parts,
        dimensions=dimensions,
        sweep=Sweep(text("Bonded length $L_b$"), MM, lengths, given["Lb"]),
        detailing=detailing,
    )


def _lengths(given: Given, bar: Bar, rules: list[Rule]) -> Array:
    """For the plot, with a point on each side of every development length."""
    corners = np.array([rule.development_length(bar) for rule in rules if rule.development_length])
    end = max(1.5 * given["Lb"], min(1.15 * corners.max(initial=0), 2.5 * given["Lb"] + 300))
    lengths = np.concatenate(
        [np.linspace(end / 400, end, 160), corners, corners * (1 - 1e-9), [given["Lb"]]]
    )
    return np.unique(lengths[lengths <= end])


def _result(
    rule: Rule, given: Given, shape: NsmBar, bar: Bar, factors: AnchorageFactors, lengths: Array
) -> RuleResult:
    if lacking := factors.lacking(rule):
        cure = "type it in" if shared.is_typed(given.words) else "calibrate its limit state"
        return RuleResult(
            rule.id, rule.name, problem=f"there is no factor {listing(lacking)}; {cure}"
        )

    def total(Lb: Array | float) -> Array:
        return given["bars"] * rule.resistance({**bar, "Lb": np.asarray(Lb)})

    if not total(given["Lb"]) > 0:
        return RuleResult(
            rule.id, rule.name, problem="it gives no positive resistance for these inputs"
        )

    symbols = {"L_b": "Lb", "E_f": "Ef", "f_fk": "ffk", "f_ck": "fck"}
    working = Working(
        "Coelho, Neves and Sena-Cruz, Eqs. 15 to 20", n=given["bars"], F_Ed=given["demand"]
    )
    working.known |= {key: float(bar[key]) for key in (*factors.by_class, "gamma_c")}
    working.known |= {symbol: float(bar[key]) for symbol, key in symbols.items()}
    shape.explain(working)
    working.add(
        "Design strength of the FRP", "f_fd = f_fk / gamma_f", bar["ffk"] / bar["gamma_f"], MPA
    )
    working.add("Rupture", "F_f = A_f * f_fd", design_rupture(bar), KN)
    rule.explain(bar, working)
    resistance = working.add(
        "Design resistance", "F_Rd = n * F_d", total(given["Lb"]), KN, "The bars act independently"
    )
    development = float(rule.development_length(bar)) if rule.development_length else None
    quantities = [
        Quantity("development_length", "Development length", development, MM, "not defined")
    ]
    utilisation = None
    if given.has("demand"):
        utilisation = working.add(
            "Utilisation",
            "u = F_Ed / F_Rd",
            given["demand"] / resistance,
            None,
            "Must not exceed 1",
        )
        required = shared.least_that_carries(lambda Lb: float(total(Lb)), given["demand"], _LONGEST)
        limit = rule.governing({**bar, "Lb": np.asarray(_LONGEST)})
        remark = f"none: {limit} limits it to {given.case.show(float(total(_LONGEST)), KN)}"
        quantities.append(
            Quantity("required_length", "Length needed", required, MM, remark, at_least=True)
        )
    return RuleResult(
        rule.id,
        rule.name,
        resistance,
        rule.governing(bar),
        utilisation,
        quantities=tuple(quantities),
        steps=tuple(working.steps),
        curve=total(lengths),
        note=rule.note,
    )


def _jump_warning(given: Given, results: tuple[RuleResult, ...]) -> Iterator[Text]:
    published, every = (next(r for r in results if r.id == rule.id) for rule in (SA, SA_EVERY))
    if published.resistance is None or every.resistance is None:
        return
    show = given.case.show
    jump = (
        "The published SA rule jumps at the development length and does not check "
        "debonding beyond it."
    )
    needs = [rule.quantities[-1].value for rule in (published, every)]
    if published.resistance > every.resistance:
        yield text(
            "{} It gives {}; with every limit state checked the resistance is {}. One of the "
            "128 published tests failed below the published rule.",
            jump,
            show(published.resistance, KN),
            show(every.resistance, KN),
        )
    elif given.words[shared.MODEL] == SA.id and needs[0] and needs[0] != needs[1]:
        other = f"{show(needs[1], MM)} are needed" if needs[1] else "no length is enough"
        yield text(
            "{} Its required length of {} relies on that; with every limit state {}.",
            jump,
            show(needs[0], MM),
            other,
        )


def _detailing_warnings(given: Given, detailing: tuple[DetailingRule, ...]) -> Iterator[Text]:
    for rule in detailing:
        if rule.met is False:
            sizes = (given.case.show(size, MM) for size in (rule.minimum, rule.actual or 0))
            yield text(
                "{} should be {} by {}, which is {}; it is {}.",
                rule.dimension,
                rule.rule,
                rule.source,
                *sizes,
            )


def _needed_length_warning(
    given: Given, chosen: RuleResult, factors: AnchorageFactors
) -> Iterator[Text]:
    shortest = factors.ranges.get("Lb", (0, 0))[0]
    if any(q.at_least and q.value and q.value < shortest for q in chosen.quantities):
        yield text(
            "The length needed is below the shortest that was tested, {}.",
            given.case.show(shortest, MM),
        )


def _calibration_warnings(calibration: Calibration, used: tuple[str, ...]) -> Iterator[Text]:
    yield from calibration.warnings_about(used)
    for result in calibration.limit_states:
        if result.limit_state.id in used:
            yield from shared.own_model_warnings(result.limit_state, calibration)


def _scope_warnings(
    given: Given, shape: NsmBar, bar: Bar, fck: float, factors: AnchorageFactors
) -> Iterator[Text]:
    values = {key: float(value) for key, value in bar.items()}
    values |= {"fcm": fck + MEAN_OVER_CHARACTERISTIC, "ffu": given["ffk"]}
    yield from shared.range_warnings(given, NSM_BOND, values, factors.ranges)
    yield from shared.category_warning("fibre", given.words["fibre"], factors.categories["fibre"])
    yield from shared.category_warning("bar shape", shape.shape, factors.categories["bar_shape"])
    if fck != bar["fck"]:
        name = CONCRETE_CLASSES[int(class_position(fck))].name
        yield text(
            "The concrete is taken as {}, the nearest calibrated class below its strength.", name
        )
    if given["bars"] > 1:
        yield text(
            "The resistance is that of one bar times their number. No rule here allows for "
            "bars that fail together, so keep to the spacing rules."
        )


def _section(given: Given, shape: NsmBar) -> tuple[tuple[Part, ...], tuple[Dimension, ...]]:
    """From the member's edge, with the face upwards."""
    bg, dg, bars = shape.bg, shape.dg, min(int(given["bars"]), _BARS_DRAWN)
    edge, spacing = (given.numbers.get(key, 1.2 * dg) for key in ("edge", "spacing"))
    lefts = [edge + position * (bg + spacing) for position in range(bars)]
    width = lefts[-1] + bg + max(1.2 * dg, 0.25 * lefts[-1])
    depth, gap = max(1.7 * dg, 0.22 * width), 0.035 * max(width, 3 * dg)
    parts = [shared.rectangle("concrete", 0, -depth, width, depth)]
    parts += [part for left in lefts for part in shape.parts(left, -dg)]
    right = lefts[-1] + bg
    dimensions = [
        Dimension("b_g", (lefts[-1], -dg - gap), (right, -dg - gap), "below"),
        Dimension("d_g", (right + gap, -dg), (right + gap, 0), "right"),
    ]
    if given.has("edge"):
        dimensions.append(Dimension("e", (0, gap), (edge, gap), "above"))
    if given.has("spacing") and bars > 1:
        dimensions.append(Dimension("s", (lefts[0] + bg, gap), (lefts[1], gap), "above"))
    return tuple(parts), tuple(dimensions)


ANCHORAGE = shared.Check(
    "anchorage",
    "Anchorage of NSM bars",
    NSM_BOND,
    INPUTS,
    example={
        "bf": 1.4,
        "df": 20.0,
        "bg": 5.0,
        "dg": 25.0,
        "Lb": 400.0,
        "concrete": "C30/37",
        "Ef": 165.0,
        "ffk": 2300.0,
        "demand": 20.0,
    },
    rules=lambda _, calibration: {r.id: r.name for r in (SA_EVERY, *anchorage_rules(calibration))},
    evaluate=_evaluate,
)
