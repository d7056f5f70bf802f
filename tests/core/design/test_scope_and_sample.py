"""A verdict needs tests that cover the case, and enough of them."""

from dataclasses import replace

import numpy as np
import pytest

from nsm_gui import InputError, Settings, calibrate, design
from nsm_gui.core.calibration.refit import refit
from nsm_gui.core.provisions.catalogue import PROVISIONS
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.grouping import Group
from nsm_gui.core.specimens.kind import extra_field
from nsm_gui.files.examples import flexure_beams
from nsm_gui.reports.plain_text import plain_text
from nsm_gui.reports.verdict import verdict
from nsm_gui.reports.working import calculation
from tests.core.design.quick import outcomes
from tests.core.design.random_cases import random_case
from tests.core.design.reference.directed import EBR, WEB
from tests.support import ANCHORAGE, table_with_errors

BAR = ANCHORAGE | {"model": "aci", "Lb": 100, "dg": 30, "demand": 2, "edge": 200}
CALIBRATED = BAR | {"factors": "calibrated"}
TYPED = {"factors": "typed", "gamma_f": 1.4, "eta_c": 0.67, "eta_b": 0.25}
ROUND = {"shape": "round", "df": 8, "bg": 12}
BOND = ("C", "A", "F/A", "A/C")


def without(keys, *names):
    return {key: value for key, value in keys.items() if key not in names}


def scattered(n, mode="C", **columns):
    errors = np.random.default_rng(n).lognormal(0, 0.1, n)
    return table_with_errors(errors, mode, **columns)


def with_ruptures(table, **columns):
    return table.with_rows(0, scattered(40, "F", **columns))


def own(table, formula, **more):
    names = {"k": 60.0, "a": 0.5, **more.pop("values", {})}
    used = tuple((name, value) for name, value in names.items() if name in formula.split())
    model = OwnModel("mine", "Mine", formula, coefficients=used, **more)
    return calibrate(table, Settings(models=["rupture"]).with_own_models(model))


@pytest.mark.parametrize(
    ("changes", "lacking"),
    [
        ({"fibre": "glass"}, "fibre “glass”"),
        (ROUND, "bar shape “round”"),
        ({"bf": 5.5, "df": 6, "bg": 9}, "bar shape “square”"),
    ],
)
@pytest.mark.parametrize("factors", [{}, {"factors": "calibrated"}, TYPED | {"tau_d": 1.7}])
def test_a_category_that_the_tests_lack_withholds_the_verdict(fitted, changes, lacking, factors):
    keys = without(BAR, "bf" * ("shape" in changes)) | changes | factors
    result = design(keys, fitted).record()
    assert (result["passes"], result["required_length"]) == (None, None)
    assert f"the tests behind gamma_f and tau_d lack the {lacking}" in result["no_verdict"]

    overridden = design(keys | {"override_scope": "Maker's report 12"}, fitted)
    assert overridden.chosen.passes
    assert verdict(overridden).style == "conditional"
    assert all(words in str(verdict(overridden).words) for words in (lacking, "Maker's report 12"))


def test_a_strip_a_tenth_wider_than_thick_is_a_strip():
    assert design(BAR | {"bf": 5, "df": 5.6, "bg": 9}).chosen.passes


def with_glass(glass):
    """Sixty carbon strips, and these glass ones."""
    return with_ruptures(scattered(60, fibre="carbon").with_rows(0, glass), fibre="glass")


@pytest.mark.parametrize(("tests", "passes"), [(2, None), (3, True)])
def test_a_category_needs_three_tests_behind_each_factor(tests, passes):
    calibration = calibrate(with_glass(scattered(tests, fibre="glass")))
    keys = CALIBRATED | {"fibre": "glass", "override_sample": "A pilot study"}
    assert design(keys, calibration).chosen.passes is passes


def test_one_test_pasted_three_times_is_one_test():
    calibration = calibrate(with_glass(table_with_errors([1, 1, 1], fibre="glass")))
    assert "lack the fibre" in design(CALIBRATED | {"fibre": "glass"}, calibration).chosen.withheld


@pytest.mark.parametrize(
    ("errors", "passes"), [([0.6, 0.62, 0.64], None), ([1.1, 1.11, 1.12], True)]
)
def test_a_factor_must_hold_for_the_tests_that_are_like_the_case(errors, passes):
    calibration = calibrate(with_glass(table_with_errors(errors, fibre="glass")))
    result = design(CALIBRATED | {"fibre": "glass"}, calibration).chosen
    assert result.passes is passes
    assert ("those like this case (3)" in result.withheld) == (passes is None)


