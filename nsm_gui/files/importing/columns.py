"""Reads each planned column into values of its field."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nsm_gui.core.arrays import Array, Indices, Mask, Strings
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.common_fields import SOURCE
from nsm_gui.core.specimens.kind import MAX_CELL_TEXT, Field
from nsm_gui.core.specimens.table import Column
from nsm_gui.core.specimens.units import USUAL_UNIT, Unit, convert
from nsm_gui.files.formula_guard import unprotect_text
from nsm_gui.files.importing.choices import ImportChoices, Level, Problem, some
from nsm_gui.files.importing.mapping import ColumnPlan
from nsm_gui.files.importing.numbers import (
    COMMA,
    POINT,
    NumberColumn,
    decide,
    marks_in,
    read_numbers,
)
from nsm_gui.files.importing.unit_choice import choose_unit, is_usual
from nsm_gui.files.sheets.grid import UNCALCULATED, Cells, Grid, cell_text

_CELLS_LISTED = 200
_AN_IDENTIFIER = re.compile(r"^(0\d|\+|\d{16,}$)", re.MULTILINE)
_DITTO = {'"', "”", "〃", "''", "idem", "Idem", "ditto", "Ditto", "ibid.", "Ibid.", "同上"}
_TICKS = {
    **dict.fromkeys(("", "yes", "y", "true", "1", "x", "✓"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}


def read_tick(written: str) -> bool:
    if written.strip().casefold() not in _TICKS:
        raise InputError(f"{quoted(written)} is not yes or no")
    return _TICKS[written.strip().casefold()]


@dataclass(frozen=True, eq=False)
class ReadColumn:
    plan: ColumnPlan
    values: Column
    unit: Unit | None = None
    """The unit of ``values``."""
    invalid: Strings | None = None


class ColumnReader:
    """Collects the problems that it meets, each with the cell's address."""

    def __init__(
        self,
        grid: Grid,
        first: int,
        cells: Cells,
        plans: Sequence[ColumnPlan],
        choices: ImportChoices,
    ) -> None:
        self._grid, self._first, self._cells, self._choices = grid, first, cells, choices
        self._numbers = {
            plan.column: read_numbers(cells[:, plan.column])
            for plan in plans
            if plan.field and plan.field.numeric
        }
        self._marks = marks_in(self._numbers.values())
        named = (plan.unit or (plan.field and plan.header.unit(plan.field)) for plan in plans)
        self._customary = any(isinstance(unit, Unit) and unit.customary for unit in named)
        self.rows: Indices = np.arange(len(cells))
        """The rows that are specimens."""
        self.problems: list[Problem] = []
        self.unknown_values: list[tuple[Field, str]] = []

    def has_number(self) -> Mask:
        found = np.zeros(len(self._cells), dtype=bool)
        for column in self._numbers.values():
            found |= ~np.isnan(column.values)
            found[list(column.undecided)] = True
        return found if self._numbers else ~found

    def read(self, plan: ColumnPlan) -> ReadColumn:
        if plan.field is None:
            return self._own(plan)
        if plan.field.numeric:
            return self._quantity(plan, plan.field)
        if plan.field.choices:
            return self._category(plan, plan.field)
        written = self._text(plan)
        if plan.field is SOURCE and not _DITTO.isdisjoint(written.tolist()):
            for row in range(1, len(written)):
                written[row] = written[row - 1] if written[row] in _DITTO else written[row]
            self.problems.append(
                Problem("note", f"Ditto marks in {plan.place} were read as the source above.")
            )
        return ReadColumn(plan, written)

    def ticks(self, plan: ColumnPlan) -> Mask:
        written = self._text(plan)
        known = np.array([cell.casefold() in _TICKS for cell in written], dtype=bool)
        self._report(
            "question", plan, self.rows[~known], lambda cell: f"{quoted(cell)} is not yes or no"
        )
        return np.array([_TICKS.get(cell.casefold(), True) for cell in written], dtype=bool)

    def _address(self, row: int, plan: ColumnPlan) -> str:
        return self._grid.address(self._first + row, plan.column)

    def _report(
        self,
        level: Level,
        plan: ColumnPlan,
        rows: Indices,
        why: Callable[[str], str],
        option: str = "",
    ) -> None:
        name = plan.field.name if plan.field else plan.header.text
        for row in rows[:_CELLS_LISTED].tolist():
            place = (
                f"Cell {self._address(row, plan)} (row "
                f"{self._grid.row_numbers[self._first + row]}, {name})"
            )
            message = f"{place}: {why(cell_text(self._cells[row, plan.column]))}."
            self.problems.append(Problem(level, message, option, (self._first + row, plan.column)))
        if len(rows) > _CELLS_LISTED:
            message = f"{len(rows) - _CELLS_LISTED:,} more such cells in {plan.place}."
            self.problems.append(Problem(level, message, option))

    def _among_specimens(self, rows: Sequence[int]) -> Indices:
        return np.intersect1d(np.array(rows, dtype=np.int64), self.rows) if rows else self.rows[:0]

    def _text(self, plan: ColumnPlan) -> Strings:
        cells = self._cells[self.rows, plan.column].tolist()
        try:
            written = list(map(str.strip, cells))
        except TypeError:
            written = list(map(cell_text, cells))
        joined = "\n" + "\n".join(written)
        if self._grid.separator and "\n'" in joined:
            written = list(map(unprotect_text, written))
        if max(map(len, written), default=0) > MAX_CELL_TEXT:
            long = self.rows[[len(cell) > MAX_CELL_TEXT for cell in written]]
            self._report(
                "question", plan, long, lambda _: f"past the limit of {MAX_CELL_TEXT:,} characters"
            )
        if f"\n{UNCALCULATED}" in joined:
            blank = self.rows[[cell == UNCALCULATED for cell in written]]
            self._report("note", plan, blank[:3], _why_unreadable)
        return np.array(written, dtype=object)

    def _decide(self, column: NumberColumn) -> tuple[Array, list[int], list[int]]:
        return decide(column, self._marks, self._grid.separator == ";", self._choices.decimal)

    def _own(self, plan: ColumnPlan) -> ReadColumn:
        """Numbers if every cell is one, so that they sort and can enter a formula."""
        cells = self._cells[self.rows, plan.column]
        column = read_numbers(cells, give_up=True)
        if not (column.unreadable or column.units):
            values, _, ambiguous = self._decide(column)
            written = "\n".join(cell for cell in cells.tolist() if isinstance(cell, str))
            if not (ambiguous or np.isnan(values).all() or _AN_IDENTIFIER.search(written)):
                return ReadColumn(plan, values)
        return ReadColumn(plan, self._text(plan))

    def _quantity(self, plan: ColumnPlan, field: Field) -> ReadColumn:
        column = self._numbers[plan.column]
        values, grouped, ambiguous = self._decide(column)
        if ambiguous and (mark := _mark_by_size(column, plan, field)):
            values, grouped, ambiguous = decide(column, set(), False, mark)
            message = f"The decimal mark in {plan.place} was told from the size of its values."
            self.problems.append(Problem("note", message))
        unit, problems = choose_unit(
            plan, field, values[self.rows], next(iter(column.units), None), self._customary
        )
        self.problems += problems
        self._check_grouping(plan, field, unit, values, grouped, ambiguous)

        strays = [row for other, rows in column.units.items() if other != unit for row in rows]
        unreadable = self._among_specimens(column.unreadable)
        other_unit = np.setdiff1d(self._among_specimens(strays), unreadable)
        too_low = np.setdiff1d(self.rows[field.too_low(values[self.rows])], other_unit)
        option = "--keep-invalid"
        self._report("invalid", plan, unreadable, _why_unreadable, option)
        self._report(
            "invalid",
            plan,
            other_unit,
            lambda c: f"{quoted(c)} is not in the column's unit",
            option,
        )
        self._report("invalid", plan, too_low, field.why_too_low, option)
        invalid = None
        if len(bad := np.concatenate([unreadable, other_unit, too_low])):
            invalid = np.full(len(values), "", dtype=object)
            invalid[bad] = [
                unprotect_text(cell_text(cell))[:MAX_CELL_TEXT] for cell in column.cells[bad]
            ]
            invalid, values[bad] = invalid[self.rows], np.nan

        target = field.unit or (USUAL_UNIT[unit.dimension] if unit else None)
        values = values[self.rows]
        if unit and target and unit.size != target.size:
            values = convert(values, unit, target)
            self.problems.append(
                Problem(
                    "detail", f"{field.name} was converted from {unit.label} to {target.label}."
                )
            )
        return ReadColumn(replace(plan, unit=unit), values, target, invalid)

    def _check_grouping(
        self,
        plan: ColumnPlan,
        field: Field,
        unit: Unit | None,
        values: Array,
        grouped: list[int],
        ambiguous: list[int],
    ) -> None:
        """Digit grouping makes a value 1000 times larger, so it must be plausible."""
        if self._choices.decimal:
            return
        doubtful = [row for row in grouped if unit and not is_usual(values[row], unit, field)]

        def why(cell: str) -> str:
            digits = re.sub(r"[^\d.,-]", "", cell)
            return (
                f"{quoted(cell)} could mean {re.sub('[.,]', '', digits)} or "
                f"{digits.replace(COMMA, '.')}. Choose the decimal mark, or correct the cell"
            )

        self._report(
            "question",
            plan,
            self._among_specimens(ambiguous + doubtful),
            why,
            "--decimal point, --decimal comma",
        )
        rows = self._among_specimens(sorted(set(grouped) - set(doubtful)))
        if len(rows):
            cells = some([self._address(row, plan) for row in rows[:3]], len(rows), 3)
            example = quoted(cell_text(self._cells[rows[0], plan.column]))
            message = (
                f"Digit grouping in {cells}: {example} was read as "
                f"{format_number(values[rows[0]])}."
            )
            self.problems.append(
                Problem("note", message, cell=(self._first + int(rows[0]), plan.column))
            )

    def _category(self, plan: ColumnPlan, field: Field) -> ReadColumn:
        written = self._text(plan)
        answers = {
            text.casefold(): code
            for (name, text), code in self._choices.values.items()
            if name == field.name
        }
        codes, unknown = {}, {}
        for cell in dict.fromkeys(written.tolist()):
            try:
                codes[cell] = field.read(answers.get(cell.casefold(), cell))
            except InputError as error:
                codes[cell], unknown[cell] = "", str(error)
            if cell.casefold() in answers or (cell in unknown and len(unknown) <= _CELLS_LISTED):
                self.unknown_values.append((field, cell))
        for cell, why in list(unknown.items())[:_CELLS_LISTED]:
            rows = self.rows[written == cell]
            cells = some([self._address(row, plan) for row in rows[:3]], len(rows), 3)
            place = (
                f"Cell {cells} (row {self._grid.row_numbers[self._first + rows[0]]}, {field.name})"
            )
            option = f"--value {quoted(f'{field.name}:{cell}=CODE')}, --keep-invalid"
            self.problems.append(
                Problem(
                    "invalid", f"{place}: {why}.", option, (self._first + int(rows[0]), plan.column)
                )
            )
        values = np.array(list(map(codes.__getitem__, written.tolist())), dtype=object)
        invalid = (
            np.array([cell if cell in unknown else "" for cell in written], dtype=object)
            if unknown
            else None
        )
        return ReadColumn(plan, values, invalid=invalid)


def _mark_by_size(column: NumberColumn, plan: ColumnPlan, field: Field) -> str | None:
    """For a column that is mostly like 2,643: the one mark that makes all of it plausible."""
    unit = plan.unit or plan.header.unit(field)
    if not isinstance(unit, Unit) or len(column.undecided) <= max(
        np.isfinite(column.values).sum(), 1
    ):
        return None
    usual = {
        m: {is_usual(found[m], unit, field) for found in column.undecided.values()}
        for m in (POINT, COMMA)
    }
    fitting = [mark for mark, verdicts in usual.items() if True in verdicts]
    return fitting[0] if len(fitting) == 1 and usual[fitting[0]] == {True} else None


def _why_unreadable(cell: str) -> str:
    if cell == UNCALCULATED:
        return "its formula was never calculated. Open the file in Excel and save it again"
    if re.fullmatch(r"#[A-Z/0_]+[!?]?|Err:\d+", cell):
        return f"it holds the spreadsheet error {cell}"
    return f"{quoted(cell)} is not a number"
