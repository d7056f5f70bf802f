"""Presents the workspace's table to Qt. Edits go back to the workspace as undoable steps."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.screening.screen import screening_at_hand
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import text
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.checks import Finding, findings_at_hand
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.numbering import whence
from nsm_gui.figures.plot import Tone
from nsm_gui.files.captions import CaptionedField
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.table.arrangement import Arrangement
from nsm_gui.ui.table.blocks import with_ticks
from nsm_gui.ui.table.flag_marks import FlagMarks
from nsm_gui.ui.widgets.basic import tooltip
from nsm_gui.ui.widgets.rich_cells import HTML_ROLE, Index
from nsm_gui.ui.widgets.theme import muted_colour, tone_colour

Role = Qt.ItemDataRole
USE_COLUMN = 0
FINDING_TONES: dict[str, Tone] = {"invalid": "red", "doubtful": "orange", "inferred": "purple"}

# Looking up a Qt enum is slow, and data() runs for every role of every visible cell.
_DISPLAY, _EDIT, _CHECK = Role.DisplayRole.value, Role.EditRole.value, Role.CheckStateRole.value
_TOOLTIP, _ALIGNMENT = Role.ToolTipRole.value, Role.TextAlignmentRole.value
_FOREGROUND, _BACKGROUND = Role.ForegroundRole.value, Role.BackgroundRole.value
_FONT = Role.FontRole.value
_ALWAYS_FITS = {False: 8, True: 5}
"""Letters of text, and of a number."""
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _SELECTABLE | Qt.ItemFlag.ItemIsEditable
_TICKABLE = _SELECTABLE | Qt.ItemFlag.ItemIsUserCheckable
_TICKS = Qt.CheckState.Unchecked, Qt.CheckState.Checked


def tint(tone: Tone) -> QColor:
    return tone_colour(tone, 0.3)


def _contains(ordered: Indices, row: int) -> bool:
    position = ordered.searchsorted(row)
    return bool(position < len(ordered) and ordered[position] == row)


def _same(one: Finding, other: Finding) -> bool:
    return (one.field, one.level) == (other.field, other.level) and np.array_equal(
        one.rows, other.rows
    )


class Cell(NamedTuple):
    """How one looks."""

    text: str
    is_number: bool
    is_derived: bool
    is_muted: bool
    tone: Tone | None


class SpecimenModel(QAbstractTableModel):
    refused = Signal(str)
    findings_changed = Signal()
    """Or the flags."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.table = workspace.table
        self.arrangement = Arrangement()
        self.rows = self.arrangement.rows(self.table)
        """The table row at each position on screen."""
        self.sorted_by: tuple[int, bool] | None = None
        """The column, and whether it descends."""
        self.findings = findings_at_hand(self.table) or ()
        self.marks = FlagMarks(self.table, screening_at_hand(self.table))
        self._sample: tuple[str, Sample] | None = None
        self._italic = QFont()
        self._italic.setItalic(True)
        workspace.changed.connect(self._follow_workspace)

    def field(self, column: int) -> Field | None:
        return None if column == USE_COLUMN else self.table.fields[column - 1]

    def column_of(self, name: str) -> int:
        return [field.name for field in self.table.fields].index(name) + 1

    def position_of(self, row: int) -> int | None:
        positions = np.flatnonzero(self.rows == row)
        return int(positions[0]) if len(positions) else None

    def arrange(self, arrangement: Arrangement, rows: Indices | None = None) -> None:
        """``rows`` are the arrangement's, if a worker has found them."""
        self.beginResetModel()
        self.arrangement = arrangement
        self.rows = arrangement.rows(self.table) if rows is None else rows
        self.endResetModel()

    def place(self, ids: Indices, before: int) -> None:
        """Under a sort, have rows that are about to be added appear just above another."""
        if len(self.arrangement.ordered):
            shown = Arrangement(self.arrangement.ordered).rows(self.table)
            ordered = self.table.ids[shown]
            ordered = np.insert(ordered, int((ordered == before).argmax()), ids)
            self.arrangement = replace(self.arrangement, ordered=ordered)

    def show_sample(self, sample: tuple[str, Sample] | None) -> None:
        """Grey the rows that a limit state, given by name, leaves out."""
        before, self._sample = self._sample, sample
        if not (before and sample and np.array_equal(before[1].rows, sample[1].rows)):
            self._repaint()
        if self._take_findings():
            self.findings_changed.emit()

    def take_screening(self) -> None:
        """If the present table has one. It is never made here."""
        if self._take_screening():
            self.findings_changed.emit()

    def _take_screening(self) -> bool:
        found = screening_at_hand(self.table)
        if not found or found is self.marks.screening:
            return False
        before, self.marks = self.marks, FlagMarks(self.table, found)
        if not self.marks.looks_like(before):
            self._repaint()
        return True

    def _take_findings(self) -> bool:
        """Those of a large table arrive with its first result. Until then the old ones stand."""
        before, found = self.findings, findings_at_hand(self.table)
        if found is None or found is before:
            return False
        self.findings = found
        if len(found) != len(before) or not all(map(_same, found, before)):
            self._repaint()
        return True

    def _follow_workspace(self) -> None:
        old, new = self.table, self._workspace.table
        if new is old:
            return
        # The old flags stand, as stale, until the new ones arrive.
        marks = FlagMarks(new, self.marks.screening)
        if new.ids is old.ids and new.fields == old.fields:
            self.table, self.marks = new, marks
            changed = np.any(
                [new.used != old.used, *(rows for _, rows in new.changes_from(old))], axis=0
            )
            if len(positions := np.flatnonzero(changed[self.rows])):
                self._repaint(int(positions[0]), int(positions[-1]))
        else:
            self.beginResetModel()
            self.table, self.rows, self.marks = new, self.arrangement.rows(new), marks
            self.findings, self._sample = (), None
            self.endResetModel()
        self._take_findings()
        self._take_screening()
        self.findings_changed.emit()

    def _repaint(self, first: int = 0, last: int | None = None) -> None:
        if len(self.rows):
            corner = self.index(
                len(self.rows) - 1 if last is None else last, len(self.table.fields)
            )
            self.dataChanged.emit(self.index(first, 0), corner, [_FOREGROUND])

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.table.fields) + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _TICKABLE if index.column() == USE_COLUMN else _EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role not in (_DISPLAY, _TOOLTIP):
                return None
            row = self.rows[section]
            number = int(self.table.row_numbers[row])
            if role == _DISPLAY:
                return str(number)
            lines = whence(self.table.origin, number), self._why_left_out(row)
            return tooltip("\n".join(filter(None, lines))) if any(lines) else None
        field = self.field(section)
        if role == HTML_ROLE:
            arrow = {(section, False): " ▲", (section, True): " ▼"}.get(
                self.sorted_by or (-1, False), ""
            )
            name, unit = _heading(field)
            return name + arrow + f"<br>{unit}" * bool(unit)
        if role == Role.AccessibleTextRole:
            return field.header if field else "Use"
        if role == _TOOLTIP:
            return tooltip(_meaning(field))
        return None

    def cell(self, position: int, column: int) -> Cell:
        table, row, field = self.table, int(self.rows[position]), self.field(column)
        tone = self.marks.tone(row) if self._bears_flags(field) else None
        if field is None:
            return Cell("", False, False, False, tone)
        shown, is_derived = table.cell_text(row, field), bool(table.is_derived(row, field))
        if field.numeric and (is_derived or len(shown) > 16):
            value = table.completed[field.name][row]
            if is_derived:
                shown = significant(value, 4)
            elif value == value:
                # Like Excel, show 34.998599999999996 as 34.9986. The editor has every digit.
                shown = f"{value:.15g}"
        if not tone and (finding := self._finding(row, field)):
            tone = FINDING_TONES[finding.level]
        return Cell(shown, field.numeric, is_derived, is_derived or self._is_left_out(row), tone)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        row, field = self.rows[index.row()], self.field(index.column())
        if role == _TOOLTIP:
            return self._tooltip(row, field)
        if role == _CHECK and field is None:
            return _TICKS[bool(self.table.used[row])]
        if role == _EDIT and field:
            return self.table.cell_text(row, field)
        if role == _ALIGNMENT:
            return _RIGHT if field and field.numeric else None
        if role not in (_DISPLAY, _FOREGROUND, _FONT, _BACKGROUND):
            return None
        cell = self.cell(index.row(), index.column())
        if role == _DISPLAY:
            return cell.text if field else None
        if role == _FOREGROUND:
            return muted_colour() if cell.is_muted else None
        if role == _FONT:
            return self._italic if cell.is_derived else None
        return tint(cell.tone) if cell.tone else None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        table, row, field = self.table, int(self.rows[index.row()]), self.field(index.column())
        if field is None:
            used = Qt.CheckState(value) == Qt.CheckState.Checked
            name = "Use specimen" if used else "Leave out specimen"
            self._workspace.edit_table(name, with_ticks(table, np.array([row]), used))
            return True
        if value == table.cell_text(row, field):
            return True
        try:
            cell = field.read(value)
        except InputError as error:
            place = f"Row {table.row_numbers[row]}, {field.header}"
            self.refused.emit(f"{place}: {error}. The cell is unchanged.")
            return False
        self._workspace.edit_table("Edit cell", table.with_cells([row], field.name, cell))
        return True

    def _bears_flags(self, field: Field | None) -> bool:
        return field is None or field.name == self.table.kind.measured

    def _finding(self, row: int, field: Field) -> Finding | None:
        for finding in self.findings:
            if finding.field == field.name and _contains(finding.rows, row):
                return finding
        return None

    def _tooltip(self, row: int, field: Field | None) -> str | None:
        lines = [self._why_left_out(row)]
        if self._bears_flags(field):
            lines[:0] = self.marks.remarks(row)
        if field and (finding := self._finding(row, field)):
            lines.insert(0, f"{finding.reason[0].upper()}{finding.reason[1:]}.")
        if field and self.table.is_derived(row, field):
            lines.insert(0, f"{self.table.kind.derivation}. Type a value to overrule it.")
        elif field and len(shown := self.table.cell_text(row, field)) > _ALWAYS_FITS[field.numeric]:
            lines.insert(0, shown[:1000])
        return tooltip("\n".join(filter(None, lines))) if any(lines) else None

    def _is_left_out(self, row: int) -> bool:
        return not self.table.used[row] or bool(
            self._sample and not _contains(self._sample[1].rows, row)
        )

    def _why_left_out(self, row: int) -> str:
        if self._sample:
            name, sample = self._sample
            if exclusion := sample.exclusion_of(row):
                return f"Left out of {name}: {exclusion.why(sample.table)}."
        return ""


def _heading(field: Field | None) -> tuple[str, str]:
    """Its name as markup, and its unit."""
    if field is None:
        return "Use", ""
    if isinstance(field, CaptionedField):
        return text(field.heading).html(), field.shown_unit
    return field.label.html(), field.unit.label if field.unit else ""


def _meaning(field: Field | None) -> str:
    if field is None:
        return "Untick a specimen to leave it out of every calculation"
    if isinstance(field, CaptionedField):
        return f"{field.meaning}\nIn files and options: {field.name}"
    choices = [choice.label for choice in field.choices]
    return "\n".join([field.name if field.extra else field.meaning, *choices])
