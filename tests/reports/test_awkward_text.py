"""Whatever a user wrote, a report is whole and valid, and says what it could not print."""

import io
import json
import re
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import docx
import numpy as np
import openpyxl
import pytest
from PySide6.QtPdf import QPdfDocument

from nsm_gui import Settings, calibrate, design, export_report, load_specimens, save_specimens
from nsm_gui.core.calibration.assessment import AssessmentOptions
from nsm_gui.core.equations.layout import number
from nsm_gui.core.notation import Symbol, as_text, text
from nsm_gui.core.project import ReportDetails, Study
from nsm_gui.core.provisions.own import OwnModel, variables
from nsm_gui.core.specimens.kind import extra_field
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.figures.plot import Axis, Plot, Series
from nsm_gui.figures.printing import missing_glyphs, render_plot
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.design import design_report
from nsm_gui.reports.document import (
    Bullets,
    Calculation,
    Facts,
    Figures,
    Heading,
    Paragraph,
    Report,
    Section,
    Table,
)
from nsm_gui.reports.export import write_report
from nsm_gui.reports.html import blocks_html
from nsm_gui.reports.plain_text import plain_text
from tests.core.equations.test_deep_formulas import nested
from tests.reports.test_formats import ENDINGS, words_in
from tests.support import ANCHORAGE, ROOT, case_file, table_with_errors

CONTROLS = "".join(map(chr, [*range(32), 0x7F, 0x85, 0x9B, 0x2028, 0xDC80, 0xD800, 0xFFFE, 0xFFFF]))
NO_FONT_HAS = "\U0003fff0"  # not yet assigned
BOND = ("C", "A", "F/A", "A/C")


def assert_valid(path):
    """Nothing of a PDF lies off its page, and every part of an Office file is XML."""
    if path.suffix != ".pdf":
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if name.endswith((".xml", ".rels")):
                    ElementTree.fromstring(archive.read(name))
        return
    document = QPdfDocument()
    document.load(str(path))
    assert document.pageCount()
    for page in range(document.pageCount()):
        box, size = document.getAllText(page).boundingRectangle(), document.pagePointSize(page)
        assert box.right() < size.width() - 40
        assert box.bottom() < size.height() - 20
    document.close()


def plot_of(words):
    axis = Axis(as_text(words), (0, 2), ticks=((1, str(words)),))
    line = Series("line", as_text(words), np.arange(2), np.arange(2), "blue")
    return Plot(as_text(words), axis, axis, (line,))


def report_of(*blocks, subtitle="", project=""):
    section = Section("one", "One", lambda: blocks)
    return Report("Title", subtitle, "", ReportDetails(project), (section,))


PLACES = {
    "subtitle": lambda w: report_of(subtitle=w),
    "project": lambda w: report_of(project=w),
    "heading": lambda w: report_of(Heading(w), Paragraph("End")),
    "paragraph": lambda w: report_of(Paragraph(w), Paragraph("End")),
    "warning": lambda w: report_of(Paragraph(w, "warning")),
    "bullet": lambda w: report_of(Bullets((w,))),
    "label": lambda w: report_of(Facts(((w, "1"),))),
    "cell": lambda w: report_of(Table(("A", "B"), (("a", w),))),
    "column": lambda w: report_of(Table(("A", w), (("a", "b"),), small=True)),
    "clause": lambda w: report_of(Calculation("A step", (number(1),), "1", "", w)),
    "caption": lambda w: report_of(Figures((replace(plot_of("a"), title=as_text(w)),))),
}


@pytest.mark.exhaustive(unless={"place": ["cell", "paragraph"], "joint": [" "]})
@pytest.mark.parametrize("joint", [" ", "", "\n"], ids=["words", "one word", "lines"])
@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("ending", ENDINGS)
def test_long_text_is_whole_and_on_the_page(qapp, tmp_path, ending, place, joint):
    count = 100 if joint == "\n" else 6400 if place == "cell" else 1400
    long = joint.join(["qzqz"] * count)
    write_report(PLACES[place](long), path := tmp_path / f"r{ending}")
    assert_valid(path)
    if ending == ".xlsx":
        assert visible_in_excel(path).count("q") >= 2 * count
    else:
        assert words_in(path).count("q") >= 2 * count
    if ending == ".docx":  # Word cuts off a row that may not split and is taller than the page
        rows = docx.Document(path).element.body.xpath(".//w:tr[.//w:cantSplit]")
        assert all(len(row.xpath("string(.)")) < 2000 for row in rows)


def visible_in_excel(path):
    """A row is at most 409 points high, which is 27 lines of no more than 140 letters."""
    cells = (str(c.value) for row in openpyxl.load_workbook(path).active for c in row if c.value)
    return "".join(cell for cell in cells if len(cell) < 27 * 140 and cell.count("\n") < 27)


def study_with(words):
    """Every name that a user can give is ``words`` after a label."""
    table = table_with_errors(np.random.default_rng(0).lognormal(0, 0.1, 12))
    header = f"Header{words}"
    columns = {name: np.array(cells) for name, cells in table.columns.items()}
    columns |= {header: np.arange(12.0), "note": [f"Note{words}"] * 12}
    columns |= {"source": [f"Study{words}", "Other"] * 6, "specimen": [f"Specimen{words}"] * 12}
    fields = (*table.fields, extra_field(header, True))
    table = SpecimenTable.from_columns(table.kind, columns, fields=fields)
    table = replace(table, name=f"Table{words}").with_used([0], False)
    column = list(variables(fields, table.kind))[-1]
    own = OwnModel("m", f"Model{words}", f"5 * pf * Lb + {column}", modes=BOND)
    settings = Settings(models=["m"], own_models=(own,))
    return Study(table, settings, AssessmentOptions(("m",), group_by="source", column=header))


