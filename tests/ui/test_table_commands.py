"""Every command under a filter and a descending sort, where a slip would hit the wrong row."""

import numpy as np
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication

from tests.ui.user import CTRL, SHIFT, Key

# Thorenfeldt's P6, P2 and P4, by falling peak force.
ROWS = [54, 52, 53]


@pytest.fixture
def arranged(user, window, published):
    user.fill(window.editor.filter, "thorenfeldt")
    user.click_heading("Fmax")
    user.click_heading("Fmax")
    assert user.column("specimen") == ["P6", "P2", "P4"]
    yield user
    assert window.workspace.history.count() <= 1
    window.workspace.history.undo()
    assert window.workspace.table is published
    assert user.column("specimen") == ["P6", "P2", "P4"]


def select(user, first, last):
    user.click_cell(*first)
    user.click_cell(*last, SHIFT)


def changed_rows(window, published, name):
    new, old = window.workspace.table.columns[name], published.columns[name]
    return {int(row): new[row] for row in np.flatnonzero((new[:128] != old) & (old == old))}


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press(Key.Key_V, CTRL)


def test_copy(arranged):
    select(arranged, (0, "ffu"), (1, "Fmax"))
    arranged.press(Key.Key_C, CTRL)
    assert QApplication.clipboard().text() == "2500\t62.4\n2580\t57.3\n"


def test_cut(arranged, window, published):
    select(arranged, (0, "Fmax"), (1, "Fmax"))
    arranged.press(Key.Key_X, CTRL)
    assert QApplication.clipboard().text() == "62.4\n57.3\n"
    assert set(changed_rows(window, published, "Fmax")) == set(ROWS[:2])


def test_two_rows_from_excel_leave_the_third_alone(arranged, window, published):
    arranged.click_cell(0, "ffu")
    paste(arranged, "2.100\t10,5\r\n2.200\t11,25\r\n")
    assert changed_rows(window, published, "Fmax") == {54: 10.5, 52: 11.25}
    assert changed_rows(window, published, "ffu") == {54: 2100, 52: 2200}


def test_paste_adds_rows_at_the_end(arranged, window, published):
    arranged.click_cell(2, "specimen")
    paste(arranged, 'x\tA\n"two\nlines"\trupture\n')
    assert arranged.column("specimen")[2:] == ["x", "two\nlines"]
    assert window.workspace.table.columns["failure_mode"][128] == "F"
    assert changed_rows(window, published, "specimen") == {53: "x"}


def test_one_value_fills_the_selection(arranged, window, published):
    select(arranged, (0, "Lb"), (2, "Lb"))
    paste(arranged, "77")
    assert changed_rows(window, published, "Lb") == dict.fromkeys(ROWS, 77)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5\nabc", 'Row 53, Lb [mm]: "abc"'),
        ("1,250", "decimal or digit grouping"),
        ("1\t" * 30, "do not fit"),
    ],
)
def test_a_bad_paste_changes_nothing(arranged, window, published, text, cause):
    arranged.click_cell(0, "Lb")
    paste(arranged, text)
    assert cause in window.editor.notice.text()
    assert window.workspace.table is published


def test_fill_down(arranged, window, published):
    select(arranged, (0, "Ef"), (2, "Ef"))
    arranged.press(Key.Key_D, CTRL)
    assert changed_rows(window, published, "Ef") == {52: 153, 53: 153}


@pytest.mark.parametrize(
    ("command", "names"),
    [
        ("Insert rows above", ["", "", "P6", "P2", "P4"]),
        ("Add row", ["P6", "P2", "", "P4"]),
        ("Duplicate rows", ["P6", "P2", "P6", "P2", "P4"]),
        ("Delete rows", ["P4"]),
    ],
)
def test_rows(arranged, window, command, names):
    select(arranged, (0, "Lb"), (1, "Lb"))
    arranged.use_menu("Specimens", command)
    assert arranged.column("specimen") == names
    assert len(window.workspace.table) == 128 + len(names) - 3


def test_leave_out_with_a_reason(arranged, window, published):
    def explain(dialog):
        arranged.qtbot.keyClicks(dialog.focusWidget(), "grip slipped")
        arranged.qtbot.keyClick(dialog, Key.Key_Return)

    arranged.click_cell(0, "Lb")
    arranged.press(Key.Key_A, CTRL)
    arranged.will_answer(explain)
    arranged.press(Key.Key_L, CTRL)
    assert list(np.flatnonzero(~window.workspace.table.used)) == sorted(ROWS)
    assert changed_rows(window, published, "note") == dict.fromkeys(ROWS, "grip slipped")


def test_find(arranged, window):
    arranged.click_cell(0, "source")
    arranged.press(Key.Key_F, CTRL)
    arranged.type("2580")
    for position in (1, 2, 1):
        arranged.press(Key.Key_Return)
        assert arranged.grid.currentIndex() == arranged.index(position, "ffu")


def test_a_german_excel_gets_decimal_commas_and_formulas_stay_text(user, window):
    user.edit_cell(0, "specimen", "=A1")
    user.edit_cell(0, "bg", "3.125")
    QLocale.setDefault(QLocale(QLocale.Language.German))
    try:
        select(user, (0, "specimen"), (0, "bg"))
        user.press(Key.Key_C, CTRL)
        assert QApplication.clipboard().text() == "'=A1\tF\t3,125\n"
        user.click_cell(5, "specimen")
        user.press(Key.Key_V, CTRL)
    finally:
        QLocale.setDefault(QLocale.system())
        QApplication.clipboard().clear()
    assert (user.cell(5, "specimen"), user.cell(5, "bg")) == ("=A1", "3.125")


def test_the_drop_down_and_an_undo_out_of_sight(user, window):
    user.click_cell(100, "failure_mode")
    user.press(Key.Key_F2)
    user.press(Key.Key_F4)
    user.qtbot.keyClick(QApplication.activePopupWidget().focusWidget(), Key.Key_Home)
    user.qtbot.keyClick(QApplication.activePopupWidget().focusWidget(), Key.Key_Return)
    user.wait_until(lambda: user.cell(100, "failure_mode") == "F")
    user.settle()
    user.click_cell(0, "Lb")
    user.press(Key.Key_Z, CTRL)
    assert user.grid.currentIndex() == user.index(100, "failure_mode")
