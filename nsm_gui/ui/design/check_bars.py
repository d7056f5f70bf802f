"""Every check's utilisation as a bar, for the routes side by side."""

from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QKeyEvent, QPainter, QPaintEvent, QPalette, QPen, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QRadioButton,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
)

from nsm_gui.core.design.beam.check import ROUTES
from nsm_gui.core.design.beam.results import BeamDesign, RouteResult
from nsm_gui.core.notation import as_text
from nsm_gui.core.provisions.routes.route import CHECK_NAMES
from nsm_gui.reports.beam_verdict import headline
from nsm_gui.ui.design.check_looks import OUTCOMES, Look, look_of
from nsm_gui.ui.widgets.basic import plain_label, tooltip
from nsm_gui.ui.widgets.theme import Role, ink_colour, muted_colour, tone_colour, with_visible_ticks

_LOOK = Qt.ItemDataRole.UserRole
_FULL_BAR = 1.15
"""The utilisation at the bar's end, so that a failure is seen to cross the limit."""
_CHECKS, _ROUTES = list(CHECK_NAMES), list(ROUTES)
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


class _Bars(QStyledItemDelegate):
    is_stale = False
    deciding = 1
    """Its column."""

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        cell, palette = QRectF(option.rect), option.palette
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(cell, palette.color(Role.Base))  # over the view's own selection colour
        if index.column() == self.deciding:
            painter.fillRect(cell, tone_colour("blue", 0.09))
        if option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(cell, tone_colour("blue", 0.12))
        has_focus = bool(option.state & QStyle.StateFlag.State_HasFocus)
        if has_focus or option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(QPen(palette.color(Role.Accent), 2 if has_focus else 1.3))
            painter.drawRoundedRect(cell.adjusted(1, 1, -1, -1), 3, 3)
        painter.setOpacity(0.45 if self.is_stale else 1)
        painter.setPen(palette.color(Role.Text))
        if look := index.data(_LOOK):
            self._paint_look(painter, cell.adjusted(6, 3, -6, -3), look)
        elif not index.column():
            painter.drawText(cell.adjusted(8, 0, 0, 0), _MIDDLE, index.data())
        painter.restore()

    def _paint_look(self, painter: QPainter, area: QRectF, look: Look) -> None:
        ink, metrics = painter.pen().color(), painter.fontMetrics()
        tone = "grey" if self.is_stale else look.tone
        beside = (
            metrics.horizontalAdvance("! (0.00)" if look.length is not None else look.state) + 12
        )
        bar = area.adjusted(0, 0, -beside, 0)
        if look.length is not None:
            painter.fillRect(bar, muted_colour(0.13))
            filled = QRectF(bar)
            filled.setWidth(bar.width() * min(max(look.length, 0) / _FULL_BAR, 1))
            painter.fillRect(filled, tone_colour(tone, 0.14 if look.is_hatched else 0.38))
            if look.is_hatched:
                painter.fillRect(filled, QBrush(tone_colour(tone, 0.4), Qt.BrushStyle.BDiagPattern))
            limit = round(bar.left() + bar.width() / _FULL_BAR)
            painter.fillRect(QRectF(limit, bar.top() - 3, 1, bar.height() + 6), muted_colour())
            bar.setRight(limit)
        painter.setPen(ink if look.state else ink_colour("grey"))
        words = metrics.elidedText(look.words, Qt.TextElideMode.ElideRight, int(bar.width()) - 5)
        if words == look.words or look.may_be_cut:
            painter.drawText(bar.adjusted(4, 0, 0, 0), _MIDDLE, words)
        font = painter.font()
        font.setBold(look.governs or look.tone == "red")
        painter.setFont(font)
        painter.setPen(ink_colour(tone))
        painter.drawText(
            area, _MIDDLE | Qt.AlignmentFlag.AlignRight, "" if self.is_stale else look.state
        )


class _Table(QTableWidget):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.cellClicked.emit(self.currentRow(), self.currentColumn())
            return
        before = self.currentIndex()
        super().keyPressEvent(event)
        if self.currentIndex() != before:
            self.cellClicked.emit(self.currentRow(), self.currentColumn())


class _RouteHead(QFrame):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self._route: RouteResult | None = None
        self.button = QRadioButton(name)
        self.button.setToolTip("Let this route give the verdict")
        self.button.setPalette(with_visible_ticks(QPalette()))
        self.outcome = QLabel(textFormat=Qt.TextFormat.RichText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        lines = QVBoxLayout(self)
        lines.setContentsMargins(6, 4, 2, 3)
        lines.setSpacing(1)
        lines.addWidget(self.button)
        lines.addWidget(self.outcome)

    def mark_deciding(self, decides: bool) -> None:
        self.button.setChecked(decides)
        font = self.button.font()
        font.setBold(decides)
        self.button.setFont(font)
        self._write_name()
        self.update()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._write_name()

    def _write_name(self) -> None:
        self.button.setText(self._name + " decides" * self.button.isChecked())
        if self.button.sizeHint().width() > self.width():
            self.button.setText(self._name)

    def show_route(self, route: RouteResult | None) -> None:
        self._route = route
        if route is None:
            self.outcome.setText("–")
            return
        sign, tone = OUTCOMES[route.outcome]
        words = as_text(headline(route)).html()
        self.outcome.setText(
            f'<span style="color: {ink_colour(tone).name()}">{sign} {words}</span>'
        )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._route:
            self.show_route(self._route)
        super().changeEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.button.isChecked():
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), tone_colour("blue", 0.16))
                painter.fillRect(0, 0, self.width(), 2, tone_colour("blue"))


