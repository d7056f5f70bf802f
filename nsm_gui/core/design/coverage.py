"""What the tests behind one factor cover, as far as a design case is concerned."""

from dataclasses import dataclass, field

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.refit import is_determined
from nsm_gui.core.calibration.results import Calibration, LimitStateResult
from nsm_gui.core.calibration.sample import MIN_SPECIMENS
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.calibration.trimming import NOTABLE_GAIN, compared
from nsm_gui.core.design.left_out import lost_modes, named_modes, own_model, trimming_assumes
from nsm_gui.core.design.like_tests import BETA_SHORTFALL, delivered, likeness
from nsm_gui.core.members.case import Given
from nsm_gui.core.members.member import Member
from nsm_gui.core.notation import count
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.provisions.provision import Evidence
from nsm_gui.core.specimens.account import Account
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.table import SpecimenTable

MOST_IMPOSSIBLE = 0.05
"""With a greater share of impossible tests there is no verdict: the rest are in doubt too."""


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
    restricted: tuple[str, ...] = ()
    """The modes among ``lacks`` that the table has tests of."""
    assumes: tuple[str, ...] = ()
    """What a verdict takes for granted because tests were left out, as clauses."""
    no_factor: str = ""
    """Why its calibration gave none."""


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
    like, lost = likeness(result.sample, member, given), lost_modes(calibration, result, member)
    alike, few = like.account.rows, f" (a factor needs {MIN_SPECIMENS} tests that state it)"
    lacks = [_lacks(*one) + few for one in like.lacks]
    columns = {one.name: one.of_tests(table)[alike] for one in member.ranges}
    own = own_model(calibration, state.id)
    missing = _modes_left_out(table, result, member, own.group is not None) if own else []
    if modes := tuple(dict.fromkeys((*missing, *lost.restricted))):
        lacks.append(f"leave out the failures of mode {named_modes(modes)}")
    if own and own.group and own.group.column == table.kind.measured:
        lacks.append("were chosen by their own result")
    beta, tests = delivered(result, alike, calibration.settings)
    target = calibration.settings.beta
    too_few = f"deliver only β = {beta:.2f} of the target {target:g}, allowing for {tests}"
    return Coverage(
        {
            name: (float(np.nanmin(column)), float(np.nanmax(column)))
            for name, column in columns.items()
            if np.isfinite(column).any()
        },
        tuple(lacks),
        like.presumes,
        too_few * (beta < target - BETA_SHORTFALL),
        _unsound(calibration, result, alike),
        f"{count(len(rows), 'test')}, which deliver β = {beta:.2f}, allowing for {tests}",
        own,
        own is None or is_determined(table, state, rows),
        result.sample,
        like.account,
        lost.restricted,
        (*lost.assumes, *trimming_assumes(calibration, result)),
    )


def _unsound(calibration: Calibration, result: LimitStateResult, alike: Indices) -> str:
    flagged, rows = screen(calibration.table).flagged(Suspicion.STRONGER), result.sample.rows
    if not flagged[rows].any():
        return ""
    if flagged[rows].mean() > MOST_IMPOSSIBLE or _is_bolder(calibration, result.limit_state.id):
        among, which = rows, ""
    elif flagged[alike].mean() > MOST_IMPOSSIBLE:
        among, which = alike, " like this case"
    else:
        return ""
    impossible = int(flagged[among].sum())
    are = "is" if impossible == 1 else "are"
    return f"include {impossible:,} of {len(among):,}{which} that {are} stronger than possible"


def _is_bolder(calibration: Calibration, limit_state: str) -> bool:
    """Than it would be without the impossible tests."""
    others = calibration.review().without_impossible
    assert others is not None
    gains = (compared(f, others).gain for f in calibration.factors if f.limit_state == limit_state)
    return any(gain is None or gain > NOTABLE_GAIN for gain in gains)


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
