import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from nsm_gui.files.project_file import load_project, save_project
from nsm_gui.ui.widgets.focus_ring import FocusRing
from tests.reports.test_formats import words_in
from tests.ui.user import CTRL, SHIFT, Button, Key


def shown(reader):
    return " ".join(reader.toPlainText().split())


def test_results_follow_the_typing_and_errors_stand_at_their_field(user, window):
    page = user.start_check()
    assert "24.7 kN" in shown(page.summary)
    user.click(page.form.lines["Lb"].box)
    user.press(Key.Key_A, CTRL)
    user.type("150")
    user.settle()
    assert shown(page.summary).startswith("FAIL: utilisation 2.16")

    user.fill(page.form.lines["dg"].box, "15")
    user.settle()
    assert "shallower than the bar" in page.form.lines["dg"].notice.text()
    assert "kN" not in shown(page.summary)
    assert page.single.plots.view.plot is None

    user.press(Key.Key_Z, CTRL)
    user.settle()
    assert (page.form.lines["dg"].box.text(), page.form.lines["Lb"].box.text()) == ("25", "150")
    assert not page.form.lines["dg"].notice.isVisible()
    groove = page.single.sketch.view.plot.series[1]
    width, depth = groove.x.max() - groove.x.min(), groove.y.max() - groove.y.min()
    assert depth / width == pytest.approx(25 / 5)


def test_us_units(user):
    page = user.start_check()
    user.choose(page.units, "US")
    assert (page.form.lines["Lb"].box.text(), page.form.lines["Lb"].unit.text()) == ("15.748", "in")
    user.fill(page.form.lines["Lb"].box, "10")
    user.settle()
    assert page.case.values["Lb"] == 254
    assert f"{24.70 * 254 / 400 / 4.4482:.3f} kip" in shown(page.summary)


def test_calibrated_factors_are_refused_while_stale(user, window):
    page = user.start_check()
    user.choose(page.form.lines["factors"].box, "calibrated")
    user.settle()
    assert "ηb = 0.24" in shown(page.summary)

    user.go_to("Calibrate")
    form = window.pages.settings_form
    user.choose(form.draws, str(10**8))
    user.settle()  # or the list keeps the keyboard, and the key that stops goes nowhere
    user.click(form.simulate)
    user.wait_until(lambda: window.live.result.draws)
    window.pages.choose("Design")
    user.wait_until(lambda: "no up-to-date calibration" in shown(page.summary))
    window.activateWindow()  # offscreen, the closed drop-down can stay the active window
    user.wait_until(window.isActiveWindow)
    user.press(Key.Key_F5, SHIFT)
    user.settle()
    assert "Monte Carlo" in shown(page.summary)


@pytest.mark.exhaustive
def test_several_cases_of_every_check_are_kept(user, window, tmp_path):
    page = user.start_check()
    user.fill(page.form.lines["demand"].box, "12")
    for kind in ("flexure", "shear", "ebr-anchorage"):
        user.start_check(kind)
        assert page.follower.result[0].case.check == kind
        assert page.single.plots.view.plot
    user.choose(page.cases, "1")
    user.choose(page.form.lines["model"].box, "csa-nsm")
    user.choose(page.form.lines["technique"].box, "ebr")
    user.settle()
    assert "fib 14" in shown(page.summary)
    assert not page.form.lines["bg"].box.isVisible()
    user.will_answer(tmp_path / "p")
    user.press(Key.Key_S, CTRL)
    user.settle()
    assert load_project(tmp_path / "p.nsmproj").cases == window.workspace.project.cases


def test_opening_tests_keeps_the_cases_of_untitled_work(user, window, small_csv):
    page = user.start_check()
    user.fill(page.form.lines["demand"].box, "12")
    user.open(small_csv)
    assert page.case.values["demand"] == 12
    assert window.isWindowModified()


@pytest.mark.exhaustive
def test_the_report_tab_previews_and_exports(user, tmp_path):
    user.start_check()
    page = user.go_to("Report")
    user.fill(page.boxes["project"], "Bridge <b>7")
    user.choose(page.paper, "Letter")
    user.settle()
    calculation = page.sections.visualItemRect(page.sections.item(2))
    user.click(
        page.sections.viewport(), pos=QPoint(calculation.left() + 9, calculation.center().y())
    )
    user.settle()
    assert round(page.document.pagePointSize(0).width()) == 612
    previewed = "".join(
        page.document.getAllText(n).text() for n in range(page.document.pageCount())
    )
    user.will_answer(tmp_path / "r")
    user.click(page.exports[".docx"])
    user.settle()
    for words in (previewed, words_in(tmp_path / "r.docx")):
        assert "Bridge <b>7" in words
        assert "Calculation by" not in words


def test_a_case_with_an_error_is_not_exported(user, window, tmp_path):
    page = user.start_check()
    user.fill(page.form.lines["Lb"].box, "long")
    user.will_answer(tmp_path / "r", Button.Ok)
    user.press_tool(window.menus.export)
    user.settle()
    assert '"long" is not a number' in user.messages[0]
    assert not list(tmp_path.iterdir())


def test_a_plot_is_copied_and_saved(user, window, tmp_path):
    view = window.pages.plots.right.view
    view.copy.trigger()
    user.settle()
    assert QApplication.clipboard().image().width() > 1000
    QApplication.clipboard().clear()
    user.will_answer(tmp_path / "p.svg")
    view.save.trigger()
    user.settle()
    assert "<svg" in (tmp_path / "p.svg").read_text()


@pytest.mark.exhaustive
def test_the_keyboard_reaches_the_inputs_before_the_results(user, window):
    user.start_check()
    user.go_to("Calibrate")
    user.press(Key.Key_4, CTRL)
    user.settle()
    page, visited = window.pages.design, []
    assert page.cases.hasFocus()
    while not page.summary.hasFocus() and len(visited) < 40:
        user.press(Key.Key_Tab)
        visited.append(QApplication.focusWidget())
    boxes = [line.box for line in page.form.lines.values() if line.box.isVisible()]
    assert visited == [page.units, page.new_beam, page.new_check, page.manage, *boxes, page.summary]
    assert page.summary.findChild(FocusRing).isVisible()
    assert "size it by the length needed" in shown(page.summary)


def test_a_reason_overrides_a_withheld_verdict_and_is_kept_as_typed(user, window, tmp_path):
    page = user.start_check()
    user.choose(page.form.lines["fibre"].box, "glass")
    user.settle()
    assert shown(page.summary).startswith("No verdict: the tests behind")

    reason = "40 <b>site</b> tests, report 12"
    user.fill(page.form.lines["override_scope"].box, reason)
    user.settle()
    assert shown(page.summary).startswith("PASS")
    assert f"reason: “{reason}”" in shown(page.summary)
    save_project(window.workspace.project, tmp_path / "kept.nsmproj")
    assert load_project(tmp_path / "kept.nsmproj").cases[0].values["override_scope"] == reason

    user.fill(page.form.lines["edge"].box, "60")
    user.settle()
    page.single.tables.choose("Checks")
    assert shown(page.summary).startswith("FAIL: it cannot be built")
    assert "Edge distance 100 mm 60 mm 1.67 FAIL" in shown(page.single.tables.reader)
