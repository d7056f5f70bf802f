"""The dialog for the load models of the reliability check."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLineEdit, QWidget

from nsm_gui.core.calibration.reliability import CAVEAT, LOAD_FAMILIES, Load, Loads
from nsm_gui.core.errors import InputError
from nsm_gui.core.numbers import parse_number
from nsm_gui.ui.widgets.basic import Choices, Notice, plain_label

_HEADINGS = ("Distribution", "Mean / characteristic", "CoV, as a fraction", "Partial factor")


class LoadsDialog(QDialog):
    def __init__(self, loads: Loads, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Load models")
        self.loads = loads
        self.lines = {
            name: (
                Choices({f: f.capitalize() for f in LOAD_FAMILIES}),
                QLineEdit(),
                QLineEdit(),
                QLineEdit(),
            )
            for name in ("Permanent", "Variable")
        }
        self.notice = Notice()
        Button = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel | Button.RestoreDefaults)
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(18)
        for column, heading in enumerate(_HEADINGS, start=1):
            grid.addWidget(plain_label(heading), 0, column)
        for row, (name, boxes) in enumerate(self.lines.items(), start=1):
            grid.addWidget(plain_label(name), row, 0)
            for column, (box, heading) in enumerate(zip(boxes, _HEADINGS, strict=True), start=1):
                box.setAccessibleName(f"{name} load, {heading}")
                grid.addWidget(box, row, column)
        for row, widget in enumerate(
            (plain_label(CAVEAT, muted=True), self.notice, self.buttons), start=3
        ):
            grid.addWidget(widget, row, 0, 1, 5)
        self.buttons.button(Button.RestoreDefaults).clicked.connect(lambda: self._show(Loads()))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._show(loads)

    def accept(self) -> None:
        loads = []
        for name, (family, *boxes) in self.lines.items():
            try:
                loads.append(Load(family.value, *(parse_number(box.text()) for box in boxes)))
            except InputError as error:
                self.notice.say(f"{name} load: {error}")
                self.adjustSize()
                return
        self.loads = Loads(*loads)
        super().accept()

    def _show(self, loads: Loads) -> None:
        for (family, *boxes), load in zip(
            self.lines.values(), (loads.permanent, loads.variable), strict=True
        ):
            family.show_value(load.family)
            for box, value in zip(boxes, (load.mean, load.cov, load.factor), strict=True):
                box.setText(f"{value:.10g}")
