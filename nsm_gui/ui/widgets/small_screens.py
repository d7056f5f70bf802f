"""Room on a laptop: at 125 %, a 1366 × 768 screen leaves a window 1093 × 543."""

from PySide6.QtCore import QEvent, QMargins, QObject, QSize, Qt
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QStyle, QVBoxLayout, QWidget

_FRAME = QMargins(8, 32, 8, 8)
"""A window's border and title, which are not known until it is shown."""


def fit_screen(window: QWidget) -> None:
    """Before it is shown, or its buttons could lie under the taskbar."""
    room = (window.parentWidget() or window).screen().availableSize().shrunkBy(_FRAME)
    if window.testAttribute(Qt.WidgetAttribute.WA_Resized):  # or else Qt fits it
        window.resize(window.size().boundedTo(room))


class _Contents(QWidget):
    def heightForWidth(self, _width: int) -> int:
        """Qt would scroll as soon as a pane with wrapped text has less than it prefers."""
        return self.minimumSizeHint().height()


class Scrolling(QScrollArea):
    """A pane that scrolls where the window is too low for it, instead of outgrowing the screen."""

    def __init__(self, pane: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._contents = _Contents()
        layout = QVBoxLayout(self._contents)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(pane)
        self.setWidget(self._contents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().rangeChanged.connect(self.updateGeometry)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._reveal)

    def minimumSizeHint(self) -> QSize:
        bar = self.style().pixelMetric(QStyle.PixelMetric.PM_ScrollBarExtent)
        scrolls = self.verticalScrollBar().maximum() > 0
        return QSize(self._contents.minimumSizeHint().width() + bar * scrolls, 0)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().event(event)

    def _reveal(self, _old: QObject | None, focused: QWidget | None) -> None:
        """Not during a click, whose target would move from under the pointer."""
        if focused and self._contents.isAncestorOf(focused) and not QApplication.mouseButtons():
            middle = focused.mapTo(self._contents, focused.rect().center())
            self.ensureVisible(middle.x(), middle.y(), 0, focused.height() // 2 + 1)
