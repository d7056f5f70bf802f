"""A list of proposals, each with the button that takes it up."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.notation import Text, as_text
from nsm_gui.ui.widgets.basic import push_button, tooltip
from nsm_gui.ui.widgets.theme import Role


@dataclass(frozen=True)
class Offer:
    words: Text | str
    title: str = ""
    button: str = ""
    take: Callable[[], object] | None = None
    is_muted: bool = False
    tip: str = ""


class Offers(QScrollArea):
    def __init__(self, after: QWidget, tallest: int | None = None) -> None:
        """Tab leads from ``after`` to the buttons. With ``tallest``, it shrinks to fit its rows."""
        super().__init__(widgetResizable=True)
        self._after, self._tallest = after, tallest
        self.labels: list[QLabel] = []
        self.buttons: list[QPushButton] = []
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setBackgroundRole(Role.Base)
        self.show_offers(())

    def show_offers(self, offers: Sequence[Offer]) -> None:
        if any(button.hasFocus() for button in self.buttons):
            self._after.setFocus()
        self.labels, self.buttons = [], []
        rows = QVBoxLayout(holder := QWidget())
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setSpacing(0)
        for position, offer in enumerate(offers):
            rows.addWidget(self._row(offer, position))
        rows.addStretch(1)
        if old := self.takeWidget():
            old.deleteLater()  # one of its buttons may be the cause of this call
        self.setWidget(holder)
        for earlier, later in zip([self._after, *self.buttons], self.buttons, strict=False):
            self.setTabOrder(earlier, later)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _row(self, offer: Offer, position: int) -> QFrame:
        title = offer.title and f"<b>{as_text(offer.title).html()}</b><br>"
        words = title + as_text(offer.words).html().replace("\n", "<br>")
        label = QLabel(words, textFormat=Qt.TextFormat.RichText, wordWrap=True)
        label.setMinimumWidth(1)
        label.setForegroundRole(Role.PlaceholderText if offer.is_muted else Role.Text)
        label.setToolTip(offer.tip and tooltip(offer.tip))
        self.labels.append(label)
        frame = QFrame()
        frame.setAutoFillBackground(True)
        frame.setBackgroundRole(Role.AlternateBase if position % 2 else Role.Base)
        line = QHBoxLayout(frame)
        line.setContentsMargins(7, 5, 7, 5)
        line.addWidget(label, 1)
        if take := offer.take:
            button = push_button(offer.button)
            button.setAccessibleDescription(f"{offer.title} {offer.words}")
            button.clicked.connect(lambda: take())
            line.addWidget(button)
            self.buttons.append(button)
        return frame

    def _fit(self) -> None:
        if self._tallest and (holder := self.widget()):
            border = 2 * self.frameWidth()
            needed = max(holder.heightForWidth(self.width() - border), 0) + border
            self.setFixedHeight(min(needed, self._tallest))
            # A scroll bar would wrap the rows again, and so make itself needed.
            policy = Qt.ScrollBarPolicy
            fits = needed <= self._tallest
            self.setVerticalScrollBarPolicy(
                policy.ScrollBarAlwaysOff if fits else policy.ScrollBarAsNeeded
            )
