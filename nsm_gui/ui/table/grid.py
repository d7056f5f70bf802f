"""The grid of cells: selection in terms of table rows, and the keys that Excel users expect."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QTableView,
    QWidget,
)

from nsm_gui.core.arrays import Indices
from nsm_gui.ui.table.delegate import CellDelegate
from nsm_gui.ui.table.model import USE_COLUMN, SpecimenModel
from nsm_gui.ui.widgets.rich_cells import RichHeader, TickDelegate
from nsm_gui.ui.widgets.theme import muted_colour

CursorAction = QAbstractItemView.CursorAction

_ROWS_MEASURED = 200
_WIDEST_TEXT = 17
"""In letters, before the user widens the column."""


class SpecimenGrid(QTableView):
    def __init__(self, model: SpecimenModel) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self._model = model
        self.setAccessibleName("Specimens")
        self.setHorizontalHeader(RichHeader(self))
        self.horizontalHeader().setSectionsClickable(True)
        self.horizontalHeader().setMinimumSectionSize(24)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setModel(model)
        self.setItemDelegate(CellDelegate(model, self))
        self.setItemDelegateForColumn(USE_COLUMN, TickDelegate(self))
        self.fit_columns()
        self._fit_row_numbers()
        model.modelReset.connect(self._fit_row_numbers)

    def _fit_row_numbers(self) -> None:
        """Qt measures only some of them, and the longest may stand anywhere."""
        digits = len(str(self._model.table.row_numbers.max(initial=0)))
        self.verticalHeader().setMinimumWidth(
            self.fontMetrics().horizontalAdvance("0" * digits) + 10
        )

    def fit_columns(self) -> None:
        table, metrics = self._model.table, self.fontMetrics()
        sampled = range(0, len(table), max(1, len(table) // _ROWS_MEASURED))
        widest = _WIDEST_TEXT * metrics.horizontalAdvance("n")
        for column in range(self._model.columnCount()):
            field = self._model.field(column)
            cells = {table.cell_text(row, field)[:40] for row in sampled} if field else set()
            if field and not field.numeric and not cells - {""}:
                cells = {max(c.code for c in field.choices) + "nn" if field.choices else "n" * 12}
            width = min(max(map(metrics.horizontalAdvance, cells), default=0) + 10, widest)
            self.setColumnWidth(
                column, max(width, min(self.horizontalHeader().sectionSizeHint(column), 2 * widest))
            )

    def selected_positions(self) -> Indices:
        """From the selection's ranges: listing its cells would stall on a large table."""
        selected = np.zeros(self._model.rowCount(), dtype=bool)
        for block in self.selected_blocks():
            selected[block[0].start : block[0].stop] = True
        return np.flatnonzero(selected)

    def selected_blocks(self) -> list[tuple[range, range]]:
        """Rectangles of (positions, columns)."""
        selection = self.selectionModel().selection()
        ranges = (selection.at(i) for i in range(selection.count()))
        return [(range(r.top(), r.bottom() + 1), range(r.left(), r.right() + 1)) for r in ranges]

    def selected_rows(self) -> Indices:
        return self._model.rows[self.selected_positions()]

    def selected_columns(self) -> list[int]:
        return sorted({column for _, columns in self.selected_blocks() for column in columns})

    def select_cell(self, position: int, column: int) -> None:
        self.select_block(range(position, position + 1), range(column, column + 1))

    def select_block(self, positions: range, columns: range) -> None:
        self.select_positions(np.arange(positions.start, positions.stop), columns)

    def select_positions(self, positions: Indices, columns: range) -> None:
        """They ascend, and may lie apart."""
        if not len(positions):
            self.clearSelection()
            return
        index, selection = self._model.index, QItemSelection()
        for run in np.split(positions, np.flatnonzero(np.diff(positions) > 1) + 1):
            selection.select(index(int(run[0]), columns[0]), index(int(run[-1]), columns[-1]))
        first, flags = index(int(positions[0]), columns[0]), QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(first, flags.NoUpdate)
        self.selectionModel().select(selection, flags.ClearAndSelect)
        self.scrollTo(first)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QAbstractItemView.State.EditingState
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self._step(CursorAction.MoveDown)
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves down and Tab moves sideways, without opening the next cell."""
        Hint = QAbstractItemDelegate.EndEditHint
        super().closeEditor(editor, Hint.NoHint)
        moves = {
            Hint.SubmitModelCache: CursorAction.MoveDown,
            Hint.EditNextItem: CursorAction.MoveRight,
            Hint.EditPreviousItem: CursorAction.MoveLeft,
        }
        if hint in moves:
            self._step(moves[hint])

    def _step(self, action: QAbstractItemView.CursorAction) -> None:
        index = self.moveCursor(action, Qt.KeyboardModifier.NoModifier)
        if index.isValid():
            self.selectionModel().setCurrentIndex(
                index, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._model.rowCount():
            hint = (
                "No specimen matches the filter."
                if len(self._model.table)
                else "No specimens yet. Add a row, paste from Excel, or open a spreadsheet."
            )
            with QPainter(self.viewport()) as painter:
                painter.setPen(muted_colour())
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, hint)
