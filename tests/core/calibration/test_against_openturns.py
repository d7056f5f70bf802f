"""Needs the optional extra ``peers``."""

import numpy as np
import pytest

from nsm_gui import Materials, Settings, Weibull, calibrate
from nsm_gui.core.calibration.reliability import Load, Loads, reliability_under_load
from tests.support import factor, table_with_errors

ot = pytest.importorskip("openturns")


def test_rupture_quantile(published):
    gamma_f = factor(calibrate(published, Settings(method="exact")), "gamma_f")
    error = gamma_f.resistance.distribution.error
    product = ot.Normal(error.mu, error.sigma) * ot.WeibullMin(2777, 15.9)
    assert product.computeCDF(gamma_f.design_value) == pytest.approx(
        Settings().probability, abs=1e-9
    )


@pytest.mark.parametrize("seed", range(6))
def test_random_cases_by_quadrature_and_form(seed):
    random = np.random.default_rng(seed)
    family = ("normal", "lognormal", "weibull")[seed % 3]
    shape, scale = random.uniform(8, 30), random.uniform(1500, 3500)
    settings = Settings(
        method="exact",
        beta=random.uniform(3, 4.5),
        families={"rupture": family},
        materials=Materials(ffu=Weibull(shape, scale)),
    )
    errors = random.normal(random.uniform(0.8, 1.3), random.uniform(0.03, 0.13), 40)
    gamma_f = factor(calibrate(table_with_errors(errors, "F"), settings), "gamma_f")
    fit = gamma_f.resistance.distribution.error
    error = (
        ot.WeibullMin(fit.scale, fit.shape)
        if family == "weibull"
        else {"normal": ot.Normal, "lognormal": ot.LogNormal}[family](fit.mu, fit.sigma)
    )
    strength = ot.WeibullMin(scale, shape)
    theirs = (error * strength).computeQuantile(settings.probability)[0]
    assert gamma_f.design_value == pytest.approx(theirs, rel=1e-5)

    g_cov, q_mean, q_cov = (
        random.uniform(0.05, 0.15),
        random.uniform(0.4, 0.9),
        random.uniform(0.15, 0.5),
    )
    loads = Loads(Load("normal", 1, g_cov, 1.35), Load("gumbel", q_mean, q_cov, 1.5))
    ours = reliability_under_load(gamma_f.resistance, theirs, loads, 3.8).beta
    variable = ot.GumbelMuSigma(q_mean, q_mean * q_cov).getDistribution()
    joint = ot.JointDistribution([error, strength, ot.Normal(1, g_cov), variable])
    for position in (1, 5, 9):
        chi = position / 10
        total = theirs / (1.35 * (1 - chi) + 1.5 * chi)
        margin = ot.SymbolicFunction(
            ["d", "f", "g", "q"], [f"d * f / {total} - {1 - chi} * g - {chi} * q"]
        )
        event = ot.ThresholdEvent(
            ot.CompositeRandomVector(margin, ot.RandomVector(joint)), ot.Less(), 0
        )
        solver = ot.AbdoRackwitz()
        solver.setStartingPoint(joint.getMean())
        form = ot.FORM(solver, event)
        form.run()
        assert ours[position] == pytest.approx(
            form.getResult().getHasoferReliabilityIndex(), abs=0.005
        )
