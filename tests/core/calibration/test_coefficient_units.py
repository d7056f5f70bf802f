"""The expected units are worked by hand from each formula."""

import json

import pytest

from nsm_gui import load_specimens
from nsm_gui.core.calibration.coefficient_units import coefficient_units, coefficients_in_words
from nsm_gui.core.provisions.catalogue import Catalogue
from nsm_gui.core.provisions.own import OwnModel, build, read_formula
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.table import SpecimenTable


def own(formula, table):
    free = read_formula(formula, table.fields, table.kind)[2]
    model = OwnModel("own-1", "Mine", formula, coefficients=tuple((name, 0.5) for name in free))
    return build(model, table.fields, table.kind, {})


@pytest.mark.parametrize(
    ("formula", "units"),
    [
        ("k * Af * ffu", {"k": ""}),
        ("0.9 * k * Af * ffu", {"k": ""}),
        ("t * pf * Lb", {"t": "MPa"}),
        ("t * pf * Lb / 2 + c", {"t": "MPa", "c": "N"}),
        ("k * Lb", {"k": "N/mm"}),
        ("k * fcm", {"k": "mm²"}),
        ("k * sqrt(fcm) * pf * Lb", {"k": "√MPa"}),
        ("k * fcm^(2/3) * pf * Lb", {"k": "MPa^(1/3)"}),
        ("k * fcm^0.6 * pf", {"k": "MPa^0.4·mm"}),
        ("pf * sqrt(2 * G * Ef * bf)", {"G": "N/mm"}),
        ("t * pf * min(Lb, L)", {"t": "MPa", "L": "mm"}),
        ("t * pf * min(Lb, 200)", {"t": "MPa"}),
        ("k * Af * ffu * (1 - exp(-c * Lb))", {"k": "", "c": "1/mm"}),
        ("t * pf * Lb * (dg / bg)^m", {"t": "MPa", "m": ""}),
        # Its unit would change with the exponent that is fitted.
        ("k * fcm^m * pf * Lb", {"k": None, "m": ""}),
        # Only their product has a unit.
        ("a * b * pf * Lb", {"a": None, "b": None}),
        # The number may be the one with the unit.
        ("k * 0.17 * sqrt(fcm) * pf * Lb", {"k": None}),
        ("k * ln(Lb) * pf", {"k": None}),
        # A whole number has a unit where the formula would otherwise be no force.
        ("sqrt(fcm) * pf * Lb / 6 + k * Af * ffu", {"k": ""}),
        ("min(k * Af * ffu, 12 * pf * Lb)", {"k": ""}),
        ("0.5 * sqrt(fcm) * pf * Lb + k", {"k": "N"}),
        ("(3 + k * sqrt(fcm)) * pf * Lb", {"k": "√MPa"}),
        ("(3 + k) * pf * Lb", {"k": "MPa"}),
        ("(3 + k * sqrt(fcm)) * pf * Lb * c", {"k": None, "c": None}),
        ("(3 + k * sqrt(fcm)) * pf * Lb * 0.7", {"k": None}),
        # No unit suits both places.
        ("k * Lb + k * Af", {"k": None}),
        ("k * Lb^(1/0) + c * Lb^1e300", {"k": None, "c": None}),
    ],
)
def test_a_unit_follows_from_the_formula_or_is_left_open(published, formula, units):
    assert coefficient_units(own(formula, published), published) == units


@pytest.mark.parametrize(
    ("kind", "model", "name", "unit"),
    [
        ("nsm-bond", "aci", "tau", "MPa"),
        ("nsm-bond", "aci-modified", "a", "MPa"),
        ("nsm-bond", "aci-modified", "b", ""),
        ("nsm-bond", "sa", "c_1", None),
        ("ebr-bond", "chen-teng", "alpha", "√MPa"),
        ("ebr-bond", "cnr-dt200", "k_G", "mm"),
        ("flexure", "monti-ic", "k_IC", "√mm"),
        ("flexure", "fib-ebr", "alpha", None),
        ("shear", "fib-shear", "gamma_f", ""),
    ],
)
def test_the_units_of_built_in_models(kind, model, name, unit):
    table = SpecimenTable.from_columns(KINDS[kind], {})
    assert coefficient_units(Catalogue.of(table).find(model).prediction, table)[name] == unit


def test_an_angle_is_said_to_be_in_radians():
    table = SpecimenTable.from_columns(KINDS["shear"], {})
    assert "radians" in str(coefficients_in_words(own("t * tf * d * sin(beta + c)", table), table))
    assert "radians" not in str(coefficients_in_words(own("k * tf * d * Ef", table), table))


def test_the_header_of_a_column_of_ones_own_is_not_taken_for_its_unit(tmp_path):
    path = tmp_path / "tests.csv"
    path.write_text("measured [kN],predicted [kN],E (GPa)\n10,9,200\n12,13,210\n14,15,190\n")
    table = load_specimens(path, kind="comparison")
    state = own("k * E + m * predicted", table)
    assert coefficient_units(state, table) == {"k": None, "m": ""}
    assert str(coefficients_in_words(state, table)) == (
        "k = 0.5, m = 0.5 (no unit). The formula does not settle the unit of k, so its value "
        "holds only with N, mm and MPa, and your own columns as in the table."
    )


def test_a_formula_as_deep_as_is_allowed(published):
    assert coefficient_units(own("k*Lb" + "+k*Lb" * 399, published), published) == {"k": "N/mm"}


def test_a_refit_gives_its_units_to_people_and_programs(nsm):
    command = "assess", "--formula", "t * pf * Lb", "--coefficient", "t=5", "--refit", "log"
    (found,) = json.loads(nsm(*command, "--json")[1])["refits"]
    assert found["coefficient_units"] == {"t": "MPa"}
    assert f"t = {found['coefficients']['t']:.5g} MPa." in nsm(*command)[1]
