"""The failure modes of a table: its kind's, or those in a column of the user's."""

from collections.abc import Iterator
from itertools import filterfalse, islice

import numpy as np

from nsm_gui.core.specimens.account import Cause, Reason
from nsm_gui.core.specimens.by_column import texts_of
from nsm_gui.core.specimens.common_fields import FAILURE_MODE, MODE_SPELLINGS
from nsm_gui.core.specimens.kind import Choice, Field, means_no_value
from nsm_gui.core.specimens.spelling import is_one_of
from nsm_gui.core.specimens.table import SpecimenTable

MOST_MODES = 50
_NO_MODE = "no failure mode"


def mode_field(fields: tuple[Field, ...]) -> Field | None:
    words = (field for field in fields if not field.numeric)
    return next((field for field in words if is_one_of(field.name, MODE_SPELLINGS)), None)


def modes_of(table: SpecimenTable) -> tuple[Choice, ...]:
    """None for a column of free remarks."""
    field = mode_field(table.fields)
    if field is None or field.choices:
        return field.choices if field else ()
    cells = texts_of(table.columns[field.name]).distinct
    codes = list(islice(filterfalse(means_no_value, cells), MOST_MODES + 1))
    return tuple(map(Choice, sorted(codes))) if len(codes) <= MOST_MODES else ()


def other_modes(table: SpecimenTable, covered: tuple[str, ...]) -> Iterator[Reason]:
    field = mode_field(table.fields)
    if field is None:
        yield Reason(np.ones(len(table), dtype=bool), _NO_MODE)
    elif field.choices:
        modes = table.rows_by_mode
        for code, rows in modes.items():
            if code and code not in covered:
                yield Reason(rows, f"failure mode {code}", Cause.MODE)
        if FAILURE_MODE in table.invalid:
            invalid = table.invalid_rows(FAILURE_MODE)
            yield Reason(invalid, "invalid failure mode", column=FAILURE_MODE)
        yield Reason(modes[""], _NO_MODE)
    else:
        cells = texts_of(table.columns[field.name])
        for mode in modes_of(table):
            if mode.code not in covered:
                yield Reason(cells.equal_to(mode.code), f"failure mode {mode.code}", Cause.MODE)
        yield Reason(~cells.where(covered.__contains__), _NO_MODE)
