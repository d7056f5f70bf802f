"""The left side of the Assess tab: which models, how to group them, and models of one's own."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QVBoxLayout, QWidget

from nsm_gui.core.calibration.assessment import Assessment
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import MODEL
from nsm_gui.core.notation import listing
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.provisions.library.power_law import POWER_LAW_EXAMPLE
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.provisions.own import OwnModel, variables
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.ui.assess.formula_dialog import FormulaDialog, has_numbers
from nsm_gui.ui.assess.refit_dialog import RefitDialog
from nsm_gui.ui.panels.misfits import misfits
from nsm_gui.ui.panels.model_description import describe, describe_switched_off
from nsm_gui.ui.panels.model_list import ModelList, ticked_but_off
from nsm_gui.ui.panels.modes_dialog import ModesButton
from nsm_gui.ui.panels.restriction import Restriction
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.widgets.basic import Choices, Entry, Notice, Reader, heading, push_button, row
from nsm_gui.ui.widgets.dialogs import run_dialog


class AssessControls(QWidget):
    focus_changed = Signal()

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services, self._workspace = services, services.workspace
        self._assessment: Assessment | None = None
        self.current = ""
        self.list = ModelList("Model")
        self.details = Reader("About this model")
        self.refit = push_button("Refit…", "Fit this model's coefficients to the tests")
        self.formula = push_button("New formula…", "Write a model of your own")
        self.edit = push_button("Edit…", "Change this formula")
        self.remove = push_button("Remove", "Remove this model of your own")
        self.modes = ModesButton(self._workspace)
        self.ratio = Choices({"": "Test / prediction", "inverse": "Prediction / test"})
        self.group_by = Choices(
            tip="Splits the models’ scores and the property: by category, or in five equal ranges"
        )
        self.against = Choices(tip="The number that the Trend plot uses")
        self.one_property = Choices(tip="Results of one property, for Annex D7")
        self.known_cov = Entry("The property's CoV in %, if it is known beforehand")
        self.known_cov.setPlaceholderText("unknown")
        self.notice = Notice()

        form, layout = QFormLayout(), QVBoxLayout(self)
        form.setVerticalSpacing(3)
        for label, box in (
            ("Failure modes", self.modes),
            ("Ratio", self.ratio),
            ("Group by", self.group_by),
            ("Trend against", self.against),
            ("Property", self.one_property),
            ("Its CoV, %", self.known_cov),
        ):
            form.addRow(label, box)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(heading("Models"))
        layout.addWidget(self.list)
        layout.addLayout(row(self.refit, self.formula))
        layout.addLayout(row(self.edit, self.remove))
        layout.addLayout(form)
        layout.addWidget(self.notice)
        layout.addWidget(self.details, 1)
        self._connect()
        self._refresh()

    def _connect(self) -> None:
        self.list.picked.connect(self._pick)
        self.list.ticked.connect(partial(self._set, "models"))
        self.ratio.chosen.connect(lambda value: self._set("inverse", bool(value)))
        for box, key in (
            (self.group_by, "group_by"),
            (self.against, "column"),
            (self.one_property, "property_column"),
        ):
            box.chosen.connect(partial(self._set, key))
        self.known_cov.entered.connect(self._cov_entered)
        self.refit.clicked.connect(self._refit)
        self.formula.clicked.connect(lambda: self._write(self._draft()))
        self.edit.clicked.connect(lambda: self._write(self._own()))
        self.remove.clicked.connect(self._remove)
        self._workspace.changed.connect(self._refresh)

    def show_assessment(self, assessment: Assessment | None) -> None:
        first_of_table = assessment and not (
            self._assessment and self._assessment.table.name == assessment.table.name
        )
        scored = (
            [model.state.id for model in assessment.models if model.scores] if assessment else []
        )
        if first_of_table and scored and self.current not in scored:
            self.current = scored[0]
        self._assessment = assessment
        self._refresh()

    def _offered(self) -> dict[str, LimitState]:
        catalogue = self._workspace.settings.catalogue(self._workspace.table)
        states = (*(m.prediction for m in catalogue.to_assess(None)), *catalogue.limit_states)
        return {state.id: state for state in states}

    def _own(self) -> OwnModel | None:
        return next((m for m in self._workspace.settings.own_models if m.id == self.current), None)

    def _columns(self, numeric: bool = False) -> dict[str, str]:
        table = self._workspace.table
        filled = (
            f
            for f in table.fields
            if f.numeric or not (numeric or f.name in ("specimen", "note") or table.is_empty(f))
        )
        return {field.name: field.title or field.name for field in filled}

    def _refresh(self) -> None:
        study, offered = self._workspace.project.study, self._offered()
        options = study.assessment
        ticked = [
            model.id for model in study.settings.catalogue(study.table).to_assess(options.models)
        ]
        off = {one.model.id: one for one in study.settings.switched_off}
        ticked += ticked_but_off(study.settings, options.models)
        if self.current not in offered and self.current not in off:
            self.current = next(iter([*ticked, *offered]))
        samples = (
            {m.state.id: m.sample for m in self._assessment.models} if self._assessment else {}
        )
        apart = misfits(self._assessment.settings, samples) if self._assessment else {}
        self.list.show_models(
            list(offered.values()),
            ticked,
            {name: len(s) for name, s in samples.items()},
            self.current,
            study.settings.switched_off,
            apart,
        )
        if state := offered.get(self.current):
            restriction = Restriction(study.table, study.settings, state.id)
            self.modes.show_restriction(restriction)
            self.details.show_html(
                describe(
                    state,
                    samples.get(state.id),
                    misfit=apart.get(state.id, ""),
                    restrictions=restriction.in_words(),
                )
            )
        else:
            self.modes.show_restriction(None)
            self.details.show_html(describe_switched_off(off[self.current]))
        own = self._own()
        self.refit.setEnabled(bool(state and state.free_coefficients))
        self.edit.setEnabled(bool(own and own.formula))
        self.remove.setEnabled(own is not None)
        self.ratio.show_value("inverse" * options.inverse)
        for box, nothing, numeric, value in (
            (self.group_by, "Nothing", False, options.group_by),
            (self.against, "Automatic", True, options.column),
            (self.one_property, "None", True, options.property_column),
        ):
            box.set_options({"": nothing, **self._columns(numeric)})
            box.show_value(value)
        self.known_cov.show_value(f"{100 * options.known_cov:g}" if options.known_cov else "")
        self.known_cov.setEnabled(bool(options.property_column))

    def _pick(self, name: str) -> None:
        self.current = name
        self._refresh()
        self.focus_changed.emit()

    def _set(self, key: str, value: Any) -> None:
        study = self._workspace.project.study
        self.notice.say("")
        self._workspace.edit_study(
            "Change assessment",
            replace(study, assessment=replace(study.assessment, **{key: value})),
        )

    def _cov_entered(self, typed: str) -> None:
        try:
            self._set("known_cov", parse_number(typed) / 100 if typed.strip() else None)
        except InputError as error:
            self.notice.say(f"The CoV is unchanged: {error}")
            self._refresh()

    def _draft(self) -> OwnModel:
        table, name = self._workspace.table, next(self._workspace.project.unused_ids())
        if table.kind is NSM_BOND:
            return replace(POWER_LAW_EXAMPLE, id=name, name="My formula")
        columns = variables(table.fields, table.kind).items()
        first = next((column for column, field in columns if has_numbers(table, field)), "1")
        return OwnModel(name, "My formula", f"k * {first}", coefficients=(("k", 1.0),))

    def _write(self, draft: OwnModel | None) -> None:
        if draft and run_dialog(dialog := FormulaDialog(self._workspace.table, draft, self)):
            self._add("Write formula", dialog.model)

    def _refit(self) -> None:
        state = self._offered()[self.current]
        dialog = RefitDialog(
            self._workspace.project.study, state, self._columns(), self._services.runner, self
        )
        if run_dialog(dialog):
            ids = self._workspace.project.unused_ids()
            self._add("Add refit", *(replace(model, id=next(ids)) for model in dialog.models()))

    def _add(self, name: str, *models: OwnModel) -> None:
        self._workspace.edit_study(name, self._workspace.project.study.with_ticked_models(*models))
        self._pick(models[0].id)

    def _remove(self) -> None:
        if users := [
            c.name for c in self._workspace.project.cases if c.values.get(MODEL) == self.current
        ]:
            self.notice.say(
                f"{listing(users)} is designed with this model. Choose another rule there first."
            )
            return
        self._workspace.edit_study(
            "Remove model", self._workspace.project.study.without_own_model(self.current)
        )