def test_the_ranges_are_those_of_the_tests_that_are_like_the_case():
    fibres = ["glass"] * 3 + ["carbon"] * 37
    table = with_ruptures(scattered(40, fibre=fibres, pf=[90] * 3 + [40] * 37), fibre="carbon")
    result = design(CALIBRATED, calibrate(table)).record()
    assert result["resistance"] == pytest.approx(result["factors"]["tau_d"] * 40 * 100 / 1000)


def test_tests_that_state_no_fibre_cover_carbon_alone():
    calibration = calibrate(with_ruptures(scattered(40)))
    carbon = design(CALIBRATED, calibration)
    assert carbon.chosen.passes
    assert "Provided that the tests’ fibre is carbon" in str(verdict(carbon).words)
    assert any("do not state their fibre" in str(warning) for warning in carbon.warnings)
    assert design(CALIBRATED | {"fibre": "glass"}, calibration).chosen.passes is None


@pytest.mark.parametrize(("n", "passes"), [(21, None), (23, True)])
def test_a_factor_half_a_beta_short_withholds_the_verdict(n, passes):
    """Student's distribution gives 3.27 for 21 tests, and 3.31 for 23."""
    calibration = calibrate(with_ruptures(scattered(n)))
    assert design(CALIBRATED, calibration).chosen.passes is passes
    overridden = design(CALIBRATED | {"override_sample": "A pilot study"}, calibration)
    assert overridden.chosen.passes
    assert ("A pilot study" in str(verdict(overridden).words)) == (passes is None)


def test_each_reason_overrides_only_its_own_doubt():
    calibration = calibrate(with_ruptures(scattered(5)))
    glass = CALIBRATED | {"fibre": "glass"}
    reasons = {"override_scope": "Tried on site", "override_sample": "A pilot study"}
    for key, reason in reasons.items():
        assert design(glass | {key: reason}, calibration).chosen.passes is None
    assert len(design(glass | reasons, calibration).record()["overrides"]) == 2


@pytest.mark.parametrize("reason", ["", "  ", "-", 1, True, "a" * 501])
def test_an_override_needs_words(reason):
    with pytest.raises(InputError, match="override_scope: "):
        design(BAR | {"override_scope": reason})


def test_no_reason_overrides_a_range_of_the_factors_own_tests_or_a_member(fitted):
    deep = ANCHORAGE | {"dg": 60, "Lb": 130, "override_scope": "It is fine"}
    assert design(deep).chosen.resistance == pytest.approx(8027, rel=1e-3)
    assert design(BAR | {"edge": 50, "override_scope": "It is fine"}).chosen.passes is False


def test_a_typed_factor_has_the_published_scope_unless_a_reason_says_why_not():
    deep = ANCHORAGE | TYPED | {"dg": 60, "Lb": 130}
    assert design(deep).chosen.resistance == pytest.approx(8027, rel=1e-3)
    own_tests = design(deep | {"override_scope": "Our own deep grooves"})
    assert own_tests.chosen.resistance > 23_000
    assert "groove depth is credited beyond the published tests" in str(verdict(own_tests).words)


def test_pasted_rows_are_named_and_earn_no_verdict():
    four = scattered(4)
    pasted = four.take(np.tile(np.arange(4), 10))
    calibration = calibrate(with_ruptures(pasted), Settings(method="annex-d"))
    assert any("36 of its 40 specimens are duplicates" in str(w) for w in calibration.warnings)
    result = design(CALIBRATED, calibration).record()
    assert "allowing for their number (4)" in result["no_verdict"]
    assert any("duplicates" in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    "name", ["k_c", "eta", "η", "R_t", "R_d", "n", "F_d", "gamma_f", "f_ck", "u"]
)
def test_renaming_a_coefficient_changes_nothing(published, name):
    def designed(coefficient):
        formula = f"{coefficient} * pf * Lb ^ 0.5"
        calibration = own(published, formula, values={coefficient: 60.0}, modes=BOND)
        result = design(CALIBRATED | {"model": "mine", "bars": 2}, calibration)
        return without(result.record(), "warnings"), plain_text(calculation(result))

    assert designed(name) == designed("k")


