"""A shear table's wrap and bonded depth, which files of earlier releases do not have."""

from pathlib import Path

import numpy as np
import pytest

from nsm_gui.core.calibration.cautions import table_warnings
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.errors import InputError
from nsm_gui.core.specimens.checks import check_table
from nsm_gui.core.specimens.shear import SHEAR, WRAP
from nsm_gui.files.examples import shear_beams
from nsm_gui.files.export import save_specimens
from nsm_gui.files.project_file import load_project
from tests.accounts import fates, specimens
from tests.files.sheets import WEB, preview, said, write_columns
from tests.support import LIMIT_STATES, assert_same_table

SPELLINGS = {
    "U": "U|u-wrap|U jacket|UJ|3 sides|U形",
    "sides": "sides|Side|S|2 sides|side bonded|II",
    "full": "full|W|Wrap|complete|closed|fully wrapped|4 sides",
    "NSM": "NSM|near-surface mounted|nsm inclined",
    "": "|-|none|Control",
}


def fates_by(model, table):
    return fates(select_sample(table, LIMIT_STATES[model]))


@pytest.mark.parametrize("code", SPELLINGS)
def test_spellings(code):
    assert {WRAP.read(written) for written in SPELLINGS[code].split("|")} == {code}


@pytest.mark.parametrize("written", ["U with anchors", "U*", "U or side", "EBR", "2", "FRCM"])
def test_words_that_say_more_or_less_are_refused(written):
    with pytest.raises(InputError, match="not one of U, sides, full or NSM"):
        WRAP.read(written)


@pytest.mark.parametrize(
    ("technique", "wrap", "as_u", "as_full"),
    [
        ("", "U", "used", "U strips, not fully wrapped"),
        ("EBR", "full", "fully wrapped, not U strips", "used"),
        ("W", "", "fully wrapped, not U strips", "used"),
        ("W", "full", "fully wrapped, not U strips", "used"),
        ("U", "full", *["the technique and the wrap disagree"] * 2),
        ("control", "U", *["the technique and the wrap disagree"] * 2),
        ("anchored", "U", "anchored, not plain U strips", "anchored, not fully wrapped"),
        ("type B", "U", *["technique not understood"] * 2),
    ],
)
def test_the_wrap_says_what_the_technique_does_not(technique, wrap, as_u, as_full):
    table = specimens(SHEAR, 1, technique=technique, wrap_scheme=wrap)
    assert fates_by("aci-shear", table) == fates_by("aci-440-17-shear-u", table) == [as_u]
    assert fates_by("aci-440-17-shear-wrap", table) == [as_full]
    warnings = " ".join(map(str, table_warnings(table)))
    assert ("says otherwise" in warnings) == ("disagree" in as_u)
    assert "taken as U" not in warnings


def test_an_unreadable_wrap_is_not_taken_for_u_strips():
    table = specimens(SHEAR, 1, technique="").with_cells([0], WRAP.name, "", "spiral")
    assert fates_by("aci-shear", table) == ["invalid wrap_scheme"]


SCHEMES = ["U-wrap", "2 sides", "Complete", "-"]


@pytest.mark.parametrize("header", ["Wrap", "Wrapping scheme", "Configuration", "wrap_scheme"])
def test_a_column_beside_the_technique_is_the_wrap(tmp_path, header):
    table = preview(write_columns(tmp_path, {**WEB, "Technique": "EBR", header: SCHEMES})).table
    assert table.columns[WRAP.name].tolist() == ["U", "sides", "full", ""]


def test_a_single_such_column_is_still_the_technique(tmp_path):
    table = preview(write_columns(tmp_path, {**WEB, "Wrap": SCHEMES})).table
    assert table.columns["technique"].tolist() == SCHEMES
    assert table.is_empty(WRAP)


def test_a_column_with_other_words_is_kept_and_named(tmp_path):
    cells = ["U", "U", "W", "U with anchors"]
    found = preview(write_columns(tmp_path, {**WEB, "Technique": "EBR", "Wrap": cells}))
    assert found.table.columns["Wrap"].tolist() == cells
    assert '"Wrap") could be it too' in said(found)


def test_a_bonded_depth_is_read_and_only_the_routes_take_it(tmp_path):
    found = preview(write_columns(tmp_path, {**WEB, "Bonded depth (in)": 8}))
    assert found.table.values("bonded_depth") == pytest.approx(203.2)
    assert "Only the routes’ design models read bonded_depth" in said(found)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_keeps_both(tmp_path, ending):
    table = shear_beams().with_cells(np.arange(20), "technique", "")
    save_specimens(table, path := tmp_path / f"t.{ending}")
    assert_same_table(preview(path).table, table)


# The user's own columns in files of the release before, named much as the new fields.
OWN = {
    "wrap": ["side", "W"],
    "Wrap scheme": ["W", "S"],
    "Bonded depth": [200, 210],
    "dfv": [90, 95],
}
RELEASED_FINGERPRINT = "155ab1379387a262"
SAVED = Path(__file__).parent / "saved" / "shear-format-2.nsmproj"


def assert_unchanged(table):
    assert table.fingerprint == RELEASED_FINGERPRINT
    assert {f.name: table.columns[f.name].tolist() for f in table.fields if f.extra} == OWN
    assert fates_by("aci-shear", table) == ["used"] * 2


def test_an_earlier_export_opens_unchanged(tmp_path):
    header = (
        "source,specimen,technique,bw [mm],h [mm],d [mm],fcm [MPa],wf [mm],sf [mm],tf [mm],"
        "Ef [GPa],ffu [MPa],Vf [kN],Pmax [kN],wrap,Wrap scheme,Bonded depth,dfv"
    )
    start = ",,EBR,150,300,260,32,50,120,0.167,230,3450,28,150"
    (path := tmp_path / "t.csv").write_text(
        f"{header}\n{start},side,W,200,90\n{start},W,S,210,95\n"
    )
    assert_unchanged(preview(path).table)


def test_an_earlier_project_opens_unchanged():
    project = load_project(SAVED)
    assert_unchanged(project.table)
    model = project.settings.catalogue(project.table).find("own").prediction
    assert select_sample(project.table, model).predicted.tolist() == [9000, 9500]


def test_the_example_marks_what_was_deduced_for_its_nsm_beams():
    table = shear_beams()
    inferred = {one.field: len(one.rows) for one in check_table(table)}
    assert inferred == {"bw": 20, "h": 20, "d": 20, "sf": 4, "bonded_depth": 8}
    bounds = table.columns["specimen"][["lower bound" in note for note in table.columns["note"]]]
    assert bounds.tolist() == ["A10_IL", "A12_IL"]
    assert "lower bounds" in table.dataset.credit
