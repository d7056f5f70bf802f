"""Every design rule against a calculation that shares no code with the engine."""

from functools import cache

import pytest

from nsm_gui import design
from tests.core.design.quick import outcomes
from tests.core.design.random_cases import random_case
from tests.core.design.reference import anchorage, beam, plate, web
from tests.core.design.reference.directed import (
    BAR,
    BASES,
    CALIBRATED,
    CHANGES,
    EBR,
    LAMINATE,
    NSM,
    ROUND,
    THRESHOLDS,
    TYPED,
    WEB,
    label,
)
from tests.core.design.reference.scope import Calibrated

REFERENCES = {"anchorage": anchorage, "ebr-anchorage": plate, "shear": web, "flexure": beam}
SEEDS = {"anchorage": 20, "plate": 12, "web": 20, "nsm_beam": 8, "ebr_beam": 8}


def close(value):
    return pytest.approx(value, rel=1e-6)


class Comparison:
    def __init__(self, calibration_for):
        self.calibration_for = calibration_for
        self._calibrated = cache(
            lambda check: Calibrated(calibration_for({"check": check, **CALIBRATED}))
        )

    def expected(self, rule, keys):
        calibrated = self._calibrated(keys["check"]) if keys["factors"] == "calibrated" else None
        return REFERENCES[keys["check"]].expected(rule, keys, calibrated)

    def _found(self, keys, rule=None):
        """The reference does not judge the number of tests."""
        reason = {"override_sample": "Not compared"} if keys["factors"] == "calibrated" else {}
        return outcomes(keys | reason, self.calibration_for(keys), rule)

    def one_rule(self, rule, keys):
        outcome = self._found(keys, rule)[rule]
        assert_same(outcome, self.expected(rule, keys), keys, rule)

    def every_rule(self, keys):
        found, rules = self._found(keys), REFERENCES[keys["check"]].rules
        assert set(found) - {"power-law"} == set(rules(keys))
        for rule in rules(keys):
            assert_same(found[rule], self.expected(rule, keys), keys, rule)


@pytest.fixture(scope="session")
def compare(calibration_for):
    return Comparison(calibration_for)


def assert_same(outcome, expected, keys, rule):
    if expected.resistance == 0:
        assert outcome.resistance is None, rule
        return
    assert outcome.resistance == close(expected.resistance), rule
    assert outcome.governing == expected.governing, rule
    assert bool(outcome.withheld) == bool(expected.withheld), (rule, outcome.withheld)
    assert all(phrase in outcome.withheld for phrase in expected.withheld), rule
    assert outcome.passes is expected.passes(keys["demand"]), rule
    strength, *others = outcome.checks
    assert (strength["demand"], strength["resistance"]) == close(
        (keys["demand"], expected.resistance)
    ), rule
    assert {one["id"]: (one["demand"], one["resistance"], one["passes"]) for one in others} == {
        name: (close(demand), close(resistance), holds)
        for name, (demand, resistance, holds) in expected.checks.items()
    }, rule


@pytest.mark.parametrize(
    "keys",
    [
        BAR | {"Lb": 12},
        LAMINATE | {"bc": 1000, "bf": 460},
        LAMINATE | {"fcm": 78},
        WEB | CALIBRATED | {"bw": 100},
        NSM | {"la": 0},
    ],
    ids=[
        "a bond below the tests",
        "concrete held narrower than the FRP",
        "concrete beyond the tests, through fctm",
        "a narrow web",
        "FRP that is ignored",
    ],
)
def test_an_input_that_a_formula_takes_indirectly_or_not_at_all(compare, keys):
    compare.every_rule(keys)


@pytest.mark.exhaustive(unless={"seed": range(4)})
@pytest.mark.parametrize("factors", ["published", "typed", "calibrated"])
@pytest.mark.parametrize(
    ("member", "seed"), [(member, seed) for member, count in SEEDS.items() for seed in range(count)]
)
def test_seeded_case(compare, member, factors, seed):
    compare.every_rule(random_case(member, factors, seed))


@pytest.mark.parametrize(
    "keys",
    [
        pytest.param(BASES[base] | changes, id=f"{base}-{label(changes)}")
        for base, cases in CHANGES.items()
        for changes in cases
    ],
)
def test_directed_case(compare, keys):
    compare.every_rule(keys)


@pytest.mark.parametrize(
    ("keys", "rule", "name", "low", "high"),
    [
        pytest.param(BASES[base] | changes, *rest, id=f"{base}-{rest[0]}-{rest[1]}-{rest[2]}")
        for base, changes, *rest in THRESHOLDS
    ],
)
def test_either_side_of_a_threshold(compare, keys, rule, name, low, high):
    def regime(value):
        case = keys | {name: value}
        expected = compare.expected(rule, case)
        return expected.governing, expected.withheld, expected.passes(case["demand"])

    below = regime(low)
    assert regime(high) != below, "no threshold lies between these values"
    while high > low * (1 + 1e-5):
        middle = (low + high) / 2
        low, high = (middle, high) if regime(middle) == below else (low, middle)
    compare.one_rule(rule, keys | {name: low * (1 - 1e-5)})
    compare.one_rule(rule, keys | {name: high * (1 + 1e-5)})


@pytest.mark.parametrize(
    "keys",
    [
        BAR,
        BAR | {"fck": 45, "bars": 2, **CALIBRATED},
        BAR | {"bf": 2.8},
        WEB | {"V0": 150},
        NSM | {"la": 900},
        ROUND | {"la": 900, "bars": 1, "df": 12, "Ef": 400, "fck": 14},
        EBR,
        EBR | TYPED,
        EBR | TYPED | {"eta": 0.98},
    ],
)
def test_development_length_and_gain(compare, keys):
    for found in design(keys, compare.calibration_for(keys)).record()["models"]:
        rule = found["model"]
        if rule == "power-law":
            continue
        expected = compare.expected(rule, keys)
        for name in ("development_length", "gain"):
            value = getattr(expected, name)
            assert found.get(name) == (None if value is None else close(value)), (rule, name)


@pytest.mark.exhaustive(unless={"keys": [EBR]})
@pytest.mark.parametrize("keys", [NSM, EBR], ids=["nsm", "ebr"])
def test_a_beam_beyond_the_tests_in_many_ways_at_once(compare, keys):
    beyond = {"b": 900, "h": 1200, "d": 1130, "As": 20_000, "fy": 700, "fck": 13, "Ef": 30}
    keys = {name: value for name, value in keys.items() if name != "eta"}
    compare.every_rule(keys | CALIBRATED | beyond | {"Es": 250, "ffk": 3000})


def test_a_laminate_as_wide_as_its_concrete(compare):
    compare.every_rule(LAMINATE | {"bc": 90, "bf": 90})
