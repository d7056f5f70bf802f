"""The main window. It only places the panels and wires them together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QProgressBar,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.project import Project
from nsm_gui.ui.calibrate.factor_table import FactorTable
from nsm_gui.ui.calibrate.live import LiveCalibration
from nsm_gui.ui.calibrate.model_selector import ModelSelector
from nsm_gui.ui.calibrate.plots import CalibrationPlots
from nsm_gui.ui.calibrate.settings_form import SettingsForm
from nsm_gui.ui.documents.autosave import Autosave
from nsm_gui.ui.documents.opening import Opening
from nsm_gui.ui.documents.reporting import Reporting
from nsm_gui.ui.documents.saving import Saving
from nsm_gui.ui.failures import show_error
from nsm_gui.ui.menus import Menus
from nsm_gui.ui.runner import JobRunner
from nsm_gui.ui.table.editor import SpecimenEditor
from nsm_gui.ui.warnings_panel import WarningsPanel
from nsm_gui.ui.widgets import plain_label
from nsm_gui.ui.workspace import Workspace
from nsm_gui.version import APP_NAME


def _splitter(orientation: Qt.Orientation, *parts: tuple[QWidget, int, int]) -> QSplitter:
    """Each part is a widget, its starting size and its share of any more room."""
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=8)
    for position, (widget, _, stretch) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(position, stretch)
    splitter.setSizes([size for _, size, _ in parts])
    return splitter


class MainWindow(QMainWindow):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._may_close = False
        self.runner = JobRunner(self)
        self.workspace = Workspace(project, self)
        self.live = LiveCalibration(self.workspace, self.runner, self)
        self.saving = Saving(self, self.workspace, self.runner)
        self.opening = Opening(self, self.workspace, self.runner, self.saving)
        self.reporting = Reporting(self, self.live, self.saving)
        self.autosave = Autosave(self, self.workspace, self.runner)

        self.models = ModelSelector(self.workspace, self.live)
        self.warnings = WarningsPanel()
        self.plots = CalibrationPlots(self.live)
        self.editor = SpecimenEditor(self.workspace)
        self.settings_form = SettingsForm(self.workspace, self.live)
        self.factors = FactorTable(self.live)
        self.status = plain_label()
        self.progress = QProgressBar()
        self.menus = Menus(self)
        self._lay_out()
        self._connect()
        self._show_title()
        self.live.recalculate()

    def _lay_out(self) -> None:
        right = QWidget()
        column = QVBoxLayout(right)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.settings_form)
        column.addWidget(self.factors, 1)
        down = Qt.Orientation.Vertical
        body = _splitter(
            Qt.Orientation.Horizontal,
            (_splitter(down, (self.models, 490, 3), (self.warnings, 170, 1)), 240, 0),
            (_splitter(down, (self.plots, 350, 1), (self.editor, 310, 1)), 810, 1),
            (right, 290, 0),
        )
        body.setContentsMargins(8, 6, 8, 0)
        self.setCentralWidget(body)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.status.setIndent(6)
        self.statusBar().addWidget(self.status, 1)
        self.progress.setMaximumSize(220, 16)
        self.statusBar().addPermanentWidget(self.progress)
        self.setAcceptDrops(True)
        self.resize(1366, 768)

    def _connect(self) -> None:
        self.workspace.changed.connect(self._show_title)
        self.workspace.saved.connect(self._show_title)
        self.live.state_changed.connect(self._show_progress)
        self.live.result_changed.connect(self._show_result)
        self.live.focus_changed.connect(self._show_result)
        self.live.failed.connect(partial(show_error, self))
        for source in (self.saving, self.opening, self.autosave):
            source.status.connect(self.status.setText)
        self.plots.row_clicked.connect(self.editor.reveal_row)
        self.editor.rows_selected.connect(self.plots.mark_rows)
        self.settings_form.simulation_started.connect(self.plots.show_convergence)

    def _show_title(self) -> None:
        name = self.workspace.path.name if self.workspace.path else self.workspace.table.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')} [*]– {APP_NAME}")
        self.setWindowModified(self.workspace.is_modified)

    def _show_result(self) -> None:
        if self.live.result and not self.live.is_stale:
            self.editor.show_usage(self.live.focused_result)
            self.warnings.show_warnings(self.live.result.warnings)

    def _show_progress(self) -> None:
        result = self.live.result
        done = (result.draws or 0) if result and not self.live.is_stale else 0
        self.progress.setValue(round(100 * done / self.workspace.settings.draws))
        self.progress.setVisible(self.live.is_simulating)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.opening.open(Path(event.mimeData().urls()[0].toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            self.saving.when_safe_to_discard(self.close_without_asking)
        event.setAccepted(self._may_close)
        if self._may_close:
            self.hide()
            self.runner.shut_down()
            self.autosave.end()

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()
