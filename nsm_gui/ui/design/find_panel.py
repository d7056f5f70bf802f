"""Finds the FRP on a worker, and offers the layouts that pass."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.editing import with_changes
from nsm_gui.core.design.beam.results import Outcome
from nsm_gui.core.design.beam.search import Layout, Search, find_frp
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import CaseError, DesignCase
from nsm_gui.core.notation import count, text
from nsm_gui.core.numbers import rounded_up
from nsm_gui.core.products import Product
from nsm_gui.core.typesetting import typeset
from nsm_gui.figures.plot import Tone
from nsm_gui.ui.design.beam_pages import FORM_INPUTS, page_of
from nsm_gui.ui.jobs.runner import JobControl, JobRunner
from nsm_gui.ui.widgets.basic import Notice, push_button
from nsm_gui.ui.widgets.failures import show_error
from nsm_gui.ui.widgets.offers import Offer, Offers

_LANE = "find"
_INTRODUCTION = (
    "Tries each product of the project’s list in every count and length, and lists the layouts "
    "that pass every check, least material first."
)


@dataclass(frozen=True)
class Question:
    """All that a search depends on."""

    case: DesignCase
    calibration: Calibration | None
    products: tuple[Product, ...]

    def answer(self, control: JobControl) -> Search:
        return find_frp(self.case, self.products, self.calibration, control.should_stop)

    def after(self, layout: Layout) -> DesignCase:
        return with_changes(self.case, layout.changes)


class FindPanel(QWidget):
    adopted = Signal(object)
    """The case with its new layout."""

    def __init__(self, runner: JobRunner) -> None:
        super().__init__()
        self._runner = runner
        self._present: Question | None = None
        self._asked: Question | None = None
        self.search: Search | None = None
        self.is_running = False
        self.status = Notice("grey")
        self.start = push_button("Search")
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.layouts = Offers(self.start)
        top = QHBoxLayout()
        top.addWidget(self.status, 1)
        top.addWidget(self.start)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.addLayout(top)
        layout.addWidget(self._busy)
        layout.addWidget(self.layouts, 1)
        self.start.clicked.connect(lambda: self.cancel() if self.is_running else self.run())
        self._say(_INTRODUCTION)

    def follow(self, question: Question) -> None:
        """Told of every edit, so that nothing is offered for other inputs than these."""
        if question == self._present:
            return
        self._present = question
        if self.is_running:
            self.cancel("The inputs changed, so the search was stopped.")
        elif self.search:
            self._show_search()
        else:
            self._say(_INTRODUCTION)

    def run(self) -> None:
        if question := self._present:
            self._asked, self.search, self.is_running = question, None, True
            self._say("Searching…")
            self._runner.start(_LANE, question.answer, self._found, self._failed)

    def cancel(self, words: str = "The search was stopped.") -> None:
        self._runner.cancel(_LANE)
        self.is_running = False
        self._say(words)

    def _say(self, words: str, tone: Tone = "grey", offers: list[Offer] | None = None) -> None:
        self.status.say(typeset(words).unicode(), tone)
        self.start.setText("Stop" if self.is_running else "Search")
        self._busy.setVisible(self.is_running)
        self.layouts.show_offers(offers or ())

    def _found(self, search: Search) -> None:
        self.search, self.is_running = search, False
        self._show_search()

    def _failed(self, error: Exception) -> None:
        self.is_running = False
        if isinstance(error, CaseError):
            causes = [
                Offer(text("On the {} page, {}: {}.", page_of(key), FORM_INPUTS[key].label, cause))
                if key in FORM_INPUTS
                else Offer(f"{key}: {cause}.")
                for key, cause in error.problems.items()
            ]
            self._say("No search until the inputs are corrected.", "red", causes)
        elif isinstance(error, InputError):
            self._say(str(error), "red")
        else:
            self._say("The search failed.", "red")
            show_error(self, error)

    def _show_search(self) -> None:
        """It stands after one of its own layouts is adopted, so that another can be tried."""
        search, asked, present = self.search, self._asked, self._present
        if not (search and asked and present):
            return
        cases = [asked.after(layout) for layout in search.layouts]
        if replace(present, case=asked.case) != asked or present.case not in (asked.case, *cases):
            self._say("The inputs have changed since the search. Search again.")
            return
        offers = [
            _offer(layout, None if case == present.case else partial(self.adopted.emit, case))
            for layout, case in zip(search.layouts, cases, strict=True)
        ]
        offers += (Offer(typeset(note), is_muted=True) for note in search.notes)
        self._say(search.summary, "blue" if search.layouts else "red", offers)


def _offer(layout: Layout, adopt: Callable[[], object] | None) -> Offer:
    what = f"{layout.description.removesuffix('.')}.\n{layout.amount}"
    words = f" of FRP; utilisation {rounded_up(layout.utilisation, 2)}."
    if layout.outcome is Outcome.CONDITIONAL:
        words += (
            f"\n! A conditional pass{': ' * bool(layout.conditions)}{'; '.join(layout.conditions)}."
        )
    if layout.warnings:
        words += f"\nWith {count(len(layout.warnings), 'warning')}."
    tip = "\n".join(typeset(one).unicode() for one in layout.warnings)
    title = layout.name if adopt else f"{layout.name} (in use)"
    return Offer(text("{}{}", what, typeset(words)), title, "Adopt", adopt, tip=tip)
