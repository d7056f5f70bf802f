"""A design's working as report blocks, in the case's units wherever a formula allows it."""

import ast
import math
from collections.abc import Iterator, Sequence

from nsm_gui.core.design.results import Design
from nsm_gui.core.design.working import How, Worked, Working
from nsm_gui.core.equations.dimensions import (
    is_angle,
    is_sound,
    size_in_kips_and_inches,
    takes_radians,
)
from nsm_gui.core.equations.evaluation import function_of
from nsm_gui.core.equations.folding import children
from nsm_gui.core.equations.layout import Formula, lay_out, number
from nsm_gui.core.equations.trees import symbols_in
from nsm_gui.core.notation import Symbol, text
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.units import Unit, shown_unit
from nsm_gui.reports.document import (
    Block,
    Calculation,
    Heading,
    Number,
    Paragraph,
    Table,
    TableCell,
    Words,
    table_of,
)

_IN_SI = "The formulas take N, mm and MPa."
_IN_US = (
    "The formulas take kips, inches and ksi, so a moment comes out in kip-in. One that holds only "
    "in N, mm and MPa is marked, and is worked in those."
)


def calculation(design: Design) -> Iterator[Block]:
    working, customary = design.chosen.working, design.case.customary
    if working is None:
        return
    yield Paragraph(how_to_read(customary))
    yield given_table(working.given, working, customary)
    for heading, steps in working.parts:
        yield Heading(heading, level=2)
        yield from (worked_step(step, working, customary) for step in steps)


def how_to_read(customary: bool) -> str:
    return (
        f"{_IN_US if customary else _IN_SI} Numbers are shown rounded and carried in full. "
        "Terms that are absent are left out."
    )


def given_table(given: Sequence[Worked], working: Working, customary: bool) -> Table:
    return table_of([_given(one, working, customary) for one in given], stretch=(1, 3))


def _label(unit: Unit | None) -> str:
    return "" if unit is None else "°" if is_angle(unit) else unit.label


def _amount(value: float, unit: Unit | None, digits: int) -> str:
    shown = significant(value / (unit.size if unit else 1), digits)
    return f"{shown} {_label(unit)}".strip().replace(" °", "°")


def _given(one: Worked, working: Working, customary: bool) -> dict[Words, TableCell]:
    value, unit = working.values[one.symbol], one.unit
    if unit and unit.dimension == "strain":
        unit = None
    units = dict.fromkeys((unit and shown_unit(unit, customary), unit))
    return {
        "Symbol": text("{}", Symbol(one.symbol)),
        "Meaning": one.meaning,
        "Value": " = ".join(_amount(value, each, 5) for each in units),
        "Source": one.clause,
    }


def worked_step(step: Worked, working: Working, customary: bool) -> Calculation:
    formula = step.formula
    in_us = customary and (formula is None or _holds_in_any_units(step, formula, working))
    meaning = step.meaning + " (in N, mm and MPa)" * (customary and not in_us)
    unit, sides = step.unit and shown_unit(step.unit, in_us), _sides(step, working, in_us)
    if isinstance(formula, ast.Compare):
        amounts = {
            name: Formula("number", value=_amount(function_of(side)(working.values), unit, 5))
            for name, side in zip(("left", "right"), children(formula), strict=True)
        }
        sides.append(
            lay_out(ast.Compare(ast.Name("left"), formula.ops, [ast.Name("right")]), amounts)
        )
        outcome = "holds" if step.how is How.HOLDS else "NOT MET"
        return Calculation(meaning, tuple(sides), outcome, "", step.clause, "⇒")
    value, label = working.values[step.symbol], _label(unit)
    if (other := step.unit and shown_unit(step.unit, customary and not in_us)) != unit:
        label += f" = {_amount(value, other, 4)}"
    value /= unit.size if unit else 1
    result = Number(value, significant(value, zeros=True))
    return Calculation(
        meaning, (lay_out(ast.Name(step.symbol)), *sides), result, label, step.clause
    )


def _holds_in_any_units(step: Worked, formula: ast.expr, working: Working) -> bool:
    return step.how is How.LOOKED_UP or is_sound(formula, step.unit, working.units)


def _sides(step: Worked, working: Working, in_us: bool) -> list[Formula]:
    """The formula, and the formula with numbers, unless the result says as much."""
    formula = step.formula
    if formula is None or isinstance(formula, ast.Constant):
        return []
    if step.how is How.LOOKED_UP:
        formula = ast.Call(ast.Name("table"), [formula], [])
    parts = children(formula) if isinstance(formula, ast.Compare) else [formula]
    if not symbols_in(formula) or all(isinstance(part, ast.Name | ast.Constant) for part in parts):
        return [lay_out(formula)]
    return [lay_out(formula), lay_out(formula, _numbers(step, formula, working, in_us))]


def _numbers(step: Worked, formula: ast.expr, working: Working, in_us: bool) -> dict[str, Formula]:
    in_degrees = is_angle(step.unit) or not takes_radians(formula, working.units)
    numbers = {}
    for symbol in symbols_in(formula):
        value, unit = working.values[symbol], working.units[symbol]
        if is_angle(unit) and in_degrees:
            numbers[symbol] = Formula("number", value=f"{significant(math.degrees(value), 5)}°")
        else:
            numbers[symbol] = number(value / size_in_kips_and_inches(unit) if in_us else value)
    return numbers
