import pytest
from PySide6.QtWidgets import QFileDialog

from nsm_gui.ui.shell.pages import CALIBRATE, DESIGN


@pytest.fixture
def welcome(user, window):
    window.welcome.offer_once()
    user.wait_until(lambda: window.welcome.design.width() > 50)
    return window.welcome


def comes_again(welcome):
    welcome.offer_once()
    return welcome.isVisible()


def test_the_offer_leaves_the_live_window_in_view(user, window, welcome):
    user.qtbot.wait(10)
    assert window.size().toTuple() == (1366, 768)
    for part in (window.pages.plots.left.view.canvas, window.pages.factors.view, user.grid):
        part = part.viewport()
        assert part.visibleRegion().boundingRect() == part.rect()
        assert part.height() > 4 * part.fontMetrics().height()
        assert part.mapTo(window, part.rect().topLeft()).y() > welcome.geometry().bottom()
    assert comes_again(welcome)


def test_the_way_to_a_beam(user, window, welcome):
    user.click(welcome.design)
    user.settle()
    assert window.pages.current == DESIGN
    assert window.pages.design.case.name == "Beam 1"
    assert not window.workspace.is_modified
    assert not comes_again(welcome)


def test_the_way_to_a_calibration_stays_open_until_a_table_is(user, window, welcome, small_csv):
    user.will_answer(QFileDialog.reject)
    user.click(welcome.calibrate)
    user.settle()
    assert welcome.isVisible()
    user.will_answer(small_csv)
    user.click(welcome.calibrate)
    user.settle()
    assert (window.pages.current, window.workspace.table.name) == (CALIBRATE, "lab.csv")
    assert not comes_again(welcome)


def test_a_closed_offer_comes_back_only_from_the_help_menu(user, window, welcome):
    user.click(welcome.dismiss)
    assert not comes_again(welcome)
    menu = window.menuBar().actions()[-1].menu()
    next(one for one in menu.actions() if "begin" in one.text()).trigger()
    assert welcome.isVisible()
