from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QToolTip

from nsm_gui.core.notation import text
from nsm_gui.figures.plot import Axis, Plot, Series
from nsm_gui.ui.plotting.plot_view import PlotView
from tests.ui.user import CTRL, LEFT, PLAIN, SHIFT, Key


def pixel(view, x, y):
    x, y = np.log10(x) if view.plot.x.log else x, np.log10(y) if view.plot.y.log else y
    return view.canvas.mapFromScene(view.canvas.getViewBox().mapViewToScene(QPointF(x, y)))


def drag(user, view, start, end, modifier=PLAIN, meanwhile=lambda: None):
    area, start, end = view.canvas.viewport(), pixel(view, *start), pixel(view, *end)
    user.qtbot.mousePress(area, LEFT, modifier, start)
    user.qtbot.mouseMove(area, end)
    assert view.picker.band.isVisible()
    meanwhile()
    user.qtbot.mouseRelease(area, LEFT, modifier, end)
    assert not view.picker.band.isVisible()


def selected(user):
    return sorted(user.grid.selected_rows())


def where(mask):
    assert mask.any()
    return list(np.flatnonzero(mask))


def labels(plot):
    return [str(series.label) for series in plot.series if series.label]


def toggle_log(user, plots):
    user.qtbot.keyClick(plots.bar.log, Key.Key_Space)
    user.settle()


@pytest.mark.parametrize("log", [False, True])
def test_a_region_selects_its_rows_in_a_sorted_and_filtered_table(user, window, published, log):
    plots, force = user.go_to("Assess").plots, published.columns["Fmax"]
    user.click_heading("Lb")
    user.fill(window.editor.filter, "F/A")
    if log:
        toggle_log(user, plots)
    assert plots.view.plot.y.log == log
    low, high = plots.view.plot.x.limits
    drag(user, plots.view, (low, 170), (high, high))
    assert selected(user) == where(force > 170)
    drag(user, plots.view, (high, 170), (low, 119), CTRL)
    assert selected(user) == where(force > 119)
    drag(user, plots.view, (150, 20), (200, 40))
    assert selected(user) == []
    assert window.workspace.table is published


def test_a_drag_over_the_histogram_selects_rows_that_are_not_drawn(user, window, published):
    table = published.take(np.arange(4000) % 32)
    errors = np.where(np.arange(4000) % 2, 1.0, np.where(np.arange(4000) % 4, 0.8, 1.2))
    force = errors * table.columns["Af"] * table.columns["ffu"] / 1000
    table = published.with_rows(0, table.with_cells(np.arange(4000), "Fmax", force))
    window.workspace.edit_table("Fill", table.without_rows(np.arange(4000, 4128)))
    user.settle()
    view = window.pages.plots.left.view
    assert "of 4,000 tests are drawn" in view.note.text()
    top = view.plot.y.limits[1]
    drag(user, view, (0.9, 0.4 * top), (1.1, 0.6 * top))
    assert selected(user) == where(errors == 1)


def test_keys_after_a_drag_edit_nothing_but_can_leave_the_rows_out(user, window, published):
    view, force = user.go_to("Assess").plots.view, published.columns["Fmax"]
    user.click_cell(0, "Lb")
    drag(user, view, (0, 119), (210, 215), meanwhile=lambda: user.press(Key.Key_Escape))
    assert selected(user) == [0]
    drag(user, view, (0, 119), (210, 215))
    for key in (Key.Key_Delete, Key.Key_5, Key.Key_Return):
        user.press(key)
    assert window.workspace.table is published
    user.will_answer(lambda dialog: (user.type("odd"), dialog.accept()))
    user.press(Key.Key_L, CTRL)
    user.settle()
    assert where(~window.workspace.table.used) == where(force > 119)


def test_shift_adds_the_next_point(user, window, published):
    tests = published.to_frame().query("failure_mode == 'F'")
    errors = (tests["Fmax [kN]"] / tests["Af [mm2]"] / tests["ffu [MPa]"]).sort_values()
    window.pages.plots.left.view.setFocus()
    for _ in range(3):
        user.press(Key.Key_Right, SHIFT)
    assert selected(user) == sorted(errors.index[:3])


def test_both_tabs_share_a_look_that_is_no_edit_and_is_exported(user, window, published):
    project, left = window.workspace.project, window.pages.plots.left
    left.view.setFocus()
    user.press(Key.Key_Tab)
    assert left.bar.colour.hasFocus()
    plots = user.go_to("Assess").plots
    user.choose(plots.bar.colour, "source")
    toggle_log(user, plots)
    user.click_cell(0, "Lb")
    user.go_to("Calibrate")
    assert (left.bar.colour.value, left.bar.log.isChecked()) == ("source", True)
    assert window.workspace.project is project

    exported = []
    left.view.save_requested.disconnect()
    left.view.save_requested.connect(exported.append)
    left.view.save.trigger()
    (plot,) = exported
    assert plot.x.log
    assert labels(plot) == [*labels(left.view.plot), "Selected"]
    (forward,) = (series for series in plot.series if series.weight == "strong")
    assert str(forward.label) == published.columns["source"][0]


def test_a_flag_is_ringed_explained_on_hover_and_kept_through_an_edit(user, window):
    view = user.go_to("Assess").plots.view
    user.edit_cell(40, "Fmax", "900")
    user.settle()
    (rings,) = (series for series in view.plot.series if str(series.label) == "Flagged")
    assert rings.y.max() == pytest.approx(900)
    user.qtbot.mouseMove(view.canvas.viewport(), pixel(view, rings.x[rings.y.argmax()], 900))
    user.wait_until(lambda: "Stronger than possible" in QToolTip.text())
    assert window.workspace.table.row_label(40) in QToolTip.text()

    window.live.focus("aci-debonding")
    left, seen = user.go_to("Calibrate").left.view, []
    window.live.result_changed.connect(lambda: seen.append(max(ring_places(left.plot))))
    before = max(ring_places(left.plot))
    user.edit_cell(0, "Fmax", "34")
    user.settle()
    assert seen == [before]
    user.edit_cell(40, "Fmax", "30")
    user.settle()
    assert max(ring_places(left.plot), default=0) < before


def ring_places(plot):
    return [x for series in plot.series if str(series.label) == "Flagged" for x in series.x]


def test_long_names_are_shortened_and_never_overlap(qtbot):
    names = [f"A study with a very long name, number {n}" for n in range(6)]
    one = Series("points", None, np.ones(1), np.ones(1), "blue", marker="circle", rows=np.arange(1))
    axis = Axis(text("{}", names[0] * 3), (0, 2))
    series = tuple(replace(one, label=text("{}", name)) for name in names)
    qtbot.addWidget(view := PlotView())
    view.resize(380, 340)
    view.show()
    view.show_plot(Plot(text("{}: model error", names[0] * 3), axis, axis, series))
    qtbot.waitUntil(lambda: view.title.sizeHint().width() <= view.width())
    assert view.title.text().endswith("model error")
    assert view.canvas.getAxis("left").label.boundingRect().width() <= view.canvas.height()
    areas = [area for area, _ in view.legend.entries]
    assert len(areas) == 6
    assert len({area.top() for area in areas}) <= 3
    assert all(view.legend.rect().contains(area) for area in areas)
    assert not any(a.intersects(b) for a in areas for b in areas if a is not b)
