"""Calibrates without one study, and counts its tests that fall below what the others promise.

It is on the model error alone: a test's own materials are known, so theirs do not scatter.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from nsm_gui.core.arrays import Array, Indices, Mask
from nsm_gui.core.calibration.forecast import MIN_SCATTER
from nsm_gui.core.calibration.forecasts import Refits
from nsm_gui.core.calibration.ranking import Ranking
from nsm_gui.core.calibration.results import Factor
from nsm_gui.core.calibration.sample import MIN_SPECIMENS
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.probability.quadrature import ProductDistribution

CHARACTERISTIC = 0.05
_UNLIKELY = 0.05


@dataclass(frozen=True, eq=False)
class Threshold:
    """A quantile of δ for each ranked study, from the others. NaN where they give none."""

    ranking: Ranking
    values: Array

    @property
    def below(self) -> Mask:
        """For each specimen."""
        return self.ranking.sample.errors < self.values[self.ranking.ranks]

    @property
    def count(self) -> int:
        return int(self.below.sum())

    @property
    def by_study(self) -> Indices:
        return np.bincount(self.ranking.ranks[self.below], minlength=len(self.ranking))


@dataclass(frozen=True, eq=False)
class Thresholds:
    characteristic: Threshold
    design: Threshold


@dataclass(frozen=True, eq=False)
class BackTest:
    ranking: Ranking
    probability: float
    """Of the design value."""
    tried: Mask
    """The studies without which enough tests remain to calibrate."""
    fitted: Thresholds
    """Of a lognormal fit, whatever the family and the method in use."""
    predictive: Thresholds

    @property
    def n(self) -> int:
        return int(self.ranking.sizes[self.tried].sum())

    def record(self) -> dict[str, object]:
        """For programs."""

        def counts(characteristic: float, design: float) -> dict[str, float]:
            return {"below_5_percent": characteristic, "below_design": design}

        return {
            "n": self.n,
            "studies": int(self.tried.sum()),
            "expected": counts(CHARACTERISTIC * self.n, self.probability * self.n),
            **{
                name: counts(found.characteristic.count, found.design.count)
                for name, found in (("fitted", self.fitted), ("predictive", self.predictive))
            },
        }


def surprises(
    factor: Factor, settings: Settings, should_stop: Callable[[], bool] = lambda: False
) -> Indices:
    """The rows below the predictive design value, if they are too many for chance. Else none."""
    sample, probability = factor.resistance.sample, settings.probability
    if sample.scatter is None:
        return sample.rows[:0]
    numbers, studies = np.unique(sample.studies, return_inverse=True)
    forecasts = Refits(sample).without_studies(numbers)

    def too_many(below: Mask) -> bool:
        chance = scipy.special.bdtrc(below.sum() - 1, len(sample), probability)
        return bool(below.any() and chance < _UNLIKELY)

    # Most samples pass against a bound that needs no integral.
    if not too_many(sample.errors < forecasts.ceilings(probability)[studies]):
        return sample.rows[:0]
    below = sample.errors < forecasts.quantiles(_alone(factor), probability, should_stop)[studies]
    return sample.rows[below] if too_many(below) else sample.rows[:0]


def _alone(factor: Factor) -> ProductDistribution:
    return ProductDistribution(factor.resistance.distribution.error, np.ones(1), np.ones(1))


def back_test(
    factor: Factor, settings: Settings, should_stop: Callable[[], bool] = lambda: False
) -> BackTest | None:
    """The same for every concrete class. None with too few named studies."""
    sample = factor.resistance.sample
    if sample.scatter is None:
        return None
    ranking, order = Ranking.of(sample), np.argsort(sample.errors)
    logs = np.log(sample.errors[order])
    shift = logs.mean()
    own = np.array([np.bincount(ranking.ranks[order], (logs - shift) ** p) for p in range(3)])
    n, total, squares = own.sum(axis=1, keepdims=True) - own
    tried = n >= MIN_SPECIMENS
    if not tried.any():
        return None
    deviation = np.sqrt(np.maximum(squares / n - (total / n) ** 2, MIN_SCATTER**2))
    forecasts = Refits(sample).without_studies(ranking.numbers)

    def thresholds(quantiles: Callable[[float], Array]) -> Thresholds:
        levels = CHARACTERISTIC, settings.probability
        return Thresholds(
            *(Threshold(ranking, np.where(tried, quantiles(p), np.nan)) for p in levels)
        )

    return BackTest(
        ranking,
        settings.probability,
        tried,
        thresholds(lambda p: np.exp(shift + total / n + deviation * scipy.special.ndtri(p))),
        thresholds(lambda p: forecasts.quantiles(_alone(factor), p, should_stop)),
    )
