"""Designs that once passed, or gave a wrong number. Each file in ``cases`` is one."""

import json
import tomllib
from pathlib import Path

import pytest

from nsm_gui import design
from tests.core.design.quick import outcomes

CASES = Path(__file__).parent / "cases"

RIGHT = {
    # Resistance, verdict, and words of the reason or of a warning
    "deep_groove": (8.03, False, "no credit beyond 25 mm"),
    "one_glass": (None, None, "eta_b lack the fibre “glass”"),
    "small_sample": (None, None, "tau_d deliver only β = 1.74"),
    "group_refit": (None, None, "do not determine every coefficient"),
    "case_k": (8.95, False, "k = 0.2"),
    "case_k_c": (8.95, False, "k_c = 0.2"),
    "nsm_40_grooves": (None, False, "Groove spacing"),
    "nsm_cuts_steel": (None, False, ""),
    "nsm_zero_anchorage": (None, False, "it is ignored"),
    "typed_mean_concrete": (None, False, ""),
    "fib_block": (178.7, False, ""),
    "fib_rupture_unfactored": (None, None, "rupture"),
    "monti_ic": (None, False, ""),
    "shear45_aci": (87.7, False, ""),
    "shear45_cnr": (56.2, False, ""),
    "shear_theta18": (54.8 * 1.4281, False, "worked from 35"),
    "fib_shear_strain": (0.9 * 0.8 * 0.015 / 1.3 * 230 * 2 * 0.111 * 30.1 / 300 * 550, False, ""),
    "shear_tbeam": (None, False, "bonded over 345 mm"),
}


def keys_of(name, **changes):
    keys = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8")) | changes
    return {key: value for key, value in keys.items() if value is not None}


def failed(keys):
    return [check["id"] for check in design(keys).record()["checks"] if not check["passes"]]


def test_every_case_is_here():
    assert {file.stem for file in CASES.glob("*.toml")} == set(RIGHT)


@pytest.mark.parametrize("name", RIGHT)
def test_the_right_result(name, nsm):
    resistance, passes, words = RIGHT[name]
    status, output, errors = nsm("design", CASES / f"{name}.toml", "--json")
    assert status == 0, errors
    result = json.loads(output)
    assert result["passes"] is passes
    assert bool(result["no_verdict"]) == (passes is None)
    assert resistance is None or result["resistance"] == pytest.approx(resistance, rel=0.001)
    assert words in " ".join([result["no_verdict"] or "", *result["warnings"]])


def test_a_deep_groove_is_worth_what_the_deepest_tested_is():
    for Lb in (130, 140, 400):  # its own development length is 133, and the tested groove's 216
        deep, tested = (design(keys_of("deep_groove", dg=dg, Lb=Lb)).record() for dg in (60, 25))
        for ours, theirs in zip(deep["models"], tested["models"], strict=True):
            for key in ("resistance", "development_length", "required_length"):
                assert ours[key] == pytest.approx(theirs[key])


def test_crowded_grooves_fail_whatever_the_demand_and_are_never_proposed():
    assert failed(keys_of("nsm_40_grooves", demand=100)) == ["spacing"]
    assert design(keys_of("nsm_40_grooves")).record()["required_bars"] is None
    assert design(keys_of("nsm_40_grooves", demand=300)).record()["required_bars"] == 2


def test_a_groove_that_cuts_the_steel_fails_in_a_beam_of_any_width():
    assert failed(keys_of("nsm_cuts_steel", b=900)) == ["likely-cover"]
    assert failed(keys_of("nsm_cuts_steel", b=900, cover=35)) == ["cover"]
    assert failed(keys_of("nsm_cuts_steel", b=900, cover=35, dg=35)) == []


@pytest.mark.parametrize("la", [-1, 0, 1, 50])
def test_bars_without_anchorage_pass_under_no_rule(la):
    found = outcomes(keys_of("nsm_zero_anchorage", b=350, la=la))
    assert not any(one.passes for one in found.values())
    assert outcomes(keys_of("nsm_zero_anchorage", b=350, la=300))["aci-nsm"].passes


def test_a_typed_factor_goes_with_characteristic_strengths():
    typed = design(keys_of("typed_mean_concrete")).record()
    at_fck = keys_of("typed_mean_concrete", concrete=None, fcm=20, factors=None, eta=None)
    assert typed["resistance"] == pytest.approx(0.85 * design(at_fck).record()["resistance"])
    assert typed["safety_format"]["strengths"] == "characteristic"
    assert typed["checks"][0]["passes"] is False


@pytest.mark.parametrize(("percentile", "k", "gamma"), [(None, 0.18, 1), (5, 0.32, 1.2)])
def test_montis_factors_for_an_intermediate_crack(percentile, k, gamma):
    result = design(keys_of("monti_ic", factors=None, eta=None, percentile=percentile))
    width = ((2 - 250 / 300) / (1 + 250 / 300)) ** 0.5
    strain = k / gamma * (2 * width * (38 * 0.3 * 30 ** (2 / 3)) ** 0.5 / (230e3 * 0.33)) ** 0.5
    assert result.chosen.working.values["eps_fd"] == pytest.approx(strain)
    assert (result.record()["factors"]["k_k"], result.chosen.passes) == (k, False)


def test_inclined_strips_by_fib():
    result = design(keys_of("shear45_aci", model="fib-shear")).record()
    assert result["resistance"] == pytest.approx(153.2, rel=0.001)


def test_the_bonded_depth_is_an_input():
    full, given, assumed = (
        outcomes(keys_of("shear_tbeam", **changes))
        for changes in ({"h": 600}, {"h": 600, "dfv": 345}, {})
    )
    for rule in full:
        assert assumed[rule].resistance == pytest.approx(given[rule].resistance)
        assert given[rule].resistance < 0.7 * full[rule].resistance


def test_bars_that_would_be_enough_but_do_not_fit_are_not_proposed():
    narrow, wide = (design(keys_of("nsm_40_grooves", demand=330, b=b)).chosen for b in (300, 400))
    assert narrow.quantities[-1].remark.startswith("none suffices: at most")
    assert wide.record()["required_bars"] > 2


def test_the_most_bars_allowed_can_be_needed():
    slab = keys_of("nsm_40_grooves", b=4000, As=9000, bars=50)
    demand = 0.9999 * outcomes(slab, only="aci-nsm")["aci-nsm"].resistance
    assert design(slab | {"demand": demand}).record()["required_bars"] == 50
