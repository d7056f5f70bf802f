"""EN 1992-1-1's shear resistance, with CNR-DT 200's strips or NSM bars."""

from collections.abc import Iterator
from dataclasses import replace

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Constant, Role, Step, constant, line, requires
from nsm_gui.core.equations.trees import Replacements, substitute
from nsm_gui.core.members.remarks import on_the_rule, on_the_verdict
from nsm_gui.core.members.web import EVERY_CRACK_IS_CROSSED
from nsm_gui.core.members.whole_beam import actions
from nsm_gui.core.members.whole_beam.actions import Combination
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM, SIDES, WRAP
from nsm_gui.core.provisions.library import aci_440_08, cnr_dt200_2004
from nsm_gui.core.provisions.routes import both, frp_end, nsm_shear
from nsm_gui.core.provisions.routes.eurocode_bending import EN_1992
from nsm_gui.core.provisions.routes.route import DETAILING, SHEAR, Plan
from nsm_gui.core.provisions.sources import B07, CNS
from nsm_gui.core.specimens.units import DEGREE, KN, MM, MM2, MPA, N_PER_MM

_CONCRETE = Cited("Shear resistance without stirrups", f"{EN_1992}, Eq. 6.2", Grade.AGREED)
_TRUSS = Cited("Shear resistance with stirrups", f"{EN_1992}, Eqs. 6.8 and 6.9", Grade.AGREED)
_STIRRUPS = Cited("Spacing and least amount of stirrups", EN_1992, Grade.RECALLED)
_WITH_FRP = Cited("FRP joins the stirrups at 45°", "CNR-DT 200 (2004)", Grade.RECALLED)
_STRIPS = Cited("Share of U strips", f"CNR-DT 200 (2004), after {B07}", Grade.SINGLE)
_AS_U = ours("A full wrap counts as U strips, and neither beyond its design strength")
_NO_SIDES = ours("Side strips earn nothing, as the source has a rule only for U strips")
_NSM_BOND = Cited("Bond of NSM bars in shear", f"ACI modified; {CNS}, Eq. 17", Grade.SINGLE)
_CROSSED = ours("A crack at 45° must cross half of the strips that it is credited with")
_AT_THE_SUPPORT = ours("The web is checked at the support for the steepest strut that suffices")

_CLOSE_STIRRUPS = requires(
    "Spacing of the stirrups",
    "s_w <= 0.75 * d_s",
    MM,
    _STIRRUPS,
    "the stirrups are further apart than 0.75 d, and do not count",
    SHEAR,
)
_IN_SHEAR = {
    **{name: f"{name}v" for name in ("w_f", "t_f", "E_f", "k_b", "gamma_fd", "L_e", "f_fe")},
    **{"q": "q_v", "G": "G_v", "z": "z_v", "h_w": "d_w", "V": "V_f0"},
}
_CLOSE_STRIPS = replace(
    EVERY_CRACK_IS_CROSSED.reading(_IN_SHEAR),
    clause=_CROSSED,
    otherwise="a crack could pass between the strips in shear, so they do not count",
    id=DETAILING,
)
_OF_THE_WEB = (
    line("Size factor", "k_d = min(1 + sqrt(200 / d_s), 2)", None, _CONCRETE),
    line("Ratio of the tension steel", "rho_l = min(A_s / (b * d_s), 0.02)", None, _CONCRETE),
    line("Lever arm", "z = 0.9 * d_s", MM, _TRUSS),
    line("Strength of cracked concrete", "k_nu = 0.6 * (1 - f_ck / 250)", None, _TRUSS),
)


def _plain(tag: str, where: str, has_stirrups: bool) -> Iterator[Step]:
    """They give V_c and V_p, by the partial factors that end in ``tag``."""
    t = tag
    stress = f"C_Rc / gamma_c{t} * k_d * (100 * rho_l * f_ck) ** (1 / 3)"
    concrete = f"V_c{t} = max({stress}, 0.035 * k_d**1.5 * sqrt(f_ck)) * b * d_s"
    yield line(f"Resistance without stirrups{where}", concrete, KN, _CONCRETE)
    yield line(f"Strength of the struts{where}", f"v_c{t} = b * k_nu * f_cd{t}", N_PER_MM, _TRUSS)
    ties = f"A_sw * f_yw / (gamma_s{t} * s_w)" if has_stirrups else "0"
    strength = line(f"Strength of the stirrups{where}", f"v_w{t} = {ties}", N_PER_MM, _TRUSS)
    resistance = f"Resistance without FRP{where}"
    if not has_stirrups:
        yield from (strength, line(resistance, f"V_p{t} = V_c{t}", KN, _CONCRETE))
        return
    yield both.counted_if(_CLOSE_STIRRUPS, strength)
    best = f"min(sqrt(max(v_c{t} / v_w{t} - 1, 1)), k_max) if v_w{t} > 0 else 1"
    yield line(f"Best cot θ of the struts{where}", f"k_t{t} = {best}", None, _TRUSS)
    yield line(f"The stirrups yield{where}", f"V_s{t} = v_w{t} * z * k_t{t}", KN, _TRUSS)
    crushing = f"V_m{t} = v_c{t} * z / (k_t{t} + 1 / k_t{t})"
    yield line(f"The struts crush{where}", crushing, KN, _TRUSS)
    yield line(resistance, f"V_p{t} = max(V_c{t}, min(V_s{t}, V_m{t}))", KN, _TRUSS)


