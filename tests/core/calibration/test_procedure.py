from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from nsm_gui import (
    InputError,
    Lognormal,
    Materials,
    Normal,
    Settings,
    Weibull,
    calibrate,
    load_specimens,
)
from nsm_gui.core.equations.steps import line
from nsm_gui.core.members.anchorage import ANCHORAGE
from nsm_gui.core.provisions import catalogue
from nsm_gui.core.provisions.provision import Provision, RandomInput
from tests.support import FIVE_LIMIT_STATES, factor, result_of, table_with_errors, values

FAMILIES = ["normal", "lognormal", "weibull"]
SPREAD = [0.85, 0.88, 0.92, 0.97, 1.05, 1.18, 1.40, 1.75]


def test_the_fit_keeps_its_location_at_zero():
    tau_d = factor(calibrate(table_with_errors(SPREAD)), "tau_d")
    assert tau_d.value / 6.9 == pytest.approx(0.534, abs=0.0005)
    assert tau_d.printed is None


def test_every_row_is_used_or_has_one_reason(published):
    table = published.with_used([40], False).with_cells([41], "failure_mode", "")
    result = calibrate(table.with_cells([42], "Fmax", np.nan))
    for state in result.limit_states:
        rows = np.concatenate([state.sample.rows, *(e.rows for e in state.sample.exclusions)])
        assert sorted(rows) == list(range(128))
    reasons = {e.reason: list(e.rows) for e in result_of(result, "aci-debonding").sample.exclusions}
    assert reasons == {
        "unticked": [40],
        "no failure mode": [41],
        "no value of Fmax": [42],
        "failure mode F": list(range(32)),
    }


@pytest.mark.parametrize("method", ["fitted", "exact", "monte-carlo"])
@pytest.mark.parametrize(
    ("errors", "problem"), [([], "too few"), ([0.9, 1.1], "too few"), ([1.1] * 5, "no scatter")]
)
def test_a_limit_state_that_fails_says_why_and_the_others_go_on(method, errors, problem):
    table = table_with_errors([*errors, *SPREAD], mode=["F"] * len(errors) + ["C"] * 8)
    result = calibrate(table, Settings(method=method, draws=50_000))
    assert problem in result_of(result, "rupture").problem
    assert {f.symbol for f in result.factors} == {"tau_d", "eta", "eta_c"}
    is_warned = any(f"FRP rupture has no factor: {problem}" in str(w) for w in result.warnings)
    assert is_warned == bool(errors)  # a model that fits no row is only listed
    assert any("rests on only 8 specimens" in str(w) for w in result.warnings)


@pytest.mark.parametrize("method", ["fitted", "exact", "monte-carlo"])
def test_a_wide_normal_has_no_factor(published, method):
    settings = Settings(method=method, families={"aci-debonding": "normal"}, draws=50_000)
    result = calibrate(published, settings)
    assert "not positive" in result_of(result, "aci-debonding").problem
    assert len(result.factors) == 22


def test_a_normal_material_that_reaches_zero_has_no_factor(published):
    result = calibrate(published, Settings(materials=Materials(fc_family="normal", fc_cov=0.45)))
    assert "not above zero" in result_of(result, "sa-debonding").problem


def test_an_empty_table_gives_reasons(published):
    result = calibrate(published.without_rows(range(128)))
    assert [r.problem[:7] for r in result.limit_states] == ["too few"] * 5


@pytest.mark.parametrize("size", [1e-300, 1e300])
def test_absurd_numbers_are_left_out_with_a_reason(published, size):
    result = result_of(calibrate(published.with_cells([50], "Fmax", size)), "aci-debonding")
    assert len(result.sample) == 95
    assert list(result.sample.exclusions[-1].rows) == [50]


@pytest.mark.parametrize("scatter", [0.002, 0.02, 0.15])
@pytest.mark.parametrize("family", FAMILIES)
def test_exact_agrees_with_integration_over_the_other_variable(family, scatter):
    errors = 1 + scatter * np.random.default_rng(4).standard_normal(40)
    settings = Settings(method="exact", families={"rupture": family})
    gamma_f = factor(calibrate(table_with_errors(errors, "F"), settings), "gamma_f")

    fit = gamma_f.resistance.distribution.error
    delta = {
        "normal": lambda: stats.norm(errors.mean(), errors.std()),
        "lognormal": lambda: stats.lognorm(*stats.lognorm.fit(errors, floc=0)),
        "weibull": lambda: stats.weibull_min(fit.shape, scale=fit.scale),
    }[family]()
    ffu = stats.weibull_min(15.9, scale=2777)
    design = ffu.ppf(0.05) / gamma_f.value
    failing, _ = integrate.quad(
        lambda d: delta.pdf(d) * ffu.cdf(design / d), max(delta.ppf(1e-13), 1e-9), delta.isf(1e-13)
    )
    assert failing == pytest.approx(stats.norm.cdf(-3.04), rel=1e-5)


