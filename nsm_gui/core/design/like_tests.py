"""The tests that are like a case, and the factor that they allow."""

from contextlib import suppress
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.forecast import quantile
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.results import Factor, LimitStateResult
from nsm_gui.core.calibration.sample import MIN_SPECIMENS, Sample
from nsm_gui.core.calibration.settings import PREDICTIVE, Settings
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.members.case import Given
from nsm_gui.core.members.member import Member
from nsm_gui.core.probability.student import StudentSum
from nsm_gui.core.specimens.account import Account, Cause, Reason, Tally
from nsm_gui.core.specimens.table import SpecimenTable

BETA_SHORTFALL = 0.5
"""A factor whose tests deliver this much less than the target gives no verdict."""

_quantiles: WeakKeyDictionary[Resistance, dict[StudentSum, float]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Likeness:
    account: Account
    """Of the tests that are like the case, in each category that they have enough of."""
    lacks: tuple[tuple[str, str], ...]
    """Categories, each with what the case is."""
    presumes: tuple[tuple[str, str], ...]
    """Those that the tests do not state."""


def likeness(sample: Sample, member: Member, given: Given) -> Likeness:
    table, alike, tally = sample.table, sample.rows, Tally.after(sample)
    lacks, presumes = [], []
    for category in member.categories:
        wanted, stated = category.of_case(given), category.of_tests(table)[alike]
        fits = (stated == wanted) | ((stated == "") & (wanted == category.presumed))
        if len(_distinct(table, alike[fits])) < MIN_SPECIMENS:
            lacks.append((category.name, wanted))
            continue
        if len(_distinct(table, alike[stated == wanted])) < MIN_SPECIMENS:
            presumes.append((category.name, wanted))
        unlike = np.zeros(len(table), dtype=bool)
        unlike[alike[~fits]] = True
        tally.leave_out([Reason(unlike, f"not of the {category.name} “{wanted}”", Cause.SCOPE)])
        alike = alike[fits]
    return Likeness(tally.account(), tuple(lacks), tuple(presumes))


def _distinct(table: SpecimenTable, rows: Indices) -> Indices:
    return rows[np.unique(table.row_keys[rows], return_index=True)[1]]


def _part(sample: Sample, rows: Indices) -> Sample:
    # Of a test that two studies list, the sample's own choice comes first.
    is_copy = ~np.isin(rows, sample.rows[sample.distinct])
    rows = np.sort(_distinct(sample.table, rows[np.argsort(is_copy, kind="stable")]))
    places = np.searchsorted(sample.rows, rows)
    return Sample(sample.table, rows, (), sample.errors[places], sample.predicted[places])


def delivered(result: LimitStateResult, alike: Indices, settings: Settings) -> tuple[float, str]:
    """The least β of the factor, by all its tests and by those that are like the case."""
    sample, factors = result.sample, result.factors
    found = [(f.beta_sample, f"their number ({len(sample.distinct)})") for f in factors]
    if len(alike) < len(sample):
        part = _part(sample, alike)
        those = f"the number of those like this case ({len(part)})"
        found += [(factor.beta_under(part.in_one_laboratory), those) for factor in factors]
        if settings.method == PREDICTIVE and part.scatter:
            those = f"the number of studies of those like this case ({part.scatter.k})"
            found += [(factor.beta_under(part.forecast), those) for factor in factors]
    return min(found)


def held_to(result: LimitStateResult, alike: Indices, settings: Settings) -> LimitStateResult:
    """A predictive factor, no bolder than that of the like tests alone, or of one laboratory.

    No threshold decides whether to lower it, or a higher target could raise it. It stays as it is
    if the tests leave no resistance at all.
    """
    sample = result.sample
    part = _part(sample, alike) if len(alike) < len(sample) else sample
    forecasts = {sample.in_one_laboratory, part.in_one_laboratory, part.forecast} - {
        sample.forecast
    }
    with suppress(AnalysisError):
        factors = tuple(_lowest(f, forecasts, settings.probability) for f in result.factors)
        return result if factors == result.factors else replace(result, factors=factors)
    return result


def _lowest(factor: Factor, forecasts: set[StudentSum], probability: float) -> Factor:
    resistance = factor.resistance
    origin, ratio = resistance.multiple_of or (resistance, 1.0)
    least = min((ratio * _quantile(one, origin, probability) for one in forecasts), default=np.inf)
    if least >= factor.design_value:
        return factor
    return replace(factor, value=resistance.factor(least), design_value=least)


def _quantile(forecast: StudentSum, resistance: Resistance, probability: float) -> float:
    """Kept, as every keystroke of a case asks again."""
    known = _quantiles.setdefault(resistance, {})
    if forecast not in known:
        known[forecast] = quantile(forecast, resistance.distribution, probability)
    return known[forecast]
