"""The method for a new laboratory, and the β that any factor delivers there."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.probability.student import StudentSum
from nsm_gui.core.specimens.studies import studies_of
from tests.core.calibration.laboratories import ROWS, delivered, table_of
from tests.support import factor, result_of, table_with_errors, values

PREDICTIVE = Settings(method="predictive")
P = stats.norm.cdf(-0.8 * 3.8)
OF_THE_128 = [
    # n, k; m, a, b; share; β of the fitted factor; as one laboratory; predictive
    ("gamma_f", None, (32, 5), (-0.0318, 0.0695, 0.0615), 0.35, 3.34, 1.4378, 1.5673),
    ("tau_d", None, (96, 14), (0.0102, 0.4484, 0.2820), 0.60, 2.94, 1.6723, 1.0807),
    ("eta", None, (96, 14), (-0.1839, 0.2577, 0.1887), 0.51, 2.77, 0.3739, 0.2750),
    ("eta_c", "C30/37", (35, 6), (-0.0598, 0.2659, 0.0800), 0.86, 2.06, 0.6300, 0.2545),
    ("eta_b", "C30/37", (39, 8), (-0.1979, 0.5278, 0.2127), 0.79, 2.83, 0.2069, 0.0977),
]


@pytest.fixture(scope="module")
def predictive(published):
    return calibrate(published, PREDICTIVE)


@pytest.fixture(scope="module")
def as_one_laboratory(published):
    return calibrate(published.with_cells(np.arange(128), "source", "One"), PREDICTIVE)


def uneven(seed):
    generator = np.random.default_rng(seed)
    sizes = generator.integers(1, 12, generator.integers(3, 15))
    studies = np.repeat(np.arange(len(sizes)), sizes)
    logs = generator.normal(0, 0.2, len(sizes))[studies] + generator.normal(0, 0.15, len(studies))
    return logs, studies


def chance_below(value, a, first, b, second):
    """Of a·T + b·T, by plain convolution."""

    def integrand(u):
        return stats.t.cdf((value - a * stats.t.ppf(u, first)) / b, second)

    edges = np.unique([0, *np.geomspace(1e-9, 0.5, 12), 1, stats.t.cdf(value / a, first)])
    parts = itertools.pairwise(edges)
    return sum(integrate.fixed_quad(integrand, *ends, n=200)[0] for ends in parts)


@pytest.mark.parametrize("row", OF_THE_128, ids=lambda row: row[0])
def test_the_published_tests(fitted, predictive, as_one_laboratory, row):
    symbol, concrete, counts, parameters, share, beta, one, new = row
    found = factor(predictive, symbol, concrete)
    scatter, forecast = found.resistance.sample.scatter, found.resistance.sample.forecast
    assert (scatter.n, scatter.k) == counts
    assert (forecast.centre, forecast.a, forecast.b) == pytest.approx(parameters, abs=1e-4)
    assert scatter.share == pytest.approx(share, abs=0.005)
    assert (found.value, found.beta_new_laboratory) == pytest.approx((new, 3.8), rel=0.005)
    assert factor(fitted, symbol, concrete).beta_new_laboratory == pytest.approx(beta, abs=0.01)
    alone = factor(as_one_laboratory, symbol, concrete)
    assert (alone.value, alone.beta_sample) == pytest.approx((one, 3.8), rel=0.005)
    assert alone.beta_new_laboratory is None


@pytest.mark.exhaustive(unless={"studies": [6, 14]})
@pytest.mark.parametrize(("studies", "each", "share", "expected"), ROWS)
def test_what_each_method_really_delivers(studies, each, share, expected):
    found = delivered(studies, each, share, trials=40_000 if studies == 3 else 8000, checked=2)
    assert found == pytest.approx(expected, abs=0.05)
    assert found[-1] >= 3.75


@pytest.mark.parametrize(
    "parts", [(1, 2, 1, 1), (1, 2, 0.05, 27), (0.05, 2, 1, 27), (1, 13, 0.6, 82), (1, 900, 2, 9000)]
)
@pytest.mark.parametrize("standard", [-12, -3.5, -1, 0, 2])
def test_the_sum_of_two_student_variables(parts, standard):
    total = StudentSum(0.3, *parts)
    expected = chance_below(standard * total.scale, *parts)
    found = total.cdf(np.array(0.3 + standard * total.scale))
    assert found == pytest.approx(expected, rel=2e-3, abs=1e-12)


@pytest.mark.parametrize("seed", range(6))
def test_uneven_studies_against_the_formulas(seed):
    logs, studies = uneven(seed)
    groups = [logs[studies == one] for one in set(studies)]
    n, k, means = len(logs), len(groups), [group.mean() for group in groups]
    a = np.std(means, ddof=1) * np.sqrt(1 + 1 / k)
    pooled = sum(((group - group.mean()) ** 2).sum() for group in groups) / (n - k)
    b = np.sqrt(pooled * (1 - np.mean([1 / len(group) for group in groups])))
    (found,) = values(calibrate(table_of(logs, studies), PREDICTIVE))
    below = chance_below(np.log(found) - np.mean(means), a, k - 1, b, n - k)
    assert below == pytest.approx(P, rel=2e-3)


def test_random_materials_against_a_simulation(predictive):
    generator, draws = np.random.default_rng(5), 2_000_000
    logs = -0.0318 + 0.0695 * generator.standard_t(4, draws)
    logs += 0.0615 * generator.standard_t(27, draws)
    strengths = np.exp(logs) * 2777 * generator.weibull(15.9, draws)
    below = (strengths < 2303.82 / factor(predictive, "gamma_f").value).mean()
    assert below == pytest.approx(P, abs=4 * np.sqrt(P / draws))


@pytest.mark.parametrize("seed", range(4))
def test_order_units_and_names_change_nothing_and_a_higher_target_never_helps(seed):
    logs, studies = uneven(seed)
    table, order = table_of(logs, studies), np.random.default_rng(seed).permutation(len(logs))
    (value,) = values(calibrate(table, PREDICTIVE))
    assert values(calibrate(table.take(order), PREDICTIVE)) == [value]
    assert values(calibrate(table_of(logs, 99 - studies), PREDICTIVE)) == pytest.approx([value])
    assert values(calibrate(table_of(logs + 2, studies), PREDICTIVE)) == pytest.approx(
        [value * np.exp(2)]
    )
    by_target = [values(calibrate(table, replace(PREDICTIVE, beta=b)))[0] for b in (2, 3, 4)]
    assert by_target == sorted(by_target, reverse=True)


@pytest.mark.parametrize("sources", [[""] * 8, ["A", "B"] * 4, ["A", "B", "", "n/a"] * 2])
def test_fewer_than_three_named_studies_are_one_laboratory(sources):
    logs = np.random.default_rng(1).normal(0, 0.2, 8)
    calibration = calibrate(table_with_errors(np.exp(logs), source=sources), PREDICTIVE)
    expected = stats.t.ppf(P, 7, logs.mean(), logs.std(ddof=1) * np.sqrt(9 / 8))
    found = factor(calibration, "tau_d")
    assert found.value == pytest.approx(6.9 * np.exp(expected))
    assert found.record()["beta_new_laboratory"] is None
    assert sum("between laboratories is unknown" in str(w) for w in calibration.warnings) == 1


def test_one_test_in_each_study_is_the_same_as_one_laboratory():
    logs = np.random.default_rng(2).normal(0, 0.2, 9)
    (found,) = calibrate(table_of(logs, np.arange(9)), PREDICTIVE).factors
    expected = stats.t.ppf(P, 8, logs.mean(), logs.std(ddof=1) * np.sqrt(10 / 9))
    assert found.value == pytest.approx(np.exp(expected))
    assert found.resistance.sample.scatter.share is None


def test_rows_without_a_study_are_one_more_and_say_so():
    logs, studies = uneven(0)
    named = table_of(logs, studies)
    calibration = calibrate(
        named.with_cells(np.flatnonzero(studies == 0), "source", ""), PREDICTIVE
    )
    assert values(calibration) == pytest.approx(values(calibrate(named, PREDICTIVE)))
    (caution,) = (c for c in calibration.cautions if "no study is named" in str(c.text))
    assert list(caution.rows) == list(np.flatnonzero(studies == 0))


def test_a_study_that_is_spelt_in_two_ways_is_one():
    sources = [
        "Li & Wu (2007)",
        "li and wu, 2007 ",
        "Li & Wu（2007）",
        "Li & Wu 2007b",
        "1.1",
        "11",
    ]
    numbers = studies_of(table_with_errors(np.ones(6), source=sources)).numbers
    assert len(set(numbers[:3])) == 1
    assert len(set(numbers)) == 4


@pytest.mark.parametrize(
    "sources",
    [
        ["Sena-Cruz 2004", "Sena Cruz 2004", "Sena–Cruz et al. 2004"],
        ["Müller, Li", "Muller and Li", "MULLER & LI"],
        ["1", "1.0", "01"],
    ],
)
def test_more_spellings_of_one_study(sources):
    assert len(set(studies_of(table_with_errors(np.ones(3), source=sources)).numbers)) == 1


@pytest.mark.parametrize("name", ["Aaa", "Zzz", "Each {}"])
@pytest.mark.parametrize("rows", [[32], [32, 33, 60, 90], range(0, 127, 2), range(127)])
@pytest.mark.parametrize("on_top", [True, False])
def test_tests_that_a_review_lists_again_never_make_it_bolder(published, name, rows, on_top):
    once = published.without_rows([127])  # a replicate of the row before it
    copies = once.take(np.array(rows))
    copies = copies.with_cells(np.arange(len(rows)), "source", [name.format(r) for r in rows])
    both = once.with_rows(0 if on_top else 127, copies)
    before, after = (
        [result.illustrated.design_value for result in calibrate(table, PREDICTIVE).limit_states]
        for table in (once, both)
    )
    if "{}" in name:
        assert (np.array(after) <= np.array(before) * 1.001).all()
    else:
        assert after == pytest.approx(before, rel=1e-3)
        (flag,) = screen(both).of(Suspicion.REPEATED)
        assert list(both.columns["source"][flag.rows]) == [name] * len(rows)


def test_a_table_that_is_pasted_twice_is_no_bolder(published):
    once = published.without_rows([127])  # a replicate of the row before it
    copy = once.with_cells(np.arange(127), "source", [f"z{s}" for s in once.columns["source"]])
    twice = calibrate(once.with_rows(0, copy), PREDICTIVE)
    assert values(twice) == pytest.approx(values(calibrate(once, PREDICTIVE)), rel=1e-4)


@pytest.mark.parametrize("family", ["normal", "weibull"])
def test_the_family_changes_nothing_even_if_it_has_no_quantile(published, predictive, family):
    families = {"aci-debonding": family, "rupture": family}
    found = calibrate(published, replace(PREDICTIVE, families=families))
    assert values(found) == pytest.approx(values(predictive), rel=1e-4)


def test_too_few_for_any_design_value_says_so():
    result = result_of(calibrate(table_with_errors([0.3, 1, 3]), PREDICTIVE), "aci-debonding")
    assert not result.factors
    assert "no design resistance above zero" in result.problem


def test_the_shortfall_at_a_new_laboratory_is_one_warning(fitted, predictive):
    (warning,) = (w for w in map(str, fitted.warnings) if "new laboratory" in w)
    assert "beta = 2.06 to 3.34 of the target 3.8, by our own analysis" in warning
    assert not [w for w in map(str, predictive.warnings) if "new laboratory" in w]
