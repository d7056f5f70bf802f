"""The calibration report."""

from collections.abc import Iterator
from functools import partial

from nsm_gui.core.calibration.assessment import assess
from nsm_gui.core.calibration.coefficient_units import (
    USUAL_UNITS,
    coefficients_in_words,
    working_units,
)
from nsm_gui.core.calibration.procedure import METHODS
from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult, fitting
from nsm_gui.core.calibration.settings import PREDICTIVE, Settings
from nsm_gui.core.calibration.trust import Trust, examine, examine_laboratories
from nsm_gui.core.equations.breaking import side_by_side
from nsm_gui.core.equations.layout import parse_equation
from nsm_gui.core.errors import Stopped
from nsm_gui.core.notation import Symbol, Text, listing, text
from nsm_gui.core.numbers import format_factor
from nsm_gui.core.probability.distributions import FAMILIES, Distribution
from nsm_gui.core.project import ReportDetails, Study
from nsm_gui.core.provisions.own import has_own_coefficients
from nsm_gui.core.provisions.sources import coelho
from nsm_gui.core.typesetting import typeset
from nsm_gui.figures import calibration as plots
from nsm_gui.reports.assessment import assessment_section
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Equation,
    Facts,
    Heading,
    Paragraph,
    Report,
    Section,
    TableCell,
    Words,
    figures,
)
from nsm_gui.reports.factors import factors_section
from nsm_gui.reports.laboratories import laboratory_blocks
from nsm_gui.reports.progress import Progress
from nsm_gui.reports.screening import screening_section
from nsm_gui.reports.specimen_sections import data_section, specimen_listing, studies
from nsm_gui.reports.trust import trust_section
from nsm_gui.version import APP_NAME, __version__

_LINES_ON_ONE_PAGE = 5
"""A model with more lines of equations overruns a page, so it need not start one."""
_FIT = text(
    "A distribution is fitted to the model error $delta$ by maximum likelihood, with the location "
    "fixed at zero."
)
_FORECAST = text(
    "No fitted family enters the factor. For the next test, ln $delta$ is $m$ + $a$·$T$($k$ − 1) + "
    "$b$·$T$($n$ − $k$), with two independent Student variables $T$, for $n$ tests of $k$ studies. "
    "$m$ is the mean of the studies’ means, $a$ comes from their scatter, and $b$ from the scatter "
    "within studies. With fewer than three studies it is $m$ + $a$·$T$($n$ − 1), from the mean and "
    "the scatter of all tests."
)


def calibration_report(
    calibration: Calibration,
    details: ReportDetails,
    study: Study | None = None,
    progress: Progress | None = None,
) -> Report:
    """The assessment and the measures of trust are computed only if their sections are written."""
    table, settings = calibration.table, calibration.settings
    study = study or Study(table, settings)
    progress = progress or Progress()
    should_stop = progress.should_stop
    review = calibration.review(should_stop)
    examined: list[Trust] = []

    def trusted() -> Iterator[Block]:
        trust = examine(
            calibration,
            study.loads,
            on_progress=lambda so_far: progress.reach(_share_examined(so_far)),
            should_stop=should_stop,
        )
        if not trust.complete:
            raise Stopped
        examined.append(trust)
        return trust_section(trust)

    def laboratories() -> Iterator[Block]:
        if shown := [r.illustrated for r in calibration.limit_states if r.illustrated]:
            trust = examined[0] if examined else examine_laboratories(calibration, should_stop)
            yield Heading("Laboratories")
            yield from laboratory_blocks(trust, shown)

    return Report(
        title="Calibration of partial safety factors",
        subtitle=table.name,
        fingerprint=f"data fingerprint {table.fingerprint}",
        details=details,
        sections=(
            Section(
                "factors",
                "Factors and warnings",
                partial(factors_section, calibration),
                essential=True,
            ),
            Section("settings", "Settings and procedure", partial(_settings, calibration)),
            Section("data", "Data and exclusions", partial(data_section, calibration)),
            Section("screening", "Screening", partial(screening_section, review.screening)),
            Section("limit-states", "Limit states", partial(_limit_states, calibration)),
            Section("trust", "Intervals, methods and loads", trusted, effort=30),
            Section("laboratories", "Laboratories", laboratories),
            Section(
                "assessment",
                "Assessment",
                lambda: assessment_section(
                    assess(table, settings, study.assessment, should_stop=should_stop)
                ),
            ),
            Section("sources", "Sources", partial(_sources, calibration)),
            Section("specimens", "Specimens", partial(specimen_listing, calibration)),
        ),
    )


