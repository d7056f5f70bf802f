"""The reason for leaving a row out names what is really wrong with it."""

import numpy as np
import pytest

import nsm_gui as nsm
from nsm_gui import Settings
from nsm_gui.core.calibration.assessment import AssessmentOptions, assess
from nsm_gui.core.calibration.cautions import table_warnings
from nsm_gui.core.calibration.refit import refit
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.design.margins import margins_of
from nsm_gui.core.project import ReportDetails
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.ebr_bond import EBR_BOND
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.figures.assessment import trend_plot
from nsm_gui.reports.design import design_report
from nsm_gui.reports.plain_text import plain_text
from tests.accounts import fates, specimens
from tests.support import ANCHORAGE, LIMIT_STATES, comparison_table

NONE = np.nan


def _why(table, model):
    return [e.why(table) for e in select_sample(table, LIMIT_STATES[model]).exclusions]


@pytest.mark.parametrize(
    ("model", "cells", "why"),
    [
        ("no-debonding", {"b_eff": 400}, "no value of hf"),
        ("no-debonding", {"hf": 60}, "no value of b_eff"),
        ("no-debonding", {"df": 60, "As": 9000}, "the model finds no depth of the neutral axis"),
        ("no-debonding", {"ffu": NONE}, "no value of eps_fu (nor of ffu, from which it would"),
        ("aci-nsm", {"technique": "NSM"}, "no value of df (nor of dg, from which it would"),
        ("aci-ebr", {"fcm": NONE}, "no value of fcm"),
    ],
)
def test_a_value_that_is_missing_is_named(model, cells, why):
    (found,) = _why(specimens(FLEXURE, 1, **cells), model)
    assert found.startswith(why)


def test_a_flange_as_wide_as_the_web_is_a_rectangle():
    table = specimens(FLEXURE, 3, b_eff=[NONE, 150, 150], hf=[NONE, NONE, 40])
    rectangle, *others = select_sample(table, LIMIT_STATES["no-debonding"]).predicted
    assert others == pytest.approx([rectangle] * 2, rel=1e-12)


@pytest.mark.parametrize("column", ["tf", "ffu", "d2", "dg"])
def test_an_unreadable_cell_is_blamed_for_what_would_follow_from_it(column):
    table = specimens(FLEXURE, 2).with_cells([1], column, NONE, invalid="1.2.3")
    assert _why(table, "no-debonding") == [f'invalid {column} ("1.2.3")']


def test_a_model_names_the_step_that_has_no_value():
    assert _why(specimens(EBR_BOND, 1, bf=400), "chen-teng") == [
        "the model’s width factor takes a root of a negative number"
    ]


@pytest.mark.parametrize(
    ("formula", "fault"),
    [
        ("100 / x", ["used", "divides by zero", "predicts no positive resistance"]),
        ("9 + x^-1", ["used", "divides by zero", "used"]),
        ("9 + sqrt(x)", ["used", "used", "takes a root of a negative number"]),
        ("9 + ln(x)", ["used", *["takes the logarithm of zero or less"] * 2]),
        ("9 + exp(400 * x)", ["is too large to compute", "used", "used"]),
    ],
)
def test_a_formula_says_what_fails_in_it(formula, fault):
    table = comparison_table([10, 11, 12], 10, x=[2, 0, -1])
    settings = Settings(own_models=(OwnModel("own", "Own", formula),))
    found = fates(select_sample(table, settings.catalogue(table).find("own").prediction))
    assert [one[-len(end) :] for one, end in zip(found, fault, strict=True)] == fault


def test_unticked_rows_give_their_notes():
    table = specimens(SHEAR, 4, note=["kept", "cracked", "", "cracked"]).with_used([1, 2, 3], False)
    assert _why(table, "aci-shear") == ['unticked (2 with "cracked")']
    (left,) = select_sample(table, LIMIT_STATES["aci-shear"]).left_out()
    assert left["cells"] == ["cracked", "", "cracked"]


