"""Errors that are planted in a clean table are found, and clean tables keep their good name."""

import gc
import weakref

import numpy as np
import pytest

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.caution import Rank
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.calibration.screening.screen import screen, screening_at_hand
from nsm_gui.core.errors import Stopped
from nsm_gui.core.specimens.ebr_bond import EBR_BOND
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.kind import extra_field
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.leaving_out import by_reason, taken_back
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import EXAMPLES
from tests.accounts import SOUND, specimens
from tests.core.calibration.laboratories import databases, table_of
from tests.support import comparison_table, table_with_errors

BEAM = {"b": 200, "h": 300, "d": 260, "As": 400, "fy": 500, "fcm": 40, "Af": 60, "ffu": 2500}


def flagged(table, *suspicions):
    return np.flatnonzero(screen(table).flagged(*suspicions)).tolist()


def scaled(table, rows, factor):
    name = table.kind.measured
    return table.with_cells(rows, name, table.columns[name][rows] * factor)


def rows_of(table, study):
    return np.flatnonzero(table.columns["source"] == study)


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_published_test_is_impossible(name):
    assert not flagged(EXAMPLES[name][1](), Suspicion.STRONGER, Suspicion.WEAKER)


def test_all_that_the_128_tests_raise(published):
    found = {flag.suspicion: (flag.rows + 1).tolist() for flag in screen(published).flags}
    assert found == {Suspicion.REPEATED: [128], Suspicion.ABOVE_LISTED: [115, 116, 117]}


def test_a_beam_between_its_bounds():
    # 1.25·400·500·260 + 60·2500·300 = 110 kNm. Alone it carries 200 kN·(260 − 12.8) = 49.4 kNm.
    table = specimens(FLEXURE, 6, **BEAM, Mu=[39.2, 39.9, 109.9, 110.1, 112.3, 220])
    assert flagged(table, Suspicion.WEAKER) == [0]
    assert flagged(table, Suspicion.ABOVE_LISTED) == [3]
    (flag,) = screen(table).of(Suspicion.STRONGER)
    assert (flag.rows.tolist(), flag.remark(5)) == ([4, 5], "2.00 times that limit")
    assert "1.25·A_s·f_y·d_s + A_f·f_fu·h" in str(flag.rule)


@pytest.mark.parametrize(
    ("Ef", "ffu", "impossible"),
    [(160, 2800, [2, 3, 4]), (165, 2200, [3, 4]), (400, 2000, [4]), (np.nan, 2000, [2, 3, 4])],
)
def test_a_bar_may_beat_a_low_listed_strength(Ef, ffu, impossible):
    over = np.array([1.29, 1.31, 1.45, 1.6, 1.75])
    table = table_with_errors(over, Ef=Ef, ffu=ffu, Fmax=over * 25 * ffu / 1000)
    assert flagged(table, Suspicion.STRONGER) == impossible
    assert flagged(table, Suspicion.STRONGER, Suspicion.ABOVE_LISTED) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("header", "strength", "rows"),
    [("ffu [MPa]", 2000, [1, 2]), ("ffu", 2.0, [2]), ("Year", 2000, [2]), ("ffu", np.nan, [2])],
)
def test_a_plate_takes_its_strength_from_the_user_or_the_strongest_frp(header, strength, rows):
    # 1.3·50·0.2 mm² gives 26 kN at 2000 MPa, and 71.5 kN at 5500.
    cells = {**SOUND["ebr-bond"], "bf": 50, "tf": 0.2, "Ef": 100, header: strength}
    cells = {name: np.broadcast_to(value, 3) for name, value in cells.items()}
    fields = (*EBR_BOND.fields, extra_field(header, True))
    table = SpecimenTable.from_columns(EBR_BOND, {**cells, "Fmax": [25, 28, 75]}, fields=fields)
    assert flagged(table, Suspicion.STRONGER) == rows


def test_a_beam_with_a_strain_in_place_of_a_strength():
    cells = {**BEAM, "ffu": np.nan, "Ef": 200, "eps_fu": 0.0125}
    assert flagged(specimens(FLEXURE, 2, **cells, Mu=[109.9, 113]), Suspicion.STRONGER) == [1]


def test_shear():
    # 1 + 3·300/100 = 10 strips of 2·0.2·25 mm² at 1.3·3000 MPa carry 390 kN.
    table = specimens(
        SHEAR, 4, h=300, d=270, sf=100, wf=25, tf=0.2, ffu=3000, series="A",
        technique=["none", "U", "U", "U"], Vf=[np.nan, 20, 385, 400], Pmax=[100, 79, 81, 200],
    )  # fmt: skip
    assert flagged(table, Suspicion.STRONGER) == [3]
    assert flagged(table, Suspicion.WEAKER) == [1]


@pytest.mark.parametrize(("factor", "hint"), [(224.809, "lbf read as kN"), (1000, "N for kN")])
def test_any_study_in_another_unit(published, factor, hint):
    hints = []
    for study in set(published.columns["source"]):
        rows = rows_of(published, study)
        apart = screen(scaled(published, rows, factor)).of(Suspicion.STUDY_APART)
        assert (apart[0].study, apart[0].rows.tolist()) == (study, rows.tolist())
        hints.append(apart[0].hint)
    assert sum(hint in one for one in hints) >= 0.75 * len(hints)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("factor", "hint"), [(2, "total load"), (0.5, "half"), (10, "decimal")])
