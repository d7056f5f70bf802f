"""The open work. Every change passes through here as a named step that can be undone."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.project import Project, Study
from nsm_gui.core.specimens.erasures import remembering_emptied
from nsm_gui.core.specimens.table import SpecimenTable

_UNDO_STEPS = 200


class _Step(QUndoCommand):
    def __init__(
        self,
        name: str,
        before: Project,
        after: Project,
        show: Callable[[Project, bool], None],
        typing_in: object,
    ) -> None:
        super().__init__(name)
        self._before, self._after, self._show = before, after, show
        self._done_before, self._typing_in = False, typing_in

    def id(self) -> int:
        return -1 if self._typing_in is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        """The keystrokes in one box are one step."""
        if isinstance(other, _Step) and other._typing_in == self._typing_in:
            self._after = other._after
            return True
        return False

    def undo(self) -> None:
        self._show(self._before, True)

    def redo(self) -> None:
        self._show(self._after, self._done_before)
        self._done_before = True


class _Reload(_Step):
    """While it stands, the version that it replaced is listed in ``displaced``."""

    def __init__(
        self,
        before: Project,
        after: Project,
        show: Callable[[Project, bool], None],
        displaced: list[Project],
    ) -> None:
        super().__init__("Reload", before, after, show, None)
        self._displaced = displaced

    def undo(self) -> None:
        if self._before in self._displaced:
            self._displaced.remove(self._before)
        super().undo()

    def redo(self) -> None:
        self._displaced.append(self._before)
        super().redo()


class Workspace(QObject):
    changed = Signal()
    switching = Signal()
    """Another table is about to be shown. ``changed`` follows."""
    revisited = Signal(object)
    """An undo or redo has replaced this table."""
    cases_revisited = Signal(object)
    """An undo or redo has replaced this project by one with other cases."""
    saved = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.path: Path | None = None
        """The project file that Save writes. An imported spreadsheet is never that."""
        self.digest: str | None = None
        """Of that file as it was opened or last saved, to tell whether another has changed it."""
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)
        self.last_saved: Project | None = project
        self.wrote_the_file = False
        """Whether ``last_saved`` is this window's own save, and not only what it read."""
        self.displaced: list[Project] = []
        """The user's versions that Reload has replaced. Only Undo leads back to them."""
        self.openings = 0
        self._spell_of_typing = 0

    @property
    def table(self) -> SpecimenTable:
        return self.project.table

    @property
    def settings(self) -> Settings:
        return self.project.settings

    @property
    def is_modified(self) -> bool:
        return self.project != self.last_saved

    def edit(self, name: str, project: Project, typing_in: object = None) -> None:
        """Edits with the same ``typing_in`` are one step, until ``end_typing``."""
        if project != self.project:
            spell = None if typing_in is None else (self._spell_of_typing, typing_in)
            self.history.push(_Step(name, self.project, project, self._show, spell))

    def end_typing(self) -> None:
        self._spell_of_typing += 1

    def edit_table(self, name: str, table: SpecimenTable) -> None:
        self.edit(name, self.project.with_table(remembering_emptied(self.table, table)))

    def edit_settings(self, name: str, settings: Settings) -> None:
        self.edit(name, self.project.with_settings(settings))

    def edit_study(self, name: str, study: Study) -> None:
        self.edit(name, self.project.with_current(study))

    def show_study(self, position: int) -> None:
        self._show(replace(self.project, current=position), False)

    def open(
        self,
        project: Project,
        saved: Project | None,
        path: Path | None = None,
        digest: str | None = None,
    ) -> None:
        """``saved`` is the part of it that is safe on disk."""
        self.history.clear()
        self.displaced.clear()
        self.wrote_the_file = False
        self.openings += 1
        self.last_saved, self.path, self.digest = saved, path, digest
        self.switching.emit()
        self.project = project
        self.changed.emit()

    def reload(self, project: Project, digest: str) -> None:
        """Show what the file holds now, as a step that can be undone."""
        is_own_work = self.is_modified or self.wrote_the_file
        displaced = self.displaced if is_own_work else []
        self.history.push(_Reload(self.project, project, self._show, displaced))
        self.last_saved, self.digest, self.wrote_the_file = project, digest, False
        self.saved.emit()

    def mark_saved(
        self, project: Project | None, path: Path | None, digest: str | None = None
    ) -> None:
        self.last_saved, self.path, self.digest = project, path, digest
        self.wrote_the_file = path is not None
        self.end_typing()
        self.saved.emit()

    def _show(self, project: Project, revisiting: bool) -> None:
        before = self.project
        same_study = (project.current, len(project.studies), project.table.kind) == (
            before.current,
            len(before.studies),
            before.table.kind,
        )
        if not same_study:
            self.switching.emit()
        self.project = project
        self.changed.emit()
        if revisiting and same_study:
            self.revisited.emit(before.table)
        if revisiting and project.cases != before.cases:
            self.cases_revisited.emit(before)
