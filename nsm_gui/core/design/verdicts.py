"""Whether a rule may give a verdict at all, and what that verdict then rests on."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from nsm_gui.core.design.coverage import Coverage
from nsm_gui.core.design.rules import Rule, Share
from nsm_gui.core.design.scope import Bound, bounds
from nsm_gui.core.equations.steps import Requirement
from nsm_gui.core.members.case import Given, is_typed
from nsm_gui.core.notation import listing

OVERRIDE_SCOPE, OVERRIDE_SAMPLE = "override_scope", "override_sample"

_NOMINAL = "this is a nominal resistance. Use a calibrated or typed safety factor"
_ROUNDING = 1e-9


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
    return replace(rule, shares=tuple(replace(s, fields=frozenset()) for s in rule.shares))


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
    ):
        if key in given.words:
            overrides += [(doubt, key) for doubt in doubts]
        else:
            refusals += doubts
    sizes = (*_ignored_inputs(rule, given), *_undetermined(rule, given))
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


def _at_least(bound: Bound, otherwise: str) -> Requirement:
    least = ast.Constant(bound.low * (1 - _ROUNDING))
    test = ast.Compare(least, [ast.LtE()], [ast.Name(bound.symbol)])
    return Requirement(bound.tested.meaning, test, bound.tested.unit, "The tests", otherwise)


def _ignored_inputs(rule: Rule, given: Given) -> Iterator[Requirement]:
    """A formula without the bonded length, say, would credit any length like those tested."""
    shares = [s for s in rule.shares if not (s.failure and s.failure.of_the_material)]
    read = rule.sheet.behind(*(share.force for share in shares if share.coverage.is_calibrated))
    taken = {
        name for s in shares for name in (*s.fields, *(s.failure.unlimited if s.failure else ()))
    }
    for tested in rule.member.ranges if read else ():
        lows = [s.coverage.ranges[tested.name][0] for s in shares if _has(s.coverage, tested.name)]
        if tested.vital and lows and not tested.is_among(taken):
            symbol = next(iter(tested.symbols))
            least = given.case.show(min(lows), tested.unit)
            yield _at_least(
                Bound(rule.member.aliases.get(symbol, symbol), min(lows), 0, tested),
                f"the formula ignores the {tested.meaning.lower()}, which was at least {least} "
                f"in {tests_behind(shares)}",
            )


def _has(coverage: Coverage, name: str) -> bool:
    return coverage.is_calibrated and name in coverage.ranges


def _undetermined(rule: Rule, given: Given) -> Iterator[Requirement]:
    """Above the tests such a formula earns no credit. Below them it may be anything."""
    for share in rule.shares:
        for bound in () if share.coverage.is_determined else bounds(rule, share):
            least = given.case.show(share.coverage.ranges[bound.tested.name][0], bound.tested.unit)
            yield _at_least(
                bound,
                f"{tests_behind([share])} do not determine the model’s coefficients, and their "
                f"{bound.tested.meaning.lower()} was at least {least}",
            )
