"""The warnings of the result on show, the gravest first, each with links to where it arose."""

from PySide6.QtCore import QTimer, QUrl, Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from nsm_gui.core.calibration.caution import Caution, Rank, Setting
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.notation import count
from nsm_gui.figures.plot import Tone
from nsm_gui.reports.html import sentence_html
from nsm_gui.ui.panels.restriction import described_modes
from nsm_gui.ui.state.live import LiveCalibration
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets.basic import FADE_AFTER_MS, Reader, heading, plain_label
from nsm_gui.ui.widgets.theme import tone_colour

_RANKS: dict[Rank, tuple[str, str, Tone]] = {
    Rank.GRAVE: ("■", "Grave", "red"),
    Rank.WEAKENS: ("▲", "May make a factor too bold", "orange"),
    Rank.DOUBT: ("●", "Worth a look", "blue"),
    Rank.NOTE: ("○", "Notes", "grey"),
}
_SETTINGS = {
    Setting.METHOD: "Choose the method",
    Setting.FAMILY: "Choose the fit",
    Setting.MODES: "Choose the modes",
    Setting.MATERIALS: "Edit the materials",
    Setting.DRAWS: "Choose the draws",
    Setting.MODEL: "Show the model",
    Setting.RELIABILITY: "Open Reliability",
    Setting.BROKEN_PARTS: "Review the parts",
}
_ROWS, _FLAGS, _SETTING, _NOTES = "rows", "flags", "setting", "notes"
_RESTRICT = "restrict"
_LEAST_LINES = 13


class WarningsPanel(QWidget):
    rows_wanted = Signal(object)
    flags_wanted = Signal(object)
    setting_wanted = Signal(object)
    restriction_wanted = Signal(object)
    """Each of the four passes the ``Caution``."""

    def __init__(self, workspace: Workspace, live: LiveCalibration) -> None:
        super().__init__()
        self._workspace, self._live = workspace, live
        self._shown: Calibration | None = None
        """Always one that is reviewed."""
        self._notes_are_open = False
        self._heading = heading("Warnings")
        self.state = plain_label(muted=True)
        self.browser = Reader("Warnings")
        self.browser.setMinimumHeight(_LEAST_LINES * self.fontMetrics().height())
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self._heading, 1)
        top.addWidget(self.state)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.browser)

        self._fade = QTimer(self, singleShot=True, interval=FADE_AFTER_MS)
        self._fade.timeout.connect(lambda: self.browser.mark_stale(True))
        self.browser.anchorClicked.connect(self._follow)
        self.browser.theme_changed.connect(self._write)
        workspace.switching.connect(self._forget)
        workspace.changed.connect(self._refresh)
        live.state_changed.connect(self._refresh)
        live.reviewed.connect(self._refresh)
        self._refresh()

    def _forget(self) -> None:
        self._shown = None
        self.state.clear()
        self._write()

    def _refresh(self) -> None:
        result = self._live.settled
        if result and result.is_reviewed:
            self._fade.stop()
            self.browser.mark_stale(False)
            self.state.setText("")
            if result is not self._shown:
                self._shown = result
                self._write()
        elif not self.state.text():
            self.state.setText("Out of date" if self._shown else "Checking…")
            self._fade.start()

    def _write(self) -> None:
        cautions = self._shown.cautions if self._shown else ()
        self._heading.setText(f"<b>Warnings{f' ({len(cautions)})' * bool(cautions)}</b>")
        self.browser.setPlaceholderText("None." if self._shown else "")
        parts = []
        for rank, (mark, title, tone) in _RANKS.items():
            if not (ranked := [pair for pair in enumerate(cautions) if pair[1].rank is rank]):
                continue
            # Notes that stand alone bury nothing.
            folds = rank is Rank.NOTE and len(ranked) < len(cautions)
            fold = _link(_NOTES, 0, "Hide" if self._notes_are_open else "Show") * folds
            parts.append(_band(f"<b>{title} ({len(ranked)})</b> &nbsp;{fold}", tone))
            if self._notes_are_open or not folds:
                parts += (_item(mark, tone, n, one, self._restrictable(one)) for n, one in ranked)
        self.browser.show_html(
            f'<table width="100%" cellspacing="0">{"".join(parts)}</table>' * bool(parts)
        )

    def _restrictable(self, caution: Caution) -> int:
        if not self._shown or caution.setting is not Setting.MODES:
            return 0
        return len(described_modes(self._shown, caution.limit_states))

    def _toggle_notes(self) -> None:
        self._notes_are_open = not self._notes_are_open
        self._write()
        # New text has lost the keyboard's place, which was on the link after the title.
        self.browser.moveCursor(QTextCursor.MoveOperation.End)
        self.browser.find(f"{_RANKS[Rank.NOTE][1]} (", QTextDocument.FindFlag.FindBackward)
        self.browser.focusNextPrevChild(True)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() == _NOTES:
            self._toggle_notes()
        # After an edit, the positions and the models of a warning may be others' or gone.
        elif self._shown and self._shown.table is self._workspace.table:
            caution = self._shown.cautions[int(link.path())]
            wanted = {
                _ROWS: self.rows_wanted,
                _FLAGS: self.flags_wanted,
                _RESTRICT: self.restriction_wanted,
            }
            wanted.get(link.scheme(), self.setting_wanted).emit(caution)


def _link(scheme: str, number: int, words: str) -> str:
    return f'<a href="{scheme}:{number}">{words.replace(" ", "&nbsp;")}</a>'


def _band(words: str, tone: Tone) -> str:
    colour = tone_colour(tone)
    fill = f"rgba({colour.red()}, {colour.green()}, {colour.blue()}, 0.18)"
    return (
        f'<tr><td colspan="2" style="padding: 2px 4px; background-color: {fill}">'
        f'<span style="background-color: transparent">{words}</span></td></tr>'
    )


def _item(mark: str, tone: Tone, number: int, caution: Caution, restrictable: int) -> str:
    links = []
    if rows := len(caution.rows):
        links.append(_link(_ROWS, number, f"Show {count(rows, 'row')}"))
    if caution.flags:
        links.append(_link(_FLAGS, number, "Review in Problems"))
    if restrictable:
        named = len(caution.limit_states)
        which = f"all {named} models" if named > 2 else "both models" if named > 1 else "the modes"
        which = which if restrictable == named else f"{restrictable} of the {named} models"
        links.append(_link(_RESTRICT, number, f"Restrict {which}"))
    if caution.setting:
        links.append(_link(_SETTING, number, _SETTINGS[caution.setting]))
    return (
        f'<tr><td style="padding: 3px 4px 0 0; color: {tone_colour(tone).name()}">{mark}</td>'
        f'<td width="100%" style="padding: 3px 0 4px 0">{sentence_html(caution.text)} '
        f"{'&nbsp; '.join(links)}</td></tr>"
    )
