from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nsm_gui import InputError, Materials, Settings, calibrate, design
from nsm_gui.core.calibration.refit import refit
from nsm_gui.core.design.margins import margins_of
from tests.support import ANCHORAGE, FIVE_LIMIT_STATES, result_of

RULES = ["aci", "aci-modified", "sa", "sa-every-limit-state"]


def record(calibration=None, **changes):
    keys = {key: value for key, value in (ANCHORAGE | changes).items() if value is not None}
    return design(keys, calibration).record()


@pytest.mark.parametrize(
    ("model", "short", "long", "development", "required"),
    [
        ("aci", 11.36, 30.30, 607.2, 264.0),
        ("aci-modified", 19.90, 30.95, None, 151.6),
        ("sa", 9.262, 35.79, 216.3, 216.3),
        ("sa-every-limit-state", 9.262, 24.70, 216.3, 323.9),
    ],
)
def test_worked_example(model, short, long, development, required):
    result = record(model=model)
    assert record(model=model, Lb=150)["resistance"] == pytest.approx(short, rel=0.001)
    assert result["resistance"] == pytest.approx(long, rel=0.001)
    assert result["required_length"] == pytest.approx(required, rel=0.001)
    assert result["utilisation"] == pytest.approx(20 / long, rel=0.001)
    if development:
        assert result["development_length"] == pytest.approx(development, rel=0.001)
    else:  # at its development length the bar just ruptures
        for share, governing in ((0.999, "debonding"), (1.001, "rupture")):
            assert (
                record(model=model, Lb=share * result["development_length"])["governing"]
                == governing
            )


def test_tests_over_design_values(published):
    margins = margins_of(design(ANCHORAGE), None, published)
    assert [(f"{m.ratios.min():.3f}", f"{m.ratios.max():.2f}", len(m.unsafe)) for m in margins] == [
        ("1.584", "12.78", 0),
        ("1.059", "4.69", 0),
        ("0.930", "16.52", 1),
        ("2.205", "16.52", 0),
    ]
    assert published.columns["specimen"][margins[2].rows[margins[2].unsafe[0]]] == "Rectangular_250"


@pytest.mark.parametrize("state", FIVE_LIMIT_STATES)
def test_the_published_ranges_are_those_of_each_factors_own_tests(published, fitted, state):
    result = result_of(fitted, state)
    ranges = result.limit_state.printed.evidence.ranges
    assert set(result.limit_state.inputs) <= set(ranges)
    for name, limits in ranges.items():
        column = published.columns[name][result.sample.rows]
        assert (np.nanmin(column), np.nanmax(column)) == limits


BARS = st.fixed_dictionaries(
    {
        "model": st.sampled_from(RULES),
        "bf": st.floats(1, 4),
        "df": st.floats(8, 24),
        "bars": st.integers(1, 4),
        "concrete": st.sampled_from(["C12/15", "C30/37", "C55/67"]),
        "Ef": st.floats(40, 250),
        "ffk": st.floats(500, 3000),
        "demand": st.floats(3, 90),
    }
)


@pytest.mark.exhaustive
@given(BARS, st.lists(st.floats(5, 3000), min_size=2, max_size=4))
def test_resistance_never_falls_as_the_length_grows(bar, lengths):
    forces = [record(**bar, Lb=Lb)["resistance"] for Lb in sorted(lengths)]
    assert all(shorter <= longer * (1 + 1e-14) for shorter, longer in pairwise(forces))


@pytest.mark.exhaustive
@given(BARS)
def test_the_required_length_carries_the_force_and_no_shorter_one_does(bar):
    required = record(**bar)["required_length"]
    if required is None:
        assert not record(**bar, Lb=20_000)["passes"]
    elif required > 5.01:
        assert record(**bar, Lb=required)["passes"]
        assert not record(**bar, Lb=required * (1 - 1e-6))["passes"]


def test_what_limits_a_force_that_no_length_carries():
    remarks = [rule.quantities[1].remark for rule in design(ANCHORAGE | {"demand": 50}).rules]
    assert remarks[0] == "none suffices: rupture limits it to 46 kN"
    assert remarks[2] == "none suffices: concrete limits it to 35.79 kN"


def test_us_units_change_nothing():
    inches = {key: ANCHORAGE[key] / 25.4 for key in ("bf", "df", "bg", "dg", "Lb")}
    ksi, kip = 6.894757293168, 4.4482216152605
    us = record(**inches, units="US", Ef=165_000 / ksi, ffk=2300 / ksi, demand=20 / kip)
    assert (us["resistance"], us["utilisation"]) == pytest.approx(
        (record()["resistance"], record()["utilisation"]), rel=1e-10
    )


def test_round_square_and_several_bars():
    one = {"model": "aci", "bf": None, "df": 8, "bg": 12, "dg": 12, "Lb": 200}
    assert record(**one, shape="round")["resistance"] == pytest.approx(1.77 * np.pi * 8 * 0.2)
    assert record(**one)["resistance"] == pytest.approx(1.77 * np.pi * 8 * 0.2)
    assert record(**one, shape="square", bars=3)["resistance"] == pytest.approx(3 * 1.77 * 32 * 0.2)


