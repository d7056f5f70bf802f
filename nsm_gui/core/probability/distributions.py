"""Two-parameter distributions with the location fixed at zero.

Fits are maximum likelihood with the divisor n, which reproduces the published factors.
A free location would raise the design quantile, to the unsafe side.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import Text, text
from nsm_gui.core.probability.roots import positive_root

_TINY = 1e-300


def _require_positive(**parameters: float) -> None:
    for name, value in parameters.items():
        if not (math.isfinite(value) and value > 0):
            raise InputError(f"the {name} must be above zero, not {value:g}")


def _log(x: ArrayLike) -> Array:
    return np.log(np.maximum(x, _TINY))


def mean_and_deviation(sample: Array, lost: int = 0) -> tuple[float, float]:
    """The digits of NumPy's ``mean`` and ``std``, in a third of their time on a usual sample."""
    mean = float(sample.sum()) / len(sample)
    gaps = sample - mean
    return mean, math.sqrt((gaps * gaps).sum() / (len(sample) - lost))


class Distribution(ABC):
    family: ClassVar[str]
    family_name: ClassVar[str]
    """The family as it reads inside a sentence."""

    @classmethod
    @abstractmethod
    def fit(cls, sample: Array) -> Self: ...

    @classmethod
    @abstractmethod
    def from_moments(cls, mean: float, sd: float) -> Self: ...

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def sd(self) -> float: ...

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Array: ...

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Array: ...

    @abstractmethod
    def at_logs(self, logs: Array) -> tuple[Array, Array]:
        """The ``cdf`` at exp(logs), and its slope along the logarithm."""

    @abstractmethod
    def from_standard_normal(self, z: ArrayLike) -> Array:
        """The values that have the same probabilities as the standard normal values ``z``."""

    @abstractmethod
    def parameters(self) -> Text: ...

    @property
    def cov(self) -> float:
        return self.sd / self.mean

    def quantile(self, probability: float) -> float:
        return float(self.from_standard_normal(scipy.special.ndtri(probability)))

    def draw(self, generator: "np.random.Generator", size: int) -> Array:
        return self.from_standard_normal(generator.standard_normal(size))


@dataclass(frozen=True)
class Normal(Distribution):
    family = family_name = "normal"
    mu: float
    sigma: float

    def __post_init__(self) -> None:
        _require_positive(mean=self.mu, deviation=self.sigma)

    @classmethod
    def fit(cls, sample: Array) -> Self:
        return cls(*mean_and_deviation(sample))

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> Self:
        return cls(mean, sd)

    @property
    def mean(self) -> float:
        return self.mu

    @property
    def sd(self) -> float:
        return self.sigma

    def pdf(self, x: ArrayLike) -> Array:
        z = (np.asarray(x) - self.mu) / self.sigma
        return np.exp(-0.5 * z**2) / (self.sigma * math.sqrt(2 * math.pi))

    def cdf(self, x: ArrayLike) -> Array:
        return scipy.special.ndtr((np.asarray(x, dtype=float) - self.mu) / self.sigma)

    def at_logs(self, logs: Array) -> tuple[Array, Array]:
        x = np.exp(logs) / self.sigma
        z = x - self.mu / self.sigma
        return scipy.special.ndtr(z), x * np.exp(-0.5 * z * z) / math.sqrt(2 * math.pi)

    def from_standard_normal(self, z: ArrayLike) -> Array:
        return self.mu + self.sigma * np.asarray(z)

    def parameters(self) -> Text:
        return text("$mu$ = {}, $sigma$ = {}", f"{self.mu:.5g}", f"{self.sigma:.5g}")


