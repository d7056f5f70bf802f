"""The specimen table with its filter, buttons and messages."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import LimitStateResult
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count
from nsm_gui.ui.table.arrangement import Arrangement, hidden_ids, sorted_ids
from nsm_gui.ui.table.grid import SpecimenGrid
from nsm_gui.ui.table.model import SpecimenModel
from nsm_gui.ui.widgets import Notice, heading, make_action, plain_label
from nsm_gui.ui.workspace import Workspace


class SpecimenEditor(QWidget):
    rows_selected = Signal(object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.model = SpecimenModel(workspace)
        self.grid = SpecimenGrid(self.model)
        self.filter = QLineEdit(placeholderText="Filter…", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter specimens")
        self.filter.setMaximumWidth(170)
        self.summary = plain_label(muted=True)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.notice = Notice()
        self.add_row = make_action(self, "&Add row", self._add_row, "Ctrl++", "Ctrl+=")
        self.delete_rows = make_action(self, "&Delete rows", self._delete_rows, "Ctrl+-")

        bar = QHBoxLayout()
        bar.addWidget(heading("Specimens"))
        bar.addWidget(self.summary, 1)
        bar.addWidget(self.filter)
        self.buttons = {}
        for action in (self.add_row, self.delete_rows):
            self.buttons[action] = button = QToolButton()
            button.setDefaultAction(action)
            bar.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(bar)
        layout.addWidget(self.notice)
        layout.addWidget(self.grid, 1)

        self.grid.addActions([self.add_row, self.delete_rows])
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.grid.horizontalHeader().sectionClicked.connect(self._sort)
        self.grid.selectionModel().selectionChanged.connect(self._selection_changed)
        self.model.modelReset.connect(self._selection_changed)
        self.model.refused.connect(self.notice.say)
        self.filter.textChanged.connect(self._apply_filter)
        workspace.changed.connect(self._table_changed)
        workspace.replaced.connect(self._start_afresh)
        self._fitted_for: object = workspace.table.fields
        self._selection_changed()

    def show_usage(self, result: LimitStateResult | None) -> None:
        """Say which rows the limit state in focus uses."""
        table = self.model.table
        self.model.show_sample((result.limit_state.name, result.sample) if result else None)
        if result:
            self.summary.setText(
                f"{len(result.sample):,} of {len(table):,} used for {result.limit_state.name}"
            )
        else:
            self.summary.setText(f"{int(table.used.sum()):,} of {len(table):,} ticked")

    def reveal_row(self, row: int) -> None:
        if self.model.position_of(row) is None:
            self.filter.clear()
        if (position := self.model.position_of(row)) is not None:
            self.grid.select_block(range(position, position + 1), range(self.model.columnCount()))

    def _table_changed(self) -> None:
        self.notice.say("")
        if self._fitted_for != self.model.table.fields:
            self._fitted_for = self.model.table.fields
            self.grid.fit_columns()

    def _start_afresh(self) -> None:
        self._fitted_for, self.model.sorted_by = None, None
        self.filter.clear()
        self.model.arrange(Arrangement())

    def _selection_changed(self) -> None:
        rows = self.grid.selected_rows()
        self.delete_rows.setEnabled(bool(len(rows)))
        self.rows_selected.emit(rows)

    def _apply_filter(self, query: str) -> None:
        self.model.arrange(
            replace(self.model.arrangement, hidden=hidden_ids(self.model.table, query))
        )

    def _sort(self, column: int) -> None:
        """Up, then down, then back to the table's own order."""
        model, field = self.model, self.model.field(column)
        cycle = {(column, False): (column, True), (column, True): None}
        model.sorted_by = cycle.get(model.sorted_by or (-1, False), (column, False))
        ordered = Arrangement().ordered
        if model.sorted_by:
            ordered = sorted_ids(model.table, field.name if field else None, model.sorted_by[1])
        model.arrange(replace(model.arrangement, ordered=ordered))

    def _add_row(self) -> None:
        table, selected = self.model.table, self.grid.selected_rows()
        row = int(selected[-1]) + 1 if len(selected) else len(table)
        try:
            self._workspace.edit_table("Add row", table.with_blank_rows(row))
        except InputError as error:
            self.notice.say(str(error))
            return
        if (position := self.model.position_of(row)) is not None:
            self.grid.select_block(range(position, position + 1), range(1, 2))
        self.grid.setFocus()

    def _delete_rows(self) -> None:
        positions = self.grid.selected_positions()
        if not len(positions):
            return
        table = self.model.table.without_rows(self.model.rows[positions])
        self._workspace.edit_table(f"Delete {count(len(positions), 'row')}", table)
        if self.model.rowCount():
            position = int(np.minimum(positions[0], self.model.rowCount() - 1))
            self.grid.select_block(range(position, position + 1), range(1, 2))