def test_a_strength_takes_the_class_at_or_below_it():
    for strength in ({"fcm": 38}, {"fck": 34.9}):
        assert record(concrete=None, **strength)["resistance"] == record()["resistance"]


def test_factors_from_a_calibration_are_rounded_to_the_safe_side(published, fitted):
    result = record(fitted, factors="calibrated")
    assert [result["factors"][key] for key in ("gamma_f", "tau_d", "eta", "eta_c", "eta_b")] == [
        1.41,
        1.77,
        0.38,
        0.66,
        0.24,
    ]
    assert result["resistance"] == pytest.approx(0.66 * 53.42, rel=0.001)
    assert any("short of the target" in warning for warning in result["warnings"])
    other = calibrate(published, Settings(materials=Materials(gamma_c=1.2)))
    assert record(other, factors="calibrated")["factors"]["gamma_c"] == 1.2


def test_typed_factors():
    result = record(model="aci", factors="typed", gamma_f=2, tau_d=1.0)
    assert result["resistance"] == pytest.approx(42.8 * 0.4)
    assert result["models"][2]["problem"] == "there is no factor eta_c and eta_b; type it in"


@pytest.mark.exhaustive(unless={"base": ["power-law", "aci-debonding"]})
@pytest.mark.parametrize("base", ["power-law", "aci-debonding", "sa"])
def test_a_refit_is_calibrated_and_then_used_in_design(published, base):
    model = refit(published, Settings(), base, "log")[0].model
    calibration = calibrate(published, Settings().with_own_models(model))
    result = design(
        ANCHORAGE | {"factors": "calibrated", "model": model.id, "Lb": 150}, calibration
    )
    safety, c = calibration.factors[-1].for_design, dict(model.coefficients)
    if base == "power-law":
        assert result.chosen.resistance == pytest.approx(
            safety * c["k"] * (165e3 * 28) ** c["a"] * 150 ** c["b"] * 30 ** c["c"] * 25 ** c["d"]
        )
    if base == "aci-debonding":
        assert result.chosen.resistance == pytest.approx(1.77 * 150 * 42.8)
    assert any("a model of your own" in str(warning) for warning in result.warnings)
    assert margins_of(result, calibration, published)[-1].rule == model.id


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, "It gives 35.79 kN; by “SA, every limit state” the resistance is 24.7 kN"),
        (
            {"Lb": 150},
            "length needed of 216.3 mm relies on that; by “SA, every limit state” it is 323.9 mm",
        ),
        ({"Lb": 900}, "L_b = 900 mm is outside the tests behind eta_b, 40 mm to 460 mm"),
        ({}, "Groove depth should be ≥ 1.5 d_f by ACI 440.2R-08, which is 30 mm; it is 25 mm"),
        ({"demand": 1}, "below the least that was tested"),
        ({"concrete": "C70/85"}, "taken as C55/67"),
    ],
)
def test_warnings(changes, warning):
    assert any(warning in said for said in record(**changes)["warnings"])


def test_no_warning_inside_the_tests():
    assert record(model="aci", Lb=150, dg=30)["warnings"] == []


def test_detailing():
    rules = record(bars=2, spacing=50, edge=70, aggregate=32)["detailing"]
    assert [(r["minimum"], r["met"]) for r in rules] == [
        (pytest.approx(4.2), True),
        (4.4, True),
        (30, False),
        (23, True),
        (50, False),
        (53, False),
        (40, True),
        (100, False),
        (32, True),
        (70, True),
        (40, True),
    ]
    rules = record(bf=None, df=8, bg=12, dg=14, bars=2, spacing=16)["detailing"]
    assert [(r["minimum"], r["met"]) for r in rules] == [
        (12, True),
        (12, True),
        (12, True),
        (16, False),
        (16, True),
        (32, None),
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"dg": 15}, "dg: the groove is shallower than the bar's 20 mm"),
        ({"bg": 1.4}, "bg: the groove must be wider"),
        ({"bf": 20, "df": 1.4}, "bf: the thickness is the smaller side"),
        ({"Lb": -5}, "Lb: must be from"),
        ({"Lb": float("nan")}, "Lb: must be"),
        ({"Lb": "400"}, "Lb: .* is text"),
        ({"Lb": None}, "Lb: a value is needed"),
        ({"Ef": 165_000}, "Ef: must be from 5 GPa to 1000 GPa"),
        ({"bars": 1.5}, "whole number"),
        ({"concrete": "C8/10"}, "concrete: "),
        ({"concrete": None, "fcm": 19}, "weaker than C12/15"),
        ({"L_b": 400}, "L_b: there is no such key; did you mean Lb"),
        ({"gamma_f": 1.6}, "gamma_f: the other keys leave it without effect"),
        ({"fck": 50}, "fck: the other keys"),
        ({"factors": "typed", "gamma_f": 1.4, "eta_c": 0.6}, "eta_b: SA as published needs this"),
        ({"model": "fib"}, 'model: "fib" is not one of'),
        ({"factors": "calibrated"}, "factors: there is no up-to-date calibration"),
    ],
)
def test_bad_input_is_an_error_at_its_key(changes, message):
    with pytest.raises(InputError, match=message):
        record(**changes)
