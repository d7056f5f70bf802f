"""Opening, saving and exporting, on worker threads and without ever discarding work unasked."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.project import Project
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import load_specimens
from nsm_gui.files.export import save_specimens
from nsm_gui.reports.export import export_report
from nsm_gui.ui import dialogs
from nsm_gui.ui.calibrate.live import LiveCalibration
from nsm_gui.ui.dialogs import Button
from nsm_gui.ui.failures import show_error
from nsm_gui.ui.runner import JobRunner
from nsm_gui.ui.workspace import Workspace

_TABLE_FORMATS = {".xlsx": "Excel workbook", ".csv": "CSV file"}


def finish_typing() -> None:
    """Enter what is being typed, since a shortcut or toolbar button does not take the focus."""
    if typing := QApplication.focusWidget():
        typing.clearFocus()
        if typing.isVisible():
            typing.setFocus()


class FileActions(QObject):
    status = Signal(str)
    exported = Signal(object)

    def __init__(
        self, window: QWidget, workspace: Workspace, live: LiveCalibration, runner: JobRunner
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._live, self._runner = window, workspace, live, runner
        self._folder = Path.home()

    def choose_and_open(self) -> None:
        filters = "Spreadsheets (*.xlsx *.csv);;All files (*)"
        if path := dialogs.choose_file_to_open(
            self._window, "Open specimens", self._folder, filters
        ):
            self.open(path)

    def open(self, path: Path | None) -> None:
        """The file is read first, so that a bad one leaves the open work untouched."""

        def show(table: SpecimenTable) -> None:
            self._workspace.open(Project(table, self._workspace.settings))
            self._folder = path.resolve().parent if path else self._folder
            self.status.emit(f"Opened {table.name}.")

        def loaded(table: SpecimenTable) -> None:
            self.status.emit("")
            self.when_safe_to_discard(partial(show, table))

        self.status.emit("Opening…")
        self._runner.start("open", lambda _: load_specimens(path), loaded, self._fail)

    def when_safe_to_discard(self, then: Callable[[], object]) -> None:
        finish_typing()
        answer = Button.Discard
        if self._workspace.is_modified:
            answer = dialogs.ask(
                self._window,
                f"Save the changes to {self._workspace.table.name}?",
                "They will be lost if you do not.",
                Button.Save | Button.Discard | Button.Cancel,
                Button.Save,
            )
        if answer == Button.Save:
            # Edits made while the save was running are asked about in their turn.
            self.save(then=partial(self.when_safe_to_discard, then))
        elif answer == Button.Discard:
            then()

    def save(self, *, choose_name: bool = False, then: Callable[[], object] | None = None) -> None:
        finish_typing()
        path = self._workspace.path
        if path is None or choose_name:
            suggestion = path or self._folder / f"{self._stem()}.xlsx"
            path = dialogs.choose_file_to_save(
                self._window, "Save specimens", suggestion, _TABLE_FORMATS
            )
        if path is None:
            return
        project = self._workspace.project

        def saved(_: None) -> None:
            self._folder = path.parent
            self._workspace.mark_saved(project, path)
            self.status.emit(f"Saved {path}.")
            if then:
                then()

        self.status.emit("Saving…")
        self._runner.start(
            "save",
            lambda _: save_specimens(project.table, path),
            saved,
            self._fail,
            replaceable=False,
        )

    def choose_and_export_report(self) -> None:
        finish_typing()
        suggestion = self._folder / f"{self._stem()} calibration.pdf"
        formats = {".pdf": "PDF document"}
        if path := dialogs.choose_file_to_save(self._window, "Export report", suggestion, formats):
            self.export_report(path)

    def export_report(self, path: Path) -> None:
        """Waits for the calculation, so that an out-of-date result is never exported."""

        def written(_: None) -> None:
            self._folder = path.parent
            self.status.emit(f"Exported {path}.")
            self.exported.emit(path)

        def write(result: Calibration | None) -> None:
            if result is None or not result.factors:
                self.status.emit("")
                dialogs.tell(
                    self._window,
                    "There are no up-to-date factors to report.",
                    "Tick a model that has enough specimens, and let the calculation finish.",
                )
                return
            self.status.emit("Writing the report…")
            self._runner.start(
                "report",
                lambda _: export_report(result, path),
                written,
                self._fail,
                replaceable=False,
            )

        self.status.emit("The report will be written when the calculation ends…")
        self._live.when_settled(write)

    def _stem(self) -> str:
        return Path(self._workspace.path or self._workspace.table.name).stem

    def _fail(self, error: Exception) -> None:
        self.status.emit("")
        show_error(self._window, error)
