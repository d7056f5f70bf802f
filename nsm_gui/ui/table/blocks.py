"""Rectangles of cells as text: what copy, paste, clear and fill down do to a table."""

import csv
import io
from collections.abc import Sequence

import numpy as np

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.table import SpecimenTable, require_within_limits
from nsm_gui.files.export import stored_cells
from nsm_gui.files.formula_guard import protect_text, unprotect_text
from nsm_gui.files.importing.columns import read_tick
from nsm_gui.files.importing.numbers import NumberColumn, decide, marks_in, read_numbers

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
    output = io.StringIO()
    writer = csv.writer(output, delimiter="\t", lineterminator="\n")
    for line in zip(*columns, strict=True):
        if line == ("",):  # the writer would put two quotation marks
            output.write("\n")
        else:
            writer.writerow(line)
    return output.getvalue()


def parse_block(text: str) -> list[list[str]]:
    """Excel ends its last row with a line break, which is not one more row."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    require_within_limits(
        text.count("\n") - 1, text.partition("\n")[0].count("\t"), "The clipboard"
    )
    try:
        lines = list(csv.reader(io.StringIO(text), delimiter="\t", strict=True))
    except csv.Error:  # a stray quotation mark is then just a character
        lines = [line.split("\t") for line in text.removesuffix("\n").split("\n")]
    width = max([1, *map(len, lines)])
    return [[*map(unprotect_text, line), *[""] * (width - len(line))] for line in lines]


def with_block(
    table: SpecimenTable,
    rows: Indices,
    targets: Sequence[Target],
    block: list[list[str]],
    decimal: str | None = None,
    commas_likely: bool = False,
) -> SpecimenTable:
    """Write the block over the cells, repeated to fill them. One bad cell refuses it all."""
    cells = np.array(block, dtype=object)
    cells = cells[np.arange(len(rows)) % len(cells)][:, np.arange(len(targets)) % cells.shape[1]]
    numbers = {i: read_numbers(cells[:, i]) for i, f in enumerate(targets) if f and f.numeric}
    marks = marks_in(numbers.values())
    for position, field in enumerate(targets):
        column = cells[:, position].tolist()
        if field and field.numeric:
            values, _, ambiguous = decide(numbers[position], marks, commas_likely, decimal)
            _require_numbers(numbers[position], values, ambiguous, field, rows)
            table = table.with_cells(rows, field.name, values)
            continue
        read = {}
        for written in dict.fromkeys(column):
            try:
                read[written] = field.read(written) if field else read_tick(written)
            except InputError as error:
                raise _at(rows[column.index(written)], field, str(error)) from None
        entered = np.array([read[written] for written in column], dtype=object)
        table = (
            table.with_cells(rows, field.name, entered) if field else table.with_used(rows, entered)
        )
    return table


def _require_numbers(
    column: NumberColumn, values: Array, ambiguous: list[int], field: Field, rows: Indices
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
            raise _at(rows[min(bad)], field, cause(column.cells[min(bad)]))


def _at(row: int, field: Target, cause: str) -> InputError:
    return InputError(f"Row {row + 1}, {field.header if field else 'Use'}: {cause}.")


def cleared(table: SpecimenTable, rows: Indices, targets: Sequence[Target]) -> SpecimenTable:
    for field in filter(None, targets):
        table = table.with_cells(rows, field.name, field.empty)
    return table


def filled(
    table: SpecimenTable, source: int, rows: Indices, targets: Sequence[Target]
) -> SpecimenTable:
    """Copy one row's cells to others. A derived cell stays derived, as a formula would."""
    for field in targets:
        if field is None:
            table = table.with_used(rows, table.used[source])
        else:
            invalid = table.invalid[field.name][source] if field.name in table.invalid else ""
            table = table.with_cells(rows, field.name, table.columns[field.name][source], invalid)
    return table
