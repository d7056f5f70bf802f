"""Each format is read back, and its numbers compared with the result's."""

import io
import shutil
import subprocess
from dataclasses import replace

import docx
import openpyxl
import pypdf
import pytest
from PIL import Image

from nsm_gui import Settings, calibrate, design
from nsm_gui.core.calibration.assessment import AssessmentOptions
from nsm_gui.core.design.cases import find_kind
from nsm_gui.core.design.checks import CHECKS
from nsm_gui.core.design.engine import design as design_case
from nsm_gui.core.design.margins import margins_of
from nsm_gui.core.project import ReportDetails, Study
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.figures.design import resistance_curves
from nsm_gui.figures.printing import render_plot
from nsm_gui.files.logo import logo_png
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.design import design_report, fingerprint
from nsm_gui.reports.export import write_report
from tests.support import ANCHORAGE, AWKWARD_NAMES

ENDINGS = [".pdf", ".docx", ".xlsx"]
QUICK = frozenset({"screening", "trust", "laboratories", "assessment", "limit-states", "specimens"})


def words_in(path):
    if path.suffix == ".pdf":
        found = [page.extract_text() for page in pypdf.PdfReader(path).pages]
    elif path.suffix == ".docx":
        found = [
            "".join(p.xpath(".//w:t/text() | .//m:t/text()"))
            for p in docx.Document(path).element.body.xpath(".//w:p")
        ]
    else:
        found = [str(cell.value) for cell in cells_in(path)]
    return " ".join(" ".join(found).split())


def cells_in(path):
    return [
        c
        for sheet in openpyxl.load_workbook(path)
        for row in sheet.iter_rows()
        for c in row
        if c.value is not None
    ]


def logo():
    output = io.BytesIO()
    Image.new("RGB", (1200, 400), "navy").save(output, "JPEG")
    return logo_png(output.getvalue(), "logo.jpg")


@pytest.fixture(scope="module")
def anchorage(published, tmp_path_factory):
    result, folder = (
        design(ANCHORAGE | {"name": AWKWARD_NAMES[3]}),
        tmp_path_factory.mktemp("design"),
    )
    details = ReportDetails(*AWKWARD_NAMES[:3], "2026-01-31", logo(), "Letter")
    for ending in ENDINGS:
        write_report(
            design_report(result, details, margins_of(result, None, published)),
            folder / f"r{ending}",
        )
    return result, folder


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_design_report_has_the_verdict_first_and_names_as_typed(anchorage, ending):
    result, folder = anchorage
    words = words_in(folder / f"r{ending}")
    assert (
        words.index("PASS: utilisation 0.56")
        < words.index("jumps at")
        < words.index("Calculation by")
    )
    for expected in (
        *AWKWARD_NAMES[:4],
        "2026-01-31",
        "Checked by",
        "NOT MET",
        "Blaschko 2003",
        "Rectangular_250",
        "Published by Coelho",
        fingerprint(result),
    ):
        assert expected in words
    if ending != ".xlsx":
        for number in ("30.30", "30.95", "35.79", "24.70", "53.42 kN", "6.576 MPa", "216.3 mm"):
            assert number in words


def steps_of(result):
    return [step for _, steps in result.chosen.working.parts for step in steps]


def test_excel_holds_numbers_as_numbers_and_no_formulas(anchorage):
    result, folder = anchorage
    cells = cells_in(folder / "r.xlsx")
    numbers = [cell.value for cell in cells if cell.data_type == "n"]
    expected = [rule.resistance / 1000 for rule in result.rules]
    values = result.chosen.working.values
    expected += [
        values[s.symbol] / (s.unit.size if s.unit else 1) for s in steps_of(result) if s.symbol
    ]
    assert all(pytest.approx(value, rel=1e-14) in numbers for value in expected)
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_word_has_real_headings_tables_equations_and_page_numbers(anchorage):
    result, folder = anchorage
    document = docx.Document(folder / "r.docx")
    assert [p.text for p in document.paragraphs if p.style.name == "Heading 1"][:2] == [
        "Verdict",
        "Inputs",
    ]
    body = document.element.body
    assert len(body.xpath(".//m:oMath")) >= len(steps_of(result))
    assert all(
        body.xpath(path) for path in (".//m:f", ".//m:rad", ".//w:tblHeader", ".//w:drawing")
    )
    assert "NUMPAGES" in document.sections[0].footer._element.xml
    assert round(document.sections[0].page_width.inches, 1) == 8.5


