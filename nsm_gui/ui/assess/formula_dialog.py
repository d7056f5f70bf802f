"""The editor for a formula of one's own."""

import html
from dataclasses import replace

import numpy as np
from PySide6.QtGui import QTextCharFormat, QTextCursor
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QTextEdit,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.calibration.coefficient_units import coefficient_units, has_no_known_unit
from nsm_gui.core.equations.evaluation import FUNCTIONS
from nsm_gui.core.equations.parser import FormulaError
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing
from nsm_gui.core.numbers import format_number, parse_number
from nsm_gui.core.provisions.own import OwnModel, build, read_formula, variables
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.reports.document import Equation
from nsm_gui.ui.panels.model_description import section
from nsm_gui.ui.widgets.basic import Notice, Reader, heading, plain_label, tick_box
from nsm_gui.ui.widgets.theme import tone_colour

_INSIDE = {
    "length": "mm",
    "area": "mm²",
    "stress": "MPa",
    "force": "N",
    "moment": "N·mm",
    "angle": "radians",
    "strain": "mm/mm",
}


def _unit(field: Field) -> str:
    if field.unit:
        return _INSIDE[field.unit.dimension]
    return "as in the table" if has_no_known_unit(field) else "no unit"


def _guide(table: SpecimenTable) -> str:
    filled, empty = list[str](), list[str]()
    for name, field in variables(table.fields, table.kind).items():
        meaning = html.escape(field.name if field.extra else field.meaning)
        line = f"<b>{html.escape(name)}</b>: {meaning}, {_unit(field)}"
        (filled if has_numbers(table, field) else empty).append(line)
    return (
        section("Functions", ", ".join(FUNCTIONS), "+ − * / ^ and pi")
        + section("Coefficients", "Any name that is no column. Refit finds its value.")
        + section("Columns", *filled)
        + section("Columns that are empty in this table", *empty)
    )


def has_numbers(table: SpecimenTable, field: Field) -> bool:
    """Typed, or filled in from other cells."""
    return not np.isnan(table.values(field.name)).all()


class _NumberBoxes(QScrollArea):
    """A box for each name in the formula. A box keeps its text while its name comes and goes."""

    def __init__(self, start: dict[str, str], empty: str, placeholder: str = "") -> None:
        super().__init__(widgetResizable=True)
        self._start, self._empty, self._placeholder = start, empty, placeholder
        self.boxes: dict[str, QLineEdit] = {}
        self.units: dict[str, QLabel] = {}
        self.show_names([])

    def show_names(self, names: list[str]) -> None:
        if names == list(self.boxes) and self.widget():
            return
        self._start |= {name: box.text() for name, box in self.boxes.items()}
        self.boxes, self.units, page = {}, {}, QWidget()
        grid = QGridLayout(page)
        for line, name in enumerate(names):
            self.boxes[name] = QLineEdit(
                self._start.get(name, self._empty), placeholderText=self._placeholder
            )
            self.boxes[name].setAccessibleName(name)
            self.units[name] = plain_label(muted=True)
            for column, one in enumerate((plain_label(name), self.boxes[name], self.units[name])):
                grid.addWidget(one, line, column)
        grid.setRowStretch(len(names), 1)
        self.setWidget(page)

    def numbers(self, scale: float = 1.0) -> tuple[tuple[str, float], ...]:
        found = []
        for name, box in self.boxes.items():
            try:
                found += [(name, parse_number(box.text()) / scale)] if box.text().strip() else []
            except InputError as error:
                raise InputError(f"{name}: {error}.") from None
        return tuple(found)


