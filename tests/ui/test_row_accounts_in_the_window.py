"""The window's account of rows, by the sheet's numbers."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from nsm_gui.core.specimens.origin import Origin, PassedOver
from nsm_gui.ui.documents.opening import Purpose
from tests.support import comparison_table, table_with_errors
from tests.ui.user import CTRL, SHIFT, Key


def show(user, table):
    user.window.opening.use(table)
    user.settle()
    return user.window.editor


@pytest.fixture
def editor(user):
    """The sheet's rows 5 to 344, of which all but the first three have no readable Lb."""
    table = table_with_errors(np.linspace(0.8, 1.3, 340), specimen=[f"S{i}" for i in range(340)])
    table = table.with_cells(np.arange(3, 340), "Lb", np.nan, invalid="long")
    origin = Origin((PassedOver("a summary row", (345,)),))
    return show(user, replace(table, row_numbers=np.arange(5, 345), origin=origin))


def lines(view):
    return [view.model().index(i).data().strip() for i in range(view.model().rowCount())]


def click_line(user, view, line):
    view.scrollTo(index := view.model().index(line))
    user.click(view.viewport(), pos=view.visualRect(index).center())


def headings(editor, role=Qt.ItemDataRole.DisplayRole):
    rows = range(editor.model.rowCount())
    return [editor.model.headerData(row, Qt.Orientation.Vertical, role) for row in rows]


def test_bad_cells_of_a_column_are_one_problem_that_leads_to_each(user, editor):
    problems = editor.problem_list
    assert editor.buttons[editor.list_problems].text() == "Problems (1)"
    assert lines(problems)[0].startswith("► Invalid: Lb in 337 rows: not a number")
    click_line(user, problems, 0)
    assert lines(problems)[1::336] == ['row 8 (S3), Lb "long"', 'row 344 (S339), Lb "long"']
    click_line(user, problems, 200)
    assert editor.grid.currentIndex() == user.index(202, "Lb")
    user.type("100")
    user.press(Key.Key_Return)
    user.wait_until(lambda: user.cell(202, "Lb") == "100")
    assert "336 rows" in lines(problems)[0]
    assert (
        problems.viewport().rect().contains(problems.visualRect(problems.currentIndex()).center())
    )
    problems.setFocus()
    user.press(Key.Key_Return)
    assert editor.grid.currentIndex() == user.index(203, "Lb")


@pytest.mark.exhaustive
def test_the_rows_left_out_are_listed_back_to_the_sheet(user, editor):
    user.click_cell(1, "use")
    user.settle()
    user.click(button := editor.buttons[editor.show_left_out])
    assert button.text() == "Left out (338)"
    assert not editor.problem_list.isVisible()
    assert lines(editor.left_out_list) == [
        '► Invalid Lb ("long"): 337 rows (8–344)',
        "Unticked: row 6 (S1)",
        "Not in the table: row 345: a summary row.",
    ]
    click_line(user, editor.left_out_list, 1)
    assert editor.grid.selected_rows().tolist() == [1]
    described = " ".join(user.window.pages.models.details.toPlainText().split())
    assert "340 rows read 2 tests used" in described
    assert "1 left out: unticked 337 left out: invalid Lb" in described


def test_numbers_follow_their_rows_through_edits(user, editor):
    user.click_cell(0, "Fmax")
    user.press(Key.Key_D, CTRL | SHIFT)
    assert headings(editor)[:3] == ["5", "346", "6"]
    assert "added in the editor" in headings(editor, Qt.ItemDataRole.ToolTipRole)[1]
    user.click_cell(0, "Fmax")
    user.press(Key.Key_Minus, CTRL)
    assert headings(editor)[:2] == ["346", "6"]
    user.press(Key.Key_Z, CTRL)
    user.click_heading("Fmax")
    user.click_heading("Fmax")
    assert headings(editor)[:2] == ["344", "343"]
    user.edit_cell(0, "Fmax", "x")
    assert "Row 344, Fmax" in editor.notice.text()


@pytest.mark.parametrize(
    ("pasted", "place"), [("x\n1", "Row 344,"), ("1\nx", "Line 2 of the clipboard,")]
)
def test_a_refused_paste_names_a_place_that_exists(user, editor, pasted, place):
    QApplication.clipboard().setText(pasted)
    user.click_cell(339, "Fmax")
    user.press(Key.Key_V, CTRL)
    assert place in editor.notice.text()


def test_an_append_says_how_its_rows_are_numbered(user, editor):
    said = []
    user.window.opening.status.connect(said.append)
    more = replace(table_with_errors([1, 1.1]), name="more", row_numbers=np.array([2, 3]))
    user.window.opening.use(more, Purpose.APPEND)
    assert headings(editor)[-2:] == ["1002", "1003"]
    assert said[-1].endswith('Rows 1002–1003 are rows 2–3 of "more".')


def test_a_property_is_grouped(user):
    results = [390, 400, 410, 240, 250, 260]
    show(user, comparison_table(results, np.nan, source=list("PPPQQQ")))
    panel = user.go_to("Assess")
    user.choose(panel.controls.one_property, "measured")
    user.choose(panel.controls.group_by, "source")
    user.settle()
    shown = " ".join(panel.tables.reader.toPlainText().split())
    assert "P normal 366.3" in shown
    assert "Q normal 216.3" in shown