@pytest.mark.parametrize("member", ["plate", "web", "nsm_beam", "ebr_beam"])
def test_no_symbol_of_any_rule_is_special_as_a_coefficient(member, calibration_for):
    keys = random_case(member, "calibrated", 0)
    table = calibration_for(keys).table
    size = "As * fy * d" if "beam" in member else "Ef * tf"

    def outcome(name):
        model = OwnModel("mine", "Mine", f"{name} * {size}", coefficients=((name, 0.9),))
        calibration = calibrate(table, Settings(models=[]).with_own_models(model))
        return outcomes(keys, calibration, "mine")["mine"]

    assert outcome("k").resistance > 0
    for name in ("k_c", "q_min", "k_q", "alpha_d", "g", "kappa", "x_0", "M_p", "f_ck", "tau_b"):
        assert outcome(name) == outcome("k")


def test_a_users_column_is_not_one_of_our_terms():
    table = with_ruptures(scattered(40))
    table = replace(
        table,
        fields=(*table.fields, extra_field("f_ck", True)),
        columns={**table.columns, "f_ck": np.full(len(table), 7.0)},
    )
    with pytest.raises(InputError, match="a design case has no f_ck"):
        design(CALIBRATED | {"model": "mine"}, own(table, "k * Lb * f_ck"))


@pytest.mark.parametrize(
    ("formula", "key", "enough", "less"), [("k * pf", "Lb", 100, 99), ("k * Lb", "fck", 30, 29)]
)
def test_a_formula_says_nothing_below_the_tests_of_what_it_ignores(formula, key, enough, less):
    calibration = own(with_ruptures(scattered(40)), formula, modes=BOND)
    keys = without(CALIBRATED, "concrete") | {"model": "mine", "fck": 30}
    assert design(keys | {key: enough}, calibration).chosen.passes
    weak = keys | {key: less}
    assert "the formula ignores" in design(weak, calibration).chosen.withheld
    overridden = design(weak | {"override_scope": "Tried on site"}, calibration)
    assert (overridden.chosen.passes, len(overridden.chosen.overrides)) == (True, 1)
    if key == "Lb":
        assert design(weak, calibration).record()["required_length"] == pytest.approx(100)


def test_replicates_say_nothing_of_an_exponent():
    table = with_ruptures(scattered(40))
    keys = CALIBRATED | {"model": "mine"}
    loose, fixed = (own(table, f, modes=BOND) for f in ("k * Lb ^ a", "k * Lb ^ 0.5"))
    assert design(keys, loose).chosen.passes
    assert "do not determine" in design(keys | {"Lb": 99}, loose).chosen.withheld
    assert design(keys | {"Lb": 99}, fixed).chosen.passes
    longer = design(keys | {"Lb": 300}, fixed).chosen
    assert longer.resistance == pytest.approx(design(keys, fixed).chosen.resistance)


def test_a_model_of_some_failures_does_not_decide(published):
    keys = CALIBRATED | {"model": "mine"}
    for choice in ({"modes": ("C",)}, {"group": Group("failure_mode", "C")}):
        withheld = design(keys, own(published, "k * pf * Lb ^ a", **choice)).chosen.withheld
        assert "leave out the failures of mode A, F/A and A/C" in withheld
    with pytest.raises(InputError, match='"mine" is not one of'):
        design(keys, own(published, "k * Af", modes=("F",)))


def test_a_model_of_a_group_decides_only_within_it(published):
    keys, formula = CALIBRATED | {"model": "mine"}, "k * pf * Lb ^ a"
    by_length = own(published, formula, group=Group("Lb", limits=(80, 300)))
    found = [design(keys | {"Lb": Lb}, by_length).chosen for Lb in (79, 80, 300, 301)]
    assert [one.passes for one in found] == [None, True, True, None]
    assert found[1].provisos == ('the member is like the tests of the group "Lb 80 to 300"',)
    by_modulus = own(published, formula, group=Group("Ef", limits=(120, 166)))
    found = [design(keys | {"Ef": Ef}, by_modulus).chosen.passes for Ef in (165, 167)]
    assert found == [True, None]
    by_result = own(published, formula, group=Group("Fmax", limits=(30, 300)))
    assert "chosen by their own result" in design(keys, by_result).chosen.withheld


def with_own_formula(calibration, formula, column=None):
    table = calibration.table
    if column:
        name, cell = column
        fields = (*table.fields, extra_field(name, False))
        cells = np.full(len(table), cell, dtype=object)
        table = replace(table, fields=fields, columns={**table.columns, name: cells})
    model = OwnModel("mine", "Mine", formula)
    return calibrate(table, Settings(models=[]).with_own_models(model))


