"""Draws on a page that is measured in ems, so that words can be given the room they need."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array
from nsm_gui.core.members.sketch import Material, Part, Point, Side
from nsm_gui.core.notation import Text
from nsm_gui.figures.plot import Dash, Series, Tone, words

LOOKS: dict[Material, tuple[str, Tone, float]] = {
    "concrete": ("Concrete", "grey", 0.2),
    "stirrup": ("Stirrups", "grey", 0.8),
    "steel": ("Steel", "red", 1.0),
    "adhesive": ("Adhesive", "orange", 0.45),
    "shear frp": ("Shear FRP", "green", 0.55),
    "end wrap": ("End wraps", "purple", 0.7),
    "frp": ("FRP", "blue", 1.0),
}
"""The name, the tone and the opacity, from the back to the front."""

LINE = 1.6
"""The height of a line of words, with the air between it and what it labels."""
TICK = 0.22

_EMS = dict.fromkeys(" .,:;/filt", 0.34) | dict.fromkeys("=+×w", 0.84) | dict.fromkeys("mMW", 0.98)
_USUAL_EMS = 0.64
_AIR = 0.7
_BREAK = (np.nan, np.nan)


@dataclass(frozen=True)
class Placing:
    """Takes a member's mm to the page."""

    across: float
    up: float
    origin: Point

    def __call__(self, point: Point) -> Point:
        return self.origin[0] + self.across * point[0], self.origin[1] + self.up * point[1]

    def parts(self, parts: Iterable[Part]) -> list[Part]:
        return [Part(part.material, tuple(map(self, part.outline))) for part in parts]


@dataclass(frozen=True)
class Measure:
    """A dimension along a row: from where to where, and what it says."""

    start: float
    end: float
    label: Text


def width_of(label: Text) -> float:
    """With air on either side. It errs wide, as the screen's font is not known here."""
    return _AIR + sum(_EMS.get(letter, _USUAL_EMS) for letter in label.unicode())


def spread(wanted: Sequence[float], labels: Sequence[Text], low: float, high: float) -> list[float]:
    """The middles of labels in a row, in their order, near those wanted and within the limits."""
    return spaced(wanted, np.array([width_of(label) for label in labels]), low, high)


def spaced(wanted: ArrayLike, widths: Array, low: float, high: float) -> list[float]:
    """The same for any things of these widths."""
    packed = np.cumsum(widths) - widths / 2
    runs: list[list[float]] = []
    for shift in np.array(wanted) - packed:
        runs.append([shift])
        while len(runs) > 1 and np.mean(runs[-2]) > np.mean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    over = max(widths.sum() - (high - low), 0) / 2
    shifts = [np.mean(run) for run in runs for _ in run]
    return list(packed + np.clip(shifts, low - over, high + over - widths.sum()))


def _joined(paths: Iterable[Sequence[Point]]) -> tuple[Array, Array]:
    x, y = np.array([point for path in paths for point in (_BREAK, *path)][1:]).T
    return x, y


def lines(paths: Iterable[Sequence[Point]], tone: Tone = "grey", dash: Dash = "solid") -> Series:
    return Series("line", None, *_joined(paths), tone, dash, thin=True)


def areas(
    outlines: Iterable[Sequence[Point]], tone: Tone, opacity: float, label: Text | None = None
) -> Series:
    return Series("area", label, *_joined(outlines), tone, opacity=opacity)


def materials(parts: Sequence[Part], labels: Mapping[Material, Text]) -> list[Series]:
    """One series for each, however many parts it has."""
    return [
        areas(outlines, tone, opacity, labels.get(material))
        for material, (_, tone, opacity) in LOOKS.items()
        if (outlines := [part.outline for part in parts if part.material == material])
    ]


def dimension_row(
    measures: Sequence[Measure],
    level: float,
    side: Side,
    limits: tuple[float, float],
    may_turn: bool = True,
) -> list[Series]:
    """Dimensions on one line, which is upright if their words stand left or right of it.

    Words that need more than the limits pass both of them equally.
    """
    is_upright = side in ("left", "right")

    def at(along: float, off: float = 0) -> Point:
        return (level + off, along) if is_upright else (along, level + off)

    ordered = sorted(measures, key=lambda one: one.start + one.end)
    paths = [[at(one.start), at(one.end)] for one in ordered]
    paths += [[at(x, -TICK), at(x, TICK)] for one in ordered for x in (one.start, one.end)]
    labels, middles = [one.label for one in ordered], [(o.start + o.end) / 2 for o in ordered]
    if may_turn or not is_upright:
        middles = spread(middles, labels, *limits)
    return [
        lines(paths),
        *(
            replace(words(label, *at(middle), side), turned=is_upright and may_turn)
            for label, middle in zip(labels, middles, strict=True)
        ),
    ]
