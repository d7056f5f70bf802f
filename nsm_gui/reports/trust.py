"""Tables of how far the factors can be trusted, for the window, the command line and the report."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from nsm_gui.core.calibration import reliability
from nsm_gui.core.calibration.intervals import FEWEST_SPECIMENS, Interval
from nsm_gui.core.calibration.procedure import METHODS
from nsm_gui.core.calibration.results import USUAL_CLASS, Factor, LimitStateResult
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.calibration.trust import Trust, scatter_shares
from nsm_gui.core.notation import Symbol, Text, text
from nsm_gui.core.numbers import format_factor
from nsm_gui.core.provisions.provision import GLOBAL_FACTOR
from nsm_gui.core.specimens.studies import FEWEST_STUDIES
from nsm_gui.figures import trust as plots
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Heading,
    Number,
    Paragraph,
    TableCell,
    Words,
    figures,
    fixed,
    table_of,
)

_MOST_INFLUENTIAL = 5
_PENDING = "…"
_NEW_LABORATORY = (
    f"The index at a new laboratory is our own analysis, and needs {FEWEST_STUDIES} studies."
)
_SHORT_NAMES = {
    "fitted": "Fitted",
    "annex-d": "Annex D",
    "monti": "Monti",
    "percentile": "Percentile",
}


def _name(factor: Factor) -> Text:
    state = factor.resistance.limit_state
    which = factor.concrete_class or state.title * (state.design_form is GLOBAL_FACTOR)
    return text("{} {}", Symbol(factor.symbol), which)


def factor_heading(factor: Factor) -> Text:
    which = f", {factor.concrete_class}" * bool(factor.concrete_class)
    return text("{}{}", factor.resistance.limit_state.title, which)


def factor_cell(value: float) -> TableCell:
    return Number(value, format_factor(value)) if math.isfinite(value) else "none"


def _interval(interval: Interval | None) -> str:
    return (
        "too few"
        if interval is None
        else " to ".join(format_factor(end) if end else "none" for end in interval)
    )


def _ends(trust: Trust, factor: Factor) -> dict[Words, TableCell]:
    """The chief interval comes first."""
    found = trust.uncertainty.get(factor)
    ends = [_PENDING] * 3
    if found:
        ends = [_interval(one) for one in (found.interval, found.by_specimen, found.by_study)]
    if trust.calibration.settings.method == PREDICTIVE:
        return {"90 % interval of what endless tests would give": ends[0]}
    headings = ("90 % interval", "Resampling specimens", "Resampling studies")
    return dict(zip(headings, ends, strict=True))


def _about_intervals(trust: Trust) -> Paragraph:
    if trust.calibration.settings.method == PREDICTIVE:
        about = (
            "A predictive factor already allows for how few the tests and the studies are, so it "
            "needs no margin of its own, and may lie on the safe side of this interval. The "
            f"interval is our own analysis, and needs {FEWEST_SPECIMENS} specimens."
        )
    else:
        about = (
            "The first interval takes the tests as independent and of the fitted family. "
            "Resampling needs no family, but runs narrow in a small sample. Resampling whole "
            "studies allows for the tests of one laboratory being alike. They need "
            f"{FEWEST_SPECIMENS} specimens, and {FEWEST_STUDIES} studies."
        )
    return Paragraph(f"{about} “none” is a design resistance that is not above zero.", "note")


def _valued(factor: Factor) -> dict[Words, TableCell]:
    return {"Factor": _name(factor), "Value": factor_cell(factor.value)}


def intervals(trust: Trust, factors: Sequence[Factor]) -> Iterator[Block]:
    yield table_of([_valued(factor) | _ends(trust, factor) for factor in factors])
    yield _about_intervals(trust)


def narrow_intervals(trust: Trust, factor: Factor, others: Sequence[Factor]) -> Iterator[Block]:
    """For a pane: the chief interval of every factor, and the others only of ``factor``."""
    yield table_of(
        [_valued(one) | dict(islice(_ends(trust, one).items(), 1)) for one in (factor, *others)]
    )
    if resampled := dict(islice(_ends(trust, factor).items(), 1, None)):
        yield table_of([{"Factor": _name(factor)} | resampled])
    yield _about_intervals(trust)


def _by_method(trust: Trust, factor: Factor, method: str) -> TableCell:
    if other := trust.by_method(factor, method):
        return factor_cell(other.value)
    return "none" if method in trust.methods or trust.complete else _PENDING


def _at_a_new_laboratory(trust: Trust, factor: Factor, method: str) -> TableCell:
    other = trust.by_method(factor, method)
    return fixed(other.beta_new_laboratory if other else None, 2, "–")


def _why_methods_differ() -> Bullets:
    return Bullets(tuple(f"{method.name}: {method.explanation}" for method in METHODS.values()))


def methods_of_all(trust: Trust, factors: Sequence[Factor]) -> Iterator[Block]:
    names = {method.id: _SHORT_NAMES.get(method.id, method.name) for method in METHODS.values()}
    yield table_of(
        [
            {
                "Factor": _name(f),
                **{name: _by_method(trust, f, method) for method, name in names.items()},
            }
            for f in factors
        ]
    )
    yield Paragraph(
        "“none”: the method gives no design resistance above zero. Annex D is not checked "
        "against the standard.",
        "note",
    )
    if by_study := [f for f in factors if f.resistance.sample.scatter]:
        yield table_of(
            [
                {
                    text("$beta$ at a new laboratory"): _name(f),
                    **{name: _at_a_new_laboratory(trust, f, one) for one, name in names.items()},
                }
                for f in by_study
            ]
        )
        yield Paragraph(_NEW_LABORATORY, "note")
    yield _why_methods_differ()


def methods(trust: Trust, factor: Factor) -> Iterator[Block]:
    def row(method: str) -> dict[Words, TableCell]:
        other = trust.by_method(factor, method)
        return {
            "Method": _SHORT_NAMES.get(method, METHODS[method].name),
            text("{}", Symbol(factor.symbol)): _by_method(trust, factor, method),
            text("Delivers $beta$"): fixed(other.achieved_beta if other else None, 2, "–"),
            text("$beta$ at a new laboratory"): _at_a_new_laboratory(trust, factor, method),
        }

    yield table_of([row(method) for method in METHODS])
    yield Paragraph(_NEW_LABORATORY, "note")
    yield _why_methods_differ()
    yield Paragraph("Annex D is not checked against the standard.", "note")


def fits(trust: Trust, result: LimitStateResult) -> Iterator[Block]:
    if result.limit_state.id not in trust.fits or not result.model_error:
        yield Paragraph(plots.NOT_YET, "note")
        return
    yield table_of(
        [
            {
                "Family": fit.distribution.family_name
                + " ◀" * (fit.distribution.family == result.model_error.family),
                "ln L": fixed(fit.log_likelihood, 1),
                "AIC": fixed(fit.aic, 1),
                "A–D": fixed(fit.anderson_darling, 3, "–"),
                "K–S": fixed(fit.kolmogorov_smirnov, 3, "–"),
                "S–W": fixed(fit.shapiro_wilk, 3, "–"),
                "D’A": fixed(fit.dagostino, 3, "–"),
            }
            for fit in trust.fits[result.limit_state.id]
        ]
    )
    yield Paragraph(
        "Best by AIC first; ◀ is in use. The last four are p-values of Anderson–Darling, "
        "Kolmogorov–Smirnov, Shapiro–Wilk and D’Agostino, allowing for the fitted "
        "parameters. Below 0.05 rejects the family; – means that a test does not apply.",
        "note",
    )


def influence(trust: Trust, factor: Factor) -> Iterator[Block]:
    table, sample = trust.calibration.table, factor.resistance.sample
    found = trust.uncertainty.get(factor)
    if found and found.interval:
        moves = np.nan_to_num(np.abs(found.without_each - factor.value), nan=np.inf)
        yield table_of(
            [
                {
                    "Most influential": table.row_label(sample.rows[i]),
                    text("$delta$"): fixed(sample.errors[i], 2),
                    text("{} without it", Symbol(factor.symbol)): factor_cell(
                        found.without_each[i]
                    ),
                }
                for i in np.argsort(-moves, kind="stable")[:_MOST_INFLUENTIAL]
            ]
        )
    shares = [
        text(
            "{} {} %",
            table.field(name).label if name else text("model error $delta$"),
            f"{100 * share:.0f}",
        )
        for name, share in scatter_shares(factor).items()
    ]
    yield Paragraph(
        text(
            "Shares of the resistance’s variance: " + ", ".join(["{}"] * len(shares)) + ".", *shares
        ),
        "note",
    )


def under_load(trust: Trust, factor: Factor) -> Iterator[Block]:
    if factor not in trust.reliability:
        yield Paragraph(plots.NOT_YET, "note")
        return
    found, symbol = trust.reliability[factor], Symbol(factor.symbol)
    if trust.calibration.settings.method == PREDICTIVE:
        yield Paragraph(
            "This takes the fitted model error as known. It leaves out what the predictive factor "
            "allows for, so a bolder factor from here would not hold at a new laboratory.",
            "warning",
        )
    worst = found.governing(factor.resistance.limit_state.design_form.divides)
    if worst:
        yield Paragraph(
            text(
                "{} = {} would just meet the target at every load ratio; $chi$ = {} governs.",
                symbol,
                format_factor(worst[1]),
                f"{worst[0]:.1f}",
            )
        )
    else:
        yield Paragraph("FORM did not converge at every load ratio; “none” marks where.", "warning")
    yield table_of(
        [
            {
                text("Load ratio $chi$"): fixed(reliability.LOAD_RATIOS[i], 1),
                text("$beta$ with {} = {}", symbol, format_factor(factor.value)): fixed(
                    found.beta[i] if np.isfinite(found.beta[i]) else None, 2, "none"
                ),
                text("{} for the target", symbol): factor_cell(found.just_enough[i]),
            }
            for i in (0, 2, 5, 8, 10)
        ],
        stretch=(0, 1, 2),
    )
    loads = [
        text(
            "{} {}, mean {} of characteristic, CoV {} %, factor {}",
            Symbol(name),
            load.family.replace("gumbel", "Gumbel"),
            f"{load.mean:g}",
            f"{100 * load.cov:g}",
            f"{load.factor:g}",
        )
        for name, load in (("G", trust.loads.permanent), ("Q", trust.loads.variable))
    ]
    yield Paragraph(
        text("A member designed exactly to the factor. {}; {}. {}", *loads, reliability.CAVEAT),
        "note",
    )


def trust_section(trust: Trust) -> Iterator[Block]:
    calibration = trust.calibration
    if not calibration.factors:
        return
    yield Heading("How far the factors can be trusted", new_page=True)
    shown = [factor for result in calibration.limit_states if (factor := result.illustrated)]
    if len(shown) < len(calibration.factors):
        yield Paragraph(
            f"A factor that depends on the concrete is shown for {USUAL_CLASS}.", "note"
        )
    yield Heading("Intervals", level=2)
    yield from intervals(trust, shown)
    yield Heading("Methods side by side", level=2)
    yield from methods_of_all(trust, shown)
    for result in calibration.limit_states:
        if factor := result.illustrated:
            yield Heading(factor_heading(factor), level=2)
            yield from fits(trust, result)
            yield figures(
                plots.quantile_plot(result),
                plots.load_plot(trust, factor),
                plots.influence_plot(trust, factor),
                plots.target_plot(trust, factor),
            )
            yield from influence(trust, factor)
            yield from under_load(trust, factor)
