"""Workers stand still while the window works, as they would take half of Python's time from it."""

import threading
import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

_LONGEST_WAIT = 0.1
"""In seconds, so that a window that is never idle cannot starve a job."""


class RightOfWay(QObject):
    """The window claims it with ``with``, and keeps it until it has painted what is pending."""

    released = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._free, self._until = threading.Event(), 0.0
        self._free.set()
        self._idle = QTimer(self, singleShot=True, interval=1, timerType=Qt.TimerType.PreciseTimer)
        self._idle.timeout.connect(self._release)

    def __enter__(self) -> None:
        self._until = time.monotonic() + _LONGEST_WAIT
        self._free.clear()
        self._idle.start()  # already now, in case a dialog opens before the exit

    def __exit__(self, *_error: object) -> None:
        self._idle.start()

    def give(self) -> None:
        """For a worker to call."""
        self._free.wait(max(self._until - time.monotonic(), 0))

    def _release(self) -> None:
        self._free.set()
        self.released.emit()
