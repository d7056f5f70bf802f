"""Why a row has no value of a field: its cell, or a cell that the value would follow from."""

from collections.abc import Iterator

import numpy as np

from nsm_gui.core.arrays import Array, Mask
from nsm_gui.core.notation import listing
from nsm_gui.core.specimens.account import Reason
from nsm_gui.core.specimens.by_column import kept_with_column
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.table import SpecimenTable


@kept_with_column
def has_gaps(values: Array) -> bool:
    return bool(np.isnan(values).any())


def unreadable(table: SpecimenTable, name: str, among: Mask) -> Iterator[Reason]:
    if name in table.invalid:
        yield Reason(among & table.invalid_rows(name), f"invalid {name}", column=name)


def missing(table: SpecimenTable, name: str, among: Mask) -> Iterator[Reason]:
    """Together they cover every row of ``among`` that has no value of a numeric field."""
    empty = among & np.isnan(table.values(name))
    if not np.count_nonzero(empty):
        return
    if name in table.invalid:
        yield from unreadable(table, name, empty)
        empty = empty & ~table.invalid_rows(name)
    detail = ""
    if table.completed[name] is not table.columns[name]:
        for other in table.invalid:
            rows = empty & table.invalid_rows(other)
            # Nothing is derived in a row where one of the derivation's own cells is unreadable.
            stops = other in (*table.derivable, *table.kind.derived_from)
            if rows.any() and (stops or other in _would_give(table, name, rows)):
                yield from unreadable(table, other, rows)
                empty = empty & ~rows
        if empty.any() and (others := _would_give(table, name, empty)):
            detail = f"nor of {listing(others, 'or')}, from which it would follow"
    yield Reason(empty, f"no value of {name}", detail=detail)


def _would_give(table: SpecimenTable, name: str, rows: Mask) -> list[str]:
    """Fields that all these rows lack, of which any one lets the first of them derive ``name``."""
    numeric = [field for field in table.kind.fields if field.numeric]
    lacking = [
        f for f in numeric if f.name != name and np.isnan(table.completed[f.name][rows]).all()
    ]
    if not (lacking and table.kind.derive):
        return []
    # One copy of the row for each field that is tried.
    copies = np.full(len(lacking), rows.argmax())
    trial = {f.name: table.columns[f.name][copies] * _size(f) for f in numeric}
    for copy, field in enumerate(lacking):
        trial[field.name][copy] = field.middle * _size(field)
    with np.errstate(all="ignore"):
        derived = table.kind.derive(trial, {n: c[copies] for n, c in table.categories.items()})
    return [f.name for f, value in zip(lacking, derived[name], strict=True) if np.isfinite(value)]


def _size(field: Field) -> float:
    return field.unit.size if field.unit else 1
