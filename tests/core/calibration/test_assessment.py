import numpy as np
import pytest

from nsm_gui import InputError, Settings, assess, calibrate
from nsm_gui.core.calibration import assessment
from nsm_gui.core.calibration.refit import refit
from nsm_gui.core.provisions.library.power_law import POWER_LAW_EXAMPLE
from nsm_gui.core.provisions.own import OwnModel
from tests.support import comparison_table, table_with_errors


@pytest.mark.parametrize(
    ("model", "n", "mean", "cov", "mae", "rmse", "unsafe"),
    [
        ("aci", 128, 1.4091, 0.4409, 16.000, 20.924, 38),
        ("aci-9.25", 128, 1.1108, 0.3950, 15.133, 21.215, 61),
        ("aci-modified", 128, 1.0688, 0.2829, 12.194, 16.629, 58),
        ("sa", 102, 1.2355, 0.3541, 10.026, 13.906, 33),
        ("sa-bar", 102, 1.3092, 0.3987, 11.058, 14.749, 35),
    ],
)
def test_guidelines(published, model, n, mean, cov, mae, rmse, unsafe):
    found = assess(published).loc[model]
    rounded = (
        found.n,
        round(found["mean"], 4),
        round(found["cov"], 4),
        round(found.mae, 3),
        round(found.rmse, 3),
    )
    assert (*rounded, round(found.unsafe * n)) == (n, mean, cov, mae, rmse, unsafe)


def test_predicted_against_observed_failure(published):
    aci, _, sa, *_ = assessment.assess(published).models
    for model, predicted, counts in (
        (aci, "rupture", [7, 7, 2, 1, 4]),
        (aci, "debonding", [25, 43, 8, 18, 13]),
        (sa, "rupture", [0, 0, 0, 0, 3]),
        (sa, "concrete", [18, 19, 4, 5, 7]),
        (sa, "debonding", [10, 16, 6, 14, 0]),
    ):
        assert [model.modes[predicted, seen] for seen in ("F", "C", "A", "F/A", "A/C")] == counts
    assert aci.factored == pytest.approx(
        aci.sample.errors[32:].clip(0)
        * aci.sample.predicted[32:]
        / (1.7723 * (published.values("Lb") * published.values("pf"))[32:]),
        rel=1e-4,
    )


@pytest.mark.parametrize("column", ["source", "failure_mode", "bg"])
def test_groups_hold_every_specimen_once(published, column):
    (aci,) = assessment.assess(
        published, options=assessment.AssessmentOptions(("aci",), group_by=column)
    ).models
    assert sum(scores.n for _, scores in aci.groups) == 128
    assert sum(scores.n * scores.mean for _, scores in aci.groups) == pytest.approx(
        128 * 1.4091, abs=0.01
    )


@pytest.mark.parametrize(
    ("model", "before", "after"), [("aci", 16.000, 15.003), ("aci-modified", 12.194, 12.186)]
)
def test_refit_by_absolute_error(published, model, before, after):
    (result,) = refit(published, Settings(), model, "absolute")
    assert (result.before.mae / 1000, result.after.mae / 1000) == pytest.approx(
        (before, after), abs=0.01
    )
    assert result.unseen.mae > result.after.mae


def test_each_loss_is_best_by_its_own_measure(published):
    absolute, squared, log = (
        refit(published, Settings(), "sa", loss)[0].after for loss in ("absolute", "squared", "log")
    )
    assert absolute.mae < min(squared.mae, log.mae)
    assert squared.rmse < min(absolute.rmse, log.rmse)
    assert log.log < min(absolute.log, squared.log)


def test_prediction_for_a_new_laboratory(published):
    (power,) = refit(published, Settings(), "power-law", "log")
    assert (power.n, round(power.unseen.log, 3)) == (87, 0.267)
    assert dict(power.model.coefficients) == pytest.approx(
        dict(POWER_LAW_EXAMPLE.coefficients), abs=1e-4
    )
    complete = ~np.isnan(published.values("Ef") * published.values("fcm") * published.values("dg"))
    (modified,) = refit(
        published.take(np.flatnonzero(complete)), Settings(), "aci-modified-debonding", "log"
    )
    assert (modified.n, round(modified.unseen.log, 3)) == (87, 0.313)


def test_a_refit_for_each_group_is_a_model_for_that_group():
    errors = [1.0, 1.1, 1.2, 2.0, 2.2, 2.4, 5]
    table = table_with_errors(errors, ["C"] * 3 + ["A"] * 3 + ["F/A"])
    a, c, lone = refit(table, Settings(), "aci-debonding", "squared", "failure_mode")
    assert [dict(r.model.coefficients)["tau"] for r in (a, c)] == pytest.approx(
        [6.9 * 2.2, 6.9 * 1.1]
    )
    assert "need at least 3 usable tests" in lone.remark
    result = calibrate(table, Settings(models=[]).with_own_models(a.model)).limit_states[0]
    assert list(result.sample.rows) == [3, 4, 5]


@pytest.mark.parametrize(
    ("formula", "remark"),
    [
        ("a * b * x", "do not determine every coefficient"),
        ("sqrt(1 - a) + b * x", "did not converge"),
    ],
)
def test_a_doubtful_fit_gives_a_reason(formula, remark):
    x = np.arange(1.0, 9)
    table = comparison_table(3 * x - 1 + np.sin(x) / 5, np.nan, x=x)
    own = OwnModel("m", "M", formula, coefficients=(("a", 1.0), ("b", 1.0)))
    assert remark in refit(table, Settings(own_models=(own,)), "m", "squared")[0].remark


def test_a_model_without_coefficients_cannot_be_refitted(published):
    with pytest.raises(InputError, match="no coefficients"):
        refit(published, Settings(), "rupture", "log")


@pytest.mark.parametrize(("loss", "power"), [("absolute", 1), ("squared", 2)])
def test_a_refit_finds_the_best_of_several_minima(published, loss, power):
    for result in refit(published, Settings(), "aci", loss, "failure_mode"):
        c = {
            name: published.values(name)[result.group.contains(published)]
            for name in ("Af", "ffu", "Lb", "pf", "Fmax")
        }
        misses = (
            np.minimum(c["Af"] * c["ffu"], np.linspace(2, 30, 3000)[:, None] * c["Lb"] * c["pf"])
            - c["Fmax"]
        )
        best = (np.abs(misses) ** power).mean(axis=1).min() ** (1 / power)
        assert (result.after.mae, result.after.rmse)[power - 1] == pytest.approx(best, rel=0.005)
