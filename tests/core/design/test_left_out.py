"""Impossible tests, restrictions to failure modes, and rows that were left out."""

from dataclasses import replace

import numpy as np
import pytest

from nsm_gui import Settings, calibrate, design
from nsm_gui.core.calibration.refit import refit
from nsm_gui.core.design.checks import offered
from nsm_gui.core.project import ReportDetails, Study
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.erasures import remembering_emptied
from nsm_gui.core.specimens.grouping import Group
from nsm_gui.files.case_file import case_from_keys
from nsm_gui.reports.cases import Reported, cases_report
from nsm_gui.reports.plain_text import plain_text
from nsm_gui.reports.verdict import verdict
from tests.core.design.tables import (
    BAR,
    BEAM,
    SINGLE_CHECKS,
    bond_tests,
    errors,
    pullouts,
    scaled,
    table_for,
    with_modes,
)
from tests.support import LIMIT_STATES

AT_THE_SECTION = ["CC", "FR", "IC", "D"]
CHECKS = ["anchorage", "beam", *SINGLE_CHECKS]
FLEXURE, SHEAR = SINGLE_CHECKS["flexure"], SINGLE_CHECKS["shear"]


def study_for(check):
    """A case, a table with two failure modes, the limit state, and those modes."""
    if check in ("anchorage", "beam"):
        table = bond_tests(pullouts(errors(60), ["C", "A"] * 30))
        return BAR if check == "anchorage" else BEAM, table, "aci-debonding", ("C", "A")
    keys, modes = SINGLE_CHECKS[check], ("IC", "CC") if check == "flexure" else ("peel", "tear")
    return keys, with_modes(table_for(check), [modes[0]] * 2 + [modes[1]] * 2), keys["model"], modes


def only(state, **more):
    """By the predictive method, so that no verdict is withheld for the number of tests."""
    models = [state, "rupture"] if state.startswith("aci") else [state]
    return Settings(models=models, **{"method": "predictive", **more})


@pytest.mark.exhaustive(unless={"check": list(SINGLE_CHECKS)[:1]})
@pytest.mark.parametrize("check", SINGLE_CHECKS)
def test_a_refit_with_the_same_coefficients_designs_as_its_model_does(check):
    keys, table = SINGLE_CHECKS[check], table_for(check)
    tried = 0
    for rule in offered(
        case_from_keys(keys).case, calibrate(table, Settings(models=ids_of(table)))
    ):
        state = LIMIT_STATES[rule.id]
        own = OwnModel(
            "own-1", "Refit", base=rule.id, coefficients=tuple(state.coefficients.items())
        )
        calibration = calibrate(table, Settings(own_models=(own,), models=[rule.id, own.id]))
        if len(calibration.factors) == 2:
            first, second = (design(keys | {"model": m}, calibration) for m in (rule.id, own.id))
            assert second.chosen.resistance == pytest.approx(first.chosen.resistance)
            tried += 1
    assert tried >= 3


@pytest.mark.parametrize("keys", [BAR, BEAM], ids=["anchorage", "beam"])
@pytest.mark.parametrize("how", ["unticked", "deleted", "emptied"])
def test_a_pass_that_leans_on_a_trimming_is_a_condition(keys, how):
    table, weakest = bond_tests(pullouts(errors(60, 0.2))), np.arange(80, 88)
    trimmed = {
        "unticked": table.with_used(weakest, False),
        "deleted": table.without_rows(weakest),
        "emptied": remembering_emptied(table, table.with_cells(weakest, "Fmax", np.nan)),
    }[how]

    def conditions(tests):
        found = design(keys, calibrate(tests, only("aci-debonding"))).record()["provided_that"]
        return [one for one in found if "rightly" in one]

    (condition,) = conditions(trimmed)
    assert ("8 tests were" if how == "unticked" else "8 rows of the tests") in condition
    assert not conditions(table)
    assert not conditions(table.with_used([110], False))


def ids_of(table):
    return [name for name, state in LIMIT_STATES.items() if state.kind is table.kind]


def cured(result, keys, table, settings):
    study = result.remedies[0].applied(Study(table, settings))
    return design(keys, calibrate(study.table, study.settings))


@pytest.mark.parametrize("check", CHECKS)
def test_many_impossible_tests_withhold_the_verdict(check):
    keys, table, state, _ = study_for(check)
    rows = np.arange(len(table) - 12, len(table), 2)
    table, settings = scaled(table, rows, 100), only(state)
    calibration = calibrate(table, settings)
    result = design(keys, calibration)
    assert "include 6 of" in result.chosen.withheld
    assert "that are stronger than possible" in result.chosen.withheld
    assert f"6 rows ({table.row_numbers[rows[0]]}, " in result.remedies[0].words

    assert design(keys | {"override_scope": "Tried"}, calibration).chosen.withheld
    overridden = design(keys | {"override_sample": "Checked by us"}, calibration)
    assert (overridden.chosen.withheld, overridden.remedies) == ("", ())
    assert "stronger than possible" in overridden.chosen.overrides[0][0]

    after = cured(result, keys, table, settings)
    assert (after.chosen.withheld, after.remedies) == ("", ())
    (used,) = (one for one in after.used_factors if one.trimmed)
    assert used.trimmed.tests == used.tests + 6


