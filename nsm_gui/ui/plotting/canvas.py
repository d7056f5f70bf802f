"""The axes and the series of a plot, in pyqtgraph."""

from collections import defaultdict

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette

from nsm_gui.figures.plot import Axis, Plot, Series, Shape, decades
from nsm_gui.ui.plotting.fitting import fitted
from nsm_gui.ui.plotting.plot_items import Markers, SeriesItems, marker_style
from nsm_gui.ui.plotting.scales import on_axis
from nsm_gui.ui.widgets.theme import Role, muted_colour

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Canvas(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self._plot: Plot | None = None
        self._items: dict[Shape, list[SeriesItems]] = defaultdict(list)
        self._ticks: dict[str, list[tuple[float, str]]] = {}
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setMinimumSize(160, 110)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.disableAutoRange()
        self.getPlotItem().setContentsMargins(2, 6, 18, 2)
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)  # it would turn kN into kkN
            axis.setStyle(maxTickLevel=0, tickLength=4, hideOverlappingLabels=False)
            axis.setTickDensity(1.5)
        self.selection_marks = Markers()
        self.selection_marks.setZValue(5)
        self.addItem(self.selection_marks, ignoreBounds=True)
        self.getViewBox().sigResized.connect(self._fit_words)

    def show_plot(self, plot: Plot) -> None:
        self._plot = plot
        self._set_axis("bottom", plot.x)
        self._set_axis("left", plot.y)
        if self.getAxis("left").isVisible() == plot.drawing:
            self.setAspectLocked(plot.drawing)
            self.showAxes((not plot.drawing, False, False, not plot.drawing))
        self.setRange(
            xRange=on_axis(np.array(plot.x.limits), plot.x),
            yRange=on_axis(np.array(plot.y.limits), plot.y),
            padding=0,
        )
        spare = {shape: list(items) for shape, items in self._items.items()}
        for series in plot.series:
            if spare.get(series.shape):
                items = spare[series.shape].pop(0)
            else:
                items = SeriesItems(series.shape, self)
                self._items[series.shape].append(items)
            items.show(series, plot)
        for unused in spare.values():
            for items in unused:
                items.hide()
        self._fit_words()
        # Left to pyqtgraph, this happens while it paints, and so it paints again.
        self.getViewBox().updateMatrix()

    def show_selection(self, marks: Series | None) -> None:
        if marks and (plot := self._plot):
            x, y = on_axis(marks.x, plot.x), on_axis(marks.y, plot.y)
            self.selection_marks.setData(x, y, **marker_style(marks))
        elif len(self.selection_marks.data):
            self.selection_marks.clear()

    def take_colours(self, palette: QPalette) -> None:
        self.setBackground(palette.color(Role.Base))
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(muted_colour())
            self.getAxis(side).setTextPen(palette.color(Role.Text))

    def _fit_words(self) -> None:
        if plot := self._plot:
            view, em = self.getViewBox(), self.fontInfo().pixelSize()
            scale = plot.words_scale(view.width() / em, view.height() / em)
            for items in self._items["words"]:
                items.scale_words(scale)
            # A label is centred on its axis, and so may overhang it only by the nearer margin.
            for side, axis, room in (
                ("bottom", plot.x, view.width() + 24),
                ("left", plot.y, view.height() + 12),
            ):
                label = fitted(axis.label, self.fontMetrics(), int(room)).html()
                if self.getAxis(side).labelText != label:
                    self.getAxis(side).setLabel(label)

    def _set_axis(self, side: str, axis: Axis) -> None:
        ticks = list(axis.ticks)
        if axis.log:
            ticks = [(float(np.log10(tick)), label) for tick, label in ticks] or [
                (float(n), f"10{str(n).translate(_RAISED)}" if n else "1") for n in decades(axis)
            ]
        if self._ticks.get(side) != ticks:
            self._ticks[side] = ticks
            self.getAxis(side).setTicks([ticks] if ticks else None)
