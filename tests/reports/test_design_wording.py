"""A design's warnings are ranked, and their symbols are set as in print."""

import re

import pytest

from nsm_gui import design
from nsm_gui.core.design.left_out import named_modes
from nsm_gui.core.notation import Symbol
from nsm_gui.core.project import ReportDetails
from nsm_gui.core.provisions.catalogue import every_provision
from nsm_gui.core.typesetting import typeset
from nsm_gui.reports import beam_verdict, verdict
from nsm_gui.reports.design import design_report, rule_notes
from nsm_gui.reports.html import blocks_html
from tests.core.design.reference.directed import BAR, NSM, SHEET
from tests.figures.beams import designed


@pytest.mark.parametrize(
    ("words", "html"),
    [
        ("b_g <= d_g", "<i>b</i><sub>g</sub> ≤ <i>d</i><sub>g</sub>"),
        ("behind tau_d and eta.", "behind <i>τ</i><sub>d</sub> and <i>η</i>."),
        ("fck = f′c", "<i>f</i><sub>ck</sub> = <i>f′</i><sub>c</sub>"),
        ("within d/4", "within <i>d</i>/4"),
        ("αR = 0.8", "<i>α</i><sub>R</sub> = 0.8"),
    ],
)
def test_symbols_are_set(words, html):
    assert typeset(words).html() == html


@pytest.mark.parametrize(
    "words",
    [
        'the group "tau_d <= 3"',
        'the table "a" eta "b"',
        "the product “d 12, fck”",
        "give override_scope, or use a detail",
        "the model beta-2, and D’Antino’s",
    ],
)
def test_other_words_are_left_alone(words):
    assert typeset(words).parts == (words,)


def test_a_users_failure_mode_is_no_symbol():
    words = f"mode {named_modes(('C', 'd', 'f_a'))}"
    assert typeset(words).parts == ('mode C, "d" and "f_a"',)


def test_no_caveat_of_the_catalogue_holds_a_formula_in_plain_text():
    caveats = {p.caveat for p in every_provision()} | {
        s.caveat for p in every_provision() for s in p.steps
    }
    parts = (part for one in caveats for part in typeset(one).parts if isinstance(part, str))
    assert not [part for part in parts if re.search(r"_|\^|<=|>=|\bf[ct]\w?[km]\b", part)]


def test_a_condition_is_set_for_readers_and_keeps_its_keys_for_programs():
    result = designed(gamma_cA=1.1, qk=5, waive_detailing="gamma_c <= 2")
    (condition,) = (one for one in result.record()["provided_that"] if "national" in one)
    assert "gamma_cA = 1.1 in place of 1.2" in condition
    waiver, *others = beam_verdict.provisos(result, result.chosen)
    assert "gamma_c <= 2" in waiver.parts
    assert any(Symbol("gamma_cA") in one.parts for one in others)


def test_the_tensile_strength_is_a_symbol_in_the_report():
    section = design_report(design(SHEET), ReportDetails()).sections[0]
    assert "tensile strength <i>f</i><sub>ctm</sub>" in blocks_html(section.content)


def assert_in_order(found, *phrases):
    positions = [" ".join(map(str, found)).index(phrase) for phrase in phrases]
    assert positions == sorted(positions)


def test_an_unmet_rule_comes_before_a_warning_about_another_rule():
    result = design(BAR | {"dg": 25, "Lb": 400, "bars": 2, "fck": 33, "demand": 20})
    phrases = ("Groove depth should", "one bar times their number", "The published SA rule")
    assert_in_order(result.record()["warnings"], *phrases)
    assert_in_order(
        [block.words for block in verdict.warning_blocks(result.remarks)],
        "What bears on the verdict", phrases[0], "Doubts", phrases[1], "Notes", phrases[2],
    )  # fmt: skip
    assert "1 detailing rule, on the groove depth." in str(verdict.verdict(result).words)


def test_the_same_warning_comes_first_where_its_rule_decides():
    result = design(BAR | {"dg": 25, "Lb": 400, "bars": 2, "model": "sa"})
    assert_in_order(result.warnings, "The published SA rule", "one bar times their number")


def test_frp_that_is_ignored_comes_before_how_it_is_laid_out():
    assert_in_order(design(NSM | {"la": -5}).warnings, "so it is ignored", "lie as drawn")


def test_a_beams_own_warnings_come_before_doubts_about_its_rules():
    bars = {"shear_bf": 2, "shear_df": 10, "shear_bg": 5, "shear_dg": 15, "shear_s": 250}
    result = designed(bars, shear_frp="nsm", shear_Ef=165, shear_eps_fu=0.015, bond="sa")
    assert_in_order(result.warnings, "The published SA rule", "Its evidence is thin")


def test_the_rules_that_are_not_shown_are_mentioned():
    shown, chosen = (design(SHEET | more) for more in ({}, {"model": "monti-1"}))
    assert {rule.id for rule in chosen.rules} - {rule.id for rule in shown.rules} == {"monti-1"}
    assert "other four cases is shown only when" in blocks_html(rule_notes(shown))


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"gamma_f": 1.2}, "gamma_f = 1.2 is less safe than the published 1.4."),
        ({"eta_b": 0.3}, "eta_b = 0.3 is less safe than the published 0.25."),
        ({"gamma_f": 1.5, "eta_b": 0.2}, ""),
        ({}, ""),
    ],
)
def test_a_typed_factor_that_is_bolder_than_the_published_one_comes_first(typed, words):
    as_published = {"factors": "typed", "gamma_f": 1.4, "eta_c": 0.67, "eta_b": 0.25}
    for result in (design(BAR | as_published | typed), designed(as_published, typed)):
        found = [str(one) for one in result.warnings if "less safe" in str(one)]
        assert found == [f"The typed {words}"] * bool(words)
    assert ("less safe" in str(design(BAR | as_published | typed).warnings[:1])) == bool(words)


def test_a_pass_by_a_factor_bolder_than_the_published_one_has_a_condition():
    case = BAR | {"model": "aci", "factors": "typed", "gamma_f": 1.4}
    published, bold = (design(case | {"tau_d": value}).chosen for value in (1.77, 15))
    added = set(bold.provisos) - set(published.provisos)
    assert added == {"tau_d = 15 MPa is justified in place of the published 1.77 MPa"}
    assert not any("justified" in one for one in published.provisos)
    assert bold.passes is True


def test_a_rule_without_a_result_says_why_below_the_table():
    result = design(BAR | {"model": "aci", "factors": "typed", "gamma_f": 1.4, "tau_d": 1.7})
    notes = " ".join(str(note.words) for note in rule_notes(result))
    assert "No verdict by “ACI modified”: there is no factor eta; type it in." in notes
