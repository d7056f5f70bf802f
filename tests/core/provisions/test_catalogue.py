import math

import pytest

from nsm_gui.core.equations.layout import inline_html, lay_out, parse_equation
from nsm_gui.core.equations.parser import parse_condition
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from tests.support import LIMIT_STATES, read_aloud, result_of

STRIP = {
    "bg": 5,
    "dg": 25,
    "Lb": 150,
    "pf": 42.8,
    "Af": 28,
    "Ef": 165e3,
    "ffu": 2300,
    "fcm": 20,
    "bf": 1.4,
    "df": 20,
}
NSM_STATES = [state for state in LIMIT_STATES.values() if state.kind is NSM_BOND]
PUBLISHED = [state for state in NSM_STATES if state.printed]


def solve(formulas, known):
    known = {"pi": math.pi, **known}
    for formula in reversed(formulas):
        name, _, expression = formula.parts
        while any(part.value == "else" for part in expression.parts):
            (body, _, test), otherwise = expression.parts[0].parts, expression.parts[2]
            is_given = test.parts[0].value == "given"
            holds = is_given or read_aloud(test.parts[0], known) < read_aloud(test.parts[2], known)
            expression = body if holds else otherwise
        known[name.value] = read_aloud(expression, known)
    return known


def by_symbol(specimen):
    return {f.symbol: specimen[f.name] for f in NSM_BOND.fields if f.name in specimen}


@pytest.mark.parametrize(
    ("limit_state", "kilonewtons"),
    [
        ("rupture", 46.00 * 1.4),
        ("aci-debonding", 11.36 * 6.9 / 1.77),
        ("aci-modified-debonding", 19.90 * 162 / 61.6),
        ("sa-concrete", 53.42),
        ("sa-debonding", 53.42 * 150 / 216.3),
    ],
)
def test_worked_example(limit_state, kilonewtons):
    state = LIMIT_STATES[limit_state]
    force = state.resistance({name: STRIP[name] for name in state.inputs})
    assert force / 1000 == pytest.approx(kilonewtons, rel=0.001)


@pytest.mark.parametrize("state", NSM_STATES, ids=lambda state: state.id)
def test_the_equation_shown_is_the_one_computed(state):
    computed = state.resistance({name: STRIP[name] for name in state.inputs})
    assert solve(state.resistance_formulas(), by_symbol(STRIP))["R_t"] == pytest.approx(computed)


@pytest.mark.parametrize("state", PUBLISHED, ids=lambda state: state.id)
def test_the_design_equation_shown_gives_the_design_resistance(fitted, state):
    factor = next(
        f for f in result_of(fitted, state.id).factors if f.concrete_class in (None, "C30/37")
    )
    known = solve(state.resistance_formulas(), by_symbol(STRIP))
    known |= {
        "f_fk": 2303.82,
        "E_f": 177_166,
        "f_ck": 30,
        "gamma_c": 1.5,
        factor.symbol: factor.value,
    }
    design = {**STRIP, "Ef": 177_166}
    per = state.design_form.per
    basis = (
        math.prod(STRIP[n] for n in per)
        if per
        else state.resistance({n: design[n] for n in state.inputs})
    )
    shown = solve(state.design_formulas(), known)["R_d"]
    assert shown == pytest.approx(factor.design_value * basis, rel=1e-5)


def test_one_line_layout_keeps_the_brackets_that_matter():
    shown = inline_html(parse_equation("y = (a + b) * (c / (d * e)) ** 2 - (f - g)"))
    plain = " ".join(shown.replace("<i>", "").replace("</i>", "").split())
    assert plain == "y = (a + b) · (c / (d · e))<sup>2</sup> − (f − g)"


def test_a_partial_factor_divides_a_design_resistance_and_a_bond_stress_multiplies():
    by_factor = {state.design_form.symbol: state for state in PUBLISHED}
    assert by_factor["gamma_f"].design_resistance(1.4, STRIP) == pytest.approx(28 * 2300 / 1.4)
    assert by_factor["tau_d"].design_resistance(1.77, STRIP) == pytest.approx(1.77 * 42.8 * 150)


def test_a_comparison_is_no_markup():
    assert "&lt;" in inline_html(lay_out(parse_condition("a < b"))).split()
