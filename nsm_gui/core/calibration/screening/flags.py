"""What a screening finds. A flag never changes a result: only the user leaves rows out."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from nsm_gui.core.arrays import Indices, Mask
from nsm_gui.core.notation import Text, count
from nsm_gui.core.specimens.leaving_out import screened, with_notes
from nsm_gui.core.specimens.naming import study_in_words
from nsm_gui.core.specimens.studies import studies_of
from nsm_gui.core.specimens.table import SpecimenTable


class Suspicion(Enum):
    """The values are ids, which programs may rely on. The gravest comes first."""

    STRONGER = "stronger-than-possible"
    WEAKER = "weaker-than-plain"
    REPEATED = "repeated"
    STUDY_APART = "study-apart"
    TEST_APART = "test-apart"
    ABOVE_LISTED = "above-listed-strength"

    @property
    def title(self) -> str:
        return _TITLES[self]


_TITLES = {
    Suspicion.STRONGER: "Stronger than possible",
    Suspicion.WEAKER: "Weaker than with no FRP",
    Suspicion.REPEATED: "Repeated",
    Suspicion.STUDY_APART: "A study apart",
    Suspicion.TEST_APART: "A test apart from its study",
    Suspicion.ABOVE_LISTED: "Above its listed strength",
}


@dataclass(frozen=True, eq=False)
class Flag:
    suspicion: Suspicion
    table: SpecimenTable
    rows: Indices
    """Positions of ticked rows, ascending."""
    rule: Text
    """Why they are flagged, as sentences."""
    remark: Callable[[int], str]
    """What was found in one of its rows, as a phrase."""
    study: str = ""
    """Of a study apart. Each has a flag of its own."""
    hint: str = ""
    """A common slip that would explain it, as a sentence."""
    times: str = ""
    """How many times the other studies' results a study apart gives, rounded."""

    @property
    def title(self) -> str:
        return self.suspicion.title + f": {study_in_words(self.study)}" * bool(self.study)

    @property
    def studies(self) -> int:
        return studies_of(self.table).named_among(self.rows)

    @property
    def extent(self) -> str:
        """``47 rows of 16 studies``."""
        several = f" of {self.studies:,} studies" * (self.studies > 1)
        return count(len(self.rows), "row") + several

    def record(self) -> dict[str, object]:
        """For programs. ``rows`` counts the table's rows from 1."""
        return {
            "flag": self.suspicion.value,
            "study": self.study or None,
            "studies": self.studies,
            "rows": (self.rows + 1).tolist(),
            "sheet_rows": self.table.row_numbers[self.rows].tolist(),
            "rule": str(self.rule),
            "hint": self.hint or None,
        }


@dataclass(frozen=True, eq=False)
class Screening:
    table: SpecimenTable
    flags: tuple[Flag, ...]
    """In the order of ``Suspicion``. A row may have several."""
    applied: tuple[Suspicion, ...]
    """Those that at least one row could be tried for."""

    def of(self, *suspicions: Suspicion) -> tuple[Flag, ...]:
        return tuple(flag for flag in self.flags if flag.suspicion in suspicions)

    def flagged(self, *suspicions: Suspicion) -> Mask:
        """By these, or by any."""
        rows = np.zeros(len(self.table), dtype=bool)
        for flag in self.of(*suspicions) if suspicions else self.flags:
            rows[flag.rows] = True
        return rows

    def without(self, flags: Iterable[Flag]) -> SpecimenTable:
        """The table with their rows unticked. A row keeps the first reason that is given."""
        notes: dict[int, str] = {}
        for flag in reversed(list(flags)):
            reason = screened(flag.title[0].lower() + flag.title[1:])
            notes |= dict.fromkeys(flag.rows.tolist(), reason)
        return with_notes(self.table.with_used(list(notes), False), notes) if notes else self.table
