"""A file as people really save it gives what the clean one gives."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nsm_gui import calibrate
from tests.files.sheets import (
    changed,
    clean_rows,
    preview,
    said,
    write_ods,
    write_text,
    write_xls,
    write_xlsx,
)
from tests.support import PULLOUT_CSV, values

HEADER, *DATA = clean_rows()
NAMES = [header.split(" [")[0] for header in HEADER]
UNITS = [header.partition(" [")[2].rstrip("]") for header in HEADER]
GROUPED = [
    [
        "Source",
        "Specimen",
        "Failure mode",
        "Groove",
        "",
        "Bonded",
        "Concrete",
        "Bar",
        "",
        "FRP",
        "",
        "Peak",
    ],
    [
        "",
        "",
        "",
        "width (mm)",
        "depth (mm)",
        "length (mm)",
        "strength (MPa)",
        "perimeter (mm)",
        "area (mm²)",
        "modulus (GPa)",
        "strength (MPa)",
        "load (kN)",
    ],
]

LAYOUTS = {
    "clean": [HEADER, *DATA],
    "title": [
        ["Pullout tests, series 2"],
        [],
        ["Operator", "JS", "Year", "2019"],
        [],
        HEADER,
        *DATA,
    ],
    "margin": [[], *(["", "", *row] for row in (HEADER, *DATA))],
    "blank rows": [HEADER, [], *DATA[:2], [""] * 12, [" "] * 12, *DATA[2:], [], []],
    "repeated header": [HEADER, *DATA[:3], HEADER, *DATA[3:]],
    "section headings": [HEADER, ["Series A"], *DATA[:3], ["Series B"], *DATA[3:]],
    "footnotes": [HEADER, *DATA, [], ["Note: F is rupture", " C is concrete"], ["* mean of 3"]],
    "summary": [HEADER, *DATA, ["Mean", *[""] * 10, "48.1"], ["", "CoV (%)", *[""] * 9, "30"]],
    "side table": [
        [*HEADER, "", "Lb", "Fmax"],
        [*DATA[0], "", "191", "48"],
        *([*r, "", "", ""] for r in DATA[1:]),
    ],
    "spacer column": [[*row[:6], "", *row[6:]] for row in (HEADER, *DATA)],
    "units row": [NAMES, UNITS, *DATA],
    "units twice": [HEADER, [f"[{unit or '-'}]" for unit in UNITS], *DATA],
    "two-row header": [*GROUPED, *DATA],
    "upper case": [
        [cell.upper() for cell in HEADER],
        *([*r[:2], r[2].lower(), *r[3:]] for r in DATA),
    ],
    "padded": [[f" {cell}\u00a0" for cell in row] for row in (HEADER, *DATA)],
    "columns reversed": [row[::-1] for row in (HEADER, *DATA)],
    "n/a": changed([HEADER, *DATA], G6="n/a"),
    "dash": changed([HEADER, *DATA], G6="–"),
    "unit in the cell": changed([HEADER, *DATA], F2="100 mm"),
    "grouped digits": [HEADER, *([*r[:10], f"{int(r[10]):,}", r[11]] for r in DATA)],
    "modes in words": changed(
        [HEADER, *DATA],
        C2="Concrete failure",
        C5="FRP-adhesive interface",
        C6="a-c",
        C7="FRP rupture",
    ),
}


@pytest.fixture
def same_as_clean(nsm, tmp_path):
    expected = nsm("specimens", write_text(tmp_path / "clean.csv", clean_rows()))[1]
    assert expected.splitlines()[3] == "Lab A,NA,C,5,22,200,30.5,42.8,28,165,2300,52.75,1.4,20"

    def check(path):
        status, output, errors = nsm("specimens", path)
        assert (status, output) == (0, expected), errors

    return check


def as_numbers(rows):
    return [[float(c) if c.replace(".", "").isdigit() else c for c in row] for row in rows]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("write", [write_text, write_xlsx, write_xls, write_ods])
def test_layouts(same_as_clean, tmp_path, layout, write):
    rows = LAYOUTS[layout] if write is write_text else as_numbers(LAYOUTS[layout])
    same_as_clean(write(tmp_path / "file.dat", rows))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(("line_end", "decimal"), [("\r\n", ","), ("\r", "."), ("\r\r\n", ".")])
def test_text_files(same_as_clean, tmp_path, encoding, separator, line_end, decimal):
    rows = [
        [cell.replace(".", decimal).replace("mm2", "mm²") for cell in row] for row in clean_rows()
    ]
    same_as_clean(write_text(tmp_path / "t.txt", rows, separator, encoding, line_end))


@pytest.mark.parametrize("grouping", [".", " ", "\u00a0", "\u202f", "'"])
def test_grouping_beside_decimal_commas(same_as_clean, tmp_path, grouping):
    rows = [[cell.replace(".", ",") for cell in row] for row in DATA]
    rows = [[*r[:10], f"{r[10][0]}{grouping}{r[10][1:]}", r[11]] for r in rows]
    same_as_clean(write_text(tmp_path / "t.csv", [HEADER, *rows], ";"))


def test_other_ways_of_saving(same_as_clean, tmp_path):
    same_as_clean(write_xlsx(tmp_path / "text.xlsm", clean_rows()))
    same_as_clean(write_text(tmp_path / "quoted.csv", clean_rows(), quoting=csv.QUOTE_ALL))
    same_as_clean(write_text(tmp_path / "spaces.txt", changed(clean_rows(), G6="NA"), " "))
    same_as_clean(
        write_xlsx(
            tmp_path / "sheets.xlsx", Readme=[["About", "this"]], Empty=[], Tests=clean_rows(True)
        )
    )
    declared = write_text(tmp_path / "sep.csv", clean_rows(), ";")
    declared.write_text("sep=;\n" + declared.read_text())
    same_as_clean(declared)


def test_merged_cells(same_as_clean, tmp_path):
    gaps = changed(clean_rows(True), A3="", A4="", G3="", G4="")
    same_as_clean(write_xlsx(tmp_path / "t.xlsx", gaps, merges=["A2:A4", "G2:G4"]))
    same_as_clean(write_xls(tmp_path / "t.xls", gaps, merges=[(1, 3, 0), (1, 3, 6)]))
    spanning = (
        b'<table:table-cell table:number-rows-spanned="3" '
        b'office:value-type="string"><text:p>Lab A</text:p></table:table-cell>'
    )
    covered = b"<table:covered-table-cell/>"
    same_as_clean(
        write_ods(
            tmp_path / "t.ods", changed(clean_rows(True), A2=spanning, A3=covered, A4=covered)
        )
    )


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Gonçalves e Conceição"),
        ("gbk", "清华大学 梁试验"),
        ("cp1251", "Иванов и Петров"),
        ("utf-8", "Ωμέγα"),
    ],
)
def test_names_survive_their_encoding(tmp_path, encoding, name):
    read = preview(
        write_text(tmp_path / "t.csv", changed(clean_rows(), A2=name), encoding=encoding)
    )
    assert read.table.columns["source"][0] == name
    assert ("does not state its encoding" in said(read)) == (encoding != "utf-8")


@pytest.mark.parametrize(
    ("layout", "told"),
    [
        ("title", 'row 1 ("Pullout tests, series 2")'),
        ("repeated header", "Repeated header, not read: row 5"),
        ("footnotes", "Text without numbers, not read: row 9"),
        ("summary", 'Summary of other rows, not read: row 8 ("Mean 48.1")'),
        ("side table", "Columns N–O, beside the table"),
        ("grouped digits", 'K2, K3, K4 and 3 more: "2,300" was read as 2300'),
    ],
)
def test_nothing_is_passed_over_in_silence(tmp_path, layout, told):
    assert told in said(preview(write_text(tmp_path / "t.csv", LAYOUTS[layout])))


SIZES = {
    "mm": {"cm": 10, "m": 1000, "in": 25.4},
    "mm2": {"cm²": 100, "in^2": 645.16},
    "MPa": {"N/mm2": 1, "GPa": 1000, "psi": 0.006894757293168, "ksi": 6.894757293168},
    "GPa": {"MPa": 0.001, "Msi": 6.894757293168, "ksi": 0.006894757293168},
    "kN": {"N": 0.001, "kips": 4.4482216152605, "lbf": 0.0044482216152605},
}


@given(units=st.tuples(*(st.sampled_from(list(SIZES[unit])) for unit in UNITS[3:])))
def test_units_change_nothing(tmp_path, fitted, units):
    header, *rows = csv.reader(PULLOUT_CSV.read_text().splitlines())
    for column, unit in enumerate(units, start=3):
        header[column] = f"{NAMES[column]} ({unit})"
        for row in rows:
            row[column] = row[column] and repr(float(row[column]) / SIZES[UNITS[column]][unit])
    table = preview(write_text(tmp_path / "t.csv", [header, *rows])).table
    assert values(calibrate(table)) == pytest.approx(values(fitted), rel=1e-10)
