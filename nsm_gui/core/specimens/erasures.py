"""Rows that were deleted, and cells that were emptied. Either trims a database beyond recall."""

import numpy as np

from nsm_gui.core.arrays import Indices, Mask
from nsm_gui.core.specimens.account import Account, Cause
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.modes import mode_field
from nsm_gui.core.specimens.origin import DELETED
from nsm_gui.core.specimens.table import SpecimenTable


def remembering_emptied(before: SpecimenTable, after: SpecimenTable) -> SpecimenTable:
    """``after`` is an edit of cells. Any other change is passed through."""
    if after.ids is not before.ids or after.fields != before.fields:
        return after
    origin, modes = after.origin, mode_field(after.fields)
    for field in after.fields:
        is_changed = after.columns[field.name] is not before.columns[field.name]
        if is_changed and (field.numeric or field is modes):
            rows = _blank(after, field) & ~_blank(before, field)
            origin = origin.emptying(field.name, after.row_numbers[rows].tolist())
    return after if origin == after.origin else after.with_origin(origin)


def deleted_rows(table: SpecimenTable) -> list[int]:
    """Their numbers, but for those that were also made in the editor."""
    made = [one for one in table.origin.additions if not one.source]
    numbers = (n for one in table.origin.passed_over if one.reason == DELETED for n in one.rows)
    return [n for n in numbers if not any(one.first <= n <= one.last for one in made)]


def emptied_rows(account: Account, reads: tuple[str, ...]) -> Indices:
    """Those that a result leaves out for their cells, while an emptied one is still blank."""
    table = account.table
    if not table.origin.emptied:
        return account.rows[:0]
    emptied, lost = np.zeros(len(table), dtype=bool), np.zeros(len(table), dtype=bool)
    modes = mode_field(table.fields)
    matter = {*reads, table.kind.measured, *table.derivable, *table.kind.derived_from}
    for name, numbers in table.origin.emptied:
        if name in table.columns and (name in matter or table.field(name) is modes):
            emptied |= np.isin(table.row_numbers, numbers) & _blank(table, table.field(name))
    for exclusion in account.exclusions:
        lost[exclusion.rows] = exclusion.cause is Cause.DATA
    return np.flatnonzero(emptied & lost)


def _blank(table: SpecimenTable, field: Field) -> Mask:
    column = table.columns[field.name]
    return np.isnan(column) if field.numeric else column == ""
