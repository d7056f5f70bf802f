"""Which rows the editor shows, and in what order. The table itself is never reordered.

As in Excel, a sort or filter is applied once: an edited row stays where it is.
"""

from dataclasses import dataclass, field

import numpy as np

from nsm_gui.core.arrays import Indices, Mask
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.table import SpecimenTable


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
            rows = np.argsort(ranks, kind="stable")
        return rows[~np.isin(table.ids[rows], self.hidden)] if len(self.hidden) else rows


def sorted_ids(table: SpecimenTable, name: str | None, descending: bool) -> Indices:
    """Numbers by size and text by alphabet, with empty cells last. None sorts by the tick."""
    if name is None:
        keys = table.used.astype(float)
    elif table.field(name).numeric:
        keys = table.columns[name]
    else:
        cells = table.columns[name].tolist()
        ranks = {
            cell: rank for rank, cell in enumerate(sorted(set(cells) - {""}, key=str.casefold))
        }
        keys = np.array([ranks.get(cell, np.nan) for cell in cells], dtype=float)
    return table.ids[np.argsort(-keys if descending else keys, kind="stable")]


def matching_cells(table: SpecimenTable, name: str, wanted: str) -> Mask:
    """Cells whose text contains ``wanted``, in any case."""
    wanted, column = wanted.casefold(), table.columns[name]
    if not table.field(name).numeric:
        cells = column.tolist()
        hits = {cell for cell in set(cells) if wanted in cell.casefold()}
        return np.array([cell in hits for cell in cells], dtype=bool)
    if wanted.strip("0123456789.-e"):
        return np.zeros(len(table), dtype=bool)
    distinct, which = np.unique(column, return_inverse=True)
    return np.array([wanted in format_number(value) for value in distinct.tolist()], dtype=bool)[
        which
    ]


def hidden_ids(table: SpecimenTable, query: str) -> Indices:
    """The rows that lack one of the query's words."""
    shown = np.ones(len(table), dtype=bool)
    for word in query.split():
        shown &= np.any([matching_cells(table, f.name, word) for f in table.fields], axis=0)
    return table.ids[~shown]
