"""The sheet as it is in the file, with the header and the problem cells marked."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from nsm_gui.figures.plot import Tone
from nsm_gui.files.importing.pipeline import Preview
from nsm_gui.files.sheets.grid import cell_text, column_letters
from nsm_gui.ui.widgets.basic import tooltip
from nsm_gui.ui.widgets.rich_cells import Index
from nsm_gui.ui.widgets.theme import muted_colour, tone_colour

Role = Qt.ItemDataRole
LEVEL_TONES: dict[str, Tone] = {
    "question": "red",
    "proposal": "blue",
    "invalid": "red",
    "note": "orange",
    "detail": "grey",
}


class SheetModel(QAbstractTableModel):
    def __init__(self, preview: Preview) -> None:
        super().__init__()
        self.show_preview(preview)

    def show_preview(self, preview: Preview) -> None:
        self.beginResetModel()
        self._grid, self._layout = preview.grid, preview.layout
        self._marks = {c: LEVEL_TONES[p.level] for p in reversed(preview.problems) for c in p.cells}
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() or not self._grid else self._grid.cells.shape[0]

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() or not self._grid else self._grid.cells.shape[1]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole or not self._grid:
            return None
        across = orientation == Qt.Orientation.Horizontal
        return column_letters(section) if across else str(self._grid.row_numbers[section])

    def data(self, index: Index, role: int = 0) -> Any:
        row, column, layout = index.row(), index.column(), self._layout
        if role == Role.DisplayRole and self._grid:
            return cell_text(self._grid.cells[row, column])[:200]
        if role == Role.ToolTipRole and (shown := self.data(index, Role.DisplayRole)):
            return tooltip(shown)  # a long header is cut to its column
        if role == Role.BackgroundRole and (row, column) in self._marks:
            return tone_colour(self._marks[row, column], 0.3)
        if layout and role in (Role.BackgroundRole, Role.ForegroundRole):
            outside = column not in layout.headers or row < layout.header_rows.start
            if role == Role.ForegroundRole:
                return muted_colour() if outside else None
            return tone_colour("blue", 0.2) if row in layout.header_rows and not outside else None
        return None
