"""Root finding for quantities that are positive and of unknown size."""

import math
from collections.abc import Callable

from nsm_gui.core.errors import AnalysisError

_TOLERANCE = 1e-13
_MOST_STEPS = 200
_NO_ROOT = "the calculation did not converge"


def positive_root(increasing: Callable[[float], float], guess: float) -> float:
    """The x > 0 at which an increasing function crosses zero, to about 12 digits."""

    def in_logs(log_x: float) -> float:
        return increasing(math.exp(log_x))

    near = math.log(guess)
    at_near = in_logs(near)
    step = 0.05 if at_near < 0 else -0.05
    while abs(far := near + step) < 700:
        if (at_far := in_logs(far)) * step >= 0:
            return math.exp(_between(in_logs, near, at_near, far, at_far))
        near, at_near, step = far, at_far, 2 * step
    raise AnalysisError(_NO_ROOT)


def _between(function: Callable[[float], float], a: float, fa: float, b: float, fb: float) -> float:
    """Chandrupatla's method. Importing SciPy's ``brentq`` would double a command's time."""
    share = fa / (fa - fb) if math.isfinite(fa - fb) else 0.5
    for _ in range(_MOST_STEPS):
        least = _TOLERANCE * max(1, abs(a) / 100) / abs(b - a)
        if least > 0.5 or not (fa and fb):
            return a if abs(fa) < abs(fb) else b
        x = a + min(max(share, least), 1 - least) * (b - a)
        if math.isnan(fx := function(x)):
            break
        if (fx < 0) == (fa < 0):
            c, fc = a, fa
        else:
            b, fb, c, fc = a, fa, b, fb
        a, fa, share = x, fx, 0.5
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        if phi * phi < xi and (1 - phi) * (1 - phi) < 1 - xi:  # an inverse parabola is safe
            share = fa / (fb - fc) * (fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa))
    raise AnalysisError(_NO_ROOT)
