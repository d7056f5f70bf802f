"""Changes that the import offers, and makes only when asked: each says what it did."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Indices, Mask
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count, listing, quoted
from nsm_gui.core.specimens.common_fields import NOTE, SOURCE
from nsm_gui.core.specimens.leaving_out import with_notes
from nsm_gui.core.specimens.numbering import first_runs
from nsm_gui.core.specimens.table import Column, SpecimenTable
from nsm_gui.files.importing.choices import KEEP, MARKS, ColumnChoice, ImportChoices
from nsm_gui.files.importing.mapping import ColumnPlan, Mapped
from nsm_gui.files.importing.problems import Offer, Problem, some
from nsm_gui.files.sheets.grid import Grid, Mark

Amended = tuple[SpecimenTable, list[Problem]]


def row_ranges(numbers: Indices) -> str:
    """``row 6``, or ``rows 5 to 7 and 12``."""
    runs, more = first_runs(numbers, 6)
    named = [f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
    return f"row{'s' * (len(numbers) > 1)} {some(named, len(named) + more, 6)}"


def marked_rows(grid: Grid, numbers: Indices) -> Iterator[tuple[Mark, Mask]]:
    for mark, marked in grid.marked.items():
        if (rows := np.isin(numbers, marked)).any():
            yield mark, rows


def leave_out_marked(table: SpecimenTable, grid: Grid, choices: ImportChoices) -> Amended:
    problems = []
    for mark, marked in marked_rows(grid, table.row_numbers):
        rows, chosen = np.flatnonzero(marked & table.used), choices.leave_out
        if not len(rows):
            continue
        numbers, them = table.row_numbers[rows], "it" if len(rows) == 1 else "them"
        said = (
            f"In the sheet, {row_ranges(numbers)} {'is' if len(rows) == 1 else 'are'} {mark.value}"
        )
        cells = tuple((int(row), 0) for row in grid.row_numbers.searchsorted(numbers[:200]))
        if mark in chosen:
            notes = dict.fromkeys(rows.tolist(), f"{mark.value.capitalize()} in the sheet")
            table = with_notes(table.with_used(rows, False), notes)
            offer = Offer(f"Use {them} after all", {"leave_out": chosen - {mark}})
            problems.append(Problem("note", f"{said}, and left out.", "", cells, (offer,)))
        else:
            offer = Offer(f"Leave {them} out", {"leave_out": chosen | {mark}})
            option = f"--leave-out {next(name for name in MARKS if MARKS[name] is mark)}"
            problems.append(Problem("note", f"{said}, but used.", option, cells, (offer,)))
    return table, problems


def hidden_columns(grid: Grid, plans: Sequence[ColumnPlan]) -> list[Problem]:
    hidden = [
        f"{plan.place} as {plan.field.name}"
        for plan in plans
        if plan.field and plan.column in grid.hidden_columns
    ]
    return [Problem("note", f"Hidden in the sheet, but read: {listing(hidden)}.")] * bool(hidden)


def fill_down(
    table: SpecimenTable, mapped: Mapped, headings: Mapping[int, str], choices: ImportChoices
) -> Amended:
    """``headings`` are the rows of one cell between the specimens, by the sheet's numbers."""
    if unknown := sorted(choices.fill_down - set(table.columns)):
        raise InputError(f"There is no field {quoted(unknown[0])} to fill down.")
    problems, sources = [], table.columns[SOURCE.name]
    starts = table.row_numbers.searchsorted(list(headings))
    titled = {
        int(row): name
        for row, name in zip(starts, headings.values(), strict=True)
        if row < len(table) and not sources[row]
    }
    named = _written(table, SOURCE.name)
    named[list(titled)] = True
    once = named.any() and not named.all() and not mapped.is_export
    for field in table.fields:
        name = field.name
        if not (name in choices.fill_down or name in mapped.fields or field is SOURCE):
            continue
        if name not in choices.fill_down and (not once or field is NOTE):
            continue
        written = named if field is SOURCE else _written(table, name)
        # Another column is written once for each study if it has the very same gaps.
        if name not in choices.fill_down and not np.array_equal(written, named):
            continue
        last = np.maximum.accumulate(np.where(written | named, np.arange(len(table)), -1))
        empty = np.flatnonzero(~written & (last >= 0) & written[last])
        headed = titled if field is SOURCE else {}
        if not (len(empty) or headed):
            continue
        gaps = count(len(empty) + len(headed), "row")
        if name in choices.fill_down:
            if headed:
                table = table.with_cells(list(headed), name, list(headed.values()))
            invalid = table.invalid[name][last[empty]] if name in table.invalid else ""
            table = table.with_cells(empty, name, table.columns[name][last[empty]], invalid)
            offer = Offer("Leave them empty", {"fill_down": choices.fill_down - {name}})
            problems.append(
                Problem("note", f"{name} was filled down into {gaps}.", "", (), (offer,))
            )
        else:
            how = "seems to be written once for each study"
            if headed:
                how = (
                    f"may stand in heading rows, such as {quoted(next(iter(headed.values())), 30)}"
                )
            offer = Offer(f"Fill {name} down", {"fill_down": choices.fill_down | {name}})
            message = f"{name} {how}, and is empty in {gaps}."
            problems.append(Problem("note", message, f"--fill-down {name}", (), (offer,)))
    return table, problems


def _written(table: SpecimenTable, name: str) -> Mask:
    column = table.columns[name]
    return (column == column if table.field(name).numeric else column != "") | table.invalid_rows(
        name
    )


def multiply_plies(
    table: SpecimenTable, mapped: Mapped, plan: ColumnPlan, plies: Column
) -> Amended:
    counts, thickness = np.asarray(plies, dtype=float), table.columns["tf"]
    if "tf" not in mapped.fields:
        raise InputError(f"There is no column for tf, to multiply by {plan.place}.")
    if (broken := counts % 1 > 0).any():
        rows = row_ranges(table.row_numbers[broken])
        raise InputError(f"The plies of {rows} in {plan.place} are not a whole number.")
    with np.errstate(over="ignore"):
        total = np.round(np.where(counts > 0, thickness * counts, np.nan), 10)
    message = f"tf was multiplied by the plies of {plan.place}."
    # One ply would be a guess, and so would the total.
    if (unknown := np.isnan(counts) & (thickness > 0)).any():
        message += (
            f" It is left empty in {row_ranges(table.row_numbers[unknown])}, without a count."
        )
    table = replace(table, columns={**table.columns, "tf": np.where(total < np.inf, total, np.nan)})
    offer = mapped.offer("Do not multiply", ColumnChoice.of(plan.column, KEEP))
    return table, [Problem("note", message, offers=(offer,))]
