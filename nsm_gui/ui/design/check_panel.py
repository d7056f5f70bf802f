"""One check of a beam: how it stands, what would help, its waiver and its working."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.advice import Advice, advise
from nsm_gui.core.design.beam.check import waiver_key
from nsm_gui.core.design.beam.results import BeamCheck, BeamDesign, RouteResult
from nsm_gui.core.members.case import CaseError, DesignCase, read_inputs
from nsm_gui.core.provisions.routes.route import CHECK_MEANINGS, CHECK_NAMES
from nsm_gui.core.typesetting import typeset
from nsm_gui.reports.beam_working import check_working
from nsm_gui.ui.design.beam_pages import FORM_INPUTS
from nsm_gui.ui.design.check_looks import look_of, standing
from nsm_gui.ui.design.input_line import sentence
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import Notice, Reader, heading, plain_label, push_button
from nsm_gui.ui.widgets.offers import Offer, Offers

_TALLEST_ADVICE = 250


class CheckPanel(QWidget):
    changes_requested = Signal(str, object, object)
    """The name of the step, the case that the changes are for, and the changes."""

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._workspace = services.workspace
        self._design: BeamDesign | None = None
        self._calibration: Calibration | None = None
        self._is_stale = True
        self._picked: tuple[str, str] | None = None
        self._adviser: Follower[tuple[Advice, ...]] = Follower(
            self, services.runner, "advice", self._plan
        )
        self.title = plain_label(wrap=True)
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.waive = push_button("Waive…", "With a reason, which the verdict and the report state")
        self.meaning = plain_label(wrap=True, muted=True)
        self.standing = Notice()
        self._advice_title = heading("What would help")
        self.advice = Offers(self.waive, _TALLEST_ADVICE)
        self.working = Reader("Working")
        top = QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.waive)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.meaning)
        for widget in (self.standing, self._advice_title, self.advice, heading("Working")):
            layout.addWidget(widget)
        layout.addWidget(self.working, 1)
        self.waive.clicked.connect(self._toggle_waiver)
        self._adviser.changed.connect(self._show_advice)
        self._workspace.changed.connect(self._adviser.refresh)  # for its products

    def pick(self, route: str, check: str) -> None:
        self._picked = route, check
        self._redraw()
        self.working.verticalScrollBar().setValue(0)

    def follow_route(self, route: str) -> None:
        self._picked = self._picked and (route, self._picked[1])

    def show_design(self, design: BeamDesign | None, calibration: Calibration | None) -> None:
        self._design, self._calibration, self._is_stale = design, calibration, False
        self._redraw()

    def mark_stale(self) -> None:
        self._is_stale = True
        self.working.mark_stale(True)
        self.standing.say("Out of date.", "grey")
        self._adviser.refresh()

    def showEvent(self, _event: QShowEvent) -> None:
        self._redraw()

    def _subject(self) -> tuple[BeamDesign, RouteResult, str] | None:
        """Until a check is picked, the one that governs."""
        if self._is_stale or not (design := self._design):
            return None
        if self._picked:
            name, check = self._picked
            return design, next(one for one in design.routes if one.id == name), check
        return design, design.chosen, (design.chosen.governing or design.chosen.checks[0]).id

    def _check(self) -> BeamCheck | None:
        subject = self._subject()
        return subject[1].check(subject[2]) if subject else None

    def _redraw(self) -> None:
        if self._is_stale or not self.isVisible():
            return
        subject, check = self._subject(), self._check()
        self.waive.setEnabled(check is not None)
        self.waive.setText("Take the waiver back" if check and check.waiver else "Waive…")
        self.working.mark_stale(False)
        self.meaning.setText(CHECK_MEANINGS[subject[2]] if subject else "")
        if subject:
            design, route, name = subject
            role = "" if route is design.chosen else ", for comparison"
            self.title.setText(f"{CHECK_NAMES[name]}: {route.name}{role}")
            self.standing.say(
                standing(route, name, design.case), look_of(route, name, design.case).tone
            )
            self.working.show_blocks(check_working(design, route, name))
        else:
            self.title.setText(CHECK_NAMES[self._picked[1]] if self._picked else "")
            self.standing.say("No result until the inputs are corrected.", "grey")
            self.working.show_blocks(())
        self._adviser.refresh()
        self._show_advice()

    def _plan(self) -> Plan[tuple[Advice, ...]]:
        if not (subject := self._subject()) or not self._check():
            return "nothing", None
        design, route, check = subject
        products, calibration = self._workspace.project.products, self._calibration
        return (subject, products), lambda _: advise(design, check, products, calibration, route)

    def _show_advice(self) -> None:
        offers = list(self._offers())
        self.advice.show_offers(offers)
        for widget in (self._advice_title, self.advice):
            widget.setVisible(bool(offers))

    def _offers(self) -> Iterator[Offer]:
        adviser, design = self._adviser, self._design
        if not design or not (self._is_stale or self._check()):
            return
        if self._is_stale or adviser.is_stale:
            yield Offer("Looking…")
        elif adviser.problem:
            yield Offer(str(adviser.problem))
        else:
            for one in adviser.result or ():
                apply = partial(
                    self.changes_requested.emit, "Apply advice", design.case, one.changes
                )
                yield Offer(typeset(one.text), button="Apply", take=apply if one.changes else None)

    def _toggle_waiver(self) -> None:
        if not (check := self._check()) or not self._design:
            return
        case, key = self._design.case, waiver_key(check.id)
        self._picked = self._picked or (self._design.chosen.id, check.id)
        if check.waiver:
            self.changes_requested.emit("Take waiver back", case, {key: None})
        elif reason := self._ask_reason(check, case):
            self.changes_requested.emit("Waive check", case, {key: reason})

    def _ask_reason(self, check: BeamCheck, case: DesignCase) -> str | None:
        key, reason, fault = waiver_key(check.id), "", ""
        question = f"Why need “{check.name}” not pass? The verdict and the report state it."
        while True:
            answer = dialogs.ask_text(self, "Waive a check", fault + question, reason)
            if answer is None:
                return None
            try:
                read_inputs(case.with_value(key, reason := answer), (FORM_INPUTS[key],))
            except CaseError as error:
                fault = f"{sentence(error.problems[key])}\n"
            else:
                return reason
