"""The back-test, what more tests would buy, and the predictive factor's interval and influence."""

import numpy as np
import pytest
from scipy import stats

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.back_test import back_test
from nsm_gui.core.calibration.intervals import uncertainties
from nsm_gui.core.calibration.more_tests import MULTIPLES, more_tests
from nsm_gui.core.errors import Stopped
from tests.support import comparison_table, result_of

PREDICTIVE = Settings(method="predictive")
P = stats.norm.cdf(-3.04)


def table_of_logs(logs, studies):
    """Its one factor is a quantile of exp(logs)."""
    return comparison_table(np.exp(logs), 1.0, source=[f"Lab {study}" for study in studies])


def drawn(sizes, between=0.2, within=0.1, seed=0):
    generator, studies = np.random.default_rng(seed), np.repeat(np.arange(len(sizes)), sizes)
    effects = generator.normal(0, between, len(sizes))
    return effects[studies] + generator.normal(0, within, len(studies)), studies


def predictive(table, settings=PREDICTIVE):
    return calibrate(table, settings).factors[0]


def uncertainty(table, settings=PREDICTIVE):
    calibration = calibrate(table, settings)
    return uncertainties(calibration, calibration.limit_states[0], lambda: False)[-1]


@pytest.mark.parametrize(
    ("limit_state", "n", "below_5_percent", "below_design"),
    [
        ("rupture", 32, 7, 0),
        ("aci-debonding", 96, 4, 0),
        ("aci-modified-debonding", 96, 5, 1),
        ("sa-concrete", 35, 4, 0),
        ("sa-debonding", 39, 2, 0),
    ],
)
def test_the_back_test_of_the_128_tests(fitted, limit_state, n, below_5_percent, below_design):
    record = back_test(result_of(fitted, limit_state).illustrated, fitted.settings).record()
    assert record["n"] == n
    assert record["fitted"] == {"below_5_percent": below_5_percent, "below_design": below_design}
    assert record["expected"] == pytest.approx({"below_5_percent": n / 20, "below_design": n * P})


