"""The plots of how the laboratories differ, and of what more of them would buy."""

import math
from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.more_tests import Curve
from nsm_gui.core.calibration.ranking import Ranking
from nsm_gui.core.calibration.results import Factor
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.calibration.trust import Trust
from nsm_gui.core.notation import Symbol, Text, as_text, text
from nsm_gui.core.numbers import format_factor
from nsm_gui.core.specimens.naming import study_in_words
from nsm_gui.core.specimens.studies import FEWEST_STUDIES, studies_of
from nsm_gui.figures.calibration import titled
from nsm_gui.figures.cloud import Cloud
from nsm_gui.figures.plot import (
    Axis,
    Marker,
    Plot,
    Series,
    Tone,
    horizontal,
    log_axis,
    padded,
    spread_evenly,
)
from nsm_gui.figures.scatter import cloud_of, points, thinning_note
from nsm_gui.figures.trust import NOT_YET

_MOST_NAMED = 8
"""More studies are only numbered, and the table beside the plot names them."""
_NAME_LETTERS = 18
_MOST_NUMBERED, _MOST_APART = 14, 30
"""The studies that can each have a tick, and a line of their own."""
_MOST_TICKS = 7
_HALF_STEP = 0.25
_HALF_NAME = 0.025
"""Half the room for an upright name, as a share of the axis."""
_LEAST_SPAN = 1.15
"""Of the factor’s axis, so that a gain of 1 % does not look like a large one."""


def named_studies(sample: Sample) -> str:
    """``only 2 studies are named``."""
    named = studies_of(sample.table).named_among(sample.rows[sample.distinct])
    return ("no study is named", "only 1 study is named", f"only {named} studies are named")[
        min(named, 2)
    ]


def too_few_studies(sample: Sample) -> str:
    return (
        f"To tell how much laboratories differ, the tests must come from at least {FEWEST_STUDIES} "
        f"studies. Among these tests, {named_studies(sample)} in the column Source."
    )


def study_name(ranking: Ranking, rank: int) -> str:
    return study_in_words(ranking.name(rank), "Study")


def study_plot(factor: Factor) -> Plot | str:
    sample = factor.resistance.sample
    ranking, scatter = Ranking.of(sample), sample.scatter
    if len(ranking) < 2:
        return too_few_studies(sample)
    cloud, y = _cloud(ranking), _error_axis(sample.errors)
    series = [
        *points(cloud, sample.errors, "Tests"),
        _steps(np.exp(ranking.means), text("Study mean"), "orange"),
        _mean_line(ranking),
        *_names(ranking, y),
    ]
    share = scatter.share if scatter else None
    told = "by study" if share is None else f"{100 * share:.0f} % of scatter between studies"
    title = text("{}: {}", factor.resistance.limit_state.title, told)
    return Plot(
        title,
        _study_axis(ranking),
        y,
        tuple(series),
        cloud=cloud,
        note=thinning_note(cloud, series),
    )


def back_test_plot(trust: Trust, factor: Factor) -> Plot | str:
    if factor.limit_state not in trust.back_tests:
        return NOT_YET
    sample, found = factor.resistance.sample, trust.back_tests[factor.limit_state]
    if found is None:
        return why_no_back_test(sample)
    is_predictive = trust.calibration.settings.method == PREDICTIVE
    levels = found.predictive if is_predictive else found.fitted
    cloud, below = _cloud(found.ranking), np.flatnonzero(levels.characteristic.below)
    below = below[spread_evenly(sample.errors[below])]
    tests = points(replace(cloud, flagged=None), sample.errors, "Tests")
    label = text("{} below", f"{levels.characteristic.count:,}")
    low = Series("points", label, cloud.x[below], cloud.y[below], "red", marker="diamond")
    # One wild value, from a few remaining studies, must not flatten the tests.
    values = np.concatenate([levels.characteristic.values, levels.design.values])
    y = _error_axis(np.concatenate([sample.errors, values[values > sample.errors.min() / 10]]))

    return Plot(
        text(
            "{}: back-test, {}",
            factor.resistance.limit_state.title,
            "predictive" if is_predictive else "lognormal fit",
        ),
        _study_axis(found.ranking),
        y,
        (
            *tests,
            *[low] * bool(len(below)),
            _steps(levels.characteristic.values, text("5 % value"), "orange"),
            _steps(levels.design.values, text("Design value"), "purple"),
        ),
        cloud=cloud,
        note=thinning_note(cloud, tests),
    )


def why_no_back_test(sample: Sample) -> str:
    if sample.scatter is None:
        return f"There is no back-test. {too_few_studies(sample)}"
    return "There is no back-test: without any one study, too few tests remain to calibrate."


