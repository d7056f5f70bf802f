"""Cell editors. Numbers are edited as text, because Qt's number boxes round and clamp them."""

from math import isfinite

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from nsm_gui.core.numbers import significant
from nsm_gui.ui.table.model import SpecimenModel
from nsm_gui.ui.widgets.rich_cells import Index

FEWEST_DIGITS = 3
_MARGINS = 7


class CellDelegate(QStyledItemDelegate):
    editing = Signal(int)
    """In this column."""

    def __init__(self, model: SpecimenModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """Like Excel, round the decimals that the column has no room for."""
        super().initStyleOption(option, index)
        shown, room = option.text, option.rect.width() - _MARGINS
        if len(shown) > FEWEST_DIGITS and option.fontMetrics.horizontalAdvance(shown) > room:
            field, table = self._model.field(index.column()), self._model.table
            row = self._model.rows[index.row()]
            if field and field.numeric and isfinite(value := table.completed[field.name][row]):
                forms = (
                    significant(value, n) for n in range(min(len(shown), 15), FEWEST_DIGITS - 1, -1)
                )
                fitting = (
                    one for one in forms if option.fontMetrics.horizontalAdvance(one) <= room
                )
                option.text = next(fitting, shown)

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
