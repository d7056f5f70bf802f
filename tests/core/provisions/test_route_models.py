"""The routes as models of tables: the worked ratios, and the same numbers as the beam check."""

import math

import numpy as np
import pytest

from nsm_gui import Settings
from nsm_gui.core.calibration.assessment import assess
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.core.design.cases import find_kind
from nsm_gui.core.design.checks import offered
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.provisions.catalogue import of_the_routes
from nsm_gui.core.provisions.library.routes_in_bending import grooves_are_crowded
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import flexure_beams, shear_beams
from tests.accounts import fates, specimens
from tests.support import LIMIT_STATES, terms_of

NSM_ROWS, SHEET_ROWS = [1, 5, 9], [3, 7, 11]
ROUTES = ("eurocode", "aci-440-17")


def sample(table, model):
    return select_sample(table, LIMIT_STATES[model])


@pytest.mark.parametrize(
    ("model", "fck", "ratios"),
    [("eurocode-nsm", 40, [1.90, 1.40, 1.00]), ("aci-440-17-nsm", 44.2, [1.76, 1.29, 0.98])],
)
def test_the_three_nsm_beams(model, fck, ratios):
    mid_groove = flexure_beams().with_cells(NSM_ROWS, "df", 170 - 12 / 2)
    as_stated = mid_groove.with_cells(NSM_ROWS, "eps_fu", 2740 / 158_800)
    found = sample(as_stated.with_cells(NSM_ROWS, "fcm", fck + 8), model)
    assert found.rows.tolist() == NSM_ROWS
    assert found.errors == pytest.approx(ratios, abs=0.005)


def test_only_the_first_nsm_beam_meets_the_edge_rule():
    assert grooves_are_crowded(flexure_beams())[NSM_ROWS].tolist() == [False, True, True]


@pytest.mark.parametrize(("b", "is_crowded"), [(128, True), (128.1, False)])
def test_two_grooves_need_their_width_their_spacing_and_two_edges(b, is_crowded):
    table = specimens(FLEXURE, 1, b=b, nf=2, bg=4, dg=12)
    assert grooves_are_crowded(table).tolist() == [is_crowded]


def test_two_sheets_reach_about_089_of_acis_moment():
    found = sample(flexure_beams(), "aci-440-17-ebr")
    first, second, third = found.errors[np.isin(found.rows, SHEET_ROWS)]
    assert [first, third] == pytest.approx([0.89, 0.89], abs=0.01)
    assert second > 1


BY_ACI = [18.59, 13.15, 37.18, 39.44, 6.29, 13.15, 22.02, 27.31]
BY_EUROCODE = [14.53, 13.15, 31.60, 35.38, 8.27, 9.84, 20.76, 23.31]


def test_the_eight_nsm_beams_in_shear():
    table = shear_beams()
    eurocode, aci = (sample(table, f"{route}-shear-nsm") for route in ROUTES)
    inputs = {f.name: table.values(f.name)[aci.rows] for f in SHEAR.fields if f.numeric}
    tests = [29.1, 28.8, 59.3, 72.9, 28.6, 23.2, 31.7, 36.4]
    assert table.columns["Vf"][aci.rows] == pytest.approx(tests, abs=0.051)
    assert eurocode.predicted / 1000 == pytest.approx(BY_EUROCODE, rel=0.005)
    assert terms_of("aci-440-17-shear-nsm", inputs)["V_f0"] / 1000 == pytest.approx(
        BY_ACI, rel=0.005
    )
    assert aci.predicted / 1000 == pytest.approx(0.75 * 0.85 * np.array(BY_ACI), rel=0.005)


def test_u_strips_by_the_eurocode_route_are_cnrs_at_45_degrees():
    found = sample(shear_beams(), "eurocode-shear-u").predicted / 1000
    assert found == pytest.approx([10.48, 20.48, 8.86, 16.62], abs=0.02)


