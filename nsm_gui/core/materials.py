"""The random material properties that a calibration assumes."""

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.probability.distributions import FAMILIES, Distribution, Weibull

CONCRETE = "fc"
MEAN_OVER_CHARACTERISTIC = 8.0
"""fcm − fck, in MPa."""

COV_RANGE = (0.001, 0.5)


@dataclass(frozen=True)
class ConcreteClass:
    fck: int
    cube: int

    @property
    def name(self) -> str:
        return f"C{self.fck}/{self.cube}"


CONCRETE_CLASSES = tuple(
    ConcreteClass(fck, cube)
    for fck, cube in zip(
        (12, 16, 20, 25, 30, 35, 40, 45, 50, 55),
        (15, 20, 25, 30, 37, 45, 50, 55, 60, 67),
        strict=True,
    )
)


def class_position(fck: Array | float) -> Indices:
    """The class at or below a strength; the lowest class for anything weaker."""
    strengths = [concrete.fck for concrete in CONCRETE_CLASSES]
    return np.maximum(np.searchsorted(strengths, np.round(fck, 6), side="right") - 1, 0)


class Level(Enum):
    """Which value of a material goes into a design equation."""

    MEAN = "mean"
    CHARACTERISTIC = "characteristic"
    DESIGN = "design"


def require_family(family: str, place: str) -> None:
    if family not in FAMILIES:
        raise InputError(f"{place}: {quoted(family)} is not {listing(list(FAMILIES), 'or')}.")


@dataclass(frozen=True)
class Materials:
    """Stresses in MPa. The defaults are those of Coelho, Neves and Sena-Cruz."""

    ffu: Distribution = Weibull(shape=15.9, scale=2777.0)  # noqa: RUF009 (frozen)
    Ef: Distribution = Weibull(shape=26.2, scale=180_900.0)  # noqa: RUF009
    fc_family: str = "lognormal"
    fc_cov: float = 0.06
    gamma_c: float = 1.5

    def __post_init__(self) -> None:
        require_family(self.fc_family, "Concrete strength")
        low, high = COV_RANGE
        for name, cov in (
            ("FRP strength", _cov(self.ffu)),
            ("FRP modulus", _cov(self.Ef)),
            ("Concrete strength", self.fc_cov),
        ):
            if not low <= round(cov, 9) <= high:
                raise InputError(
                    f"{name}: the coefficient of variation must be from {100 * low:g} % to "
                    f"{100 * high:g} %, not {100 * cov:.4g} %."
                )
        if not 1 <= self.gamma_c <= 3:
            raise InputError(
                f"The concrete's partial factor gamma_c must be from 1 to 3, not {self.gamma_c:g}."
            )

    def distribution(self, material: str, concrete: ConcreteClass | None) -> Distribution:
        if material == CONCRETE and concrete:
            mean = concrete.fck + MEAN_OVER_CHARACTERISTIC
            return FAMILIES[self.fc_family].from_moments(mean, self.fc_cov * mean)
        return {"ffu": self.ffu, "Ef": self.Ef}[material]

    def value(self, material: str, level: Level, concrete: ConcreteClass | None) -> float:
        if level is Level.MEAN:
            return self.distribution(material, concrete).mean
        if material == CONCRETE and concrete:
            return concrete.fck / (self.gamma_c if level is Level.DESIGN else 1)
        return self.distribution(material, concrete).quantile(0.05)


def _cov(distribution: Distribution) -> float:
    try:
        return distribution.cov
    except OverflowError:
        return math.inf
