"""How often a 90 % interval holds the true factor, on synthetic tests."""

import numpy as np
from scipy import stats

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.intervals import uncertainties
from tests.support import comparison_table

TRUTHS = {
    "lognormal": stats.lognorm(0.3),
    "normal": stats.norm(1, 0.1),
    "weibull": stats.weibull_min(6),
}


def coverage(family, n, trials):
    """The shares covered: by the 90 % interval, by resampling specimens, and ten studies."""
    truth, generator = TRUTHS[family], np.random.default_rng(n)
    true_factor, hits = truth.ppf(stats.norm.cdf(-3.04)), np.zeros(3)
    for trial in range(trials):
        table = comparison_table(
            truth.rvs(n, random_state=generator), 1.0, source=[f"Lab {i % 10}" for i in range(n)]
        )
        result = calibrate(table, Settings(families={"predicted": family}, seed=trial))
        (found,) = uncertainties(result, result.limit_states[0], lambda: False)
        hits += [
            (low or 0) <= true_factor <= high
            for low, high in (found.interval, found.by_specimen, found.by_study)
        ]
    return hits / trials
