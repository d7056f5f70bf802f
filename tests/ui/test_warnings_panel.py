import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication

from nsm_gui.core.calibration import doubts
from nsm_gui.core.calibration.caution import Caution, Rank, Setting
from nsm_gui.core.notation import as_text
from nsm_gui.files.examples import EXAMPLES
from nsm_gui.ui.calibrate.factor_model import NEW_LABORATORY
from nsm_gui.ui.calibrate.materials_dialog import MaterialsDialog
from nsm_gui.ui.documents.review import ReviewDialog
from nsm_gui.ui.panels.modes_dialog import ModesDialog
from nsm_gui.ui.state import live
from tests.ui.user import CTRL, Key


@pytest.fixture
def panel(window):
    return window.pages.warnings


@pytest.fixture
def warn(user, monkeypatch):
    """Calibrates again, with these among the warnings."""

    def with_cautions(*cautions):
        calibrate = live.calibrate
        monkeypatch.setattr(
            live, "calibrate", lambda *a, **k: replace(calibrate(*a, **k), first_cautions=cautions)
        )
        user.window.live.recalculate()
        user.settle()

    return with_cautions


def click_link(user, words, after=""):
    browser = user.window.pages.warnings.browser
    document = browser.document()
    found = document.find(words, document.find(after) if after else QTextCursor(document))
    assert not found.isNull()
    found.setPosition(found.selectionStart() + 2)
    browser.setTextCursor(found)
    user.click(browser.viewport(), pos=browser.cursorRect(found).center())


def test_the_gravest_come_first_and_notes_are_folded(user, panel, warn):
    warn(*(Caution(as_text(f"<b>{rank.name}</b>"), rank) for rank in reversed(Rank)))
    shown = " ".join(panel.browser.toPlainText().split())
    order = ["Grave (1)", "■ <b>GRAVE</b>", "▲ <b>WEAKENS</b>", "● <b>DOUBT</b>", "Notes (1)"]
    assert sorted(order, key=shown.index) == order
    assert "NOTE<" not in shown
    click_link(user, "Show", after="Notes (1)")
    assert "<b>NOTE</b>" in panel.browser.toPlainText()
    user.qtbot.keyClick(panel.browser, Key.Key_Return)
    assert "NOTE<" not in panel.browser.toPlainText()


def test_an_impossible_test_leads_to_its_row_and_to_its_flag(user, window):
    user.edit_cell(40, "Fmax", "900")
    user.settle()
    user.click_cell(0, "Lb")
    user.press(Key.Key_F7)
    user.press(Key.Key_Tab)
    user.press(Key.Key_Return)
    assert user.grid.selected_rows().tolist() == [40]
    assert user.grid.hasFocus()
    assert not window.editor.problem_list.isVisible()
    click_link(user, "Review in Problems")
    assert window.editor.problem_list.isVisible()


@pytest.mark.exhaustive
def test_every_setting_is_reached_with_its_model_in_focus(user, window, warn):
    rows = np.array([3, 5])
    warn(
        *(
            Caution(as_text(f"[{one.name}]"), Rank.GRAVE, ("sa-concrete",), rows, setting=one)
            for one in Setting
        )
    )
    pages, opened = window.pages, []
    boxes = {
        Setting.METHOD: ("Choose the method", pages.settings_form.method),
        Setting.FAMILY: ("Choose the fit", pages.models.family),
        Setting.DRAWS: ("Choose the draws", pages.settings_form.draws),
    }
    dialogs = {
        Setting.MODES: ("Choose the modes", ModesDialog),
        Setting.MATERIALS: ("Edit the materials", MaterialsDialog),
        Setting.BROKEN_PARTS: ("Review the parts", ReviewDialog),
    }
    others = {
        Setting.MODEL: ("Show the model", pages.models.details.hasFocus),
        Setting.RELIABILITY: ("Open Reliability", lambda: pages.current == "Reliability"),
    }
    for setting in Setting:
        window.live.focus("rupture")
        words, target = (boxes | dialogs | others)[setting]
        if setting in dialogs:
            user.will_answer(lambda dialog: (opened.append(type(dialog)), dialog.reject()))
        click_link(user, words, after=f"[{setting.name}]")
        QApplication.processEvents()
        if setting in boxes:
            assert target.view().isVisible()
            user.qtbot.keyClick(target.view(), Key.Key_Escape)
        elif setting in dialogs:
            assert opened.pop() is target
        else:
            assert target()
        assert window.live.limit_state == "sa-concrete"
        user.go_to("Calibrate")
    click_link(user, "Show 2 rows", after="[MODES]")
    assert user.grid.selected_rows().tolist() == [3, 5]


def test_one_step_restricts_every_model_that_a_warning_names(user, window):
    user.use_menu("File", "Examples", EXAMPLES["flexure-beams"][0])
    click_link(user, "Restrict all 3 models")
    user.wait_until(lambda: window.workspace.settings.modes)
    modes = {name: set(codes) for name, codes in window.workspace.settings.modes.items()}
    named = "monti-ic", "aci-ebr", "fib-ebr"
    assert modes == {name: {"CC", "FR", "IC", "D"} for name in named}
    user.grid.setFocus()
    user.press(Key.Key_Z, CTRL)
    assert not window.workspace.settings.modes
    assert window.status.text() == ""


def test_a_model_that_would_lose_its_factor_is_spared(user, window, warn):
    user.use_menu("File", "Examples", EXAMPLES["flexure-beams"][0])
    named = "no-debonding", "monti-ic"
    warn(Caution(as_text("Modes"), Rank.GRAVE, named, setting=Setting.MODES))
    click_link(user, "Restrict 1 of the 2 models")
    user.wait_until(lambda: window.workspace.settings.modes)
    assert list(window.workspace.settings.modes) == ["monti-ic"]
    assert "3 tests would remain: No debonding limit" in window.status.text()


def test_until_the_review_comes_nothing_old_looks_current(user, window, panel, monkeypatch):
    review, may_go_on, threads = doubts.review, threading.Event(), []

    def held_up(*arguments):
        threads.append(threading.current_thread())
        if threading.current_thread() is not threading.main_thread():
            may_go_on.wait(60)
        return review(*arguments)

    monkeypatch.setattr(doubts, "review", held_up)
    before, beta = panel.browser.toPlainText(), user.factor(1, NEW_LABORATORY)
    try:
        window.workspace.edit_table("Delete", window.workspace.table.take(np.arange(100)))
        user.wait_until(lambda: threads and user.factor(1, NEW_LABORATORY) != beta)
        assert (panel.browser.toPlainText(), panel.state.text()) == (before, "Out of date")
        assert user.factor(1) != "1.772"
        assert {user.factor(row, NEW_LABORATORY) for row in range(5)} == {"…"}
        selected = user.grid.selected_rows().tolist()
        click_link(user, "Show 3 rows")
        assert user.grid.selected_rows().tolist() == selected
    finally:
        may_go_on.set()
    user.settle()
    assert threading.main_thread() not in threads
    assert panel.state.text() == ""
    assert user.factor(1, NEW_LABORATORY) not in (beta, "…")


def test_a_cell_that_is_emptied_is_a_warning_until_it_is_undone(user, window):
    def said():
        user.settle()
        return window.pages.warnings.browser.toPlainText()

    user.click_cell(2, "Fmax")
    user.press(Key.Key_Delete)
    assert "emptied in the editor: row 3." in said()
    user.press(Key.Key_Z, CTRL)
    assert "emptied" not in said()
