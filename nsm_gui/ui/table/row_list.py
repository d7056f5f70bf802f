"""A short list under the grid. A line that stands for several rows opens, and leads to each."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractListModel, QModelIndex, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPalette, QResizeEvent, QTextDocument
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionButton,
    QStyleOptionViewItem,
    QTableView,
)

from nsm_gui.core.arrays import Indices
from nsm_gui.core.notation import Text, as_text
from nsm_gui.figures.plot import Tone
from nsm_gui.ui.widgets.basic import tooltip
from nsm_gui.ui.widgets.rich_cells import Index, text_colour
from nsm_gui.ui.widgets.theme import muted_colour, tone_colour

_LINES_SHOWN = 4
_INDENT = 18
Role, Key = Qt.ItemDataRole, Qt.Key


@dataclass(frozen=True)
class LineButton:
    name: str
    press: Callable[[], None]


@dataclass(frozen=True, eq=False)
class Entry:
    key: Hashable
    """It stays open through edits while this is the same."""
    summary: Text | str
    rows: Indices
    describe: Callable[[int], str]
    """One of its rows."""
    tone: Tone = "grey"
    field: str = ""
    lead: Callable[[Indices], None] | None = None
    """Shows any of its rows, in place of ``chosen``. Its own line then leads to them all."""
    button: LineButton | None = None
    is_stale: bool = False

    @property
    def opens(self) -> bool:
        return len(self.rows) > 1 or self.lead is not None


class _Lines(QAbstractListModel):
    def __init__(self, heading: str) -> None:
        super().__init__()
        self._heading = heading
        self.opened: set[Hashable] = set()
        self.show_entries(())

    def show_entries(self, entries: Sequence[Entry]) -> None:
        self.beginResetModel()
        self.entries = entries
        self.opened &= {entry.key for entry in entries if entry.opens}
        sizes = (1 + len(entry.rows) * (entry.key in self.opened) for entry in entries)
        self._starts = np.cumsum([0, *sizes])
        self.starts = dict(zip((e.key for e in entries), self._starts.tolist(), strict=False))
        self.endResetModel()

    def at(self, line: int) -> tuple[Entry, int]:
        """With the position among its rows, which is -1 for the entry's own line."""
        which = int(self._starts.searchsorted(line, "right")) - 1
        return self.entries[which], int(line - self._starts[which] - 1)

    def arrow(self, entry: Entry) -> str:
        return ("▼ " if entry.key in self.opened else "► ") * entry.opens

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else int(self._starts[-1])

    def headerData(self, _section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self._heading if is_heading else None

    def data(self, index: Index, role: int = 0) -> Any:
        entry, position = self.at(index.row())
        if role == Role.DecorationRole and position < 0:
            return tone_colour("grey" if entry.is_stale else entry.tone)
        if role == Role.ForegroundRole and entry.is_stale:
            return muted_colour()
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        words = entry.summary if position < 0 else entry.describe(int(entry.rows[position]))
        if role == Role.ToolTipRole:
            return tooltip(words)
        return f"{self.arrow(entry) if position < 0 else ' ' * 12}{words}"


class _LineDelegate(QStyledItemDelegate):
    """Paints a line that has a button. Closed, it shows as much as fits; open, it wraps."""

    def __init__(self, view: "RowList") -> None:
        super().__init__(view)
        self._view = view

    def document(self, line: int) -> QTextDocument:
        view, document = self._view, QTextDocument()
        entry, _ = view.lines.at(line)
        document.setDefaultFont(view.font())
        document.setDocumentMargin(0)
        document.setHtml(f"<p>{view.lines.arrow(entry)}{as_text(entry.summary).html()}</p>")
        document.setTextWidth(view.button_area(line).left() - 2 * _INDENT)
        return document

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, line = self._view, index.row()
        entry, position = view.lines.at(line)
        if position >= 0 or not entry.button:
            super().paint(painter, option, index)
            return
        styled = QStyleOptionViewItem(option)
        self.initStyleOption(styled, index)
        styled.text, styled.decorationAlignment = "", Qt.AlignmentFlag.AlignCenter
        view.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, styled, painter, view)
        self._paint_words(painter, styled, line)
        button = QStyleOptionButton()
        button.initFrom(view)
        button.rect, button.text = view.button_area(line), entry.button.name
        button.state = QStyle.StateFlag.State_Raised
        if entry.is_stale:
            button.palette.setCurrentColorGroup(QPalette.ColorGroup.Disabled)
        else:
            button.state |= QStyle.StateFlag.State_Enabled
        view.style().drawControl(QStyle.ControlElement.CE_PushButton, button, painter, view)

    def _paint_words(self, painter: QPainter, option: QStyleOptionViewItem, line: int) -> None:
        document, lines = self.document(line), self._view.lines
        colour = text_colour(option)
        context = document.documentLayout().PaintContext()
        context.palette.setColor(QPalette.ColorRole.Text, colour)
        document.size()  # lays it out
        layout = document.firstBlock().layout()
        first = layout.lineAt(0)
        painter.save()
        painter.setClipRect(option.rect)
        painter.translate(option.rect.topLeft() + QPoint(_INDENT, 2))
        if lines.at(line)[0].key not in lines.opened and layout.lineCount() > 1:
            painter.setPen(colour)
            painter.drawText(round(first.naturalTextWidth()), round(first.ascent()), "…")
            painter.setClipRect(first.rect(), Qt.ClipOperation.IntersectClip)
        document.documentLayout().draw(painter, context)
        painter.restore()


