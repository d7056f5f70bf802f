"""A table as a project's file holds it: a record, and a line of JSON for each row."""

import codecs
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from itertools import islice
from typing import IO, Any

import numpy as np

from nsm_gui.core.arrays import Strings
from nsm_gui.core.notation import count, quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.set_aside import ROW_COUNT, SetAside
from nsm_gui.core.specimens.kind import Field, Kind, extra_field
from nsm_gui.core.specimens.kinds import find_kind
from nsm_gui.core.specimens.numbering import rows_named
from nsm_gui.core.specimens.table import Column, SpecimenTable, require_within_limits
from nsm_gui.core.specimens.units import find_unit
from nsm_gui.files.captions import captioned
from nsm_gui.files.export import stored_cells
from nsm_gui.files.records import dataset_from_record, expect, origin_from_record
from nsm_gui.files.salvage import Readers, Salvage

_LONGEST_ROW = 200 * 2**20
_ROWS_AT_A_TIME = 500
_LARGEST_ROW_NUMBER = 2**63 - 1


def table_record(table: SpecimenTable) -> dict[str, Any]:
    return {
        "name": table.name,
        "kind": table.kind.id,
        "rows": len(table),
        "columns": [
            {"name": f.name, "unit": f.unit and f.unit.name, "numeric": f.numeric, "own": f.extra}
            for f in table.fields
        ],
        "dataset": table.dataset and asdict(table.dataset),
        "origin": asdict(table.origin),
    }


def row_lines(table: SpecimenTable) -> Iterator[bytes]:
    encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
    endless = [f for f in table.fields if f.numeric and np.isinf(table.columns[f.name]).any()]
    for start in range(0, len(table), _ROWS_AT_A_TIME):
        rows = slice(start, start + _ROWS_AT_A_TIME)
        columns = {field.name: stored_cells(table, field, rows) for field in table.fields}
        for name in (field.name for field in endless):  # JSON has no such number
            columns[name] = [str(c) if c in (math.inf, -math.inf) else c for c in columns[name]]
        ticks, numbers = table.used[rows].tolist(), table.row_numbers[rows].tolist()
        lines = map(encode, zip(ticks, numbers, *columns.values(), strict=True))
        yield ("\n".join(lines) + "\n").encode()


def table_from_record(
    record: dict[str, Any], rows: IO[bytes], version: int, salvage: Salvage
) -> SpecimenTable:
    """A bad cell is kept as text. Only a table whose cells cannot be placed is refused."""
    kind, expected = find_kind(expect(record["kind"], str)), expect(record["rows"], int)
    stored = [_field(kind, column) for column in expect(record["columns"], list)]
    # A field that this version's kind has gained since starts empty, and takes its name.
    present = {field.name.partition(" ")[0] for field in stored if not field.extra}
    gained = [field for field in kind.fields if field.name not in present]
    taken = {field.name for field in gained}
    stored = [replace(f, name=f"{f.name} (own)") if f.name in taken else f for f in stored]
    require_within_limits(expected, sum(field.extra for field in stored), "it")
    if len({field.name for field in stored}) < len(stored):
        raise ValueError("two columns share a name")
    numbered = version >= 2
    used: list[bool] = []
    numbers: list[object] = []
    columns = [_Cells(field) for field in stored]
    for ticks, *cells in _batches(rows, 1 + numbered + len(stored)):
        used += ticks
        require_within_limits(len(used), 0, "it")
        if not set(map(type, ticks)) <= {bool}:
            raise ValueError("a row does not begin with true or false")
        numbers += cells.pop(0) if numbered else ()
        for column, more in zip(columns, cells, strict=True):
            column.add(more)
    if len(used) != expected:  # not a passing note: every result must say that rows may be missing
        explanation = (
            f"The table was saved with {count(expected, 'row')}, but its file held {len(used):,}. "
            "Those are in use, so check them."
        )
        salvage.parts.append(SetAside(explanation, json.dumps({"rows": expected}), entry=ROW_COUNT))
    salvage.notes += (
        f"The column {quoted(one.field.name)} holds {count(one.impossible, 'impossible number')}. "
        "Such a cell is kept as text, and no model uses it."
        for one in columns
        if one.impossible
    )
    instead = "Rows are numbered from 1 instead."
    table = SpecimenTable.from_columns(
        kind,
        {column.field.name: column.values for column in columns},
        fields=[*stored, *gained],
        invalid={one.field.name: one.invalid for one in columns if one.has_invalid},
        used=used,
        row_numbers=salvage.read("The numbering of the rows", numbers, _row_numbers, instead)
        if numbered
        else None,
    )
    readers: Readers = {
        "name": lambda name: expect(name, str),
        "dataset": dataset_from_record,
        **({"origin": origin_from_record} if numbered else {}),
    }
    filled = salvage.fill("the table", table, record, readers, "table")
    return captioned(_numbered_once(filled, salvage.notes))


