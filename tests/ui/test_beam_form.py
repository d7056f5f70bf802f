"""The inputs of a whole beam."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from nsm_gui.core.design.beam.check import INPUTS
from nsm_gui.core.design.beam.editing import Use
from nsm_gui.files.project_file import load_project, save_project
from nsm_gui.ui.design.beam_pages import PAGES
from tests.ui.designer import words
from tests.ui.user import Key

LAMINATE, SHEET = "Example carbon laminate 1.2 x 100", "Example carbon sheet 0.167"


def assert_no_page_scrolls(designer):
    for position in range(len(PAGES)):
        designer.turn_to(designer.form, position)
        QApplication.processEvents()
        area = designer.form.currentWidget()
        assert not area.verticalScrollBar().maximum()
        assert not area.horizontalScrollBar().maximum()


def test_every_input_has_a_place_and_the_usual_beam_needs_no_scrolling(designer):
    assert_no_page_scrolls(designer)
    assert set(designer.form.lines) == {one.key for one in INPUTS}


def test_the_keyboard_goes_down_the_page_and_on_to_the_results(designer, user):
    designer.box("qk")
    designer.page.manage.setFocus()
    form, beam, visited = designer.form, designer.beam, []
    while not beam.checks.table.hasFocus() and len(visited) < 30:
        user.press(Key.Key_Tab)
        visited.append(QApplication.focusWidget())
    boxes = [form.lines[key].box for key in ("actions", "span", "gk", "qk", "g0")]
    assert visited[:7] == [form.tabBar(), *boxes, form.title_of("P1_at")]
    assert beam.find_frp in visited
    assert visited[-1] is beam.checks.table
    user.qtbot.keyClick(form.title_of("P1_at"), Key.Key_Space)
    assert form.lines["P1_at"].box.isVisible()


def test_steel_is_bars_or_an_area(designer):
    line = designer.form.lines["As"]
    assert (line.box.text(), line.unit.text()) == ("4 x 20", "= 1257 mm²")
    designer.enter(As="3 #9")
    assert (designer.values["As"], line.unit.text()) == ("3 #9", "= 1935 mm²")
    designer.enter(As="1500")
    assert (designer.values["As"], line.unit.text()) == (1500, "mm²")
    designer.enter(As="4 x")
    assert ("is not understood" in line.notice.text(), line.unit.text()) == (True, "mm²")


def test_a_fold_never_hides_a_value_or_an_error_unmarked(designer, user):
    form, fold = designer.form, designer.form.title_of("hf")
    assert not form.lines["hf"].box.isVisible()
    designer.enter(b_eff="1200", hf="150")
    assert form.tabText(0) == "Beam"
    user.click(fold)
    assert not form.lines["hf"].box.isVisible()
    assert (fold.text(), form.tabText(0)) == ("Flange of a T beam • 2 given", "Beam •")
    designer.enter(b="1300")
    assert "narrower than the web" in form.lines["b_eff"].notice.text()
    assert (form.lines["b_eff"].notice.isVisible(), form.tabText(0)) == (True, "Beam !")
    designer.enter(b="350", b_eff="", hf="")
    assert (form.lines["hf"].box.isVisible(), form.tabText(0)) == (True, "Beam")


@pytest.mark.exhaustive
def test_products_fill_in_bonded_frp_in_strips_and_plies(designer, user, tmp_path):
    form = designer.form
    designer.choose("technique", "ebr")
    assert form.choosers[Use.BENDING].box.currentText() == "Choose a product…"
    assert form.lines["tf"].box.placeholderText() == "needed"
    designer.choose_product(Use.BENDING, LAMINATE)
    user.fill(form.counts["strips"].box, "2")
    user.fill(form.counts["plies"].box, "1.5")
    user.settle()
    assert "no whole number of plies" in form.lines["tf"].notice.text()
    user.fill(form.counts["plies"].box, "1")
    user.settle()
    assert designer.look("bending").length == pytest.approx(305.02 / 345.62, rel=0.002)
    designer.choose_product(Use.BENDING, LAMINATE)
    assert (form.lines["wf"].box.text(), designer.values["frp_name"]) == ("200", LAMINATE)

    designer.choose("end_wrap", "u")
    assert form.choosers[Use.END_WRAP].box.findData(LAMINATE) < 0
    designer.choose_product(Use.END_WRAP, SHEET)
    user.fill(form.counts["end_plies"].box, "3")
    designer.enter(end_wf="300")
    designer.choose("shear_frp", "sides")
    designer.choose_product(Use.SHEAR, SHEET)
    designer.enter(shear_wf="100", shear_s="200")
    schedule = words(designer.beam.schedule)
    assert "2 U wraps, 300 mm wide, 3 plies of 0.167 mm" in schedule
    assert "Strips on both faces, 100 mm wide, 1 ply" in schedule
    assert_no_page_scrolls(designer)
    save_project(designer.workspace.project, tmp_path / "p.nsmproj")
    assert load_project(tmp_path / "p.nsmproj").cases == (designer.page.case,)

    designer.enter(Ef="170")
    assert form.choosers[Use.BENDING].box.currentText() == "Choose a product…"
    assert LAMINATE not in words(designer.beam.schedule)


def test_a_product_is_removed_in_one_step_that_leaves_the_case_alone(designer, user):
    designer.box("technique")
    chooser, project = designer.form.choosers[Use.BENDING], designer.workspace.project

    def remove_the_second(dialog):
        dialog.view.selectRow(1)
        user.click(dialog.remove)
        user.click(dialog.buttons.button(dialog.buttons.StandardButton.Ok))

    user.will_answer(remove_the_second)
    designer.click(chooser.edit)
    assert len(designer.workspace.project.products) == len(project.products) - 1
    assert (chooser.remark.text(), designer.verdict[:4]) == ("Not in the project’s list", "PASS")
    designer.undo()
    assert designer.workspace.project == project

    stiffer = replace(project.products[1], Ef=200.0)
    designer.workspace.edit("Edit", replace(project, products=(stiffer,)))
    assert ("other data" in chooser.remark.text(), designer.values["Ef"]) == (True, 165)
    designer.choose_product(Use.BENDING, stiffer.name)
    assert designer.values["Ef"] == 200


def test_only_a_listed_name_is_dropped_when_the_data_change(designer):
    designer.enter(Ef="170")
    assert "frp_name" not in designer.values
    assert 'The name "Example carbon strip 2 x 16" was dropped' in designer.status
    designer.enter(frp_name="Supplier X", bf="1.4", df="15", Ef="160", ffk="3100")
    assert "“Supplier X”: carbon, modulus 160 GPa" in words(designer.beam.schedule)


def test_only_the_typed_bond_factors_that_act_are_shown(designer):
    lines = designer.form.lines

    def shown():
        boxes = {key: lines[key].box for key in ("gamma_f", "tau_d", "eta", "eta_c", "eta_b")}
        return {key: box.placeholderText() for key, box in boxes.items() if box.isVisible()}

    designer.start_with(tau_d=1.5)
    designer.choose("factors", "typed")
    assert shown() == dict.fromkeys(("gamma_f", "eta_c", "eta_b"), "needed")
    designer.enter(gamma_f="1.4", eta_c="0.7", eta_b="0.6")
    assert designer.look("anchorage").length
    designer.choose("bond", "aci-modified")
    assert shown() == {"gamma_f": "", "eta": "needed", "eta_c": "optional"}
    designer.choose("bond", "aci")
    assert (list(shown()), lines["tau_d"].box.text()) == (["gamma_f", "tau_d", "eta_c"], "1.5")
    designer.enter(tau_d="x")
    designer.choose("bond", "sa")
    assert lines["tau_d"].notice.isVisible()


def test_a_calculated_value_is_shown_short_and_a_typed_one_in_full(designer):
    designer.start_with(Ef=165.0123456)
    designer.choose("shear_frp", "nsm")
    designer.choose_product(Use.SHEAR, "Example carbon strip 2 x 16")
    box = designer.box("shear_eps_fu")
    designer.click(box)
    designer.user.press(Key.Key_Tab)
    assert (box.text(), designer.box("Ef").text()) == ("0.0169697", "165.0123456")
    assert designer.values["shear_eps_fu"] == pytest.approx(2800 / 165_000, rel=1e-14)


def test_a_slab_is_led_to_its_strip_and_to_what_is_missing(designer, user):
    form = designer.form
    designer.choose("member", "slab")
    designer.click(form.slab_strip)
    assert (designer.values["b"], form.slab_strip.isVisible()) == (1000, False)
    assert ("On the FRP page, enter Centres" in designer.verdict, form.tabText(2)) == (
        True,
        "FRP !",
    )
    designer.page.summary.setFocus()
    user.press(Key.Key_Tab)
    user.press(Key.Key_Return)
    assert form.lines["pitch"].box.hasFocus()
    user.type("300")
    user.settle()
    assert "strip of the slab 1000 mm wide" in designer.verdict


def test_typed_actions_say_what_they_need(designer):
    designer.choose("actions", "typed")
    designer.choose("moment", "hogging")
    assert "On the Loads page, enter Permanent moment" in designer.verdict
    designer.enter(Mg="110.25", Mq="104.125", M0="91.875", Vg="60", Vq="60", la="2000")
    assert designer.look("bending").length == pytest.approx(305.02 / 334.55, rel=0.002)
    assert "On the top face" in words(designer.beam.schedule)


def test_us_units(designer, user):
    lines, page = designer.form.lines, designer.page
    designer.box("technique")
    designer.choose_product(Use.BENDING, LAMINATE)
    user.choose(page.units, "US")
    user.settle()
    assert (lines["Ef"].box.text(), lines["Ef"].unit.text()) == ("23931.2", "ksi")
    assert (lines["strip_width"].box.text(), designer.form.counts["strips"].box.text()) == (
        "3.93701",
        "1",
    )
    designer.enter(As="3 #9", h="24")
    assert (lines["As"].unit.text(), designer.values["h"]) == ("= 3 in²", pytest.approx(609.6))
    assert designer.look("bending").words.endswith("kip-ft")

    designer.click(page.new_beam)
    assert (lines["b"].box.text(), designer.verdict[:11]) == ("14", "PASS by ACI")
    designer.choose("member", "slab")
    designer.click(designer.form.slab_strip)
    assert lines["b"].box.text() == "12"
