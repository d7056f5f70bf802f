"""What each factor of a design delivers at a new laboratory, and what it is with every test.

It is information only, and our own analysis. The core reads no files, so whoever asks for a design
passes the way to the tests behind the published factors.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.results import Factor, LimitStateResult
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.trimming import Comparison
from nsm_gui.core.design.factors import Factors
from nsm_gui.core.design.left_out import with_every_test
from nsm_gui.core.materials import CONCRETE_CLASSES, class_position
from nsm_gui.core.members.case import FACTORS, PUBLISHED
from nsm_gui.core.provisions.catalogue import built_in_limit_states
from nsm_gui.core.provisions.provision import Failure
from nsm_gui.core.specimens.studies import FEWEST_STUDIES
from nsm_gui.core.specimens.table import SpecimenTable

PublishedTests = Callable[[], SpecimenTable]

_FEW_STUDIES = f"the tests name fewer than {FEWEST_STUDIES} studies"
_TYPED = "it is typed in, and the tests behind it are not at hand"
_NOT_GIVEN = "the published tests were not given"


@dataclass(frozen=True)
class Trimmed:
    """A factor from all the tests that it could rest on, rounded as for design."""

    value: float | None
    """None if they give no factor."""
    tests: int
    gain: float | None
    """By how much the factor that is used gives more resistance: 0.1 is 10 %."""


@dataclass(frozen=True, eq=False)
class UsedFactor:
    failure: Failure
    value: float
    source: str
    """As the key ``factors`` names it."""
    concrete_class: str | None = None
    tests: int | None = None
    studies: int | None = None
    beta: float | None = None
    """That ``value`` delivers at a new laboratory."""
    target: float | None = None
    unknown: str = ""
    """Why there is no ``beta``."""
    as_calibrated: float | None = None
    """If the tests that are like the case demand a more cautious value."""
    trimmed: Trimmed | None = None
    """None if none of its tests was left out."""
    in_shear: bool = False
    """A whole beam's bars in shear have a factor of their own."""

    def record(self) -> dict[str, object]:
        return {
            "limit_state": self.failure.id,
            "symbol": self.failure.form.symbol,
            "value": self.value,
            "source": self.source,
            "concrete_class": self.concrete_class,
            "n": self.tests,
            "studies": self.studies,
            "beta_new_laboratory": self.beta,
            "target": self.target,
            "unknown": self.unknown or None,
            "as_calibrated": self.as_calibrated,
            "with_every_row": self.trimmed
            and {"value": self.trimmed.value, "n": self.trimmed.tests, "gain": self.trimmed.gain},
            "in_shear": self.in_shear,
        }


def used_factor(
    failure: Failure, fck: float, factors: Factors, published: PublishedTests | None
) -> UsedFactor:
    """``fck`` is the strength by which the design looks up the class."""
    values = factors.values(failure)
    value = values[int(class_position(fck)) if len(values) > 1 else 0]
    if result := factors.result(failure.id):
        return _calibrated(failure, _of_class(result, fck), factors)
    if factors.are_published:
        return published_factor(failure, value, fck, published)
    typed = UsedFactor(failure, value, factors.given.words[FACTORS], unknown=_TYPED)
    return _by_the_published_tests(typed, value, fck, published) if failure.printed else typed


def published_factor(
    failure: Failure, value: float, fck: float, published: PublishedTests | None
) -> UsedFactor:
    used = UsedFactor(failure, value, PUBLISHED)
    return _by_the_published_tests(used, _as_applied(failure, value), fck, published)


def _as_applied(failure: Failure, value: float) -> float:
    """A publication may print the factor times a coefficient, rounded, and design with that."""
    assert failure.printed is not None
    steps = {step.symbol: step for step in failure.strengths.steps}
    state = built_in_limit_states(with_routes=False)[failure.id]
    known = {**state.coefficients, failure.form.symbol: value}
    for rounded in failure.printed.rounded:
        value *= float(rounded.compute({}) / steps[rounded.symbol].compute(known))
    return value


def _of_class(result: LimitStateResult, fck: float) -> Factor:
    wanted = (None, CONCRETE_CLASSES[class_position(fck)].name)
    return next(factor for factor in result.factors if factor.concrete_class in wanted)


def _resting_on(used: UsedFactor, factor: Factor, beta: float | None, target: float) -> UsedFactor:
    scatter = factor.resistance.sample.scatter
    return replace(
        used,
        concrete_class=factor.concrete_class,
        tests=factor.n,
        studies=scatter.k if scatter else None,
        beta=beta,
        target=target,
        unknown=_FEW_STUDIES * (beta is None),
    )


def _by_the_published_tests(
    used: UsedFactor, applied: float, fck: float, published: PublishedTests | None
) -> UsedFactor:
    if published is None:
        return replace(used, unknown=_NOT_GIVEN)
    factor = _of_class(_by_default(published(), used.failure.id), fck)
    return _resting_on(used, factor, _published_beta(factor, applied), Settings().beta)


@lru_cache(maxsize=8)
def _by_default(tests: SpecimenTable, limit_state: str) -> LimitStateResult:
    return calibrate(tests, Settings(models=(limit_state,))).limit_states[0]


_published_beta = lru_cache(maxsize=256)(Factor.beta_at_a_new_laboratory)


def _calibrated(failure: Failure, factor: Factor, factors: Factors) -> UsedFactor:
    calibration, value = factors.calibration, factor.for_design
    assert calibration is not None
    own = calibration.factor_like(factor)
    used = UsedFactor(
        failure,
        value,
        factors.given.words[FACTORS],
        as_calibrated=own.for_design if own and own.for_design != value else None,
        trimmed=_trimmed(factor, factors),
    )
    beta = factor.beta_at_a_new_laboratory(value)
    return _resting_on(used, factor, beta, calibration.settings.beta)


def _trimmed(factor: Factor, factors: Factors) -> Trimmed | None:
    assert factors.calibration is not None
    whole = with_every_test(factors.calibration, factor.limit_state, factors.member)
    if whole is None:
        return None
    tests = len(whole.result_of(factor.limit_state).sample)
    if tests == factor.n:
        return None
    # As this case would have taken it, which the tests that are like it may lower.
    result = Factors(factors.given, whole, factors.member).result(factor.limit_state)
    others = result.factors if result else ()
    other = next((f for f in others if f.concrete_class == factor.concrete_class), None)
    if other is None:
        return Trimmed(None, tests, None)
    rounded = (replace(one, value=one.for_design) for one in (factor, other))
    return Trimmed(other.for_design, tests, Comparison(*rounded).gain)
