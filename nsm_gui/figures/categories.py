"""The categories by which specimens are coloured."""

import weakref
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.specimens.common_fields import SOURCE, SPECIMEN
from nsm_gui.core.specimens.grouping import Group, groups_of
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.studies import studies_of
from nsm_gui.core.specimens.table import SpecimenTable

STUDY = "Study"


@dataclass(frozen=True, eq=False)
class Categories:
    title: str
    names: tuple[str, ...]
    """The first is for rows with no value."""
    numbers: Indices
    """The position in ``names`` of each table row's category."""

    def shared_by(self, rows: Indices) -> int | None:
        """None unless there are rows, and all are of one category."""
        found = self.numbers[rows[rows < len(self.numbers)]]
        return int(found[0]) if len(found) and (found == found[0]).all() else None


_by_column: dict[int, Categories] = {}
"""An edit shares the other columns with the table before it, so it need not read them again."""


def colour_choices(table: SpecimenTable) -> dict[str, str]:
    """The name and title of each column of text that holds any."""
    words = (field for field in table.fields if not field.numeric and field.name != SPECIMEN.name)
    return {field.name: _title(field) for field in words if not table.is_empty(field)}


def categories_of(table: SpecimenTable, column: str) -> Categories:
    """A column of numbers is split into the ranges of an assessment's groups."""
    field, cells = table.field(column), table.columns[column]
    if field.numeric:
        return _ranges(table, field)
    if id(cells) not in _by_column:
        _by_column[id(cells)] = _words(table, field)
        weakref.finalize(cells, _by_column.pop, id(cells), None)
    return _by_column[id(cells)]


def _title(field: Field) -> str:
    return STUDY if field.name == SOURCE.name else field.label.unicode()


def _words(table: SpecimenTable, field: Field) -> Categories:
    if field.name == SOURCE.name:
        studies = studies_of(table)
        return Categories(_title(field), studies.names, studies.numbers)
    cells = table.columns[field.name].tolist()
    positions = {value: position for position, value in enumerate(sorted({"", *cells}))}
    return Categories(
        _title(field),
        tuple(Group(field.name, value).label for value in positions),
        np.fromiter(map(positions.__getitem__, cells), np.int64, len(cells)),
    )


def _ranges(table: SpecimenTable, field: Field) -> Categories:
    groups = [Group(field.name), *(one for one in groups_of(table, field.name) if one.limits)]
    numbers = np.zeros(len(table), dtype=np.int64)
    for position, group in enumerate(groups):
        numbers[group.contains(table)] = position
    return Categories(_title(field), tuple(group.label for group in groups), numbers)
