"""The plots that judge a model against the tests."""

from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.assessment import Assessment, ModelAssessment
from nsm_gui.core.notation import Text, count, text
from nsm_gui.figures.plot import (
    STYLES,
    Axis,
    Plot,
    Series,
    horizontal,
    log_axis,
    padded,
    ratio_axis,
    vertical,
)
from nsm_gui.figures.scatter import Look, cloud_of, points, thinning_note

_TREND_POINTS = 60
_CROWDED = 8
"""Past this many medians, linear axes press most tests into a corner. A report has no toggle."""


def _nothing(model: ModelAssessment) -> str:
    return f"{model.state.title} has no usable specimens{model.sample.main_loss()}."


def _with_points(
    plot: Plot, assessment: Assessment, model: ModelAssessment, x: Array, y: Array, look: Look
) -> Plot:
    """Coloured by the assessment's groups, unless the look has a category of its own."""
    look = replace(look, colour_by=look.colour_by or assessment.options.group_by)
    sample, shown = model.sample, x > 0 if plot.x.log else np.isfinite(x)
    cloud = cloud_of(assessment.table, sample.rows[shown], x[shown], y[shown], look)
    series = points(cloud, sample.errors[shown], count(len(cloud.rows), "test"))
    note = f"{plot.note} {thinning_note(cloud, series)}".strip()
    return replace(plot, series=(*series, *plot.series), cloud=cloud, note=note)


def _ratios(assessment: Assessment, errors: Array) -> Array:
    return 1 / errors if assessment.options.inverse else errors


def _ratio_label(assessment: Assessment) -> Text:
    return text("{}", assessment.options.ratio_name.capitalize())


def parity_plot(
    assessment: Assessment, model: ModelAssessment, look: Look | None = None
) -> Plot | str:
    if not model.scores:
        return _nothing(model)
    unit = assessment.unit
    predicted, suffix = (
        model.sample.predicted / (unit.size if unit else 1),
        f" [{unit.label}]" if unit else "",
    )
    measured = predicted * model.sample.errors
    ends = min(predicted.min(), measured.min()), max(predicted.max(), measured.max())
    look = look or Look(log=bool(ends[1] > _CROWDED * np.median(measured)))
    label = text("Prediction{}", suffix)
    axis = log_axis(label, ends) if look.log else Axis(label, (0.0, 1.05 * float(ends[1])))
    diagonal = Series(
        "line",
        text("Equal; unsafe below"),
        np.array(axis.limits),
        np.array(axis.limits),
        "grey",
        "dashed",
        thin=True,
    )
    plot = Plot(
        text("{}: test against prediction", model.state.title),
        axis,
        replace(axis, label=text("Test{}", suffix)),
        (diagonal,),
    )
    return _with_points(plot, assessment, model, predicted, measured, look)


def ratio_histograms(assessment: Assessment, model: ModelAssessment) -> Plot | str:
    if not model.scores:
        return _nothing(model)
    sets = [
        ("Before factors", _ratios(assessment, model.sample.errors)),
        ("After factors", _ratios(assessment, model.factored)),
    ]
    everything = np.concatenate([[0.8, 1.25], *(ratios for _, ratios in sets)])
    edges = np.geomspace(everything.min() / 1.01, everything.max() * 1.01, 25)
    series = [
        Series(
            "histogram",
            text("{}, {} tests", name, f"{len(ratios):,}"),
            edges,
            np.histogram(ratios, edges)[0].astype(float),
            tone,
            dash,
        )
        for (name, ratios), (tone, dash, _) in zip(sets, STYLES, strict=False)
        if len(ratios)
    ]
    unsafe = text("Unsafe {} 1", "above" if assessment.options.inverse else "below")
    return Plot(
        text("{}: before and after safety factors", model.state.title),
        ratio_axis(_ratio_label(assessment), edges),
        Axis(text("Tests"), (0.0, 1.1 * max(float(one.y.max()) for one in series))),
        (*series, vertical(1.0, unsafe, "red")),
    )


def trend_plot(
    assessment: Assessment, model: ModelAssessment, look: Look | None = None
) -> Plot | str:
    if not model.scores:
        return _nothing(model)
    table, look = assessment.table, look or Look()
    field = table.field(
        assessment.options.column or next(iter(model.state.inputs), table.kind.measured)
    )
    x, ratios = (
        table.completed[field.name][model.sample.rows],
        _ratios(assessment, model.sample.errors),
    )
    if not field.numeric or not (known := np.isfinite(x)).any():
        return f"None of these specimens has a number in {field.name}."
    label = text("{}{}", field.label, f" [{field.unit.label}]" if field.unit else "")
    log = look.log and bool((x > 0).any())
    shown = x[x > 0] if log else x[known]
    series = [horizontal(1.0, None, "grey")]
    if len(np.unique(x[known])) > 2:
        # It is fitted to the values themselves on either axis, so a log axis bends it.
        ends, middle = np.array([shown.min(), shown.max()]), x[known].mean()
        along = np.geomspace(ends[0], ends[1], _TREND_POINTS) if log else ends
        slope, level = np.polyfit(x[known] - middle, np.log(ratios[known]), 1)
        series.append(
            Series("line", text("Trend"), along, np.exp(level + slope * (along - middle)), "red")
        )
    plot = Plot(
        text("{}: ratio against {}", model.state.title, field.label),
        log_axis(label, shown) if log else Axis(label, padded(shown)),
        ratio_axis(_ratio_label(assessment), [0.45, 2.2, ratios.min() / 1.1, ratios.max() * 1.1]),
        tuple(series),
        note=_not_drawn(int((~known).sum()), int(known.sum()) - len(shown))
        + " No value is above zero, so the axis is linear." * (look.log and not log),
    )
    return _with_points(plot, assessment, model, x, ratios, look)


def _not_drawn(lacking: int, not_positive: int) -> str:
    reasons = ((lacking, "with no value"), (not_positive, "at or below zero"))
    lost = [f"{count(number, 'test')} {reason}" for number, reason in reasons if number]
    return f"Not drawn: {', '.join(lost)}." * bool(lost)
