"""Find, among the rows that are shown."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from nsm_gui.ui.table.arrangement import matching_cells
from nsm_gui.ui.table.grid import SpecimenGrid
from nsm_gui.ui.table.model import SpecimenModel
from nsm_gui.ui.widgets.basic import make_action, plain_label, tool_button


class FindBar(QWidget):
    def __init__(self, model: SpecimenModel, grid: SpecimenGrid) -> None:
        super().__init__()
        self._model, self._grid = model, grid
        self.box = QLineEdit(placeholderText="Find text or a number")
        self.box.setAccessibleName("Find")
        self.outcome = plain_label(muted=True)
        self.start = make_action(self, "&Find…", self._start, "Ctrl+F")
        self.next = make_action(self, "Find &next", lambda: self._step(1), "F3")
        self.previous = make_action(self, "Find pre&vious", lambda: self._step(-1), "Shift+F3")
        close = make_action(self, "Close", self._close, "Esc")
        close.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.addAction(close)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.box, 1)
        layout.addWidget(self.outcome, 1)
        for action in (self.next, self.previous, close):
            layout.addWidget(tool_button(action))
        self.box.returnPressed.connect(self.next.trigger)
        self.hide()

    def _start(self) -> None:
        self.show()
        self.box.setFocus()
        self.box.selectAll()

    def _close(self) -> None:
        self.hide()
        self._grid.setFocus()

    def _step(self, direction: int) -> None:
        wanted, table = self.box.text().strip(), self._model.table
        if not wanted:
            self._start()
            return
        columns = [matching_cells(table, field.name, wanted) for field in table.fields]
        hits = np.flatnonzero(np.column_stack(columns)[self._model.rows])
        if not len(hits):
            self.outcome.setText("Not found")
            return
        current = self._grid.currentIndex()
        here = current.row() * len(columns) + current.column() - 1 if current.isValid() else -1
        nearest = hits.searchsorted(here, "right") if direction > 0 else hits.searchsorted(here) - 1
        position, column = divmod(int(hits[nearest % len(hits)]), len(columns))
        self._grid.select_cell(position, column + 1)
        self.outcome.setText(f"{nearest % len(hits) + 1:,} of {len(hits):,}")
