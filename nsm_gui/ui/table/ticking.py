"""Leaving rows out with a reason, and taking them back. Each is one undo step."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.screening.flags import Flag
from nsm_gui.core.notation import count, one_line
from nsm_gui.core.specimens.leaving_out import by_reason, left_out, screened, taken_back
from nsm_gui.core.specimens.studies import studies_of
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.table.grid import SpecimenGrid
from nsm_gui.ui.table.model import SpecimenModel
from nsm_gui.ui.table.study_dialog import StudyDialog
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import make_action

MOST_REASONS = 25
_LONGEST_NAME = 70

_Offer = tuple[str, int, Callable[[], None]]
"""A line of a menu: its name, its number of rows, and what it does."""


def main_reasons(table: SpecimenTable) -> dict[str, Indices]:
    """Of the unticked rows, the commonest first. Every row may have a note of its own."""
    return dict(sorted(by_reason(table).items(), key=lambda one: -len(one[1]))[:MOST_REASONS])


class Ticking(QObject):
    refused = Signal(str)

    def __init__(self, workspace: Workspace, model: SpecimenModel, grid: SpecimenGrid) -> None:
        super().__init__(grid)
        self._workspace, self._model, self._grid = workspace, model, grid
        self.flags_menu = QMenu("Leave out fla&gged rows", grid)
        self.flags_menu.aboutToShow.connect(self._list_flags)
        self.reasons_menu = QMenu("Take &back", grid)
        self.reasons_menu.aboutToShow.connect(self._list_reasons)

    def use(self) -> None:
        self._take_back(self._grid.selected_rows(), "Use")

    def leave_out(self) -> None:
        table, rows = self._model.table, self._grid.selected_rows()
        name = f"Leave out {count(len(rows), 'specimen')}"
        why = dialogs.ask_text(
            self._grid, name, "Why? The reason goes into the Note column and the report."
        )
        if why is not None and self._is_current(table):
            self._workspace.edit_table(name, left_out(table, rows, why))

    def leave_out_study(self) -> None:
        table, selected = self._model.table, self._grid.selected_rows()
        studies = studies_of(table)
        ticked = np.bincount(studies.numbers[table.used], minlength=1)
        ticked[0] = 0  # rows without a study are none
        if not ticked.any():
            self.refused.emit("No ticked row names its study. Fill in the Source column.")
            return
        first = int(studies.numbers[selected[0]]) if len(selected) else 0
        dialog = StudyDialog(self._grid, studies, ticked, first)
        if dialogs.run_dialog(dialog) and dialog.study is not None and self._is_current(table):
            rows, why = studies.rows_of(dialog.study), dialog.reason.text().strip()
            reason = f"the study {studies.names[dialog.study][:200]}" + f": {why}" * bool(why)
            self._workspace.edit_table(
                "Leave out study", left_out(table, rows[table.used[rows]], screened(reason))
            )

    def leave_out_flags(self, flags: Sequence[Flag]) -> None:
        screening = self._model.marks.screening
        if screening and all(self._is_current(flag.table) for flag in flags):
            table = screening.without(flags)
            rows = int(np.count_nonzero(screening.table.used & ~table.used))
            self._workspace.edit_table(f"Leave out {count(rows, 'flagged specimen')}", table)

    def take_back_reason(self, reason: str) -> None:
        """The rows are looked up now, as a list may be older than the table."""
        if (rows := by_reason(self._model.table).get(reason)) is not None:
            self._take_back(rows)

    def _take_back_all(self) -> None:
        self._take_back(np.flatnonzero(~self._model.table.used))

    def _take_back(self, rows: Indices, verb: str = "Take back") -> None:
        name = f"{verb} {count(len(rows), 'specimen')}"
        self._workspace.edit_table(name, taken_back(self._model.table, rows))

    def _is_current(self, table: SpecimenTable) -> bool:
        if table is not self._workspace.table:
            self.refused.emit("The table has changed meanwhile, so nothing was left out.")
        return table is self._workspace.table

    def _list_flags(self) -> None:
        marks = self._model.marks
        if marks.is_stale or not marks.screening:
            _fill(self.flags_menu, [], "The table is not screened yet")
            return
        offers: list[_Offer] = [
            (flag.title, len(flag.rows), partial(self.leave_out_flags, [flag]))
            for flag in marks.flags[:MOST_REASONS]
        ]
        if len(offers) > 1:
            rows = int(marks.screening.flagged().sum())
            offers.append(("Every flag", rows, partial(self.leave_out_flags, marks.flags)))
        _fill(self.flags_menu, offers, "No row is flagged")

    def _list_reasons(self) -> None:
        table = self._model.table
        offers: list[_Offer] = [
            (reason or "No reason given", len(rows), partial(self.take_back_reason, reason))
            for reason, rows in main_reasons(table).items()
        ]
        if len(offers) > 1:
            offers.append(("Every unticked row", int((~table.used).sum()), self._take_back_all))
        _fill(self.reasons_menu, offers, "No row is unticked")


def _fill(menu: QMenu, offers: Iterable[_Offer], if_none: str) -> None:
    menu.clear()
    for name, rows, run in offers:
        short = one_line(name[:_LONGEST_NAME]) + "…" * (len(name) > _LONGEST_NAME)
        menu.addAction(make_action(menu, f"{short.replace('&', '&&')} ({count(rows, 'row')})", run))
    if menu.isEmpty():
        menu.addAction(if_none).setEnabled(False)
