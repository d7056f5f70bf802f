"""A beam beyond its tests in so many ways that only some of them together give the lowest."""

import numpy as np
import pytest

from nsm_gui import InputError, design
from nsm_gui.core.design import scope
from tests.core.design.quick import trials
from tests.core.design.reference import beam
from tests.core.design.reference.directed import CALIBRATED, NSM
from tests.core.design.reference.scope import Calibrated

BEYOND = {"b": 150, "h": 1200, "d": 1130, "As": 150, "fy": 700, "fck": 80, "Ef": 30, "Es": 160}
KEYS = {name: value for name, value in NSM.items() if name != "eta"} | CALIBRATED | BEYOND
KEYS |= {"ffk": 3000, "model": "aci-nsm"}


def test_every_combination_is_tried(calibration_for):
    calibration = calibration_for(KEYS)
    expected = beam.expected("aci-nsm", KEYS, Calibrated(calibration)).resistance
    assert design(KEYS, calibration).record()["resistance"] == pytest.approx(expected, rel=1e-6)


@pytest.mark.exhaustive
def test_the_search_for_a_curve_finds_the_same(calibration_for):
    calibration, moduli = calibration_for(KEYS), np.linspace(30, 40, 200)
    with np.errstate(all="ignore"):
        curve = trials(KEYS, calibration, "aci-nsm")["aci-nsm"].varied("Ef", 1000 * moduli)[1]
    for place in (0, -1):
        keys = KEYS | {"Ef": moduli[place]}
        expected = beam.expected("aci-nsm", keys, Calibrated(calibration)).resistance
        assert curve[place] / 1e6 == pytest.approx(expected, rel=1e-6)


def test_too_many_to_try_give_no_result(calibration_for, monkeypatch):
    monkeypatch.setattr(scope, "MOST_PASSED", 7)
    with pytest.raises(InputError, match="more than 7 of its inputs are beyond the range"):
        design(KEYS, calibration_for(KEYS))
