from math import pi

import pytest

from nsm_gui import InputError
from nsm_gui.core.members.whole_beam.steel import bars_of, stirrup_area, tension_area

SQUARE_INCH = 645.16


@pytest.mark.parametrize(
    ("typed", "area"),
    [
        *((one, 400 * pi) for one in ("4 x 20", "4x20", "4 × 20 mm", "4*20", "4T20", "4 Ø 20")),
        *((one, 400 * pi) for one in ("4ø20", "4 HA20", "4 x Ø20", " 4 X 20 ", "4h20")),
        *((one, 3 * SQUARE_INCH) for one in ("3 #9", "3#9", "3-#9", "3 x #9", "3 # 9")),
        *((one, 2 * pi * 6.25**2) for one in ("2 x 12.5", "2 x 12,5")),
        ("2 x 20 + 2 x 16", 328 * pi),
        ("1 x 4 + 1 x 60", 904 * pi),
        ("500 x 4", 2000 * pi),
        ("12 @ 150", 240 * pi),
        ("T12@150mm", 240 * pi),
        ("12 @ 6 in", 36e3 * pi / 152.4),
        ("12 @ 30 + 12 @ 1000", 1236 * pi),
        ("#4 @ 6", 0.2 * SQUARE_INCH * 1000 / 152.4),
        ('#4 @ 6"', 0.2 * SQUARE_INCH * 1000 / 152.4),
        ("#4 @ 200 MM", SQUARE_INCH),
    ],
)
def test_bars_as_a_drawing_writes_them(typed, area):
    assert tension_area(typed, {"b": 1000.0}) == pytest.approx(area)


@pytest.mark.parametrize("size", [3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 18])
def test_a_us_bar_is_a_circle_of_about_so_many_eighths_of_an_inch(size):
    (bar,) = bars_of(f"1 #{size}", None)
    assert bar.diameter == pytest.approx(size * 25.4 / 8, rel=1e-9 if size <= 8 else 0.035)
    assert bar.area / SQUARE_INCH == pytest.approx(round(pi * (bar.diameter / 50.8) ** 2, 2))


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *((one, "not understood") for one in ("", "4 x", "4 20", "4 x 20 +", "2.5 x 20", "4-20")),
        ("-4 x 20", "not understood"),
        ("1257", "no quotation marks"),
        ("0 x 20", "from 1 to 500 bars"),
        ("501 x 20", "from 1 to 500 bars"),
        ("3 #12", "no US bar #12"),
        ("4 x 0.75", "in mm, from 4 to 60"),
        ("4 x 3.9", "from 4 to 60"),
        ("4 x 61", "from 4 to 60"),
        ("12 @ 29", "not 29 mm"),
        ("12 @ 1001", "not 1001 mm"),
        ("#4 @ 150", "not 150 in"),
        ("1 x 20".ljust(101), "limit of 100 characters"),
    ],
)
def test_what_is_not_bars_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        tension_area(typed, {"b": 1000.0})


@pytest.mark.parametrize("values", [{}, {"b": "wide"}])
def test_spaced_bars_need_a_width(values):
    with pytest.raises(InputError, match="need the width"):
        tension_area("12 @ 150", values)


def test_stirrups_are_counted_by_their_legs():
    assert stirrup_area("2 x 8", {}) == pytest.approx(32 * pi)
    with pytest.raises(InputError, match="legs of one stirrup"):
        stirrup_area("8 @ 200", {"b": 300.0})
