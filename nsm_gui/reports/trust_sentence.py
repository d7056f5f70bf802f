"""One sentence on how far a factor can be trusted, and on what limits it."""

from nsm_gui.core.calibration.limits import Diagnosis, Limit, beta_of_known_scatter, diagnose
from nsm_gui.core.calibration.results import Calibration, Factor
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.notation import Symbol, Text, count, text
from nsm_gui.core.numbers import format_factor, significant
from nsm_gui.figures.laboratories import named_studies


def sentence(calibration: Calibration, factor: Factor) -> Text:
    """It needs the calibration's review, and makes it if it is not at hand."""
    return in_words(calibration, factor, diagnose(calibration, factor))


def in_words(calibration: Calibration, factor: Factor, found: Diagnosis) -> Text:
    unit = factor.resistance.limit_state.design_form.factor_unit
    erased = count(found.deleted, "deleted or emptied row")
    is_unsaid = (
        found.surprises > 0 and found.limit is not Limit.BACK_TEST and not found.limit.is_unsound
    )
    return text(
        "By our own analysis, {} = {}{} {}{}{}.",
        Symbol(factor.symbol),
        f"{format_factor(factor.value)} {unit}".strip(),
        f" for {factor.concrete_class}" * bool(factor.concrete_class),
        _of_the_data(calibration, factor, found) or _of_the_index(calibration, factor, found),
        f", but in the back-test {_fell(calibration, factor, found)}" * is_unsaid,
        f"; the effect of {erased} is unknown" * bool(found.deleted),
    )


def _fell(calibration: Calibration, factor: Factor, found: Diagnosis) -> str:
    expected = significant(factor.n * calibration.settings.probability, 2)
    tests = count(found.surprises, "test")
    return f"{tests} fell below even the predictive design value, where {expected} were expected"


def _of_the_data(calibration: Calibration, factor: Factor, found: Diagnosis) -> Text | None:
    one = len(found.rows) == 1
    some, are = f"{len(found.rows):,} of its {factor.n:,} tests", "is" if one else "are"
    them = "it" if one else "them"
    other = "there is no factor"
    if found.other is not None:
        other = f"the factor is {format_factor(found.other)}"
    match found.limit:
        case Limit.IMPOSSIBLE:
            return text(
                "cannot be trusted: {} {} stronger than possible, and without {} {}",
                some,
                are,
                them,
                other,
            )
        case Limit.MODES:
            return text(
                "cannot be trusted: {} failed in a mode that the model does not describe", some
            )
        case Limit.GRAVE_WARNING:
            warning = found.cautions[0].text
            return text("cannot be trusted until this warning is put right: “{}”", warning)
        case Limit.FLAGGED:
            screening = calibration.review().screening
            chief = max(Suspicion, key=lambda kind: screening.flagged(kind)[found.rows].sum())
            return text(
                "is in doubt: {} {} flagged, {}as “{}”, and if none is an error it {}{}",
                some,
                are,
                "most often " * (not screening.flagged(chief)[found.rows].all()),
                chief.title[0].lower() + chief.title[1:],
                _delivers(calibration, factor),
                f"; with the tests that are left out {other}" * (found.other is not None),
            )
        case Limit.TRIMMED:
            return text(
                "holds only if it is right to leave out {}, since with {} {}; on the other {} "
                "it {}",
                count(len(found.rows), "test"),
                them,
                other,
                f"{factor.n:,}",
                _delivers(calibration, factor),
            )
    return None


def _delivers(calibration: Calibration, factor: Factor) -> Text:
    beta, where = factor.beta_new_laboratory, "at a new laboratory"
    if beta is None:
        beta, where = factor.beta_sample, "within one laboratory"
    return text(
        "delivers $beta$ = {} {} (target {})",
        f"{beta:.2f}",
        where,
        f"{calibration.settings.beta:g}",
    )


def _of_the_index(calibration: Calibration, factor: Factor, found: Diagnosis) -> Text:
    sample, delivers = factor.resistance.sample, _delivers(calibration, factor)
    scatter, tests = sample.scatter, count(len(sample.distinct), "test")
    if scatter is None:
        return text(
            "is unproven at a new laboratory, because {}; on its {} it {}",
            named_studies(sample),
            tests,
            delivers,
        )
    studies, short = f"{scatter.k:,} studies", text("falls short: it {}, chiefly because", delivers)
    match found.limit:
        case Limit.METHOD:
            return text(
                "{} of the method, which would reach only {} with endless tests of a lognormal "
                "model error",
                short,
                f"{beta_of_known_scatter(factor):.2f}",
            )
        case Limit.FEW_TESTS:
            return text("{} it rests on only {}", short, tests)
        case Limit.FEW_STUDIES:
            return text("{} its {} come from only {}", short, tests, studies)
        case Limit.BETWEEN_LABORATORIES:
            share = f"{100 * (scatter.share or 0):.0f}"
            return text("{} {} % of the scatter lies between its {}", short, share, studies)
        case Limit.BACK_TEST:
            return text(
                "is in doubt: it {} in theory, but in the back-test {}",
                delivers,
                _fell(calibration, factor, found),
            )
        case Limit.FAMILY:
            return text(
                "{}, but only {} if the model error is the fitted {} one",
                delivers,
                f"{factor.achieved_beta:.2f}",
                factor.resistance.distribution.error.family_name,
            )
    if found.cautions:
        delivers = text("{}, subject to {}", delivers, count(len(found.cautions), "warning"))
    if found.other is not None:
        return text(
            "{}, and pays for having only {}: endless laboratories would give about {}",
            delivers,
            studies,
            format_factor(found.other),
        )
    return text(
        "{}, and we find nothing that limits it in its {} from {}", delivers, tests, studies
    )
