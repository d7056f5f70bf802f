"""What keeps a pass from being a plain one: unmet rules that do not decide, and assumptions."""

from collections.abc import Iterator

from nsm_gui.core.design import verdicts
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.results import BeamCheck
from nsm_gui.core.members.whole_beam.inputs import U_STRIPS, WRAP
from nsm_gui.core.members.whole_beam.makeup import HALF_A_BEARING, WholeBeam
from nsm_gui.core.notation import listing
from nsm_gui.core.specimens.units import MM

_LIGHTEST_CONCRETE = 22e-6
"""In N/mm³, so that no ordinary concrete weighs less."""


def conditions(calculation: Calculation, checks: tuple[BeamCheck, ...]) -> Iterator[str]:
    plan = calculation.plan
    yield from (one.otherwise for one in plan.conditions if one.fails(calculation.terms))
    for check in checks:
        if check.id in plan.only_shown and check.passes is False and not check.waiver:
            yield f"{check.cause}, which decides only where the exposure is not interior"
    yield from _of_the_factors(calculation)
    yield from _of_the_loads(calculation)
    yield from _of_the_site(calculation.beam)


def _of_the_factors(calculation: Calculation) -> Iterator[str]:
    route, given, bond = calculation.route, calculation.beam.given, calculation.bond
    bolder = [
        f"{one.key} = {given[one.key]:g} in place of {one.default:g}"
        for one in route.inputs
        if isinstance(one.default, float)
        and (given[one.key] - one.default) * (1 if one.key in route.safer_if_lower else -1) > 0
    ]
    if bolder:
        yield f"the national choices must allow {listing(bolder)}"
    if bond and bond.factors.are_typed:
        yield "the bond factors are typed in, and the designer answers for them"
    if bond:
        yield from (f"it is taken that {one}" for one in verdicts.presumed(bond.trial.rule))


def _of_the_loads(calculation: Calculation) -> Iterator[str]:
    given = calculation.beam.given
    own_weight = _LIGHTEST_CONCRETE * given["b"] * given["h"]
    if given["gk"] < own_weight:
        yield "the permanent load is less than the member’s own weight, which it must include"
    elif calculation.beam.makeup.has_frp and _needs_props(calculation, own_weight):
        yield "the load at installation is less than the member’s own weight, so it must be propped"


def _needs_props(calculation: Calculation, own_weight: float) -> bool:
    given = calculation.beam.given
    if calculation.beam.makeup.is_typed:
        return bool(calculation.terms["eps_0"] <= 0)
    if not given.has("eps_0") or given["g0"] >= own_weight:
        return given["g0"] < own_weight
    unpropped = calculation.sheet.work({**calculation.known, "g_0": own_weight})
    return bool(unpropped["eps_0"] > calculation.terms["eps_0"])


def _of_the_site(beam: WholeBeam) -> Iterator[str]:
    given, makeup = beam.given, beam.makeup
    if round(given["end"], 6) < HALF_A_BEARING:
        near = given.case.show(given["end"], MM)
        yield f"the bearings must leave room for FRP that ends {near} from their middle"
    if makeup.is_slab and given["h"] > given["b"]:
        yield "the strip is deeper than it is wide, and must not be a beam, which has more rules"
    if makeup.shear == WRAP and makeup.is_tee:
        yield "the full wraps must pass through slots in the flange"
    goes_over_the_top = makeup.shear in (U_STRIPS, WRAP) or makeup.end_fibre
    if makeup.is_hogging and not makeup.is_tee and goes_over_the_top:
        yield "the strips or wraps must close over the top face, so there can be no slab on it"
