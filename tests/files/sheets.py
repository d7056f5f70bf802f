"""Writes small spreadsheets with the oddities of real ones."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.importing.pipeline import interpret
from nsm_gui.files.sheets.workbook import open_workbook
from tests.support import SMALL_CSV


def clean_rows(numbers=False):
    def number(cell):
        return float(cell) if numbers and cell[:1].isdigit() else cell

    return [[number(cell) for cell in row] for row in csv.reader(io.StringIO(SMALL_CSV))]


def write_text(path, rows, separator=",", encoding="utf-8", line_end="\n", **options):
    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator=line_end, **options).writerows(rows)
    path.write_bytes(output.getvalue().encode(encoding))
    return path


def write_xlsx(path, rows=None, merges=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append([None if cell == "" else cell for cell in row])
        for merge in merges:
            sheet.merge_cells(merge)
    book.save(path)
    return path


def write_xls(path, rows, merges=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    book.add_sheet("Empty")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, cell)
            elif cell != "":
                sheet.write(r, c, cell)
    for top, bottom, column in merges:
        sheet.write_merge(top, bottom, column, column, rows[top][column])
    book.save(path)
    return path


def ods_cell(cell):
    if isinstance(cell, bytes):
        return cell.decode()
    if cell == "":
        return "<table:table-cell/>"
    kind = f'"float" office:value="{cell}"' if isinstance(cell, float) else '"string"'
    return (
        f"<table:table-cell "
        f"office:value-type={kind}><text:p>{escape(str(cell))}</text:p></table:table-cell>"
    )


def write_ods(path, rows, after=""):
    """A cell given as bytes is its XML."""
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text", "calcext")
    )
    body = "".join(
        f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>" for row in rows
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}{after}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def preview(path, **choices):
    return interpret(open_workbook(path), ImportChoices(**choices))


def said(preview):
    return "\n".join(problem.message for problem in preview.problems)


def changed(rows, **cells):
    """The rows with cells, given by their address, replaced."""
    rows = [list(row) for row in rows]
    for address, value in cells.items():
        rows[int(address[1:]) - 1][ord(address[0]) - ord("A")] = value
    return rows
