"""Memory over 2,000 random actions in the window. Linux only."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication
from pytestqt.qt_compat import qt_api
from pytestqt.qtbot import QtBot

from nsm_gui import load_specimens
from nsm_gui.core.project import Project
from nsm_gui.ui.shell.main_window import MainWindow
from tests.ui.soak import Restless
from tests.ui.user import User

folder = tempfile.TemporaryDirectory()
os.environ.update(NSM_STUDIO_HOME=folder.name, QT_QPA_PLATFORM="offscreen")
qInstallMessageHandler(lambda *_: None)  # without a screen, Qt remarks on every pop-up
qt_api.set_qt_api("pyside6")
application = QApplication([])
window = MainWindow(Project.of(load_specimens()))
window.show()
restless = Restless(user := User(QtBot(None), window), seed=2)
user.wait_until(lambda: window.live.result)
user.settle()
sizes = []
for _ in range(4):
    restless.act(500)
    restless.rest()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    sizes.append(pages * os.sysconf("SC_PAGE_SIZE") / 2**20)
user.leave()
listed = ", ".join(f"{size:.0f}" for size in sizes)
print(f"  MB after each 500 actions: {listed}; last / first {sizes[-1] / sizes[0]:.2f}")
