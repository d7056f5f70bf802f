"""The units that a model's formulas give its coefficients.

A unit is a power of force and one of length, so each sum, function and step of known unit is a
linear equation in the unknown ones. A part that holds only in N and mm, such as ``1 + b_f / 400``,
is one more unknown.
"""

import ast
import itertools
import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from nsm_gui.core.equations.dimensions import powers_of
from nsm_gui.core.equations.evaluation import GIVEN, function_of
from nsm_gui.core.equations.folding import children, fold
from nsm_gui.core.equations.steps import Constant, Found, Lookup, Role, Solve
from nsm_gui.core.equations.trees import symbols_in, unscoped
from nsm_gui.core.notation import Symbol, Text, listing, text
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import DEGREE, Unit

USUAL_UNITS = "N, mm and MPa"
_Powers = dict[int, Fraction]
"""Of force, of length, and of the unknown units, which are numbered from zero."""
_FORCE, _LENGTH = -1, -2
_NAMED: dict[tuple[float, float], str] = {
    (1, 1): "N·mm",
    (1, -1): "N/mm",
    (0, -1): "1/mm",
    (-1, 2): "1/MPa",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN = (0.25, 0.5, 1, 2, 3, 4, 6, 8, 12)
"""Numbers that come from geometry and statics, not from a fit."""
_FINEST = 10_000
"""The greatest denominator of an exponent, and its greatest size."""


def coefficient_units(state: LimitState, table: SpecimenTable) -> dict[str, str | None]:
    """By name. Empty for a pure number, and None where the formulas do not settle the unit."""
    as_written = _solve(state, table, doubts_numbers=False)
    # In k * 0.64 * sqrt(f_cm), the unit may as well belong to 0.64 as to k.
    certain = _solve(state, table, doubts_numbers=True)
    pure = {name: "" for name, unit in as_written.items() if unit == ""}
    return {name: pure.get(name) if unit is None else unit for name, unit in certain.items()}


def coefficients_in_words(
    state: LimitState, table: SpecimenTable, values: Mapping[str, float] | None = None
) -> Text:
    """``a = 162 MPa, b = 0.55 (no unit).`` Empty without any. ``values`` replace the model's."""
    units, values = coefficient_units(state, table), values or state.coefficients
    parts: list[str | Symbol] = []
    for name, value in values.items():
        unit = "" if units[name] is None else f" {units[name] or '(no unit)'}"
        parts += (", ", Symbol(name), f" = {value:.5g}{unit}")
    words = Text((*parts[1:], ".") if parts else ())
    fields = map(table.field, (*state.inputs, table.kind.measured))
    if "" in units.values() and any(field.unit is DEGREE for field in fields):
        words = text("{} An angle among them is in radians.", words)
    if unsettled := [Symbol(name) for name in values if units[name] is None]:
        return text(
            "{} The formula does not settle the unit of {}, so {} only with {}.",
            words,
            text(listing(["{}"] * len(unsettled), "or"), *unsettled),
            "its value holds" if len(unsettled) == 1 else "their values hold",
            working_units(state, table),
        )
    return words


def working_units(state: LimitState, table: SpecimenTable) -> str:
    """Those in which its formulas are worked."""
    names = (*state.inputs, table.kind.measured)
    if any(has_no_known_unit(table.field(name)) for name in names):
        return f"{USUAL_UNITS}, and your own columns as in the table"
    return USUAL_UNITS


def _solve(state: LimitState, table: SpecimenTable, doubts_numbers: bool) -> dict[str, str | None]:
    """Where a step does not come out in its unit, as sqrt(f_cm) / 6, any number may have one."""
    unsound = _write_down(state, table, system := _System(doubts_numbers), set())
    if unsound:
        _write_down(state, table, system := _System(doubts_numbers), unsound)
    roles = Role.COEFFICIENT, Role.FIXED
    symbols = {unscoped(step.symbol): step.symbol for step in state.sheet if step.role in roles}
    return {name: system.label(symbols[name]) for name in state.coefficients}


def _write_down(
    state: LimitState, table: SpecimenTable, system: "_System", doubted: set[str]
) -> set[str]:
    """Gives the steps that do not come out in their unit."""
    unsound = set()
    sheet = state.sheet
    for name, symbol in state.symbols.items():
        system.symbols[symbol] = system.of_column(table.field(name))
    system.symbols |= {step.symbol: _of_unit(step.unit) for step in sheet if step.unit}
    constants = [step for step in sheet if isinstance(step, Constant) and not step.unit]
    fixed = {step.symbol: step.value for step in constants if step.role is not Role.COEFFICIENT}
    system.symbols |= {symbol: {} for symbol in fixed}
    for step in sheet.up_to(state.result):
        if isinstance(step, Constant | Found | Lookup | Solve):
            continue
        system.doubts_every_number = step.symbol in doubted
        found = system.of_formula(step.formula, fixed)
        if not step.unit:
            system.symbols[step.symbol] = system.unknown() if found is None else found
        elif found is not None and not _is_known(found):
            system.equate(found, _of_unit(step.unit))
        elif found is not None and found != _of_unit(step.unit):
            unsound.add(step.symbol)
    return unsound


def has_no_known_unit(field: Field) -> bool:
    """Its numbers go into a formula as they stand, whatever its header says."""
    return field.unit is None and (field.extra or field.any_unit)


class _System:
    def __init__(self, doubts_numbers: bool) -> None:
        self._doubts_numbers, self.doubts_every_number = doubts_numbers, False
        self.symbols: dict[str, _Powers] = {"pi": {}}
        self._solved: dict[int, _Powers] = {}
        self._numbers = itertools.count()
        self._is_contradictory = False

    def unknown(self) -> _Powers:
        return {next(self._numbers): Fraction(1)}

    def of_column(self, field: Field) -> _Powers:
        return self.unknown() if has_no_known_unit(field) else _of_unit(field.unit)

    def of_formula(self, formula: ast.expr, fixed: Mapping[str, float]) -> _Powers | None:
        """None for zero and for no limit, which suit every unit."""
        return fold(formula, children, lambda node, parts: self._of(node, parts, fixed))

    def _of(
        self, node: ast.expr, parts: list[_Powers | None], fixed: Mapping[str, float]
    ) -> _Powers | None:
        powers = [part or {} for part in parts]
        match node:
            case ast.Constant(value=int() | float() as value):
                if value in (0, math.inf):
                    return None
                is_doubted = self._doubts_numbers and value not in _PLAIN
                return self.unknown() if is_doubted or self.doubts_every_number else {}
            case ast.Name(id=name):
                return self.symbols.setdefault(name, self.unknown())
            case ast.BinOp(op=ast.Mult() | ast.Div() as sign):
                return _product(
                    powers[0], powers[1], Fraction(1 if isinstance(sign, ast.Mult) else -1)
                )
            case ast.BinOp(left, ast.Add() | ast.Sub(), right) if self._doubts_numbers:
                # The 3 of 3 + k * sqrt(f_cm) is more likely a stress than a pure number.
                terms = zip((left, right), parts, strict=True)
                return self._shared([self.unknown() if _is_offset(a) else b for a, b in terms])
            case ast.BinOp(_, ast.Pow(), exponent):
                if (power := _exponent(exponent, fixed)) is not None:
                    return _product({}, powers[0], power)
                self._shared([{}, powers[1]])
                return self.unknown() if powers[0] else {}
            case ast.Call(func=ast.Name(id="sqrt")):
                return _product({}, powers[0], Fraction(1, 2))
            case ast.IfExp():
                return self._shared(parts[1:])
            case ast.Call(func=ast.Name(id=name)) if name not in ("min", "max", "abs"):
                return {} if name == GIVEN else self._shared([{}, *parts])
            case ast.BoolOp():
                return {}
        return self._shared(parts)

    def _shared(self, parts: Sequence[_Powers | None]) -> _Powers | None:
        present = [part for part in parts if part is not None]
        known = [part for part in present if _is_known(part)]
        if any(part != known[0] for part in known):
            return self.unknown()
        first = next(iter([*known, *present]), None)
        for part in present:
            self.equate(part, first or {})
        return first

    def equate(self, one: _Powers, other: _Powers) -> None:
        gap = self._reduced(_product(one, other, Fraction(-1)))
        if _is_known(gap):
            self._is_contradictory |= bool(gap)
        else:
            last = max(gap)
            power = gap.pop(last)
            self._solved[last] = _product({}, gap, -1 / power)

    def _reduced(self, powers: _Powers) -> _Powers:
        """It ends, as each unknown is solved in terms of earlier ones."""
        while solved := powers.keys() & self._solved.keys():
            last = max(solved)
            rest = {key: power for key, power in powers.items() if key != last}
            powers = _product(rest, self._solved[last], powers[last])
        return powers

    def label(self, symbol: str) -> str | None:
        powers = self.symbols.get(symbol, self.unknown())
        if not self._is_contradictory:
            powers = self._reduced(powers)
        if not _is_known(powers):
            return None
        return _label(powers.get(_FORCE, Fraction()), powers.get(_LENGTH, Fraction()))


def _is_offset(term: ast.expr) -> bool:
    return isinstance(term, ast.Constant) and term.value not in (0, 1)


def _of_unit(unit: Unit | None) -> _Powers:
    pairs = zip((_FORCE, _LENGTH), powers_of(unit), strict=True)
    return {key: Fraction(power) for key, power in pairs if power}


def _is_known(powers: _Powers) -> bool:
    return all(key < 0 for key in powers)


def _product(one: _Powers, other: _Powers, exponent: Fraction) -> _Powers:
    """``one`` times ``other`` to that power."""
    powers = {key: one.get(key, 0) + exponent * other.get(key, 0) for key in one | other}
    return {key: power for key, power in powers.items() if power}


def _exponent(node: ast.expr, fixed: Mapping[str, float]) -> Fraction | None:
    """None if it varies, or is no plain fraction."""
    if not fixed.keys() >= set(symbols_in(node)):
        return None
    with np.errstate(all="ignore"):
        value = float(function_of(node)({name: np.float64(v) for name, v in fixed.items()}))
    if not abs(value) < _FINEST:
        return None
    near = Fraction(value).limit_denominator(_FINEST)
    return near if math.isclose(near, value, rel_tol=1e-12) else None


def _label(force: Fraction, length: Fraction) -> str:
    if named := _NAMED.get((float(force), float(length))):
        return named
    beside_stress = length + 2 * force
    if force.denominator == 1 and beside_stress:
        factors = {"N": force, "mm": length}
    else:
        factors = {"MPa": force, "mm": beside_stress}
    return "·".join(_raised(name, power) for name, power in factors.items() if power)


def _raised(name: str, power: Fraction) -> str:
    if power.denominator == 1:
        return name + str(power).translate(_RAISED) * (power != 1)
    if power == Fraction(1, 2):
        return f"√{name}"
    return f"{name}^{float(power):g}" if 1000 % power.denominator == 0 else f"{name}^({power})"
