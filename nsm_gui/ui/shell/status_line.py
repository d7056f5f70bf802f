"""The words in the status bar."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy

from nsm_gui.core.notation import count
from nsm_gui.ui.state.workspace import Workspace


class StatusLine(QLabel):
    """It tells of rows that a step has left out or taken back."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, indent=6)
        self._workspace, self._table, self._remark = workspace, workspace.table, ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        workspace.changed.connect(self._follow)

    def remark(self, words: str) -> None:
        """Unlike other text, it goes at the next change, which may make it untrue."""
        self._remark = words
        self.setText(words)

    def _follow(self) -> None:
        before, table = self._table, self._workspace.table
        self._table = table
        if self.text() == self._remark:
            self.clear()
        if table.ids is before.ids:
            changes = {
                "left out": before.used & ~table.used,
                "taken back": table.used & ~before.used,
            }
            counts = {what: int(np.count_nonzero(rows)) for what, rows in changes.items()}
            if said := [f"{count(rows, 'row')} {what}." for what, rows in counts.items() if rows]:
                self.remark(" ".join(said))
