"""What the user took away from the tests behind a factor: rows, failure modes, other groups."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.results import Calibration, LimitStateResult
from nsm_gui.core.calibration.sample import Sample, select_sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.trimming import NOTABLE_GAIN, all_ticked, compared, recalibrated
from nsm_gui.core.members.beam import Beam
from nsm_gui.core.members.member import Member
from nsm_gui.core.notation import count, listing
from nsm_gui.core.provisions.borrowed import shared_failure
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.kind import means_no_value
from nsm_gui.core.specimens.modes import mode_field
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.typesetting import literally

_MODES_NAMED = 8
_ELSEWHERE_IN_A_BEAM = {
    "PE": "plate-end failures (debonding or cover separation at the FRP’s end)",
    "S": "shear failures",
}


@dataclass(frozen=True)
class LostModes:
    restricted: tuple[str, ...] = ()
    """Ways in which the member can fail, whose tests a restriction or the model took away."""
    assumes: tuple[str, ...] = ()
    """What a verdict takes for granted without the other tests that are lost, as clauses."""


_lost: WeakKeyDictionary[LimitStateResult, dict[Member, LostModes]] = WeakKeyDictionary()
_widest: WeakKeyDictionary[Calibration, dict[str, Calibration]] = WeakKeyDictionary()


def own_model(calibration: Calibration, name: str) -> OwnModel | None:
    return next((model for model in calibration.settings.own_models if model.id == name), None)


def is_of_one_mode(own: OwnModel, table: SpecimenTable) -> bool:
    """By its group."""
    column = mode_field(table.fields)
    return bool(own.group and column and own.group.column == column.name)


def named_modes(codes: tuple[str, ...]) -> str:
    """A column of remarks may hold hundreds."""
    more = len(codes) - _MODES_NAMED
    return listing([*map(literally, codes[:_MODES_NAMED]), *[f"{more:,} more"] * (more > 0)])


def lost_modes(calibration: Calibration, result: LimitStateResult, member: Member) -> LostModes:
    known = _lost.setdefault(result, {})
    if member not in known:
        known[member] = _lost_modes(calibration, result, member)
    return known[member]


def _lost_modes(calibration: Calibration, result: LimitStateResult, member: Member) -> LostModes:
    table, state, sample = calibration.table, result.limit_state, result.sample
    own = own_model(calibration, state.id)
    is_restricted = state.only_modes or (own and (own.modes or is_of_one_mode(own, table)))
    if mode_field(table.fields) is None or (table.used.all() and not is_restricted):
        return LostModes()
    lost = np.setdiff1d(_of_every_mode(calibration, state.id, member).rows, sample.rows)
    taken, kept = lost[table.used[lost]], _modes_in(table, sample.rows)
    absent = _modes_in(table, lost) - kept
    matter = absent.intersection(member.failure_modes or absent)
    restricted = matter & _modes_in(table, taken)
    assumes = []
    if isinstance(member, Beam):
        allowed = [codes for codes in (state.modes, state.only_modes) if codes]
        assumes += [
            f"{failures} are prevented, as the factor rests on no such test"
            for code, failures in _ELSEWHERE_IN_A_BEAM.items()
            if code in absent or (code == "PE" and any(code not in codes for codes in allowed))
        ]
    if unticked := tuple(sorted(matter - restricted)):
        assumes.append(
            f"failures of mode {named_modes(unticked)} are prevented, as all their tests are "
            "unticked"
        )
    if unstated := sum(map(means_no_value, _cells(table, taken))):
        assumes.append(
            f"the member cannot fail like the {count(unstated, 'test')} of no stated mode, which "
            "the choice of modes leaves out"
        )
    return LostModes(tuple(sorted(restricted)), tuple(assumes))


def _cells(table: SpecimenTable, rows: Indices) -> list[str]:
    column = mode_field(table.fields)
    assert column is not None
    return list(table.columns[column.name][rows])


def _modes_in(table: SpecimenTable, rows: Indices) -> set[str]:
    return {cell for cell in set(_cells(table, rows)) if not means_no_value(cell)}


def _of_every_mode(calibration: Calibration, name: str, member: Member) -> Sample:
    table, own = all_ticked(calibration.table), own_model(calibration, name)
    keeps_group = own is not None and not is_of_one_mode(own, table)
    settings = _unrestricted(calibration.settings, own, member, keeps_group)
    states = settings.catalogue(table).limit_states
    return select_sample(table, next(state for state in states if state.id == name))


def with_every_test(calibration: Calibration, name: str, member: Member) -> Calibration | None:
    """With all that the limit state ``name`` could rest on. None if nothing was taken away.

    The review keeps the modes and the group of an own model, which trim its tests just as well.
    """
    own = own_model(calibration, name)
    if not (own and (own.modes or own.group)):
        return calibration.review().with_every_row
    known = _widest.setdefault(calibration, {})
    if name not in known:
        settings = _unrestricted(calibration.settings, own, member, keeps_group=False)
        table = all_ticked(calibration.table)
        known[name] = recalibrated(table, replace(settings, models=(name,)))
    return known[name]


def trimming_assumes(calibration: Calibration, result: LimitStateResult) -> Iterator[str]:
    """What a verdict takes for granted if the lost tests would lower it, or nobody can tell."""
    name = result.limit_state.id
    if erased := result.erased:
        yield f"{count(erased, 'row')} of the tests {_were(erased)} rightly deleted or emptied"
    if not (whole := calibration.review().with_every_row):
        return
    every = len(whole.result_of(name).sample)
    gains = [compared(f, whole).gain for f in calibration.factors if f.limit_state == name]
    gain = max(math.inf if one is None else one for one in gains)
    if (lost := every - len(result.sample)) > 0 and gain > NOTABLE_GAIN:
        symbol = result.limit_state.design_form.symbol
        effect = f"{symbol} gives {100 * (1 - 1 / (1 + gain)):.0f} % less resistance"
        yield (
            f"{count(lost, 'test')} {_were(lost)} rightly left out (with every test "
            f"{effect if math.isfinite(gain) else f'there is no factor {symbol}'})"
        )


def _were(number: int) -> str:
    return "was" if number == 1 else "were"


def _unrestricted(
    settings: Settings, own: OwnModel | None, member: Member, keeps_group: bool
) -> Settings:
    """A failure that has a factor of its own stays out of a model that left it out."""
    if own:
        is_apart = own.modes and shared_failure(member)
        modes = tuple(dict.fromkeys((*own.modes, *member.failure_modes))) if is_apart else ()
        group = own.group if keeps_group else None
        settings = settings.with_own_models(replace(own, modes=modes, group=group))
    return replace(settings, modes={})
