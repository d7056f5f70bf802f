"""Finds the column that a user means: by our name for it, or by its header in their sheet."""

import re

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.spelling import plain
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import find_unit

_COLUMNS_NAMED = 40


def sheet_headers(table: SpecimenTable, field: Field) -> list[str]:
    return [header for name, header in table.origin.headers if name == field.name]


def without_unit(header: str) -> str:
    if bracketed := re.fullmatch(r"(.+?) ?[\[(][^\[\]()]*[\])]", header := plain(header)):
        return bracketed[1]
    for boundary in re.finditer(r" in |[ ,_/:]+", header):
        if boundary.start() and find_unit(header[boundary.end() :]):
            return header[: boundary.start()]
    return header


def find_column(table: SpecimenTable, typed: str) -> str:
    """The field's name. The closest spelling wins, and a tie is an error."""
    if typed in table.columns and not table.is_empty(table.field(typed)):
        return typed
    filled = [field for field in table.fields if not table.is_empty(field)]
    written = {f.name: (*sheet_headers(table, f), f.name, f.header, f.title) for f in table.fields}
    for fields in (filled, table.fields):
        for case in (str, str.casefold):
            for form in (plain, without_unit):
                wanted = case(plain(typed))
                found = [
                    f for f in fields if any(w and case(form(w)) == wanted for w in written[f.name])
                ]
                if len(found) == 1:
                    return found[0].name
                if found:
                    alike = listing([_described(table, field) for field in found], "or")
                    raise InputError(f"{table.name}: {quoted(typed)} could be {alike}.")
    names = [_described(table, field) for field in filled[:_COLUMNS_NAMED]]
    names += [f"{len(filled) - len(names)} more"] * (len(filled) > len(names))
    known = f" It has {listing(names)}." * bool(names)
    raise InputError(f"{table.name} has no column {quoted(typed)}.{known}")


def _described(table: SpecimenTable, field: Field) -> str:
    return f"{quoted(field.name)}{as_in_the_sheet(table, field)}"


def as_in_the_sheet(table: SpecimenTable, field: Field) -> str:
    """A remark to follow a field's name, where the sheet calls it something else."""
    others = [h for h in sheet_headers(table, field) if h != field.name != without_unit(h)]
    return f" (the sheet’s {quoted(others[0])})" if others else ""


def study_in_words(name: str, noun: str = "study") -> str:
    """A bare number would be taken for a row, a rank or a count."""
    return name if any(map(str.isalpha, name)) else f"{noun} {name}"
