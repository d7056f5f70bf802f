"""Rows read = rows used + rows left out, each with one reason. Every result carries an account."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nsm_gui.core.arrays import Indices, Mask, read_only
from nsm_gui.core.notation import count, listing, quoted
from nsm_gui.core.specimens.common_fields import NOTE
from nsm_gui.core.specimens.table import SpecimenTable

_CELLS_QUOTED = 3


class Cause(Enum):
    UNTICKED = auto()
    SCOPE = auto()
    """The result is not about such specimens."""
    MODE = auto()
    """Nor about those that failed so."""
    DATA = auto()
    MODEL = auto()


class Reason(NamedTuple):
    """A reason to leave rows out. One that comes earlier may have claimed some of them."""

    rows: Mask
    words: str
    cause: Cause = Cause.DATA
    detail: str = ""
    column: str = ""
    """Its cells explain each row, as a note does."""


@dataclass(frozen=True, eq=False)
class Exclusion:
    reason: str
    rows: Indices
    """Positions in the table, ascending."""
    cause: Cause
    detail: str = ""
    column: str = ""

    def cells(self, table: SpecimenTable) -> list[str]:
        """For each row, the text that explains it, if the reason has any."""
        if not self.column:
            return []
        texts: list[str] = table.invalid.get(self.column, table.columns[self.column])[
            self.rows
        ].tolist()
        return texts

    def why(self, table: SpecimenTable) -> str:
        cells = self.cells(table)
        written = [cell for cell in dict.fromkeys(cells) if cell]
        named = [quoted(cell, 50) for cell in written[:_CELLS_QUOTED]]
        named += [count(len(written) - len(named), "other")] * (len(written) > len(named))
        some = f"{sum(map(bool, cells)):,} with " * (bool(written) and not all(cells))
        more = "; ".join(filter(None, (some + listing(named), self.detail)))
        return f"{self.reason} ({more})" if more else self.reason

    def only(self, row: int) -> "Exclusion":
        return replace(self, rows=np.array([row]))


@dataclass(frozen=True, eq=False)
class Account:
    """Every row that was read is in ``rows`` or in exactly one exclusion. No reason repeats."""

    table: SpecimenTable
    rows: Indices
    """Those that are used, as positions in the table."""
    exclusions: tuple[Exclusion, ...]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def rows_left_out(self) -> int:
        return sum(len(exclusion.rows) for exclusion in self.exclusions)

    @property
    def rows_read(self) -> int:
        return len(self) + self.rows_left_out

    @property
    def balance(self) -> str:
        read = count(self.rows_read, "row")
        return f"{read} read = {len(self):,} used + {self.rows_left_out:,} left out"

    @cached_property
    def in_brief(self) -> tuple[Exclusion, ...]:
        """With the other failure modes as one reason."""
        modes = [one for one in self.exclusions if one.cause is Cause.MODE]
        if len(modes) < 2:
            return self.exclusions
        codes = listing([one.reason.rpartition(" ")[2] for one in modes], "or")
        rows = np.sort(np.concatenate([one.rows for one in modes]))
        joined = Exclusion(f"failure mode {codes}", rows, Cause.MODE)
        return tuple(joined if e is modes[0] else e for e in self.exclusions if e not in modes[1:])

    def main_loss(self, wanted: int = 1) -> str:
        """Why fewer rows than ``wanted`` are used, as a clause."""
        losses = [e for e in self.exclusions if e.cause not in (Cause.SCOPE, Cause.MODE)]
        # What the user can put right is named, unless that would not be enough.
        is_enough = losses and len(self) + sum(len(e.rows) for e in losses) >= wanted
        worst = max(losses if is_enough else self.in_brief, key=lambda e: len(e.rows), default=None)
        if worst is None:
            return ""
        some = f", {len(worst.rows):,} of them" * (len(worst.rows) < self.rows_left_out)
        return f"; {self.rows_left_out:,} left out{some}: {worst.reason}"

    def exclusion_of(self, row: int) -> Exclusion | None:
        for exclusion in self.exclusions:
            position = exclusion.rows.searchsorted(row)
            if position < len(exclusion.rows) and exclusion.rows[position] == row:
                return exclusion.only(row)
        return None

    def within(self, inside: Mask) -> "Account":
        """Of some rows only, such as a group."""
        parts = (replace(e, rows=e.rows[inside[e.rows]]) for e in self.exclusions)
        used = self.rows[inside[self.rows]]
        return Account(self.table, used, tuple(part for part in parts if len(part.rows)))

    def left_out(self) -> list[dict[str, object]]:
        """For programs. ``rows`` counts the table's rows from 1."""
        return [
            {
                "reason": exclusion.reason,
                "rows": (exclusion.rows + 1).tolist(),
                "sheet_rows": self.table.row_numbers[exclusion.rows].tolist(),
                "detail": exclusion.detail or None,
                "cells": exclusion.cells(self.table) or None,
            }
            for exclusion in self.exclusions
        ]

    def record(self) -> dict[str, object]:
        return {"n": len(self), "rows_read": self.rows_read, "left_out": self.left_out()}


class Tally:
    """Makes an account. A row keeps the first reason that is given for it."""

    def __init__(self, table: SpecimenTable) -> None:
        self.table, self.remaining = table, np.ones(len(table), dtype=bool)
        self._exclusions: dict[str, Exclusion] = {}
        self.leave_out([Reason(~table.used, "unticked", Cause.UNTICKED, column=NOTE.name)])

    @classmethod
    def after(cls, account: Account) -> "Tally":
        """To leave out more."""
        tally = cls.__new__(cls)
        tally.table, tally.remaining = account.table, np.zeros(len(account.table), dtype=bool)
        tally.remaining[account.rows] = True
        tally._exclusions = {exclusion.reason: exclusion for exclusion in account.exclusions}
        return tally

    def leave_out(self, reasons: Iterable[Reason]) -> None:
        for rows, words, cause, detail, column in reasons:
            (leaving,) = (rows & self.remaining).nonzero()
            if not len(leaving):
                continue
            self.remaining[leaving] = False
            if earlier := self._exclusions.get(words):
                leaving = np.sort(np.concatenate([earlier.rows, leaving]))
                detail *= detail == earlier.detail
            self._exclusions[words] = Exclusion(words, read_only(leaving), cause, detail, column)

    def account(self) -> Account:
        used = read_only(self.remaining.nonzero()[0])
        return Account(self.table, used, tuple(self._exclusions.values()))


def origin_record(table: SpecimenTable) -> dict[str, object]:
    """For programs: the rest of the way from the table's rows back to the sheet's."""
    origin = table.origin
    return {
        "passed_over": [
            {"reason": p.reason, "sheet_rows": list(p.rows)} for p in origin.passed_over
        ],
        "added_rows": [{**vars(one), "source": one.source or None} for one in origin.additions],
    }
