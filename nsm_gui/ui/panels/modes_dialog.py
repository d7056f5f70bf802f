"""Restricts a model to chosen failure modes."""

from collections.abc import Collection

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHeaderView,
    QPushButton,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.notation import count, listing, one_line
from nsm_gui.ui.panels.restriction import Restriction, only
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import Choices, plain_label, push_button, tooltip
from nsm_gui.ui.widgets.rich_cells import TickDelegate

Button = QDialogButtonBox.StandardButton
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
MODE, ROWS, DESCRIBED = range(3)


class ModesDialog(QDialog):
    def __init__(self, restriction: Restriction, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Failure modes")
        self._targets = {restriction.name: restriction}
        names = {restriction.name: restriction.state.name}
        if whole := restriction.of_the_model:
            self._targets[whole.name] = whole
            names[whole.name] = f"The whole model {whole.state.name}, with its limit states"
        self.target = Choices(names)
        self.target.show_value(whole.name if whole and whole.own else restriction.name)
        if restriction.own:
            self.target.show_value(restriction.name)
        self.items: dict[str, QTreeWidgetItem] = {}
        self.modes = QTreeWidget(columnCount=3)
        self.described = push_button("Only those it &describes")
        self.every = push_button("&Every mode")
        self.outcome = plain_label(wrap=True)
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        self._lay_out()

        self.target.chosen.connect(self._list_modes)
        self.modes.itemChanged.connect(self._show_outcome)
        self.described.clicked.connect(lambda: self._tick(self._restriction.described))
        self.every.clicked.connect(lambda: self._tick(self._restriction.takes))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._list_modes()
        self.modes.setFocus()

    @property
    def settings(self) -> Settings:
        return self._restriction.choosing(self._ticked())

    @property
    def _restriction(self) -> Restriction:
        return self._targets[self.target.value]

    def _lay_out(self) -> None:
        self.modes.setAccessibleName("Failure modes")
        self.modes.setRootIsDecorated(False)
        self.modes.setItemDelegateForColumn(MODE, TickDelegate(self.modes))
        self.modes.setHeaderLabels(["Use the tests that failed by", "Rows", "Described"])
        self.modes.headerItem().setToolTip(ROWS, "The table’s ticked rows with this mode")
        self.modes.headerItem().setToolTip(DESCRIBED, "Whether the model’s formula is about it")
        header = self.modes.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(MODE, QHeaderView.ResizeMode.Stretch)
        for button in (self.described, self.every):
            self.buttons.addButton(button, QDialogButtonBox.ButtonRole.ResetRole)
        form, layout = QFormLayout(), QVBoxLayout(self)
        is_a_choice = len(self._targets) > 1
        name = self.target if is_a_choice else plain_label(self.target.currentText(), wrap=True)
        form.addRow("&Applies to:" if is_a_choice else "Applies to:", name)
        layout.addLayout(form)
        layout.addWidget(self.modes, 1)
        layout.addWidget(self.outcome)
        layout.addWidget(self.buttons)
        self.resize(560, 320)

    def _list_modes(self) -> None:
        restriction = self._restriction
        takes, described = restriction.takes, restriction.described
        with QSignalBlocker(self.modes):
            self.modes.clear()
            self.items = {}
            for choice in restriction.choices:
                code = choice.code
                verdict = ("yes" if code in described else "no") if described else "not known"
                rows = f"{restriction.counts[code]:,}"
                cells = [one_line(choice.label), rows, verdict if code in takes else "never used"]
                item = self.items[code] = QTreeWidgetItem(self.modes, cells)
                item.setToolTip(MODE, tooltip(choice.label))
                item.setTextAlignment(ROWS, Qt.AlignmentFlag.AlignRight)
                item.setTextAlignment(DESCRIBED, Qt.AlignmentFlag.AlignHCenter)
                item.setDisabled(code not in takes)
        self.described.setEnabled(bool(described))
        self.described.setToolTip("" if described else "This model does not say which it describes")
        self._tick(restriction.in_force or takes)

    def _tick(self, codes: Collection[str]) -> None:
        with QSignalBlocker(self.modes):
            for code, item in self.items.items():
                is_used = code in codes and not item.isDisabled()
                item.setCheckState(MODE, _CHECKED if is_used else _UNCHECKED)
        self._show_outcome()

    def _ticked(self) -> list[str]:
        return [code for code, item in self.items.items() if item.checkState(MODE) == _CHECKED]

    def _show_outcome(self) -> None:
        ticked = self._ticked()
        self.buttons.button(Button.Ok).setEnabled(bool(ticked))
        self.outcome.setText(self._outcome(ticked) if ticked else "Tick at least one mode.")

    def _outcome(self, ticked: list[str]) -> str:
        before = self._restriction
        after = Restriction(before.table, self.settings, before.name)
        if not after.in_force:
            return " ".join(["It is not restricted.", *after.in_words()])
        rows, counts = int(before.table.used.sum()), before.counts
        kept, unknown = sum(counts[code] for code in ticked), rows - sum(counts.values())
        sentences = [
            f"It is calibrated, assessed and refitted on mode {listing(ticked, 'or')} alone: "
            f"{kept:,} of {count(rows, 'ticked row')}.",
            *[f"That also leaves out {count(unknown, 'row')} with no mode."] * bool(unknown),
            *list(after.in_words())[1:],
        ]
        return " ".join(sentences)


class ModesButton(QPushButton):
    """Says what one model is restricted to, and changes that as one step."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(autoDefault=False)
        self._workspace, self._name = workspace, ""
        self.setAccessibleName("Failure modes")
        self.setToolTip("Restrict this model to the tests that failed in chosen ways")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(self.choose)

    def show_restriction(self, restriction: Restriction | None) -> None:
        """None for a model that is switched off."""
        self._name = restriction.name if restriction else ""
        codes = restriction.in_force if restriction else ()
        words = only(codes) if codes else "Not restricted"
        if self.fontMetrics().horizontalAdvance(words) > 16 * self.fontMetrics().averageCharWidth():
            words = f"Only {count(len(codes), 'mode')}" if codes else words
        self.setText(f"{words.replace('&', '&&')}…")
        self.setEnabled(restriction is not None)

    def choose(self) -> None:
        workspace = self._workspace
        restriction = Restriction(workspace.table, workspace.settings, self._name)
        if why := restriction.why_impossible:
            dialogs.tell(self, "No model can be restricted to failure modes here.", why)
        elif dialogs.run_dialog(dialog := ModesDialog(restriction, self)):
            workspace.edit_settings("Restrict failure modes", dialog.settings)
