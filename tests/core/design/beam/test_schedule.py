import pytest

from nsm_gui.core.design.beam.schedule import schedule
from tests.core.design.beam.beams import (
    EBR,
    END_WRAP,
    NSM,
    PLAIN,
    SHEAR_BARS,
    SLAB,
    STRIPS,
    TYPED,
    designed,
)

ROUND = {"shape": "round", "bf": None, "df": 10, "bg": 15}
HOGGING = TYPED | {"moment": "hogging", "b_eff": 900, "hf": 150}


def items(keys):
    return {one.purpose: f"{one.what} {one.where}" for one in schedule(designed(keys))}


def test_it_lists_only_what_the_beam_has():
    assert not items(PLAIN)
    assert list(items(PLAIN | STRIPS)) == ["Shear"]
    assert list(items(EBR | END_WRAP | STRIPS)) == ["Bending", "Ends", "Shear", "While installing"]


@pytest.mark.parametrize(
    ("keys", "purpose", "phrases"),
    [
        (NSM, "Bending", ["3 NSM bars, 2 × 16 mm", "6 mm wide and 24 mm deep", "soffit"]),
        (NSM, "Bending", ["6600 mm long", "200 mm from each support", "165 GPa", "2800 MPa"]),
        (NSM | {"spacing": 50}, "Bending", ["50 mm apart and 116 mm from each edge"]),
        (NSM | {"bars": 2, "spacing": 50}, "Bending", ["50 mm apart and 144 mm"]),
        (NSM | ROUND | {"bars": 1}, "Bending", ["1 NSM bar, Ø 10 mm", "in the middle"]),
        (NSM | ROUND | {"shape": "square"}, "Bending", ["10 × 10 mm"]),
        (NSM | {"frp_name": "<b>{0}"}, "Bending", ["“<b>{0}”: carbon"]),
        (NSM | SLAB, "Bending", ["at 300 mm centres", "4600 mm long"]),
        (NSM | HOGGING, "Bending", ["top face", "at least 2000 mm past"]),
        (EBR, "Bending", ["Bonded laminate, 200 mm wide, 1.2 mm thick in all"]),
        (EBR | {"strip_width": 50, "ply": 0.6}, "Bending", ["4 bonded", "50 mm wide, 2 plies of"]),
        (EBR | SLAB | {"ply": 1.2}, "Bending", ["1 ply of 1.2 mm", "at 300 mm centres"]),
        (EBR | END_WRAP | {"end_ply": 0.167}, "Ends", ["600 mm wide, 3 plies", "strain 1.5 %"]),
        (NSM | STRIPS, "Shear", ["U strips, 100 mm wide", "200 mm centres and 90° to the axis,"]),
        (NSM | STRIPS, "Shear", ["1090 mm from each support", "545 mm past the steel"]),
        (NSM | STRIPS | {"qk": 400}, "Shear", ["over the whole span"]),
        (NSM | STRIPS | {"P1_at": 1000, "P1_qk": 200}, "Shear", ["and 1090 mm from the right"]),
        (
            NSM | SHEAR_BARS | {"shear_beta": 45},
            "Shear",
            ["both faces, 1.4 × 10", "45°", "leaning"],
        ),
        (NSM | STRIPS | HOGGING, "Shear", ["wherever the shear", "whole depth of the web"]),
        (NSM, "While installing", ["at most 15 kN/m"]),
        (NSM | {"P2_at": 900, "P2_gk": 8, "P2_g0": 5}, "While installing", ["5 kN at 900 mm"]),
        (NSM | TYPED | {"M0": 90}, "While installing", ["at most 90 kNm"]),
        (NSM | {"g0": None, "eps_0": 0.0007}, "While installing", ["strain of at most 0.0007"]),
    ],
)
def test_it_states_what_the_check_took(keys, purpose, phrases):
    words = items(keys)[purpose]
    assert [phrase for phrase in phrases if phrase not in words] == []
