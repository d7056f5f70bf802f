"""A plot on the screen: its title, canvas and legend, and the picking of its points."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QCursor, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QStackedLayout, QToolTip, QVBoxLayout, QWidget

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.notation import as_text, text
from nsm_gui.figures.plot import Plot, Series, spread_evenly
from nsm_gui.ui.plotting.fitting import fitted, title_lines, width_of
from nsm_gui.ui.plotting.legend import Legend
from nsm_gui.ui.plotting.picker import ADDING, Picker
from nsm_gui.ui.plotting.scales import on_axis
from nsm_gui.ui.widgets.basic import make_action, plain_label, rich_label, tooltip
from nsm_gui.ui.widgets.focus_ring import FocusRing
from nsm_gui.ui.widgets.theme import Role, tone_colour

if TYPE_CHECKING:
    from nsm_gui.ui.plotting.canvas import Canvas

_REACH_PIXELS = 9
_STEPS: dict[int, int] = {Qt.Key.Key_Right: 1, Qt.Key.Key_Left: -1}
_STALE = "Out of date: "


class PlotView(QWidget):
    rows_picked = Signal(object)
    """All the rows that are now to be selected."""
    copy_requested = Signal(object)
    save_requested = Signal(object)

    def __init__(self, controls: QWidget | None = None) -> None:
        """``controls`` stand under the plots that have a cloud of specimens."""
        super().__init__()
        self._controls = controls
        self.plot: Plot | None = None
        self.describe_row: Callable[[int], str] = str
        self.is_linked = False
        """To the specimen table, so that points can be picked."""
        self.picker: Picker | None = None
        self._selected: Indices = np.empty(0, dtype=np.int64)
        self._stale = False

        self.title = rich_label(as_text(""))
        self.title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.hint = plain_label(wrap=True, muted=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setMargin(24)
        self.legend = Legend()
        self.note = plain_label(wrap=True, muted=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)

        drawn = QWidget()
        column = self._column = QVBoxLayout(drawn)
        column.setContentsMargins(2, 4, 2, 2)
        column.setSpacing(0)
        column.addWidget(self.title)
        column.addWidget(self.legend)
        column.addWidget(self.note)
        if controls:
            column.addWidget(controls)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(drawn)
        self.setBackgroundRole(Role.Base)
        self.setAutoFillBackground(True)
        self.copy = make_action(self, "&Copy plot", self._copy)
        self.save = make_action(self, "&Save plot as…", self._save)
        self.addActions([self.copy, self.save])
        self._show_state()
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        FocusRing(self)

    def _copy(self) -> None:
        if self.plot:
            self.copy_requested.emit(self._as_on_show(self.plot))

    def _save(self) -> None:
        if self.plot:
            self.save_requested.emit(self._as_on_show(self.plot))

    def _as_on_show(self, plot: Plot) -> Plot:
        marks = self._selection()
        return replace(plot, series=(*plot.series, marks)) if len(marks.x) else plot

    @cached_property
    def canvas(self) -> "Canvas":
        """Made for the first plot, so that the window can open before pyqtgraph is loaded."""
        from nsm_gui.ui.plotting.canvas import Canvas

        canvas = Canvas()
        canvas.take_colours(self.palette())
        canvas.scene().sigMouseMoved.connect(self._hovered)
        self._column.insertWidget(1, canvas, 1)
        self.picker = Picker(canvas, self._reach)
        self.picker.started.connect(self.setFocus)  # so that no key can edit the selected cells
        self.picker.clicked.connect(self._clicked)
        self.picker.dragged.connect(self._dragged)
        return canvas

    def show_plot(self, plot: Plot | str) -> None:
        """Draw a plot, or show the sentence that says why there is none."""
        if isinstance(plot, str):
            self.plot = None
            self.hint.setText(plot)
            self._pages.setCurrentIndex(0)
            self._show_state()
            return
        self.plot = plot
        self.canvas.show_plot(plot)
        self._pages.setCurrentIndex(1)
        self.legend.show_plot(plot)
        self.note.setText(plot.note)
        self.note.setVisible(bool(plot.note))
        if self._controls:
            self._controls.setVisible(plot.cloud is not None)
        self.mark_rows(self._selected)
        self._show_state()

    def _fit_title(self, plot: Plot) -> None:
        metrics, stale = self.fontMetrics(), _STALE * self._stale
        room = self.width() - 8 - int(1.2 * width_of(as_text(stale), metrics))
        warning = f'<b style="color: {tone_colour("orange").name()}">{stale}</b>' * self._stale
        lines = title_lines(plot.title, metrics, self.width() - 8)
        shown = [fitted(line, metrics, room) for line in lines]
        self.title.setText(warning + "<br>".join(line.html() for line in shown))
        self.title.setToolTip("" if shown == lines else tooltip(plot.title))

    def mark_stale(self, stale: bool) -> None:
        if stale != self._stale:
            self._stale = stale
            self._show_state()

    def _show_state(self) -> None:
        stale = self._stale
        for action in (self.copy, self.save):
            action.setEnabled(self.plot is not None and not stale)
        series = self.plot.series if self.plot else ()
        has_rows = any(one.rows is not None for one in series)
        if self.picker:
            self.picker.enable(self.is_linked and has_rows and not stale)
        if self.plot:
            self._fit_title(self.plot)
            self.setAccessibleName(str(self.plot.title))

    def mark_rows(self, rows: Indices) -> None:
        self._selected = rows
        if self.plot:
            self.canvas.show_selection(self._selection() if len(rows) else None)

    def _selection(self) -> Series:
        x, y, rows = self._specimens()
        chosen = np.flatnonzero(np.isin(rows, self._selected))
        chosen = chosen[spread_evenly(x[chosen])]
        return Series(
            "points", text("Selected"), x[chosen], y[chosen], "ink", marker="square", hollow=True
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Left and Right step through the specimens' points. Escape gives up a drag."""
        if event.key() == Qt.Key.Key_Escape and self.picker:
            self.picker.cancel()
        step = _STEPS.get(event.key())
        x, _, rows = self._specimens()
        if not step or not len(rows) or self._stale:
            super().keyPressEvent(event)
            return
        ordered = rows[np.argsort(x, kind="stable")][::step]
        marked = np.flatnonzero(np.isin(ordered, self._selected))
        row = ordered[(marked[-1] + 1) % len(ordered) if len(marked) else 0]
        self._pick(np.array([row]), bool(event.modifiers() & ADDING))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.plot:
            self._fit_title(self.plot)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_pages"):
            self._apply_palette()
        super().changeEvent(event)

    def _apply_palette(self) -> None:
        if self.picker:  # which comes with the canvas
            self.canvas.take_colours(self.palette())
        if self.plot:
            self.show_plot(self.plot)

    def _drawn(self) -> tuple[Array, Array, Indices]:
        """The points that stand for specimens, and their rows."""
        x, y, rows = [np.empty(0)], [np.empty(0)], [np.empty(0, dtype=np.int64)]
        for series in self.plot.series if self.plot else ():
            if series.rows is not None:
                x.append(series.x)
                y.append(series.y)
                rows.append(series.rows)
        return np.concatenate(x), np.concatenate(y), np.concatenate(rows)

    def _specimens(self) -> tuple[Array, Array, Indices]:
        """With those that are too many to draw."""
        cloud = self.plot.cloud if self.plot else None
        return (cloud.x, cloud.y, cloud.rows) if cloud else self._drawn()

    def _row_at(self, point: QPointF) -> int | None:
        x, y, rows = self._drawn()
        if not self.plot or not len(rows) or self._stale:
            return None
        x, y = on_axis(x, self.plot.x), on_axis(y, self.plot.y)
        width, height = self.canvas.getViewBox().viewPixelSize()
        pixels = np.hypot((x - point.x()) / width, (y - point.y()) / height)
        return int(rows[pixels.argmin()]) if pixels.min() <= _REACH_PIXELS else None

    def _reach(self, region: QRectF) -> QRectF:
        """A drag over a histogram takes the specimens under it."""
        plot = self.plot
        if plot and plot.cloud and plot.cloud.is_strip and region.bottom() > 0:
            low, high = plot.y.limits
            return QRectF(region.left(), low, region.width(), high - low)
        return region

    def _pick(self, rows: Indices, adds: bool) -> None:
        self.rows_picked.emit(np.union1d(rows, self._selected) if adds else rows)

    def _clicked(self, point: QPointF, adds: bool) -> None:
        if (row := self._row_at(point)) is not None:
            self._pick(np.array([row]), adds)

    def _dragged(self, region: QRectF, adds: bool) -> None:
        if self.plot:
            x, y, rows = self._specimens()
            x, y = on_axis(x, self.plot.x), on_axis(y, self.plot.y)
            across = (region.left() <= x) & (x <= region.right())
            self._pick(rows[across & (region.top() <= y) & (y <= region.bottom())], adds)

    def _hovered(self, position: QPointF) -> None:
        row = self._row_at(self.canvas.getViewBox().mapSceneToView(position))
        QToolTip.showText(
            QCursor.pos(), "" if row is None else tooltip(self.describe_row(row)), self
        )
