"""Annex D and the two procedures of Monti et al."""

from dataclasses import replace

import numpy as np
import pytest

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.annex_d import fractile_factor, single_property
from nsm_gui.core.calibration.monti import MONTI, unbiasing
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.provisions.own import OwnModel
from tests.support import comparison_table, factor, table_with_errors

SIZES = [3, 4, 5, 6, 8, 10, 20, 30, 10**7]
PREDICTED, MEASURED = np.arange(10.0, 70, 10), [12.0, 21, 37, 43, 61, 66]


def working(found):
    return {str(label): value for label, value in found.working}


@pytest.mark.parametrize(
    ("probability", "known", "printed"),
    [
        (0.05, False, [3.37, 2.63, 2.33, 2.18, 2.00, 1.92, 1.76, 1.73, 1.64]),
        (0.05, True, [1.89, 1.83, 1.80, 1.77, 1.74, 1.72, 1.68, 1.67, 1.64]),
        (0.001, False, [None, 11.40, 7.85, 6.36, 5.07, 4.51, 3.64, 3.44, None]),
        (0.001, True, [3.56, 3.44, 3.37, 3.33, 3.27, 3.23, 3.16, 3.13, None]),
    ],
)
def test_tables_d1_and_d2(probability, known, printed):
    for n, k in zip(SIZES, printed, strict=True):
        assert k is None or fractile_factor(n, probability, known) == pytest.approx(k, abs=0.03)


def test_annex_d8(published):
    result = calibrate(published, Settings(method="annex-d"))
    assert [factor(result, s).value for s in ("tau_d", "eta", "gamma_f")] == pytest.approx(
        [1.212, 0.346, 1.311], abs=0.001
    )
    steps = working(factor(result, "tau_d"))
    assert (steps["b"], steps["V_δ"], steps["k_dn"]) == pytest.approx(
        (0.9842, 0.5333, 3.195), abs=0.001
    )
    assert any("not checked against the standard" in str(w) for w in result.warnings)
    three = calibrate(table_with_errors([0.9, 1, 1.2]), Settings(method="annex-d", models=["aci"]))
    assert "fewer than 4 tests" in three.limit_states[0].problem


def test_annex_d7():
    coupons = np.array([2610.0, 2750, 2690, 2820, 2555])
    mean, sd, logs = 2685, np.std(coupons, ddof=1), np.log(coupons)
    found = single_property(coupons, Settings())
    assert found.characteristic["normal"] == pytest.approx(mean - 2.33 * sd, abs=0.03 * sd)
    assert found.design["lognormal"] == pytest.approx(
        np.exp(logs.mean() - 7.85 * logs.std(ddof=1)), abs=0.03 * sd
    )
    assert single_property(coupons, Settings(), 0.05).design["normal"] == pytest.approx(
        mean * (1 - 3.37 * 0.05), abs=0.03 * 0.05 * mean
    )
    assert single_property(coupons[:3], Settings()).design == {"normal": None, "lognormal": None}
    with pytest.raises(AnalysisError, match="identical"):
        single_property(np.full(5, 2700.0), Settings())


def test_unbiasing_factor():
    assert unbiasing([2, 3, 4, 5, 10, 30, 216]) == pytest.approx(
        [1.25331, 1.12838, 1.08540, 1.06385, 1.02811, 1.00866, 1.00116], abs=1e-5
    )


def test_monti_example():
    (found,) = calibrate(comparison_table(MEASURED, PREDICTED), Settings(method="monti")).factors
    steps = working(found)
    assert (steps["b"], steps["s_δ"], steps["eps_n"], steps["gamma_C"]) == pytest.approx(
        (1.1511, 0.0783, 1.0509, 1.1532), abs=1e-4
    )
    assert (steps["C_k"] / steps["C_m"], found.value / steps["C_m"]) == pytest.approx(
        (0.8646, 0.7497), abs=1e-4
    )


def test_monti_example_with_a_random_strength():
    own = OwnModel("m", "M", "predicted * sqrt(f / 33)", random_inputs=(("f", 4.88 / 33),))
    settings = Settings(method="monti", models=["m"], own_models=(own,))
    (found,) = calibrate(
        comparison_table(MEASURED, PREDICTED, f=np.full(6, 33.0)), settings
    ).factors
    assert working(found)["gamma_C"] == pytest.approx(1.2408, abs=1e-4)
    at_design_strength = replace(found.resistance, unfactored=np.sqrt(25 / 1.5 / 33))
    ((estimate,),) = MONTI.estimate([at_design_strength], settings, None)
    assert working(estimate)["gamma_Rd"] == pytest.approx(1.0836, abs=1e-4)


def test_percentile_example(published):
    (found,) = calibrate(
        comparison_table(MEASURED, PREDICTED), Settings(method="percentile")
    ).factors
    steps = working(found)
    assert (steps["k_m"], steps["d_m"], steps["CoV of d"]) == pytest.approx(
        (1.1407, 1.0050, 0.0702), abs=1e-4
    )
    assert found.value == pytest.approx(1.1407 * 1.0050 * (1 - 3.04 * 0.0702), abs=5e-4)
    assert (
        "not positive"
        in calibrate(published, Settings(method="percentile")).limit_states[1].problem
    )
