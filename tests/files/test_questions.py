"""What is ambiguous or broken is asked about, with the address that Excel shows."""

import datetime

import numpy as np
import pytest
import xlsxwriter
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from nsm_gui import InputError, load_specimens, save_specimens
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.files.export import save_template
from nsm_gui.files.importing.choices import ColumnChoice
from nsm_gui.files.importing.headers import Header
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
from tests.support import SMALL_CSV, assert_same_table


def with_column(rows, letter, header, cells):
    return changed(
        rows, **{f"{letter}{r}": cell for r, cell in enumerate([header, *cells], start=1)}
    )


@pytest.mark.parametrize(
    ("header", "field", "unit"),
    [
        ("L_b [mm]", "Lb", "mm"),
        ("Bonded length", "Lb", None),
        ("Bonded length (Lb)", "Lb", None),
        ("Bond length, Lb (in.)", "Lb", "in"),
        ("Lb/mm", "Lb", "mm"),
        ("$L_{\\mathrm{b}}$ (cm)", "Lb", "cm"),
        ("f'c (Mpa)", "fcm", "MPa"),
        ("f_c’ psi", "fcm", "psi"),
        ("Pu", "Fmax", None),
        ("Ultimate Load", "Fmax", None),
        ("Fₘₐₓ in kN", "Fmax", "kN"),
        ("Fu (lb)", "Fmax", "lbf"),
        ("Width of the groove（mm）", "bg", "mm"),
        ("Ef_GPa", "Ef", "GPa"),
        ("fck [MPa]", None, None),
        ("Lb/df", None, None),
        ("Fmax predicted", None, None),
    ],
)
def test_headers(header, field, unit):
    match = Header(header).match(KINDS["nsm-bond"])
    found = match and Header(header).unit(match.field)
    assert (match and match.field.name, found and found.name) == (field, unit)


CLEAN = clean_rows(True)
QUESTIONS = {
    "text": (changed(CLEAN, F3="long"), 'Cell F5 (row 5, Lb): "long" is not a number'),
    "negative": (changed(CLEAN, L4=-3.0), "Cell L6 (row 6, Fmax): -3 is not above zero"),
    "date": (changed(CLEAN, D2=datetime.date(2020, 5, 1)), 'Cell D4 (row 4, bg): "2020-05-01"'),
    "footnote mark": (changed(CLEAN, L2="31²"), "is not a number"),
    "other unit": (changed(CLEAN, F2="4 in"), "is not in the column's unit"),
    "error": (
        changed(CLEAN, G2="#DIV/0!"),
        "Cell G4 (row 4, fcm): it holds the spreadsheet error #DIV/0!",
    ),
    "formula": (
        changed(CLEAN, L7="=A1*2"),
        "Cell L9 (row 9, Fmax): its formula was never calculated",
    ),
    "1,250": (changed(CLEAN, F2="1,250"), 'Cell F4 (row 4, Lb): "1,250" could mean 1250 or 1.250'),
    "mode": (
        changed(CLEAN, C3="debonding"),
        'Cell C5 (row 5, failure_mode): "debonding" is not one of',
    ),
    "modulus": (with_column(CLEAN, "J", "Ef", [2400.0] * 6), "do not fit GPa or MPa"),
    "bonded area": (with_column(CLEAN, "I", "Af (mm2)", [6420.0] * 6), "may hold another quantity"),
    "rivals": (changed(CLEAN, K1="Pu (kN)"), "more than one candidate for Fmax: column K"),
    "unknown unit": (changed(CLEAN, F1="Lb [cubit]"), '"cubit" is not a known unit for Lb'),
    "wrong dimension": (changed(CLEAN, F1="Lb [kN]"), '"kN" is not a known unit for Lb'),
    "half US": (changed(CLEAN, L1="Fmax [kip]", F1="Lb"), "other columns are in US units"),
    "no result": (changed(CLEAN, L1="Outcome"), "No column was recognised as Fmax"),
}


