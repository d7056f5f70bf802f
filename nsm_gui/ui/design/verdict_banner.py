"""A beam's verdict, with every condition of it, or else the inputs that stand in its way."""

import math
from collections.abc import Iterator, Mapping

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QBrush, QPainter, QPaintEvent, QTextOption
from PySide6.QtWidgets import QFrame, QHBoxLayout, QWidget

from nsm_gui.core.design.beam.results import BeamDesign, Outcome
from nsm_gui.core.notation import as_text, count
from nsm_gui.figures.plot import Tone
from nsm_gui.reports.beam_verdict import bare_verdict, headline, provisos
from nsm_gui.ui.design.beam_pages import FORM_INPUTS, page_of
from nsm_gui.ui.design.check_looks import OUTCOMES
from nsm_gui.ui.design.input_line import NEEDED, sentence
from nsm_gui.ui.widgets.basic import Reader, plain_label
from nsm_gui.ui.widgets.theme import tone_colour

_MOST_LINES = 9
_EDGE, _MARGIN = 8, 4
_WARNINGS = "warnings"


def _link(key: str) -> str:
    return f'<a href="{key}">{FORM_INPUTS[key].label.html()}</a>'


def _problem_lines(problems: Mapping[str, str]) -> Iterator[str]:
    needed: dict[str, list[str]] = {}
    for key, cause in problems.items():
        if key not in FORM_INPUTS:
            yield as_text(sentence(cause)).html()
        elif cause == NEEDED:
            needed.setdefault(page_of(key), []).append(_link(key))
        else:
            yield f"On the {page_of(key)} page, {_link(key)}: {as_text(cause).html()}."
    yield from (f"On the {page} page, enter {', '.join(links)}." for page, links in needed.items())


class VerdictBanner(QFrame):
    input_requested = Signal(str)
    warnings_requested = Signal()

    def __init__(self, corner: QWidget) -> None:
        super().__init__()
        self.tone: Tone = "grey"
        self._is_hatched = self._is_stale = False
        self.sign = plain_label()
        font = self.sign.font()
        font.setBold(True)
        font.setPointSizeF(2 * font.pointSizeF())
        self.sign.setFont(font)
        self.sign.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.sign.setFixedWidth(self.sign.fontMetrics().height())
        self.words = Reader("Verdict")
        self.words.setFrameShape(QFrame.Shape.NoFrame)
        self.words.viewport().setAutoFillBackground(False)
        self.words.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self._least = max(corner.minimumHeight(), self.sign.sizeHint().height()) + 8
        line = QHBoxLayout(self)
        line.setContentsMargins(_EDGE + 8, _MARGIN, 8, _MARGIN)
        line.addWidget(self.sign)
        line.addWidget(self.words, 1)
        line.addWidget(corner)
        self.words.anchorClicked.connect(self._follow)
        self.words.document().documentLayout().documentSizeChanged.connect(self._fit)
        self._show("", "grey", "Updating…", "")

    def show_design(self, design: BeamDesign) -> None:
        route, lead = design.chosen, headline(design.chosen)
        rest = as_text(bare_verdict(design).words).html().removeprefix(lead)
        if design.warnings:
            warnings = count(len(design.warnings), "warning").replace(" ", "&nbsp;")
            rest += f' <a href="{_WARNINGS}">{warnings}</a>'
        rest += "".join(f"<br>• {one.html()}" for one in provisos(design, route))
        self._is_stale = False
        self._show(*OUTCOMES[route.outcome], lead, rest)
        self._is_hatched = route.outcome is Outcome.CONDITIONAL

    def show_problems(self, problems: Mapping[str, str]) -> None:
        self._is_stale = False
        rest = "<br>".join((" until the inputs are corrected.", *_problem_lines(problems)))
        self._show("?", "grey", "No result", rest)

    def mark_stale(self) -> None:
        self._is_stale = True
        self._show("", "grey", "Updating…", "")

    def _show(self, sign: str, tone: Tone, lead: str, rest: str) -> None:
        self.tone, self._is_hatched = tone, False
        self.sign.setText(sign)
        self.words.show_html(f'<b style="font-size: x-large">{lead}</b>{rest}')
        self._fit()
        self.update()

    def _fit(self) -> None:
        """As tall as its words, so that a condition is read without scrolling."""
        needed = math.ceil(self.words.document().size().height())
        if needed > 0 and not self._is_stale:  # or the window would jump at every key
            height = min(needed, _MOST_LINES * self.fontMetrics().lineSpacing())
            self.words.setFixedHeight(height)
            self.setFixedHeight(max(height, self._least) + 2 * _MARGIN)

    def _follow(self, link: QUrl) -> None:
        if link.toString() == _WARNINGS:
            self.warnings_requested.emit()
        else:
            self.input_requested.emit(link.toString())

    def paintEvent(self, _event: QPaintEvent) -> None:
        edge = Qt.BrushStyle.DiagCrossPattern if self._is_hatched else Qt.BrushStyle.SolidPattern
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tone_colour(self.tone, 0.17))
            painter.fillRect(0, 0, _EDGE, self.height(), QBrush(tone_colour(self.tone), edge))
