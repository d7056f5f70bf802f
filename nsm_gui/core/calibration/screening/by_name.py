"""Leaving out flags and studies that are named in words, as a command or a script names them."""

from collections.abc import Iterable
from difflib import get_close_matches
from unicodedata import normalize

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.screening.flags import Flag, Suspicion
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.by_column import texts_of
from nsm_gui.core.specimens.common_fields import SOURCE
from nsm_gui.core.specimens.leaving_out import left_out, screened
from nsm_gui.core.specimens.studies import studies_of
from nsm_gui.core.specimens.table import SpecimenTable

EVERY_FLAG = "all"
FLAG_NAMES = (*(suspicion.value for suspicion in Suspicion), EVERY_FLAG)
_STUDIES_OFFERED = 20
_LONGEST_NAME = 200


def flags_named(table: SpecimenTable, name: str) -> tuple[Flag, ...]:
    if name not in FLAG_NAMES:
        raise InputError(f"There is no flag {quoted(str(name))}. Use {listing(FLAG_NAMES, 'or')}.")
    screening = screen(table)
    return screening.flags if name == EVERY_FLAG else screening.of(Suspicion(name))


def study_named(table: SpecimenTable, name: str) -> tuple[str, Indices]:
    """Its name in the table, and its ticked rows. Case and spaces do not matter."""
    studies = studies_of(table)
    cells, positions = texts_of(table.columns[SOURCE.name])
    of_cells = np.zeros(len(cells), dtype=np.int64)
    of_cells[positions] = studies.numbers
    numbers = {cell: int(number) for cell, number in zip(cells, of_cells, strict=True)}
    plain = {_plain(cell): number for cell, number in numbers.items() if number}
    if not (number := numbers.get(name) or plain.get(_plain(name))):
        raise InputError(f"There is no study {quoted(name)}. {_choices(studies.names[1:], name)}")
    rows = studies.rows_of(number)
    return studies.names[number], rows[table.used[rows]]


def without_named(
    table: SpecimenTable, flags: Iterable[str], studies: Iterable[str]
) -> SpecimenTable:
    """The flags are those of the table as it is given. A row keeps the gravest reason."""
    chosen = {flag for name in flags for flag in flags_named(table, name)}
    if chosen:
        table = screen(table).without(flag for flag in screen(table).flags if flag in chosen)
    for name in studies:
        study, rows = study_named(table, name)
        table = left_out(table, rows, screened(f"the study {study}")) if len(rows) else table
    return table


def _plain(name: str) -> str:
    return "".join(normalize("NFKC", name).casefold().split())


def _choices(names: tuple[str, ...], typed: str) -> str:
    if not names:
        return "The table names none."
    if len(names) <= _STUDIES_OFFERED:
        return f"Use {listing([quoted(name, _LONGEST_NAME) for name in names], 'or')}."
    wanted = _plain(typed)[:_LONGEST_NAME]
    plain = {_plain(name)[:_LONGEST_NAME]: name for name in names}
    near = [key for key in plain if wanted in key] or get_close_matches(wanted, plain, 5, 0)
    offered = [quoted(plain[key], _LONGEST_NAME) for key in near[:_STUDIES_OFFERED]]
    return f"The nearest of the table’s {len(names):,}: {listing(offered, 'or')}."
