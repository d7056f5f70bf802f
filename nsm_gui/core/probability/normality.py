"""Two tests of normality, as p-values. The tests check them against ``scipy.stats``, whose import
takes half a second and stalls the window."""

import math

import numpy as np
import scipy

from nsm_gui.core.arrays import Array

# Royston's polynomials, with the highest power first.
_LAST_WEIGHTS = (
    (-2.706056, 4.434685, -2.07119, -0.147981, 0.221157, 0),
    (-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0),
)
_FEW = 11
_MOMENTS_OF_FEW = (-0.0006714, 0.025054, -0.39978, 0.544), (-0.0020322, 0.062767, -0.77857, 1.3822)
_MOMENTS = (0.0038915, -0.083751, -0.31082, -1.5861), (0.0030302, -0.082676, -0.4803)


def shapiro_wilk(ordered: Array) -> float:
    """By Royston's approximation, for 6 to 5,000 ascending values."""
    n, gaps = len(ordered), ordered - ordered.mean()
    scores = scipy.special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    ends = scores[:-3:-1] / np.linalg.norm(scores)
    ends += [np.polyval(powers, n**-0.5) for powers in _LAST_WEIGHTS]
    middle = scores[2:-2] * math.sqrt(1 - 2 * ends @ ends) / np.linalg.norm(scores[2:-2])
    weights = np.concatenate([-ends, middle, ends[::-1]])
    misfit = math.log(max(1 - (weights @ gaps) ** 2 / (gaps @ gaps), 1e-300))
    if n <= _FEW:
        misfit = -math.log(0.459 * n - 2.273 - misfit)
        mean, log_deviation = (np.polyval(powers, n) for powers in _MOMENTS_OF_FEW)
    else:
        mean, log_deviation = (np.polyval(powers, math.log(n)) for powers in _MOMENTS)
    return float(scipy.special.ndtr((mean - misfit) / math.exp(log_deviation)))


def dagostino_pearson(sample: Array) -> float:
    """By the skewness and the kurtosis together, for 20 values or more."""
    n, standard = len(sample), (sample - sample.mean()) / sample.std()
    skewness, kurtosis = (float((standard**power).mean()) for power in (3, 4))
    squares = _skewness_score(skewness, n) ** 2 + _kurtosis_score(kurtosis, n) ** 2
    return math.exp(-squares / 2)  # χ² with two degrees of freedom


def _skewness_score(skewness: float, n: int) -> float:
    """D'Agostino's transformation to a standard normal value."""
    standard = skewness * math.sqrt((n + 1) * (n + 3) / (6 * (n - 2)))
    beta = 3 * (n**2 + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    w_squared = math.sqrt(2 * (beta - 1)) - 1
    return math.asinh(standard * math.sqrt((w_squared - 1) / 2)) / math.sqrt(
        math.log(w_squared) / 2
    )


def _kurtosis_score(kurtosis: float, n: int) -> float:
    """Anscombe and Glynn's."""
    variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    standard = (kurtosis - 3 * (n - 1) / (n + 1)) / math.sqrt(variance)
    skew = 6 * (n**2 - 5 * n + 2) / ((n + 7) * (n + 9))
    skew *= math.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)))
    a = 6 + 8 / skew * (2 / skew + math.sqrt(1 + 4 / skew**2))
    root = math.cbrt((1 - 2 / a) / (1 + standard * math.sqrt(2 / (a - 4))))
    return (1 - 2 / (9 * a) - root) / math.sqrt(2 / (9 * a))
