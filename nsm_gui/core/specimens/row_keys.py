"""A hash of each row's numbers, by which a pasted row is known."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from nsm_gui.core.arrays import Array
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.spelling import is_one_of

_DATES = ("year", "date", "publication year")


def row_keys(columns: Iterable[tuple[Field, Array]], rows: int) -> NDArray[np.uint64]:
    keys = np.zeros(rows, dtype=np.uint64)
    for field, cells in columns:
        if not (field.extra and _is_label(field.name, cells)):
            keys += np.ascontiguousarray(cells).view(np.uint64)
            keys ^= keys >> np.uint64(32)
            keys *= np.uint64(0x9E3779B97F4A7C15)
    return keys


def _is_label(name: str, cells: Array) -> bool:
    """A running number or a year, which a pasted row may get anew."""
    counts = len(cells) > 1 and np.ptp(cells) < 2 * len(cells) and (cells == cells.round()).all()
    return is_one_of(name, _DATES) or bool(counts and len(np.unique(cells)) == len(cells))
