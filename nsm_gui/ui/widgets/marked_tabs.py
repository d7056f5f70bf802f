"""Tabs whose current one is marked, since Qt's shading of it does not show in the dark."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar


class MarkedTabs(QTabBar):
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        tab = self.tabRect(self.currentIndex())
        with QPainter(self) as painter:
            painter.fillRect(tab.x() + 1, tab.y(), tab.width() - 2, 3, self.palette().accent())