def _limit_states(calibration: Calibration) -> Iterator[Block]:
    for result in fitting(calibration.limit_states):
        yield from _limit_state(calibration, result)


def _share_examined(trust: Trust) -> float:
    """Each of its parts counts the same."""
    calibration = trust.calibration
    by_factor = (trust.more_tests, trust.uncertainty, trust.reliability)
    parts = sum(map(len, by_factor)) / max(len(calibration.factors), 1)
    return (parts + len(trust.methods) / len(METHODS)) / (len(by_factor) + 1)


def _described(distribution: Distribution, unit: str, size: float) -> Text:
    scaled = type(distribution).from_moments(distribution.mean / size, distribution.sd / size)
    return text(
        "{}, {}. Mean {} {}, CoV {} %, 5 % quantile {} {}",
        scaled.family_name,
        scaled.parameters(),
        f"{scaled.mean:.5g}",
        unit,
        f"{100 * scaled.cov:.1f}",
        f"{scaled.quantile(0.05):.5g}",
        unit,
    )


def _settings(calibration: Calibration) -> Iterator[Block]:
    settings, materials = calibration.settings, calibration.settings.materials
    method, its_class = METHODS[settings.method], settings.reliability_class
    target = text(
        "$beta$ = {}{}, $alpha_R$ = {}",
        f"{settings.beta:g}",
        f" (EN 1990 class {its_class}, 50 years)" if its_class else "",
        f"{settings.alpha_r:g}",
    )
    concrete = text(
        "{}, mean $f_ck$ + 8 MPa, CoV {} %; $gamma_c$ = {}",
        FAMILIES[materials.fc_family].family_name,
        f"{100 * materials.fc_cov:g}",
        f"{materials.gamma_c:g}",
    )
    facts: list[tuple[Words, TableCell]] = [
        ("Target", target),
        (
            "Design quantile",
            text("$p$ = $Phi$(−$alpha_R$ $beta$) = {}", f"{settings.probability:.6g}"),
        ),
        ("Method", f"{method.name}. {method.explanation}"),
    ]
    if calibration.draws:
        facts.append(("Simulation", f"{calibration.draws:,} draws, seed {settings.seed}"))
    states = [result.limit_state for result in fitting(calibration.limit_states)]
    facts += any(tie.material for state in states for tie in state.random_inputs.values()) * [
        (text("FRP strength $f_fu$"), _described(materials.ffu, "MPa", 1)),
        (text("FRP modulus $E_f$"), _described(materials.Ef, "GPa", 1000)),
        (text("Concrete strength $f_c$"), concrete),
    ]
    yield Heading("Settings and procedure")
    yield Facts(tuple(facts))
    yield Paragraph(
        text(
            "The theoretical resistance $R_t$ of each specimen is computed from its own measured "
            "values. {} The resistance $R$ is $delta$ times $R_t$ with independent random "
            "materials. The design resistance $R_d$ is the quantile of $R$ at $p$, and the factor "
            "is the value that makes the design equation give $R_d$. Equations are in N, mm and "
            "MPa.",
            _FORECAST if settings.method == PREDICTIVE else _FIT,
        )
    )
    yield Equation(parse_equation("delta = R_test / R_t"))


