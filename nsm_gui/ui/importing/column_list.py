"""The sheet's columns, one to a line, each with a choice of field and unit."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from nsm_gui.core.specimens.units import UNITS
from nsm_gui.files.importing.choices import KEEP, ColumnChoice
from nsm_gui.files.importing.headers import suits
from nsm_gui.files.importing.mapping import ColumnPlan, mappable_fields
from nsm_gui.files.importing.pipeline import Preview
from nsm_gui.files.sheets.grid import cell_text, column_letters
from nsm_gui.ui.widgets.basic import Choices, tooltip

HEADER, SAMPLE, FIELD, UNIT = range(4)
_SAMPLES = 4
_DIGITS = 7


def _in_brief(cell: object) -> str:
    """A calculated number would fill the line with its 17 digits."""
    if isinstance(cell, float) and abs(cell) < 10**_DIGITS:
        cell = float(f"{cell:.{_DIGITS}g}")
    return " ".join(cell_text(cell).split())[:60]


class ColumnList(QTableWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(0, 4)
        self._plans: tuple[ColumnPlan, ...] = ()
        self.setAccessibleName("Columns")
        self.setHorizontalHeaderLabels(
            ["Header in the file", "First values", "Read as", "Unit in the file"]
        )
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        letter = self.fontMetrics().horizontalAdvance("n")
        self.horizontalHeader().setSectionResizeMode(SAMPLE, QHeaderView.ResizeMode.Stretch)
        for column, letters in ((HEADER, 26), (FIELD, 44), (UNIT, 14)):
            self.setColumnWidth(column, letters * letter)

    def box(self, row: int, column: int) -> Choices:
        box = self.cellWidget(row, column)
        if not isinstance(box, Choices):
            box = Choices()
            box.chosen.connect(partial(self._changed, row, column))
            self.setCellWidget(row, column, box)
        return box

    def show_preview(self, preview: Preview) -> None:
        self._plans = preview.plans
        self.setRowCount(len(preview.plans))
        if not (preview.grid and preview.layout and preview.kind):
            return
        self.setVerticalHeaderLabels([column_letters(plan.column) for plan in preview.plans])
        fields = {KEEP: "(keep as it is)"}
        fields |= {f.name: f"{f.name}: {f.meaning}" for f in mappable_fields(preview.kind).values()}
        first_rows = preview.grid.cells[preview.layout.header_rows.stop :][:50]
        for row, plan in enumerate(preview.plans):
            samples = [_in_brief(cell) for cell in first_rows[:, plan.column]]
            shown = "  |  ".join([sample for sample in samples if sample][:_SAMPLES])
            for column, words in ((HEADER, plan.header.text or "(no header)"), (SAMPLE, shown)):
                item = QTableWidgetItem(words)
                item.setToolTip(tooltip(words))
                self.setItem(row, column, item)
            field, unit = self.box(row, FIELD), self.box(row, UNIT)
            field.set_options(fields)
            field.show_value(plan.field.name if plan.field else KEEP)
            field.setAccessibleName(f"Field of {plan.place}")
            units = {u.name: u.label for u in UNITS if plan.field and suits(u, plan.field)}
            blank = "(choose)" if plan.field and plan.field.unit else "(none)" if units else ""
            unit.set_options(units if plan.unit else {"": blank, **units})
            unit.show_value(plan.unit.name if plan.unit else "")
            unit.setEnabled(bool(units))
            unit.setAccessibleName(f"Unit of {plan.place}")

    def _changed(self, row: int, column: int, _value: str) -> None:
        unit = self.box(row, UNIT).value if column == UNIT else ""
        field = self.box(row, FIELD).value
        self.chosen.emit(ColumnChoice.of(self._plans[row].column, field, unit or None))
