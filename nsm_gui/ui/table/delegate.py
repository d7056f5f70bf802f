"""Cell editors. Numbers are edited as text, because Qt's number boxes round and clamp them."""

from collections.abc import Hashable
from math import isfinite

from PySide6.QtCore import QAbstractItemModel, QPointF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPalette, QStaticText
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from nsm_gui.core.notation import one_line
from nsm_gui.core.numbers import significant
from nsm_gui.ui.table.model import Cell, SpecimenModel, tint
from nsm_gui.ui.widgets.rich_cells import Index
from nsm_gui.ui.widgets.theme import muted_colour

FEWEST_DIGITS = 3
_MARGIN = 3
# Looking up a Qt enum is slow, and paint() runs for every visible cell.
_LEFT_TO_QT = (QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus).value
_TEXT, _ELIDE = QPalette.ColorRole.Text, Qt.TextElideMode.ElideRight
_REMEMBERED = 5000

_Written = tuple[QFont, QStaticText, float, int]
"""With its place in the cell."""


class CellDelegate(QStyledItemDelegate):
    editing = Signal(int)
    """In this column."""

    def __init__(self, model: SpecimenModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model
        self._written: dict[Hashable, _Written] = {}

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """An ordinary cell is painted here, since Qt would enter Python ten times for it."""
        if option.state.value & _LEFT_TO_QT:
            super().paint(painter, option, index)
            return
        cell, area = self._model.cell(index.row(), index.column()), option.rect
        if cell.tone:
            painter.fillRect(area, tint(cell.tone))
        if cell.text:
            key = cell[:3], area.width(), area.height(), option.font.key()
            font, written, x, y = self._written.get(key) or self._write(key, cell, option, index)
            painter.setFont(font)
            painter.setPen(muted_colour() if cell.is_muted else option.palette.color(_TEXT))
            painter.drawStaticText(QPointF(area.x() + x, area.y() + y), written)

    def _write(
        self, key: Hashable, cell: Cell, option: QStyleOptionViewItem, index: Index
    ) -> _Written:
        """Kept, as laying text out is most of a cell's time, and most texts recur."""
        font, room = QFont(option.font), option.rect.width() - 2 * _MARGIN
        font.setItalic(cell.is_derived)
        metrics, words = QFontMetrics(font), one_line(cell.text)
        shown = self._rounded(words, metrics, room - 1, index)
        written = QStaticText(metrics.elidedText(shown, _ELIDE, room))
        written.setTextFormat(Qt.TextFormat.PlainText)
        written.prepare(font=font)
        x = _MARGIN + (room - written.size().width()) * cell.is_number
        found = font, written, x, option.rect.height() // 2 - metrics.height() // 2
        if len(self._written) > _REMEMBERED:
            self._written.clear()
        if shown == words or not cell.is_derived:  # a derived number has more digits than its text
            self._written[key] = found
        return found

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        room = option.rect.width() - 2 * _MARGIN - 1
        option.text = self._rounded(one_line(option.text), option.fontMetrics, room, index)

    def _rounded(self, shown: str, metrics: QFontMetrics, room: int, index: Index) -> str:
        """Like Excel, round the decimals that the column has no room for."""
        if len(shown) <= FEWEST_DIGITS or metrics.horizontalAdvance(shown) <= room:
            return shown
        field, row = self._model.field(index.column()), self._model.rows[index.row()]
        if not (field and field.numeric):
            return shown
        if not isfinite(value := self._model.table.completed[field.name][row]):
            return shown
        forms = (significant(value, n) for n in range(min(len(shown), 15), FEWEST_DIGITS - 1, -1))
        return next((one for one in forms if metrics.horizontalAdvance(one) <= room), shown)

    def createEditor(self, parent: QWidget, _option: QStyleOptionViewItem, index: Index) -> QWidget:
        self.editing.emit(index.column())
        field = self._model.field(index.column())
        if not (field and field.choices):
            return QLineEdit(parent, frame=False)
        box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        for choice in field.choices:
            box.addItem(choice.label, choice.code)
        box.setCompleter(None)  # type: ignore[arg-type]
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 20)
        box.activated.connect(self._picked)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        line = _line_of(editor)
        # A result arriving in mid-word must not wipe what is being typed.
        if not line.isModified():
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findData(index.data()))
            line.setText(index.data(Qt.ItemDataRole.EditRole))
            line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        typed = _line_of(editor).text()
        if isinstance(editor, QComboBox) and (found := editor.findText(typed)) >= 0:
            typed = editor.itemData(found)
        model.setData(index, typed)

    def _picked(self) -> None:
        box = self.sender()
        self.commitData.emit(box)
        self.closeEditor.emit(box, QStyledItemDelegate.EndEditHint.NoHint)


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