def _limit_state(calibration: Calibration, result: LimitStateResult) -> Iterator[Block]:
    state, error = result.limit_state, result.model_error
    form = state.design_form
    formulas = side_by_side(state.resistance_formulas())
    yield Heading(state.title, new_page=len(formulas) <= _LINES_ON_ONE_PAGE)
    units = working_units(state, calibration.table)
    own_units = f", in {units}" * (units != USUAL_UNITS)
    modes = f", for specimens that failed by {listing(state.modes, 'or')}" if state.modes else ""
    yield Paragraph(
        "The predictions are taken from the table."
        if state.is_column
        else f"Theoretical resistance{modes}{own_units}:"
    )
    yield from map(Equation, formulas)
    yield Paragraph(
        text("Design equation, in which {} is the {}:", Symbol(form.symbol), form.meaning)
    )
    yield from map(Equation, side_by_side(state.design_formulas()))

    facts: list[tuple[Words, TableCell]] = [("Source", "; ".join(map(str, state.sources)))]
    if has_own_coefficients(state):
        facts.append(("Coefficients", coefficients_in_words(state, calibration.table)))
    for name, tie in state.random_inputs.items():
        if not tie.material:
            scatter = f"deviation {tie.sd:g} MPa" if tie.sd else f"CoV {100 * tie.cov:g} %"
            facts.append(
                (
                    text("Random {}", calibration.table.field(name).label),
                    f"lognormal about the median specimen, {scatter}",
                )
            )
    if state.caveat:
        facts.append(("Caution", typeset(state.caveat)))
    if state.only_modes:
        only = f"Only specimens that failed by {listing(state.only_modes, 'or')} are used."
        facts.append(("Restriction", f"{only} The factor says nothing of other failures."))
    if error:
        is_unused = calibration.settings.method == PREDICTIVE
        fit = text(
            "{}, {}. Mean {}, CoV {} %, from {} tests{}",
            error.family_name,
            error.parameters(),
            f"{error.mean:.3f}",
            f"{100 * error.cov:.1f}",
            f"{len(result.sample):,}",
            ". This fit is for comparison, and does not enter the factor" * is_unused,
        )
        facts.append((text("Model error $delta$"), fit))
    drawn = [plots.model_error_plot(result, calibration.settings)]
    if factor := result.illustrated:
        facts += _factor_facts(factor, calibration.settings)
        drawn += [
            plots.resistance_plot(factor, calibration.settings),
            plots.tail_plot(calibration, factor),
            plots.convergence_plot(calibration, factor),
            plots.concrete_class_plot([result]),
        ]
    yield Facts(tuple(facts))
    if result.problem:
        yield Paragraph(f"There is no factor: {result.problem}.", "warning")
    yield figures(*drawn)


def _delivered(factor: Factor, settings: Settings) -> Text:
    elsewhere = factor.beta_new_laboratory
    if settings.method == PREDICTIVE:
        beta = factor.beta_sample if elsewhere is None else elsewhere
        where = "in the same laboratory" if elsewhere is None else "at a new laboratory"
        return text("$beta$ = {} {}, by our own analysis", f"{beta:.2f}", where)
    also = (
        f", and by our own analysis {elsewhere:.2f} at a new laboratory"
        if elsewhere is not None
        else ""
    )
    return text("$beta$ = {}{}", f"{factor.achieved_beta:.2f}", also)


def _factor_facts(factor: Factor, settings: Settings) -> list[tuple[Words, TableCell]]:
    state, product = factor.resistance.limit_state, factor.resistance.distribution
    form, where = state.design_form, f", {factor.concrete_class}" if factor.concrete_class else ""
    moments = f"mean {product.mean:.5g}, deviation {product.sd:.5g}, "
    resistance = text(
        "{}{}: {}design value {}",
        form.quantity,
        f" in {form.unit}" if form.unit else "",
        moments * (settings.method != PREDICTIVE),  # they are of the fitted family
        f"{factor.design_value:.5g}",
    )
    remark = state.printed.remark if state.printed and factor.printed else ""
    verdict = text(
        "{} = {}, which delivers {}. {}",
        Symbol(factor.symbol),
        f"{format_factor(factor.value)} {form.factor_unit}".strip(),
        _delivered(factor, settings),
        remark,
    )
    working = [text("{} = {}", label, f"{value:.4g}") for label, value in factor.working]
    steps: list[tuple[Words, TableCell]] = [
        ("Method’s values", text(", ".join(["{}"] * len(working)), *working))
    ]
    return [(f"Resistance{where}", resistance), *steps * bool(working), (f"Factor{where}", verdict)]


def _sources(calibration: Calibration) -> Iterator[Block]:
    items = [f"Procedure and default materials: {coelho('section 2')}."]
    items += [
        f"{r.limit_state.name}: {'; '.join(map(str, r.limit_state.sources))}."
        for r in fitting(calibration.limit_states)
    ]
    if tested := studies(calibration.table):
        items.append(f"Tests: {'; '.join(tested)}.")
    items.append(f"Computed with {APP_NAME} {__version__}.")
    yield Heading("Sources")
    yield Bullets(tuple(items))