class FormulaDialog(QDialog):
    def __init__(self, table: SpecimenTable, model: OwnModel, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Formula of your own")
        self._table, self.model = table, model
        self.name = QLineEdit(model.name, maxLength=80)
        self.formula = QPlainTextEdit(model.formula, tabChangesFocus=True)
        self.formula.setAccessibleName("Formula")
        self.typeset = Reader("The formula as understood")
        self.notice = Notice()
        self.coefficients = _NumberBoxes(
            {name: format_number(v) for name, v in model.coefficients}, "1"
        )
        self.scatter = _NumberBoxes(
            {name: f"{100 * cov:g}" for name, cov in model.random_inputs}, "", "fixed"
        )
        choices = table.field(FAILURE_MODE).choices if FAILURE_MODE in table.columns else ()
        self.modes = {choice.code: tick_box(choice.code) for choice in choices}
        for choice in choices:
            self.modes[choice.code].setToolTip(choice.meaning)
            self.modes[choice.code].setChecked(choice.code in model.modes or not model.modes)
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self._lay_out()
        self.formula.textChanged.connect(self._read)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._read()

    def _lay_out(self) -> None:
        table, guide = self._table, Reader("Columns and functions")
        guide.show_html(_guide(table))
        form, modes, boxes = QFormLayout(), QHBoxLayout(), QGridLayout()
        form.addRow("&Name", self.name)
        for box in self.modes.values():
            modes.addWidget(box)
        if self.modes:
            form.addRow("Failure modes", modes)
        for column, (title, area) in enumerate(
            (("Coefficients", self.coefficients), ("Random inputs: CoV in %", self.scatter))
        ):
            boxes.addWidget(heading(title), 0, column)
            boxes.addWidget(area, 1, column)
        self.formula.setFixedHeight(4 * self.fontMetrics().height())
        self.typeset.setFixedHeight(3 * self.fontMetrics().height())
        left, sides, layout = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        left.addLayout(form)
        result = table.field(table.kind.measured)
        name = "the test result" if result.any_unit else result.name
        left.addWidget(heading(f"Prediction of {name}, {'in ' * bool(result.unit)}{_unit(result)}"))
        for widget in (self.formula, self.notice, self.typeset):
            left.addWidget(widget)
        left.addLayout(boxes, 1)
        sides.addLayout(left, 3)
        sides.addWidget(guide, 2)
        layout.addLayout(sides)
        layout.addWidget(self.buttons)
        self.resize(940, 560)

    def _read(self) -> None:
        table, formula = self._table, self.formula.toPlainText()
        try:
            _, columns, free = read_formula(formula, table.fields, table.kind)
            draft = OwnModel("", "", formula, coefficients=tuple((name, 1.0) for name in free))
            symbolic = build(draft, table.fields, table.kind, {})
        except InputError as error:
            self.typeset.show_html("")
            self._complain(error)
            return
        self.coefficients.show_names(list(free))
        is_own = any(map(has_no_known_unit, (*columns.values(), table.field(table.kind.measured))))
        unsettled = "for the table’s units" if is_own else "for N, mm and MPa"
        for name, unit in coefficient_units(symbolic, table).items():
            self.coefficients.units[name].setText(unsettled if unit is None else unit or "no unit")
        self.scatter.show_names(list(dict.fromkeys(field.name for field in columns.values())))
        self.typeset.show_blocks([Equation(symbolic.resistance_formulas(symbolic=True)[0])])
        self._complain(None)
        if empty := [name for name, field in columns.items() if not has_numbers(table, field)]:
            self.notice.say(f"No row has a value of {listing(empty, 'or')}.", "orange")

    def _complain(self, error: InputError | None) -> None:
        self.notice.say(str(error or ""), "red")
        marks = []
        if isinstance(error, FormulaError) and self.formula.toPlainText():
            cursor, look = self.formula.textCursor(), QTextCharFormat()
            cursor.setPosition(min(error.position, len(self.formula.toPlainText()) - 1))
            cursor.movePosition(
                QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor
            )
            look.setBackground(tone_colour("red"))
            look.setForeground(self.palette().base())
            marks = [QTextEdit.ExtraSelection()]
            marks[0].cursor, marks[0].format = cursor, look
        self.formula.setExtraSelections(marks)

    def accept(self) -> None:
        modes = tuple(code for code, box in self.modes.items() if box.isChecked())
        try:
            if not self.name.text().strip() or (self.modes and not modes):
                raise InputError("Give the model a name, and tick at least one failure mode.")
            model = replace(
                self.model,
                name=self.name.text().strip(),
                formula=self.formula.toPlainText(),
                coefficients=self.coefficients.numbers(),
                modes=() if len(modes) == len(self.modes) else modes,
                random_inputs=self.scatter.numbers(100),
            )
            build(model, self._table.fields, self._table.kind, {})
        except InputError as error:
            self._complain(error)
            return
        edited = (model.formula, model.coefficients) != (
            self.model.formula,
            self.model.coefficients,
        )
        self.model = replace(model, origin=OwnModel.origin) if edited else model
        super().accept()
