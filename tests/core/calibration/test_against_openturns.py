"""Needs the optional extra ``peers``."""

import pytest

from nsm_gui import Settings, calibrate
from tests.support import factor

ot = pytest.importorskip("openturns")


def test_rupture_quantile(published):
    gamma_f = factor(calibrate(published, Settings(method="exact")), "gamma_f")
    error = gamma_f.resistance.distribution.error
    product = ot.Normal(error.mu, error.sigma) * ot.WeibullMin(2777, 15.9)
    assert product.computeCDF(gamma_f.design_value) == pytest.approx(
        Settings().probability, abs=1e-9
    )
