"""Small widgets that several panels use."""

import html
from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QTextBrowser,
    QToolButton,
    QWidget,
)

from nsm_gui.core.notation import Text, as_text
from nsm_gui.figures.plot import Tone
from nsm_gui.ui.theme import Role, tone_colour, with_visible_ticks

Shortcut = QKeySequence.StandardKey | str


def tooltip(words: Text | str) -> str:
    """Qt guesses whether a tooltip is markup, so make it markup and escape the text."""
    return f"<qt>{as_text(words).html()}</qt>".replace("\n", "<br>")


def plain_label(words: str = "", *, wrap: bool = False, muted: bool = False) -> QLabel:
    label = QLabel(words, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if muted:
        label.setForegroundRole(Role.PlaceholderText)
    return label


def rich_label(words: Text, buddy: QWidget | None = None) -> QLabel:
    label = QLabel(words.html(), textFormat=Qt.TextFormat.RichText)
    if buddy:
        buddy.setAccessibleName(str(words))
        label.setToolTip(buddy.toolTip())
    return label


def heading(words: str) -> QLabel:
    return QLabel(f"<b>{html.escape(words)}</b>", textFormat=Qt.TextFormat.RichText)


def make_action(
    parent: QWidget, name: str, run: Callable[[], object], *shortcuts: Shortcut, tip: str = ""
) -> QAction:
    action = QAction(name, parent)
    keys: list[QKeySequence] = []
    for shortcut in shortcuts:
        bindings = (
            [QKeySequence(shortcut)]
            if isinstance(shortcut, str)
            else QKeySequence.keyBindings(shortcut)
        )
        keys += [key for key in bindings if key not in keys]
    action.setShortcuts(keys)
    action.setToolTip(tip)
    action.setStatusTip(tip)
    action.triggered.connect(lambda: run())
    return action


class Choices(QComboBox):
    """A drop-down of labelled values. ``chosen`` fires only for the user's own choice."""

    chosen = Signal(object)

    def __init__(self, options: Mapping[str, str] | None = None, tip: str = "") -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        if tip:
            self.setToolTip(tooltip(tip))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.set_options(options or {})
        self.activated.connect(self._announce)

    @property
    def value(self) -> str:
        return self.currentData() or ""

    def set_options(self, options: Mapping[str, str]) -> None:
        """Keeps the chosen value if it is still on offer."""
        if list(options.items()) == [
            (self.itemData(i), self.itemText(i)) for i in range(self.count())
        ]:
            return
        chosen = self.currentData()
        self.clear()
        for value, label in options.items():
            self.addItem(label, value)
        self.setCurrentIndex(max(self.findData(chosen), 0))
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))

    def show_value(self, value: str) -> None:
        self.setCurrentIndex(self.findData(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a form past a drop-down must not change it."""
        event.ignore()

    def _announce(self) -> None:
        self.chosen.emit(self.value)


class Entry(QLineEdit):
    """A text box that reports only what was really typed, so that looking never rounds a value."""

    entered = Signal(str)

    def __init__(self, tip: Text | str = "") -> None:
        super().__init__()
        if tip:
            self.setToolTip(tooltip(tip))
        self.editingFinished.connect(self._announce)

    def show_value(self, shown: str) -> None:
        if not self.isModified() and shown != self.text():
            self.setText(shown)
            self.setCursorPosition(0)

    def event(self, event: QEvent) -> bool:
        # Until something is typed here, Undo belongs to the window.
        if event.type() == QEvent.Type.ShortcutOverride and not self.isModified():
            keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if any(event.matches(key) for key in keys):  # type: ignore[attr-defined]
                return False
        return super().event(event)

    def _announce(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text())


class Notice(QLabel):
    """A message beside the place where a problem arose. Hidden while there is none."""

    def __init__(self, tone: Tone = "red") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._tone = tone
        self.setContentsMargins(9, 4, 6, 4)
        self.hide()

    def say(self, message: str, tone: Tone | None = None) -> None:
        self._tone = tone or self._tone
        self.setText(message)
        self.setVisible(bool(message))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tone_colour(self._tone, 0.14))
            painter.fillRect(0, 0, 3, self.height(), tone_colour(self._tone))
        super().paintEvent(event)


class Reader(QTextBrowser):
    """Formatted text that scrolls and can be copied."""

    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        self._markup = ""
        self.setAccessibleName(name)
        self.setTabChangesFocus(True)

    def show_html(self, markup: str) -> None:
        # Setting the same text again would throw the reader back to the top.
        if markup != self._markup:
            self._markup = markup
            self.setHtml(markup)


def tick_box(name: str) -> QCheckBox:
    box = QCheckBox(name)
    box.setPalette(with_visible_ticks(QPalette()))
    return box


def tool_button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    return button


def push_button(name: str, tip: str = "") -> QPushButton:
    button = QPushButton(name, autoDefault=False)
    button.setToolTip(tip)
    return button
