"""The plots of a calibration. Each returns a sentence instead when there is nothing to draw."""

from collections.abc import Sequence

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.fitted import FITTED, matched_distribution
from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult
from nsm_gui.core.calibration.settings import PREDICTIVE, Settings
from nsm_gui.core.materials import CONCRETE_CLASSES
from nsm_gui.core.notation import Symbol, Text, text
from nsm_gui.figures.plot import (
    STYLES,
    Axis,
    Plot,
    Series,
    horizontal,
    log_axis,
    padded,
    round_ticks,
    vertical,
)
from nsm_gui.figures.scatter import Look, cloud_of, in_lanes, points, thinning_note

_CURVE_POINTS = 160
_CURVE_NODES = 1500
_FORECAST_NODES = 200
_LANE = 0.08
"""The depth of a lane of specimens, against the height of the histogram."""
_FAR_BELOW = 0.1
"""A design value under this share of the mean is lost in the corner of a linear axis."""


def _is_predictive(settings: Settings | None) -> bool:
    return settings is not None and settings.method == PREDICTIVE


def _predictive_line(x: Array, y: Array) -> Series:
    return Series("line", text("Predictive (our own)"), x, y, "purple", "dashdot")


def _predictive_cdf(factor: Factor, x: Array) -> Array:
    product = factor.resistance.distribution.coarsened(_FORECAST_NODES)
    logs = np.log(np.divide.outer(x, product.nodes))
    return factor.resistance.sample.forecast.cdf(logs) @ product.weights


def model_error_plot(
    result: LimitStateResult, settings: Settings | None = None, look: Look | None = None
) -> Plot | str:
    sample, fit, look = result.sample, result.model_error, look or Look()
    if fit is None:
        return f"{result.limit_state.title} has no factor: {result.problem}."
    errors, label = sample.errors, text("Model error $delta$ = test / prediction")
    ends = [float(errors.min()), float(errors.max()), fit.quantile(0.99), fit.quantile(0.002)]
    bins = int(np.clip(1.4 * np.sqrt(len(errors)), 3, 60))
    if look.log:
        axis = log_axis(label, [end for end in ends if end > 0], 0.03)
        heights, edges = np.histogram(np.log(errors), bins, density=True)
        x, edges = np.geomspace(*axis.limits, _CURVE_POINTS), np.exp(edges)
    else:
        axis = Axis(label, padded(np.maximum(ends, 0.0), 0.03))
        heights, edges = np.histogram(errors, bins, density=True)
        x = np.linspace(max(axis.limits[0], 1e-3 * axis.limits[1]), axis.limits[1], _CURVE_POINTS)
    # On a log axis it is the density of ln δ that keeps areas in proportion.
    stretch = x if look.log else 1.0
    series = [
        Series("histogram", text("{} tests", f"{len(errors):,}"), edges, heights, "blue"),
        Series("line", text("Fitted {}", fit.family_name), x, stretch * fit.pdf(x), "orange"),
    ]
    top = 1.08 * max(float(one.y.max()) for one in series)
    if _is_predictive(settings):
        density = stretch * np.gradient(sample.forecast.cdf(np.log(x)), x)
        series.append(_predictive_line(x, density))
        top = max(top, 1.08 * float(density[x >= errors.min()].max()))
    cloud = in_lanes(cloud_of(sample.table, sample.rows, errors, errors, look), _LANE * top)
    specimens = points(cloud, errors, "Specimens", "grey", "tick")
    return Plot(
        text("{}: model error", result.limit_state.title),
        axis,
        Axis(
            text("Density of ln $delta$" if look.log else "Probability density"),
            (float(cloud.y.min()) - _LANE * top / 2, top),
            ticks=round_ticks(0.0, top),
        ),
        (*series, *specimens),
        cloud=cloud,
        note=thinning_note(cloud, specimens),
    )


def titled(factor: Factor, subject: str) -> Text:
    concrete = f", {factor.concrete_class}" if factor.concrete_class else ""
    return text("{}{}: {}", factor.resistance.limit_state.title, concrete, subject)


def _resistance_label(factor: Factor) -> Text:
    form = factor.resistance.limit_state.design_form
    return text("Resistance {}{}", form.quantity, f" [{form.unit}]" if form.unit else "")


def _design_line(factor: Factor) -> Series:
    return vertical(
        factor.design_value, text("Design value {}", f"{factor.design_value:.4g}"), "red"
    )


