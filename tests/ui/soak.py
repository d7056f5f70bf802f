"""A restless user: seeded random edits, undos, switches, starts and stops."""

import gc
import random

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from nsm_gui.ui.shell.pages import TABS
from tests.ui.user import CTRL, SHIFT, Key


class Restless:
    def __init__(self, user, seed):
        self.user, self.window, self.random = user, user.window, random.Random(seed)
        self.form = self.window.pages.settings_form

    def act(self, times):
        """Never waits for a result, so that jobs are overtaken at every stage."""
        actions = {
            self.edit: 8, self.tick: 2, self.delete: 1, self.undo: 4, self.redo: 2, self.model: 3,
            self.method: 2, self.target: 1, self.start: 2, self.stop: 2, self.look_around: 1,
        }  # fmt: skip
        for action in self.random.choices(list(actions), list(actions.values()), k=times):
            action()
            self.user.qtbot.wait(self.random.choice([0, 0, 5, 30]))

    def rest(self):
        self.stop()
        self.user.settle()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()

    def _row(self):
        return self.random.randrange(self.window.editor.model.rowCount())

    def edit(self):
        name = self.random.choice(["Fmax", "fcm", "Lb"])
        self.user.edit_cell(self._row(), name, f"{self.random.uniform(25, 90):.1f}")

    def tick(self):
        self.user.click_cell(self._row(), "use")

    def delete(self):
        self.user.click_cell(self._row(), "Lb")
        self.user.press(Key.Key_Minus, CTRL)

    def undo(self):
        self.user.grid.setFocus()
        self.user.press(Key.Key_Z, CTRL)

    def redo(self):
        self.user.grid.setFocus()
        self.user.press(Key.Key_Y, CTRL)

    def model(self):
        models = self.window.pages.models.list
        item = models.topLevelItem(self.random.randrange(models.topLevelItemCount()))
        models.scrollToItem(item)
        self.user.click(models.viewport(), pos=models.visualItemRect(item).center())
        self.user.qtbot.keyClick(models, Key.Key_Space)

    def method(self):
        box = self.form.method
        self.user.choose(box, box.itemData(self.random.randrange(box.count())))
        self.window.activateWindow()
        self.user.wait_until(self.window.isActiveWindow)

    def target(self):
        self.user.fill(self.form.beta, self.random.choice(["3.3", "3.8", "4.3"]))

    def start(self):
        self.user.press(Key.Key_F5)

    def stop(self):
        self.user.press(Key.Key_F5, SHIFT)

    def look_around(self):
        tabs = self.window.pages.tabs
        for position in (self.random.randrange(1, len(TABS)), 0):
            self.user.click(tabs, pos=tabs.tabRect(position).center())
            self.user.qtbot.wait(40)
