"""Seven studies of alike beams, with three errors planted in them."""

from functools import cache

import numpy as np

from nsm_gui import Settings
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.specimens.flexure import FLEXURE
from tests.accounts import specimens

IMPOSSIBLE, DOUBLED_STUDY, PASTED = 1, "F", 28
STUDIES = np.array([*np.repeat(list("ABCDEFG"), 4), "G"])
MODES = np.array([*["IC", "IC", "PE", "IC", "IC", "FR", "IC"] * 4, "IC"])

# Much FRP, so that even a doubled load stays below what its rupture would give.
_BEAM = {"tf": 1.2, "bf": 100}
_MOMENTS = 38 * np.random.default_rng(3).lognormal(0, 0.06, len(STUDIES)).round(4)
_MOMENTS[STUDIES == DOUBLED_STUDY] *= 2
_MOMENTS[IMPOSSIBLE] *= 10
_MOMENTS[PASTED] = _MOMENTS[PASTED - 1]


@cache
def planted_table():
    return specimens(
        FLEXURE, len(STUDIES), source=STUDIES, failure_mode=MODES, Mu=_MOMENTS, **_BEAM
    )


def fitted_eta(rows):
    """Monti's factor from these rows: the lognormal quantile at 0.8 · 3.8 deviations."""
    table = planted_table()
    (state,) = Settings(models=["monti-ic"]).limit_states(table)
    logs = np.log(select_sample(table, state).errors[rows])
    return float(np.exp(logs.mean() - 3.04 * logs.std()))