@pytest.mark.parametrize("case", QUESTIONS)
def test_a_question_stops_the_command(nsm, tmp_path, case):
    rows, message = QUESTIONS[case]
    status, output, errors = nsm("specimens", write_xlsx(tmp_path / "t.xlsx", [[], [], *rows]))
    assert (status, output) == (2, "")
    assert message in errors


def test_errors_in_the_other_formats(tmp_path):
    error = (
        b'<table:table-cell table:formula="of:=1/0" office:value-type="string" '
        b'office:string-value="" '
        b'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
    )
    for path in (
        write_xls(tmp_path / "t.xls", changed(CLEAN, G2="#DIV/0!")),
        write_ods(tmp_path / "t.ods", changed(CLEAN, G2=error)),
    ):
        assert "Cell G2 (row 2, fcm): it holds the spreadsheet error #DIV/0!" in said(preview(path))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("31.5", "31,5", "Row 2: more cells than the header's 12"),
        ("A2,", '"A2,', "row 3: a quotation mark"),
    ],
)
def test_lines_that_would_shift_values(tmp_path, old, new, message):
    (tmp_path / "t.csv").write_text(SMALL_CSV.replace(old, new))
    with pytest.raises(InputError, match=message):
        load_specimens(tmp_path / "t.csv")


def test_options_answer_the_questions(nsm, tmp_path):
    rows = changed(
        with_column(CLEAN, "J", "Ef", [24000.0] * 6), F2="1,250", C3="slip", K1="Pu", D4="?!"
    )
    path = write_xlsx(tmp_path / "t.xlsx", One=CLEAN, Two=rows)
    assert "several sheets: One and Two" in nsm("specimens", path)[2]
    options = (
        "--sheet two --decimal point --value failure_mode:slip=F/A --keep-invalid --map "
        "Ef=Ef:ksi --map ffu=#11:MPa"
    )
    status, output, errors = nsm("specimens", path, *options.split())
    assert status == 0, errors
    assert output.splitlines()[1].startswith(
        "Lab A,A1,C,5,22,1250,30.5,42.8,28,165.474175036,2300,"
    )
    assert ",F/A," in output.splitlines()[2]
    assert '"?!" is not a number' in errors


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("Lb=#40", "no column #40"),
        ("Lb=Nope", 'No column is called "Nope"'),
        ("Xy=#3", 'no field "Xy"'),
        ("Lb=#6:kN", "not a unit for Lb"),
        ("Lb", "write FIELD=COLUMN"),
    ],
)
def test_a_wrong_mapping_is_named(nsm, tmp_path, option, message):
    status, _, errors = nsm(
        "specimens", write_text(tmp_path / "t.csv", clean_rows()), "--map", option
    )
    assert status == 2
    assert message in errors


def test_an_assumed_unit_is_stated(tmp_path):
    rows = with_column(with_column(CLEAN, "J", "Ef", [165_000.0] * 6), "L", "Pu", [31_500.0] * 6)
    with pytest.warns(UserWarning, match="t.xlsx") as notes:
        table = load_specimens(write_xlsx(tmp_path / "t.xlsx", rows))
    assert (table.columns["Ef"][0], table.columns["Fmax"][0]) == (165, 31.5)
    assert "t.xlsx: No unit is named, so these were assumed: MPa for Ef; N for Fmax." in [
        str(note.message) for note in notes
    ]


def test_a_header_of_units_alone_opens_with_a_mapping(nsm, tmp_path):
    rows = [
        ["No.", "(mm)", "(Mpa)", "(Gpa)", "(mm)", "(mm)", "(mm)", "(kN)"],
        ["1\u00a0 ", 150, 33, 230, 0.165, 50, 200, 12.5],
    ]
    path = write_text(tmp_path / "t.csv", rows, encoding="cp1252")
    mapping = [
        f"--map={f}=#{n}"
        for n, f in enumerate(["bc", "fcm", "Ef", "tf", "bf", "Lb", "Fmax"], start=2)
    ]
    assert nsm("specimens", path, *mapping)[1].splitlines()[1].startswith(",1,150,33,")
    assert "Several columns are called" in nsm("specimens", path, "--map", "bc=(mm)")[2]


