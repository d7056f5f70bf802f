"""From a route's calculation to its checks, and to all that a verdict must state."""

import math
from collections.abc import Iterator

from nsm_gui.core.design import verdicts
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.check import waiver_key
from nsm_gui.core.design.beam.conditions import conditions
from nsm_gui.core.design.beam.results import BeamCheck, RouteResult
from nsm_gui.core.design.cautions import factor_warnings
from nsm_gui.core.design.engine import factors_of
from nsm_gui.core.design.results import Quantity, Verification
from nsm_gui.core.design.verdicts import OVERRIDE_SCOPE
from nsm_gui.core.equations.steps import Requirement
from nsm_gui.core.members.remarks import Remark, on_the_verdict, ranked
from nsm_gui.core.notation import Symbol, text
from nsm_gui.core.provisions.routes.route import ANCHORAGE, BENDING, CHECK_NAMES, DETAILING
from nsm_gui.core.typesetting import typeset


def route_result(calculation: Calculation) -> RouteResult:
    """Call it under ``np.errstate``."""
    calculation.to_worst_section()
    made = {one.id for one in calculation.plan.requirements}
    checks = tuple(_check(calculation, name) for name in CHECK_NAMES if name in made)
    bond = calculation.bond
    return RouteResult(
        calculation.route,
        calculation=calculation,
        checks=checks,
        conditions=tuple(conditions(calculation, checks)),
        overrides=tuple(_overrides(calculation)),
        remarks=ranked(_warnings(calculation)),
        factors=tuple(_factors(calculation)),
        factor_source=bond.factors.origin(bond.trial.rule.provision) if bond else "",
    )


def _verified(calculation: Calculation, one: Requirement) -> Verification:
    needed, provided = map(float, one.sides(calculation.terms))
    passes = bool(one.is_made(calculation.terms) and not one.fails(calculation.terms))
    return Verification(
        one.id,
        one.meaning,
        needed,
        provided,
        one.unit,
        passes,
        one.clause,
        one.otherwise,
        one.id != DETAILING,
    )


def _check(calculation: Calculation, name: str) -> BeamCheck:
    parts = tuple(_verified(calculation, one) for one in calculation.requirements(name))
    waiver = calculation.beam.given.words.get(waiver_key(name), "")
    decides = not waiver and name not in calculation.plan.only_shown
    reasons = withheld(calculation, name)
    if any(math.isnan(part.demand - part.resistance) for part in parts):
        reasons.append(f"“{CHECK_NAMES[name]}” has no value for these inputs")
    return BeamCheck(name, _shown(parts), parts, decides, waiver, "; ".join(reasons))


def _shown(parts: tuple[Verification, ...]) -> Verification:
    """The first, unless it holds and one in the same unit fails. Of mere rules, the tightest."""

    def tightness(part: Verification) -> tuple[bool, float]:
        return not part.passes, math.inf if part.utilisation is None else round(part.utilisation, 9)

    first = parts[0]
    if not first.is_strength:
        return max(parts, key=tightness)
    return next((part for part in parts if not part.passes and part.unit == first.unit), first)


def _doubts(calculation: Calculation) -> list[tuple[str, str]]:
    plan = calculation.plan
    beyond = ((one.id, one.otherwise) for one in plan.tested_if if one.fails(calculation.terms))
    return [*plan.untested, *beyond]


def withheld(calculation: Calculation, check: str) -> list[str]:
    """Why a check can have no verdict, whatever the number of bars and their length."""
    if check == DETAILING:
        return []
    reasons = [one.otherwise for one in calculation.plan.valid_if if one.fails(calculation.terms)]
    if calculation.bond and check in (BENDING, ANCHORAGE):
        reasons.append(calculation.bond.trial.withheld)
    if OVERRIDE_SCOPE not in calculation.beam.given.words:
        reasons += (doubt for name, doubt in _doubts(calculation) if name == check)
    return list(filter(None, reasons))


def _overrides(calculation: Calculation) -> Iterator[tuple[str, str]]:
    given = calculation.beam.given
    if calculation.bond:
        yield from calculation.bond.trial.overrides
    if OVERRIDE_SCOPE in given.words:
        doubts = ((doubt, OVERRIDE_SCOPE) for _, doubt in _doubts(calculation))
        yield from verdicts.stated(doubts, given)


def _warnings(calculation: Calculation) -> Iterator[Remark]:
    plan, bond = calculation.plan, calculation.bond
    broken = (one.otherwise for one in plan.warns_unless if one.fails(calculation.terms))
    yield from (on_the_verdict("{}", typeset(one)) for one in broken)
    yield from plan.warnings
    if bond:
        yield from factor_warnings(bond.trial, bond.factors.calibration)
        if stricter := bond.trial.rule.offer.stricter:
            yield on_the_verdict("{}", stricter[1])


def _factors(calculation: Calculation) -> Iterator[Quantity]:
    if calculation.bond:
        of_the_bond = factors_of(calculation.bond.trial)
        yield from (one for one in of_the_bond if one.key not in calculation.route.factors)
    for symbol in calculation.route.factors:
        if symbol in calculation.sheet or symbol in calculation.known:
            yield Quantity(symbol, text("{}", Symbol(symbol)), float(calculation.terms[symbol]))
