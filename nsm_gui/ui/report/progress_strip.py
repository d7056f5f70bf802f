"""How far a report is, with a button to stop it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QWidget

from nsm_gui.core.notation import one_line
from nsm_gui.reports.progress import Stage
from nsm_gui.ui.widgets.basic import push_button

_BAR, _WORDS_EMS = 160, 15


class ProgressStrip(QWidget):
    """Its size is fixed, so that no step of the work makes the window lay itself out again."""

    def __init__(self, name: str, tip: str, height: int | None = None) -> None:
        super().__init__()
        self.doing = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.doing.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.bar, self.stop = QProgressBar(), push_button("Stop", tip)
        self.bar.setAccessibleName(name)
        height, line = height or self.stop.sizeHint().height(), self.fontMetrics().height()
        self.doing.setFixedSize(_WORDS_EMS * line, height)
        self.bar.setFixedSize(_BAR, min(line + 2, height))
        self.stop.setFixedHeight(height)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (self.doing, self.bar, self.stop):
            layout.addWidget(part)
        self.hide()

    def show_stage(self, stage: Stage | None) -> None:
        if stage:
            self.doing.setText(
                self.fontMetrics().elidedText(
                    one_line(stage.doing), Qt.TextElideMode.ElideRight, self.doing.width()
                )
            )
            self.bar.setUpdatesEnabled(False)  # or setValue would repaint the window at once
            self.bar.setValue(stage.percent)
            self.bar.setUpdatesEnabled(True)
        self.setVisible(stage is not None)
