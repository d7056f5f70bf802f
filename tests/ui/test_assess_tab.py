import pytest
from PySide6.QtWidgets import QDialogButtonBox

from nsm_gui.files.examples import EXAMPLES
from nsm_gui.files.project_file import load_project
from nsm_gui.ui.shell.pages import TABS
from tests.ui.test_design_tab import shown
from tests.ui.user import CTRL, Key

OK = QDialogButtonBox.StandardButton.Ok


def test_scores_groups_and_linked_points(user, window):
    panel = user.go_to("Assess")
    assert "ACI 128 1.409 0.441" in shown(panel.tables.reader)
    user.choose(panel.controls.group_by, "failure_mode")
    user.choose(panel.controls.ratio, "inverse")
    user.settle()
    assert "F/A 19" in shown(panel.tables.reader)
    assert "Ratios are prediction / test" in shown(panel.tables.reader)
    user.click_cell(0, "Lb")
    assert list(panel.plots.view.canvas.selection_marks.getData()[1]) == pytest.approx([33.7])


@pytest.mark.exhaustive
def test_a_formula_is_written_refitted_calibrated_and_designed_with(user, window, tmp_path):
    def write(dialog):
        user.qtbot.keyClick(dialog.formula, Key.Key_A, CTRL)
        user.qtbot.keyClicks(dialog.formula, "t * Lb * * pf")
        assert "Character 10" in dialog.notice.text()
        assert dialog.formula.extraSelections()[0].cursor.selectedText() == "*"
        user.click(dialog.buttons.button(OK))
        assert dialog.isVisible()
        user.qtbot.keyClick(dialog.formula, Key.Key_A, CTRL)
        user.qtbot.keyClicks(dialog.formula, "t * Lb * pf")
        user.fill(dialog.coefficients.boxes["t"], "5")
        user.click(dialog.buttons.button(OK))

    def refit(dialog):
        user.choose(dialog.loss, "log")
        user.wait_until(dialog.add.isEnabled)
        assert "t = 8.0474" in shown(dialog.outcome)
        assert "Each study left out" in shown(dialog.outcome)
        user.click(dialog.add)

    controls = user.go_to("Assess").controls
    for work, button in ((write, controls.formula), (refit, controls.refit)):
        user.will_answer(work)
        user.click(button)
        user.settle()
    assert [f.value for f in window.live.result.factors[-2:]] == pytest.approx(
        [1.7723 / 5, 1.7723 / 8.0474], abs=1e-4
    )

    page = user.start_check()
    user.choose(page.form.lines["factors"].box, "calibrated")
    user.choose(page.form.lines["model"].box, "own-2")
    user.settle()
    assert f"{0.22 * 8.0474 * 0.4 * 42.8:.4g} kN by My formula refit" in shown(page.summary)

    user.will_answer(tmp_path / "p")
    user.press(Key.Key_S, CTRL)
    user.settle()
    assert load_project(tmp_path / "p.nsmproj").settings == window.workspace.settings
    user.go_to("Assess")
    user.click(controls.remove)
    assert f"{page.case.name} is designed with this model" in controls.notice.text()
    user.qtbot.keyClick(controls.list, Key.Key_Up)
    user.click(controls.remove)
    user.settle()
    assert len(window.live.result.factors) == 24


@pytest.mark.exhaustive
@pytest.mark.parametrize("example", EXAMPLES)
def test_every_view_of_every_example_shows_something(user, window, example):
    user.use_menu("File", "Examples", EXAMPLES[example][0])
    for tab in TABS[:3]:
        panel = user.go_to(tab)
        sides = {"Calibrate": ("left", "right"), "Assess": ("plots", "tables")}.get(tab, ("plots",))
        for side in (getattr(panel, name) for name in sides):
            for position in filter(side.tabs.isTabVisible, range(side.tabs.count())):
                side.tabs.setCurrentIndex(position)
                assert (
                    shown(side.reader)
                    if hasattr(side, "reader")
                    else side.view.plot or side.view.hint.text()
                )
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 720
