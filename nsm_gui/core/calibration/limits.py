"""What most limits the trust in one factor. This is our own analysis."""

import math
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.caution import Caution, Rank
from nsm_gui.core.calibration.forecast import MIN_SCATTER
from nsm_gui.core.calibration.forecasts import ENDLESS
from nsm_gui.core.calibration.more_tests import design_value, with_endless_tests
from nsm_gui.core.calibration.results import BETA_TOLERANCE, Calibration, Factor
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.calibration.trimming import NOTABLE_GAIN, compared
from nsm_gui.core.probability.student import StudentSum

_MANY_STUDIES = 10
_WORTH_MORE_TESTS = 1.05
"""Endless tests must raise the design resistance by this much to be worth a mention."""


class Limit(Enum):
    """In the order in which they are looked for."""

    IMPOSSIBLE = auto()
    MODES = auto()
    GRAVE_WARNING = auto()
    FLAGGED = auto()
    TRIMMED = auto()
    UNKNOWN_LABORATORIES = auto()
    METHOD = auto()
    FEW_TESTS = auto()
    BETWEEN_LABORATORIES = auto()
    FEW_STUDIES = auto()
    FAMILY = auto()
    """The target is met at a new laboratory, but not under the fitted model error."""
    BACK_TEST = auto()
    """The target is met in theory, but too many tests fall below the design value."""
    CAUTIOUS = auto()
    """The target is met, at a price that more laboratories would lower."""
    NOTHING = auto()

    @property
    def is_unsound(self) -> bool:
        return self in (Limit.IMPOSSIBLE, Limit.MODES, Limit.GRAVE_WARNING)


@dataclass(frozen=True, eq=False)
class Diagnosis:
    limit: Limit
    rows: Indices = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    """Positions in the table of the tests that are the cause."""
    other: float | None = None
    """The factor without the impossible tests, with those left out, or with endless ones."""
    cautions: tuple[Caution, ...] = ()
    """Those that are the cause, or that remain where the target is met."""
    deleted: int = 0
    """Rows that were deleted or emptied, so that their effect is unknown."""
    surprises: int = 0
    """Tests below the predictive design value in the back-test, if too many for chance."""

    @property
    def is_reassuring(self) -> bool:
        return self.limit in (Limit.CAUTIOUS, Limit.NOTHING) and not (self.cautions or self.deleted)


def diagnose(calibration: Calibration, factor: Factor) -> Diagnosis:
    """It needs the calibration's review, and makes it if it is not at hand."""
    cautions = tuple(one for one in calibration.cautions if _concerns(one, factor))
    below = calibration.review().surprises[factor.limit_state]
    found = (
        _of_the_data(calibration, factor, cautions)
        or _of_the_shortfall(calibration, factor)
        or (Diagnosis(Limit.BACK_TEST, below) if len(below) else None)
        or _of_a_met_target(calibration, factor, cautions)
    )
    erased = calibration.result_of(factor.limit_state).erased
    return replace(found, deleted=erased, surprises=len(below))


def falls_short(calibration: Calibration, factor: Factor) -> bool:
    """At a new laboratory, or at the same one if nothing is known of others."""
    beta = factor.beta_new_laboratory
    delivered = factor.beta_sample if beta is None else beta
    return delivered < calibration.settings.beta - BETA_TOLERANCE


def beta_of_known_scatter(factor: Factor) -> float:
    """If today's mean and deviation of ln δ were the true ones."""
    logs = np.log(factor.resistance.sample.sorted_errors)
    deviation = max(float(logs.std()), MIN_SCATTER)
    return factor.beta_under(StudentSum(float(logs.mean()), deviation, ENDLESS))


def _concerns(caution: Caution, factor: Factor) -> bool:
    if caution.rank is Rank.NOTE:
        return False
    if caution.limit_states:
        return factor.limit_state in caution.limit_states
    return not len(caution.rows) or bool(np.isin(caution.rows, factor.resistance.sample.rows).any())


def _of_the_data(
    calibration: Calibration, factor: Factor, cautions: tuple[Caution, ...]
) -> Diagnosis | None:
    review, sample = calibration.review(), factor.resistance.sample

    def flagged(*suspicions: Suspicion) -> Indices:
        return sample.rows[review.screening.flagged(*suspicions)[sample.rows]]

    if len(rows := flagged(Suspicion.STRONGER)):
        other = review.without_impossible and review.without_impossible.factor_like(factor)
        return Diagnosis(Limit.IMPOSSIBLE, rows, other.value if other else None)
    if len(rows := sample.rows_not_of(factor.resistance.limit_state.describes)):
        return Diagnosis(Limit.MODES, rows)
    if grave := tuple(one for one in cautions if one.rank is Rank.GRAVE):
        return Diagnosis(Limit.GRAVE_WARNING, cautions=grave)
    is_pasted = len(sample.distinct) < len(sample) and len(flagged(Suspicion.REPEATED)) > 1
    trimmed = _of_trimming(calibration, factor)
    if is_pasted or len(flagged(Suspicion.WEAKER, Suspicion.STUDY_APART)):
        # Leaving out flagged rows often raises new flags, which must not hide the trimming.
        return Diagnosis(Limit.FLAGGED, flagged(), trimmed.other if trimmed else None)
    return trimmed


def _of_trimming(calibration: Calibration, factor: Factor) -> Diagnosis | None:
    if not (whole := calibration.review().with_every_row):
        return None
    pair = compared(factor, whole)
    result = whole.result_of(factor.limit_state)
    rows = np.setdiff1d(result.sample.rows, factor.resistance.sample.rows, assume_unique=True)
    if len(rows) and (pair.gain is None or pair.gain > NOTABLE_GAIN):
        return Diagnosis(Limit.TRIMMED, rows, pair.other.value if pair.other else None)
    return None


def _of_the_shortfall(calibration: Calibration, factor: Factor) -> Diagnosis | None:
    """The step that loses most, from the target down to the index at a new laboratory."""
    scatter, beta = factor.resistance.sample.scatter, factor.beta_new_laboratory
    if scatter is None or beta is None:
        return Diagnosis(Limit.UNKNOWN_LABORATORIES)
    if not falls_short(calibration, factor):
        return Diagnosis(Limit.FAMILY) if calibration.falls_short(factor) else None
    known = beta_of_known_scatter(factor)
    differ = (scatter.share or 0) >= (0.5 if scatter.k < _MANY_STUDIES else 0.2)
    losses = {
        Limit.METHOD: calibration.settings.beta - known,
        Limit.FEW_TESTS: known - factor.beta_sample,
        Limit.BETWEEN_LABORATORIES if differ else Limit.FEW_STUDIES: factor.beta_sample - beta,
    }
    return Diagnosis(max(losses, key=losses.__getitem__))


def _of_a_met_target(
    calibration: Calibration, factor: Factor, cautions: tuple[Caution, ...]
) -> Diagnosis:
    resistance, settings = factor.resistance, calibration.settings
    if settings.method == PREDICTIVE:
        best = design_value(
            with_endless_tests(resistance.sample), resistance.distribution, settings
        )
        if math.isfinite(best) and best > _WORTH_MORE_TESTS * factor.design_value:
            return Diagnosis(Limit.CAUTIOUS, other=resistance.factor(best), cautions=cautions)
    return Diagnosis(Limit.NOTHING, cautions=cautions)
