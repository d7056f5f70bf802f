"""What the import has to say, with a button for each answer that it offers."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.files.importing.problems import Offer, Problem
from nsm_gui.ui.importing.sheet_view import LEVEL_TONES
from nsm_gui.ui.widgets.theme import tone_colour

_MESSAGE, _ANSWERS = range(2)
_LINES = 5, 17
"""The least and the most of its height."""


class ProblemTable(QTableWidget):
    taken = Signal(object)
    pointed_at = Signal(int, int)
    """The row and column in the grid of a selected problem's first cell."""

    def __init__(self) -> None:
        super().__init__(0, 2)
        self._problems: Sequence[Problem] = ()
        self.setAccessibleName("Problems and assumptions")
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(_MESSAGE, QHeaderView.ResizeMode.Stretch)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setIconSize(QSize(9, 9))
        self.itemSelectionChanged.connect(self._point)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.setRowCount(0)
        self._problems, widest = problems, 0
        self.setRowCount(len(problems))
        for row, problem in enumerate(problems):
            level = "note" if problem.level == "detail" else problem.level
            item = QTableWidgetItem(f"{level.capitalize()}: {problem.message}")
            item.setData(Qt.ItemDataRole.DecorationRole, tone_colour(LEVEL_TONES[problem.level]))
            self.setItem(row, _MESSAGE, item)
            if problem.offers:
                self.setCellWidget(row, _ANSWERS, buttons := self._buttons(problem.offers))
                widest = max(widest, buttons.sizeHint().width())
        self.setColumnHidden(_ANSWERS, not widest)
        self.setColumnWidth(_ANSWERS, widest)
        self._fit_rows()

    def sizeHint(self) -> QSize:
        """No higher than its rows, so that the sheet's columns get the rest."""
        least, most = (lines * self.fontMetrics().height() for lines in _LINES)
        height = self.verticalHeader().length() + 2 * self.frameWidth()
        return QSize(super().sizeHint().width(), min(max(height, least), most))

    def _fit_rows(self) -> None:
        self.resizeRowsToContents()
        self.updateGeometry()

    def _buttons(self, offers: Sequence[Offer]) -> QWidget:
        holder = QWidget()
        layout = QVBoxLayout(holder)
        layout.setContentsMargins(4, 2, 4, 2)
        layout.setSpacing(2)
        for offer in offers:
            button = QPushButton(offer.label.replace("&", "&&"), autoDefault=False)
            button.clicked.connect(lambda _=False, offer=offer: self.taken.emit(offer))
            layout.addWidget(button)
        return holder

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _point(self) -> None:
        row = self.currentRow()
        if self.selectedItems() and 0 <= row < len(self._problems) and self._problems[row].cells:
            self.pointed_at.emit(*self._problems[row].cells[0])
