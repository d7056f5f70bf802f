"""Where the tests are too few, the predictive method is offered only if it gives a verdict."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from nsm_gui import InputError, Settings, calibrate, design
from nsm_gui.core.project import Study
from nsm_gui.reports.plain_text import plain_text
from nsm_gui.reports.used_factors import in_full
from tests.core.design.tables import (
    BAR,
    BEAM,
    SINGLE_CHECKS,
    bond_tests,
    errors,
    pullouts,
    scaled,
    table_for,
)

TAIL = stats.norm.cdf(-0.8 * 3.8)
ACI = Settings(models=["rupture", "aci"])
PREDICTIVE = Settings(models=["rupture", "aci"], method="predictive")
GLASS = BAR | {"fibre": "glass"}


def student(n, deviation, median=1.0):
    """The bond strength of one laboratory's next test."""
    return 6.9 * median * np.exp(stats.t.ppf(TAIL, n - 1) * deviation * np.sqrt(1 + 1 / n))


def just_below(value, exact):
    """Rounded down to two decimals or two digits."""
    return 0 <= exact - value < min(0.01, 0.1 * exact)


def offered(result):
    return [remedy.id for remedy in result.remedies]


def after_the_click(keys, table, settings=ACI):
    before = design(keys, calibrate(table, settings))
    assert (before.chosen.passes, offered(before)) == (None, ["predictive"])
    assert "deliver only β" in before.chosen.withheld
    study = before.remedies[0].applied(Study(table, settings))
    after = design(keys, calibrate(study.table, study.settings))
    assert (after.chosen.withheld, after.remedies) == ("", ())
    assert after.chosen.passes is not None
    return after


@pytest.mark.parametrize("n", [3, 4, 5, 10])
def test_a_few_tests_of_one_laboratory(n):
    after = after_the_click(BAR, bond_tests(pullouts(errors(n))))
    assert just_below(after.record()["factors"]["tau_d"], student(n, 0.1))


@pytest.mark.parametrize("studies", ["ABC", "ABCD", "ABCDEFGHI"])
def test_a_few_tests_of_several_studies(studies):
    table = bond_tests(pullouts(errors(9), source=np.resize(list(studies), 9)))
    bond = after_the_click(BAR, table).used_factors[-1]
    assert bond.beta >= 3.8
    assert bond.as_calibrated is None


def test_a_whole_beam():
    after_the_click(BEAM, bond_tests(pullouts(errors(8))))


@pytest.mark.parametrize("check", SINGLE_CHECKS)
def test_every_other_check(check):
    keys = SINGLE_CHECKS[check]
    after_the_click(
        keys, table_for(check).take(np.arange(0, 16, 2)), Settings(models=[keys["model"]])
    )


def mostly_carbon(glass):
    return bond_tests(pullouts(errors(60)), glass)


def test_few_tests_like_the_case_set_the_factor_themselves():
    table = mostly_carbon(pullouts(errors(4, 0.1, 0.9), fibre="glass"))
    after = after_the_click(GLASS, table)
    assert just_below(after.record()["factors"]["tau_d"], student(4, 0.1, 0.9))
    assert "the tests that are like this case justify no more" in plain_text(in_full(after))

    carbon = design(BAR, calibrate(table, PREDICTIVE))
    assert carbon.record()["factors"]["tau_d"] == after.used_factors[-1].as_calibrated


def test_it_is_no_bolder_than_the_like_tests_alone_at_a_new_laboratory():
    ratios = np.concatenate([errors(2, 0.02, median) for median in (0.8, 0.9, 1)])
    glass = pullouts(ratios, fibre="glass", source=list("AABBCC"))
    alone = calibrate(glass, Settings(models=["aci-debonding"], method="predictive"))
    used = after_the_click(GLASS, mostly_carbon(glass)).record()["factors"]["tau_d"]
    assert used == alone.factors[0].for_design < student(6, np.log(ratios).std(ddof=1), 0.89)


def test_like_tests_that_are_stronger_never_raise_the_factor():
    table = mostly_carbon(pullouts(errors(3, 0.005, 1.3), fibre="glass"))
    assert design(GLASS, calibrate(table, PREDICTIVE)).used_factors[-1].as_calibrated is None


def test_one_wide_study_among_many_single_tests():
    """Counted by study its scatter all but vanishes, which the tests do not justify."""
    singles = pullouts(errors(40, 0.02), source=[f"Study {n}" for n in range(40)])
    table = bond_tests(singles, pullouts(errors(30, 0.3), source="Wide"))
    result = design(BAR, calibrate(table, PREDICTIVE))
    logs = np.log(np.r_[errors(40, 0.02), errors(30, 0.3)])
    assert result.chosen.passes
    assert just_below(result.used_factors[-1].value, student(70, logs.std(ddof=1)))


def test_a_higher_target_never_raises_the_factor_of_a_case():
    table = mostly_carbon(pullouts(errors(12, 0.1, 0.97), fibre="glass"))
    found = [
        design(GLASS, calibrate(table, replace(PREDICTIVE, beta=beta))).used_factors[-1].value
        for beta in np.arange(1.0, 5.0, 0.1)
    ]
    assert found == sorted(found, reverse=True)


def test_no_offer_where_it_would_leave_no_resistance():
    table = bond_tests(pullouts(errors(3, 0.7)))
    (remedy,) = design(BAR, calibrate(table, ACI)).remedies
    assert (remedy.id, remedy.applied) == ("more-tests", None)
    assert "no design resistance above zero" in remedy.words
    with pytest.raises(InputError, match="no factor tau_d: so few tests or studies leave no"):
        design(BAR, calibrate(table, PREDICTIVE))


@pytest.mark.parametrize("settings", [ACI, PREDICTIVE])
def test_nor_where_the_like_tests_would_leave_none(settings):
    table = mostly_carbon(pullouts(errors(3, 0.7), fibre="glass"))
    result = design(GLASS, calibrate(table, settings))
    assert (result.chosen.passes, offered(result)) == (None, ["more-tests"])
    assert "those like this case (3)" in result.chosen.withheld


@pytest.mark.parametrize("keys", [BAR, BEAM])
def test_no_offer_where_it_cannot_help(keys):
    table = bond_tests(pullouts(errors(6)))
    calibration, glass = calibrate(table, ACI), keys | {"fibre": "glass"}
    assert offered(design(glass, calibration)) == []
    assert offered(design(glass | {"override_scope": "Tried"}, calibration)) == ["predictive"]
    assert offered(design(keys | {"override_sample": "A pilot"}, calibration)) == []
    impossible = calibrate(scaled(table, [85], 10), ACI)
    assert offered(design(keys, impossible)) == ["impossible-tests"]


def test_another_cause_comes_first():
    weak = BAR | {"concrete": "C20/25"}
    (remedy,) = design(weak, calibrate(bond_tests(pullouts(errors(6))), ACI)).remedies
    assert (remedy.id, remedy.applied) == ("other-cause", None)
    assert "first: the formula ignores" in remedy.words


def test_no_offer_for_a_route_that_does_not_decide():
    calibration = calibrate(bond_tests(pullouts(errors(6))), ACI)
    assert design(BEAM | {"model": "aci-440-17"}, calibration).remedies == ()
