"""Empty columns give their room to filled ones, and stay within reach."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QStyleOptionViewItem

from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import nsm_beams
from nsm_gui.ui.widgets.rich_cells import HTML_ROLE
from tests.ui.user import CTRL, Key

BEAM = {
    "source": "Saadatmanesh and Ehsani (1991), a long name",
    "specimen": "A long name of a beam",
    "failure_mode": "IC",
    **{"b": 205, "h": 455, "d": 400, "As": 981, "fy": 456, "fcm": 34.998612345, "Af": 912},
    **{"Ef": 37, "ffu": 400, "Mu": 247.81234567},
}


@pytest.fixture
def grid(user):
    columns = {name: [value] * 3 for name, value in BEAM.items()}
    user.window.opening.use(SpecimenTable.from_columns(FLEXURE, columns))
    user.settle()
    return user.grid


def is_narrow(user, name):
    return (
        user.grid.columnWidth(user.index(0, name).column()) < 2 * user.grid.fontMetrics().height()
    )


def test_the_result_is_in_view_and_its_digits_are_kept(user, window, grid):
    result = user.index(0, "Mu")
    assert window.size().toTuple() == (1366, 768)
    assert grid.horizontalScrollBar().value() == 0
    assert grid.viewport().rect().contains(grid.visualRect(result))
    option = QStyleOptionViewItem()
    grid.initViewItemOption(option)
    option.rect = grid.visualRect(result)
    grid.itemDelegate().initStyleOption(option, result)
    assert option.text == "247.8"
    assert "247.81234567" in result.data(Qt.ItemDataRole.ToolTipRole)
    user.click_cell(0, "Mu")
    user.press(Key.Key_C, CTRL)
    assert QApplication.clipboard().text().strip() == "247.81234567"


def test_an_empty_column_widens_for_a_click_or_typing(user, grid):
    assert all(is_narrow(user, name) for name in ("series", "technique", "note"))
    user.click_cell(0, "series")
    assert (is_narrow(user, "series"), is_narrow(user, "technique")) == (False, True)
    user.press(Key.Key_Right)
    user.type("EBR")
    assert not is_narrow(user, "technique")
    user.press(Key.Key_Return)
    user.wait_until(lambda: user.cell(0, "technique") == "EBR")
    user.click_heading("note")
    assert not is_narrow(user, "note")
    assert user.window.editor.model.sorted_by is None


def test_a_block_pasted_across_empty_columns_lands_in_sight(user, grid):
    QApplication.clipboard().setText("B1\tS1\t\tPE\t150")
    user.click_cell(1, "specimen")
    user.press(Key.Key_V, CTRL)
    names = ("specimen", "series", "technique", "failure_mode", "b")
    assert [user.cell(1, name) for name in names] == ["B1", "S1", "", "PE", "150"]
    assert (is_narrow(user, "series"), is_narrow(user, "technique")) == (False, True)


def test_narrowing_can_be_turned_off_and_a_chosen_width_stays(user, window, grid):
    user.use_menu("Specimens", "Narrow empty columns")
    assert not is_narrow(user, "series")
    grid.setColumnWidth(1, 300)
    window.resize(1200, 700)
    user.edit_cell(0, "b", "200")
    user.use_menu("Specimens", "Add row")
    assert grid.columnWidth(1) == 300


def test_a_new_table_keeps_its_columns_while_it_is_typed(user, window):
    window.opening.new_table(FLEXURE)
    user.settle()
    user.use_menu("Specimens", "Add row")
    user.edit_cell(0, "Mu", "20")
    assert np.isfinite(window.workspace.table.columns["Mu"][0])
    assert not any(is_narrow(user, name) for name in ("series", "b", "note"))


def test_the_beams_of_the_example_have_symbols_over_units(user, window):
    window.opening.use(nsm_beams())
    user.settle()
    column = user.index(0, "fcm_MPa").column()
    heading = window.editor.model.headerData(column, Qt.Orientation.Horizontal, HTML_ROLE)
    assert heading == "<i>f</i><sub>cm</sub><br>MPa"
