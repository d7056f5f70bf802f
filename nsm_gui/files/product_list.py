"""A list of FRP products as a spreadsheet, described in ``docs/products.md``."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count, quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.products import EXAMPLE_LABEL, FORMS, INPUTS, MAX_PRODUCTS, Product, name_key
from nsm_gui.files.disk import write_file
from nsm_gui.files.export import AllDigits, Stored, write_text
from nsm_gui.files.formula_guard import protect_text
from nsm_gui.files.importing.layout import Layout, find_layout
from nsm_gui.files.product_sheet.columns import PRODUCT_SHEET, REMARK, Findings, named_columns
from nsm_gui.files.product_sheet.rows import TOO_MANY, read_products
from nsm_gui.files.sheets.workbook import Workbook, open_workbook

_ERRORS_LISTED = 10
_LEAST_COLUMNS = 3
_CHOOSE_ENCODING = re.compile(r"choose [^\"\n]{,60}--encoding[^.\n]*\.")
_HEADERS = {
    "name": "Name",
    "form": "Form",
    "fibre": "Fibre",
    "thickness": "Thickness [mm]",
    "width": "Width or diameter [mm]",
    "Ef": "Modulus [GPa]",
    "ffk": "Characteristic strength [MPa]",
    "eps_fu": "Rupture strain [mm/mm]",
}


def load_products(path: Path) -> tuple[tuple[Product, ...], list[str]]:
    """The products of every sheet that lists some, and notes. One bad cell refuses the file."""
    try:
        products, notes = _read(open_workbook(path))
    except InputError as error:
        raise InputError(_without_options(str(error))) from None
    return products, list(map(_without_options, notes))


def _without_options(message: str) -> str:
    """A table of tests can be given an encoding, and this list cannot."""
    return _CHOOSE_ENCODING.sub("save the file as xlsx or as CSV UTF-8.", message)


def _read(workbook: Workbook) -> tuple[tuple[Product, ...], list[str]]:
    layouts = {sheet: one for sheet in workbook.sheets if (one := _layout(workbook, sheet))}
    if not layouts:
        raise InputError(
            f"{workbook.name} has no list of products that is known by its header. It needs "
            f"columns such as {', '.join(_HEADERS.values())}."
        )
    products: list[Product] = []
    notes, errors = [], []
    for sheet, layout in layouts.items():
        findings = Findings()
        found = read_products(workbook.grid(sheet), layout, findings)
        earlier = {name_key(product.name) for product in products}
        findings.errors += (
            f"{quoted(product.name)} is also the name of a product on an earlier sheet."
            for product in found
            if name_key(product.name) in earlier
        )
        products += found
        place = f"Sheet {quoted(sheet)}: " * (len(workbook.sheets) > 1)
        notes += [place + note for note in findings.notes]
        errors += [place + error for error in findings.errors]
    notes += (
        f"Sheet {quoted(sheet)} was not read: it is "
        + ("hidden." if sheet in workbook.hidden else "no list of products.")
        for sheet in workbook.sheets
        if sheet not in layouts
    )
    if len(products) > MAX_PRODUCTS:
        errors.insert(0, TOO_MANY)
    if not (products or errors):
        errors = ["It has a header, but no products.", *notes]
    if errors:
        more = len(errors) - _ERRORS_LISTED
        listed = errors[:_ERRORS_LISTED] + [f"And {count(more, 'more problem')}."] * (more > 0)
        raise InputError("\n".join([f"Nothing was imported from {workbook.name}.", *listed]))
    return tuple(products), notes


def _layout(workbook: Workbook, sheet: str) -> Layout | None:
    if sheet in workbook.hidden or not len((grid := workbook.grid(sheet)).cells):
        return None
    layout = find_layout(grid, [PRODUCT_SHEET], None)
    return layout if len(set(named_columns(layout)) - {None}) >= _LEAST_COLUMNS else None


def save_products(products: Sequence[Product], path: Path) -> None:
    """As CSV or xlsx, as the file's ending says. In SI, so that every digit comes back."""
    rows: list[list[Stored]] = [[*_HEADERS.values(), REMARK]]
    for product in products:
        cells = vars(product) | {"form": FORMS[product.form]}
        rows.append([*(cells[key] for key in _HEADERS), EXAMPLE_LABEL * product.is_example])
    match path.suffix.lower():
        case ".csv":
            write_file(path, _csv(rows))
        case ".xlsx":
            write_file(path, _workbook(rows))
        case _:
            raise InputError(f"Cannot save {path}: the name must end in .csv or .xlsx.")


def _csv(rows: list[list[Stored]]) -> bytes:
    def written(cell: Stored) -> str:
        if cell is None:
            return ""
        return protect_text(cell) if isinstance(cell, str) else format_number(cell)

    output = io.StringIO()
    csv.writer(output).writerows(map(written, row) for row in rows)
    return output.getvalue().encode("utf-8-sig")  # the mark tells Excel that it is UTF-8


def _workbook(rows: list[list[Stored]]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Products")
        heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
        as_text = workbook.add_format({"num_format": "@"})
        sheet.freeze_panes(1, 1)
        for column, cells in enumerate(zip(*rows, strict=True)):
            widest = max(len(cell) for cell in cells if isinstance(cell, str))
            # A text column stops Excel from turning a name such as 1-2 into a date.
            style = None if column else as_text
            sheet.set_column(column, column, min(max(widest, 16) + 2, 50), style)
            for row, cell in enumerate(cells):
                if isinstance(cell, int | float):
                    sheet.write_number(row, column, AllDigits(cell))
                elif cell:
                    write_text(sheet, row, column, cell, None if row else heading)
        for key, offered in (("form", FORMS.values()), ("fibre", INPUTS["fibre"].choices)):
            column, rule = list(_HEADERS).index(key), {"validate": "list", "source": list(offered)}
            sheet.data_validation(1, column, MAX_PRODUCTS, column, rule)
    return output.getvalue()
