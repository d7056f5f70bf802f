"""Many forecasts at once: without each study, without each specimen, or of other databases."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, dataclass

import numpy as np
import scipy

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.calibration.forecast import MIN_SCATTER, quantile
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.sample import MIN_SPECIMENS, Sample
from nsm_gui.core.errors import AnalysisError, Stopped
from nsm_gui.core.probability.quadrature import ProductDistribution
from nsm_gui.core.probability.student import StudentSum
from nsm_gui.core.specimens.studies import FEWEST_STUDIES

ENDLESS = 10**7
"""Degrees of freedom at which Student's distribution is the normal one to six digits."""
_MOST_EXACT = 24
_DEEPEST = math.log(1e6)
"""Below the median, in logarithms. As in ``quantile``, a lower value counts as none."""


@dataclass(frozen=True, eq=False)
class Forecasts:
    """The fields of a ``StudentSum``, for many. The centre is NaN where there is no forecast."""

    centre: Array
    a: Array
    a_freedom: Array
    b: Array
    b_freedom: Array

    @classmethod
    def of(cls, forecasts: Sequence[StudentSum]) -> "Forecasts":
        return cls(*np.array([astuple(one) for one in forecasts], dtype=float).T)

    def ceilings(self, probability: float) -> Array:
        """Of the lower quantiles without materials: a sum reaches further than either part."""
        of_a = self.a * _student(self.a_freedom, probability)
        of_b = self.b * _student(self.b_freedom, probability)
        return np.exp(self.centre + np.minimum(of_a, of_b))

    def quantiles(
        self, product: ProductDistribution, probability: float, should_stop: Callable[[], bool]
    ) -> Array:
        """As ``quantile`` of each, with NaN where there is none above zero.

        The depth below the median is close to the root sum of squares of its parts' depths. Of
        many forecasts only a few are integrated, and correct that estimate for the others.
        """
        materials = product.coarsened(400)
        logs = np.log(materials.nodes)
        middle = float(materials.weights @ logs)
        variance = float(materials.weights @ (logs - middle) ** 2)
        of_a = self.a * _student(self.a_freedom, probability)
        of_b = self.b * _student(self.b_freedom, probability)
        rough = np.sqrt(of_a**2 + of_b**2 + variance * scipy.special.ndtri(probability) ** 2)
        shares, depths = np.abs(of_a) / rough, np.full(len(rough), np.nan)

        def depth(i: int) -> float:
            if should_stop():
                raise Stopped
            one = StudentSum(
                0.0, self.a[i], int(self.a_freedom[i]), self.b[i], int(self.b_freedom[i])
            )
            try:
                return middle - math.log(quantile(one, materials, probability))
            except AnalysisError:
                return math.nan

        exists = np.isfinite(self.centre) & (rough < 2 * _DEEPEST)
        for freedom in np.unique(self.a_freedom[exists]):
            alike = np.flatnonzero(exists & (self.a_freedom == freedom))
            picks = alike[_spanning(shares[alike], rough[alike])]
            exact = np.array([depth(i) for i in picks])
            if len(known := picks[np.isfinite(exact)]):
                corrections = exact[np.isfinite(exact)] / rough[known]
                depths[alike] = rough[alike] * np.interp(shares[alike], shares[known], corrections)
            depths[picks] = exact
        depths[depths > _DEEPEST] = np.nan
        return np.exp(self.centre + middle - depths)


def _student(freedom: Array, probability: float) -> Array:
    distinct, positions = np.unique(np.maximum(freedom, 1), return_inverse=True)
    return scipy.special.stdtrit(distinct, probability)[positions].astype(float)


def _spanning(shares: Array, depths: Array) -> Indices:
    """All, or a few that span the range of both, in the order of their shares."""
    order = np.lexsort((depths, shares))
    if len(order) <= _MOST_EXACT:
        return order
    picks = [
        np.abs(values[order] - level).argmin()
        for values in (shares, depths)
        for level in np.linspace(values.min(), values.max(), _MOST_EXACT // 2)
    ]
    return order[np.unique(picks)]


def in_each_class(
    resistances: Sequence[Resistance], design_values: Callable[[ProductDistribution], Array]
) -> Iterator[Array]:
    """Found once for the classes whose resistances are multiples of one another."""
    found: dict[Resistance, Array] = {}
    for resistance in resistances:
        origin, ratio = resistance.multiple_of or (resistance, 1.0)
        if origin not in found:
            found[origin] = design_values(origin.distribution)
        yield found[origin] * ratio


class Refits:
    """``Sample.forecast`` of parts of a sample, from the sums of its studies."""

    def __init__(self, sample: Sample) -> None:
        self._sample, distinct = sample, sample.distinct
        self._kept = distinct[np.argsort(sample.errors[distinct])]
        logs, self._studies = np.log(sample.errors[self._kept]), sample.studies[self._kept]
        self._shift = float(logs.mean())
        self._logs, count = logs - self._shift, int(sample.studies.max()) + 1
        self._sums = np.array(
            [np.bincount(self._studies, self._logs**power, count) for power in range(3)],
            dtype=float,
        )
        self._terms = _terms(self._sums, np.arange(count))
        self._whole = self._terms.sum(axis=1, keepdims=True)

    def without_studies(self, numbers: Indices) -> Forecasts:
        return self._forecasts(self._whole - self._terms[:, numbers])

    def without_each_specimen(self) -> Forecasts:
        sample, studies = self._sample, self._studies
        smaller = self._sums[:, studies] - self._logs ** np.arange(3)[:, None]
        changes = np.zeros((len(self._whole), len(sample)))
        changes[:, self._kept] = _terms(smaller, studies) - self._terms[:, studies]
        if len(sample.distinct) < len(sample):  # a twin stands in for the one that is left out
            keys = sample.table.row_keys[sample.rows]
            _, sets, sizes = np.unique(keys, return_inverse=True, return_counts=True)
            changes[:, sizes[sets] > 1] = 0
        return self._forecasts(self._whole + changes)

    def _forecasts(self, totals: Array) -> Forecasts:
        n, total, squares, k, named, means, mean_squares, within, inverses = totals
        by_study = named >= FEWEST_STUDIES
        count, first, second = np.where(by_study, (k, means, mean_squares), (n, total, squares))
        count = np.maximum(count, 2)
        deviation = np.sqrt(np.maximum(second - first**2 / count, 0) / (count - 1))
        pooled = np.maximum(within, 0) / np.maximum(n - k, 1) * (1 - inverses / np.maximum(k, 1))
        return Forecasts(
            np.where(n >= MIN_SPECIMENS, self._shift + first / count, np.nan),
            np.maximum(deviation, MIN_SCATTER) * np.sqrt(1 + 1 / count),
            count - 1,
            np.sqrt(np.maximum(pooled, 0)) * (by_study & (n > k)),
            (n - k) * by_study,
        )


def _terms(sums: Array, numbers: Indices) -> Array:
    """What each study adds to the totals, from its count, its sum and its sum of squares."""
    n, total, squares = sums
    inverse = (n > 0) / np.maximum(n, 1)
    mean, named = total * inverse, (n > 0) & (numbers > 0)
    return np.array([*sums, n > 0, named, mean, mean**2, squares - total * mean, inverse])
