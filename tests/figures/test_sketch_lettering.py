"""No words of a member's drawings touch other words or a line, or leave the picture."""

from dataclasses import replace

import numpy as np
import pytest

from nsm_gui import design
from nsm_gui.core.design.margins import margins_of
from nsm_gui.core.errors import InputError
from nsm_gui.figures.beam import elevation_plot, section_plot
from nsm_gui.figures.design import margins_plot, section_sketch, strain_diagram
from nsm_gui.reports.document import FIGURE_MM
from nsm_gui.ui.plotting.plot_view import PlotView
from tests.core.design.beam.random_beams import random_beam
from tests.core.design.random_cases import MEMBERS, random_case
from tests.figures.test_beam_lettering import in_print, on_screen

BAR = {
    "check": "anchorage", "bf": 1.4, "df": 20, "bg": 5, "dg": 25, "Lb": 400, "concrete": "C30/37",
    "Ef": 165, "ffk": 2300,
}  # fmt: skip
PANES = ((305, 270), (250, 220))
"""At 1366 x 768, and squeezed."""


@pytest.fixture
def assert_clear(qtbot):
    view = PlotView()
    qtbot.addWidget(view)
    view.show()

    def check(plot, panes=PANES, size_mm=FIGURE_MM):
        view.show_plot(plot)
        for size in panes:
            view.setFixedSize(*size)
            for _ in range(2):  # the key's height follows a painting
                view.grab()
                qtbot.wait(1)
            assert on_screen(view) == []
        assert in_print(plot, size_mm) == []

    return check


def in_either_units(result, seed):
    """Every other one in inches, whose labels are the longer."""
    return replace(result, case=replace(result.case, customary=bool(seed % 2)))


def members(member, seeds):
    found = []
    for seed in seeds:
        keys = random_case(member, "typed", seed)
        del keys["demand"]  # its needs take most of the time
        try:
            result = design(keys)
        except InputError:
            continue
        found.append(in_either_units(result, seed))
    assert len(found) > len(seeds) / 2
    return found


@pytest.mark.parametrize(
    "seeds", [range(2), pytest.param(range(2, 20), marks=pytest.mark.exhaustive)], ids=str
)
@pytest.mark.parametrize("member", MEMBERS)
def test_words_stand_clear_in_a_spread_of_members(member, seeds, assert_clear):
    for result in members(member, seeds):
        assert_clear(section_sketch(result))
        if result.strains:
            assert_clear(strain_diagram(result))


@pytest.mark.parametrize(
    "seeds", [range(1), pytest.param(range(1, 25), marks=pytest.mark.exhaustive)], ids=str
)
def test_words_stand_clear_in_a_spread_of_whole_beams(seeds, assert_clear):
    for seed in seeds:
        result = in_either_units(design(random_beam(seed)), seed)
        assert_clear(section_plot(result), [(330, 260)])
        assert_clear(elevation_plot(result), [(520, 260)], (170, 75))


@pytest.mark.parametrize(
    "layout",
    [{"edge": 200}, {"edge": 2, "bars": 4, "spacing": 2}, {"edge": 900, "bars": 3, "spacing": 900}],
    ids=str,
)
def test_words_stand_clear_of_grooves_near_and_far(layout, assert_clear):
    assert_clear(section_sketch(design(BAR | layout)))


def test_a_long_distance_is_cut_short_and_says_so():
    near, far = (section_sketch(design(BAR | {"edge": edge})) for edge in (200, 900))
    concrete, groove = near.series[:2]
    assert (groove.x.min() - concrete.x.min()) / np.ptp(groove.y) == pytest.approx(200 / 25)
    assert str(near.title) == "Section to scale [mm]"
    assert str(far.title) == "Section to scale, e cut short [mm]"
    assert "e = 900" in {str(one.words) for one in far.series}


def test_of_many_unsafe_tests_one_is_named_below_them_all(published):
    result = design(BAR | {"model": "aci", "factors": "typed", "gamma_f": 1, "tau_d": 15})
    margins = margins_of(result, None, published)
    plot = margins_plot(result, margins)
    _, safe, unsafe, name = plot.series
    assert len(unsafe.y) > 5
    assert name.side == "below"
    assert name.y[0] == unsafe.y.min() < safe.y.min()
