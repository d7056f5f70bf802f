"""The route of ACI 440.2R-17."""

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import line, requires
from nsm_gui.core.members.case import Input
from nsm_gui.core.members.remarks import on_the_rule
from nsm_gui.core.members.whole_beam import actions
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM
from nsm_gui.core.provisions.library import aci_440_08
from nsm_gui.core.provisions.routes import aci_bending, aci_shear, both, frp_end
from nsm_gui.core.provisions.routes.both import ACI
from nsm_gui.core.provisions.routes.route import ANCHORAGE, BENDING, Plan, Route
from nsm_gui.core.specimens.units import KNM, MM, MPA, PER_MIL

_ULTIMATE = ("1.4 * G", "1.2 * G + 1.6 * Q")
_TAKES = {**both.ONE_STEEL, "f_c": "f_ck"}

_LOAD = Cited("Load factors", "ACI 318-14", Grade.RECALLED)
_LOST = Cited("Load that the beam must carry without its FRP", ACI, Grade.AGREED)
_LOST_SUSTAINED = Cited(
    "All of a sustained live load must be carried without the FRP", ACI, Grade.SINGLE
)
_WEAKEST = Cited("Weakest concrete that may be strengthened", ACI, Grade.SINGLE)
_LASTING = ours("Creep rupture is checked under all the service load")
_NSM_LENGTH = Cited("Development length of NSM bars", ACI, Grade.AGREED)
_EBR_LENGTH = Cited("Development length of bonded FRP, past the cracked zone", ACI, Grade.SINGLE)
_END = Cited("Shear that the FRP’s end takes without a wrap", ACI, Grade.RECALLED)
_WEAKER_THAN_UNCRACKED = ours("A beam weaker than its cracking moment anchors past the lesser")
_FLANGE = Cited("Greatest effective width of a flange", "ACI 318-14", Grade.RECALLED)
_STEEL = Cited("Strongest steel, and its least strain at failure", "ACI 318-14", Grade.RECALLED)

_DUCTILITY = (
    requires(
        "Strength of the steel",
        "f_y <= 552",
        MPA,
        _STEEL,
        "the steel is stronger than the 550 MPa (80 ksi) that ACI 318 allows",
        BENDING,
    ),
    requires(
        "Strain of the steel, without FRP",
        "0.004 <= eps_sp",
        PER_MIL,
        _STEEL,
        "the beam has too much steel to fail with warning, by ACI 318’s least strain of 0.004",
        BENDING,
    ),
)
_TOO_SHORT = "the FRP is too short to develop its force"
_SHEETS = (
    "Two of the three bundled test beams with bonded sheets reached only about 0.9 of this "
    "guide’s design moment. The report’s evidence shows them."
)


def _write(plan: Plan) -> None:
    makeup = plan.makeup
    section = both.design_actions(plan, _ULTIMATE, _LOAD)
    lost = (
        ("1.1 * G + Q", _LOST_SUSTAINED) if makeup.is_sustained else ("1.1 * G + 0.75 * Q", _LOST)
    )
    both.if_the_frp_is_lost(plan, (lost[0],), lost[1], "M_p", "V_p")
    steps = [aci_bending.CONCRETE_MODULUS, *aci_bending.PLAIN.steps]
    if makeup.has_frp:
        steps += aci_bending.strengthened(makeup.technique == NSM)
    else:
        steps.append(line("Resistance", "M_R = M_p", KNM, both.NEVER_LESS))
    plan.add(Sheet(steps).reading(_TAKES))
    plan.conditions += _DUCTILITY
    both.effective_flange(plan, "8 * h_f" if makeup.is_typed else "min(8 * h_f, L / 8)", _FLANGE)
    aci_shear.write(plan)
    both.service_stresses(plan, section, "G + Q", _LASTING)
    if makeup.has_frp or makeup.shear != NONE:
        otherwise = "ACI 440.2R-17 does not bond FRP to concrete below 17 MPa (2500 psi)"
        plan.valid_if.append(requires("Concrete", "17 <= f_ck", MPA, _WEAKEST, otherwise))
    if makeup.has_frp:
        both.frp_in_bending(plan, section, _ULTIMATE)
        both.covers_the_moment(plan)
        frp_end.shear_at_the_end(plan, _ULTIMATE, "2 / 3 * V_c", _END)
        (_anchor_bars if makeup.technique == NSM else _anchor_plate)(plan)
    plan.warnings += [on_the_rule(_SHEETS)] * (makeup.shape == "sheet")


def _anchor_bars(plan: Plan) -> None:
    plan.add(
        aci_440_08.development_length("E_f * eps_fd", _NSM_LENGTH),
        line("Length past which the FRP counts", "l_n = l_db", MM, _NSM_LENGTH),
    )
    plan.requirements.append(
        requires("Anchorage", "l_db <= l_p", MM, _NSM_LENGTH, _TOO_SHORT, ANCHORAGE)
    )


def _anchor_plate(plan: Plan) -> None:
    makeup, past = plan.makeup, "Length past the cracked zone"
    plan.add(
        line("Development length", "l_db = sqrt(E_f * t_f / sqrt(f_ck))", MM, _EBR_LENGTH),
        line("Cracking moment", "M_cr = 0.62 * sqrt(f_ck) * b * h**2 / 6", KNM, _EBR_LENGTH),
        line("Moment past which it anchors", "M_t = min(M_cr, M_p)", KNM, _WEAKER_THAN_UNCRACKED),
    )
    if makeup.is_typed:
        plan.add(line(past, "l_t = min((M_t - M_Ee) / V_Ed, l_a)", MM, frp_end.FROM_THE_END))
    else:
        first = "From a support to where that moment is first exceeded"
        plan.add(
            actions.first_above(first, "x_t", makeup, _ULTIMATE, "M_t"),
            line(past, "l_t = x_t - a_e", MM, _EBR_LENGTH),
        )
    given, least = "l_t", "0"
    if makeup.end_fibre:
        given, relies = "l_g", f"l_t < l_db and {frp_end.WRAP_HOLDS}"
        least = f"l_db if {relies} else 0"
        plan.add(
            line("Length that anchors", f"l_g = l_p if {relies} else l_t", MM, frp_end.WRAP_ANCHORS)
        )
    plan.add(line("Length past which the FRP counts", f"l_n = {least}", MM, frp_end.WRAP_ANCHORS))
    plan.requirements += [
        requires("Anchorage", f"l_db <= {given}", MM, _EBR_LENGTH, _TOO_SHORT, ANCHORAGE),
        both.runs_past("0"),
    ]


ROUTE = Route(
    id="aci-440-17",
    name=ACI,
    description="specified strengths, with ACI’s load factors, strength reductions and "
    "environmental factor",
    inputs=(
        Input(
            "live_load",
            "Live load",
            "ACI choices",
            choices={"transient": "Transient", "sustained": "Sustained, as in a store"},
            default="transient",
            tip="Without its FRP the beam must carry 0.75 of it, or all if it is sustained",
        ),
    ),
    safer_if_lower=(),
    ultimate=_ULTIMATE,
    factors=("C_E", "psi_f", "phi_v", "psi_v"),
    write=_write,
)
