from dataclasses import replace

import pytest

from nsm_gui.core.errors import InputError
from nsm_gui.core.products import EXAMPLE_PRODUCTS, problems_of, product_from, unused_name

STRIP = {
    "name": "S", "form": "strip", "fibre": "carbon", "Ef": 165, "ffk": 2800,
    "thickness": 2, "width": 16,
}  # fmt: skip


@pytest.mark.parametrize("example", EXAMPLE_PRODUCTS, ids=lambda one: one.name)
def test_an_example_is_valid_and_labelled_until_it_is_made_ones_own(example):
    assert product_from(vars(example)) == example
    assert example.is_example
    assert replace(example, name=f"{example.name} (2)", width=12).is_example
    assert not replace(example, name="Mine").is_example
    assert not replace(example, ffk=example.ffk + 1).is_example


@pytest.mark.parametrize(
    ("changes", "key", "cause"),
    [
        ({"name": " "}, "name", "a name is needed"),
        ({"name": "x" * 101}, "name", "limit of 100 characters"),
        ({"name": "a\nb"}, "name", "one line"),
        ({"form": "tube"}, "form", "not one of strip, round, laminate or sheet"),
        ({"fibre": "basalt"}, "fibre", "not one of carbon, glass or aramid"),
        ({"Ef": 165_000}, "Ef", "from 5 GPa to 1000 GPa"),
        ({"Ef": float("nan")}, "Ef", "from 5 GPa to 1000 GPa"),
        ({"Ef": "stiff"}, "Ef", "not a number"),
        ({"Ef": 24}, "ffk", "a strain of 0.117"),
        ({"ffk": 2.8}, "ffk", "from 100 MPa to 7000 MPa"),
        ({"ffk": None}, "ffk", "a value is needed"),
        ({"eps_fu": 1.7}, "eps_fu", "to 0.06"),
        ({"thickness": 17}, "thickness", "cannot exceed the width"),
        ({"thickness": 0.1}, "thickness", "from 0.2 mm"),
        ({"width": 201}, "width", "to 200 mm"),
        ({"form": "round"}, "thickness", "only a diameter"),
        ({"form": "laminate", "width": None}, "width", "a value is needed"),
        ({"form": "sheet", "thickness": 21, "width": None}, "thickness", "to 20 mm"),
    ],
)
def test_each_problem_is_named_alone(changes, key, cause):
    problems = problems_of(STRIP | changes)
    assert list(problems) == [key]
    assert cause in problems[key]
    with pytest.raises(InputError, match=f"^{key}: "):
        product_from(STRIP | changes)


def test_limits_are_given_in_the_units_on_show():
    assert "to 7.874 in, not 10 in" in problems_of(STRIP | {"width": 254}, customary=True)["width"]


def test_an_unused_name_stays_within_the_limit():
    assert unused_name("A", ["b"]) == "A"
    assert unused_name("A", ["a", "A  (2)"]) == "A (3)"
    assert unused_name("x" * 100, ["x" * 100]) == "x" * 96 + " (2)"
