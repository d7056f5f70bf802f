"""The published method."""

from dataclasses import replace

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.method import Estimate, Method, each
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums
from nsm_gui.core.probability.distributions import Distribution


def matched_distribution(resistance: Resistance) -> Distribution:
    """A distribution of the model error's family, with the mean and deviation of the resistance."""
    product = resistance.distribution
    return type(product.error).from_moments(product.mean, product.sd)


def _estimate(resistance: Resistance, settings: Settings) -> Estimate:
    return Estimate(matched_distribution(resistance).quantile(settings.probability))


def _from_sums(resistance: Resistance, sums: Sums, settings: Settings) -> Array:
    def design_value(error: Distribution) -> float:
        product = replace(resistance.distribution, error=error)
        return type(error).from_moments(product.mean, product.sd).quantile(settings.probability)

    return sums.through_fit(resistance.distribution.error, design_value)


FITTED = Method(
    "fitted",
    "Fitted (as published)",
    "A distribution of the model error's family is given the mean and deviation of the "
    "resistance, and its quantile is read. The true lower tail can be heavier, so the factor "
    "can deliver less than the target.",
    each(_estimate),
    _from_sums,
)