def test_one_bad_row_is_one_warning():
    table = specimens(SHEAR, 2)
    for name in ("bw", "d", "fcm"):
        table = table.with_cells([1], name, NONE, invalid="see text")
    (warning,) = (str(w) for w in table_warnings(table) if "row 2" in str(w))
    assert warning.startswith("b_w, d and f_cm in row 2: not a number above zero")


def test_models_that_fail_alike_share_a_warning():
    calibration = nsm.calibrate(specimens(FLEXURE, 2, Mu=[30, 33]))
    (warning,) = (w for w in map(str, calibration.warnings) if "no factor" in w)
    assert warning.startswith("Monti, intermediate crack has no factor")
    assert "needs at least 3). The same holds for No debonding limit; ACI" in warning


def test_models_that_fit_no_row_raise_no_warning_but_tell_a_design_why():
    calibration = nsm.calibrate(specimens(FLEXURE, 4, Mu=[30, 33, 35, 38]))
    assert not [w for w in map(str, calibration.warnings) if "no factor" in w]
    assert any("no factor" in str(w) for w in calibration.warnings_about(["csa-nsm"]))
    assert not any("no factor" in str(w) for w in calibration.warnings_about(["aci-ebr"]))


def test_every_beam_has_a_gain_or_a_reason():
    table = specimens(
        SHEAR,
        6,
        technique=["none", "U", "U", "U", "U", "U"],
        series=["A", "A", "A", "B", "", "A"],
        Pmax=[100, 150, NONE, 150, 150, 150],
    )
    found = assess(table.with_used([5], False))
    assert [(gain.row, gain.ratio) for gain in found.gains] == [(1, 0.5)]
    assert fates(found.gain_account) == [
        "reference beam",
        "used",
        "no value of Pmax",
        "no usable reference beam in its source and series",
        "no series",
        "unticked",
    ]


def test_a_refit_of_a_group_accounts_for_the_group(published):
    fits = refit(published, Settings(), "aci-modified-debonding", "log", "failure_mode")
    assert sum(fit.account.rows_read for fit in fits) == 128
    (ruptures,) = (fit for fit in fits if fit.group.value == "F")
    assert ruptures.remark.endswith("not 0; 32 left out: failure mode F.")


def test_a_trend_counts_the_tests_that_it_cannot_draw(published):
    found = assess(published, options=AssessmentOptions(models=("aci",), column="fcm"))
    lacking = int(np.isnan(published.columns["fcm"]).sum())
    assert trend_plot(found, found.models[0]).note.startswith(f"Not drawn: {lacking} ")


def test_a_design_accounts_for_the_tests_behind_it(published):
    table = published.with_used([0], False).with_cells([40], "Lb", NONE)
    calibration = nsm.calibrate(table)
    design = nsm.design({**ANCHORAGE, "model": "aci", "factors": "calibrated"}, calibration)
    tests = {one["limit_state"]: one for one in design.record()["tests"]}
    assert {name: (one["rows_read"], one["n"]) for name, one in tests.items()} == {
        "rupture": (128, 31),
        "aci-debonding": (128, 95),
    }
    margins = margins_of(design, calibration, table)
    by_aci = fates(next(one for one in margins if one.rule == "aci").account)
    assert (by_aci[0], by_aci[40], by_aci.count("used")) == ("unticked", "no value of Lb", 126)
    by_sa = fates(next(one for one in margins if one.rule == "sa").account)
    assert by_sa[-1] == "no value of fcm"
    report = design_report(design, ReportDetails(), margins)
    printed = " ".join(plain_text(report.blocks()).split())
    assert "Left out: no value of Lb 1 41" in printed
    assert "Every rule leaves out row 1: unticked." in printed


def test_python_accounts_for_every_model():
    table = specimens(FLEXURE, 3, Mu=[30, NONE, 35])
    with pytest.warns(UserWarning, match=r"aci-nsm leaves out 3 rows \(1–3\): not strengthened"):
        frame = nsm.assess(table, ["aci-ebr", "aci-nsm"])
    assert frame[["n", "rows_read"]].to_dict("index") == {"aci-ebr": {"n": 2, "rows_read": 3}}
    assert frame.loc["aci-ebr", "left_out"][0]["sheet_rows"] == [2]
