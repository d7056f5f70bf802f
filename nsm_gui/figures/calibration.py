"""The plots of a calibration. Each returns a sentence instead when there is nothing to draw."""

from collections.abc import Sequence

import numpy as np

from nsm_gui.core.calibration.fitted import FITTED, matched_distribution
from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult
from nsm_gui.core.materials import CONCRETE_CLASSES
from nsm_gui.core.notation import Symbol, Text, text
from nsm_gui.figures.plot import (
    STYLES,
    Axis,
    Plot,
    Series,
    horizontal,
    padded,
    spread_evenly,
    vertical,
)

_CURVE_POINTS = 160
_CURVE_NODES = 1500


def model_error_plot(result: LimitStateResult) -> Plot | str:
    errors, fit = result.sample.errors, result.model_error
    if fit is None:
        return f"{result.limit_state.name} has no factor: {result.problem}."
    low = max(min(float(errors.min()), fit.quantile(0.002)), 0.0)
    limits = padded([low, max(float(errors.max()), fit.quantile(0.99))], 0.03)
    bins = int(np.clip(1.4 * np.sqrt(len(errors)), 3, 60))
    heights, edges = np.histogram(errors, bins, density=True)
    x = np.linspace(max(limits[0], 1e-3 * limits[1]), limits[1], _CURVE_POINTS)
    density = fit.pdf(x)
    top = 1.08 * max(float(heights.max()), float(density.max()))
    marked = spread_evenly(errors)
    return Plot(
        text("{}: model error", result.limit_state.name),
        Axis(text("Model error $delta$ = test / prediction"), limits),
        Axis(text("Probability density"), (-0.08 * top, top)),
        (
            Series("histogram", text("{} tests", f"{len(errors):,}"), edges, heights, "blue"),
            Series("line", text("Fitted {}", fit.family_name), x, density, "orange"),
            Series(
                "points",
                text("Specimens"),
                errors[marked],
                np.full(len(marked), -0.04 * top),
                "grey",
                marker="tick",
                rows=result.sample.rows[marked],
            ),
        ),
    )


def titled(factor: Factor, subject: str) -> Text:
    concrete = f", {factor.concrete_class}" if factor.concrete_class else ""
    return text("{}{}: {}", factor.resistance.limit_state.name, concrete, subject)


def _resistance_axis(factor: Factor, limits: tuple[float, float]) -> Axis:
    form = factor.resistance.limit_state.design_form
    unit = f" [{form.unit}]" if form.unit else ""
    return Axis(text("Resistance {}{}", form.quantity, unit), limits)


def _design_line(factor: Factor) -> Series:
    return vertical(
        factor.design_value, text("Design value {}", f"{factor.design_value:.4g}"), "red"
    )


def resistance_plot(factor: Factor) -> Plot:
    product = factor.resistance.distribution.coarsened(_CURVE_NODES)
    low, high = factor.resistance.span()
    start = max(low, 1e-3 * factor.design_value)
    tail = np.linspace(min(start, factor.design_value), factor.design_value, 30)
    x = np.concatenate([tail, np.linspace(factor.design_value, high, _CURVE_POINTS)])
    density = product.pdf(x)
    below = float(product.cdf(factor.design_value))
    top = 1.1 * float(density.max())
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
        Series("line", text("Exact density"), x, density, "blue"),
        _design_line(factor),
    ]
    if simulation := factor.simulation:
        heights = simulation.counts[1:-1] / (simulation.draws * np.diff(simulation.edges))
        label = text("{} draws", f"{simulation.draws:,}")
        series.append(Series("histogram", label, simulation.edges, heights, "green"))
    return Plot(
        titled(factor, "resistance"),
        _resistance_axis(factor, (low, high)),
        Axis(text("Probability density"), (0.0, top)),
        tuple(series),
    )


def tail_plot(calibration: Calibration, factor: Factor) -> Plot:
    resistance, target = factor.resistance, calibration.settings.probability
    product = resistance.distribution.coarsened(_CURVE_NODES)
    floor = 10.0 ** (np.floor(np.log10(target)) - 2)
    high = max(product.mean, 1.05 * factor.design_value)
    x = np.linspace(max(resistance.span()[0], 1e-3 * factor.design_value), high, _CURVE_POINTS)
    series = [
        Series("line", text("Exact"), x, product.cdf(x), "blue"),
        horizontal(target, text("Target {} %", f"{100 * target:.3g}"), "grey", "dotted"),
        _design_line(factor),
    ]
    if calibration.settings.method == FITTED.id:
        matched = matched_distribution(resistance)
        label = text("Fitted {}", matched.family_name)
        series.append(Series("line", label, x, matched.cdf(x), "orange", "dashed"))
    if simulation := factor.simulation:
        share = np.cumsum(simulation.counts[:-1]) / simulation.draws
        edges = simulation.edges[share > 0]
        label = text("{} draws", f"{simulation.draws:,}")
        series.append(Series("points", label, edges, share[share > 0], "green", marker="circle"))
    return Plot(
        titled(factor, "lower tail"),
        _resistance_axis(factor, (float(x[0]), high)),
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
        tone, _, marker = STYLES[position % len(STYLES)]
        symbol = Symbol(result.factors[0].symbol)
        values = np.array([factor.value for factor in result.factors])
        label = text("{}, {}", symbol, result.limit_state.name)
        series.append(Series("line", label, fck, values, tone, marker=marker))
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
