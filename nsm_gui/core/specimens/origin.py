"""What a table remembers of the sheet that it was read from."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

DELETED = "deleted in the editor"


@dataclass(frozen=True)
class PassedOver:
    """Rows under the header that hold something but no specimen, or that were deleted."""

    reason: str
    rows: tuple[int, ...]
    """The sheet's numbers."""


@dataclass(frozen=True)
class Addition:
    """The numbers from ``first`` to ``last`` belong to rows that are not the sheet's."""

    source: str
    """The table that they were appended from; empty for rows made in the editor."""
    first: int
    last: int
    offset: int = 0
    """What was added to their numbers in that table."""


@dataclass(frozen=True)
class Origin:
    passed_over: tuple[PassedOver, ...] = ()
    headers: tuple[tuple[str, str], ...] = ()
    """Each field's name with its header in the sheet."""
    additions: tuple[Addition, ...] = ()
    emptied: tuple[tuple[str, tuple[int, ...]], ...] = ()
    """Each field's name, with the rows in which the editor took its value away."""

    @property
    def last_number(self) -> int:
        """The highest that it knows of. A number is never given out twice."""
        passed = (max(one.rows) for one in self.passed_over)
        return max([0, *passed, *(one.last for one in self.additions)])

    def passing_over(self, reason: str, rows: tuple[int, ...]) -> "Origin":
        known = {one.reason: one.rows for one in self.passed_over}
        known[reason] = tuple(sorted((*known.get(reason, ()), *rows)))
        return replace(self, passed_over=tuple(PassedOver(*one) for one in known.items() if one[1]))

    def emptying(self, name: str, rows: Iterable[int]) -> "Origin":
        known = dict(self.emptied)
        known[name] = tuple(sorted({*known.get(name, ()), *rows}))
        return replace(self, emptied=tuple(one for one in known.items() if one[1]))

    def adding(self, new: Addition) -> "Origin":
        earlier = self.additions
        if earlier and not (new.source or earlier[-1].source):
            earlier, new = earlier[:-1], replace(new, first=earlier[-1].first)
        return replace(self, additions=(*earlier, new))

    def joined(self, other: "Origin", name: str, numbers: Iterable[int], offset: int) -> "Origin":
        """With what an appended table knows, whose rows' ``numbers`` are raised by ``offset``."""
        origin = replace(self, headers=tuple(dict.fromkeys((*self.headers, *other.headers))))
        for passed in other.passed_over:
            origin = origin.passing_over(passed.reason, tuple(n + offset for n in passed.rows))
        for column, rows in other.emptied:
            origin = origin.emptying(column, (n + offset for n in rows))
        sources = (*other._of_the_sheet(name, numbers), *other.additions)
        raised = (
            Addition(s.source, s.first + offset, s.last + offset, s.offset + offset)
            if s.source
            else Addition("", s.first + offset, s.last + offset)
            for s in sorted(sources, key=lambda s: s.first)
        )
        return replace(origin, additions=(*origin.additions, *raised))

    def _of_the_sheet(self, name: str, numbers: Iterable[int]) -> Iterator[Addition]:
        """The stretches of numbers that no addition accounts for."""
        edges = sorted(edge for one in self.additions for edge in (one.first, one.last + 1))
        known = sorted((*numbers, *(row for one in self.passed_over for row in one.rows)))
        for edges_passed, stretch in groupby(known, lambda number: bisect_right(edges, number)):
            if edges_passed % 2 == 0:
                rows = list(stretch)
                yield Addition(name, rows[0], rows[-1])


NO_ORIGIN = Origin()
