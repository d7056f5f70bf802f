"""The reliability that a design value delivers when the scatter is known only from n tests.

This is our own analysis. The logarithm of the next test's model error follows Student's
distribution: mean + s·√(1 + 1/n)·T(n − 1), whatever family was fitted.
"""

import math

import numpy as np
import scipy

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.sample import MIN_SCATTER
from nsm_gui.core.probability.quadrature import ProductDistribution

_NODES = 400


def reliability_index(errors: Array, product: ProductDistribution, design_value: float) -> float:
    """−Φ⁻¹ of the chance that the resistance falls below the design value."""
    logs, n, materials = np.log(errors), len(errors), product.coarsened(_NODES)
    scale = max(logs.std(ddof=1), MIN_SCATTER) * math.sqrt(1 + 1 / n)
    deviations = (np.log(design_value / materials.nodes) - logs.mean()) / scale
    chance = float(scipy.special.stdtr(n - 1, deviations) @ materials.weights)
    return -float(scipy.special.ndtri(min(max(chance, 1e-300), 1 - 1e-16)))
