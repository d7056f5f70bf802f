import numpy as np
import pytest
from scipy import stats

from nsm_gui import Settings, calibrate
from tests.support import factor, table_with_errors


@pytest.mark.parametrize(
    ("symbol", "concrete", "beta"),
    [
        ("gamma_f", None, 3.64),
        ("tau_d", None, 3.67),
        ("eta", None, 3.67),
        ("eta_c", "C30/37", 3.47),
        ("eta_b", "C30/37", 3.49),
    ],
)
def test_the_published_tests(fitted, symbol, concrete, beta):
    assert factor(fitted, symbol, concrete).beta_sample == pytest.approx(beta, abs=0.01)
    assert not [warning for warning in fitted.warnings if "duplicates" in str(warning)]


@pytest.mark.parametrize(("n", "beta"), [(3, 1.74), (5, 2.28), (10, 2.85), (20, 3.25), (30, 3.41)])
def test_without_random_inputs_it_depends_on_n_alone(n, beta):
    table = table_with_errors(np.random.default_rng(n).lognormal(0.2, 0.3, n))
    assert factor(calibrate(table), "tau_d").beta_sample == pytest.approx(beta, abs=0.01)


@pytest.mark.parametrize("method", ["fitted", "exact", "monte-carlo", "annex-d", "monti"])
def test_every_method_against_a_plain_sum(published, method):
    found = factor(calibrate(published, Settings(method=method, models=["rupture"])), "gamma_f")
    logs = np.log(found.resistance.sample.errors)
    strengths = stats.weibull_min(15.9, scale=2777).ppf((np.arange(200_000) + 0.5) / 200_000)
    error = stats.t(31, logs.mean(), logs.std(ddof=1) * np.sqrt(1 + 1 / 32))
    chance = error.cdf(np.log(2303.82 / found.value / strengths)).mean()
    assert found.beta_sample == pytest.approx(-stats.norm.ppf(chance) / 0.8, abs=0.005)


def test_equal_errors_of_different_specimens_are_no_duplicates():
    lengths = np.repeat([100, 200, 400, 800], 5)
    table = table_with_errors(np.tile([0.8, 0.9, 1, 1.1, 1.3], 4) * lengths / 100, Lb=lengths)
    assert factor(calibrate(table), "tau_d").beta_sample == pytest.approx(3.25, abs=0.01)
