"""Small widgets that several panels use."""

import html
from collections.abc import Callable, Iterable, Mapping

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import (
    QAction,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
    QTextOption,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QTextBrowser,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.notation import Text, as_text
from nsm_gui.figures.plot import Tone
from nsm_gui.reports.document import Block
from nsm_gui.reports.html import MUTED, blocks_html
from nsm_gui.ui.preferences import recall, remember
from nsm_gui.ui.widgets.focus_ring import FocusRing
from nsm_gui.ui.widgets.theme import Role, tone_colour, with_visible_ticks

Shortcut = QKeySequence.StandardKey | str
FADE_AFTER_MS = 150
"""What is out of date for less than this is not faded, or every quick edit would flicker."""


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

    def paintEvent(self, _event: QPaintEvent) -> None:
        """A label that is too long ends in dots, where Qt would cut it."""
        option, box = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        room = self.style().subControlRect(
            box, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        option.currentText = self.fontMetrics().elidedText(
            option.currentText or self.placeholderText(),
            Qt.TextElideMode.ElideRight,
            room.width() - 2,
        )
        painter = QStylePainter(self)
        with painter:
            painter.setPen(self.palette().color(Role.Text))
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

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

    theme_changed = Signal()
    _markup = _themed = ""

    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setTabChangesFocus(True)
        FocusRing(self)
        self.setWordWrapMode(QTextOption.WrapMode.WordWrap)
        self.horizontalScrollBar().rangeChanged.connect(self._scroll_if_needed)

    def _scroll_if_needed(self, _least: int, overhang: int) -> None:
        """Qt can round a table of full width up by a pixel, which needs no scroll bar."""
        policy = Qt.ScrollBarPolicy
        self.setHorizontalScrollBarPolicy(
            policy.ScrollBarAsNeeded if overhang > 2 else policy.ScrollBarAlwaysOff
        )

    def mark_stale(self, stale: bool) -> None:
        """Faded, until what it shows is up to date again."""
        palette = QPalette()
        if stale:
            palette.setColor(Role.Text, tone_colour("grey", 0.5))
        self.setPalette(palette)

    def show_blocks(self, blocks: Iterable[Block]) -> None:
        self.show_html(blocks_html(blocks))

    def show_html(self, markup: str) -> None:
        self._markup, themed = markup, markup.replace(MUTED, f"color: {tone_colour('grey').name()}")
        # Qt reads a link's colour only when the text is set.
        link = QApplication.palette().color(Role.Link).name()
        themed = themed.replace('<a href="', f'<a style="color: {link}" href="')
        if themed != self._themed:
            self._themed, position = themed, self.verticalScrollBar().value()
            self.setHtml(themed)
            self.verticalScrollBar().setValue(position)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.show_html(self._markup)
            self.theme_changed.emit()
        super().changeEvent(event)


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


def column(*parts: QWidget | QLayout, stretch: QWidget | None = None) -> QWidget:
    """The parts one under another, with any spare height going to ``stretch``."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part, int(part is stretch))
    return holder


def row(*widgets: QWidget) -> QHBoxLayout:
    layout = QHBoxLayout()
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def splitter(name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int, int]) -> QSplitter:
    """Each part is a widget, its starting size and its share of more room. Sizes are remembered."""
    split = QSplitter(orientation, childrenCollapsible=False, handleWidth=8)
    for position, (widget, _, stretch) in enumerate(parts):
        split.addWidget(widget)
        split.setStretchFactor(position, stretch)
    sizes = recall(f"sizes of {name}", list[object]())
    usable = [size for size in sizes if isinstance(size, int) and 0 < size < 10_000]
    split.setSizes(usable if len(usable) == len(parts) else [size for _, size, _ in parts])
    settle = QTimer(split, singleShot=True, interval=400)
    settle.timeout.connect(lambda: remember(f"sizes of {name}", split.sizes()))
    split.splitterMoved.connect(lambda: settle.start())
    return split
