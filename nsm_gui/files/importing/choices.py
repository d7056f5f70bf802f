"""What the user may decide about an import, and what the importer has to say about one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from nsm_gui.core.notation import listing

Level = Literal["question", "invalid", "note", "detail"]

KEEP = ""
"""As a column's field: keep the column as one of the user's own."""


@dataclass(frozen=True)
class ColumnChoice:
    column: str
    """A header, or ``#3`` for the third column of the sheet."""
    field: str
    unit: str | None = None


@dataclass(frozen=True, kw_only=True)
class ImportChoices:
    """Whatever is None or not listed is worked out from the file."""

    example: str | None = None
    """The bundled database to open when there is no file."""
    kind: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    """Counted from 1; 0 for a table without one."""
    encoding: str | None = None
    decimal: str | None = None
    columns: tuple[ColumnChoice, ...] = ()
    values: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """The code that a category's text stands for, by (field, text). "" is no value."""
    keep_invalid: bool = False


@dataclass(frozen=True)
class Problem:
    """A ``question`` stops the import. An ``invalid`` cell stops it unless the user accepts it.

    A ``note`` states an assumption or something left out. A ``detail`` is for the record.
    """

    level: Level
    message: str
    option: str = ""
    """How to answer on the command line."""
    cell: tuple[int, int] | None = None
    """Row and column in the grid."""


def some(items: list[str], total: int, most: int = 5) -> str:
    """``a, b and 12 more``."""
    shown = items[:most]
    return listing([*shown, f"{total - len(shown):,} more"] if total > len(shown) else shown)
