"""How well a family fits a sample. The p-values allow for the parameters having been fitted."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.probability.distributions import (
    FAMILIES,
    Distribution,
    Lognormal,
    Normal,
    Weibull,
)
from nsm_gui.core.probability.normality import dagostino_pearson, shapiro_wilk

_FEWEST_TO_TEST = 8
_SIMULATED_SAMPLES = 1999
_LARGEST_SIMULATED = 400
"""Scaled by √n, the statistics have settled by this size."""
_SETTLED = 1e-8


@dataclass(frozen=True)
class Fit:
    distribution: Distribution
    log_likelihood: float
    anderson_darling: float | None
    kolmogorov_smirnov: float | None
    shapiro_wilk: float | None
    dagostino: float | None
    """p-values, or None where the test does not apply."""

    @property
    def aic(self) -> float:
        return 4 - 2 * self.log_likelihood


def _anderson_darling(levels: Array) -> Array:
    """From the fitted probabilities of sorted values, along the last axis."""
    n, levels = levels.shape[-1], np.minimum(np.maximum(levels, 1e-300), 1 - 1e-16)
    logs = np.log(levels) + np.log1p(-levels[..., ::-1])
    return -n - logs.dot(np.arange(1.0, 2 * n, 2)) / n


def _kolmogorov(levels: Array) -> Array:
    n = levels.shape[-1]
    return math.sqrt(n) * (np.abs(levels - (np.arange(n) + 0.5) / n).max(axis=-1) + 0.5 / n)


def is_rejected(fit: Distribution, sample: Array) -> bool:
    """By Anderson-Darling at 5 %, with Stephens's critical values for fitted parameters."""
    n = len(sample)
    if n < _FEWEST_TO_TEST:
        return False
    statistic = float(_anderson_darling(fit.cdf(np.sort(sample))))
    if isinstance(fit, Weibull):
        return statistic * (1 + 0.2 / math.sqrt(n)) > 0.757
    return statistic * (1 + 0.75 / n + 2.25 / n**2) > 0.752


@lru_cache(maxsize=32)
def _by_chance(n: int, weibull: bool) -> tuple[Array, Array]:
    """Both statistics for samples that truly are of the family. They depend on no parameter."""
    truth = Weibull(1, 1) if weibull else Normal(1, 1)
    samples = np.sort(truth.draw(np.random.default_rng(n), n * _SIMULATED_SAMPLES).reshape(-1, n))
    if weibull:
        logs, shape = np.log(samples), np.ones((len(samples), 1))
        powers, log_mean = (logs, logs**2), logs.mean(axis=1, keepdims=True)
        for _ in range(12):  # Newton's method on the likelihood equation
            weights = np.exp(shape * logs)
            total = weights.sum(axis=1, keepdims=True)
            mean, square = (np.vecdot(weights, power)[:, None] / total for power in powers)
            step = (mean - log_mean - 1 / shape) / (square - mean**2 + shape**-2)
            shape = np.maximum(shape - step, shape / 2)
            if np.abs(step).max() < _SETTLED:
                break
        standard = np.exp(shape * logs)
        standard /= standard.mean(axis=1, keepdims=True)
    else:
        standard = 1 + (samples - samples.mean(axis=1, keepdims=True)) / samples.std(
            axis=1, keepdims=True
        )
    levels = truth.cdf(standard)
    return _anderson_darling(levels), _kolmogorov(levels)


def compare_fits(sample: Array) -> list[Fit]:
    """Every family, the best by AIC first."""
    ordered = np.sort(sample)
    return sorted(
        (_judge(family.fit(ordered), ordered) for family in FAMILIES.values()),
        key=lambda fit: fit.aic,
    )


def _judge(fit: Distribution, ordered: Array) -> Fit:
    n, likelihood = len(ordered), float(np.log(np.maximum(fit.pdf(ordered), 1e-300)).sum())
    if n < _FEWEST_TO_TEST:
        return Fit(fit, likelihood, None, None, None, None)
    levels, chance = (
        fit.cdf(ordered),
        _by_chance(min(n, _LARGEST_SIMULATED), isinstance(fit, Weibull)),
    )
    ad, ks = (
        float((1 + (simulated >= seen).sum()) / (1 + len(simulated)))
        for simulated, seen in zip(
            chance, (_anderson_darling(levels), _kolmogorov(levels)), strict=True
        )
    )
    if isinstance(fit, Weibull):
        return Fit(fit, likelihood, ad, ks, None, None)
    normal = np.log(ordered) if isinstance(fit, Lognormal) else ordered
    shapiro = shapiro_wilk(normal) if n <= 5000 else None
    return Fit(fit, likelihood, ad, ks, shapiro, dagostino_pearson(normal) if n >= 20 else None)
