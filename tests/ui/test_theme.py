import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessibilityHints, QPalette, QStyleHints
from PySide6.QtWidgets import QApplication

from nsm_gui.core.project import Project
from nsm_gui.ui import preferences
from nsm_gui.ui.shell.main_window import MainWindow
from nsm_gui.ui.widgets.theme import Role, apply_theme, is_dark

Scheme, Group = Qt.ColorScheme, QPalette.ColorGroup


@pytest.fixture(autouse=True)
def usual_look(qapp, monkeypatch):
    yield
    monkeypatch.undo()
    apply_theme("system")


@pytest.fixture
def system_turns(monkeypatch):
    def turn(scheme):
        monkeypatch.setattr(QStyleHints, "colorScheme", lambda _: scheme)
        QApplication.styleHints().colorSchemeChanged.emit(scheme)

    return turn


def ticked(window):
    (view,) = (one.menu() for one in window.menuBar().actions() if one.text() == "&View")
    return [action.text().replace("&", "") for action in view.actions() if action.isChecked()]


@pytest.mark.parametrize(
    ("remembered", "started_with", "name"),
    [("light", "dark", "Dark"), ("sepia", "sepia", "Follow the system")],
)
def test_the_tick_is_on_the_theme_in_force(published, remembered, started_with, name):
    preferences.remember("theme", remembered)
    apply_theme(started_with)
    window = MainWindow(Project.of(published))
    found = ticked(window)
    window.close_without_asking()
    window.deleteLater()
    assert found == [name]
    assert preferences.recall("theme", "") == remembered


def test_it_follows_the_system_until_a_theme_is_chosen(system_turns):
    apply_theme("system")
    system_turns(Scheme.Dark)
    assert is_dark()
    system_turns(Scheme.Light)
    assert not is_dark()
    apply_theme("light")
    system_turns(Scheme.Dark)
    assert not is_dark()


@pytest.mark.parametrize("scheme", [Scheme.Light, Scheme.Dark])
def test_a_selection_shows_without_the_focus(system_turns, scheme):
    apply_theme("system")
    system_turns(scheme)
    palette = QApplication.palette()
    for role in (Role.Highlight, Role.Accent):
        assert palette.isBrushSet(Group.Inactive, role)  # or Windows gives it the window's colour
        assert palette.color(Group.Inactive, role) == palette.color(Group.Active, role)


def test_a_contrast_theme_keeps_its_own_colours(system_turns, monkeypatch):
    apply_theme("system")
    system_turns(Scheme.Dark)
    high = Qt.ContrastPreference.HighContrast
    monkeypatch.setattr(QAccessibilityHints, "contrastPreference", lambda _: high)
    QApplication.styleHints().accessibility().contrastPreferenceChanged.emit(high)
    assert not QApplication.palette().isBrushSet(Group.Active, Role.Text)
