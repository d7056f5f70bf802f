"""Each input that cannot be, and its neighbour that can."""

import pytest

from nsm_gui.core.design.beam.engine import read_beam
from nsm_gui.core.members.case import CaseError
from tests.core.design.beam.beams import (
    EBR,
    END_WRAP,
    NSM,
    PLAIN,
    SHEAR_BARS,
    SLAB,
    STRIPS,
    TYPED,
    case_of,
)

TEE = {"b_eff": 900, "hf": 145}
HOGGING = TYPED | TEE | {"moment": "hogging"}
POINT = {"P1_at": 2000, "P1_gk": 10}
THIN_BARS = SHEAR_BARS | {"shear_s": 20, "shear_beta": 45, "h": 700}

LIMITS = [
    (NSM, "g0", 18, 18.1, "cannot exceed the permanent"),
    (NSM, "g0", 0, None, "a value is needed"),
    (NSM | TYPED, "M0", 110.25, 111, "cannot exceed the permanent"),
    (NSM | TYPED, "M0", 0, None, "a value is needed"),
    (NSM | TYPED, "la", -100, None, "a value is needed"),
    (NSM, "span", 2400, 2399, "deep beam"),
    (NSM, "end", 3499, 3500, "no length"),
    (NSM | POINT, "P1_at", 6999, 7000, "between the supports"),
    (NSM | POINT, "P1_at", 1, None, "needs a position"),
    (NSM | POINT, "P1_gk", 0, None, "a permanent or a variable part"),
    (NSM | POINT, "P1_g0", 10, 10.1, "cannot exceed the permanent"),
    (NSM | {"P4_at": 50, "P4_qk": 5}, "P4_g0", 0, 0.1, "cannot exceed the permanent"),
    (PLAIN | {"cover": None}, "d", 599, 600, "inside the section"),
    (NSM | TEE, "b_eff", 350, 349, "narrower than the web"),
    (NSM | TEE, "hf", 599, 600, "as deep as the section"),
    (NSM | TEE, "hf", 100, None, "a width and a thickness"),
    (NSM | {"As2": 400}, "d2", 544, 545, "above the tension steel"),
    (NSM | {"As2": 400}, "d2", 50, None, "an area and a depth"),
    (NSM, "As", 42_000, 42_001, "a fifth of the section"),
    (NSM, "As", "4 x 20", "4 by 20", "not understood"),
    (NSM, "sw", 20, None, "a value is needed"),
    (NSM, "cover", 54, 55, "middle of the steel"),
    (NSM, "cover", 1, None, "grooves need it"),
    (PLAIN | SHEAR_BARS, "cover", 1, None, "grooves need it"),
    (NSM, "dg", 54, 55, "cut the steel"),
    (NSM | {"bg": 10}, "bars", 34, 35, "do not fit"),
    (NSM, "bars", 2, 2.5, "whole number"),
    (NSM, "spacing", 165, 166, "do not fit"),
    (NSM | HOGGING, "spacing", 440, 441, "do not fit"),
    (NSM, "fibre", "aramid", "basalt", "basalt"),
    (EBR, "wf", 350, 351, "wider than the beam"),
    (EBR | HOGGING, "wf", 900, 901, "wider than the beam"),
    (EBR | TEE, "wf", 350, 351, "wider than the beam"),
    (EBR | {"strip_width": 100}, "wf", 200.9, 201.05, "whole number of strips"),
    (EBR | {"strip_width": 300}, "wf", 300, 2, "whole number of strips"),
    (EBR | {"ply": 0.4}, "tf", 1.2, 1, "whole number of plies"),
    (EBR | END_WRAP | {"end_ply": 0.167}, "end_tf", 0.334, 0.3, "whole number of plies"),
    (EBR | STRIPS | {"shear_ply": 0.167}, "shear_tf", 0.167, 0.2, "whole number of plies"),
    (NSM | SLAB | {"bg": 12}, "pitch", 13, 12, "grooves would overlap"),
    (EBR | SLAB, "pitch", 200, 199, "strips would overlap"),
    (EBR | END_WRAP, "end_wf", 3300, 3301, "wraps would overlap"),
    (PLAIN | STRIPS | TEE, "hf", 544, 545, "no web"),
    (EBR | END_WRAP | TEE, "hf", 544, 545, "no web"),
    (PLAIN | STRIPS, "shear_wf", 200, 201, "strips would overlap"),
    (PLAIN | STRIPS | {"shear_beta": 30}, "shear_wf", 100, 101, "strips would overlap"),
    (PLAIN | SHEAR_BARS | {"shear_bg": 20}, "shear_s", 21, 20, "grooves would overlap"),
    (PLAIN | SHEAR_BARS, "shear_dg", 174, 175, "two faces would meet"),
    (PLAIN | STRIPS, "shear_dfv", 545, 546, "only 545 mm"),
    (PLAIN | STRIPS | TEE, "shear_dfv", 400, 401, "only 400 mm"),
    (PLAIN | STRIPS | TEE | {"shear_frp": "wrap"}, "shear_dfv", 545, 546, "only 545 mm"),
    (NSM | STRIPS | HOGGING, "shear_dfv", 455, 456, "only 455 mm"),
    (PLAIN | THIN_BARS | {"d": 610}, "shear_s", 20, 19.9, "limit of 60 bars"),
    (PLAIN, "alpha_cc", 1, 1.01, "from 0.8 to 1"),
    (NSM, "waive_shear", "Checked apart", "  ", "reason in words"),
]


@pytest.mark.parametrize(("keys", "key", "allowed", "refused", "cause"), LIMITS)
def test_a_limit_names_its_key_and_cause(keys, key, allowed, refused, cause):
    assert read_beam(case_of(keys, **{key: allowed})).makeup
    with pytest.raises(CaseError) as error:
        read_beam(case_of(keys, **{key: refused}))
    assert cause in error.value.problems[key]


def test_an_end_wrap_cannot_pass_round_a_flange_on_top():
    assert read_beam(case_of(EBR | END_WRAP | TYPED, moment="hogging")).makeup.end_fibre
    with pytest.raises(CaseError, match="end_wrap: it cannot pass round a flange"):
        read_beam(case_of(EBR | END_WRAP | HOGGING))


@pytest.mark.parametrize(
    ("keys", "key"),
    [(NSM, "wf"), (EBR, "bars"), (NSM, "Mg"), (NSM | TYPED, "span"), (NSM | SLAB, "Asw")],
)
def test_a_key_without_effect_is_refused_and_not_dropped(keys, key):
    with pytest.raises(CaseError, match=f"{key}: the other keys leave it without effect"):
        case_of(keys, **{key: 20})


def test_a_point_load_is_all_there_at_installation_unless_told():
    told, untold = (read_beam(case_of(NSM | POINT, P1_g0=g0)).known for g0 in (4, None))
    assert (told["G_i1"], untold["G_i1"], untold["Q_1"]) == (4e3, 10e3, 0)
