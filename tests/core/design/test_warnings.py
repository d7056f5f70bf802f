import pytest

from nsm_gui import design
from tests.core.design.reference.directed import BAR, EBR, NSM, SHEET, WEB


@pytest.mark.parametrize(
    ("keys", "change", "words"),
    [
        (BAR, {"bars": 2}, "one bar times their number"),
        (BAR, {"fck": 33}, "taken as C30/37"),
        (BAR, {"Ef": 100}, "E_f = 100 GPa is outside the tests behind eta_c, 141.5 GPa to 165 GPa"),
        (BAR, {"dg": 40}, "It earns no credit beyond 25 mm"),
        (SHEET, {"bf": 140}, "is outside the tests behind the factors, 25 mm to 100 mm. It earns"),
        (WEB, {"beta": 60}, "Only fibres at 90°"),
        (WEB, {"h": WEB["d"]}, "taken as a T beam"),
        (WEB, {"model": "aci-shear"}, "overestimates three of the four"),
        (NSM | {"la": 500}, {"la": None}, "The anchorage is not checked"),
        (NSM | {"la": 500}, {"la": -5}, "so it is ignored"),
        (NSM, {"eps_fu": 0.03}, "taken as strength over modulus, 0.0170"),
        (NSM, {"span": 5000}, "no serviceability check"),
        (NSM | {"bars": 1}, {"bars": 2}, "116 mm from each edge, and a clear 58 mm apart"),
        (EBR, {"tf": 4}, "reaches its limit below the"),
        (EBR | {"model": "monti-ic"}, {"tf": 4}, "the steel has not yielded"),
        (NSM, {"eta": 0.5}, "that the Eurocode gives the beam without FRP"),
    ],
)
def test_a_warning_comes_only_with_its_cause(keys, change, words):
    changed = {key: value for key, value in (keys | change).items() if value is not None}
    without, with_it = (" ".join(design(one).record()["warnings"]) for one in (keys, changed))
    assert words in with_it
    assert words not in without


@pytest.mark.parametrize(
    ("keys", "provisos"),
    [
        (BAR | {"dg": 25}, ["the edge distance is over 100 mm"]),
        (BAR | {"dg": 25, "bars": 2, "edge": 200}, ["the clear spacing is over 50 mm"]),
        (NSM | {"la": 500}, ["the cover is at least 20 mm"]),
        (NSM | {"cover": 30}, ["the bars are anchored (give the length past yield)"]),
        (
            WEB | {"h": WEB["d"]},
            ["the steel lies within 0.1 d of the soffit (give the bonded depth)"],
        ),
        (WEB | {"h": WEB["d"], "dfv": 100}, []),
        (WEB, []),
    ],
)
def test_what_a_pass_takes_for_granted(keys, provisos):
    assert design(keys).record()["provided_that"] == provisos
