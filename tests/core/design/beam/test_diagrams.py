import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from nsm_gui.core.design.beam.diagrams import shear_zones
from tests.core.design.beam.beams import ACI, EBR, EUROCODE, NSM, PLAIN, STRIPS, TYPED, by
from tests.core.design.beam.random_beams import random_beam
from tests.core.design.beam.separate.loading import Span


@pytest.mark.parametrize("seed", range(8))
def test_the_demand_is_the_envelope_of_the_combinations(seed):
    keys = random_beam(seed, actions="span")
    result = by(ACI, keys)
    x, demand = result.diagram.positions, result.diagram.demand
    envelope = np.maximum(Span(keys, 1.4, 0).moment(x), Span(keys, 1.2, 1.6).moment(x))
    assert demand == approx(envelope, abs=1e-3)
    assert (x[0], x[-1], demand.max()) == approx((0, keys["span"], result.check("bending").demand))


@pytest.mark.parametrize(
    ("route", "keys", "start", "plain", "strengthened"),
    [
        (ACI, NSM, 200 + 545 + 239.87, 291.21, 363.28),
        (ACI, EBR, 200 + 545, 291.21, 375.08),
        (ACI, PLAIN, 1000, 291.21, 291.21),
    ],
)
def test_the_frp_counts_from_d_and_its_anchorage_past_its_end(
    route, keys, start, plain, strengthened
):
    diagram = by(route, keys).diagram
    x = [0, start - 0.1, start + 0.1, 3500, 6999.9 - start, 7000.1 - start, 7000]
    found = np.interp(x, diagram.positions, diagram.resistance) / 1e6
    assert found == approx([plain, plain, *[strengthened] * 3, plain, plain], rel=0.002)
    assert diagram.plain / 1e6 == approx(plain, rel=0.002)


@pytest.mark.parametrize("end", [200, 1750, 1880, 2100])
def test_bars_fail_in_bending_just_where_the_curves_cross(end):
    result = by(EUROCODE, NSM, end=end)
    diagram = result.diagram
    assert result.check("bending").passes == (diagram.demand <= diagram.resistance).all()
    assert result.check("bending").passes == (end < 1800)


def test_typed_actions_have_no_diagram_and_no_zones():
    result = by(ACI, NSM | STRIPS | TYPED)
    assert (result.diagram, shear_zones(result.calculation)) == (None, None)


def test_shear_frp_runs_d_past_where_the_worst_pattern_of_load_needs_it():
    keys = PLAIN | STRIPS | {"qk": 40, "P1_at": 1500, "P1_gk": 30, "P1_qk": 60}
    x = np.linspace(0, 7000, 70_001)

    def needed(at):
        before, beyond = -at / 7000 * (x > at), (1 - at / 7000) * (x <= at)
        permanent = 18 * (3500 - x) + 30e3 * (before + beyond)
        variable = 40 * (7000 - x) ** 2 / 14_000 + 60e3 * beyond
        return x[1.2 * permanent + 1.6 * variable > 230.15e3].max() + 545

    zones = np.array(shear_zones(by(ACI, keys).calculation))
    assert zones - [needed(1500), needed(5500)] == approx([3.5, 3.5], abs=3.7)
    assert shear_zones(by(ACI, PLAIN | STRIPS).calculation) == (1090, 1090)
