"""Shows how a spreadsheet was understood, and lets the user change any of it."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QScrollArea,
    QSpinBox,
    QTableView,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.notation import count, quoted
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.importing.choices import ColumnChoice, ImportChoices
from nsm_gui.files.importing.pipeline import Preview, interpret
from nsm_gui.files.importing.problems import Offer
from nsm_gui.files.sheets.encodings import ENCODINGS
from nsm_gui.ui.importing.column_list import ColumnList
from nsm_gui.ui.importing.memory import remembered_choices
from nsm_gui.ui.importing.problem_table import ProblemTable
from nsm_gui.ui.importing.sheet_view import SheetModel
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.widgets.basic import Choices, heading, plain_label, push_button, tick_box
from nsm_gui.ui.widgets.failures import show_error

_LANE = "preview"
_UNANSWERED = "\n"


class ImportDialog(QDialog):
    def __init__(
        self, preview: Preview, runner: JobRunner, parent: QWidget, verb: str = "Open"
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {preview.workbook.name}")
        self.preview, self._choices, self._runner = preview, preview.choices, runner
        self._given, self._remembered, self._verb = preview.choices, False, verb

        self.sheet = Choices({sheet: sheet for sheet in preview.workbook.sheets})
        self.sheet.setPlaceholderText("(choose)")
        self.kind = Choices({kind.id: kind.name for kind in KINDS.values()})
        self.header_row = QSpinBox(minimum=0, maximum=1_048_576)
        self.header_row.setSpecialValueText("none")
        self.header_row.setKeyboardTracking(False)
        self.decimal = Choices({"": "Automatic", ".": "Point: 1.25", ",": "Comma: 1,25"})
        self.encoding = Choices()
        self.columns = ColumnList()
        self._sheet_model = SheetModel(preview)
        self.cells = QTableView(wordWrap=False)
        self.cells.setModel(self._sheet_model)
        self.cells.setTabKeyNavigation(False)
        self.cells.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.meanings = QScrollArea(widgetResizable=True)
        self.meaning_boxes: dict[tuple[str, str], Choices] = {}
        self.tabs = QTabWidget()
        self.problems = ProblemTable()
        self.keep_invalid = tick_box(
            "&Mark the invalid cells, and let me correct them in the table"
        )
        self.summary = plain_label()
        self.forget = push_button(
            "Start &afresh", "Drop the choices made here and those remembered"
        )
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self.buttons.addButton(f"&{verb}", QDialogButtonBox.ButtonRole.AcceptRole)
        # Or Enter would cancel, once the default button had been disabled.
        for button in (self.forget, self.buttons.button(QDialogButtonBox.StandardButton.Cancel)):
            button.setAutoDefault(False)
        self.confirm.setDefault(True)
        self._lay_out()
        self._connect()
        self.columns.setFocus()
        self._arrived(preview, recall=True)

    def _lay_out(self) -> None:
        top, is_text = QHBoxLayout(), self.preview.workbook.sheets == ("",)
        for name, box, stretch in (
            ("Encoding", self.encoding, 3) if is_text else ("Sheet", self.sheet, 3),
            ("Kind of test", self.kind, 4),
            ("Header row", self.header_row, 0),
            ("Decimal mark", self.decimal, 2),
        ):
            box.setAccessibleName(name)
            top.addWidget(plain_label(name))
            top.addWidget(box, stretch)
            top.addSpacing(6)
        self.tabs.addTab(self.columns, "Columns")
        self.tabs.addTab(self.cells, "Cells in the file")
        self.tabs.addTab(self.meanings, "Unknown words")
        bottom = QHBoxLayout()
        bottom.addWidget(self.summary, 1)
        bottom.addWidget(self.forget)
        bottom.addWidget(self.buttons)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(heading("Problems and assumptions"))
        layout.addWidget(self.problems)
        layout.addWidget(self.keep_invalid)
        layout.addLayout(bottom)
        self.resize(1080, 660)

    def _connect(self) -> None:
        self.sheet.chosen.connect(
            lambda sheet: self._start_over(ImportChoices(sheet=sheet, kind=self._given.kind))
        )
        self.kind.chosen.connect(
            lambda kind: self._change(
                kind=kind, columns=(), values={}, fill_down=self._choices.fill_down & {"source"}
            )
        )
        self.header_row.valueChanged.connect(lambda row: self._change(header_row=row))
        self.decimal.chosen.connect(lambda mark: self._change(decimal=mark or None))
        self.encoding.chosen.connect(lambda encoding: self._change(encoding=encoding))
        self.keep_invalid.clicked.connect(lambda keep: self._change(keep_invalid=keep))
        self.columns.chosen.connect(self._column_chosen)
        self.forget.clicked.connect(self._forget)
        self.problems.pointed_at.connect(self._show_cell)
        self.problems.taken.connect(self._take)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def done(self, result: int) -> None:
        self._runner.cancel(_LANE)
        super().done(result)

    def _forget(self) -> None:
        self._remembered = False
        self._interpret(ImportChoices(sheet=self._choices.sheet), recall=False)

    def _start_over(self, choices: ImportChoices) -> None:
        self._remembered = False
        self._interpret(choices, recall=True)

    def _change(self, **changes: Any) -> None:
        # Working on a sheet is choosing it.
        self._interpret(
            replace(self._choices, sheet=self.preview.sheet, **changes), "header_row" in changes
        )

    def _take(self, offer: Offer) -> None:
        self._interpret(offer.taken(replace(self._choices, sheet=self.preview.sheet)), recall=False)

    def _column_chosen(self, choice: ColumnChoice) -> None:
        """A field moves to the column just chosen for it, unless several may share it."""
        kind, others = self.preview.kind, []
        shared = (
            any(f.name == choice.field and f.repeatable for f in kind.fields) if kind else False
        )
        for plan in self.preview.plans:
            name, number = plan.field.name if plan.field else "", f"#{plan.column + 1}"
            rival = bool(name) and name == choice.field
            if number != choice.column and (shared if rival else plan.chosen):
                earlier = (
                    c for c in self._choices.columns if (c.column, c.field) == (number, name)
                )
                others.append(
                    next(
                        earlier,
                        ColumnChoice(
                            number, name, plan.unit.name if plan.unit and plan.chosen else None
                        ),
                    )
                )
        self._change(kind=kind and kind.id, columns=(*others, choice))

    def _meaning_chosen(self, key: tuple[str, str], code: str) -> None:
        values = {known: answer for known, answer in self._choices.values.items() if known != key}
        self._change(values=values if code == _UNANSWERED else {**values, key: code})

    def _interpret(self, choices: ImportChoices, recall: bool) -> None:
        self._choices, workbook = choices, self.preview.workbook
        self.confirm.setEnabled(False)
        self.summary.setText("Reading…")
        self._runner.start(
            _LANE,
            lambda _: interpret(workbook, choices),
            partial(self._arrived, recall=recall),
            partial(show_error, self),
        )

    def _arrived(self, preview: Preview, recall: bool) -> None:
        self.preview = preview
        self._show(preview)
        if recall and (choices := remembered_choices(preview)):
            self._remembered = True
            self._interpret(choices, recall=False)
        elif preview.proposes and not preview.choices.accept_proposal:
            # It is on show, so the button that opens the table confirms it.
            self._interpret(replace(preview.choices, accept_proposal=True), recall=False)

    def _show(self, preview: Preview) -> None:
        self.sheet.show_value(preview.sheet)
        self.sheet.setCurrentIndex(-1 if preview.asks_for_sheet else self.sheet.currentIndex())
        self.kind.show_value(preview.kind.id if preview.kind else "")
        encoding = preview.grid.encoding if preview.grid else preview.choices.encoding or "utf-8"
        self.encoding.set_options(
            {encoding: encoding, **ENCODINGS} if encoding not in ENCODINGS else ENCODINGS
        )
        self.encoding.show_value(encoding)
        self.decimal.show_value(preview.choices.decimal or "")
        if preview.layout:
            self.header_row.blockSignals(True)
            self.header_row.setValue(preview.layout.header_row)
            self.header_row.blockSignals(False)
        self.columns.show_preview(preview)
        self._sheet_model.show_preview(preview)
        self._show_meanings(preview)

        self.problems.show_problems(preview.problems)
        self.keep_invalid.setChecked(preview.choices.keep_invalid)
        self.keep_invalid.setVisible(
            any(problem.level == "invalid" for problem in preview.problems)
        )
        self.confirm.setEnabled(preview.table is not None)
        self.confirm.setText(
            f"&Confirm and {self._verb.lower()}" if preview.proposes else f"&{self._verb}"
        )
        state = (
            f"{count(len(preview.obstacles), 'problem')} to settle first."
            if preview.obstacles
            else "Check the proposed fields."
            if preview.proposes
            else "Ready."
        )
        remembered = " Your choices for these headers were remembered." * self._remembered
        self.summary.setText(f"{_rows(preview.draft)} {state}{remembered}".lstrip())

    def _show_meanings(self, preview: Preview) -> None:
        keys = [(field.name, written) for field, written in preview.unknown_values]
        self.tabs.setTabVisible(2, bool(keys))
        self.tabs.setTabText(2, f"Unknown words ({len(keys)})")
        if keys != list(self.meaning_boxes):
            self.meaning_boxes, page = {}, QWidget()
            form = QFormLayout(page)
            for field, written in preview.unknown_values:
                options = {
                    _UNANSWERED: "(choose)",
                    **{c.code: c.label for c in field.choices},
                    "": "No value",
                }
                box = self.meaning_boxes[field.name, written] = Choices(options)
                box.chosen.connect(partial(self._meaning_chosen, (field.name, written)))
                form.addRow(plain_label(f"{field.label}: {quoted(written)} means"), box)
            self.meanings.setWidget(page)
        for key, box in self.meaning_boxes.items():
            box.show_value(preview.choices.values.get(key, _UNANSWERED))

    def _show_cell(self, row: int, column: int) -> None:
        self.tabs.setCurrentWidget(self.cells)
        self.cells.setCurrentIndex(self._sheet_model.index(row, column))


def _rows(table: SpecimenTable | None) -> str:
    if table is None:
        return ""
    specimens, unticked = count(len(table), "specimen"), int((~table.used).sum())
    specimens += f", {unticked:,} of them left out" * bool(unticked)
    others = sum(len(passed.rows) for passed in table.origin.passed_over)
    if others:
        return f"{len(table) + others:,} rows: {specimens}, and {count(others, 'other row')}."
    return f"{specimens}."
