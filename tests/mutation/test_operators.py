import ast

import pytest

pytest.importorskip("cosmic_ray")

from tests.mutation.mutants import mutants_of


def changed(source):
    mutants = mutants_of("example.py", source)
    for mutant in mutants:
        ast.parse(mutant.source)
        assert mutant.source.splitlines()[mutant.line - 1].strip() == mutant.after
    return [mutant.after for mutant in mutants]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("y = min(f_1, 0.41 * x)", ["max(f_1", "0.451 *", "0.41 / x"]),
        ("y = sin(a) ** 2 - 1e-3", ["cos(a)", "** 2.2", "2 + 1e-3", "- 0.0011"]),
        ("F = F_b if L_b < L_d else none", ["L_b > L_d"]),
        ("x < d and e >= f / E", ["x > d", "d or e", "e <= f", "f * E"]),
        ("is_nsm or cracked", ["is_nsm and cracked"]),
        ("f_cm**0.6", ["**0.66"]),
    ],
)
def test_each_site_of_a_formula_changes_once(formula, expected):
    for line, part in zip(changed(f'f("{formula}")'), expected, strict=True):
        assert part in line


def test_a_formula_may_be_in_pieces_and_have_fields():
    source = 'f(\n    "y = (a "  # 1 + 1\n    f"+ {b:.2f}) {sign} 2"\n)'
    assert changed(source) == ['f"- {b:.2f}) {sign} 2"', 'f"+ {b:.2f}) {sign} 2.2"']


@pytest.mark.parametrize(
    "text",
    ["Eq. 2.44", "2001", "CNR (2004)", "Chen and Teng", "C30/37", "fib-14", "N/mm", "monti-{case}"],
)
def test_prose_names_and_citations_are_no_formulas(text):
    assert changed(f'f("{text}", f"{text}")') == []


def test_types_docstrings_and_dataclass_options_are_left_alone():
    source = '''
Value = float | str
@dataclass(frozen=True)
class Strip:
    """A = b * t"""
    é: float | None = 0.5
'''
    assert changed(source) == ["é: float | None = 0.55"]


def test_a_condition_without_a_comparison_is_negated():
    assert changed("if a := f({**b}): pass") == ["if not (a := f({**b})): pass"]


def test_code_gets_one_replacement_for_each_site():
    assert changed("y = min(a, b) if a < b else -a * 400") == [
        "y = max(a, b) if a < b else -a * 400",
        "y = min(a, b) if a > b else -a * 400",
        "y = min(a, b) if a < b else a * 400",
        "y = min(a, b) if a < b else -a / 400",
        "y = min(a, b) if a < b else -a * 440",
    ]
