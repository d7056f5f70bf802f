"""Works the window with the mouse and keyboard."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from nsm_gui.core.design.cases import CASE_KINDS
from nsm_gui.ui.calibrate.factor_model import VALUE
from nsm_gui.ui.shell.pages import TABS

Key = Qt.Key
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
PLAIN = Qt.KeyboardModifier.NoModifier
LEFT = Qt.MouseButton.LeftButton
Button = QMessageBox.StandardButton
PATIENCE = 120_000


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.grid = qtbot, window, window.editor.grid
        self.messages = []
        self.unexpected = []
        self._replies = []
        self._answered = None
        self._watch = QTimer(interval=10)
        self._watch.timeout.connect(self._answer_dialog)
        self._watch.start()

    @property
    def unasked(self):
        """Answers for which no dialog has come."""
        return list(self._replies)

    def stop_answering(self):
        self._watch.stop()

    def leave(self):
        self.stop_answering()
        self.window.close_without_asking()
        assert not self.unexpected
        assert not self._replies

    def will_answer(self, *replies):
        """For each coming dialog: a button, a file name, or a function that works it."""
        self._replies += replies

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog is self._answered:
            return
        self._answered = dialog
        if isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
        if not self._replies:
            self.unexpected.append((dialog.windowTitle(), self.messages[-1:]))
            dialog.reject()
            return
        reply = self._replies.pop(0)
        # From a timer of its own, so that this one can answer a dialog within the dialog.
        QTimer.singleShot(0, lambda: self._reply(dialog, reply))

    def _reply(self, dialog, reply):
        try:
            if isinstance(reply, Button):
                self.click(dialog.button(reply))
            elif isinstance(dialog, QFileDialog) and not callable(reply):
                name = dialog.findChild(QLineEdit, "fileNameEdit")
                name.setText(str(reply))
                self.qtbot.keyClick(name, Key.Key_Return)
            else:
                reply(dialog)
        except Exception:
            dialog.reject()
            raise

    def wait_until(self, done):
        self.qtbot.waitUntil(lambda: bool(done()), timeout=PATIENCE)

    def settle(self):
        self.wait_until(lambda: not (self.window.runner.is_busy() or self._replies))
        self.window.activateWindow()
        self.wait_until(self.window.isActiveWindow)

    def click(self, widget, modifier=PLAIN, **where):
        self.qtbot.mouseClick(widget, LEFT, modifier, **where)

    def press_tool(self, action):
        self.click(self.window.menus.toolbar.widgetForAction(action))

    def press(self, key, modifier=PLAIN):
        self.qtbot.keyClick(QApplication.focusWidget() or self.window, key, modifier)

    def type(self, keys):
        for key in keys:
            self.qtbot.keyClicks(QApplication.focusWidget(), key)

    def fill(self, box, keys):
        self.click(box)
        box.setFocus()
        self.qtbot.keyClick(box, Key.Key_A, CTRL)
        self.qtbot.keyClick(box, Key.Key_Delete)
        self.qtbot.keyClicks(box, keys)
        self.qtbot.keyClick(box, Key.Key_Tab)

    def choose(self, box, value):
        steps = box.findData(value) - box.currentIndex()
        assert box.findData(value) >= 0
        self.qtbot.keyClick(box, Key.Key_Space)
        for _ in range(abs(steps)):
            self.qtbot.keyClick(box.view(), Key.Key_Down if steps > 0 else Key.Key_Up)
        self.qtbot.keyClick(box.view(), Key.Key_Return)

    def go_to(self, tab):
        pages = self.window.pages
        self.click(pages.tabs, pos=pages.tabs.tabRect(TABS.index(tab)).center())
        self.settle()
        return getattr(pages, {"Calibrate": "plots", "Reliability": "trust"}.get(tab, tab.lower()))

    def pick(self, button, name):
        """From the menu that a button opens. The click returns only once the menu has closed."""
        menu = button.menu()
        (action,) = (a for a in menu.actions() if a.text().replace("&", "") == name)
        QTimer.singleShot(0, lambda: self.click(menu, pos=menu.actionGeometry(action).center()))
        self.click(button)
        self.wait_until(lambda: not menu.isVisible())
        self.settle()

    def start_check(self, kind="anchorage"):
        page = self.go_to("Design")
        self.pick(page.new_check, CASE_KINDS[kind].name)
        return page

    def use_menu(self, *names):
        menu = self.window.menuBar()
        for name in names:
            (action,) = (a for a in menu.actions() if a.text().replace("&", "") == name)
            self.click(menu, pos=menu.actionGeometry(action).center())
            if menu := action.menu():
                self.wait_until(menu.isVisible)
        self.settle()

    def open(self, path, *replies):
        self.will_answer(path, *replies)
        self.press_tool(self.window.menus.open)
        self.settle()

    def index(self, position, name):
        names = ["use", *(field.name for field in self.window.workspace.table.fields)]
        return self.window.editor.model.index(position, names.index(name))

    def click_cell(self, position, name, modifier=PLAIN):
        index = self.index(position, name)
        self.grid.scrollTo(index)
        self.grid.setFocus()
        area = self.grid.visualRect(index)
        point = area.center()
        if name == "use":
            point.setX(area.left() + 9)
        self.click(self.grid.viewport(), modifier, pos=point)

    def click_heading(self, name):
        header, column = self.grid.horizontalHeader(), self.index(0, name).column()
        self.grid.scrollTo(self.index(0, name))
        point = header.rect().center()
        point.setX(header.sectionViewportPosition(column) + header.sectionSize(column) // 2)
        self.click(header.viewport(), pos=point)

    def edit_cell(self, position, name, keys):
        self.click_cell(position, name)
        self.type(keys)
        self.press(Key.Key_Return)
        self.wait_until(lambda: self.grid.state() != self.grid.State.EditingState)

    def cell(self, position, name):
        return self.index(position, name).data()

    def column(self, name):
        return [
            self.cell(position, name) for position in range(self.window.editor.model.rowCount())
        ]

    def factor(self, row, column=VALUE):
        return self.window.pages.factors.model.index(row, column).data()
