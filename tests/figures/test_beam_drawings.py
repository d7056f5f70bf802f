import math
from dataclasses import replace

import numpy as np
import pytest

from nsm_gui.core.design.beam.results import RouteResult
from nsm_gui.core.members.sketch import bounds, cropped, rectangle
from nsm_gui.core.members.whole_beam import drawings
from nsm_gui.figures.beam import elevation_plot, section_plot
from tests.figures.beams import (
    BONDED,
    END_WRAPS,
    HOGGING,
    SIDE_BARS,
    SLAB,
    TEE,
    TYPED,
    U_STRIPS,
    designed,
    point_loads,
)


def boxes(design, material):
    parts = drawings.section(design.beam, design.chosen.term).parts
    return np.array(sorted(bounds([part]) for part in parts if part.material == material))


def middles(found):
    return (found[:, :2] + found[:, 2:]) / 2


def written(plot):
    return {str(series.words) for series in plot.series if series.words}


def legend(plot):
    return [str(series.label) for series in plot.series if series.label]


def series(plot, label):
    (found,) = (one for one in plot.series if str(one.label).startswith(label))
    return found


def near(expected):
    return pytest.approx(np.array(expected, dtype=float), abs=1e-6)


def test_bars_lie_in_the_corners_of_the_stirrup_with_the_largest_outside():
    design = designed(As="1 x 12 + 2 x 20", As2="2 x 10", d2=45)
    assert boxes(design, "steel") == near(
        [
            (-110, 40, -90, 60),
            (-110, 450, -100, 460),
            (-6, 44, 6, 56),
            (90, 40, 110, 60),
            (100, 450, 110, 460),
        ]
    )
    stirrup = boxes(design, "stirrup")
    assert [*stirrup.min(axis=0)[:2], *stirrup.max(axis=0)[2:]] == near([-120, 30, 120, 470])


def test_bars_that_need_two_layers_keep_their_centroid_at_the_depth():
    heights = middles(boxes(designed(As="7 x 25", d=420), "steel"))[:, 1]
    assert (len(heights), len(set(heights.round(6)))) == (7, 2)
    assert heights.mean() == pytest.approx(80)


def test_an_area_is_a_band_of_that_area_and_no_bars():
    ((left, bottom, right, top),) = boxes(design := designed(As=1100), "steel")
    assert ((right - left) * (top - bottom), (top + bottom) / 2) == pytest.approx((1100, 50))
    assert "Steel 1100 mm²" in legend(section_plot(design))


@pytest.mark.parametrize(
    ("spacing", "clear", "edge"),
    [(40, 40, 102.5), (None, 285 / 6, 285 / 3)],
    ids=["typed", "spread"],
)
def test_grooves_lie_where_the_check_takes_them(spacing, clear, edge):
    design = designed(spacing=spacing)
    lefts = [edge - 150 + n * (5 + clear) for n in range(3)]
    assert boxes(design, "adhesive") == near([(x, 0, x + 5, 15) for x in lefts])
    assert boxes(design, "frp") == near([(x + 1.5, 2.5, x + 3.5, 12.5) for x in lefts])
    assert {f"s = {clear:.3g}", f"e = {edge:.3g}"} < written(section_plot(design))


def test_hogging_puts_the_steel_and_the_grooves_across_the_top_of_the_flange():
    design = designed(HOGGING, TEE, bars=2, spacing=400)
    assert boxes(design, "adhesive") == near([(-205, 485, -200, 500), (200, 485, 205, 500)])
    assert middles(boxes(design, "steel"))[:, 1] == near([450] * 3)
    outline = drawings.section(design.beam, design.chosen.term).parts[0].outline
    assert {(x, y) for x, y in outline if x > 0} == {(150, 0), (150, 380), (600, 380), (600, 500)}
    assert {"e = 395", "b_eff = 1200", "h_f = 120", "d_s = 450"} < written(section_plot(design))


@pytest.mark.parametrize(("flange", "drawn"), [(600, 600), (2000, 550)])
def test_a_flange_that_is_cut_short_says_so_and_states_its_true_width(flange, drawn):
    design = designed(TEE, b_eff=flange)
    outline = drawings.section(design.beam, design.chosen.term).parts[0].outline
    assert sorted(x for x, y in outline if y == 500) == [-drawn / 2, drawn / 2]
    plot = section_plot(design)
    assert f"b_eff = {flange}" in written(plot)
    assert ("cut short" in str(plot.title)) == (drawn < flange)


def test_a_slab_has_its_bars_and_strips_at_their_centres():
    design = designed(SLAB, BONDED)
    assert np.diff(middles(boxes(design, "steel"))[:, 0]) == near([125] * 7)
    assert boxes(design, "frp") == near([(x - 80, -1.2, x + 80, 0) for x in (-375, -125, 125, 375)])


@pytest.mark.parametrize(
    ("changes", "reach", "closed_at"),
    [
        (TEE, (0, 380), [-0.5]),
        ({"shear_frp": "sides", "shear_dfv": 300}, (0, 350), []),
        ({"shear_frp": "wrap"}, (0, 500), [-0.5, 500]),
        (HOGGING | {"shear_dfv": 300}, (150, 500), [500]),
        (HOGGING | TEE, (0, 380), [-0.5]),
    ],
)
def test_shear_strips_reach_as_far_as_they_are_bonded(changes, reach, closed_at):
    found = boxes(designed(U_STRIPS, changes), "shear frp")
    is_leg = found[:, 2] - found[:, 0] < 1
    assert found[is_leg] == near([(x, reach[0], x + 0.5, reach[1]) for x in (-150.5, 150)])
    assert found[~is_leg, 1] == near(closed_at)


