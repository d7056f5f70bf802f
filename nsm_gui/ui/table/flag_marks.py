"""The last screening, laid over a table that may have been edited since."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.screening.flags import Flag, Screening, Suspicion
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.figures.plot import Tone

_GRAVE = (Suspicion.STRONGER, Suspicion.WEAKER)


def tone_of(flag: Flag) -> Tone:
    return "red" if flag.suspicion in _GRAVE else "orange"


@dataclass(frozen=True, eq=False)
class FlagMarks:
    table: SpecimenTable
    screening: Screening | None = None

    @property
    def is_stale(self) -> bool:
        return self.screening is None or self.screening.table is not self.table

    @cached_property
    def flags(self) -> tuple[Flag, ...]:
        """Those that still have a ticked row."""
        found = self.screening.flags if self.screening else ()
        return tuple(flag for flag in found if self.table.used[self.now(flag.rows)].any())

    def now(self, rows: Indices) -> Indices:
        """Where rows of the screened table stand in the present one, if they are still there."""
        moved = self._moves[rows]
        return moved[moved >= 0]

    @cached_property
    def _moves(self) -> Indices:
        ids = self.table.ids
        if self.screening is None or self.screening.table.ids is ids:
            return np.arange(len(ids))
        old = self.screening.table.ids
        moves = np.full(len(old), -1)
        _, before, after = np.intersect1d(old, ids, assume_unique=True, return_indices=True)
        moves[before] = after
        return moves

    @cached_property
    def _gravest(self) -> Indices:
        first = np.full(len(self.table), -1)
        for position, flag in reversed(list(enumerate(self.flags))):
            first[self.now(flag.rows)] = position
        return np.where(self.table.used, first, -1)

    def looks_like(self, other: "FlagMarks") -> bool:
        tones, others = (list(map(tone_of, marks.flags)) for marks in (self, other))
        return tones == others and np.array_equal(self._gravest, other._gravest)

    def tone(self, row: int) -> Tone | None:
        return tone_of(self.flags[self._gravest[row]]) if self._gravest[row] >= 0 else None

    def remarks(self, row: int) -> list[str]:
        if self._gravest[row] < 0:
            return []
        if self.is_stale:
            return ["Flagged before the last change."]
        return [
            f"{flag.title}: {flag.remark(row)}. {flag.hint}".strip()
            for flag in self.flags
            if row in flag.rows
        ]
