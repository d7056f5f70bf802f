"""Asks which study to leave out, and why."""

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QSortFilterProxyModel, QStringListModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QListView, QVBoxLayout, QWidget

from nsm_gui.core.arrays import Indices
from nsm_gui.core.notation import count, one_line
from nsm_gui.core.specimens.studies import Studies
from nsm_gui.ui.widgets.basic import plain_label

_Button = QDialogButtonBox.StandardButton


class StudyDialog(QDialog):
    def __init__(self, parent: QWidget, studies: Studies, ticked: Indices, first: int) -> None:
        """``ticked`` counts rows by study. ``first`` is the study to suggest."""
        super().__init__(parent)
        self.setWindowTitle("Leave out a study")
        self._ticked, self._offered = ticked, np.flatnonzero(ticked).tolist()
        names = [f"{one_line(studies.names[i])[:200]}  ({ticked[i]:,})" for i in self._offered]
        self._shown = QSortFilterProxyModel(self)
        self._shown.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._shown.setSourceModel(QStringListModel(names, self))
        self.filter = QLineEdit(placeholderText="Find a study…", clearButtonEnabled=True)
        self.filter.setAccessibleName("Find a study")
        self.list = QListView(uniformItemSizes=True)
        self.list.setAccessibleName("Studies")
        self.list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.list.setModel(self._shown)
        self.reason = QLineEdit(maxLength=1000)
        self.reason.setAccessibleName("Reason")
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label("The studies, with their numbers of ticked rows"))
        layout.addWidget(self.filter)
        layout.addWidget(self.list)
        layout.addWidget(plain_label("Why? The reason goes into the Note column and the report."))
        layout.addWidget(self.reason)
        layout.addWidget(self.buttons)
        self.resize(460, 400)

        self.filter.textChanged.connect(self._narrow)
        self.list.selectionModel().selectionChanged.connect(self._offer)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        if first in self._offered:
            self._choose(self._offered.index(first))
            self.reason.setFocus()
        self._offer()

    @property
    def study(self) -> int | None:
        chosen = self.list.selectionModel().selectedIndexes()
        return self._offered[self._shown.mapToSource(chosen[0]).row()] if chosen else None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.list.scrollTo(self.list.currentIndex(), QListView.ScrollHint.PositionAtCenter)

    def _choose(self, line: int) -> None:
        select = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.list.selectionModel().setCurrentIndex(self._shown.index(line, 0), select)

    def _narrow(self, wanted: str) -> None:
        """Qt would pass the selection on to a neighbour that nobody chose."""
        self.list.selectionModel().clear()
        self._shown.setFilterFixedString(wanted.strip())
        if self._shown.rowCount() == 1:
            self._choose(0)

    def _offer(self) -> None:
        study, button = self.study, self.buttons.button(_Button.Ok)
        button.setEnabled(study is not None)
        rows = "" if study is None else count(int(self._ticked[study]), "row")
        button.setText(f"Leave out {rows}".strip())
