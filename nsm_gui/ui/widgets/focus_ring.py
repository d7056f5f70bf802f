"""Shows the keyboard's focus on the panes that Qt's style leaves unmarked."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QFocusEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget


class FocusRing(QWidget):
    def __init__(self, pane: QWidget) -> None:
        super().__init__(pane)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        pane.installEventFilter(self)

    def eventFilter(self, pane: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent):
            self.setVisible(event.gotFocus() and event.reason() != Qt.FocusReason.MouseFocusReason)
            self.raise_()
        elif event.type() == QEvent.Type.Resize and isinstance(pane, QWidget):
            self.resize(pane.size())
        return False

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QPen(self.palette().accent(), 4))
            painter.drawRect(self.rect())
