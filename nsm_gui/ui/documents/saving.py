"""Saving the project and exporting its table."""

import os
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from nsm_gui.core.project import Project
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.files.disk import ANYTHING, ChangedOnDisk, ReadOnlyFolder, name_beside
from nsm_gui.files.export import save_specimens, save_template
from nsm_gui.files.project_file import (
    PROJECT_ENDING,
    Stored,
    is_project,
    read_project_file,
    save_project,
)
from nsm_gui.ui import preferences
from nsm_gui.ui.documents import conflicts
from nsm_gui.ui.documents.conflicts import Remedy
from nsm_gui.ui.documents.exports import Export, Exports
from nsm_gui.ui.documents.typed_text import after_typing, finish_typing
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.dialogs import Button
from nsm_gui.ui.widgets.failures import show_error

_LANE = "save"
_TABLE_FORMATS = {".xlsx": "Excel workbook, the table only", ".csv": "CSV file, the table only"}
_ALL_FORMATS = {PROJECT_ENDING: "NSM Studio project", **_TABLE_FORMATS}

Then = Callable[[], object] | None


class Saving(QObject):
    status = Signal(str)

    def __init__(self, window: QWidget, workspace: Workspace, runner: JobRunner) -> None:
        super().__init__(window)
        self._window, self._workspace, self._runner = window, workspace, runner
        self.exports = Exports(window, runner)
        self.exports.status.connect(self.status)
        self._writes: Counter[str] = Counter()
        self._after_this_save: list[Callable[[], object]] = []

    def times_written(self, path: Path) -> int:
        """What was read from a file before this number changed is out of date."""
        return self._writes[_identity(path)]

    def only_cases_are_unsaved(self) -> bool:
        """Whether other tests can be opened unasked: settings, cases and products carry over."""
        workspace, saved = self._workspace, self._workspace.last_saved
        project = workspace.project
        if not saved or workspace.path or project.settings.own_models or project.all_set_aside:
            return False
        return [s.table for s in project.studies] == [s.table for s in saved.studies]

    def when_safe_to_discard(
        self,
        then: Callable[[], object],
        *,
        quitting: bool = False,
        cases_stay: bool = False,
        given_up: tuple[Export, ...] = (),
        discarded: tuple[Project, ...] = (),
    ) -> None:
        """Ask about reports and unsaved work, and drop neither until both are settled."""
        finish_typing()
        exports = self.exports
        if unasked := [one for one in exports.at_risk(quitting) if one not in given_up]:
            if not exports.may_leave(unasked, quitting):
                return
            given_up += tuple(unasked)

        def again() -> None:
            """Whatever a save did not take in is asked about in its turn."""
            ask = partial(
                self.when_safe_to_discard,
                then,
                quitting=quitting,
                cases_stay=cases_stay,
                given_up=given_up,
                discarded=discarded,
            )
            after_typing(self._window, ask)

        if self._runner.is_busy(_LANE):  # it may yet fail
            self._after_this_save.append(again)
            return
        workspace, path = self._workspace, self._workspace.path
        for version in [one for one in workspace.displaced if one not in discarded]:
            assert path  # only a project's file is reloaded
            danger = f"Your version of {path.name} from before Reload is not saved."
            answer = conflicts.ask_to_keep_copy(self._window, danger, beside := name_beside(path))
            if answer == Button.Save:
                self._save_displaced(version, beside, again)
            if answer != Button.Discard:
                return
            discarded += (version,)
        harm = conflicts.harm_to_file(workspace)
        if path and harm and not workspace.is_modified:
            answer = conflicts.ask_to_keep_copy(self._window, harm, beside := name_beside(path))
            save = partial(self._save_project, beside, None, again)
        else:
            nothing_to_lose = cases_stay and self.only_cases_are_unsaved()
            answer = Button.Discard if nothing_to_lose else self._ask_to_save(harm)
            save = partial(self.save, then=again)
        if answer == Button.Save:
            save()
        elif answer == Button.Discard:
            exports.drop(given_up)
            then()

    def _ask_to_save(self, harm: str) -> Button:
        workspace, path = self._workspace, self._workspace.path
        if workspace.is_modified:
            question = f"Save the changes to {path.name if path else workspace.table.name}?"
            detail = "They will be lost if you do not."
            if harm:
                detail += f" So may the work that was saved before: {harm}"
        elif path and not os.path.exists(path):  # noqa: PTH110 (this one never raises)
            question = f"{path.name} is no longer on disk. Save it?"
            detail = "Unless it was only moved or renamed, this window has the last copy."
        else:
            return Button.Discard
        buttons = Button.Save | Button.Discard | Button.Cancel
        return dialogs.ask(self._window, question, detail, buttons, Button.Save)

    def save(self, *, choose_name: bool = False, then: Then = None) -> None:
        finish_typing()
        self._save(choose_name, then)

    def _save(self, choose_name: bool, then: Then) -> None:
        """It may run long after it was asked for, so it leaves alone what is being typed."""
        if self._runner.is_busy(_LANE):  # that one decides which file this one replaces
            self._after_this_save.append(partial(self._save, choose_name, then))
        elif self._workspace.path is None or choose_name:
            after_typing(self._window, partial(self._save_as, then))
        else:
            self._save_project(self._workspace.path, self._workspace.digest, then)

    def _save_as(self, then: Then) -> None:
        suggestion = self._workspace.path or self.suggestion(PROJECT_ENDING)
        path = dialogs.choose_file_to_save(self._window, "Save", suggestion, _ALL_FORMATS)
        if path and is_project(path):
            # Any other file is replaced on the word given in the file dialog.
            self._save_project(
                path, self._workspace.digest if self._is_open(path) else ANYTHING, then
            )
        elif path:
            self._save_table(path, then)

    def export_table(self) -> None:
        finish_typing()
        suggestion = self.suggestion(" export.xlsx")
        if path := dialogs.choose_file_to_save(
            self._window, "Export table", suggestion, _TABLE_FORMATS
        ):
            self._save_table(path, None)

    def save_template(self, kind: Kind) -> None:
        suggestion = preferences.last_folder() / f"{kind.id} template.xlsx"
        if path := dialogs.choose_file_to_save(
            self._window, "Save template", suggestion, {".xlsx": "Excel workbook"}
        ):
            self.write(path, partial(save_template, kind, path))

    def suggestion(self, ending: str, name: str = "") -> Path:
        file = self._workspace.path.name if self._workspace.path else self._workspace.table.name
        name = name or file.rpartition(".")[0] or file
        stem = "".join("_" if c in '<>:"/\\|?*' or c < " " else c for c in name)[:120]
        return preferences.last_folder() / f"{stem}{ending}"

    def write(self, path: Path, write: Callable[[], None], then: Then = None) -> None:
        """Run a job that writes a file other than the project's."""
        self.exports.write(self.exports.promise(path), lambda _: write(), then)

    def _is_open(self, path: Path) -> bool:
        if (ours := self._workspace.path) is None:
            return False
        with suppress(OSError):
            return path.samefile(ours)
        return _identity(path) == _identity(ours)

    def _save_table(self, path: Path, then: Then) -> None:
        workspace, project = self._workspace, self._workspace.project
        opening = workspace.openings

        def saved() -> None:
            self._note_written(path)
            if workspace.openings != opening:  # other work was opened meanwhile
                return
            if workspace.path is None:
                workspace.mark_saved(_with_table_of(workspace.last_saved, project), None)
            if then:
                then()

        self.write(path, partial(save_specimens, project.table, path), saved)

    def _save_project(self, path: Path, replacing: str | None, then: Then) -> None:
        workspace = self._workspace
        project, opening = workspace.project, workspace.openings

        def saved(digest: str) -> None:
            self._note_written(path)
            self.status.emit(f"Saved {path}.")
            if workspace.openings == opening:
                workspace.mark_saved(project, path, digest)
            self._go_on(then)

        def resolve(found: str | None) -> None:
            # A save that was started meanwhile meets the change itself.
            if workspace.openings == opening and not self._runner.is_busy(_LANE):
                self._resolve(path, found, then)

        def failed(error: Exception) -> None:
            if isinstance(error, ChangedOnDisk) and workspace.openings == opening:
                self._stop_waiting()
                after_typing(self._window, partial(resolve, error.found))
            else:
                self._fail(error)

        self.status.emit(f"Writing {path.name}…")
        write = partial(save_project, project, path, replacing=replacing)
        self._runner.start(_LANE, lambda _: write(), saved, failed, replaceable=False)

    def _save_displaced(self, version: Project, path: Path, then: Then) -> None:
        def saved(_: str) -> None:
            self._note_written(path)
            self.status.emit(f"Saved {path}.")
            if version in self._workspace.displaced:
                self._workspace.displaced.remove(version)
            self._go_on(then)

        write = partial(save_project, version, path, replacing=None)
        self._runner.start(_LANE, lambda _: write(), saved, self._fail, replaceable=False)

    def _go_on(self, then: Then) -> None:
        waiting, self._after_this_save = self._after_this_save, []
        for step in filter(None, (then, *waiting)):
            step()

    def _resolve(self, path: Path, found: str | None, then: Then) -> None:
        beside, opening = name_beside(path), self._workspace.openings
        if found is None:
            remedy = conflicts.ask_about_loss(self._window, path)
        elif not self._is_open(path):  # someone took the name that was chosen to keep both
            remedy = Remedy.SAVE_AS
        else:
            is_certain = self._workspace.digest != conflicts.UNKNOWN
            remedy = conflicts.ask_about_change(self._window, path, beside, is_certain)
        if self._workspace.openings != opening:  # a slow file was opened behind the question
            return
        match remedy:
            case Remedy.KEEP_BOTH:
                self._save_project(beside, None, then)
            case Remedy.OVERWRITE:  # that file, and not a still later one
                self._save_project(path, found, then)
            case Remedy.SAVE_AS:
                self.save(choose_name=True, then=then)
            case Remedy.RELOAD:
                self._reload(path)

    def _reload(self, path: Path) -> None:
        """As a step that can be undone. Whatever was to follow the save would forfeit that."""
        opening, ours = self._workspace.openings, self._workspace.path

        def show(stored: Stored) -> None:
            if (self._workspace.openings, self._workspace.path) == (opening, ours):
                self._workspace.reload(stored.project, stored.digest)
                self.status.emit(f"Reloaded {path.name}. Undo brings your own version back.")

        def read(stored: Stored) -> None:
            self._stop_waiting()
            after_typing(self._window, partial(show, stored))

        self._runner.start(
            _LANE, lambda _: read_project_file(path), read, self._fail, replaceable=False
        )

    def _note_written(self, path: Path) -> None:
        self._writes[_identity(path)] += 1
        preferences.note_recent_file(path)

    def _stop_waiting(self) -> None:
        self._after_this_save.clear()
        self.status.emit("")

    def _fail(self, error: Exception) -> None:
        self._stop_waiting()
        if isinstance(error, ReadOnlyFolder):
            advice = "Use Save as… in the File menu to save your work in another folder."
            after_typing(self._window, partial(dialogs.tell, self._window, str(error), advice))
        else:
            after_typing(self._window, partial(show_error, self._window, error))


def _identity(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def _with_table_of(saved: Project | None, project: Project) -> Project | None:
    """A spreadsheet holds one table, so anything else that has changed is still unsaved."""
    return saved.with_table(project.table) if saved and len(project.studies) == 1 else saved
