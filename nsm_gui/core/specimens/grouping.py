"""Splitting specimens by a category, or into equal ranges of a number."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nsm_gui.core.arrays import Mask, distinct
from nsm_gui.core.errors import InputError
from nsm_gui.core.specimens.by_column import texts_of
from nsm_gui.core.specimens.table import SpecimenTable

RANGES = 5
MOST_GROUPS = 300


@dataclass(frozen=True)
class Group:
    column: str
    value: str = ""
    limits: tuple[float, float] | None = None
    """In the column's unit: from the first, up to but not including the second."""

    @property
    def label(self) -> str:
        if self.limits:
            return f"{self.limits[0]:.4g} to {self.limits[1]:.4g}"
        return self.value or "(not given)"

    @property
    def name(self) -> str:
        return f"{self.column} {self.label}"

    def contains(self, table: SpecimenTable) -> Mask:
        numeric, cells = table.field(self.column).numeric, table.completed[self.column]
        if self.limits and numeric:
            return (cells >= self.limits[0]) & (cells < self.limits[1])
        return np.isnan(cells) if numeric else texts_of(cells).equal_to(self.value)


def groups_of(table: SpecimenTable, column: str) -> list[Group]:
    """Those that hold a ticked specimen."""
    if not table.field(column).numeric:
        texts, positions = texts_of(table.columns[column])
        values = [texts[position] for position in distinct(positions[table.used])]
        if len(values) > MOST_GROUPS:
            raise InputError(
                f"{column} has {len(values):,} values, past the limit of {MOST_GROUPS} groups."
            )
        values.sort(key=lambda value: (not value, value.casefold()))
        return [Group(column, value) for value in values]
    cells = table.completed[column][table.used]
    groups, known = [Group(column)], cells[~np.isnan(cells)]
    if len(known):
        edges = np.linspace(known.min(), known.max(), RANGES + 1)
        edges[-1] = np.nextafter(edges[-1], np.inf)
        groups[:0] = (Group(column, limits=(float(a), float(b))) for a, b in pairwise(edges))
    return [group for group in groups if (group.contains(table) & table.used).any()]


Partition = list[tuple[Group | None, Mask]]
"""Every row is in one part. Under None are unticked rows that fall in no group."""


def partition(table: SpecimenTable, column: str) -> Partition:
    """Empty without a column."""
    if not column:
        return []
    parts: Partition = [(group, group.contains(table)) for group in groups_of(table, column)]
    rest = np.ones(len(table), dtype=bool)
    for _, inside in parts:
        rest &= ~inside
    return [*parts, (None, rest)] if rest.any() else parts


def label_of(group: Group | None) -> str:
    return group.label if group else "(in no group)"
