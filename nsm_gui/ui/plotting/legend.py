"""A legend below its plot, where it can cover no data."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QPoint, QRect, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QStaticText
from PySide6.QtWidgets import QToolTip, QWidget

from nsm_gui.core.notation import Text, one_line
from nsm_gui.figures.plot import Plot, Series
from nsm_gui.ui.plotting.fitting import fitted, width_of
from nsm_gui.ui.widgets.basic import tooltip
from nsm_gui.ui.widgets.theme import is_dark

_MARGIN, _MARK, _GAP = 4, 23, 8
_USUAL_LINES, _MOST_LINES = 2, 3
_NARROWEST_EMS = 7
_UNWRAPPED = 10_000


class Legend(QWidget):
    """Its entries run on as words do. Long names are shortened before it takes many lines."""

    def __init__(self) -> None:
        super().__init__()
        self._named: list[tuple[Series, Text]] = []
        self._is_of_drawing = False
        self._shown: object = None
        self._swatches: dict[tuple[object, ...], QPixmap] = {}
        self.entries: list[tuple[QRect, Text]] = []
        """Where each stands, and what is written there."""

    def show_plot(self, plot: Plot) -> None:
        named = [(series, series.label) for series in plot.series if series.label]
        shown = [(_look(series), label) for series, label in named], plot.room
        if shown == self._shown:  # as after most edits
            return
        self._shown, self._named, self._is_of_drawing = shown, named, bool(plot.room)
        self.setAccessibleName("; ".join(label.unicode() for _, label in self._named))
        self._lay_out()
        self.update()

    def _lines(self, widths: list[int]) -> Iterator[list[int]]:
        line: list[int] = []
        for width in (_MARK + one + _GAP for one in widths):
            if line and sum(line) + width - _GAP > self.width() - 2 * _MARGIN:
                yield line
                line = []
            line.append(width)
        yield line

    def _widths(self) -> list[int]:
        """A drawing's entries hold sizes, and so are never cut short."""
        widths = [width_of(label, self.fontMetrics()) for _, label in self._named]
        if self._is_of_drawing:
            return widths
        room, em = self.width() - 2 * _MARGIN - _MARK, self.fontInfo().pixelSize()
        # Only the names of specimens' categories give way to save a line.
        gives_way = [series.rows is not None for series, _ in self._named]
        trials = (
            [
                min(width, widest if yields else room)
                for width, yields in zip(widths, gives_way, strict=True)
            ]
            for widest in (room, *range(room - em, _NARROWEST_EMS * em, -em // 2))
        )
        if self._count_lines(whole := next(trials)) <= _MOST_LINES:
            return whole
        return min((whole, *trials), key=lambda trial: max(self._count_lines(trial), _MOST_LINES))

    def _count_lines(self, widths: list[int]) -> int:
        return len(list(self._lines(widths)))

    def _lay_out(self) -> None:
        metrics, lines = self.fontMetrics(), list(self._lines(self._widths()))
        height, named = metrics.height() + 1, iter(self._named)
        self.entries = []
        for number, line in enumerate(lines):
            x = max((self.width() - sum(line) + _GAP) // 2, 0)
            for width in line:
                series, label = next(named)
                words = fitted(label, metrics, width - _MARK - _GAP, series.rows is None)
                self.entries.append((QRect(x, number * height, width - _GAP, height), words))
                x += width
        self.setFixedHeight(height * max(len(lines), 1 if self._is_of_drawing else _USUAL_LINES))

    def _swatch(self, one: Series) -> QPixmap:
        if (key := _look(one)) not in self._swatches:
            from nsm_gui.ui.plotting.plot_items import swatch  # pyqtgraph is loaded late

            self._swatches[key] = swatch(one)
        return self._swatches[key]

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().event(event)
        for (area, _), (_, label) in zip(self.entries, self._named, strict=True):
            if area.contains(event.pos()):
                QToolTip.showText(event.globalPos(), tooltip(label), self, area)
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for (area, words), (series, _) in zip(self.entries, self._named, strict=True):
                mark = QPoint(0, (area.height() - 12) // 2)
                painter.drawPixmap(area.topLeft() + mark, self._swatch(series))
                painter.drawStaticText(area.left() + _MARK, area.top(), _written(words))


def _look(one: Series) -> tuple[object, ...]:
    return one.shape, one.tone, one.dash, one.marker, one.hollow, one.opacity, one.weight, is_dark()


def _written(words: Text) -> QStaticText:
    """Markup is slow to lay out, so only words with symbols get it."""
    is_plain = all(isinstance(part, str) for part in words.parts)
    written = QStaticText(one_line(words.unicode() if is_plain else words.html()))
    written.setTextWidth(_UNWRAPPED)
    written.setTextFormat(Qt.TextFormat.PlainText if is_plain else Qt.TextFormat.RichText)
    return written
