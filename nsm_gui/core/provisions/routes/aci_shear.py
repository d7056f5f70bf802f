"""ACI 440.2R-17 with ACI 318-14: the shear resistance."""

from dataclasses import replace

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Role, constant, line, requires
from nsm_gui.core.members.remarks import on_the_rule
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM, SIDES, WRAP
from nsm_gui.core.provisions.library import aci_440_08
from nsm_gui.core.provisions.routes import both, frp_end, nsm_shear
from nsm_gui.core.provisions.routes.both import ACI
from nsm_gui.core.provisions.routes.route import DETAILING, SHEAR, Plan
from nsm_gui.core.specimens.units import KN, MM, PER_MIL

_CODE = Cited("Shares of the concrete and the stirrups", "ACI 318-14", Grade.AGREED)
_STIRRUPS = Cited(
    "Spacing and least amount of stirrups, and no credit for f′c over 69 MPa in shear",
    "ACI 318-14",
    Grade.RECALLED,
)
_MOST = Cited("Greatest share of stirrups and FRP", f"{ACI}, 11.4.3", Grade.AGREED)
_STRIPS = Cited("Share of strips and wraps in shear", ACI, Grade.AGREED)
_SPACING = Cited("Spacing of strips", ACI, Grade.AGREED)
_OLDER_SPACING = Cited("Spacing of wide strips", "ACI 440.2R-08", Grade.RECALLED)
_OPEN_IN_TENSION = ours("U strips that are open towards the tension side count as side strips")
_NSM_BOND = Cited("Bond of NSM bars in shear", "After De Lorenzis and Nanni", Grade.RECALLED)
_WHOSE = " in shear"

_CLOSE_STIRRUPS = requires(
    "Spacing of the stirrups",
    "s_w <= min(d_s / 2, 610)",
    MM,
    _STIRRUPS,
    "the stirrups are further apart than d/2 or 610 mm (24 in), and do not count",
    SHEAR,
)
_CLOSE_STRIPS = requires(
    "Spacing of the strips",
    "s_v <= s_vm",
    MM,
    _SPACING,
    "the strips in shear are too far apart, and do not count",
    DETAILING,
)


def write(plan: Plan) -> None:
    """V_c, V_p and V_R."""
    makeup = plan.makeup
    plan.add(
        constant("Strength reduction in shear", "phi_v", 0.75, _CODE, Role.SAFETY),
        line("Share of the concrete", "V_c = 0.17 * sqrt(min(f_ck, 69)) * b * d_s", KN, _CODE),
        line("Most that stirrups and FRP may add", "V_m = 0.66 * sqrt(f_ck) * b * d_s", KN, _MOST),
        line("Resistance without FRP", "V_p = phi_v * (V_c + V_s)", KN, _CODE),
    )
    stirrups = "min(A_sw * min(f_yw, 420) * d_s / s_w, V_m)" if makeup.has_stirrups else "0"
    share = line("Share of the stirrups", f"V_s = {stirrups}", KN, _CODE)
    plan.add(both.counted_if(_CLOSE_STIRRUPS, share) if makeup.has_stirrups else share)
    both.stirrup_rules(plan, _CLOSE_STIRRUPS, "max(0.062 * sqrt(f_ck), 0.35)", _STIRRUPS)
    if makeup.has_stirrups:
        _heavily_loaded_stirrups(plan)
    if makeup.shear == NONE:
        plan.add(line("Resistance", "V_R = V_p", KN, _CODE))
        return
    frp_share(plan)
    both.warn_of_idle_shear_frp(plan, _MOST)
    counted = line("Share of the FRP that counts", "V_f = min(V_f0, V_m - V_s)", KN, _MOST)
    if makeup.shear != NSM:
        _spacing(plan)
        counted = both.counted_if(_CLOSE_STRIPS, counted)
    plan.add(counted, line("Resistance", "V_R = phi_v * (V_c + V_s + psi_v * V_f)", KN, _STRIPS))


def _heavily_loaded_stirrups(plan: Plan) -> None:
    plan.add(
        line(
            "Greatest spacing of the stirrups",
            "s_wm = min(d_s / 4, 300) if V_Ed / phi_v - V_c > V_m / 2 else none",
            MM,
            _STIRRUPS,
        )
    )
    otherwise = "under this much shear the stirrups should be within d/4 of each other"
    plan.conditions.append(
        requires("Spacing under heavy shear", "s_w <= s_wm", MM, _STIRRUPS, otherwise, SHEAR)
    )


def frp_share(plan: Plan) -> None:
    """V_f0, and its reduction psi_v."""
    makeup = plan.makeup
    frp_end.design_strain(plan, makeup.shear_fibre, "v", _WHOSE)
    psi = 0.95 if makeup.shear == WRAP else 0.85
    plan.add(constant("Reduction of the FRP’s share in shear", "psi_v", psi, _STRIPS, Role.SAFETY))
    if makeup.shear == NSM:
        bond = Sheet(aci_440_08.BOND.steps).reading({"p_f": "p_bv", "tau": "tau_v"}).steps
        plan.add(replace(bond["tau"], symbol="tau_v", role=Role.TERM, clause=_NSM_BOND))
        plan.add(nsm_shear.share(makeup.bars_crossed, bond["F_b"].formula, _NSM_BOND))
        plan.warnings.append(on_the_rule(nsm_shear.THIN_EVIDENCE))
        return
    strain, clause = "0.75 * eps_dv", _STRIPS
    if makeup.shear != WRAP:
        is_open = makeup.shear == SIDES or makeup.is_open_in_tension
        plan.add(frp_end.bond_reduction("v", _WHOSE, "d_v", 1 + is_open))
        strain = "k_vv * eps_dv"
        clause = _OPEN_IN_TENSION if makeup.is_open_in_tension else clause
    plan.add(
        line("Effective strain in shear", f"eps_fv = min(0.004, {strain})", PER_MIL, clause),
        line(
            "Share of the strips",
            "V_f0 = 2 * t_fv * w_fv * E_fv * eps_fv * (sin(beta) + cos(beta)) * d_v / s_v",
            KN,
            _STRIPS,
        ),
    )


def _spacing(plan: Plan) -> None:
    plan.add(
        line(
            "Greatest spacing, as for stirrups",
            "s_vs = min(d_s / 2, 600) / 2 if V_s + V_f0 > V_m / 2 else min(d_s / 2, 600)",
            MM,
            _SPACING,
        ),
        line("Greatest spacing", "s_vm = max(s_vs, w_fv + d_s / 4)", MM, _OLDER_SPACING),
    )
    plan.requirements.append(_CLOSE_STRIPS)