def write(plan: Plan, ultimate: Combination) -> None:
    """V_c, V_p and V_R, and V_pA for an accident."""
    makeup = plan.makeup
    plan.add(_OF_THE_WEB, _plain("", "", makeup.has_stirrups))
    plan.add(_plain("A", ", in an accident", makeup.has_stirrups))
    both.stirrup_rules(plan, _CLOSE_STIRRUPS, "0.08 * sqrt(f_ck)", _STIRRUPS)
    steep = "V_c"
    if makeup.shear == NONE:
        plan.add(line("Resistance", "V_R = V_p", KN, _CONCRETE))
    else:
        steep = "max(V_c, V_45)"
        frp_share(plan)
        both.warn_of_idle_shear_frp(plan, _WITH_FRP)
        plan.add(
            line(
                "Resistance with FRP, at 45°",
                "V_45 = min(v_w * z + V_f, v_c * z / 2)",
                KN,
                _WITH_FRP,
            ),
            line("Resistance", "V_R = max(V_45, V_p)", KN, _WITH_FRP),
        )
    _at_the_support(plan, ultimate, steep)


def _at_the_support(plan: Plan, ultimate: Combination, steep: str) -> None:
    """``steep`` is the shear that is carried without flattening the struts."""
    makeup, meaning = plan.makeup, "Design shear at the support"
    if makeup.is_typed:
        plan.add(line(meaning, "V_E0 = V_Ed", KN, _TRUSS))
    else:
        shears = actions.shears_at(makeup, "0", "at the support", "0")
        plan.add(shears.steps, shears.combined(meaning, "V_E0", ultimate, _TRUSS))
    needed = f"1 if V_Ed <= {steep} or v_w <= 0 else min(max(V_Ed / (v_w * z), 1), k_t)"
    plan.add(
        line(
            "Least cot θ that carries the shear",
            f"k_t0 = {needed if makeup.has_stirrups else 1}",
            None,
            _AT_THE_SUPPORT,
        ),
        line("The struts crush there", "V_m0 = v_c * z / (k_t0 + 1 / k_t0)", KN, _TRUSS),
    )
    otherwise = "the web would crush at the support"
    plan.requirements.append(
        requires("The web at the support", "V_E0 <= V_m0", KN, _TRUSS, otherwise, SHEAR)
    )


def frp_share(plan: Plan) -> None:
    """V_f, a design value."""
    makeup = plan.makeup
    counted = line("Share of the FRP that counts", "V_f = V_f0", KN, _WITH_FRP)
    if makeup.shear == SIDES or makeup.is_open_in_tension:
        plan.add(constant("Share of the FRP", "V_f", 0, _NO_SIDES, unit=KN))
        plan.warnings.append(
            on_the_verdict(
                "Strips that are not closed round the tension side earn nothing in shear by the "
                "Eurocode route. Use U strips round that side, full wraps or NSM bars."
            )
        )
        return
    frp_end.design_strain(plan, makeup.shear_fibre, "v", " in shear")
    if makeup.shear == NSM:
        _bars(plan)
        plan.add(counted)
    else:
        plan.add(_strips(makeup.shear == WRAP), both.counted_if(_CLOSE_STRIPS, counted))
        plan.requirements.append(_CLOSE_STRIPS)


def _strips(is_wrap: bool) -> Iterator[Step]:
    yield constant("Angle of the crack", "theta", 45 * DEGREE.size, _WITH_FRP, unit=DEGREE)
    yield line("Depth over which a crack crosses them", "z_v = min(z, d_v)", MM, _CROSSED)
    yield line("Stress that counts", "f_fv = min(f_fev, E_fv * eps_dv / 1.1)", MPA, _AS_U)
    sheet = Sheet(cnr_dt200_2004.SHEAR.steps).renamed(_IN_SHEAR)
    for step in sheet.reading({"d_w": "d_v"} if is_wrap else {}):
        step = step.reading({"f_fev": "f_fv"})
        yield replace(step, role=Role.TERM, clause=_STRIPS)


def _bars(plan: Plan) -> None:
    makeup, provision = plan.makeup, aci_440_08.MODIFIED_BOND
    steps, printed = Sheet(provision.steps).steps, provision.failures[-1].printed
    assert printed is not None
    (coefficient,), exponent = printed.rounded, steps["b"]
    assert isinstance(exponent, Constant)
    of_the_bar: Replacements = {
        "A_f": "A_1v",
        "p_f": "p_bv",
        "a": coefficient.symbol,
        "b": exponent.value,
    }
    force = substitute(substitute(steps["F_b"].formula, {"tau": steps["tau"].formula}), of_the_bar)
    plan.add(replace(coefficient, clause=_NSM_BOND))
    plan.add(nsm_shear.share(makeup.bars_crossed, force, _NSM_BOND))
    plan.warnings.append(on_the_rule(nsm_shear.THIN_EVIDENCE))
    tests, behind = printed.evidence, "the tests behind the bond of NSM bars in shear"
    for name, wanted in (("fibre", makeup.shear_fibre), ("bar shape", makeup.shear_shape)):
        if wanted not in tests.categories[name]:
            plan.untested.append((SHEAR, f"{behind} lack the {name} “{wanted}”"))
    for meaning, test, unit, lack in (
        ("Area of a bar", f"A_1v <= {tests.ranges['Af'][1]}", MM2, "so large a bar"),
        ("Concrete", f"{tests.ranges['fcm'][0]} <= f_cm", MPA, "so weak a concrete"),
    ):
        otherwise = f"{behind} lack {lack}"
        plan.tested_if.append(requires(meaning, test, unit, _NSM_BOND, otherwise, SHEAR))
