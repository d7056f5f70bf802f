"""Models that are restricted to failure modes, and the factors with and without rows."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from nsm_gui import InputError, Settings, calibrate
from nsm_gui.core.calibration.assessment import assess
from nsm_gui.core.calibration.caution import Rank, Setting
from nsm_gui.core.calibration.refit import refit
from nsm_gui.core.calibration.trimming import compared
from nsm_gui.core.project import Project, Study
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.erasures import remembering_emptied
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.files.examples import nsm_beams
from nsm_gui.files.project_file import load_project, save_project
from nsm_gui.reports.trust_sentence import sentence
from tests.accounts import fates, specimens
from tests.core.calibration.laboratories import databases, table_of
from tests.support import comparison_table, factor, result_of, table_with_errors, values

MODES = ["IC"] * 4 + ["CC"] * 3 + ["PE"] * 2 + [""]
OWN = OwnModel("own-1", "Mine", "k * Lb * pf", coefficients=(("k", 7.0),))


@pytest.fixture
def beams():
    return specimens(FLEXURE, 10, failure_mode=MODES, Mu=[36, 38, 35, 39, 40, 41, 37, 25, 28, 34])


def tau_d(errors):
    logs = np.log(errors)
    return 6.9 * np.exp(logs.mean() + logs.std() * stats.norm.ppf(stats.norm.cdf(-3.04)))


def test_a_restriction_equals_a_table_of_those_modes(beams):
    restricted = calibrate(beams, Settings(modes={"monti-ic": ["IC", "CC"]}))
    found = result_of(restricted, "monti-ic")
    alone = result_of(calibrate(beams.take(np.arange(7))), "monti-ic")
    assert found.factors[0].value == alone.factors[0].value
    assert fates(found.sample) == ["used"] * 7 + ["failure mode PE"] * 2 + ["no failure mode"]
    assert len(result_of(restricted, "aci-ebr").sample) == 10


def test_a_models_restriction_holds_for_its_limit_states_and_never_widens_them(published):
    modes = published.columns["failure_mode"]
    settings = Settings(modes={"sa": ["C", "A", "F"], "aci": "C", "aci-debonding": "A"})
    sizes = {
        r.limit_state.id: set(modes[r.sample.rows])
        for r in calibrate(published, settings).limit_states
    }
    assert (sizes["sa-concrete"], sizes["sa-debonding"]) == ({"C"}, {"A"})
    assert sizes["aci-debonding"] == {"A"}
    assessed = {m.state.id: set(modes[m.sample.rows]) for m in assess(published, settings).models}
    assert (assessed["aci"], assessed["sa"]) == ({"C"}, {"C", "A", "F"})


def test_a_restricted_calibration_is_not_the_published_one(published):
    assert not calibrate(published, Settings(modes={"aci": "C"})).repeats_publication


def test_a_column_of_the_users_gives_the_modes():
    table = nsm_beams()
    found = result_of(calibrate(table, Settings(modes={"predicted ACI": "D"})), "predicted ACI")
    assert (
        found.sample.rows.tolist() == np.flatnonzero(table.columns["failure_mode"] == "D").tolist()
    )


def test_a_table_without_modes_gives_no_factor():
    calibration = calibrate(comparison_table([9, 10, 12], 10), Settings(modes={"predicted": "D"}))
    assert "3 left out: no failure mode" in str(calibration.warnings[0])


@pytest.mark.parametrize(
    ("modes", "message"),
    [
        ({"aci": ["IC"]}, 'no failure mode "IC". Use F, C, A, F/A or A/C'),
        ({"acl": ["C"]}, 'no model "acl"'),
        ({"aci": []}, "at least one failure mode"),
    ],
)
def test_bad_restrictions(published, modes, message):
    with pytest.raises(InputError, match=message):
        calibrate(published, Settings(modes=modes))


def test_modes_that_a_model_does_not_describe(beams):
    def cautions(settings):
        found = (c for c in calibrate(beams, settings).cautions if c.setting is Setting.MODES)
        return {c.limit_states: (c.rank, c.rows.tolist()) for c in found}

    assert cautions(Settings()) == {
        ("monti-ic", "aci-ebr", "fib-ebr"): (Rank.GRAVE, [7, 8]),
        ("no-debonding",): (Rank.GRAVE, [0, 1, 2, 3, 7, 8]),
    }
    assert not cautions(Settings(models=["monti-ic"], modes={"monti-ic": ["IC", "CC"]}))


@pytest.mark.parametrize("model", ["aci-modified-debonding", "own-1"])
def test_a_refit_keeps_the_restriction(published, model):
    settings = Settings(own_models=(OWN,), modes={model: ["C"]})
    (fit,) = refit(published, settings, model, "log")
    found = calibrate(published, Settings(own_models=(fit.model,), models=[fit.model.id]))
    assert fit.n == found.factors[0].n == (published.columns["failure_mode"] == "C").sum()


def test_a_refit_is_compared_with_every_mode(published):
    name = "aci-modified-debonding"
    (fit,) = refit(published, Settings(modes={name: ["C"]}), name, "log")
    settings = Settings(own_models=(fit.model,), models=[fit.model.id])
    assert calibrate(published, settings).review().with_every_row.factors[0].n == 96


def test_restrictions_are_saved_and_follow_their_model(published, tmp_path):
    study = Study(published, Settings(own_models=(OWN,), modes={"own-1": "C", "aci": ["A", "C"]}))
    save_project(Project((study,)), tmp_path / "a.nsmproj")
    assert load_project(tmp_path / "a.nsmproj").settings == study.settings
    assert set(study.with_ids({"own-1": "own-7"}).settings.modes) == {"own-7", "aci"}
    assert set(study.without_own_model("own-1").settings.modes) == {"aci"}


@pytest.mark.parametrize("method", ["fitted", "monte-carlo"])
@pytest.mark.parametrize("how", ["unticked", "restricted"])
def test_trimming_is_shown_with_the_factor_of_every_row(how, method):
    errors = np.array([0.5, 0.6, 1.0, 1.1, 1.2, 0.95, 1.05])
    table = table_with_errors(errors, mode=["A"] * 2 + ["C"] * 5)
    settings = Settings(method=method, models=["aci-debonding"])
    assert calibrate(table, settings).review().with_every_row is None
    if how == "unticked":
        trimmed = calibrate(table.with_used([0, 1], False), settings)
    else:
        trimmed = calibrate(table, replace(settings, modes={"aci": "C"}))
    whole = trimmed.review().with_every_row
    assert values(whole) == pytest.approx([tau_d(errors)])
    gain = compared(trimmed.factors[0], whole).gain
    assert gain == pytest.approx(tau_d(errors[2:]) / tau_d(errors) - 1, rel=0.01)
    (caution,) = (c for c in trimmed.cautions if "leaving out 2 of its 7 tests" in str(c.text))
    assert caution.rows.tolist() == [0, 1]
    assert f"tau_d is {tau_d(errors):.3f}" in str(caution.text)


def test_a_lower_partial_factor_is_a_gain(published):
    weakest = np.argsort(published.values("Fmax") / published.values("Af"))
    trimmed = calibrate(published.with_used(weakest[weakest < 32][:6], False))
    pair = compared(factor(trimmed, "gamma_f"), trimmed.review().with_every_row)
    assert pair.gain == pytest.approx(1.4001 / pair.factor.value - 1, abs=1e-3)
    assert pair.gain > 0


def test_deleted_rows_are_not_forgotten(published):
    warnings = map(str, calibrate(published.without_rows([4, 5])).warnings)
    assert any(warning.startswith("Deleted from the table: 2 rows (5–6)") for warning in warnings)


@pytest.mark.parametrize(
    ("name", "nothing"), [("Fmax", np.nan), ("Lb", np.nan), ("failure_mode", "")]
)
def test_emptied_cells_are_not_forgotten_until_they_are_filled(published, tmp_path, name, nothing):
    def cautions(table):
        return [c for c in calibrate(table).cautions if "was emptied" in str(c.text)]

    rows = [37, 38]
    emptied = remembering_emptied(published, published.with_cells(rows, name, nothing))
    save_project(Project.of(emptied), tmp_path / "a.nsmproj")
    (caution,) = cautions(load_project(tmp_path / "a.nsmproj").table)
    assert (caution.rank, caution.rows.tolist()) == (Rank.WEAKENS, rows)
    assert "aci-debonding" in caution.limit_states
    (appended,) = cautions(published.with_rows(128, emptied))
    assert appended.rows.tolist() == [165, 166]
    assert not cautions(emptied.with_cells(rows, name, published.columns[name][rows]))


def test_a_row_that_was_added_and_deleted_again_is_no_loss(published):
    warnings = calibrate(published.with_blank_rows(0).without_rows([0])).warnings
    assert not [warning for warning in warnings if "Deleted" in str(warning)]


def test_a_failed_back_test_is_a_warning_and_is_not_hidden_by_a_trimming():
    logs, studies = databases(40, 5, 0.3, 1)[0] / 4, np.repeat(np.arange(40), 5)
    assert not [w for w in calibrate(table_of(logs, studies)).warnings if "back-test" in str(w)]
    logs[[0, 50, 100]], logs[150:153] = -0.45, -0.5
    table = table_of(logs, studies).with_used(np.arange(150, 155), False)
    calibration = calibrate(table, Settings(method="predictive"))
    (caution,) = (c for c in calibration.cautions if "back-test" in str(c.text))
    assert caution.rows.tolist() == [0, 50, 100]
    said = str(sentence(calibration, calibration.factors[0]))
    assert "holds only if it is right to leave out 5 tests" in said
    assert "but in the back-test 3 tests fell below" in said


def test_warnings_are_ranked_and_each_leads_somewhere(beams):
    dirty = beams.with_cells([0], "Mu", 900.0).with_cells([1], "fcm", 5.0).with_used([8], False)
    cautions = calibrate(dirty).cautions
    ranks = [caution.rank for caution in cautions]
    assert ranks == sorted(ranks)
    assert set(ranks) == set(Rank)
    assert all(len(caution.rows) or caution.setting for caution in cautions)
