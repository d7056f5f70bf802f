"""The plots that show how far a factor can be trusted."""

import numpy as np
import scipy

from nsm_gui.core.calibration.reliability import LOAD_RATIOS
from nsm_gui.core.calibration.results import Factor, LimitStateResult
from nsm_gui.core.calibration.trust import TARGETS, Trust
from nsm_gui.core.notation import Symbol, text
from nsm_gui.figures.calibration import titled
from nsm_gui.figures.plot import Axis, Plot, Series, horizontal, padded, spread_evenly

NOT_YET = "Not computed yet."


def quantile_plot(result: LimitStateResult) -> Plot | str:
    fit, errors = result.model_error, result.sample.errors
    if fit is None:
        return f"{result.limit_state.title} has no fit: {result.problem}."
    ranks, shown = np.argsort(np.argsort(errors)), spread_evenly(errors)
    expected = fit.from_standard_normal(scipy.special.ndtri((ranks[shown] + 0.5) / len(errors)))
    limits = padded([*expected, *errors[shown]])
    return Plot(
        text("{}: Q-Q plot", result.limit_state.title),
        Axis(text("Quantile of the fitted {}", fit.family_name), limits),
        Axis(text("Model error $delta$"), limits),
        (
            Series(
                "points",
                text("Specimens"),
                expected,
                errors[shown],
                "blue",
                marker="circle",
                rows=result.sample.rows[shown],
            ),
            Series(
                "line", text("Perfect fit"), np.array(limits), np.array(limits), "orange", "dashed"
            ),
        ),
    )


def influence_plot(trust: Trust, factor: Factor) -> Plot | str:
    if factor not in trust.uncertainty:
        return NOT_YET
    sample, without = factor.resistance.sample, trust.uncertainty[factor].without_each
    shown = spread_evenly(sample.errors)
    shown = shown[np.isfinite(without[shown])]
    if not len(shown):
        return "There are too few specimens to leave one out."
    return Plot(
        titled(factor, "influence"),
        Axis(text("The specimen’s model error $delta$"), padded(sample.errors)),
        Axis(
            text("{} without it", Symbol(factor.symbol)),
            padded([*without[shown], factor.value], 0.1),
        ),
        (
            Series(
                "points",
                text("Specimens"),
                sample.errors[shown],
                without[shown],
                "blue",
                marker="circle",
                rows=sample.rows[shown],
            ),
            horizontal(factor.value, text("With all"), "orange"),
        ),
    )


def load_plot(trust: Trust, factor: Factor) -> Plot | str:
    if factor not in trust.reliability:
        return NOT_YET
    beta, target = trust.reliability[factor].beta, trust.calibration.settings.beta
    found = np.isfinite(beta)
    if not found.any():
        return "FORM did not converge at any load ratio."
    return Plot(
        titled(factor, "reliability under load"),
        Axis(text("Load ratio $chi$ = $Q_k$ / ($G_k$ + $Q_k$)"), (-0.03, 1.03)),
        Axis(text("Reliability index $beta$"), padded([*beta[found], target], 0.15)),
        (
            Series(
                "line", text("By FORM"), LOAD_RATIOS[found], beta[found], "blue", marker="circle"
            ),
            horizontal(target, text("Target {}", f"{target:g}"), "red"),
        ),
    )


def target_plot(trust: Trust, factor: Factor) -> Plot | str:
    if factor not in trust.by_target:
        return NOT_YET
    values, form = trust.by_target[factor], factor.resistance.limit_state.design_form
    found, target = np.isfinite(values), trust.calibration.settings.beta
    chosen = np.array([target]), np.array([factor.design_value])
    return Plot(
        titled(factor, "effect of the target"),
        Axis(text("Target reliability index $beta$"), padded([*TARGETS, target])),
        Axis(
            text("Design value{}", f" [{form.unit}]" if form.unit else ""),
            (0.0, 1.1 * max([*values[found], factor.design_value])),
        ),
        (
            Series("line", text("Of {}", form.quantity), TARGETS[found], values[found], "blue"),
            Series("points", text("This target"), *chosen, "red", marker="circle", hollow=True),
        ),
    )
