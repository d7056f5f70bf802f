"""The warnings that belong to the result on show."""

from collections.abc import Sequence

from PySide6.QtWidgets import QVBoxLayout, QWidget

from nsm_gui.core.notation import Text
from nsm_gui.ui.widgets.basic import Reader, heading


class WarningsPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._heading = heading("Warnings")
        self.browser = Reader("Warnings")
        self.browser.setPlaceholderText("None.")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._heading)
        layout.addWidget(self.browser)

    def show_warnings(self, warnings: Sequence[Text]) -> None:
        self._heading.setText(
            f"<b>Warnings ({len(warnings)})</b>" if warnings else "<b>Warnings</b>"
        )
        mark = '<span style="color: #d98200">▲</span>'
        self.browser.show_html(
            "".join(f'<p style="margin: 0 0 6px 0">{mark} {w.html()}</p>' for w in warnings)
        )
