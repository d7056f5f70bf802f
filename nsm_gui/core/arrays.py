"""Array types shared by the core."""

from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Strings = NDArray[np.object_]

_AnyArray = TypeVar("_AnyArray", bound=NDArray[Any])


def read_only(array: _AnyArray) -> _AnyArray:
    """Lock an array, so that snapshots on other threads can share it."""
    array.setflags(write=False)
    return array


def distinct(values: _AnyArray) -> _AnyArray:
    """``np.unique``, which hashes whole numbers, and so takes fifty times as long for many."""
    ordered = np.sort(values)
    is_first = np.ones(len(ordered), dtype=bool)
    is_first[1:] = ordered[1:] != ordered[:-1]
    return cast(_AnyArray, ordered[is_first])


def first_known(*candidates: Array) -> Array:
    """In each row, the first value that is above zero."""
    known = np.asarray(np.nan)
    for candidate in reversed(candidates):
        known = np.where(candidate > 0, candidate, known)
    return known


def median(values: Array | list[int]) -> float:
    """Of numbers without NaN. NumPy's is slower on few, and imports its masked arrays."""
    ordered = np.sort(values)
    return float(ordered[(len(ordered) - 1) // 2 : len(ordered) // 2 + 1].mean())
