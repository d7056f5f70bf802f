"""What one NSM bar of a beam holds, by the anchorage check's own rules, factors and scope."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.check import ANCHORAGE, BOND, BOND_RULES, FACTOR_INPUTS
from nsm_gui.core.design.engine import case_factors, require_result, used_factors
from nsm_gui.core.design.explanation import force_of_one_bar
from nsm_gui.core.design.factors import Factors
from nsm_gui.core.design.rules import rule_of
from nsm_gui.core.design.trial import Trial
from nsm_gui.core.design.used_factors import PublishedTests, UsedFactor, used_factor
from nsm_gui.core.design.working import Working
from nsm_gui.core.members import anchorage
from nsm_gui.core.members.case import FACTORS, MODEL, PUBLISHED, DesignCase
from nsm_gui.core.members.inputs import BONDED_LENGTH
from nsm_gui.core.provisions.library import hb_305

_OF_THE_BAR = ("shape", "bf", "df", "bg", "dg", "concrete", "fck", "fcm", "fibre", "Ef", "ffk")
_TESTED_LENGTH = 200.0
"""Within the published tests, so that no remark on the scope is about this stand-in."""
_LONG_BOND = "F_c"


def bond_case(case: DesignCase) -> DesignCase:
    """One of the beam's bars, as a case of the anchorage check."""
    keys = (*_OF_THE_BAR, *(one.key for one in FACTOR_INPUTS))
    values = {key: case.values[key] for key in keys if key in case.values}
    values |= {MODEL: case.values.get(BOND, BOND_RULES[0].id), BONDED_LENGTH.key: _TESTED_LENGTH}
    return replace(case, check=ANCHORAGE.id, values=values)


def _trial(case: DesignCase, factors: Factors) -> Trial:
    provision = next(one for one in BOND_RULES if one.id == case.values[MODEL])
    return Trial(rule_of(provision, anchorage.ANCHORAGE, factors), factors.given)


class Bond:
    """Use it under ``np.errstate``."""

    def __init__(self, case: DesignCase, calibration: Calibration | None) -> None:
        self._case = bond_case(case)
        self.factors = case_factors(self._case, calibration)
        self.trial = _trial(self._case, self.factors)
        require_result(self.trial, self.factors, BOND)

    def force(self, length: Any) -> Any:
        """Nothing for a length that is not above zero."""
        lengths, places = np.unique(length, return_inverse=True)
        forces = self.trial.varied(BONDED_LENGTH.key, np.maximum(lengths, 1e-9))[1]
        return np.where(lengths > 0, forces, 0)[places].reshape(np.shape(length))[()]

    @cached_property
    def _long_bond(self) -> tuple[Trial, Factors]:
        """With the case's own factor of concrete failure if it has one, or else the published."""
        if any(share.force == _LONG_BOND for share in self.trial.rule.shares):
            return self.trial, self.factors
        case = self._case.with_value(MODEL, hb_305.EVERY_LIMIT_STATE.id)
        own = _trial(case, self.factors)
        if np.isfinite(own.as_given[_LONG_BOND]):
            return own, self.factors
        published = case_factors(case.with_value(FACTORS, PUBLISHED), None)
        return _trial(case, published), published

    @property
    def _by_sa(self) -> Trial:
        return self._long_bond[0]

    def used_factors(self, published: PublishedTests | None) -> Iterator[UsedFactor]:
        """The rule's own, and that of the long bond."""
        yield from used_factors(self.trial, self.factors, published)
        cap, factors = self._long_bond
        for share in cap.rule.shares if cap is not self.trial else ():
            if share.failure and share.force == _LONG_BOND:
                yield used_factor(share.failure, cap.strength_for(share), factors, published)

    @property
    def long_force(self) -> float:
        """SA's design force of a long bond, which no rule may exceed in a beam."""
        return float(self._by_sa.terms[_LONG_BOND])

    def working(self, length: float) -> Working:
        length = float(np.clip(length, 1e-9, None))
        known = {**self.trial.rule.known, BONDED_LENGTH.symbol: length}
        trial = Trial(replace(self.trial.rule, known=known), self.trial.given)
        return force_of_one_bar(trial, trial.member.resistance)

    def long_working(self) -> Working | None:
        """None where the rule's own working holds it."""
        return None if self._by_sa is self.trial else force_of_one_bar(self._by_sa, _LONG_BOND)
