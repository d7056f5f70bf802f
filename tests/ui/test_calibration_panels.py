import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDialogButtonBox

from nsm_gui import Materials, Settings
from nsm_gui.ui.widgets.theme import apply_theme
from tests.ui.user import CTRL, Key


def test_class_and_method(user, window):
    user.choose(window.pages.settings_form.method, "exact")
    user.settle()
    assert user.factor(0) == "1.438"
    user.choose(window.pages.settings_form.target, "RC3")
    user.settle()
    assert (window.pages.settings_form.beta.text(), user.factor(1)) == ("4.3", "1.452")
    assert window.pages.factors.footnote.isVisible()


@pytest.mark.parametrize(
    ("typed", "cause"), [("-1", "must be above 0"), ("99", "at most 8"), ("x", "not a number")]
)
def test_an_impossible_beta_is_refused_where_it_was_typed(user, window, typed, cause):
    form = window.pages.settings_form
    user.fill(form.beta, typed)
    assert cause in form.notice.text()
    assert (form.beta.text(), window.workspace.settings) == ("3.8", Settings())


def test_undo_works_from_a_settings_box(user, window):
    user.fill(window.pages.settings_form.beta, "4.1")
    user.press(Key.Key_Z, CTRL)
    assert window.pages.settings_form.beta.text() == "3.8"


def test_models_are_ticked_described_and_given_a_family(user, window):
    models = window.pages.models
    first, second = (models.list.visualItemRect(models.list.topLevelItem(row)) for row in (0, 1))
    user.click(models.list.viewport(), pos=QPoint(first.left() + 9, first.center().y()))
    user.settle()
    assert window.pages.factors.model.rowCount() == 4
    assert "Tick this model" in window.pages.plots.left.view.hint.text()

    user.click(models.list.viewport(), pos=second.center())
    for expected in ("Rt = 6.9 · Lb · pf", "96 tests used", "ACI, 440.2R-08"):
        assert expected in models.details.toPlainText()
    user.choose(models.family, "normal")
    user.settle()
    assert user.factor(0) == "none"
    assert "not positive" in window.pages.plots.right.view.hint.text()


def test_materials(user, window):
    def work(dialog):
        ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
        user.fill(dialog.concrete.boxes[1], "0.2")
        user.click(ok)
        assert "gamma_c must be from 1 to 3" in dialog.notice.text()
        user.fill(dialog.concrete.boxes[1], "1")
        user.choose(dialog.strength.family, "lognormal")
        assert float(dialog.strength.boxes[0].text()) == pytest.approx(2686.46, abs=0.005)
        user.click(ok)

    user.click(window.pages.factors.every_class)
    user.will_answer(work)
    user.click(window.pages.settings_form.materials)
    user.settle()
    materials = window.workspace.settings.materials
    assert (materials.ffu.family, materials.Ef) == ("lognormal", Materials().Ef)
    assert user.factor(13) == f"{0.2893 / 1.5**0.6:.3f}"


def test_a_factor_chooses_the_plots_and_the_log_axis_holds_logarithms(user, window):
    view = window.pages.factors.view
    user.choose(window.pages.factors.concrete_class, "C12/15")
    user.click(
        view.viewport(), pos=view.visualRect(window.pages.factors.model.index(3, 1)).center()
    )
    for side in (window.pages.plots.left, window.pages.plots.right):
        user.click(side.tabs, pos=side.tabs.tabRect(1).center())
    tail = window.pages.plots.right.view
    assert "C12/15" in tail.title.text()
    assert tail.canvas.viewRange()[1] == pytest.approx([-5, 0])
    assert not tail.canvas.getAxis("bottom").autoSIPrefix
    assert window.pages.plots.left.view.plot.series[0].y[0] == pytest.approx(0.7332, abs=5e-4)


def test_plots_follow_the_palette(user, window):
    canvas = window.pages.plots.left.view.canvas
    apply_theme("dark")
    user.wait_until(lambda: canvas.backgroundBrush().color().lightness() < 60)
    apply_theme("system")
    user.wait_until(lambda: canvas.backgroundBrush().color().lightness() > 200)
    assert canvas.getAxis("left").textPen().color().lightness() < 60


def test_arrow_keys_step_through_the_points(user, window, published):
    tests = published.to_frame().query("failure_mode == 'F'")
    errors = (tests["Fmax [kN]"] / tests["Af [mm2]"] / tests["ffu [MPa]"]).sort_values()
    window.pages.plots.left.view.setFocus()
    for key, rank in ((Key.Key_Right, 0), (Key.Key_Right, 1), (Key.Key_Left, 0)):
        user.press(key)
        assert list(user.grid.selected_rows()) == [errors.index[rank]]
