"""Which rows the editor shows, and in what order. The table itself is never reordered.

As in Excel, a sort or filter is applied once: an edited row stays where it is.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from nsm_gui.core.arrays import Indices, Mask, Strings
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.by_column import texts_of
from nsm_gui.core.specimens.table import SpecimenTable

_LETTERS_SORTED = 80
_DIGITS = re.compile(r"\d+")


def _no_ids() -> Indices:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Arrangement:
    ordered: Indices = field(default_factory=_no_ids)
    """Row ids as last sorted."""
    hidden: Indices = field(default_factory=_no_ids)

    def rows(self, table: SpecimenTable) -> Indices:
        """Table rows in the order shown. A row added since follows the row before it."""
        rows = np.arange(len(table))
        if len(self.ordered) and len(table):
            by_id = np.argsort(self.ordered)
            found = np.minimum(np.searchsorted(self.ordered[by_id], table.ids), len(by_id) - 1)
            known = self.ordered[by_id[found]] == table.ids
            ranks = by_id[found][np.maximum.accumulate(np.where(known, rows, known.argmax()))]
            rows = np.sort(ranks * len(rows) + rows) % len(rows)  # a stable argsort, but quicker
        return rows[~np.isin(table.ids[rows], self.hidden)] if len(self.hidden) else rows


def _natural(name: str) -> str:
    """B2 comes before B10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(8), name.casefold())


def sorted_ids(table: SpecimenTable, name: str | None, descending: bool) -> Indices:
    """Numbers by size and text by alphabet, with empty cells last. None sorts by the tick."""
    if name is None:
        keys = table.used.astype(float)
    elif table.field(name).numeric:
        keys = table.completed[name]
    else:
        # numpy sorts fixed-width text without holding up other threads.
        names = np.array(
            [_natural(cell)[:_LETTERS_SORTED] for cell in table.columns[name].tolist()], dtype=str
        )
        keys = np.where(names == "", np.nan, np.unique(names, return_inverse=True)[1])
    return table.ids[np.argsort(-keys if descending else keys, kind="stable")]


def matching_cells(table: SpecimenTable, name: str, wanted: str) -> Mask:
    """Cells whose text contains ``wanted``, in any case."""
    wanted, column = wanted.casefold(), table.completed[name]
    found = (
        _containing(table.invalid[name], wanted)
        if name in table.invalid
        else np.zeros(len(table), dtype=bool)
    )
    if not table.field(name).numeric:
        return found | _containing(column, wanted)
    if wanted.strip("0123456789.-e") or wanted == "e":
        return found
    distinct, which = np.unique(column, return_inverse=True)
    return (
        found | np.array([wanted in format_number(v) for v in distinct.tolist()], dtype=bool)[which]
    )


def _containing(column: Strings, wanted: str) -> Mask:
    return texts_of(column).where(lambda cell: wanted in cell.casefold())


def hidden_ids(table: SpecimenTable, query: str) -> Indices:
    """The rows that lack one of the query's words."""
    shown = np.ones(len(table), dtype=bool)
    for word in query.split():
        shown &= np.any([matching_cells(table, f.name, word) for f in table.fields], axis=0)
    return table.ids[~shown]
