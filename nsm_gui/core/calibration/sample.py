"""Which specimens a limit state uses, why it leaves the others out, and their model errors."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nsm_gui.core.arrays import Array, Indices, read_only
from nsm_gui.core.calibration.forecast import (
    MIN_SCATTER,
    StudyScatter,
    in_one_laboratory,
    rough_design_value,
)
from nsm_gui.core.calibration.undefined import why_undefined
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.notation import count
from nsm_gui.core.probability.distributions import FAMILIES, Distribution
from nsm_gui.core.probability.student import StudentSum
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.account import Account, Cause, Exclusion, Reason, Tally
from nsm_gui.core.specimens.by_column import LastResult
from nsm_gui.core.specimens.gaps import has_gaps, missing, unreadable
from nsm_gui.core.specimens.modes import other_modes
from nsm_gui.core.specimens.repeats import claims_of, originals
from nsm_gui.core.specimens.scopes import outside_bond
from nsm_gui.core.specimens.studies import FEWEST_STUDIES, studies_of
from nsm_gui.core.specimens.table import SpecimenTable

MIN_SPECIMENS = 3
_CHANCE_REPEATS = 0.05
"""Replicates can agree to the last digit, but not in more of the rows than this."""
_LARGEST_RESISTANCE = 1e30
_BELIEVABLE_ERRORS = (1e-9, 1e9)
_predictions: LastResult[Array] = LastResult()


@dataclass(frozen=True, eq=False)
class Sample(Account):
    errors: Array
    """Test over prediction, for ``rows``."""
    predicted: Array

    @cached_property
    def sorted_errors(self) -> Array:
        """So that the order of the rows cannot change even the last digit of a fit."""
        return np.sort(self.errors)

    @cached_property
    def studies(self) -> Indices:
        """For ``rows``, as positions among the table's studies."""
        return studies_of(self.table).numbers[self.rows]

    @cached_property
    def distinct(self) -> Indices:
        """Positions in ``rows``, without the copies of other tests.

        Where it is unclear which study ran a test, the most cautious reading is taken.
        """
        if self._has_only_replicates():
            return np.arange(len(self))
        kept = list(map(self._without_copies, claims_of(self.table).readings()))
        is_clear = all(np.array_equal(kept[0], other) for other in kept)
        return kept[0] if is_clear else min(kept, key=self._boldness)

    def _has_only_replicates(self) -> bool:
        """A quick look at the errors alone: few are equal, and none across studies."""
        errors = self.sorted_errors
        (equal,) = (errors[1:] == errors[:-1]).nonzero()
        if not 0 < len(equal) < _CHANCE_REPEATS * len(self):
            return not len(equal)
        studies = self.studies[self.errors.argsort()]
        return not np.count_nonzero(studies[equal] != studies[equal + 1])

    def _without_copies(self, reading: tuple[Array | Indices, ...]) -> Indices:
        """A few may be replicates, unless they make up most of a study."""
        original = originals(self.table, self.rows, reading, self.studies)
        is_copy = original != np.arange(len(self))
        if is_copy.sum() < _CHANCE_REPEATS * len(self):
            is_compiled = claims_of(self.table).borrowed[self.studies] > 0.5
            is_copy &= is_compiled & (self.studies != self.studies[original])
        return np.flatnonzero(~is_copy)

    def _boldness(self, positions: Indices) -> float:
        if scatter := self._scatter_of(positions):
            return rough_design_value(scatter.at_a_new_laboratory())
        return rough_design_value(in_one_laboratory(np.sort(self.errors[positions])))

    def _scatter_of(self, positions: Indices) -> StudyScatter | None:
        if studies_of(self.table).named_among(self.rows[positions]) < FEWEST_STUDIES:
            return None
        return StudyScatter.of(self.errors[positions], self.studies[positions])

    @cached_property
    def in_one_laboratory(self) -> StudentSum:
        return in_one_laboratory(np.sort(self.errors[self.distinct]))

    @cached_property
    def scatter(self) -> StudyScatter | None:
        """None with too few named studies. Rows that name none count as one more."""
        return self._scatter_of(self.distinct)

    @cached_property
    def forecast(self) -> StudentSum:
        """Of ln δ at a new laboratory, as far as the tests can tell."""
        return self.scatter.at_a_new_laboratory() if self.scatter else self.in_one_laboratory

    @property
    def curable_rows(self) -> Indices:
        """Those that were left out for their cells or their tick, and not for what they are."""
        lost = (e.rows for e in self.exclusions if e.cause not in (Cause.SCOPE, Cause.MODE))
        return np.sort(np.concatenate([np.empty(0, dtype=np.int64), *lost]))

    def rows_not_of(self, modes: tuple[str, ...]) -> Indices:
        """Those that were seen to fail in another way. None, without ``modes``."""
        if not modes:
            return self.rows[:0]
        by_mode = self.table.rows_by_mode
        return self.rows[~np.any([by_mode[code][self.rows] for code in (*modes, "")], axis=0)]


