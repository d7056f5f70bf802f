"""The rows of a sheet as products. Each row is read, or named in a note or an error."""

from collections.abc import Mapping, Sequence

from nsm_gui.core.members.case import Value
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.products import MAX_PRODUCTS, Product, name_key, problems_of, product_from
from nsm_gui.core.specimens.kind import means_no_value
from nsm_gui.files.formula_guard import unprotect_text
from nsm_gui.files.importing.cell_problems import why_unreadable
from nsm_gui.files.importing.layout import Layout, row_text
from nsm_gui.files.importing.numbers import looks_numeric
from nsm_gui.files.importing.problems import some
from nsm_gui.files.product_sheet import words
from nsm_gui.files.product_sheet.columns import Column, Findings, choose_columns
from nsm_gui.files.product_sheet.quantities import Quantities
from nsm_gui.files.sheets.grid import (
    SPARE_ROWS,
    UNCALCULATED,
    Cells,
    Grid,
    Mark,
    cell_text,
    column_letters,
)

TOO_MANY = f"It is past the limit of {MAX_PRODUCTS} products."
_FORM_COLUMNS = ("form", "type", "technique")


def read_products(grid: Grid, layout: Layout, findings: Findings) -> list[Product]:
    """Of no use if ``findings`` has errors afterwards."""
    if len(grid.cells) > MAX_PRODUCTS + SPARE_ROWS:
        findings.errors.append(TOO_MANY)
        return []
    columns = choose_columns(layout, findings)
    findings.notes += (*grid.notes, *(problem.message for problem in layout.problems))
    rows = _product_rows(grid, layout, findings)
    if findings.errors:
        return []
    cells, numbers = _unmerged(grid)[rows], grid.row_numbers[rows].tolist()
    quantities = Quantities(cells, numbers, columns, grid.separator == ";", findings)
    if findings.errors:
        return []

    products, first_with, bare_strips = [], dict[str, int](), []
    for position, number in enumerate(numbers):
        texts = {key: cell_text(cells[position, c.position]) for key, c in columns.items()}
        row = _Row(texts, is_text_file=bool(grid.separator))
        row.take_numbers(quantities, position)
        name = name_key(str(row.entries["name"]))
        if name and first_with.setdefault(name, number) != number:
            row.causes["name"] = f"row {first_with[name]} has the same name"
        causes = problems_of(row.entries, quantities.customary) | row.causes
        findings.errors += (
            f"Row {number}, {row.place(key, columns)}: {cause}." for key, cause in causes.items()
        )
        if not causes:
            products.append(product_from(row.entries))
            if products[-1].form == "strip" and not words.says_nsm(row.form_words):
                bare_strips.append(number)
    if bare_strips:
        findings.notes.append(
            f"Taken as NSM strips: {_rows(bare_strips)}. A strip that is bonded to the surface "
            "is a laminate here."
        )
    return products


class _Row:
    def __init__(self, texts: Mapping[str, str], is_text_file: bool) -> None:
        name = " ".join(texts["name"].split())
        self.entries: dict[str, Value | None] = {
            "name": unprotect_text(name) if is_text_file else name
        }
        self.causes = {"name": why_unreadable(name)} if name == UNCALCULATED else {}
        said = {key: text for key, text in texts.items() if not means_no_value(text)}
        self._read_from: dict[str, Sequence[str]] = {"form": _FORM_COLUMNS}
        self.form_words = " ".join(said[k] for k in _FORM_COLUMNS if k in said)
        # "CFRP plate" gives both, and must agree with a column of fibres.
        with_fibre = [
            key
            for key in ("fibre", "type", "form")
            if key in said and (key == "fibre" or words.names_a_fibre(said[key]))
        ]
        self._read_from["fibre"] = with_fibre or ["fibre"]
        for key, read, written in (
            ("form", words.form_of, self.form_words),
            ("fibre", words.fibre_of, " ".join(said[key] for key in with_fibre)),
        ):
            try:
                self.entries[key] = read(written)
            except words.UnclearWords as error:
                self.causes[key] = str(error)

    def take_numbers(self, quantities: Quantities, position: int) -> None:
        found = {key: values[position] for key, values in quantities.values.items()}
        self.causes |= {
            key: why for (row, key), why in quantities.causes.items() if row == position
        }
        diameter, width = found.pop("diameter", None), found.get("width")
        if self.entries.get("form") == "round" and "diameter" in quantities.values:
            if diameter is not None and width not in (None, diameter):
                self.causes["diameter"] = "it differs from the width, and a bar has only one"
            if width is None and "width" not in self.causes:
                found["width"], self._read_from["width"] = diameter, ["diameter"]
                if "diameter" in self.causes:
                    self.causes["width"] = self.causes.pop("diameter")
        elif diameter is not None and "form" in self.entries:
            self.causes["diameter"] = "only a round bar has a diameter"
        self.entries |= found

    def place(self, key: str, columns: Mapping[str, Column]) -> str:
        places = [columns[one].place for one in self._read_from.get(key, [key]) if one in columns]
        return listing(places) or f"{key}, which has no column"


def _product_rows(grid: Grid, layout: Layout, findings: Findings) -> list[int]:
    own, header = list(layout.headers), layout.header_rows
    headers = {row_text(grid, row) for row in header}
    marks = {number: mark for mark, rows in grid.marked.items() for number in rows.tolist()}
    kept, remarks, marked = [], [], dict[Mark, list[int]]()
    for row in range(header.stop, len(grid.cells)):
        number = int(grid.row_numbers[row])
        texts = [text for cell in grid.cells[row, own] if (text := cell_text(cell))]
        if not texts:
            continue
        if row_text(grid, row) in headers or (len(texts) == 1 and not looks_numeric(texts[0])):
            remarks.append(f"row {number} ({quoted(row_text(grid, row), 40)})")
            continue
        if grid.widths is not None and grid.widths[row] > (most := grid.widths[header].max()):
            findings.errors.append(
                f"Row {number} goes on past column {column_letters(most - 1)}, where the header "
                f"ends. Put quotation marks around a cell that holds {quoted(grid.separator)}."
            )
        if mark := marks.get(number):
            marked.setdefault(mark, []).append(number)
        if mark is not Mark.STRUCK:
            kept.append(row)
    if remarks:
        findings.notes.append(f"Not read, as they hold no product: {some(remarks, len(remarks))}.")
    findings.notes += (
        f"{mark.value.capitalize()}, {'so not' if mark is Mark.STRUCK else 'but'} read: "
        f"{_rows(numbers)}."
        for mark, numbers in marked.items()
    )
    return kept


def _unmerged(grid: Grid) -> Cells:
    """A cell that is merged downwards holds for each of its rows."""
    cells, rows = grid.cells.copy(), grid.row_numbers - 1
    for merge in grid.merges:
        within = (rows >= merge.top) & (rows <= merge.bottom)
        if merge.top in rows and merge.left < cells.shape[1]:
            cells[within, merge.left] = cells[within.argmax(), merge.left]
    return cells


def _rows(numbers: list[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {some(list(map(str, numbers)), len(numbers), 12)}"
