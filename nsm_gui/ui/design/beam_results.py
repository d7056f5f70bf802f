"""The results of a whole beam: its verdict, checks and drawings, and the panes beside them."""

from collections.abc import Callable, Iterator, Mapping

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabWidget, QToolButton, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.design.beam.schedule import schedule
from nsm_gui.core.notation import text
from nsm_gui.core.typesetting import typeset
from nsm_gui.figures.beam import elevation_plot, section_plot
from nsm_gui.figures.plot import Plot
from nsm_gui.reports import used_factors
from nsm_gui.reports.beam_verdict import for_comparison
from nsm_gui.reports.document import Block, Heading, Paragraph
from nsm_gui.reports.html import sentence_html
from nsm_gui.reports.verdict import warning_blocks
from nsm_gui.ui.design.check_bars import CheckBars
from nsm_gui.ui.design.check_panel import CheckPanel
from nsm_gui.ui.design.find_panel import FindPanel
from nsm_gui.ui.design.remedy_list import RemedyList
from nsm_gui.ui.design.verdict_banner import VerdictBanner
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.panels.tabbed_view import Source, TabbedPlots
from nsm_gui.ui.widgets.basic import Reader, column, push_button, splitter
from nsm_gui.ui.widgets.marked_tabs import MarkedTabs
from nsm_gui.ui.widgets.small_screens import Scrolling


def _schedule_html(design: BeamDesign) -> str:
    """A failing layout must not read as an order to install it."""
    items = schedule(design)
    title = (
        "What to install"
        if design.chosen.passes
        else "As entered. It has not passed, so do not install it"
    )
    lines = [f"<b>{title}</b>"] if items else ["This beam has no FRP."]
    lines += (
        f"<b>{one.purpose}.</b> {sentence_html(text('{} {}', one.what, typeset(one.where)))}"
        for one in items
    )
    return "".join(f'<p style="margin: 0 0 5px 0">{line}</p>' for line in lines)


def _warnings(design: BeamDesign) -> Iterator[Block]:
    yield from warning_blocks(design.remarks)
    yield Heading("Not checked")
    yield Paragraph(design.not_checked)
    for route in design.routes:
        if route is not design.chosen:
            yield Heading(route.name)
            yield Paragraph(for_comparison(design, route))
            own = (one for one in route.warnings if one not in design.warnings)
            yield from (Paragraph(warning, "note") for warning in own)


class _Drawing(TabbedPlots):
    """One plot needs no tabs, and its menu can lie over its corner."""

    def __init__(self, services: Services, source: Source) -> None:
        super().__init__(services, {"": source}, linked=False)
        self.tabs.hide()
        share = self.findChild(QToolButton, options=Qt.FindChildOption.FindDirectChildrenOnly)
        assert share is not None
        self._share = share
        share.setParent(self.view)
        QTimer.singleShot(0, self, lambda: self.view.canvas)  # while the first design is worked

    def resizeEvent(self, _event: QResizeEvent) -> None:
        size = self._share.sizeHint()
        self._share.setGeometry(self.width() - size.width(), 0, size.width(), size.height())
        self._share.raise_()

    def redraw(self) -> None:
        super().redraw()
        self._share.raise_()


class BeamResults(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._design: BeamDesign | None = None
        self.find_frp = push_button(
            "Find the FRP", "List the layouts that pass, least material first"
        )
        font = self.find_frp.font()
        font.setBold(True)
        self.find_frp.setFont(font)
        self.find_frp.setMinimumSize(self.find_frp.sizeHint().width() + 20, 32)
        self.verdict = VerdictBanner(self.find_frp)
        self.remedies = RemedyList(self.find_frp)
        self.checks = CheckBars()
        self.elevation = _Drawing(services, self._of_design(elevation_plot))
        self.section = _Drawing(services, self._of_design(section_plot))
        self.schedule = Reader("What to install")
        self.check = CheckPanel(services)
        self.finder = FindPanel(services.runner)
        self.warnings = Reader("Warnings")
        self.factors = Reader("Factors")
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        self._overview = splitter(
            "beam section", down, (self.section, 390, 2), (self.schedule, 190, 1)
        )
        self.panes = QTabWidget()
        self.panes.setTabBar(MarkedTabs(usesScrollButtons=False, drawBase=False))
        self.panes.addTab(self._overview, "Section")
        self.panes.addTab(self.check, "Check")
        self.panes.addTab(self.finder, "Layouts")
        self.panes.addTab(self.warnings, "Warnings")
        self.panes.addTab(self.factors, "Factors")
        self.elevation.setMinimumHeight(14 * self.fontMetrics().height())  # or its labels overlap
        middle = Scrolling(column(self.checks, self.elevation, stretch=self.elevation))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.verdict)
        layout.addWidget(self.remedies)
        layout.addWidget(splitter("beam", across, (middle, 590, 3), (self.panes, 410, 2)), 1)
        self.verdict.warnings_requested.connect(lambda: self.panes.setCurrentWidget(self.warnings))
        self.find_frp.clicked.connect(self._find)
        self.checks.picked.connect(self._show_check)
        self.checks.route_chosen.connect(self.check.follow_route)

    @property
    def summary(self) -> Reader:
        return self.verdict.words

    def show_design(self, design: BeamDesign, calibration: Calibration | None) -> None:
        self.verdict.show_design(design)
        self.schedule.show_html(_schedule_html(design))
        self.warnings.show_blocks(_warnings(design))
        self.factors.show_blocks(used_factors.in_full(design))
        self._show(design, calibration)

    def show_problems(self, problems: Mapping[str, str]) -> None:
        self.verdict.show_problems(problems)
        for reader in (self.schedule, self.warnings, self.factors):
            reader.show_blocks([Paragraph("No result.", "note")])
        self._show(None, None)

    def mark_stale(self) -> None:
        for part in (self.verdict, self.checks, self.check):
            part.mark_stale()
        self._fade(True)

    def _show(self, design: BeamDesign | None, calibration: Calibration | None) -> None:
        self._design, count = design, len(design.warnings) if design else 0
        self.remedies.show_remedies(design.remedies if design else ())
        self.checks.show_design(design)
        self.check.show_design(design, calibration)
        self.panes.setTabText(
            self.panes.indexOf(self.warnings), f"Warnings ({count})" if count else "Warnings"
        )
        self.section.redraw()
        self.elevation.redraw()
        self._fade(False)

    def _fade(self, stale: bool) -> None:
        readers = (self.schedule, self.warnings, self.factors)
        for view in (self.section, self.elevation, self.remedies, *readers):
            view.mark_stale(stale)

    def _of_design(self, draw: Callable[[BeamDesign], Plot]) -> Source:
        return lambda: draw(self._design) if self._design else "No result."

    def _show_check(self, route: str, check: str) -> None:
        self.check.pick(route, check)
        self.panes.setCurrentWidget(self.check)

    def _find(self) -> None:
        self.panes.setCurrentWidget(self.finder)
        self.finder.run()
