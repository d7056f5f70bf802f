"""Everything that says how far a calibration can be trusted. It is slow, so it arrives in parts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.back_test import BackTest, back_test
from nsm_gui.core.calibration.intervals import Uncertainty, uncertainties
from nsm_gui.core.calibration.more_tests import MoreTests, design_value, more_tests
from nsm_gui.core.calibration.procedure import METHODS, calibrate
from nsm_gui.core.calibration.reliability import Loads, Reliability, reliability_under_load
from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums, terms
from nsm_gui.core.errors import InputError, Stopped
from nsm_gui.core.probability.goodness import Fit, compare_fits

TARGETS = np.linspace(2.3, 5.3, 7)


@dataclass(frozen=True, eq=False)
class Trust:
    """A part that has not been computed, or that was stopped, is absent."""

    calibration: Calibration
    loads: Loads
    back_tests: Mapping[str, BackTest | None] = field(default_factory=dict)
    """By limit state. None with too few studies."""
    more_tests: Mapping[Factor, MoreTests] = field(default_factory=dict)
    fits: Mapping[str, list[Fit]] = field(default_factory=dict)
    """By limit state."""
    uncertainty: Mapping[Factor, Uncertainty] = field(default_factory=dict)
    reliability: Mapping[Factor, Reliability] = field(default_factory=dict)
    by_target: Mapping[Factor, Array] = field(default_factory=dict)
    """Design values at each of ``TARGETS``."""
    methods: Mapping[str, Calibration] = field(default_factory=dict)
    complete: bool = False

    def by_method(self, factor: Factor, method: str) -> Factor | None:
        return self.methods[method].factor_like(factor) if method in self.methods else None


def examine(
    calibration: Calibration,
    loads: Loads,
    *,
    first: str = "",
    on_progress: Callable[[Trust], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Trust:
    """Starts with the limit state ``first``. When stopped, it returns what it has."""
    trust, settings = Trust(calibration, loads), calibration.settings

    def add(part: str, more: Mapping[Any, object]) -> None:
        nonlocal trust
        trust = replace(trust, **{part: {**getattr(trust, part), **more}})  # type: ignore[arg-type]
        on_progress(trust)
        if should_stop():
            raise Stopped

    results = sorted(calibration.limit_states, key=lambda result: result.limit_state.id != first)
    try:
        for result in (result for result in results if result.factors):
            add("back_tests", _back_tests([result], settings, should_stop))
            add("more_tests", _more_tests([result], settings, should_stop))
        for result in results:
            if result.model_error:
                add("fits", {result.limit_state.id: compare_fits(result.sample.errors)})
            if result.factors:
                add(
                    "uncertainty",
                    dict(
                        zip(
                            result.factors,
                            uncertainties(calibration, result, should_stop),
                            strict=True,
                        )
                    ),
                )
        for factor in (factor for result in results for factor in result.factors):
            by_target, reliability = _beyond_the_target(factor, trust)
            add("by_target", {factor: by_target})
            add("reliability", {factor: reliability})
        for method in METHODS:
            if other := _by_method(calibration, method, should_stop):
                for factor in other.factors:
                    _ = factor.beta_new_laboratory  # here, so that the window need not wait for it
                add("methods", {method: other})
    except Stopped:
        return trust
    return replace(trust, complete=True)


def _beyond_the_target(factor: Factor, trust: Trust) -> tuple[Array, Reliability]:
    """At other targets, and under load. A class that is a multiple of another takes its answers."""
    resistance, settings = factor.resistance, trust.calibration.settings
    if resistance.multiple_of is None:
        return design_values_by_target(factor, settings), reliability_under_load(
            resistance, factor.design_value, trust.loads, settings.beta
        )
    origin, ratio = resistance.multiple_of
    first = next(one for one in trust.reliability if one.resistance is origin)
    known = trust.reliability[first]
    just_enough = resistance.factor(origin.factor(known.just_enough) * ratio)
    return trust.by_target[first] * ratio, Reliability(known.beta, just_enough)


def examine_laboratories(
    calibration: Calibration, should_stop: Callable[[], bool] = lambda: False
) -> Trust:
    """Only the back-tests and what more tests would buy, which are quick."""
    results = [result for result in calibration.limit_states if result.factors]
    arguments = results, calibration.settings, should_stop
    return Trust(calibration, Loads(), _back_tests(*arguments), _more_tests(*arguments))


def _back_tests(
    results: list[LimitStateResult], settings: Settings, should_stop: Callable[[], bool]
) -> dict[str, BackTest | None]:
    return {r.limit_state.id: back_test(r.factors[0], settings, should_stop) for r in results}


def _more_tests(
    results: list[LimitStateResult], settings: Settings, should_stop: Callable[[], bool]
) -> dict[Factor, MoreTests]:
    found = (
        zip(r.factors, more_tests(r.factors, settings, should_stop), strict=True) for r in results
    )
    return dict(chain.from_iterable(found))


def _by_method(
    calibration: Calibration, method: str, should_stop: Callable[[], bool]
) -> Calibration | None:
    if method == calibration.settings.method:
        return calibration
    try:
        settings = replace(calibration.settings, method=method, draws=Settings().draws)
    except InputError:  # the target is too high to simulate with the usual draws
        return None
    other = calibrate(calibration.table, settings, should_stop=should_stop)
    if should_stop():
        raise Stopped
    return other


def scatter_shares(factor: Factor) -> dict[str, float]:
    """Each random variable's share of the resistance's variance, to first order. "" is δ."""
    squares = {"": factor.resistance.distribution.error.cov**2}
    squares |= {name: cov**2 for name, cov in factor.resistance.first_order[1].items()}
    return {name: square / sum(squares.values()) for name, square in squares.items()}


def design_values_by_target(factor: Factor, settings: Settings) -> Array:
    """At each of ``TARGETS``; NaN where there is none."""
    resistance, method = factor.resistance, METHODS[settings.method]
    if method.from_sums is None:
        forecast, product = resistance.sample.forecast, resistance.distribution
        return np.array(
            [design_value(forecast, product, replace(settings, beta=float(b))) for b in TARGETS]
        )
    sample = resistance.sample
    sums = Sums(
        terms(sample.errors, sample.predicted, resistance.distribution.error).sum(axis=0)[None]
    )
    values = np.array(
        [
            method.from_sums(resistance, sums, replace(settings, method="exact", beta=float(b)))[0]
            for b in TARGETS
        ]
    )
    return np.where(values > 0, values, np.nan)
