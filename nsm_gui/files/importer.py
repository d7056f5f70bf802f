"""Reading a tidy CSV or xlsx file: one header row, then one specimen to a row."""

import csv
import io
import re
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from nsm_gui.core.errors import InputError
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.kind import Cell, Field
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.disk import read_file


def read_table(path: Path) -> SpecimenTable:
    headers, *rows = _read_rows(path) or [[]]
    known = {field.header: field for field in NSM_BOND.fields}
    if not any(header == "Fmax [kN]" for header in headers):
        raise InputError(f"{path.name}: row 1 has no column called Fmax [kN].")
    fields = [known.get(header) or Field(header, header) for header in headers]
    columns: dict[str, list[Cell]] = {field.name: [] for field in fields}
    for number, row in enumerate(rows, start=2):
        for field, cell in zip(fields, row, strict=False):
            try:
                columns[field.name].append(field.read(cell))
            except InputError as error:
                raise InputError(f"{path.name}, row {number}, {field.header}: {error}.") from None
    used = [cell != "no" for cell in columns.pop("use")] if "use" in columns else None
    extras = [field for field in fields if field not in NSM_BOND.fields and field.name != "use"]
    return SpecimenTable.from_columns(
        NSM_BOND, columns, extra_fields=extras, used=used, name=path.name
    )


def _read_rows(path: Path) -> list[list[str]]:
    content = read_file(path)
    try:
        if not content.startswith(b"PK"):
            lines = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
            return [[re.sub(r"^'(?='*[=+\-@])", "", cell) for cell in line] for line in lines]
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
        rows = sheet.to_python(skip_empty_area=False)
    except (UnicodeDecodeError, csv.Error, CalamineError) as error:
        raise InputError(f"{path.name} is not a readable CSV or xlsx file: {error}.") from None
    return [[format_number(c) if isinstance(c, float) else str(c) for c in row] for row in rows]
