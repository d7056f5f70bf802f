"""Writing a table as CSV or xlsx, so that it reopens identically and its text stays text."""

import csv
import io
import re
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import encodable
from nsm_gui.core.numbers import format_number
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.disk import write_file
from nsm_gui.files.formula_guard import protect_text

_TEMPLATE_ROWS = 2000
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x1f]")
"""A CSV file with these would be taken for a damaged one."""

Stored = float | str | None


@dataclass(frozen=True)
class _Column:
    field: Field
    cells: list[Stored]


def save_specimens(table: SpecimenTable, path: str | PathLike[str]) -> None:
    """Save as CSV or xlsx, as the file's ending says."""
    path = Path(path)
    match path.suffix.lower():
        case ".csv":
            # The mark tells Excel that the file is UTF-8.
            content = csv_text(table, line_end="\r\n").encode("utf-8-sig")
        case ".xlsx":
            content = _workbook(_columns(table, derived=False))
        case _:
            raise InputError(f"Cannot save {path}: the name must end in .csv or .xlsx.")
    write_file(path, content)


def save_template(kind: Kind, path: Path) -> None:
    """An empty workbook whose headers explain themselves and whose cells check what is typed."""
    write_file(path, _workbook([_Column(field, []) for field in kind.fields], guided=True))


def csv_text(table: SpecimenTable, line_end: str = "\n", *, derived: bool = False) -> str:
    def written(cell: Stored) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else format_number(cell)
        if not cell.isprintable():  # the writer would not quote a lone carriage return
            cell = encodable(_NOT_TEXT.sub(" ", re.sub("\r\n?", "\n", cell)))
        return protect_text(cell)

    columns = _columns(table, derived)
    output = io.StringIO()
    writer = csv.writer(output, lineterminator=line_end)
    writer.writerow(written(column.field.header) for column in columns)
    writer.writerows(zip(*(map(written, column.cells) for column in columns), strict=True))
    return output.getvalue()


def stored_cells(
    table: SpecimenTable, field: Field, rows: slice | Indices, derived: bool = False
) -> list[Stored]:
    """Numbers, None for a missing one, and text, which includes cells that could not be read."""
    values = (table.completed if derived else table.columns)[field.name][rows]
    cells = np.where(np.isnan(values), None, values) if field.numeric else values  # type: ignore[call-overload]
    if field.name in table.invalid:
        invalid = table.invalid[field.name][rows]
        cells = np.where(invalid != "", invalid, cells)
    return cells.tolist()


def _columns(table: SpecimenTable, derived: bool) -> list[_Column]:
    # Here and below, so that the window can open before the import is loaded.
    from nsm_gui.files.importing.mapping import USE
    from nsm_gui.files.importing.naming import is_contested

    columns = [_Column(f, stored_cells(table, f, slice(None), derived)) for f in table.fields]
    columns = [
        c
        for c in columns
        if not c.field.optional or not set(c.cells) <= {None, ""} or is_contested(c.field, table)
    ]
    if not table.used.all() or _could_pass_for_a_remark(table):
        columns.append(_Column(USE, ["yes" if used else "no" for used in table.used]))
    return columns


def _could_pass_for_a_remark(table: SpecimenTable) -> bool:
    """Import passes over rows without numbers and rows called Mean, unless they have a tick."""
    from nsm_gui.files.importing.rows import is_summary_label

    numbers = [table.columns[f.name] for f in table.fields if f.numeric and not f.extra]
    names = {name for field in table.fields[:2] for name in table.columns[field.name].tolist()}
    return bool(np.isnan(numbers).all(axis=0).any()) or any(map(is_summary_label, names))


class AllDigits(float):
    """XlsxWriter formats 16 digits, and some numbers need 17."""

    def __format__(self, _spec: str) -> str:
        return format_number(self)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """Write a cell that is text whatever it looks like."""
    text = encodable(text)
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup
        sheet.write_rich_string(
            row, column, text[:1], text[1:2], text[2:], *([style] if style else [])
        )
    else:
        sheet.write_string(row, column, text, style)


def _workbook(columns: list[_Column], guided: bool = False) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Specimens")
        heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
        as_text = workbook.add_format({"num_format": "@"})
        sheet.freeze_panes(1, 0)
        for position, column in enumerate(columns):
            field = column.field
            write_text(sheet, 0, position, field.header, heading)
            widest = max((len(c) for c in column.cells[:1000] if isinstance(c, str)), default=10)
            width = min(max(widest, len(field.header)) + 2, 40)
            # A text column stops Excel from turning a name such as 1-2 into a date.
            sheet.set_column(position, position, width, None if field.numeric else as_text)
            if guided:
                _guide(sheet, position, field)
            for row, cell in enumerate(column.cells, start=1):
                if isinstance(cell, float):
                    sheet.write_number(row, position, AllDigits(cell))
                elif cell:
                    write_text(sheet, row, position, cell)
    return output.getvalue()


def _guide(sheet: Any, position: int, field: Field) -> None:
    lines = [field.meaning, *(choice.label for choice in field.choices if choice.meaning)]
    if field.usual:
        lines.append("Usually {:g} to {:g}.".format(*field.usual))
    if field.any_unit:
        lines.append(f"Add the unit to the header, as in {field.name} [kN].")
    if field.optional:
        lines.append("May be left empty.")
    sheet.write_comment(
        0, position, "\n".join(lines), {"width": 300, "height": 30 + 20 * len(lines)}
    )
    rule: dict[str, object] = {"validate": "list", "source": [c.code for c in field.choices]}
    if field.numeric:
        rule = {
            "validate": "decimal",
            "criteria": ">" if field.lowest == "positive" else ">=",
            "value": 0,
        }
    if field.numeric or field.choices:
        sheet.data_validation(1, position, _TEMPLATE_ROWS, position, rule)
