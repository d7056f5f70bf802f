"""The dialog for the project's list of FRP products."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHeaderView,
    QScrollArea,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count, quoted
from nsm_gui.core.products import (
    EXAMPLE_PRODUCTS,
    MAX_PRODUCTS,
    Entries,
    Product,
    name_key,
    unused_name,
)
from nsm_gui.figures.plot import Tone
from nsm_gui.files.importing.problems import some
from nsm_gui.files.product_list import load_products, save_products
from nsm_gui.ui import preferences
from nsm_gui.ui.design.product_revision import Revision
from nsm_gui.ui.design.product_table import ORIGIN, ProductDelegate, ProductTable
from nsm_gui.ui.documents.typed_text import finish_typing
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import Choices, Notice, plain_label, push_button, row
from nsm_gui.ui.widgets.dialogs import Button
from nsm_gui.ui.widgets.failures import show_error
from nsm_gui.ui.widgets.rich_cells import RichHeader

Outcome = TypeVar("Outcome")

_LANE = "products"
_FILTERS = "Spreadsheets (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt);;All files (*)"
_FORMATS = {".xlsx": "Excel workbook", ".csv": "CSV"}
_ADVICE = (
    "Enter each product from its data sheet, with the characteristic or guaranteed strength, not "
    "the mean. The examples have generic values, from no maker."
)
_CORRECT_FIRST = "Correct the marked cells first, or remove their products."
_TALLEST_MESSAGE = 150


def edit_products(
    parent: QWidget, services: Services, products: Sequence[Product], customary: bool
) -> Revision | None:
    """None if the user cancelled."""
    dialog = ProductsDialog(parent, services.runner, products, customary)
    if not dialogs.run_dialog(dialog):
        return None
    return Revision(tuple(products), dialog.table.products, dialog.table.successors)


class ProductsDialog(QDialog):
    def __init__(
        self, parent: QWidget, runner: JobRunner, products: Sequence[Product], customary: bool
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("FRP products")
        self._runner = runner
        self.table = ProductTable(products, customary, self)
        self._at_first = self.table.entries
        self._earlier: list[list[Entries]] = []
        self._latest = self._at_first
        self.view = self._build_view()
        self.add = push_button("&Add", "Add an empty product")
        self.duplicate = push_button("&Duplicate", "Copy the selected products")
        self.remove = push_button("&Remove", "Remove the selected products")
        self.undo = push_button("&Undo", "Take back the last change to this list")
        self.import_ = push_button("&Import…", "Add the products of a spreadsheet")
        self.export = push_button("E&xport…", "Save the list as a spreadsheet, to fill in or share")
        self.restore = push_button("Restore &examples", "Add the examples that the list lacks")
        self.units = Choices({"si": "SI units", "us": "US units"}, "The units of this table")
        self.units.setAccessibleName("Units")
        self.units.setMinimumContentsLength(8)
        self.units.show_value("us" if customary else "si")
        self.problem, self.message = Notice(), Notice()
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._message_area = QScrollArea(widgetResizable=True)
        self._message_area.setFrameShape(QFrame.Shape.NoFrame)
        self._message_area.setWidget(self.message)
        Standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(Standard.Ok | Standard.Cancel)
        self._lay_out()
        self._connect()
        self._refresh()
        self.view.setFocus()

    def _build_view(self) -> QTableView:
        view = QTableView(self, wordWrap=False, cornerButtonEnabled=False)
        view.setTabKeyNavigation(False)
        view.setAccessibleName("Products")
        view.setHorizontalHeader(header := RichHeader(view))
        view.setModel(self.table)
        view.setItemDelegate(ProductDelegate(view))
        view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("Carbon") + 36)
        return view

    def _lay_out(self) -> None:
        tools = row(self.add, self.duplicate, self.remove, self.undo)
        tools.addStretch(1)
        for widget in (self.import_, self.export, self.restore, self.units):
            tools.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(_ADVICE, wrap=True))
        layout.addLayout(tools)
        layout.addWidget(self.view, 1)
        for part in (self.problem, self._message_area, self.buttons):
            layout.addWidget(part)
        self._message_area.hide()
        self.resize(1100, 540)

    def _connect(self) -> None:
        def command(run: Callable[[], None]) -> None:
            finish_typing()
            self._say("")
            run()

        for button, run in (
            (self.add, self._add),
            (self.duplicate, self._duplicate),
            (self.remove, self._remove),
            (self.undo, self._undo),
            (self.import_, self._import),
            (self.export, self._export),
            (self.restore, partial(self._merge, EXAMPLE_PRODUCTS, "the examples", [])),
        ):
            button.clicked.connect(lambda _=False, run=run: command(run))
        QShortcut(QKeySequence.StandardKey.Undo, self, self.undo.click)
        self.units.chosen.connect(lambda units: self.table.show_in(units == "us"))
        self.table.edited.connect(self._record)
        self.view.selectionModel().selectionChanged.connect(self._refresh)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends a cell, and one more must not close the whole list."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def accept(self) -> None:
        finish_typing()
        if self._is_valid():
            super().accept()

    def reject(self) -> None:
        if not self.isEnabled():  # a file is being read or written
            return
        finish_typing()
        if self.table.entries != self._at_first:
            names = {Button.Cancel: "&Keep editing", Button.Discard: "&Discard"}
            question = "Discard the changes to the products?"
            if dialogs.choose_action(self, question, "", names) != Button.Discard:
                return
        super().reject()

    def _is_valid(self) -> bool:
        """If not, it leads to the first cell that is wrong."""
        if problems := self.table.problems():
            self._go_to(problems[0][0])
            self._say(_CORRECT_FIRST, "orange")
        return not problems

    def _record(self) -> None:
        if self.table.entries != self._latest:
            self._earlier.append(self._latest)
            self._latest = self.table.entries
        self._refresh()

    def _refresh(self) -> None:
        problems, selected = self.table.problems(), self._selected()
        here = [words for cell, words in problems if cell == self.view.currentIndex()]
        more = f" ({len(problems) - 1:,} more marked)" * (len(problems) > 1)
        self.problem.say((here or [problems[0][1]])[0] + more if problems else "")
        if not problems and self.message.text() == _CORRECT_FIRST:
            self._say("")
        self.duplicate.setEnabled(bool(selected))
        self.remove.setEnabled(bool(selected))
        self.undo.setEnabled(bool(self._earlier))

    def _say(self, message: str, tone: Tone = "green") -> None:
        self.message.say(message, tone)
        needed = self.message.heightForWidth(self.view.width())
        self._message_area.setFixedHeight(min(max(needed, 0), _TALLEST_MESSAGE))
        self._message_area.setVisible(bool(message))

    def _selected(self) -> list[int]:
        return sorted({index.row() for index in self.view.selectionModel().selectedIndexes()})

    def _go_to(self, cell: QModelIndex) -> None:
        self.view.setFocus()
        self.view.setCurrentIndex(cell)

    def _show(self, entries: list[Entries], current: int) -> bool:
        if len(entries) > MAX_PRODUCTS:
            self._say(
                f"Nothing was added: {len(entries)} products are past the limit of "
                f"{MAX_PRODUCTS}. Remove some first.",
                "red",
            )
            return False
        self.table.set_entries(entries)
        self._go_to(self.table.index(min(current, len(entries) - 1), 0))
        return True

    def _add(self) -> None:
        name, entries = unused_name("New product", self.table.names), self.table.entries
        if self._show([*entries, {"name": name, "form": "strip", "fibre": "carbon"}], len(entries)):
            self.view.edit(self.view.currentIndex())

    def _duplicate(self) -> None:
        entries, names, selected = self.table.entries, self.table.names, self._selected()
        copies = []
        for position in selected:
            names.append(unused_name(names[position], names))
            copies.append({**entries[position], "name": names[-1], ORIGIN: None})
        after = selected[-1] + 1
        self._show([*entries[:after], *copies, *entries[after:]], after)

    def _remove(self) -> None:
        selected = self._selected()
        kept = [one for position, one in enumerate(self.table.entries) if position not in selected]
        self._show(kept, selected[0])

    def _undo(self) -> None:
        self._latest = self._earlier.pop()
        self._show(self._latest, max(self.view.currentIndex().row(), 0))

    def _import(self) -> None:
        folder = preferences.last_folder()
        if path := dialogs.choose_file_to_open(self, "Import products", folder, _FILTERS):
            self._work_on(
                path, load_products, lambda found: self._merge(found[0], path.name, found[1])
            )

    def _export(self) -> None:
        if not self._is_valid():
            return
        suggestion = preferences.last_folder() / "products.xlsx"
        if path := dialogs.choose_file_to_save(self, "Export products", suggestion, _FORMATS):
            save = partial(save_products, self.table.products)
            self._work_on(path, save, lambda _: self._say(f"Saved {path}."))

    def _work_on(
        self, path: Path, job: Callable[[Path], Outcome], then: Callable[[Outcome], None]
    ) -> None:
        """Off the GUI thread. The list waits, since the outcome is about the list as it is."""

        def done(outcome: Outcome) -> None:
            self._set_busy(False)
            preferences.note_folder(path)
            then(outcome)

        def failed(error: Exception) -> None:
            self._set_busy(False)
            if isinstance(error, InputError):
                self._say(str(error), "red")
            else:
                show_error(self, error)

        self._set_busy(True)
        self._say(f"Working on {path.name}…", "grey")
        self._runner.start(_LANE, lambda _: job(path), done, failed)

    def _set_busy(self, busy: bool) -> None:
        self.setEnabled(not busy)
        self.view.setFocus()
        self._say("")

    def _merge(self, products: Sequence[Product], source: str, notes: list[str]) -> None:
        entries, names = self.table.entries, self.table.names
        positions = {name_key(name): position for position, name in enumerate(names)}
        present = set(self.table.products)
        new = [one for one in products if one not in present]
        clashing = [one for one in new if name_key(one.name) in positions]
        answer = self._ask_about(clashing, source) if clashing else Button.Yes
        if answer == Button.Cancel:
            return
        first_added = len(entries)
        names += (product.name for product in new)
        for product in new:
            if product not in clashing:
                entries.append(vars(product))
            elif answer == Button.Apply:
                position = positions[name_key(product.name)]
                entries[position] = {**entries[position], **vars(product)}
            else:
                names.append(unused_name(product.name, names))
                entries.append({**vars(product), "name": names[-1]})
        said = [f"Added {count(len(entries) - first_added, 'product')} from {source}."]
        if clashing:
            done = "Replaced" if answer == Button.Apply else "Numbered, as the name was taken"
            said.append(f"{done}: {_named(clashing)}.")
        if known := len(products) - len(new):
            said.append(f"The list had {known} of them already.")
        said += ["These notes are on the file's rows and columns:"] * bool(notes)
        if self._show(entries, first_added):
            self._say("\n".join([" ".join(said), *notes]), "orange" if notes else "green")

    def _ask_about(self, clashing: list[Product], source: str) -> Button:
        return dialogs.choose_action(
            self,
            f"The list has other values for {_named(clashing)}.",
            f"Keep both, or replace them with those of {source}?",
            {Button.Yes: "&Keep both", Button.Apply: "&Replace", Button.Cancel: "Cancel"},
        )


def _named(products: list[Product]) -> str:
    return some([quoted(product.name) for product in products], len(products))
