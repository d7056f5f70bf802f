"""The products being edited, as a table. A cell may hold anything until the list is accepted."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import Value
from nsm_gui.core.notation import Symbol
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.products import (
    EXAMPLE_LABEL,
    INPUTS,
    Entries,
    Product,
    name_key,
    problems_of,
    product_from,
)
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.ui.widgets.basic import Choices, tooltip
from nsm_gui.ui.widgets.rich_cells import HTML_ROLE, Index
from nsm_gui.ui.widgets.theme import muted_colour, tone_colour

KEYS = tuple(INPUTS)
REMARK = len(KEYS)
ORIGIN = "origin"
"""An entry that no column shows: the row's name when the editing began."""
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class _Row:
    def __init__(self, typed: Entries, customary: bool) -> None:
        self.typed = typed
        # A bar's thickness is only put aside, so that choosing the wrong form loses nothing.
        self.entries = {**typed, "thickness": None} if typed.get("form") == "round" else typed
        self.problems = problems_of(self.entries, customary)
        self.product = None if self.problems else product_from(self.entries)
        self.name = str(typed.get("name") or "")


class ProductTable(QAbstractTableModel):
    edited = Signal()

    def __init__(self, products: Sequence[Product], customary: bool, parent: QWidget) -> None:
        super().__init__(parent)
        self._customary = customary
        self._rows = [_Row({**vars(one), ORIGIN: one.name}, customary) for one in products]
        self._names = Counter(map(name_key, self.names))

    @property
    def names(self) -> list[str]:
        return [row.name for row in self._rows]

    @property
    def entries(self) -> list[Entries]:
        return [row.entries for row in self._rows]

    @property
    def products(self) -> tuple[Product, ...]:
        """All of them, once there are no problems."""
        return tuple(row.product for row in self._rows if row.product)

    @property
    def successors(self) -> dict[str, Product]:
        """What has become of each first product that still has its row, by its name then."""
        rows = (row for row in self._rows if row.typed.get(ORIGIN))
        return {str(row.typed[ORIGIN]): row.product for row in rows if row.product}

    def problems(self) -> list[tuple[QModelIndex, str]]:
        return [
            (
                self.index(row, KEYS.index(key)),
                f"Row {row + 1}, {INPUTS[key].meaning.lower()}: {cause}.",
            )
            for row in range(len(self._rows))
            for key, cause in self._problems_in(row).items()
        ]

    def _problems_in(self, position: int) -> dict[str, str]:
        row = self._rows[position]
        if row.name and self._names[name_key(row.name)] > 1:
            return {"name": "another product has the same name"} | row.problems
        return row.problems

    def set_entries(self, entries: Iterable[Entries]) -> None:
        self.beginResetModel()
        self._rows = [_Row(one, self._customary) for one in entries]
        self._names = Counter(map(name_key, self.names))
        self.endResetModel()
        self.edited.emit()

    def show_in(self, customary: bool) -> None:
        self._customary = customary
        self.set_entries([row.typed for row in self._rows])

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(KEYS) + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or index.column() == REMARK:
            return super().flags(index)
        is_bar = self._rows[index.row()].entries.get("form") == "round"
        if is_bar and KEYS[index.column()] == "thickness":
            return super().flags(index)
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == _Role.DisplayRole else None
        one = INPUTS[KEYS[section]] if section != REMARK else None
        title = one.meaning if one else "Remark"
        unit = shown_unit(one.unit, self._customary).label if one and one.unit else ""
        if role == HTML_ROLE:
            symbol = f" {Symbol(one.symbol).html()}" if one and one.symbol else ""
            return title + symbol + f"<br>{unit}" * bool(unit)
        if role == _Role.AccessibleTextRole:
            return f"{title} {unit}".strip()
        if role == _Role.ToolTipRole and one and one.tip:
            return tooltip(one.tip)
        return "" if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row = self._rows[index.row()]
        if index.column() == REMARK:
            if role == _Role.DisplayRole:
                return EXAMPLE_LABEL if row.product and row.product.is_example else ""
            return muted_colour() if role == _Role.ForegroundRole else None
        key = KEYS[index.column()]
        value, cause = row.entries.get(key), self._problems_in(index.row()).get(key)
        is_any_width = (key, value, row.entries.get("form")) == ("width", None, "sheet")
        match role:
            case _Role.DisplayRole if INPUTS[key].choices:
                return INPUTS[key].choices.get(str(value), "")
            case _Role.DisplayRole if is_any_width:
                return "any"
            case _Role.DisplayRole | _Role.EditRole:
                return self._shown(key, value)
            case _Role.ForegroundRole if is_any_width:
                return muted_colour()
            case _Role.BackgroundRole if cause:
                return tone_colour("red", 0.25)
            case _Role.ToolTipRole if cause:
                return tooltip(f"{cause[0].upper()}{cause[1:]}.")
            case _Role.ToolTipRole if key == "name":
                return tooltip(row.name)
            case _Role.TextAlignmentRole if INPUTS[key].unit:
                return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        key, row, typed = KEYS[index.column()], self._rows[index.row()], " ".join(value.split())
        # What is shown is rounded, so storing it again would change the value.
        if typed == self._shown(key, row.entries.get(key)):
            return False
        self._rows[index.row()] = _Row(
            {**row.typed, key: self._stored(key, typed)}, self._customary
        )
        self._names = Counter(map(name_key, self.names))
        self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, REMARK))
        self.edited.emit()
        return True

    def _scale(self, key: str) -> float:
        unit = INPUTS[key].unit
        return shown_unit(unit, self._customary).size / unit.size if unit else 1.0

    def _shown(self, key: str, value: Value | None) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return f"{value / self._scale(key):.6g}"

    def _stored(self, key: str, typed: str) -> Value | None:
        if not (typed and INPUTS[key].unit):
            return typed or None
        try:
            return parse_number(typed) * self._scale(key)
        except InputError:
            return typed


class ProductDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, _option: QStyleOptionViewItem, index: Index) -> QWidget:
        if not (choices := INPUTS[KEYS[index.column()]].choices):
            return QLineEdit(parent, frame=False)
        box = Choices(choices)
        box.setParent(parent)
        box.activated.connect(self._picked)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, Choices):
            editor.show_value(index.data(_Role.EditRole))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, Choices):
            model.setData(index, editor.value)
        else:
            super().setModelData(editor, model, index)

    def _picked(self) -> None:
        self.commitData.emit(self.sender())
