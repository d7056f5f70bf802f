"""Where a value stands on an axis."""

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.figures.plot import Axis


def on_axis(values: Array, axis: Axis) -> Array:
    """pyqtgraph's items ignore a log axis, so they are given logarithms."""
    return np.log10(np.maximum(values, 1e-300)) if axis.log else values
