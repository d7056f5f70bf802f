"""What both routes share: demands, the strain at installation, service stresses and lengths."""

import ast
from dataclasses import replace
from functools import cache

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.steps import Requirement, Step, constant, line, requires
from nsm_gui.core.mechanics import cracked
from nsm_gui.core.members.whole_beam import actions
from nsm_gui.core.members.whole_beam.actions import Combination, Effects
from nsm_gui.core.provisions.routes import route
from nsm_gui.core.provisions.routes.route import Plan
from nsm_gui.core.specimens.units import KN, KNM, MM, MPA, PER_MIL

ACI = "ACI 440.2R-17"
ONE_STEEL = {"f_y2": "f_y", "E_s2": "E_s"}

_ENVIRONMENT = {
    "interior": {"carbon": 0.95, "glass": 0.75, "aramid": 0.85},
    "exterior": {"carbon": 0.85, "glass": 0.65, "aramid": 0.75},
    "aggressive": {"carbon": 0.85, "glass": 0.50, "aramid": 0.70},
}
_CREEP = {"carbon": 0.55, "glass": 0.20, "aramid": 0.30}

_EXPOSURE = Cited("Environmental factor", ACI, Grade.AGREED)
_INSTALLED = Cited("Strain at installation", ACI, Grade.AGREED)
_SERVICE = Cited("Stresses in service", ACI, Grade.AGREED)
_STEEL_LIMIT = Cited("Limit of the steel’s stress", ACI, Grade.AGREED)
_CONCRETE_LIMIT = Cited("Limit of the concrete’s stress", ACI, Grade.SINGLE)
_CREEP_LIMIT = Cited("Limit against creep rupture", ACI, Grade.AGREED)
_SHIFT = ours("Lengths of FRP are measured from the moment shifted by d towards the support")
_TYPED = ours("A typed design action counts only where it exceeds the route’s own")
NEVER_LESS = ours("A strengthened section never resists less than the plain one")


def environment(exposure: str, fibre: str, tag: str = "", whose: str = "") -> Step:
    meaning = f"Environmental factor{whose}, {fibre} in {exposure} exposure"
    return constant(meaning, f"C_E{tag}", _ENVIRONMENT[exposure][fibre], _EXPOSURE)


def counted_if(requirement: Requirement, step: Step) -> Step:
    """Zero where the requirement fails."""
    return replace(step, formula=ast.IfExp(requirement.test, step.formula, ast.Constant(0.0)))


def _at_least_typed(step: Step, typed: str) -> tuple[Step, ...]:
    own = replace(step, symbol=f"{step.symbol}0", meaning=f"{step.meaning}, by the route")
    equation = f"{step.symbol} = max({own.symbol}, {typed}) if given({typed}) else {own.symbol}"
    return own, line(step.meaning, equation, step.unit, _TYPED)


def design_actions(plan: Plan, ultimate: Combination, clause: str) -> Effects:
    """M_Ed and V_Ed. Returns the moments at the section where bending is checked."""
    makeup = plan.makeup
    peak = actions.greatest_moments(makeup, "m", "", ultimate)
    shears = actions.shears_at(makeup, "d", "at d from the support", "d_s")
    moment = peak.combined("Design moment", "M_Ed", ultimate, clause)
    shear = shears.combined("Design shear", "V_Ed", ultimate, clause)
    plan.add(peak.steps, shears.steps)
    if makeup.is_typed:
        plan.add(_at_least_typed(moment, "M_Et"), _at_least_typed(shear, "V_Et"))
    else:
        plan.add(moment, shear)
    section, demand = peak, "M_Ed"
    if makeup.is_off_peak:
        section, demand = actions.moments_at(makeup.points, "b", " there"), "M_Eb"
        plan.add(section.steps, section.combined("Design moment there", demand, ultimate, clause))
    plan.requirements += [
        requires(
            "Bending", f"{demand} <= M_R", KNM, clause, "the moment is too great", route.BENDING
        ),
        requires("Shear", "V_Ed <= V_R", KN, clause, "the shear is too great", route.SHEAR),
    ]
    return section