def test_a_comparison_keeps_its_inputs_and_every_prediction(tmp_path):
    rows = [
        [
            "",
            "No.",
            "φ (mm)",
            "Vexp(KN)",
            "Vpred ACI (N)",
            "V_pred,CSA [kN]",
            "Lot",
            "",
            "φ (mm)",
            "Vexp",
        ],
        ["论文", 1.0, 10.0, "98.5", 90_000.0, 80.0, "007", "最小值", 10.0, 98.5],
        *(["", float(n), 12.0, 120.0, 110_000.0, 99.0, "008"] for n in (2, 3, 4)),
    ]
    table = preview(write_xls(tmp_path / "t.xls", rows)).table
    assert table.to_frame().iloc[0].to_dict() == {
        "source": "",
        "specimen": "1",
        "measured [kN]": 98.5,
        "predicted Vpred ACI [kN]": 90,
        "predicted V_pred,CSA [kN]": 80,
        "note": "",
        "Column A": "论文",
        "φ (mm)": 10,
        "Lot": "007",
        "use": True,
    }
    for ending in (".csv", ".xlsx"):
        save_specimens(table, tmp_path / f"again{ending}")
        assert_same_table(load_specimens(tmp_path / f"again{ending}"), table)


def test_bar_dimensions_are_derived_both_ways(tmp_path):
    rows = [
        ["bf [mm]", "df [mm]", "pf [mm]", "Af [mm2]", "Shape", "Fmax [kN]"],
        [1.4, 20, "", "", "", 30],
        ["", 10, "", "", "", 30],
        ["", 10, "", "", "square", 30],
        ["", "", 42.8, 28, "", 30],
        ["", "", 31.416, 78.54, "", 30],
        ["", 20, "", 28, "", 30],
    ]
    table = preview(write_text(tmp_path / "t.csv", rows)).table
    strip, bar = [1.4, 20, 42.8, 28], [np.nan, 10, 31.416, 78.54]
    derived = np.column_stack([table.values(name) for name in ("bf", "df", "pf", "Af")])
    np.testing.assert_allclose(
        derived, [strip, bar, [10, 10, 40, 100], strip, bar, strip], rtol=1e-4
    )
    assert table.with_cells([0], "bf", 2.0).values("Af")[0] == 40


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_odd_tables_reopen_identically(tmp_path, ending):
    rows = [
        [*row, *more]
        for row, more in zip(
            changed(CLEAN, D2="bad", K1="Pu"),
            [["=x", "use"], *[["<r>a</r>", "yes"]] * 6],
            strict=True,
        )
    ]

    choices = {
        "keep_invalid": True,
        "columns": (ColumnChoice("Fmax", "Fmax"), ColumnChoice("use", "")),
    }
    table = preview(write_text(tmp_path / "t.csv", rows), **choices).table
    table = (
        table.with_blank_rows(6)
        .with_cells([1], "specimen", "Mean")
        .with_cells([1], "failure_mode", "")
    )
    assert [f.name for f in table.fields if f.extra] == ["Pu (extra)", "=x", "use (extra)"]
    save_specimens(table, tmp_path / f"again{ending}")
    again = preview(tmp_path / f"again{ending}", keep_invalid=True).table
    assert_same_table(again, table)
    assert again.invalid["bg"][0] == "bad"


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_template_opens_as_an_empty_table_of_its_kind(tmp_path, kind):
    save_template(kind, tmp_path / "t.xlsx")
    table = load_specimens(tmp_path / "t.xlsx")
    assert (table.kind, table.fields, len(table)) == (kind, kind.fields, 0)


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
@pytest.mark.exhaustive(unless={"write": [write_xlsx]})
def test_a_damaged_workbook_never_crashes(tmp_path, write):
    whole = write(tmp_path / "t.bin", CLEAN).read_bytes()
    generator, refused = np.random.default_rng(0), 0
    for attempt in range(40):
        damaged = np.frombuffer(whole, np.uint8).copy()
        damaged[generator.integers(8, len(whole), 12)] = 0xFF
        (tmp_path / "t.bin").write_bytes(damaged[: len(whole) // (1 + attempt % 2)].tobytes())
        try:
            refused += preview(tmp_path / "t.bin").table is None
        except InputError as error:
            refused += "t.bin" in str(error)
    assert refused >= 20


def test_a_raised_footnote_mark_is_not_a_digit(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "shared.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Lb [mm]", "Fmax [kN]"])
        sheet.write_row(1, 0, [100])
        sheet.write_rich_string(1, 1, "45", book.add_format({"font_script": 1}), "1")
    raised = CellRichText("45", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    old = xlwt.Workbook()
    sheet = old.add_sheet("Data")
    sheet.write(0, 1, "Fmax [kN]")
    sheet.write(0, 0, "Lb [mm]")
    sheet.write(1, 0, 100)
    sheet.write_rich_text(1, 1, ["45", ("1", xlwt.easyfont("escapement superscript"))])
    old.save(tmp_path / "old.xls")
    styled = (
        b"<table:table-cell "
        b'office:value-type="string"><text:p>45<text:span>1</text:span></text:p></table:table-cell>'
    )
    header = ["Lb [mm]", "Fmax [kN]"]
    write_xlsx(tmp_path / "inline.xlsx", [header, [100, raised]])
    write_ods(tmp_path / "t.ods", [header, [100.0, styled]])
    for path in tmp_path.iterdir():
        assert 'Cell B2 (row 2, Fmax): "45^1" is not a number' in said(preview(path))


def test_a_group_heading_can_change_what_a_name_means(tmp_path):
    rows = [
        ["", "", "Experimental", "Theoretical", "Epoxy"],
        ["Specimen", "Lb (mm)", "Force (kN)", "Pu (kN)", "fc (MPa)"],
        ["A", 100, 35.2, 30, 80],
    ]
    table = preview(write_text(tmp_path / "t.csv", rows), kind="nsm-bond").table
    assert table.columns["Fmax"][0] == 35.2
    assert np.isnan(table.columns["fcm"][0])


@pytest.mark.parametrize(
    ("label", "told"),
    [
        ("Average S1-S3", "Summary of other rows"),
        ("C.o.V.", "Summary of other rows"),
        ("", "it has no name"),
    ],
)
def test_statistics_under_the_table(tmp_path, label, told):
    assert told in said(
        preview(write_text(tmp_path / "t.csv", [*CLEAN, ["", label, *[""] * 9, 48.1]]))
    )


def test_ditto_marks_and_columns_that_only_sound_like_predictions(tmp_path):
    rows = [
        ["Source", "Vexp", "Vpred", "Pred ratio", "Predicted failure mode"],
        ["Lab", 5, 4, 1.25, "D"],
        ['"', 6, 5, 1.2, "D"],
    ]
    table = preview(write_text(tmp_path / "t.csv", rows)).table
    assert [f.name for f in table.fields if f.repeatable] == ["predicted"]
    assert list(table.columns["source"]) == ["Lab", "Lab"]


def test_a_beam_said_to_be_nsm_is_never_taken_for_ebr(nsm, tmp_path):
    header = [
        "Technique",
        "b [mm]",
        "h [mm]",
        "d [mm]",
        "As [mm2]",
        "fy [MPa]",
        "fcm [MPa]",
        "Af [mm2]",
        "Ef [GPa]",
        "ffu [MPa]",
        "Mu [kNm]",
        "Plies",
    ]
    path = write_text(
        tmp_path / "t.csv", [header, ["NSM", 120, 170, 146, 66, 627, 52, 27, 160, 2740, 14, 2]]
    )
    status, _, errors = nsm("assess", path, "--model", "aci-nsm", "--model", "fib-ebr")
    assert status == 2
    for expected in (
        "no value of df",
        "not strengthened with EBR",
        "Empty cells of",
        "all plies together",
    ):
        assert expected in errors
