"""Where a printed plot's values and ticks fall."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array
from nsm_gui.figures.plot import Axis
from nsm_gui.figures.svg import Box

_STEPS = (1, 2, 2.5, 5, 10)
_MOST_STEPS = 9
_PLAIN_POWERS = range(-4, 6)
_LOG_OF_ZERO = -1000.0
"""Far enough for a line to leave the axes straight down."""


@dataclass(frozen=True)
class Frame:
    """Two axes, and the part of the picture that they span."""

    x: Axis
    y: Axis
    box: Box

    def across(self, values: ArrayLike) -> Array:
        return self.box.left + self.box.width * share(self.x, values)

    def up(self, values: ArrayLike) -> Array:
        return self.box.bottom - self.box.height * share(self.y, values)

    def place(self, x: ArrayLike, y: ArrayLike) -> Array:
        """A row for each point."""
        return np.column_stack(np.broadcast_arrays(self.across(x), self.up(y)))

    def to_scale(self) -> "Frame":
        """Narrowed about its centre, until a unit is as long across as up."""
        box, wide, high = self.box, *(abs(np.ptp(_ends(axis))) for axis in (self.x, self.y))
        unit = min(box.width / wide, box.height / high)
        x, y = (box.width - unit * wide) / 2, (box.height - unit * high) / 2
        return Frame(self.x, self.y, Box(box.left + x, box.top + y, box.right - x, box.bottom - y))


def share(axis: Axis, values: ArrayLike) -> Array:
    """0 at the axis's first limit, and 1 at its second."""
    start, end = _ends(axis)
    with np.errstate(over="ignore", invalid="ignore"):
        return np.clip((_straightened(axis, values) - start) / (end - start), -1e12, 1e12)


def _straightened(axis: Axis, values: ArrayLike) -> Array:
    numbers = np.asarray(values, dtype=float)
    numbers = np.where(np.isinf(numbers), np.nan, numbers)
    if not axis.log:
        return numbers
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(numbers <= 0, _LOG_OF_ZERO, np.log10(numbers))


def _ends(axis: Axis) -> tuple[float, float]:
    """Limits that coincide are moved apart."""
    start, end = _straightened(axis, axis.limits).tolist()
    if math.isclose(start, end, rel_tol=1e-13, abs_tol=1e-300):
        air = 0.05 * abs(start) or 0.05
        return start - air, end + air
    return start, end


def usual_ticks(axis: Axis, room_for: float) -> list[tuple[float, str]]:
    """Round values on a linear axis: at least two, and at most ``room_for`` steps apart."""
    low, high = sorted(_ends(axis))
    least = (high - low) / min(max(int(room_for), 1), _MOST_STEPS)
    power = math.floor(math.log10(least))
    steps = [step * 10.0**p for p in (power - 1, power) for step in _STEPS]
    widest = next(i for i, step in enumerate(steps) if step >= least * (1 - 1e-10))
    for step in reversed(steps[: widest + 1]):
        counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        if len(counts) > 1:
            break
    ticks = [count * step for count in counts]
    order = math.floor(math.log10(max(map(abs, ticks))) + 1e-12)
    order *= order not in _PLAIN_POWERS
    mantissa, _, exponent = f"{step:.1e}".partition("e")
    decimals = max(0, order - int(exponent) + (not mantissa.endswith("0")))
    return [(tick, _shown(tick, order, decimals)) for tick in ticks]


def _shown(tick: float, order: int, decimals: int) -> str:
    if order and not tick:
        return "0"
    return (f"{tick / 10.0**order:.{decimals}f}" + f"e{order}" * bool(order)).replace("-", "−")
