"""Cells that cannot be read, and cells that look wrong but are used as they stand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from nsm_gui.core.arrays import Array, Indices, Mask, Strings, read_only
from nsm_gui.core.notation import listing
from nsm_gui.core.specimens.by_column import LastResult, kept_with_column, texts_of
from nsm_gui.core.specimens.common_fields import INFERRED
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.scopes import technique_doubts
from nsm_gui.core.specimens.table import LARGE_TABLE, Column, SpecimenTable


@dataclass(frozen=True, eq=False)
class Finding:
    """Cells of one column that share a problem."""

    field: str
    rows: Indices
    reason: str
    level: Literal["invalid", "doubtful", "inferred"] = "doubtful"


_known: WeakKeyDictionary[SpecimenTable, tuple[Finding, ...]] = WeakKeyDictionary()
_of_rules: LastResult[list[Finding]] = LastResult()


def findings_at_hand(table: SpecimenTable) -> tuple[Finding, ...] | None:
    """None for a large table that nobody has checked yet."""
    return check_table(table) if len(table) < LARGE_TABLE else _known.get(table)


def check_table(table: SpecimenTable) -> tuple[Finding, ...]:
    if table not in _known:
        _known[table] = _check(table)
    return _known[table]


def _check(table: SpecimenTable) -> tuple[Finding, ...]:
    invalid = [
        Finding(
            field.name, np.flatnonzero(table.invalid_rows(field.name)), _expected(field), "invalid"
        )
        for field in table.fields
        if field.name in table.invalid
    ]
    unusual = []
    for field in table.fields:
        if field.usual and len(rows := _outside(table.columns[field.name], *field.usual)):
            (low, high), unit = field.usual, f" {field.unit.label}" if field.unit else ""
            reason = f"outside the usual {low:g} to {high:g}{unit}; check the unit"
            unusual.append(Finding(field.name, rows, reason))
    by_technique = _findings(technique_doubts(table))
    return (*invalid, *unusual, *_by_the_rules(table), *by_technique, *_inferred(table))


def _findings(flagged: Iterable[tuple[str, Mask, str]]) -> list[Finding]:
    found = ((name, read_only(rows.nonzero()[0]), why) for name, rows, why in flagged)
    return [Finding(name, rows, why) for name, rows, why in found if len(rows)]


def _by_the_rules(table: SpecimenTable) -> list[Finding]:
    if not (rules := table.kind.rules):
        return []

    def column(name: str) -> Column:
        return table.values(name) if table.field(name).numeric else table.columns[name]

    with np.errstate(all="ignore"):
        return _of_rules.of(table.kind, column, lambda read: _findings(rules(read, read)))


@kept_with_column
def _outside(column: Array, low: float, high: float) -> Indices:
    return read_only((((column < low) & (column != 0)) | (column > high)).nonzero()[0])


def _inferred(table: SpecimenTable) -> Iterator[Finding]:
    if INFERRED.name in table.columns:
        names, reason = tuple(table.columns), "inferred from the printed results, not printed"
        listed = _listing(table.columns[INFERRED.name], names)
        for field in table.fields:
            if field.name in listed:
                yield Finding(field.name, listed[field.name], reason, "inferred")


@kept_with_column
def _listing(lists: Strings, names: tuple[str, ...]) -> dict[str, Indices]:
    """For each of the names that occurs, the rows that list it."""
    cells, positions = texts_of(lists)
    named = [{name.strip() for name in cell.split(";")} for cell in cells]
    found = {name: np.array([name in one for one in named], dtype=bool) for name in names}
    return {
        name: read_only(np.flatnonzero(one[positions])) for name, one in found.items() if one.any()
    }


def _expected(field: Field) -> str:
    bound = {"positive": " above zero", "zero": " of zero or more"}.get(field.lowest, "")
    codes = listing([choice.code for choice in field.choices], "or")
    wanted = f"one of {codes}" if codes else f"a number{bound}"
    return f"not {wanted}, so a model that reads it leaves the row out"
