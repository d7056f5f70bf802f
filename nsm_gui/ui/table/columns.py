"""The widths of the columns. An empty one is narrowed, never hidden or moved, so that a pasted
block lands in the columns that the user sees, in the order of the template."""

from functools import cache

import numpy as np
from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QStaticText
from PySide6.QtWidgets import QHeaderView, QTableView, QToolTip

from nsm_gui.core.notation import one_line, text
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.ui.table.delegate import FEWEST_DIGITS
from nsm_gui.ui.table.model import SpecimenModel
from nsm_gui.ui.widgets.basic import make_action, tooltip
from nsm_gui.ui.widgets.rich_cells import RichHeader
from nsm_gui.ui.widgets.theme import muted_colour

_ROWS_MEASURED = 100
_WIDEST_TEXT, _NARROWEST_TEXT = 17, 8
"""In letters, before the user widens the column."""
_MOST_DIGITS, _USUAL_DIGITS = 6, 4
_PADDING = 9


def _is_blank(table: SpecimenTable, field: Field) -> bool:
    """With no derived value either."""
    return table.is_empty(field) and not (
        field.numeric and np.isfinite(table.completed[field.name]).any()
    )


class ColumnHeader(RichHeader):
    def __init__(self, grid: QTableView, model: SpecimenModel) -> None:
        super().__init__(grid)
        self._grid, self._model = grid, model
        self.narrowed: set[int] = set()
        self._widths: dict[int, tuple[int, int]] = {}
        """For each column, what suits it and the least that will do."""
        self._chosen: dict[int, int] = {}
        """By the user."""
        self._is_fitting = False
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(self.fontMetrics().height())
        self.narrow_empty = make_action(
            self,
            "Narrow empty &columns",
            self.fit,
            tip="Give the room of the empty columns to the filled ones",
        )
        self.narrow_empty.setCheckable(True)
        self.narrow_empty.setChecked(True)
        self.addAction(self.narrow_empty)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.sectionResized.connect(self._note_choice)

    def fit(self) -> None:
        """Only here do columns close, so none does under the user's hands."""
        table, self._chosen = self._model.table, {}
        is_new = table.is_empty(table.field(table.kind.measured))
        wanted = self.narrow_empty.isChecked() and not is_new
        self.narrowed = {i for i, f in enumerate(table.fields, 1) if wanted and _is_blank(table, f)}
        self._widths = {column: self._measure(column) for column in range(len(table.fields) + 1)}
        self.share_room()

    def share_room(self) -> None:
        """Squeeze the columns before the result, as far as that brings it into view."""
        grid, model = self._grid, self._model
        if len(self._widths) != model.columnCount():
            return
        fixed = {column: self._narrow_width(column) for column in self.narrowed} | self._chosen
        widths = {column: width for column, (width, _) in self._widths.items()} | fixed
        leading = range(model.column_of(model.table.kind.measured) + 1)
        beside = grid.verticalHeader().sizeHint().width(), grid.verticalHeader().minimumWidth()
        room = (
            grid.contentsRect().width() - max(beside) - grid.verticalScrollBar().sizeHint().width()
        )
        numeric = {i for i, field in enumerate(model.table.fields, 1) if field.numeric}
        for part in (numeric, set(leading) - numeric):
            spare = {i: widths[i] - self._widths[i][1] for i in leading if i in part - set(fixed)}
            excess = sum(widths[i] for i in leading) - room
            share = min(max(excess, 0) / max(sum(spare.values()), 1), 1)
            widths |= {i: int(widths[i] - share * more) for i, more in spare.items()}
        self._resize(widths)

    def open_column(self, column: int) -> None:
        if column in self.narrowed:
            self.narrowed.remove(column)
            self._widths[column] = self._measure(column)
            self._resize({column: self._widths[column][0]})

    def open_filled(self) -> None:
        table = self._model.table
        for column in sorted(self.narrowed):
            if not _is_blank(table, table.fields[column - 1]):
                self.open_column(column)

    def _resize(self, widths: dict[int, int]) -> None:
        self._is_fitting = True
        for column, width in widths.items():
            self.resizeSection(column, width)
        self._is_fitting = False

    def _note_choice(self, column: int, _before: int, width: int) -> None:
        if not self._is_fitting:
            self._chosen[column] = width
            self.narrowed.discard(column)

    def _measure(self, column: int) -> tuple[int, int]:
        table, field = self._model.table, self._model.field(column)
        advance = self.fontMetrics().horizontalAdvance
        widest = _WIDEST_TEXT * advance("n")
        heading = min(self.sectionSizeHint(column), 2 * widest)
        if field is None:
            return heading, heading

        def holding(cells: set[str]) -> int:
            return max(heading, min(max(map(advance, cells), default=0) + _PADDING, widest))

        sampled = range(0, len(table), max(1, len(table) // _ROWS_MEASURED))
        if field.numeric:
            values = table.completed[field.name]
            values = values[np.isfinite(values)]
            some = [*values[:: sampled.step].tolist(), values.max(initial=0), values.min(initial=0)]
            written = cache(significant)  # most columns repeat a few values
            digits = _USUAL_DIGITS if table.is_empty(field) else _MOST_DIGITS
            unread = set(table.invalid[field.name].tolist()) if field.name in table.invalid else ()
            # Squeezed, it rounds the longest tenth of its cells further.
            usual = sorted((written(value, _USUAL_DIGITS) for value in some), key=len)
            shortest = (written(value, FEWEST_DIGITS) for value in set(some))
            return (
                holding({*(written(value, digits) for value in set(some)), *unread}),
                holding({usual[len(usual) * 9 // 10], *shortest}),
            )
        cells = {table.cell_text(row, field)[:40] for row in sampled} - {""}
        filler = max(c.code for c in field.choices) + "nn" if field.choices else "n" * 12
        width = holding(cells or {filler})
        return width, min(width, holding({"n" * _NARROWEST_TEXT}))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            column = self.logicalIndexAt(event.pos())
            if column in self.narrowed and (field := self._model.field(column)):
                meaning = "" if field.extra else f"\n{field.meaning}"
                words = text("{} is empty. Click to widen it.{}", field.label, meaning)
                QToolTip.showText(event.globalPos(), tooltip(words), self)
                return True
        return super().viewportEvent(event)

    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        field = self._model.field(section) if section in self.narrowed else None
        if field is None:
            super().paintSection(painter, area, section)
            return
        painter.save()
        QHeaderView.paintSection(self, painter, area, section)
        painter.restore()
        painter.save()
        painter.setClipRect(area)
        painter.setPen(muted_colour())
        if field.symbol:
            symbol = self._symbol(field)
            spare = area.size().toSizeF() - symbol.size()
            painter.translate(area.topLeft())
            painter.drawStaticText(round(spare.width() / 2), round(spare.height() / 2), symbol)
        else:
            font = self.font()
            font.setPointSizeF(0.8 * self.fontInfo().pointSizeF())
            painter.setFont(font)
            painter.translate(area.bottomLeft())
            painter.rotate(-90)
            upright = QRect(2, 0, area.height() - 2, area.width())
            name = painter.fontMetrics().elidedText(
                one_line(field.label.unicode()), Qt.TextElideMode.ElideRight, upright.width()
            )
            painter.drawText(upright, Qt.AlignmentFlag.AlignVCenter, name)
        painter.restore()

    def _symbol(self, field: Field) -> QStaticText:
        symbol = QStaticText(f"<nobr>{field.label.html()}</nobr>")
        symbol.setTextFormat(Qt.TextFormat.RichText)
        symbol.prepare(font=self.font())
        return symbol

    def _narrow_width(self, column: int) -> int:
        field = self._model.field(column)
        symbol = round(self._symbol(field).size().width()) + 5 if field and field.symbol else 0
        return max(symbol, self.minimumSectionSize())
