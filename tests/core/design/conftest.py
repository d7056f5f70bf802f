import pytest

from tests.core.design.random_cases import calibration_of


@pytest.fixture(scope="session")
def calibration_for():
    return calibration_of
