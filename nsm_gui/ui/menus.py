"""The menus and the toolbar."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from nsm_gui.files.examples import pullout_tests
from nsm_gui.ui import dialogs
from nsm_gui.ui.theme import THEMES, apply_theme
from nsm_gui.ui.widgets import make_action
from nsm_gui.version import APP_NAME, __version__

if TYPE_CHECKING:
    from nsm_gui.ui.main_window import MainWindow

Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        action, files, history = (
            partial(make_action, window),
            window.files,
            window.workspace.history,
        )
        self.open = action(
            "&Open…", files.choose_and_open, Key.Open, tip="Open a spreadsheet of specimens"
        )
        self.save = action("&Save", files.save, Key.Save, tip="Save the specimens")
        self.export = action(
            "&Export report…",
            files.choose_and_export_report,
            "Ctrl+E",
            tip="Write the calibration as a PDF report",
        )
        self.undo = history.createUndoAction(window, "&Undo")
        self.undo.setShortcuts(Key.Undo)
        self.undo.setIconText("Undo")
        self.redo = history.createRedoAction(window, "&Redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.redo.setIconText("Redo")
        self.stop = action("S&top", window.live.stop, "Shift+F5")
        window.live.state_changed.connect(lambda: self.stop.setEnabled(window.live.is_simulating))

        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        bar.addMenu("&Edit").addActions([self.undo, self.redo])
        bar.addMenu("&Specimens").addActions(window.editor.grid.actions())
        bar.addMenu("&Analysis").addActions(
            [
                action("&Materials…", window.settings_form.edit_materials),
                action("&Simulate", window.settings_form.start_simulation, "F5"),
                self.stop,
            ]
        )
        self._view_menu(bar.addMenu("&View"))
        bar.addMenu("&Help").addAction(action(f"&About {APP_NAME}", self._about))
        self._toolbar()

    def _file_menu(self, menu: QMenu) -> None:
        action, files = partial(make_action, self._window), self._window.files
        menu.addAction(self.open)
        menu.addAction(action("Open the 128 &published tests", partial(files.open, None)))
        menu.addSeparator()
        menu.addAction(self.save)
        menu.addAction(action("Save &as…", partial(files.save, choose_name=True), "Ctrl+Shift+S"))
        menu.addAction(self.export)
        menu.addSeparator()
        menu.addAction(action("&Quit", self._window.close, "Ctrl+Q"))

    def _view_menu(self, menu: QMenu) -> None:
        themes = QActionGroup(menu)
        for theme, name in THEMES.items():
            choice = make_action(menu, name, partial(apply_theme, theme))
            choice.setCheckable(True)
            choice.setChecked(theme == "system")
            menu.addAction(themes.addAction(choice))

    def _toolbar(self) -> None:
        self.toolbar = self._window.addToolBar("Main")
        self.toolbar.setObjectName("main")
        self.toolbar.setMovable(False)
        self.toolbar.toggleViewAction().setVisible(False)
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        for group in ((self.open, self.save), (self.undo, self.redo), (self.export,)):
            self.toolbar.addActions(group)
            self.toolbar.addSeparator()

    def _about(self) -> None:
        dataset = pullout_tests().dataset
        dialogs.ask(
            self._window,
            f"{APP_NAME} {__version__}, under the MIT licence",
            "Calibrates Eurocode partial safety factors for FRP-strengthened concrete from tests."
            + (f"\n\n{dataset.title}. {dataset.credit}" if dataset else ""),
            dialogs.Button.Ok,
            dialogs.Button.Ok,
            QMessageBox.Icon.Information,
        )
