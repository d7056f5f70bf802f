"""The steps of a calculation. Each defines one symbol, and cites where it comes from."""

import ast
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, Generic, Self, TypeVar

import numpy as np

from nsm_gui.core.equations.evaluation import Function, Values, function_of
from nsm_gui.core.equations.folding import children
from nsm_gui.core.equations.parser import parse_condition, parse_provision
from nsm_gui.core.equations.trees import Replacements, substitute, symbols_in
from nsm_gui.core.specimens.units import Unit

OWN_RULE = "NSM Studio’s own rule"
"""The clause of a step that no source gives."""

_Option = TypeVar("_Option")


class Role(Enum):
    TERM = auto()
    COEFFICIENT = auto()
    """A refit may change it."""
    FIXED = auto()
    """A coefficient that a refit leaves alone."""
    SAFETY = auto()
    """The guideline's own safety factor. It is one, except under that guideline's format."""


@dataclass(frozen=True)
class Picked(Generic[_Option]):
    """Depends on what a design case chose for ``key``."""

    key: str
    options: "Mapping[str, _Option | Picked[_Option]]"

    def choose(self, words: Mapping[str, str]) -> _Option:
        chosen = self.options[words[self.key]]
        return chosen.choose(words) if isinstance(chosen, Picked) else chosen


@dataclass(frozen=True, eq=False)
class Step:
    meaning: str
    symbol: str
    formula: ast.expr
    unit: Unit | None
    clause: str
    role: Role = Role.TERM
    caveat: str = ""
    """A warning for every design that uses it."""

    def __post_init__(self) -> None:
        if not self.clause:
            raise ValueError(f"{self.symbol} cites no clause or source.")

    @cached_property
    def reads(self) -> tuple[str, ...]:
        return symbols_in(self.formula)

    @cached_property
    def compute(self) -> Function:
        return function_of(self.formula)

    def reading(self, replacements: Replacements) -> Self:
        """The same step, of other symbols or of numbers."""
        if replacements.keys().isdisjoint(self.reads):
            return self
        return replace(self, formula=substitute(self.formula, replacements))


@dataclass(frozen=True, eq=False)
class Constant(Step):
    in_design: Picked[float] | None = None

    @property
    def value(self) -> float:
        return float(self.compute({}))

    def set_to(self, value: float) -> "Constant":
        return replace(self, formula=ast.Constant(float(value)))


@dataclass(frozen=True, eq=False)
class Lookup(Step):
    """The value of the last row at or below ``formula``; of the first row for anything less."""

    rows: tuple[tuple[float, float], ...] = ()

    @cached_property
    def compute(self) -> Function:
        key, (starts, found) = function_of(self.formula), np.array(self.rows).T

        def look_up(values: Values) -> Any:
            wanted = np.round(key(values), 6)
            row = np.maximum(np.searchsorted(starts, wanted, side="right") - 1, 0)
            return found[row] + 0 * wanted

        return look_up


@dataclass(frozen=True, eq=False)
class Solve(Step):
    """The value, from zero to the symbol ``upper``, at which ``formula`` is zero.

    ``formula`` is the difference of two sides, made of later steps that read this symbol.
    """

    upper: str = ""

    @cached_property
    def reads(self) -> tuple[str, ...]:
        return (self.upper, *symbols_in(self.formula))

    def reading(self, replacements: Replacements) -> Self:
        if replacements.keys().isdisjoint((*self.reads, self.symbol, self.upper)):
            return self  # a sheet knows a step that is listed twice by its identity
        upper = str(replacements.get(self.upper, self.upper))
        return replace(self, formula=substitute(self.formula, replacements), upper=upper)


@dataclass(frozen=True, eq=False)
class Found(Step):
    """What no formula gives, such as where a moment is greatest. It is printed as a value."""

    find: Callable[..., Any] = float
    """Takes the values of ``formula``'s arguments, in their order."""

    @cached_property
    def compute(self) -> Function:
        arguments = [function_of(one) for one in children(self.formula)]
        return lambda values: self.find(*(argument(values) for argument in arguments))


def found(
    meaning: str,
    symbol: str,
    unit: Unit | None,
    clause: str,
    reads: Iterable[str],
    find: Function,
) -> Found:
    """``find`` is given the symbols that it ``reads``, under those names."""
    names = tuple(dict.fromkeys(reads))
    formula = ast.Call(ast.Name("found"), [ast.Name(name) for name in names], [])

    def by_name(*values: Any) -> Any:
        return find(dict(zip(names, values, strict=True)))

    return Found(meaning, symbol, formula, unit, clause, find=by_name)


def line(
    meaning: str,
    equation: str,
    unit: Unit | None,
    clause: str,
    role: Role = Role.TERM,
    caveat: str = "",
) -> Step:
    """From ``symbol = formula``, in N, mm and MPa. ``unit`` is the one to show the result in."""
    symbol, _, formula = equation.partition("=")
    return Step(meaning, symbol.strip(), parse_provision(formula), unit, clause, role, caveat)


def constant(
    meaning: str,
    symbol: str,
    value: float,
    clause: str,
    role: Role = Role.TERM,
    *,
    unit: Unit | None = None,
    in_design: Picked[float] | None = None,
) -> Constant:
    return Constant(meaning, symbol, ast.Constant(float(value)), unit, clause, role, "", in_design)


def coefficient(
    meaning: str, symbol: str, value: float, clause: str, unit: Unit | None = None
) -> Constant:
    return constant(meaning, symbol, value, clause, Role.COEFFICIENT, unit=unit)


def picked(meaning: str, symbol: str, options: Picked[float], clause: str) -> Constant:
    """A constant that only a design has."""
    return constant(meaning, symbol, np.nan, clause, in_design=options)


@dataclass(frozen=True, eq=False)
class Requirement:
    """A comparison that must hold. It is not made while one of its sides has no value."""

    meaning: str
    test: ast.Compare
    unit: Unit | None
    clause: str
    otherwise: str
    """What it means if the test fails."""
    id: str = ""

    @property
    def is_strict(self) -> bool:
        return isinstance(self.test.ops[0], ast.Lt)

    @property
    def reads(self) -> tuple[str, ...]:
        return symbols_in(self.test)

    def sides(self, values: Values) -> tuple[Any, Any]:
        left, right = self._sides
        return left(values), right(values)

    @cached_property
    def _sides(self) -> tuple[Function, Function]:
        return function_of(self.test.left), function_of(self.test.comparators[0])

    def is_made(self, values: Values) -> Any:
        left, right = self.sides(values)
        return ~np.isnan(left - right)

    def fails(self, values: Values) -> Any:
        """Sides that differ only by the rounding of a change of units are equal."""
        left, right = self.sides(values)
        rounding = 1e-12 * np.abs(right)
        return left - right >= -rounding if self.is_strict else left - right > rounding

    def reading(self, replacements: Replacements) -> "Requirement":
        return replace(self, test=_comparison(substitute(self.test, replacements)))


def requires(
    meaning: str, test: str, unit: Unit | None, clause: str, otherwise: str, key: str = ""
) -> Requirement:
    return Requirement(meaning, _comparison(parse_condition(test)), unit, clause, otherwise, key)


def _comparison(test: ast.expr) -> ast.Compare:
    if not (isinstance(test, ast.Compare) and isinstance(test.ops[0], ast.Lt | ast.LtE)):
        raise ValueError(f"A requirement reads “needed <= provided”, not {ast.unparse(test)}")
    return test
