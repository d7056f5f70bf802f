"""Small files that were once misread, each with its right result."""

import csv
import io
import json
from zipfile import ZipFile

import docx
import openpyxl
import pytest
from pypdf import PdfReader

from tests.files.sheets import case


@pytest.fixture
def read(nsm):
    """The columns that ``nsm specimens`` prints, and what it says."""

    def run(number, *options):
        status, output, errors = nsm("specimens", case(number), *options)
        assert status == 0, errors
        rows = list(csv.DictReader(io.StringIO(output)))
        return {name: [row[name] for row in rows] for name in rows[0]}, errors

    return run


@pytest.fixture
def assess(nsm):
    def run(number, model, *options):
        status, output, errors = nsm("assess", case(number), "--model", model, "--json", *options)
        assert status == 0, errors
        return json.loads(output)["models"][0], errors

    return run


@pytest.mark.parametrize(
    ("number", "model", "options", "n", "mean"),
    [
        ("01", "no-debonding", "", 4, 0.882),
        ("01", "no-debonding", "--keep-invalid", 4, 0.882),
        ("03", "no-debonding", "", 4, 1.154),
        # The spacing is across the fibres, so 45° and 90° give the same.
        ("06b", "aci-shear", "", 4, 1.708),
        ("11a", "no-debonding", "", 4, 0.882),
        ("11c", "no-debonding", "", 4, 0.882),
        ("12", "no-debonding", "", 4, 0.882),
    ],
)
def test_the_right_mean(assess, number, model, options, n, mean):
    found, _ = assess(number, model, *options.split())
    assert (found["n"], round(found["mean"], 3)) == (n, mean)


@pytest.mark.parametrize(
    ("number", "options", "left_out"),
    [("02", "", [3, 4, 5]), ("06a", "", [3, 4]), ("06a", "--map technique=Configuration", [3, 4])],
)
def test_strips_of_another_scheme_are_named_as_left_out(nsm, assess, number, options, left_out):
    found, _ = assess(number, "aci-shear", *options.split())
    assert (found["n"], found["rows_read"]) == (4 - len(left_out), 4)
    assert sorted(row for why in found["left_out"] for row in why["sheet_rows"]) == left_out
    said = "".join(nsm("assess", case(number), "--model", "aci-shear", *options.split())[1:])
    assert "left out" in said.lower()
    assert all(why["reason"] in said for why in found["left_out"])


def test_a_percent_sign_in_a_header_is_a_unit(nsm, read):
    status, _, errors = nsm("specimens", case("04a"))
    assert status == 2
    assert "near 7 %, but eps_fu is usually 0.3 to 5 %" in errors
    assert "[--map eps_fu=#13:%]" in errors
    assert read("04a", "--map", "eps_fu=#13:%")[0]["eps_fu [mm/mm]"] == ["0.07"] * 4
    assert read("04b")[0]["eps_fu [mm/mm]"] == ["0.031"] * 4


@pytest.mark.parametrize(
    ("number", "mark", "told"), [("05a", "hidden", "hidden"), ("05c", "struck", "struck through")]
)
def test_a_row_set_apart_is_named_and_can_be_left_out(assess, number, mark, told):
    found, errors = assess(number, "chen-teng")
    assert (found["n"], round(found["cov"], 3)) == (6, 0.442)
    assert f"row 6 is {told}, but used. [--leave-out {mark}]" in errors
    found, _ = assess(number, "chen-teng", "--leave-out", mark)
    assert (found["n"], round(found["cov"], 3), found["rows_read"]) == (5, 0.028, 6)
    assert [why["sheet_rows"] for why in found["left_out"]] == [[6]]


@pytest.mark.parametrize(
    ("number", "told"),
    [
        ("01", "0 was read as none in d2"),
        ("05b", "rows 5 to 7 are filtered out"),
        ("06b", "sf is taken across the fibres"),
        ("06c", 'column J ("nf") is not applied to it. [--map plies=#10]'),
        ("06d", "[--fill-down source]"),
        ("07a", "(comparison)"),
        ("07b", "(ebr-bond)"),
        ("07c", "(comparison), since no other kind’s models can run on its columns"),
        ("07c", "--map measured=COLUMN"),
        ("11c", 'b was read from column B ("b (mm)"), though column E ("B (mm)")'),
        ("13", "f_cm in row 7 (B1)"),
        ("15", "damaged before it came"),
    ],
)
def test_the_note(read, number, told):
    assert told in read(number)[1]


