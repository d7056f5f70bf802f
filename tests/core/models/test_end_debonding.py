"""Monti et al. (2016)."""

import numpy as np
import pytest

from nsm_gui.core.calibration.percentile import PERCENTILES, percentile_coefficient
from nsm_gui.core.models import end_debonding as models
from nsm_gui.core.models.catalogue import LIMIT_STATES
from nsm_gui.core.models.derivation import work_out
from nsm_gui.core.models.strain_limits import INTERMEDIATE_CRACK, screening_parameter

SHEET = {
    "E_f": 230e3,
    "t_f": 0.165,
    "b_f": 50,
    "b_c": 150,
    "f_cm": 33,
    "f_ctm": 2.565,
    "L_b": np.array([200, 50]),
}
FIELDS = {
    "Ef": 230e3,
    "tf": 0.165,
    "bf": 50,
    "bc": 150,
    "fcm": 33,
    "fctm": 2.565,
    "Lb": np.array([200, 50]),
    "product": np.nan,
}


def predicted(model, **changes):
    state = LIMIT_STATES[model]
    return state.resistance({name: (FIELDS | changes)[name] for name in state.inputs})


@pytest.mark.parametrize(
    ("model", "forces"),
    [
        ("fib-14", [11593, 9561]),
        ("chen-teng", [11145, 9170]),
        ("cnr-dt200", [10880, 8972]),
        ("monti-3", [12183, 10047]),
    ],
)
def test_mean_values(model, forces):
    assert predicted(model) == pytest.approx(forces, rel=0.001)


@pytest.mark.parametrize(
    ("lines", "factors", "forces"),
    [
        (models.CHEN_TENG_DESIGN, {"alpha_k": 0.315, "gamma_b": 1.25}, [6577, 5412]),
        (models.CNR_DESIGN, {"k_Gk": 0.03, "gamma_fd": 1.2, "gamma_c": 1.5}, [5068, 4180]),
        (models.MONTI_CASES[3], {"k": 0.204}, [8482, 6995]),
    ],
)
def test_design_values(lines, factors, forces):
    assert work_out(lines, SHEET | factors)["R_t"] == pytest.approx(forces, rel=0.001)


def test_fracture_energies_and_products():
    stiffness = 50 * np.sqrt(2 * 230e3 * 0.165)
    assert predicted("neubauer-rostasy") == pytest.approx(
        stiffness * np.sqrt(0.204 * 1.06**2 * (5 / 3) / 1.125 * 2.565)
    )
    assert predicted("lu") == pytest.approx(stiffness * np.sqrt(0.308 * 1.25 * 2.565**0.5))
    assert predicted("monti-3", product=1) == pytest.approx(predicted("monti-3") * 0.255 / 0.293)
    assert predicted("monti-3", tf=1.2) == pytest.approx(predicted("monti-3", tf=1.2, product=1))


@pytest.mark.parametrize(("case", "product"), models.MONTI_TABLE)
def test_the_printed_percentiles_follow_from_the_mean_and_scatter(case, product):
    mean, cov, *printed = models.MONTI_TABLE[case, product]
    terms = []
    for name, tie in LIMIT_STATES[f"monti-{case}"].random_inputs.items():
        nudged = predicted(f"monti-{case}", **{name: FIELDS[name] * 1.0001}) / predicted(
            f"monti-{case}"
        )
        terms.append((nudged[0] - 1) / 0.0001 * (tie.cov or tie.sd / 33))
    ours = [
        percentile_coefficient(mean, cov, np.linalg.norm(terms), u) for u in PERCENTILES.values()
    ]
    assert ours == pytest.approx(printed, abs=0.002)


@pytest.mark.parametrize(
    ("product", "printed"), [("sheet", [0.72, 0.60, 0.54]), ("laminate", [0.68, 0.57, 0.48])]
)
def test_printed_means_of_predicted_over_measured(product, printed):
    mean, _, five, half, _ = models.MONTI_TABLE[3, product]
    assert [1.03 * k / mean for k in (five, five / 1.2, half)] == pytest.approx(printed, abs=0.005)


def test_intermediate_crack():
    known = SHEET | {"b": 150, "n_f": 1, "eps_fu": 1, "k_IC": np.array([0.56, 0.32, 0.18])}
    assert work_out(INTERMEDIATE_CRACK.limit, known)["eps_fd"] == pytest.approx(
        [0.01304, 0.00745, 0.00419], rel=0.002
    )
    assert [percentile_coefficient(0.56, 0.262, 0, u) for u in (1.64, 2.58)] == pytest.approx(
        [0.32, 0.18], abs=0.005
    )
    assert screening_parameter(40, 30, 70) == 0.25
