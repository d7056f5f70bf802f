"""The sentence on a factor names its real limit, and the views of the laboratories."""

import numpy as np
import pytest
from scipy import stats

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.limits import Limit, diagnose
from nsm_gui.core.calibration.reliability import Loads
from nsm_gui.core.calibration.trust import examine, examine_laboratories
from nsm_gui.figures.laboratories import back_test_plot, more_tests_plot, study_plot
from nsm_gui.figures.printing import render_plot
from nsm_gui.figures.trust import influence_plot
from nsm_gui.files.examples import flexure_beams
from nsm_gui.reports.laboratories import laboratory_blocks
from nsm_gui.reports.plain_text import plain_text
from nsm_gui.reports.trust import methods, trust_section
from nsm_gui.reports.trust_sentence import sentence
from tests.core.calibration.test_laboratories import drawn, table_of_logs
from tests.support import AWKWARD_NAMES, comparison_table, factor, table_with_errors


def said(table, method="fitted", model=None):
    calibration = calibrate(table, Settings(method=method, models=model and [model]))
    chosen = calibration.limit_states[0].illustrated
    return diagnose(calibration, chosen), str(sentence(calibration, chosen))


def ideal(k, size, deviation=0.1):
    """Normal scores dealt at random to laboratories that do not differ."""
    logs = deviation * stats.norm.ppf((np.arange(k * size) + 0.5) / (k * size))
    return np.random.default_rng(4).permutation(logs), np.repeat(range(k), size)


def test_the_published_factors(fitted):
    assert str(sentence(fitted, factor(fitted, "eta_c", "C30/37"))) == (
        "By our own analysis, eta_c = 0.669 for C30/37 falls short: it delivers beta = 2.06 at a "
        "new laboratory (target 3.8), chiefly because 86 % of the scatter lies between its 6 "
        "studies."
    )
    assert "3.34 at a new laboratory (target 3.8), chiefly because its 32 tests come from " in str(
        sentence(fitted, factor(fitted, "gamma_f"))
    )


def test_a_predictive_factor_names_its_price_and_its_warnings(published):
    found, words = said(published, "predictive", "sa-concrete")
    assert (found.limit, found.is_reassuring) == (Limit.CAUTIOUS, True)
    assert "beta = 3.80 at a new laboratory (target 3.8), and pays for having only 6" in words
    found, words = said(published, "predictive", "aci")
    assert not found.is_reassuring
    assert "subject to 1 warning" in words


@pytest.mark.parametrize("method", ["fitted", "predictive"])
def test_unsound_tests_get_no_reliability_index(published, method):
    rows = calibrate(published, Settings(models=["aci"])).limit_states[0].sample.rows[:2]
    wrong = published.with_cells(rows, "Fmax", [400, 410])
    found, words = said(wrong, method, "aci")
    without = calibrate(published.with_used(rows, False), Settings(method=method, models=["aci"]))
    assert (found.limit, found.rows.tolist()) == (Limit.IMPOSSIBLE, rows.tolist())
    assert words.endswith(
        "cannot be trusted: 2 of its 96 tests are stronger than possible, and without them the "
        f"factor is {without.factors[0].value:.3f}."
    )


def test_modes_that_the_model_does_not_describe():
    found, words = said(flexure_beams(), model="monti-ic")
    assert found.limit is Limit.MODES
    assert words.endswith("tests failed in a mode that the model does not describe.")


def test_tests_in_the_wrong_unit():
    logs, studies = ideal(20, 5)
    found, words = said(table_of_logs(logs + np.log(1000), studies), "predictive")
    assert found.limit is Limit.GRAVE_WARNING
    assert "cannot be trusted" in words
    assert "Check the units" in words


def test_a_study_apart_and_then_left_out():
    logs, studies = ideal(20, 5)
    table = table_of_logs(logs + np.log(2.2) * (studies == 0), studies)
    found, words = said(table, "predictive")
    assert found.limit is Limit.FLAGGED
    assert "is in doubt: 5 of its 100 tests are flagged, as “a study apart”" in words
    whole = calibrate(table).factors[0].value
    found, words = said(table.with_used(np.arange(5), False))
    assert (found.limit, found.rows.tolist()) == (Limit.TRIMMED, [0, 1, 2, 3, 4])
    assert f"leave out 5 tests, since with them the factor is {whole:.3f}" in words


def test_a_flag_does_not_hide_a_trimming():
    logs, studies = ideal(20, 5)
    table = table_of_logs(logs + np.log(2.2) * ((studies == 0) - 1.0 * (studies == 1)), studies)
    found, words = said(table.with_used(np.arange(5, 10), False))
    assert found.limit is Limit.FLAGGED
    assert words.endswith(f"left out the factor is {calibrate(table).factors[0].value:.3f}.")


