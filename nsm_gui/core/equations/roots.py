"""Chandrupatla's bracketing method, for many roots at once.

SciPy has it too, but there its bookkeeping takes three times as long as a section's steps.
"""

from collections.abc import Callable

import numpy as np

from nsm_gui.core.arrays import Array

_TOLERANCE = 1e-13
_MOST_STEPS = 100
_NEWTON_STEPS, _NUDGE, _SETTLED = 15, 1e-7, 1e-9


def bracketed_root(function: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """NaN where the function does not change its sign. Call it under ``np.errstate``."""
    a, b, fa, fb = np.broadcast_arrays(low, high, function(low), function(high))
    root = np.full(a.shape, np.nan)
    waiting, share = fa * fb <= 0, np.full(a.shape, 0.5)
    for _ in range(_MOST_STEPS):
        if not waiting.any():
            break
        x = a + share * (b - a)
        fx = function(x)
        same_side = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx

        least = _TOLERANCE * np.abs(a / (b - a))
        found = waiting & ((least > 0.5) | (fa == 0))
        root = np.where(found, a, root)
        waiting = waiting & ~found & ~np.isnan(fa)

        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        is_smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
        inverse_parabola = fa / (fb - fc) * (fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa))
        share = np.minimum(np.maximum(np.where(is_smooth, inverse_parabola, 0.5), least), 1 - least)
    return root[()]


def root_of_a_pair(
    functions: Callable[[Array, Array], tuple[Array, Array]], a: Array, b: Array
) -> Array:
    """The first of two unknowns above zero, by Newton's method. NaN where it does not settle.

    Where it settles it is several times as fast as one bracketed search inside another.
    """
    for _ in range(_NEWTON_STEPS):
        (f, g), (fa, ga), (fb, gb) = (
            functions(*trial) for trial in ((a, b), (a * (1 + _NUDGE), b), (a, b * (1 + _NUDGE)))
        )
        determinant = ((fa - f) * (gb - g) - (fb - f) * (ga - g)) / _NUDGE
        gain_a, gain_b = (g * fb - f * gb) / determinant, (f * ga - g * fa) / determinant
        is_moving = ~(np.maximum(np.abs(gain_a), np.abs(gain_b)) < _SETTLED)
        a, b = a * (1 + np.clip(gain_a, -0.5, 2)), b * (1 + np.clip(gain_b, -0.5, 0.5))
        if not (is_moving & np.isfinite(a)).any():
            break
    return np.where(is_moving, np.nan, a)[()]
