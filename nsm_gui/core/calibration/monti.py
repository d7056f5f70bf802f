"""The general procedure of Monti et al. (2016), Eqs. 2.5 to 2.35."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.method import Estimate, Method, each
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums
from nsm_gui.core.notation import text


def unbiasing(n: ArrayLike) -> Array:
    """The factor that removes the bias of a sample's deviation (Eq. 2.20)."""
    size = np.asarray(n, dtype=float)
    return np.sqrt((size - 1) / 2) * np.exp(
        scipy.special.gammaln((size - 1) / 2) - scipy.special.gammaln(size / 2)
    )


def _fit(sums: Sums) -> tuple[Array, Array]:
    """b and the model error's deviation. Eq. 2.8 is used: Eq. 2.12 divides by b twice."""
    b = sums.mean_square / sums.mean
    return b, np.sqrt(np.maximum(1 - sums.mean / b, 0) * sums.n / np.maximum(sums.n - 2, 1))


def _capacity(resistance: Resistance, sums: Sums, deviations: float) -> Array:
    b, s_delta = _fit(sums)
    cov = np.hypot(s_delta, resistance.material_cov)
    return b * resistance.first_order[0] * (1 - deviations * unbiasing(sums.n) * cov)


def _from_sums(resistance: Resistance, sums: Sums, settings: Settings) -> Array:
    return _capacity(resistance, sums, settings.alpha_r * settings.beta)


def _estimate(resistance: Resistance, settings: Settings) -> Estimate:
    sums = Sums.of(resistance.sample)
    design, (b, s_delta) = float(_from_sums(resistance, sums, settings)[0]), _fit(sums)
    if design <= 0:
        return Estimate(design)
    characteristic = float(_capacity(resistance, sums, 1.645)[0])
    working = (
        (text("$b$"), b[0]),
        (text("$s_δ$"), s_delta[0]),
        (text("$eps_n$"), unbiasing(sums.n)[0]),
        (text("$C_m$"), _capacity(resistance, sums, 0)[0]),
        (text("$C_k$"), characteristic),
        (text("$gamma_C$"), characteristic / design),
        (text("$gamma_Rd$"), resistance.unfactored * b[0] / design),
    )
    return Estimate(design, working=working)


MONTI = Method(
    "monti",
    "Monti, general",
    "The capacity is taken as normal, with a first-order deviation. A normal tail falls to zero "
    "at a CoV near 33 %, so it is the most severe for wide scatter.",
    each(_estimate),
    _from_sums,
    in_logs=False,
)
