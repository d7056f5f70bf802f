"""The Reliability tab: how far the factor in focus can be trusted."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import Factor
from nsm_gui.core.calibration.trust import Trust, examine
from nsm_gui.figures import trust as plots
from nsm_gui.reports import trust as tables
from nsm_gui.ui.calibrate.loads_dialog import LoadsDialog
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.jobs.runner import JobControl
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.panels.tabbed_view import Content, Source, TabbedPlots, TabbedTables
from nsm_gui.ui.widgets.basic import plain_label, push_button
from nsm_gui.ui.widgets.dialogs import run_dialog


class TrustPanel(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._workspace, self._live = services.workspace, services.live
        self.follower: Follower[Trust] = Follower(self, services.runner, "trust", self._plan)
        of = self._of_factor
        self.plots = TabbedPlots(
            services,
            {
                "Under load": of(plots.load_plot),
                "Q-Q": self._quantiles,
                "Influence": of(plots.influence_plot),
                "Target": of(plots.target_plot),
            },
        )
        self.tables = TabbedTables(
            "Reliability",
            {
                "Intervals": of(self._intervals),
                "Methods": of(tables.methods),
                "Fits": self._fits,
                "Influence": of(tables.influence),
                "Under load": of(tables.under_load),
            },
        )
        self.state = plain_label(muted=True)
        self.loads = push_button("Edit the loads…")
        self.stop = push_button("Stop", "Keep what has been computed so far")

        views, bar = QHBoxLayout(), QHBoxLayout()
        views.addWidget(self.plots, 4)
        views.addWidget(self.tables, 5)
        bar.addWidget(self.state, 1)
        bar.addWidget(self.loads)
        bar.addWidget(self.stop)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(views, 1)
        layout.addLayout(bar)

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
        trust, running = self.follower.result, self.follower.is_running
        stopped = bool(trust and not (trust.complete or running or self.follower.is_stale))
        self.state.setText(
            "Computing…"
            if running or self.follower.is_stale
            else "Stopped. Parts are missing." * stopped
        )
        self.stop.setText("Resume" if stopped else "Stop")
        self.stop.setEnabled(running or stopped)
        for view in (self.plots, self.tables):
            view.redraw()
            view.mark_stale(self.follower.is_stale)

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

    def _of_factor(self, describe: Callable[[Trust, Factor], Content]) -> Source:
        def source() -> Content:
            if focused := self._focused():
                return describe(*focused)
            return plots.NOT_YET if self._live.focused_factor else self._live.why_no_factor

        return source

    def _intervals(self, trust: Trust, factor: Factor) -> Content:
        others = [other for other in trust.calibration.factors if other is not factor]
        return tables.intervals(trust, [factor, *others])

    def _quantiles(self) -> Content:
        result = self._live.focused_result
        return plots.quantile_plot(result) if result else self._live.why_no_factor

    def _fits(self) -> Content:
        trust, result = self.follower.result, self._live.focused_result
        return (
            tables.fits(trust, result)
            if trust and result and result.model_error
            else self._live.why_no_factor
        )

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
