"""The window's response, against a bare pyqtgraph redraw of the same two plots. Needs a screen."""

import os
import statistics
import tempfile
import time
from dataclasses import replace
from functools import partial
from itertools import cycle
from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from nsm_gui import load_specimens, save_specimens
from nsm_gui.core.project import Project
from nsm_gui.ui.plotting.plot_items import SeriesItems
from nsm_gui.ui.shell.main_window import MainWindow
from nsm_gui.ui.shell.pages import TABS
from tests.benchmarks.measure import large_table, medians, report, seconds

folder = tempfile.TemporaryDirectory()
os.environ["NSM_STUDIO_HOME"] = folder.name
application = QApplication([])
application.setStyle("Fusion")
window = MainWindow(Project.of(load_specimens()))
window.show()
model, grid = window.editor.model, window.editor.grid


def is_idle():
    return window.live.result and not window.runner.is_busy()


def settle(done=is_idle):
    """Run the event loop until the work is done. Gives the longest gap between its turns."""
    loop, turns = QEventLoop(), [time.perf_counter()]

    def turn():
        turns.append(time.perf_counter())
        if done():
            loop.quit()

    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(turn)
    timer.start()
    loop.exec()
    timer.stop()
    application.processEvents()
    return np.diff([*turns, time.perf_counter()]).max()


def stall(action):
    return max(seconds(action), settle())


def edit(value):
    model.setData(model.index(0, model.column_of("Fmax")), f"{value:.2f}")


class BareWindow(QWidget):
    """The same two plots and nothing else. It takes turns with the work, as the machine drifts."""

    def __init__(self, plots):
        super().__init__()
        self._plots, self._drawn, layout = cycle(plots), [], QHBoxLayout(self)
        for plot in plots[0]:
            canvas = pg.PlotWidget(labels={"left": str(plot.y.label), "bottom": str(plot.x.label)})
            layout.addWidget(canvas)
            self._drawn.append((canvas, [SeriesItems(one.shape, canvas) for one in plot.series]))
        self.resize(window.pages.plots.size())
        self.show()
        window.raise_()

    def redraw(self, once=False):
        """pyqtgraph paints twice after a change of range, unless it is told beforehand."""
        for (canvas, items), plot in zip(self._drawn, next(self._plots), strict=True):
            canvas.setRange(xRange=plot.x.limits, yRange=plot.y.limits, padding=0)
            for item, series in zip(items, plot.series, strict=True):
                item.show(series, plot)
            if once:
                canvas.getViewBox().updateMatrix()
        application.processEvents()
        application.processEvents()

    def times(self):
        return [seconds(self.redraw) for _ in range(10)]


settle()
plots = []
for value in (values := np.linspace(28, 38, 30)):
    edit(value)
    settle()
    plots.append((window.pages.plots.left.view.plot, window.pages.plots.right.view.plot))
bare, typed = BareWindow(plots), cycle(values)
factors, review, redraw, single = medians(
    lambda: (edit(next(typed)), settle(lambda: window.live.settled)),
    settle,
    bare.redraw,
    partial(bare.redraw, once=True),
    repeats=60,
)
report("from an edit to new plots and factors / redraw", factors, redraw, at_most=2)
report("the same / a redraw that paints only once", factors, single)
report("from there to the flags and warnings / redraw", review, redraw)


def stalls(name, *actions, at_most=2):
    """The worst of them, of which the first is the first use."""
    redraws, pauses = bare.times(), []
    for action in actions:
        pauses.append(stall(action))
        redraws += bare.times()
    report(f"longest stall: {name}", max(pauses), statistics.median(redraws), at_most=at_most)


def simulate(draws):
    settings = replace(
        window.workspace.settings, method="monte-carlo" if draws else "fitted", draws=draws or 10**6
    )
    window.workspace.edit_settings("", settings)


stalls("10^7 draws", *[lambda n=n: simulate(10**7 + n) for n in range(3)])
stall(lambda: simulate(0))
stalls("PDF report", *[lambda: window.pages.reporting.export(Path(folder.name, "r.pdf"))] * 3)
for tab in (*TABS[1:], TABS[0]):
    stalls(f"turning to {tab}", partial(window.pages.choose, tab), at_most=None)
for ending in (".xlsx", ".csv"):
    save_specimens(large_table(100_000), path := Path(folder.name, f"large{ending}"))
    window.workspace.mark_saved(window.workspace.project, None)
    stalls(
        f"opening 100,000 rows of {ending}",
        *[lambda path=path: window.opening.open(path)] * 3,
        at_most=4,
    )
bar = grid.verticalScrollBar()
stalls("scrolling them", *[lambda n=n: bar.setValue(9000 * n) for n in range(1, 10)])
for name in ("Fmax", "specimen"):
    stalls(
        f"sorting them by {name}",
        *[lambda name=name: grid.horizontalHeader().sectionClicked.emit(model.column_of(name))] * 3,
    )
stalls(
    "filtering them",
    *[lambda word=word: window.editor.filter.setText(word) for word in ("mace", "12", "")],
)
stalls("editing one", *[lambda value=value: edit(value) for value in (30, 31, 32)])
window.workspace.mark_saved(None, Path(folder.name, "large.nsmproj"))
stalls("saving them", *[window.saving.save] * 3)
window.close_without_asking()
