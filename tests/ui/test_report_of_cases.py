"""The Report tab, for all of a project's cases or for some."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from nsm_gui import Settings
from nsm_gui.core.project import ReportDetails, Study
from nsm_gui.files.examples import shear_beams
from tests.core.design.beam.beams import NSM, case_of
from tests.reports.test_formats import QUICK, words_in
from tests.support import ANCHORAGE
from tests.ui.user import CTRL, Button, Key

SHORT = ReportDetails(left_out=QUICK | {"calculation"})


def with_cases(user, *cases):
    workspace = user.window.workspace
    workspace.edit("Cases", replace(workspace.project, cases=cases, details=SHORT))


@pytest.fixture
def page(user):
    with_cases(
        user,
        case_of(NSM, name="North <b>"),
        case_of(NSM, name="South", g0=30),
        case_of(ANCHORAGE, name="One bar"),
    )
    page = user.go_to("Report")
    assert not page.case_list.isVisible()
    user.choose(page.subject, "several")
    user.settle()
    return page


def untick(user, page, *rows):
    for row in rows:
        box = page.case_list.visualItemRect(page.case_list.item(row))
        user.click(page.case_list.viewport(), pos=QPoint(box.left() + 9, box.center().y()))
    user.settle()


def test_the_ticked_cases_are_previewed_and_exported(user, window, page, tmp_path):
    first = " ".join(page.document.getAllText(0).text().split())
    assert "Of 3 cases" in first
    assert "South: Not designed. g0:" in first
    names = [page.sections.item(i).text() for i in range(page.sections.count())]
    assert names.count("Calculation") == 1
    untick(user, page, 1)
    assert "Of 2 cases" in page.document.getAllText(0).text()
    user.will_answer(tmp_path / "r.xlsx")
    user.press_tool(window.menus.export)
    user.settle()
    (path,) = tmp_path.iterdir()
    assert all(name in words_in(path) for name in ("North <b>", "One bar"))
    assert "South" not in words_in(path)


def test_no_ticks_is_no_report(user, page):
    untick(user, page, 0, 1, 2)
    assert page.document.pageCount() == 0
    user.will_answer(Button.Ok)
    user.click(page.exports[".pdf"])
    user.settle()
    assert "Tick at least one case" in user.messages[0]


def test_a_case_never_inherits_the_blank_of_a_deleted_one(user, window, page):
    untick(user, page, 0)
    with_cases(user, *window.workspace.project.cases[1:])
    assert [case.name for case in page.cases] == ["South", "One bar"]


def test_the_subject_stays_when_another_case_comes_back(user, window, page):
    with_cases(user, *window.workspace.project.cases[1:])
    user.choose(page.subject, "1")
    user.settle()
    user.press(Key.Key_Z, CTRL)
    user.settle()
    assert len(window.workspace.project.cases) == 3
    assert (page.subject.currentText(), page.cases[0].name) == ("Design: One bar", "One bar")


@pytest.mark.exhaustive
def test_more_cases_can_come_with_other_settings(user, window, page):
    project = window.workspace.project.with_settings(Settings(beta=4.3))
    window.workspace.edit("Both", replace(project, cases=(*project.cases, project.cases[2])))
    user.settle()
    assert "Of 4 cases" in page.document.getAllText(0).text()


@pytest.mark.parametrize("is_on_show", [True, False])
def test_an_export_has_the_calibration_of_the_present_settings(user, window, tmp_path, is_on_show):
    cases = (case_of(NSM, name="Own", factors="calibrated"), case_of(NSM, name="Published"))
    with_cases(user, *cases)
    user.settle()
    project = window.workspace.project.with_settings(Settings(beta=4.3))
    project = project if is_on_show else project.with_study(Study(shear_beams()))
    window.workspace.edit("Stricter", project)
    window.pages.reporting.export(tmp_path / "r.xlsx", cases)
    user.settle()
    words = words_in(tmp_path / "r.xlsx")
    assert "BAD INPUT" not in words
    assert "β = 4.3" in words


def test_the_calibrations_preview_shows_trimming_whatever_is_unticked(user):
    workspace = user.window.workspace
    project = workspace.project.with_table(workspace.table.with_used(range(40, 50), False))
    workspace.edit("Trim", replace(project, details=SHORT))
    page = user.go_to("Report")
    user.settle()
    names = [page.sections.item(i).text() for i in range(page.sections.count())]
    assert {"Screening", "Laboratories"} < set(names)
    pages = (page.document.getAllText(i).text() for i in range(page.document.pageCount()))
    assert "No reason given 10 41–50" in " ".join(" ".join(pages).split())
