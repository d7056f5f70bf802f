"""The published method."""

from collections.abc import Iterator, Sequence

from nsm_gui.core.calibration.method import Estimate, Method, Run
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.probability.distributions import Distribution


def matched_distribution(resistance: Resistance) -> Distribution:
    """A distribution of the model error's family, with the mean and deviation of the resistance."""
    product = resistance.distribution
    return type(product.error).from_moments(product.mean, product.sd)


def _estimate(
    resistances: Sequence[Resistance], settings: Settings, _run: Run
) -> Iterator[list[Estimate]]:
    yield [Estimate(matched_distribution(r).quantile(settings.probability)) for r in resistances]


FITTED = Method(
    "fitted",
    "Fitted (as published)",
    "A distribution of the model error's family is given the mean and deviation of the "
    "resistance, and its quantile is read. The true lower tail can be heavier, so the factor "
    "can deliver less than the target.",
    _estimate,
)
