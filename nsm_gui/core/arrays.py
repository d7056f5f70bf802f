"""Array types shared by the core."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Strings = NDArray[np.object_]

_AnyArray = TypeVar("_AnyArray", bound=NDArray[Any])


def read_only(array: _AnyArray) -> _AnyArray:
    """Lock an array, so that snapshots on other threads can share it."""
    array.flags.writeable = False
    return array


def first_known(*candidates: Array) -> Array:
    """In each row, the first value that is above zero."""
    known = np.asarray(np.nan)
    for candidate in reversed(candidates):
        known = np.where(candidate > 0, candidate, known)
    return known
