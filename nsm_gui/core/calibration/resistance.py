"""The random resistance of one limit state in one concrete class: what every method reads."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import NamedTuple, TypeVar

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.forecast import reliability_index
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.materials import CONCRETE_CLASSES, ConcreteClass, Materials
from nsm_gui.core.probability.distributions import Distribution, Lognormal, Normal
from nsm_gui.core.probability.quadrature import (
    ProductDistribution,
    Response,
    Theoretical,
    integrate_product,
)
from nsm_gui.core.probability.student import StudentSum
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
        return self.index_at(self.design_value(factor))

    def index_at(self, design_value: float, forecast: StudentSum | None = None) -> float:
        """The same of a design value, under the fitted model error or under a forecast of it.

        Classes that are multiples of one another share an integral, where their values are too.
        """
        origin, ratio = self.multiple_of or (self, 1.0)
        value = float(f"{design_value / ratio:.12e}")  # without the rounding that parts them
        known, product = origin._indices, origin.distribution
        if (index := known.get((forecast, value))) is None:
            index = known[forecast, value] = (
                reliability_index(forecast, product, value)
                if forecast
                else product.reliability_index(value)
            )
        return index

    @cached_property
    def _indices(self) -> dict[tuple[StudentSum | None, float], float]:
        return {}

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


class _InClass(NamedTuple):
    """What a resistance takes from the model and the materials, and not from the tests' results."""

    concrete: ConcreteClass | None
    theoretical: Theoretical
    unfactored: float
    ratio: float | None
    """To the first class, if it is a multiple of that."""


def build_resistances(
    table: SpecimenTable,
    limit_state: LimitState,
    sample: Sample,
    error: Distribution,
    settings: Settings,
) -> list[Resistance]:
    """One resistance, or one for each concrete class."""
    needed = limit_state.inputs if limit_state.random_inputs or limit_state.design_form.per else ()
    median = tuple((name, _median(table.values(name)[sample.rows])) for name in needed)
    resistances: list[Resistance] = []
    for concrete, theoretical, unfactored, ratio in _in_classes(
        limit_state, median, settings.materials
    ):
        inputs, response = theoretical.inputs, theoretical.response
        described = limit_state, sample, concrete, inputs, response, unfactored
        if ratio:
            first, product = resistances[0], resistances[0].distribution
            scaled = ProductDistribution(error, product.nodes * ratio, product.weights)
            resistances.append(
                Resistance(*described, scaled, first.exact_quantile * ratio, (first, ratio))
            )
        else:
            integral = integrate_product(error, theoretical, settings.probability)
            resistances.append(Resistance(*described, *integral))
    return resistances


@lru_cache(maxsize=64)
def _in_classes(
    limit_state: LimitState, specimen: tuple[tuple[str, float], ...], assumed: Materials
) -> tuple[_InClass, ...]:
    """Kept, since few edits move the median specimen."""
    median = dict(specimen)
    classes = CONCRETE_CLASSES if limit_state.depends_on_concrete else (None,)
    materials = [_materials(limit_state, median, concrete, assumed) for concrete in classes]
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
    responses = (partial(_stated, theoretical, divisor) for divisor in divisors.tolist())
    in_each = map(Theoretical, responses, (inputs for inputs, _ in materials))
    return tuple(map(_InClass, classes, in_each, stated[:, 0].tolist(), _multiples(stated[:, 1:])))


def _stated(theoretical: Response, divisor: float, drawn: Mapping[str, Array]) -> Array:
    return theoretical(drawn) / divisor


def _multiples(probed: Array) -> list[float | None]:
    """A power law of the concrete's strength has the same shape in every class."""
    ratios = probed[1:] / probed[0]
    alike = ratios.max(axis=1) <= ratios.min(axis=1) * (1 + 1e-12)
    return [
        None,
        *(float(row[0]) if same else None for row, same in zip(ratios, alike, strict=True)),
    ]


def _median(values: Array) -> float:
    """One of the values, so that a count or a category stays valid."""
    ordered = np.sort(values)
    known = ordered.searchsorted(math.nan)  # which is sorted last
    return float(ordered[(known - 1) // 2]) if known else math.nan


def _materials(
    limit_state: LimitState,
    specimen: Mapping[str, float],
    concrete: ConcreteClass | None,
    materials: Materials,
) -> tuple[dict[str, Distribution], dict[str, float]]:
    """Each random input's distribution, and the value that the design equation takes."""
    inputs, design = {}, dict(specimen)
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
