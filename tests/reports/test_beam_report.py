"""A whole beam's verdict and report, and the report of several cases."""

import colorsys
import re
import zipfile
from dataclasses import replace

import openpyxl
import pypdf
import pytest

import nsm_gui
from nsm_gui.core.design.beam.check import waiver_key
from nsm_gui.core.design.cases import CASE_KINDS, design_case
from nsm_gui.core.design.working import How
from nsm_gui.core.equations.trees import symbols_in
from nsm_gui.core.project import ReportDetails
from nsm_gui.core.provisions.routes.route import CHECK_NAMES
from nsm_gui.reports.beam_verdict import headline, verdict
from nsm_gui.reports.beam_working import check_working
from nsm_gui.reports.cases import Reported, cases_report
from nsm_gui.reports.design import design_report
from nsm_gui.reports.document import Calculation, Table, cell_words
from nsm_gui.reports.export import write_report
from nsm_gui.reports.plain_text import plain_text
from tests.core.design.beam.beams import (
    ACI,
    EBR,
    END_WRAP,
    NSM,
    PLAIN,
    ROUTES,
    SHEAR_BARS,
    SLAB,
    STRIPS,
    TYPED,
    case_of,
    designed,
)
from tests.reports.test_formats import ENDINGS, cells_in, words_in

DETAILS = ReportDetails("Mill Lane", "A. Engineer", "B. Checker")
TEE = {"b_eff": 1200, "hf": 150, "As2": "2 x 12", "d2": 50, "P1_at": 2500, "P1_qk": 15}
HOGGING = {"moment": "hogging", "Mg": 25, "Mq": 20, "M0": 15, "Vg": 30, "Vq": 20, "la": 900}
BEAMS = {
    "nsm": NSM,
    "wrapped": EBR | END_WRAP,
    "tee": NSM | TEE | STRIPS,
    "plain": PLAIN | SHEAR_BARS,
    "slab": NSM | SLAB | TYPED | HOGGING,
}
CROWDED = NSM | {"bars": 4}
SCRIPT = '=1+1 <b>[x]</b> #let $a$ "q"'


def said(design):
    return str(verdict(design).words)


def report_of(design, details=DETAILS):
    return cases_report([Reported(design.case, design)], details)


def printed(design, section):
    report = report_of(design)
    (found,) = (one for one in report.sections if one.id == section)
    return re.sub(" +", " ", plain_text(report.content(found)))


def first_page(path):
    return " ".join(pypdf.PdfReader(path).pages[0].extract_text().split())


def test_a_pass_names_its_route_and_the_check_that_governs():
    design = designed(NSM)
    # 305.02 / 334.55 = 0.912, which is rounded up.
    assert said(design).startswith("PASS by the Eurocode route. The greatest utilisation is 0.92")
    assert (verdict(design).style, headline(design.chosen)) == ("pass", "PASS")
    assert "0.83, for steel stress" in str(verdict(design, design.routes[1]).words)


def test_the_summary_warns_of_an_example_product(tmp_path):
    strip, sheet = "Example carbon strip 2 x 16", "Example carbon sheet 0.167"
    write_report(
        report_of(designed(NSM | STRIPS, frp_name=strip, shear_name=sheet)),
        path := tmp_path / "r.pdf",
    )
    assert f"Warning. Generic example: “{strip}” and “{sheet}”." in first_page(path)
    for other in (
        {"frp_name": "Maker 2 x 16"},
        {"frp_name": strip, "ffk": 2700},
        STRIPS | {"shear_name": sheet, "shear_Ef": 240},
    ):
        assert "Generic example" not in printed(designed(NSM | other), "verdict")


def test_the_summary_shows_no_negative_resistance():
    design = designed(EBR, end=2500)
    assert design.routes[1].check("anchorage").resistance < 0
    (row,) = (
        r for r in printed(design, "verdict").splitlines() if r.strip().startswith("Anchorage")
    )
    assert row.strip().endswith("No resistance FAIL")
    assert not re.search(r"[-−]\d", row)


@pytest.mark.exhaustive(unless={"ending": [".pdf"]})
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_conditional_verdict_is_amber(ending, tmp_path):
    design = designed(NSM, waive_shear="By others")
    write_report(report_of(design), path := tmp_path / f"r{ending}")
    if ending == ".pdf":
        drawn = pypdf.PdfReader(path).pages[0].get_contents().operations
        fills = [tuple(map(float, values)) for values, name in drawn if name in (b"scn", b"rg")]
    else:
        part = "word/document.xml" if ending == ".docx" else "xl/styles.xml"
        with zipfile.ZipFile(path) as file:
            codes = re.findall(r'(?:w:fill="|fgColor rgb="FF)(\w{6})"', file.read(part).decode())
        fills = [tuple(byte / 255 for byte in bytes.fromhex(code)) for code in codes]
    colours = [colorsys.rgb_to_hsv(*fill) for fill in fills if len(fill) == 3]
    assert any(
        30 < 360 * hue < 45 and depth > 0.4 and value > 0.95 for hue, depth, value in colours
    )
    assert not any(50 < 360 * hue < 170 and depth > 0.05 for hue, depth, _ in colours)


