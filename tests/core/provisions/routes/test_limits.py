"""The caps, steps and conditions of the routes, which random beams seldom meet exactly."""

from math import sqrt

import pytest
from pytest import approx  # noqa: PT013

from tests.core.design.beam.beams import (
    ACI,
    EBR,
    END_WRAP,
    EUROCODE,
    NSM,
    PLAIN,
    ROUTES,
    SHEAR_BARS,
    SLAB,
    STRIPS,
    TYPED,
    by,
)
from tests.core.design.beam.test_against_separate import assert_agrees

TEE = {"b_eff": 1000, "hf": 120}
DEEP = {"h": 1500, "d": 1400, "span": 12_000, "gk": 30}
NO_STIRRUPS = dict.fromkeys(("Asw", "sw", "fyw"))
DIRECTED = {
    "crushing": NSM | {"fck": 20, "As": 3000},
    "crushing, with a rupture strain": NSM | {"fck": 20, "As": 3000, "eps_fu": 0.016},
    "neither block": NSM | TEE | {"fck": 18.4, "As": 2970, "eps_fu": 0.008, "bars": 1, "hf": 63},
    "neither block of a rectangle": EBR | {"fck": 20, "As": 2020},
    "both blocks": EBR | END_WRAP | {"fck": 45, "As": 3500},
    "a wrap for the force at crushing": EBR | END_WRAP | {"As": 3400},
    "top bars in tension": NSM | TEE | {"As": 500, "As2": 400, "d2": 120},
    "weaker than cracking": EBR | {"As": 250, "qk": 2, "gk": 8, "g0": 6},
    "another section fails": NSM | {"end": 1880},
    "the jump of SA": NSM | {"end": 1800, "bond": "sa"},
    "a wrap anchors": EBR | END_WRAP | {"end": 1200},
    "a small wrap does not": EBR | END_WRAP | {"end": 1200, "end_wf": 50},
    "rupture of a sheet": EBR | {"product": "sheet", "tf": 0.05, "ffk": 1200},
    "strain over strength": NSM | {"eps_fu": 0.03},
    "crushed at the support": PLAIN | {"span": 2400, "qk": 750, "Asw": 452, "sw": 100},
    "too many stirrups": PLAIN | STRIPS | {"Asw": 452, "sw": 60, "shear_s": 130},
    "too much FRP": PLAIN | STRIPS | {"shear_frp": "wrap", "shear_tf": 3, "shear_wf": 200},
    "brittle wraps": PLAIN | STRIPS | {"shear_frp": "wrap", "shear_eps_fu": 0.002},
    "brittle strips": PLAIN | STRIPS | {"shear_eps_fu": 0.002},
    "brittle bars": PLAIN | SHEAR_BARS | {"shear_eps_fu": 0.004},
    "no bar is crossed": PLAIN | SHEAR_BARS | {"shear_s": 600},
    "no stirrups": PLAIN | STRIPS | NO_STIRRUPS,
    "short side strips": PLAIN | STRIPS | {"shear_frp": "sides", "shear_dfv": 40},
    "open in tension": NSM | STRIPS | TEE | TYPED | {"moment": "hogging"},
    "deep, with strips": PLAIN | STRIPS | DEEP | {"shear_s": 610},
    "hardly any steel": PLAIN | NO_STIRRUPS | {"As": 200},
    "strong concrete": NSM | {"fck": 80},
    "a peak near the right end": NSM
    | {"P1_at": 5500, "P1_gk": 0, "P1_qk": 150, "qk": 2, "end": 800},
    "very light stirrups": PLAIN | {"Asw": 1, "sw": 400, "fyw": 100},
    "struts crush with FRP": PLAIN | STRIPS | {"Asw": 1000, "sw": 100},
    "strong concrete crushes": NSM | {"fck": 60, "As": 6000},
    "typed end": EBR | TYPED | {"Mend": -400, "la": 900, "Vend": 50},
}


@pytest.mark.parametrize("name", DIRECTED)
def test_a_directed_beam_agrees_with_the_separate_calculation(name):
    keys = {"actions": "span"} | {k: v for k, v in DIRECTED[name].items() if v is not None}
    assert_agrees(keys | ({"shear_beta": 90} if "shear_frp" in keys else {}))


