"""What a calibration report says of laboratories, of flags and of what was left out."""

import re
from dataclasses import replace

import numpy as np

from nsm_gui import Settings, calibrate, leave_out
from nsm_gui.core.calibration.assessment import assess
from nsm_gui.core.project import ReportDetails
from nsm_gui.core.specimens.origin import DELETED, Origin, PassedOver
from nsm_gui.files.examples import nsm_beams
from nsm_gui.reports.assessment import assessment_section
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.document import Heading, Table
from nsm_gui.reports.plain_text import plain_text
from tests.planted import IMPOSSIBLE, MODES, STUDIES, fitted_eta, planted_table
from tests.support import table_with_errors

EVERY_ROW = np.arange(len(STUDIES))
MONTI = Settings(models=["monti-ic"])


def flat(blocks):
    return " ".join(plain_text(blocks).split())


def section(calibration, name):
    sections = calibration_report(calibration, ReportDetails()).sections
    return next(one for one in sections if one.id == name).content


def the_least(table, settings=MONTI):
    """The report with every section switched off."""
    report = calibration_report(calibrate(table, settings), ReportDetails())
    details = ReportDetails(left_out=frozenset(one.id for one in report.sections))
    return flat(replace(report, details=details).blocks())


def test_trimming_and_restrictions_show_whatever_is_switched_off():
    table = leave_out(planted_table(), studies=["F"]).with_used([0], False)
    words = the_least(table, replace(MONTI, modes={"monti-ic": ["IC"]}))
    rows = (MODES == "IC") & (STUDIES != "F") & (EVERY_ROW > 0)
    kept, every = fitted_eta(rows), fitted_eta(EVERY_ROW)
    gain = 100 * (kept / every - 1)
    assert f"crack (IC only) eta {rows.sum()} {kept:.3f} 29 {every:.3f} {gain:+.1f}" in words
    assert "Screened out: the study F 4 21–24 No reason given 1 1 " in words
    assert f"Stronger than possible, in row {IMPOSSIBLE + 1}." in words


def test_trimming_that_lowers_the_factor_shows_too():
    rows = (STUDIES == "A") | (STUDIES == "F")
    words = the_least(planted_table().with_used(EVERY_ROW[~rows], False))
    kept, every = fitted_eta(rows), fitted_eta(EVERY_ROW)
    assert kept < every
    assert f"29 {every:.3f} {100 * (kept / every - 1):+.1f}" in words


def test_it_says_why_every_row_gives_no_factor():
    table = table_with_errors([0.9, 0.95, 1, 1.05, 1.1, 9]).with_used([5], False)
    words = the_least(table, Settings(models=["aci"], method="percentile"))
    assert " 6 none –" in words
    assert "With every row, ACI debonding has no factor: " in words


def test_a_model_that_is_restricted_to_nothing_keeps_its_comparison():
    settings = Settings(models=["monti-ic", "fib-ebr"], modes={"monti-ic": ["CC"]})
    words = the_least(planted_table(), settings)
    assert f"(CC only) eta 0 none 29 {fitted_eta(EVERY_ROW):.3f} –" in words


def test_deleted_rows_are_named_though_they_cannot_be_computed():
    table = replace(planted_table(), origin=Origin((PassedOver(DELETED, (40, 41)),)))
    words = the_least(table)
    assert "2 rows (40–41): deleted in the editor. - The factors cannot be computed" in words
    assert "What was left out" not in the_least(planted_table())


def test_a_grave_flag_shows_even_in_a_row_that_no_model_uses():
    words = the_least(planted_table(), replace(MONTI, modes={"monti-ic": ["PE", "FR"]}))
    assert "1 “Stronger than possible”" in words


def test_the_gravest_warning_comes_first():
    words = the_least(planted_table())
    said = ("Stronger than possible, in", "A study apart: F, in", "The width factor is inferred")
    assert words.index(said[0]) < words.index(said[1]) < words.index(said[2])


def test_the_screening_gives_rule_hint_and_rows_or_says_that_it_found_nothing():
    words = flat(section(calibrate(planted_table(), MONTI), "screening"))
    for said in (
        "Stronger than possible, in 1 row (2). M_u is above 1.25",
        "A study apart: F, in 4 rows (21–24).",
        "Check for the total load",
        "row 29 is the same as row 28.",
    ):
        assert said in words
    words = flat(section(calibrate(leave_out(planted_table(), flags="all"), MONTI), "screening"))
    assert "flags no ticked row. The ticked rows were tried for “Stronger than possible”" in words


def test_models_that_fit_no_row_take_one_line():
    calibration = calibrate(planted_table())
    for name in ("data", "limit-states", "sources"):
        assert "TR 55" not in flat(section(calibration, name))
    assessed = flat(assessment_section(assess(planted_table())))
    assert flat(section(calibration, "factors")).count("TR 55") == assessed.count("TR 55") == 1
    assert "Stronger than possible 1 2 " in assessed


def test_the_classes_follow_the_summary(fitted):
    blocks = section(fitted, "factors")
    assert [len(block.rows) for block in blocks if isinstance(block, Table)] == [5, 10, 10]
    words = flat(blocks)
    assert "eta_c C30/37 35 0.669 3.79 3.47 2.06" in words
    assert words.count("By our own analysis, ") == 5
    headings = [str(b.words) for b in section(fitted, "laboratories") if isinstance(b, Heading)]
    assert (headings[0], len(headings)) == ("Laboratories", 6)


def test_the_predictive_method_is_not_described_as_a_fit(published):
    calibration = calibrate(published, Settings(method="predictive", models=["rupture"]))
    assert "maximum likelihood" not in flat(section(calibration, "settings"))
    words = flat(section(calibration, "limit-states"))
    assert "gamma_f = 1.567, which delivers beta = 3.80 at a new laboratory" in words
    assert "does not enter the factor" in words
    assert "deviation" not in words


def test_the_listing_says_once_what_every_row_shares(fitted):
    note, listing = section(fitted, "specimens")[1:]
    assert "carbon" in str(note.words).lower()
    assert len(listing.rows) == 128


def test_the_listing_shows_the_users_modes_once_a_model_is_restricted():
    settings = Settings(modes={"predicted ACI": ["D"]})
    for chosen, expected in ((Settings(), False), (settings, True)):
        listing = section(calibrate(nsm_beams(), chosen), "specimens")[-1]
        assert any("D" in row for row in listing.rows) == expected


def test_a_test_apart_gets_its_own_hint():
    moments = planted_table().columns["Mu"]
    table = planted_table().with_cells([13], "Mu", 2 * moments[13])
    words = plain_text(section(calibrate(table, MONTI), "screening"))
    assert re.search(r"^row 14 .* times what its study .* total load", words, re.M)


def test_scattered_rows_are_all_accounted_for_at_full_width():
    table = table_with_errors(np.linspace(0.8, 1.3, 400)).with_used(range(300, 400, 2), False)
    table = table.with_cells(range(0, 300, 6), "failure_mode", "F")
    blocks = section(calibrate(table, Settings(models=["aci"])), "data")
    assert not any(isinstance(block, Table) for block in blocks)
    unticked = ", ".join(map(str, range(301, 400, 2)))
    assert f"Left out: unticked: 50 ({unticked})" in flat(blocks)
    assert "Read: 400 Used: 300 (2–6, 8–12," in flat(blocks)
