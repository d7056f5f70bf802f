"""A look at a column's values, to tell which fields they could belong to."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nsm_gui.core.arrays import Array, median
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted
from nsm_gui.core.specimens.kind import Field, means_no_value
from nsm_gui.core.specimens.units import Unit
from nsm_gui.files.importing.headers import Header, suits
from nsm_gui.files.importing.layout import Layout
from nsm_gui.files.importing.numbers import NumberColumn, decide, read_numbers
from nsm_gui.files.sheets.grid import Cells, Grid, cell_text, column_letters

_ROWS_SAMPLED = 2000
_MOST = 0.8


def typical_value(values: Array) -> float | None:
    positive = values[values > 0]
    return median(positive) if len(positive) else None


def is_usual(value: float, unit: Unit | None, field: Field) -> bool:
    size = unit.size / field.unit.size if unit and field.unit else 1
    return not field.usual or field.usual[0] <= value * size <= field.usual[1]


@dataclass(frozen=True, eq=False)
class Sample:
    """A column of the sheet, with some of its cells from the same rows as every other's."""

    column: int
    header: Header
    cells: Cells

    @property
    def place(self) -> str:
        letters = f"column {column_letters(self.column)}"
        if not self.header.without_unit:
            return f"{letters} {self.header.text}".strip()
        return f"{letters} ({quoted(self.header.text, 40)})"

    @cached_property
    def _read(self) -> NumberColumn:
        return read_numbers(self.cells)

    @cached_property
    def numbers(self) -> Array:
        return decide(self._read, set(), False, None if self._read.marks else ".")[0]

    @cached_property
    def words(self) -> list[str]:
        """Its cells that hold something."""
        return [cell for cell in map(cell_text, self.cells.tolist()) if not means_no_value(cell)]

    @cached_property
    def share_of_numbers(self) -> float:
        known = int(np.isfinite(self.numbers).sum())
        return known / max(known + len(self._read.unreadable), 1)

    @property
    def is_numeric(self) -> bool:
        return self.share_of_numbers >= _MOST

    @cached_property
    def typical(self) -> float | None:
        return typical_value(self.numbers)

    @property
    def counts_rows(self) -> bool:
        known = self.numbers[np.isfinite(self.numbers)]
        steps = np.diff(known)
        return (
            len(steps) > 0
            and not (known % 1).any()
            and len(set(steps.tolist())) == 1
            and (steps[0] == 1 or len(self.cells) > _ROWS_SAMPLED / 2 > steps[0] > 0)
        )

    def unit(self, field: Field) -> Unit | str | None:
        return self.header.unit(field) or next(iter(self._read.units), None)

    def unit_as(self, field: Field) -> Unit | None:
        """The unit, named or not, in which the values are usual for the field."""
        named = self.unit(field)
        units = (named,) if named else (field.unit, *field.other_units)
        fitting = (
            unit
            for unit in units
            if isinstance(unit, Unit) and suits(unit, field) and self.typical
            if is_usual(self.typical, unit, field)
        )
        return next(fitting, None)

    def fits(self, field: Field) -> bool:
        if field.numeric:
            if field.unit:
                return self.is_numeric and self.unit_as(field) is not None
            return self.is_numeric and self.typical is not None
        if not (field.choices or field.usual_words):
            return bool(self.words)
        known = {word for word in set(self.words) if _is_known(word, field)}
        return bool(known) and sum(word in known for word in self.words) >= _MOST * len(self.words)

    def speaks_for_itself(self, field: Field) -> bool:
        """Words such as CFRP or U-wrap need no header. A category's letters do."""
        if field.numeric or not (field.choices or field.usual_words) or self.is_numeric:
            return False
        distinct = set(self.words)
        long = [word for word in distinct if len(word) > 2 and word.casefold() != "control"]
        telling = bool(long or (field.usual_words and len(distinct) > 1))
        return 0 < len(distinct) <= 20 and all(_is_known(w, field) for w in distinct) and telling


def _is_known(word: str, field: Field) -> bool:
    if not field.choices:
        return bool(re.fullmatch(field.usual_words, word[:100], re.IGNORECASE))
    try:
        return bool(field.read(word))
    except InputError:
        return False


def take_samples(grid: Grid, layout: Layout) -> list[Sample]:
    cells = grid.cells[layout.header_rows.stop :]
    cells = cells[:: len(cells) // _ROWS_SAMPLED + 1]
    return [Sample(column, header, cells[:, column]) for column, header in layout.headers.items()]
