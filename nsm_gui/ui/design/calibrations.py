"""The calibration behind the case on show, even if the window follows another table."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.cases import find_kind, needs_calibration
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.project import Study
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.panels.services import Services


class CaseCalibrations(QObject):
    arrived = Signal()

    def __init__(self, page: QWidget, services: Services, case: Callable[[], DesignCase]) -> None:
        super().__init__(page)
        self._workspace, self._live, self._case = services.workspace, services.live, case
        self._follower: Follower[Calibration] = Follower(
            page, services.runner, "design calibration", self._plan
        )
        self._follower.changed.connect(self._announce)

    def finished(self, study: Study) -> Calibration | None:
        own = self._follower.result
        if found := self._live.finished(study):
            return found
        is_current = own and (own.table, own.settings) == (study.table, study.settings)
        return own if is_current and study is not self._workspace.project.study else None

    @property
    def is_awaited(self) -> bool:
        """It is under way. The window's own simulation may take minutes, so it is not awaited."""
        study, live = self._lacking(), self._live
        if study is self._workspace.project.study:
            return live.is_running and not live.is_simulating
        return study is not None and self._follower.is_stale

    def refresh(self) -> None:
        self._follower.refresh()

    def _lacking(self) -> Study | None:
        case = self._case()
        study = self._workspace.project.study_of(find_kind(case.check).tests)
        return study if study and needs_calibration(case) and not self.finished(study) else None

    def _plan(self) -> Plan[Calibration]:
        study = self._lacking()
        if study is None or study is self._workspace.project.study:
            return None, None
        table, settings = inputs = study.table, study.settings
        return inputs, lambda control: calibrate(table, settings, should_stop=control.should_stop)

    def _announce(self) -> None:
        if not self._follower.is_stale:
            self.arrived.emit()
