"""Root finding for quantities that are positive and of unknown size."""

import math
from collections.abc import Callable
from functools import cache

from nsm_gui.core.errors import AnalysisError


def positive_root(increasing: Callable[[float], float], guess: float) -> float:
    """The x > 0 at which an increasing function crosses zero, to about 12 digits."""
    from scipy.optimize import brentq  # slow to import, so not before the window shows

    @cache  # brentq asks again for the ends of the bracket
    def in_logs(log_x: float) -> float:
        return increasing(math.exp(log_x))

    near = math.log(guess)
    step = 0.05 if in_logs(near) < 0 else -0.05
    while abs(near + step) < 700:
        if in_logs(near + step) * step >= 0:
            return math.exp(brentq(in_logs, near, near + step, xtol=1e-13))
        near, step = near + step, 2 * step
    raise AnalysisError("the calculation did not converge")
