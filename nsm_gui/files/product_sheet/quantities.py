"""The numbers of a list of products, in the units of a product."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.products import INPUTS
from nsm_gui.core.specimens.units import GPA, MM, MPA, PERCENT, STRAIN, UNITS, Unit, convert
from nsm_gui.files.importing.cell_problems import why_unreadable
from nsm_gui.files.importing.numbers import NumberColumn, decide, marks_in, read_numbers
from nsm_gui.files.importing.problems import sentence
from nsm_gui.files.product_sheet.columns import PRODUCT_SHEET, Column, Findings
from nsm_gui.files.sheets.grid import Cells, cell_text

_FIELDS = {field.name: field for field in PRODUCT_SHEET.fields if field.numeric}
_UNNAMED_UNITS = {
    GPA: ("GPa", "MPa", "Msi", "ksi", "psi"),
    MPA: ("MPa", "GPa", "ksi", "psi"),
    MM: ("mm", "in"),
    STRAIN: ("mm/mm", "%"),
}


@dataclass(eq=False)
class _Quantity:
    key: str
    column: Column
    cells: NumberColumn
    unit: Unit | None = None
    """Of the cells that show none."""

    def __post_init__(self) -> None:
        self.input = INPUTS["width" if self.key == "diameter" else self.key]
        self.target = self.input.unit or MM
        self.shown = {row: unit for unit, rows in self.cells.units.items() for row in rows}

    def fits(self, value: float, unit: Unit) -> bool:
        low, high = self.input.limits
        return low <= value * unit.size / self.target.size <= high

    def bare(self) -> Iterator[tuple[int, list[float]]]:
        """The rows without a unit of their own, each with what it could mean."""
        for row, value in enumerate(self.cells.values.tolist()):
            if row not in self.shown and (value > 0 or row in self.cells.undecided):
                yield row, list(self.cells.undecided.get(row, {"": value}).values())

    def possible_units(self) -> list[Unit]:
        return [
            unit
            for unit in UNITS
            if unit.name in _UNNAMED_UNITS[self.target]
            and all(any(self.fits(one, unit) for one in values) for _, values in self.bare())
        ]


class Quantities:
    """``values`` by field and row. A cell that cannot be read has its cause in ``causes``."""

    def __init__(
        self,
        cells: Cells,
        row_numbers: Sequence[int],
        columns: Mapping[str, Column],
        commas_likely: bool,
        findings: Findings,
    ) -> None:
        self._numbers, self._findings, self._commas_likely = row_numbers, findings, commas_likely
        self._all = [
            _Quantity(key, column, read_numbers(cells[:, column.position]))
            for key, column in columns.items()
            if key in _FIELDS
        ]
        self._marks = marks_in(one.cells for one in self._all)
        self.causes: dict[tuple[int, str], str] = {}
        unnamed = [one for one in self._all if not self._take_named_unit(one) and any(one.bare())]
        self._assume_units(unnamed)
        self.values = {one.key: self._read(one) for one in self._all}

    @property
    def customary(self) -> bool:
        return any(unit.customary for unit in self._units_in_use())

    def _units_in_use(self) -> list[Unit]:
        units = (unit for one in self._all for unit in (one.unit, *one.cells.units) if unit)
        return [unit for unit in units if unit.dimension != STRAIN.dimension]

    def _take_named_unit(self, one: _Quantity) -> bool:
        named = one.column.header.unit(_FIELDS[one.key])
        if isinstance(named, Unit) and named.dimension == one.target.dimension:
            one.unit = named
        elif named or (one.cells.unknown_suffix not in ("", "Ø", "ø")):
            written = named.name if isinstance(named, Unit) else named or one.cells.unknown_suffix
            self._findings.errors.append(
                f"{sentence(one.column.place)}: {quoted(written)} is not a known unit for "
                f"{one.key}. Use {listing(_UNNAMED_UNITS[one.target], 'or')}."
            )
            return True
        return bool(named)

    def _assume_units(self, unnamed: list[_Quantity]) -> None:
        """By the size of the values, or else as SI if all else is. US units are never guessed."""
        possible = {one: one.possible_units() for one in unnamed}
        for one, units in possible.items():
            one.unit = units[0] if len(units) == 1 else None
        all_si = bool(self._units_in_use()) and not self.customary
        assumed = []
        for one, units in possible.items():
            if all_si and len(metric := [unit for unit in units if not unit.customary]) == 1:
                one.unit = metric[0]
            if one.unit:
                assumed.append(f"{one.unit.label} for {one.column.place}")
                continue
            row, _ = next(one.bare())
            written = cell_text(one.cells.cells[row])
            doubt = (
                f"{written} could be in {listing([unit.label for unit in units], 'or')}"
                if units
                else "no one unit suits all its values"
            )
            self._findings.errors.append(
                f"Row {self._numbers[row]}, {one.column.place}: the header names no unit, and "
                f"{doubt}. Add the unit to the header."
            )
        if assumed:
            self._findings.notes.append(
                f"No unit is named, so these were assumed: {listing(assumed)}."
            )

    def _read(self, one: _Quantity) -> list[float | None]:
        values, grouped, ambiguous = decide(one.cells, self._marks, self._commas_likely)
        for row, found in one.cells.undecided.items():
            unit = one.shown.get(row, one.unit)
            fitting = [value for value in found.values() if unit and one.fits(value, unit)]
            if row in ambiguous and len(fitting) == 1:
                values[row] = fitting[0]
                grouped += [row] * (fitting[0] == max(found.values()))
            elif row in ambiguous:
                either = listing([format_number(value) for value in found.values()], "or")
                written = quoted(cell_text(one.cells.cells[row]))
                self.causes[row, one.key] = f"{written} could mean {either}; write one of those"
        if grouped:
            row = min(grouped)
            self._findings.notes.append(
                f"Digit grouping in {one.column.place}: {quoted(cell_text(one.cells.cells[row]))} "
                f"in row {self._numbers[row]} was read as {format_number(values[row])}."
            )
        for row in one.cells.unreadable:
            self.causes[row, one.key] = why_unreadable(cell_text(one.cells.cells[row]))
        return [self._converted(one, row, value) for row, value in enumerate(values.tolist())]

    def _converted(self, one: _Quantity, row: int, value: float) -> float | None:
        if np.isnan(value):
            return None
        unit = one.shown.get(row) or one.unit or one.target
        # Excel stores 1.7 % as 0.017, so such a cell agrees with a header that says mm/mm.
        differs = one.unit and one.unit.size != unit.size and unit is not PERCENT
        if differs or unit.dimension != one.target.dimension:
            written = quoted(cell_text(one.cells.cells[row]))
            self.causes[row, one.key] = f"{written} is not in the column's unit"
            return None
        return float(convert(np.array(value), unit, one.target))
