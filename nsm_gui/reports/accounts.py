"""Accounts of rows, in brief for the screen and the terminal, and in full for a report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from nsm_gui.core.arrays import Indices
from nsm_gui.core.notation import listing
from nsm_gui.core.specimens.account import Account, Exclusion
from nsm_gui.core.specimens.numbering import explained, passed_over, ranges, rows_named
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Facts,
    Paragraph,
    Table,
    TableCell,
    cell_words,
    whole,
)

Named = Sequence[tuple[str, Account]]
"""Accounts of one table, each with the name of what it belongs to."""

MOST_RANGES = 60
_LONG_NAME = 30
_LONG_ROWS = 300
"""In letters. Such a list of rows would fill a page in a narrow column."""


def _whose(names: list[str], accounts: Named, noun: str) -> str:
    """Names hold commas, so semicolons part them."""
    return f"Every {noun}" if len(names) == len(accounts) > 1 else "; ".join(names)


def _balances(accounts: Named, noun: str) -> Iterator[str]:
    alike = defaultdict(list)
    for name, account in accounts:
        alike[account.balance].append(name)
    yield from (f"{_whose(names, accounts, noun)}: {sums}." for sums, names in alike.items())


def _shared(accounts: Named) -> Iterable[tuple[Exclusion, list[str]]]:
    """Each exclusion once, with the names of all that make it."""
    alike: dict[tuple[str, bytes], tuple[Exclusion, list[str]]] = {}
    for name, account in accounts:
        for one in account.in_brief:
            alike.setdefault(_key(one), (one, []))[1].append(name)
    return alike.values()


def _key(exclusion: Exclusion) -> tuple[str, bytes]:
    return exclusion.reason, exclusion.rows.tobytes()


def _leave_out(names: list[str], accounts: Named, noun: str) -> str:
    verb = "leaves" if len(names) in (1, len(accounts)) else "each leave"
    return f"{_whose(names, accounts, noun)} {verb} out"


def reasons(accounts: Named, noun: str = "model") -> Iterator[str]:
    for exclusion, names in _shared(accounts):
        table = accounts[0][1].table
        rows = rows_named(table.row_numbers[exclusion.rows])
        yield f"{_leave_out(names, accounts, noun)} {rows}: {exclusion.why(table)}."


def in_numbers(accounts: Named, noun: str) -> Iterator[Block]:
    """Without naming the rows."""
    losses = defaultdict(list)
    for exclusion, names in _shared(accounts):
        whose = _leave_out(names, accounts, noun)
        losses[whose].append(f"{len(exclusion.rows):,} ({exclusion.reason})")
    why = (f"{whose} {listing(numbers)}." for whose, numbers in losses.items())
    yield from (
        Paragraph(" ".join(part), "note") for part in ([*_balances(accounts, noun)], [*why]) if part
    )


def lines(accounts: Named, noun: str = "model") -> tuple[str, ...]:
    return (*_balances(accounts, noun), *reasons(accounts, noun))


def in_brief(accounts: Named, noun: str = "model") -> Iterator[Block]:
    if accounts:
        yield Bullets(lines(accounts, noun))


def in_full(accounts: Named, noun: str = "model") -> Iterator[Block]:
    """What all leave out comes first. Those that agree in every row share their lines."""
    if not accounts:
        return
    alike: dict[object, tuple[Account, list[str]]] = {}
    for name, account in accounts:
        keys = (account.rows.tobytes(), *map(_key, account.exclusions))
        alike.setdefault(keys, (account, []))[1].append(name)
    first, *others = (account for account, _ in alike.values())
    table, theirs = first.table, [set(map(_key, one.exclusions)) for one in others]
    common = {_key(e): e for e in first.exclusions if all(_key(e) in keys for keys in theirs)}
    if not others or len(common) < 2:
        common = {}

    def line(fate: str, rows: Indices, whose: str = "") -> tuple[TableCell, ...]:
        return whose, fate, whole(len(rows)), ranges(table.row_numbers[rows], MOST_RANGES)

    cells = [
        line(f"Left out: {one.why(table)}", one.rows, f"Every {noun}" * (not position))
        for position, one in enumerate(common.values())
    ]
    in_common = whole(sum(len(one.rows) for one in common.values()))
    for account, names in alike.values():
        own = (one for one in account.exclusions if _key(one) not in common)
        cells += [
            (_whose(names, accounts, noun), "Read", whole(account.rows_read), ""),
            line("Used", account.rows),
            *[("", f"Left out of every {noun}", in_common, "as above")] * bool(common),
            *(line(f"Left out: {one.why(table)}", one.rows) for one in own),
        ]
    if any(len(str(row[3])) > _LONG_ROWS for row in cells):
        yield from _at_full_width(cells)
        return
    is_long = any(len(str(row[0])) > _LONG_NAME for row in cells)
    headings = (noun.capitalize(), "Specimens", "Number", "Rows")
    yield Table(headings, tuple(cells), stretch=(0, 1, 3) if is_long else (1, 3))


def _at_full_width(cells: list[tuple[TableCell, ...]]) -> Iterator[Block]:
    starts = [position for position, row in enumerate(cells) if row[0]]
    for start, end in pairwise((*starts, len(cells))):
        yield Paragraph(f"{cells[start][0]}:")
        yield Facts(
            tuple(
                (str(fate), f"{cell_words(number)}" + f" ({rows})" * bool(rows))
                for _, fate, number, rows in cells[start:end]
            )
        )


def origin_lines(table: SpecimenTable) -> tuple[str, ...]:
    """What lies between the sheet's rows and the table's."""
    return (*passed_over(table.origin), *map(explained, table.origin.additions))
