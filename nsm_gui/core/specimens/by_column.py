"""Work on a column that is done once, and outlives the edits of other columns."""

import heapq
import weakref
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, Concatenate, Generic, NamedTuple, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from nsm_gui.core.arrays import Indices, Mask, Strings, read_only

STRETCH = 10_000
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


class _Read(dict[str, NDArray[Any]]):
    def __init__(self, column: Callable[[str], NDArray[Any]]) -> None:
        self._column = column

    def __missing__(self, name: str) -> NDArray[Any]:
        column = self[name] = self._column(name)
        return column


class LastResult(Generic[Found]):
    """Of work on several columns. It is done again once a column that it read is another one."""

    def __init__(self) -> None:
        self._last: weakref.WeakKeyDictionary[
            object, tuple[list[tuple[str, weakref.ref[NDArray[Any]]]], Found]
        ] = weakref.WeakKeyDictionary()

    def of(
        self,
        owner: object,
        column: Callable[[str], NDArray[Any]],
        work: Callable[[Mapping[str, NDArray[Any]]], Found],
    ) -> Found:
        """``owner`` stands for the work, which may look columns up but not list them."""
        last = self._last.get(owner)
        if last and last[0] and all(column(name) is read() for name, read in last[0]):
            return last[1]
        found = work(columns := _Read(column))
        self._last[owner] = [(name, weakref.ref(one)) for name, one in columns.items()], found
        return found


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
    for start in range(0, len(column), STRETCH):
        cells = column[start : start + STRETCH].tolist()
        positions[start : start + STRETCH] = list(map(seen.__getitem__, cells))
    return Texts(tuple(seen), read_only(positions))


def in_order(texts: Sequence[str]) -> Iterator[str]:
    stretches = range(0, len(texts), STRETCH)
    return heapq.merge(*(sorted(texts[start : start + STRETCH]) for start in stretches))


@kept_with_column
def cells_equal(column: Strings, cell: str) -> Mask:
    return read_only(column == cell)
