"""Lists of products as people write them: read rightly, or refused by row and column."""

import re
from dataclasses import replace

import openpyxl
import pytest
import xlsxwriter

from nsm_gui.core.errors import InputError
from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from nsm_gui.files.product_list import load_products, save_products
from tests.files.sheets import write_ods, write_text, write_xls, write_xlsx
from tests.support import ROOT

HEADER = [
    "Product", "Form", "Fibre", "Thickness (mm)", "Width (mm)", "E-modulus (GPa)", "ffk (MPa)",
    "Elongation at break (%)",
]  # fmt: skip
PLATE = ["P 512", "Laminate", "CFRP", 1.2, 50.0, 165.0, 2900.0, 1.7]
BAR = ["B 10", "Rod", "GFRP", "", 10.0, 45.0, 800.0, ""]
EXPECTED = (
    Product("P 512", "laminate", "carbon", 165, 2900, 1.2, 50, 0.017),
    Product("B 10", "round", "glass", 45, 800, None, 10),
)


def table(**cells):
    rows = [list(HEADER), list(PLATE), list(BAR)]
    for address, value in cells.items():
        rows[int(address[1:]) - 1][ord(address[0]) - ord("A")] = value
    return rows


@pytest.fixture
def load(tmp_path):
    def read(rows, **options):
        products, notes = load_products(write_text(tmp_path / "list.csv", rows, **options))
        return products, " ".join(notes)

    return read


@pytest.mark.parametrize("write", [write_text, write_xlsx, write_xls, write_ods])
def test_each_format_with_a_title_and_a_footnote(write, tmp_path):
    rows = [["Our range, 2026"], [""], *table(), ["Values at 23 °C"]]
    products, notes = load_products(write(tmp_path / "list", rows))
    assert products == EXPECTED
    assert 'row 1 ("Our range, 2026")' in notes[0]
    assert 'row 6 ("Values at 23 °C")' in notes[1]


