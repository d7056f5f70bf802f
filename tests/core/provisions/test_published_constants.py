"""Constants that few designs reach, against the sources."""

import numpy as np
import pytest

from nsm_gui import design
from nsm_gui.core.provisions.catalogue import PROVISIONS
from tests.core.design.reference.anchorage import CLASSES
from tests.core.design.reference.plate import MONTI_RANGES
from tests.support import LIMIT_STATES, terms_of

BY_ID = {provision.id: provision for provision in PROVISIONS}


def test_the_printed_nsm_factors():
    printed = {name: state.printed.values for name, state in LIMIT_STATES.items() if state.printed}
    assert printed == {
        "rupture": {None: 1.4},
        "aci-debonding": {None: 1.77},
        "aci-modified-debonding": {None: 0.38},
        "sa-concrete": {name: eta_c for name, eta_c, _ in CLASSES.values()},
        "sa-debonding": {name: eta_b for name, _, eta_b in CLASSES.values()},
    }


@pytest.mark.parametrize("product", MONTI_RANGES)
def test_montis_ranges(product):
    ranges = dict(BY_ID["monti-3"].published.evidence.choose({"product": product}).ranges)
    ranges |= {"ratio": ranges.pop("width ratio"), "Ef": tuple(1000 * Ef for Ef in ranges["Ef"])}
    assert ranges == MONTI_RANGES[product]


def test_montis_scatter_of_the_materials():
    ties = LIMIT_STATES["monti-1"].random_inputs
    assert {name: (tie.cov, tie.sd) for name, tie in ties.items()} == {
        "Ef": (0.05, 0),
        "fcm": (0, 4.88),
        "fctm": (0.183, 0),
    }


def test_the_crack_angles_of_cnr():
    assert BY_ID["cnr-shear"].published.evidence.ranges == {"theta": (35, 45)}


def test_the_anchorage_of_cnr_r1():
    bars = {"nf": 2, "tf": 4.0, "bf": 25.0, "Af": 200.0, "b": 300.0, "Ef": 4e5, "la": 150.0}
    terms = terms_of("cnr-nsm", bars | {"fcm": 22.0, "fctm": 1.7})
    stiffness, ratio = 4e5 * 200 / 108, 108 / 300
    energy = ((2 - ratio) / (1 + ratio)) ** 0.5 * 0.063 * (22 * 1.7) ** 0.5
    length = np.pi * 0.25 * (stiffness / 8 / energy) ** 0.5
    assert length > 200
    assert terms["l_db"] == pytest.approx(length)
    reduction = 1 - (1 - 150 / length) ** 2
    assert terms["eps_a"] == pytest.approx((2 * energy / stiffness) ** 0.5 * reduction)


def test_the_plane_around_a_round_bar():
    terms = terms_of("sa-bar", {"dg": 14.0, "df": 8.0})
    assert (terms["h_p"], terms["b_p"]) == (12, 10)


def test_the_development_lengths_of_aci():
    bar = {"Af": 28.0, "pf": 42.8, "ffu": 2300.0}
    for model in ("aci", "aci-modified"):
        terms = terms_of(model, bar | {"Lb": terms_of(model, bar)["L_d"]})
        assert terms["F_b"] == pytest.approx(28 * 2300)


def test_the_environmental_factor_of_aci_multiplies():
    assert terms_of("aci-nsm", {"eps_fu": 0.01}, C_E=0.5)["eps_fd"] == pytest.approx(0.0035)


def test_a_test_whose_frp_is_wider_than_its_beam_counts_as_full_width():
    assert terms_of("monti-ic", {"nf": 2, "bf": 100.0, "b": 150.0})["q"] == 1


def test_a_very_narrow_plate_without_the_floor():
    keys = {"check": "ebr-anchorage", "product": "sheet", "Ef": 230, "tf": 0.165, "bf": 20}
    keys |= {"bc": 1000, "fcm": 33, "Lb": 200, "model": "fib-14", "width_floor": "no"}
    width_factor = design(keys).chosen.working.values["k_b"]
    assert width_factor == pytest.approx(1.06 * (1.98 / 1.05) ** 0.5)
