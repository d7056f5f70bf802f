"""The Design tab."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import count
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMenu, QStackedWidget, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.basis import missing_rule, with_model_pinned
from nsm_gui.core.design.beam.check import INPUTS, waiver_key
from nsm_gui.core.design.beam.editing import Changes, Use, product_changes, with_changes
from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.design.cases import (
    CASE_KINDS,
    CaseKind,
    find_kind,
    inputs_of,
    is_beam,
    with_input,
)
from nsm_gui.core.design.remedies import Remedy
from nsm_gui.core.design.verdicts import OVERRIDE_SCOPE
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import MODEL, CaseError, DesignCase, Input, Value, with_defaults
from nsm_gui.core.members.whole_beam.inputs import NSM
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.products import Product, name_key
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.routes.route import CHECK_NAMES
from nsm_gui.ui import preferences
from nsm_gui.ui.design import positions
from nsm_gui.ui.design.beam_form import BeamForm
from nsm_gui.ui.design.beam_results import BeamResults
from nsm_gui.ui.design.calibrations import CaseCalibrations
from nsm_gui.ui.design.find_panel import Question
from nsm_gui.ui.design.form import CaseForm
from nsm_gui.ui.design.jobs import Designed, DesignJob, cases_of
from nsm_gui.ui.design.product_revision import account_of, lost_names
from nsm_gui.ui.design.us_beam import US_BEAM
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import (
    Choices,
    Notice,
    Reader,
    column,
    make_action,
    push_button,
    row,
    splitter,
)

if TYPE_CHECKING:
    from nsm_gui.ui.design.single_results import SingleResults

_US = "US"
_BEAM = CASE_KINDS["beam"]
_FIRST_STEPS = (
    "This is an example. Type your own section and loads over it, then press Find the FRP."
)


def _problems_of(error: InputError | None) -> dict[str, str]:
    if isinstance(error, CaseError):
        return error.problems
    return {"": str(error)} if error else {}


def _is_taken(name: str, cases: Iterable[DesignCase]) -> bool:
    return any(name_key(case.name) == name_key(name) for case in cases)


class DesignPage(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services, self._workspace, self._live = services, services.workspace, services.live
        self._position = 0
        self._calibrations = CaseCalibrations(self, services, lambda: self.case)
        self.follower: Follower[Designed] = Follower(self, services.runner, "design", self._plan)
        self.cases = Choices(tip="The project's design cases")
        self.units = Choices({"SI": "SI units", _US: "US units"})
        self.new_beam = push_button("New beam", "Add a whole beam or slab, with every check")
        self.new_check = push_button("New check", "Add a single check")
        self.manage = push_button("This case")
        self.beam_form = BeamForm()
        self.single_form = CaseForm(after=self.manage)
        self.beam = BeamResults(services)
        self.hint = Notice("blue")
        self._forms, self._results = QStackedWidget(), QStackedWidget()
        self._add_menus()
        self._lay_out()
        self._connect()
        self._refresh()

    def _lay_out(self) -> None:
        self._forms.addWidget(self.beam_form)
        self._forms.addWidget(self.single_form)
        self._results.addWidget(self.beam)
        choice = row(self.cases, self.units)
        choice.setStretch(0, 5)
        choice.setStretch(1, 2)
        buttons = row(self.new_beam, self.new_check, self.manage)
        inputs = column(choice, buttons, self._forms, self.hint, stretch=self._forms)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        across = Qt.Orientation.Horizontal
        layout.addWidget(splitter("design", across, (inputs, 340, 0), (self._results, 1000, 1)))

    def _add_menus(self) -> None:
        self.new_check.setMenu(menu := QMenu(self))
        for kind in CASE_KINDS.values():
            if kind is not _BEAM:
                menu.addAction(make_action(self, kind.name, partial(self._new, kind)))
        self.manage.setMenu(menu := QMenu(self))
        for name, command in (
            ("&Duplicate", self._duplicate),
            ("&Rename…", self._rename),
            ("De&lete", self._delete),
        ):
            menu.addAction(make_action(self, name, command))

    def _connect(self) -> None:
        self.cases.chosen.connect(lambda position: self.show_case(int(position)))
        self.units.chosen.connect(self._units_chosen)
        self.new_beam.clicked.connect(lambda: self._new(_BEAM))
        self.single_form.edited.connect(self._edited)
        self.beam_form.edited.connect(self._edited)
        self.beam_form.product_chosen.connect(self._use_product)
        self.beam_form.products_requested.connect(self._edit_products)
        self.beam.verdict.input_requested.connect(self.beam_form.reveal)
        self.beam.checks.route_chosen.connect(self._route_chosen)
        self.beam.check.changes_requested.connect(self._change)
        self.beam.finder.adopted.connect(self._adopt)
        self.beam.remedies.chosen.connect(self._apply)
        self._calibrations.arrived.connect(self._refresh)
        self.follower.changed.connect(self._redraw)
        self._workspace.changed.connect(self._refresh)
        self._workspace.cases_revisited.connect(self._turn_to_change)
        self._live.state_changed.connect(self._refresh)
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._workspace.end_typing)

    @cached_property
    def single(self) -> "SingleResults":
        """Built for the first single check, so that a beam is shown sooner."""
        from nsm_gui.ui.design.single_results import SingleResults

        results = SingleResults(self._services)
        results.remedies.chosen.connect(self._apply)
        self._results.addWidget(results)
        return results

    @property
    def position(self) -> int:
        return min(self._position, len(cases_of(self._workspace.project)) - 1)

    @property
    def case(self) -> DesignCase:
        case = cases_of(self._workspace.project)[self.position]
        return case if self._workspace.project.cases else self._in_usual_units(case)

    @property
    def form(self) -> BeamForm | CaseForm:
        """The one on show."""
        return self.beam_form if is_beam(self.case) else self.single_form

    @property
    def summary(self) -> Reader:
        """The verdict on show."""
        return self.beam.summary if is_beam(self.case) else self.single.summary

    def show_case(self, position: int) -> None:
        self._position = position
        self._refresh()

    def start_beam(self) -> None:
        """A project without cases shows the example beam already."""
        if self._workspace.project.cases:
            self._new(_BEAM)

    def _turn_to_change(self, earlier: Project) -> None:
        """So that no undo or redo changes a case unseen."""
        before, after = cases_of(earlier), cases_of(self._workspace.project)
        shown = positions.followed(min(self._position, len(before) - 1), before, after)
        changed = positions.changed(before, after)
        if changed and shown not in changed:
            self.show_case(changed[0])
        else:
            self.show_case(self.position if shown is None else shown)

    def _say(self, words: str) -> None:
        self._services.saving.status.emit(words)

    def _job(self) -> DesignJob:
        return DesignJob.of(self.case, self._workspace.project, self._calibrations)

    def _calibration_for_bars(self) -> Calibration | None:
        """A search tries NSM bars, even for a beam that has none now."""
        case = with_changes(self.case, {"technique": NSM}) if is_beam(self.case) else self.case
        job = DesignJob.of(case, self._workspace.project, self._calibrations)
        return None if job.obstacles else job.calibration

    def _plan(self) -> Plan[Designed]:
        job = self._job()
        if self._calibrations.is_awaited:
            return (job, "waiting"), None
        return job, lambda control: job.run(control.should_stop)

    def _refresh(self) -> None:
        self._calibrations.refresh()
        job, project = self._job(), self._workspace.project
        self.cases.set_options({str(i): case.name for i, case in enumerate(cases_of(project))})
        self.cases.show_value(str(self.position))
        self.units.show_value(_US if job.case.customary else "SI")
        self.hint.say(_FIRST_STEPS * (not project.cases))
        if is_beam(job.case):
            self.beam_form.show_case(job.case, project.products)
            self.beam.checks.mark_deciding(self._route)
        else:
            self.single_form.show_case(job.case, list(self._inputs(job)))
        self.beam.finder.follow(Question(job.case, self._calibration_for_bars(), project.products))
        self._forms.setCurrentWidget(self.form)
        self._results.setCurrentWidget(self.beam if is_beam(job.case) else self.single)
        self.follower.refresh()

    @property
    def _route(self) -> str:
        return str(with_defaults(self.case.values, INPUTS)[MODEL])

    def _inputs(self, job: DesignJob) -> Iterator[Input]:
        """The case's own rule stays in the list, even while it cannot be used."""
        missing = missing_rule(job.case, self._workspace.project, job.calibration)
        for one in inputs_of(job.case, job.calibration):
            if missing and one.key == MODEL:
                rules = {**one.choices, str(job.case.values[MODEL]): missing.label}
                yield replace(one, choices=rules)
            else:
                yield one

    def _redraw(self) -> None:
        follower = self.follower
        if follower.is_stale:
            self.beam.mark_stale()
            if not is_beam(self.case):
                self.single.mark_stale(True)
            return
        problems = _problems_of(follower.problem)
        self.form.show_problems(problems)
        design, margins = follower.result or (None, ())
        if isinstance(design, BeamDesign):
            self.beam.show_design(design, self._job().calibration)
        elif design:
            self.single.show_design(design, margins)
        elif is_beam(self.case):
            self.beam.show_problems(problems)
        else:
            self.single.show_problems(self.case, problems)

    def _with_cases(self, *cases: DesignCase) -> Project:
        """In place of the one on show."""
        project, position = self._workspace.project, self.position
        stored = (*project.cases[:position], *cases, *project.cases[position + 1 :])
        return replace(project, cases=stored)

    def _store(self, name: str, *cases: DesignCase) -> None:
        self._workspace.edit(name, self._with_cases(*cases))

    def _edited(self, key: str, value: Value | None) -> None:
        case = with_input(self.case, key, value, self._workspace.project.products)
        dropped = lost_names(self.case.with_value(key, value), case)
        project = self._with_cases(case)
        if key == MODEL and value != self.case.values.get(MODEL):
            project = with_model_pinned(project, case, just_chosen=True)
        self._workspace.edit("Edit design", project, typing_in=(self.position, key))
        for name in dropped:
            self._say(f"The name {quoted(name)} was dropped, as the list has other data for it.")

    def _adopt(self, case: DesignCase) -> None:
        gone = self.case.values.keys() - case.values.keys()
        waived = [f"“{name}”" for check, name in CHECK_NAMES.items() if waiver_key(check) in gone]
        removed = [f"the waiver of {listing(waived)}"] if waived else []
        removed += ["the override of scope"] * (OVERRIDE_SCOPE in gone)
        self._store("Adopt layout", case)
        if removed:
            self._say(f"Adopting the layout removed {', and '.join(removed)}.")

    def _apply(self, remedy: Remedy) -> None:
        project = self._workspace.project
        study = project.study_of(find_kind(self.case.check).tests)
        if study and remedy.applied and not self.follower.is_stale:
            after, name = remedy.applied(study), quoted(study.table.name)
            self._workspace.edit(remedy.step, project.with_replaced(study, after))
            if (rows := int(study.table.used.sum() - after.table.used.sum())) > 0:
                self._services.editor.remarked.emit(
                    f"{rows:,} row{'s' * (rows > 1)} of {name} left out."
                )
            else:
                self._say(f"The calibration of {name} was changed.")

    def _change(self, name: str, meant_for: DesignCase, changes: Changes) -> None:
        if meant_for == self.case:
            self._store(name, with_changes(meant_for, changes))

    def _route_chosen(self, route: str) -> None:
        if route != self._route:
            self._store("Change route", with_input(self.case, MODEL, route))

    def _use_product(self, use: Use, product: Product) -> None:
        self._change("Choose product", self.case, product_changes(self.case, product, use))

    def _edit_products(self) -> None:
        from nsm_gui.ui.design.products_dialog import edit_products

        listed = self._workspace.project.products
        revision = edit_products(self, self._services, listed, self.case.customary)
        if revision is None or revision.products == listed:
            return
        project = replace(self._workspace.project, products=revision.products)
        before = project.cases or (self.case,)
        after = tuple(map(revision.applied_to, before))
        if after == before:
            self._workspace.edit("Edit products", project)
        else:
            self._workspace.edit("Edit products", replace(project, cases=after))
            self._say(account_of(before, after))

    def _units_chosen(self, units: str) -> None:
        preferences.remember("units", units)
        if self._workspace.project.cases:
            self._store("Change units", replace(self.case, customary=units == _US))
        self._refresh()

    def _in_usual_units(self, case: DesignCase) -> DesignCase:
        return replace(case, customary=preferences.recall("units", "SI") == _US)

    def _new(self, kind: CaseKind) -> None:
        """It takes the place of the example, if that was never edited."""
        project = self._workspace.project
        first = 1 + sum(case.check == kind.id for case in project.cases)
        names = (f"{'Beam' if kind is _BEAM else kind.name} {number}" for number in count(first))
        name = next(name for name in names if not _is_taken(name, project.cases))
        self._position = len(project.cases)
        added = self._in_usual_units(kind.example_case(name))
        if kind is _BEAM and added.customary:
            added = replace(added, values=US_BEAM)
        self._workspace.edit("New case", replace(project, cases=(*project.cases, added)))
        self._say(f"{name} was added. It starts with an example’s values.")

    def _duplicate(self) -> None:
        position, case = self.position, self.case
        names = (f"{case.name} (copy{f' {number}' * (number > 1)})" for number in count(1))
        name = next(name for name in names if not _is_taken(name, self._workspace.project.cases))
        self._store("Duplicate case", case, replace(case, name=name))
        self.show_case(position + 1)

    def _rename(self) -> None:
        ask = partial(dialogs.ask_text, self, "Rename case", "Name, as the report shows it")
        name: str | None = None
        while name := ask(name or self.case.name):
            if name == self.case.name:
                return
            if not _is_taken(name, self._with_cases().cases):
                self._store("Rename case", replace(self.case, name=name))
                return
            dialogs.tell(self, f"Another case is named {quoted(name)}.", "Choose another name.")

    def _delete(self) -> None:
        self._store("Delete case")