def test_pdf_paper_logo_and_page_numbers(anchorage):
    pages = pypdf.PdfReader(anchorage[1] / "r.pdf").pages
    assert (round(pages[0].mediabox.width), round(pages[0].mediabox.height)) == (612, 792)
    assert sum(len(page.images) for page in pages) == 1
    assert f"Page 2 of {len(pages)}" in pages[1].extract_text()


@pytest.mark.parametrize("ending", ENDINGS)
def test_chinese(tmp_path, ending):
    if (
        ending == ".pdf"
        and shutil.which("fc-list")
        and not subprocess.check_output(["fc-list", ":lang=zh"])
    ):
        pytest.skip("This computer has no Chinese font.")
    write_report(
        design_report(design(ANCHORAGE), ReportDetails("桥梁加固")), tmp_path / f"r{ending}"
    )
    assert "桥梁加固" in words_in(tmp_path / f"r{ending}")


@pytest.mark.parametrize("ending", ENDINGS[1:])
def test_a_calibration_report(fitted, tmp_path, ending):
    path = tmp_path / f"r{ending}"
    write_report(calibration_report(fitted, ReportDetails(left_out=QUICK | {"factors"})), path)
    if ending == ".xlsx":
        numbers = [cell.value for cell in cells_in(path) if cell.data_type == "n"]
        assert all(pytest.approx(f.value, rel=1e-14) in numbers for f in fitted.factors)
    else:
        assert all(f"{f.value:.3f} {f.achieved_beta:.2f}" in words_in(path) for f in fitted.factors)
    assert "DP600NS-6" not in words_in(path)


@pytest.mark.exhaustive(unless={"ending": [".pdf"]})
@pytest.mark.parametrize("ending", ENDINGS)
def test_an_own_formula_with_its_assessment_and_intervals(published, tmp_path, ending):
    formula = "k * -(-Lb)^1 * pf" + " / 1" * 40
    own = OwnModel(
        "m", AWKWARD_NAMES[0], formula, coefficients=(("k", 6.9),), modes=("C", "A", "F/A", "A/C")
    )
    result = calibrate(published, Settings(models=["m"], own_models=(own,)))
    study = Study(
        published,
        result.settings,
        AssessmentOptions(("m",), group_by="failure_mode", column="Lb", property_column="ffu"),
    )
    write_report(
        calibration_report(result, ReportDetails(left_out=frozenset({"specimens"})), study),
        tmp_path / f"r{ending}",
    )
    words = words_in(tmp_path / f"r{ending}")
    for expected in (
        AWKWARD_NAMES[0],
        "Resampling studies",
        "Rectangular_200",
        "Ratios are test / prediction",
        "not checked against a standard",
        "EN 1990 D7",
    ):
        assert expected in words


@pytest.mark.exhaustive(unless={"ending": [".pdf"]})
@pytest.mark.parametrize("check", list(CHECKS.values())[1:], ids=list(CHECKS)[1:])
@pytest.mark.parametrize("ending", ENDINGS)
def test_the_other_checks_say_what_they_leave_unchecked(tmp_path, check, ending):
    result = design_case(replace(find_kind(check.id).example_case("Beam"), customary=True))
    write_report(design_report(result, ReportDetails()), tmp_path / f"r{ending}")
    words = words_in(tmp_path / f"r{ending}")
    assert result.case.show(result.chosen.resistance, result.unit) in words
    assert "serviceability" in words
    assert "not checked against" in words


@pytest.mark.parametrize(
    ("form", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_plot_as_a_file(form, start):
    assert render_plot(resistance_curves(design(ANCHORAGE)), form).startswith(start)
