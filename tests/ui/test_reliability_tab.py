import numpy as np
import pytest
from PySide6.QtWidgets import QDialogButtonBox

from nsm_gui.files.examples import EXAMPLES
from tests.ui.test_design_tab import shown
from tests.ui.user import CTRL, Key


def open_view(user, panel, name, detail=None):
    tabs = panel.plots.tabs
    position = [tabs.tabText(i) for i in range(tabs.count())].index(name)
    user.click(tabs, pos=tabs.tabRect(position).center())
    if detail:
        user.choose(panel.detail, detail)


def said(panel):
    return panel.banner.sentence.text().replace("\xa0", " ")


def test_the_sentence_leads_and_its_button_cures(user, window):
    panel = user.go_to("Reliability")
    assert "= 1.400 falls short" in said(panel)
    assert "1. Macedo et al. 2008 13" in shown(panel.reader)
    assert panel.banner.cure.text() == "Switch to predictive"
    user.click(panel.banner.cure)
    assert "Out of date" in said(panel)
    assert not panel.banner.cure.isEnabled()
    user.settle()
    assert "= 1.567 delivers" in said(panel)
    assert "Out of date" not in said(panel)
    assert not panel.banner.cure.isVisible()
    user.grid.setFocus()
    user.press(Key.Key_Z, CTRL)
    user.settle()
    assert "= 1.400 falls short" in said(panel)


def test_the_sentence_comes_although_the_rest_was_stopped(user, window):
    window.pages.choose("Reliability")
    panel = window.pages.trust
    user.click(panel.stop)
    user.settle()
    assert not panel.follower.result.complete
    assert "= 1.400 falls short" in said(panel)


@pytest.mark.exhaustive
def test_an_impossible_test_leads_to_the_flags(user, window):
    panel = user.go_to("Reliability")
    window.live.focus("aci-debonding")
    user.edit_cell(int(window.live.focused_result.sample.rows[0]), "Fmax", "400")
    user.settle()
    assert "cannot be trusted: 1 of its 96 tests is stronger than possible" in said(panel)
    user.click(panel.banner.cure)
    assert window.editor.problem_list.isVisible()


@pytest.mark.exhaustive
def test_a_model_is_restricted_to_its_modes_in_one_click(user, window):
    user.use_menu("File", "Examples", EXAMPLES["flexure-beams"][0])
    panel = user.go_to("Reliability")
    window.live.focus("monti-ic")
    user.settle()
    assert "a mode that the model does not describe" in said(panel)
    user.click(panel.banner.cure)
    user.settle()
    assert "monti-ic" in window.workspace.settings.modes
    assert "does not describe" not in said(panel)


@pytest.mark.exhaustive(unless={"model": ["no-debonding"]})
@pytest.mark.parametrize("model", ["aci-nsm", "no-debonding"])
def test_no_restriction_is_offered_that_leaves_no_factor(user, window, model):
    """The first would keep no test, and the second two."""
    user.use_menu("File", "Examples", EXAMPLES["flexure-beams"][0])
    panel = user.go_to("Reliability")
    window.live.focus(model)
    user.settle()
    assert "a mode that the model does not describe" in said(panel)
    assert panel.banner.cure.text() == "Show those rows"
    user.click(panel.banner.cure)
    assert len(user.grid.selected_rows())
    assert not window.workspace.settings.modes
    assert "Restrict the modes" not in " ".join(window.pages.warnings.browser.toPlainText().split())


def test_the_views_follow_the_chosen_factor_and_class(user, window):
    panel = user.go_to("Reliability")
    open_view(user, panel, "Back-test")
    assert "Lognormal fit 7 0" in shown(panel.reader)
    window.live.focus("sa-concrete", "C20/25")
    user.settle()
    assert "0.692 for C20/25" in said(panel)
    assert "Lognormal fit 4 0" in shown(panel.reader)
    open_view(user, panel, "Details", "Intervals and influence")
    words = shown(panel.reader)
    assert "γf 1.400 1.3" in words
    assert "ηb C20/25 0.261" in words
    assert "C30/37" not in words
    open_view(user, panel, "By study")
    panel.plots.view.setFocus()
    user.press(Key.Key_Right)
    tests = panel.plots.view.plot.series[0]
    assert list(panel.plots.view.canvas.selection_marks.getData()[0]) == [1]
    assert len(tests.rows) == 35


@pytest.mark.exhaustive
def test_the_loads_are_edited_and_the_work_stopped_and_resumed(user, window):
    panel = user.go_to("Reliability")
    open_view(user, panel, "Details", "Under load")
    assert panel.plots.view.plot.series[0].y[5] == pytest.approx(4.507, abs=0.005)

    def heavier(dialog):
        user.fill(dialog.lines["Variable"][1], "0.9")
        user.click(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))

    user.will_answer(heavier)
    user.click(panel.loads)
    user.click(panel.stop)
    user.settle()
    assert panel.stop.text() == "Resume"
    user.click(panel.stop)
    user.settle()
    assert panel.plots.view.plot.series[0].y[5] < 4.2


def test_every_detail_of_a_predictive_factor(user, window):
    user.choose(window.pages.settings_form.method, "predictive")
    panel = user.go_to("Reliability")
    for detail, words in {
        "Intervals and influence": "γf without it",
        "Methods and targets": "Fitted 1.400 3.64 3.34",
        "Fits": "Best by AIC",
        "Under load": "would not hold at a new laboratory",
    }.items():
        open_view(user, panel, "Details", detail)
        assert words in shown(panel.reader)
        assert panel.plots.view.plot


def test_without_a_factor_no_old_sentence_stays(user, window):
    panel = user.go_to("Reliability")
    window.workspace.edit_table("Empty", window.workspace.table.take(np.arange(0)))
    user.settle()
    assert "has no factor" in said(panel)
    assert not panel.banner.cure.isVisible()
    assert panel.plots.view.plot is None
