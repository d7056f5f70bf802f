"""How far each factor could be from the one that endless tests would give."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.forecasts import ENDLESS, Forecasts, Refits, in_each_class
from nsm_gui.core.calibration.procedure import METHODS
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums, terms
from nsm_gui.core.errors import Stopped
from nsm_gui.core.probability.distributions import Distribution, Normal
from nsm_gui.core.probability.quadrature import ProductDistribution
from nsm_gui.core.specimens.studies import FEWEST_STUDIES

FEWEST_SPECIMENS = 5
_LEVELS = (0.05, 0.95)
_LARGE = 1000
"""From here on plain resampling covers well enough, and fewer resamples will do."""
_CELLS_AT_A_TIME = 100_000
_TRUTHS = 20_000

Interval = tuple[float | None, float | None]
"""An end is None where the design resistance there is not above zero."""


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """90 % intervals of a factor, or None with too few specimens or studies for one.

    A predictive factor has only ``interval``, and usually lies on its safe side.
    """

    interval: Interval | None
    by_specimen: Interval | None
    by_study: Interval | None
    without_each: Array
    """The factor without each specimen in turn; NaN where there is then none."""


def uncertainties(
    calibration: Calibration, result: LimitStateResult, should_stop: Callable[[], bool]
) -> list[Uncertainty]:
    """For each factor of the limit state."""
    settings, sample, fit = calibration.settings, result.sample, result.model_error
    method, n = METHODS[settings.method], len(sample)
    from_sums = method.from_sums
    if fit is None or n < FEWEST_SPECIMENS:
        return [Uncertainty(None, None, None, np.full(n, np.nan)) for _ in result.factors]
    if from_sums is None:
        return _of_predictive(result, settings, should_stop)

    # In an order of their own, so that the order of the rows changes nothing.
    order = np.lexsort((sample.predicted, sample.errors))
    each = terms(sample.errors[order], sample.predicted[order], fit)
    studies = np.unique(sample.studies[order], return_inverse=True)[1]
    per_study = np.zeros((studies.max() + 1, each.shape[1]))
    np.add.at(per_study, studies, each)
    generator, repeats = np.random.default_rng(settings.seed), 4000 if n < _LARGE else 500

    def collect(batches: Iterator[Array]) -> Array:
        collected = []
        for batch in batches:
            if should_stop():
                raise Stopped
            collected.append(batch)
        return np.concatenate(collected)

    whole = each.sum(axis=0)
    samples = {
        "whole": whole[None],
        "without": whole - each,
        "specimen": collect(_resampled(each, repeats, generator)),
    }
    if len(per_study) >= FEWEST_STUDIES:
        by_study = collect(_resampled(per_study, repeats, generator))
        samples["study"] = by_study[by_study[:, 0] >= FEWEST_SPECIMENS - 1]
    if n < _LARGE:
        samples["simulated"] = collect(_simulated(fit, sample.predicted[order], repeats, generator))
        samples["truth"] = samples["simulated"].mean(axis=0)[None]
    sums, ends = (
        Sums(np.concatenate(list(samples.values()))),
        np.cumsum([len(s) for s in samples.values()])[:-1],
    )
    in_logs = method.in_logs and not (isinstance(fit, Normal) and method.id != "annex-d")
    spread = dict(
        zip(samples, np.split(sums.log_sd() if in_logs else sums.sd(), ends), strict=True)
    )

    @cache
    def design_values(resistance: Resistance) -> dict[str, Array]:
        found = from_sums(resistance, sums, settings)
        return dict(zip(samples, np.split(found, ends), strict=True))

    def uncertainty(factor: Factor) -> Uncertainty:
        # The scaling below also turns a class into its multiples.
        values = design_values((factor.resistance.multiple_of or (factor.resistance,))[0])
        # Resampled values are interpolated, so they are scaled to agree at the whole sample.
        values = {
            name: v * (factor.design_value / values["whole"][0]) for name, v in values.items()
        }

        plain = {
            name: _interval(factor, np.quantile(values[name], _LEVELS))
            for name in ("specimen", "study")
            if len(values.get(name, ()))
        }
        headline = (
            _interval(factor, _studentised(values, spread, in_logs))
            if n < _LARGE
            else plain["specimen"]
        )
        without = np.empty(n)
        without[order] = factor.resistance.factor(
            np.where(values["without"] > 0, values["without"], np.nan)
        )
        return Uncertainty(headline, plain["specimen"], plain.get("study"), without)

    return [uncertainty(factor) for factor in result.factors]


def _interval(factor: Factor, design_values: Array) -> Interval:
    low, high = (factor.resistance.factor(float(v)) if v > 0 else None for v in design_values)
    return (high, low) if factor.resistance.limit_state.design_form.divides else (low, high)


def _of_predictive(
    result: LimitStateResult, settings: Settings, should_stop: Callable[[], bool]
) -> list[Uncertainty]:
    resistances = [factor.resistance for factor in result.factors]
    truths = _possible_truths(result.sample, np.random.default_rng(settings.seed))
    smaller = Refits(result.sample).without_each_specimen()

    def ends(product: ProductDistribution) -> Array:
        values = truths.quantiles(product, settings.probability, should_stop)
        return np.quantile(np.nan_to_num(values), _LEVELS)

    def without(product: ProductDistribution) -> Array:
        return smaller.quantiles(product, settings.probability, should_stop)

    found = in_each_class(resistances, ends), in_each_class(resistances, without)
    return [
        Uncertainty(_interval(factor, both), None, None, factor.resistance.factor(each))
        for factor, both, each in zip(result.factors, *found, strict=True)
    ]


def _possible_truths(sample: Sample, generator: np.random.Generator) -> Forecasts:
    """Normal distributions of ln δ that could have given these tests.

    Each variance is its estimate over a χ² draw. Their mixture is the sample's forecast.
    """
    forecast, zeros = sample.forecast, np.zeros(_TRUTHS)

    def variances(scale: float, freedom: int) -> Array:
        return scale**2 * freedom / generator.chisquare(freedom, _TRUTHS) if scale else zeros

    count = forecast.a_freedom + 1
    of_means = variances(forecast.a, forecast.a_freedom) / (1 + 1 / count)
    deviations = np.sqrt(of_means + variances(forecast.b, forecast.b_freedom))
    centres = generator.normal(forecast.centre, np.sqrt(of_means / count))
    return Forecasts(centres, deviations, zeros + ENDLESS, zeros, zeros)


def _batches(repeats: int, width: int) -> Iterator[int]:
    size = max(1, _CELLS_AT_A_TIME // width)
    return (min(size, repeats - done) for done in range(0, repeats, size))


def _resampled(units: Array, repeats: int, generator: np.random.Generator) -> Iterator[Array]:
    n = len(units)
    for size in _batches(repeats, n):
        picks = generator.integers(0, n, (size, n)) + n * np.arange(size)[:, None]
        yield np.bincount(picks.ravel(), minlength=size * n).reshape(size, n).astype(float) @ units


def _simulated(
    fit: Distribution, predicted: Array, repeats: int, generator: np.random.Generator
) -> Iterator[Array]:
    for size in _batches(repeats, 8 * len(predicted)):
        errors = fit.draw(generator, size * len(predicted)).reshape(size, -1)
        yield terms(errors, predicted, fit).sum(axis=1)


def _studentised(values: dict[str, Array], spread: dict[str, Array], in_logs: bool) -> Array:
    """The parametric bootstrap-t. A small sample tends to understate its scatter, and so does a
    plain resampling of it; measuring each simulated miss in its own scatter allows for that."""
    scaled = {name: np.log(np.maximum(v, 1e-300)) if in_logs else v for name, v in values.items()}
    misses = (scaled["simulated"] - scaled["truth"]) / spread["simulated"]
    ends = scaled["whole"] - spread["whole"] * np.quantile(misses, _LEVELS[::-1])
    return np.exp(ends) if in_logs else ends