def if_the_frp_is_lost(
    plan: Plan, combination: Combination, clause: str, moment: str, shear: str
) -> None:
    """``moment`` and ``shear`` are the plain beam's resistances in that situation."""
    where, by_analogy = (
        " if the FRP is lost",
        Cited(
            "Shear that the beam must carry without its FRP",
            "By analogy with bending",
            Grade.RECALLED,
        ),
    )
    moments = actions.greatest_moments(plan.makeup, "n", where, combination)
    shears = actions.shears_at(plan.makeup, "d", "at d from the support", "d_s")
    plan.add(
        moments.steps,
        moments.combined(f"Moment{where}", "M_En", combination, clause),
        shears.combined(f"Shear{where}", "V_En", combination, by_analogy),
    )
    lost = "the beam would not stand if fire or damage took the FRP"
    plan.requirements += [
        requires("Bending, FRP lost", f"M_En <= {moment}", KNM, clause, lost, route.WITHOUT_FRP),
        requires(
            "Shear, FRP lost", f"V_En <= {shear}", KN, by_analogy, lost, route.SHEAR_WITHOUT_FRP
        ),
    ]


@cache
def _installed(symbol: str, moment: str) -> Step:
    strain = f"{moment} * (d_f - x_cr) / (E_c * I_cr)"
    equation = f"{symbol} = max({strain}, eps_0t) if given(eps_0t) else {strain}"
    return line(
        "Strain of the concrete at the FRP, when it is installed", equation, PER_MIL, _INSTALLED
    )


def initial_strain(plan: Plan, moments: Effects, bending: Effects) -> str:
    """Its symbol, which is eps_0 at the section where bending is checked."""
    symbol = "eps_0" if moments.tag == bending.tag else f"eps_0{moments.tag}"
    plan.add(cracked.before_strengthening(plan.makeup.has_flange))
    plan.add(_installed(symbol, moments.symbol("I")))
    return symbol


def service_stresses(plan: Plan, bending: Effects, lasting: str, clause: str) -> None:
    """``lasting`` is the load against which the FRP must not creep to rupture."""
    makeup, full = plan.makeup, ("G + Q",)
    moments = actions.greatest_moments(makeup, "s", " in service", full)
    initial = initial_strain(plan, moments, bending) if makeup.has_frp else None
    plan.add(
        moments.steps,
        moments.combined("Moment in service", "M_Es", full, _SERVICE),
        cracked.in_service(makeup.has_flange, makeup.has_frp),
        cracked.curvature("Curvature in service", "kappa_s", "M_Es", initial, _SERVICE),
        line("Stress of the steel", "sigma_s = E_s * kappa_s * (d_s - x_el)", MPA, _SERVICE),
        line("Stress of the concrete", "sigma_c = E_c * kappa_s * x_el", MPA, _SERVICE),
    )
    plan.requirements += [
        requires(
            "Steel stress",
            "sigma_s <= 0.8 * f_y",
            MPA,
            _STEEL_LIMIT,
            "the steel is stressed too highly in service",
            route.STEEL_STRESS,
        ),
        requires(
            "Concrete stress",
            "sigma_c <= 0.6 * f_ck",
            MPA,
            _CONCRETE_LIMIT,
            "the concrete is stressed too highly in service",
            route.CONCRETE_STRESS,
        ),
    ]
    if makeup.has_frp:
        _creep_rupture(plan, bending, lasting, clause)


def _creep_rupture(plan: Plan, bending: Effects, lasting: str, clause: str) -> None:
    makeup = plan.makeup
    moments = actions.greatest_moments(makeup, "l", " for creep", (f"{lasting} - I",))
    initial = initial_strain(plan, moments, bending)
    stress = f"sigma_f = E_f * max(kappa_l * (d_f - x_el) - {initial}, 0)"
    plan.add(
        moments.steps,
        moments.combined("Lasting moment", "M_El", (lasting,), clause),
        cracked.curvature("Curvature under it", "kappa_l", "M_El", initial, _SERVICE),
        line("Lasting stress of the FRP", stress, MPA, _SERVICE),
    )
    plan.requirements.append(
        requires(
            "Creep rupture",
            f"sigma_f <= {_CREEP[makeup.fibre]} * C_E * f_fk",
            MPA,
            _CREEP_LIMIT,
            "the FRP could rupture by creep",
            route.FRP_STRESS,
        )
    )


