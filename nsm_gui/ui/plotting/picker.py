"""Clicks and dragged regions on a plot's canvas, in the coordinates of its view."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QRubberBand

ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class Picker(QObject):
    started = Signal()
    clicked = Signal(QPointF, bool)
    dragged = Signal(QRectF, bool)
    """Both tell whether the pick is to be added to what is selected."""

    def __init__(self, canvas: Any, reach: Callable[[QRectF], QRectF]) -> None:
        """``reach`` gives the region that a dragged one selects."""
        super().__init__(canvas)
        self._canvas, self._reach = canvas, reach
        self._start: QPoint | None = None
        self._enabled = False
        self.band = QRubberBand(QRubberBand.Shape.Rectangle, canvas)
        self.band.hide()
        canvas.viewport().installEventFilter(self)

    def enable(self, enabled: bool) -> None:
        if enabled != self._enabled:
            self._enabled, shapes = enabled, Qt.CursorShape
            self._canvas.viewport().setCursor(shapes.CrossCursor if enabled else shapes.ArrowCursor)
            self.cancel()

    def cancel(self) -> None:
        self._start = None
        self.band.hide()

    def _in_view(self, pixel: QPoint) -> QPointF:
        point: QPointF = self._canvas.getViewBox().mapSceneToView(self._canvas.mapToScene(pixel))
        return point

    def _pixel(self, point: QPointF) -> QPoint:
        pixel: QPoint = self._canvas.mapFromScene(self._canvas.getViewBox().mapViewToScene(point))
        return pixel

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent) or not self._enabled:
            return False
        pixel, is_left = event.position().toPoint(), event.button() == Qt.MouseButton.LeftButton
        is_move = event.type() == QEvent.Type.MouseMove
        if is_left and event.type() != QEvent.Type.MouseButtonRelease:
            self._start = pixel
            self.started.emit()
            return True
        if self._start is None:
            return False
        if not (is_left or is_move):  # another button opens the menu, which takes the release
            self.cancel()
            return False
        is_drag = (pixel - self._start).manhattanLength() >= QApplication.startDragDistance()
        region = self._reach(QRectF(self._in_view(self._start), self._in_view(pixel)).normalized())
        if is_move:
            corners = self._pixel(region.bottomLeft()), self._pixel(region.topRight())
            self.band.setGeometry(QRect(*corners))
            self.band.setVisible(is_drag)
            return True
        self.cancel()
        adds = bool(event.modifiers() & ADDING)
        if is_drag:
            self.dragged.emit(region, adds)
        else:
            self.clicked.emit(self._in_view(pixel), adds)
        return True
