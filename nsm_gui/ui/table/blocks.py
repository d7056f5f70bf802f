"""Rectangles of cells as text: what copy, paste, clear and fill down do to a table."""

from collections.abc import Callable, Sequence

import numpy as np

from nsm_gui.core.arrays import Array, Indices, Mask
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.leaving_out import taken_back
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.export import stored_cells
from nsm_gui.files.formula_guard import protect_text, unprotect_text
from nsm_gui.files.importing.numbers import NumberColumn, decide, marks_in, read_numbers
from nsm_gui.ui.table import tab_text

Target = Field | None
"""A column of the editor; None is the tick."""


def block_text(
    table: SpecimenTable, rows: Indices, targets: Sequence[Target], decimal: str = "."
) -> str:
    """Tab-separated, as Excel reads it from the clipboard."""
    columns = []
    for field in targets:
        if field is None:
            columns.append(["yes" if used else "no" for used in table.used[rows]])
            continue
        columns.append(
            [
                format_number(cell).replace(".", decimal)
                if isinstance(cell, float)
                else protect_text(cell or "")
                for cell in stored_cells(table, field, rows, derived=True)
            ]
        )
    return tab_text.joined(zip(*columns, strict=True))


def parse_block(text: str, own: bool = False) -> list[list[str]]:
    """``own`` text is known to come from ``block_text``."""
    return [list(map(unprotect_text, row)) for row in tab_text.split(text, own)]


def with_block(
    table: SpecimenTable,
    rows: Indices,
    targets: Sequence[Target],
    block: list[list[str]],
    decimal: str | None = None,
    commas_likely: bool = False,
) -> SpecimenTable:
    """Write the block over the cells, repeated to fill them. One bad cell refuses it all.

    Rows past the table's end are added.
    """
    existing = table.row_numbers

    def place(position: int) -> str:
        if (row := rows[position]) < len(existing):
            return f"Row {existing[row]}"
        return f"Line {position % len(block) + 1} of the clipboard"

    if (added := int(rows.max()) + 1 - len(table)) > 0:
        table = table.with_blank_rows(len(table), added)
    cells = np.array(block, dtype=object)
    cells = cells[np.arange(len(rows)) % len(cells)][:, np.arange(len(targets)) % cells.shape[1]]
    from nsm_gui.files.importing.words import read_tick  # not before the window opens

    numbers = {i: read_numbers(cells[:, i]) for i, f in enumerate(targets) if f and f.numeric}
    marks, ticks = marks_in(numbers.values()), None
    for position, field in enumerate(targets):
        column = cells[:, position].tolist()
        if field and field.numeric:
            values, _, ambiguous = decide(numbers[position], marks, commas_likely, decimal)
            _require_numbers(numbers[position], values, ambiguous, field, place)
            table = table.with_cells(rows, field.name, values)
            continue
        read = {}
        for written in dict.fromkeys(column):
            try:
                read[written] = field.read(written) if field else read_tick(written)
            except InputError as error:
                raise _at(place(column.index(written)), field, str(error)) from None
        entered = np.array([read[written] for written in column], dtype=object)
        if field:
            table = table.with_cells(rows, field.name, entered)
        else:
            ticks = entered.astype(bool)
    return table if ticks is None else with_ticks(table, rows, ticks)


def with_ticks(table: SpecimenTable, rows: Indices, ticks: Mask | bool) -> SpecimenTable:
    """A ticked row loses the reason for which it was screened out. So write its note first."""
    return taken_back(table.with_used(rows, ticks), rows[np.broadcast_to(ticks, len(rows))])


def _require_numbers(
    column: NumberColumn,
    values: Array,
    ambiguous: list[int],
    field: Field,
    place: Callable[[int], str],
) -> None:
    other_unit = [i for unit, found in column.units.items() if unit != field.unit for i in found]
    for bad, cause in (
        (column.unreadable + other_unit, lambda cell: f"{quoted(cell)} is not a number"),
        (
            ambiguous,
            lambda cell: f"the mark in {quoted(cell)} could be a decimal or digit grouping",
        ),
        (np.flatnonzero(field.too_low(values)).tolist(), field.why_too_low),
    ):
        if bad:
            raise _at(place(min(bad)), field, cause(column.cells[min(bad)]))


def _at(place: str, field: Target, cause: str) -> InputError:
    return InputError(f"{place}, {field.header if field else 'Use'}: {cause}.")


def cleared(table: SpecimenTable, rows: Indices, targets: Sequence[Target]) -> SpecimenTable:
    for field in filter(None, targets):
        table = table.with_cells(rows, field.name, field.empty)
    return table


def filled(
    table: SpecimenTable, source: int, rows: Indices, targets: Sequence[Target]
) -> SpecimenTable:
    """Copy one row's cells to others. A derived cell stays derived, as a formula would."""
    for field in filter(None, targets):
        invalid = table.invalid[field.name][source] if field.name in table.invalid else ""
        table = table.with_cells(rows, field.name, table.columns[field.name][source], invalid)
    return with_ticks(table, rows, bool(table.used[source])) if None in targets else table
