"""The products in a project's file."""

import json
from dataclasses import replace

import pytest

from nsm_gui.core.errors import InputError
from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from nsm_gui.core.project import Project
from nsm_gui.files.project_file import load_project, save_project
from tests.files.test_broken_parts import everything_in, put
from tests.files.test_edited_by_hand import saved_twice
from tests.files.test_project_file import rewritten
from tests.projects import with_columns

OWN = (
    Product("Plate é", "laminate", "carbon", 170, 2900, 0.1 + 0.2, 50, 0.017),
    Product("Bar", "round", "glass", 45, 800, None, 10),
)


def project_with(products):
    return replace(Project.of(with_columns(y=[1.0])), products=products)


@pytest.fixture
def file(tmp_path):
    save_project(project_with(OWN), tmp_path / "work.nsmproj")
    return tmp_path / "work.nsmproj"


@pytest.mark.parametrize("products", [OWN, (), EXAMPLE_PRODUCTS[2:]])
def test_they_come_back_as_they_were(file, products):
    first = save_project(project_with(products), file)
    reopened = load_project(file)
    assert (reopened.products, reopened.cautions) == (products, [])
    assert save_project(reopened, file) == first


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("Ef", "SPOILT", "where a number should"),
        ("Ef", 45_678.0, "Ef: must be from 5 GPa to 1000 GPa"),
        ("width", True, "where a number should"),
        ("form", "SPOILT", "form: "),
        ("name", "PLATE É", "another product has its name"),
    ],
)
def test_a_broken_one_is_set_aside_and_outlives_saves(file, key, value, cause):
    project = saved_twice(rewritten(file, put("products", 1, key, value=value)))
    (part,) = project.set_aside
    assert project.products == OWN[:1]
    assert cause in part.explanation
    assert json.loads(part.record) == vars(OWN[1]) | {key: value}


@pytest.mark.parametrize(
    "change",
    [put("products", value="SPOILT"), lambda index, _: index.update(SPOILT=index.pop("products"))],
)
def test_no_example_stands_in_for_a_broken_list(file, change):
    project = saved_twice(rewritten(file, change))
    assert project.products == ()
    assert "The list of products cannot be read" in project.cautions[0]
    assert b"SPOILT" in everything_in(file)


def test_an_unknown_key_is_kept(file):
    project = saved_twice(rewritten(file, put("products", 0, "price", value=12)))
    assert (project.products, [p.record for p in project.set_aside]) == (OWN, ['{"price": 12}'])


def test_those_past_the_limit_are_kept(file):
    many = [vars(OWN[1]) | {"name": f"Bar {number}"} for number in range(203)]
    project = saved_twice(rewritten(file, put("products", value=many)))
    (part,) = project.set_aside
    assert (len(project.products), json.loads(part.record)) == (200, many[200:])


def test_they_are_worth_opening_without_any_table(file):
    assert load_project(rewritten(file, put("tables", 0, "kind", value="?"))).products == OWN


def test_an_invalid_one_is_not_saved_over_a_good_file(file):
    with pytest.raises(InputError, match=r'The product "Bar" .* Nothing was overwritten'):
        save_project(project_with((replace(OWN[1], ffk=8),)), file)
    assert load_project(file).products == OWN
