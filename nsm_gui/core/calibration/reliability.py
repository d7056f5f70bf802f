"""The reliability of a member designed exactly to a factor, under permanent and variable load."""

import math
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.probability.distributions import Distribution, Gumbel, Lognormal, Normal
from nsm_gui.core.probability.form import reliability_indices

LOAD_RATIOS = np.linspace(0, 1, 11)
"""χ, the variable load's share of the characteristic total."""
LOAD_FAMILIES = ("normal", "lognormal", "gumbel")
CAVEAT = "The default load models are not checked against a standard."


@dataclass(frozen=True)
class Load:
    family: str
    mean: float
    """As a share of the characteristic value."""
    cov: float
    factor: float

    def __post_init__(self) -> None:
        if self.family not in LOAD_FAMILIES:
            raise InputError(
                f"A load cannot be {quoted(self.family)}. Use {listing(LOAD_FAMILIES, 'or')}."
            )
        for name, value, low, high in (
            ("mean", self.mean, 0.05, 3),
            ("CoV", self.cov, 0.005, 1.5),
            ("partial factor", self.factor, 0.5, 3),
        ):
            if not low <= value <= high:
                raise InputError(
                    f"A load's {name} must be from {low:g} to {high:g}, not {value:g}."
                )

    @property
    def distribution(self) -> Distribution | Gumbel:
        moments = self.mean, self.mean * self.cov
        if self.family == "gumbel":
            return Gumbel(*moments)
        return Normal(*moments) if self.family == "normal" else Lognormal.from_moments(*moments)


@dataclass(frozen=True)
class Loads:
    permanent: Load = Load("normal", 1.0, 0.10, 1.35)
    variable: Load = Load("gumbel", 0.6, 0.35, 1.5)


@dataclass(frozen=True, eq=False)
class Reliability:
    """At each of ``LOAD_RATIOS``; NaN where FORM did not converge."""

    beta: Array
    just_enough: Array
    """The factor that would give the target exactly."""

    def governing(self, divides: bool) -> tuple[float, float] | None:
        """The load ratio and the factor that meets the target at every ratio."""
        if np.isnan(self.just_enough).any():
            return None
        worst = int(self.just_enough.argmax() if divides else self.just_enough.argmin())
        return float(LOAD_RATIOS[worst]), float(self.just_enough[worst])


def indices_under_load(
    resistance: Resistance, design_values: Array, loads: Loads, start: Array | None = None
) -> tuple[Array, Array]:
    """β of R − G − Q at each load ratio, for members with γG·Gk + γQ·Qk at the design value."""
    permanent, variable, inputs = loads.permanent, loads.variable, resistance.random_inputs
    total = design_values / (permanent.factor * (1 - LOAD_RATIOS) + variable.factor * LOAD_RATIOS)
    error, G, Q = resistance.distribution.error, permanent.distribution, variable.distribution

    def margin(u: Array) -> Array:
        materials = {
            name: d.from_standard_normal(u[..., 3 + i])
            for i, (name, d) in enumerate(inputs.items())
        }
        strength = error.from_standard_normal(u[..., 0]) * resistance.response(materials)
        load = (1 - LOAD_RATIOS) * G.from_standard_normal(
            u[..., 1]
        ) + LOAD_RATIOS * Q.from_standard_normal(u[..., 2])
        return (strength - total * load) / design_values

    return reliability_indices(margin, len(LOAD_RATIOS), 3 + len(inputs), start)


def reliability_under_load(
    resistance: Resistance, design_value: float, loads: Loads, target: float
) -> Reliability:
    logs = np.full(len(LOAD_RATIOS), math.log(design_value))
    beta, points = indices_under_load(resistance, np.exp(logs), loads)
    found, slope = beta, np.full(len(logs), -3.0)
    with np.errstate(all="ignore"):
        for _ in range(25):  # the secant method, on the logarithm of the design value
            unsettled = np.abs(found - target) > 1e-4
            if not unsettled.any():
                break
            step = np.where(unsettled, np.clip((target - found) / slope, -0.7, 0.7), 0)
            logs, previous = logs + step, found
            found, points = indices_under_load(resistance, np.exp(logs), loads, points)
            slope = np.where(unsettled, np.minimum((found - previous) / step, -0.05), slope)
    just_enough = np.where(np.abs(found - target) <= 1e-4, np.exp(logs), np.nan)
    return Reliability(beta, resistance.factor(just_enough))
