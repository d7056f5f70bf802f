"""The plots and tables of the Assess tab."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QWidget

from nsm_gui.core.calibration.assessment import Assessment, ModelAssessment, assess
from nsm_gui.core.calibration.screening.screen import screen, screening_at_hand
from nsm_gui.figures import assessment as plots
from nsm_gui.reports import accounts
from nsm_gui.reports import assessment as tables
from nsm_gui.reports.document import Block, Bullets, Paragraph
from nsm_gui.ui.assess.controls import AssessControls
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.panels.tabbed_view import Content, Source, TabbedPlots, TabbedTables
from nsm_gui.ui.widgets.failures import show_error

_UNTICKED = "Tick this model in the list to assess it."
_SCREENING_LANE = "flags of the assessment"


def _scores(assessment: Assessment) -> Iterator[Block]:
    yield from tables.scores(assessment)
    models = assessment.models
    if models and all(model.state.is_column and not model.scores for model in models):
        yield Paragraph("To predict the tests from their other columns, press “New formula…”.")
    yield from accounts.in_brief(tables.model_accounts(assessment))
    yield Bullets(tuple(tables.assessment_warnings(assessment)))


class AssessPanel(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._workspace, self._editor = services.workspace, services.editor
        self._live, self._runner = services.live, services.runner
        self.controls = AssessControls(services)
        self.follower: Follower[Assessment] = Follower(
            self, services.runner, "assessment", self._plan
        )
        one, every = self._of_model, self._of_all
        self.plots = TabbedPlots(
            services,
            {
                "Test against prediction": one(
                    lambda found, model: plots.parity_plot(found, model, self.plots.look)
                ),
                "Ratios": one(plots.ratio_histograms),
                "Trend": one(lambda found, model: plots.trend_plot(found, model, self.plots.look)),
            },
            adjustable=True,
        )
        self.tables = TabbedTables(
            "Assessment",
            {
                "Models": every(_scores),
                "Groups": every(self._groups),
                "Failure modes": one(tables.failure_modes),
                "Gains": every(tables.gains),
                "Property": every(tables.single_property),
            },
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.plots, 4)
        layout.addWidget(self.tables, 5)
        self.follower.changed.connect(self._redraw)
        self.follower.changed.connect(self._screen)
        self.controls.focus_changed.connect(self._redraw)
        self.controls.group_by.chosen.connect(self._show_groups)
        self.controls.against.chosen.connect(lambda: self.plots.choose("Trend"))
        self.controls.one_property.chosen.connect(lambda: self.tables.choose("Property"))
        self._workspace.changed.connect(self.follower.refresh)

    def show_usage(self) -> None:
        if self.isVisible() and not self.follower.is_stale:
            model = self._focused()
            self._editor.show_usage((model.state.name, model.sample) if model else None)

    def _show_groups(self, column: str) -> None:
        """A property that is on show is grouped where it stands."""
        if column:
            self.plots.shared.colour_by("")
        if not (self.tables.current == "Property" and self.controls.one_property.value):
            self.tables.choose("Groups" if column else "Models")

    def _groups(self, assessment: Assessment) -> Content:
        """Where no model has a specimen, the property is all that can be grouped."""
        model, found = self._focused(), assessment.one_property
        if found and found.groups and not any(one.scores for one in assessment.models):
            return tables.single_property(assessment)
        return tables.groups(assessment, model) if model else _UNTICKED

    def _plan(self) -> Plan[Assessment]:
        study = self._workspace.project.study
        inputs = study.table, study.settings, study.assessment
        return inputs, lambda control: assess(*inputs, should_stop=control.should_stop)

    def _screen(self) -> None:
        """The calibration's review brings the flags, but not before a long simulation ends."""
        table = self._workspace.table
        if self.follower.is_stale or self._live.settled or screening_at_hand(table):
            self._runner.cancel(_SCREENING_LANE)
        else:
            self._runner.start(
                _SCREENING_LANE,
                lambda control: screen(table, control.should_stop),
                lambda _: self.plots.shared.note_screening(),
                partial(show_error, self),
            )

    def _redraw(self) -> None:
        self.controls.show_assessment(self.follower.result)
        self.tables.offer("Gains", bool(self._workspace.table.kind.strength))
        if self.plots.bar:
            grouped = self._workspace.project.study.assessment.group_by
            self.plots.bar.name_unchosen("Groups" if grouped else "None")
        for view in (self.plots, self.tables):
            view.redraw()
            view.mark_stale(self.follower.is_stale)
        self.show_usage()

    def _focused(self) -> ModelAssessment | None:
        models = self.follower.result.models if self.follower.result else ()
        return next((model for model in models if model.state.id == self.controls.current), None)

    def _of_all(self, describe: Callable[[Assessment], Content]) -> Source:
        return lambda: (
            describe(self.follower.result)
            if self.follower.result
            else str(self.follower.problem or "Assessing…")
        )

    def _of_model(self, describe: Callable[[Assessment, ModelAssessment], Content]) -> Source:
        def of_focused(assessment: Assessment) -> Content:
            model = self._focused()
            for off in assessment.settings.switched_off:
                if off.model.id == self.controls.current:
                    return "This model is switched off."
            return describe(assessment, model) if model else _UNTICKED

        return self._of_all(of_focused)
