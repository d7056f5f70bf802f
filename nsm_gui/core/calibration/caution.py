"""A warning of a calibration, with how much it matters and where it can be put right."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, auto

import numpy as np

from nsm_gui.core.arrays import Indices, distinct
from nsm_gui.core.calibration.screening.flags import Flag
from nsm_gui.core.notation import Text


class Rank(IntEnum):
    GRAVE = auto()
    """A factor is missing, or may mean nothing."""
    WEAKENS = auto()
    """A factor may be bolder than it should be."""
    DOUBT = auto()
    """Some cells or rows deserve a look."""
    NOTE = auto()
    """What a model or the table takes for granted."""


class Setting(Enum):
    METHOD = auto()
    FAMILY = auto()
    MODES = auto()
    MATERIALS = auto()
    DRAWS = auto()
    MODEL = auto()
    """Its description."""
    RELIABILITY = auto()
    """Not a setting, but the view that explains it."""
    BROKEN_PARTS = auto()


@dataclass(frozen=True, eq=False)
class Caution:
    """It leads to ``rows``, to a ``setting``, or to both."""

    text: Text
    rank: Rank
    limit_states: tuple[str, ...] = ()
    """Those that it concerns. With none, it concerns all."""
    rows: Indices = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    """Positions in the table."""
    column: str = ""
    setting: Setting | None = None
    flags: tuple[Flag, ...] = ()
    in_designs: bool = True
    """False if a design says it in its own words, of its own factors."""
    separately: tuple["Caution", ...] = ()
    """What it says of each of its limit states alone, if it joins several warnings."""

    def about(self, limit_states: Collection[str]) -> tuple["Caution", ...]:
        """Nothing if it concerns only others, whose names it leaves out where it can."""
        if set(self.limit_states) <= set(limit_states):
            return (self,)
        parts = self.separately or (self,)
        return tuple(one for one in parts if not set(one.limit_states).isdisjoint(limit_states))


def joined(cautions: Sequence[Caution], words: Text) -> Caution:
    """One warning in place of the same one about each of several limit states."""
    if len(cautions) == 1:
        return cautions[0]
    return replace(
        cautions[0],
        text=words,
        limit_states=tuple(name for one in cautions for name in one.limit_states),
        rows=distinct(np.concatenate([one.rows for one in cautions])),
        separately=tuple(cautions),
    )


def ranked(cautions: Iterable[Caution]) -> tuple[Caution, ...]:
    return tuple(sorted(cautions, key=lambda caution: caution.rank))
