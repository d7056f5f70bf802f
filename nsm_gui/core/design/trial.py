"""One rule applied to one case."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.design import scope, verdicts
from nsm_gui.core.design.limited import Limited, limited
from nsm_gui.core.design.results import Verification
from nsm_gui.core.design.rules import Rule, Share
from nsm_gui.core.equations.sheet import Terms
from nsm_gui.core.equations.steps import Requirement
from nsm_gui.core.equations.trees import Replacements
from nsm_gui.core.materials import class_position
from nsm_gui.core.members.case import Given, is_typed
from nsm_gui.core.members.member import Reported
from nsm_gui.core.notation import listing
from nsm_gui.core.provisions.limit_state import governing
from nsm_gui.core.specimens.units import find_unit


class Trial:
    """Read it under ``np.errstate``: where a formula has no value, its result is NaN."""

    def __init__(self, rule: Rule, given: Given) -> None:
        self.given, self.member = given, rule.member
        self._unwaived, self.rule = rule, verdicts.without_waived_ranges(rule, given)
        self.as_given = rule.sheet.work(rule.known)
        self.standing = verdicts.standing(rule, given)

    @cached_property
    def limited(self) -> Limited:
        return limited(self.rule, self.as_given)

    @cached_property
    def terms(self) -> Terms:
        if not self.limited.names:
            return self.as_given
        return self.limited.sheet.work(self.rule.known)

    @cached_property
    def symbols(self) -> Replacements:
        """What stands in ``terms`` for the provision's own symbols, as its resistance read them."""
        names = next(iter(self.limited.names.values()), {}) if len(self.rule.shares) == 1 else {}
        taken = {
            s: names.get(t, t) if isinstance(t, str) else t for s, t in self.rule.takes.items()
        }
        return {**names, **taken}

    @cached_property
    def problem(self) -> str:
        """Why there is no resistance."""
        rule = self.rule
        if rule.unknown_terms:
            return f"a design case has no {rule.unknown_terms[0]}"
        for share in (share for share in rule.shares if share.coverage.no_factor):
            return f"there is no factor {share.factor}: {share.coverage.no_factor}"
        if rule.lacking and not self.rule.provision.failures and len(rule.shares) == 1:
            return "it has no calibrated factor"
        if rule.lacking:
            states = listing([failure.id for failure in rule.lacking])
            cure = "type it in" if is_typed(self.given.words) else f"calibrate {states} too"
            return f"there is no factor {listing([f.form.symbol for f in rule.lacking])}; {cure}"
        passed = (scope.passed_bounds(rule, share, self.as_given) for share in rule.shares)
        if any(len(bounds) > scope.MOST_PASSED for bounds in passed):
            return f"more than {scope.MOST_PASSED} of its inputs are beyond the range of its tests"
        if math.isnan(self.resistance):
            return self._why_no_value()
        return "" if 0 < self.resistance < math.inf else "it gives no contribution"

    def _why_no_value(self) -> str:
        """A user's formula may read an optional input that was left empty."""
        provision, given = self.rule.provision, self.given
        read = set() if provision.members else {s for step in provision.steps for s in step.reads}
        empty = [
            key for key, one in given.inputs.items() if one.symbol in read and not given.has(key)
        ]
        return f"it needs {listing(empty)}" if empty else "it has no value for these inputs"

    @cached_property
    def resistance(self) -> float:
        return float(self.member.carries.sides(self.terms)[1])

    def strength_for(self, share: Share) -> float:
        """The f_ck that its factor is looked up by, which the tests may hold at their end."""
        return float(self.terms[self.limited.names.get(share, {}).get("f_ck", "f_ck")])

    def reported(self) -> Iterator[Reported]:
        """The other results, each with its symbol in ``terms``."""
        found = {one.key: one for one in (*self.member.reports, *self.rule.provision.reports)}
        for one in found.values():
            yield replace(one, symbol=self.limited.reported.get(one.symbol, one.symbol))

    @property
    def governing(self) -> str:
        if self.member.ignores_frp(self.as_given):
            return self.member.fails_without_frp
        return str(governing(self.rule.provision, self.terms, self.symbols))

    @property
    def assumptions(self) -> tuple[Requirement, ...]:
        return () if self.member.ignores_frp(self.as_given) else self.rule.valid_if

    @cached_property
    def withheld(self) -> str:
        requirements = (*self.assumptions, *self.standing.must_hold)
        broken = (one.otherwise for one in requirements if one.fails(self.as_given))
        return "; ".join(dict.fromkeys((*self.standing.refusals, *broken)))

    @property
    def overrides(self) -> tuple[tuple[str, str], ...]:
        doubts = [one.otherwise for one in self.standing.waived if one.fails(self.as_given)]
        if self.rule is not self._unwaived:
            held = limited(self._unwaived, self.as_given).held.values()
            meanings = dict.fromkeys(b.tested.noun for found in held for b in found)
            doubts += [
                f"the {meaning} is credited beyond the published tests" for meaning in meanings
            ]
        waived = [(doubt, verdicts.OVERRIDE_SCOPE) for doubt in dict.fromkeys(doubts)]
        return verdicts.stated((*self.standing.overrides, *waived), self.given)

    @cached_property
    def verifications(self) -> tuple[Verification, ...]:
        """The demand's comes first, if there is a demand."""
        carries, terms = self.member.carries, self.terms
        return tuple(
            Verification(
                one.id,
                one.meaning,
                float(one.sides(terms)[0]),
                float(one.sides(terms)[1]),
                one.unit,
                None if one is carries and self.withheld else not one.fails(terms),
                one.clause,
                one.otherwise,
                is_strength=one is carries,
            )
            for one in (carries, *self.member.can_be_built(self.given))
            if one.is_made(terms)
        )

    def provisos(self) -> Iterator[str]:
        for one in self.member.can_be_built(self.given):
            if not one.is_made(self.terms):
                least = self.given.case.show(float(one.sides(self.terms)[0]), one.unit)
                relation = "over" if one.is_strict else "at least"
                yield f"the {one.meaning.lower()} is {relation} {least}"
        yield from self.member.provisos(self.given)
        yield from verdicts.presumed(self.rule)
        for symbol, typed, published in self.bolder_factors():
            yield f"{symbol} = {typed} is justified in place of the published {published}"

    def bolder_factors(self) -> Iterator[tuple[str, str, str]]:
        """Typed ones that are less safe than the published: the symbol, and both values."""
        for share in self.rule.shares if is_typed(self.given.words) else ():
            if not (share.failure and share.failure.printed):
                continue
            form, values = share.failure.form, list(share.failure.printed.values.values())
            position = int(class_position(self.strength_for(share))) if len(values) > 1 else 0
            typed, published = self.given[form.symbol], values[position]
            if round(published - typed if form.divides else typed - published, 4) > 0:
                unit, show = find_unit(form.factor_unit), self.given.case.show
                yield form.symbol, show(typed, unit), show(published, unit)

    def varied(self, key: str, values: Array) -> tuple[Terms, Array, Any]:
        """With one input varied: the terms, the resistance, and where the formula is valid."""
        known = {**self.rule.known, self.given.inputs[key].symbol: values}
        terms = scope.within_scope(self.rule, known, self.limited.held)
        valid = np.ones(values.shape, dtype=bool)
        for one in self.rule.valid_if:
            valid &= ~one.fails(terms) | self.member.ignores_frp(terms)
        return terms, np.broadcast_to(self.member.carries.sides(terms)[1], values.shape), valid
