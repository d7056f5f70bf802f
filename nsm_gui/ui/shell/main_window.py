"""The main window. It only puts the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QMainWindow, QProgressBar

from nsm_gui.core.project import Project
from nsm_gui.ui import preferences
from nsm_gui.ui.documents.autosave import Autosave
from nsm_gui.ui.documents.broken_parts import BrokenParts
from nsm_gui.ui.documents.opening import Opening
from nsm_gui.ui.documents.saving import Saving
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.shell import loading
from nsm_gui.ui.shell.menus import Menus
from nsm_gui.ui.shell.pages import Pages
from nsm_gui.ui.shell.status_line import StatusLine
from nsm_gui.ui.shell.welcome import Welcome
from nsm_gui.ui.state.live import LiveCalibration
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.table.editor import SpecimenEditor
from nsm_gui.ui.widgets.basic import column
from nsm_gui.ui.widgets.failures import show_error
from nsm_gui.version import APP_NAME

_REPAINT = QEvent.Type.UpdateRequest
_NEVER_PAINTED_MS = 1000
"""A window that starts minimised, or on a locked screen, calibrates all the same."""


class MainWindow(QMainWindow):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self._may_close = self._has_begun = False
        self.runner = JobRunner(self)
        self.workspace = Workspace(project, self)
        self.live = LiveCalibration(self.workspace, self.runner, self)
        self.saving = Saving(self, self.workspace, self.runner)
        self.opening = Opening(self, self.workspace, self.runner, self.saving)
        self.autosave = Autosave(self, self.workspace, self.runner, self.saving)
        self.editor = SpecimenEditor(self.workspace, self.runner)
        services = Services(self.workspace, self.runner, self.live, self.saving, self.editor)
        self.pages = Pages(services)
        self.welcome = Welcome(self.workspace, self.pages, self.opening)
        self.menus = Menus(self, services, self.opening, self.pages, self.welcome)
        self.status = StatusLine(self.workspace)
        self.progress = QProgressBar()
        self.broken_parts = BrokenParts(self.workspace)

        self.setCentralWidget(
            column(self.welcome, self.broken_parts, self.pages, stretch=self.pages)
        )
        self.progress.setMaximumSize(220, 16)
        self.statusBar().addWidget(self.status, 1)
        self.statusBar().addPermanentWidget(self.progress)
        self.setAcceptDrops(True)
        self.resize(1366, 768)

        self.workspace.changed.connect(self._show_title)
        self.workspace.saved.connect(self._show_title)
        self.live.state_changed.connect(self._show_progress)
        self.live.reviewed.connect(self.editor.model.take_screening)
        self.live.failed.connect(partial(show_error, self))
        self.editor.remarked.connect(self.status.remark)
        for source in (self.saving, self.opening, self.autosave):
            source.status.connect(self.status.setText)
        self._show_title()

    def event(self, event: QEvent) -> bool:
        """Passing through here keeps Python's lock for a whole repaint, not for each cell of it."""
        if event.type() != _REPAINT:
            return super().event(event)
        with self.runner.right_of_way:
            return super().event(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._begin_after(_NEVER_PAINTED_MS)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        self._begin_after(0)

    def _begin_after(self, milliseconds: int) -> None:
        """Not before it is painted: a worker's imports would hold up the first sight of it."""
        if not self._has_begun:
            QTimer.singleShot(milliseconds, self, self._begin)

    def _begin(self) -> None:
        if self._has_begun:
            return
        self._has_begun = True
        loading.load(self.runner, loading.PLOTS, self.live.follow_workspace)
        self.live.reviewed.connect(self._load_the_rest, Qt.ConnectionType.SingleShotConnection)

    def _load_the_rest(self) -> None:
        loading.load(self.runner, loading.THE_REST, lambda: None)

    def show_as_last_time(self) -> None:
        stored = QByteArray.fromHex(preferences.recall("window", "").encode(errors="replace"))
        room = self.screen().availableSize()
        if not self.restoreGeometry(stored) and (room.width() <= 1366 or room.height() <= 768):
            self.resize(room)
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.show()

    def _show_title(self) -> None:
        name = self.workspace.path.name if self.workspace.path else self.workspace.table.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')} [*]– {APP_NAME}")
        self.setWindowModified(self.workspace.is_modified)

    def _show_progress(self) -> None:
        result = self.live.result
        done = (result.draws or 0) if result and not self.live.is_stale else 0
        self.progress.setUpdatesEnabled(False)  # or setValue would repaint the window at once
        self.progress.setValue(round(100 * done / self.workspace.settings.draws))
        self.progress.setUpdatesEnabled(True)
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
            self.saving.when_safe_to_discard(self._allow_closing, quitting=True)
        event.setAccepted(self._may_close)

    def _allow_closing(self) -> None:
        preferences.remember("window", bytes(self.saveGeometry().toHex().data()).decode())
        self.close_without_asking()

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()
        self.hide()
        self.runner.shut_down()
        self.autosave.end()