def test_a_study_off_by_a_round_factor(seed, factor, hint):
    studies = np.repeat(np.arange(10), 8)
    clean = table_of(databases(10, 8, 0.5, 1, seed)[0] / 3, studies)
    assert not screen(clean).flags
    (flag,) = screen(scaled(clean, np.flatnonzero(studies == seed), factor)).flags
    assert flag.title == f"A study apart: Study {seed}"
    assert hint in flag.hint


def test_a_doubled_load(published):
    found = [row in flagged(scaled(published, [row], 2)) for row in range(128)]
    assert all(found[:32])  # the ruptures
    assert sum(found) >= 0.75 * 128


def test_rows_that_are_pasted_twice_keep_their_first(published):
    table = published.with_copies(128, np.arange(10, 20))
    table = table.with_cells(np.arange(128, 138), "specimen", "renamed")
    (flag,) = screen(table).of(Suspicion.REPEATED)
    assert flag.rows.tolist() == list(range(127, 138))
    assert flag.remark(128) == f"the same as {table.row_label(10)}"
    assert flagged(table.with_used([10], False), Suspicion.REPEATED) == [127, *range(129, 138)]


@pytest.mark.parametrize(
    ("header", "cells", "repeats"),
    [
        ("#", np.arange(1, 41), 32),
        ("Year", 1990 + np.arange(40) // 8, 32),
        ("b", np.arange(40) * 25, 0),
    ],
)
def test_a_running_number_or_a_year_hides_no_pasted_row(header, cells, repeats):
    table = comparison_table(np.tile(100.0 + np.arange(8), 5), 100, **{header: cells})
    assert len(flagged(table, Suspicion.REPEATED)) == repeats


def test_shear_forces_that_lie_apart():
    studies, forces = np.repeat(list("ABCDEF"), 4), 30 + 0.1 * np.arange(24)
    table = specimens(SHEAR, 24, source=studies, Vf=forces)
    assert not flagged(table, Suspicion.STUDY_APART, Suspicion.TEST_APART)
    assert flagged(scaled(table, np.arange(4), 2), Suspicion.STUDY_APART) == [0, 1, 2, 3]
    assert flagged(scaled(table, [9], 2), Suspicion.TEST_APART) == [9]


def test_the_order_of_the_rows_changes_no_flag(published):
    table = scaled(scaled(published, [3, 60], 2), rows_of(published, "Capozucca 2013"), 10)
    shuffled = table.take(np.random.default_rng(0).permutation(128))

    def found(one):
        flags = (f for f in screen(one).flags if f.suspicion is not Suspicion.REPEATED)
        return [(f.title, str(f.rule), sorted(one.row_numbers[f.rows])) for f in flags]

    assert len(found(table)) >= 3
    assert found(shuffled) == found(table)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
@pytest.mark.parametrize("rows", [0, 4])
def test_a_blank_table(kind, rows):
    screening = screen(SpecimenTable.from_columns(kind, {"specimen": [""] * rows}))
    assert (screening.flags, screening.applied) == ((), ())


def test_a_flag_changes_nothing_until_its_rows_are_left_out_with_the_reason(published):
    table = scaled(published, [0, 1], 2).with_cells([1], "note", "Grip; slipped")
    screening = screen(table)
    assert calibrate(table).factors[0].n == 32
    trimmed = screening.without(screening.of(Suspicion.STRONGER, Suspicion.TEST_APART))
    assert calibrate(trimmed).factors[0].n == 30
    assert not flagged(trimmed, Suspicion.STRONGER)
    reasons = {reason: rows.tolist() for reason, rows in by_reason(trimmed).items()}
    assert reasons == {"Screened out: stronger than possible": [0, 1]}
    restored = taken_back(trimmed, np.array([0, 1]))
    assert restored.used.all()
    assert list(restored.columns["note"]) == list(table.columns["note"])


def test_impossible_tests_lead_the_warnings_of_the_models_that_use_them(published):
    table = scaled(published, [0], 2)
    first = calibrate(table).cautions[0]
    assert (first.rank, first.limit_states, first.rows.tolist()) == (Rank.GRAVE, ("rupture",), [0])
    others = calibrate(table, Settings(models=["aci-debonding"]))
    assert not [warning for warning in others.warnings if "possible" in str(warning)]


def test_it_waits_for_the_review_can_be_stopped_and_keeps_no_table_alive(published):
    table = scaled(published, [0], 2)
    calibration = calibrate(table)
    with pytest.raises(Stopped):
        calibration.review(lambda: True)
    assert (calibration.is_reviewed, screening_at_hand(table)) == (False, None)
    assert calibration.review().screening is screening_at_hand(table)
    gone = weakref.ref(table)
    del table, calibration
    gc.collect()
    assert gone() is None
