"""The random resistance of one limit state in one concrete class: what every method reads."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.materials import CONCRETE_CLASSES, ConcreteClass
from nsm_gui.core.probability.distributions import Distribution, Lognormal, Normal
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
    materials = [_materials(limit_state, median, concrete, settings) for concrete in classes]
    # A normal distribution reaches below zero, where a material has no strength left.
    normal = [name for name, one in materials[0][0].items() if isinstance(one, Normal)]

    def theoretical(values: Mapping[str, Array]) -> Array:
        positive = {**values, **{name: np.maximum(values[name], 1e-100) for name in normal}}
        # Without random inputs the specimen cancels, whatever the model.
        with np.errstate(all="ignore"):
            return limit_state.resistance({**median, **positive}) if median else np.asarray(1.0)

    # For every class at once: the design equation, and then the model at each probe.
    trials = {
        name: np.array(
            [
                [design[name], *inputs[name].from_standard_normal(z).tolist()]
                for inputs, design in materials
            ]
        )
        for name, z in zip(limit_state.random_inputs, _PROBES, strict=False)
    }
    found = np.broadcast_to(theoretical(trials), (len(classes), 1 + _PROBES.shape[1]))
    if not ((found[:, 0] > 0) & (found[:, 0] < math.inf)).all():
        raise AnalysisError("the model gives no positive resistance for the median specimen")

    per = limit_state.design_form.per
    divisors = (
        np.full(len(classes), math.prod(median[name] for name in per)) if per else found[:, 0]
    )
    stated = found / divisors[:, None]
    resistances: list[Resistance] = []
    for concrete, (inputs, _), divisor, row in zip(
        classes, materials, divisors, stated, strict=True
    ):
        response = partial(_stated, theoretical, float(divisor))
        described = limit_state, sample, concrete, inputs, response, float(row[0])
        if resistances and (ratio := _multiple(row[1:], stated[0, 1:])):
            first, product = resistances[0], resistances[0].distribution
            scaled = ProductDistribution(error, product.nodes * ratio, product.weights)
            resistances.append(
                Resistance(*described, scaled, first.exact_quantile * ratio, (first, ratio))
            )
        else:
            integral = integrate_product(error, response, inputs, settings.probability)
            resistances.append(Resistance(*described, *integral))
    return resistances


def _stated(theoretical: Response, divisor: float, drawn: Mapping[str, Array]) -> Array:
    return theoretical(drawn) / divisor


def _multiple(probed: Array, first: Array) -> float | None:
    """A power law of the concrete's strength has the same shape in every class."""
    ratios = probed / first
    return float(ratios[0]) if ratios.max() <= ratios.min() * (1 + 1e-12) else None


def _median(values: Array) -> float:
    """One of the values, so that a count or a category stays valid."""
    known = np.sort(values[~np.isnan(values)])
    return float(known[(len(known) - 1) // 2]) if len(known) else math.nan


def _materials(
    limit_state: LimitState,
    specimen: Mapping[str, float],
    concrete: ConcreteClass | None,
    settings: Settings,
) -> tuple[dict[str, Distribution], dict[str, float]]:
    """Each random input's distribution, and the value that the design equation takes."""
    materials, inputs, design = settings.materials, {}, dict(specimen)
    for name, tie in limit_state.random_inputs.items():
        if tie.material:
            inputs[name] = materials.distribution(tie.material, concrete)
            design[name] = materials.value(tie.material, tie.level, concrete)
        elif specimen[name] > 0:
            inputs[name] = Lognormal.from_moments(
                specimen[name], tie.sd or tie.cov * specimen[name]
            )
        else:
            raise AnalysisError(f"{name} cannot be random, because its median is not above zero")
    return inputs, design