def _section(pick):
    """The keys that a case and a row share."""
    h = pick(300, 450, 700)
    return {"h": h, "d": h - 55, "fcm": pick(26, 33, 41, 57)}


def _checked(route, **keys):
    loads = {"actions": "typed", "Mg": 10, "Mq": 10, "Vg": 10, "Vq": 10, "cover": 35}
    return design_beam(DesignCase("Test", "beam", {"model": route, **loads, **keys})).chosen


def _picker(seed):
    random = np.random.default_rng(seed)
    return lambda *options: options[random.integers(len(options))]


def _predicted(kind, model, rows):
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {name: [row.get(name, math.nan) for row in rows] for name in names}
    return sample(SpecimenTable.from_columns(kind, columns), model)


def _bent(technique, pick):
    """A case and its row. Some crush, and some lie beyond the tests of the bond factors."""
    both = _section(pick) | {"b": pick(200, 350), "As": pick(300, 900, 2600), "fy": pick(400, 550)}
    both |= pick({}, {"As2": 400, "d2": 45}) | pick({}, {"b_eff": 900, "hf": 70})
    both |= {"Ef": pick(60, 150, 210), "eps_0": pick(0, 0.001)} | pick({}, {"eps_fu": 0.008})
    ffk, count = pick(900, 2400, 3300), pick(1, 2, 3)
    case = {"technique": technique, "ffk": ffk, "M0": 0, "la": 10_000}
    if technique == "ebr":
        both |= {"tf": pick(0.167, 1.2)}
        case |= {"wf": 50 * count, "product": "laminate"}
        row = {"bf": 50}
    else:
        thickness, width, bg, dg = pick((1.4, 10, 2.5, 11), (2, 16, 6, 24), (3, 25, 9, 32))
        both |= {"bg": bg, "dg": dg}
        case |= {"bf": thickness, "df": width, "bars": count}
        row = {"tf": thickness, "bf": width}
    row["eps_fu"] = both.get("eps_fu", ffk / both["Ef"] / 1000)  # a table rounds what it derives
    return both | case, both | row | {"nf": count, "ffu": ffk, "Mu": 100}


@pytest.mark.parametrize("technique", ["nsm", "ebr"])
@pytest.mark.parametrize("route", ROUTES)
def test_a_row_gets_the_moment_of_the_beam_check(route, technique):
    pick = _picker(1)
    cases, rows = zip(*(_bent(technique, pick) for _ in range(25)), strict=True)
    checked = [_checked(route, **case).check("bending").resistance for case in cases]
    assert _predicted(FLEXURE, f"{route}-{technique}", rows).predicted == pytest.approx(checked)


def _sheared(scheme, pick):
    section, beta, s = _section(pick), pick(45, 60, 90), pick(70, 100, 130, 400)
    Ef, strain, depth = pick(70, 230), pick(0.005, 0.015), pick(None, 200)
    case = section | {"b": 300, "As": 900, "fy": 500, "technique": "none", "shear_frp": scheme}
    case |= {"shear_s": s, "shear_beta": beta, "shear_Ef": Ef, "shear_eps_fu": strain}
    row = section | {"bw": 300, "sf": s * math.sin(math.radians(beta)), "beta": beta, "Vf": 50}
    row |= {"Ef": Ef, "eps_fu": strain, "wrap_scheme": CODES[scheme]}
    if depth:
        case["shear_dfv"] = row["bonded_depth"] = depth
    if scheme != "nsm":
        tf = pick(0.167, 0.5)
        return case | {"shear_wf": 40, "shear_tf": tf}, row | {"wf": 40, "tf": tf}
    case |= {"shear_bg": 13, "shear_dg": 20, "shear_df": 8}
    if pick(True, False):
        return case | {"shear_shape": "round"}, row | {"wf": 8}
    return case | {"shear_bf": 2}, row | {"wf": 8, "tf": 2}


CODES = {"u": "U", "sides": "sides", "wrap": "full", "nsm": "NSM"}


