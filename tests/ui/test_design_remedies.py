"""A case without a verdict on the Design tab, and the click that gives it one."""

import threading

import numpy as np
import pytest

from nsm_gui import Settings
from nsm_gui.core.calibration import doubts
from nsm_gui.core.design import used_factors
from nsm_gui.core.project import Project, Study
from nsm_gui.files.case_file import case_from_keys
from nsm_gui.files.examples import shear_beams
from tests.core.design.tables import BAR, BEAM, bond_tests, errors, pullouts, scaled
from tests.ui.designer import words
from tests.ui.user import CTRL, Key

ACI = Settings(models=["rupture", "aci"])


def open_case(user, keys, table, settings=ACI, on_show=True):
    studies = (Study(shear_beams()), Study(table, settings))
    project = Project(studies, int(on_show), (case_from_keys(keys).case,))
    user.window.workspace.open(project, project)
    page = user.go_to("Design")
    user.settle()
    return page, (page.beam if keys is BEAM else page.single).remedies


def take(user, remedies, name):
    (button,) = remedies.buttons
    assert (button.text(), button.isVisible()) == (name, True)
    user.click(button)
    user.settle()


@pytest.mark.exhaustive(unless={"on_show": [False]})
@pytest.mark.parametrize(("keys", "on_show"), [(BAR, True), (BAR, False), (BEAM, False)])
def test_predictive_in_one_click(user, window, keys, on_show):
    page, remedies = open_case(user, keys, bond_tests(pullouts(errors(10, 0.05))), on_show=on_show)
    assert words(page.summary).startswith("No verdict")
    take(user, remedies, "Use predictive")
    project = window.workspace.project
    assert [study.settings.method for study in project.studies] == ["fitted", "predictive"]
    assert project.current == on_show
    assert words(page.summary).startswith(("PASS", "CONDITIONAL"))
    assert not remedies.isVisible()

    user.press(Key.Key_Z, CTRL)
    user.settle()
    assert not window.workspace.is_modified
    assert words(page.summary).startswith("No verdict")
    assert remedies.buttons[0].isVisible()


def test_each_refusal_leads_to_its_cure(user, window):
    table = bond_tests(pullouts(errors(80), ["C", "A"] * 40))
    table = scaled(table, np.arange(80, 90, 2), 10)
    page, remedies = open_case(user, BAR, table, ACI.with_modes("aci-debonding", ["C"]))
    assert [button.text() for button in remedies.buttons] == ["Leave them out", "Add these modes"]
    user.click(remedies.buttons[0])
    user.settle()
    assert window.status.text().startswith("5 rows of ")
    take(user, remedies, "Add these modes")
    assert words(page.summary).startswith("PASS")
    assert "With the tests that were left out" in words(page.summary)
    assert window.workspace.table.used.sum() == 155


def test_a_reason_without_a_cure_has_no_button(user):
    _, remedies = open_case(user, BAR, bond_tests(pullouts(errors(3, 0.7))))
    assert (remedies.isVisible(), remedies.buttons) == (True, [])
    assert "would give no verdict either" in remedies.labels[0].text()


def test_the_published_factors_at_a_new_laboratory(designer):
    designer.turn_to(designer.beam.panes, designer.beam.panes.indexOf(designer.beam.factors))
    assert "FRP rupture 1.4 32 5 3.34 3.8" in words(designer.beam.factors)
    page = designer.user.start_check()
    assert "by our own analysis, β = 3.34 for γf" in words(page.summary)


@pytest.mark.exhaustive(unless={"keys": [BAR], "on_show": [False]})
@pytest.mark.parametrize(("keys", "on_show"), [(BAR, True), (BAR, False), (BEAM, False)])
def test_nothing_slow_runs_on_the_gui_thread(user, monkeypatch, keys, on_show):
    threads = {}

    def watch(module, name):
        function = getattr(module, name)

        def watched(*arguments):
            threads.setdefault(name, set()).add(threading.current_thread())
            return function(*arguments)

        monkeypatch.setattr(module, name, watched)

    watch(doubts, "review")
    watch(used_factors, "_resting_on")
    table = bond_tests(pullouts(errors(11, 0.05))).with_used([85], False)
    page, remedies = open_case(user, keys, table, on_show=on_show)
    take(user, remedies, "Use predictive")
    tabs = page.beam.panes if keys is BEAM else page.single.tables.tabs
    bar = tabs.tabBar() if keys is BEAM else tabs
    for position in range(bar.count()):
        user.click(bar, pos=bar.tabRect(position).center())
        user.settle()
    if keys is BEAM:
        user.click(page.beam.find_frp)
        user.settle()
    assert set(threads) == {"review", "_resting_on"}
    assert threading.main_thread() not in set().union(*threads.values())
