"""The menus and the toolbar."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QWidget

from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.files.examples import EXAMPLES
from nsm_gui.ui import preferences
from nsm_gui.ui.documents.opening import Opening, Purpose
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.shell.pages import TABS, Pages
from nsm_gui.ui.shell.welcome import Welcome
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import make_action
from nsm_gui.ui.widgets.failures import show_error
from nsm_gui.ui.widgets.theme import THEMES, apply_theme, theme_in_force
from nsm_gui.version import APP_NAME

Key = QKeySequence.StandardKey


class Menus:
    def __init__(
        self,
        window: QMainWindow,
        services: Services,
        opening: Opening,
        pages: Pages,
        welcome: Welcome,
    ) -> None:
        self._window, self._services = window, services
        self._opening, self._pages = opening, pages
        self._action = action = partial(make_action, window)
        history = services.workspace.history
        self.open = action(
            "&Open…", opening.choose, Key.Open, tip="Open a project or a spreadsheet"
        )
        self.save = action("&Save", services.saving.save, Key.Save, tip="Save the project")
        self.export = action(
            "&Export report…",
            pages.export_report,
            "Ctrl+E",
            tip="Write a report of the calibration or the design on show",
        )
        self.undo = history.createUndoAction(window, "&Undo")
        self.undo.setShortcuts(Key.Undo)
        self.undo.setIconText("Undo")
        self.redo = history.createRedoAction(window, "&Redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.redo.setIconText("Redo")

        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        self._edit_menu(bar.addMenu("&Edit"))
        self._specimens_menu(bar.addMenu("&Specimens"))
        self._analysis_menu(bar.addMenu("&Analysis"))
        self._view_menu(bar.addMenu("&View"))
        manual = action("&Manual", self._manual, "F1")
        bar.addMenu("&Help").addActions(
            [
                manual,
                action("&Where to begin", welcome.offer),
                action(f"&About {APP_NAME}", self._about),
            ]
        )
        self._toolbar()

    def _file_menu(self, menu: QMenu) -> None:
        action, opening, saving = self._action, self._opening, self._services.saving
        menu.addMenu("&New").addActions(
            [action(k.name, partial(opening.new_table, k)) for k in KINDS.values()]
        )
        menu.addAction(self.open)
        menu.addAction(
            action(
                "Open with pre&view…", partial(opening.choose, always_preview=True), "Ctrl+Shift+O"
            )
        )
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        examples = menu.addMenu("Exa&mples")
        examples.addActions(
            [action(name, partial(opening.open_example, load)) for name, load in EXAMPLES.values()]
        )
        menu.addSeparator()
        menu.addAction(self.save)
        menu.addAction(action("Save &as…", partial(saving.save, choose_name=True), "Ctrl+Shift+S"))
        menu.addAction(action("Export &table…", saving.export_table))
        menu.addAction(self.export)
        templates = [
            action(f"{kind.name}…", partial(saving.save_template, kind)) for kind in KINDS.values()
        ]
        menu.addMenu("E&xcel template").addActions(templates)
        menu.addSeparator()
        menu.addAction(action("&Quit", self._window.close, "Ctrl+Q"))

    def _list_recent(self) -> None:
        self.recent.clear()
        for number, path in enumerate(preferences.recent_files(), start=1):
            name = f"&{number} {path.name.replace('&', '&&')}"
            self.recent.addAction(
                make_action(self.recent, name, partial(self._opening.open, path), tip=str(path))
            )
        if self.recent.isEmpty():
            self.recent.addAction("No files yet").setEnabled(False)

    def _edit_menu(self, menu: QMenu) -> None:
        editor = self._services.editor
        find = editor.find_bar
        for group in (
            [self.undo, self.redo],
            editor.commands.cell_actions,
            [find.start, find.next, find.previous],
        ):
            menu.addActions(group)
            menu.addSeparator()

    def _specimens_menu(self, menu: QMenu) -> None:
        action, opening = self._action, self._opening
        workspace, editor = self._services.workspace, self._services.editor
        menu.addActions(editor.commands.row_actions)
        menu.addSeparator()
        menu.addActions([*editor.sort_actions, editor.list_problems, editor.show_left_out])
        menu.addSeparator()
        menu.addAction(action("App&end rows from a file…", partial(opening.choose, Purpose.APPEND)))
        add = menu.addMenu("Add a &table to the project")
        add.addAction(action("From a &file…", partial(opening.choose, Purpose.ADD)))
        add.addActions(
            [
                action(f"Empty: {k.name}", partial(opening.new_table, k, Purpose.ADD))
                for k in KINDS.values()
            ]
        )
        menu.addAction(action("Re&name table…", self._rename_table))
        remove = action(
            "Re&move table",
            lambda: workspace.edit("Remove table", workspace.project.without_current_study()),
        )
        menu.addAction(remove)
        menu.aboutToShow.connect(lambda: remove.setEnabled(len(workspace.project.studies) > 1))

    def _rename_table(self) -> None:
        workspace = self._services.workspace
        if name := dialogs.ask_text(
            self._window, "Rename table", "Name, as reports show it", workspace.table.name
        ):
            workspace.edit_table("Rename table", replace(workspace.table, name=name))

    def _analysis_menu(self, menu: QMenu) -> None:
        live, form = self._services.live, self._pages.settings_form
        stop = self._action("S&top", live.stop, "Shift+F5")
        live.state_changed.connect(lambda: stop.setEnabled(live.is_simulating))
        menu.addAction(self._action("&Materials…", form.edit_materials))
        menu.addAction(self._action("&Simulate", form.start_simulation, "F5"))
        menu.addAction(stop)

    def _view_menu(self, menu: QMenu) -> None:
        def choose(theme: str) -> None:
            apply_theme(theme)
            preferences.remember("theme", theme)

        for number, tab in enumerate(TABS, start=1):
            menu.addAction(self._action(tab, partial(self._pages.choose, tab), f"Ctrl+{number}"))
        menu.addAction(self._action("&Warnings", self._pages.show_warnings, "F7"))
        menu.addSeparator()
        themes = QActionGroup(menu)
        for theme, name in THEMES.items():
            choice = make_action(menu, name, partial(choose, theme))
            choice.setCheckable(True)
            choice.setChecked(theme == theme_in_force())
            menu.addAction(themes.addAction(choice))

    def _toolbar(self) -> None:
        self.toolbar = self._window.addToolBar("Main")
        self.toolbar.setObjectName("main")
        self.toolbar.setMovable(False)
        self.toolbar.toggleViewAction().setVisible(False)
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.toolbar.addWidget(self._pages.tabs)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.toolbar.addWidget(gap)
        for group in ((self.open, self.save), (self.undo, self.redo), (self.export,)):
            self.toolbar.addSeparator()
            self.toolbar.addActions(group)

    def _manual(self) -> None:
        from nsm_gui.ui.shell.help import Manual

        manual = self._window.findChild(Manual) or Manual(self._window)
        manual.show()
        manual.raise_()

    def _about(self) -> None:
        from nsm_gui.ui.shell.help import about_blocks, show_about

        window = self._window
        self._services.runner.start(
            "about",
            lambda _: about_blocks(),
            partial(show_about, window),
            partial(show_error, window),
        )
