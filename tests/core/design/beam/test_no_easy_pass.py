"""Inputs that contradict each other, or that would switch a check off, give no plain pass."""

import pytest

from nsm_gui.core.design.beam.advice import advise
from nsm_gui.core.design.beam.editing import with_changes
from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.core.design.beam.results import Outcome
from nsm_gui.core.design.beam.schedule import schedule
from nsm_gui.core.design.beam.search import find_frp
from nsm_gui.core.members.case import CaseError
from nsm_gui.core.products import EXAMPLE_PRODUCTS
from nsm_gui.reports.beam_verdict import verdict
from tests.core.design.beam.beams import (
    ACI,
    EBR,
    END_WRAP,
    EUROCODE,
    NSM,
    PLAIN,
    ROUTES,
    STRIPS,
    TYPED,
    by,
    case_of,
    designed,
)

STRIP, LAMINATE, SHEET = (EXAMPLE_PRODUCTS[i] for i in (1, 6, 7))
HOGGING = TYPED | {"moment": "hogging"}


def test_bonded_frp_is_held_to_a_given_rupture_strain():
    stiff = {"product": "sheet", "wf": 150, "tf": 0.19, "Ef": 640, "ffk": 2650, "eps_fu": 0.003}
    result = by(EUROCODE, EBR | stiff)
    assert result.term("eps_fd") == pytest.approx(0.95 * 0.003 / 1.1)
    assert result.check("bending").passes is False


@pytest.mark.parametrize(("route", "plain"), [(EUROCODE, 279.06), (ACI, 291.21)])
def test_a_typed_moment_at_the_end_must_agree_with_the_length_and_the_plain_beam(route, plain):
    keys = EBR | END_WRAP | TYPED
    result = by(route, keys, la=750, Mend=0)
    shear = {EUROCODE: 1.35 * 63 + 1.5 * 59.5, ACI: 1.2 * 63 + 1.6 * 59.5}[route]
    assert result.term("M_Ee") / 1e6 == pytest.approx(plain - shear * 0.75, rel=1e-3)
    assert by(route, keys, Mend=plain - 1).check("bending").passes
    assert by(route, keys, Mend=plain + 1).check("bending").passes is False


def test_a_search_for_the_length_forgets_what_was_typed_for_another_end():
    case = case_of(EBR | TYPED, Mend=0, Vend=20).with_value("la", None)
    layouts = find_frp(case, [LAMINATE, SHEET]).layouts
    assert layouts
    assert all({"Mend", "Vend"}.isdisjoint(with_changes(case, o.changes).values) for o in layouts)


def test_a_search_says_that_it_keeps_a_length_that_the_form_hides():
    case = case_of(NSM | TYPED, la=300).with_value("technique", "none")
    search = find_frp(case, [STRIP])
    assert not search.layouts
    assert any("empty it to have it searched" in note for note in search.notes)


@pytest.mark.parametrize(("key", "unfactored"), [("demand", 214.375), ("Vdemand", 122.5)])
def test_design_actions_cannot_stand_in_for_the_unfactored_ones(key, unfactored):
    assert designed(NSM | TYPED, **{key: 1.8 * unfactored}).chosen.checks
    with pytest.raises(CaseError, match=f"{key}: it is over 1.8 times"):
        designed(NSM | TYPED, **{key: 1.81 * unfactored})


@pytest.mark.parametrize(
    ("safer", "bolder", "words"),
    [
        ({"gamma_G": 1.4}, {"gamma_G": 1.15}, "gamma_G = 1.15 in place of 1.35"),
        ({"cot_max": 2}, {"cot_max": 3}, "k_max = 3 in place of 2.5"),
        ({"alpha_cc": 0.85}, {"psi_2": 0}, "psi_2 = 0 in place of 0.3"),
        ({}, {"factors": "typed", "gamma_f": 1, "eta_c": 1, "eta_b": 1}, "are typed in"),
        ({"b_eff": 3150, "hf": 100}, {"b_eff": 3151, "hf": 100}, "effective width"),
    ],
)
def test_a_bolder_choice_is_stated_in_the_verdict(safer, bolder, words):
    assert by(EUROCODE, NSM | safer).outcome is Outcome.PASS
    design = designed(NSM | bolder)
    assert design.chosen.outcome is Outcome.CONDITIONAL
    assert words in str(verdict(design).words)


def test_the_greatest_utilisation_says_that_it_leaves_a_waived_check_out():
    words = str(verdict(designed(NSM, qk=24, waive_bending="Load test")).words)
    assert "utilisation of the checks that are not waived is 0.98" in words


def test_a_groove_may_not_reach_the_stirrups_that_the_depth_implies():
    keys = NSM | {"As": "4 x 20", "Asw": "2 x 8"}
    assert by(ACI, keys, d=558).check("detailing").passes
    assert "would cut the steel" in by(ACI, keys, d=559).check("detailing").cause


def test_aci_counts_no_stirrups_beyond_24_inches():
    deep = PLAIN | {"h": 1600, "d": 1500, "span": 14000}
    assert [by(ACI, deep, sw=spacing).term("V_s") > 0 for spacing in (609.6, 611)] == [True, False]


def test_bars_on_top_of_a_slab_stay_over_the_web():
    design = designed(NSM | HOGGING, b_eff=6000, hf=150)
    assert "a clear 96 mm apart and centred on the web" in schedule(design)[0].where


def test_u_strips_in_hogging_are_ordered_upside_down():
    assert "closed over the top face" in schedule(designed(NSM | HOGGING | STRIPS))[1].where


@pytest.mark.parametrize("route", ROUTES)
def test_short_bars_are_also_offered_at_their_full_length(route):
    case = case_of(PLAIN, model=route, qk=17, P1_at=900, P1_qk=25)
    short, full = find_frp(case, [STRIP]).layouts
    assert (short.outcome, full.outcome) == (Outcome.CONDITIONAL, Outcome.PASS)
    assert "end far from the supports" in short.conditions[0]
    assert full.changes == {**short.changes, "end": 100}
    assert not design_beam(with_changes(case, full.changes)).warnings


def test_frp_that_stops_short_is_not_blamed_on_the_steel():
    design = designed(EBR, model=ACI, qk=60, end=3400)
    assert design.chosen.check("bending").passes is False
    assert not any("yield" in one.text for one in advise(design, "bending", EXAMPLE_PRODUCTS))


def test_a_verdict_quotes_no_negative_length():
    words = str(verdict(designed(NSM, model=ACI, end=3000)).words)
    assert "too short to develop its force." in words