def test_deleted_rows_are_never_reassuring():
    found, words = said(table_of_logs(*ideal(60, 5)).without_rows([0, 7]), "predictive")
    assert (found.limit, found.is_reassuring) == (Limit.NOTHING, False)
    assert words.endswith("; the effect of 2 deleted or emptied rows is unknown.")


def test_rows_pasted_twice():
    found, words = said(table_of_logs(*ideal(20, 5)).take(np.r_[:100, :30]))
    assert found.limit is Limit.FLAGGED
    assert "30 of its 130 tests are flagged, as “repeated”" in words


def test_without_studies_even_a_predictive_factor_is_unproven():
    table = comparison_table(np.exp(ideal(1, 10)[0]), 1.0)
    assert said(table)[1].endswith(
        "is unproven at a new laboratory, because no study is named; on its 10 tests it delivers "
        "beta = 2.85 within one laboratory (target 3.8)."
    )
    assert not said(table, "predictive")[0].is_reassuring


def test_too_few_tests():
    found, words = said(table_of_logs(*ideal(10, 1)))
    assert found.limit is Limit.FEW_TESTS
    assert "2.85 at a new laboratory (target 3.8), chiefly because it rests on only 10" in words


def test_a_long_lower_tail_fails_the_back_test():
    logs, studies = ideal(40, 10)
    errors = 2 - np.exp(1.5 * logs)
    found, words = said(table_of_logs(np.log(errors), studies), "predictive")
    assert found.limit is Limit.BACK_TEST
    assert "below even the predictive design value, where 0.47 were expected" in words


def test_the_method_falls_short():
    # The fitted normal misses the tail of the Weibull strength, however many the tests.
    logs, studies = ideal(40, 10, deviation=0.05)
    table = table_with_errors(np.exp(logs), "F", source=[f"Lab {study}" for study in studies])
    found, words = said(table, model="rupture")
    assert found.limit is Limit.METHOD
    assert "chiefly because of the method" in words


def test_nothing_limits_many_good_tests():
    found, words = said(table_of_logs(*ideal(60, 5)), "predictive")
    assert (found.limit, found.is_reassuring) == (Limit.NOTHING, True)
    assert words.endswith("we find nothing that limits it in its 300 tests from 60 studies.")


def test_the_plots_hold_every_test_with_its_row(fitted, published):
    tau_d, trust = factor(fitted, "tau_d"), examine_laboratories(fitted)
    plot = study_plot(tau_d)
    assert "60 % of scatter between studies" in str(plot.title)
    for tests in (plot.series[0], back_test_plot(trust, tau_d).series[0]):
        assert tests.rows.tolist() == tau_d.resistance.sample.rows.tolist()
        assert len(set(zip(tests.x, published.columns["source"][tests.rows], strict=True))) == 14
        means = [np.log(tests.y[tests.x == rank]).mean() for rank in range(1, 15)]
        assert means == sorted(means)
    curves = [s for s in more_tests_plot(trust, tau_d).series if s.shape == "line"]
    assert [(s.x[0], s.y[0]) for s in curves] == [pytest.approx((96, 1.0807), abs=5e-4)] * 2


def test_many_studies_are_cut_to_a_page_and_odd_names_stay_text():
    calibration = calibrate(table_of_logs(*drawn((2,) * 121)))
    words = plain_text(laboratory_blocks(examine_laboratories(calibration), calibration.factors))
    assert "Of 121 studies, these are the 8 lowest and highest" in " ".join(words.split())
    assert words.count("Lab ") == 16
    table = comparison_table(np.exp(drawn((3,) * 5)[0]), 1.0, source=np.repeat(AWKWARD_NAMES, 3))
    plot = study_plot(calibrate(table).factors[0])
    assert "=A1+1" in [str(series.words) for series in plot.series]
    assert render_plot(plot, "svg")


def test_without_studies_the_views_say_why():
    calibration = calibrate(comparison_table(np.exp(ideal(1, 10)[0]), 1.0))
    trust, (eta,) = examine_laboratories(calibration), calibration.factors
    assert "no study is named" in study_plot(eta)
    assert "no study is named" in back_test_plot(trust, eta)
    assert "no curve for more laboratories" in " ".join(
        plain_text(laboratory_blocks(trust, [eta])).split()
    )


def test_every_table_serves_a_predictive_factor(published):
    trust = examine(calibrate(published, Settings(method="predictive", models=["aci"])), Loads())
    (tau_d,) = trust.calibration.factors
    words = " ".join(plain_text(trust_section(trust)).split())
    assert "already allows for how few the tests" in words
    assert "too few" not in words
    assert "Most influential" in words
    assert len(influence_plot(trust, tau_d).series[0].rows) == 96
    assert "Fitted 1.772 3.80 2.94" in " ".join(plain_text(methods(trust, tau_d)).split())