def test_a_few_impossible_tests_withhold_it_only_if_they_make_the_factor_bolder():
    def withheld(ratio):
        """So thin a bar carries less than 20 kN."""
        sound, impossible = (
            pullouts(errors(60, 0.4)),
            pullouts([ratio] * 3, Af=4, Lb=[99, 100, 101]),
        )
        return design(BAR, calibrate(bond_tests(sound, impossible), only("aci-debonding")))

    assert withheld(5).chosen.withheld == ""
    assert "include 3 of 63" in withheld(1.2).chosen.withheld


def test_impossible_tests_do_not_cover_a_fibre():
    glass = pullouts(errors(3, 0.005), fibre="glass", Af=4)
    calibration = calibrate(bond_tests(pullouts(errors(200)), glass), only("aci-debonding"))
    assert design(BAR, calibration).chosen.passes
    withheld = design(BAR | {"fibre": "glass"}, calibration).chosen.withheld
    assert "include 3 of 3 like this case that are stronger than possible" in withheld


@pytest.mark.parametrize("check", CHECKS)
def test_a_restriction_that_takes_away_a_way_to_fail(check):
    keys, table, state, (kept, lost) = study_for(check)
    settings = only(state, modes={state: [kept]})
    calibration = calibrate(table, settings)
    result = design(keys, calibration)
    assert result.chosen.withheld.endswith(f"leave out the failures of mode {lost}")
    assert [remedy.id for remedy in result.remedies] == ["failure-modes"]
    assert cured(result, keys, table, settings).chosen.withheld == ""

    assert design(keys | {"override_sample": "A pilot"}, calibration).chosen.withheld
    overridden = design(keys | {"override_scope": "It is anchored"}, calibration)
    assert (overridden.chosen.withheld, overridden.remedies) == ("", ())
    (used,) = (one for one in overridden.used_factors if one.trimmed)
    unrestricted = design(keys, calibrate(table, replace(settings, modes={}))).used_factors
    (whole,) = (one for one in unrestricted if one.failure.id == state)
    assert (used.trimmed.value, used.trimmed.tests) == (whole.value, whole.tests)


def test_a_restriction_of_the_whole_model_holds_for_its_limit_states():
    keys, table, _, _ = study_for("anchorage")
    settings = only("aci", modes={"aci": ["C"]})
    result = design(keys, calibrate(table, settings))
    assert "tau_d leave out the failures of mode A" in result.chosen.withheld
    assert cured(result, keys, table, settings).chosen.passes


def mine(table, formula, **more):
    model = OwnModel("mine", "Mine", formula, **more)
    return calibrate(table, Settings(models=[]).with_own_models(model))


@pytest.mark.parametrize("choice", [{"modes": ("peel",)}, {"group": Group("Failure mode", "peel")}])
def test_an_own_model_of_one_mode_of_the_users_column(choice):
    calibration = mine(study_for("shear")[1], "wf * tf * Ef * d / 50000", **choice)
    result = design(SHEAR | {"model": "mine"}, calibration)
    assert "leave out the failures of mode tear" in result.chosen.withheld
    (remedy,) = result.remedies
    assert remedy.applied is None
    assert 'which "Mine" is not for' in remedy.words
    assert (result.used_factors[0].tests, result.used_factors[0].trimmed.tests) == (40, 80)


def test_a_column_of_many_remarks_is_no_way_round():
    table = with_modes(table_for("shear"), [f"crack {n}" for n in range(60)])
    settings = only("cnr-shear", modes={"cnr-shear": [f"crack {n}" for n in range(30)]})
    assert "crack 37 and 22 more" in design(SHEAR, calibrate(table, settings)).chosen.withheld


def test_a_refit_keeps_the_restriction_that_it_was_fitted_under():
    keys, table, state, _ = study_for("ebr-anchorage")
    model = refit(table, only(state, modes={state: ["peel"]}), state, "log")[0].model
    keys, settings = keys | {"model": model.id}, Settings(models=[]).with_own_models(model)
    result = design(keys, calibrate(table, settings))
    assert "leave out the failures of mode tear" in result.chosen.withheld
    assert result.used_factors[0].trimmed.tests == 80
    assert "mode" not in cured(result, keys, table, settings).chosen.withheld


