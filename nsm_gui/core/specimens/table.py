"""The specimen table. It never changes: an edit gives a new table that shares the other columns."""

import hashlib
import itertools
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nsm_gui.core.arrays import Array, Indices, Mask, Strings, distinct, read_only
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.by_column import cells_equal, kept_with_column, texts_of
from nsm_gui.core.specimens.common_fields import FAILURE_MODE, SPECIMEN
from nsm_gui.core.specimens.kind import Categories, Cell, Field, Kind
from nsm_gui.core.specimens.origin import DELETED, NO_ORIGIN, Addition, Origin
from nsm_gui.core.specimens.row_keys import row_keys

if TYPE_CHECKING:
    import pandas as pd

MAX_ROWS = 200_000
MAX_COLUMNS = 500
MAX_CELLS = 25_000_000
LARGE_TABLE = 5000
"""From this many rows, a pass over the table is too slow for the window's own thread."""

Column = NDArray[Any]
Found = TypeVar("Found")


@dataclass(frozen=True)
class Dataset:
    """A published database that a table started from."""

    id: str
    title: str
    credit: str
    fingerprint: str


@dataclass(frozen=True, eq=False, repr=False)
class SpecimenTable:
    """Specimens of one kind of test.

    Numbers are held in their field's unit, so that what was typed is saved digit for digit.
    Models read them through :meth:`values`, in N, mm and MPa.
    """

    kind: Kind
    fields: tuple[Field, ...]
    """The kind's fields, then any other columns of the file."""
    columns: Mapping[str, Column]
    invalid: Mapping[str, Strings]
    """The text of cells that could not be read, kept for correction. They count as empty."""
    used: Mask
    ids: Indices
    """Follows a row through edits. It is not saved."""
    row_numbers: Indices
    """What each row is called everywhere: its number in the sheet. A new row gets an unused one."""
    name: str = "Untitled"
    dataset: Dataset | None = None
    origin: Origin = NO_ORIGIN

    def __post_init__(self) -> None:
        require_within_limits(len(self), sum(field.extra for field in self.fields))
        by_row = (self.used, self.ids, self.row_numbers)
        for column in (*self.columns.values(), *self.invalid.values(), *by_row):
            read_only(column)

    @classmethod
    def from_columns(
        cls,
        kind: Kind,
        columns: Mapping[str, ArrayLike],
        *,
        fields: Sequence[Field] | None = None,
        invalid: Mapping[str, Strings] | None = None,
        used: ArrayLike | None = None,
        name: str = "Untitled",
        row_numbers: ArrayLike | None = None,
        origin: Origin = NO_ORIGIN,
    ) -> "SpecimenTable":
        """Build a table. A field with no column gets an empty one."""
        fields = tuple(fields or kind.fields)
        rows = max((np.size(column) for column in columns.values()), default=0)
        filled = {
            field.name: np.array(columns[field.name], dtype=_dtype(field))
            if field.name in columns
            else _empty_column(field, rows)
            for field in fields
        }
        ticks = np.ones(rows, dtype=bool) if used is None else np.array(used, dtype=bool)
        numbers = np.array(np.arange(1, rows + 1) if row_numbers is None else row_numbers, np.int64)
        unreadable = dict(invalid or {})
        return cls(
            kind, fields, filled, unreadable, ticks, _new_ids(rows), numbers, name, None, origin
        )

    def __len__(self) -> int:
        return len(self.used)

    def __repr__(self) -> str:
        return f"<{self.kind.id} table {self.name!r} of {len(self)} rows>"

    def field(self, name: str) -> Field:
        if name not in self._fields_by_name:
            raise InputError(f"{self.name} has no column {quoted(name)}.")
        return self._fields_by_name[name]

    @cached_property
    def _fields_by_name(self) -> Mapping[str, Field]:
        return {field.name: field for field in reversed(self.fields)}

    def kept(self, key: Hashable, work: Callable[[], Found]) -> Found:
        """For work that reads no numeric column. Tables that differ only in those share it, so the
        result must not refer to the table."""
        if key not in self._kept:
            self._kept[key] = work()
        found: Found = self._kept[key]
        return found

    @cached_property
    def _kept(self) -> dict[Hashable, Any]:
        return {}

    def values(self, name: str) -> Array:
        """A column in N, mm and MPa, derived values included, NaN where there is none.

        A category gives the position of each value among its choices.
        """
        field = self.field(name)
        return self._codes(field) if field.choices else _in_newtons(field, self.completed[name])

    @property
    def categories(self) -> Categories:
        return {
            field.name: self.columns[field.name] for field in self.kind.fields if not field.numeric
        }

    @cached_property
    def completed(self) -> Mapping[str, Column]:
        """The columns, with derived values in their empty cells."""
        if not self.kind.derive:
            return self.columns
        given = {
            field.name: _in_newtons(field, self.columns[field.name])
            for field in self.kind.fields
            if field.numeric
        }
        completed = dict(self.columns)
        with np.errstate(all="ignore"):
            derived = self.kind.derive(given, self.categories)
            # A guess built on a row with an unreadable cell would hide the problem.
            sources = [*derived, *self.kind.derived_from]
            sound = ~np.any([self.invalid_rows(name) for name in sources], axis=0)
            for name, values in derived.items():
                unit, column = self.field(name).unit, self.columns[name]
                rounded = np.round(values / (unit.size if unit else 1), 6)
                stands_in = np.isnan(column) & sound & np.isfinite(rounded)
                completed[name] = read_only(np.where(stands_in, rounded, column))
        return completed

    @cached_property
    def rows_by_mode(self) -> Mapping[str, Mask]:
        """For each failure mode, and under "" for none."""
        codes = (*(choice.code for choice in self.field(FAILURE_MODE).choices), "")
        return {code: cells_equal(self.columns[FAILURE_MODE], code) for code in codes}

    def invalid_rows(self, name: str) -> Mask:
        if name in self.invalid:
            return ~cells_equal(self.invalid[name], "")
        return np.zeros(len(self), dtype=bool)

    def cell_text(self, row: int, field: Field) -> str:
        """What the editor shows: the value, a derived one, or text that could not be read."""
        if field.name in self.invalid and self.invalid[field.name][row]:
            return self.invalid[field.name][row]
        value = self.completed[field.name][row]
        return format_number(value) if field.numeric else value

    def is_derived(self, row: int, field: Field) -> bool:
        given, shown = self.columns[field.name], self.completed[field.name]
        return shown is not given and given[row] != given[row] and shown[row] == shown[row]

    def changes_from(self, before: "SpecimenTable") -> Iterator[tuple[str, Mask]]:
        """The cells that differ, by column, from a table with the same rows and fields."""
        for name, new in self.columns.items():
            if (old := before.columns[name]) is not new:
                differs = (old != new) & ((old == old) | (new == new))
                yield name, differs | (self.invalid_rows(name) != before.invalid_rows(name))

    @property
    def derivable(self) -> list[str]:
        """The fields whose empty cells can follow from others."""
        return [name for name, column in self.completed.items() if column is not self.columns[name]]

    def derived_fields(self) -> list[str]:
        return [
            n
            for n in self.derivable
            if np.isnan(self.completed[n]).sum() < np.isnan(self.columns[n]).sum()
        ]

    def is_empty(self, field: Field) -> bool:
        column = self.columns[field.name]
        blank = bool(np.isnan(column).all()) if field.numeric else not any(column)
        return blank and field.name not in self.invalid

    def row_label(self, row: int) -> str:
        """Names repeat, so the row number is what identifies a specimen."""
        name, number = quoted(self.columns[SPECIMEN.name][row])[1:-1], self.row_numbers[row]
        if name.isdigit():  # it would pass for another row
            name = f"specimen {name}"
        return f"row {number} ({name})" if name else f"row {number}"

    def _describes_the_test(self, field: Field) -> bool:
        return not field.extra or self.field(self.kind.measured).any_unit

    @cached_property
    def row_keys(self) -> NDArray[np.uint64]:
        """A hash of each row's numbers. Names are left out, as pasted rows get new ones."""
        fields = (f for f in self.fields if f.numeric and self._describes_the_test(f))
        return row_keys(((field, self.columns[field.name]) for field in fields), len(self))

    @cached_property
    def fingerprint(self) -> str:
        """Identifies the numbers and categories in use, whatever the order of the rows."""
        digest, parts = hashlib.sha256(), [np.zeros(len(self))]
        for field in self.fields:
            known = self._describes_the_test(field)
            if (field.numeric or field.choices) and known and not self.is_empty(field):
                digest.update(field.header.encode(errors="surrogatepass"))
                parts.append(self.columns[field.name] if field.numeric else self._codes(field))
        rows = np.nan_to_num(np.column_stack(parts)[self.used], nan=-1.0).astype("<f8")
        digest.update(np.ascontiguousarray(rows[np.lexsort(rows.T)]).tobytes())
        return digest.hexdigest()[:16]

    def _codes(self, field: Field) -> Array:
        return _positions(self.columns[field.name], tuple(choice.code for choice in field.choices))

    def to_frame(self) -> "pd.DataFrame":
        """A copy for pandas, with headers like ``Lb [mm]`` and a ``use`` column."""
        import pandas as pd

        columns = {field.header: self.completed[field.name] for field in self.fields}
        return pd.DataFrame({**columns, "use": self.used}, copy=True)

    def with_cells(
        self, rows: ArrayLike, name: str, values: Cell | ArrayLike, invalid: ArrayLike = ""
    ) -> "SpecimenTable":
        column = self.columns[name].copy()
        column[np.asarray(rows)] = values
        unreadable = dict(self.invalid)
        if name in unreadable or np.any(np.asarray(invalid) != ""):
            unreadable[name] = self._invalid_text(name).copy()
            unreadable[name][np.asarray(rows)] = invalid
        edited = replace(self, columns={**self.columns, name: column}, invalid=_pruned(unreadable))
        if self.field(name).numeric:
            vars(edited)["_kept"] = self._kept
        return edited._inheriting(self, np.asarray(rows))

    def with_used(self, rows: ArrayLike, used: ArrayLike) -> "SpecimenTable":
        ticks = self.used.copy()
        ticks[np.asarray(rows)] = used
        return replace(self, used=ticks)._inheriting(self, np.empty(0, dtype=np.int64))

    def with_origin(self, origin: Origin) -> "SpecimenTable":
        return replace(self, origin=origin)._inheriting(self, np.empty(0, dtype=np.int64))

    def _inheriting(self, before: "SpecimenTable", changed: Indices) -> "SpecimenTable":
        """Derive only the changed rows again, so that an edit of a large table is quick."""
        vars(self)["_fields_by_name"] = before._fields_by_name
        if "completed" in vars(before) and self.kind.derive:
            completed, again = (
                dict(self.columns),
                self.take(changed).completed if len(changed) else {},
            )
            for name, column in before.completed.items():
                if column is before.columns[name]:
                    continue
                completed[name] = column
                if again and not np.array_equal(column[changed], again[name], equal_nan=True):
                    completed[name] = column.copy()
                    completed[name][changed] = again[name]
                    read_only(completed[name])
            vars(self)["completed"] = completed
        return self

    def with_blank_rows(self, position: int, rows: int = 1) -> "SpecimenTable":
        require_within_limits(len(self) + rows, 0)
        blank = SpecimenTable.from_columns(
            self.kind, {SPECIMEN.name: [""] * rows}, fields=self.fields
        )
        return self._with_new_rows(position, blank)

    def with_copies(self, position: int, rows: Indices) -> "SpecimenTable":
        return self._with_new_rows(position, self.take(rows))

    def _with_new_rows(self, position: int, rows: "SpecimenTable") -> "SpecimenTable":
        """They are in no sheet, so they get numbers that no row has had."""
        first = self._last_number() + 1
        added = Addition("", first, first + len(rows) - 1)
        origin = self.origin.adding(added) if len(rows) else self.origin
        return self._inserting(position, rows, first + np.arange(len(rows)), origin)

    def with_rows(self, position: int, other: "SpecimenTable") -> "SpecimenTable":
        """Insert copies of another table's rows. Columns that only one table has are kept.

        Their numbers are raised by a round one, so that row 7 of their sheet reads 1007.
        """
        last = other._last_number()
        step = 10 ** max(len(str(last)), 3)
        offset = -(-self._last_number() // step) * step
        origin = self.origin.joined(other.origin, other.name, other.row_numbers.tolist(), offset)
        return self._inserting(position, other, other.row_numbers + offset, origin)

    def _inserting(
        self, position: int, other: "SpecimenTable", numbers: Indices, origin: Origin
    ) -> "SpecimenTable":
        if other.kind is not self.kind:
            raise InputError(
                f"{other.name} holds {other.kind.id} tests, and {self.name} {self.kind.id} tests."
            )
        fields = {field.name: field for field in self.fields}
        for field in other.fields:
            fields[field.name] = _shared_field(fields.get(field.name, field), field, self, other)
        # Before anything is joined. Not for every table, since a saved one may be past it.
        rows, own = len(self) + len(other), sum(field.extra for field in fields.values())
        require_within_limits(rows, own)
        if rows * own > MAX_CELLS:
            raise InputError(f"The table would be past the limit of {MAX_CELLS:,} cells.")

        def join(ours: Column, theirs: Column) -> Column:
            return np.concatenate([ours[:position], theirs, ours[position:]])

        return replace(
            self,
            fields=tuple(fields.values()),
            columns={name: join(self._as(f), other._as(f)) for name, f in fields.items()},
            invalid={
                name: join(self._invalid_text(name), other._invalid_text(name))
                for name in {*self.invalid, *other.invalid}
            },
            used=join(self.used, other.used),
            ids=join(self.ids, _new_ids(len(other))),
            row_numbers=join(self.row_numbers, numbers),
            origin=origin,
        )

    def without_rows(self, rows: ArrayLike) -> "SpecimenTable":
        """Their numbers are remembered, so that the account of the sheet's rows stays whole."""
        gone = distinct(np.asarray(rows, dtype=np.int64).ravel())
        origin = self.origin.passing_over(DELETED, tuple(self.row_numbers[gone].tolist()))
        return replace(self.take(np.delete(np.arange(len(self)), gone)), origin=origin)

    def take(self, rows: Indices) -> "SpecimenTable":
        return replace(
            self,
            columns={name: column[rows] for name, column in self.columns.items()},
            invalid=_pruned({name: column[rows] for name, column in self.invalid.items()}),
            used=self.used[rows],
            ids=self.ids[rows],
            row_numbers=self.row_numbers[rows],
        )

    def _last_number(self) -> int:
        return max(int(self.row_numbers.max(initial=0)), self.origin.last_number)

    def _invalid_text(self, name: str) -> Strings:
        return self.invalid[name] if name in self.invalid else np.full(len(self), "", dtype=object)

    def _as(self, field: Field) -> Column:
        if field.name not in self.columns:
            return _empty_column(field, len(self))
        column = self.columns[field.name]
        if self.field(field.name).numeric and not field.numeric:
            return np.array([format_number(value) for value in column.tolist()], dtype=object)
        return column


def require_within_limits(rows: int, columns: int, place: str = "The table") -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{place} is past the limit of {MAX_ROWS:,} rows.")
    if columns > MAX_COLUMNS:
        raise InputError(f"{place} is past the limit of {MAX_COLUMNS} columns.")


def _shared_field(ours: Field, theirs: Field, table: SpecimenTable, other: SpecimenTable) -> Field:
    if ours.unit != theirs.unit and len(table):
        raise InputError(
            f"{table.name} has the column {ours.header}, and {other.name} has {theirs.header}. "
            "Give both the same unit."
        )
    return replace(theirs, numeric=ours.numeric and theirs.numeric)


def _in_newtons(field: Field, column: Array) -> Array:
    return _scaled(column, field.unit.size) if field.unit and field.unit.size != 1 else column


@kept_with_column
def _scaled(column: Array, size: float) -> Array:
    with np.errstate(over="ignore"):
        return read_only(column * size)


@kept_with_column
def _positions(column: Strings, codes: tuple[str, ...]) -> Array:
    cells, positions = texts_of(column)
    found = [codes.index(cell) if cell in codes else np.nan for cell in cells]
    return read_only(np.array(found, dtype=float)[positions])


def _pruned(invalid: Mapping[str, Strings]) -> dict[str, Strings]:
    return {name: column for name, column in invalid.items() if not cells_equal(column, "").all()}


_batches = itertools.count()


def _new_ids(rows: int) -> Indices:
    return (next(_batches) << 32) + np.arange(rows, dtype=np.int64)


def _dtype(field: Field) -> type:
    return float if field.numeric else object


def _empty_column(field: Field, rows: int) -> Column:
    return np.full(rows, field.empty, dtype=_dtype(field))
