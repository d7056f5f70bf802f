"""Keeps one panel's result in step with its inputs, while that panel is on show."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QWidget

from nsm_gui.core.errors import InputError, Stopped
from nsm_gui.ui.jobs.runner import JobControl, JobRunner
from nsm_gui.ui.widgets.failures import show_error

Result = TypeVar("Result")
Plan = tuple[object, Callable[[JobControl], Result] | None]
"""The inputs, to compare with earlier ones, and the job for them, if it can run yet."""


class Follower(QObject, Generic[Result]):
    changed = Signal()

    def __init__(
        self, panel: QWidget, runner: JobRunner, lane: str, plan: Callable[[], Plan[Result]]
    ) -> None:
        super().__init__(panel)
        self._panel, self._runner, self._lane, self._plan = panel, runner, lane, plan
        self._inputs: object = None
        self.result: Result | None = None
        self.problem: InputError | None = None
        self.is_stale = True
        self.is_running = False
        panel.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.refresh()
        elif event.type() == QEvent.Type.Hide and self.is_running:
            self._runner.cancel(self._lane)
            self._inputs, self.is_running = None, False
        return False

    def refresh(self) -> None:
        if not self._panel.isVisible():
            return
        inputs, job = self._plan()
        if inputs == self._inputs:
            return
        self._inputs, self.is_stale, self.is_running = inputs, True, job is not None
        if job:
            self._runner.start(self._lane, job, self._finish, self._fail, self._show)
        else:
            self._runner.cancel(self._lane)
        self.changed.emit()

    def restart(self) -> None:
        self._inputs = None
        self.refresh()

    def stop(self) -> None:
        self._runner.stop(self._lane)

    def _show(self, result: Result) -> None:
        self.result, self.problem, self.is_stale = result, None, False
        self.changed.emit()

    def _finish(self, result: Result) -> None:
        self.is_running = False
        self._show(result)

    def _fail(self, error: Exception) -> None:
        self.is_running = self.is_stale = False
        self.result, self.problem = None, error if isinstance(error, InputError) else None
        self.changed.emit()
        if not isinstance(error, InputError | Stopped):
            show_error(self._panel, error)
