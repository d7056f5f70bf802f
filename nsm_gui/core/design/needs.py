"""The least value of an input with which a case passes."""

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.results import Quantity
from nsm_gui.core.design.trial import Trial
from nsm_gui.core.members.member import Need
from nsm_gui.core.provisions.limit_state import governing

_FIRST_TRIALS, _TRIALS, _REFINEMENTS = 200, 64, 4
_MARGIN = 1 + 1e-11
"""So that the value still passes when it is computed on its own."""


def least_needed(trial: Trial, need: Need) -> Quantity:
    given, one = trial.given, trial.given.inputs[need.input]
    low, high = one.limits[0], min(one.limits[1], need.most(given))

    def none(remark: str) -> Quantity:
        return Quantity(need.key, need.label, None, one.unit, remark)

    if trial.standing.refusals:
        return none("")
    values = np.arange(low, high + 1.0) if one.whole else np.geomspace(low, high, _FIRST_TRIALS)
    tried = _Tried(trial, need, values)
    if not tried.passes.any():
        return none(tried.why_none())
    # More FRP can lower a resistance, so look for the first value that is enough.
    first = int(tried.passes.argmax())
    for _ in range(_REFINEMENTS if first and not one.whole else 0):
        values = np.linspace(values[first - 1], values[first], _TRIALS)
        first = 1 + int(np.r_[_Tried(trial, need, values[1:-1]).passes, True].argmax())
    # Only for a value on its own is every combination of its bounds sure to be tried.
    if not _Tried(trial, need, values[first : first + 1]).passes[0]:
        return none("none was found")
    return Quantity(need.key, need.label, float(values[first]), one.unit, at_least=not one.whole)


class _Tried:
    def __init__(self, trial: Trial, need: Need, values: Array) -> None:
        self._trial = trial
        self._terms, resistance, allowed = trial.varied(need.input, values)
        for requirement in (*trial.member.can_be_built(trial.given), *trial.standing.must_hold):
            allowed &= ~requirement.fails(self._terms)
        self._resistance = np.where(allowed, resistance, np.nan)
        self.passes = self._resistance >= _MARGIN * trial.given["demand"]

    def why_none(self) -> str:
        trial, resistance = self._trial, self._resistance
        if np.isnan(resistance).all():
            return "none is allowed"
        best = int(np.nanargmax(resistance))
        most = trial.given.case.show(resistance[best], trial.member.carries.unit)
        if len(trial.rule.shares) < 2:
            return f"none suffices: at most {most}"
        failures = governing(trial.rule.provision, self._terms, trial.rule.takes)
        limit = np.broadcast_to(failures, resistance.shape)[best]
        return f"none suffices: {limit} limits it to {most}"
