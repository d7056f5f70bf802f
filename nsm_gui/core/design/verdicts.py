"""Whether a rule may give a verdict at all, and what that verdict then rests on."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from nsm_gui.core.design.rules import Rule, Share
from nsm_gui.core.design.scope import ROUNDING, bounds
from nsm_gui.core.equations.steps import Requirement
from nsm_gui.core.members.case import Given, is_typed
from nsm_gui.core.members.member import Side, Tested
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.typesetting import literally

OVERRIDE_SCOPE, OVERRIDE_SAMPLE = "override_scope", "override_sample"

_NOMINAL = "this is a nominal resistance. Use a calibrated or typed safety factor"


@dataclass(frozen=True)
class Standing:
    refusals: tuple[str, ...]
    """Why there is no verdict, whatever the sizes."""
    must_hold: tuple[Requirement, ...]
    """Sizes outside which the tests say nothing."""
    waived: tuple[Requirement, ...]
    overrides: tuple[tuple[str, str], ...]
    """What the user overrode, and the key of the reason."""


def without_waived_ranges(rule: Rule, given: Given) -> Rule:
    """A typed factor with a reason of its own does not rest on the published tests."""
    if not (is_typed(given.words) and OVERRIDE_SCOPE in given.words):
        return rule
    return replace(rule, shares=tuple(replace(s, is_held=False) for s in rule.shares))


def standing(rule: Rule, given: Given) -> Standing:
    offer = rule.offer
    refusals = [
        offer.never_decides,
        _NOMINAL * (rule.format is None),
        offer.needs_calibration * is_typed(given.words),
    ]
    overrides = []
    for key, doubts in (
        (OVERRIDE_SCOPE, behind((s, lack) for s in rule.shares for lack in s.coverage.lacks)),
        (OVERRIDE_SAMPLE, behind((s, s.coverage.too_few) for s in rule.shares)),
        (OVERRIDE_SAMPLE, behind((s, s.coverage.unsound) for s in rule.shares)),
    ):
        if key in given.words:
            overrides += [(doubt, key) for doubt in doubts]
        else:
            refusals += doubts
    sizes = (*_ignored_inputs(rule, given), *_undetermined(rule, given), *_group(rule))
    must_hold, waived = ((), sizes) if OVERRIDE_SCOPE in given.words else (sizes, ())
    return Standing(tuple(filter(None, refusals)), must_hold, waived, tuple(overrides))


def stated(overrides: Iterable[tuple[str, str]], given: Given) -> tuple[tuple[str, str], ...]:
    """What was overridden, and the designer's reason."""
    doubts = defaultdict(list)
    for doubt, key in overrides:
        doubts[key].append(doubt)
    return tuple(("; ".join(found), given.words[key]) for key, found in doubts.items())


def tests_behind(shares: Iterable[Share]) -> str:
    return f"the tests behind {listing([s.factor or 'the factors' for s in shares])}"


def behind(remarks: Iterable[tuple[Share, str]]) -> list[str]:
    """Each remark once, with the factors that it is about."""
    shares = defaultdict(list)
    for share, remark in remarks:
        if remark:
            shares[remark].append(share)
    return [f"{tests_behind(about)} {remark}" for remark, about in shares.items()]


def presumed(rule: Rule) -> Iterator[str]:
    """What a pass takes for granted of the tests."""
    for name, wanted in dict.fromkeys(one for s in rule.shares for one in s.coverage.presumes):
        yield f"the tests’ {name} is {wanted}, which they do not state"
    for share in rule.shares:
        if (own := share.coverage.own) and own.group:
            yield f"the member is like the tests of the group {quoted(own.group.name)}"
    yield from assumed(rule)


def assumed(rule: Rule) -> list[str]:
    """Those of them that come of leaving tests out."""
    return list(dict.fromkeys(one for share in rule.shares for one in share.coverage.assumes))


def _within(rule: Rule, tested: Tested, side: Side, end: float, otherwise: str) -> Requirement:
    symbol = ast.Name(rule.symbol_of(tested))
    low, high = (ast.Constant(end + sign * ROUNDING * abs(end)) for sign in (-1, 1))
    left, right = (low, symbol) if side == "below" else (symbol, high)
    test = ast.Compare(left, [ast.LtE()], [right])
    return Requirement(tested.meaning, test, tested.unit, "The tests", otherwise)


def _ignored_inputs(rule: Rule, given: Given) -> Iterator[Requirement]:
    """A formula without the bonded length, say, would credit any length like those tested."""
    shares = [s for s in rule.shares if s.coverage.sample and not s.is_of_the_material]
    taken = {name for share in shares for name in share.reads}
    is_users = any(share.coverage.own and share.coverage.own.formula for share in shares)
    for tested in rule.ranges:
        ends = [end for s in shares for end in s.coverage.ranges.get(tested.name, ())]
        if ends and tested.weaker and (is_users or tested.vital) and not tested.is_among(taken):
            words, end = ("least", min(ends)) if tested.weaker == "below" else ("most", max(ends))
            otherwise = (
                f"the formula ignores the {tested.noun}, which was at {words} "
                f"{given.case.show(end, tested.unit)} in {tests_behind(shares)}"
            )
            yield _within(rule, tested, tested.weaker, end, otherwise)


def _undetermined(rule: Rule, given: Given) -> Iterator[Requirement]:
    """Above the tests such a formula earns no credit. Below them it may be anything."""
    for share in (share for share in rule.shares if not share.coverage.is_determined):
        for tested in dict.fromkeys(bound.tested for bound in bounds(rule, share)):
            least = share.coverage.ranges[tested.name][0]
            otherwise = (
                f"{tests_behind([share])} do not determine the model’s coefficients, and their "
                f"{tested.noun} was at least {given.case.show(least, tested.unit)}"
            )
            yield _within(rule, tested, "below", least, otherwise)


def _group(rule: Rule) -> Iterator[Requirement]:
    for group in (s.coverage.own.group for s in rule.shares if s.coverage.own):
        tested = next((one for one in rule.ranges if group and one.name == group.column), None)
        if tested and group and group.limits:
            low, high = (limit * (tested.unit.size if tested.unit else 1) for limit in group.limits)
            otherwise = f"the model is only for the group {literally(group.name)}"
            yield _within(rule, tested, "below", low, otherwise)
            yield _within(rule, tested, "above", high, otherwise)