@pytest.mark.parametrize(("route", "most"), [(ACI, 272.5), (EUROCODE, 408.75)])
def test_stirrups_too_far_apart_do_not_count(route, most):
    close, far = (by(route, PLAIN, Asw=200, sw=sw) for sw in (most, most + 0.1))
    bare = by(route, PLAIN | NO_STIRRUPS)
    assert far.check("shear").resistance == approx(bare.check("shear").resistance)
    assert close.check("shear").resistance > 1.5 * bare.check("shear").resistance
    assert not close.conditions
    assert "do not count" in far.conditions[0]


@pytest.mark.parametrize(
    ("route", "fck", "least"),
    [(ACI, 35, 0.062 * sqrt(35)), (ACI, 25, 0.35), (EUROCODE, 35, 0.08 * sqrt(35))],
)
def test_less_than_the_least_stirrups_is_a_condition_but_not_in_a_slab(route, fck, least):
    area = least * 350 * 200 / 500
    assert not by(route, PLAIN, fck=fck, qk=5, Asw=1.001 * area).conditions
    assert "least stirrups" in by(route, PLAIN, fck=fck, qk=5, Asw=0.999 * area).conditions[0]
    assert "least stirrups" in by(route, PLAIN | NO_STIRRUPS).conditions[0]
    assert not by(route, NSM | SLAB).conditions


@pytest.mark.parametrize(("sizes", "most"), [({}, 136.25), (DEEP, 300)])
def test_aci_wants_closer_stirrups_under_heavy_shear(sizes, most):
    keys = PLAIN | sizes | TYPED | {"Asw": 400, "la": None}
    heavy = 0.75 * (0.17 + 0.33) * sqrt(35) * 350 * keys["d"] / 1e3
    keys |= {"Vg": 0.6 * heavy, "Vq": 0}
    assert not by(ACI, keys, Vdemand=0.999 * heavy, sw=most + 1).conditions
    assert not by(ACI, keys, Vdemand=1.001 * heavy, sw=most).conditions
    assert "within d/4" in by(ACI, keys, Vdemand=1.001 * heavy, sw=most + 1).conditions[0]


@pytest.mark.parametrize(
    ("route", "changes", "most"),
    [
        (ACI, {}, 272.5),
        (ACI, {"shear_wf": 200}, 336.25),
        (ACI, {"shear_wf": 50, "Asw": 400}, 186.25),
        (ACI, DEEP, 600),
        (ACI, DEEP | {"shear_wf": 20, "Asw": 400}, 370),
        (EUROCODE, {}, 490.5),
        (EUROCODE, {"shear_wf": 400}, 645.25),
    ],
)
def test_strips_too_far_apart_fail_and_do_not_count(route, changes, most):
    close, far = (by(route, PLAIN | STRIPS | changes, shear_s=s) for s in (most - 0.1, most + 0.1))
    assert (close.check("detailing").passes, far.check("detailing").passes) == (True, False)
    assert close.term("V_f") > 0 == far.term("V_f")


@pytest.mark.parametrize(
    ("route", "keys", "allowed", "refused", "cause"),
    [
        (ACI, NSM, 17, 16.9, "below 17 MPa"),
        (ACI, PLAIN | STRIPS, 17, 16.9, "below 17 MPa"),
        (EUROCODE, NSM, 50, 50.1, "ends at C50/60"),
    ],
)
def test_concrete_outside_a_route_has_no_verdict(route, keys, allowed, refused, cause):
    assert by(route, keys, qk=1, fck=allowed, g0=8, gk=8).passes
    result = by(route, keys, qk=1, fck=refused, g0=8, gk=8)
    assert result.passes is None
    assert cause in result.withheld


@pytest.mark.parametrize(("route", "keys"), [(ACI, NSM), (ACI, EBR), (EUROCODE, EBR)])
def test_waiving_the_anchorage_does_not_hide_a_section_without_frp(route, keys):
    keys = keys | TYPED | {"waive_anchorage": "Bolted"}
    assert by(route, keys, la=545).check("bending").passes
    assert "beyond the FRP’s end" in by(route, keys, la=544).check("bending").cause
    assert by(route, keys, la=544, Mq=50).check("bending").passes


