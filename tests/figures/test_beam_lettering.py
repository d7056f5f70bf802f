"""No words of a beam's drawings touch other words or a line, or leave the picture."""

from itertools import combinations

import numpy as np
import pyqtgraph as pg
import pytest
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from nsm_gui.figures.beam import elevation_plot, section_plot
from nsm_gui.figures.print_layout import lay_out
from nsm_gui.ui.plotting.plot_view import PlotView
from tests.figures.beams import AWKWARD, designed


def clashes(plot, boxes, to_picture, picture):
    """``boxes`` pairs each label with where it was painted."""
    assert len(boxes) == sum(series.shape == "words" for series in plot.series)
    found = [(one, other) for (one, a), (other, b) in combinations(boxes, 2) if a.overlaps(b)]
    found += [label for label, box in boxes if picture.count_contains(box.corners()) < 4]
    for series in plot.series:
        if series.shape in ("line", "area"):
            points = np.c_[series.x, series.y]
            for run in np.ma.clump_unmasked(np.ma.masked_invalid(points.sum(axis=1))):
                path = Path(to_picture(points[run]))
                is_filled = series.shape == "area"
                found += [
                    (w, series.tone) for w, box in boxes if path.intersects_bbox(box, is_filled)
                ]
    return found


def on_screen(view):
    box, boxes = view.canvas.getViewBox(), []
    for item in view.canvas.items():
        if isinstance(item, pg.TextItem) and item.isVisible():
            blank = item.textItem.document().documentMargin() + 1
            inked = item.textItem.boundingRect().adjusted(blank, blank, -blank, -blank)
            corners = item.textItem.mapRectToScene(inked).getCoords()
            boxes.append((item.toPlainText(), Bbox.from_extents(*corners)))

    def to_scene(points):
        return [box.mapViewToScene(pg.Point(*point)).toTuple() for point in points]

    visible = Bbox.from_extents(*box.sceneBoundingRect().getCoords())
    return clashes(view.plot, boxes, to_scene, visible)


def in_print(plot, size):
    picture, frame = lay_out(plot, size, title=False)
    before_legend = picture.labels[: len(picture.labels) - sum(bool(s.label) for s in plot.series)]
    drawn = before_legend[-sum(series.shape == "words" for series in plot.series) :]
    boxes = [(words, Bbox.from_extents(*box)) for words, box in drawn]
    whole = Bbox.from_extents(0, 0, picture.width, picture.height)
    return clashes(plot, boxes, lambda points: frame.place(*points.T), whole)


@pytest.mark.exhaustive(unless={"name": list(AWKWARD)[:2]})
@pytest.mark.parametrize("name", AWKWARD)
def test_words_stand_clear(name, qtbot):
    """In inches, whose labels are the longer."""
    design, view = designed(*AWKWARD[name], customary=True), PlotView()
    qtbot.addWidget(view)
    view.show()
    for plot, sizes in (
        (section_plot(design), [(330, 260), (260, 210)]),
        (elevation_plot(design), [(520, 260), (400, 240)]),
    ):
        view.show_plot(plot)
        for size in sizes:
            view.setFixedSize(*size)
            for _ in range(2):  # the key's height and the axes' widths follow a painting
                view.grab()
                qtbot.wait(1)
            assert on_screen(view) == []
        assert in_print(plot, (84, 62)) == []


def test_the_key_takes_more_lines_where_one_would_cut_it_short(qtbot):
    view = PlotView()
    qtbot.addWidget(view)
    view.show_plot(section_plot(designed(*AWKWARD["T with everything"])))
    view.show()
    heights = []
    for width in (900, 240):
        view.setFixedSize(width, 300)
        qtbot.wait(1)
        heights.append(view.canvas.height())
    assert heights[0] - heights[1] >= 2 * view.fontMetrics().height()