def test_a_failure_states_every_cause():
    design = designed(CROWDED, qk=32)
    assert (verdict(design).style, headline(design.chosen)) == ("fail", "FAIL")
    # (1.35 * 18 + 1.5 * 32) * 7**2 / 8
    assert "Bending: the moment is too great (442.8 kNm against" in said(design)
    assert "Steel stress: the steel is stressed too highly" in said(design)
    assert "Detailing: the grooves are too close together; a groove is too close" in said(design)
    assert "Do not install it" in printed(design, "verdict")
    assert "Do not install it" not in printed(designed(NSM), "verdict")


@pytest.mark.parametrize(
    ("keys", "stated"),
    [
        (
            CROWDED | {"waive_detailing": "Trial grooves"},
            ["Waived: detailing, which FAILS, as the grooves are too close", "“Trial grooves”"],
        ),
        (
            NSM | {"waive_shear": "By others"},
            ["Waived: shear, which passes with a utilisation of 0.55", "“By others”"],
        ),
        (NSM | {"g0": 2}, ["Condition: the load at installation is less than"]),
        (
            NSM | {"fibre": "glass", "override_scope": "Site tests"},
            ["Overridden: the tests behind", "“Site tests”"],
        ),
    ],
)
def test_a_conditional_pass_is_no_plain_one(keys, stated):
    design = designed(keys)
    assert verdict(design).style == "conditional"
    assert said(design).startswith("CONDITIONAL pass")
    summary = printed(design, "verdict")
    assert "PASS by the" not in summary
    for words in stated:
        assert words in said(design)
        assert words in summary


def test_no_verdict_gives_its_reason_with_symbols():
    design = designed(NSM, fibre="glass")
    assert said(design).startswith("No verdict by the Eurocode route: the tests behind")
    assert "<i>η</i><sub>c</sub>" in verdict(design).words.html()
    assert re.search(r"Bending [\d. /]+ kNm No verdict", printed(design, "verdict"))
    assert "Do not install it" in printed(design, "verdict")


def test_a_route_that_cannot_be_worked_says_why():
    design = designed(NSM, model=ACI, factors="typed")
    assert "For comparison only: No verdict by the Eurocode route: " in printed(design, "verdict")
    assert "needs this factor" in printed(design, "verdict")
    assert check_working(design, design.routes[0], "bending") == []


def test_a_slab_says_that_its_values_are_for_a_strip():
    assert "for a strip of the slab 1000 mm wide" in said(designed(BEAMS["slab"]))
    assert "strip" not in said(designed(NSM))


def test_the_deciding_route_comes_first_and_is_marked():
    summary = printed(designed(NSM, model=ACI), "verdict")
    assert "Check ACI 440.2R-17 ◀ decides Util. Result Eurocode route (compared)" in summary
    assert "Bending 298.9 / 363.3 kNm 0.83 Pass 305.0 / 334.6 kNm 0.92 Pass" in summary
    assert "17.13 / 21.00 MPa 0.82 Pass 18.53 / 21.00 MPa 0.89 Met *" in summary


def test_inputs_are_as_typed_and_defaults_are_marked():
    inputs = printed(designed(NSM, As="4 x 20", gamma_G=1.35), "inputs")
    assert "4 x 20 = 1256.6" in inputs
    assert "gamma_Q † 1.5" in inputs
    assert "gamma_G 1.35" in inputs
    customary = printed(design_case(replace(case_of(NSM), customary=True)), "inputs")
    assert "E_f [ksi] 23931.2" in customary
    assert "b [in] 13.7795" in customary


def test_the_sources_are_graded_in_one_table_with_a_key():
    sources = printed(designed(NSM), "grades")
    assert "Shear resistance without stirrups EN 1992-1-1:2004, Eq. 6.2 [2]" in sources
    assert "The steel must yield fib Bulletin 14 (M)" in sources
    assert "“(M)”: Recalled" in sources


def test_calibrated_factors_come_with_their_tests(fitted):
    origin = printed(designed(NSM, fitted, factors="calibrated"), "origin")
    assert "Behind eta_c" in origin
    assert "Read 128" in origin
    assert "Read 128" not in printed(designed(NSM), "origin")


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", BEAMS)
def test_the_report_gives_every_symbol_that_its_working_reads(name, route):
    design = designed(BEAMS[name], model=route)
    sections = {one.id: one.content for one in report_of(design).sections}
    tables = (b for b in sections["inputs"] + sections["calculation"][:3] if isinstance(b, Table))
    cells = (cell_words(cell) for table in tables for row in table.rows for cell in row)
    listed = {part.name for cell in cells for part in cell.parts if not isinstance(part, str)}
    (_, working), *_ = design.chosen.working()
    steps = [step for _, part in working.parts for step in part]
    read = {s for step in steps if step.how is not How.ITERATED for s in symbols_in(step.formula)}
    assert read - {step.symbol for step in steps} <= listed


