"""Takes the manual's pictures again: ``python -m tests.docs.screenshots``. Needs a screen."""

import os
import tempfile

from PIL import Image
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from nsm_gui import load_specimens
from nsm_gui.core.project import Project
from nsm_gui.files.bundled import manual_file
from nsm_gui.ui.shell.main_window import MainWindow
from nsm_gui.ui.shell.pages import TABS
from nsm_gui.ui.widgets.theme import apply_theme

folder = tempfile.TemporaryDirectory()
os.environ["NSM_STUDIO_HOME"] = folder.name
application = QApplication([])
application.setStyle("Fusion")
apply_theme("light")
window = MainWindow(Project.of(load_specimens()))
window.setFixedSize(1366, 740)
window.show()
for tab in TABS:
    window.pages.choose(tab)
    while not window.live.result or window.runner.is_busy():
        application.processEvents()
    QTest.qWait(1500)
    path = manual_file("images") / f"{tab.lower()}.png"
    window.grab().save(str(path))
    Image.open(path).convert("RGB").save(path, optimize=True)
window.close_without_asking()
