"""The specimen table with its filter, buttons and messages."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.arrays import Indices, Mask
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.specimens.account import Account, Tally
from nsm_gui.core.specimens.table import LARGE_TABLE, SpecimenTable
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.table.arrangement import Arrangement, hidden_ids, sorted_ids
from nsm_gui.ui.table.commands import TableCommands
from nsm_gui.ui.table.find_bar import FindBar
from nsm_gui.ui.table.grid import SpecimenGrid
from nsm_gui.ui.table.model import USE_COLUMN, SpecimenModel
from nsm_gui.ui.table.problem_list import flag_entry, left_out_entries, problem_entries
from nsm_gui.ui.table.row_list import RowList
from nsm_gui.ui.widgets.basic import (
    Choices,
    Notice,
    heading,
    make_action,
    tooltip,
)
from nsm_gui.ui.widgets.failures import show_error
from nsm_gui.ui.widgets.theme import muted_colour

_MOST_BLOCKS = 1000
"""Qt looks through every block of a selection for each cell that it paints."""


class _Summary(QLabel):
    """It ends in dots where the bar leaves it too little room."""

    def paintEvent(self, _event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideRight, self.width()
        )
        with QPainter(self) as painter:
            painter.setPen(muted_colour())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)


class _BarButton(QToolButton):
    """Outlined while pressed. Qt only darkens it, which does not show in the dark."""

    def __init__(self, action: QAction) -> None:
        super().__init__()
        self.setDefaultAction(action)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.isChecked() and self.isEnabled():
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(self.palette().accent(), 2))
                painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 2, 2)


class SpecimenEditor(QWidget):
    rows_selected = Signal(object)
    remarked = Signal(str)
    """For the status bar, until the next change."""

    def __init__(self, workspace: Workspace, runner: JobRunner) -> None:
        super().__init__()
        self._workspace, self._runner = workspace, runner
        self._fitted_for: object = workspace.table.fields
        self._accounted = workspace.table.ids
        self.model = SpecimenModel(workspace)
        self.grid = SpecimenGrid(self.model)
        self.commands = TableCommands(workspace, self.model, self.grid)
        self.find_bar = FindBar(self.model, self.grid)
        self.problem_list = RowList("Problems")
        self.left_out_list = RowList("Rows left out")
        self.tables = Choices(tip="The project's tables")
        self.filter = QLineEdit(placeholderText="Filter…", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter specimens")
        self.filter.setToolTip("Show only the rows that hold all of these words")
        self.filter.setMaximumWidth(130)
        self.summary = _Summary(textFormat=Qt.TextFormat.PlainText)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.notice = Notice()
        self.list_problems = make_action(
            self,
            "P&roblems",
            self._show_problems,
            "F8",
            tip="List the flagged rows, and the invalid and implausible cells",
        )
        self.list_problems.setCheckable(True)
        self.show_left_out = make_action(
            self,
            "Rows left out, and &why",
            self._show_left_out,
            "Shift+F8",
            tip="List the rows that the model in focus leaves out, and why",
        )
        self.show_left_out.setCheckable(True)
        self.sort_actions = [
            make_action(
                self,
                "&Sort by this column",
                lambda: self._sort(max(self.grid.currentIndex().column(), 0)),
                "Ctrl+Shift+R",
            ),
            make_action(self, "&Filter", self.filter.setFocus, "Ctrl+Shift+L"),
            self.grid.header.narrow_empty,
        ]
        self._lay_out()

        self.grid.horizontalHeader().sectionClicked.connect(self._heading_clicked)
        self.grid.selectionModel().selectionChanged.connect(self._selection_changed)
        self.model.modelReset.connect(self._selection_changed)
        self.model.findings_changed.connect(self._list_problems)
        self.model.refused.connect(self._refuse)
        self.commands.refused.connect(self._refuse)
        self.problem_list.chosen.connect(self._edit_problem)
        self.left_out_list.chosen.connect(self._edit_problem)
        self.model.modelReset.connect(self._forget_usage)
        self.filter.textChanged.connect(self._apply_filter)
        self.tables.chosen.connect(lambda position: workspace.show_study(int(position)))
        workspace.changed.connect(self._table_changed)
        workspace.switching.connect(self._start_afresh)
        workspace.revisited.connect(self._reveal_change)
        self._table_changed()
        self._list_problems()
        self._list_left_out(Tally(workspace.table).account())
        self._selection_changed()

    def _lay_out(self) -> None:
        bar = QHBoxLayout()
        bar.addWidget(heading("Specimens"))
        bar.addWidget(self.tables, 2)
        bar.addWidget(self.summary, 3)
        bar.addWidget(self.filter)
        actions = (
            self.show_left_out,
            self.list_problems,
            self.commands.add_row,
            self.commands.delete_rows,
        )
        self.buttons = {action: _BarButton(action) for action in actions}
        for button in self.buttons.values():
            bar.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(bar)
        layout.addWidget(self.find_bar)
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.notice)
        layout.addWidget(self.problem_list)
        layout.addWidget(self.left_out_list)

    def show_usage(self, usage: tuple[str, Sample] | None) -> None:
        """Say which rows the model in focus, given by name, uses."""
        table = self.model.table
        self.model.show_sample(usage)
        if usage:
            self.summary.setText(f"{len(usage[1]):,} of {len(table):,} used for {usage[0]}")
        else:
            self.summary.setText(f"{int(table.used.sum()):,} of {len(table):,} ticked")
        account = usage[1] if usage else Tally(table).account()
        self.summary.setToolTip(tooltip(f"{usage[0]}: {account.balance}") if usage else "")
        self._list_left_out(account)

    def _refuse(self, message: str) -> None:
        self.notice.say(message, "red")

    def _forget_usage(self) -> None:
        """The list must not lead to rows that have moved since."""
        if self._accounted is not self.model.table.ids:
            self.left_out_list.show_entries(())

    def _list_left_out(self, account: Account) -> None:
        self._accounted = account.table.ids
        entries = list(left_out_entries(account, self.commands.ticking.take_back_reason))
        self.left_out_list.show_entries(entries)
        self.show_left_out.setIconText(f"Left out ({account.rows_left_out:,})")
        self.show_left_out.setEnabled(bool(entries))
        self._show_lists()

    def reveal_row(self, row: int, column: int | None = None) -> None:
        if self.model.position_of(row) is None:
            self._clear_filter()
        if (position := self.model.position_of(row)) is not None:
            columns = (
                range(self.model.columnCount()) if column is None else range(column, column + 1)
            )
            self.grid.select_block(range(position, position + 1), columns)

    def show_rows(self, rows: Indices, column: str = "") -> None:
        """Select rows of the present table, or their cells in one column, and scroll to them."""
        model = self.model
        wanted = np.isin(np.arange(len(model.table)), rows)
        if np.count_nonzero(wanted[model.rows]) < np.count_nonzero(wanted):
            self._clear_filter()
        if np.count_nonzero(np.diff(wanted[model.rows])) > 2 * _MOST_BLOCKS:
            self._gather(wanted)
        columns = range(model.columnCount())
        if column in model.table.columns:
            columns = range(model.column_of(column), model.column_of(column) + 1)
            self.grid.header.open_column(columns[0])
        self.grid.select_positions(np.flatnonzero(wanted[model.rows]), columns)

    def _gather(self, wanted: Mask) -> None:
        model = self.model
        self._runner.cancel("ordered")
        shown = Arrangement(model.arrangement.ordered).rows(model.table)
        ordered = model.table.ids[shown[np.argsort(~wanted[shown], kind="stable")]]
        model.sorted_by = None
        model.arrange(replace(model.arrangement, ordered=ordered))
        self.notice.say("So many rows lay apart that they are now sorted to the top.", "blue")

    def show_problems(self) -> None:
        """Open the list of problems at the screening's flags."""
        self.list_problems.setChecked(True)
        self._show_problems()
        flags = (entry.key for entry in self.problem_list.lines.entries if entry.lead)
        self.problem_list.go_to(next(flags, None))
        self.problem_list.setFocus()

    def _edit_problem(self, row: int, field: str) -> None:
        self.reveal_row(row, self.model.column_of(field) if field else None)
        self.grid.setFocus()

    def _reveal_change(self, before: SpecimenTable) -> None:
        """An undo must not happen out of sight."""
        table = self.model.table
        if table.ids is not before.ids:
            changes = [(1, ~np.isin(table.ids, before.ids))]
        else:
            changes = [(USE_COLUMN, table.used != before.used)]
            changes += [(self.model.column_of(n), rows) for n, rows in table.changes_from(before)]
        for column, changed in changes:
            if len(positions := np.flatnonzero(changed[self.model.rows])):
                self.grid.select_cell(int(positions[0]), column)
                return

    def _table_changed(self) -> None:
        table, project = self.model.table, self._workspace.project
        self.notice.say("")
        self.tables.set_options(
            {str(i): study.table.name for i, study in enumerate(project.studies)}
        )
        self.tables.show_value(str(project.current))
        self.tables.setVisible(len(project.studies) > 1)
        if self._fitted_for != table.fields:
            self._fitted_for = table.fields
            self.grid.header.fit()
            self.grid.scrollToTop()
            self.grid.horizontalScrollBar().setValue(0)
            self.list_problems.setChecked(bool(table.invalid))
            self.show_left_out.setChecked(False)
            self._list_problems()
        self.grid.header.open_filled()

    def _list_problems(self) -> None:
        model, leave_out = self.model, self.commands.ticking.leave_out_flags
        entries = [
            *problem_entries(model.table, model.findings, "invalid"),
            *(flag_entry(f, model.marks, self.show_rows, leave_out) for f in model.marks.flags),
            *problem_entries(model.table, model.findings, "doubtful"),
        ]
        self.problem_list.show_entries(entries)
        problems = len(entries)
        self.list_problems.setIconText(f"Problems ({problems:,})" if problems else "No problems")
        self.list_problems.setEnabled(bool(problems))
        self._show_lists()

    def _show_problems(self) -> None:
        """There is room for one list."""
        self.show_left_out.setChecked(False)
        self._show_lists()

    def _show_left_out(self) -> None:
        self.list_problems.setChecked(False)
        self._show_lists()

    def _show_lists(self) -> None:
        for action, shown in (
            (self.list_problems, self.problem_list),
            (self.show_left_out, self.left_out_list),
        ):
            shown.setVisible(action.isChecked() and action.isEnabled())

    def _start_afresh(self) -> None:
        self._fitted_for, self.model.sorted_by = None, None
        self._clear_filter()
        self._runner.cancel("ordered")
        self.model.arrange(Arrangement())

    def _clear_filter(self) -> None:
        self.filter.clear()
        self._runner.cancel("hidden")
        self.model.arrange(Arrangement(self.model.arrangement.ordered))

    def _selection_changed(self) -> None:
        rows = self.grid.selected_rows()
        self.commands.enable(bool(len(rows)))
        self.rows_selected.emit(rows)

    def _rearrange(
        self,
        part: str,
        find: Callable[[SpecimenTable], Indices],
        then: Callable[[], None] = lambda: None,
    ) -> None:
        """Set the arrangement's ``ordered`` or ``hidden``. A large table's is found on a worker."""

        table, before = self.model.table, self.model.arrangement

        def found() -> tuple[Indices, Indices]:
            ids = find(table)
            return ids, replace(before, **{part: ids}).rows(table)

        def apply(result: tuple[Indices, Indices]) -> None:
            (ids, rows), model = result, self.model
            still_hold = model.table.ids is table.ids and model.arrangement is before
            model.arrange(replace(model.arrangement, **{part: ids}), rows if still_hold else None)
            then()

        self._runner.cancel(part)
        if len(table) < LARGE_TABLE:
            apply(found())
        else:
            self._runner.start(part, lambda _: found(), apply, partial(show_error, self))

    def _apply_filter(self, query: str) -> None:
        self._rearrange("hidden", lambda table: hidden_ids(table, query))

    def _heading_clicked(self, column: int) -> None:
        if column in self.grid.header.narrowed:
            self.grid.header.open_column(column)
        else:
            self._sort(column)

    def _sort(self, column: int) -> None:
        """Up, then down, then back to the table's own order."""
        model, field = self.model, self.model.field(column)
        cycle = {(column, False): (column, True), (column, True): None}
        order = model.sorted_by = cycle.get(model.sorted_by or (-1, False), (column, False))

        def find(table: SpecimenTable) -> Indices:
            return (
                sorted_ids(table, field.name if field else None, order[1])
                if order
                else Arrangement().ordered
            )

        def select() -> None:
            if model.rowCount():
                self.grid.select_cell(0, column)

        self._rearrange("ordered", find, select)