@pytest.mark.exhaustive(unless={"name": ["nsm", "wrapped"]})
@pytest.mark.parametrize("name", BEAMS)
def test_each_checks_working_holds_its_own_comparison(name):
    design = designed(BEAMS[name])
    for route in design.routes:
        for check in route.checks:
            blocks = check_working(design, route, check.id)
            results = {b.meaning: b.result for b in blocks if isinstance(b, Calculation)}
            assert results[check.shown.name] == ("holds" if check.shown.passes else "NOT MET")


@pytest.mark.exhaustive(unless={"ending": [".pdf"]})
@pytest.mark.parametrize("ending", ENDINGS)
def test_each_format_holds_the_whole_report(ending, tmp_path):
    design = designed(NSM, name=SCRIPT, frp_name=SCRIPT, waive_shear=SCRIPT)
    nsm_gui.export_report(design, path := tmp_path / f"r{ending}")
    words = words_in(path)
    in_order = [
        "CONDITIONAL pass", f"reason: “{SCRIPT}”", "305.0 / 334.6 kNm", "3 NSM bars", "Signature",
        "Run the bars to the supports", "Drawings", "Inputs", "Calculation by the Eurocode route",
        "Bond of one bar", "from 128 pullout tests", "Sources and their grades", "S3_NSM",
        "Deflection, crack width",
    ]  # fmt: skip
    places = [words.index(one) for one in in_order]
    assert places == sorted(places)
    if ending == ".xlsx":
        assert all(cell.data_type != "f" for cell in cells_in(path))
        assert 0.92 in [cell.value for cell in cells_in(path)]


def test_a_crowded_summary_is_signed_on_its_first_page(tmp_path):
    reasons = {waiver_key(check): "Agreed with the owner. " * 4 for check in ("detailing", "shear")}
    design = designed(EBR | END_WRAP | STRIPS | reasons, g0=2, sw=450)
    details = replace(DETAILS, paper="Letter", left_out=frozenset({"calculation"}))
    write_report(report_of(design, details), tmp_path / "r.pdf")
    page = first_page(tmp_path / "r.pdf")
    assert all(name in page for name in CHECK_NAMES.values())
    assert "Name Signature Date Engineer A. Engineer Checked by B. Checker" in page


def test_a_new_name_reaches_the_lines_to_sign_on():
    report = report_of(designed(NSM))
    assert "A. Engineer" in plain_text(report.content(report.sections[0]))
    renamed = replace(report, details=replace(DETAILS, engineer="C. Other"))
    assert "C. Other" in plain_text(renamed.content(renamed.sections[0]))


def test_one_single_check_keeps_its_own_report():
    design = design_case(CASE_KINDS["shear"].example_case("Web"))
    report = report_of(design)
    assert not report.dense
    assert plain_text(report.blocks()) == plain_text(design_report(design, DETAILS).blocks())


@pytest.fixture(scope="module")
def several():
    designs = [
        designed(NSM, name="B1: [a]/b"),
        designed(CROWDED, name="B1: [a]/b"),
        design_case(CASE_KINDS["shear"].example_case("'" + "😀" * 40)),
    ]
    cases = [Reported(design.case, design) for design in designs]
    cases.insert(1, Reported(case_of(NSM, name="Half typed"), error="b: a value is needed."))
    return cases_report(cases, replace(DETAILS, left_out=frozenset({"calculation"})))


def test_the_first_page_lists_every_case(several, tmp_path):
    write_report(several, tmp_path / "r.pdf")
    page = first_page(tmp_path / "r.pdf")
    assert "Of 4 cases, 2 passed, 1 FAILED and 1 could not be designed." in page
    assert re.findall("PASS|FAIL |BAD INPUT", page)[:4] == ["PASS", "BAD INPUT", "FAIL ", "PASS"]
    assert "Half typed: Not designed. b: a value is needed." in page
    assert "the grooves are too close together" in page
    assert "Calculation by" not in words_in(tmp_path / "r.pdf")


def test_each_case_has_a_sheet_whatever_its_name(several, tmp_path):
    write_report(several, tmp_path / "r.xlsx")
    names = openpyxl.load_workbook(tmp_path / "r.xlsx").sheetnames
    assert names[:3] == ["List of cases", "1 B1   a  b", "3 B1   a  b"]
    assert names[3:] == ["4  " + "😀" * 14]