@dataclass(frozen=True)
class Lognormal(Distribution):
    """``mu`` and ``sigma`` are the mean and deviation of the logarithm."""

    family = family_name = "lognormal"
    mu: float
    sigma: float

    def __post_init__(self) -> None:
        _require_positive(median=math.exp(min(self.mu, 700)), deviation=self.sigma)

    @classmethod
    def fit(cls, sample: Array) -> Self:
        return cls(*mean_and_deviation(np.log(sample)))

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> Self:
        _require_positive(mean=mean, deviation=sd)
        variance = math.log1p((sd / mean) ** 2)
        return cls(math.log(mean) - variance / 2, math.sqrt(variance))

    @property
    def mean(self) -> float:
        return math.exp(self.mu + self.sigma**2 / 2)

    @property
    def sd(self) -> float:
        return self.mean * math.sqrt(math.expm1(self.sigma**2))

    def pdf(self, x: ArrayLike) -> Array:
        logs = _log(x)
        z = (logs - self.mu) / self.sigma
        return np.exp(-0.5 * z**2 - logs) / (self.sigma * math.sqrt(2 * math.pi))

    def cdf(self, x: ArrayLike) -> Array:
        return scipy.special.ndtr((_log(x) - self.mu) / self.sigma)

    def at_logs(self, logs: Array) -> tuple[Array, Array]:
        z = (logs - self.mu) / self.sigma
        return scipy.special.ndtr(z), np.exp(-0.5 * z * z) / (self.sigma * math.sqrt(2 * math.pi))

    def from_standard_normal(self, z: ArrayLike) -> Array:
        return np.exp(self.mu + self.sigma * np.asarray(z))

    def parameters(self) -> Text:
        return text("$mu_ln$ = {}, $sigma_ln$ = {}", f"{self.mu:.5g}", f"{self.sigma:.5g}")


@dataclass(frozen=True)
class Weibull(Distribution):
    family = "weibull"
    family_name = "Weibull"
    shape: float
    scale: float

    def __post_init__(self) -> None:
        _require_positive(shape=self.shape, scale=self.scale)

    @classmethod
    def fit(cls, sample: Array) -> Self:
        # Relative to the largest value, no power can overflow.
        logs = np.log(sample / sample.max())

        def likelihood_slope(shape: float) -> float:
            return float(np.average(logs, weights=np.exp(shape * logs)) - logs.mean() - 1 / shape)

        shape = positive_root(likelihood_slope, guess=1.2 / float(logs.std()))
        return cls(shape, float(sample.max() * np.exp(shape * logs).mean() ** (1 / shape)))

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> Self:
        _require_positive(mean=mean, deviation=sd)
        wanted = math.log1p((sd / mean) ** 2)
        shape = positive_root(lambda k: wanted - cls._log_moment_ratio(k), 1.2 / math.sqrt(wanted))
        return cls(shape, mean / math.gamma(1 + 1 / shape))

    @staticmethod
    def _log_moment_ratio(shape: float) -> float:
        """ln(1 + CoV²)."""
        return math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape)

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def sd(self) -> float:
        return self.mean * math.sqrt(max(math.expm1(self._log_moment_ratio(self.shape)), 0))

    def _log_hazard(self, x: ArrayLike) -> Array:
        return np.minimum(self.shape * (_log(x) - math.log(self.scale)), 700)

    def pdf(self, x: ArrayLike) -> Array:
        power = self._log_hazard(x)
        return np.where(np.asarray(x) > 0, self.shape * np.exp(power - np.exp(power) - _log(x)), 0)

    def cdf(self, x: ArrayLike) -> Array:
        return -np.expm1(-np.exp(self._log_hazard(x)))

    def at_logs(self, logs: Array) -> tuple[Array, Array]:
        hazard = np.exp(np.minimum(self.shape * (logs - math.log(self.scale)), 600))
        return -np.expm1(-hazard), self.shape * hazard * np.exp(-hazard)

    def from_standard_normal(self, z: ArrayLike) -> Array:
        return self.scale * (-scipy.special.log_ndtr(-np.asarray(z, dtype=float))) ** (
            1 / self.shape
        )

    def draw(self, generator: "np.random.Generator", size: int) -> Array:
        return self.scale * generator.standard_exponential(size) ** (1 / self.shape)

    def parameters(self) -> Text:
        return text("shape {}, scale {}", f"{self.shape:.5g}", f"{self.scale:.5g}")


@dataclass(frozen=True)
class Gumbel:
    """Of largest values, for variable loads."""

    mean: float
    sd: float

    def from_standard_normal(self, z: ArrayLike) -> Array:
        scale = self.sd * math.sqrt(6) / math.pi
        return self.mean - scale * (
            np.euler_gamma + np.log(-scipy.special.log_ndtr(np.asarray(z, dtype=float)))
        )


FAMILIES: dict[str, type[Distribution]] = {d.family: d for d in (Normal, Lognormal, Weibull)}
