"""A design case, and the inputs that a check asks of it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from nsm_gui.core.errors import InputError
from nsm_gui.core.members.wording import not_one_of
from nsm_gui.core.notation import Symbol, Text, as_text, quoted, text
from nsm_gui.core.numbers import parse_number, significant
from nsm_gui.core.specimens.units import Unit, shown_unit

Value = float | str
Values = Mapping[str, Value]

PUBLISHED, CALIBRATED, TYPED = "published", "calibrated", "typed"
FACTOR_SOURCES = {
    PUBLISHED: "Published",
    CALIBRATED: "This project's calibration",
    TYPED: "Typed in",
}
METHOD = "Method"
MODEL = "model"
FACTORS = "factors"
_LONGEST_PROSE = 500
_ROUNDING = 1e-12
"""Of a change of units."""


def factor_source(values: Values) -> Value:
    return values.get(FACTORS, PUBLISHED)


def is_published(values: Values) -> bool:
    return factor_source(values) == PUBLISHED


def is_typed(values: Values) -> bool:
    return factor_source(values) == TYPED


def is_calibrated(values: Values) -> bool:
    return factor_source(values) == CALIBRATED


class CaseError(InputError):
    """Inputs that cannot be used, each with its cause."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__(" ".join(f"{key}: {cause}." for key, cause in problems.items()))
        self.problems = dict(problems)


@dataclass(frozen=True)
class Input:
    key: str
    meaning: str
    group: str
    symbol: str = ""
    unit: Unit | None = None
    limits: tuple[float, float] = (0.0, math.inf)
    """In ``unit``. Wide enough for any real case, and narrow enough to catch a wrong unit."""
    whole: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    default: Value | None = None
    optional: bool = False
    applies: Callable[[Values], bool] | None = None
    """Whether the other inputs make this one relevant."""
    tip: str = ""
    prose: bool = False
    """It takes a sentence, not a number."""
    is_name: bool = False
    """As ``prose``, but it need not hold a letter."""
    notation: Callable[[str, Values], float] | None = None
    """Reads text in place of a number, such as "4 x 20" for an area."""

    @property
    def label(self) -> Text:
        return (
            text("{} {}", self.meaning, Symbol(self.symbol))
            if self.symbol
            else as_text(self.meaning)
        )


@dataclass(frozen=True)
class DesignCase:
    name: str
    check: str
    values: Values
    """Numbers in their input's SI unit. Text in place of a number is kept as it was typed."""
    customary: bool = False
    """Show it in US customary units."""

    def with_value(self, key: str, value: Value | None) -> "DesignCase":
        others = {name: old for name, old in self.values.items() if name != key}
        return replace(self, values=others if value is None else {**others, key: value})

    def show(self, value: float, unit: Unit | None, digits: int = 4) -> str:
        """A value in N, mm or MPa as the user would write it, with its unit."""
        if unit is None:
            return significant(value, digits)
        shown = shown_unit(unit, self.customary)
        return f"{significant(value / shown.size, digits)} {shown.label}"


def only_if(condition: Callable[[Values], bool], *inputs: Input) -> list[Input]:
    def narrowed(one: Input) -> Input:
        return replace(
            one, applies=lambda v: condition(v) and (one.applies is None or one.applies(v))
        )

    return [narrowed(one) for one in inputs]


def with_defaults(values: Values, inputs: tuple[Input, ...]) -> Values:
    return {**{one.key: one.default for one in inputs if one.default is not None}, **values}


def relevant_inputs(values: Values, inputs: tuple[Input, ...]) -> list[Input]:
    complete = with_defaults(values, inputs)
    return [one for one in inputs if one.applies is None or one.applies(complete)]


@dataclass(frozen=True)
class Given:
    """A case's checked inputs. Numbers are in N, mm and MPa; one that was left out is NaN."""

    case: DesignCase
    numbers: Mapping[str, float]
    words: Mapping[str, str]
    inputs: Mapping[str, Input]
    """Those that are relevant, by key."""

    def __getitem__(self, key: str) -> float:
        return self.numbers.get(key, math.nan)

    def has(self, key: str) -> bool:
        return key in self.numbers

    def by_symbol(self) -> dict[str, float]:
        """The member's numbers. Typed factors are not among them."""
        described = (one for one in self.inputs.values() if one.symbol and one.group != METHOD)
        return {one.symbol: self[one.key] for one in described}


def read_inputs(case: DesignCase, inputs: tuple[Input, ...]) -> Given:
    values, numbers, words, problems = with_defaults(case.values, inputs), {}, {}, {}
    relevant = {one.key: one for one in relevant_inputs(case.values, inputs)}
    for one in relevant.values():
        value = values.get(one.key)
        try:
            if value is None and not one.optional:
                raise InputError("a value is needed")
            if value is not None and one.choices:
                words[one.key] = _choice(one, value)
            elif value is not None and one.prose:
                words[one.key] = _prose(value, one.is_name)
            elif isinstance(value, str) and one.notation:
                numbers[one.key] = _number(one, one.notation(value, values), case)
            elif value is not None:
                numbers[one.key] = _number(one, value, case)
        except InputError as error:
            problems[one.key] = str(error)
    if problems:
        raise CaseError(problems)
    return Given(case, numbers, words, relevant)


def _choice(one: Input, value: Value) -> str:
    if value not in one.choices:
        raise InputError(not_one_of(str(value), one.choices))
    return str(value)


def _prose(value: Value, is_name: bool) -> str:
    if not isinstance(value, str) or not (is_name or any(map(str.isalpha, value))):
        raise InputError("write the reason in words, or leave it out")
    if len(value) > _LONGEST_PROSE:
        raise InputError(f"it is past the limit of {_LONGEST_PROSE} characters")
    return " ".join(value.split())


def _number(one: Input, value: Value, case: DesignCase) -> float:
    if isinstance(value, str):
        parse_number(value)
        raise InputError(f"{quoted(value)} is text; write the number without quotation marks")
    size, (low, high) = one.unit.size if one.unit else 1.0, one.limits
    if not low * (1 - _ROUNDING) <= value <= high * (1 + _ROUNDING):
        span = f"{case.show(low * size, one.unit)} to {case.show(high * size, one.unit)}"
        raise InputError(f"must be from {span}, not {case.show(value * size, one.unit)}")
    if one.whole and value != int(value):
        raise InputError(f"must be a whole number, not {value:g}")
    return value * size