class RowList(QTableView):
    chosen = Signal(int, str)
    """A row of the table, and a field or nothing."""

    def __init__(self, name: str) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.lines = _Lines(name)
        self.setModel(self.lines)
        self._delegate = _LineDelegate(self)
        self.setItemDelegate(self._delegate)
        self._pressed: Entry | None = None
        self.setAccessibleName(name)
        self.setIconSize(QSize(9, 9))
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(line := self.fontMetrics().height() + 5)
        self.horizontalHeader().setFixedHeight(line)
        self.setFixedHeight((_LINES_SHOWN + 1) * line + 4)
        self.clicked.connect(self._follow)
        self.hide()

    def show_entries(self, entries: Sequence[Entry]) -> None:
        """It keeps its place, so that the next cell to correct is at hand."""
        lines, before = self.lines, self.lines.starts
        scrolled, line = self.verticalScrollBar().value(), self.currentIndex().row()
        key = lines.at(line)[0].key if line >= 0 else None
        for opened in lines.opened & before.keys():
            self.setRowHeight(before[opened], self.verticalHeader().defaultSectionSize())
        lines.show_entries(entries)
        moved = lines.starts[key] - before[key] if key in lines.starts else 0
        self._fit_open_lines()
        self.setCurrentIndex(lines.index(min(line + moved, lines.rowCount() - 1)))
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled + moved)

    def go_to(self, key: Hashable) -> None:
        self.setCurrentIndex(self.lines.index(self.lines.starts.get(key, 0)))
        self.scrollTo(self.currentIndex(), QTableView.ScrollHint.PositionAtTop)

    def button_area(self, line: int) -> QRect:
        entry, position = self.lines.at(line)
        if position >= 0 or not entry.button:
            return QRect()
        width = self.fontMetrics().horizontalAdvance(entry.button.name) + 20
        left, height = self.viewport().width() - width - 2, self.fontMetrics().height() + 5
        return QRect(left, self.rowViewportPosition(line), width, height)

    def _fit_open_lines(self) -> None:
        for line in (self.lines.starts[key] for key in self.lines.opened):
            if self.lines.at(line)[0].button:
                height = round(self._delegate.document(line).size().height()) + 4
                self.setRowHeight(line, max(height, self.verticalHeader().defaultSectionSize()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_open_lines()

    def _with_button_under(self, event: QMouseEvent) -> Entry | None:
        point = event.position().toPoint()
        line = self.rowAt(point.y())
        is_hit = line >= 0 and self.button_area(line).contains(point)
        return self.lines.at(line)[0] if is_hit else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() == Qt.MouseButton.LeftButton
        entry = self._with_button_under(event)
        self._pressed = entry if entry and is_left and not entry.is_stale else None
        if not entry:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second click must not press the button that has moved up meanwhile."""
        if not self._with_button_under(event):
            super().mouseDoubleClickEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        entry = self._with_button_under(event)
        if not (pressed or entry):
            super().mouseReleaseEvent(event)
        elif pressed and entry and pressed.key == entry.key and pressed.button:
            pressed.button.press()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Key.Key_Return, Key.Key_Enter, Key.Key_Space):
            self._follow(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _follow(self, index: QModelIndex) -> None:
        if not index.isValid():
            return
        entry, position = self.lines.at(index.row())
        if position < 0 and entry.opens:
            self.setRowHeight(index.row(), self.verticalHeader().defaultSectionSize())
            self.lines.opened ^= {entry.key}
            self.show_entries(self.lines.entries)
            if entry.key in self.lines.opened:
                self.go_to(entry.key)
        if entry.lead:
            entry.lead(entry.rows if position < 0 else entry.rows[position : position + 1])
        elif position >= 0 or len(entry.rows) == 1:
            self.chosen.emit(int(entry.rows[max(position, 0)]), entry.field)