def select_sample(table: SpecimenTable, limit_state: LimitState) -> Sample:
    tally = Tally.after(Account(table, *_within_scope(table, limit_state)))
    values = {name: table.values(name) for name in (*limit_state.inputs, table.kind.measured)}
    for name, column in values.items():
        if name in limit_state.optional_inputs:
            tally.leave_out(unreadable(table, name, tally.remaining))
        elif has_gaps(column):
            tally.leave_out(missing(table, name, tally.remaining))

    with np.errstate(all="ignore"):
        predicted = _predictions.of(limit_state, table.values, limit_state.resistance)
        if np.shape(predicted) != table.used.shape:
            predicted = np.broadcast_to(predicted, len(table))
        errors = values[table.kind.measured] / predicted
    low, high = _BELIEVABLE_ERRORS
    is_believable = (errors > low) & (errors < high)
    is_sound = is_believable & (predicted > 0) & (predicted <= _LARGEST_RESISTANCE)
    if np.count_nonzero(tally.remaining > is_sound):
        undefined = tally.remaining & ~np.isfinite(predicted)
        fields = {symbol: name for name, symbol in limit_state.symbols.items()}
        sheet, known, result = limit_state.sheet, limit_state.known(values), limit_state.result
        tally.leave_out(why_undefined(table, undefined, sheet, known, result, fields))
        tally.leave_out(
            Reason(rows, words, Cause.MODEL)
            for rows, words in (
                (~(predicted > 0), "the model predicts no positive resistance"),
                (~is_believable, "test and prediction differ a billion-fold"),
                (predicted > _LARGEST_RESISTANCE, "the model predicts an impossible resistance"),
            )
        )
    account = tally.account()
    used = account.rows
    return Sample(
        table, used, account.exclusions, read_only(errors[used]), read_only(predicted[used])
    )


def _within_scope(
    table: SpecimenTable, limit_state: LimitState
) -> tuple[Indices, tuple[Exclusion, ...]]:
    """The ticked tests that it is about, and why not the others."""
    selection, modes = limit_state.selection, (limit_state.modes, limit_state.only_modes)

    def select() -> tuple[Indices, tuple[Exclusion, ...]]:
        tally = Tally(table)
        tally.leave_out(outside_bond(table))
        if selection:
            tally.leave_out(selection.excludes(table))
        for covered in filter(None, modes):
            tally.leave_out(other_modes(table, covered))
        account = tally.account()
        return account.rows, account.exclusions

    # A selection reads numbers too.
    return select() if selection else table.kept((_within_scope, modes), select)


def fit_model_error(sample: Sample, family: str) -> Distribution:
    if len(sample) < MIN_SPECIMENS:
        raise AnalysisError(
            f"too few specimens ({count(len(sample), 'usable one')}; "
            f"a fit needs at least {MIN_SPECIMENS}{sample.main_loss(MIN_SPECIMENS)})"
        )
    errors = sample.sorted_errors
    # The range is quicker to find, and over √(2n) it is never above the deviation.
    is_wide = errors[-1] - errors[0] > MIN_SCATTER * errors[-1] * math.sqrt(2 * len(errors))
    if not is_wide and errors.std() < MIN_SCATTER * errors.mean():
        raise AnalysisError(
            f"no scatter (test over prediction is {errors.mean():.3g} for all {len(sample)} "
            "specimens, so no distribution can be fitted)"
        )
    return FAMILIES[family].fit(errors)
