"""A printed plot puts each value where its axes say, judged by its pixels and by matplotlib."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.ticker import MaxNLocator
from PIL import Image, ImageColor

from nsm_gui.core.notation import as_text, text
from nsm_gui.figures.lettering import Lettering
from nsm_gui.figures.plot import LIGHT_TONES, Axis, Plot, Series, horizontal, vertical
from nsm_gui.figures.print_layout import lay_out
from nsm_gui.figures.printing import render_plot
from nsm_gui.figures.scales import usual_ticks

SIZE = (84, 62)
PIXELS_A_POINT = 250 / 72
LINEAR = Axis(as_text("Axis"), (0, 10))


def series(shape, x, y, **looks):
    return Series(shape, None, np.array(x, dtype=float), np.array(y, dtype=float), "red", **looks)


def plot_of(*drawn, x=LINEAR, y=LINEAR, **more):
    return Plot(as_text("Title"), x, y, drawn, **more)


def red_pixels(plot):
    """Their x and y, in points."""
    pixels = np.asarray(Image.open(io.BytesIO(render_plot(plot, "png", SIZE))).convert("RGB"), int)
    tint = 255 - np.array(ImageColor.getrgb(LIGHT_TONES["red"]))
    rows, columns = np.nonzero(pixels[..., 0] - pixels[..., 2] > 0.1 * (tint[2] - tint[0]))
    return (columns + 0.5) / PIXELS_A_POINT, (rows + 0.5) / PIXELS_A_POINT


def ticked(*positions, limits=(0, 10), log=False, name):
    return Axis(as_text(""), limits, log, tuple((at, f"{name}{at}") for at in positions))


def beside(plot, words):
    """The middle of a label."""
    box = dict(lay_out(plot, SIZE, title=True)[0].labels)[words]
    return (box.left + box.right) / 2, (box.top + box.bottom) / 2


@pytest.mark.parametrize("marker", ["circle", "square", "diamond", "cross", "tick", "triangle"])
def test_a_point_lies_over_its_ticks(marker):
    x, y = ticked(3, name="x"), ticked(10, limits=(1, 1000), log=True, name="y")
    plot = plot_of(series("points", [3, 50, np.nan, 5], [10, 10, 10, -1], marker=marker), x=x, y=y)
    across, up = red_pixels(plot)
    box = lay_out(plot, SIZE, title=True)[1].box
    middle = (across.min() + across.max()) / 2, (up.min() + up.max()) / 2
    assert middle == pytest.approx(
        (box.left + 0.3 * box.width, box.bottom - box.height / 3), abs=0.4
    )
    assert middle == pytest.approx((beside(plot, "x3")[0], beside(plot, "y10")[1]), abs=1.2)


@pytest.mark.parametrize(
    ("drawn", "extent"),
    [
        (series("histogram", [2, 4, 7], [3, 8]), (2, 0, 7, 8)),
        (series("band", [1, 5, 7, 9], [6, 6, np.nan, 9], y_low=np.full(4, 2.0)), (1, 2, 5, 6)),
        (series("area", [1, 4, 4, np.nan, 6, 8, 8], [1, 1, 3, np.nan, 5, 5, 9]), (1, 1, 8, 9)),
        (series("line", [1, 3, np.nan, 9], [2, 4, np.nan, 9]), (1, 2, 3, 4)),
        (series("line", [-1e9, 1e9], [2 - 5e8, 2 + 5e8], dash="dashdot"), (0, 2, 10, 7)),
        (series("line", [4, 4 + 1e7], [0, 2e7]), (4, 0, 9, 10)),
        (vertical(6, None, "red", "solid"), (6, 0, 6, 10)),
        (horizontal(7, None, "red", "solid"), (0, 7, 10, 7)),
    ],
    ids=["histogram", "band", "areas", "gap", "far ends", "one far end", "vertical", "horizontal"],
)
def test_each_shape_covers_its_values(drawn, extent):
    plot = plot_of(drawn)
    box, (across, up) = lay_out(plot, SIZE, title=True)[1].box, red_pixels(plot)
    x, y = 10 * (across - box.left) / box.width, 10 * (box.bottom - up) / box.height
    assert (x.min(), y.min(), x.max(), y.max()) == pytest.approx(extent, abs=0.15)


def test_a_drawing_is_to_scale():
    square = series("area", [1, 3, 3, 1], [1, 1, 3, 3])
    across, up = red_pixels(plot_of(square, y=Axis(as_text(""), (0, 4)), drawing=True))
    assert np.ptp(across) == pytest.approx(np.ptp(up), abs=0.4)


@given(st.integers(-9999, 9999), st.integers(1, 9999), st.integers(-12, 9), st.integers(2, 9))
def test_ticks_are_matplotlibs_and_say_their_values(start, span, power, room):
    low, high = (start + 0.13) * 10.0**power, (start + span + 0.41) * 10.0**power
    ticks = usual_ticks(Axis(as_text(""), (low, high)), room)
    theirs = MaxNLocator(room, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    close = {"rel": 0, "abs": 1e-6 * (high - low)}
    expected = pytest.approx([tick for tick in theirs if low <= tick <= high], **close)
    assert [tick for tick, _ in ticks] == expected
    assert [float(words.replace("−", "-")) for _, words in ticks] == expected


@pytest.mark.parametrize("limits", [(5, 5), (0, 0), (9, 1), (-123456.5, -123456), (1e-300, 1e300)])
def test_the_words_of_an_awkward_axis_stay_on_the_picture(limits):
    plot = plot_of(series("line", limits, limits), y=Axis(as_text("Name"), limits))
    picture, _ = lay_out(plot, SIZE, title=True)
    assert "nan" not in picture.svg()
    assert min(box.left for _, box in picture.labels) > -1e-9
    assert len(picture.labels) >= 6 + 2 + 3  # the ticks across and up, the names and the title


def test_a_symbol_slants_and_its_subscript_is_small_and_low():
    lettering = Lettering(plot_of(), title=False)
    base, subscript = lettering.label(text("$R_d$")).glyphs
    upright_base, upright_subscript = lettering.label("Rd").glyphs
    assert base.outline != upright_base.outline
    assert subscript.outline == upright_subscript.outline
    assert subscript.rise < base.rise
    assert subscript.size < base.size


def test_a_png_knows_its_size_on_paper():
    picture = Image.open(io.BytesIO(render_plot(plot_of(), "png", SIZE)))
    on_paper = 25.4 * np.array(picture.size) / picture.info["dpi"]
    assert on_paper == pytest.approx(SIZE, abs=0.1)
