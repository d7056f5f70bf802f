"""A plot as plain data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.notation import Text

Shape = Literal["line", "points", "histogram", "band", "vertical", "horizontal", "area", "words"]
Tone = Literal["blue", "orange", "green", "red", "purple", "grey"]
Dash = Literal["solid", "dashed", "dotted", "dashdot"]
Marker = Literal["circle", "square", "triangle", "diamond", "cross", "tick"]

# After Okabe and Ito's palette, which colour-blind readers can tell apart.
LIGHT_TONES: dict[Tone, str] = {
    "blue": "#0072b2", "orange": "#c77400", "green": "#00875f",
    "red": "#c8321e", "purple": "#a8508a", "grey": "#5c6570",
}  # fmt: skip
DARK_TONES: dict[Tone, str] = {
    "blue": "#56b4e9", "orange": "#f0a830", "green": "#3cc9a0",
    "red": "#ff7b66", "purple": "#e093c4", "grey": "#aab2bc",
}  # fmt: skip


@dataclass(frozen=True)
class Axis:
    label: Text
    limits: tuple[float, float]
    log: bool = False
    ticks: tuple[tuple[float, str], ...] = ()
    """Positions and labels, where the usual ones will not do."""


@dataclass(frozen=True, eq=False)
class Series:
    """A ``histogram`` has one more x than y. A ``band`` runs from ``y_low`` up to ``y``.

    A ``vertical`` line needs one x, and a ``horizontal`` line one y. An ``area`` is a closed
    outline. NaN breaks a ``line``, and parts the outlines of an ``area``.
    """

    shape: Shape
    label: Text | None
    x: Array
    y: Array
    tone: Tone
    dash: Dash = "solid"
    marker: Marker | None = None
    hollow: bool = False
    y_low: Array | None = None
    rows: Indices | None = None
    """The table row of each point."""
    words: Text | None = None
    side: str = "above"
    """Where ``words`` stand beside their point."""
    opacity: float | None = None
    thin: bool = False
    turned: bool = False
    """Its ``words`` read upwards."""


@dataclass(frozen=True, eq=False)
class Plot:
    title: Text
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    drawing: bool = False
    """To scale, and without axes."""
    room: tuple[float, float] | None = None
    """The width and height, in ems, for which its words were laid out. It then has no grid, and
    a painter that has less room shrinks the words."""

    def words_scale(self, width: float, height: float) -> float:
        """For axes of this size, in ems."""
        if not self.room:
            return 1.0
        return max(min(1.0, width / self.room[0], height / self.room[1]), _SMALLEST_WORDS)


STYLES: tuple[tuple[Tone, Dash, Marker], ...] = (
    ("blue", "solid", "circle"),
    ("orange", "dashed", "square"),
    ("purple", "dotted", "triangle"),
    ("green", "dashdot", "diamond"),
    ("grey", "solid", "cross"),
    ("purple", "dashdot", "square"),
    ("orange", "solid", "triangle"),
    ("green", "dotted", "cross"),
)
"""For series that stand side by side, so that they differ by more than colour."""

SIDES = {"above": (0.5, 0.0), "below": (0.5, 1.0), "left": (1.0, 0.5), "right": (0.0, 0.5)}
"""The point of a label's box, from its lower left corner, that touches what it labels."""

_MOST_POINTS = 1500
_SMALLEST_WORDS = 0.6


def spread_evenly(values: Array) -> Indices:
    """All the values, or as many as a plot can show, with both extremes in full."""
    if len(values) <= _MOST_POINTS:
        return np.arange(len(values))
    order, third = np.argsort(values), _MOST_POINTS // 3
    middle = order[third:-third]
    return np.concatenate([order[:third], middle[:: -(-len(middle) // third)], order[-third:]])


def words(label: Text, x: float, y: float, side: str, tone: Tone = "grey") -> Series:
    return Series("words", None, np.array([x]), np.array([y]), tone, words=label, side=side)


def padded(values: ArrayLike, margin: float = 0.06) -> tuple[float, float]:
    """Limits that hold the values with some air around them."""
    numbers = np.asarray(values, dtype=float)
    low, high = float(numbers.min()), float(numbers.max())
    air = margin * ((high - low) or abs(high) or 1.0)
    return low - air, high + air


def vertical(x: float, label: Text | None, tone: Tone, dash: Dash = "dashed") -> Series:
    return Series("vertical", label, np.array([x]), np.empty(0), tone, dash)


def horizontal(y: float, label: Text | None, tone: Tone, dash: Dash = "dashed") -> Series:
    return Series("horizontal", label, np.empty(0), np.array([y]), tone, dash)


def decades(axis: Axis, most: int = 7) -> range:
    """The powers of ten to label on a log axis."""
    low, high = np.log10(axis.limits)
    powers = range(int(np.floor(high + 1e-9)), int(np.ceil(low - 1e-9)) - 1, -1)
    return powers[:: max(1, -(-len(powers) // most))]


def ratio_axis(label: Text, values: ArrayLike) -> Axis:
    """Logarithmic, labelled 0.5, 1, 2, 5 while there is room for that."""
    low, high = float(np.min(values)), float(np.max(values))
    steps = (step * 10.0**power for power in range(-3, 4) for step in (1, 2, 5))
    ticks = tuple((tick, f"{tick:g}") for tick in steps if low <= tick <= high)
    return Axis(label, (low, high), log=True, ticks=ticks if len(ticks) < 10 else ())