OWN = {"factors": "calibrated", "model": "mine", "demand": 0.1, "override_sample": "It is crude"}
BEAM, STRIPS = EBR | OWN, WEB | OWN
OF_BEAMS, OF_STRIPS = "As * fy * d", "wf * tf * Ef * d / 50000"


@pytest.mark.parametrize(
    ("keys", "formula", "change", "reason"),
    [
        (BEAM, OF_BEAMS, {"Ef": 20}, "ignores the modulus"),
        (BEAM, OF_BEAMS, {"ffk": 200}, "ignores the rupture strain"),
        (BEAM, OF_BEAMS, {"tf": 4}, "ignores the thickness"),
        (STRIPS, OF_STRIPS, {"eps_fu": 0.001}, "ignores the rupture strain"),
        (STRIPS, OF_STRIPS, {"sf": 600, "wf": 500}, "ignores the spacing"),
        (STRIPS, OF_STRIPS, {"dfv": 100}, "bonded over less than the steel’s depth"),
    ],
)
def test_a_users_formula_says_nothing_on_the_weak_side_of_its_tests(
    keys, formula, change, reason, calibration_for
):
    calibration = with_own_formula(calibration_for(keys), formula)
    assert outcomes(keys, calibration, "mine")["mine"].passes
    assert reason in outcomes(keys | change, calibration, "mine")["mine"].withheld


def test_every_column_that_a_formula_can_read_has_a_range():
    for member in {member for provision in PROVISIONS for member in provision.members}:
        kind = member.tests.kind
        for field in kind.fields:
            if field.numeric and field.name not in (kind.measured, kind.strength):
                assert any(one.is_among({field.name}) for one in member.ranges), field.name


def test_the_height_earns_no_credit_beyond_the_tests(calibration_for):
    calibration = with_own_formula(calibration_for(BEAM), "As * fy * h")
    table = calibration.table
    highest = table.values("h")[np.isnan(table.values("dg"))].max()
    tall, tested = (outcomes(BEAM | {"h": h}, calibration, "mine")["mine"] for h in (3000, highest))
    assert tall.resistance == pytest.approx(tested.resistance)


@pytest.mark.parametrize(("keys", "formula"), [(BEAM, OF_BEAMS), (STRIPS, OF_STRIPS)])
def test_a_column_of_the_users_can_state_the_fibre(keys, formula, calibration_for):
    calibration = with_own_formula(calibration_for(keys), formula, ("FRP type", "GFRP"))
    assert "lack the fibre “carbon”" in outcomes(keys, calibration, "mine")["mine"].withheld
    assert outcomes(keys | {"fibre": "glass"}, calibration, "mine")["mine"].passes


def test_a_bond_shorter_than_any_test_has_no_greater_stress(published):
    calibration = own(published, "k * pf * Lb ^ a", modes=BOND)
    for rule, keys in (("aci-modified", BAR), ("mine", CALIBRATED)):
        short, shortest = (outcomes(keys | {"Lb": Lb}, calibration)[rule] for Lb in (5, 40))
        assert short.resistance == pytest.approx(shortest.resistance / 8)
    needed = design(BAR | {"model": "aci-modified", "demand": 4}).record()["required_length"]
    assert needed == pytest.approx(4000 / (61.6 * (28 / 42.8 / 40) ** 0.55 * 42.8))


def test_what_is_missing_is_named(published, calibration_for):
    model = OwnModel("mine", "Mine", "60 * pf * Lb ^ 0.5")
    alone = calibrate(published, Settings(models=[]).with_own_models(model))
    with pytest.raises(InputError, match="no factor gamma_f; calibrate rupture too"):
        design(CALIBRATED | {"model": "mine"}, alone)
    with pytest.raises(InputError, match="it needs hf"):
        design(BEAM, with_own_formula(calibration_for(BEAM), "As * fy * (d + hf)"))


def test_any_other_anchorage_model_is_capped_by_rupture(published):
    calibration = own(published, "k * pf * Lb ^ a", modes=BOND)
    result = design(CALIBRATED | {"model": "mine", "ffk": 300}, calibration).record()
    assert (result["resistance"], result["governing"]) == (pytest.approx(8.4 / 1.41), "rupture")


