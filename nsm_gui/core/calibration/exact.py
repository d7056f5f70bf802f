"""The true quantile, by quadrature."""

from dataclasses import replace

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.method import Estimate, Method, each
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums
from nsm_gui.core.probability.distributions import Distribution


def exact_from_sums(resistance: Resistance, sums: Sums, settings: Settings) -> Array:
    product = resistance.distribution.coarsened(400)

    def design_value(error: Distribution) -> float:
        if error.cdf(0.0) >= settings.probability:
            return 0.0
        return replace(product, error=error).quantile(settings.probability)

    return sums.through_fit(product.error, design_value)


EXACT = Method(
    "exact",
    "Exact",
    "The quantile of the resistance is found by numerical integration over the materials, "
    "with no assumption about the shape of its distribution.",
    each(lambda resistance, _: Estimate(resistance.exact_quantile)),
    exact_from_sums,
)
