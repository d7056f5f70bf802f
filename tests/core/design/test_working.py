"""What a checker is shown."""

import pytest

from nsm_gui import design
from nsm_gui.reports.plain_text import plain_text
from nsm_gui.reports.verdict import format_line, verdict
from nsm_gui.reports.working import calculation
from tests.core.design.reference.directed import BAR, EBR, NSM, SHEET, WEB


def printed(keys):
    return plain_text(calculation(design(keys)))


def test_it_leads_from_the_inputs_to_the_verdict():
    result = design(NSM | {"la": 500})
    working = result.chosen.working
    assert [heading for heading, _ in working.parts] == [
        "Resistance", "What the formula assumes", "Can it be built?", "Verdict", "Other results",
    ]  # fmt: skip
    assert working.values["u"] == pytest.approx(result.chosen.utilisation)
    assert working.values["F_c"] == pytest.approx(working.values["F_s"] + working.values["F_f"])
    lines = printed(NSM | {"la": 500})
    for words in ("A_f = n_f · A_1", "eps_fu = f_fk / E_f", "F_c = F_s + F_f", "b_min < b"):
        assert words in lines
    assert "e_min = 4 · d_g" in printed(BAR)
    assert "Utilisation" not in printed(BAR | {"fibre": "glass"})


@pytest.mark.exhaustive
def test_what_is_absent_is_left_out():
    present = {"As2": 200, "d2": 40, "eps_0": 0.001, "b_eff": 600, "hf": 20}
    for symbol in ("F_sc", "eps_0", "b_o", "x_w"):
        assert symbol not in printed(NSM)
        assert symbol in printed(NSM | present)
    assert "x_w" not in printed(NSM | present | {"hf": 200})


def test_an_input_that_earns_no_credit_is_shown_held():
    lines = printed(BAR | {"dg": 60, "fck": 55})
    assert "d_g′ = min(d_g, d_g,max) = min(60, 25)" in lines
    assert "Characteristic strength of the concrete: the most that was tested" in lines
    assert "theta′ = max(theta, theta_min) = max(18°, 35°)" in printed(WEB | {"theta": 18})


def test_a_us_case_is_worked_in_us_units_where_the_formula_allows():
    keys = {"check": "anchorage", "units": "US", "bf": 0.06, "df": 0.75, "bg": 0.2, "dg": 0.9}
    lines = printed(keys | {"Lb": 8, "fck": 4.5, "Ef": 23_000, "ffk": 330})
    assert "A_f = b_f · d_f = 0.06 · 0.75 = 0.04500 in²" in lines
    assert "(in N, mm and MPa): h_p = d_g + 1 = 22.86 + 1 = 23.86 mm = 0.9394 in" in lines


@pytest.mark.parametrize(
    ("keys", "source", "applies"),
    [
        (BAR, "Published by Coelho", "a factor for each failure"),
        (EBR, "As given by Barros", "partial factors on the concrete and the steel"),
        (NSM, "Typed in", "characteristic strengths"),
        (NSM, "Typed in", "a typed factor"),
        (SHEET | {"model": "lu"}, "The sources give no", "none"),
    ],
)
def test_the_format_and_the_source_of_the_factors_are_named(keys, source, applies):
    result = design(keys)
    assert result.factor_source.startswith(source)
    assert applies in format_line(result)


def test_the_verdict_names_why_a_member_cannot_be_built():
    assert str(verdict(design(BAR | {"demand": 50})).words).startswith("FAIL: utilisation")
    assert "as a groove is too close to the edge. Its" in str(
        verdict(design(BAR | {"edge": 50})).words
    )


def test_montis_other_cases_are_shown_only_when_chosen():
    for model, shown in (("monti-3", ["monti-3"]), ("monti-1", ["monti-3", "monti-1"])):
        rules = design(SHEET | {"model": model}).rules
        assert [rule.id for rule in rules if "monti" in rule.id] == shown
