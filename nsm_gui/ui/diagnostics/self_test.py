"""``nsm-gui --self-test``: proves that an installation can do the main job."""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QEventLoop
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QApplication

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count
from nsm_gui.files.disk import write_file
from nsm_gui.ui.diagnostics.installation import check_installation
from nsm_gui.ui.shell.main_window import MainWindow
from nsm_gui.ui.shell.pages import REPORT, TABS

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

    wait_until(lambda: window.live.settled is not None and not window.runner.is_busy())
    result = window.live.result
    if result is None or not result.factors:
        raise InputError(f"{window.workspace.table.name}: no limit state could be calibrated.")
    with tempfile.TemporaryDirectory() as folder:
        window.runner.start(
            "self-test",
            lambda _: check_installation(result, Path(folder)),
            lambda _: None,
            errors.append,
        )
        wait_until(lambda: not window.runner.is_busy())
    if screenshot:  # not earlier: the axes take a few repaints to settle
        write_file(screenshot, _png_bytes(window.grab()))
    window.pages.choose(REPORT)
    wait_until(lambda: window.pages.report.document.pageCount() > 0)
    for tab in TABS:
        window.pages.choose(tab)
        wait_until(lambda: not window.runner.is_busy())
    print(
        f"Self-test passed: {count(len(result.factors), 'factor')}, a Weibull fit, an xlsx file, "
        "every tab, and reports as PDF, Word and Excel."
    )


def _png_bytes(picture: QPixmap) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    picture.save(buffer, "PNG")
    return bytes(buffer.data().data())
