"""The worked beams, the guides' examples, and the eight test beams with NSM bars in shear."""

import pytest
from pytest import approx  # noqa: PT013

from tests.core.design.beam.beams import ACI, EBR, EUROCODE, NSM, PLAIN, SHEAR_BARS, by, numbers

KNM_PER_KIP_FT, MPA_PER_KSI = 1.355818, 6.894757
COLUMNS = (NSM, ACI), (NSM, EUROCODE), (EBR, ACI), (EBR, EUROCODE)
WORKED = {
    "without-frp": ((199.37, 291.21), (162.31, 322.65), (199.37, 291.21), (162.31, 322.65)),
    "bending": ((298.90, 363.28), (305.02, 334.55), (298.90, 375.08), (305.02, 345.62)),
    "anchorage": ((239.87, 2193.53), (37.55, 113.07), (182.94, 284.52), (44.04, 54.52)),
    "shear": ((144.20, 230.15), (147.16, 267.91), (144.20, 230.15), (147.16, 267.91)),
    "steel-stress": ((330.19, 400), (327.53, 400), (312.42, 400), (309.91, 400)),
    "concrete-stress": ((17.13, 21), (18.53, 21), (17.16, 21), (18.53, 21)),
    "frp-stress": ((167.59, 1463), (67.38, 1463), (156.07, 1463), (63.06, 1463)),
}


def close(value):
    return approx(value, rel=0.002)


@pytest.mark.parametrize("column", range(4))
def test_the_worked_beams(column):
    keys, route = COLUMNS[column]
    result = by(route, keys)
    for name, cells in WORKED.items():
        assert numbers(result.check(name)) == close(cells[column]), name
    assert [check.id for check in result.failed] == ["frp-end"] * (keys is EBR)


def test_the_terms_behind_the_eurocodes():
    result = by(EUROCODE, NSM)
    assert result.term("M_p") == close(279.06e6)
    assert result.term("eps_0") == close(0.000805)
    assert result.term("F_db") == close(37.69e3)


def test_a_class_and_a_clear_spacing_of_50_change_nothing():
    result = by(EUROCODE, NSM, fck=None, concrete="C35/45", spacing=50)
    assert result.passes
    assert numbers(result.check("bending")) == close(WORKED["bending"][1])


GUIDE = {
    "check": "beam", "b": 304.8, "h": 609.6, "d": 546.1, "As": 1935.5, "fy": 413.7, "fck": 34.47,
    "span": 7315, "g0": 14.594, "gk": 14.594, "qk": 26.269, "end": 100,
}  # fmt: skip


def test_acis_example_of_bonded_sheets():
    sheets = {"wf": 304.8, "tf": 2.032, "Ef": 36.956, "ffk": 620.5, "eps_fu": 0.015}
    result = by(ACI, GUIDE | sheets, technique="ebr", product="sheet")
    plain = numbers(result.check("without-frp"))[1]
    steel, frp = (result.check(name).demand for name in ("steel-stress", "frp-stress"))
    assert (plain, numbers(result.check("bending"))[1]) == close((361.2, 442.3))
    assert (steel, frp) == close((278.3, 37.98))
    as_printed = plain / KNM_PER_KIP_FT, steel / MPA_PER_KSI, frp, result.term("eps_0")
    assert tuple(map(round, as_printed, (0, 1, 0, 5))) == (266, 40.4, 38, 0.00061)
    assert result.term("x_f") == approx(5.17 * 25.4, rel=0.01)  # its US constant is 2 % higher


def test_acis_example_of_nsm_bars():
    bars = {"shape": "round", "df": 9.0622, "bars": 3, "bg": 15.2, "dg": 15.2, "cover": 38}
    result = by(ACI, GUIDE | bars, Ef=132.586, ffk=1723.7, eps_fu=0.013)
    assert (result.term("A_1"), result.term("d_f")) == approx((64.5, 602), rel=1e-4)
    assert numbers(result.check("bending"))[1] == close(449.0)


def test_acis_example_of_u_strips():
    """The web and the stirrups are chosen to give the example's Vc and Vs."""
    d = 559
    web = {"b": 196.6e3 / (0.17 * 20.7**0.5 * d), "Asw": 87.2e3 * 250 / (414 * d), "sw": 250}
    strips = {
        "shear_frp": "u", "shear_dfv": 406, "shear_wf": 254, "shear_s": 304.8, "shear_tf": 0.1651,
        "shear_Ef": 227.53, "shear_eps_fu": 0.017,
    }  # fmt: skip
    result = by(ACI, PLAIN | web | strips, h=610, d=d, fck=20.7, fyw=414)
    assert result.term("V_f") == close(80.8e3)
    assert numbers(result.check("shear"))[1] == close(264.4)


def test_simpsons_example_in_inches_and_ksi():
    keys = {
        "check": "beam", "units": "US", "b": 14, "h": 27, "d": 24, "As": 4, "fck": 4, "fy": 60,
        "technique": "ebr", "product": "sheet", "wf": 12, "tf": 0.08, "Ef": 14200, "ffk": 128,
        "eps_fu": 0.009, "exposure": "exterior", "eps_0": 0.0013,
        "actions": "typed", "Mg": 200, "Mq": 140, "Vg": 20, "Vq": 14, "la": 100,
    }  # fmt: skip
    result = by(ACI, keys)
    assert numbers(result.check("without-frp"))[1] / KNM_PER_KIP_FT == close(386.6)
    stresses = (result.check(name).demand / MPA_PER_KSI for name in ("steel-stress", "frp-stress"))
    assert [round(stress, 1) for stress in stresses] == [46.1, 8.6]


@pytest.mark.parametrize(
    ("h", "s", "beta", "by_aci", "by_eurocode"),
    [
        (300, 200, 90, 18.59, 14.53),
        (300, 300, 45, 13.15, 13.15),
        (300, 100, 90, 37.18, 31.60),
        (300, 150, 45, 39.44, 35.38),
        (150, 100, 90, 6.29, 8.27),
        (150, 150, 45, 13.15, 9.84),
        (150, 50, 90, 22.02, 20.76),
        (150, 75, 45, 27.31, 23.31),
    ],
)
def test_the_share_of_nsm_bars_in_the_eight_test_beams(h, s, beta, by_aci, by_eurocode):
    beam = {"b": 150, "h": h, "d": h - 26, "cover": 15, "As": 314, "fck": 44, "span": 5 * h}
    bars = {"shear_s": s, "shear_beta": beta, "shear_dfv": h - 30, "shear_Ef": 166}
    keys = PLAIN | SHEAR_BARS | beam | bars | {"shear_eps_fu": 0.013}
    shares = [by(route, keys).term("V_f0") / 1e3 for route in (ACI, EUROCODE)]
    assert shares == approx([by_aci, by_eurocode], rel=0.005)
