"""What a beam's report says of the tests."""

import numpy as np
import pytest

from nsm_gui import load_specimens
from nsm_gui.core.design.beam.check import EXAMPLE
from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.files.examples import flexure_beams, shear_beams
from nsm_gui.reports.beam_evidence import evidence_blocks
from nsm_gui.reports.document import Table, cell_words
from nsm_gui.reports.plain_text import plain_text
from tests.accounts import specimens

BONDED = {"technique": "ebr", "wf": 200, "tf": 1.2, "product": "laminate"}
IN_SHEAR = {"technique": "none", "shear_s": 200, "shear_Ef": 230, "shear_eps_fu": 0.015}
STRIPS = IN_SHEAR | {"shear_wf": 100, "shear_tf": 0.33}
BARS = IN_SHEAR | {"shear_bf": 1.4, "shear_df": 10, "shear_bg": 5, "shear_dg": 15}


def evidence(tables=(), **keys):
    """Its words, and its tables as columns by heading."""
    blocks = list(evidence_blocks(design_beam(DesignCase("B", "beam", EXAMPLE | keys)), tables))
    return plain_text(blocks), [
        {h: [str(cell_words(row[i])) for row in one.rows] for i, h in enumerate(one.headings)}
        for one in blocks
        if isinstance(one, Table)
    ]


def test_nsm_bars_in_bending():
    words, (table,) = evidence()
    assert table["Eurocode route"] == ["1.90", "1.40", "1.00"]
    assert table["ACI 440.2R-17"] == ["1.76", "1.29", "▼ 0.98"]
    assert table["Spacing and edge rules"] == ["met", "not met", "not met"]
    assert "falls from 1.76 to 0.98" in words
    assert "Only S1_NSM meets" in words


def test_bonded_sheets_that_fall_short_stand_out():
    words, (table,) = evidence(**BONDED)
    ratios = zip(table["Bundled beam"], table["ACI 440.2R-17"], strict=True)
    assert [name for name, ratio in ratios if "▼" in ratio] == ["S1_EBR_M", "S3_EBR_M"]
    assert "ACI 440.2R-17: 2 of the 3 beams with a bonded sheet reached only 0.8" in words
    assert "laminate reached" not in words


def test_nsm_bars_in_shear():
    words, (table,) = evidence(**BARS, shear_frp="nsm")
    assert len(table["Bundled beam"]) == 8
    assert table["Eurocode route"][0] == f"{29.1 / 14.53:.2f}"
    assert table["ACI 440.2R-17"][0] == f"{29.1 / (0.75 * 0.85 * 18.59):.2f}"
    assert "eight small beams" in words
    assert "2 are lower bounds" in words


def test_strips_that_a_route_does_not_count_have_no_ratio():
    words, (table,) = evidence(**STRIPS, shear_frp="u")
    assert table["ACI 440.2R-17"][::2] == ["–", "–"]
    assert "gives A10_M and B10_M no ratio: the strips in shear are too far apart" in words


OPEN_IN_TENSION = {
    "shear_frp": "u", "b_eff": 900, "hf": 100, "actions": "typed", "moment": "hogging",
    "Mg": 50, "Mq": 50, "Vg": 50, "Vq": 50,
}  # fmt: skip


@pytest.mark.parametrize(
    ("keys", "scheme"),
    [
        ({"shear_frp": "wrap"}, "full wraps"),
        ({"shear_frp": "sides"}, "side strips"),
        (OPEN_IN_TENSION, "side strips"),
    ],
)
def test_where_there_is_no_evidence(keys, scheme):
    words, tables = evidence(**STRIPS, **keys)
    assert not tables
    assert f"no bundled test has {scheme}" in words
    assert ("earn nothing" in words) == (scheme == "side strips")


def test_a_beam_without_frp():
    assert evidence(technique="none") == (
        "This beam has no FRP, so there are no tests to compare with.",
        [],
    )


def test_own_tests_are_summed_up():
    share = 0.75 * 0.95 * 2 * 0.167 * 50 * 230 * 0.004 * 260 / 120
    own = specimens(
        SHEAR, 5, technique=["W"] * 4 + ["U"], Vf=share * np.array([0.998, 1.2, 1.4, 2.402, 1])
    )
    words, (table,) = evidence([load_specimens(), own], **STRIPS, shear_frp="wrap")
    by_aci = {heading: cells[1] for heading, cells in table.items()}
    assert by_aci == {
        "Route": "ACI 440.2R-17",
        "Tests used": "4",
        "Least": "▼ 0.99",
        "Mean": "1.50",
        "Below 1": "1",
        "Below 1, %": "25.0",
        "Rows not used": "1",
    }
    assert "1 (U strips, not fully wrapped)" in words


def test_an_own_table_without_such_tests_is_accounted_for():
    words, tables = evidence([specimens(SHEAR, 3)], **STRIPS, shear_frp="wrap")
    assert not tables
    assert "no usable test of full wraps" in words
    assert "3 rows read = 0 used + 3 left out" in words


def test_an_example_is_ones_own_only_once_it_is_changed():
    assert evidence([flexure_beams(), shear_beams()]) == evidence()
    _, (_, own) = evidence([flexure_beams().with_used([1], False)])
    assert own["Tests used"] == ["2", "2"]
