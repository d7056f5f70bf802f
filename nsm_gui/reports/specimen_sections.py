"""The parts of a report that say which data a result rests on."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.notation import count, listing, text
from nsm_gui.core.specimens.common_fields import NOTE, SOURCE
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.modes import mode_field
from nsm_gui.core.specimens.naming import study_in_words
from nsm_gui.core.specimens.numbering import ranges
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.reports import accounts
from nsm_gui.reports.document import (
    Block,
    Facts,
    Heading,
    Number,
    Paragraph,
    Table,
    TableCell,
    Words,
)
from nsm_gui.reports.fitting_models import accounts_of

MOST_LISTED = 2000
_MOST_STUDIES = 60
_ROWS_NAMED = 4
_COLUMNS_ACROSS, _FEWEST_ACROSS = 15, 6


def data_section(calibration: Calibration) -> Iterator[Block]:
    table = calibration.table
    yield Heading("Data and exclusions")
    facts = [
        ("Table", table.name),
        ("Specimens", f"{len(table):,}, of which {int(table.used.sum()):,} are ticked for use"),
        ("Data fingerprint", table.fingerprint),
    ]
    if table.dataset:
        edited = table.dataset.fingerprint != table.fingerprint
        facts.append(("Origin", ("Edited since loading. " * edited) + table.dataset.credit))
    yield Facts(tuple(facts))
    yield Paragraph(
        "A limit state uses the specimens that were observed to fail that way and have the inputs "
        "it needs. Each row that was read is used, or left out for one reason. "
        + f"Row numbers are those of the {'sheet' if table.origin.headers else 'specimen table'}."
    )
    yield from accounts.in_full(accounts_of(calibration.limit_states), "limit state")
    yield from (Paragraph(line, "note") for line in accounts.origin_lines(table))

    notes = table.columns[NOTE.name]
    by_note = defaultdict(list)
    for row in np.flatnonzero(~table.used & (notes != "")).tolist():
        by_note[notes[row]].append(row)
    if by_note:
        reasons = tuple((_named(table, rows), note) for note, rows in by_note.items())[:MOST_LISTED]
        yield Table(("Unticked specimen", "Note"), reasons, stretch=(0, 1))
    if len(by_note) > MOST_LISTED:
        yield Paragraph(f"{len(by_note) - MOST_LISTED:,} more notes are in the table.", "note")


def _named(table: SpecimenTable, rows: list[int]) -> str:
    if len(rows) <= _ROWS_NAMED:
        return listing([table.row_label(row) for row in rows])
    return f"rows {ranges(table.row_numbers[rows], accounts.MOST_RANGES)}"


def studies(table: SpecimenTable) -> list[str]:
    tests = Counter(name for name in table.columns[SOURCE.name][table.used] if name)
    named = [
        f"{study_in_words(name)} ({count(n, 'test')})"
        for name, n in sorted(tests.items())[:_MOST_STUDIES]
    ]
    if len(tests) > len(named):
        named.append(f"{len(tests) - len(named):,} more")
    return named


def specimen_listing(calibration: Calibration) -> Iterator[Block]:
    table = calibration.table
    inputs = {name for result in calibration.limit_states for name in result.limit_state.inputs}
    is_restricted = any(result.limit_state.only_modes for result in calibration.limit_states)
    if is_restricted and (modes := mode_field(table.fields)):
        inputs.add(modes.name)
    yield Heading("Specimens")
    if len(table) > MOST_LISTED:
        yield Paragraph(
            f"The table has {len(table):,} rows, and a report lists at most {MOST_LISTED:,}. "
            "Keep the saved table with this report; the fingerprint identifies it.",
            "note",
        )
        return
    fields = [
        f
        for f in table.fields
        if f.name != NOTE.name
        and (not f.extra or f.name in inputs)
        and not (table.is_empty(f) and (f.optional or not f.numeric))
    ]
    if same := [f for f in fields if f.choices and _is_the_same_throughout(table, f)]:
        said = [text("{}: {}", f.label, table.cell_text(0, f)) for f in same]
        yield Paragraph(text(f"In every row. {'; '.join(['{}'] * len(said))}.", *said), "note")
        fields = [f for f in fields if f not in same]
    headings = (text("{}\n{}", f.label, f.unit.label) if f.unit else f.label for f in fields)
    rows = tuple(
        (
            Number(int(table.row_numbers[row]), str(table.row_numbers[row])),
            *(_cell(table, row, f) for f in fields),
            "yes" if table.used[row] else "no",
        )
        for row in range(len(table))
    )
    wrapping = tuple(i + 1 for i, f in enumerate(fields) if not f.numeric and not f.choices)
    # A wide table goes on in further ones, each with the row numbers.
    titles: tuple[Words, ...] = ("Row", *headings, "Use")
    for columns in _parts(len(titles)):
        kept = (0, *columns)
        stretch = tuple(i for i, column in enumerate(kept) if column in wrapping) or tuple(
            range(len(kept))
        )
        yield Table(
            tuple(titles[c] for c in kept),
            tuple(tuple(row[c] for c in kept) for row in rows),
            stretch,
            small=True,
        )


def _is_the_same_throughout(table: SpecimenTable, field: Field) -> bool:
    cells = table.columns[field.name]
    return len(cells) > 1 and field.name not in table.invalid and bool((cells == cells[0]).all())


def _parts(columns: int) -> Iterator[range]:
    """Of all but the row number. The first part is the narrow one, as its names need the room."""
    first = max((columns - 2) % _COLUMNS_ACROSS + 1, _FEWEST_ACROSS)
    starts = [1, *range(1 + first, columns, _COLUMNS_ACROSS), columns]
    return (range(*ends) for ends in pairwise(starts))


def _cell(table: SpecimenTable, row: int, field: Field) -> TableCell:
    value = table.completed[field.name][row]
    if not field.numeric or np.isnan(value):
        return table.cell_text(row, field)
    return Number(value, f"{value:.6g}")
