"""What must hold for any beam, by both routes."""

import json
import math
import os
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from nsm_gui import InputError, Settings, calibrate
from nsm_gui.core.design.beam.check import INPUTS
from nsm_gui.core.design.beam.engine import read_beam
from nsm_gui.core.design.beam.schedule import schedule
from nsm_gui.core.equations.trees import symbols_in
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.reports.working import worked_step
from tests.core.design.beam.beams import ACI, EUROCODE, NSM, by, case_of, designed, numbers
from tests.core.design.beam.random_beams import random_beam
from tests.core.design.test_properties import _check_step, steps_of

MORE = int(os.environ.get("NSM_BEAMS", 60)) / 60
BY_KEY = {one.key: one for one in INPUTS}


def seeds(count):
    return pytest.mark.parametrize("seed", range(200, 200 + round(count * MORE)))


def assert_same(first, second, only=None):
    for one, other in zip(first.routes, second.routes, strict=True):
        for name in only or [check.id for check in one.checks]:
            for ours, theirs in zip(one.check(name).parts, other.check(name).parts, strict=True):
                if ours is one.check(name).parts[0] or not only:
                    sides = pytest.approx((ours.demand, ours.resistance), rel=1e-6, abs=1e-6)
                    assert (theirs.demand, theirs.resistance) == sides, name
            assert other.check(name).passes == one.check(name).passes, name
        assert only or one.outcome == other.outcome


@pytest.mark.exhaustive(unless={"seed": range(200, 203)})
@seeds(10)
def test_si_and_us_agree(seed):
    keys = random_beam(seed)
    units = {key: BY_KEY[key].unit for key in keys if key in BY_KEY and BY_KEY[key].unit}
    us = {key: keys[key] * unit.size / shown_unit(unit, True).size for key, unit in units.items()}
    assert_same(designed(keys), designed(keys | us, units="US"))


@pytest.mark.exhaustive(unless={"seed": range(200, 203)})
@seeds(8)
def test_mirroring_or_renumbering_point_loads_changes_nothing(seed):
    keys, r = random_beam(seed, actions="span"), Random(seed)
    keys = {key: value for key, value in keys.items() if not key.startswith("P")}
    force = keys["gk"] * keys["span"] / 8e3
    loads = [(r.uniform(0.02, 0.98), force * r.random(), force * r.random()) for _ in range(3)]

    def placed(numbers, is_mirrored):
        found = dict(keys)
        for n, (at, gk, qk) in zip(numbers, loads, strict=True):
            found[f"P{n}_at"] = keys["span"] * (1 - at if is_mirrored else at)
            found |= {f"P{n}_gk": gk, f"P{n}_qk": qk, f"P{n}_g0": gk * at}
        return designed(found)

    assert_same(placed((1, 2, 3), False), placed((1, 2, 3), True))
    assert_same(placed((1, 2, 3), False), placed((4, 1, 2), False))


@pytest.mark.exhaustive(unless={"seed": range(200, 203)})
@seeds(8)
def test_typed_actions_equal_to_a_spans_give_the_same_strengths(seed):
    """The span has one point load, as only a uniform one earns bonded FRP the factor kq."""
    keys = random_beam(seed, actions="span")
    keys = {key: value for key, value in keys.items() if not key.startswith("P")}
    span, live = keys["span"], keys["qk"] * keys["span"] / 2e3
    keys |= {"qk": 0, "P1_at": span / 2, "P1_qk": live, "waive_detailing": "Not compared"}
    typed = dict.fromkeys(("span", "g0", "gk", "qk", "end", "P1_at", "P1_qk")) | {
        "actions": "typed", "Mg": keys["gk"] * span**2 / 8e6, "M0": keys["g0"] * span**2 / 8e6,
        "Mq": live * span / 4e3, "Vg": keys["gk"] * (span / 2 - keys["d"]) / 1e3, "Vq": live / 2,
    } | ({"la": span / 2 - keys["end"]} if "end" in keys else {})  # fmt: skip
    of_span, of_typed = designed(keys), designed(keys | typed)
    names = ["without-frp", "shear-without-frp", "steel-stress", "concrete-stress"]
    assert_same(of_span, of_typed, names + ["frp-stress"] * ("end" in keys))
    for one, other in zip(of_span.routes, of_typed.routes, strict=True):
        assert one.term("V_R") == pytest.approx(other.term("V_R"))
        if not one.calculation.plan.makeup.is_off_peak:
            assert numbers(one.check("bending")) == pytest.approx(numbers(other.check("bending")))


def lenient(seed, **fixed):
    """Without the checks that fail most random beams, so that the others decide."""
    keys = random_beam(seed, **fixed)
    reasons = ["waive_detailing", "waive_concrete_stress"]
    reasons += ["override_scope"] * (keys["technique"] == "nsm")
    return keys | dict.fromkeys(reasons, "A test")


def assert_never_better(designs):
    for before, after in pairwise(designs):
        for one, other in zip(before.routes, after.routes, strict=True):
            assert (one.passes, other.passes) != (False, True), one.id
            is_moved = any(r.calculation.plan.makeup.is_off_peak for r in (one, other))
            for symbol in ("M_p", "V_p", "V_R", *["M_R"] * (not is_moved)):
                assert other.term(symbol) <= one.term(symbol) * (1 + 1e-9), (one.id, symbol)


