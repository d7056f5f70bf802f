"""The true quantile, by quadrature."""

from collections.abc import Iterator, Sequence

from nsm_gui.core.calibration.method import Estimate, Method, Run
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings


def _estimate(
    resistances: Sequence[Resistance], _settings: Settings, _run: Run
) -> Iterator[list[Estimate]]:
    yield [Estimate(resistance.exact_quantile) for resistance in resistances]


EXACT = Method(
    "exact",
    "Exact",
    "The quantile of the resistance is found by numerical integration over the materials, "
    "with no assumption about the shape of its distribution.",
    _estimate,
)
