import numpy as np
import pytest
from scipy import stats

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.intervals import uncertainties
from nsm_gui.core.calibration.reliability import Loads, reliability_under_load
from nsm_gui.core.calibration.trust import examine, scatter_shares
from nsm_gui.core.probability.distributions import Gumbel
from nsm_gui.core.probability.form import reliability_indices
from nsm_gui.core.probability.goodness import compare_fits
from tests.core.calibration.coverage import coverage
from tests.support import factor, result_of, table_with_errors


@pytest.fixture(scope="module")
def trust(fitted):
    return examine(fitted, Loads())


def test_intervals_and_influence(trust, fitted, published):
    tau_d = factor(fitted, "tau_d")
    found = trust.uncertainty[tau_d]
    assert found.by_specimen == pytest.approx((1.52, 2.12), abs=0.04)
    assert found.by_study == pytest.approx((1.46, 2.33), abs=0.04)
    # For a lognormal the interval of a quantile is known: a noncentral t.
    k = stats.nct.ppf([0.95, 0.05], 95, 3.04 * np.sqrt(96)) / np.sqrt(96)
    assert found.interval == pytest.approx(
        6.9 * np.exp(0.15383 - k * 0.49772 * np.sqrt(96 / 95)), abs=0.03
    )
    worst = np.abs(found.without_each - tau_d.value).argmax()
    assert published.columns["specimen"][tau_d.resistance.sample.rows[worst]] == "Rectangular_200"
    assert found.without_each[worst] == pytest.approx(1.8438, abs=5e-5)
    assert all(
        low < f.value < high
        for f in fitted.factors
        for low, high in [trust.uncertainty[f].interval]
    )


@pytest.mark.parametrize("method", ["fitted", "exact", "annex-d", "monti", "percentile"])
@pytest.mark.parametrize("family", ["normal", "lognormal", "weibull"])
def test_leaving_one_out_equals_calibrating_again(published, method, family):
    settings = Settings(method=method, models=["rupture"], families={"rupture": family})
    result = calibrate(published, settings)
    (found,) = uncertainties(result, result.limit_states[0], lambda: False)
    for row in (0, 31):
        again = calibrate(published.with_used([row], False), settings).factors[0]
        assert found.without_each[row] == pytest.approx(again.value, rel=5e-4)


def test_row_order_does_not_change_an_interval(trust, fitted, published):
    result = calibrate(published.take(np.arange(128)[::-1]))
    (found,) = uncertainties(result, result.limit_states[1], lambda: False)
    assert found.by_study == pytest.approx(trust.uncertainty[factor(fitted, "tau_d")].by_study)


@pytest.mark.exhaustive
def test_the_interval_covers_nine_times_in_ten():
    # The standard error of 200 trials is 2.1 %.
    assert coverage("lognormal", 30, trials=200)[0] == pytest.approx(0.9, abs=0.055)


def test_three_specimens_have_no_interval():
    result = calibrate(table_with_errors([0.9, 1, 1.2]), Settings(models=["aci"]))
    found = examine(result, Loads())
    assert (found.complete, found.uncertainty[result.factors[0]].interval) == (True, None)
    assert found.fits["aci-debonding"][0].anderson_darling is None


def test_fits(trust, fitted):
    best, _, normal = trust.fits["aci-debonding"]
    errors = result_of(fitted, "aci-debonding").sample.errors
    assert (best.distribution.family, round(best.shapiro_wilk, 4)) == ("lognormal", 0.3625)
    assert best.aic == pytest.approx(
        4 - 2 * stats.lognorm.logpdf(errors, *stats.lognorm.fit(errors, floc=0)).sum()
    )
    logs, generator = np.log(errors), np.random.default_rng(0)
    theirs = stats.goodness_of_fit(stats.norm, logs, statistic="ad", rng=0).pvalue
    assert best.anderson_darling == pytest.approx(theirs, abs=0.04)

    def distance(x, axis):
        # scipy's own fit divides by n - 1, which makes it another statistic.
        return stats.ks_1samp(
            stats.zscore(x, axis=axis), stats.norm.cdf, axis=axis, method="asymp"
        ).statistic

    theirs = stats.monte_carlo_test(
        logs, generator.standard_normal, distance, alternative="greater"
    ).pvalue
    assert best.kolmogorov_smirnov == pytest.approx(theirs, abs=0.04)
    assert normal.anderson_darling < 0.01


def test_weibull_p_values_allow_for_the_fit():
    sample = np.random.default_rng(3).weibull(4, 40)
    ours = next(fit for fit in compare_fits(sample) if fit.distribution.family == "weibull")
    theirs = stats.goodness_of_fit(
        stats.gumbel_l, np.log(sample), statistic="ad", n_mc_samples=999, rng=0
    )
    assert ours.anderson_darling == pytest.approx(theirs.pvalue, abs=0.06)


def test_a_rejected_family_is_warned_about(published):
    result = calibrate(published, Settings(families={"aci-debonding": "weibull"}))
    assert any("ACI debonding: the tests reject a Weibull" in str(w) for w in result.warnings)


@pytest.mark.parametrize(
    ("symbol", "value", "betas"),
    [("tau_d", 1.77, [3.804, 4.070, 4.140]), ("gamma_f", 1.4, [4.369, 4.507, 4.134])],
)
def test_reliability_under_load(fitted, symbol, value, betas):
    resistance = factor(fitted, symbol).resistance
    found = reliability_under_load(resistance, resistance.design_value(value), Loads(), 3.8)
    assert found.beta[[2, 5, 8]] == pytest.approx(betas, abs=0.005)
    _, enough = found.governing(divides=symbol == "gamma_f")
    assert reliability_under_load(
        resistance, resistance.design_value(enough), Loads(), 3.8
    ).beta.min() == pytest.approx(3.8, abs=0.001)


def test_form_that_finds_no_design_point_says_so():
    beta, _ = reliability_indices(
        lambda u: (
            np.array([3, 1]) - np.array([1, 0]) * u[..., 0] + np.array([0, 1]) * np.exp(u[..., 1])
        ),
        2,
        2,
    )
    assert beta[0] == pytest.approx(3)
    assert np.isnan(beta[1])


def test_gumbel_moments_round_trip():
    z, weights = np.polynomial.hermite_e.hermegauss(60)
    values = Gumbel(0.6, 0.21).from_standard_normal(z)
    assert np.average(values, weights=weights) == pytest.approx(0.6)
    assert np.average((values - 0.6) ** 2, weights=weights) == pytest.approx(0.21**2)


def test_shares_methods_and_targets(trust, fitted):
    gamma_f, tau_d = fitted.factors[:2]
    strength = stats.weibull_min(15.9)
    assert scatter_shares(gamma_f)["ffu"] == pytest.approx(
        1 / (1 + (0.0830 / 0.9501 * strength.mean() / strength.std()) ** 2), abs=0.001
    )
    assert trust.by_method(gamma_f, "exact").value == pytest.approx(1.4380, abs=5e-4)
    assert trust.by_method(tau_d, "monti") is None
    assert trust.by_target[tau_d][2:5] == pytest.approx([2.1627, 1.7723, 1.4524], abs=5e-4)


def test_it_streams_in_and_can_be_stopped(fitted):
    seen = []
    found = examine(
        fitted,
        Loads(),
        first="sa-debonding",
        on_progress=seen.append,
        should_stop=lambda: any(one.uncertainty for one in seen),
    )
    assert list(seen[0].back_tests) == ["sa-debonding"]
    assert (found.complete, list(found.fits), len(found.uncertainty), found.methods) == (
        False,
        ["sa-debonding"],
        10,
        {},
    )
