"""The grid of cells: selection in terms of table rows, and the keys that Excel users expect."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QTableView,
    QWidget,
)

from nsm_gui.core.arrays import Indices
from nsm_gui.ui.table.columns import ColumnHeader
from nsm_gui.ui.table.delegate import CellDelegate
from nsm_gui.ui.table.model import USE_COLUMN, SpecimenModel
from nsm_gui.ui.widgets.rich_cells import TickDelegate
from nsm_gui.ui.widgets.theme import muted_colour

CursorAction = QAbstractItemView.CursorAction


class SpecimenGrid(QTableView):
    def __init__(self, model: SpecimenModel) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self._model = model
        self.setAccessibleName("Specimens")
        self._shared_width = 0
        self.header = ColumnHeader(self, model)
        self.setHorizontalHeader(self.header)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setModel(model)
        self.setItemDelegate(cells := CellDelegate(model, self))
        self.setItemDelegateForColumn(USE_COLUMN, TickDelegate(self))
        self._fit_row_numbers()
        self.header.fit()
        cells.editing.connect(self.header.open_column)
        self.clicked.connect(lambda index: self.header.open_column(index.column()))
        model.modelReset.connect(self._fit_row_numbers)

    def _fit_row_numbers(self) -> None:
        """Qt measures only some of them, and the longest may stand anywhere."""
        digits = len(str(self._model.table.row_numbers.max(initial=0)))
        self.verticalHeader().setMinimumWidth(
            self.fontMetrics().horizontalAdvance("0" * digits) + 10
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.width() != self._shared_width:
            self._shared_width = self.width()
            self.header.share_room()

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
        is_away = not 0 <= self.rowViewportPosition(first.row()) < self.viewport().height()
        self.selectionModel().setCurrentIndex(first, flags.NoUpdate)
        self.selectionModel().select(selection, flags.ClearAndSelect)
        hints = QAbstractItemView.ScrollHint
        to_top = is_away and len(positions) > 1
        self.scrollTo(first, hints.PositionAtTop if to_top else hints.EnsureVisible)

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
