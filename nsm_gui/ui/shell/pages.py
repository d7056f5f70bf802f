"""The window's five tabs. All but the first are built when they are first shown."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from nsm_gui.ui.calibrate.factor_table import FactorTable
from nsm_gui.ui.calibrate.model_selector import ModelSelector
from nsm_gui.ui.calibrate.plots import CalibrationPlots
from nsm_gui.ui.calibrate.settings_form import SettingsForm
from nsm_gui.ui.calibrate.warnings_panel import WarningsPanel
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.shell.leads import Leads
from nsm_gui.ui.widgets.basic import column, splitter
from nsm_gui.ui.widgets.marked_tabs import MarkedTabs
from nsm_gui.ui.widgets.small_screens import Scrolling

if TYPE_CHECKING:
    from nsm_gui.ui.assess.panel import AssessPanel
    from nsm_gui.ui.calibrate.trust_panel import TrustPanel
    from nsm_gui.ui.design.page import DesignPage
    from nsm_gui.ui.report.page import ReportPage
    from nsm_gui.ui.report.reporting import Reporting

TABS = CALIBRATE, ASSESS, RELIABILITY, DESIGN, REPORT = (
    "Calibrate",
    "Assess",
    "Reliability",
    "Design",
    "Report",
)


def _show_in(stack: QStackedWidget, widget: QWidget) -> None:
    if stack.indexOf(widget) < 0:
        stack.addWidget(widget)
    stack.setCurrentWidget(widget)


class Pages(QStackedWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services, workspace, live = services, services.workspace, services.live
        self.current = CALIBRATE
        self.tabs = MarkedTabs(drawBase=False, expanding=False, documentMode=True)
        for name in TABS:
            self.tabs.addTab(name)
        self.models = ModelSelector(workspace, live)
        self.warnings = WarningsPanel(workspace, live)
        self.plots = CalibrationPlots(services)
        self.settings_form = SettingsForm(workspace, live)
        self.factors = FactorTable(workspace, live)

        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        self._left, self._top = QStackedWidget(), QStackedWidget()
        self._right = Scrolling(
            column(self.settings_form, self.factors, self.warnings, stretch=self.warnings)
        )
        self._model_pane = Scrolling(self.models)
        middle = splitter("plots", down, (self._top, 360, 1), (services.editor, 300, 1))
        self._analysis = splitter(
            "analysis",
            across,
            (self._left, 240, 0),
            (middle, 780, 1),
            (self._right, 320, 0),
        )
        self.setContentsMargins(8, 6, 8, 0)

        self.tabs.currentChanged.connect(lambda position: self._show(TABS[position]))
        self.settings_form.simulation_started.connect(self.plots.show_convergence)
        live.painted.connect(self._show_result)
        live.focus_changed.connect(self._show_result)
        Leads(
            self.warnings,
            services,
            self.models,
            self.settings_form,
            lambda: self.choose(RELIABILITY),
        )
        self._show(CALIBRATE)

    @cached_property
    def assess(self) -> "AssessPanel":
        from nsm_gui.ui.assess.panel import AssessPanel

        return AssessPanel(self._services)

    @cached_property
    def _assess_pane(self) -> Scrolling:
        return Scrolling(self.assess.controls)

    @cached_property
    def trust(self) -> "TrustPanel":
        from nsm_gui.ui.calibrate.trust_panel import TrustPanel

        return TrustPanel(self._services)

    @cached_property
    def design(self) -> "DesignPage":
        from nsm_gui.ui.design.page import DesignPage

        return DesignPage(self._services)

    @cached_property
    def report(self) -> "ReportPage":
        from nsm_gui.ui.report.page import ReportPage

        return ReportPage(self._services, self.reporting)

    @cached_property
    def reporting(self) -> "Reporting":
        from nsm_gui.ui.report.reporting import Reporting

        return Reporting(self, self._services)

    def choose(self, name: str) -> None:
        self.tabs.setCurrentIndex(TABS.index(name))
        if name in (DESIGN, REPORT):
            first = self.design.cases if name == DESIGN else self.report.subject
            first.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def show_warnings(self) -> None:
        if not self.warnings.isVisible():
            self.choose(CALIBRATE)
        self.warnings.browser.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def export_report(self) -> None:
        """Of what is on show."""
        if self.current == REPORT:
            self.report.export()
        else:
            self.reporting.choose_and_export(self.design.case if self.current == DESIGN else None)

    def _show(self, name: str) -> None:
        previous, self.current = self.current, name
        if name == DESIGN:
            _show_in(self, self.design)
        elif name == REPORT:
            self.report.show_subject(self.design.position if previous == DESIGN else None)
            _show_in(self, self.report)
        else:
            _show_in(self._left, self._assess_pane if name == ASSESS else self._model_pane)
            _show_in(
                self._top,
                self.assess
                if name == ASSESS
                else self.trust
                if name == RELIABILITY
                else self.plots,
            )
            self._right.setVisible(name != ASSESS)
            _show_in(self, self._analysis)
            self._show_result()

    def _show_result(self) -> None:
        live = self._services.live
        if self.current == ASSESS:
            self.assess.show_usage()
        elif live.is_of_a_former_table:
            self._services.editor.show_usage(None)
        elif live.result and not live.is_stale:
            focused = live.focused_result
            self._services.editor.show_usage(
                (focused.limit_state.name, focused.sample) if focused else None
            )
