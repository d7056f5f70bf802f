from dataclasses import replace

import numpy as np
import pytest

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.assessment import AssessmentOptions, assess
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.notation import as_text
from nsm_gui.core.specimens.kind import Field
from nsm_gui.figures.assessment import parity_plot, trend_plot
from nsm_gui.figures.calibration import model_error_plot
from nsm_gui.figures.categories import colour_choices
from nsm_gui.figures.plot import log_axis
from nsm_gui.figures.printing import missing_glyphs, render_plot
from nsm_gui.figures.scatter import Look, cloud_of, describe, points, thinning_note

EVERY = np.arange(128)


def aci(table, **options):
    assessment = assess(table, options=AssessmentOptions(models=("aci",), **options))
    return assessment, assessment.models[0]


def by_name(plot):
    return {str(one.label): one for one in plot.series if one.rows is not None}


def rings(plot):
    return [y for one in plot.series if str(one.label) == "Flagged" for y in one.y]


def with_column(table, name, cells, numeric=False):
    column = np.array(cells, dtype=float if numeric else object)
    fields = (*table.fields, Field(name, name, numeric=numeric, extra=True))
    return replace(table, fields=fields, columns={**table.columns, name: column})


@pytest.fixture
def many_studies(published):
    """Studies of 12, 11, 10, 9 and 8 tests, then 78 of one."""
    names = [f"Large {n}" for n in range(12, 7, -1) for _ in range(n)]
    return published.with_cells(EVERY, "source", names + [f"Small {n}" for n in range(78)])


def test_the_largest_studies_differ_in_colour_and_marker_and_the_rest_are_grey(many_studies):
    series = by_name(parity_plot(*aci(many_studies), Look("source")))
    sizes = {name: len(one.rows) for name, one in series.items()}
    assert sizes == {**{f"Large {n}": n for n in range(8, 13)}, "78 others": 78}
    assert series.pop("78 others").tone == "grey"
    assert len({s.tone for s in series.values()}) == len({s.marker for s in series.values()}) == 5


def test_the_study_of_the_selection_is_brought_forward_without_a_longer_legend(many_studies):
    def forward(*rows):
        series = by_name(parity_plot(*aci(many_studies), Look("source", selected=np.array(rows))))
        assert len(series) == 6
        assert sorted(np.concatenate([one.rows for one in series.values()])) == list(EVERY)
        return [name for name, one in series.items() if one.weight == "strong"]

    assert forward(53) == ["Small 3"]
    assert forward(0, 5) == ["Large 12"]
    assert forward(0, 53) == []


def test_a_mode_keeps_its_style_from_one_limit_state_to_the_next(fitted):
    styles = {}
    for result in fitted.limit_states:
        series = by_name(model_error_plot(result, look=Look("failure_mode")))
        assert len({one.y[0] for one in series.values()}) == len(series)
        for name, one in series.items():
            assert set(fitted.table.columns["failure_mode"][one.rows]) == {name}
            assert styles.setdefault(name, (one.tone, one.marker)) == (one.tone, one.marker)


def test_a_column_of_the_users_colours_and_stays_text(published):
    table = with_column(published, "Glue", ["<b>$x_1$", "Li（2006）", "", ""] * 32)
    assert colour_choices(table)["Glue"] == "Glue"
    assert not {"specimen", "Lb"} & set(colour_choices(table))
    plot = parity_plot(*aci(table), Look("Glue"))
    assert list(by_name(plot)) == ["<b>$x_1$", "Li(2006)", "(not given)"]
    assert plot.series[0].label.html() == "&lt;b&gt;$x_1$"
    assert not missing_glyphs(plot)
    assert describe(table, 0, plot.cloud.categories).endswith("\nGlue: <b>$x_1$")


