"""Unticks rows with the reason in their note, where it survives any export."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.specimens.common_fields import NOTE
from nsm_gui.core.specimens.kind import MAX_CELL_TEXT
from nsm_gui.core.specimens.table import SpecimenTable

SCREENED = "Screened out: "
"""Begins a reason that the app wrote, and takes back when the row is ticked again."""
_JOINT = "; "


def with_notes(table: SpecimenTable, notes: Mapping[int, str]) -> SpecimenTable:
    """Add to what the rows' notes say already."""
    old = table.columns[NOTE.name]
    joined = [
        _JOINT.join(filter(None, dict.fromkeys((old[row], note)))) for row, note in notes.items()
    ]
    fitted = [note[:MAX_CELL_TEXT] for note in joined]
    return table.with_cells(list(notes), NOTE.name, fitted) if notes else table


def left_out(table: SpecimenTable, rows: Indices, reason: str) -> SpecimenTable:
    notes = dict.fromkeys(rows.tolist(), reason) if reason else {}
    return with_notes(table.with_used(rows, False), notes)


def screened(reason: str) -> str:
    return SCREENED + reason.replace(_JOINT, ", ")


def taken_back(table: SpecimenTable, rows: Indices) -> SpecimenTable:
    notes = table.columns[NOTE.name]
    marked = [row for row in rows.tolist() if SCREENED in notes[row]]
    kept = [
        _JOINT.join(part for part in notes[row].split(_JOINT) if not part.startswith(SCREENED))
        for row in marked
    ]
    ticked = table.with_used(rows, True)
    return ticked.with_cells(marked, NOTE.name, kept) if marked else ticked


def by_reason(table: SpecimenTable) -> dict[str, Indices]:
    """The unticked rows, by what the screening wrote in their note, or else by the whole note."""
    found = defaultdict(list)
    for row in np.flatnonzero(~table.used).tolist():
        note = table.columns[NOTE.name][row]
        written = [part for part in note.split(_JOINT) if part.startswith(SCREENED)]
        found[written[-1] if written else note].append(row)
    return {reason: np.array(rows) for reason, rows in found.items()}
