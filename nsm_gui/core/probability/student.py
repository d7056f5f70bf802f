"""Student's distribution, and the sum of two independent Student variables."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from nsm_gui.core.arrays import Array
from nsm_gui.core.probability.spline import Spline

_KNOTS = 15 * np.linspace(0, 1, 72) ** 1.6
"""The asinh of standardised values, closest where a design value lies."""
_NEGLIGIBLE = 60.0
"""The logarithm by which a weight must fall to be dropped."""
_UNSEEN = 30.0
"""The same for a term of a sum, beside the largest."""
_LEAST_TAIL = 1e-200


@dataclass(frozen=True)
class StudentSum:
    """centre + a·T(a_freedom) + b·T(b_freedom). With b = 0 it is Student's distribution."""

    centre: float
    a: float
    a_freedom: int
    b: float = 0.0
    b_freedom: int = 0

    @property
    def scale(self) -> float:
        return math.hypot(self.a, self.b)

    def cdf(self, values: Array) -> Array:
        standard = (values - self.centre) / self.scale
        if not self.b:
            return scipy.special.stdtr(self.a_freedom, standard)
        probit = self._probit(np.arcsinh(np.abs(standard)))
        return scipy.special.ndtr(np.sign(standard) * probit)

    @cached_property
    def _probit(self) -> Callable[[Array], Array]:
        """Tabulated once, since each material's node would otherwise need an integral."""
        tail = self._tails(np.sinh(_KNOTS))
        knots = _KNOTS[tail > _LEAST_TAIL]
        spline = Spline(knots, -scipy.special.ndtri(tail[: len(knots)]))
        return lambda values: spline(np.minimum(values, knots[-1]))

    def _tails(self, depths: Array) -> Array:
        """The chance of lying so many scales below the centre."""
        (scales, weights), freedom = self._mixture(), self.a_freedom + self.b_freedom
        standard = np.divide.outer(-depths, scales)
        # Student's function is slow, and a bound on it shows that most terms add nothing.
        sizes = np.log(weights) - freedom / 2 * np.log1p(standard**2 / freedom)
        matters = (
            sizes > np.maximum(sizes.max(axis=1, keepdims=True), math.log(_LEAST_TAIL)) - _UNSEEN
        )
        chances = np.zeros(standard.shape)
        chances[matters] = scipy.special.stdtr(freedom, standard[matters])
        return chances @ weights

    def _mixture(self) -> tuple[Array, Array]:
        """Behrens and Fisher's form: one Student variable of all the degrees of freedom, whose
        scale depends on the ratio of the two χ² variables. The trapezoidal rule in the logarithm
        of that ratio converges geometrically."""
        first, second = self.a_freedom, self.b_freedom
        step = min(0.6 * math.sqrt(2 / first + 2 / second), 0.5)
        logs = math.log(first / second) + step * np.arange(-260, 261)
        density = (first * logs - (first + second) * np.logaddexp(0, logs)) / 2
        matters = density > density.max() - _NEGLIGIBLE
        ratios, weights = np.exp(logs[matters]), np.exp(density[matters] - density.max())
        squares = self.a**2 * first * (1 + 1 / ratios) + self.b**2 * second * (1 + ratios)
        return np.sqrt(squares / (first + second)) / self.scale, weights / weights.sum()
