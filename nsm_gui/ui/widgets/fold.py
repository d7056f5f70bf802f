"""A heading that opens and closes what stands under it."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton

from nsm_gui.ui.widgets.theme import Role

_INDENT = 16


class Fold(QAbstractButton):
    """It is checked while it is open. Its owner shows and hides the contents."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title
        self.setCheckable(True)
        self.setText(title)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_state(self, is_open: bool, given: int) -> None:
        """Closed, it says how many values it hides."""
        self.setChecked(is_open)
        self.setText(self._title if is_open or not given else f"{self._title} • {given} given")

    def sizeHint(self) -> QSize:
        return QSize(_INDENT, self.fontMetrics().height() + 10)

    def paintEvent(self, _event: QPaintEvent) -> None:
        colour, middle = self.palette().color(Role.Link), self.height() / 2
        corners = ((1, -2), (5, 2), (9, -2)) if self.isChecked() else ((3, -4), (7, 0), (3, 4))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colour, 1.6))
            painter.drawPolyline([QPointF(x + 2, middle + y) for x, y in corners])
            area = self.rect().adjusted(_INDENT, 0, 0, 0)
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, self.text())
            if self.hasFocus():
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 3, 3)
