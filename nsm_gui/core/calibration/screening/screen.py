"""Tries a table's ticked rows for every suspicion that applies to its kind."""

from collections.abc import Callable, Iterator

import numpy as np

from nsm_gui.core.calibration.screening.apart import studies_apart, tests_apart, yardsticks
from nsm_gui.core.calibration.screening.bounds import stronger_than_possible, weaker_than_plain
from nsm_gui.core.calibration.screening.flags import Flag, Screening, Suspicion
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.repeats import claims_of, originals
from nsm_gui.core.specimens.table import SpecimenTable

_KEPT = "_screening"


def screening_at_hand(table: SpecimenTable) -> Screening | None:
    found: Screening | None = vars(table).get(_KEPT)
    return found


def screen(table: SpecimenTable, should_stop: Callable[[], bool] = lambda: False) -> Screening:
    """Kept on the table itself: it refers to the table, so a weak dictionary would never let go."""
    if found := screening_at_hand(table):
        return found
    measures = yardsticks(table, should_stop)
    found_in_turn = (
        *stronger_than_possible(table),
        *weaker_than_plain(table),
        *_repeated(table),
        *studies_apart(table, measures),
        *tests_apart(table, measures),
    )
    tried = sorted(found_in_turn, key=lambda flag: list(Suspicion).index(flag.suspicion))
    applied = tuple(dict.fromkeys(flag.suspicion for flag in tried))
    found = Screening(table, tuple(flag for flag in tried if len(flag.rows)), applied)
    vars(table)[_KEPT] = found
    return found


def _repeated(table: SpecimenTable) -> Iterator[Flag]:
    """One of each set is not flagged, so that leaving the others out keeps the test."""
    tested = np.flatnonzero(table.used & ~np.isnan(table.columns[table.kind.measured]))
    twins = tested[originals(table, tested, claims_of(table).readings()[0], ties=tested)]
    rule = text(
        "Every number is the same as in another row. It may have been pasted twice, or be a "
        "replicate that gave the same result."
    )

    def remark(row: int) -> str:
        return f"the same as {table.row_label(int(twins[tested.searchsorted(row)]))}"

    if len(tested):
        yield Flag(Suspicion.REPEATED, table, tested[twins != tested], rule, remark)
