"""Models that fit no row, and restrictions to failure modes, on the Calibrate and Assess tabs."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDialogButtonBox

from nsm_gui import load_specimens
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.library.power_law import POWER_LAW_EXAMPLE
from nsm_gui.files.examples import flexure_beams, nsm_beams
from nsm_gui.ui.calibrate.factor_model import NAME
from nsm_gui.ui.panels.modes_dialog import DESCRIBED, ROWS
from tests.ui.user import CTRL, Button, Key

OK = QDialogButtonBox.StandardButton.Ok


def show(user, table):
    user.window.workspace.open(Project.of(table), None)
    user.settle()


def click_item(user, view, item, tick=False):
    view.scrollToItem(item)
    area = view.visualItemRect(item)
    user.click(view.viewport(), pos=QPoint(9, area.center().y()) if tick else area.center())


def restrict(user, panel, name, work):
    def answer(dialog):
        work(dialog)
        user.click(dialog.buttons.button(OK))

    click_item(user, panel.list, panel.list.items[name])
    user.will_answer(answer)
    user.click(panel.modes)
    user.settle()


def unticking(user, *codes):
    return lambda dialog: [click_item(user, dialog.modes, dialog.items[c], True) for c in codes]


def test_models_that_fit_no_row_are_apart_until_an_edit_gives_them_one(user, window, published):
    show(user, published.take(np.flatnonzero(published.columns["failure_mode"] != "F")))
    models, factors = window.pages.models.list, window.pages.factors
    assert models.items["rupture"].parent() is models.group
    assert (models.group.text(0), models.group.isExpanded()) == ("▸ 1 model fits no row", False)
    assert user.factor(0, NAME).startswith("tau_d")
    assert "rupture" not in window.pages.warnings.browser.toPlainText()
    user.click(factors.apart)
    assert factors.reasons.text() == "No test of its failure modes: FRP rupture."

    models.setCurrentItem(models.group)
    user.qtbot.keyClick(models, Key.Key_Space)
    user.qtbot.keyClick(models, Key.Key_Down)
    assert window.live.limit_state == "rupture"
    assert "Fits no row" in window.pages.models.details.toPlainText()

    user.edit_cell(0, "failure_mode", "F")
    user.settle()
    assert (models.group, factors.apart.isVisible()) == (None, False)
    assert (models.items["rupture"].text(1), user.factor(0, NAME)) == ("1", "gamma_f")


def test_both_lists_give_the_reason_even_for_an_unticked_model(user, window):
    beams = flexure_beams()
    show(user, beams.take(np.flatnonzero(beams.values("df") >= beams.values("h"))))
    for models in (window.pages.models.list, user.go_to("Assess").controls.list):
        apart = {name for name, item in models.items.items() if item.parent()}
        assert apart == {name for name in models.items if name.endswith("-nsm")}
        assert models.group.child(0).text(0) == "Not strengthened with NSM:"
    click_item(user, models, models.group)
    click_item(user, models, models.items["csa-nsm"], tick=True)
    user.settle()
    assert "csa-nsm" not in window.workspace.project.study.assessment.models
    assert models.items["csa-nsm"].parent() is models.group


def test_in_an_empty_table_no_model_is_apart(user, window, published):
    show(user, published.take(np.arange(0)))
    assert window.pages.models.list.group is None
    user.will_answer(Button.Ok)
    user.click(window.pages.models.modes)
    assert "No ticked row has a failure mode" in user.messages[-1]


def test_a_limit_state_is_restricted_within_its_own_modes_in_one_step(user, window):
    panel = window.pages.models

    def work(dialog):
        assert (dialog.items["F"].isDisabled(), dialog.items["C"].text(ROWS)) == (True, "50")
        unticking(user, *(code for code in dialog.items if code != "F"))(dialog)
        assert not dialog.buttons.button(OK).isEnabled()
        unticking(user, "C")(dialog)
        assert "50 of 128" in dialog.outcome.text()

    restrict(user, panel, "aci-debonding", work)
    item = panel.list.items["aci-debonding"]
    assert (item.text(0), item.text(1)) == ("ACI debonding\n↳ Only C", "50")
    assert "Only C" in user.factor(1, NAME)
    controls = user.go_to("Assess").controls
    click_item(user, controls.list, controls.list.items["aci"])
    assert "ACI debonding has a choice of its own: mode C" in controls.details.toPlainText()

    user.grid.setFocus()
    user.press(Key.Key_Z, CTRL)
    assert (window.workspace.settings.modes, window.workspace.history.canUndo()) == ({}, False)


def test_the_restriction_of_a_model_is_seen_and_lifted_at_its_limit_state(user, window):
    restrict(user, user.go_to("Assess").controls, "sa", unticking(user, "A"))
    assert list(window.workspace.settings.modes) == ["sa"]
    user.go_to("Calibrate")
    panel = window.pages.models
    assert "↳ Only" in panel.list.items["sa-debonding"].text(0)
    assert int(panel.list.items["sa-debonding"].text(1)) < 39

    def lift(dialog):
        assert "as the whole model" in panel.details.toPlainText()
        user.click(dialog.every)

    restrict(user, panel, "sa-debonding", lift)
    assert window.workspace.settings.modes == {}
    assert panel.list.items["sa-debonding"].text(1) == "39"


def test_one_click_keeps_the_modes_that_a_model_describes(user, window):
    def work(dialog):
        assert [dialog.items[code].text(DESCRIBED) for code in ("FR", "PE")] == ["yes", "no"]
        user.click(dialog.described)

    show(user, flexure_beams())
    restrict(user, window.pages.models, "no-debonding", work)
    assert window.workspace.settings.modes == {"no-debonding": ("CC", "FR")}


def test_a_column_of_predictions_is_restricted_by_the_tables_own_modes(user, window):
    show(user, beams := nsm_beams())
    controls = user.go_to("Assess").controls
    name = controls.current
    before = int(controls.list.items[name].text(1))

    def work(dialog):
        assert not dialog.described.isEnabled()
        unticking(user, "C", "F", "S")(dialog)

    restrict(user, controls, name, work)
    debonded = (beams.columns["failure_mode"] == "D") & np.isfinite(beams.values(name))
    assert int(controls.list.items[name].text(1)) == debonded.sum() < before


def test_a_removed_model_takes_its_restriction_along(user, window):
    own = replace(POWER_LAW_EXAMPLE, id="own-1", name="Mine")
    window.workspace.edit_study("Add", window.workspace.project.study.with_ticked_models(own))
    controls = user.go_to("Assess").controls
    restrict(user, controls, "own-1", unticking(user, "C"))
    assert controls.list.items["own-1"].text(0) == "Mine\n↳ Only A, A/C, F/A"
    user.click(controls.remove)
    user.settle()
    assert window.workspace.settings.modes == {}


@pytest.mark.parametrize("tab", ["Calibrate", "Assess"])
def test_a_table_without_modes_says_why(user, window, tmp_path, tab):
    path = tmp_path / "predictions.csv"
    path.write_text("specimen,measured [kN],predicted [kN]\nA,10,9\nB,12,13\nC,15,11\nD,9,8\n")
    show(user, load_specimens(path, kind="comparison"))
    page = user.go_to(tab)
    user.will_answer(Button.Ok)
    user.click((page.controls if tab == "Assess" else window.pages.models).modes)
    assert "no column of failure modes" in user.messages[-1]
