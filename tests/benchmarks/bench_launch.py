"""From starting Python to the first paint of the window, against a bare pyqtgraph window."""

import os
import subprocess
import sys
import tempfile

from tests.benchmarks.measure import medians, report

EXIT_WHEN_PAINTED = """
import os
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

class Watch(QObject):
    def eventFilter(self, window, event):
        if event.type() == QEvent.Type.UpdateRequest or event.type() == QEvent.Type.Paint:
            window.removeEventFilter(self)
            QTimer.singleShot(0, lambda: os._exit(0))
        return False

def run(*_):
    (window,) = (w for w in QApplication.topLevelWidgets() if w.isVisible())
    window.installEventFilter(watch := Watch())
    real()

from PySide6.QtCore import QTimer
real, QApplication.exec = QApplication.exec, run
"""
BARE = """
import pyqtgraph as pg
from PySide6.QtWidgets import QMainWindow
app, window = QApplication([]), QMainWindow()
window.setCentralWidget(pg.PlotWidget())
window.resize(1366, 768)
window.show()
app.exec()
"""
OURS = "from nsm_gui.ui.app import main; main([])"
EXIT_WHEN_CALIBRATED = """
import os
from PySide6.QtWidgets import QApplication

def run(*_):
    (window,) = (w for w in QApplication.topLevelWidgets() if w.isVisible())
    window.live.painted.connect(lambda: os._exit(not window.live.result))
    real()

real, QApplication.exec = QApplication.exec, run
"""

with tempfile.TemporaryDirectory() as home:
    environment = {**os.environ, "NSM_STUDIO_HOME": home}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed app has its compiled modules
    starts = [
        lambda program=program: subprocess.run(
            [sys.executable, "-c", program], check=True, env=environment
        )
        for program in (
            EXIT_WHEN_PAINTED + OURS,
            EXIT_WHEN_CALIBRATED + OURS,
            EXIT_WHEN_PAINTED + BARE,
        )
    ]
    visible, calibrated, bare = medians(*starts, repeats=31)
    report("launch / a bare PySide6 and pyqtgraph window", visible, bare, at_most=1.25)
    report("to the first plots and factors / the same", calibrated, bare)
