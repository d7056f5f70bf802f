"""Both routes' design share of the FRP in shear, as models of tests.

The Eurocode route credits side strips with nothing, so it has no model of them.
"""

from collections.abc import Iterator
from functools import partial

from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Requirement, Step, requires
from nsm_gui.core.members.web import WEB
from nsm_gui.core.members.whole_beam.inputs import NSM, SIDES, U_STRIPS, WRAP
from nsm_gui.core.provisions import shear_strips
from nsm_gui.core.provisions.library.route_models import (
    ACI,
    EUROCODE,
    design_model,
    for_a_table,
    plan_of,
)
from nsm_gui.core.provisions.provision import Provision
from nsm_gui.core.provisions.routes import both, nsm_shear
from nsm_gui.core.provisions.routes.route import Plan, Route
from nsm_gui.core.specimens.scopes import outside_scheme
from nsm_gui.core.specimens.techniques import Technique
from nsm_gui.core.specimens.units import MM

SCHEMES = {
    U_STRIPS: (Technique.U, "U strips"),
    SIDES: (Technique.SIDES, "side strips"),
    WRAP: (Technique.WRAP, "full wraps"),
    NSM: (Technique.NSM, "NSM bars"),
}
MOST_BARS_CROSSED = 20
"""Each bar has steps of its own, which every row shares."""

_SYMBOLS = {
    **{"b": "b_w", "d_s": "d", "s_v": "s", "eps_fuv": "eps_fu", "E_fv": "E_f"},
    **{"t_fv": "t_f", "w_fv": "w_f", "a_bv": "t_f", "b_bv": "w_f"},
    # A table has other terms of these names.
    **{"d_v": "d_b", "z": "z_s", "theta": "theta_c", "V_f": "V_fc"},
}
_DEPTH = _SYMBOLS["d_v"]
_BELOW_A_FLANGE = Sheet(WEB.steps).renamed({"d_v": _DEPTH}).steps[_DEPTH]
_ROUNDING = 1e-6
_ASSUMED = "What the route assumes"
_WITHIN_THE_WEB = requires(
    "Bonded depth", f"{_DEPTH} <= d", MM, _ASSUMED, "the bonded depth is greater than d"
)
_FEW_BARS = requires(
    "Bars crossed",
    f"{_DEPTH} <= {MOST_BARS_CROSSED + 1} * h_v",
    MM,
    _ASSUMED,
    f"a crack would cross more than the limit of {MOST_BARS_CROSSED} bars",
)


def _only_if_crossed(sheet: Sheet) -> Iterator[Step]:
    """A row's crack crosses as many bars as have a shorter part."""
    lengths = {f"F_v{bar}": f"L_v{bar}" for bar in range(1, MOST_BARS_CROSSED + 1)}
    for step in sheet:
        if length := lengths.get(step.symbol):
            crossed = requires("Crossed", f"{_ROUNDING} <= {length}", MM, _ASSUMED, "")
            step = both.counted_if(crossed, step)
        yield step


def _spacing_rules(plan: Plan) -> Iterator[Requirement]:
    """Strips that break one do not count, so they have no design value to compare with."""
    for rule in plan.requirements:
        if not {"s_vm", "z_v"}.isdisjoint(rule.reads):
            yield rule.reading(_SYMBOLS)


def _in_shear(route: Route, scheme: str) -> Provision:
    (technique, subject), is_nsm = SCHEMES[scheme], scheme == NSM
    plan = plan_of(
        route,
        shear=scheme,
        shear_shape="rectangular" * is_nsm,
        bars_crossed=MOST_BARS_CROSSED * is_nsm,
    )
    depth = () if scheme == WRAP else (_BELOW_A_FLANGE,)
    sheet = for_a_table(route, plan, WEB, _SYMBOLS, ("s_f", *(step.symbol for step in depth)))
    sheet = Sheet((shear_strips.SPACING_ALONG, *depth, *_only_if_crossed(sheet)))
    # ACI's reductions stand in the whole resistance.
    result = "V_R" if route is ACI else _SYMBOLS["V_f"]
    return design_model(
        route,
        plan,
        WEB,
        sheet.reading({"V_c": 0, "V_s": 0}),
        result,
        scope=partial(outside_scheme, scheme=technique),
        rules=(_WITHIN_THE_WEB, *((_FEW_BARS,) if is_nsm else _spacing_rules(plan))),
        suffix=f"shear-{scheme}",
        subject=subject,
        caveat="It is the FRP’s share in a beam without stirrups."
        + f" {nsm_shear.THIN_EVIDENCE}" * is_nsm,
    )


MODELS = {
    (route.id, scheme): _in_shear(route, scheme)
    for scheme in SCHEMES
    for route in (EUROCODE, ACI)
    if (route, scheme) != (EUROCODE, SIDES)
}
"""By route and scheme."""
