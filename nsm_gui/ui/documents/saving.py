"""Saving the project and exporting its table."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from nsm_gui.core.project import Project
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.files.export import save_specimens, save_template
from nsm_gui.files.project_file import PROJECT_ENDING, is_project, save_project
from nsm_gui.ui import preferences
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.dialogs import Button
from nsm_gui.ui.widgets.failures import show_error

_TABLE_FORMATS = {".xlsx": "Excel workbook, the table only", ".csv": "CSV file, the table only"}
_ALL_FORMATS = {PROJECT_ENDING: "NSM Studio project", **_TABLE_FORMATS}


def finish_typing() -> None:
    """Enter what is being typed, since a shortcut or toolbar button does not take the focus."""
    if typing := QApplication.focusWidget():
        typing.clearFocus()
        if typing.isVisible():
            typing.setFocus()


class Saving(QObject):
    status = Signal(str)

    def __init__(self, window: QWidget, workspace: Workspace, runner: JobRunner) -> None:
        super().__init__(window)
        self._window, self._workspace, self._runner = window, workspace, runner

    def only_cases_are_unsaved(self) -> bool:
        """Whether other tests can be opened without a question: settings and cases carry over."""
        workspace, saved = self._workspace, self._workspace.last_saved
        project = workspace.project
        if not saved or workspace.path or project.settings.own_models:
            return False
        return [s.table for s in project.studies] == [s.table for s in saved.studies]

    def when_safe_to_discard(self, then: Callable[[], object]) -> None:
        finish_typing()
        workspace, answer = self._workspace, Button.Discard
        if workspace.is_modified:
            answer = dialogs.ask(
                self._window,
                "Save the changes to "
                f"{workspace.path.name if workspace.path else workspace.table.name}?",
                "They will be lost if you do not.",
                Button.Save | Button.Discard | Button.Cancel,
                Button.Save,
            )
        if answer == Button.Save:
            # Whatever that save did not take in is asked about in its turn.
            self.save(then=partial(self.when_safe_to_discard, then))
        elif answer == Button.Discard:
            then()

    def save(self, *, choose_name: bool = False, then: Callable[[], object] | None = None) -> None:
        finish_typing()
        path = self._workspace.path
        if path is None or choose_name:
            path = dialogs.choose_file_to_save(
                self._window, "Save", path or self.suggestion(PROJECT_ENDING), _ALL_FORMATS
            )
        if path:
            self._save_to(path, then)

    def export_table(self) -> None:
        finish_typing()
        suggestion = self.suggestion(" export.xlsx")
        if path := dialogs.choose_file_to_save(
            self._window, "Export table", suggestion, _TABLE_FORMATS
        ):
            self._save_to(path, None)

    def save_template(self, kind: Kind) -> None:
        suggestion = preferences.last_folder() / f"{kind.id} template.xlsx"
        if path := dialogs.choose_file_to_save(
            self._window, "Save template", suggestion, {".xlsx": "Excel workbook"}
        ):
            self.write(path, partial(save_template, kind, path))

    def suggestion(self, ending: str, name: str = "") -> Path:
        file = self._workspace.path.name if self._workspace.path else self._workspace.table.name
        name = name or file.rpartition(".")[0] or file
        stem = "".join("_" if c in '<>:"/\\|?*' else c for c in name)
        return preferences.last_folder() / f"{stem}{ending}"

    def write(
        self, path: Path, write: Callable[[], None], then: Callable[[], object] | None = None
    ) -> None:
        """Run a job that writes a file. It always runs to its end."""

        def written(_: None) -> None:
            preferences.note_folder(path)
            self.status.emit(f"Saved {path}.")
            if then:
                then()

        def failed(error: Exception) -> None:
            self.status.emit("")
            show_error(self._window, error)

        self.status.emit(f"Writing {path.name}…")
        self._runner.start("save", lambda _: write(), written, failed, replaceable=False)

    def _save_to(self, path: Path, then: Callable[[], object] | None) -> None:
        workspace, project = self._workspace, self._workspace.project
        opening = workspace.openings

        def saved() -> None:
            preferences.note_recent_file(path)
            if workspace.openings != opening:  # other work was opened meanwhile
                return
            if is_project(path):
                workspace.mark_saved(project, path)
            elif workspace.path is None:
                workspace.mark_saved(_with_table_of(workspace.last_saved, project), None)
            if then:
                then()

        write = (
            partial(save_project, project, path)
            if is_project(path)
            else partial(save_specimens, project.table, path)
        )
        self.write(path, write, saved)


def _with_table_of(saved: Project | None, project: Project) -> Project | None:
    """A spreadsheet holds one table, so anything else that has changed is still unsaved."""
    return saved.with_table(project.table) if saved and len(project.studies) == 1 else saved
