"""Makes a model of a table from a route's plan for a whole beam. No formula is written here.

Such a model gives a design value. It is therefore assessed only on request, beside models that
estimate a test, and is no rule of the checks of one section.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Requirement, Role, Step, constant, requires
from nsm_gui.core.materials import CONCRETE_CLASSES, MEAN_OVER_CHARACTERISTIC
from nsm_gui.core.members.member import Member
from nsm_gui.core.members.whole_beam.inputs import NONE
from nsm_gui.core.members.whole_beam.makeup import Makeup
from nsm_gui.core.provisions.provision import Provision, Selection
from nsm_gui.core.provisions.routes import aci, eurocode
from nsm_gui.core.provisions.routes.route import Plan, Route
from nsm_gui.core.provisions.sources import Source
from nsm_gui.core.specimens.account import Cause, Reason
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import MPA

ACI, EUROCODE = aci.ROUTE, eurocode.ROUTE
DESIGN_VALUE = (
    "It gives the design value of the whole-beam check, with its safety factors, so it is no "
    "estimate of a test. It takes fck = f′c = fcm − 8 MPa, the steel and the FRP as the table "
    "gives them, and the environmental factor of carbon indoors."
)

_SOURCES = {
    ACI: Source("ACI", "440.2R-17, as the whole-beam check applies it"),
    EUROCODE: Source("NSM Studio", "the Eurocode route of the whole-beam check"),
}
_WEAKEST = requires("Concrete", f"{CONCRETE_CLASSES[0].fck} <= f_ck", MPA, "The weakest class", "")
_TEST_BEAM = Makeup(
    technique=NONE,
    fibre="carbon",
    shape="",
    is_one_bar=False,
    exposure="interior",
    is_typed=True,  # so not under a uniform load
    points=(),
    is_hogging=False,
    is_slab=False,
    is_tee=False,
    has_stirrups=False,
    end_fibre="",
    shear=NONE,
    shear_fibre="carbon",
    shear_shape="",
    bars_crossed=0,
    is_sustained=False,
)


def plan_of(route: Route, **makeup: Any) -> Plan:
    return route.plan(replace(_TEST_BEAM, **makeup))


def for_a_table(
    route: Route, plan: Plan, member: Member, symbols: Mapping[str, str], cells: Iterable[str]
) -> Sheet:
    """The plan under other ``symbols``, with the route's default choices and all its factors.

    The table gives the terms ``cells`` in place of their steps.
    """
    given = {*cells, *(step.symbol for step in member.tests.steps)}
    defaults = (
        constant(f"Default choice: {one.meaning.lower()}", one.symbol, one.default, route.name)
        for one in route.inputs
        if isinstance(one.default, float)
    )
    return Sheet(
        replace(step, role=Role.TERM) if step.role is Role.SAFETY else step
        for step in Sheet((*defaults, *plan.steps)).renamed(symbols)
        if step.symbol not in given
    )


def breaks(table: SpecimenTable, member: Member, steps: Iterable[Step], rule: Requirement) -> Mask:
    """False for a row that lacks what it would take to tell."""
    symbols, sheet = member.tests.symbols, Sheet((*member.tests.steps, *steps))
    needed = sheet.inputs(*rule.reads)
    known = {symbol: table.values(name) for name, symbol in symbols.items() if symbol in needed}
    with np.errstate(all="ignore"):
        return np.broadcast_to(rule.fails(sheet.work(known)), len(table))


def _refusal(rule: Requirement) -> str:
    """In terms of the table's mean strength."""
    least, most = rule.sides({"f_ck": np.nan})
    side, limit = ("above", most) if np.isnan(least) else ("below", least)
    return f"fcm {side} {limit + MEAN_OVER_CHARACTERISTIC:g} MPa, which the route does not cover"


def design_model(
    route: Route,
    plan: Plan,
    member: Member,
    sheet: Sheet,
    result: str,
    *,
    scope: Callable[[SpecimenTable], Iterable[Reason]],
    rules: Iterable[Requirement] = (),
    suffix: str,
    subject: str,
    caveat: str,
) -> Provision:
    """It leaves out the beams that the route refuses, and those that break one of ``rules``."""
    rules = tuple(rules)

    def excludes(table: SpecimenTable) -> Iterator[Reason]:
        yield from scope(table)
        for rule in (*plan.valid_if, _WEAKEST):
            yield Reason(breaks(table, member, sheet, rule), _refusal(rule), Cause.SCOPE)
        for rule in rules:
            yield Reason(breaks(table, member, sheet, rule), rule.otherwise, Cause.SCOPE)

    return Provision(
        id=f"{route.id}-{suffix}",
        name=f"{subject[0].upper()}{subject[1:]}, {route.name} design value",
        members=(member,),
        sources=(_SOURCES[route],),
        steps=tuple(sheet.up_to(result)),
        is_factored=True,
        selection=Selection(excludes),
        caveat=f"{DESIGN_VALUE} {caveat}",
        assessed=False,
        calibrated=False,
        offer=None,
    )
