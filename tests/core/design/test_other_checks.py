import pytest

from nsm_gui import InputError, calibrate, design
from nsm_gui.core.design.checks import CHECKS
from nsm_gui.files.examples import flexure_beams

BEAM = {
    "check": "flexure",
    "b": 120,
    "h": 170,
    "d": 146,
    "As": 99.55,
    "fy": 627,
    "fcm": 52.2,
    "demand": 10,
}
SHEET = BEAM | {
    "technique": "ebr",
    "wf": 80,
    "tf": 0.333,
    "Ef": 240,
    "ffk": 3700,
    "eps_fu": 0.015,
    "stirrups": "ample",
}
GROOVES = BEAM | {
    "d": 142,
    "fy": 788,
    "bf": 1.4,
    "df": 9.6,
    "bars": 3,
    "bg": 4,
    "dg": 10,
    "Ef": 158.8,
    "ffk": 2740,
}
STRIPS = {
    "check": "shear",
    "bw": 150,
    "h": 300,
    "d": 273,
    "fcm": 49.2,
    "wf": 25,
    "sf": 95,
    "tf": 0.334,
    "Ef": 390,
    "eps_fu": 0.008,
    "demand": 18,
}
BOND = {
    "check": "ebr-anchorage",
    "product": "sheet",
    "Ef": 230,
    "tf": 0.165,
    "bf": 50,
    "bc": 150,
    "fcm": 33,
    "Lb": 200,
    "demand": 5,
    "application": "controlled",
}


def by_model(keys, calibration=None):
    return {rule["model"]: rule for rule in design(keys, calibration).record()["models"]}


def test_published_design_values():
    for model, block in (("fib-ebr", 12.03), ("aci-ebr", 14.95)):
        result = design(SHEET | {"model": model}).chosen
        assert result.working.values["M_b"] / 1e6 == pytest.approx(block, abs=0.01)
        assert result.resistance <= result.working.values["M_b"]
    assert by_model(SHEET)["aci-ebr"]["governing"] == "crushing"
    assert [r["resistance"] for r in by_model(STRIPS).values()] == pytest.approx(
        [20.48, 33.84, 38.86], abs=0.02
    )
    bond = by_model(BOND)
    assert [bond[m]["resistance"] for m in ("chen-teng", "cnr-dt200", "monti-3")] == pytest.approx(
        [6.577, 5.068, 12.183 * 0.154 / 0.293], rel=0.001
    )


def test_a_nominal_resistance_gives_no_verdict_until_it_has_a_factor():
    nominal = by_model(GROOVES)
    assert nominal["aci-nsm"]["resistance"] == pytest.approx(21.82, rel=0.01)
    assert {rule["passes"] for rule in nominal.values()} == {None}
    typed = by_model(GROOVES | {"factors": "typed", "eta": 0.6})
    at_fck = by_model(GROOVES | {"fcm": 52.2 - 8})["aci-nsm"]["resistance"]
    assert typed["aci-nsm"]["utilisation"] == pytest.approx(10 / (0.6 * at_fck))
    assert "comparison only" in typed["tr55-nsm"]["no_verdict"]

    calibration = calibrate(flexure_beams())
    eta = next(f.for_design for f in calibration.factors if f.limit_state == "aci-nsm")
    result = design(GROOVES | {"factors": "calibrated"}, calibration).record()
    assert result["resistance"] == pytest.approx(eta * 21.82, rel=0.01)
    assert any("rests on only 3 specimens" in w for w in result["warnings"])
    assert any("inferred" in w for w in result["warnings"])


def test_the_stress_block_gives_no_verdict_outside_its_assumptions():
    assert "would not yield" in by_model(SHEET | {"tf": 3})["fib-ebr"]["no_verdict"]
    assert "crush" in by_model(SHEET | {"As": 900})["fib-ebr"]["no_verdict"]