def test_steel_beyond_aci_318_is_a_condition():
    """At a strain of 0.004 the axis lies at 3/7 of d."""
    most = 0.85 * 35 * 350 * 0.8 * 3 / 7 * 545 / 500
    assert not by(ACI, NSM, fy=550).conditions
    assert "stronger than the 550 MPa" in by(ACI, NSM, fy=555).conditions[0]
    assert not by(ACI, PLAIN, As=0.999 * most).conditions
    assert "too much steel" in by(ACI, PLAIN, As=1.001 * most).conditions[0]


def test_the_web_at_the_support_crushes_by_the_struts_that_the_stirrups_need():
    keys = PLAIN | {"span": 2400, "gk": 0, "g0": 0, "Asw": 452, "sw": 100}
    struts, ties = 350 * 490.5 * 0.516 * 35 / 1.5, 4.52 * 490.5 * 500 / 1.15
    for cot in (1, 1.05):
        result = by(EUROCODE, keys, qk=cot * ties / (1.5 * 655))
        assert result.check("shear").parts[1].resistance == approx(struts / (cot + 1 / cot))


def test_aci_takes_weak_concrete_without_frp():
    assert by(ACI, PLAIN, qk=1, fck=15, g0=8, gk=8).passes


def test_steel_that_does_not_yield_fails_the_eurocodes_bending_below_its_moment():
    check = by(EUROCODE, NSM, As=6500).check("bending")
    assert (check.passes, check.utilisation < 1) == (False, True)
    assert "would not yield" in check.cause


@pytest.mark.parametrize(
    ("changes", "lack"),
    [
        ({"shear_fibre": "glass"}, "the fibre “glass”"),
        ({"shear_shape": "round", "shear_bf": None, "shear_bg": 15}, "the bar shape “round”"),
        ({"shear_bf": 5, "shear_df": 20, "shear_bg": 15, "shear_dg": 30}, "so large a bar"),
    ],
)
def test_bars_in_shear_unlike_the_tests_need_a_reason_by_the_eurocode(changes, lack):
    keys = PLAIN | SHEAR_BARS | changes | {"qk": 5}
    assert by(ACI, keys).passes
    assert by(EUROCODE, keys).passes is None
    assert lack in by(EUROCODE, keys).check("shear").cause
    ((doubt, reason),) = by(EUROCODE, keys, override_scope="The maker’s tests").overrides
    assert (lack in doubt, reason) == (True, "The maker’s tests")


@pytest.mark.parametrize(
    ("routes", "without", "changes", "words"),
    [
        (ROUTES, NSM | {"qk": 2}, {"qk": 17}, "Run the bars to the supports"),
        (ROUTES, NSM | {"end": 100}, {"end": 105}, "Run the bars to the supports"),
        ([ACI], NSM | STRIPS, {"Asw": 600, "sw": 100}, "adds nothing"),
        ([EUROCODE], NSM | STRIPS | {"Asw": 60, "shear_wf": 200}, {"Asw": 300}, "adds nothing"),
        (ROUTES, NSM | {"eps_fu": 0.01698}, {"eps_fu": 0.017}, "strength over modulus"),
        (ROUTES, EBR, {"ffk": 100, "wf": 20}, "reaches its limit below"),
        (ROUTES, NSM | STRIPS, SHEAR_BARS | {"shear_wf": None, "shear_tf": None}, "is thin"),
        ([ACI], EBR, {"product": "sheet"}, "about 0.9"),
        ([EUROCODE], NSM | STRIPS, {"shear_frp": "sides"}, "earn nothing"),
        ([EUROCODE], NSM, {"live_load": "sustained"}, "marked as sustained"),
        (
            [EUROCODE],
            NSM | {"live_load": "sustained", "psi_1": 0.9, "psi_2": 0.8},
            {"psi_2": 0.79},
            "marked as sustained",
        ),
        ([EUROCODE], NSM, {"bond": "aci"}, "more than SA’s force"),
        ([EUROCODE], NSM, {"bond": "sa"}, "jumps"),
        ([EUROCODE], NSM, {"Ef": 200}, "outside the tests"),
    ],
)
def test_a_warning_comes_only_with_its_cause(routes, without, changes, words):
    for route in routes:
        warned = (by(route, keys).warnings for keys in (without, without | changes))
        assert [any(words in str(one) for one in found) for found in warned] == [False, True]
