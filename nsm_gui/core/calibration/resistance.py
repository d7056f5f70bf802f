"""The random resistance of one limit state in one concrete class: what every method reads."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.materials import CONCRETE_CLASSES, ConcreteClass
from nsm_gui.core.probability.distributions import Distribution, Lognormal
from nsm_gui.core.probability.quadrature import ProductDistribution, Response, integrate_product
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.table import SpecimenTable

_PROBES = 7 * np.sin(np.outer([1.0, 2.3, 4.1], np.arange(24)))
"""Standard normal values, spread over the whole range of up to three inputs."""

Value = TypeVar("Value", float, Array)


@dataclass(frozen=True, eq=False)
class Resistance:
    """R = δ·Rt(X) at the median specimen, stated as the design form's ``quantity``."""

    limit_state: LimitState
    sample: Sample
    concrete: ConcreteClass | None
    random_inputs: Mapping[str, Distribution]
    response: Response
    unfactored: float
    """The design equation without its factor."""
    distribution: ProductDistribution
    exact_quantile: float
    multiple_of: "tuple[Resistance, float] | None" = None
    """Another class's resistance, and the number that turns it into this one."""

    def factor(self, design_value: Value) -> Value:
        divides = self.limit_state.design_form.divides
        return self.unfactored / design_value if divides else design_value

    def design_value(self, factor: float) -> float:
        # Both ways of applying a factor are their own inverse.
        return self.factor(factor)

    def reliability_index(self, factor: float) -> float:
        """−Φ⁻¹ of the chance that the resistance falls below what the factor makes of it."""
        return self.distribution.reliability_index(self.design_value(factor))

    @cached_property
    def first_order(self) -> tuple[float, dict[str, float]]:
        """The response at the means, and the CoV that each random input gives it."""
        means = {name: np.asarray(d.mean) for name, d in self.random_inputs.items()}
        centre, covs = float(self.response(means)), {}
        for name, distribution in self.random_inputs.items():
            low, high = (
                self.response({**means, name: means[name] * (1 + side * 1e-5)}) for side in (-1, 1)
            )
            covs[name] = abs(float(high - low)) / 2e-5 / centre * distribution.cov
        return centre, covs

    @cached_property
    def probed(self) -> Array:
        return _at_probes(self.response, self.random_inputs)

    @property
    def material_cov(self) -> float:
        return math.hypot(*self.first_order[1].values())

    def span(self) -> tuple[float, float]:
        """The range worth drawing: from below the design value to the far upper tail."""
        mean, sd = self.distribution.mean, self.distribution.sd
        return max(self.exact_quantile - 1.2 * sd, 0.0), mean + 3.8 * sd


def build_resistances(
    table: SpecimenTable,
    limit_state: LimitState,
    sample: Sample,
    error: Distribution,
    settings: Settings,
) -> list[Resistance]:
    """One resistance, or one for each concrete class."""
    needed = limit_state.inputs if limit_state.random_inputs or limit_state.design_form.per else ()
    median = {name: _median(table.values(name)[sample.rows]) for name in needed}
    classes = CONCRETE_CLASSES if limit_state.depends_on_concrete else (None,)
    resistances: list[Resistance] = []
    for concrete in classes:
        first = resistances[0] if resistances else None
        resistances.append(
            _resistance(limit_state, sample, median, error, concrete, settings, first)
        )
    return resistances


def _at_probes(response: Response, inputs: Mapping[str, Distribution]) -> Array:
    return response(
        {
            name: d.from_standard_normal(z)
            for (name, d), z in zip(inputs.items(), _PROBES, strict=False)
        }
    )


def _median(values: Array) -> float:
    """One of the values, so that a count or a category stays valid."""
    known = np.sort(values[~np.isnan(values)])
    return float(known[(len(known) - 1) // 2]) if len(known) else math.nan


def _resistance(
    limit_state: LimitState,
    sample: Sample,
    specimen: Mapping[str, float],
    error: Distribution,
    concrete: ConcreteClass | None,
    settings: Settings,
    first: Resistance | None,
) -> Resistance:
    materials, ties = settings.materials, limit_state.random_inputs
    inputs, design_inputs = {}, dict(specimen)
    for name, tie in ties.items():
        if tie.material:
            inputs[name] = materials.distribution(tie.material, concrete)
            design_inputs[name] = materials.value(tie.material, tie.level, concrete)
        elif specimen[name] > 0:
            inputs[name] = Lognormal.from_moments(
                specimen[name], tie.sd or tie.cov * specimen[name]
            )
        else:
            raise AnalysisError(f"{name} cannot be random, because its median is not above zero")

    def theoretical(values: Mapping[str, Array | float]) -> Array:
        # Without random inputs the specimen cancels, whatever the model.
        with np.errstate(all="ignore"):
            return limit_state.resistance(values) if specimen else np.asarray(1.0)

    unfactored = float(theoretical(design_inputs))
    if not 0 < unfactored < math.inf:
        raise AnalysisError("the model gives no positive resistance for the median specimen")
    per = limit_state.design_form.per
    divisor = math.prod(specimen[name] for name in per) if per else unfactored

    def response(drawn: Mapping[str, Array]) -> Array:
        # A normal distribution reaches below zero, where a material has no strength left.
        positive = {name: np.maximum(values, 1e-100) for name, values in drawn.items()}
        return theoretical({**specimen, **positive}) / divisor

    described = limit_state, sample, concrete, inputs, response, unfactored / divisor
    if first:
        # A power law of the concrete's strength has the same shape in every class.
        ratios = _at_probes(response, inputs) / first.probed
        if ratios.max() <= ratios.min() * (1 + 1e-12):
            ratio, product = float(ratios[0]), first.distribution
            scaled = ProductDistribution(error, product.nodes * ratio, product.weights)
            return Resistance(*described, scaled, first.exact_quantile * ratio, (first, ratio))
    return Resistance(*described, *integrate_product(error, response, inputs, settings.probability))
