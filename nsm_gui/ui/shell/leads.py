"""Takes the user from a warning to the rows or the setting that it is about."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QComboBox

from nsm_gui.core.calibration.caution import Caution, Setting
from nsm_gui.core.calibration.sample import MIN_SPECIMENS
from nsm_gui.core.notation import count, one_line
from nsm_gui.ui.calibrate.model_selector import ModelSelector
from nsm_gui.ui.calibrate.settings_form import SettingsForm
from nsm_gui.ui.calibrate.warnings_panel import WarningsPanel
from nsm_gui.ui.documents.review import ReviewDialog
from nsm_gui.ui.panels.restriction import described_modes
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.widgets.dialogs import run_dialog


class Leads(QObject):
    def __init__(
        self,
        warnings: WarningsPanel,
        services: Services,
        models: ModelSelector,
        form: SettingsForm,
        show_reliability: Callable[[], None],
    ) -> None:
        super().__init__(warnings)
        self._services = services
        self._ways: dict[Setting, Callable[[], object]] = {
            Setting.METHOD: lambda: _drop_down(form.method),
            Setting.FAMILY: lambda: _drop_down(models.family),
            Setting.MODES: models.modes.click,
            Setting.MATERIALS: form.edit_materials,
            Setting.DRAWS: lambda: _drop_down(form.draws),
            Setting.MODEL: models.show_caution,
            Setting.RELIABILITY: show_reliability,
            Setting.BROKEN_PARTS: lambda: run_dialog(ReviewDialog(services.workspace, warnings)),
        }
        # Queued, since a dialog may replace the text whose link is still being clicked.
        later = Qt.ConnectionType.QueuedConnection
        warnings.rows_wanted.connect(self._to_rows)
        warnings.flags_wanted.connect(self._to_flags)
        warnings.setting_wanted.connect(self._to_setting, later)
        warnings.restriction_wanted.connect(self._restrict, later)

    def _to_rows(self, caution: Caution) -> None:
        self._focus_model(caution)
        self._services.editor.show_rows(caution.rows, caution.column)
        self._services.editor.grid.setFocus()

    def _to_flags(self, caution: Caution) -> None:
        self._focus_model(caution)
        self._services.editor.show_problems()

    def _to_setting(self, caution: Caution) -> None:
        if caution.setting and self._focus_model(caution):
            self._ways[caution.setting]()

    def _restrict(self, caution: Caution) -> None:
        """Every model that the warning names, as one step."""
        calibration = self._services.live.settled
        if not (calibration and (found := described_modes(calibration, caution.limit_states))):
            return
        settings = calibration.settings
        for name, modes in found.items():
            settings = settings.with_modes(name, modes)
        self._services.workspace.edit_settings("Restrict failure modes", settings)
        states = (result.limit_state for result in calibration.limit_states)
        spared = [s.name for s in states if s.id in caution.limit_states and s.id not in found]
        names = one_line("; ".join(spared))
        self._services.editor.remarked.emit(
            f"Restricted {count(len(found), 'model')} to the described modes."
            + f" Spared, as fewer than {MIN_SPECIMENS} tests would remain: {names}." * bool(spared)
        )

    def _focus_model(self, caution: Caution) -> bool:
        """False if the model has gone since the warning was raised."""
        live, concerned = self._services.live, caution.limit_states
        if concerned and live.limit_state not in concerned:
            live.focus(concerned[0])
        return not concerned or live.limit_state in concerned


def _drop_down(box: QComboBox) -> None:
    box.setFocus(Qt.FocusReason.ShortcutFocusReason)
    box.showPopup()
