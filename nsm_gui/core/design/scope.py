"""No credit beyond the tests: each factor's resistance is the lowest that its ranges allow.

That is the lowest of the resistance as given and of those with any of the inputs that are beyond
their range taken at its end.
"""

import ast
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.design.rules import Rule, Share
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.equations.sheet import Sheet, Terms
from nsm_gui.core.equations.steps import Step, constant
from nsm_gui.core.equations.trees import in_each_branch, substitute
from nsm_gui.core.members.member import Tested
from nsm_gui.core.notation import PRIME

_ROUNDING = 1e-9
_OURS = "NSM Studio’s own rule"
_SHARE = parse_provision("whole * part / tested")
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
    beyond = (value < low - _ROUNDING * abs(low)) | (value > high + _ROUNDING * abs(high))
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


def _force(rule: Rule, share: Share, known: Values, held: Mapping[Bound, Any]) -> Any:
    """With each bound applied where its mask holds."""
    limits = {
        bound.symbol: (np.where(mask, bound.low, -np.inf), np.where(mask, bound.high, np.inf))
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
    forces = _force(rule, share, known, dict(zip(passed, masks.swapaxes(0, 1), strict=True)))
    forces = np.broadcast_to(forces, (len(chosen), *shape))
    if size <= _MOST_COMBINED:
        return passed, masks, forces
    together = ~(forces[1:] > forces[0] * (1 + _ROUNDING))
    last = _force(rule, share, known, dict(zip(passed, together, strict=True)))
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
    if not np.fmin.reduce(forces) < forces[0] * (1 - _ROUNDING):
        return []
    best = int(np.nanargmin(forces))
    held = [bound for bound, applies in zip(passed, applied[best], strict=True) if applies]
    for bound in held.copy():
        others = [other for other in held if other is not bound]
        force = _force(rule, share, rule.known, dict.fromkeys(others, True))
        if force <= forces[best] * (1 + _ROUNDING):
            held = others
    return held


@dataclass(frozen=True, eq=False)
class Limited:
    """A rule's sheet with the bounds written into it, so that they are printed too."""

    sheet: Sheet
    held: Mapping[Share, list[Bound]]
    names: Mapping[Share, Mapping[str, str]]
    """The primed symbols that each resistance reads in place of those as given."""
    reported: Mapping[str, str]
    """The same for a development length, which takes the bounds that lengthen it."""


def limited(rule: Rule, as_given: Terms) -> Limited:
    held = {share: held_inputs(rule, share, as_given) for share in rule.shares}
    writer = _Writer(rule.sheet, as_given)
    names = {share: writer.hold(share.force, bounds) for share, bounds in held.items() if bounds}
    widest_first = sorted((b for found in held.values() for b in found), key=lambda b: -b.high)
    reported = {}
    for symbol in (one.symbol for one in rule.provision.reports):
        raising = {
            bound.symbol: bound
            for bound in widest_first
            if rule.sheet.work(rule.known, {bound.symbol: (bound.low, bound.high)})[symbol]
            > as_given[symbol] * (1 + _ROUNDING)
        }
        if raising:
            reported[symbol] = writer.repeat(symbol, list(raising.values()))[symbol]
    return Limited(Sheet(writer.steps.values()), held, names, reported)


class _Writer:
    """Repeats, with a prime, the steps between an input that is held and a resistance."""

    def __init__(self, sheet: Sheet, as_given: Terms) -> None:
        self._sheet, self._as_given = sheet, as_given
        self.steps = dict(sheet.steps)
        self._variants: dict[str, list[frozenset[tuple[str, float]]]] = {}

    def _name(self, symbol: str, ends: Mapping[str, float], first: str) -> str:
        """The same symbol under the same bounds has one name, whichever resistance reads it."""
        behind = self._sheet.behind(symbol)
        key = frozenset(item for item in ends.items() if item[0] in behind)
        variants = self._variants.setdefault(symbol + first, [])
        if key not in variants:
            variants.append(key)
        return symbol + first + PRIME * (variants.index(key) + (not first))

    def hold(self, force: str, held: list[Bound]) -> dict[str, str]:
        """The resistance keeps its symbol, so that later steps read the limited one."""
        names = self.repeat(force, held)
        step = self.steps[primed := names.pop(force)]
        for bound in held:
            if bound.tested.in_proportion and self._as_given[bound.symbol] < bound.low:
                share = substitute(
                    _SHARE, {"whole": primed, "part": bound.symbol, "tested": names[bound.symbol]}
                )
                step = Step(
                    f"{step.meaning}, in proportion below the tests", force, share, step.unit, _OURS
                )
        self.steps[force] = replace(step, symbol=force)
        return names

    def repeat(self, last: str, held: list[Bound]) -> dict[str, str]:
        above = {b.symbol: self._as_given[b.symbol] > b.high for b in held}
        ends = {b.symbol: b.high if above[b.symbol] else b.low for b in held}
        repeated = self._sheet.after(*ends) & self._sheet.behind(last)
        names = {symbol: self._name(symbol, ends, "") for symbol in sorted({*ends, *repeated})}
        for symbol in repeated:
            step = self._sheet.steps[symbol].reading(names)
            self.steps[names[symbol]] = replace(step, symbol=names[symbol])
        for bound in held:
            symbol, tested = bound.symbol, bound.tested
            side = "max" if above[symbol] else "min"
            end = self._name(
                symbol, {symbol: ends[symbol]}, f",{side}" if "_" in symbol else f"_{side}"
            )
            meaning = f"{bound.meaning}: the {'most' if above[symbol] else 'least'} that was tested"
            self.steps[end] = constant(
                meaning, end, ends[symbol], "The tests behind the factor", unit=tested.unit
            )
            free = self.steps[names[symbol]].formula if symbol in repeated else ast.Name(symbol)
            self.steps[names[symbol]] = Step(
                f"{bound.meaning}, with no credit beyond the tests",
                names[symbol],
                in_each_branch(free, _limiting("min" if above[symbol] else "max", end)),
                tested.unit,
                _OURS,
            )
        return names


def _limiting(function: str, end: str) -> Any:
    return lambda formula: ast.Call(ast.Name(function), [formula, ast.Name(end)], [])