def more_tests_plot(trust: Trust, factor: Factor) -> Plot | str:
    if factor not in trust.more_tests:
        return NOT_YET
    found, symbol = trust.more_tests[factor], Symbol(factor.symbol)
    drawn: tuple[tuple[Curve | None, str, Tone, Marker], ...] = (
        (found.more_laboratories, "More labs", "blue", "circle"),
        (found.same_laboratories, "Same labs", "orange", "square"),
    )
    series, tests, values = [], [], []
    for curve, name, tone, marker in drawn:
        if curve and (exists := np.isfinite(curve.values)).any():
            x, y = curve.tests[exists].astype(float), curve.values[exists]
            limit = ""
            if math.isfinite(curve.limit):
                limit = f", limit {format_factor(curve.limit)}"
                series.append(horizontal(curve.limit, None, tone, "dotted"))
                values.append(curve.limit)
            series.append(Series("line", as_text(name + limit), x, y, tone, marker=marker))
            tests += curve.tests.tolist()
            values += y.tolist()
    if not series:
        return "Even twenty times the tests would leave no design resistance above zero."
    unit = factor.resistance.limit_state.design_form.factor_unit
    least = math.sqrt(min(values) * max(values) / _LEAST_SPAN)
    low, high = padded([*values, least, least * _LEAST_SPAN], 0.08)
    ticks = tuple((float(min(tests) * m), f"{min(tests) * m:,}") for m in (1, 2, 5, 10, 20))
    return Plot(
        titled(factor, "more tests"),
        Axis(
            text("Tests in all, from today’s {}", f"{min(tests):,}"),
            (min(tests) / 1.15, max(tests) * 1.25),
            log=True,
            ticks=ticks[:: 1 + (min(tests) >= 5000)],
        ),
        Axis(text("Predictive {}{}", symbol, f" [{unit}]" * bool(unit)), (max(low, 0), high)),
        tuple(series),
    )


def _cloud(ranking: Ranking) -> Cloud:
    sample = ranking.sample
    return cloud_of(sample.table, sample.rows, (ranking.ranks + 1).astype(float), sample.errors)


def _steps(values: Array, label: Text, tone: Tone) -> Series:
    """A short level line for each study, or one line through all where those would be specks."""
    shown = np.sort(spread_evenly(values))
    x, y = (shown + 1).astype(float), values[shown]
    if len(values) <= _MOST_APART:
        x = np.add.outer(x, [-_HALF_STEP, _HALF_STEP, np.nan]).ravel()
        y = np.multiply.outer(y, [1, 1, np.nan]).ravel()
    return Series("line", label, x, y, tone)


def _mean_line(ranking: Ranking) -> Series:
    """Broken where the names stand."""
    k, level, label = len(ranking), math.exp(ranking.means.mean()), text("Their mean")
    line = horizontal(level, label, "grey", "dotted")
    if k > _MOST_NAMED:
        return line
    ends = [-_HALF_STEP, 1 - _HALF_STEP - 2 * _HALF_NAME * k, np.nan]
    x = np.add.outer(np.arange(1.0, k + 1), ends).ravel()
    return replace(line, shape="line", x=x, y=np.where(np.isnan(x), np.nan, level))


def _names(ranking: Ranking, axis: Axis) -> list[Series]:
    if len(ranking) > _MOST_NAMED:
        return []
    foot, aside = np.array([axis.limits[0]]), _HALF_STEP + _HALF_NAME * len(ranking)
    return [
        Series(
            "words",
            None,
            np.array([rank + 1 - aside]),
            foot,
            "grey",
            words=as_text(
                shortened(study_name(ranking, rank).replace(" et al.", " "), _NAME_LETTERS)
            ),
            turned=True,
        )
        for rank in range(len(ranking))
    ]


def shortened(name: str, letters: int) -> str:
    """The end stays, since the year often tells two studies apart."""
    line, tail = " ".join(name.split()), letters // 3
    return line if len(line) <= letters else f"{line[: letters - tail - 1]}…{line[-tail:]}"


def _study_axis(ranking: Ranking) -> Axis:
    k = len(ranking)
    steps = (step * 10**power for power in range(7) for step in (1, 2, 5))
    step = 1 if k <= _MOST_NUMBERED else next(s for s in steps if k <= s * _MOST_TICKS)
    ticks = tuple((float(rank), f"{rank:,}") for rank in sorted({1, *range(step, k + 1, step)}))
    air = max(0.8, 0.015 * k)
    label = text("Study, by rank of its mean ({} in all)", f"{k:,}")
    return Axis(label, (1 - air, k + 0.7 * air), ticks=ticks)


def _error_axis(values: Array) -> Axis:
    """Logarithmic, since the scatter is reckoned in logarithms."""
    return log_axis(text("Model error $delta$"), values)