def with_weak_plate_ends():
    table = with_modes(table_for("flexure"), ["IC"] * 6 + ["PE"] * 2)
    return scaled(table, np.flatnonzero(table.columns["failure_mode"] == "PE"), 0.5)


def without_plate_ends(how):
    table, state = with_weak_plate_ends(), "no-debonding"
    if how == "restricted":
        return calibrate(table, only(state, modes={state: AT_THE_SECTION}))
    ends = np.flatnonzero(table.columns["failure_mode"] == "PE")
    return calibrate(table.with_used(ends, False), only(state))


@pytest.mark.parametrize("how", ["restricted", "unticked"])
def test_a_beam_without_plate_end_tests_takes_those_failures_to_be_prevented(how):
    result = design(FLEXURE, without_plate_ends(how))
    said = verdict(result)
    assert said.style == "conditional"
    assert "separation at the FRP’s end) are prevented" in str(said.words)
    assert any("It is taken that plate-end failures" in str(w) for w in result.warnings)

    whole = design(FLEXURE, calibrate(with_weak_plate_ends(), only("no-debonding")))
    assert not any("plate-end" in one for one in whole.chosen.provisos)
    (used,), eta = result.used_factors, whole.record()["factors"]["eta"]
    assert used.trimmed.value == eta
    assert used.trimmed.gain == pytest.approx(used.value / eta - 1)
    assert used.trimmed.gain > 0.3


def test_so_does_an_own_model_without_them():
    calibration = mine(with_weak_plate_ends(), "As * fy * d", modes=tuple(AT_THE_SECTION))
    result = design(FLEXURE | {"model": "mine"}, calibration)
    assert any("plate-end failures" in one for one in result.chosen.provisos)
    assert (result.used_factors[0].tests, result.used_factors[0].trimmed.tests) == (60, 80)


def test_tests_of_no_stated_mode_are_not_lost_in_silence():
    table = with_modes(table_for("shear"), ["peel", "peel", "peel", ""])
    result = design(SHEAR, calibrate(table, only("cnr-shear", modes={"cnr-shear": ["peel"]})))
    assert result.chosen.passes
    assert "like the 20 tests of no stated mode" in str(verdict(result).words)


@pytest.mark.parametrize("check", ["anchorage", "beam"])
def test_unticking_every_test_of_a_mode_is_a_condition(check):
    keys, table, state, (_, lost) = study_for(check)
    table = table.with_used(np.flatnonzero(table.columns["failure_mode"] == lost), False)
    conditions = design(keys, calibrate(table, only(state))).record()["provided_that"]
    assert any("mode A are prevented, as all their tests are unticked" in c for c in conditions)


def test_an_own_models_group_is_compared_with_all_the_tests():
    table = bond_tests(pullouts(errors(30), source="A"), pullouts(errors(30, 0.1, 0.5), source="B"))
    model = OwnModel("mine", "Mine", "7 * pf * Lb", modes=("C", "A", "F/A", "A/C"))

    def used(one):
        calibration = calibrate(table, Settings(models=["rupture"]).with_own_models(one))
        return design(BAR | {"model": "mine"}, calibration).used_factors[0]

    whole, best = used(model), used(replace(model, group=Group("source", "A")))
    assert whole.trimmed is None
    assert (best.trimmed.value, best.trimmed.tests) == (whole.value, 60)


def test_unticked_tests_like_the_case_are_seen_though_the_calibration_hardly_moves():
    glass = pullouts([*errors(5, 0.05), 0.7], fibre="glass")
    table = bond_tests(pullouts(errors(300, 0.05)), glass)
    keys, settings = BAR | {"fibre": "glass"}, only("aci-debonding")
    whole = design(keys, calibrate(table, settings)).used_factors[-1]
    trimmed = design(keys, calibrate(table.with_used([385], False), settings)).used_factors[-1]
    assert trimmed.trimmed.value == whole.value
    assert trimmed.trimmed.gain > 0.5


@pytest.mark.parametrize("keys", [BAR, BEAM])
@pytest.mark.parametrize("cases", [1, 2])
def test_the_report_gives_both_factors_whichever_sections_are_off(keys, cases):
    table, settings = bond_tests(pullouts([*errors(40), 0.4])), only("aci-debonding")
    without, whole = (calibrate(t, settings) for t in (table.with_used([120], False), table))
    result = design(keys, without)
    reported = [Reported(result.case, result)] * cases
    every = frozenset(section.id for section in cases_report(reported, ReportDetails()).sections)
    words = plain_text(cases_report(reported, ReportDetails(left_out=every)).blocks())
    used, other = (f"{c.factors[-1].for_design:g} MPa" for c in (without, whole))
    assert " ".join(words.split()).count(f"ACI debonding {used} 40 {other} 41 +") == cases
