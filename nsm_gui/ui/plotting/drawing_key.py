"""The legend of a drawing, whose entries hold sizes and so must never be cut short."""

from collections.abc import Iterator

from PySide6.QtCore import QPoint
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from nsm_gui.figures.plot import Series
from nsm_gui.ui.plotting.plot_items import swatch

_MARGIN, _MARK, _GAP = 4, 24, 10


class DrawingKey(QWidget):
    """Its entries run on as words do, in as few lines as they need."""

    def __init__(self) -> None:
        super().__init__()
        self._series: list[Series] = []

    def show_series(self, series: list[Series]) -> None:
        self._series = series
        self.setAccessibleName("; ".join(map(_words, series)))
        self._fit()
        self.update()

    def _width_of(self, series: Series) -> int:
        return _MARK + self.fontMetrics().horizontalAdvance(_words(series)) + _GAP

    def _lines(self) -> Iterator[list[Series]]:
        line: list[Series] = []
        for one in self._series:
            if line and sum(map(self._width_of, [*line, one])) - _GAP > self.width() - 2 * _MARGIN:
                yield line
                line = []
            line.append(one)
        yield line

    def _fit(self) -> None:
        self.setFixedHeight(len(list(self._lines())) * (self.fontMetrics().height() + 1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics = self.fontMetrics()
        with QPainter(self) as painter:
            for number, line in enumerate(self._lines()):
                x = max((self.width() - sum(map(self._width_of, line)) + _GAP) // 2, 0)
                top = number * (metrics.height() + 1)
                for one in line:
                    painter.drawPixmap(QPoint(x, top + (metrics.height() - 12) // 2), swatch(one))
                    painter.drawText(x + _MARK, top + metrics.ascent(), _words(one))
                    x += self._width_of(one)


def _words(series: Series) -> str:
    return series.label.unicode() if series.label else ""
