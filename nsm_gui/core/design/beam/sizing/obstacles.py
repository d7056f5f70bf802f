"""What stands in the way of a pass, in words that an engineer can act on."""

from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.editing import Changes
from nsm_gui.core.design.beam.results import BeamCheck, RouteResult
from nsm_gui.core.design.beam.sizing.screening import Trials
from nsm_gui.core.members.case import CaseError
from nsm_gui.core.members.whole_beam.inputs import NONE, WRAP
from nsm_gui.core.numbers import rounded_up
from nsm_gui.core.provisions.routes import route
from nsm_gui.core.provisions.routes.route import SHEAR
from nsm_gui.core.specimens.units import PER_MIL

_ANY_WRAP: Changes = {
    "technique": NONE, "shear_frp": WRAP, "shear_wf": 10.0, "shear_s": 10.0, "shear_tf": 1.0,
    "shear_Ef": 100.0, "shear_eps_fu": 0.01, "shear_fibre": None, "shear_ply": None,
    "shear_beta": None, "shear_dfv": None, "shear_name": None,
}  # fmt: skip
_ENDLESS = 1e12

_IF_LOST = (
    "No FRP can help, as this check takes it to be lost. Lower the load, enlarge the section or "
    "add {}; or waive the check, with a reason, if the FRP is protected from fire and damage."
)
REMEDIES = {
    route.WITHOUT_FRP: _IF_LOST.format("steel"),
    route.SHEAR_WITHOUT_FRP: _IF_LOST.format("steel stirrups"),
    route.BENDING: "Add a larger or stiffer product to the list, or lower the load.",
    route.ANCHORAGE: "Add a thinner product to the list, or make room for a longer anchorage.",
    route.FRP_END: "Add a sheet for the wrap to the list, or an NSM product, which needs none.",
    SHEAR: "Add a sheet or another NSM product to the list, change the scheme, or lower the load.",
    route.STEEL_STRESS: "Take load off while the FRP is installed, or add a stiffer product.",
    route.CONCRETE_STRESS: "FRP hardly changes it. Lower the load, or enlarge the section.",
    route.FRP_STRESS: "Add a carbon product to the list, or lower the lasting load.",
    route.DETAILING: "Check the cover and the steel’s depth, or add a smaller or a bonded product.",
}
NO_YIELD = "More FRP makes that worse: the compression zone needs more concrete or top steel."
SLAB_IN_SHEAR = "No shear FRP is offered for a slab. Lower the load, or thicken the slab."


def reached(check: BeamCheck) -> str:
    """Its utilisation for a sentence, never smaller than it is."""
    return "no resistance" if check.utilisation is None else rounded_up(check.utilisation, 2)


def does_not_yield(check: BeamCheck) -> bool:
    """Bending's one requirement on a strain."""
    others = (part for part in check.parts if part.unit is PER_MIL)
    return check.id == route.BENDING and any(not part.passes for part in others)


def beyond_shear_frp(trials: Trials) -> str:
    """Why no amount of shear FRP would do, or nothing. Call it under ``np.errstate``."""
    try:
        beam = trials.beam(_ANY_WRAP)
    except CaseError:
        return ""
    if beam.makeup.is_slab:
        return SLAB_IN_SHEAR
    calculation = Calculation(trials.route, beam, None, {"V_f0": _ENDLESS})
    terms = calculation.terms
    failing = next((one for one in calculation.requirements(SHEAR) if one.fails(terms)), None)
    if failing is None:
        return ""
    needed, provided = failing.sides(terms)
    least = rounded_up(needed / provided, 2)
    return (
        f"No FRP can help: with any amount the web would crush, at a utilisation of {least}. "
        "Lower the load, or widen the web."
    )


def in_the_way(result: RouteResult, check_id: str, nearest: str = "", remedy: str = "") -> str:
    """``nearest`` describes the layout that gave this result, if it has FRP."""
    check = result.check(check_id)
    assert check is not None
    is_over = check.is_strength and (check.utilisation or 0) > 1
    if nearest and is_over:
        which = "can be built" if check_id in (route.BENDING, SHEAR) else "carries the moment"
        how_near = (
            f" The best utilisation of a layout that {which} is {reached(check)}, with {nearest}."
        )
    elif nearest:
        how_near = f" The nearest layout is {nearest}."
    else:
        how_near = f" Its utilisation is {reached(check)}." * is_over
    remedy = remedy or (NO_YIELD if does_not_yield(check) else REMEDIES[check_id])
    return f"“{check.name}” stands in the way: {check.cause}.{how_near} {remedy}"
