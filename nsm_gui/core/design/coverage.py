"""What the tests behind one factor cover, as far as a design case is concerned."""

from dataclasses import dataclass, field, replace

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.forecast import in_one_laboratory
from nsm_gui.core.calibration.refit import is_determined
from nsm_gui.core.calibration.results import Calibration, LimitStateResult
from nsm_gui.core.calibration.sample import MIN_SPECIMENS, select_sample
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.calibration.trimming import NOTABLE_GAIN, compared
from nsm_gui.core.members.case import Given
from nsm_gui.core.members.member import Member
from nsm_gui.core.notation import count, listing
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.provisions.provision import Evidence
from nsm_gui.core.specimens.account import Account, Cause, Reason, Tally
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.modes import mode_field, modes_of
from nsm_gui.core.specimens.table import SpecimenTable

BETA_SHORTFALL = 0.5
"""A factor whose tests deliver this much less than the target gives no verdict."""
MOST_IMPOSSIBLE = 0.05
"""Nor does one with a greater share of impossible tests: the rest are then in doubt too."""


@dataclass(frozen=True)
class Coverage:
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    """By the names of the member's ``ranges``, in N, mm and MPa."""
    lacks: tuple[str, ...] = ()
    """Each continues "the tests behind this factor"."""
    presumes: tuple[tuple[str, str], ...] = ()
    """Categories that the tests do not state, each with what they are taken to be."""
    too_few: str = ""
    unsound: str = ""
    """As ``too_few``, if tests that cannot be true are many, or make the factor bolder."""
    sample: str = ""
    """How many tests there are and what they deliver, if the factor is calibrated."""
    own: OwnModel | None = None
    is_determined: bool = True
    """Whether the tests fix every coefficient of a user's own model."""
    account: Account | None = None
    """Of the tests behind a calibrated factor."""
    alike: Account | None = None
    """Of those that are like the case, and so give the ranges."""


def published_coverage(evidence: Evidence, member: Member, given: Given) -> Coverage:
    sizes = {one.name: one.unit.size if one.unit else 1 for one in member.ranges}
    lacks = [
        _lacks(one.name, one.of_case(given))
        for one in member.categories
        if one.name in evidence.categories
        and one.of_case(given) not in evidence.categories[one.name]
    ]
    ranges = {n: (low * sizes[n], high * sizes[n]) for n, (low, high) in evidence.ranges.items()}
    return Coverage(ranges, tuple(lacks))


def calibrated_coverage(
    calibration: Calibration, result: LimitStateResult, member: Member, given: Given
) -> Coverage:
    """The ranges are those of the tests that are like the case, in each of its categories."""
    table, rows, state = calibration.table, result.sample.rows, result.limit_state
    alike, lacks, presumes, tally = rows, [], [], Tally.after(result.sample)
    for category in member.categories:
        wanted, stated = category.of_case(given), category.of_tests(table)[alike]
        fits = (stated == wanted) | ((stated == "") & (wanted == category.presumed))
        if len(_distinct(table, alike[fits])) < MIN_SPECIMENS:
            few = f" (a factor needs {MIN_SPECIMENS} tests that state it)"
            lacks.append(_lacks(category.name, wanted) + few)
            continue
        if len(_distinct(table, alike[stated == wanted])) < MIN_SPECIMENS:
            presumes.append((category.name, wanted))
        unlike = np.zeros(len(table), dtype=bool)
        unlike[alike[~fits]] = True
        tally.leave_out([Reason(unlike, f"not of the {category.name} “{wanted}”", Cause.SCOPE)])
        alike = alike[fits]
    columns = {one.name: one.of_tests(table)[alike] for one in member.ranges}
    own = next((m for m in calibration.settings.own_models if m.id == state.id), None)
    missing = _modes_left_out(table, result, member, own.group is not None) if own else []
    if missing := list(dict.fromkeys((*missing, *_modes_restricted(result, member)))):
        lacks.append(f"leave out the failures of mode {listing(missing)}")
    if own and own.group and own.group.column == table.kind.measured:
        lacks.append("were chosen by their own result")
    delivered, tests = _delivered(table, result, alike)
    target = calibration.settings.beta
    too_few = f"deliver only β = {delivered:.2f} of the target {target:g}, allowing for {tests}"
    return Coverage(
        {
            name: (float(np.nanmin(column)), float(np.nanmax(column)))
            for name, column in columns.items()
            if np.isfinite(column).any()
        },
        tuple(lacks),
        tuple(presumes),
        too_few * (delivered < target - BETA_SHORTFALL),
        _unsound(calibration, result),
        f"{count(len(rows), 'test')}, which deliver β = {delivered:.2f}, allowing for {tests}",
        own,
        own is None or is_determined(table, state, rows),
        result.sample,
        tally.account(),
    )


def _distinct(table: SpecimenTable, rows: Indices) -> Indices:
    return rows[np.unique(table.row_keys[rows], return_index=True)[1]]


def _delivered(table: SpecimenTable, result: LimitStateResult, alike: Indices) -> tuple[float, str]:
    """The least β of the factor, by all its tests and by those that are like the case."""
    sample, factors = result.sample, result.factors
    found = [(f.beta_sample, f"their number ({len(sample.distinct)})") for f in factors]
    if len(alike) < len(sample):
        errors = sample.errors[np.searchsorted(sample.rows, _distinct(table, alike))]
        those = f"the number of those like this case ({len(errors)})"
        found += [(factor.beta_under(in_one_laboratory(errors)), those) for factor in factors]
    return min(found)


def _unsound(calibration: Calibration, result: LimitStateResult) -> str:
    review, sample = calibration.review(), result.sample
    impossible = int(review.screening.flagged(Suspicion.STRONGER)[sample.rows].sum())
    if not (impossible and review.without_impossible):
        return ""
    gains = [compared(factor, review.without_impossible).gain for factor in result.factors]
    is_bolder = any(gain is None or gain > NOTABLE_GAIN for gain in gains)
    are = "is" if impossible == 1 else "are"
    return (
        f"include {impossible:,} of {len(sample):,} that {are} stronger than possible, which you "
        "must correct or leave out"
    ) * (is_bolder or impossible > MOST_IMPOSSIBLE * len(sample))


def _modes_restricted(result: LimitStateResult, member: Member) -> list[str]:
    """Those of the member's ways to fail whose tests the user's restriction took away."""
    state, sample = result.limit_state, result.sample
    if not state.only_modes:
        return []
    unrestricted = select_sample(sample.table, replace(state, only_modes=()))
    column, rows = mode_field(sample.table.fields), np.setdiff1d(unrestricted.rows, sample.rows)
    lost = sample.table.columns[column.name][rows] if column else ()
    seen = {mode.code for mode in modes_of(sample.table)}.intersection(lost)
    return sorted(seen.intersection(member.failure_modes or seen))


def _lacks(category: str, wanted: str) -> str:
    return f"lack the {category} “{wanted}”"


def _modes_left_out(
    table: SpecimenTable, result: LimitStateResult, member: Member, is_grouped: bool
) -> list[str]:
    """By the model's choice of modes, or by a group that is one mode."""
    state, selection = result.limit_state, result.limit_state.selection
    chosen = set(state.modes or member.failure_modes)
    if is_grouped and selection and member.failure_modes:
        every: Indices = np.arange(len(table))
        chosen = {
            mode
            for mode in chosen
            if selection.covers(table.with_cells(every, FAILURE_MODE, mode)).any()
        }
    return [mode for mode in member.failure_modes if mode not in chosen]
