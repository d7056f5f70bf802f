"""A sample reduced to the few sums that every method needs, so that resampling is quick."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.forecast import MIN_SCATTER
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.probability.distributions import Distribution, Normal, Weibull
from nsm_gui.core.probability.spline import Spline

_BASIC = 7
_SHAPES = np.geomspace(0.3, 6, 40)
"""A Weibull fit has no closed form, so it is read between these multiples of the fitted shape."""
_COV_NODES = 11


def terms(errors: Array, predicted: Array, fit: Distribution | None = None) -> Array:
    """What each specimen adds to the sums, along a new last axis."""
    logs = np.log(np.maximum(errors, 1e-9))
    weight = np.broadcast_to((predicted / predicted.mean()) ** 2, errors.shape)
    basic = np.stack(
        [np.ones_like(errors), errors, errors**2, logs, logs**2, errors * weight, weight], axis=-1
    )
    if not isinstance(fit, Weibull):
        return basic
    centred = (logs - np.log(fit.scale))[..., None]
    powers = np.exp(np.minimum(fit.shape * _SHAPES * centred, 600))
    return np.concatenate([basic, powers, powers * centred], axis=-1)


@dataclass(frozen=True, eq=False)
class Sums:
    """One row of totals for each sample."""

    totals: Array

    @classmethod
    def of(cls, sample: Sample) -> "Sums":
        order = np.lexsort((sample.predicted, sample.errors))
        return cls(terms(sample.errors[order], sample.predicted[order]).sum(axis=0)[None])

    @property
    def n(self) -> Array:
        return self.totals[:, 0]

    @property
    def mean(self) -> Array:
        return self.totals[:, 1] / self.n

    @property
    def mean_square(self) -> Array:
        return self.totals[:, 2] / self.n

    @property
    def log_mean(self) -> Array:
        return self.totals[:, 3] / self.n

    @property
    def slope(self) -> Array:
        """Of tests on predictions, through the origin."""
        return self.totals[:, 5] / self.totals[:, 6]

    def sd(self, lost: int = 0) -> Array:
        return np.sqrt(np.maximum(self.mean_square - self.mean**2, 0) * self.n / (self.n - lost))

    def log_sd(self, lost: int = 0) -> Array:
        return np.sqrt(
            np.maximum(self.totals[:, 4] / self.n - self.log_mean**2, 0) * self.n / (self.n - lost)
        )

    def through_fit(
        self, fit: Distribution, design_value: Callable[[Distribution], float]
    ) -> Array:
        """Fit the family to each sample. Results scale with the mean and are smooth in the CoV."""
        mean, cov = self._fitted_moments(fit)
        logs = np.log(np.clip(cov, MIN_SCATTER, 50))
        nodes = np.linspace(
            logs.min() - 0.01, logs.max() + 0.01, _COV_NODES * (1 + (np.ptp(logs) > 2))
        )
        unit = np.array(
            [design_value(type(fit).from_moments(1, float(np.exp(node)))) for node in nodes]
        )
        if unit.min() > 0 and not isinstance(fit, Normal):
            return mean * np.exp(Spline(nodes, np.log(unit))(logs))
        return mean * Spline(nodes, unit)(logs)

    def _fitted_moments(self, fit: Distribution) -> tuple[Array, Array]:
        if isinstance(fit, Normal):
            return self.mean, self.sd() / self.mean
        if not isinstance(fit, Weibull):
            return np.exp(self.log_mean + self.log_sd() ** 2 / 2), np.sqrt(
                np.expm1(self.log_sd() ** 2)
            )
        shapes, (powers, weighted) = (
            fit.shape * _SHAPES,
            np.split(self.totals[:, _BASIC:], 2, axis=1),
        )
        powers = np.maximum(powers, 1e-300)
        score = weighted / powers - 1 / shapes - (self.log_mean - np.log(fit.scale))[:, None]
        scales = np.log(powers / self.n[:, None]) / shapes
        rows, upper = np.arange(len(score)), np.clip((score < 0).sum(axis=1), 1, len(shapes) - 1)
        below, above = score[rows, upper - 1], score[rows, upper]
        share = np.clip(-below / np.maximum(above - below, 1e-300), 0, 1)
        inverse = (1 - share) / shapes[upper - 1] + share / shapes[upper]
        scale = fit.scale * np.exp(
            (1 - share) * scales[rows, upper - 1] + share * scales[rows, upper]
        )
        first, second = scipy.special.gammaln(1 + inverse), scipy.special.gammaln(1 + 2 * inverse)
        return scale * np.exp(first), np.sqrt(np.expm1(second - 2 * first))
