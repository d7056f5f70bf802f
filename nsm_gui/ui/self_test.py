"""``nsm-gui --self-test``: proves that an installation can do the main job."""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QEventLoop
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QApplication

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.errors import InputError
from nsm_gui.files.disk import write_file
from nsm_gui.reports.export import export_report
from nsm_gui.ui.main_window import MainWindow

_PATIENCE_SECONDS = 300


def run_self_test(window: MainWindow, screenshot: Path | None) -> None:
    """Raises whatever goes wrong, in a slot or on a worker too, instead of showing a dialog."""
    errors: list[BaseException] = []
    sys.excepthook = lambda _type, error, _trace: errors.append(error)
    window.live.failed.disconnect()
    window.live.failed.connect(errors.append)

    def wait_until(done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents, 50)
            if errors:
                raise errors[0]
            if done():
                return
            if time.monotonic() > deadline:
                raise TimeoutError("The self-test did not finish.")
            time.sleep(0.01)

    wait_until(lambda: window.live.settled is not None)
    result = window.live.result
    if result is None or not result.factors:
        raise InputError(f"{window.workspace.table.name}: no limit state could be calibrated.")
    window.runner.start("report", lambda _: _check_report(result), lambda _: None, errors.append)
    wait_until(lambda: not window.runner.is_busy())
    if screenshot:
        write_file(screenshot, png_bytes(window.grab()))
    print(f"Self-test passed: {len(result.factors)} factors calibrated, report exported.")


def _check_report(result: Calibration) -> None:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.pdf"
        export_report(result, report)
        if not report.read_bytes().startswith(b"%PDF"):
            raise RuntimeError("The exported report is not a PDF.")


def png_bytes(picture: QPixmap) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    picture.save(buffer, "PNG")
    return bytes(buffer.data().data())
