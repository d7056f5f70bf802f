from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication

from nsm_gui.core.project import Project
from nsm_gui.core.provisions.library.power_law import POWER_LAW_EXAMPLE
from nsm_gui.ui.calibrate.factor_model import NAME, NEW_LABORATORY, VALUE
from tests.ui.user import CTRL, Key

TIP = Qt.ItemDataRole.ToolTipRole


@pytest.fixture
def factors(window):
    return window.pages.factors


def shown(user, column):
    rows = user.window.pages.factors.model.rowCount()
    return [" ".join(user.factor(row, column).split()) for row in range(rows)]


def test_each_factor_shows_what_it_delivers_at_a_new_laboratory(user, window, factors):
    assert shown(user, NEW_LABORATORY) == ["▼ 3.34", "▼ 2.94", "▼ 2.77", "▼ 2.06", "▼ 2.83"]
    heading = factors.model.headerData(NEW_LABORATORY, Qt.Orientation.Horizontal, TIP)
    assert "our own analysis" in heading

    form = window.pages.settings_form
    assert not form.own_method.isVisible()
    user.choose(form.method, "predictive")
    user.settle()
    assert "our own" in form.method.currentText()
    assert form.own_method.isVisible()
    assert float(user.factor(1)) == pytest.approx(1.0807, rel=0.005)
    assert shown(user, NEW_LABORATORY) == ["3.80"] * 5


def test_without_studies_there_is_a_dash_and_its_reason(user, window, factors, published):
    one_study = published.take((published.columns["source"] == "Seracino et al. 2007").nonzero()[0])
    window.workspace.open(Project.of(one_study), None)
    user.settle()
    assert user.factor(0, NEW_LABORATORY) == "–"
    assert "Fewer than 3 studies" in factors.model.index(0, NEW_LABORATORY).data(TIP)
    assert "fewer than 3 studies" in factors.footnote.text()


def test_one_class_is_shown_and_all_are_copied(user, window, factors):
    assert shown(user, NAME)[3:] == ["eta_c C30/37", "eta_b C30/37"]
    user.choose(factors.concrete_class, "C12/15")
    assert shown(user, NAME)[3:] == ["eta_c C12/15", "eta_b C12/15"]
    assert window.live.concrete_class == "C12/15"

    factors.view.setFocus()
    user.press(Key.Key_C, CTRL)
    _, *rows = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert len(rows) == 23
    (usual,) = (row for row in rows if row[:2] == ["eta_c SA concrete failure", "C30/37"])
    assert (float(usual[2]), usual[5]) == (pytest.approx(0.6688, abs=1e-4), "2.06")

    user.click(factors.every_class)
    assert len(shown(user, NAME)) == 23
    assert window.pages.warnings.browser.height() > 150


def test_a_faded_number_looks_faded_on_the_selected_row(factors):
    (selected,) = factors.view.selectionModel().selectedRows(VALUE)

    def brightest():
        cell = factors.view.viewport().grab(factors.view.visualRect(selected)).toImage()
        pixels = ((x, y) for x in range(cell.width()) for y in range(cell.height()))
        return max(cell.pixelColor(x, y).lightnessF() for x, y in pixels)

    current = brightest()
    factors.model.fade(everything=True)
    assert brightest() < current - 0.15


def test_a_tiny_factor_is_not_cut(user, window, factors, published):
    wild = published.columns["source"] == "Seracino et al. 2007"
    for row in wild.nonzero()[0][-3:]:
        user.edit_cell(int(row), "Fmax", "0.00001")
    user.choose(window.pages.settings_form.method, "predictive")
    user.settle()
    assert max(map(len, shown(user, VALUE))) > len("0.0000")
    assert factors.view.columnWidth(VALUE) >= factors.view.sizeHintForColumn(VALUE)


def test_long_names_wrap_and_are_never_cut(user, window, factors):
    name = "A formula of our laboratory for deep and narrow grooves, variant"
    models = (replace(POWER_LAW_EXAMPLE, id=f"own-{n}", name=f"{name} {n}") for n in (1, 2))
    window.workspace.edit_study("Add", window.workspace.project.study.with_ticked_models(*models))
    user.settle()
    assert shown(user, NAME)[-2:] == [f"eta {name} 1", f"eta {name} 2"]
    needed = QTextDocument(user.factor(5, NAME), documentMargin=0, defaultFont=factors.view.font())
    needed.setTextWidth(factors.view.columnWidth(NAME))
    assert factors.view.rowHeight(5) >= needed.size().height() > 2 * factors.view.rowHeight(0)
