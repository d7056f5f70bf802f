"""Writing a table as CSV or xlsx, so that it reopens identically and its text stays text."""

import csv
import io
import math
import re
from os import PathLike
from pathlib import Path
from typing import Any

from nsm_gui.core.errors import InputError
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.disk import write_file

USE_HEADER = "use"
_LOOKS_LIKE_FORMULA = re.compile(r"'*[=+\-@]")


def save_specimens(table: SpecimenTable, path: str | PathLike[str]) -> None:
    """Save as CSV or xlsx, as the file's ending says."""
    path = Path(path)
    match path.suffix.lower():
        case ".csv":
            # The mark tells Excel that the file is UTF-8.
            write_file(path, csv_text(table, line_end="\r\n").encode("utf-8-sig"))
        case ".xlsx":
            write_file(path, _workbook(table))
        case _:
            raise InputError(f"Cannot save {path}: the name must end in .csv or .xlsx.")


def protect_text(cell: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run. Import takes it off again."""
    return f"'{cell}" if _LOOKS_LIKE_FORMULA.match(cell) else cell


def csv_text(table: SpecimenTable, line_end: str = "\n") -> str:
    columns = [
        [protect_text(header), *map(format_number if numeric else protect_text, cells)]
        for header, numeric, cells in _columns(table)
    ]
    output = io.StringIO()
    csv.writer(output, lineterminator=line_end).writerows(zip(*columns, strict=True))
    return output.getvalue()


def _columns(table: SpecimenTable) -> list[tuple[str, bool, list[Any]]]:
    columns = [
        (field.header, field.numeric, table.columns[field.name].tolist())
        for field in table.fields
        if not (field.optional and table.is_empty(field))
    ]
    if not table.used.all():
        columns.append((USE_HEADER, False, ["yes" if used else "no" for used in table.used]))
    return columns


class _AllDigits(float):
    """XlsxWriter formats 16 digits, and some numbers need 17."""

    def __format__(self, _spec: str) -> str:
        return format_number(self)


def _workbook(table: SpecimenTable) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Specimens")
        heading = workbook.add_format({"bold": True, "bottom": 1})
        sheet.freeze_panes(1, 0)
        for column, (header, numeric, cells) in enumerate(_columns(table)):
            sheet.write_string(0, column, header, heading)
            widest = 8 if numeric else max(map(len, cells), default=0)
            sheet.set_column(column, column, min(max(widest, len(header)) + 2, 40))
            for row, cell in enumerate(cells, start=1):
                if numeric and not math.isnan(cell):
                    sheet.write_number(row, column, _AllDigits(cell))
                elif not numeric and cell:
                    sheet.write_string(row, column, cell)
    return output.getvalue()
