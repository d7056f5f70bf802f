"""The Reliability tab: how far the factor in focus can be trusted."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import Factor, LimitStateResult
from nsm_gui.core.calibration.trust import Trust, examine
from nsm_gui.figures import trust as plots
from nsm_gui.figures.laboratories import back_test_plot, more_tests_plot, study_plot
from nsm_gui.figures.plot import Plot
from nsm_gui.reports import laboratories
from nsm_gui.reports import trust as tables
from nsm_gui.reports.document import Block, Paragraph
from nsm_gui.ui.calibrate.loads_dialog import LoadsDialog
from nsm_gui.ui.calibrate.trust_banner import TrustBanner
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.jobs.runner import JobControl
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.panels.tabbed_view import TabbedPlots
from nsm_gui.ui.widgets.basic import Choices, Reader, plain_label, push_button
from nsm_gui.ui.widgets.dialogs import run_dialog

BY_STUDY, BACK_TEST, MORE_TESTS, DETAILS = "By study", "Back-test", "More tests", "Details"
FITS, UNDER_LOAD = "Fits", "Under load"


class _View(NamedTuple):
    plot: Callable[[Trust, Factor], Plot | str]
    tables: Callable[[Trust, Factor], Iterable[Block]]


_LEADING = {
    BY_STUDY: _View(lambda _, f: study_plot(f), lambda _, f: laboratories.by_study(f)),
    BACK_TEST: _View(back_test_plot, laboratories.back_test),
    MORE_TESTS: _View(more_tests_plot, laboratories.more_tests),
}


class TrustPanel(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._workspace, self._live = services.workspace, services.live
        self.follower: Follower[Trust] = Follower(self, services.runner, "trust", self._plan)
        self._details = {
            "Intervals and influence": _View(plots.influence_plot, self._intervals),
            "Methods and targets": _View(plots.target_plot, tables.methods),
            FITS: _View(
                lambda trust, f: plots.quantile_plot(trust.calibration.result_of(f.limit_state)),
                lambda trust, f: tables.fits(trust, trust.calibration.result_of(f.limit_state)),
            ),
            UNDER_LOAD: _View(plots.load_plot, tables.under_load),
        }
        self.banner = TrustBanner(services)
        self.detail = Choices({name: name for name in self._details})
        self.detail.setAccessibleName("Detail to show")
        self.plots = TabbedPlots(services, dict.fromkeys((*_LEADING, DETAILS), self._plot))
        self.reader = Reader("Reliability")
        self.state = plain_label(muted=True)
        self.loads = push_button("Edit the loads…")
        self.stop = push_button("Stop", "Keep what has been computed so far")

        bar, beside, self._views = QHBoxLayout(), QVBoxLayout(), QHBoxLayout()
        bar.addWidget(self.detail, 100)
        bar.addWidget(self.loads)
        bar.addStretch(1)
        bar.addWidget(self.state)
        bar.addWidget(self.stop)
        beside.setSpacing(2)
        bar.setSpacing(6)
        beside.addLayout(bar)
        beside.addWidget(self.reader, 1)
        self._views.addWidget(self.plots)
        self._views.addLayout(beside)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.banner)
        layout.addLayout(self._views, 1)

        self.plots.tabs.currentChanged.connect(self._redraw_tables)
        self.detail.chosen.connect(self._redraw)
        self._live.reviewed.connect(self._redraw)
        self.loads.clicked.connect(self._edit_loads)
        self.stop.clicked.connect(self._stop_or_resume)
        self.follower.changed.connect(self._redraw)
        self._live.focus_changed.connect(self._redraw)
        self._live.state_changed.connect(self.follower.refresh)
        self._workspace.changed.connect(self.follower.refresh)

    def _plan(self) -> Plan[Trust]:
        calibration, loads, first = (
            self._live.settled,
            self._workspace.project.study.loads,
            self._live.limit_state,
        )
        if calibration is None:
            return "waiting", None

        def job(control: JobControl) -> Trust:
            return examine(
                calibration,
                loads,
                first=first,
                on_progress=control.report,
                should_stop=control.should_stop,
            )

        return (calibration, loads), job

    def _redraw(self) -> None:
        if not self.isVisible():
            return
        self.plots.redraw()
        self.plots.mark_stale(self.follower.is_stale)
        self._redraw_tables()

    def _redraw_tables(self) -> None:
        trust, running = self.follower.result, self.follower.is_running
        stopped = bool(trust and not (trust.complete or running or self.follower.is_stale))
        is_detail = self.plots.current == DETAILS
        self.state.setText(
            "Computing…" if running or self.follower.is_stale else "Parts are missing." * stopped
        )
        self.state.setVisible(not is_detail)  # there is no room, and the button tells
        self.stop.setText("Resume" if stopped else "Stop")
        self.stop.setEnabled(running or stopped)
        self.detail.setVisible(is_detail)
        self.loads.setVisible(is_detail and self.detail.value == UNDER_LOAD)
        for position, share in enumerate((4, 5) if is_detail else (5, 4)):
            self._views.setStretch(position, share)
        self.reader.show_blocks(self._tables())
        self.reader.mark_stale(self.follower.is_stale)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._redraw()

    def _view(self) -> _View:
        return _LEADING.get(self.plots.current) or self._details[self.detail.value]

    def _plot(self) -> Plot | str:
        if focused := self._focused():
            return self._view().plot(*focused)
        if result := self._fit_without_factor():
            return plots.quantile_plot(result)
        return self._why_nothing()

    def _tables(self) -> Iterable[Block]:
        if focused := self._focused():
            return self._view().tables(*focused)
        if (trust := self.follower.result) and (result := self._fit_without_factor()):
            return tables.fits(trust, result)
        return [Paragraph(self._why_nothing(), "note")]

    def _fit_without_factor(self) -> LimitStateResult | None:
        """Where a family gives no factor, the fits show which other one to try."""
        result = self._live.focused_result
        wanted = self._view() is self._details[FITS]
        return result if wanted and result and result.model_error else None

    def _why_nothing(self) -> str:
        return plots.NOT_YET if self._live.focused_factor else self._live.why_no_factor

    def _focused(self) -> tuple[Trust, Factor] | None:
        """From the examined calibration, which may be older than the one on show."""
        trust, live = self.follower.result, self._live
        for factor in trust.calibration.factors if trust else ():
            if (
                trust
                and factor.limit_state == live.limit_state
                and factor.concrete_class in (None, live.concrete_class)
            ):
                return trust, factor
        return None

    def _intervals(self, trust: Trust, factor: Factor) -> Iterator[Block]:
        classes = (None, self._live.concrete_class)
        shown = (other for other in trust.calibration.factors if other.concrete_class in classes)
        yield from tables.narrow_intervals(trust, factor, [f for f in shown if f is not factor])
        yield from tables.influence(trust, factor)

    def _stop_or_resume(self) -> None:
        if self.follower.is_running:
            self.follower.stop()
        else:
            self.follower.restart()

    def _edit_loads(self) -> None:
        dialog = LoadsDialog(self._workspace.project.study.loads, self)
        if run_dialog(dialog):
            self._workspace.edit_study(
                "Change load models", replace(self._workspace.project.study, loads=dialog.loads)
            )
