"""What can be done to a selection. Each is one undo step, and touches only rows that are shown."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLocale, QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication

from nsm_gui.core.arrays import Indices
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.table import blocks
from nsm_gui.ui.table.grid import SpecimenGrid
from nsm_gui.ui.table.model import SpecimenModel
from nsm_gui.ui.table.ticking import Ticking
from nsm_gui.ui.widgets.basic import Shortcut, make_action

Key = QKeySequence.StandardKey
_OWN_CELLS = "application/x-nsm-studio-cells"
"""The same text with decimal points, whatever the locale."""


class TableCommands(QObject):
    refused = Signal(str)

    def __init__(self, workspace: Workspace, model: SpecimenModel, grid: SpecimenGrid) -> None:
        super().__init__(grid)
        self._workspace, self._model, self._grid = workspace, model, grid
        self._need_selection: list[QAction] = []
        self.ticking = Ticking(workspace, model, grid)
        self.ticking.refused.connect(self.refused)
        action = self._action
        self.cut = action("Cu&t", self._cut, Key.Cut)
        self.copy = action("&Copy", self._copy, Key.Copy)
        self.paste = action("&Paste", self._paste, Key.Paste, needs_selection=False)
        self.clear = action("C&lear cells", self._clear, Key.Delete, "Backspace")
        self.fill_down = action("Fill &down", self._fill_down, "Ctrl+D")
        self.add_row = action("&Add row", self._add_row, "Ctrl+=", needs_selection=False)
        self.insert_rows = action("&Insert rows above", self._insert_rows, "Ctrl++")
        self.duplicate_rows = action("Du&plicate rows", self._duplicate_rows, "Ctrl+Shift+D")
        self.delete_rows = action("&Delete rows", self._delete_rows, "Ctrl+-")
        self.use = action("&Use", self.ticking.use, "Ctrl+U")
        self.leave_out = action("&Leave out…", self.ticking.leave_out, "Ctrl+L")
        self.leave_out_study = action(
            "Leave out a stud&y…", self.ticking.leave_out_study, needs_selection=False
        )
        self.cell_actions = [self.cut, self.copy, self.paste, self.clear, self.fill_down]
        self.row_actions = [
            self.add_row,
            self.insert_rows,
            self.duplicate_rows,
            self.delete_rows,
            self._separator(),
            self.use,
            self.leave_out,
            self.leave_out_study,
            self.ticking.flags_menu.menuAction(),
            self.ticking.reasons_menu.menuAction(),
        ]
        grid.addActions([*self.cell_actions, self._separator(), *self.row_actions])
        grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def _separator(self) -> QAction:
        separator = QAction(self)
        separator.setSeparator(True)
        return separator

    def enable(self, has_selection: bool) -> None:
        for action in self._need_selection:
            action.setEnabled(has_selection)

    def _action(
        self, name: str, command: Callable[[], None], *keys: Shortcut, needs_selection: bool = True
    ) -> QAction:
        def run() -> None:
            try:
                command()
            except InputError as error:
                self.refused.emit(f"{error} Nothing was changed.")

        action = make_action(self._grid, name, run, *keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._need_selection += [action] * needs_selection
        return action

    def _blocks(self) -> list[tuple[Indices, list[blocks.Target]]]:
        return [
            (
                self._model.rows[positions.start : positions.stop],
                list(map(self._model.field, columns)),
            )
            for positions, columns in self._grid.selected_blocks()
        ]

    def _rectangle(self) -> tuple[Indices, list[int]]:
        """The selection as positions by columns, which whole rows or columns apart also make."""
        positions, columns = self._grid.selected_positions(), self._grid.selected_columns()
        cells = sum(len(down) * len(across) for down, across in self._grid.selected_blocks())
        if cells < len(positions) * len(columns):
            raise InputError("Select one block of cells, or the same columns in each row.")
        return positions, columns

    def _copy(self) -> None:
        positions, columns = self._rectangle()
        where = (
            self._model.table,
            self._model.rows[positions],
            list(map(self._model.field, columns)),
        )
        content, exact, decimal = QMimeData(), blocks.block_text(*where), QLocale().decimalPoint()
        content.setText(blocks.block_text(*where, ",") if decimal == "," else exact)
        content.setData(_OWN_CELLS, exact.encode(errors="surrogatepass"))
        QApplication.clipboard().setMimeData(content)

    def _cut(self) -> None:
        self._copy()
        self._clear("Cut")

    def _clear(self, name: str = "Clear cells") -> None:
        table = self._model.table
        for rows, targets in self._blocks():
            table = blocks.cleared(table, rows, targets)
        self._workspace.edit_table(name, table)

    def _paste(self) -> None:
        content, model = QApplication.clipboard().mimeData(), self._model
        own = content is not None and content.hasFormat(_OWN_CELLS)
        text = (
            bytes(content.data(_OWN_CELLS).data()).decode(errors="surrogatepass")
            if own
            else QApplication.clipboard().text()
        )
        if not (block := blocks.parse_block(text, own)):
            raise InputError("There are no cells on the clipboard.")
        selected, columns = self._rectangle()
        if not len(selected) and len(model.table):
            raise InputError("Select the cell to paste at, or add a row.")
        if not len(selected):
            selected, columns = np.array([model.rowCount()]), [1]
        height, width = len(block), len(block[0])
        # As in Excel, a block is repeated over a selection that it fits a whole number of times.
        if len(selected) % height:
            selected = selected[0] + np.arange(height)
        if len(columns) % width:
            columns = list(range(columns[0], columns[0] + width))
        if columns[-1] >= model.columnCount():
            raise InputError(f"The {width} columns on the clipboard do not fit from here.")

        table, rows = model.table, model.rows[selected[selected < model.rowCount()]]
        if missing := len(selected) - len(rows):
            rows = np.concatenate([rows, len(table) + np.arange(missing)])
        targets, commas = list(map(model.field, columns)), QLocale().decimalPoint() == ","
        self._workspace.edit_table(
            "Paste", blocks.with_block(table, rows, targets, block, "." if own else None, commas)
        )
        self._select_rows(rows, range(columns[0], columns[-1] + 1))

    def _fill_down(self) -> None:
        """From the selection's first row, or for a single row from the one above."""
        positions, columns = self._rectangle()
        if len(positions) == 1:
            positions = np.array([max(positions[0] - 1, 0), positions[0]])
        source, *_ = rows = self._model.rows[positions]
        table = blocks.filled(
            self._model.table, int(source), rows, list(map(self._model.field, columns))
        )
        self._workspace.edit_table("Fill down", table)

    def _add_row(self) -> None:
        table, selected = self._model.table, self._grid.selected_rows()
        row = int(selected[-1]) + 1 if len(selected) else len(table)
        self._workspace.edit_table("Add row", table.with_blank_rows(row))
        self._select_rows(np.array([row]), range(1, 2))

    def _insert_rows(self) -> None:
        selected = self._grid.selected_rows()
        row = int(selected[0])
        table = self._model.table.with_blank_rows(row, len(selected))
        self._model.place(
            table.ids[row : row + len(selected)], before=table.ids[row + len(selected)]
        )
        self._workspace.edit_table(f"Insert {count(len(selected), 'row')}", table)
        self._select_rows(row + np.arange(len(selected)), range(1, 2))

    def _duplicate_rows(self) -> None:
        table, selected = self._model.table, self._grid.selected_rows()
        row = int(selected[-1]) + 1
        self._workspace.edit_table(
            f"Duplicate {count(len(selected), 'row')}", table.with_copies(row, selected)
        )
        self._select_rows(row + np.arange(len(selected)), range(self._model.columnCount()))

    def _delete_rows(self) -> None:
        positions = self._grid.selected_positions()
        table = self._model.table.without_rows(self._model.rows[positions])
        self._workspace.edit_table(f"Delete {count(len(positions), 'row')}", table)
        if self._model.rowCount():
            self._grid.select_cell(min(int(positions[0]), self._model.rowCount() - 1), 1)

    def _select_rows(self, rows: Indices, columns: range) -> None:
        positions = np.flatnonzero(np.isin(self._model.rows, rows))
        if len(positions):
            together = positions[-1] - positions[0] + 1 == len(positions)
            self._grid.select_block(
                range(positions[0], positions[-1 if together else 0] + 1), columns
            )
        self._grid.setFocus()