def test_a_refit_keeps_no_credit_for_length_beyond_its_tests(published):
    model = refit(published, Settings(), "aci-debonding", "log")[0].model
    calibration = calibrate(published, Settings().with_own_models(model))
    found = outcomes(CALIBRATED | {"Lb": 500}, calibration)
    assert found["aci"].resistance == pytest.approx(1.77 * 42.8 * 0.5)
    assert found[model.id].resistance == pytest.approx(1.77 * 42.8 * 0.46)


def test_a_factor_from_bonded_plates_does_not_decide_for_nsm(calibration_for):
    keys = random_case("nsm_beam", "calibrated", 0)
    table = calibration_for(keys).table
    bonded = table.with_used(np.flatnonzero(table.values("dg") > 0), False)
    found = outcomes(keys, calibrate(bonded, Settings(models=["no-debonding"])))
    assert "lack the technique “NSM”" in found["no-debonding"].withheld


def test_a_calibrated_beam_shows_no_gain_that_the_eurocode_would_not():
    keys = {
        "check": "flexure", "b": 120, "h": 170, "d": 146, "As": 39.27, "fy": 788, "fcm": 52.2,
        "bf": 1.4, "df": 9.6, "bg": 4, "dg": 10, "Ef": 158.8, "ffk": 2740, "factors": "calibrated",
    }  # fmt: skip
    result = design(keys, calibrate(flexure_beams(), Settings(beta=6))).record()
    force = 39.27 * 788 / 1.15
    plain = force * (146 - 99 / 238 * force / (17 / 21 * 44.2 / 1.5 * 120)) / 1e6
    assert result["gain"] == pytest.approx(100 * (result["resistance"] / plain - 1))
    assert result["gain"] < 0
    assert any(f"less than the {plain:.4g} kNm" in warning for warning in result["warnings"])


def test_every_category_that_is_lacking_is_named(fitted):
    withheld = design(
        without(CALIBRATED, "bf") | ROUND | {"fibre": "glass"}, fitted
    ).chosen.withheld
    assert "fibre “glass”" in withheld
    assert "shape “round”" in withheld


def test_rupture_tests_say_nothing_of_bond():
    table = with_ruptures(scattered(40), Lb=20, fcm=21)
    keys = without(CALIBRATED, "concrete") | {"fck": 20}
    assert "ignores the mean cylinder strength" in design(keys, calibrate(table)).chosen.withheld


def test_weak_concrete_earns_no_credit_from_a_formula_that_rewards_it():
    calibration = own(with_ruptures(scattered(40)), "k * pf * Lb / fcm", modes=BOND)
    keys = without(CALIBRATED, "concrete") | {"model": "mine"}
    weak, tested = (design(keys | {"fck": fck}, calibration).chosen for fck in (16, 30))
    assert weak.resistance == pytest.approx(tested.resistance)


def test_an_undetermined_formula_decides_down_to_the_least_test():
    table = with_ruptures(scattered(40, Lb=np.linspace(100, 102, 40)))
    loose = own(table, "k * Lb * pf ^ a", modes=BOND)
    keys = CALIBRATED | {"model": "mine"}
    assert [design(keys | {"Lb": Lb}, loose).chosen.passes for Lb in (99, 101)] == [None, True]


def test_a_group_of_a_column_without_a_unit_has_its_limits_as_written():
    group = Group("nf", limits=(1, 3.5))
    model = OwnModel("mine", "Mine", "k * As * fy * d", coefficients=(("k", 1.5),), group=group)
    calibration = calibrate(flexure_beams(), Settings().with_own_models(model))
    keys = {
        "check": "flexure", "b": 120, "h": 170, "d": 146, "As": 39.27, "fy": 788, "fcm": 52.2,
        "bf": 1.4, "df": 9.6, "bg": 4, "dg": 10, "Ef": 158.8, "ffk": 2740, "factors": "calibrated",
        "model": "mine",
    }  # fmt: skip
    found = [design(keys | {"bars": bars}, calibration).chosen.withheld for bars in (3, 4)]
    assert ["only for the group" in withheld for withheld in found] == [False, True]


def test_a_round_bar_ruptures_over_the_area_of_its_circle():
    keys = without(BAR, "bf") | ROUND | TYPED | {"tau_d": 5, "Lb": 1000, "ffk": 1000}
    chosen = design(keys | {"override_scope": "Tested by the maker"}).chosen
    assert chosen.resistance == pytest.approx(np.pi * 4**2 * 1000 / 1.4)
