"""The calibration that Monti et al. (2016) use for debonding, Eqs. 2.48 to 2.60."""

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.method import Estimate, Method, each
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums
from nsm_gui.core.notation import text

PERCENTILES = {"5 %": 1.64, "0.5 %": 2.58, "0.1 %": 3.08}
_ACCEPTED_COV = 0.4


def percentile_coefficient(
    mean: Array | float, cov: Array | float, material_cov: float, u: float
) -> Array:
    """kk, from km·dm and the CoV of the model error."""
    return mean * (1 - u * np.hypot(cov, material_cov))


def _from_sums(resistance: Resistance, sums: Sums, settings: Settings) -> Array:
    u = settings.alpha_r * settings.beta
    return resistance.first_order[0] * percentile_coefficient(
        sums.mean, sums.sd(1) / sums.mean, resistance.material_cov, u
    )


def _estimate(resistance: Resistance, settings: Settings) -> Estimate:
    sums = Sums.of(resistance.sample)
    mean, cov = float(sums.mean[0]), float(sums.sd(1)[0] / sums.mean[0])
    working = (
        (text("$k_m$"), sums.slope[0]),
        (text("$d_m$"), mean / sums.slope[0]),
        (text("CoV of $d$"), cov),
        *(
            (
                text("$k_k$ at {}", name),
                float(percentile_coefficient(mean, cov, resistance.material_cov, u)),
            )
            for name, u in PERCENTILES.items()
        ),
    )
    caution = "The source accepts a model only if its CoV is below 40 %." * (cov >= _ACCEPTED_COV)
    return Estimate(
        float(_from_sums(resistance, sums, settings)[0]), working=working, caution=caution
    )


PERCENTILE = Method(
    "percentile",
    "Monti, percentile",
    "A normal percentile of the mean resistance, αR·β deviations below it, with no allowance for "
    "the number of tests.",
    each(_estimate),
    _from_sums,
    in_logs=False,
)
