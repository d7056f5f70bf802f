"""Work on a column that is done once, and outlives the edits of other columns."""

import heapq
import weakref
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from nsm_gui.core.arrays import Indices, Mask, Strings, read_only

_STRETCH = 10_000
"""Cells of text for one call of C. Such a call holds Python's lock, and the window waits."""

More = ParamSpec("More")
Found = TypeVar("Found")


def kept_with_column(
    work: Callable[Concatenate[NDArray[Any], More], Found],
) -> Callable[Concatenate[NDArray[Any], More], Found]:
    """For a table's columns, which never change. A result must not refer to its column."""
    known: dict[int, dict[Hashable, Found]] = {}

    def kept(column: NDArray[Any], /, *more: More.args, **named: More.kwargs) -> Found:
        if (results := known.get(id(column))) is None:
            results = known[id(column)] = {}
            weakref.finalize(column, known.pop, id(column), None)
        if (key := (more, *named.items())) not in results:
            results[key] = work(column, *more, **named)
        return results[key]

    return kept


class Texts(NamedTuple):
    """A column of text, such that each distinct cell need be read only once."""

    distinct: Sequence[str]
    positions: Indices
    """Of each row's cell in ``distinct``."""

    def where(self, holds: Callable[[str], object]) -> Mask:
        return np.array([bool(holds(cell)) for cell in self.distinct], dtype=bool)[self.positions]

    def equal_to(self, cell: str) -> Mask:
        return self.positions == (self.distinct.index(cell) if cell in self.distinct else -1)


class _Positions(dict[str, int]):
    def __missing__(self, cell: str) -> int:
        position = self[cell] = len(self)
        return position


@kept_with_column
def texts_of(column: Strings) -> Texts:
    seen, positions = _Positions(), np.empty(len(column), dtype=np.int64)
    for start in range(0, len(column), _STRETCH):
        cells = column[start : start + _STRETCH].tolist()
        positions[start : start + _STRETCH] = list(map(seen.__getitem__, cells))
    return Texts(tuple(seen), read_only(positions))


def in_order(texts: Sequence[str]) -> Iterator[str]:
    stretches = range(0, len(texts), _STRETCH)
    return heapq.merge(*(sorted(texts[start : start + _STRETCH]) for start in stretches))


@kept_with_column
def cells_equal(column: Strings, cell: str) -> Mask:
    return read_only(column == cell)
