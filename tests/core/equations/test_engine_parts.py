import ast

import numpy as np
import pytest
from scipy.optimize import brentq

from nsm_gui.core.equations.breaking import broken, width
from nsm_gui.core.equations.dimensions import is_sound
from nsm_gui.core.equations.layout import inline_text, lay_out
from nsm_gui.core.equations.parser import FormulaError, parse, parse_provision
from nsm_gui.core.equations.roots import bracketed_root
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import line, requires
from nsm_gui.core.equations.trees import branch_taken, substitute
from nsm_gui.core.specimens.units import KN, MM, MPA
from tests.support import read_aloud


def step(equation):
    return line("A step", equation, None, "A test")


def test_a_symbol_defined_twice_or_without_a_clause_is_an_error():
    with pytest.raises(ValueError, match="x is defined twice"):
        Sheet([step("x = 1"), step("x = 2")])
    with pytest.raises(ValueError, match="no clause"):
        line("A step", "x = 1", None, "")
    with pytest.raises(ValueError, match="needed <= provided"):
        requires("A rule", "x > 1", None, "A test", "")


@pytest.mark.parametrize("formula", ["1 if x < 2 else 3", "x < 2", "given(x)"])
def test_a_users_formula_has_no_conditions(formula):
    with pytest.raises(FormulaError):
        parse(formula)


def test_a_choice_over_arrays_and_the_branch_that_is_printed():
    choice = step("y = 1 if given(x) and x < 2 else none if x >= 5 or x < 0 else x")
    with np.errstate(all="ignore"):
        found = Sheet([choice]).work({"x": np.array([1, 3, 7, np.nan])})["y"]
    np.testing.assert_array_equal(found, [1, 3, np.inf, np.nan])
    formula, reasons = branch_taken(choice.formula, {"x": np.float64(3)})
    assert [ast.unparse(one) for one in (formula, *reasons)] == [
        "x",
        "x >= 2.0",
        "x < 5.0",
        "x >= 0.0",
    ]


def test_what_is_absent_drops_out():
    formula = parse_provision("min(a * k + z * b - z / c, n) / sqrt(k)")
    assert ast.unparse(substitute(formula, {"k": 1, "z": 0, "n": np.inf})) == "a"


@pytest.mark.parametrize(
    ("formula", "unit", "sound"),
    [
        ("f * b * max(b - x, 0)", KN, True),
        ("sqrt(f**2 * b) * b ** (3 / 2)", KN, True),
        ("b * sin(x / b)", MM, True),
        ("b + 2", MM, False),
        ("f**0.6", MPA, False),
        ("b * sin(x)", MM, False),
        ("min(b, 200)", MM, False),
        ("f * b", KN, False),
    ],
)
def test_dimensions(formula, unit, sound):
    assert is_sound(parse_provision(formula), unit, {"f": MPA, "b": MM, "x": MM}) is sound


@pytest.mark.parametrize(
    "shape", ["{0}", "sqrt({0})", "({0}) / ({0})", "max({0}, 2)", "2 * ({0}) ^ 2"]
)
def test_a_long_formula_breaks_into_lines_that_fit_and_say_the_same(shape):
    formula = lay_out(parse(shape.format(" + ".join(f"1.2345 * {n}" for n in range(2, 30))))[0])
    lines = broken(formula, 30)
    assert len(lines) > 3
    assert max(map(width, lines)) <= 30
    again = parse("".join(map(inline_text, lines)))[0]
    assert read_aloud(lay_out(again), {}) == pytest.approx(read_aloud(formula, {}))


def test_roots_agree_with_scipys():
    knee = np.random.default_rng(0).uniform(0.1, 2, 50)

    def kinked(x, knee):
        return np.minimum(x, knee) ** 3 + 0.01 * x - 0.5

    with np.errstate(all="ignore"):
        ours = bracketed_root(lambda x: kinked(x, knee), np.float64(1e-9), np.float64(30))
    theirs = [brentq(kinked, 0, 30, (k,), 1e-15) if kinked(30, k) > 0 else np.nan for k in knee]
    assert 0 < np.isnan(theirs).sum() < 50
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)
