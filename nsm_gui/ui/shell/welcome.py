"""The two ways in, offered above the live window until one is taken or the offer is closed."""

from collections.abc import Callable

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from nsm_gui.ui import preferences
from nsm_gui.ui.documents.opening import Opening
from nsm_gui.ui.shell.pages import CALIBRATE, DESIGN, Pages
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets.basic import heading, plain_label, push_button
from nsm_gui.ui.widgets.theme import tone_colour

_SEEN = "welcomed"


class Welcome(QWidget):
    def __init__(self, workspace: Workspace, pages: Pages, opening: Opening) -> None:
        super().__init__()
        self._pages, self._opening = pages, opening
        self.design = self._button(
            "Design a &beam",
            "Start from an example beam, type your own over it, and find the FRP that it needs",
            self._design,
        )
        self.calibrate = self._button(
            "&Calibrate from tests…",
            "Open a spreadsheet of your own tests. File, Excel template gives an empty one.",
            self._calibrate,
        )
        self.dismiss = self._button(
            "Close", "Help, Where to begin brings this back", self._withdraw
        )
        words = plain_label(
            "Or look around first: these are 128 published pullout tests, calibrated live. "
            "F1 opens the manual.",
            wrap=True,
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 8, 6)
        layout.setSpacing(10)
        for part in (heading("Where to begin"), self.design, self.calibrate, words, self.dismiss):
            layout.addWidget(part, int(part is words))
        self._words = words
        workspace.switching.connect(self._leave_the_example)
        pages.tabs.currentChanged.connect(self._follow_tab)
        self.hide()

    def offer_once(self) -> None:
        self.setVisible(not preferences.recall(_SEEN, False))

    def offer(self) -> None:
        self.show()
        self.design.setFocus()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tone_colour("blue", 0.14))

    def _button(self, name: str, tip: str, press: Callable[[], None]) -> QPushButton:
        button = push_button(name, tip)
        button.clicked.connect(press)
        return button

    def _design(self) -> None:
        self._withdraw()
        self._pages.choose(DESIGN)
        self._pages.design.start_beam()

    def _calibrate(self) -> None:
        """The offer stands until a table is open, since the choice of a file may be given up."""
        self._pages.choose(CALIBRATE)
        self._opening.choose()

    def _follow_tab(self) -> None:
        if self._pages.current == DESIGN:  # which needs the height
            self._withdraw()

    def _leave_the_example(self) -> None:
        self._words.setText("F1 opens the manual.")
        self._withdraw()

    def _withdraw(self) -> None:
        if not self.isHidden():
            self.hide()
            preferences.remember(_SEEN, True)