def calibration_report_of(study, details):
    return calibration_report(calibrate(study.table, study.settings), details, study)


@pytest.mark.exhaustive(unless={"ending": [".docx"]})
@pytest.mark.parametrize("ending", ENDINGS)
def test_control_characters_in_every_name(qapp, tmp_path, ending):
    words = f"\vnext{CONTROLS}end"
    details = ReportDetails(*(f"{key}{words}" for key in ("Project", "Engineer", "Checker", "Day")))
    path = tmp_path / f"r{ending}"
    assert not write_report(calibration_report_of(study_with(words), details), path)
    assert_valid(path)
    found = words_in(path)
    for label in ("Header", "Note", "Study", "Specimen", "Table", "Model", "Project", "Day"):
        assert re.search(f"{label} ?next[ \ufffd]+end", found), label
    export_report(design(ANCHORAGE | {"name": f"Case{words}"}), path)
    assert_valid(path)
    assert re.search("Case ?next[ \ufffd]+end", words_in(path))


def test_control_characters_on_the_screen_and_the_terminal():
    blocks = [Paragraph(f"a\vb{CONTROLS}"), Table((CONTROLS,), ((CONTROLS,),))]
    for shown in (plain_text(blocks), blocks_html(blocks)):
        assert "a\nb" in shown
        assert set(shown) & set(CONTROLS) <= {"\n", "\t"}


@pytest.mark.filterwarnings("ignore:.*The text was damaged")
@pytest.mark.parametrize(
    ("ending", "kept"),
    [(".csv", "a" + " " * 12 + "\nb"), (".xlsx", "a" + "\0\x1b" * 6 + "\rb")],
    ids=["csv", "xlsx"],
)
def test_an_exported_table_with_control_characters_reopens(published, tmp_path, ending, kept):
    notes = ["a\vb", "a" + "\0\x1b" * 6 + "\rb", "a\ud800\uffffb"]
    save_specimens(published.with_cells([0, 1, 2], "note", notes), path := tmp_path / f"t{ending}")
    assert load_specimens(path).columns["note"][:3].tolist() == ["a\vb", kept, "a\ufffd\ufffdb"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "label",
    [f"a{CONTROLS}b", "$x^{$ \\", text("{} $f_c$", "a\vب"), text("{}", Symbol("a_b_c_d%"))],
    ids=["controls", "markup", "arabic", "symbol"],
)
def test_any_label_can_be_plotted(label):
    ElementTree.parse(io.BytesIO(render_plot(plot_of(label), "svg")))
    assert render_plot(plot_of(label), "pdf").startswith(b"%PDF")
    assert not missing_glyphs(plot_of(label))


def test_full_width_brackets_need_no_font_of_their_own():
    assert not missing_glyphs(plot_of("Wu\uff082000\uff09"))


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_character_that_no_font_has_is_named_for_a_figure(tmp_path, ending):
    plot = replace(plot_of(f"Ω{NO_FONT_HAS}\u200d\ufe0f"), title=as_text("A plot"))
    (warning,) = write_report(report_of(Figures((plot,))), tmp_path / f"r{ending}")
    assert re.findall(r"U\+\w+", warning) == ["U+3FFF0"]


def test_and_for_text_in_python_and_on_the_command_line(nsm, tmp_path):
    keys, path = ANCHORAGE | {"name": f"Łódź Ωμέγα{NO_FONT_HAS}Иванов"}, tmp_path / "r.pdf"
    with pytest.warns(UserWarning, match=f"has {NO_FONT_HAS} \\(U\\+3FFF0\\), so"):
        export_report(design(keys), path)
    assert re.search("Ωμέγα ?\ufffd ?Иванов", words_in(path))
    status, output, errors = nsm(
        "design", case_file(tmp_path / "c.toml", keys), "-o", path, "--json"
    )
    assert (status, json.loads(output)["passes"]) == (0, True)
    assert "warning: r.pdf: No font on this computer has" in errors


@pytest.mark.exhaustive(unless={"ending": [".pdf"], "kind": ["powers"]})
@pytest.mark.parametrize("kind", ["everything", "continued fraction", "powers"])
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_formula_at_the_limit(qapp, tmp_path, ending, kind):
    formula = "pf*Lb*5+" + nested(kind, 100).replace("x", "z")
    own = OwnModel("m", "Deep", formula, coefficients=(("z", 1.0001),), modes=BOND)
    table = table_with_errors(np.random.default_rng(0).lognormal(0, 0.1, 40), ["C", "F"] * 20)
    calibration = calibrate(table, Settings(models=["rupture"]).with_own_models(own))
    result = design(ANCHORAGE | {"factors": "calibrated", "model": "m"}, calibration)
    details = ReportDetails(
        left_out=frozenset({"trust", "laboratories", "assessment", "specimens", "margins"})
    )
    for report in (design_report(result, details), calibration_report(calibration, details)):
        write_report(report, path := tmp_path / f"r{ending}")
        assert_valid(path)
        assert words_in(path).count("1.0001") >= formula.count("z")


@pytest.mark.exhaustive
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_project_with_words_line_break_in_a_name(nsm, qapp, tmp_path, ending):
    path = tmp_path / f"r{ending}"
    project = ROOT / "tests" / "files" / "cases" / "20-line-break-in-name.nsmproj"
    assert nsm("report", project, "-o", path, "--without", "trust")[0] == 0
    assert_valid(path)
    assert "Specimens" in words_in(path)
