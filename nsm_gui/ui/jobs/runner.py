"""Runs every slow job off the GUI thread."""

import gc
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from nsm_gui.core.errors import Stopped
from nsm_gui.ui.jobs.right_of_way import RightOfWay

Result = TypeVar("Result")

_QUICK_JOB = 0.01
"""In seconds. Such a job is soon out of the way, and its result is painted with its cause."""


def switch_interval(platform: str) -> float:
    """The seconds that the window waits for Python's lock, hundreds of times in a repaint.

    Windows counts whole milliseconds. Any less is no wait there, and the threads would spin.
    """
    return 0.001 if platform == "win32" else 0.0001


class JobControl:
    """What a job may use while it runs: a stop flag and a progress callback."""

    def __init__(self, post: Callable[[Any], None], give_way: Callable[[], None]) -> None:
        self._stop, self.give_way = threading.Event(), give_way
        self._quick_until = time.monotonic() + _QUICK_JOB
        self.report = post

    def should_stop(self) -> bool:
        """A job that asks also lets the window go first."""
        if time.monotonic() > self._quick_until and not self._stop.is_set():
            self.give_way()
        return self._stop.is_set()

    def request_stop(self) -> None:
        self._stop.set()


@dataclass(eq=False)
class _Job:
    lane: str
    on_result: Callable[[Any], None]
    on_error: Callable[[Exception], None]
    on_progress: Callable[[Any], None] | None
    replaceable: bool
    control: JobControl = field(init=False)
    dropped: bool = False
    progress: Any = None


class JobRunner(QObject):
    """Jobs of one lane run in turn on that lane's thread. Callbacks run on the GUI thread.

    A job is a plain function of a :class:`JobControl`. It must hold no Qt objects.
    """

    _progressed = Signal(object)
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        _collect_garbage_on_gui_thread()
        sys.setswitchinterval(switch_interval(sys.platform))
        self._lanes: dict[str, ThreadPoolExecutor] = {}
        self._jobs: list[_Job] = []
        self._closed = False
        self.right_of_way = RightOfWay(self)
        self._progressed.connect(self._deliver_progress, Qt.ConnectionType.QueuedConnection)
        self._finished.connect(self._deliver_outcome, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        lane: str,
        job: Callable[[JobControl], Result],
        on_result: Callable[[Result], None],
        on_error: Callable[[Exception], None],
        on_progress: Callable[[Any], None] | None = None,
        *,
        replaceable: bool = True,
    ) -> None:
        """Start a job, which supersedes the lane's earlier ones: their late results are dropped.

        A job that is not ``replaceable``, such as a save, always runs to its end.
        """
        if self._closed:
            return
        self.cancel(lane)
        entry = _Job(lane, on_result, on_error, on_progress, replaceable)
        entry.control = JobControl(partial(self._post_progress, entry), self.right_of_way.give)
        self._jobs.append(entry)
        if lane not in self._lanes:
            self._lanes[lane] = ThreadPoolExecutor(1, thread_name_prefix=lane)
        with self.right_of_way:
            self._lanes[lane].submit(self._run, entry, job)

    def stop(self, lane: str) -> None:
        """Ask the lane's job to finish early. What it has is still delivered."""
        for entry in self._jobs:
            if entry.lane == lane:
                entry.control.request_stop()

    def cancel(self, lane: str) -> None:
        for entry in self._jobs:
            if entry.lane == lane and entry.replaceable:
                entry.dropped = True
                entry.control.request_stop()

    def is_busy(self, lane: str | None = None) -> bool:
        return any(lane in (None, entry.lane) and not entry.dropped for entry in self._jobs)

    def shut_down(self) -> None:
        """Stop what can be stopped, and wait for the rest."""
        self._closed = True
        for lane in self._lanes:
            self.cancel(lane)
        for executor in self._lanes.values():
            executor.shutdown()
        self._jobs.clear()

    def _run(self, entry: _Job, job: Callable[[JobControl], object]) -> None:
        try:
            if entry.dropped:
                raise Stopped
            self._finished.emit(entry, job(entry.control), None)
        except Exception as error:
            self._finished.emit(entry, None, error)

    def _post_progress(self, entry: _Job, progress: object) -> None:
        entry.progress = progress
        self._progressed.emit(entry)

    def _deliver_progress(self, entry: _Job) -> None:
        # Only the newest report is shown, so a slow screen never builds a backlog.
        progress, entry.progress = entry.progress, None
        if progress is not None and entry.on_progress and not (entry.dropped or self._closed):
            with self.right_of_way:
                entry.on_progress(progress)

    def _deliver_outcome(self, entry: _Job, result: object, error: Exception | None) -> None:
        if self._closed:
            return
        self._jobs.remove(entry)
        del entry.control  # it refers back to the entry
        if entry.dropped:
            return
        with self.right_of_way:
            if error is None:
                entry.on_result(result)
            else:
                entry.on_error(error)


@cache
def _collect_garbage_on_gui_thread() -> QTimer:
    """Python would collect on whichever thread allocates, and freeing a widget there crashes Qt."""

    libraries = 0

    def collect() -> None:
        nonlocal libraries
        if len(sys.modules) > libraries:
            # What a library imports lives for good, and scanning it is a visible pause.
            libraries = len(sys.modules)
            gc.freeze()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect()  # often and whole, so that no heap of garbage builds up

    gc.disable()
    collect()
    timer = QTimer(interval=100)
    timer.timeout.connect(collect)
    timer.start()
    return timer