@pytest.mark.parametrize(
    "model", [one.id for one in of_the_routes() if LIMIT_STATES[one.id].kind is SHEAR]
)
def test_a_row_gets_the_share_of_the_beam_check(model):
    route, _, scheme = model.partition("-shear-")
    pick = _picker(2)
    cases, rows = zip(*(_sheared(scheme, pick) for _ in range(15)), strict=True)
    results = [_checked(route, **case) for case in cases]
    shares = np.array(
        [r.term("V_f") if route == "eurocode" else r.term("V_R") - r.term("V_p") for r in results]
    )
    found = _predicted(SHEAR, model, rows)
    assert found.rows.tolist() == np.flatnonzero(shares > 0).tolist()
    assert len(found) >= 8
    assert found.predicted == pytest.approx(shares[found.rows])


REFUSED = "fcm {} MPa, which the route does not cover".format
FAR_APART = "the strips in shear are too far apart, and do not count"
NOT_CROSSED = "a crack could pass between the strips in shear, so they do not count"
TOO_MANY = "a crack would cross more than the limit of 20 bars"
NOTHING = "the model predicts no positive resistance"


@pytest.mark.parametrize(
    ("kind", "model", "cells", "fate"),
    [
        (FLEXURE, "eurocode-ebr", {"fcm": 58}, "used"),
        (FLEXURE, "eurocode-ebr", {"fcm": 58.1}, REFUSED("above 58")),
        (FLEXURE, "eurocode-ebr", {"fcm": 19.9}, REFUSED("below 20")),
        (FLEXURE, "aci-440-17-ebr", {"fcm": 25}, "used"),
        (FLEXURE, "aci-440-17-ebr", {"fcm": 24.9}, REFUSED("below 25")),
        (FLEXURE, "aci-440-17-ebr", {"fcm": np.nan}, "no value of fcm"),
        (FLEXURE, "aci-440-17-nsm", {}, "not strengthened with NSM"),
        (FLEXURE, "eurocode-nsm", {"df": 240}, "no value of bg"),
        (SHEAR, "aci-440-17-shear-u", {"fcm": 24.9}, REFUSED("below 25")),
        (SHEAR, "aci-440-17-shear-u", {"sf": 130}, "used"),
        (SHEAR, "aci-440-17-shear-u", {"sf": 131}, FAR_APART),
        (SHEAR, "eurocode-shear-u", {"sf": 240}, NOT_CROSSED),
        (SHEAR, "eurocode-shear-u", {"bonded_depth": 261}, "the bonded depth is greater than d"),
        (SHEAR, "eurocode-shear-wrap", {}, "U strips, not fully wrapped"),
        (SHEAR, "eurocode-shear-wrap", {"technique": ""}, "U strips, not fully wrapped"),
        (SHEAR, "eurocode-shear-nsm", {"technique": "NSM", "wf": 10, "sf": 12.4}, "used"),
        (SHEAR, "eurocode-shear-nsm", {"technique": "NSM", "wf": 10, "sf": 12.3}, TOO_MANY),
        (SHEAR, "eurocode-shear-nsm", {"technique": "NSM", "sf": 300}, NOTHING),
    ],
)
def test_a_row_that_is_not_used_has_its_reason(kind, model, cells, fate):
    assert fates(sample(specimens(kind, 1, **cells), model)) == [fate]


def test_they_are_used_only_on_request_and_are_no_rule_of_a_section():
    ids = {one.id for one in of_the_routes()}
    for table in (flexure_beams(), shear_beams()):
        assert ids.isdisjoint(model.state.id for model in assess(table).models)
        assert ids.isdisjoint(state.id for state in Settings().limit_states(table))
    for check in ("flexure", "shear"):
        assert ids.isdisjoint(p.id for p in offered(find_kind(check).example_case("Case"), None))
    assert all("design" in one.name and "design value" in one.caveat for one in of_the_routes())