@pytest.mark.parametrize(
    "cells",
    [
        {"F1": "Young's modulus [N/mm²]", "F2": 165_000, "F3": 45_000},
        {"F1": "Mean tensile modulus, kN/mm2"},
        {"F1": "Modulus of elasticity Ef in GPa"},
        {"G1": "Tensile strength (characteristic) [GPa]", "G2": 2.9, "G3": 0.8},
        {"G1": "Guaranteed tensile strength f*fu (MPa)"},
        {"G1": "Tensile strength (5% fractile, MPa)"},
        {"G1": "f_fk", "G2": "2900 MPa", "G3": "800 MPa"},
        {"H1": "Ultimate strain [‰]", "H2": 17},
        {"H1": "εfu", "H2": "1.7%"},
        {"A1": "Trade name", "B1": "Type", "C1": "Material", "D1": "Nominal thickness [mm]"},
        {"E1": "Width / diameter [cm]", "E2": 5, "E3": 1, "D3": "-"},
        {"B2": "EBR strip", "B3": "NSM round bars", "C2": "HM carbon fibre", "C3": "E-glass"},
        {"B2": "CFRP plate", "C2": "", "C3": "ＧＦＲＰ"},
        {"A1": "Designation", "D1": "Ply thickness, mm", "H1": "Ultimate strain (%)"},
    ],
    ids=str,
)
def test_spellings_that_need_no_note(load, cells):
    assert load(table(**cells)) == (EXPECTED, "")


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        ({"G1": "Tensile strength (MPa)"}, "Row 1, column G (\"Tensile strength (MPa)\") does not"),
        ({"F1": "Modulus"}, "GPa for column F"),
        ({"F1": "Modulus", "F2": 165_000, "F3": 45_000}, "MPa for column F"),
        ({"D1": "t", "E1": "b"}, 'mm for column D ("t") and mm for column E'),
        ({"H1": "Strain"}, "% for column H"),
        ({"H1": "Strain [-]", "H2": 0.017}, "mm/mm for column H"),
        ({"G2": "2,900"}, '"2,900" in row 2 was read as 2900'),
    ],
    ids=str,
)  # fmt: skip
def test_what_is_assumed_is_said(load, cells, note):
    products, notes = load(table(**cells))
    assert products == EXPECTED
    assert note in notes


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"G1": "Mean strength (MPa)"}, r"Row 1, column G .* holds a mean strength"),
        ({"G1": "ffm (MPa)"}, r"Row 1, column G .* holds a mean strength"),
        ({"G1": "Design strength (MPa)"}, r"Row 1, column G .* holds a design strength"),
        ({"G1": "Shear strength (MPa)"}, "no column is known to be ffk"),
        ({"G1": "Compressive strength (MPa)"}, "no column is known to be ffk"),
        ({"G1": "Strength (compressive) [MPa]"}, "no column is known to be ffk"),
        ({"G1": "Fibre tensile strength (MPa)"}, "no column is known to be ffk"),
        ({"G1": "Strength (kN/m)"}, r'Column G .* "kN/m" is not a known unit'),
        ({"F1": "Modulus (10^3 ksi)"}, r"Column F .* is not a known unit"),
        ({"F1": "E", "F2": 24, "E1": "b (in)"}, r"Row 2, column F .* 24 could be in GPa or Msi"),
        ({"F1": "E", "F2": 165_000}, r"column F .* no one unit suits"),
        ({"H1": "Width [in]"}, r"column E .* and column H .* could each be width"),
        ({"B2": "Tube"}, r'Row 2, column B \("Form"\): "Tube" is not a known form'),
        ({"B2": "NSM sheet"}, "Row 2, column B .* not a known form"),
        ({"B2": "Prestressed plate"}, "Row 2, column B .* not a known form"),
        ({"C3": "BFRP"}, 'Row 3, column C .* "BFRP" is not one of carbon, glass or aramid'),
        ({"B2": "Glass plate"}, "Row 2, column C .* is not one of carbon"),
        ({"C3": ""}, "Row 3, column C .* a fibre is needed"),
        ({"A3": "p  512"}, "Row 3, column A .* row 2 has the same name"),
        ({"A3": ""}, "Row 3, column A .* a name is needed"),
        ({"G3": ">800"}, 'Row 3, column G .* ">800" is not a number'),
        ({"H2": "1.5-1.7"}, "Row 2, column H .* is not a number"),
        ({"H2": 0.017}, "Row 2, column H .* must be from"),
        ({"E2": "2 in"}, "Row 2, column E .* not in the column's unit"),
        ({"D3": 3}, "Row 3, column D .* only a diameter"),
        ({"E2": "2,500", "E3": 10, "H2": "1,7"}, "Row 2, column E .* could mean 2500 or 2.5"),
    ],
    ids=str,
)
def test_what_is_in_doubt_is_refused(load, cells, message):
    with pytest.raises(InputError, match=message):
        load(table(**cells))


def test_us_units(load):
    header = ["Name", "Form", "Fiber", "t (in.)", "w (in.)", "Ef (Msi)", "f*fu (ksi)"]
    (product,), notes = load([header, ["U", "plate", "carbon", 0.05, 2, 24, 400]])
    assert (product.thickness, product.width, notes) == (1.27, 50.8, "")
    assert (product.Ef, product.ffk) == pytest.approx((165.47418, 2757.9029))


def test_decimal_commas(load):
    rows = table(D2="1,2", H2="1,7", G2="2.900", G3="800,0")
    assert load(rows, separator=";", encoding="cp1252")[0] == EXPECTED


def test_a_wrong_encoding_has_a_cure_that_needs_no_option(tmp_path):
    path = write_text(tmp_path / "list.csv", table(A2="é"), encoding="utf-8-sig")
    path.write_bytes(path.read_bytes().replace(b"B 10", b"B\xff10"))
    with pytest.raises(InputError, match=r"line 3: .* or save the file as xlsx or as CSV UTF-8.$"):
        load_products(path)


