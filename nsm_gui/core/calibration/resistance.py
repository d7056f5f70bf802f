"""The random resistance of one limit state in one concrete class: what every method reads."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.models.materials import CONCRETE_CLASSES, ConcreteClass
from nsm_gui.core.probability.distributions import Distribution
from nsm_gui.core.probability.quadrature import ProductDistribution, Response, integrate_product
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True, eq=False)
class Resistance:
    """R = δ·Rt(X) at the median specimen, stated as the design form's ``quantity``."""

    limit_state: LimitState
    concrete: ConcreteClass | None
    random_inputs: Mapping[str, Distribution]
    response: Response
    unfactored: float
    """The design equation without its factor."""
    distribution: ProductDistribution
    exact_quantile: float

    def factor(self, design_value: float) -> float:
        divides = self.limit_state.design_form.divides
        return self.unfactored / design_value if divides else design_value

    def design_value(self, factor: float) -> float:
        # Both ways of applying a factor are their own inverse.
        return self.factor(factor)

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
    median = {
        name: float(np.median(table.values(name)[sample.rows])) for name in limit_state.inputs
    }
    classes = CONCRETE_CLASSES if limit_state.depends_on_concrete else (None,)
    return [_resistance(limit_state, median, error, concrete, settings) for concrete in classes]


def _resistance(
    limit_state: LimitState,
    specimen: Mapping[str, float],
    error: Distribution,
    concrete: ConcreteClass | None,
    settings: Settings,
) -> Resistance:
    materials, ties = settings.materials, limit_state.random_inputs
    design_inputs = {
        name: materials.value(tie.material, tie.level, concrete) for name, tie in ties.items()
    }
    unfactored = float(limit_state.resistance({**specimen, **design_inputs}))
    per = limit_state.design_form.per
    divisor = math.prod(specimen[name] for name in per) if per else unfactored

    def response(drawn: Mapping[str, Array]) -> Array:
        # A normal distribution reaches below zero, where a material has no strength left.
        positive = {name: np.maximum(values, 1e-100) for name, values in drawn.items()}
        return limit_state.resistance({**specimen, **positive}) / divisor

    inputs = {name: materials.distribution(tie.material, concrete) for name, tie in ties.items()}
    distribution, quantile = integrate_product(error, response, inputs, settings.probability)
    return Resistance(
        limit_state, concrete, inputs, response, unfactored / divisor, distribution, quantile
    )