def resistance_plot(factor: Factor, settings: Settings | None = None) -> Plot:
    product, design_value = (
        factor.resistance.distribution.coarsened(_CURVE_NODES),
        factor.design_value,
    )
    low, high = factor.resistance.span()
    low = min(low, design_value - 0.04 * (high - design_value))  # clear of the axis, however low
    tail = np.linspace(max(low, 1e-3 * design_value), design_value, 30)
    x = np.concatenate([tail, np.linspace(design_value, high, _CURVE_POINTS)[1:]])
    curves = [Series("line", text("Exact density"), x, product.pdf(x), "blue")]
    below = float(product.cdf(design_value))
    if _is_predictive(settings):
        chances = _predictive_cdf(factor, x)
        curves.append(_predictive_line(x, np.gradient(chances, x)))
        below = float(chances[len(tail) - 1])
    # With few studies the predictive density rises again, without limit, next to zero.
    top = 1.1 * max(float(curve.y[len(tail) + 1 :].max()) for curve in curves)
    series = [
        # The tail is too thin to see under the curve, so its whole range is shaded.
        Series(
            "band",
            text("Lower tail, {} %", f"{100 * below:.2g}"),
            tail,
            np.full(len(tail), top),
            "red",
            y_low=np.zeros(len(tail)),
        ),
        *curves,
        _design_line(factor),
    ]
    if simulation := factor.simulation:
        heights = simulation.counts[1:-1] / (simulation.draws * np.diff(simulation.edges))
        label = text("{} draws", f"{simulation.draws:,}")
        series.append(Series("histogram", label, simulation.edges, heights, "green"))
    return Plot(
        titled(factor, "resistance"),
        Axis(_resistance_label(factor), (low, high)),
        Axis(text("Probability density"), (0.0, top)),
        tuple(series),
    )


def tail_plot(calibration: Calibration, factor: Factor) -> Plot:
    resistance, target = factor.resistance, calibration.settings.probability
    product = resistance.distribution.coarsened(_CURVE_NODES)
    floor = 10.0 ** (np.floor(np.log10(target)) - 2)
    high = max(product.mean, 1.05 * factor.design_value)
    if factor.design_value < _FAR_BELOW * high:
        axis = log_axis(_resistance_label(factor), [factor.design_value / 2, high], 0)
        x = np.geomspace(*axis.limits, _CURVE_POINTS)
    else:
        low = min(resistance.span()[0], factor.design_value - 0.1 * (high - factor.design_value))
        x = np.linspace(max(low, 1e-3 * factor.design_value), high, _CURVE_POINTS)
        axis = Axis(_resistance_label(factor), (float(x[0]), high))
    series = [
        Series("line", text("Exact"), x, product.cdf(x), "blue"),
        horizontal(target, text("Target {} %", f"{100 * target:.3g}"), "grey", "dotted"),
        _design_line(factor),
    ]
    if calibration.settings.method == FITTED.id:
        matched = matched_distribution(resistance)
        label = text("Fitted {}", matched.family_name)
        series.append(Series("line", label, x, matched.cdf(x), "orange", "dashed"))
    if _is_predictive(calibration.settings):
        series.append(_predictive_line(x, _predictive_cdf(factor, x)))
    if simulation := factor.simulation:
        share = np.cumsum(simulation.counts[:-1]) / simulation.draws
        edges = simulation.edges[share > 0]
        label = text("{} draws", f"{simulation.draws:,}")
        series.append(Series("points", label, edges, share[share > 0], "green", marker="circle"))
    return Plot(
        titled(factor, "lower tail"),
        axis,
        Axis(text("Probability of a lower value"), (floor, 1.0), log=True),
        tuple(series),
    )


def concrete_class_plot(results: Sequence[LimitStateResult]) -> Plot | str:
    by_class = [r for r in results if r.factors and r.factors[0].concrete_class]
    if not by_class:
        return "None of these factors depends on the concrete class."
    fck = np.array([float(concrete.fck) for concrete in CONCRETE_CLASSES])
    series = []
    for position, result in enumerate(by_class):
        tone, dash, marker = STYLES[position % len(STYLES)]
        symbol = Symbol(result.factors[0].symbol)
        values = np.array([factor.value for factor in result.factors])
        label = text("{}, {}", symbol, result.limit_state.title)
        series.append(Series("line", label, fck, values, tone, dash, marker))
        if result.factors[0].printed is not None:
            printed = np.array([factor.printed for factor in result.factors])
            label = text("{} printed", symbol)
            series.append(Series("points", label, fck, printed, tone, marker=marker, hollow=True))
    ticks = tuple((float(concrete.fck), str(concrete.fck)) for concrete in CONCRETE_CLASSES)
    return Plot(
        text("Factor against concrete class"),
        Axis(text("Concrete class, by $f_ck$ [MPa]"), padded(fck), ticks=ticks),
        Axis(text("Factor"), (0.0, 1.15 * max(float(one.y.max()) for one in series))),
        tuple(series),
    )


def convergence_plot(calibration: Calibration, factor: Factor) -> Plot | str:
    if factor.simulation is None:
        return "Press Simulate to watch the factor settle as the draws add up."
    history, resistance = factor.simulation.history, factor.resistance
    draws, design_values, errors = history[history[:, 1] > 0].T
    values = np.array([resistance.factor(value) for value in design_values])
    reach = 1.96 * values * errors / design_values
    exact = resistance.factor(resistance.exact_quantile)
    limits = (draws[0] / 3, 1.2 * calibration.settings.draws)
    unit = resistance.limit_state.design_form.factor_unit
    return Plot(
        titled(factor, "convergence"),
        Axis(text("Draws"), limits, log=True),
        Axis(
            text("{}{}", Symbol(factor.symbol), f" [{unit}]" if unit else ""),
            padded([exact, *(values - reach), *(values + reach)]),
        ),
        (
            Series("band", text("95 % band"), draws, values + reach, "green", y_low=values - reach),
            Series("line", text("Estimate"), draws, values, "green"),
            horizontal(exact, text("Exact {}", f"{exact:.4g}"), "blue"),
        ),
    )
