"""The distribution of a resistance R = δ·g(X), by quadrature over the random inputs X."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

import numpy as np
import scipy
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array, read_only
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.probability.distributions import Distribution
from nsm_gui.core.probability.roots import positive_root

Response = Callable[[Mapping[str, Array]], Array]
"""g(X): the theoretical resistance for arrays of the random inputs."""

_MAX_NODES = 1_000_000
_TOLERANCE = 1e-7
_TOLERANCE_ON_FINEST_GRID = 1e-4
# Successive grids share no nodes, so they cannot agree by making the same mistake.
_REFINEMENT = 0.618
_MOST_KEPT_NODES = 50_000
_NEWTON_STEPS = 8
_SETTLED = 1e-6
"""After a step of Newton's as short as this, the error is of the order of its square."""


@dataclass(frozen=True, eq=False)
class ProductDistribution:
    """A model error times a theoretical resistance that takes ``nodes`` with ``weights``."""

    error: Distribution
    nodes: Array
    weights: Array

    @cached_property
    def mean(self) -> float:
        return self.error.mean * float(self.weights @ self.nodes)

    @cached_property
    def sd(self) -> float:
        centre = float(self.weights @ self.nodes)
        variance = float(self.weights @ (self.nodes - centre) ** 2)
        return math.sqrt(self.error.sd**2 * (centre**2 + variance) + self.error.mean**2 * variance)

    def cdf(self, resistance: ArrayLike) -> Array:
        return self.error.cdf(np.divide.outer(resistance, self.nodes)) @ self.weights

    def pdf(self, resistance: ArrayLike) -> Array:
        return self.error.pdf(np.divide.outer(resistance, self.nodes)) @ (self.weights / self.nodes)

    def quantile(self, probability: float, guess: float | None = None) -> float:
        def excess(resistance: float) -> float:
            return math.log(max(float(self.cdf(resistance)), 1e-300) / probability)

        guess = guess or self.error.quantile(probability) * float(self.weights @ self.nodes)
        guess = guess if guess > 0 else self.mean
        return self._by_newton(probability, guess) or positive_root(excess, guess)

    def _by_newton(self, probability: float, guess: float) -> float | None:
        """Φ⁻¹(P) is nearly straight along ln R. None where it is not, as when it has steps."""
        target, at = float(scipy.special.ndtri(probability)), math.log(guess)
        logs = np.log(self.nodes)
        for _ in range(_NEWTON_STEPS):
            chances, slopes = self.error.at_logs(at - logs)
            probit = float(scipy.special.ndtri(chances.dot(self.weights)))
            slope = float(slopes.dot(self.weights))
            if not (abs(probit) < 30 and slope > 0):
                break
            step = (target - probit) * math.exp(-(probit**2) / 2) / math.sqrt(2 * math.pi) / slope
            if not abs(step) < 2:
                break
            at += step
            if max(abs(step), abs(target - probit) / 10) < _SETTLED:
                return math.exp(at)
        return None

    def reliability_index(self, resistance: float) -> float:
        """−Φ⁻¹(P(R ≤ resistance))."""
        chance = float(self.error.cdf(resistance / self.nodes).dot(self.weights))
        return -float(scipy.special.ndtri(min(max(chance, 1e-300), 1 - 1e-16)))

    def coarsened(self, bins: int) -> "ProductDistribution":
        """The same distribution on few nodes: close enough to draw, and quick at any size."""
        if len(self.nodes) <= bins:
            return self
        slots = (self.nodes * ((bins - 1) / self.nodes.max())).astype(np.int64)
        weights = np.bincount(slots, self.weights).astype(float)
        totals = np.bincount(slots, self.weights * self.nodes)
        filled = weights > 0
        return ProductDistribution(self.error, totals[filled] / weights[filled], weights[filled])


@dataclass(frozen=True, eq=False)
class Theoretical:
    """g(X) with the distributions of X. Its grids do not depend on the model error."""

    response: Response
    inputs: Mapping[str, Distribution]

    def on_grid(self, reach: float, step: float) -> tuple[Array, Array]:
        """Nodes and weights."""
        is_small = (2 * reach / step) ** len(self.inputs) <= _MOST_KEPT_NODES
        return (_kept_grid if is_small else _grid)(self, reach, step)


def integrate_product(
    error: Distribution, theoretical: Theoretical, probability: float
) -> tuple[ProductDistribution, float]:
    """The distribution of δ·g(X) and its quantile, on a grid refined until that settles.

    A fixed rule would be silently wrong when δ scatters much less than the materials,
    because the integrand is then nearly a step.
    """
    reach = max(7.0, 4.5 - float(scipy.special.ndtri(probability)))
    step, quantile, inputs = 0.7, None, theoretical.inputs
    while True:
        product = ProductDistribution(error, *theoretical.on_grid(reach, step))
        previous, quantile = quantile, _positive_quantile(product, probability, quantile)
        if not inputs:
            return product, quantile
        change = abs(quantile / previous - 1) if previous else math.inf
        if change < _TOLERANCE:
            return product, quantile
        step *= _REFINEMENT
        if (2 * reach / step) ** len(inputs) > _MAX_NODES:
            if change < _TOLERANCE_ON_FINEST_GRID:
                return product, quantile
            raise AnalysisError(
                "the model error scatters too little beside the materials for the integration "
                "to converge"
            )


def _grid(theoretical: Theoretical, reach: float, step: float) -> tuple[Array, Array]:
    """The trapezoidal rule in standard normal space, which converges geometrically."""
    response, inputs = theoretical.response, theoretical.inputs
    last = math.ceil(reach / step)
    z = step * np.arange(-last, last + 1)
    density = np.exp(-0.5 * z**2)
    axes = np.ix_(*(marginal.from_standard_normal(z) for marginal in inputs.values()))
    weights = reduce(np.multiply.outer, [density] * len(inputs), np.ones(()))
    matters = weights >= density[0] / 2
    nodes = np.broadcast_to(response(dict(zip(inputs, axes, strict=True))), weights.shape)[matters]
    if not np.isfinite(nodes).all() or (largest := nodes.max()) <= 0:
        raise AnalysisError("the model gives no resistance for some values of the materials")
    weights = weights[matters]
    return read_only(np.maximum(nodes, 1e-30 * largest)), read_only(weights / weights.sum())


_kept_grid = lru_cache(maxsize=64)(_grid)


def _positive_quantile(
    product: ProductDistribution, probability: float, guess: float | None
) -> float:
    error, centre = product.error, float(product.weights.dot(product.nodes))
    alone = error.quantile(probability)
    if alone <= 0:
        raise AnalysisError(
            f"a {error.family_name} model error with a CoV of {error.cov:.0%} "
            "gives a design resistance that is not positive. Choose a lognormal or Weibull one"
        )
    quantile = alone * centre
    if len(product.nodes) > 1:
        quantile = product.quantile(probability, guess or quantile)
    if quantile <= 1e-12 * error.mean * centre:
        raise AnalysisError(
            "the design resistance is not above zero, because the model error or a material "
            "scatters too widely"
        )
    return quantile
