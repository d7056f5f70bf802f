"""Every invalid or implausible cell, as a list that jumps to it."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractListModel, QModelIndex, QSize, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from nsm_gui.core.notation import quoted
from nsm_gui.core.specimens.checks import Finding
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.ui.table.model import FINDING_TONES
from nsm_gui.ui.widgets.rich_cells import Index
from nsm_gui.ui.widgets.theme import tone_colour

_LINES_SHOWN = 4


class _Problems(QAbstractListModel):
    def __init__(self, table: SpecimenTable) -> None:
        super().__init__()
        self.show_findings(table, ())

    def show_findings(self, table: SpecimenTable, findings: tuple[Finding, ...]) -> None:
        self.beginResetModel()
        self._table = table
        self._findings = [f for f in findings if f.level != "inferred"]
        self._starts = np.cumsum([0, *(len(finding.rows) for finding in self._findings)])
        self.endResetModel()

    def at(self, line: int) -> tuple[Finding, int]:
        which = int(self._starts.searchsorted(line, "right")) - 1
        return self._findings[which], int(self._findings[which].rows[line - self._starts[which]])

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else int(self._starts[-1])

    def data(self, index: Index, role: int = 0) -> Any:
        finding, row = self.at(index.row())
        if role == Qt.ItemDataRole.DecorationRole:
            return tone_colour(FINDING_TONES[finding.level])
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        value = self._table.cell_text(row, self._table.field(finding.field))
        verdict = "Invalid" if finding.level == "invalid" else "Check"
        return (
            f"{verdict}: {self._table.row_label(row)}, {finding.field} {quoted(value, 25)}: "
            f"{finding.reason}"
        )


class ProblemList(QTableView):
    chosen = Signal(int, str)

    def __init__(self, table: SpecimenTable) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.problems = _Problems(table)
        self.setModel(self.problems)
        self.setAccessibleName("Problems")
        self.setIconSize(QSize(9, 9))
        self.setTabKeyNavigation(False)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(line := self.fontMetrics().height() + 3)
        self.setFixedHeight(_LINES_SHOWN * line + 4)
        self.clicked.connect(self._jump)
        self.activated.connect(self._jump)
        self.hide()

    def _jump(self, index: QModelIndex) -> None:
        finding, row = self.problems.at(index.row())
        self.chosen.emit(row, finding.field)
