"""The engine against a calculation that shares no code with it. NSM_BEAMS=1000 tries more."""

import os

import pytest

from tests.core.design.beam.beams import designed
from tests.core.design.beam.random_beams import random_beam
from tests.core.design.beam.separate.routes import expected

SEEDS = range(int(os.environ.get("NSM_BEAMS", 60)))


def assert_agrees(keys):
    for route in designed(keys).routes:
        theirs = expected(route.id, keys)
        assert {check.id for check in route.checks} == theirs.keys()
        for check in route.checks:
            other, first, where = theirs[check.id], check.parts[0].record(), (route.id, check.id)
            assert all(part.passes for part in check.parts) == other.passes, where
            if other.is_off_peak:
                _assert_fails_as_much(check, other)
            elif other.demand is not None:
                numbers = pytest.approx((other.demand, other.resistance), rel=5e-4, abs=1e-3)
                assert (first["demand"], first["resistance"]) == numbers, where


def _assert_fails_as_much(check, other):
    """Two searches stop at different sections. Steel that does not yield has no worst moment."""
    if all(part.passes for part in check.parts[1:]):
        assert check.parts[0].utilisation == pytest.approx(
            other.demand / other.resistance, rel=0.01
        )


@pytest.mark.exhaustive(unless={"seed": range(20)})
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_beam(seed):
    assert_agrees(random_beam(seed))
