"""Formulas at the documented limits, and at random."""

import contextlib
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nsm_gui.core.equations.breaking import broken, width
from nsm_gui.core.equations.dimensions import is_sound, takes_radians
from nsm_gui.core.equations.evaluation import function_of
from nsm_gui.core.equations.layout import inline_html, inline_text, lay_out
from nsm_gui.core.equations.parser import FormulaError, parse
from nsm_gui.core.equations.trees import substitute

X = 1.25
# What stands before and after x at each level, and what that does to its value.
LEVELS = {
    "brackets": ("(", ")", lambda v: v),
    "functions": ("sin(", ")", math.sin),
    "two arguments": ("min(9,1+", ")", lambda v: min(9, 1 + v)),
    "roots": ("sqrt(1+", ")", lambda v: math.sqrt(1 + v)),
    "Horner": ("1+x*(", ")", lambda v: 1 + X * v),
    "continued fraction": ("1+1/(", ")", lambda v: 1 + 1 / v),
    "powers": ("x^", "", lambda v: X**v),
    "bracketed powers": ("x^(-", ")", lambda v: X**-v),
    "signs": ("-", "", lambda v: -v),
    "bracketed signs": ("-(", ")", lambda v: -v),
    "everything": ("1-2*-cos(", ")^2/3+x", lambda v: 1 + 2 * math.cos(v) ** 2 / 3 + X),
}


def nested(kind, levels):
    before, after, _ = LEVELS[kind]
    return before * levels + "x" + after * levels


def value_of(formula):
    return function_of(parse(formula)[0])({"x": np.float64(X)})


def through_the_engine(formula):
    """Its value, after everything else that is ever done to a formula."""
    tree = substitute(parse(formula)[0], {"x": "y"})
    is_sound(tree, None, {})
    takes_radians(tree, {})
    shown = lay_out(tree)
    assert inline_html(shown).count("<i>y</i>") == formula.replace("exp", "").count("x")
    lines = broken(shown, 36)
    assert max(map(width, lines)) <= 36
    assert "".join(map(inline_text, lines)).count("y") == inline_text(shown).count("y")
    return function_of(tree)({"y": np.full(2, X)})


@pytest.mark.parametrize("kind", LEVELS)
def test_a_hundred_levels_work_on_a_worker_thread(kind):
    expected = X
    for _ in range(100):
        expected = LEVELS[kind][2](expected)
    with ThreadPoolExecutor(1) as worker:
        found = worker.submit(through_the_engine, nested(kind, 100)).result()
    assert found == pytest.approx([expected] * 2, rel=1e-9)


@pytest.mark.parametrize("kind", LEVELS)
def test_one_level_more_is_refused(kind):
    with pytest.raises(FormulaError, match=r"past the limit of 100 (brackets|powers|signs)"):
        parse(nested(kind, 101))


@pytest.mark.parametrize(
    ("sign", "value"), [("+", 1000 * X), ("-", -998 * X), ("*", X**1000), ("/", X**-998)]
)
def test_a_chain_is_limited_only_by_its_characters(sign, value):
    assert through_the_engine(sign.join("x" * 1000)) == pytest.approx([value] * 2, 1e-9, 0)


@pytest.mark.parametrize("kind", LEVELS)
def test_a_formula_that_is_opened_up_says_the_same(kind):
    formula = nested(kind, 24)
    printed = "".join(map(inline_text, broken(lay_out(parse(formula)[0]))))
    assert value_of(printed.replace("√", "sqrt")) == pytest.approx(value_of(formula))


def test_a_name_wider_than_the_page_is_broken():
    lines = broken(lay_out(parse("2 * " + "W" * 500)[0]))
    assert max(map(width, lines)) <= 41
    assert "".join(map(inline_text, lines)) == "2 · " + "W" * 500


TOKENS = [*"+-*/^(),;−·.", "**", "x", "2", "0", "1e308", "pi", "sqrt(", "min(", "cot(", "ln("]
WELL_FORMED = st.recursive(
    st.sampled_from(["x", "2", "0", "1e308", "1e-320", "pi", "é_a_b"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from([*(f"{{}}{s}{{}}" for s in "+-*/^"), "-({})", "ln({})", "max({};{})"]),
        inner,
        inner,
    ),
)
SOUP = st.lists(st.tuples(st.sampled_from(TOKENS) | st.characters(), st.sampled_from([1, 1, 99])))


@pytest.mark.exhaustive
@settings(max_examples=400)
@given(WELL_FORMED | SOUP.map(lambda runs: "".join(token * times for token, times in runs)))
def test_any_text_is_worked_and_laid_out_or_refused(formula):
    with contextlib.suppress(FormulaError), np.errstate(all="ignore"):
        tree, names = parse(formula)
        assert isinstance(function_of(tree)(dict.fromkeys(names, np.float64(X))), np.float64)
        is_sound(tree, None, {})
        assert max(map(width, broken(lay_out(tree)))) <= 41
