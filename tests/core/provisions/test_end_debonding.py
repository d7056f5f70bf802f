"""Monti et al. (2016)."""

import numpy as np
import pytest

from nsm_gui import design
from nsm_gui.core.calibration.percentile import PERCENTILES, percentile_coefficient
from tests.support import LIMIT_STATES, terms_of

# Table 2.1: km·dm, the CoV of the model error, and kk at 5 %, 0.5 % and 0.1 %.
MONTI_TABLE = {
    (1, "sheet"): (0.278, 0.177, 0.192, 0.143, 0.117),
    (1, "laminate"): (0.251, 0.232, 0.152, 0.095, 0.064),
    (2, "sheet"): (0.261, 0.176, 0.182, 0.137, 0.112),
    (2, "laminate"): (0.229, 0.204, 0.149, 0.103, 0.078),
    (3, "sheet"): (0.293, 0.177, 0.204, 0.154, 0.126),
    (3, "laminate"): (0.255, 0.200, 0.169, 0.119, 0.092),
    (4, "sheet"): (0.547, 0.176, 0.370, 0.269, 0.214),
    (4, "laminate"): (0.496, 0.230, 0.294, 0.180, 0.118),
    (5, "sheet"): (0.555, 0.175, 0.375, 0.270, 0.213),
    (5, "laminate"): (0.502, 0.229, 0.297, 0.180, 0.117),
}
CASE = {"check": "ebr-anchorage", "Ef": 230, "tf": 0.165, "bf": 50, "bc": 150, "fcm": 33}
CASE |= {"product": "sheet", "application": "controlled"}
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
    ("keys", "forces"),
    [
        ({"model": "chen-teng"}, [6577, 5412]),
        ({"model": "cnr-dt200"}, [5068, 4180]),
        ({"model": "monti-3", "percentile": 5}, [8482 / 1.2, 6995 / 1.2]),
    ],
)
def test_design_values(keys, forces):
    ours = [design(CASE | keys | {"Lb": Lb}).chosen.resistance for Lb in (200, 50)]
    assert ours == pytest.approx(forces, rel=0.001)


@pytest.mark.parametrize(("case", "product"), MONTI_TABLE)
def test_every_percentile_is_offered(case, product):
    mean, _, *printed = MONTI_TABLE[case, product]
    assert LIMIT_STATES[f"monti-{case}"].coefficients[f"k_{product}"] == mean
    for percentile, k, gamma in zip((5, 0.5, 0.1), printed, (1.2, 1, 1), strict=True):
        keys = {"model": f"monti-{case}", "product": product, "percentile": percentile, "Lb": 200}
        assert design(CASE | keys).record()["factors"] == {"k_k": k, "gamma_k": gamma}


def test_fracture_energies_and_products():
    stiffness = 50 * np.sqrt(2 * 230e3 * 0.165)
    assert predicted("neubauer-rostasy") == pytest.approx(
        stiffness * np.sqrt(0.204 * 1.06**2 * (5 / 3) / 1.125 * 2.565)
    )
    assert predicted("lu") == pytest.approx(stiffness * np.sqrt(0.308 * 1.25 * 2.565**0.5))
    assert predicted("monti-3", product=1) == pytest.approx(predicted("monti-3") * 0.255 / 0.293)
    assert predicted("monti-3", tf=1.2) == pytest.approx(predicted("monti-3", tf=1.2, product=1))


@pytest.mark.parametrize(("case", "product"), MONTI_TABLE)
def test_the_printed_percentiles_follow_from_the_mean_and_scatter(case, product):
    mean, cov, *printed = MONTI_TABLE[case, product]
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
    mean, _, five, half, _ = MONTI_TABLE[3, product]
    assert [1.03 * k / mean for k in (five, five / 1.2, half)] == pytest.approx(printed, abs=0.005)


def test_intermediate_crack():
    strain = terms_of(
        "monti-ic", FIELDS | {"b": 150, "nf": 1, "eps_fu": 1}, k_IC=np.array([0.56, 0.32, 0.18])
    )
    assert strain["eps_fd"] == pytest.approx([0.01304, 0.00745, 0.00419], rel=0.002)
    assert [percentile_coefficient(0.56, 0.262, 0, u) for u in (1.64, 2.58)] == pytest.approx(
        [0.32, 0.18], abs=0.005
    )