@pytest.mark.parametrize("sizes", [(4, 6, 5), (1, 9, 3, 5), (1, 2, 3, 12) * 15], ids=len)
def test_the_back_test_equals_calibrating_without_each_study(sizes):
    logs, studies = drawn(sizes)
    logs[-sizes[-1] :] -= 0.7
    table = table_of_logs(logs, studies)
    found = back_test(predictive(table), PREDICTIVE)
    five_percent = Settings(method="predictive", beta=stats.norm.ppf(0.95), alpha_r=1)
    for rank in range(0, len(sizes), 1 + len(sizes) // 10):
        own = table.columns["source"] == found.ranking.name(rank)
        rest = table.with_used(np.flatnonzero(own), False)
        for threshold, value in (
            (found.predictive.design, predictive(rest).value),
            (found.predictive.characteristic, predictive(rest, five_percent).value),
            (found.fitted.design, np.exp(stats.norm.ppf(P, logs[~own].mean(), logs[~own].std()))),
        ):
            assert threshold.values[rank] == pytest.approx(value, rel=1e-4)
            assert threshold.by_study[rank] == (np.exp(logs[own]) < value).sum()
    assert found.predictive.characteristic.count > 0


def test_the_order_of_the_rows_changes_no_digit():
    table = table_of_logs(*drawn((3, 5) * 30))
    order = np.random.default_rng(1).permutation(len(table))
    first, second = (back_test(predictive(t), PREDICTIVE) for t in (table, table.take(order)))
    np.testing.assert_array_equal(first.fitted.design.values, second.fitted.design.values)
    np.testing.assert_array_equal(first.predictive.design.values, second.predictive.design.values)
    assert uncertainty(table).interval == uncertainty(table.take(order)).interval


def test_a_study_without_which_too_few_tests_remain_is_not_counted():
    found = back_test(predictive(table_of_logs(*drawn((1, 1, 8)))), PREDICTIVE)
    assert (found.record()["n"], found.record()["studies"]) == (2, 2)
    assert back_test(predictive(table_of_logs(*drawn((1, 1, 1)))), PREDICTIVE) is None
    assert back_test(predictive(table_of_logs(*drawn((5, 5)))), PREDICTIVE) is None


def test_they_can_be_stopped(fitted):
    with pytest.raises(Stopped):
        back_test(fitted.factors[0], fitted.settings, lambda: True)
    with pytest.raises(Stopped):
        more_tests(fitted.factors[:1], fitted.settings, lambda: True)


def test_both_curves_start_at_the_predictive_factor_of_every_class(published, fitted):
    for ours, theirs in zip(
        fitted.limit_states, calibrate(published, PREDICTIVE).limit_states, strict=True
    ):
        bought = more_tests(ours.factors, fitted.settings)
        for found, factor in zip(bought, theirs.factors, strict=True):
            starts = found.same_laboratories.values[0], found.more_laboratories.values[0]
            assert starts == pytest.approx((factor.value,) * 2, rel=1e-9)


def test_the_curves_where_the_studies_agree_better_than_chance():
    noise = np.random.default_rng(2).normal(0, 0.2, (8, 5))
    noise -= 0.9 * noise.mean(axis=1, keepdims=True)
    factor = predictive(table_of_logs(noise.ravel(), np.repeat(range(8), 5)))
    assert factor.resistance.sample.scatter.between == 0
    (found,) = more_tests([factor], PREDICTIVE)
    truth = np.exp(noise.mean() - 3.04 * np.sqrt(noise.var(axis=1, ddof=1).mean()))
    for curve in (found.same_laboratories, found.more_laboratories):
        assert curve.values[0] == pytest.approx(factor.value, rel=1e-9)
        assert (curve.values[-1], curve.limit) == pytest.approx((truth, truth), rel=0.01)


def simulated_factor(mean, between, within, sizes, generator):
    """The typical estimates of many databases, and then a quantile by drawing."""
    k, n = len(sizes), sizes.sum()
    tests = [
        generator.normal(generator.normal(0, between, (3000, 1)), within, (3000, size))
        for size in sizes
    ]
    of_means = np.var([study.mean(axis=1) for study in tests], axis=0, ddof=1).mean()
    pooled = sum(study.var(axis=1) * study.shape[1] for study in tests).mean() / (n - k)
    a, b = np.sqrt(of_means * (1 + 1 / k)), np.sqrt(pooled * (1 - (1 / sizes).mean()))
    draws = a * generator.standard_t(k - 1, 10**6) + b * generator.standard_t(n - k, 10**6)
    return np.exp(mean + np.quantile(draws, P))


def test_the_curves_agree_with_a_simulation():
    sizes, generator = np.array((2, 2, 2, 6) * 2), np.random.default_rng(5)
    logs, studies = drawn(sizes, between=0.12, within=0.15, seed=3)
    groups = [logs[studies == study] for study in range(8)]
    means, within = [g.mean() for g in groups], np.sqrt(sum(g.var() * len(g) for g in groups) / 16)
    between = np.sqrt(np.var(means, ddof=1) - (1 / sizes).mean() * within**2)
    (found,) = more_tests([predictive(table_of_logs(logs, studies))], PREDICTIVE)
    same, more = found.same_laboratories, found.more_laboratories
    for multiple in (2, 10):
        i = MULTIPLES.index(multiple)
        added = np.append(sizes, [3] * 8 * (multiple - 1))
        assert (same.tests[i], more.tests[i], more.studies[i]) == (*[added.sum()] * 2, len(added))
        for curve, grown in ((same, sizes * multiple), (more, added)):
            expected = simulated_factor(np.mean(means), between, within, grown, generator)
            assert curve.values[i] == pytest.approx(expected, rel=0.015)
    assert more.limit == pytest.approx(
        np.exp(np.mean(means) - 3.04 * np.hypot(between, within)), rel=1e-5
    )
    draws = between * np.sqrt(9 / 8) * generator.standard_t(7, 10**6)
    draws += generator.normal(np.mean(means), within, 10**6)
    assert same.limit == pytest.approx(np.exp(np.quantile(draws, P)), rel=0.015)
    assert same.limit < 0.9 * more.limit


def test_a_curve_that_the_tests_cannot_tell_is_absent():
    logs, studies = drawn((6, 6))
    (found,) = more_tests([predictive(table_of_logs(logs, studies))], PREDICTIVE)
    n = 12 * np.array(MULTIPLES)
    depths = logs.std(ddof=1) * np.sqrt(1 + 1 / n) * stats.t.ppf(P, n - 1)
    assert found.more_laboratories is None
    assert found.same_laboratories.values == pytest.approx(np.exp(logs.mean() + depths))
    (found,) = more_tests([predictive(table_of_logs(logs, range(12)))], PREDICTIVE)
    assert found.same_laboratories is None
    assert found.more_laboratories.values == pytest.approx(np.exp(logs.mean() + depths))


def assert_influence_equals_recalibration(table, settings, step):
    calibration, found = calibrate(table, settings), uncertainty(table, settings).without_each
    rows, moves = calibration.limit_states[0].sample.rows, np.argsort(found)
    for i in {*moves[:2], *moves[-2:], *range(0, len(rows), step)}:
        again = calibrate(table.with_used([rows[i]], False), settings).limit_states[0]
        assert found[i] == pytest.approx(again.factors[-1].value, rel=5e-4)


@pytest.mark.parametrize("model", ["rupture", "aci-debonding", "sa-concrete"])
def test_predictive_influence_equals_calibrating_again(published, model):
    settings = Settings(method="predictive", models=[model])
    assert_influence_equals_recalibration(published, settings, step=9)


@pytest.mark.parametrize("sizes", [(30,), (1, 14, 15), (1, 1, 2, 1, 30)], ids=len)
def test_predictive_influence_of_a_lone_test_and_of_an_outlier(sizes):
    logs, studies = drawn(sizes, between=0.05)
    logs[-1] -= 1
    assert_influence_equals_recalibration(table_of_logs(logs, studies), PREDICTIVE, step=4)


def test_a_test_that_was_pasted_twice_has_no_predictive_influence():
    table = table_of_logs(*drawn((5,) * 6)).take(np.r_[:30, :4])
    assert_influence_equals_recalibration(table, PREDICTIVE, step=3)


def test_the_predictive_interval_of_one_laboratory_is_the_noncentral_t():
    logs, studies = drawn((20,))
    k = stats.nct.ppf([0.95, 0.05], 19, 3.04 * np.sqrt(20)) / np.sqrt(20)
    assert uncertainty(table_of_logs(logs, studies)).interval == pytest.approx(
        np.exp(logs.mean() - k * logs.std(ddof=1)), rel=0.004
    )


@pytest.mark.exhaustive
def test_the_predictive_interval_holds_the_truth_nine_times_in_ten():
    truth = np.exp(-3.04 * np.hypot(0.2, 0.1))
    tables = (table_of_logs(*drawn((2, 8) * 4, seed=seed)) for seed in range(100))
    held = [low < truth < high for low, high in (uncertainty(table).interval for table in tables)]
    # The standard error of 100 trials is 3 %.
    assert np.mean(held) == pytest.approx(0.9, abs=0.075)
