"""Paints a plot with pyqtgraph."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QCursor, QKeyEvent, QPixmap
from PySide6.QtWidgets import (
    QGridLayout,
    QSizePolicy,
    QStackedLayout,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.notation import as_text
from nsm_gui.figures.plot import Axis, Plot, Series, Shape, decades
from nsm_gui.ui.plotting.drawing_key import DrawingKey
from nsm_gui.ui.plotting.plot_items import SeriesItems, on_axis, swatch
from nsm_gui.ui.widgets.basic import make_action, plain_label, rich_label, tooltip
from nsm_gui.ui.widgets.focus_ring import FocusRing
from nsm_gui.ui.widgets.theme import Role, is_dark, muted_colour, tone_colour

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_REACH_PIXELS = 9
_LEGEND_COLUMNS = 2
_STEPS: dict[int, int] = {Qt.Key.Key_Right: 1, Qt.Key.Key_Left: -1}


class _Legend(QWidget):
    """Below the plot, where it can cover no data."""

    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(12, 0, 4, 2)
        self._grid.setSpacing(0)
        self._entries: list[tuple[Any, Any]] = []

    def show_series(self, series: list[Series]) -> None:
        while len(self._entries) < max(len(series), 2 * _LEGEND_COLUMNS):
            row, column = divmod(len(self._entries), _LEGEND_COLUMNS)
            mark, words = plain_label(), rich_label(as_text(""))
            mark.setFixedWidth(25)
            words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            words.setFixedHeight(self.fontMetrics().height() + 2)
            self._grid.addWidget(mark, row, 2 * column)
            self._grid.addWidget(words, row, 2 * column + 1)
            self._grid.setColumnStretch(2 * column + 1, 1)
            self._entries.append((mark, words))
        for position, (mark, words) in enumerate(self._entries):
            one = series[position] if position < len(series) else None
            words.setText(one.label.html() if one and one.label else "")
            look = one and (
                one.shape,
                one.tone,
                one.dash,
                one.marker,
                one.hollow,
                one.opacity,
                is_dark(),
            )
            if mark.property("look") != repr(look):
                mark.setProperty("look", repr(look))
                mark.setPixmap(swatch(one) if one else QPixmap())
            for label in (mark, words):
                label.setVisible(one is not None or position < 2 * _LEGEND_COLUMNS)


class PlotView(QWidget):
    row_clicked = Signal(int)
    copy_requested = Signal(object)
    save_requested = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self.describe_row: Callable[[int], str] = str
        self._items: dict[Shape, list[SeriesItems]] = defaultdict(list)
        self._selected: Indices = np.empty(0, dtype=np.int64)
        self._stale = False
        self._ticks: dict[str, list[tuple[float, str]]] = {}

        self.title = rich_label(as_text(""))
        self.title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.hint = plain_label(wrap=True, muted=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setMargin(24)
        self.canvas = self._make_canvas()
        self.selection_marks = pg.ScatterPlotItem()
        self.selection_marks.setZValue(5)
        self.canvas.addItem(self.selection_marks, ignoreBounds=True)
        self._legend, self._key = _Legend(), DrawingKey()

        drawn = QWidget()
        column = QVBoxLayout(drawn)
        column.setContentsMargins(2, 4, 2, 2)
        column.setSpacing(0)
        column.addWidget(self.title)
        column.addWidget(self.canvas, 1)
        column.addWidget(self._legend)
        column.addWidget(self._key)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(drawn)
        self.setBackgroundRole(Role.Base)
        self.setAutoFillBackground(True)
        self._apply_palette()
        self.copy = make_action(self, "&Copy plot", self._copy)
        self.save = make_action(self, "&Save plot as…", self._save)
        self.addActions([self.copy, self.save])
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        FocusRing(self)
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

    def _copy(self) -> None:
        if self.plot:
            self.copy_requested.emit(self.plot)

    def _save(self) -> None:
        if self.plot:
            self.save_requested.emit(self.plot)

    def _make_canvas(self) -> Any:
        canvas = pg.PlotWidget(enableMenu=False)
        canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        canvas.setMinimumSize(160, 110)
        canvas.setMouseEnabled(False, False)
        canvas.hideButtons()
        canvas.disableAutoRange()
        canvas.getPlotItem().setContentsMargins(2, 6, 12, 2)
        for side in ("left", "bottom"):
            axis = canvas.getAxis(side)
            axis.enableAutoSIPrefix(False)  # it would turn kN into kkN
            axis.setStyle(maxTickLevel=0, tickLength=4, hideOverlappingLabels=False)
            axis.setTickDensity(1.5)
        canvas.getViewBox().sigResized.connect(self._fit_words)
        canvas.scene().sigMouseClicked.connect(self._clicked)
        canvas.scene().sigMouseMoved.connect(self._hovered)
        return canvas

    def show_plot(self, plot: Plot | str) -> None:
        """Draw a plot, or show the sentence that says why there is none."""
        if isinstance(plot, str):
            self.plot = None
            self.hint.setText(plot)
            self._pages.setCurrentIndex(0)
            self.mark_stale(self._stale)
            return
        self.plot = plot
        self._pages.setCurrentIndex(1)
        self._set_axis("bottom", plot.x)
        self._set_axis("left", plot.y)
        if self.canvas.getAxis("left").isVisible() == plot.drawing:
            self.canvas.setAspectLocked(plot.drawing)
            self.canvas.showAxes((not plot.drawing, False, False, not plot.drawing))
        self.canvas.setRange(
            xRange=on_axis(np.array(plot.x.limits), plot.x),
            yRange=on_axis(np.array(plot.y.limits), plot.y),
            padding=0,
        )
        spare = {shape: list(items) for shape, items in self._items.items()}
        for series in plot.series:
            if spare.get(series.shape):
                items = spare[series.shape].pop(0)
            else:
                items = SeriesItems(series.shape, self.canvas)
                self._items[series.shape].append(items)
            items.show(series, plot)
        for unused in spare.values():
            for items in unused:
                items.hide()
        self._fit_words()
        named = [series for series in plot.series if series.label]
        self._legend.setVisible(not plot.room)
        self._key.setVisible(bool(plot.room))
        (self._key if plot.room else self._legend).show_series(named)
        self.mark_rows(self._selected)
        self.mark_stale(self._stale)

    def _fit_words(self) -> None:
        if self.plot:
            view, em = self.canvas.getViewBox(), self.canvas.fontInfo().pixelSize()
            scale = self.plot.words_scale(view.width() / em, view.height() / em)
            for items in self._items["words"]:
                items.scale_words(scale)

    def mark_stale(self, stale: bool) -> None:
        self._stale = stale
        for action in self.actions():
            action.setEnabled(self.plot is not None and not stale)
        if self.plot:
            warning = f'<b style="color: {tone_colour("orange").name()}">Out of date:</b> '
            self.title.setText(warning * stale + self.plot.title.html())
            self.setAccessibleName(str(self.plot.title))

    def mark_rows(self, rows: Indices) -> None:
        unmarked = not len(rows) and not len(self._selected)
        self._selected = rows
        if unmarked:
            return
        x, y, point_rows = self._row_points()
        chosen = np.isin(point_rows, rows)
        pen = pg.mkPen(tone_colour("red"), width=2)
        self.selection_marks.setData(x[chosen], y[chosen], size=12, pen=pen, brush=pg.mkBrush(None))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Left and Right step through the specimens' points."""
        step = _STEPS.get(event.key())
        x, _, rows = self._row_points()
        if not step or not len(rows) or self._stale:
            super().keyPressEvent(event)
            return
        ordered = rows[np.argsort(x, kind="stable")][::step]
        marked = np.flatnonzero(np.isin(ordered, self._selected))
        self.row_clicked.emit(int(ordered[(marked[0] + 1) % len(ordered) if len(marked) else 0]))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_pages"):
            self._apply_palette()
        super().changeEvent(event)

    def _apply_palette(self) -> None:
        self.canvas.setBackground(self.palette().color(Role.Base))
        for side in ("left", "bottom"):
            self.canvas.getAxis(side).setPen(muted_colour())
            self.canvas.getAxis(side).setTextPen(self.palette().color(Role.Text))
        if self.plot:
            self.show_plot(self.plot)

    def _set_axis(self, side: str, axis: Axis) -> None:
        drawn = self.canvas.getAxis(side)
        if drawn.labelText != axis.label.html():
            drawn.setLabel(axis.label.html())
        ticks = list(axis.ticks)
        if axis.log:
            ticks = [(float(np.log10(tick)), label) for tick, label in ticks] or [
                (float(n), f"10{str(n).translate(_RAISED)}" if n else "1") for n in decades(axis)
            ]
        if self._ticks.get(side) != ticks:
            self._ticks[side] = ticks
            drawn.setTicks([ticks] if ticks else None)

    def _row_points(self) -> tuple[Array, Array, Indices]:
        """Where the points that stand for specimens are drawn, and their rows."""
        x, y, rows = [np.empty(0)], [np.empty(0)], [np.empty(0, dtype=np.int64)]
        for series in self.plot.series if self.plot else ():
            if self.plot and series.rows is not None:
                x.append(on_axis(series.x, self.plot.x))
                y.append(on_axis(series.y, self.plot.y))
                rows.append(series.rows)
        return np.concatenate(x), np.concatenate(y), np.concatenate(rows)

    def _row_at(self, position: QPointF) -> int | None:
        x, y, rows = self._row_points()
        if not len(rows) or self._stale:
            return None
        view = self.canvas.getViewBox()
        point, (width, height) = view.mapSceneToView(position), view.viewPixelSize()
        pixels = np.hypot((x - point.x()) / width, (y - point.y()) / height)
        return int(rows[pixels.argmin()]) if pixels.min() <= _REACH_PIXELS else None

    def _clicked(self, event: Any) -> None:
        if (row := self._row_at(event.scenePos())) is not None:
            self.row_clicked.emit(row)

    def _hovered(self, position: QPointF) -> None:
        row = self._row_at(position)
        QToolTip.showText(
            QCursor.pos(), "" if row is None else tooltip(self.describe_row(row)), self
        )
