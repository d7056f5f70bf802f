"""The published method."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.method import Estimate, Method, Run
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums
from nsm_gui.core.probability.distributions import Distribution


def matched_distribution(resistance: Resistance) -> Distribution:
    """A distribution of the model error's family, with the mean and deviation of the resistance."""
    product = resistance.distribution
    return type(product.error).from_moments(product.mean, product.sd)


def _estimate(
    resistances: Sequence[Resistance], settings: Settings, _run: Run
) -> Iterator[list[Estimate]]:
    origins = [r.multiple_of or (r, 1.0) for r in resistances]
    found = {
        r: matched_distribution(r).quantile(settings.probability)
        for r in resistances
        if not r.multiple_of
    }
    yield [Estimate(found[origin] * ratio) for origin, ratio in origins]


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
    _estimate,
    _from_sums,
)