def test_the_section_and_its_detail_are_to_scale():
    plot = section_plot(designed())
    concrete = plot.series[0]
    split = np.flatnonzero(np.isnan(concrete.x))[0]
    scale = np.ptp(concrete.x[:split]) / 300
    assert np.ptp(concrete.y[:split]) == pytest.approx(500 * scale)
    strips = series(plot, "FRP 2 × 10 (3 bars)")
    enlarged = np.ptp(strips.x[-4:]) / 2
    assert np.ptp(strips.y[-4:]) == pytest.approx(10 * enlarged)
    assert f"Detail × {enlarged / scale:.2g}" in written(plot)


def test_dimensions_are_in_the_cases_units():
    design = designed(b=304.8, h=508, d=444.5, cover=38.1, dg=19.05, customary=True)
    plot = section_plot(design)
    assert {"b = 12", "h = 20", "d_s = 17.5", "c_s = 1.5", "d_g = 0.75"} < written(plot)
    assert str(plot.title).endswith("[in]")
    moments = elevation_plot(design)
    assert (str(moments.x.label)[-4:], str(moments.y.label)) == ("[ft]", "Moment [kip-ft]")
    demand = series(moments, "Design")
    assert (demand.x[-1], demand.y.max()) == pytest.approx((19.685, 140.4 / 1.35582), rel=1e-4)


def test_cropping_keeps_only_what_is_inside():
    parts = [rectangle("steel", 0, 0, 4, 4), rectangle("frp", 9, 9, 1, 1)]
    (inside,) = cropped(parts, (1, -1, 5, 3))
    assert set(inside.outline) == {(1, 0), (4, 0), (4, 3), (1, 3)}


def test_the_frp_its_wraps_and_the_loads_stand_over_their_places_on_the_axis():
    plot = elevation_plot(designed(END_WRAPS, point_loads(1500, gk=5, qk=8)))
    (frp,) = (one for one in plot.series if one.shape == "area" and one.tone == "blue")
    assert (frp.x.min(), frp.x.max()) == pytest.approx((0.3, 5.7))
    wraps = series(plot, "End wraps, 400 mm").x
    assert np.unique(wraps[np.isfinite(wraps)].round(9)) == near([0.3, 0.7, 5.3, 5.7])
    (load,) = (one for one in plot.series if str(one.words) == "5 + 8 kN")
    assert load.x[0] == pytest.approx(1.5)
    assert {"FRP 5400 mm, span 6000 mm", "300 mm", "g_k + q_k = 12 + 10 kN/m"} < written(plot)


def test_each_route_has_its_own_moment():
    design = designed()
    assert legend(elevation_plot(design))[0] == "Design, 140.4 kNm"  # (1.35 g + 1.5 q) L² / 8
    assert legend(elevation_plot(design, design.routes[1]))[0] == "Design, 136.8 kNm"


def test_only_the_stretch_that_fails_is_red():
    assert not [one for one in elevation_plot(designed()).series if one.tone == "red"]
    design = designed(technique="none", qk=20)
    load, resistance = 46.2, design.chosen.term("M_p") / 1e6
    half = math.sqrt(9 - 2 * resistance / load)
    short = series(elevation_plot(design), f"Short by {4.5 * load - resistance:.3g} kNm")
    assert (short.x.min(), short.x.max()) == pytest.approx((3 - half, 3 + half), abs=6 / 140)


def test_ends_that_fail_are_marked_though_the_moments_hold():
    plot = elevation_plot(designed(BONDED, model="aci-440-17", end=1500))
    assert series(plot, "Anchorage fails").x == near([1.5, 4.5])
    assert not any(label.startswith("Short") for label in legend(plot))


def test_shear_frp_keeps_to_its_zones_and_leans_as_bent_up_bars():
    design = designed(SIDE_BARS)
    left, *_, right = parts = drawings.on_the_web(design.beam, design.chosen.term, 6000, (900, 500))
    assert len(parts) == 4 + 2
    for part, inwards in ((left, 1), (right, -1)):
        x = {y: min(x for x, level in part.outline if level == y) for y in (0, 500)}
        assert x[0] - x[500] == pytest.approx(500 * inwards)
    strips = series(elevation_plot(designed(U_STRIPS)), "Shear FRP over 900 mm").x
    assert np.nanmin(np.abs(strips - 3)) > 2


def test_typed_actions_get_bars_and_no_diagram():
    plot = elevation_plot(designed(TYPED, Mq=120))
    assert [name for _, name in plot.y.ticks] == ["Design", "With FRP", "No FRP"]
    assert series(plot, "Short by").x.max() == pytest.approx(1.35 * 60 + 1.5 * 120)
    assert {"261 kNm", "l_a = 1500 mm"} < written(plot)
    assert not [one for one in plot.series if one.shape == "line" and one.label]


@pytest.mark.parametrize("actions", [{}, TYPED])
def test_a_route_that_cannot_be_worked_shows_no_moments(actions):
    design = designed(U_STRIPS, actions)
    refused = RouteResult(design.routes[1].route, "the concrete is too weak")
    plot = elevation_plot(replace(design, routes=(design.chosen, refused)), refused)
    assert "This route cannot be worked" in written(plot)
    assert not any("kNm" in words for words in (*written(plot), *legend(plot)))
