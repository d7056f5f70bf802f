"""Which specimens a limit state uses, why it leaves the others out, and their model errors."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nsm_gui.core.arrays import Array, Indices, Mask, read_only
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.notation import count
from nsm_gui.core.probability.distributions import FAMILIES, Distribution
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.table import SpecimenTable

MIN_SPECIMENS = 3
MIN_SCATTER = 0.001
"""A CoV below this is rounding, not scatter."""
_CHANCE_REPEATS = 0.05
"""Replicates can agree to the last digit, but not in more of the rows than this."""
_LARGEST_RESISTANCE = 1e30
_BELIEVABLE_ERRORS = (1e-9, 1e9)


@dataclass(frozen=True, eq=False)
class Exclusion:
    reason: str
    rows: Indices
    out_of_scope: bool = False
    """The specimens failed in a way that the limit state is not about."""

    @property
    def is_models_fault(self) -> bool:
        return self.reason.startswith(("the model", "test and prediction"))


@dataclass(frozen=True, eq=False)
class Sample:
    """Every row of the table is in ``rows`` or in exactly one exclusion."""

    rows: Indices
    errors: Array
    """Test over prediction, for ``rows``."""
    predicted: Array
    exclusions: tuple[Exclusion, ...]

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def sorted_errors(self) -> Array:
        """So that the order of the rows cannot change even the last digit of a fit."""
        return np.sort(self.errors)

    @property
    def main_loss(self) -> str:
        """The commonest reason why a specimen in scope was left out, as a clause."""
        losses = [e for e in self.exclusions if not e.out_of_scope]
        worst = max(losses, key=lambda exclusion: len(exclusion.rows), default=None)
        return f"; {len(worst.rows):,} left out: {worst.reason}" if worst else ""


def select_sample(table: SpecimenTable, limit_state: LimitState) -> Sample:
    remaining = np.ones(len(table), dtype=bool)
    exclusions: list[Exclusion] = []

    def leave_out(rows: Mask, reason: str, out_of_scope: bool = False) -> None:
        (leaving,) = (rows & remaining).nonzero()
        if len(leaving):
            exclusions.append(Exclusion(reason, read_only(leaving), out_of_scope))
            remaining[leaving] = False

    leave_out(~table.used, "unticked")
    if selection := limit_state.selection:
        leave_out(~selection.covers(table), selection.otherwise, out_of_scope=True)
    if limit_state.modes:
        modes = table.rows_by_mode
        for code, rows in modes.items():
            if code and code not in limit_state.modes:
                leave_out(rows, f"failure mode {code}", out_of_scope=True)
        leave_out(table.invalid_rows(FAILURE_MODE), "invalid failure mode")
        leave_out(modes[""], "no failure mode")

    values = {name: table.values(name) for name in (*limit_state.inputs, table.kind.measured)}
    for name, column in values.items():
        if name in table.invalid:
            leave_out(table.invalid_rows(name), f"invalid {name}")
        if name not in limit_state.optional_inputs:
            leave_out(np.isnan(column), f"no value of {name}")

    with np.errstate(all="ignore"):
        inputs = {name: values[name] for name in limit_state.inputs}
        predicted = np.broadcast_to(limit_state.resistance(inputs), len(table))
        errors = values[table.kind.measured] / predicted
    leave_out(~np.isfinite(predicted), "the model cannot be evaluated")
    leave_out(~(predicted > 0), "the model predicts no positive resistance")
    low, high = _BELIEVABLE_ERRORS
    leave_out(~((errors > low) & (errors < high)), "test and prediction differ a billion-fold")

    leave_out(predicted > _LARGEST_RESISTANCE, "the model predicts an impossible resistance")

    used = np.flatnonzero(remaining)
    return Sample(
        read_only(used), read_only(errors[used]), read_only(predicted[used]), tuple(exclusions)
    )


def distinct_errors(table: SpecimenTable, sample: Sample) -> Array:
    """Sorted, and without the specimens that repeat another in every number, if many do."""
    errors, least = sample.sorted_errors, _CHANCE_REPEATS * len(sample)
    if np.count_nonzero(errors[1:] == errors[:-1]) < least:
        return errors
    _, firsts = np.unique(table.row_keys[sample.rows], return_index=True)
    return errors if len(errors) - len(firsts) < least else np.sort(sample.errors[firsts])


def fit_model_error(sample: Sample, family: str) -> Distribution:
    if len(sample) < MIN_SPECIMENS:
        raise AnalysisError(
            f"too few specimens ({count(len(sample), 'usable one')}; "
            f"a fit needs at least {MIN_SPECIMENS}{sample.main_loss})"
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
