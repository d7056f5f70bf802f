"""A plot as plain data."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.notation import Text
from nsm_gui.figures.cloud import Cloud

Shape = Literal["line", "points", "histogram", "band", "vertical", "horizontal", "area", "words"]
Tone = Literal["blue", "orange", "green", "red", "purple", "grey", "brown", "ink"]
Dash = Literal["solid", "dashed", "dotted", "dashdot"]
Marker = Literal["circle", "square", "triangle", "diamond", "cross", "tick", "wedge", "star"]
Weight = Literal["faint", "usual", "strong"]

# After Okabe and Ito's palette, which colour-blind readers can tell apart.
LIGHT_TONES: dict[Tone, str] = {
    "blue": "#0072b2", "orange": "#c77400", "green": "#00875f",
    "red": "#c8321e", "purple": "#a8508a", "grey": "#5c6570",
    "brown": "#6b4a1e", "ink": "#1b1e22",
}  # fmt: skip
DARK_TONES: dict[Tone, str] = {
    "blue": "#56b4e9", "orange": "#f0a830", "green": "#3cc9a0",
    "red": "#ff7b66", "purple": "#e093c4", "grey": "#aab2bc",
    "brown": "#e6dc78", "ink": "#ffffff",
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
    weight: Weight = "usual"

    @property
    def marker_size(self) -> float:
        """Against the usual one. Pointed markers must be larger to look as large."""
        return _WEIGHTS[self.weight][0] * _POINTED.get(self.marker, 1.0)

    @property
    def marker_opacity(self) -> float:
        return _WEIGHTS[self.weight][1]

    @property
    def height(self) -> float:
        """Above other markers. A ring must not be hidden by what it rings."""
        return 0.5 if self.hollow and self.shape == "points" else _WEIGHTS[self.weight][2]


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
    cloud: Cloud | None = None
    note: str = ""
    """Under the legend: what is not drawn."""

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

_WEIGHTS: dict[Weight, tuple[float, float, float]] = {
    "faint": (0.7, 0.45, -0.3),
    "usual": (1.0, 1.0, 0.0),
    "strong": (1.4, 1.0, 0.3),
}
"""A marker's size, opacity and height."""

_POINTED: dict[Marker | None, float] = {
    "triangle": 1.2, "wedge": 1.2, "diamond": 1.2, "star": 1.4,
}  # fmt: skip

_MOST_POINTS = 1500
_MOST_TICKS, _MOST_TICK_LETTERS = 8, 30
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


def round_ticks(low: float, high: float) -> tuple[tuple[float, str], ...]:
    """Two to six, evenly spaced."""
    power = 10.0 ** np.floor(np.log10((high - low) / 5))
    step = next(one * power for one in (1, 2, 5, 10) if (high - low) / (one * power) < 6)
    return _labelled(step * np.arange(np.ceil(low / step), np.floor(high / step) + 1))


def log_axis(label: Text, values: ArrayLike, margin: float = 0.05) -> Axis:
    """For positive values. Ticks are plain numbers, as close as there is room for."""
    logs = np.log(np.asarray(values, dtype=float))
    air = margin * (float(np.ptp(logs)) or 1.0)
    low, high = float(np.exp(logs.min() - air)), float(np.exp(logs.max() + air))
    if high < 5 * low:
        return Axis(label, (low, high), log=True, ticks=round_ticks(low, high))
    powers = 10.0 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
    for steps in ((1, 2, 5), (1, 3), (1,)):
        ticks = np.outer(powers, steps).ravel()
        shown = _labelled(ticks[(low <= ticks) & (ticks <= high)])
        longest = max((len(words) for _, words in shown), default=1)
        if len(shown) <= min(_MOST_TICKS, _MOST_TICK_LETTERS // longest):
            return Axis(label, (low, high), log=True, ticks=shown)
    return Axis(label, (low, high), log=True)


def _labelled(ticks: Array) -> tuple[tuple[float, str], ...]:
    return tuple((tick, f"{tick + 0:g}") for tick in ticks.tolist())
