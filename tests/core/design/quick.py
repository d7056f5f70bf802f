"""Every rule's resistance and verdict for a case, without the needs and curves of a design."""

from dataclasses import dataclass

import numpy as np

from nsm_gui.core.design.checks import find_check, offered
from nsm_gui.core.design.engine import case_factors
from nsm_gui.core.design.results import verdict_of
from nsm_gui.core.design.rules import rule_of
from nsm_gui.core.design.trial import Trial
from nsm_gui.files.case_file import case_from_keys


@dataclass(frozen=True)
class Outcome:
    resistance: float | None
    """In kN or kNm."""
    passes: bool | None = None
    governing: str = ""
    withheld: str = ""
    checks: tuple = ()
    """Each verification's record."""


def trials(keys, calibration=None, only=None):
    """By the id of the rule. Read them under ``np.errstate``."""
    case = case_from_keys(keys).case
    factors, member = case_factors(case, calibration), find_check(case.check).member(case.values)
    return {
        provision.id: Trial(rule_of(provision, member, factors), factors.given)
        for provision in offered(case, calibration)
        if only in (None, provision.id)
    }


def outcomes(keys, calibration=None, only=None):
    with np.errstate(all="ignore"):
        return {name: _outcome(trial) for name, trial in trials(keys, calibration, only).items()}


def _outcome(trial):
    if trial.problem:
        return Outcome(None)
    return Outcome(
        trial.resistance / trial.member.carries.unit.size,
        verdict_of(trial.verifications),
        trial.governing,
        trial.withheld,
        tuple(one.record() for one in trial.verifications),
    )
