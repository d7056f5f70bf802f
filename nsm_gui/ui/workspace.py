"""The open work. Every change passes through here as a named step that can be undone."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.project import Project
from nsm_gui.core.specimens.table import SpecimenTable

_UNDO_STEPS = 200


class _Step(QUndoCommand):
    def __init__(
        self, name: str, before: Project, after: Project, show: Callable[[Project], None]
    ) -> None:
        super().__init__(name)
        self._before, self._after, self._show = before, after, show

    def undo(self) -> None:
        self._show(self._before)

    def redo(self) -> None:
        self._show(self._after)


class Workspace(QObject):
    changed = Signal()
    replaced = Signal()
    """Other work was opened. ``changed`` follows."""
    saved = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.path: Path | None = None
        """Where Save writes: a file that the user has chosen to save to."""
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)
        self._saved = project

    @property
    def table(self) -> SpecimenTable:
        return self.project.table

    @property
    def settings(self) -> Settings:
        return self.project.settings

    @property
    def is_modified(self) -> bool:
        return self.table is not self._saved.table

    def edit(self, name: str, project: Project) -> None:
        self.history.push(_Step(name, self.project, project, self._show))

    def edit_table(self, name: str, table: SpecimenTable) -> None:
        if table is not self.table:
            self.edit(name, replace(self.project, table=table))

    def edit_settings(self, name: str, settings: Settings) -> None:
        if settings != self.settings:
            self.edit(name, replace(self.project, settings=settings))

    def open(self, project: Project) -> None:
        self.history.clear()
        self.project, self._saved, self.path = project, project, None
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path = project, path
        self.saved.emit()

    def _show(self, project: Project) -> None:
        self.project = project
        self.changed.emit()