def test_gain_over_the_unstrengthened_beam():
    force = 99.55 * 627 / 1.15
    bare = force * (146 - 99 / 238 * force / (17 / 21 * 0.85 * 44.2 / 1.5 * 120)) / 1e6
    result = by_model(SHEET)["fib-ebr"]
    assert result["gain"] == pytest.approx(100 * (result["resistance"] / bare - 1))


@pytest.mark.parametrize(
    ("keys", "need", "key", "less"),
    [
        (SHEET, "required_thickness", "tf", 0.99),
        (GROOVES | {"factors": "typed", "eta": 0.6, "b": 200}, "required_bars", "bars", 0.5),
        (STRIPS, "required_width", "wf", 0.99),
        (STRIPS, "required_thickness", "tf", 0.99),
        (BOND, "required_length", "Lb", 0.99),
        (BOND, "required_width", "bf", 0.99),
    ],
)
def test_the_least_frp_meets_the_demand(keys, need, key, less):
    least = design(keys).record()[need]
    assert design(keys | {key: least}).chosen.passes
    assert not design(keys | {key: least * less}).chosen.passes


def test_anchorage_of_a_beam():
    full, short, none = (by_model(GROOVES | more) for more in ({}, {"la": 30}, {"la": -1}))
    assert short["aci-nsm"]["resistance"] == full["aci-nsm"]["resistance"]
    for model in ("tr55-nsm", "cnr-nsm"):
        assert short[model]["governing"] == "anchorage"
        assert short[model]["resistance"] < full[model]["resistance"]
    assert none["aci-nsm"]["gain"] == pytest.approx(0, abs=1e-6)
    assert full["cnr-nsm"]["development_length"] == 200


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (SHEET | {"wf": 130}, "wf: the FRP is wider"),
        (SHEET | {"d": 170}, "d: the steel must lie inside"),
        (SHEET | {"b_eff": 300}, "hf: a flange needs"),
        (GROOVES | {"bars": 30}, "bars: the grooves do not fit"),
        (STRIPS | {"wf": 100}, "wf: the strips are wider"),
        (STRIPS | {"h": 50, "d": 40}, "no contribution"),
        (BOND | {"bf": 200}, "bf: the FRP is wider"),
    ],
)
def test_impossible_geometry(keys, message):
    with pytest.raises(InputError, match=message):
        design(keys)


def test_a_formula_is_never_used_past_what_it_assumes():
    typed = {"factors": "typed", "eta": 0.6}
    assert by_model(GROOVES | {"eps_fu": 0.05})["aci-nsm"] == by_model(GROOVES)["aci-nsm"]
    assert by_model(GROOVES | {"la": -100})["barros-nsm"]["gain"] == pytest.approx(0)
    short = by_model(BOND | typed | {"Lb": 10})["lu"]
    assert (short["passes"], short["required_length"]) == (
        None,
        pytest.approx(86.01 / 0.7**0.5, rel=0.001),
    )
    assert "would rupture" in by_model(STRIPS | {"eps_fu": 0.001})["cnr-shear"]["no_verdict"]
    assert "development length" in by_model(GROOVES | typed | {"la": 20})["aci-nsm"]["no_verdict"]
    with pytest.raises(InputError, match=r"eta: must be from 0\.01 to 1, not 1\.5"):
        design(GROOVES | typed | {"eta": 1.5})
    weak = design(GROOVES | {"model": "cnr-nsm", "la": 10}).record()
    assert weak["gain"] == 0
    assert any("resists without it" in warning for warning in weak["warnings"])


def test_a_long_bond_formula_is_not_drawn_for_short_bonds():
    result = design({"check": "ebr-anchorage", **CHECKS["ebr-anchorage"].example})
    curve = next(rule.curve for rule in result.rules if rule.id == "lu")
    effective = (230_000 * 0.165 / (2 * 0.3 * 25 ** (2 / 3))) ** 0.5
    assert list(curve > 0) == list(result.sweep.values >= effective)
