"""The short cuts that keep the window quick show what Qt and pyqtgraph would have shown."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QStyledItemDelegate

from nsm_gui.ui.plotting.plot_items import Markers
from nsm_gui.ui.table.delegate import CellDelegate


def pixels(widget):
    picture = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return np.array(picture.constBits()).reshape(picture.height(), -1, 4)


def test_markers_look_like_pyqtgraphs_own(qtbot):
    x, y = np.random.default_rng(0).random((2, 200))
    pictures = []
    for kind in (Markers, pg.ScatterPlotItem):
        qtbot.addWidget(canvas := pg.PlotWidget())
        canvas.addItem(marks := kind())
        canvas.setRange(xRange=(0, 1), yRange=(0, 1))
        for count, size in ((0, 5), (1, 20), (200, 9)):
            marks.setData(x[:count], y[:count], symbol="t", size=size, brush="r")
        pictures.append(pixels(canvas))
    assert (pictures[0][..., 2] > pictures[0][..., 0]).sum() > 2000
    assert np.array_equal(*pictures)


def test_cells_look_as_qt_would_paint_them(user, window, monkeypatch):
    table = window.workspace.table.with_used([1], False)
    table = table.with_cells([0], "specimen", "A & B, a name too long for its column")
    table = table.with_cells([2], "Fmax", 9000.123456789).with_cells([3], "Af", np.nan)
    window.workspace.edit_table("", table.with_cells([4], "specimen", "two\nlines"))
    user.settle()
    ours = pixels(user.grid.viewport())

    class ByQt(CellDelegate):
        def paint(self, *arguments):
            QStyledItemDelegate.paint(self, *arguments)

    user.grid.setItemDelegate(ByQt(window.editor.model, user.grid))
    assert np.array_equal(ours, pixels(user.grid.viewport()))


def test_an_edit_paints_each_plot_once(user, window):
    class Counter(QObject):
        paints = 0

        def eventFilter(self, _watched, event):
            self.paints += event.type() == QEvent.Type.Paint
            return False

    user.qtbot.wait(20)
    view = window.pages.plots.right.view
    view.canvas.viewport().installEventFilter(counter := Counter())
    before = view.plot.x.limits
    window.workspace.edit_table("", window.workspace.table.with_cells([0], "Fmax", 30.0))
    user.settle()
    assert view.plot.x.limits != before
    assert counter.paints == 1


def test_an_undone_tick_leaves_no_plot_waiting(user, window):
    settings = window.workspace.settings
    window.workspace.edit_settings("", replace(settings, models=("power-law",)))
    window.live.focus("power-law")
    assert window.pages.plots.left.view.hint.text() == "Calibrating…"
    window.workspace.history.undo()
    user.settle()
    assert window.pages.plots.left.view.hint.text().startswith("Tick this model")


def test_a_calibration_that_was_stopped_leaves_no_counts_of_the_former_table(user, window):
    study = window.workspace.project.study
    settings = replace(study.settings, method="monte-carlo")
    fewer = replace(study, table=study.table.without_rows(range(8)), settings=settings)
    window.workspace.edit_study("", fewer)
    window.live.stop()
    user.wait_until(lambda: window.editor.summary.text() == "120 of 120 ticked")
    assert {item.text(1) for item in window.pages.models.list.items.values()} == {""}


@pytest.mark.exhaustive
def test_the_window_opens_without_the_slow_libraries_and_loading_them_makes_no_qt_object():
    program = """
import gc, importlib, sys
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication
from nsm_gui.core.project import Project
from nsm_gui.files.examples import pullout_tests
from nsm_gui.ui.shell import loading
from nsm_gui.ui.shell.main_window import MainWindow

application, window = QApplication([]), MainWindow(Project.of(pullout_tests()))
slow = {"pyqtgraph", "pandas", "matplotlib", "typst", "scipy.stats", "scipy.special"}
assert not slow & set(sys.modules), slow & set(sys.modules)
objects = lambda: {id(one): one for one in gc.get_objects() if issubclass(type(one), QObject)}
gc.unfreeze()
before = objects()
assert id(window) in before
for module in (*loading.PLOTS, *loading.THE_REST):
    importlib.import_module(module)
made = [one for key, one in objects().items() if key not in before]
assert not made, made
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert not run.stderr.count("Traceback"), run.stderr
    assert run.returncode == 0
