"""No credit beyond the tests: each factor's resistance is the lowest that its ranges allow.

That is the lowest of the resistance as given and of those with any of the inputs that are beyond
their range taken at its end.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.design.rules import Rule, Share
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.sheet import Terms
from nsm_gui.core.members.member import Tested

ROUNDING = 1e-9
_MOST_COMBINED = 6
"""Of more bounds than this, all that do not raise the resistance are applied together."""


@dataclass(frozen=True)
class Bound:
    symbol: str
    low: float
    high: float
    tested: Tested
    meaning: str


def is_outside(value: Any, low: float, high: float) -> Any:
    """Zero is the absence of something optional, which earns nothing anyway."""
    beyond = (value < low - ROUNDING * abs(low)) | (value > high + ROUNDING * abs(high))
    return beyond & (value != 0)


def bounds(rule: Rule, share: Share) -> Iterator[Bound]:
    behind = rule.sheet.behind(share.force)
    for tested in rule.ranges if share.is_held else ():
        if tested.name in share.coverage.ranges and tested.is_among(share.reads):
            low, high = share.coverage.ranges[tested.name]
            high = np.inf if share.failure and tested.name in share.failure.unlimited else high
            for symbol, offset in tested.symbols.items():
                if (term := rule.member.aliases.get(symbol, symbol)) in behind:
                    meaning = tested.offset_meaning if offset else tested.meaning
                    yield Bound(term, low + offset, high + offset, tested, meaning)


def _force(
    rule: Rule, share: Share, known: Values, as_given: Terms, held: Mapping[Bound, Any]
) -> Any:
    """With each bound applied, on the side that the input passes, where its mask holds."""
    limits = {
        bound.symbol: (
            np.where(mask & (as_given[bound.symbol] < bound.low), bound.low, -np.inf),
            np.where(mask & (as_given[bound.symbol] > bound.high), bound.high, np.inf),
        )
        for bound, mask in held.items()
    }
    terms = rule.sheet.work(known, limits)
    force = terms[share.force]
    for symbol in (bound.symbol for bound in held if bound.tested.in_proportion):
        force = force * np.minimum(known[symbol] / terms[symbol], 1)
    return force


def _trials(rule: Rule, share: Share, known: Values, terms: Terms) -> tuple[list[Bound], Any, Any]:
    """The bounds that are passed, which of them each trial applies, and each trial's force."""
    passed = [b for b in bounds(rule, share) if np.any(is_outside(terms[b.symbol], b.low, b.high))]
    shape = np.broadcast_shapes(*map(np.shape, known.values()))
    if not passed:
        return [], np.empty((1, 0)), np.broadcast_to(terms[share.force], (1, *shape))
    size, chosen = len(passed), _combinations(len(passed))
    masks = chosen.reshape(*chosen.shape, *[1] * len(shape))
    masks = np.broadcast_to(masks, (*chosen.shape, *shape))
    forces = _force(rule, share, known, terms, dict(zip(passed, masks.swapaxes(0, 1), strict=True)))
    forces = np.broadcast_to(forces, (len(chosen), *shape))
    if size <= _MOST_COMBINED:
        return passed, masks, forces
    together = ~(forces[1:] > forces[0] * (1 + ROUNDING))
    last = _force(rule, share, known, terms, dict(zip(passed, together, strict=True)))
    forces = np.concatenate([forces, np.broadcast_to(last, (1, *shape))])
    return passed, np.concatenate([masks, together[None]]), forces


def _combinations(size: int) -> Mask:
    """The first row applies no bound. Of many bounds, each is tried only alone."""
    if size <= _MOST_COMBINED:
        return np.array(list(product((False, True), repeat=size)))
    return np.eye(size + 1, size, -1, dtype=bool)


def within_scope(rule: Rule, known: Values) -> Terms:
    """For arrays of inputs. Only the resistances are limited; other terms are as given."""
    terms, lowest = rule.sheet.work(known), {}
    for share in rule.shares:
        *_, forces = _trials(rule, share, known, terms)
        lowest[share.force] = np.where(np.isnan(forces[0]), np.nan, np.fmin.reduce(forces))
    return rule.sheet.work({**terms, **lowest}) if lowest else terms


def held_inputs(rule: Rule, share: Share, terms: Terms) -> list[Bound]:
    """For the case itself: the bounds that lower this resistance."""
    passed, applied, forces = _trials(rule, share, rule.known, terms)
    if not np.fmin.reduce(forces) < forces[0] * (1 - ROUNDING):
        return []
    best = int(np.nanargmin(forces))
    held = [bound for bound, applies in zip(passed, applied[best], strict=True) if applies]
    for bound in held.copy():
        others = [other for other in held if other is not bound]
        force = _force(rule, share, rule.known, terms, dict.fromkeys(others, True))
        if force <= forces[best] * (1 + ROUNDING):
            held = others
    return held
