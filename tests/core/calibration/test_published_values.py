"""Coelho, Neves and Sena-Cruz's factors, computed from the bundled tests."""

import numpy as np
import pytest

from nsm_gui import Materials, Settings, calibrate
from tests.support import factor, result_of

# class, eta_c fitted, eta_c exact, eta_c printed, eta_b, eta_b printed
BY_CLASS = [
    ("C12/15", 0.7332, 0.7324, 0.73, 0.2893, 0.29),
    ("C16/20", 0.7077, 0.7070, 0.71, 0.2716, 0.27),
    ("C20/25", 0.6916, 0.6909, 0.69, 0.2606, 0.26),
    ("C25/30", 0.6781, 0.6774, 0.68, 0.2515, 0.25),
    ("C30/37", 0.6688, 0.6681, 0.67, 0.2454, 0.25),
    ("C35/45", 0.6620, 0.6613, 0.66, 0.2409, 0.24),
    ("C40/50", 0.6568, 0.6561, 0.66, 0.2375, 0.24),
    ("C45/55", 0.6527, 0.6520, 0.65, 0.2349, 0.24),
    ("C50/60", 0.6493, 0.6487, 0.65, 0.2328, 0.23),
    ("C55/67", 0.6466, 0.6460, 0.65, 0.2310, 0.23),
]


def near(expected):
    return pytest.approx(expected, abs=0.0005)


@pytest.fixture(scope="module")
def exact(published):
    return calibrate(published, Settings(method="exact"))


def test_target_probability():
    assert Settings().probability == pytest.approx(0.00118289, abs=5e-9)


def test_default_materials():
    materials = Materials()
    assert materials.ffu.mean == pytest.approx(2686.46, abs=0.005)
    assert materials.ffu.quantile(0.05) == pytest.approx(2303.82, abs=0.005)
    assert materials.Ef.mean == pytest.approx(177_166, abs=0.5)


@pytest.mark.parametrize(
    ("limit_state", "n", "family", "mu", "sigma", "digit"),
    [
        ("rupture", 32, "normal", 0.9501, 0.0830, 1e-4),
        ("aci-debonding", 96, "lognormal", 0.15383, 0.49772, 1e-5),
        ("aci-modified-debonding", 96, "lognormal", -0.06976, 0.28950, 1e-5),
        ("sa-concrete", 35, "lognormal", -0.06881, 0.17729, 1e-5),
        ("sa-debonding", 39, "lognormal", -0.06655, 0.56545, 1e-5),
    ],
)
def test_model_errors(fitted, limit_state, n, family, mu, sigma, digit):
    result = result_of(fitted, limit_state)
    assert (len(result.sample), result.model_error.family) == (n, family)
    assert (result.model_error.mu, result.model_error.sigma) == pytest.approx(
        (mu, sigma), abs=digit / 2
    )


@pytest.mark.parametrize(
    ("symbol", "by_fit", "by_exact", "printed"),
    [
        ("gamma_f", 1.4001, 1.4380, 1.4),
        ("tau_d", 1.7723, 1.7723, 1.77),
        ("eta", 0.3868, 0.3868, 0.38),
    ],
)
def test_single_factors(fitted, exact, symbol, by_fit, by_exact, printed):
    assert factor(fitted, symbol).value == near(by_fit)
    assert factor(exact, symbol).value == near(by_exact)
    assert factor(fitted, symbol).printed == printed


@pytest.mark.parametrize("row", BY_CLASS, ids=lambda row: row[0])
def test_factors_by_class(fitted, exact, row):
    name, c_fitted, c_exact, c_printed, b, b_printed = row
    assert factor(fitted, "eta_c", name).value == near(c_fitted)
    assert factor(exact, "eta_c", name).value == near(c_exact)
    assert factor(fitted, "eta_b", name).value == near(b)
    assert factor(exact, "eta_b", name).value == near(b)
    assert factor(fitted, "eta_c", name).printed == c_printed
    assert factor(fitted, "eta_b", name).printed == b_printed


def test_the_published_rupture_factor_falls_short_and_says_so(fitted):
    gamma_f = factor(fitted, "gamma_f")
    assert gamma_f.printed_beta == pytest.approx(3.64, abs=0.005)
    assert gamma_f.achieved_beta == pytest.approx(3.64, abs=0.005)
    assert gamma_f.resistance.distribution.mean == pytest.approx(2552.5, abs=0.05)
    assert gamma_f.resistance.distribution.sd == pytest.approx(298.35, abs=0.005)
    assert "3.64, short of the target 3.8" in str(fitted.warnings[0])


def test_all_23_exact_factors_deliver_the_target(exact):
    assert [f.achieved_beta for f in exact.factors] == pytest.approx([3.8] * 23, abs=1e-6)


@pytest.mark.parametrize(("beta", "tau_d"), [(3.3, 2.1627), (4.3, 1.4524)])
def test_other_reliability_classes(published, beta, tau_d):
    assert factor(calibrate(published, Settings(beta=beta)), "tau_d").value == near(tau_d)


@pytest.mark.parametrize(
    ("name", "fck", "concrete", "debonding"),
    [
        ("C12/15", 12, (1088.39, 197.8), (6.62, 4.06)),
        ("C30/37", 30, (1348.87, 244.79), (9.73, 5.98)),
        ("C55/67", 55, (1597.68, 289.77), (13.18, 8.12)),
    ],
)
def test_printed_moments_of_the_resistance(fitted, name, fck, concrete, debonding):
    for symbol, scale, printed in (
        ("eta_c", np.sqrt(177_166 * (fck / 1.5) ** 0.67), concrete),
        ("eta_b", (fck / 1.5) ** 0.6, debonding),
    ):
        product = factor(fitted, symbol, name).resistance.distribution
        assert (product.mean * scale, product.sd * scale) == pytest.approx(printed, rel=0.005)


def test_rounding_for_design_goes_to_the_safe_side(fitted):
    rounded = [factor(fitted, symbol).for_design for symbol in ("gamma_f", "tau_d", "eta")]
    assert rounded == [1.41, 1.77, 0.38]


def test_only_the_three_shallow_grooves_are_flagged(fitted):
    (flagged,) = (caution.text for caution in fitted.cautions if len(caution.rows))
    assert "row 69 (TS1-3.6-C0), row 70 (TS1-3.6-C0R) and row 72 (TS2-6.0-C0)" in str(flagged)


def test_printed_values_are_marked_when_the_inputs_differ(published, fitted):
    assert fitted.repeats_publication
    assert not calibrate(published.with_used([0], False)).repeats_publication
    assert not calibrate(published, Settings(beta=4.3)).repeats_publication
