"""The distribution of a resistance R = δ·g(X), by quadrature over the random inputs X."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
import scipy
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array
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

        return positive_root(excess, guess or self.mean)

    def reliability_index(self, resistance: float) -> float:
        """−Φ⁻¹(P(R ≤ resistance))."""
        return -float(scipy.special.ndtri(min(max(float(self.cdf(resistance)), 1e-300), 1 - 1e-16)))

    def coarsened(self, bins: int) -> "ProductDistribution":
        """The same distribution on few nodes: close enough to draw, and quick at any size."""
        if len(self.nodes) <= bins:
            return self
        slots = (self.nodes * ((bins - 1) / self.nodes.max())).astype(np.int64)
        weights = np.bincount(slots, self.weights).astype(float)
        totals = np.bincount(slots, self.weights * self.nodes)
        filled = weights > 0
        return ProductDistribution(self.error, totals[filled] / weights[filled], weights[filled])


def integrate_product(
    error: Distribution, response: Response, inputs: Mapping[str, Distribution], probability: float
) -> tuple[ProductDistribution, float]:
    """The distribution of δ·g(X) and its quantile, on a grid refined until that settles.

    A fixed rule would be silently wrong when δ scatters much less than the materials,
    because the integrand is then nearly a step.
    """
    reach = max(7.0, 4.5 - float(scipy.special.ndtri(probability)))
    step, quantile = 0.7, None
    while True:
        product = _on_grid(error, response, inputs, reach, step)
        _require_positive_quantile(product, probability)
        if not inputs:
            return product, error.quantile(probability) * float(product.nodes[0])
        previous, quantile = (
            quantile,
            product.quantile(
                probability, quantile or error.quantile(probability) * product.mean / error.mean
            ),
        )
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


def _on_grid(
    error: Distribution,
    response: Response,
    inputs: Mapping[str, Distribution],
    reach: float,
    step: float,
) -> ProductDistribution:
    """The trapezoidal rule in standard normal space, which converges geometrically."""
    last = math.ceil(reach / step)
    z = step * np.arange(-last, last + 1)
    density = np.exp(-0.5 * z**2)
    axes = np.ix_(*(marginal.from_standard_normal(z) for marginal in inputs.values()))
    weights = reduce(np.multiply.outer, [density] * len(inputs), np.ones(()))
    nodes = np.broadcast_to(response(dict(zip(inputs, axes, strict=True))), weights.shape)
    matters = weights >= density[0] / 2
    if not np.isfinite(nodes[matters]).all() or nodes[matters].max() <= 0:
        raise AnalysisError("the model gives no resistance for some values of the materials")
    nodes = np.maximum(nodes[matters], 1e-30 * nodes[matters].max())
    return ProductDistribution(error, nodes, weights[matters] / weights[matters].sum())


def _require_positive_quantile(product: ProductDistribution, probability: float) -> None:
    if product.error.cdf(0.0) >= probability:
        raise AnalysisError(
            f"a {product.error.family_name} model error with a CoV of {product.error.cov:.0%} "
            "gives a design resistance that is not positive. Choose a lognormal or Weibull one"
        )
    if product.cdf(1e-12 * product.mean) >= probability:
        raise AnalysisError(
            "the design resistance is not above zero, because the model error or a material "
            "scatters too widely"
        )
