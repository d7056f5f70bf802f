"""What would give a case its verdict, with the buttons that do it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from nsm_gui.core.design.remedies import Remedy
from nsm_gui.core.typesetting import typeset
from nsm_gui.ui.widgets.offers import Offer, Offers

_TALLEST = 130


class RemedyList(Offers):
    """Hidden while there is none."""

    chosen = Signal(object)

    def __init__(self, after: QWidget) -> None:
        super().__init__(after, _TALLEST)
        self.setAccessibleName("What would give a verdict")
        self.hide()

    def show_remedies(self, remedies: Sequence[Remedy]) -> None:
        self.show_offers([self._offer(one) for one in remedies])
        self.setVisible(bool(remedies))

    def mark_stale(self, stale: bool) -> None:
        self.setEnabled(not stale)

    def _offer(self, remedy: Remedy) -> Offer:
        take = partial(self.chosen.emit, remedy) if remedy.applied else None
        return Offer(typeset(remedy.words), button=remedy.step, take=take)
