"""Opening projects and spreadsheets. A file is read first, so a bad one disturbs nothing."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count
from nsm_gui.core.project import Project, Study
from nsm_gui.core.provisions.switched_off import require_same_meaning
from nsm_gui.core.specimens.checks import check_table
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.numbering import explained
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import recognised
from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.project_file import Stored, is_project, read_project_file
from nsm_gui.ui import preferences
from nsm_gui.ui.documents.broken_parts import listed
from nsm_gui.ui.documents.saving import Saving
from nsm_gui.ui.documents.typed_text import after_typing, finish_typing
from nsm_gui.ui.jobs.runner import JobControl, JobRunner
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.failures import show_error

if TYPE_CHECKING:
    from nsm_gui.files.importing.pipeline import Preview
    from nsm_gui.files.sheets.workbook import Workbook

_FILTERS = (
    "Projects and spreadsheets (*.nsmproj *.xlsx *.xlsm *.xls *.ods *.csv *.tsv "
    "*.txt);;All files (*)"
)

Found = TypeVar("Found")


class Purpose(Enum):
    OPEN = "Open"
    APPEND = "Append"
    ADD = "Add"


def _read(path: Path, choices: ImportChoices) -> "Stored | Preview":
    # Here and below, so that the window can open before the import is loaded.
    from nsm_gui.files.importing.pipeline import interpret
    from nsm_gui.files.opening import describe_obstacles, pick_table
    from nsm_gui.files.sheets.workbook import open_workbook

    if is_project(path):
        stored = read_project_file(path)
        return replace(stored, project=pick_table(stored.project, choices, path.name))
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
        finish_typing()
        kind = self._workspace.table.kind.id if purpose is Purpose.APPEND else None
        given = choices or ImportChoices(kind=kind)
        writes = self._saving.times_written(path)

        def unless_saved_over(show: Callable[[], None]) -> None:
            """The answer to "Save the changes?" may have replaced the file that was read."""
            if self._saving.times_written(path) == writes:
                show()
            else:
                self.open(path, choices, purpose=purpose, always_preview=always_preview)

        def read(found: "Stored | Preview") -> None:
            self.status.emit("")
            if isinstance(found, Stored) and purpose is Purpose.OPEN:
                show = partial(self._show_project, found, path)
                self._saving.when_safe_to_discard(partial(unless_saved_over, show))
            elif isinstance(found, Stored):
                self._take_from(found.project, purpose, path)
            else:
                table = self._confirmed(found, purpose, always_preview)
                if table is not None and purpose is Purpose.OPEN:
                    self._replace_work(recognised(table), path, unless_saved_over)
                elif table is not None:
                    self.use(recognised(table), purpose, path)
                self._free(found.workbook)

        self.status.emit(f"Reading {path.name}…")
        self._start(partial(_read, path, given), read)

    def _free(self, workbook: "Workbook") -> None:
        """On a worker, once the window has let go of the preview."""

        def job(control: JobControl) -> None:
            control.give_way()
            workbook.forget_sheets()

        self._runner.start("freeing", job, lambda _: None, self._fail)

    def open_example(self, load: Callable[[], SpecimenTable]) -> None:
        finish_typing()
        self._start(load, self.use)

    def _start(self, read: Callable[[], Found], take: Callable[[Found], None]) -> None:
        self._runner.start(
            "open",
            lambda _: read(),
            lambda found: after_typing(self._window, partial(take, found)),
            lambda error: after_typing(self._window, partial(self._fail, error)),
        )

    def new_table(self, kind: Kind, purpose: Purpose = Purpose.OPEN) -> None:
        self.use(SpecimenTable.from_columns(kind, {}), purpose)

    def use(
        self, table: SpecimenTable, purpose: Purpose = Purpose.OPEN, path: Path | None = None
    ) -> None:
        finish_typing()
        if purpose is Purpose.OPEN:
            self._replace_work(table, path, lambda show: show())
        else:
            study = self._study_of(table).with_doubts_of(self._workspace.project.study)
            self._join(study, purpose, path)

    def _study_of(self, table: SpecimenTable, project: Project | None = None) -> Study:
        """With the settings and loads in use, as far as they suit it."""
        study = (project or self._workspace.project).study
        settings = study.settings
        if table.fields != study.table.fields or settings.own_models:
            settings = replace(settings, own_models=(), models=None, families={})
        # A restriction that came along unseen would trim the new table.
        return Study(table, replace(settings, modes={}), loads=study.loads)

    def _replace_work(
        self, table: SpecimenTable, path: Path | None, run: Callable[[Callable[[], None]], None]
    ) -> None:
        finish_typing()
        cases_stay = self._saving.only_cases_are_unsaved()
        show = partial(self._show_table, self._study_of(table), path, cases_stay)
        self._saving.when_safe_to_discard(partial(run, show), cases_stay=cases_stay)

    def _take_from(self, project: Project, purpose: Purpose, path: Path) -> None:
        """Its table on show, which brings its own settings and models if it is added."""
        finish_typing()
        self._join(project.study, purpose, path)
        if project.set_aside:  # the table that was meant may be one of them
            cautions = listed([part.explanation for part in project.set_aside])
            dialogs.tell(self._window, f"Parts of {path.name} cannot be read.", cautions)

    def _join(self, study: Study, purpose: Purpose, path: Path | None) -> None:
        workspace, table, numbered = self._workspace, study.table, ""
        try:
            if purpose is Purpose.APPEND:
                longer = workspace.table.with_rows(len(workspace.table), table)
                require_same_meaning(workspace.settings.own_models, workspace.table, longer)
                new = longer.origin.additions[len(workspace.table.origin.additions) :]
                workspace.edit_table("Append rows", longer)
                numbered = "".join(f" {explained(one)}" for one in new) if len(table) else ""
            else:
                workspace.edit("Add table", workspace.project.with_study(study))
        except InputError as error:
            self._fail(error)
        else:
            added = f"Added {count(len(table), 'specimen')} from {table.name}."
            self._announce(added + numbered, path)

    def _confirmed(
        self, preview: "Preview", purpose: Purpose, always_preview: bool
    ) -> SpecimenTable | None:
        from nsm_gui.ui.importing.memory import remember_mapping, remembered_choices

        plain = all(problem.level == "detail" for problem in preview.problems)
        if plain and not always_preview and not remembered_choices(preview):
            return preview.table
        from nsm_gui.ui.importing.dialog import ImportDialog

        dialog = ImportDialog(preview, self._runner, self._window, purpose.value)
        if not dialogs.run_dialog(dialog):
            return None
        remember_mapping(dialog.preview)
        return dialog.preview.table

    def _show_project(self, stored: Stored, path: Path) -> None:
        project = stored.project
        self._workspace.open(project, project, path, stored.digest)
        opened = f"Opened {path.name}: {count(len(project.table), 'specimen')}."
        self._announce(" ".join([opened, *stored.notes]), path)

    def _show_table(self, study: Study, path: Path | None, keep_cases: bool) -> None:
        old, project = self._workspace.project, Project((study,))
        shown = project
        if keep_cases:  # nobody was asked, so settings that were unsaved stay so
            shown = replace(project, cases=old.cases, details=old.details, products=old.products)
            project = Project((self._study_of(study.table, self._workspace.last_saved),))
        self._workspace.open(shown, project)
        name = path.name if path else study.table.name
        self._announce(f"Opened {name}: {count(len(study.table), 'specimen')}.", path)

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
