"""From checks to one verdict: waivers, conditions, overrides, and where the factors come from."""

import pytest
from pytest import approx  # noqa: PT013

from nsm_gui import calibrate, design, load_specimens
from nsm_gui.core.design.beam.engine import by_route, read_beam
from nsm_gui.core.design.beam.results import Outcome
from nsm_gui.core.members.case import CaseError
from nsm_gui.core.provisions.routes.aci import ROUTE
from tests.core.design.beam.beams import (
    ACI,
    EBR,
    END_WRAP,
    EUROCODE,
    NSM,
    PLAIN,
    ROUTES,
    SLAB,
    STRIPS,
    TYPED,
    by,
    case_of,
    designed,
)

RULES = ("sa-every-limit-state", "sa", "aci-modified", "aci")
TYPED_FACTORS = {
    "factors": "typed", "gamma_f": 1.5, "tau_d": 1.9, "eta": 0.41, "eta_c": 0.62, "eta_b": 0.27,
}  # fmt: skip
GLASS = NSM | {"fibre": "glass"}


@pytest.mark.parametrize(
    ("route", "governing", "utilisation"),
    [(EUROCODE, "bending", 305.02 / 334.55), (ACI, "steel-stress", 330.19 / 400)],
)
def test_a_plain_pass_and_its_record(route, governing, utilisation):
    record = designed(NSM, model=route).record()
    assert (record["model"], record["passes"], record["verdict"]) == (route, True, "pass")
    assert (record["governing"], record["utilisation"]) == (governing, approx(utilisation, 0.002))
    assert (record["no_verdict"], record["problem"], record["provided_that"]) == (None, None, [])
    assert [one["model"] for one in record["models"]] == [EUROCODE, ACI]
    for check in record["checks"]:
        assert check["utilisation"] == approx(check["demand"] / check["resistance"])
        assert (check["passes"], check["waived"], check["cause"]) == (True, None, None)


def test_the_named_route_gives_the_verdict():
    assert [designed(NSM, model=one, fck=55).record()["passes"] for one in ROUTES] == [None, True]


@pytest.mark.parametrize("route", ROUTES)
def test_a_waived_check_is_still_shown_and_makes_the_pass_conditional(route):
    assert by(route, EBR).outcome is Outcome.FAIL
    assert by(route, EBR).governing.id == "frp-end"
    assert by(route, EBR, waive_anchorage="Bolted").outcome is Outcome.FAIL
    assert by(route, EBR | END_WRAP).outcome is Outcome.PASS
    result = by(route, EBR, waive_frp_end="Bolted plates")
    record = result.check("frp-end").record()
    assert (result.outcome, result.utilisation < 1) == (Outcome.CONDITIONAL, True)
    assert (record["passes"], record["decides"], record["waived"]) == (
        False,
        False,
        "Bolted plates",
    )


def test_each_waiver_waives_its_own_check_alone():
    keys = EBR | {"exposure": "exterior"}
    for name in (check.id for check in by(ACI, keys).checks):
        result = by(ACI, keys, **{f"waive_{name.replace('-', '_')}": "Checked apart"})
        assert [check.id for check in result.checks if not check.decides] == [name]


def test_waiving_bending_and_shear_leaves_no_verdict():
    assert by(ACI, NSM, waive_bending="Apart").passes
    assert by(ACI, NSM, waive_bending="Apart", waive_shear="Apart").outcome is Outcome.NO_VERDICT


def test_the_concretes_stress_decides_by_the_eurocode_only_outdoors():
    keys = NSM | {"fck": 25}
    indoors, outdoors = by(EUROCODE, keys), by(EUROCODE, keys, exposure="exterior")
    assert (indoors.outcome, indoors.governing.id) == (Outcome.CONDITIONAL, "bending")
    assert "only where the exposure is not interior" in indoors.conditions[0]
    assert not by(EUROCODE, keys, waive_concrete_stress="Dry").conditions
    for result in (outdoors, by(ACI, keys)):
        assert [check.id for check in result.failed] == ["concrete-stress"]


@pytest.mark.parametrize(
    ("keys", "changes", "words"),
    [
        (PLAIN | {"gk": 4.63, "g0": 0}, {"gk": 4.61}, "less than the member’s own weight"),
        (NSM | {"g0": 4.63}, {"g0": 4.61}, "must be propped"),
        (NSM | {"g0": 0, "eps_0": 0.0008}, {"eps_0": None}, "must be propped"),
        (NSM | {"g0": None, "eps_0": 0.00026}, {"eps_0": 0.00024}, "must be propped"),
        (NSM | STRIPS | {"shear_frp": "wrap"}, {"b_eff": 900, "hf": 100}, "slots in the flange"),
        (NSM | TYPED, {"M0": 0}, "must be propped"),
        (NSM | {"end": 100}, {"end": 99}, "bearings must leave room"),
        (NSM | {"end": 545}, {"end": 546}, "end far from the supports"),
        (NSM | {"As": "4 x 20", "Asw": "2 x 8", "d": 549}, {"d": 550}, "leave less depth"),
        (NSM | {"b_eff": 1950, "hf": 100}, {"b_eff": 1951}, "effective width"),
        (NSM | TYPED | {"b_eff": 1950, "hf": 100}, {"b_eff": 1951}, "effective width"),
        (NSM | {"b_eff": 2100, "hf": 200}, {"b_eff": 2101}, "effective width"),
        (NSM | TYPED | STRIPS, {"moment": "hogging"}, "close over the top face"),
        (NSM | SLAB | {"b": 220, "gk": 1.6, "g0": 1.2, "qk": 1}, {"b": 219}, "must not be a beam"),
    ],
)
def test_a_condition_is_stated_and_is_no_plain_pass(keys, changes, words):
    assert by(ACI, keys).outcome is Outcome.PASS
    result = by(ACI, keys | changes)
    assert result.outcome is Outcome.CONDITIONAL
    assert [words in one for one in result.conditions] == [True]


