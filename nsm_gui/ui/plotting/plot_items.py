"""One series as pyqtgraph items, which are updated in place and never rebuilt during a run."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPainterPath, QPen, QPixmap
from PySide6.QtWidgets import QApplication

from nsm_gui.core.arrays import Array
from nsm_gui.figures.plot import SIDES, Plot, Series, Shape
from nsm_gui.ui.plotting.scales import on_axis
from nsm_gui.ui.widgets.theme import tone_colour

_DASHES = {
    "solid": Qt.PenStyle.SolidLine,
    "dashed": Qt.PenStyle.DashLine,
    "dotted": Qt.PenStyle.DotLine,
    "dashdot": Qt.PenStyle.DashDotLine,
}
_TICK = QPainterPath(QPointF(0, -0.5))
_TICK.lineTo(0, 0.5)
_SYMBOLS = {
    "circle": "o",
    "square": "s",
    "triangle": "t1",
    "diamond": "d",
    "cross": "x",
    "tick": _TICK,
    "wedge": "t",
    "star": "star",
}
_FILL_OPACITY = {"histogram": 0.32, "band": 0.2, "area": 1.0}


class Markers(pg.ScatterPlotItem):  # type: ignore[misc]
    """All of one look, which pyqtgraph would look up anew for each point."""

    def updateSpots(self, points: Any = None) -> None:
        points = self.data if points is None else points
        super().updateSpots(points[:1])
        points["sourceRect"][1:] = points["sourceRect"][:1]


def _closed(values: Array) -> Array:
    """Each outline returns to its first point."""
    ends = np.append(np.flatnonzero(np.isnan(values)), len(values))
    return np.insert(values, ends, values[np.append(0, ends[:-1] + 1)])


def _pen(series: Series, width: float = 2.0) -> QPen:
    return pg.mkPen(tone_colour(series.tone), width=width, style=_DASHES[series.dash])


def _fill(series: Series) -> QBrush:
    return QBrush(tone_colour(series.tone, series.opacity or _FILL_OPACITY[series.shape]))


def marker_style(series: Series) -> dict[str, Any]:
    size, colour = series.marker_size, tone_colour(series.tone, series.marker_opacity)
    return {
        "symbol": _SYMBOLS[series.marker or "circle"],
        "size": round(size * (11 if series.hollow or series.marker == "tick" else 6)),
        "pen": pg.mkPen(colour),
        "brush": pg.mkBrush(None if series.hollow else colour),
    }


class SeriesItems:
    def __init__(self, shape: Shape, canvas: Any) -> None:
        self._shape, self._canvas = shape, canvas
        if shape in ("vertical", "horizontal"):
            self._line = pg.InfiniteLine(angle=90 if shape == "vertical" else 0)
        elif shape == "words":
            self._line = pg.TextItem()
        else:
            self._line = pg.PlotCurveItem(antialias=shape != "histogram")
        self._markers = Markers()
        for item in (self._line, self._markers):
            item.setZValue(0 if shape in _FILL_OPACITY else 1)
            canvas.addItem(item, ignoreBounds=True)

    def _pen(self, series: Series, width: float) -> QPen:
        """pyqtgraph counts a width in the screen's own pixels, however small they are."""
        return _pen(series, width * self._canvas.devicePixelRatioF())

    def hide(self) -> None:
        self._line.hide()
        self._markers.hide()

    def scale_words(self, scale: float) -> None:
        if self._line.scale() != scale:
            self._line.setScale(scale)

    def show(self, series: Series, plot: Plot) -> None:
        x, y = on_axis(series.x, plot.x), on_axis(series.y, plot.y)
        self._line.setVisible(self._shape != "points")
        self._markers.setVisible(series.marker is not None)
        if series.marker:
            style = marker_style(series)
            style["pen"].setWidthF(self._canvas.devicePixelRatioF())
            self._markers.setData(x, y, **style)
            self._markers.setZValue(self._line.zValue() + series.height)
        match self._shape:
            case "vertical" | "horizontal":
                self._line.setPen(self._pen(series, 1.5))
                self._line.setValue(float(x[0] if self._shape == "vertical" else y[0]))
            case "histogram":
                self._line.setData(
                    x, y, stepMode="center", fillLevel=0, fillOutline=True,
                    brush=_fill(series), pen=self._pen(series, 1),
                )  # fmt: skip
            case "band" if series.y_low is not None:
                low = on_axis(series.y_low, plot.y)
                outline = np.concatenate([x, x[::-1]]), np.concatenate([y, low[::-1]])
                self._line.setData(*outline, fillLevel="enclosed", brush=_fill(series), pen=None)
            case "area":
                self._line.setData(
                    _closed(x), _closed(y), fillLevel="enclosed", connect="finite",
                    brush=_fill(series), pen=self._pen(series, 1),
                )  # fmt: skip
            case "words" if series.words:
                across, up = SIDES[series.side]
                self._line.setHtml(series.words.html())
                self._line.setColor(QApplication.palette().text().color())
                self._line.setAngle(90 * series.turned)
                self._line.setAnchor((up, across) if series.turned else (across, 1 - up))
                self._line.setPos(x[0], y[0])
            case "line":
                self._line.setData(
                    x, y, pen=self._pen(series, 1 if series.thin else 2), connect="finite"
                )


def swatch(series: Series) -> QPixmap:
    """The series' mark for a legend, 20 by 12, drawn finely enough for any screen."""
    scale = 3
    pixmap = QPixmap(20 * scale, 12 * scale)
    pixmap.setDevicePixelRatio(scale)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if series.shape in _FILL_OPACITY:
            painter.setBrush(_fill(series))
            painter.setPen(
                _pen(series, 2) if series.shape == "histogram" else QPen(Qt.PenStyle.NoPen)
            )
            painter.drawRect(QRectF(2, 1, 16, 10))
        elif series.shape != "points":
            painter.setPen(_pen(series, 1.6 * scale))
            painter.drawLine(QLineF(0, 6, 20, 6))
        if series.marker:
            painter.translate(10, 6)
            style = marker_style(series)
            style["pen"].setWidthF(scale)
            pg.graphicsItems.ScatterPlotItem.drawSymbol(
                painter, **{**style, "size": min(style["size"], 10)}
            )
    return pixmap
