"""Finding the FRP in the window."""

import threading
from dataclasses import replace

import pytest

from nsm_gui.ui.design import find_panel
from tests.ui.user import Key


@pytest.fixture
def held(monkeypatch):
    """The search waits to be stopped, and then finishes all the same."""
    search, stopped = find_panel.find_frp, threading.Event()

    def waiting(case, products, calibration, should_stop):
        while not should_stop():
            stopped.wait(0.005)
        found = search(case, products[:1], calibration)
        stopped.set()
        return found

    monkeypatch.setattr(find_panel, "find_frp", waiting)
    return stopped


def test_one_click_adopts_a_layout_and_an_edit_withdraws_the_list(designer):
    designer.start_with(qk=21.0)
    finder, before = designer.beam.finder, designer.page.case
    designer.click(designer.beam.find_frp)
    layouts = finder.search.layouts
    assert len(finder.layouts.buttons) == len(layouts) > 1
    for layout, label in zip(layouts, finder.layouts.labels, strict=False):
        assert layout.name in label.text()

    designer.click(finder.layouts.buttons[0])
    assert layouts[0].conditions[0] in finder.layouts.labels[0].text()
    assert (designer.verdict[:11], designer.values["frp_name"]) == ("CONDITIONAL", layouts[0].name)
    assert "(in use)" in finder.layouts.labels[0].text()
    designer.click(finder.layouts.buttons[-1])
    assert (designer.verdict[:4], designer.values["frp_name"]) == ("PASS", layouts[-1].name)
    designer.undo()
    designer.undo()
    assert designer.page.case == before

    designer.enter(qk="22")
    assert ("have changed" in finder.status.text(), finder.layouts.buttons) == (True, [])
    designer.undo()
    assert len(finder.layouts.buttons) == len(layouts)
    project = designer.workspace.project
    designer.workspace.edit("Edit", replace(project, products=project.products[1:]))
    assert finder.layouts.buttons == []


def test_adopting_says_which_waiver_it_removes(designer):
    designer.start_with(qk=21.0, waive_bending="By others")
    designer.click(designer.beam.find_frp)
    designer.click(designer.beam.finder.layouts.buttons[0])
    assert "waive_bending" not in designer.values
    assert designer.status == "Adopting the layout removed the waiver of “Bending”."


@pytest.mark.exhaustive
def test_calibrated_bars_are_tried_for_a_beam_that_has_none_yet(designer):
    designer.start_with(qk=18.0, technique="none", factors="calibrated")
    designer.click(designer.beam.find_frp)
    assert any(one.product.is_nsm for one in designer.beam.finder.search.layouts)


def test_it_says_what_stands_in_the_way(designer):
    designer.start_with(qk=80.0)
    finder = designer.beam.finder
    designer.click(designer.beam.find_frp)
    assert ("Bending, FRP lost" in finder.status.text(), finder.layouts.buttons) == (True, [])
    designer.enter(h="")
    designer.click(finder.start)
    assert "On the Beam page, Height" in finder.layouts.labels[0].text()


@pytest.mark.parametrize("by_an_edit", [False, True])
def test_a_search_is_stopped_and_its_late_result_is_dropped(designer, user, held, by_an_edit):
    finder = designer.beam.finder
    user.click(designer.beam.find_frp)
    user.qtbot.wait(50)
    assert (finder.status.text(), finder.start.text()) == ("Searching…", "Stop")
    if by_an_edit:
        user.qtbot.keyClick(designer.box("qk"), Key.Key_1)
    else:
        user.click(finder.start)
    user.wait_until(held.is_set)
    user.qtbot.wait(50)
    assert ("was stopped" in finder.status.text(), finder.search) == (True, None)
