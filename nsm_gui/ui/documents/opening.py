"""Opening projects and spreadsheets. A file is read first, so a bad one disturbs nothing."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count
from nsm_gui.core.project import Project, Study
from nsm_gui.core.specimens.checks import check_table
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import recognised
from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.importing.pipeline import Preview, interpret
from nsm_gui.files.opening import describe_obstacles, open_project
from nsm_gui.files.project_file import is_project
from nsm_gui.files.sheets.workbook import open_workbook
from nsm_gui.ui import preferences
from nsm_gui.ui.documents.saving import Saving, finish_typing
from nsm_gui.ui.importing.dialog import ImportDialog
from nsm_gui.ui.importing.memory import remember_mapping, remembered_choices
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.failures import show_error

_FILTERS = (
    "Projects and spreadsheets (*.nsmproj *.xlsx *.xlsm *.xls *.ods *.csv *.tsv "
    "*.txt);;All files (*)"
)


class Purpose(Enum):
    OPEN = "Open"
    APPEND = "Append"
    ADD = "Add"


def _read(path: Path, choices: ImportChoices) -> Project | Preview:
    if is_project(path):
        return open_project(path, choices, lambda _: None)
    preview = interpret(open_workbook(path), choices)
    if preview.table is not None:
        check_table(preview.table)  # remembered, so that the window need not wait for it
    nothing_to_choose = preview.layout is None and len(preview.workbook.sheets) == 1
    if nothing_to_choose and choices.header_row is None:
        raise InputError(describe_obstacles(preview))
    return preview


class Opening(QObject):
    status = Signal(str)

    def __init__(
        self, window: QWidget, workspace: Workspace, runner: JobRunner, saving: Saving
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._runner, self._saving = (
            window,
            workspace,
            runner,
            saving,
        )

    def choose(self, purpose: Purpose = Purpose.OPEN, *, always_preview: bool = False) -> None:
        if path := dialogs.choose_file_to_open(
            self._window, purpose.value, preferences.last_folder(), _FILTERS
        ):
            self.open(path, purpose=purpose, always_preview=always_preview)

    def open(
        self,
        path: Path,
        choices: ImportChoices | None = None,
        *,
        purpose: Purpose = Purpose.OPEN,
        always_preview: bool = False,
    ) -> None:
        kind = self._workspace.table.kind.id if purpose is Purpose.APPEND else None
        given = choices or ImportChoices(kind=kind)

        def read(found: Project | Preview) -> None:
            self.status.emit("")
            if isinstance(found, Project) and purpose is Purpose.OPEN:
                self._saving.when_safe_to_discard(partial(self._show, found, path))
            elif isinstance(found, Project):
                self.use(found.table, purpose, path)
            elif (table := self._confirmed(found, purpose, always_preview)) is not None:
                self.use(recognised(table), purpose, path)

        self.status.emit(f"Reading {path.name}…")
        self._runner.start("open", lambda _: _read(path, given), read, self._fail)

    def open_example(self, load: Callable[[], SpecimenTable]) -> None:
        self._runner.start("open", lambda _: load(), self.use, self._fail)

    def new_table(self, kind: Kind, purpose: Purpose = Purpose.OPEN) -> None:
        self.use(SpecimenTable.from_columns(kind, {}), purpose)

    def use(
        self, table: SpecimenTable, purpose: Purpose = Purpose.OPEN, path: Path | None = None
    ) -> None:
        workspace = self._workspace
        finish_typing()
        settings = workspace.settings
        if table.fields != workspace.table.fields or settings.own_models:
            settings = replace(settings, own_models=(), models=None, families={})
        if purpose is Purpose.OPEN:
            if self._saving.only_cases_are_unsaved():
                self._show(Project.of(table, settings), path, keep_cases=True)
            else:
                self._saving.when_safe_to_discard(
                    partial(self._show, Project.of(table, settings), path)
                )
            return
        try:
            if purpose is Purpose.APPEND:
                workspace.edit_table(
                    "Append rows", workspace.table.with_rows(len(workspace.table), table)
                )
            else:
                workspace.edit("Add table", workspace.project.with_study(Study(table, settings)))
        except InputError as error:
            self._fail(error)
        else:
            self._announce(f"Added {count(len(table), 'specimen')} from {table.name}.", path)

    def _confirmed(
        self, preview: Preview, purpose: Purpose, always_preview: bool
    ) -> SpecimenTable | None:
        plain = all(problem.level == "detail" for problem in preview.problems)
        if plain and not always_preview and not remembered_choices(preview):
            return preview.table
        dialog = ImportDialog(preview, self._runner, self._window, purpose.value)
        if not dialogs.run_dialog(dialog):
            return None
        remember_mapping(dialog.preview)
        return dialog.preview.table

    def _show(self, project: Project, path: Path | None, keep_cases: bool = False) -> None:
        old = self._workspace.project
        shown = replace(project, cases=old.cases, details=old.details) if keep_cases else project
        self._workspace.open(shown, project, path if path and is_project(path) else None)
        name = path.name if path else project.table.name
        self._announce(f"Opened {name}: {count(len(project.table), 'specimen')}.", path)

    def _announce(self, message: str, path: Path | None) -> None:
        self.status.emit(message)
        if path:
            preferences.note_recent_file(path)

    def _fail(self, error: Exception) -> None:
        self.status.emit("")
        show_error(self._window, error)


class FinderRequests(QObject):
    """macOS passes a double-clicked file as an event, not as an argument."""

    def __init__(self, opening: Opening) -> None:
        super().__init__(opening)
        self._opening = opening

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._opening.open(Path(event.file()))
        return isinstance(event, QFileOpenEvent)
