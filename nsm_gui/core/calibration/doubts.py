"""The warnings that take longer to find than the factors do."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.back_test import surprises
from nsm_gui.core.calibration.caution import Caution, Rank, Setting, joined, ranked
from nsm_gui.core.calibration.results import BETA_TOLERANCE, Calibration, Review
from nsm_gui.core.calibration.screening.flags import Flag, Screening, Suspicion
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.calibration.trimming import (
    NOTABLE_GAIN,
    compared,
    with_every_row,
    without_impossible,
)
from nsm_gui.core.notation import Symbol, Text, count, listing, text
from nsm_gui.core.numbers import format_factor, significant
from nsm_gui.core.specimens.erasures import deleted_rows
from nsm_gui.core.specimens.naming import study_in_words
from nsm_gui.core.specimens.numbering import rows_named

_RANKS = {
    Suspicion.STRONGER: Rank.GRAVE,
    Suspicion.WEAKER: Rank.WEAKENS,
    Suspicion.REPEATED: Rank.DOUBT,
    Suspicion.STUDY_APART: Rank.WEAKENS,
    Suspicion.TEST_APART: Rank.DOUBT,
    Suspicion.ABOVE_LISTED: Rank.DOUBT,
}
_STUDIES_NAMED = 3


def review(calibration: Calibration, should_stop: Callable[[], bool]) -> Review:
    screening = screen(calibration.table, should_stop)
    whole = with_every_row(calibration, should_stop)
    below = {
        factor.limit_state: surprises(factor, calibration.settings, should_stop)
        for result in calibration.limit_states
        if (factor := result.illustrated)
    }
    found = (
        *_flagged(calibration, screening),
        *(_trimmed(calibration, whole) if whole else ()),
        *_erased(calibration),
        *_failed_back_tests(calibration, below),
        *calibration.first_cautions,
        *_at_a_new_laboratory(calibration),
    )
    sound = without_impossible(calibration, screening, should_stop)
    return Review(ranked(found), screening, whole, sound, below)


def _flagged(calibration: Calibration, screening: Screening) -> Iterator[Caution]:
    for suspicion in Suspicion:
        flags, rows = screening.of(suspicion), screening.flagged(suspicion)
        using = [r for r in calibration.limit_states if rows[r.sample.rows].any()]
        if suspicion is Suspicion.ABOVE_LISTED:  # it is the strength that is in doubt
            using = [r for r in using if {"ffu", "eps_fu"}.intersection(r.limit_state.inputs)]
        concerned = tuple(result.limit_state.id for result in using)
        is_a_replicate = suspicion is Suspicion.REPEATED and rows.sum() == 1
        if concerned and not is_a_replicate:
            measured, positions = calibration.table.kind.measured, np.flatnonzero(rows)
            rank = _RANKS[suspicion]
            yield Caution(_in_words(flags), rank, concerned, positions, measured, flags=flags)


def _in_words(flags: tuple[Flag, ...]) -> Text:
    first = flags[0]
    if len(flags) > 1:
        names = [study_in_words(flag.study) for flag in flags[:_STUDIES_NAMED]]
        names += [f"{len(flags) - len(names):,} more"] * (len(flags) > len(names))
        return text("{} studies lie far from the others: {}.", len(flags), listing(names))
    rows = rows_named(first.table.row_numbers[first.rows])
    hint = f" {first.hint}" * bool(first.hint)
    return text("{}, in {}. {}{}", first.title, rows, first.rule, hint)


def _trimmed(calibration: Calibration, whole: Calibration) -> Iterator[Caution]:
    for result in calibration.limit_states:
        if not (factor := result.illustrated):
            continue
        state, pair = result.limit_state, compared(factor, whole)
        if pair.other and (pair.gain or 0) > NOTABLE_GAIN:
            rows = np.setdiff1d(
                pair.other.resistance.sample.rows, result.sample.rows, assume_unique=True
            )
            words = text(
                "{}: leaving out {} of its {} tests raises the design resistance by {} %. With "
                "them {} is {}, not {}{}.",
                state.title,
                f"{len(rows):,}",
                f"{pair.other.n:,}",
                f"{100 * (pair.gain or 0):,.0f}",
                Symbol(factor.symbol),
                format_factor(pair.other.value),
                format_factor(factor.value),
                f", for {factor.concrete_class}" if factor.concrete_class else "",
            )
            if len(rows):  # or it is only a simulation's noise
                yield Caution(words, Rank.WEAKENS, (state.id,), rows)


def _erased(calibration: Calibration) -> Iterator[Caution]:
    unknown, table = "What they would do to the factors is unknown.", calibration.table
    if numbers := deleted_rows(table):
        words = text("Deleted from the table: {}. {}", rows_named(numbers), unknown)
        yield Caution(words, Rank.WEAKENS, setting=Setting.RELIABILITY)
    lost = {r.limit_state.id: r.emptied_rows for r in calibration.limit_states}
    if concerned := tuple(name for name, rows in lost.items() if len(rows)):
        rows = np.unique(np.concatenate(list(lost.values())))
        named = rows_named(table.row_numbers[rows])
        words = text("Lost because a cell was emptied in the editor: {}. {}", named, unknown)
        yield Caution(words, Rank.WEAKENS, concerned, rows)


def _failed_back_tests(calibration: Calibration, below: Mapping[str, Indices]) -> Iterator[Caution]:
    each, counts, longer = [], [], "The lower tail is longer than assumed."
    for result in calibration.limit_states:
        if (factor := result.illustrated) and len(rows := below[factor.limit_state]):
            title, fallen = result.limit_state.title, count(len(rows), "test")
            expected = significant(factor.n * calibration.settings.probability, 2)
            words = text(
                "{}: in our back-test, with each study left out, {} fell below even the predictive "
                "design value, where {} were expected. {}",
                title,
                fallen,
                expected,
                longer,
            )
            state = (factor.limit_state,)
            each.append(Caution(words, Rank.WEAKENS, state, rows, setting=Setting.RELIABILITY))
            counts.append(f"{title} ({fallen}, {expected} expected)")
    if each:
        words = text(
            "In our back-test, with each study left out, too many tests fell below even the "
            "predictive design value of {}. {}",
            "; ".join(counts),
            longer,
        )
        yield joined(each, words)


def _at_a_new_laboratory(calibration: Calibration) -> Iterator[Caution]:
    settings = calibration.settings
    short = {
        factor: beta
        for factor in calibration.factors
        if (beta := factor.beta_new_laboratory) is not None
        if beta < settings.beta - BETA_TOLERANCE
    }
    if short and settings.method != PREDICTIVE:
        ends = dict.fromkeys(f"{end(short.values()):.2f}" for end in (min, max))
        concerned = tuple(
            dict.fromkeys(f.limit_state for f in sorted(short, key=short.__getitem__))
        )
        words = text(
            "At a new laboratory {} only $beta$ = {} of the target {}, by our own analysis. The "
            "predictive method allows for that.",
            "a factor delivers" if len(short) == 1 else f"{len(short)} factors deliver",
            " to ".join(ends),
            f"{settings.beta:g}",
        )
        yield Caution(words, Rank.WEAKENS, concerned, setting=Setting.METHOD, in_designs=False)
