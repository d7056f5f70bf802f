"""What the next test will give, when the scatter is known only from a few tests and studies.

This is our own analysis. It works on y = ln δ, whatever family was fitted.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.probability.distributions import mean_and_deviation
from nsm_gui.core.probability.quadrature import ProductDistribution
from nsm_gui.core.probability.roots import positive_root
from nsm_gui.core.probability.student import StudentSum

MIN_SCATTER = 0.001
"""A CoV below this is rounding, not scatter."""
_NODES = 400
_SMALLEST_SHARE = 1e-6
"""Of the median resistance. A design value below it is zero to an engineer."""


def in_one_laboratory(errors: Array) -> StudentSum:
    """mean + s·√(1 + 1/n)·T(n − 1)."""
    logs, n = np.log(errors), len(errors)
    return _next_of(*mean_and_deviation(logs, 1), n)


def _next_of(mean: float, deviation: float, count: int) -> StudentSum:
    return StudentSum(mean, max(deviation, MIN_SCATTER) * math.sqrt(1 + 1 / count), count - 1)


@dataclass(frozen=True)
class StudyScatter:
    """How y scatters between studies, and within them."""

    n: int
    k: int
    """The studies."""
    mean: float
    """Of the studies' means, so that a large study counts no more than a small one."""
    of_means: float
    """Their deviation."""
    within: float
    """The pooled deviation within studies; zero if each has one test."""
    h: float
    """The mean of one over a study's tests."""

    @classmethod
    def of(cls, errors: Array, studies: Indices) -> "StudyScatter":
        """It takes two studies or more."""
        order = np.lexsort((errors, studies))  # the order of the rows changes no digit
        logs, positions = np.log(errors[order]), (np.bincount(studies) > 0).cumsum() - 1
        numbers = positions[studies[order]]
        sizes = np.bincount(numbers)
        means, n, k = np.bincount(numbers, logs) / sizes, len(logs), len(sizes)
        within = math.sqrt(((logs - means[numbers]) ** 2).sum() / max(n - k, 1))
        return cls(n, k, *mean_and_deviation(means, 1), within, float((1 / sizes).sum()) / k)

    @property
    def between(self) -> float:
        """The deviation of the laboratories themselves, without the noise of their few tests."""
        return math.sqrt(max(self.of_means**2 - self.h * self.within**2, 0))

    @property
    def share(self) -> float | None:
        """Of the variance, between studies. None if each has one test."""
        total = self.between**2 + self.within**2
        return self.between**2 / total if self.n > self.k and total else None

    def at_a_new_laboratory(self) -> StudentSum:
        """m + a·T(k − 1) + b·T(n − k)."""
        a, b = _next_of(self.mean, self.of_means, self.k).a, self.within * math.sqrt(1 - self.h)
        return StudentSum(self.mean, a, self.k - 1, b, self.n - self.k)


def rough_design_value(forecast: StudentSum) -> float:
    """Of y at one fixed level, to tell which of two forecasts is bolder whatever the target."""
    parts = (forecast.a, forecast.a_freedom), (forecast.b, max(forecast.b_freedom, 1))
    depths = (scale * scipy.special.stdtrit(freedom, 0.001) for scale, freedom in parts)
    return forecast.centre - math.hypot(*depths)


def reliability_index(forecast: StudentSum, product: ProductDistribution, value: float) -> float:
    """−Φ⁻¹ of the chance that exp(y) times the theoretical resistance falls below the value."""
    chance = _chance_below(forecast, product.coarsened(_NODES), value)
    return -float(scipy.special.ndtri(min(chance, 1 - 1e-16)))


def quantile(forecast: StudentSum, product: ProductDistribution, probability: float) -> float:
    """Of exp(y) times the theoretical resistance."""
    materials = product.coarsened(_NODES)
    median = math.exp(forecast.centre) * float(materials.weights @ materials.nodes)

    def excess(value: float) -> float:
        return math.log(_chance_below(forecast, materials, value) / probability)

    if excess(_SMALLEST_SHARE * median) > 0:
        raise AnalysisError(
            "so few tests or studies leave no design resistance above zero at this target"
        )
    return positive_root(excess, median * max(math.exp(-3 * forecast.scale), _SMALLEST_SHARE))


def _chance_below(forecast: StudentSum, materials: ProductDistribution, value: float) -> float:
    chances = forecast.cdf(np.log(value / materials.nodes))
    return max(float(chances @ materials.weights), 1e-300)
