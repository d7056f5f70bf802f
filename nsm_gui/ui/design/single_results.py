"""The results of a single check: its verdict, sketch, plots and tables."""

from collections.abc import Callable, Iterator, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from nsm_gui.core.design.cases import inputs_of
from nsm_gui.core.design.margins import Margins
from nsm_gui.core.design.results import Design
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.notation import text
from nsm_gui.figures import design as plots
from nsm_gui.reports import design as tables
from nsm_gui.reports import used_factors
from nsm_gui.reports.document import Block, Heading, Paragraph
from nsm_gui.reports.verdict import checks_table, format_line, verdict, warning_blocks
from nsm_gui.reports.working import calculation
from nsm_gui.ui.design.remedy_list import RemedyList
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.panels.tabbed_view import Content, Source, TabbedPlots, TabbedTables
from nsm_gui.ui.widgets.basic import Reader, column, splitter


def _summary(design: Design) -> Iterator[Block]:
    yield verdict(design)
    yield tables.comparison(design)
    yield from used_factors.in_brief(design)
    yield from tables.rule_notes(design)
    yield Paragraph(
        text("{} Factors: {}", format_line(design), tables.factors_line(design)), "note"
    )
    yield from tables.tests_behind(design)


def _warnings(design: Design) -> Iterator[Block]:
    yield from warning_blocks(design.remarks)
    yield Heading("Not checked")
    yield Paragraph(design.not_checked)


def _no_result(case: DesignCase, problems: Mapping[str, str]) -> Iterator[Block]:
    yield Paragraph("No result until the inputs are corrected.", "fail")
    inputs = {one.key: one for one in inputs_of(case, None)}
    for key, cause in problems.items():
        yield Paragraph(
            text("{}, {}: {}.", inputs[key].group, inputs[key].label, cause)
            if key in inputs
            else cause
        )


class SingleResults(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._design: Design | None = None
        self._margins: tuple[Margins, ...] = ()
        self.summary = Reader("Verdict")
        self.remedies = RemedyList(self.summary)
        of = self._of_design
        self.sketch = TabbedPlots(
            services,
            {"Section": of(plots.section_sketch), "Strains": of(plots.strain_diagram)},
            linked=False,
        )
        self.plots = TabbedPlots(
            services,
            {
                "Resistance": of(plots.resistance_curves),
                "Deflection": of(plots.deflection_curves),
                "Tests": of(lambda design: plots.margins_plot(design, self._margins)),
            },
            linked=False,
        )
        self.tables = TabbedTables(
            "Details of the design",
            {
                "Warnings": of(_warnings),
                "Checks": of(lambda d: [t] if (t := checks_table(d)) else "Give a demand."),
                "Detailing": of(lambda d: [tables.detailing_table(d)] if d.detailing else ""),
                "Calculation": of(calculation),
                "Factors": of(lambda d: list(used_factors.in_full(d)) or "This rule has none."),
                "Tests": of(lambda _: tables.margin_blocks(self._margins)),
            },
        )
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        findings = column(self.summary, self.remedies, stretch=self.summary)
        top = splitter("design top", across, (findings, 720, 2), (self.sketch, 290, 1))
        bottom = splitter("design bottom", across, (self.plots, 450, 1), (self.tables, 560, 1))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(splitter("design results", down, (top, 300, 1), (bottom, 360, 1)))

    def show_design(self, design: Design, margins: tuple[Margins, ...]) -> None:
        self._design, self._margins = design, margins
        self.summary.show_blocks(_summary(design))
        self.remedies.show_remedies(design.remedies)
        self.sketch.offer("Strains", bool(design.strains))
        self.plots.offer("Deflection", bool(design.strains))
        self.tables.offer("Detailing", bool(design.detailing))
        for view in (self.plots, self.tables):
            view.offer("Tests", bool(margins))
        self._redraw(len(design.warnings))

    def show_problems(self, case: DesignCase, problems: Mapping[str, str]) -> None:
        self._design, self._margins = None, ()
        self.summary.show_blocks(_no_result(case, problems))
        self.remedies.show_remedies(())
        self._redraw(0)

    def mark_stale(self, stale: bool) -> None:
        for view in (self.summary, self.remedies, self.sketch, self.plots, self.tables):
            view.mark_stale(stale)

    def _redraw(self, warnings: int) -> None:
        self.tables.tabs.setTabText(0, f"Warnings ({warnings})" if warnings else "Warnings")
        for view in (self.sketch, self.plots, self.tables):
            view.redraw()
        self.mark_stale(False)

    def _of_design(self, describe: Callable[[Design], Content]) -> Source:
        return lambda: describe(self._design) if self._design else "No result."
