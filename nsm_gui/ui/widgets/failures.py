"""What happens on an error that nobody foresaw: a log entry and a dialog, with the work kept."""

import datetime
import sys
import traceback
from contextlib import suppress

from PySide6.QtWidgets import QApplication, QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.ui.preferences import user_folder
from nsm_gui.ui.widgets import dialogs
from nsm_gui.version import APP_NAME, __version__

_showing = False


def show_error(parent: QWidget | None, error: BaseException) -> None:
    if isinstance(error, InputError):
        dialogs.tell(parent, str(error))
    else:
        _show_unexpected(parent, error)


def catch_unexpected_errors() -> None:
    sys.excepthook = lambda _type, error, _trace: show_error(QApplication.activeWindow(), error)


def _show_unexpected(parent: QWidget | None, error: BaseException) -> None:
    global _showing
    log = user_folder() / "errors.log"
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.write(f"\n{datetime.datetime.now():%Y-%m-%d %H:%M:%S} version {__version__}\n")
            traceback.print_exception(error, file=file)
    # An error while painting recurs behind its own dialog.
    if _showing:
        return
    _showing = True
    try:
        dialogs.tell(
            parent,
            f"{APP_NAME} met an unexpected problem. Your work is still open; save it now.",
            f"{type(error).__name__}: {error}\n\nThe details are in {log}",
        )
    finally:
        _showing = False
