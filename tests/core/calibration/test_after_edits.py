"""Work that is kept through an edit must never be stale, nor keep a table alive."""

import gc
import subprocess
import sys
import weakref

import numpy as np
import pytest
from scipy import stats

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.reliability import Loads, reliability_under_load
from nsm_gui.core.calibration.trust import design_values_by_target, examine
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.by_column import in_order, texts_of
from nsm_gui.files.examples import shear_beams


def afresh(table):
    """It shares no array with any table."""
    return table.take(np.arange(len(table)))


def outcome(table):
    result = calibrate(table)
    cautions = [(str(one.text), one.rows.tolist()) for one in result.cautions]
    return [factor.record() for factor in result.factors], cautions


@pytest.mark.parametrize(
    ("name", "value", "invalid"),
    [
        ("Fmax", 3.0, ""),
        ("Lb", 2000.0, ""),
        ("bg", 0.5, ""),
        ("Af", np.nan, ""),
        ("pf", np.nan, "wide"),
        ("failure_mode", "F", ""),
        ("failure_mode", "", "snapped"),
        ("source", "A new laboratory", ""),
        ("bar_shape", "round", ""),
    ],
)
def test_an_edited_table_gives_what_a_new_one_does(published, name, value, invalid):
    before = outcome(table := afresh(published))
    edited = table.with_cells(range(40, 50), name, value, invalid)
    assert before != outcome(edited) == outcome(afresh(edited))
    assert outcome(table) == before  # as after an undo


def test_so_does_a_table_whose_scope_depends_on_its_numbers():
    before = outcome(table := afresh(shear_beams()))
    edited = table.with_cells(np.flatnonzero(table.values("wf") > 0)[:1], "wf", 900.0)
    assert before != outcome(edited) == outcome(afresh(edited))


def test_so_does_one_with_other_ticks(published):
    before = outcome(table := afresh(published))
    edited = table.with_used([5], False).with_cells([6], "Fmax", 20.0)
    assert before != outcome(edited) == outcome(afresh(edited))


@pytest.mark.parametrize("times", [1, 10])
def test_the_factor_follows_the_median_specimen(published, times):
    model = OwnModel("own", "Own", "100 * Lb + 1000 * Af", random_inputs=(("Af", 0.3),))
    settings = Settings(method="exact", own_models=(model,), models=("own",))
    calibrate(published, settings)
    table = published.with_cells(range(128), "Lb", published.columns["Lb"] * times)
    (factor,) = calibrate(table, settings).factors

    Lb, Af = table.values("Lb"), table.values("Af")
    logs = np.log(table.values("Fmax") / (100 * Lb + 1000 * Af))
    Lb, Af, z, variance = np.sort(Lb)[63], np.sort(Af)[63], np.linspace(-9, 9, 999), np.log(1.09)
    drawn = Af * np.exp(np.sqrt(variance) * z - variance / 2)
    shares = (100 * Lb + 1000 * drawn) / (100 * Lb + 1000 * Af)
    chances = stats.norm.cdf(np.log(factor.value / shares), logs.mean(), logs.std())
    chance = np.average(chances, weights=stats.norm.pdf(z))
    assert chance == pytest.approx(stats.norm.cdf(-3.04), rel=1e-6)


def test_a_class_that_takes_anothers_answers_gets_its_own(published):
    calibration = calibrate(published, Settings(models=("sa-debonding",)))
    trust, last = examine(calibration, Loads()), calibration.factors[-1]
    assert last.resistance.multiple_of
    alone = reliability_under_load(last.resistance, last.design_value, Loads(), 3.8)
    assert trust.reliability[last].beta == pytest.approx(alone.beta, rel=1e-8)
    assert trust.reliability[last].just_enough == pytest.approx(alone.just_enough, rel=1e-8)
    assert trust.by_target[last] == pytest.approx(design_values_by_target(last, Settings()))


def test_a_table_that_is_let_go_is_freed(published):
    table = afresh(published)
    calibrate(table).review()
    edited = table.with_cells([0], "Fmax", 20.0)
    gone = [weakref.ref(one) for one in (table, table.columns["Fmax"])]
    del table
    gc.collect()
    assert [one() for one in gone] == [None, None]
    assert len(calibrate(edited).factors) == 23


def test_text_is_read_and_sorted_across_its_stretches():
    cells = [f"Study {n}" for n in np.random.default_rng(0).integers(0, 20_000, 25_001)]
    found, positions = texts_of(np.array(cells, dtype=object))
    assert [found[position] for position in positions] == cells
    assert list(in_order(found)) == sorted(set(cells))


def test_a_calibration_and_its_examination_load_no_slow_module():
    program = (
        "import sys, nsm_gui as n; from nsm_gui.core.calibration.trust import Loads, examine;"
        "c = n.calibrate(n.load_specimens(), n.Settings(models=['rupture']));"
        "c.review(); examine(c, Loads()); print(*sys.modules)"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    slow = {"pandas", "scipy.stats", "scipy.optimize", "scipy.interpolate", "scipy.linalg"}
    slow.add("nsm_gui.core.provisions.library.route_models")
    assert slow.intersection(run.stdout.split()) == set()
