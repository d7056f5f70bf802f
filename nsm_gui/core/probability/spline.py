"""The not-a-knot cubic spline. SciPy's is the same, but its import takes longer than the launch."""

import numpy as np

from nsm_gui.core.arrays import Array


class Spline:
    """Through four ascending knots or more. The end pieces go on beyond them."""

    def __init__(self, knots: Array, values: Array) -> None:
        widths = knots[1:] - knots[:-1]
        chords = (values[1:] - values[:-1]) / widths
        slopes = _slopes(widths, chords)
        bends = (slopes[:-1] + slopes[1:] - 2 * chords) / widths
        self._knots = knots
        self._powers = values, slopes, (chords - slopes[:-1]) / widths - bends, bends / widths

    def __call__(self, x: Array) -> Array:
        pieces = self._knots[1:-1].searchsorted(x)
        along, (a, b, c, d) = x - self._knots[pieces], self._powers
        return a[pieces] + along * (b[pieces] + along * (c[pieces] + along * d[pieces]))


def _slopes(widths: Array, chords: Array) -> Array:
    """Those that make the curvature continuous, from a tridiagonal system."""

    def at_an_end(near: int, far: int) -> tuple[float, float, float]:
        both = widths[near] + widths[far]
        total = (widths[near] + 2 * both) * widths[far] * chords[near]
        return widths[far], both, (total + widths[near] ** 2 * chords[far]) / both

    first, last = at_an_end(0, 1), at_an_end(-1, -2)
    below = [*widths[1:].tolist(), last[1]]
    middle = [first[0], *(2 * (widths[:-1] + widths[1:])).tolist(), last[0]]
    above = [first[1], *widths[:-1].tolist()]
    right = [
        first[2],
        *(3 * (widths[1:] * chords[:-1] + widths[:-1] * chords[1:])).tolist(),
        last[2],
    ]
    for i in range(len(above)):
        share = below[i] / middle[i]
        middle[i + 1] -= share * above[i]
        right[i + 1] -= share * right[i]
    right[-1] /= middle[-1]
    for i in reversed(range(len(above))):
        right[i] = (right[i] - above[i] * right[i + 1]) / middle[i]
    return np.array(right)
