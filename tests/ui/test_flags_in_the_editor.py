"""The screening's flags in the editor, and leaving rows out and taking them back."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.core.specimens.table import SpecimenTable
from tests.ui.user import CTRL, LEFT, SHIFT, Key

Role = Qt.ItemDataRole
IMPOSSIBLE, REPEAT = [3, 4, 9], 11
SCREENED = "Screened out: stronger than possible"


def planted():
    """The bars rupture at 14 × 2000 N = 28 kN, so 1.3 times that is 36.4 kN."""
    force = 20 + np.arange(12) / 10
    force[IMPOSSIBLE] = 72.8, 72.9, 73
    force[REPEAT] = force[10]
    same = {"Af": 14, "pf": 22.8, "ffu": 2000, "Ef": 160, "Lb": 100, "fcm": 30, "failure_mode": "C"}
    columns = {name: [value] * 12 for name, value in same.items()}
    columns["fcm"][0] = 5
    columns |= {
        "Fmax": force,
        "source": ["Lee & <b>Kim</b>"] * 6 + ["Rossi"] * 6,
        "note": [""] * 4 + ["wet"] + [""] * 7,
    }
    return SpecimenTable.from_columns(NSM_BOND, columns)


@pytest.fixture
def editor(user):
    user.window.opening.use(planted())
    user.settle()
    user.window.editor.show_problems()
    QApplication.processEvents()
    return user.window.editor


def lines(view):
    return [view.model().index(i).data().strip() for i in range(view.model().rowCount())]


def press_button(user, view, line):
    view.scrollTo(view.model().index(line))
    user.click(view.viewport(), pos=view.button_area(line).center())


def unticked(editor):
    return np.flatnonzero(~editor.model.table.used).tolist()


def notes(editor):
    return {row: note for row, note in enumerate(editor.model.table.columns["note"]) if note}


def marked(user):
    rows = range(user.window.editor.model.rowCount())
    return [row for row in rows if user.index(row, "use").data(Role.BackgroundRole)]


def test_flags_stand_above_doubts_and_lead_to_their_rows(user, editor):
    problems = editor.problem_list
    assert lines(problems)[0].startswith("► Stronger than possible (3 rows of 2 studies). F_max is")
    assert lines(problems)[1].startswith("► Repeated (1 row). Every number is the same")
    assert lines(problems)[-1].startswith("Check: row 1, fcm")
    assert marked(user) == [*IMPOSSIBLE, REPEAT]
    assert "2.00 times that limit" in user.index(3, "Fmax").data(Role.ToolTipRole)
    assert not unticked(editor)

    user.fill(editor.filter, "Rossi")
    user.click(problems.viewport(), pos=problems.visualRect(problems.model().index(0)).center())
    assert editor.filter.text() == ""
    assert editor.grid.selected_rows().tolist() == IMPOSSIBLE
    assert lines(problems)[1] == "row 4: 2.00 times that limit"
    user.press(Key.Key_Down)
    user.press(Key.Key_Down)
    user.press(Key.Key_Return)
    assert editor.grid.selected_rows().tolist() == [4]
    assert editor.grid.currentIndex() == user.index(4, "Fmax")


def test_a_flags_rows_are_left_out_in_one_step_and_taken_back(user, window, editor):
    before = window.workspace.table
    press_button(user, editor.problem_list, 0)
    user.settle()
    assert unticked(editor) == IMPOSSIBLE
    assert notes(editor) == {3: SCREENED, 4: f"wet; {SCREENED}", 9: SCREENED}
    assert marked(user) == [REPEAT]
    user.press_tool(window.menus.undo)
    assert window.workspace.table is before
    assert marked(user) == [*IMPOSSIBLE, REPEAT]

    user.use_menu("Specimens", "Leave out flagged rows", "Every flag (4 rows)")
    user.click(editor.buttons[editor.show_left_out])
    listed = lines(editor.left_out_list)
    press_button(user, editor.left_out_list, listed.index(f"► {SCREENED}: 3 rows (4–5, 10)"))
    assert notes(editor) == {4: "wet", REPEAT: "Screened out: repeated"}
    user.use_menu("Specimens", "Take back", "Screened out: repeated (1 row)")
    assert (unticked(editor), notes(editor)) == ([], {4: "wet"})


def test_a_stale_flag_follows_its_rows_and_does_nothing(user, window, editor):
    problems = editor.problem_list
    offered = editor.commands.ticking.flags_menu
    offered.aboutToShow.emit()
    window.workspace.changed.disconnect(window.live.follow_workspace)  # no new screening comes
    user.click_cell(0, "Fmax")
    user.press(Key.Key_Minus, CTRL)
    assert marked(user) == [2, 3, 8, 10]
    press_button(user, problems, 0)
    offered.actions()[0].trigger()
    assert not unticked(editor)
    assert "The table has changed" in editor.notice.text()
    user.click(problems.viewport(), pos=problems.visualRect(problems.model().index(0)).center())
    assert editor.grid.selected_rows().tolist() == [2, 3, 8]

    window.live.follow_workspace()
    user.settle()
    press_button(user, problems, 0)
    assert unticked(editor) == [2, 3, 8]


def test_a_double_click_does_not_leave_out_the_next_flag(user, editor):
    problems = editor.problem_list
    press_button(user, problems, 0)
    user.settle()
    user.qtbot.mouseDClick(problems.viewport(), LEFT, pos=problems.button_area(0).center())
    user.qtbot.mouseRelease(problems.viewport(), LEFT, pos=problems.button_area(0).center())
    assert unticked(editor) == IMPOSSIBLE


def test_every_way_of_ticking_takes_the_reason_away(user, window, editor):
    def paste(cells):
        QApplication.clipboard().setText(cells)
        user.press(Key.Key_V, CTRL)

    press_button(user, editor.problem_list, 0)
    user.click_cell(3, "use")
    assert notes(editor) == {4: f"wet; {SCREENED}", 9: SCREENED}
    for tick in (
        lambda: user.press(Key.Key_U, CTRL),
        lambda: user.press(Key.Key_D, CTRL),
        lambda: paste("yes"),
    ):
        editor.grid.select_cell(4, 0)
        tick()
        assert (unticked(editor), notes(editor)) == ([9], {4: "wet", 9: SCREENED})
        user.press_tool(window.menus.undo)
    editor.grid.select_cell(3, 0)
    paste("no\nno")
    assert notes(editor) == {4: f"wet; {SCREENED}", 9: SCREENED}


def test_the_study_of_the_selected_row_is_left_out_with_its_reason(user, window, editor):
    def answer(dialog):
        assert (
            dialog.buttons.button(QDialogButtonBox.StandardButton.Ok).text() == "Leave out 4 rows"
        )
        user.qtbot.keyClicks(dialog.reason, "grips; slipped")
        user.qtbot.keyClick(dialog.reason, Key.Key_Return)

    press_button(user, editor.problem_list, 0)
    before = window.workspace.table
    user.click_cell(1, "Lb")
    user.will_answer(answer)
    user.use_menu("Specimens", "Leave out a study…")
    assert unticked(editor) == [0, 1, 2, 3, 4, 5, 9]
    assert notes(editor)[5] == "Screened out: the study Lee & <b>Kim</b>: grips, slipped"
    assert notes(editor)[3] == SCREENED
    user.press_tool(window.menus.undo)
    assert window.workspace.table is before


def test_a_study_can_be_found_in_the_list(user, editor):
    def answer(dialog):
        user.qtbot.keyClicks(dialog.filter, "rossx")
        assert not dialog.buttons.button(QDialogButtonBox.StandardButton.Ok).isEnabled()
        user.qtbot.keyClick(dialog.filter, Key.Key_Backspace)
        user.qtbot.keyClick(dialog.filter, Key.Key_Return)

    user.click_cell(0, "Lb")
    user.will_answer(answer)
    user.use_menu("Specimens", "Leave out a study…")
    assert unticked(editor) == list(range(6, 12))
    assert notes(editor)[6] == "Screened out: the study Rossi"


def test_a_table_without_studies_says_so(user, editor):
    user.click_cell(0, "source")
    user.click_cell(11, "source", SHIFT)
    user.press(Key.Key_Delete)
    user.use_menu("Specimens", "Leave out a study…")
    assert "No ticked row names its study" in editor.notice.text()


def test_very_many_rows_apart_are_gathered_and_selected(user, window):
    window.opening.use(SpecimenTable.from_columns(NSM_BOND, {"Fmax": 1.0 + np.arange(2400)}))
    user.settle()
    window.editor.show_rows(np.arange(1, 2400, 2))
    assert window.editor.grid.selected_rows().tolist() == list(range(1, 2400, 2))
    assert len(window.editor.grid.selected_blocks()) == 1
    assert window.editor.model.rowCount() == 2400