def test_materials_and_gamma_c_enter_as_the_closed_form_says(published):
    materials = Materials(Ef=Lognormal.from_moments(150e3, 15e3), fc_cov=0.15, gamma_c=1.3)
    result = calibrate(published, Settings(method="exact", materials=materials))
    var_fc, var_Ef = np.log1p(0.15**2), np.log1p(0.1**2)
    mu = -0.06881 + 0.335 * (np.log(38 / (30 / 1.3)) - var_fc / 2) - var_Ef / 4
    sigma = np.sqrt(0.17729**2 + 0.335**2 * var_fc + var_Ef / 4)
    assert factor(result, "eta_c", "C30/37").value == pytest.approx(
        np.exp(mu - 3.04 * sigma), rel=3e-5
    )


def test_a_model_without_a_design_form_gets_a_global_factor(published, monkeypatch):
    capped = Provision(
        id="capped",
        name="Capped",
        members=(ANCHORAGE,),
        sources=(),
        steps=(line("Force", "F = min(A_f * f_fu, 100 * L_b)", None, "A test"),),
        random_inputs={"ffu": RandomInput("ffu")},
    )
    monkeypatch.setattr(catalogue, "PROVISIONS", (capped,))
    result = calibrate(replace(published), Settings(models=["capped"]))  # a table keeps its flags
    # At the median specimen the length governs, so only the model error is random.
    column = published.columns
    logs = np.log(
        1e3 * column["Fmax"] / np.minimum(column["Af"] * column["ffu"], 100 * column["Lb"])
    )
    assert result.factors[0].value == pytest.approx(
        np.exp(logs.mean() - 3.04 * logs.std()), rel=1e-5
    )
    assert any("median specimen" in str(w) for w in result.warnings)


@given(seed=st.integers(0, 2**32))
def test_row_order_changes_nothing(published, fitted, seed):
    shuffled = published.take(np.random.default_rng(seed).permutation(128))
    assert values(calibrate(shuffled)) == values(fitted)
    assert shuffled.fingerprint == published.fingerprint


@pytest.mark.exhaustive
@given(
    beta=st.floats(1, 6),
    more=st.floats(0.01, 2),
    family=st.sampled_from(FAMILIES),
    method=st.sampled_from(["fitted", "exact", "annex-d", "monti", "percentile"]),
)
def test_a_higher_target_never_raises_a_resistance(published, beta, more, family, method):
    families = dict.fromkeys(FIVE_LIMIT_STATES, family)
    lax = Settings(method=method, beta=beta, families=families)
    before = {(f.symbol, f.concrete_class): f for f in calibrate(published, lax).factors}
    for strict in calibrate(published, replace(lax, beta=beta + more)).factors:
        assert strict.design_value < before[strict.symbol, strict.concrete_class].design_value


def test_models_and_limit_states_can_be_chosen(published):
    chosen = calibrate(published, Settings(models=["sa", "aci-debonding"]))
    assert [r.limit_state.id for r in chosen.limit_states] == [
        "aci-debonding",
        "sa-concrete",
        "sa-debonding",
    ]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Settings(beta=0), "beta must be above 0"),
        (lambda: Settings(beta=float("nan")), "beta must be"),
        (lambda: Settings(beta=38), "at most 8, not 38"),
        (lambda: Settings(alpha_r=1.2), "alpha_R"),
        (lambda: Settings(draws=10**8 + 1), "limit of 100,000,000"),
        (lambda: Settings(method="monte-carlo", beta=6), "needs at least"),
        (lambda: Settings(seed=-1), "seed"),
        (lambda: calibrate(load_specimens(), Settings(models=["acl"])), 'no model "acl"'),
        (lambda: Settings(families={"rupture": "beta"}), "Model error of rupture"),
        (lambda: Materials(gamma_c=0.5), "gamma_c"),
        (lambda: Materials(ffu=Normal(2000, 1500)), "FRP strength: the coefficient"),
        (lambda: Materials(Ef=Weibull(0.001, 5)), "FRP modulus: the coefficient"),
        (lambda: Weibull(-1, 5), "shape must be above zero"),
    ],
)
def test_impossible_settings_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_tests_of_another_frp_or_in_other_units_are_warned_about():
    glass = calibrate(
        table_with_errors(SPREAD, "F", ffu=800, Af=34.5), Settings(models=["rupture"])
    )
    assert any("may be for another FRP" in str(w) for w in glass.warnings)
    thousandfold = calibrate(table_with_errors(np.array(SPREAD) / 1000), Settings(models=["aci"]))
    assert any("times the predictions. Check the units" in str(w) for w in thousandfold.warnings)
