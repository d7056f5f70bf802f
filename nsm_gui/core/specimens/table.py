"""The specimen table. It never changes: an edit gives a new table that shares the other columns."""

import hashlib
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nsm_gui.core.arrays import Array, Indices, Mask, read_only
from nsm_gui.core.errors import InputError
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.kind import SPECIMEN, Cell, Field, Kind

if TYPE_CHECKING:
    import pandas as pd

MAX_ROWS = 200_000
MAX_COLUMNS = 500

Column = NDArray[Any]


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
    used: Mask
    ids: Indices
    """Follows a row through edits. It is not saved."""
    name: str = "Untitled"
    dataset: Dataset | None = None

    def __post_init__(self) -> None:
        if len(self) > MAX_ROWS:
            raise InputError(f"A table holds at most {MAX_ROWS:,} rows.")
        for column in (*self.columns.values(), self.used, self.ids):
            read_only(column)

    @classmethod
    def from_columns(
        cls,
        kind: Kind,
        columns: Mapping[str, ArrayLike],
        *,
        extra_fields: Sequence[Field] = (),
        used: ArrayLike | None = None,
        name: str = "Untitled",
    ) -> "SpecimenTable":
        """Build a table. A field with no column gets an empty one."""
        fields = (*kind.fields, *extra_fields)
        rows = max((np.size(column) for column in columns.values()), default=0)
        filled = {
            field.name: np.array(columns[field.name], dtype=_dtype(field))
            if field.name in columns
            else _empty_column(field, rows)
            for field in fields
        }
        ticks = np.ones(rows, dtype=bool) if used is None else np.array(used, dtype=bool)
        return cls(kind, fields, filled, ticks, _new_ids(rows), name)

    def __len__(self) -> int:
        return len(self.used)

    def __repr__(self) -> str:
        return f"<{self.kind.id} table {self.name!r} of {len(self)} rows>"

    def field(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)

    def values(self, name: str) -> Array:
        """A numeric column in N, mm and MPa, with NaN where there is no value."""
        unit = self.field(name).unit
        with np.errstate(over="ignore"):
            return self.columns[name] * (unit.size if unit else 1.0)

    def cell_text(self, row: int, field: Field) -> str:
        value = self.columns[field.name][row]
        return format_number(value) if field.numeric else value

    def is_empty(self, field: Field) -> bool:
        column = self.columns[field.name]
        return bool(np.isnan(column).all()) if field.numeric else not any(column)

    def row_label(self, row: int) -> str:
        """Names repeat, so the row number is what identifies a specimen."""
        name = self.columns[SPECIMEN.name][row]
        return f"row {row + 1} ({name})" if name else f"row {row + 1}"

    @cached_property
    def fingerprint(self) -> str:
        """Identifies the numbers and categories in use, whatever their order."""
        parts = [
            self.columns[field.name] if field.numeric else _choice_numbers(self, field)
            for field in self.kind.fields
            if field.numeric or field.choices
        ]
        rows = np.nan_to_num(np.column_stack(parts)[self.used], nan=-1.0).astype("<f8")
        ordered = np.ascontiguousarray(rows[np.lexsort(rows.T)])
        return hashlib.sha256(ordered.tobytes()).hexdigest()[:16]

    def to_frame(self) -> "pd.DataFrame":
        """A copy for pandas, with headers like ``Lb [mm]`` and a ``use`` column."""
        import pandas as pd

        columns = {field.header: self.columns[field.name] for field in self.fields}
        return pd.DataFrame({**columns, "use": self.used}, copy=True)

    def with_cells(self, rows: ArrayLike, name: str, values: Cell | ArrayLike) -> "SpecimenTable":
        column = self.columns[name].copy()
        column[np.asarray(rows)] = values
        return replace(self, columns={**self.columns, name: column})

    def with_used(self, rows: ArrayLike, used: bool) -> "SpecimenTable":
        ticks = self.used.copy()
        ticks[np.asarray(rows)] = used
        return replace(self, used=ticks)

    def with_blank_rows(self, position: int, rows: int = 1) -> "SpecimenTable":
        columns = {
            field.name: np.insert(self.columns[field.name], position, _empty_column(field, rows))
            for field in self.fields
        }
        used = np.insert(self.used, position, np.ones(rows, dtype=bool))
        ids = np.insert(self.ids, position, _new_ids(rows))
        return replace(self, columns=columns, used=used, ids=ids)

    def without_rows(self, rows: ArrayLike) -> "SpecimenTable":
        return self.take(np.delete(np.arange(len(self)), np.asarray(rows, dtype=np.int64)))

    def take(self, rows: Indices) -> "SpecimenTable":
        columns = {name: column[rows] for name, column in self.columns.items()}
        return replace(self, columns=columns, used=self.used[rows], ids=self.ids[rows])


_batches = itertools.count()


def _new_ids(rows: int) -> Indices:
    return (next(_batches) << 32) + np.arange(rows, dtype=np.int64)


def _dtype(field: Field) -> type:
    return float if field.numeric else object


def _empty_column(field: Field, rows: int) -> Column:
    return np.full(rows, field.empty, dtype=_dtype(field))


def _choice_numbers(table: SpecimenTable, field: Field) -> Array:
    numbers = np.full(len(table), np.nan)
    for number, choice in enumerate(field.choices):
        numbers[table.columns[field.name] == choice.code] = number
    return numbers
