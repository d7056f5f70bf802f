from functools import cache

import pytest

from nsm_gui import Settings, calibrate, load_specimens
from nsm_gui.core.provisions.catalogue import Catalogue
from tests.core.design.random_cases import synthetic_calibration

_REFERENCES = {
    "ebr-anchorage": ("ebr-bond", "chen-teng"),
    "shear": ("shear", "cnr-shear"),
    "flexure": ("flexure", "no-debonding"),
}


@cache
def _of_every_model(check):
    if check in _REFERENCES:
        return synthetic_calibration(*_REFERENCES[check])
    tests = load_specimens()
    return calibrate(tests, Settings(models=[model.id for model in Catalogue.of(tests).models]))


@pytest.fixture(scope="session")
def calibration_for():
    """Gives the calibration that a case's keys need, with every model of its kind."""
    return lambda keys: _of_every_model(keys["check"]) if keys["factors"] == "calibrated" else None
