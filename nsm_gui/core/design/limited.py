"""Writes the bounds of a rule's scope into its steps, so that they are printed too."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from nsm_gui.core.design.rules import Rule, Share
from nsm_gui.core.design.scope import ROUNDING, Bound, held_inputs
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.equations.sheet import Sheet, Terms
from nsm_gui.core.equations.steps import OWN_RULE, Step, constant
from nsm_gui.core.equations.trees import in_each_branch, substitute
from nsm_gui.core.notation import PRIME

_SHARE = parse_provision("whole * part / tested")


@dataclass(frozen=True, eq=False)
class Limited:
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
            > as_given[symbol] * (1 + ROUNDING)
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
                    f"{step.meaning}, in proportion below the tests",
                    force,
                    share,
                    step.unit,
                    OWN_RULE,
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
                OWN_RULE,
            )
        return names


def _limiting(function: str, end: str) -> Any:
    return lambda formula: ast.Call(ast.Name(function), [formula, ast.Name(end)], [])