@pytest.mark.exhaustive(unless={"seed": range(200, 203)})
@seeds(8)
def test_more_load_never_helps(seed):
    """That at installation stays, as a larger initial strain lengthens the lever arm a little."""
    keys = lenient(seed)
    keys |= {key: 0 for key in keys if key[-2:] in ("g0", "M0")}
    keys |= {key.replace("_at", "_g0"): 0 for key in keys if key.endswith("_at")}
    loads = [key for key in keys if key[-2:] in ("gk", "qk", "Mg", "Mq", "Vg", "Vq")]
    scaled = ({key: share * keys[key] for key in loads} for share in (0.3, 0.7, 1, 1.3))
    assert_never_better([designed(keys | more) for more in scaled])


@pytest.mark.exhaustive(unless={"seed": range(200, 203)})
@seeds(8)
def test_a_shorter_frp_never_helps(seed):
    """The shear falls towards midspan, so a shorter plate may need no wrap. That is waived."""
    keys = lenient(seed, technique=("nsm", "ebr")[seed % 2]) | {"waive_frp_end": "A test"}
    if keys["actions"] == "typed":
        lengths = [{"la": keys["d"] + more} for more in (2000, 400, 150, 20, -50)]
    else:
        lengths = [{"end": share * keys["span"]} for share in (0, 0.05, 0.12, 0.2, 0.3)]
    assert_never_better([designed(keys | one) for one in lengths])


@pytest.mark.exhaustive(unless={"seed": range(200, 203)})
@seeds(8)
def test_a_harsher_exposure_never_helps(seed):
    """A weaker plate needs a smaller wrap, and ACI's weaker bar a shorter length."""
    keys = lenient(seed) | {"waive_frp_end": "A test", "waive_anchorage": "A test"}
    exposures = "interior", "exterior", "aggressive"
    assert_never_better([designed(keys, exposure=one) for one in exposures])


@pytest.fixture(scope="module")
def by_beta(published):
    return [calibrate(published, Settings(beta=beta)) for beta in (3.0, 3.8, 4.5)]


@pytest.mark.parametrize("bond", ["sa-every-limit-state", "sa", "aci-modified", "aci"])
def test_a_higher_target_beta_never_helps(bond, by_beta):
    keys = NSM | {"factors": "calibrated", "bond": bond, "override_sample": "A test"}
    assert_never_better([designed(keys, calibration) for calibration in by_beta])
    held = [by(EUROCODE, keys, one).check("anchorage").resistance for one in by_beta]
    assert held[0] > held[1] > held[2]


@pytest.mark.exhaustive(unless={"seed": range(200, 202)})
@seeds(10)
def test_each_printed_step_is_derived_before_use_and_evaluates_to_its_result(seed):
    scheme = ("none", "u", "sides", "wrap", "nsm")[seed % 5]
    for route in designed(random_beam(seed, shear_frp=scheme)).routes:
        for _, working in route.working():
            defined = set()
            for step in (*working.given, *steps_of(working)):
                assert set(symbols_in(step.formula) if step.formula else ()) <= defined, step
                defined.add(step.symbol)
            assert np.isfinite(list(working.values.values())).all()
            for step in steps_of(working):
                is_us = bool(seed % 2)
                _check_step(step, working, worked_step(step, working, is_us), is_us)


def applying(keys):
    names = {"without-frp", "shear-without-frp", "bending", "shear", "detailing"}
    names |= {"steel-stress", "concrete-stress"}
    names |= {"anchorage", "frp-stress"} if keys["technique"] != "none" else set()
    return names | ({"frp-end"} if keys["technique"] == "ebr" else set())


def assert_sound(keys, design):
    json.dumps(design.record(), allow_nan=False)
    assert not any("nan" in f"{one.what} {one.where}".split() for one in schedule(design))
    for route in (route for route in design.routes if not route.problem):
        assert {check.id for check in route.checks} == applying(keys)
        for check in route.checks:
            for part in check.parts:
                assert not math.isnan(part.demand - part.resistance), (route.id, part.id)
                if route.passes and check.decides:
                    assert part.demand <= part.resistance + 1e-9 * abs(part.resistance)
                    assert math.isfinite(part.resistance)
        assert route.sources
        assert route.diagram is None or np.isfinite(route.diagram.resistance).all()


@pytest.mark.exhaustive(unless={"seed": range(200, 208)})
@seeds(25)
def test_inputs_at_their_limits_give_numbers_or_a_clear_error(seed):
    """And a pass means that every check that decides was made, and holds."""
    keys, r = random_beam(seed), Random(seed)
    numeric = [k for k, value in keys.items() if k in BY_KEY and not isinstance(value, str)]
    for key in r.sample(numeric, 8):
        extreme = keys | {key: r.choice(BY_KEY[key].limits)}
        try:
            read_beam(case_of(extreme))
        except InputError:
            continue
        keys = extreme
    assert_sound(keys, designed(keys, model=ACI))
