import pytest
from PySide6.QtCore import QLocale, QPointF, Qt

from tests.ui.user import CTRL, SHIFT, Key


@pytest.mark.parametrize("typed", ["0.0035", "165000", "33.123456789012344"])
def test_numbers_keep_every_digit(user, window, typed):
    user.edit_cell(0, "Fmax", typed)
    assert window.workspace.table.columns["Fmax"][0] == float(typed)
    assert user.index(0, "Fmax").data(Qt.ItemDataRole.EditRole) == typed
    assert user.grid.currentIndex().row() == 1


def test_opening_a_cell_changes_nothing(user, window, published):
    for name in ("Fmax", "failure_mode"):
        user.click_cell(0, name)
        user.press(Key.Key_F2)
        user.press(Key.Key_Return)
        user.wait_until(lambda: user.grid.state() != user.grid.State.EditingState)
    assert window.workspace.table is published


@pytest.mark.parametrize("typed", ["0.167", "0,167"])
def test_a_german_locale_changes_nothing(user, window, typed):
    window.setLocale(QLocale(QLocale.Language.German))
    user.edit_cell(0, "bg", typed)
    assert window.workspace.table.columns["bg"][0] == 0.167


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("Lb", "long", 'Row 3, Lb [mm]: "long" is not a number'),
        ("Lb", "-5", "Row 3, Lb [mm]: -5 is not above zero"),
        ("failure_mode", "X", '"X" is not one of F, C, A, F/A or A/C'),
    ],
)
def test_a_bad_entry_is_refused_with_place_and_cause(user, window, published, name, typed, message):
    user.edit_cell(2, name, typed)
    assert message in window.editor.notice.text()
    assert window.editor.notice.isVisible()
    assert window.workspace.table is published


def test_a_result_arriving_does_not_wipe_the_typing(user, window):
    user.edit_cell(0, "Lb", "210")
    user.type("1")
    user.settle()
    user.type("23")
    user.press(Key.Key_Tab)
    assert user.cell(1, "Lb") == "123"


def test_a_failure_mode_can_be_typed(user, window):
    user.edit_cell(0, "failure_mode", "f/a")
    user.settle()
    assert user.cell(0, "failure_mode") == "F/A"
    assert window.pages.models.list.topLevelItem(1).text(1) == "97"


def test_untick_add_delete_undo_redo(user, window, published):
    user.click_cell(0, "use")
    user.settle()
    assert window.editor.summary.text() == "31 of 128 used for FRP rupture"
    assert "Left out of FRP rupture: unticked" in user.index(0, "Lb").data(
        Qt.ItemDataRole.ToolTipRole
    )

    user.click_cell(0, "Lb")
    user.click(window.editor.buttons[window.editor.commands.add_row])
    assert user.column("Fmax")[:3] == ["33.7", "", "33.3"]
    user.click_cell(2, "Lb")
    user.click_cell(3, "Lb", SHIFT)
    user.click(window.editor.buttons[window.editor.commands.delete_rows])
    assert user.column("Fmax")[:3] == ["33.7", "", "68.1"]

    for _ in range(3):
        user.press(Key.Key_Z, CTRL)
    assert window.workspace.table is published
    user.press(Key.Key_Y, CTRL)
    assert not window.workspace.table.used[0]


def test_edits_reach_the_right_row_under_a_sort_and_filter(user, window):
    user.fill(window.editor.filter, "capozucca")
    user.click_heading("Fmax")
    user.click_heading("Fmax")
    assert user.column("Fmax") == ["51", "31", "24"]
    user.edit_cell(0, "Fmax", "9")
    assert user.column("Fmax") == ["9", "31", "24"]
    assert window.workspace.table.columns["Fmax"][120] == 9


def test_a_point_and_its_row_select_each_other(user, window):
    view = window.pages.plots.left.view
    marks = view.plot.series[-1]
    lowest = marks.x.argmax()
    point = view.canvas.getViewBox().mapViewToScene(QPointF(marks.x[lowest], marks.y[lowest]))
    user.click(view.canvas.viewport(), pos=view.canvas.mapFromScene(point))
    assert list(user.grid.selected_rows()) == [marks.rows[lowest]]

    user.click_cell(0, "Lb")
    assert list(view.canvas.selection_marks.getData()[0]) == pytest.approx(
        [33_700 / (12.93 * 2643)]
    )
