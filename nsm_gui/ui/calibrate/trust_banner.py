"""The sentence that leads the Reliability tab, and the button for its cure."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from nsm_gui.core.calibration.limits import Diagnosis, Limit, diagnose, falls_short
from nsm_gui.core.calibration.results import Calibration, Factor
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.notation import Text, as_text, listing
from nsm_gui.figures.plot import Tone
from nsm_gui.reports.html import sentence_html
from nsm_gui.reports.trust_sentence import in_words
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.panels.restriction import described_modes
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.widgets.basic import Notice, push_button
from nsm_gui.ui.widgets.theme import Role

_LINES = 3
"""Kept free, so that the views under it do not jump from one factor to the next."""


@dataclass(frozen=True, eq=False)
class _Finding:
    calibration: Calibration
    factor: Factor
    diagnosis: Diagnosis
    words: Text


def _find(calibration: Calibration, factor: Factor) -> _Finding:
    found = diagnose(calibration, factor)
    return _Finding(calibration, factor, found, in_words(calibration, factor, found))


class TrustBanner(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services, live = services, services.live
        self._follower: Follower[_Finding] = Follower(self, services.runner, "sentence", self._plan)
        self._take: Callable[[], object] | None = None
        self.sentence = Notice("grey")
        self.sentence.setTextFormat(Qt.TextFormat.RichText)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.sentence.setMinimumHeight(_LINES * self.fontMetrics().lineSpacing() + 10)
        self.cure = push_button("")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.sentence, 1)
        layout.addWidget(self.cure)

        self.cure.clicked.connect(lambda: self._take and self._take())
        self._follower.changed.connect(self._redraw)
        for signal in (live.state_changed, live.reviewed, live.focus_changed):
            signal.connect(self._refresh)
        services.workspace.changed.connect(self._refresh)
        self._redraw()

    def _refresh(self) -> None:
        self._follower.refresh()
        self._redraw()

    def _plan(self) -> Plan[_Finding]:
        calibration, factor = self._services.live.settled, self._services.live.focused_factor
        if not (calibration and factor and calibration.is_reviewed):
            return "waiting", None
        return factor, lambda _: _find(calibration, factor)

    def _redraw(self) -> None:
        live, found = self._services.live, self._follower.result
        is_current = bool(found and live.settled and found.factor is live.focused_factor)
        if live.settled and not live.focused_factor:
            found = None
        tone: Tone = "grey"
        if found is None:
            waiting = "Weighing the tests…" if live.focused_factor else live.why_no_factor
            words = as_text(waiting or "There is no factor.").html()
        elif is_current:
            words, tone = sentence_html(found.words), _tone(found.diagnosis)
        else:
            words = f"<b>Out of date:</b> {sentence_html(found.words)}"
        self.sentence.say(words, tone)
        self.sentence.setForegroundRole(Role.WindowText if is_current else Role.PlaceholderText)
        name, tip, self._take = (found and self._cure(found)) or ("", "", None)
        self.cure.setText(name)
        self.cure.setToolTip(tip)
        self.cure.setVisible(bool(name))
        self.cure.setEnabled(is_current)

    def _cure(self, found: _Finding) -> tuple[str, str, Callable[[], object]] | None:
        editor, edit = self._services.editor, self._services.workspace.edit_settings
        settings, state = found.calibration.settings, found.factor.resistance.limit_state
        match found.diagnosis.limit:
            case Limit.IMPOSSIBLE | Limit.FLAGGED:
                tip = "List the flags, to correct their rows or leave them out"
                return "Show the flagged rows", tip, editor.show_problems
            case Limit.MODES if modes := described_modes(found.calibration, [state.id]).get(
                state.id
            ):
                restricted = settings.with_modes(state.id, modes)
                return (
                    "Restrict the modes",
                    f"Calibrate this model only on failures of mode {listing(modes, 'or')}",
                    partial(edit, "Restrict failure modes", restricted),
                )
            case Limit.MODES | Limit.TRIMMED | Limit.BACK_TEST:
                show = partial(editor.show_rows, found.diagnosis.rows)
                return "Show those rows", "Select them in the table", show
            case Limit.GRAVE_WARNING:
                return None
        if settings.method == PREDICTIVE or not falls_short(found.calibration, found.factor):
            return None
        return (
            "Switch to predictive",
            "Calibrate by the method that allows for few tests and for a new laboratory",
            partial(edit, "Change method", replace(settings, method=PREDICTIVE)),
        )


def _tone(found: Diagnosis) -> Tone:
    return "red" if found.limit.is_unsound else "green" if found.is_reassuring else "orange"
