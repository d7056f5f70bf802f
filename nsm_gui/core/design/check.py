"""What a design check declares, and the pieces that all checks share."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.calibration.procedure import METHODS
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.case import (
    CALIBRATED,
    FACTOR_SOURCES,
    PUBLISHED,
    TYPED,
    CaseError,
    Given,
    Input,
    Values,
)
from nsm_gui.core.design.results import Design, Dimension, Material, Part, RuleResult
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.notation import Text, listing, quoted, text
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.table import SpecimenTable

METHOD = "Method"
MODEL = "model"
FACTORS = Input(
    "factors",
    "Safety factors",
    METHOD,
    choices=FACTOR_SOURCES,
    default=PUBLISHED,
    tip="Where the safety factors come from",
)

MODEL_INPUT = Input(
    MODEL,
    "Design rule",
    METHOD,
    choices={"": ""},
    tip="The rule that gives the verdict. The others are shown beside it",
)
"""Its choices come from ``Check.rules``."""

Ranges = Mapping[str, tuple[float, float]]
"""Of the tests, by field, in the field's unit."""


@dataclass(frozen=True, eq=False)
class Check:
    id: str
    name: str
    kind: Kind
    """The tests that its factors can be calibrated from."""
    inputs: tuple[Input, ...]
    example: Values
    rules: Callable[[Values, Calibration | None], Mapping[str, str]]
    """The rules on offer by id, with the default first."""
    evaluate: Callable[[Given, Calibration | None], Design]


def is_typed(values: Values) -> bool:
    return values.get(FACTORS.key) == TYPED


def is_calibrated(values: Values) -> bool:
    return values.get(FACTORS.key) == CALIBRATED


def chosen_rule(given: Given, rules: Sequence[RuleResult]) -> RuleResult:
    chosen = next(rule for rule in rules if rule.id == given.words[MODEL])
    if chosen.resistance is None:
        raise CaseError({MODEL: chosen.problem})
    return chosen


def least_that_carries(
    resistance: Callable[[float], float], demand: float, most: float
) -> float | None:
    """The smallest size, up to ``most``, at which a resistance that never falls meets a demand."""
    low, high = 0.0, most
    if not resistance(high) >= demand:
        return None
    while high - low > 1e-10 * high and high > 1e-9:
        middle = (low + high) / 2
        low, high = (low, middle) if resistance(middle) >= demand else (middle, high)
    return high


def tested_ranges(table: SpecimenTable, names: Sequence[str]) -> Ranges:
    columns = {name: table.completed[name][table.used] for name in names}
    return {
        name: (np.nanmin(c), np.nanmax(c)) for name, c in columns.items() if np.isfinite(c).any()
    }


def range_warnings(
    given: Given, kind: Kind, values: Mapping[str, float], ranges: Ranges
) -> Iterator[Text]:
    for field in kind.fields:
        if field.name in ranges and field.name in values and field.unit:
            low, high = (limit * field.unit.size for limit in ranges[field.name])
            if values[field.name] < low * (1 - 1e-9) or values[field.name] > high * (1 + 1e-9):
                shown = (given.case.show(v, field.unit) for v in (values[field.name], low, high))
                yield text(
                    "{} {} = {} is outside the tests behind the factors, {} to {}.",
                    field.meaning,
                    field.label,
                    *shown,
                )


def category_warning(what: str, value: str, tested: Sequence[str]) -> Iterator[Text]:
    if not tested:
        yield text(
            "The tests behind the factors do not state their {}. Check that it is {}.", what, value
        )
    elif value not in tested:
        yield text(
            "The {} is {}, but the tests behind the factors cover only {}.",
            what,
            value,
            listing(list(tested)),
        )


def calibration_source(calibration: Calibration) -> str:
    settings = calibration.settings
    return (
        f"Calibrated from {quoted(calibration.table.name)} by the method "
        f"“{METHODS[settings.method].name}”, for "
        f"β = {settings.beta:g} and αR = {settings.alpha_r:g}, and rounded to the safe side."
    )


def own_model_warnings(state: LimitState, calibration: Calibration) -> Iterator[Text]:
    for own in calibration.settings.own_models:
        if own.id == state.id:
            modes = [
                c.meaning for f in state.kind.fields for c in f.choices if c.code in state.modes
            ]
            covers = [f"failures in which {listing(modes, 'or')}"] * bool(modes)
            covers += [own.group.name] if own.group else []
            scope = f" It covers only {listing(covers)}." * bool(covers)
            yield text("{} is a model of your own, from no guideline.{}", state.name, scope)


def beam_dimensions(
    b: float, h: float, d: float, symbols: tuple[str, str, str], overhang: float = 0
) -> tuple[Dimension, ...]:
    gap = 0.05 * max(b + 2 * overhang, h)
    left, right = -overhang - gap, b + overhang + gap
    return (
        Dimension(symbols[0], (0, -gap), (b, -gap), "below"),
        Dimension(symbols[1], (left, 0), (left, h), "left"),
        Dimension(symbols[2], (right, h - d), (right, h), "right"),
    )


def rectangle(material: Material, left: float, bottom: float, width: float, height: float) -> Part:
    right, top = left + width, bottom + height
    return Part(material, ((left, bottom), (right, bottom), (right, top), (left, top)))


def circle(material: Material, x: float, y: float, diameter: float) -> Part:
    angles = (math.tau * step / 40 for step in range(40))
    outline = tuple(
        (x + diameter / 2 * math.cos(a), y + diameter / 2 * math.sin(a)) for a in angles
    )
    return Part(material, outline)
