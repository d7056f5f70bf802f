import numpy as np

from tests.ui.user import CTRL, Key


def test_it_follows_a_selection_that_is_left_out_and_taken_back(user, window):
    user.go_to("Reliability").plots.view.rows_picked.emit(np.arange(57))
    assert window.status.text().startswith("57 rows selected; nothing has changed.")
    user.will_answer(lambda dialog: dialog.accept())
    user.grid.setFocus()
    user.press(Key.Key_L, CTRL)
    user.settle()
    assert window.status.text() == "57 rows left out."
    user.grid.setFocus()
    user.press(Key.Key_Z, CTRL)
    assert window.status.text() == "57 rows taken back."
    user.edit_cell(0, "Lb", "301")
    assert window.status.text() == ""
