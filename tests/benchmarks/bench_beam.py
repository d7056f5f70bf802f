"""A whole beam: its check against a bare redraw of its plots, and its search against
structuralcodes. Needs a screen."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from nsm_gui.core.design.beam.advice import advise
from nsm_gui.core.design.beam.check import EXAMPLE, ROUTES
from nsm_gui.core.design.beam.editing import with_changes
from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.core.design.beam.search import find_frp
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.products import EXAMPLE_PRODUCTS
from nsm_gui.figures.beam import elevation_plot, section_plot
from nsm_gui.ui.plotting.plot_items import SeriesItems
from tests.benchmarks.measure import medians, report
from tests.core.mechanics.peer_sections import peer_moment

LAYOUTS, SAMPLE = 5000, 50
BEAM = DesignCase("Beam", "beam", EXAMPLE)
BONDED = {"technique": "ebr", "product": "laminate", "wf": 200.0, "tf": 1.2}

application = QApplication([])
application.setStyle("Fusion")


def check_against_redraw(name, case):
    """Each turn checks the beam under another load, and redraws the plots of that load."""
    cases = [case.with_value("qk", float(load)) for load in np.linspace(16, 18, 31)]
    plots = [(section_plot(one), elevation_plot(one)) for one in map(design_beam, cases)]
    bare, drawn = QWidget(), []
    layout = QHBoxLayout(bare)
    for plot in plots[0]:
        layout.addWidget(canvas := pg.PlotWidget())
        for side in ("left", "bottom"):
            canvas.showAxis(side, not plot.drawing)
        drawn.append((canvas, [SeriesItems(series.shape, canvas) for series in plot.series]))
    bare.resize(900, 320)
    bare.show()
    next_case, next_plots = iter(cases), iter(plots)

    def redraw():
        for (canvas, items), plot in zip(drawn, next(next_plots), strict=True):
            canvas.setRange(xRange=plot.x.limits, yRange=plot.y.limits, padding=0)
            for item, series in zip(items, plot.series, strict=True):
                item.show(series, plot)
        application.processEvents()
        application.processEvents()

    times = medians(lambda: design_beam(next(next_case)), redraw, repeats=len(cases) - 1)
    bare.close()
    report(f"checking {name} by both routes / redraw", *times, at_most=2)
    return times[1]


def peer_sections():
    """Of the same beam, from the least FRP of the search to the most."""
    same = {
        "b": 350, "h": 600, "d": 545, "As": 1257, "fy": 500 / 1.15, "Es": 2e5, "As2": 1, "d2": 50,
        "b_eff": np.nan, "hf": np.nan, "fcm": 35 / 1.5, "df": 588, "Ef": 165e3, "eps_0": 0.0008,
    }  # fmt: skip
    sections = {name: np.full(SAMPLE, value) for name, value in same.items()}
    sections["Af"] = np.linspace(10, 300, SAMPLE)
    for row in range(SAMPLE):
        peer_moment(sections, row, 0.007)


def search_against_peer(route):
    """structuralcodes is timed on a sample of sections, and scaled to 5,000."""
    case = with_changes(BEAM, {"model": route, "qk": 19.0})
    products = [one for one in EXAMPLE_PRODUCTS if one.form in ("strip", "sheet")]
    search = find_frp(case, products)
    assert search.tried >= LAYOUTS
    assert len(search.layouts) >= len(products)
    ours, theirs = medians(lambda: find_frp(case, products), peer_sections, repeats=3)
    name = f"{search.tried:,} layouts, {route} / {LAYOUTS:,} sections"
    report(name, ours, theirs * LAYOUTS / SAMPLE, faster=100)


redraw = check_against_redraw("NSM bars", BEAM)
check_against_redraw("bonded FRP", with_changes(BEAM, BONDED))
for route in ROUTES:
    search_against_peer(route)
for check, fault in (("bending", {"bars": 1.0}), ("shear", {"sw": 400.0})):
    failing = design_beam(with_changes(BEAM, fault))
    (taken,) = medians(lambda d=failing, check=check: advise(d, check, EXAMPLE_PRODUCTS))
    report(f"what would help {check} / redraw", taken, redraw)