@pytest.mark.parametrize(
    ("number", "options", "column", "start"),
    [
        ("05d", "", "rho (%)", ["1.2", "1.8"]),
        ("05e", "", "Lb [mm]", ["150", "200", "200", "250"]),
        ("06b", "", "beta [deg]", ["45"] * 4),
        ("06c", "--map plies=nf", "tf [mm]", ["0.334", "0.334", "0.668", "2.4"]),
        ("07b", "", "tf [mm]", ["0.167"]),
        ("07b", "", "Af", ["7500"]),
        ("07c", "", "measured [MPa]", ["14.2"]),
        ("08", "", "measured [kN]", ["80", "", "95", "101", ""]),
        ("09a", "", "source", ["Próba Łódź"] * 3 + ["Zkouška Třebíč"]),
        ("09b", "", "source", ["Çalışma Işık"] * 3 + ["Deney Dağ"]),
        ("09c", "", "source", ["실험 가"] * 3 + ["실험 나"]),
        ("11a", "", "specimen", ["B1"]),
        ("11a", "", "failure_mode", ["IC"]),
        ("11b", "", "Vf [kN]", ["28", "19"]),
        ("11c", "", "b [mm]", ["150"]),
        ("16", "--footnotes", "Fmax [kN]", ["45", "40.5"]),
    ],
)
def test_the_values(read, number, options, column, start):
    assert read(number, *options.split())[0][column][: len(start)] == start


@pytest.mark.parametrize(("number", "rows"), [("08", 5), ("10", 6), ("18", 3), ("19", 16)])
def test_every_row_is_read(read, number, rows):
    assert len(read(number)[0]["specimen"]) == rows


def test_a_source_written_once_is_filled_down(assess):
    found, _ = assess("06d", "chen-teng", "--group-by", "source", "--fill-down", "source")
    assert [(g["group"], g["n"]) for g in found["groups"]] == [("Study A", 3), ("Study B", 3)]


def test_a_property_is_named_by_the_files_header(nsm):
    status, output, errors = nsm("assess", case("07a"), "--property", "Fu", "--json")
    assert status == 0, errors
    assert json.loads(output)["property"]["mean"] == pytest.approx(368.6)


def test_a_property_is_given_for_each_group(nsm):
    rows = list(csv.reader(case("14").read_text().splitlines()))[1:]
    options = ("--property", "measured", "--group-by", "Batch", "--json")
    groups = json.loads(nsm("assess", case("14"), *options)[1])["property"]["groups"]
    assert [group["group"] for group in groups] == ["P", "Q"]
    for group in groups:
        values = [float(value) for batch, value in rows if batch == group["group"]]
        assert group["mean"] == pytest.approx(sum(values) / len(values))


@pytest.mark.parametrize(
    ("number", "told"),
    [
        ("16", 'Cell C2 (row 2, Fmax): "45^1" is not a number'),
        ("17", "Cell C3 (row 3, Fmax): its formula was never calculated"),
    ],
)
def test_the_question(nsm, number, told):
    status, _, errors = nsm("specimens", case(number))
    assert status == 2
    assert told in errors


def test_a_broken_model_is_explained(read):
    assert "switched off" in read("19")[1]


@pytest.mark.exhaustive
@pytest.mark.parametrize("ending", [".pdf", ".docx", ".xlsx"])
def test_a_line_break_in_a_name_leaves_the_report_whole(nsm, tmp_path, ending):
    path = tmp_path / f"report{ending}"
    status, _, errors = nsm("report", case("20"), "-o", path, "--without", "trust")
    assert status == 0, errors
    if ending == ".pdf":
        assert len(PdfReader(path).pages) > 3
        return
    with ZipFile(path) as archive:
        assert not any(b"\x0b" in archive.read(n) for n in archive.namelist() if n.endswith("xml"))
    assert docx.Document(path).tables if ending == ".docx" else openpyxl.load_workbook(path).active
