"""The first-order reliability method, for several limit states of one form at once."""

from collections.abc import Callable

import numpy as np

from nsm_gui.core.arrays import Array

_ITERATIONS = 80
_STEP = 1e-5
_STEP_LENGTHS = np.array([1, 0.5, 0.25, 0.1, 0.03, 0.005])


def reliability_indices(
    margin: Callable[[Array], Array], cases: int, dimensions: int, start: Array | None = None
) -> tuple[Array, Array]:
    """β of each case, NaN where no design point was found on its limit state, and the points.

    ``margin`` takes standard normal points of shape (..., cases, dimensions), is of order one,
    and is negative at failure. The iteration is HL-RF, with a merit function to choose each step.
    """
    points = np.zeros((cases, dimensions)) if start is None else np.nan_to_num(start)
    offsets = _STEP * np.concatenate(
        [np.zeros((1, dimensions)), np.eye(dimensions), -np.eye(dimensions)]
    )
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            values = margin(points + offsets[:, None, :])
            value, gradient = (
                values[0],
                (values[1 : dimensions + 1] - values[dimensions + 1 :]).T / (2 * _STEP),
            )
            slope = np.linalg.norm(gradient, axis=1)
            index = (value - (gradient * points).sum(axis=1)) / slope
            direction = -(index / slope)[:, None] * gradient - points
            found = (np.abs(value) < 1e-7) & (np.linalg.norm(direction, axis=1) < 1e-3)
            if (found | np.isnan(index)).all():
                break
            trials = points + _STEP_LENGTHS[:, None, None] * direction
            penalty = 2 * (np.abs(index) + np.linalg.norm(points, axis=1) + 1) / slope
            merit = (trials**2).sum(axis=2) / 2 + penalty * np.abs(margin(trials))
            best = trials[np.nan_to_num(merit, nan=np.inf).argmin(axis=0), np.arange(cases)]
            points = np.where(found[:, None], points, best)
    return np.where(found, index, np.nan), points
