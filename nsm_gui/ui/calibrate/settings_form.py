"""Target, method and materials, and the buttons that start and stop a simulation."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from nsm_gui.core.calibration.procedure import METHODS
from nsm_gui.core.calibration.settings import PREDICTIVE, RELIABILITY_CLASSES
from nsm_gui.core.errors import InputError
from nsm_gui.core.materials import Materials
from nsm_gui.core.notation import text
from nsm_gui.core.numbers import format_number, parse_number, parse_whole_number
from nsm_gui.ui.calibrate.materials_dialog import MaterialsDialog
from nsm_gui.ui.state.live import LiveCalibration
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets.basic import (
    Choices,
    Entry,
    Notice,
    heading,
    plain_label,
    push_button,
    rich_label,
    tooltip,
)
from nsm_gui.ui.widgets.dialogs import run_dialog

_CUSTOM = "custom"
_OWN_METHOD = (
    "Our own method, for a new laboratory: it allows for few tests and for scatter between studies."
)
_DRAWS = {10**5: "100,000", 10**6: "1 million", 10**7: "10 million", 10**8: "100 million"}


class SettingsForm(QWidget):
    simulation_started = Signal()

    def __init__(self, workspace: Workspace, live: LiveCalibration) -> None:
        super().__init__()
        self._workspace, self._live = workspace, live
        classes = {name: f"{name}  (β = {beta:g})" for name, beta in RELIABILITY_CLASSES.items()}
        self.target = Choices(
            {**classes, _CUSTOM: "Another β"}, "Reliability class of EN 1990, over 50 years"
        )
        self.beta = Entry("Target reliability index")
        self.alpha_r = Entry(
            "Sensitivity factor: the share of the target that the resistance bears"
        )
        self.method = Choices(
            {m.id: m.name + " (our own)" * (m.id == PREDICTIVE) for m in METHODS.values()}
        )
        for row, method in enumerate(METHODS.values()):
            self.method.setItemData(row, tooltip(method.explanation), Qt.ItemDataRole.ToolTipRole)
        self.own_method = plain_label(_OWN_METHOD, wrap=True, muted=True)
        self.own_method.setToolTip(tooltip(METHODS[PREDICTIVE].explanation))
        self.draws = Choices(tip="How many resistances a simulation draws")
        self.seed = Entry("The same seed repeats a simulation exactly")
        self.materials = push_button("&Materials…", "Distributions of the FRP and the concrete")
        self.simulate = push_button("Simulate", "Calibrate by Monte Carlo simulation (F5)")
        self.stop = push_button("Stop", "Keep the draws made so far (Shift+F5)")
        self.notice = Notice()
        self._lay_out()

        self.target.chosen.connect(self._target_chosen)
        self.beta.entered.connect(self._setter("beta", "β", parse_number))
        self.alpha_r.entered.connect(self._setter("alpha_r", "αR", parse_number))
        self.method.chosen.connect(self._setter("method", "method", str))
        self.draws.chosen.connect(self._setter("draws", "draws", int))
        self.seed.entered.connect(self._setter("seed", "seed", parse_whole_number))
        self.materials.clicked.connect(self.edit_materials)
        self.simulate.clicked.connect(self.start_simulation)
        self.stop.clicked.connect(live.stop)
        workspace.changed.connect(self._refresh)
        live.state_changed.connect(self._enable_buttons)
        self._refresh()

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(heading("Calibration"), 0, 0, 1, 4)
        for row, column, label, field, span in (
            (1, 0, "Target", self.target, 3),
            (2, 0, "$beta$", self.beta, 1),
            (2, 2, "$alpha_R$", self.alpha_r, 1),
            (3, 0, "Method", self.method, 3),
            (5, 0, "Draws", self.draws, 1),
            (5, 2, "Seed", self.seed, 1),
        ):
            grid.addWidget(rich_label(text(label), field), row, column)
            grid.addWidget(field, row, column + 1, 1, span)
        grid.addWidget(self.own_method, 4, 0, 1, 4)
        grid.setColumnStretch(1, 3)
        grid.setColumnStretch(3, 2)
        buttons = QHBoxLayout()
        for button in (self.materials, self.simulate, self.stop):
            buttons.addWidget(button)
        grid.addLayout(buttons, 6, 0, 1, 4)
        grid.addWidget(self.notice, 7, 0, 1, 4)

    def edit_materials(self) -> None:
        settings = self._workspace.settings
        dialog = MaterialsDialog(settings.materials, self)
        if run_dialog(dialog):
            changed = replace(settings, materials=dialog.materials)
            self._workspace.edit_settings("Change materials", changed)

    def start_simulation(self) -> None:
        try:
            self._live.simulate()
        except InputError as error:
            self.notice.say(str(error))
        else:
            self.simulation_started.emit()

    def _setter(self, key: str, name: str, read: Callable[[str], Any]) -> Callable[[str], None]:
        def change(typed: str) -> None:
            kept = "The last value is kept."
            try:
                value = read(typed)
            except InputError as error:
                self._refresh(f"{name}: {error}. {kept}")
                return
            try:
                settings = replace(self._workspace.settings, **{key: value})
            except InputError as error:
                self._refresh(f"{error} {kept}")
                return
            project = self._workspace.project.with_settings(settings, key)
            self._workspace.edit(f"Change {name}", project)
            self._refresh()

        return change

    def _target_chosen(self, name: str) -> None:
        if name == _CUSTOM:
            self.beta.setFocus()
            self.beta.selectAll()
        else:
            self._setter("beta", "target", RELIABILITY_CLASSES.get)(name)

    def _refresh(self, problem: str = "") -> None:
        settings = self._workspace.settings
        self.target.show_value(settings.reliability_class or _CUSTOM)
        self.beta.show_value(format_number(settings.beta))
        self.alpha_r.show_value(format_number(settings.alpha_r))
        self.method.show_value(settings.method)
        self.method.setToolTip(tooltip(METHODS[settings.method].explanation))
        self.own_method.setVisible(settings.method == PREDICTIVE)
        draws = {settings.draws: f"{settings.draws:,}", **_DRAWS}
        self.draws.set_options({str(number): draws[number] for number in sorted(draws)})
        self.draws.show_value(str(settings.draws))
        self.seed.show_value(str(settings.seed))
        self.materials.setText(
            "&Materials…" if settings.materials == Materials() else "Own &materials…"
        )
        self.notice.say(problem)
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        self.stop.setEnabled(self._live.is_simulating)