def test_the_groups_colour_an_assessment_unless_a_column_is_chosen(published):
    grouped = aci(published, group_by="Lb")
    lengths = published.columns["Lb"]
    first, *_ = by_name(parity_plot(*grouped)).values()
    assert list(first.rows) == list(np.flatnonzero(lengths < lengths.min() + np.ptp(lengths) / 5))
    assert len(by_name(parity_plot(*grouped, Look("failure_mode")))["F"].rows) == 32


def test_flags_are_ringed_and_follow_their_rows_until_the_next_screening(published):
    table = published.with_cells([40], "Fmax", 900.0)
    assert not rings(parity_plot(*aci(table)))
    screening = screen(table)
    assert max(rings(parity_plot(*aci(table)))) == pytest.approx(900)
    assert "\nStronger than possible: " in describe(table, 40, None)
    shifted = aci(table.with_blank_rows(0, 3))
    assert max(rings(parity_plot(*shifted, Look(earlier=screening)))) == pytest.approx(900)


def test_thinning_is_said_and_spares_flagged_rows(published):
    rows = np.arange(6400)
    values = rows + 1.0
    cloud = cloud_of(published.take(rows % 128), rows, values, values)
    series = points(replace(cloud, flagged=(rows > 3000) & (rows < 3100)), values, "Tests")
    assert set(range(3001, 3100)) <= set(series[0].rows)
    assert len(series[0].rows) < 1600
    assert thinning_note(cloud, series) == f"{len(series[0].rows):,} of 6,400 tests are drawn."


def test_log_axes_hold_every_test_and_the_line_of_equality(published):
    plot = parity_plot(*aci(published), Look(log=True))
    tests, line = plot.series[0], plot.series[-1]
    assert (plot.x.log, plot.y.log) == (True, True)
    assert 0 < plot.x.limits[0] < min(*tests.x, *tests.y)
    assert plot.y.limits[1] > max(*tests.x, *tests.y)
    assert tuple(line.x) == tuple(line.y) == plot.x.limits == plot.y.limits


def test_a_report_takes_log_axes_where_a_few_tests_dwarf_the_rest(published):
    assert not parity_plot(*aci(published)).x.log
    wide = aci(published.with_cells([0], "Fmax", 900.0))
    assert parity_plot(*wide).x.log
    assert not parity_plot(*wide, Look()).x.log


def test_what_a_log_axis_cannot_draw_is_counted(published):
    table = with_column(published, "T", [np.nan, 0, -5, *range(1, 126)], numeric=True)
    linear, log = (trend_plot(*aci(table, column="T"), Look(log=log)) for log in (False, True))
    assert linear.note == "Not drawn: 1 test with no value."
    assert log.note == "Not drawn: 1 test with no value, 2 tests at or below zero."
    assert list(log.cloud.rows) == list(range(3, 128))
    straight, bent = linear.series[-1], log.series[-1]
    assert np.log(bent.y) == pytest.approx(np.interp(bent.x, straight.x, np.log(straight.y)))
    assert b"at or below zero" in render_plot(log, "svg")

    frozen = with_column(published, "T", -EVERY, numeric=True)
    plot = trend_plot(*aci(frozen, column="T"), Look(log=True))
    assert not plot.x.log
    assert "No value is above zero" in plot.note


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ((4, 600), "5 10 20 50 100 200 500"),
        ((0.8, 1.25), "0.8 0.9 1 1.1 1.2"),
        ((1, 3000), "1 10 100 1000"),
        ((0.001, 0.2), "0.001 0.003 0.01 0.03 0.1"),
        ((7, 7), "6.8 7 7.2"),
        ((1e-9, 1e9), ""),
    ],
)
def test_log_ticks_are_round_and_few(values, labels):
    assert [label for _, label in log_axis(as_text(""), values).ticks] == labels.split()


def test_a_title_says_that_its_model_is_restricted(published):
    settings = Settings(models=["aci"]).with_modes("aci-debonding", ("C",))
    result = calibrate(published, settings).limit_states[-1]
    assert str(model_error_plot(result).title) == "ACI debonding (C only): model error"
