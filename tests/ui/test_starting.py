"""The ``nsm-gui`` command as Windows and macOS start it."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from nsm_gui.ui import app
from tests.support import ROOT

WITHOUT_A_CONSOLE = """
import sys
sys.stdout = sys.stderr = None
{fault}
from nsm_gui.ui.app import main
sys.exit(main(["--self-test", *sys.argv[1:]]))
"""

# The rule is that of Qt's Cocoa plugin, in application:openFiles.
AS_ON_MACOS = """
import sys
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from nsm_gui.ui.app import main
from nsm_gui.ui.documents.opening import Opening
import nsm_gui.ui.shell.main_window

def launch(application):
    for name in (sys.argv[1], "from the Finder.csv"):
        if name not in application.arguments():
            application.sendEvent(application, QFileOpenEvent(name))
    return 0

Opening.open = lambda _, path, *choices: print(path.name)
QApplication.exec = launch
sys.platform = "darwin"
sys.exit(main())
"""


def run(program, *arguments, **variables):
    return subprocess.run(
        [sys.executable, "-c", program, *arguments],
        capture_output=True,
        encoding="utf-8",
        cwd=ROOT,
        env=os.environ | variables,
        check=False,
    )


@pytest.mark.parametrize(
    ("fault", "arguments", "reason"),
    [
        ("sys.modules['PySide6'] = None", (), "No module named 'PySide6."),
        ("", ("--thème",), "unrecognized arguments: --thème"),
        ("import os, nsm_gui.ui.app as app; app._run = lambda *_: os.abort()", (), "Aborted"),
        pytest.param(
            "", ("试件.csv",), "试件.csv: there is no such file", marks=pytest.mark.exhaustive
        ),
    ],
)
def test_a_self_test_without_a_console_leaves_its_reason(tmp_path, fault, arguments, reason):
    log = tmp_path / "nsm-self-test.log"
    log.write_text("Self-test passed")
    done = run(WITHOUT_A_CONSOLE.format(fault=fault), *arguments, TMPDIR=str(tmp_path))
    assert done.returncode != 0
    assert reason in log.read_text("utf-8")
    assert "passed" not in log.read_text("utf-8")


def test_a_wrong_command_line_without_a_console_is_told_in_a_dialog(qapp, monkeypatch):
    told = []

    def read():
        told.append((dialog := QApplication.activeModalWidget()).text())
        dialog.accept()

    QTimer.singleShot(0, read)
    with monkeypatch.context() as patch:
        patch.setattr(app.gc, "disable", lambda: None)
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        with pytest.raises(SystemExit, match="2"):
            app.main(["a.xlsx", "b.xlsx"])
    assert "unrecognized arguments: b.xlsx" in told[0]


def test_on_macos_a_file_on_the_command_line_is_opened_once():
    done = run(AS_ON_MACOS, "./béton.csv")
    assert done.stdout.splitlines() == ["béton.csv", "from the Finder.csv"], done.stderr
