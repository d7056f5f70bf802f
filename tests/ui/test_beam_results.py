"""A whole beam's verdict and checks. The numbers are those of the example's hand calculation."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QLineEdit

from nsm_gui.core.design.beam.editing import product_changes
from nsm_gui.core.products import EXAMPLE_PRODUCTS
from nsm_gui.ui.design.check_looks import look_of
from tests.ui.designer import ACI, EUROCODE, words
from tests.ui.user import Key

LAMINATE = next(one for one in EXAMPLE_PRODUCTS if one.name.endswith("1.2 x 100"))


def typing(user, keys):
    def answer(dialog):
        box = dialog.findChild(QLineEdit)
        box.selectAll()
        user.qtbot.keyClicks(box, keys)
        user.qtbot.keyClick(box, Key.Key_Return)

    return answer


def test_it_opens_on_a_beam_that_passes_with_everything_in_sight(designer, window):
    beam = designer.beam
    assert designer.verdict.startswith("PASS by the Eurocode route")
    assert (window.width(), window.height(), window.isWindowModified()) == (1366, 768, False)
    for part in (beam.verdict, beam.checks, beam.section, beam.elevation, beam.find_frp):
        assert part.isVisible()
        assert window.rect().contains(QRect(part.mapTo(window, QPoint()), part.size()))
    assert not beam.checks.table.verticalScrollBar().maximum()
    assert beam.section.view.plot
    assert beam.elevation.view.plot
    assert "3 NSM bars, 2 × 16 mm" in words(beam.schedule)
    assert designer.look("bending").length == pytest.approx(305.02 / 334.55, rel=0.002)
    assert designer.look("bending", ACI).length == pytest.approx(298.90 / 363.28, rel=0.002)
    assert (designer.look("bending").state, designer.look("bending").governs) == ("✓ 0.92", True)
    assert (designer.look("detailing").state, designer.look("detailing").length) == ("✓ met", None)
    assert designer.look("concrete-stress").words == "Shown only"
    assert designer.look("concrete-stress", ACI).state == "✓ 0.82"

    designer.turn_to(beam.panes, beam.panes.indexOf(beam.warnings))
    assert "1 warning" in designer.verdict
    assert "Run the bars to the supports" in words(beam.warnings)


def test_a_click_lets_the_other_route_decide(designer):
    designer.enter(qk="21")
    heads = designer.beam.checks.heads
    assert designer.verdict.startswith("FAIL by the Eurocode route")
    assert designer.look("bending").state == "✗ 1.03"
    assert "do not install" in words(designer.beam.schedule)
    designer.click_check("bending")
    for _ in range(2):
        designer.user.click(heads[ACI].button, pos=QPoint(8, heads[ACI].button.height() // 2))
    designer.user.settle()
    assert designer.verdict.startswith("PASS by ACI")
    assert designer.beam.check.title.text() == "Bending: ACI 440.2R-17"
    assert designer.beam.checks.cell(ACI, "bending").isSelected()
    assert [head.button.text().endswith("decides") for head in heads.values()] == [False, True]
    assert [head.button.isChecked() for head in heads.values()] == [False, True]
    assert "FAIL" in heads[EUROCODE].outcome.text()
    designer.undo()
    assert (designer.verdict[:4], heads[EUROCODE].button.isChecked()) == ("FAIL", True)


def test_a_result_for_other_inputs_never_looks_current(designer):
    beam, user = designer.beam, designer.user
    designer.click_check("bending")
    for key in (Key.Key_End, Key.Key_0):
        user.qtbot.keyClick(designer.box("qk"), key)
    assert (designer.verdict, beam.verdict.tone) == ("Updating…", "grey")
    assert "Out of date" in beam.elevation.view.title.text()
    assert "PASS" not in beam.checks.heads[EUROCODE].outcome.text()
    assert beam.check.standing.text() == "Out of date."
    user.settle()
    assert designer.verdict.startswith("FAIL")

    designer.enter(qk="much")
    assert designer.verdict.startswith("No result")
    assert '"much" is not a number' in designer.verdict
    assert (designer.look("bending"), beam.elevation.view.plot) == (None, None)
    assert (words(beam.check.working), beam.check.advice.buttons) == ("", [])
    assert (words(beam.schedule), beam.check.waive.isEnabled()) == ("No result.", False)


def test_the_mouse_and_the_keyboard_show_a_check_s_working(designer):
    panel = designer.beam.check
    designer.click_check("bending")
    assert panel.isVisible()
    assert "305.0 kNm" in words(panel.working)
    assert panel.advice.labels
    designer.user.press(Key.Key_Right)
    assert panel.title.text() == "Bending: ACI 440.2R-17, for comparison"
    assert "298.9 kNm" in words(panel.working)
    for _ in range(2):  # past the row of a check that NSM bars do not have
        designer.user.press(Key.Key_Down)
    assert "144.2 kN against 230.2 kN" in panel.standing.text()
    designer.turn_to(designer.beam.panes, 0)
    designer.user.qtbot.keyClick(designer.beam.checks.table, Key.Key_Return)
    assert panel.isVisible()


@pytest.mark.exhaustive
def test_the_proposed_end_wrap_is_applied_in_one_step(designer):
    designer.start_with(**{**product_changes(designer.page.case, LAMINATE), "wf": 200.0})
    before = designer.page.case
    assert designer.look("frp-end").state.startswith("✗")
    designer.click_check("frp-end")
    offers = designer.beam.check.advice
    wrap = next(one for one in offers.buttons if "U wrap" in one.accessibleDescription())
    designer.click(wrap)
    assert (designer.values["end_wrap"], designer.verdict[:4]) == ("u", "PASS")
    assert "2 U wraps" in words(designer.beam.schedule)
    designer.undo()
    assert designer.page.case == before


def test_a_waiver_needs_a_reason_is_no_plain_pass_and_can_be_taken_back(designer, user):
    designer.start_with(qk=21.0)
    designer.click_check("bending")
    user.will_answer(lambda dialog: user.qtbot.keyClick(dialog, Key.Key_Escape))
    designer.click(designer.beam.check.waive)
    assert not designer.workspace.is_modified

    reason = "Load test <b>12</b> & more"
    user.will_answer(typing(user, "12"), typing(user, reason))
    designer.click(designer.beam.check.waive)
    assert designer.verdict.startswith("CONDITIONAL pass")
    assert reason in designer.verdict
    assert (designer.beam.verdict.tone, designer.beam.verdict.sign.text()) == ("orange", "!")
    assert not designer.page.summary.verticalScrollBar().maximum()
    assert (designer.look("bending").words, designer.look("bending").state) == (
        "Waived",
        "! (1.03)",
    )
    assert designer.form.title_of("waive_bending").isChecked()

    designer.click(designer.beam.check.waive)
    assert designer.verdict.startswith("FAIL")
    assert "waive_bending" not in designer.values


def test_what_fails_or_has_no_verdict_never_looks_fine(designer):
    designer.start_with(bars=7.0)
    assert (designer.look("detailing").state, designer.verdict[:4]) == ("✗ not met", "FAIL")

    route, case = designer.page.follower.result[0].chosen, designer.page.case
    good = route.check("bending")
    brittle = replace(good.shown, passes=False, otherwise="the steel does not yield")
    bare = replace(brittle, resistance=0.0)
    for check, expected in (
        (
            replace(good, parts=(good.shown, brittle)),
            ("The steel does not yield.", "✗ fails", "red"),
        ),
        (replace(good, shown=bare, parts=(bare,)), ("No resistance", "✗ fails", "red")),
        (replace(good, withheld="no test covers it"), ("No verdict", "? none", "grey")),
    ):
        look = look_of(replace(route, checks=(check,)), "bending", case)
        assert (look.words, look.state, look.tone) == expected

    designer.start_with(bars=3.0, fibre="aramid")
    assert (designer.verdict[:10], designer.beam.verdict.tone) == ("No verdict", "grey")


def test_calibrated_factors_reach_a_beam(designer):
    designer.choose("factors", "calibrated")
    design = designer.page.follower.result[0]
    assert design.data_fingerprint == designer.workspace.table.fingerprint
    assert designer.look("bending").length == design.chosen.check("bending").utilisation


@pytest.mark.exhaustive
def test_cases_are_made_by_a_button(designer, user):
    page = designer.page
    designer.enter(qk="21")
    designer.click(page.new_beam)
    assert (page.cases.currentText(), designer.verdict[:4]) == ("Beam 2", "PASS")
    user.choose(page.cases, "0")
    user.settle()
    assert designer.verdict.startswith("FAIL")
    user.pick(page.manage, "Delete")
    designer.click(page.new_beam)
    user.start_check("shear")
    assert [case.name for case in designer.workspace.project.cases][:2] == ["Beam 2", "Beam 3"]
    assert (page.single.isVisible(), designer.beam.isVisible()) == (True, False)
