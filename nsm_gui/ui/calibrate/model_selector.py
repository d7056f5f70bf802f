"""Chooses the limit states to calibrate, and describes the one in focus."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import LimitStateResult
from nsm_gui.core.notation import Symbol, text
from nsm_gui.core.probability.distributions import FAMILIES
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.ui.panels.misfits import misfits
from nsm_gui.ui.panels.model_description import (
    CAUTION,
    describe,
    describe_switched_off,
    section,
    typeset,
)
from nsm_gui.ui.panels.model_list import ModelList, ticked_but_off
from nsm_gui.ui.panels.modes_dialog import ModesButton
from nsm_gui.ui.panels.restriction import Restriction
from nsm_gui.ui.state.live import LiveCalibration
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets.basic import Choices, Reader, heading

FAMILY_NAMES = {family: family.capitalize() for family in FAMILIES}


class ModelSelector(QWidget):
    def __init__(self, workspace: Workspace, live: LiveCalibration) -> None:
        super().__init__()
        self._workspace, self._live = workspace, live
        self.list = ModelList("Limit state")
        self.family = Choices(FAMILY_NAMES, "The distribution fitted to test over prediction")
        self.modes = ModesButton(workspace)
        self.details = Reader("About this model")

        form = QFormLayout()
        form.addRow("Model error", self.family)
        form.addRow("Failure modes", self.modes)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(heading("Models"))
        layout.addWidget(self.list)
        layout.addLayout(form)
        layout.addWidget(self.details, 1)

        self.list.ticked.connect(self._ticked)
        self.list.picked.connect(live.focus)
        self.family.chosen.connect(self._family_chosen)
        workspace.changed.connect(self._follow_workspace)
        live.painted.connect(self._refresh)
        live.focus_changed.connect(self._refresh)
        self._refresh()

    def show_caution(self) -> None:
        """In the description of the model in focus."""
        self.details.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.details.scrollToAnchor("Specimens")
        self.details.scrollToAnchor(CAUTION)

    def _follow_workspace(self) -> None:
        """After an edit of cells, the result brings all that is new here."""
        if self._shown_for != self._subject():
            self._refresh()

    def _subject(self) -> tuple[object, ...]:
        table = self._workspace.table
        return self._workspace.settings, table.kind, table.fields

    def _refresh(self) -> None:
        settings, table, live = self._workspace.settings, self._workspace.table, self._live
        self._shown_for = self._subject()
        offered = {state.id: state for state in settings.catalogue(table).limit_states}
        ticked = [state.id for state in settings.limit_states(table)]
        off = {one.model.id: one for one in settings.switched_off}
        if live.limit_state not in offered and live.limit_state not in off:
            live.focus(next(iter([*ticked, *offered])))
            return
        found = None if live.is_of_a_former_table else live.result
        results = {r.limit_state.id: r for r in found.limit_states} if found else {}
        samples = {name: result.sample for name, result in results.items()}
        apart = misfits(found.settings, samples) if found else {}
        ticked += ticked_but_off(settings, settings.models)
        self.list.show_models(
            list(offered.values()),
            ticked,
            {name: len(sample) for name, sample in samples.items()},
            live.limit_state,
            settings.switched_off,
            apart,
        )
        self.family.setEnabled(live.limit_state in offered)
        if (state := offered.get(live.limit_state)) is None:
            self.modes.show_restriction(None)
            self.details.show_html(describe_switched_off(off[live.limit_state]))
            return
        restriction = Restriction(table, settings, state.id)
        self.modes.show_restriction(restriction)
        self.family.show_value(settings.family(state))
        self.details.show_html(
            describe(
                state,
                samples.get(state.id),
                *_design(state, results.get(state.id)),
                misfit=apart.get(state.id, ""),
                restrictions=restriction.in_words(),
            )
        )

    def _ticked(self, ids: tuple[str, ...]) -> None:
        settings = self._workspace.settings
        usual = tuple(
            state.id for state in settings.catalogue(self._workspace.table).to_calibrate(None)
        )
        usual += tuple(ticked_but_off(settings, None))
        self._workspace.edit_settings(
            "Choose models", replace(settings, models=None if ids == usual else ids)
        )

    def _family_chosen(self, family: str) -> None:
        settings = self._workspace.settings
        families = {**settings.families, self._live.limit_state: family}
        self._workspace.edit_settings("Change model error", replace(settings, families=families))


def _design(state: LimitState, result: LimitStateResult | None) -> list[str]:
    form = state.design_form
    meaning = text("{}: {}", Symbol(form.symbol), form.meaning).html()
    more = [section("Design", meaning, formulas=typeset(state.design_formulas))]
    if result and (error := result.model_error):
        moments = f"mean {error.mean:.3f}, CoV {100 * error.cov:.1f} %"
        more.append(section("Fitted model error", moments, error.parameters().html()))
    return more