def _numbered_once(table: SpecimenTable, notes: list[str]) -> SpecimenTable:
    """Of rows that share a number, the first keeps it."""
    numbers = table.row_numbers.copy()
    repeats = np.ones(len(table), dtype=bool)
    repeats[np.unique(numbers, return_index=True)[1]] = False
    if not repeats.any():
        return table
    last, needed = max(int(numbers.max()), table.origin.last_number), int(repeats.sum())
    if last + needed <= _LARGEST_ROW_NUMBER:
        numbers[repeats] = last + 1 + np.arange(needed)
    else:
        numbers[repeats] = np.setdiff1d(np.arange(1, len(table) + 1), numbers)[:needed]
    notes.append(
        f"In the table {quoted(table.name)}, {count(needed, 'row')} had another row's number: "
        f"now {rows_named(numbers[repeats])}."
    )
    return replace(table, row_numbers=numbers)


def _field(kind: Kind, record: dict[str, Any]) -> Field:
    name = expect(record["name"], str)
    if record["own"]:
        return extra_field(name, expect(record["numeric"], bool))
    base, _, label = name.partition(" ")
    field = next((field for field in kind.fields if field.name == base), None)
    unit = find_unit(expect(record["unit"], str)) if record["unit"] else None
    if not field or (unit != field.unit and not field.any_unit) or (label and not field.repeatable):
        raise ValueError(f"the column {name} is not as {kind.id} tables have it")
    return replace(field, name=name, unit=unit, title=label or field.title)


def _batches(rows: IO[bytes], width: int) -> Iterator[list[tuple[Any, ...]]]:
    """The columns of a few rows at a time, so that the window's thread gets its turns."""
    every_line = iter(lambda: rows.readline(_LONGEST_ROW), b"")
    lines = filter(bytes.strip, (line.removeprefix(codecs.BOM_UTF8) for line in every_line))
    while batch := list(islice(lines, _ROWS_AT_A_TIME)):
        read = json.loads(b"[" + b",".join(batch) + b"]")
        if set(map(type, read)) != {list} or set(map(len, read)) != {width}:
            raise ValueError("a row does not have a cell for each column")
        yield list(zip(*read, strict=True))


def _row_numbers(numbers: list[Any]) -> list[int]:
    if set(map(type, numbers)) - {int} or min(numbers, default=1) < 1:
        raise ValueError("one is not a whole number above zero")
    if max(numbers, default=1) > _LARGEST_ROW_NUMBER:
        raise ValueError("one is too large")
    return numbers


class _Cells:
    """A column as it is read: its values, and the text of the cells that are not valid ones."""

    def __init__(self, field: Field) -> None:
        self.field, self.impossible = field, 0
        self._codes = {"", *(choice.code for choice in field.choices)}
        self._values: list[Column] = [np.empty(0, dtype=float if field.numeric else object)]
        self._invalid: dict[int, str] = {}
        self._rows = 0

    @property
    def values(self) -> Column:
        return np.concatenate(self._values)

    @property
    def has_invalid(self) -> bool:
        return bool(self._invalid)

    @property
    def invalid(self) -> Strings:
        texts = np.full(self._rows, "", dtype=object)
        texts[list(self._invalid)] = np.array(list(self._invalid.values()), dtype=object)
        return texts

    def add(self, cells: Sequence[Any]) -> None:
        field, types = self.field, set(map(type, cells))
        if not types <= ({float, str, type(None)} if field.numeric else {str}):
            cells = [_plain(field, cell) for cell in cells]
            types = set(map(type, cells))
        if (field.numeric and str in types) or (field.choices and not set(cells) <= self._codes):
            cells = [self._valid(cell, row) for row, cell in enumerate(cells, self._rows)]
        if field.numeric:
            values = np.array(cells, dtype=float)
            for row in np.flatnonzero(field.too_low(values) | np.isinf(values)).tolist():
                self._invalid[self._rows + row] = format_number(values[row])
                values[row] = math.nan
                self.impossible += 1
        else:
            shared = {cell: cell for cell in cells}  # most text repeats
            values = np.array([shared[cell] for cell in cells], dtype=object)
        self._values.append(values)
        self._rows += len(cells)

    def _valid(self, cell: object, row: int) -> object:
        if isinstance(cell, str) and cell not in self._codes:
            self._invalid[row] = cell
            return self.field.empty
        return self.field.empty if cell == "" else cell


def _plain(field: Field, cell: object) -> object:
    """A cell of a type that does not belong in the column becomes its text."""
    if cell is None:
        return field.empty
    if field.numeric and type(cell) is int and abs(cell) < 10**300:
        return float(cell)
    fits = isinstance(cell, str) or (field.numeric and isinstance(cell, float))
    return cell if fits else json.dumps(cell)
