from dataclasses import replace

import pytest

from nsm_gui.core.design.beam.editing import (
    Use,
    product_changes,
    with_changes,
    with_input,
    with_product_revised,
)
from nsm_gui.core.design.cases import design_case
from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from tests.core.design.beam.beams import EBR, END_WRAP, NSM, SHEAR_BARS, STRIPS, case_of

STRIP = Product("Strip", "strip", "carbon", 160, 2400, 1.4, 15)
ROD = Product("Rod", "round", "glass", 45, 800, None, 9, eps_fu=0.015)
LAMINATE = Product("Laminate", "laminate", "carbon", 170, 2800, 1.4, 80)
SHEET = Product("Sheet", "sheet", "aramid", 100, 2000, 0.2)
NAMES = {"frp_name", "shear_name", "end_name"}


def filled(keys, product, use=Use.BENDING):
    case = case_of(keys)
    return with_changes(case, product_changes(case, product, use))


@pytest.mark.parametrize(
    ("product", "expected"),
    [
        (STRIP, {"technique": "nsm", "bf": 1.4, "df": 15, "bg": 5, "dg": 23, "bars": 3}),
        (Product("Thick", "strip", "carbon", 160, 2400, 3, 16), {"bg": 9, "dg": 24}),
        (Product("Thin", "strip", "carbon", 160, 2400, 0.8, 10), {"bg": 4, "dg": 15}),
        (ROD, {"shape": "round", "bf": None, "df": 9, "bg": 14, "dg": 14, "eps_fu": 0.015}),
        (LAMINATE, {"technique": "ebr", "wf": 80, "strip_width": 80, "tf": 1.4, "ply": 1.4}),
    ],
)
def test_a_product_fills_in_the_frp_with_the_least_groove(product, expected):
    values = filled(NSM | {"eps_fu": 0.009}, product).values
    own = {"fibre": product.fibre, "Ef": product.Ef, "ffk": product.ffk, "eps_fu": product.eps_fu}
    expected = expected | own | {"frp_name": product.name}
    assert {key: values.get(key) for key in expected} == expected


def test_a_sheet_keeps_the_width_and_loses_the_last_products_strips():
    values = filled(EBR | {"strip_width": 100}, SHEET).values
    assert (values["product"], values["wf"], values.get("strip_width")) == ("sheet", 200, None)


@pytest.mark.parametrize(
    ("keys", "product", "scheme"),
    [
        (NSM, SHEET, "u"),
        (NSM | STRIPS | {"shear_frp": "wrap"}, SHEET, "wrap"),
        (NSM | SHEAR_BARS, SHEET, "u"),
        (NSM | STRIPS, STRIP, "nsm"),
    ],
)
def test_a_product_for_shear_keeps_a_scheme_that_suits_it(keys, product, scheme):
    values = filled(keys, product, Use.SHEAR).values
    assert (values["shear_frp"], values["shear_name"], values["Ef"]) == (scheme, product.name, 165)
    assert values["shear_eps_fu"] == pytest.approx(product.ffk / product.Ef / 1e3)


def test_only_a_sheet_wraps_an_end_and_no_laminate_serves_in_shear():
    taken = {use: [use.takes(one) for one in (STRIP, LAMINATE, SHEET)] for use in Use}
    assert taken[Use.BENDING] == [True, True, True]
    assert taken[Use.SHEAR] == [True, False, True]
    assert taken[Use.END_WRAP] == [False, False, True]
    values = filled(EBR, SHEET, Use.END_WRAP).values
    assert (values["end_wrap"], values["end_tf"], values["end_fibre"]) == ("u", 0.2, "aramid")


@pytest.mark.parametrize("product", EXAMPLE_PRODUCTS, ids=lambda product: product.name)
def test_every_example_can_be_built(product):
    result = design_case(filled(EBR, product)).routes[1]
    assert result.check("detailing").passes


@pytest.mark.parametrize(
    ("key", "value", "lost"),
    [
        ("Ef", 165, "frp_name"),
        ("ply", 0.6, "frp_name"),
        ("technique", "nsm", "frp_name"),
        ("shear_Ef", 110, "shear_name"),
        ("shear_frp", "nsm", "shear_name"),
        ("end_fibre", "glass", "end_name"),
        ("Ef", 170, None),
        ("tf", 2.4, None),
        ("technique", "none", None),
        ("shear_frp", "wrap", None),
        ("qk", None, None),
    ],
)
def test_only_a_listed_product_loses_its_name_when_it_is_changed(key, value, lost):
    case = filled(EBR | STRIPS | END_WRAP, LAMINATE)
    for use in (Use.SHEAR, Use.END_WRAP):
        case = with_changes(case, product_changes(case, SHEET, use))
    values = with_input(case, key, value, (LAMINATE, SHEET)).values
    assert values.get(key) == value
    assert NAMES - values.keys() == {lost} - {None}
    assert with_input(case, key, value, (STRIP,)).values.keys() >= NAMES


@pytest.mark.parametrize(
    ("old", "use", "layout", "revised", "expected"),
    [
        (STRIP, Use.BENDING, {"bg": 8, "dg": 25}, {"width": 20}, {"bg": 8, "dg": 30, "bars": 3}),
        (STRIP, Use.BENDING, {"bg": 4.5}, {"thickness": 1.5}, {"bg": 4.5, "bf": 1.5}),
        (STRIP, Use.BENDING, {"bg": 3}, {"name": "New"}, {"bg": 3, "frp_name": "New"}),
        (STRIP, Use.BENDING, {"technique": "none"}, {"Ef": 150}, {"technique": "none", "Ef": 150}),
        (
            LAMINATE,
            Use.BENDING,
            {"wf": 240, "tf": 2.8},
            {"width": 50, "thickness": 1.2},
            {"wf": 150, "tf": 2.4, "strip_width": 50, "ply": 1.2},
        ),
        (
            SHEET,
            Use.SHEAR,
            {"shear_frp": "wrap", "shear_tf": 0.6, "shear_wf": 120},
            {"thickness": 0.1, "width": 300, "ffk": 1500},
            {"shear_frp": "wrap", "shear_tf": 0.3, "shear_wf": 120, "shear_eps_fu": 0.015},
        ),
        (SHEET, Use.END_WRAP, {"end_wrap": "none"}, {"Ef": 90}, {"end_wrap": "none", "end_Ef": 90}),
    ],
)
def test_a_revised_product_keeps_the_layout_that_still_fits(old, use, layout, revised, expected):
    case = with_changes(filled(NSM, old, use), layout)
    values = with_product_revised(case, old, replace(old, **revised), use).values
    assert {key: values[key] for key in expected} == expected
