"""Keeps a calibration in step with the open work."""

import os
import threading
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from nsm_gui.core.calibration.procedure import MAX_THREADS, calibrate
from nsm_gui.core.calibration.results import USUAL_CLASS, Calibration, Factor, LimitStateResult
from nsm_gui.core.calibration.settings import MONTE_CARLO, Settings
from nsm_gui.core.errors import Stopped
from nsm_gui.core.project import Study
from nsm_gui.core.specimens.table import LARGE_TABLE, SpecimenTable
from nsm_gui.ui.jobs.runner import JobControl, JobRunner
from nsm_gui.ui.state.workspace import Workspace

_LANE, _REVIEW_LANE = "calibration", "review"
_LONGEST_PAINT = 0.3
_THREADS = min(max((os.cpu_count() or 1) - 1, 1), MAX_THREADS)
"""One core stays free for the window."""


class LiveCalibration(QObject):
    result_changed = Signal()
    state_changed = Signal()
    painted = Signal()
    """A new result is on the screen, or there will be none. For what can wait a frame."""
    focus_changed = Signal()
    reviewed = Signal()
    """The slow part of ``result`` has arrived: see ``Calibration.review``."""
    failed = Signal(object)

    def __init__(self, workspace: Workspace, runner: JobRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._runner = workspace, runner
        self._waiting: list[Callable[[Calibration | None], None]] = []
        self.result: Calibration | None = None
        """The newest result. It may be out of date, or a simulation still under way."""
        self._earlier: list[Calibration] = []
        self.is_running = False
        self.limit_state = ""
        self.concrete_class = USUAL_CLASS
        self._requested: tuple[SpecimenTable, Settings] | None = None
        self._new_table = True
        self._painted = threading.Event()
        self._awaits_painting = False
        runner.right_of_way.released.connect(self._catch_up)
        workspace.switching.connect(self._expect_new_table)
        workspace.changed.connect(self.follow_workspace)

    @property
    def is_stale(self) -> bool:
        result, workspace = self.result, self._workspace
        return (
            result is None
            or result.table is not workspace.table
            or result.settings != workspace.settings
        )

    @property
    def is_of_a_former_table(self) -> bool:
        """The result is, and none is on its way, as after an early Stop."""
        result = self.result
        return bool(result and result.table is not self._workspace.table and not self.is_running)

    @property
    def is_simulating(self) -> bool:
        return self.is_running and self._workspace.settings.method == MONTE_CARLO

    @property
    def focused_result(self) -> LimitStateResult | None:
        results = self.result.limit_states if self.result else ()
        return next((r for r in results if r.limit_state.id == self.limit_state), None)

    @property
    def focused_factor(self) -> Factor | None:
        factors = self.focused_result.factors if self.focused_result else ()
        return next((f for f in factors if f.concrete_class in (None, self.concrete_class)), None)

    @property
    def why_no_factor(self) -> str:
        if result := self.focused_result:
            return (
                f"{result.limit_state.name} has no factor: {result.problem}."
                if result.problem
                else ""
            )
        if any(off.model.id == self.limit_state for off in self._workspace.settings.switched_off):
            return "This model is switched off."
        return "Calibrating…" if self.is_stale else "Tick this model in the list to calibrate it."

    def finished(self, study: Study) -> Calibration | None:
        """The calibration of any of the project's tables, if it is up to date."""
        if study is self._workspace.project.study:
            return self.settled
        return next(
            (c for c in self._earlier if (c.table, c.settings) == (study.table, study.settings)),
            None,
        )

    def focus(self, limit_state: str, concrete_class: str | None = None) -> None:
        """Choose what the plots and the model's description show."""
        wanted = (limit_state, concrete_class or self.concrete_class)
        if wanted != (self.limit_state, self.concrete_class):
            self.limit_state, self.concrete_class = wanted
            self.focus_changed.emit()

    @property
    def settled(self) -> Calibration | None:
        """The finished result of the present inputs."""
        return None if self.is_running or self.is_stale else self.result

    def _expect_new_table(self) -> None:
        self._new_table = True

    def follow_workspace(self) -> None:
        if self._requested != (self._workspace.table, self._workspace.settings):
            self.recalculate()

    def recalculate(self) -> None:
        table, settings = self._requested = self._workspace.table, self._workspace.settings
        is_slow = len(table) >= LARGE_TABLE or settings.method == MONTE_CARLO

        def job(control: JobControl) -> Calibration:
            if is_slow:
                control.give_way()
            result = calibrate(
                table,
                settings,
                on_progress=control.report,
                should_stop=control.should_stop,
                threads=_THREADS,
            )
            for one in result.limit_states if is_slow else ():
                _ = one.sample.in_brief  # it is kept, and the window would wait for it
            return result

        self.is_running = True
        self._runner.cancel(_REVIEW_LANE)
        self._runner.start(_LANE, job, self._finish, self._fail, self._show)
        self.state_changed.emit()

    def simulate(self) -> None:
        settings = self._workspace.settings
        if settings.method == MONTE_CARLO:
            self.recalculate()
        else:
            self._workspace.edit_settings("Simulate", replace(settings, method=MONTE_CARLO))

    def stop(self) -> None:
        self._runner.stop(_LANE)

    def when_settled(self, then: Callable[[Calibration | None], None]) -> None:
        """Pass on the finished result of the present inputs, or None if there will be none."""
        self._waiting.append(then)
        if not self.is_running:
            self._settle()

    def _show(self, result: Calibration) -> None:
        self.result = result
        self.result_changed.emit()
        self.state_changed.emit()
        self._awaits_painting = True

    def _finish(self, result: Calibration) -> None:
        self.is_running = False
        tables = [study.table for study in self._workspace.project.studies]
        self._earlier = [
            result,
            *(c for c in self._earlier if c.table in tables and c.table is not result.table),
        ]
        self._show(result)
        if self._new_table and result.factors and not self.focused_factor:
            self.focus(result.factors[0].limit_state)
        self._new_table = False
        self._settle()
        if result is self.settled:
            self._review(result)

    def _review(self, result: Calibration) -> None:
        """Once the factors are painted, since a worker would share Python's lock with that."""
        painted = self._painted = threading.Event()

        def job(control: JobControl) -> None:
            painted.wait(_LONGEST_PAINT)
            result.review(control.should_stop)

        self._runner.start(_REVIEW_LANE, job, lambda _: self.reviewed.emit(), self._fail_review)

    def _catch_up(self) -> None:
        if self._awaits_painting:
            self._awaits_painting = False
            with self._runner.right_of_way:
                self.painted.emit()
            self._painted.set()

    def _fail_review(self, error: Exception) -> None:
        if not isinstance(error, Stopped):
            self.failed.emit(error)

    def _fail(self, error: Exception) -> None:
        self.is_running = False
        self.state_changed.emit()
        self._awaits_painting = True
        if not isinstance(error, Stopped):
            self.failed.emit(error)
        self._settle()

    def _settle(self) -> None:
        waiting, self._waiting = self._waiting, []
        for then in waiting:
            then(self.settled)