def test_bars_unlike_the_tests_have_no_verdict_until_a_reason_is_given():
    result = by(EUROCODE, GLASS)
    assert (result.outcome, "glass" in result.withheld) == (Outcome.NO_VERDICT, True)
    assert [check.id for check in result.checks if check.passes is None] == ["bending", "anchorage"]
    assert by(ACI, GLASS).outcome is Outcome.PASS
    result = by(EUROCODE, GLASS, override_scope="The maker’s tests")
    assert result.outcome is Outcome.CONDITIONAL
    assert [one["reason"] for one in result.record()["overrides"]] == ["The maker’s tests"]


def test_a_failed_check_is_a_fail_though_others_have_no_verdict():
    assert by(EUROCODE, GLASS, bg=5).outcome is Outcome.FAIL
    assert by(EUROCODE, NSM, fck=60, bg=5).outcome is Outcome.FAIL


def test_a_failed_strength_governs_before_a_rule_of_detailing():
    assert by(ACI, NSM, bg=2.5).governing.id == "detailing"
    assert by(ACI, NSM, bg=2.5, Asw=None, sw=None, fyw=None).governing.id == "shear"


def test_of_two_rules_that_tie_the_first_is_shown():
    shown = {by(ACI, NSM, b=b, bg=7, df=15).check("detailing").shown.name for b in range(308, 316)}
    assert shown == {"Clear spacing"}


def test_no_input_may_take_the_place_of_a_step():
    """The given rupture strain once stood in for the FRP's strain at crushing."""
    beam = read_beam(case_of(NSM))
    beam.known["eps_fd"] = 0.01
    with pytest.raises(ValueError, match="eps_fd is defined twice"):
        by_route(ROUTE, beam, None)


def test_no_bond_is_a_fail_without_a_utilisation():
    result = by(EUROCODE, NSM, end=2500)
    assert (result.passes, result.utilisation, result.governing.id) == (False, None, "anchorage")


def test_a_check_shows_the_requirement_that_fails():
    check = by(EUROCODE, PLAIN, span=2400, qk=750, Asw=452, sw=100).check("shear")
    assert check.cause == "the web would crush at the support"
    assert check.demand == approx((1.35 * 18 + 1.5 * 750) * 1200)


@pytest.fixture(scope="module")
def of_short_bonds(published, tmp_path_factory):
    frame = published.to_frame()
    (length,) = (name for name in frame if name.startswith("Lb"))
    path = tmp_path_factory.mktemp("short") / "short.csv"
    frame[frame[length] < 200].to_csv(path, index=False)
    return calibrate(load_specimens(path))


@pytest.mark.parametrize("bond", RULES)
@pytest.mark.parametrize("source", ["published", "typed", "calibrated", "of short bonds"])
def test_a_bar_holds_what_the_anchorage_check_gives(bond, source, fitted, of_short_bonds):
    calibration = {"calibrated": fitted, "of short bonds": of_short_bonds}.get(source)
    factors = (
        TYPED_FACTORS if source == "typed" else {"factors": "calibrated"} if calibration else {}
    )
    bar = {key: NSM[key] for key in ("bf", "df", "bg", "dg", "fck", "Ef", "ffk")} | factors
    for length in (25, 300, 900):
        one = design({"check": "anchorage", "model": bond, "Lb": length, **bar}, calibration)
        result = by(EUROCODE, NSM | TYPED | factors, calibration, bond=bond, la=545 + length)
        assert result.term("F_db") / 1e3 == approx(one.record()["resistance"])


@pytest.mark.parametrize(
    ("factors", "eta_c"),
    [({}, 0.66), (TYPED_FACTORS, 0.62), ({"factors": "typed", "gamma_f": 1.4, "tau_d": 2}, 0.66)],
)
def test_sa_caps_every_rule_with_the_cases_own_factor_if_it_has_one(factors, eta_c):
    result = by(EUROCODE, NSM | factors, bond="aci")
    assert result.term("eps_fd") * 165e3 * 32 == approx(37.69e3 * eta_c / 0.66, rel=0.002)
    assert "SA’s force of a long bond" in dict(result.working("bending"))


def test_a_route_that_cannot_be_worked_stops_only_the_case_that_names_it():
    for changes, key in (({"factors": "typed"}, "eta_c"), ({"factors": "calibrated"}, "factors")):
        with pytest.raises(CaseError) as error:
            by(EUROCODE, NSM | changes)
        assert key in error.value.problems
        eurocode, aci = designed(NSM | changes, model=ACI).routes
        assert (eurocode.outcome, aci.outcome) == (Outcome.NO_VERDICT, Outcome.PASS)
        assert (eurocode.checks, eurocode.working(), eurocode.diagram) == ((), (), None)


def test_the_factors_are_listed_and_calibrated_ones_name_their_tests(fitted):
    eurocode, aci = (route.record()["factors"] for route in designed(NSM).routes)
    assert eurocode.items() >= {"eta_c": 0.66, "eta_b": 0.24, "gamma_c": 1.5, "C_E": 0.95}.items()
    assert aci == {"C_E": 0.95, "psi_f": 0.85, "phi_v": 0.75}
    assert designed(NSM, fitted).data_fingerprint == ""
    assert designed(NSM, fitted, factors="calibrated").data_fingerprint == fitted.table.fingerprint