class CheckBars(QFrame):
    picked = Signal(str, str)
    """A route's id and a check's."""
    route_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setBackgroundRole(Role.Base)
        self.setAutoFillBackground(True)
        self._bars = _Bars(self)
        self.heads = {route.id: _RouteHead(route.name) for route in ROUTES.values()}
        self.table = self._make_table()
        corner = plain_label("Click a check for\nits working", muted=True)
        corner.setIndent(8)
        corner.setFixedWidth(self.table.columnWidth(0))
        top = QHBoxLayout()
        top.addWidget(corner)
        for route, head in self.heads.items():
            top.addWidget(head, 1)
            head.button.clicked.connect(partial(self._choose_route, route))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self.table)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.table.cellClicked.connect(self._pick)
        self._fit()

    def _make_table(self) -> QTableWidget:
        table, metrics = _Table(len(_CHECKS), 1 + len(_ROUTES)), self.fontMetrics()
        table.setAccessibleName("Checks")
        table.setItemDelegate(self._bars)
        table.setFrameShape(QFrame.Shape.NoFrame)
        table.setShowGrid(False)
        table.setMouseTracking(True)
        table.setTabKeyNavigation(False)
        table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        rows, columns = table.verticalHeader(), table.horizontalHeader()
        rows.hide()
        rows.setDefaultSectionSize(max(metrics.height() + 8, 24))
        columns.hide()
        columns.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        columns.setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        table.setColumnWidth(0, max(map(metrics.horizontalAdvance, CHECK_NAMES.values())) + 14)
        for row, name in enumerate(CHECK_NAMES.values()):
            for column in range(table.columnCount()):
                table.setItem(row, column, QTableWidgetItem("" if column else name))
        return table

    def cell(self, route: str, check: str) -> QTableWidgetItem:
        item = self.table.item(_CHECKS.index(check), 1 + _ROUTES.index(route))
        assert item is not None
        return item

    def look(self, route: str, check: str) -> Look | None:
        look: Look | None = self.cell(route, check).data(_LOOK)
        return look

    def mark_deciding(self, route: str) -> None:
        if route in _ROUTES:
            self._bars.deciding = 1 + _ROUTES.index(route)
        for name, head in self.heads.items():
            head.mark_deciding(name == route)
        self.table.viewport().update()

    def show_design(self, design: BeamDesign | None) -> None:
        """Without one the rows stay, empty, so that nothing jumps while a number is typed."""
        self._bars.is_stale = False
        routes = {route.id: route for route in design.routes} if design else {}
        for name, head in self.heads.items():
            head.show_route(route := routes.get(name))
            for check in _CHECKS:
                look = look_of(route, check, design.case) if design and route else None
                self._show_look(name, check, look)
        if design:
            for row, check in enumerate(_CHECKS):
                self.table.setRowHidden(row, not any(one.check(check) for one in design.routes))
            self._fit()
        self.table.viewport().update()

    def mark_stale(self) -> None:
        self._bars.is_stale = True
        for head in self.heads.values():
            head.show_route(None)
        self.table.viewport().update()

    def _show_look(self, route: str, check: str, look: Look | None) -> None:
        item = self.cell(route, check)
        item.setData(_LOOK, look)
        item.setText(f"{look.words} {look.state}".strip() if look else "")
        item.setToolTip(tooltip(look.tip) if look and look.tip else "")
        spoken = f"{CHECK_NAMES[check]}, {ROUTES[route].name}: {item.text()}"
        item.setData(Qt.ItemDataRole.AccessibleTextRole, spoken)

    def _fit(self) -> None:
        self.table.setFixedHeight(self.table.verticalHeader().length() + 2)

    def _choose_route(self, route: str) -> None:
        self.mark_deciding(route)  # a second click must not leave it unticked
        if self.table.selectedItems():  # the working on show follows the route
            self.table.setCurrentCell(self.table.currentRow(), self._bars.deciding)
        self.route_chosen.emit(route)

    def _pick(self, row: int, column: int) -> None:
        """A check's name stands for the route that decides."""
        if row >= 0:
            self.picked.emit(_ROUTES[(column or self._bars.deciding) - 1], _CHECKS[row])
