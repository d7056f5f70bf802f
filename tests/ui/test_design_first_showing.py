"""What a newcomer finds on the Design tab, and what is built only when it is asked for."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from nsm_gui.core.design.cases import CASE_KINDS
from nsm_gui.ui.design.single_results import SingleResults
from tests.ui.user import Key


def test_a_project_without_cases_opens_on_an_example_beam(designer):
    page, project = designer.page, designer.workspace.project
    page.start_beam()
    assert designer.workspace.project is project
    assert (designer.verdict[:4], page.hint.isVisible()) == ("PASS", True)
    designer.enter(h="620")
    assert not page.hint.isVisible()
    page.start_beam()
    assert [case.name for case in designer.workspace.project.cases] == ["Beam 1", "Beam 2"]
    assert (page.case.name, designer.values["h"]) == ("Beam 2", 600)


def test_a_page_that_was_not_built_is_marked_and_then_shows_the_case(designer, user):
    form = designer.form
    designer.start_with(qk=-1.0, gamma_G=1.4)
    assert "qk" not in form.lines
    assert not designer.page.findChild(SingleResults)
    assert [form.tabText(n) for n in (1, 4)] == ["Loads !", "Method"]
    assert designer.box("qk").text() == "-1"
    assert form.lines["qk"].notice.isVisible()
    assert designer.box("gamma_G").text() == "1.4"


def test_the_keyboard_reaches_the_products_of_a_page_that_was_built_later(designer, user):
    designer.box("technique").setFocus()
    chooser = designer.form.choosers[next(iter(designer.form.choosers))]
    for expected in (chooser.box, chooser.edit, designer.form.lines["bars"].box):
        user.press(Key.Key_Tab)
        assert QApplication.focusWidget() is expected


@pytest.mark.parametrize("customary", [True, pytest.param(False, marks=pytest.mark.exhaustive)])
def test_no_example_needs_scrolling_sideways(designer, user, customary):
    user.window.setFixedSize(1366, 740)
    kinds = (kind for kind in CASE_KINDS.values() if kind.id != "beam")
    cases = tuple(replace(kind.example_case(kind.id), customary=customary) for kind in kinds)
    widest = cases[1].with_value("factors", "typed").with_value("eta", 0.8)
    cases = (*cases, replace(widest, name="With every column"))
    project = replace(designer.workspace.project, cases=cases)
    designer.workspace.open(project, project)
    for position, case in enumerate(cases):
        designer.page.show_case(position)
        user.settle()
        assert "Verdict" in designer.verdict
        assert not designer.page.summary.horizontalScrollBar().maximum(), case.name