def frp_in_bending(plan: Plan, bending: Effects, ultimate: Combination) -> None:
    """C_E, eps_0, and the lengths l_p and l_b from the FRP's end to two shifted sections."""
    makeup = plan.makeup
    plan.add(environment(makeup.exposure, makeup.fibre))
    initial_strain(plan, bending, bending)
    past, checked = (f"Length past the section that {s}" for s in ("first needs FRP", "is checked"))
    if makeup.is_typed:
        plan.add(line(past, "l_p = l_a - d_s", MM, _SHIFT), line(checked, "l_b = l_p", MM, _SHIFT))
    else:
        first = "From a support to where the moment first exceeds that without FRP, or peaks"
        x = f"x_{bending.tag}"
        plan.add(
            actions.first_above(first, "x_r", makeup, ultimate, "M_p"),
            line(past, "l_p = x_r - d_s - a_e", MM, _SHIFT),
            line(
                checked,
                f"l_b = min({x}, L - {x}) - d_s - a_e",
                MM,
                _SHIFT,
            ),
        )
    plan.warns_unless += [
        requires(
            "The FRP adds strength",
            "M_p < M_S",
            KNM,
            NEVER_LESS,
            "The FRP reaches its limit below the moment that the beam resists without it.",
        ),
        requires(
            "The rupture strain is the one given",
            "eps_fk <= 1.001 * eps_fu",
            PER_MIL,
            "Linear FRP",
            "The rupture strain is taken as strength over modulus, which is less than the one "
            "given.",
        ),
    ]


def runs_past(least: str) -> Requirement:
    return requires(
        "The FRP runs past the section that first needs it",
        f"{least} <= l_p",
        MM,
        _SHIFT,
        "the FRP ends too near the section that first needs it",
        route.ANCHORAGE,
    )


def covers_the_moment(plan: Plan) -> None:
    """Part of bending, so that waiving the anchorage cannot hide a section without FRP."""
    overlap = "l_r = l_p if M_Ed > M_p else 0"
    plan.add(line("Length past the part that needs FRP", overlap, MM, _SHIFT))
    plan.requirements.append(
        requires(
            "The FRP covers all that needs it",
            "0 <= l_r",
            MM,
            _SHIFT,
            "the moment is too great for the beam beyond the FRP’s end",
            route.BENDING,
        )
    )


def effective_flange(plan: Plan, overhang: str, clause: str) -> None:
    """``overhang`` is the most that counts on each side of the web, and reads h_f and L."""
    if not plan.makeup.is_tee:
        return
    in_tension = {"b_eff": "b_t", "h_f": "h_t"} if plan.makeup.is_hogging else {}
    otherwise = "the flange is wider than the code’s effective width can be"
    rule = requires("Flange", f"b_eff <= b + 2 * {overhang}", MM, clause, otherwise, route.BENDING)
    plan.conditions.append(rule.reading(in_tension))


def warn_of_idle_shear_frp(plan: Plan, clause: str) -> None:
    idle = "The FRP in shear adds nothing to what the beam resists without it."
    plan.warns_unless.append(requires("The FRP adds shear", "V_p < V_R", KN, clause, idle))


def stirrup_rules(plan: Plan, close_enough: Requirement, least: str, clause: str) -> None:
    """``least`` is the least stress of the stirrups, spread over the web."""
    if plan.makeup.is_slab:
        return
    ratio = "A_sw * f_yw / (b * s_w)" if plan.makeup.has_stirrups else "0"
    plan.add(
        line("Strength of the stirrups, spread over the web", f"sigma_w = {ratio}", MPA, clause)
    )
    plan.conditions += [close_enough] * plan.makeup.has_stirrups
    plan.conditions.append(
        requires(
            "Least stirrups",
            f"{least} <= sigma_w",
            MPA,
            clause,
            "the beam has less than the least stirrups that the code asks for",
            route.SHEAR,
        )
    )
