"""What more tests would buy: the predictive factor of a larger database. Our own analysis.

Today's tests stay, and the new ones scatter as today's estimates say.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.calibration.forecast import MIN_SCATTER, StudyScatter, quantile
from nsm_gui.core.calibration.forecasts import ENDLESS, in_each_class
from nsm_gui.core.calibration.results import Factor
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.errors import AnalysisError, Stopped
from nsm_gui.core.probability.quadrature import ProductDistribution
from nsm_gui.core.probability.student import StudentSum

MULTIPLES = (1, 1.25, 1.5, 2, 3, 5, 10, 20)
"""Of today's tests."""


@dataclass(frozen=True, eq=False)
class Curve:
    """At each of ``MULTIPLES``. A factor is NaN where there is none."""

    tests: Indices
    studies: Indices
    values: Array
    limit: float
    """With endless tests."""


@dataclass(frozen=True, eq=False)
class MoreTests:
    same_laboratories: Curve | None
    """None if every study has one test, so that the scatter within them is unknown."""
    more_laboratories: Curve | None
    """None with too few named studies."""


def more_tests(
    factors: Sequence[Factor], settings: Settings, should_stop: Callable[[], bool] = lambda: False
) -> list[MoreTests]:
    """For the factors of one limit state."""
    resistances = [factor.resistance for factor in factors]
    sample, multiples = resistances[0].sample, np.array(MULTIPLES)
    n, scatter = len(sample.distinct), sample.scatter

    def curves(tests: Array, studies: Array, forecasts: list[StudentSum]) -> list[Curve | None]:
        def design_values(product: ProductDistribution) -> Array:
            if should_stop():
                raise Stopped
            return np.array([design_value(one, product, settings) for one in forecasts])

        sizes = np.rint(tests).astype(np.int64), studies.astype(np.int64)
        found = zip(resistances, in_each_class(resistances, design_values), strict=True)
        return [Curve(*sizes, r.factor(v[:-1]), r.factor(float(v[-1]))) for r, v in found]

    same: list[Curve | None] = [None] * len(factors)
    more = same
    tests = np.ceil(n * multiples)
    if scatter is None:
        grown = [_of_one_laboratory(sample, int(size)) for size in (*tests, ENDLESS)]
        same = curves(tests, np.full(len(tests), len(np.unique(sample.studies))), grown)
    else:
        if scatter.n > scatter.k:
            grown = [_in_the_same(scatter, int(size)) for size in (*tests, n * ENDLESS)]
            same = curves(tests, np.full(len(tests), scatter.k), grown)
        studies = np.ceil(scatter.k * multiples)
        grown = [_in_more(scatter, int(k)) for k in studies]
        more = curves(studies * n / scatter.k, studies, [*grown, with_endless_tests(sample)])
    return [MoreTests(*pair) for pair in zip(same, more, strict=True)]


def design_value(forecast: StudentSum, product: ProductDistribution, settings: Settings) -> float:
    """NaN if there is none above zero."""
    try:
        return quantile(forecast, product, settings.probability)
    except AnalysisError:
        return math.nan


def with_endless_tests(sample: Sample) -> StudentSum:
    """From endless laboratories, if the scatter between them is known."""
    if scatter := sample.scatter:
        deviation = max(math.hypot(scatter.between, scatter.within), MIN_SCATTER)
        return StudentSum(scatter.mean, deviation, ENDLESS)
    return _of_one_laboratory(sample, ENDLESS)


def _of_one_laboratory(sample: Sample, n: int) -> StudentSum:
    today = sample.in_one_laboratory
    growth = (1 + 1 / n) / (1 + 1 / len(sample.distinct))
    return StudentSum(today.centre, today.a * math.sqrt(growth), n - 1)


def _in_the_same(today: StudyScatter, n: int) -> StudentSum:
    """Every study grows in proportion.

    Today's tests keep the noise that they gave the means. Where ``between`` is clipped at zero,
    that is less than ``within`` would explain, and the new tests bring the full amount.
    """
    growth = n / today.n
    noise = today.of_means**2 - today.between**2 + (growth - 1) * today.h * today.within**2
    of_means = math.sqrt(today.between**2 + max(noise, 0) / growth**2)
    grown = replace(today, n=min(n, ENDLESS), of_means=of_means, h=today.h / growth)
    return grown.at_a_new_laboratory()


def _in_more(today: StudyScatter, k: int) -> StudentSum:
    """Each new study has today's mean number of tests."""
    new, size = k - today.k, today.n / today.k
    of_new = today.between**2 + today.within**2 / size
    of_means = math.sqrt(((today.k - 1) * today.of_means**2 + new * of_new) / (k - 1))
    h = (today.k * today.h + new / size) / k
    return replace(today, n=round(k * size), k=k, of_means=of_means, h=h).at_a_new_laboratory()