def test_unquoted_decimal_commas_do_not_shift_the_columns(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text(
        "Name,Form,Fibre,Ef [GPa],ffk [MPa],b [mm],t [mm]\nP,plate,CFRP,165,2900,50,1,4"
    )
    with pytest.raises(InputError, match="Row 2 goes on past column G"):
        load_products(path)


def test_a_diameter_column_and_a_technique(load):
    rows = [[*row, *more] for row, more in zip(
        table(E3="", E2=15), (["Ø [mm]", "Application"], ["", "NSM"], [10, "NSM"]), strict=True
    )]  # fmt: skip
    assert load(rows) == ((replace(EXPECTED[0], form="strip", width=15), EXPECTED[1]), "")
    rows[1][-2] = 8
    with pytest.raises(InputError, match=r"Row 2, column I .* only a round bar has a diameter"):
        load(rows)


def test_a_strip_that_could_be_bonded_is_noted(load):
    products, notes = load(table(B2="Strip"))
    assert (products[0].form, notes[:28]) == ("strip", "Taken as NSM strips: row 2. ")


def test_the_characteristic_strength_is_taken_from_beside_the_mean(tmp_path):
    rows = [
        ["Name", "Form", "Fibre", "Width", "Ef", "Tensile strength", ""],
        ["", "", "", "", "", "Mean", "Characteristic"],
        ["", "", "", "mm", "GPa", "MPa", "MPa"],
        ["B 10", "Rod", "GFRP", 10, 45, 950, 800],
    ]
    products, notes = load_products(write_xlsx(tmp_path / "list.xlsx", rows, merges=["F1:G1"]))
    assert products == EXPECTED[1:]
    assert notes == ['Not read: column F ("Tensile strength Mean [MPa]").']


def test_marked_rows_merged_cells_and_percent_formats(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "list.xlsx") as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": 1})
        sheet.write_row("A1", [*HEADER[:-1], "Rupture strain"])
        sheet.write_row("A2", PLATE)
        sheet.write("H2", 0.017, book.add_format({"num_format": "0.0%"}))
        sheet.write_row("A3", ["P 812", "Laminate", "", 1.2, 80, 165, 2900])
        sheet.merge_range("C2:C3", "CFRP")
        sheet.set_row(2, options={"hidden": True})
        sheet.write_row("A4", BAR, struck)
    products, notes = load_products(path)
    assert products == (EXPECTED[0], replace(EXPECTED[0], name="P 812", width=80, eps_fu=None))
    assert notes == ["Hidden, but read: row 3.", "Struck through, so not read: row 4."]


def test_every_sheet_is_read_or_named(tmp_path):
    sheets = {"Cover": [["Price list"]], "Plates": [HEADER, PLATE], "Bars": [HEADER, BAR]}
    products, notes = load_products(write_xlsx(tmp_path / "list.xlsx", **sheets))
    assert (products, notes) == (
        EXPECTED,
        ['Sheet "Cover" was not read: it is no list of products.'],
    )
    with pytest.raises(InputError, match='Sheet "More": "B 10" is also the name'):
        load_products(write_xlsx(tmp_path / "list.xlsx", **sheets, More=[HEADER, BAR]))


@pytest.mark.parametrize("rows", [201, 5000])
def test_the_limit(load, rows):
    many = [HEADER, *([f"P{number}", *PLATE[1:]] for number in range(rows))]
    assert len(load(many[:201])[0]) == 200
    with pytest.raises(InputError, match="past the limit of 200 products"):
        load(many)


@pytest.mark.parametrize(
    ("rows", "message"),
    [([HEADER], "no products"), ([["a", "b"], [1, 2]], "needs columns such as")],
)
def test_a_file_without_products(load, rows, message):
    with pytest.raises(InputError, match=message):
        load(rows)


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_an_export_comes_back_to_the_last_digit(tmp_path, ending):
    names = ["=1+1", "'=A1", "-", "001", 'a;b,"c"', "<r>x</r>", "试件", "Name", "1,250"]
    own = Product("", "laminate", "aramid", 124.125, 2000.5, 0.1 + 0.2, 2.125, 0.1 / 7)
    products = (*EXAMPLE_PRODUCTS, *(replace(own, name=name) for name in names))
    save_products(products, path := tmp_path / f"list{ending}")
    assert load_products(path) == (products, [])
    if ending == ".csv":
        assert "\n'=1+1," in path.read_text(encoding="utf-8")
    else:
        sheet = openpyxl.load_workbook(path).active
        assert {cell.data_type for cell in sheet["A"]} == {"s"}
        assert [sheet[cell].value for cell in ("I9", "I10")] == ["Generic example", None]


def test_the_example_of_the_manual(tmp_path):
    page = (ROOT / "docs" / "products.md").read_text(encoding="utf-8")
    (tmp_path / "list.csv").write_text(*re.findall(r"```csv\n(.*?)```", page, re.DOTALL))
    expected = (replace(EXPECTED[0], name="Plate 50"), replace(EXPECTED[1], name="Rod 10"))
    assert load_products(tmp_path / "list.csv") == (expected, [])
