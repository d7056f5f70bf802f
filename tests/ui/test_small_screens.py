"""The window on a 1366 × 768 laptop at 125 %, less its taskbar and the window's title."""

import pytest
from matplotlib.font_manager import findfont
from PySide6.QtCore import QSize
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QDialog

from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.importing.pipeline import interpret
from nsm_gui.files.sheets.workbook import open_workbook
from nsm_gui.ui.importing.dialog import ImportDialog
from nsm_gui.ui.shell.pages import TABS
from nsm_gui.ui.widgets.dialogs import run_dialog
from tests.ui.user import Key

ROOM = QSize(1093, 543)


@pytest.fixture(autouse=True)
def known_font(qapp):
    """Wider than Windows' own. Without a screen, Qt would take any font that it finds."""
    usual = qapp.font()
    QFontDatabase.addApplicationFont(str(findfont("DejaVu Sans")))
    qapp.setFont(QFont("DejaVu Sans", 9))
    yield
    qapp.setFont(usual)


def fits(widget):
    return widget.minimumSizeHint().boundedTo(ROOM) == widget.minimumSizeHint()


def is_in_sight(widget):
    return widget.visibleRegion().boundingRect().height() == widget.height()


def test_every_tab_fits_and_the_keyboard_brings_the_rest_into_sight(user, window):
    window.welcome.offer_once()
    window.resize(ROOM)
    for tab in TABS:
        user.go_to(tab)
        assert window.size() == ROOM, tab
    user.go_to("Calibrate")
    warnings = window.pages.warnings.browser
    assert not is_in_sight(warnings)
    user.press(Key.Key_F7)
    assert is_in_sight(warnings)


def test_the_beams_elevation_is_not_crushed(user, window):
    window.resize(ROOM)
    elevation = user.go_to("Design").beam.elevation
    assert window.size() == ROOM
    assert elevation.height() >= elevation.minimumSizeHint().height()


def test_nothing_scrolls_at_full_size(user, window):
    assert is_in_sight(window.pages.warnings.browser)
    assert is_in_sight(user.go_to("Assess").controls.details)


def test_a_dialog_is_no_larger_than_the_screen(user, window):
    dialog, room, sizes = QDialog(window), window.screen().availableSize(), []
    dialog.resize(room * 2)
    user.will_answer(lambda shown: (sizes.append(shown.frameSize()), shown.accept()))
    run_dialog(dialog)
    assert sizes[0].boundedTo(room) == sizes[0]


def test_the_import_preview_can_be_that_small(user, window, small_csv):
    preview = interpret(open_workbook(small_csv), ImportChoices())
    assert fits(ImportDialog(preview, window.runner, window))
