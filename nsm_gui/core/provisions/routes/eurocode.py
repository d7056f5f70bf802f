"""The Eurocode route. It is our own, and not Annex J of EN 1992-1-1:2023.

EN 1990 and EN 1992-1-1:2004 have no rules for FRP. It joins their section to the calibrated bond
of NSM bars, and to CNR-DT 200 for bonded FRP.
"""

from functools import partial

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.steps import line, requires
from nsm_gui.core.members.case import Input
from nsm_gui.core.members.whole_beam import actions
from nsm_gui.core.members.whole_beam.inputs import NSM
from nsm_gui.core.provisions.routes import both, eurocode_bending, eurocode_shear, frp_end, route
from nsm_gui.core.provisions.routes.eurocode_bending import BOND, CNR, DEBONDING, EN_1992, SECTION
from nsm_gui.core.provisions.routes.route import Plan, Route
from nsm_gui.core.specimens.units import KN, KNM, MM, MPA, PER_MIL

_ULTIMATE = ("gamma_G * G + gamma_Q * Q",)
_END_ENERGY = {"laminate": 0.023, "sheet": 0.037}

_LOAD = Cited("Load factors and combinations", "EN 1990", Grade.RECALLED)
_YIELDS = Cited("The steel must yield", "fib Bulletin 14", Grade.RECALLED)
_FOR_DURABILITY = Cited(
    "The concrete’s stress decides only against chlorides and frost", EN_1992, Grade.RECALLED
)
_FLANGE = Cited("Greatest effective width of a flange", EN_1992, Grade.RECALLED)
_LENGTH = Cited("Effective bond length of bonded FRP", CNR, Grade.SINGLE)
_AT_THE_LENGTH = Cited("Bonded FRP is anchored at that length from its end", CNR, Grade.RECALLED)
_END = ours("The FRP’s end takes VRd,c without a wrap")
_BOND_FAILS = "the bond cannot hold the FRP’s force"


def _write(plan: Plan) -> None:
    makeup = plan.makeup
    section = both.design_actions(plan, _ULTIMATE, _LOAD)
    both.if_the_frp_is_lost(plan, ("G + psi_1 * Q",), eurocode_bending.ACCIDENTAL, "M_A", "V_pA")
    plan.add(
        eurocode_bending.PLAIN,
        eurocode_bending.IN_AN_ACCIDENT,
        line("Modulus of the concrete", "E_c = 22000 * (f_cm / 10) ** 0.3", MPA, SECTION),
    )
    strain = "eps_sf if M_S > M_p else eps_sp" if makeup.has_frp else "eps_sp"
    plan.add(line("Strain of the steel at the resistance", f"eps_sR = {strain}", PER_MIL, _YIELDS))
    plan.requirements.append(
        requires(
            "The steel yields",
            "f_yd / E_s <= eps_sR",
            PER_MIL,
            _YIELDS,
            "the steel would not yield, so the beam would fail without warning",
            route.BENDING,
        )
    )
    too_strong = "the Eurocode route’s concrete law ends at C50/60. Enter that class, or use ACI"
    plan.valid_if.append(requires("Concrete", "f_ck <= 50", MPA, SECTION, too_strong))
    if not makeup.is_typed:
        both.effective_flange(plan, "0.2 * L", _FLANGE)
    eurocode_shear.write(plan, _ULTIMATE)
    both.service_stresses(plan, section, "G + psi_2 * Q", _LOAD)
    if makeup.exposure == "interior":
        plan.only_shown[route.CONCRETE_STRESS] = _FOR_DURABILITY
    if makeup.is_sustained:
        plan.warns_unless.append(
            requires(
                "The combination suits a sustained load",
                "0.8 <= min(psi_1, psi_2)",
                None,
                _LOAD,
                "The live load is marked as sustained, which the Eurocode route takes from ψ1 "
                "and ψ2 alone. Check those.",
            )
        )
    if not makeup.has_frp:
        plan.add(line("Resistance", "M_R = M_p", KNM, both.NEVER_LESS))
        return
    both.frp_in_bending(plan, section, _ULTIMATE)
    frp_end.shear_at_the_end(plan, _ULTIMATE, "V_c", _END)
    plan.add(eurocode_bending.STRENGTHENED, eurocode_bending.UNDER_A_MOMENT)
    plan.also_prints[route.ANCHORAGE] = ("M_a",)
    plan.requirements.append(
        requires(
            "Anchorage",
            "F_fa <= F_Ra",
            KN,
            BOND if makeup.technique == NSM else DEBONDING,
            _BOND_FAILS,
            route.ANCHORAGE,
        )
    )
    (_anchor_bars if makeup.technique == NSM else _anchor_plate)(plan)


def _anchor_bars(plan: Plan) -> None:
    plan.bonds |= {"F_db": "l_b", "F_dp": "l_p"}
    plan.add(
        eurocode_bending.NSM_LIMIT,
        line("Moment where the FRP is first needed", "M_Ea = min(M_p, M_Ed)", KNM, BOND),
        line("Force that the bars’ length holds", "F_Ra = n_f * F_dp", KN, BOND),
        line("Length past which the FRP counts", "l_n = 0", MM, BOND),
    )
    beyond = (
        "This bond rule credits the bars’ length with more than SA’s force of a long bond, which "
        "the pullout tests do not bear out. Bending is held to SA’s force."
    )
    plan.warns_unless.append(requires("A long bond", "F_dp <= F_P", KN, BOND, beyond))


def _anchor_plate(plan: Plan) -> None:
    makeup, meaning = plan.makeup, "Design moment at the bond length from the FRP’s end, shifted"
    plan.add(
        eurocode_bending.ebr_limit(makeup.face, not (makeup.is_typed or makeup.points)),
        eurocode_bending.debonding_stress("ed", "at the end", _END_ENERGY[makeup.shape]),
        line(
            "Effective bond length",
            "l_db = max(200, sqrt(pi**2 * E_f * t_f * G_ed / 2) / (1.25 * 8 * G_ed))",
            MM,
            _LENGTH,
        ),
        line("Length past which the FRP counts", "l_n = l_db", MM, _LENGTH),
        line("Force that the end’s bond holds", "F_ed = A_f * f_ed", KN, DEBONDING),
    )
    if makeup.is_typed:
        grown = "M_Ea = max(min(M_Ee + V_Ed * (l_db + d_s), M_Ed), 0)"
        plan.add(line(meaning, grown, KNM, frp_end.FROM_THE_END))
    else:
        moments = actions.moments_at(makeup.points, "e", " there")
        plan.add(
            line(
                "From a support to that length, shifted",
                "a_x = a_e + l_db + d_s",
                MM,
                _AT_THE_LENGTH,
            ),
            actions.worse_end("That section, at the worse end", "x_e", makeup, _ULTIMATE, "a_x"),
            moments.steps,
            moments.combined(meaning, "M_Ea", _ULTIMATE, _LOAD),
        )
    held = f"max(F_ed, F_fe) if F_ed < F_fa and {frp_end.WRAP_HOLDS} else " * bool(makeup.end_fibre)
    plan.add(line("Force that the end holds", f"F_Ra = {held}F_ed", KN, frp_end.WRAP_ANCHORS))
    plan.requirements.append(both.runs_past("l_db"))
    both.covers_the_moment(plan)


_choice = partial(Input, group="Eurocode choices")

ROUTE = Route(
    id="eurocode",
    name="Eurocode route",
    description="EN 1990’s load factors and EN 1992-1-1:2004’s design strengths, with design "
    "bond forces for the FRP. Joining them is NSM Studio’s own rule, and is not Annex J of the "
    "2023 edition",
    inputs=(
        _choice("gamma_G", "Permanent load", symbol="gamma_G", limits=(1, 2), default=1.35),
        _choice("gamma_Q", "Variable load", symbol="gamma_Q", limits=(1, 2), default=1.5),
        _choice("psi_1", "Share without FRP", symbol="psi_1", limits=(0, 1), default=0.5),
        _choice("psi_2", "Lasting share", symbol="psi_2", limits=(0, 1), default=0.3),
        _choice("gamma_c", "Concrete", symbol="gamma_c", limits=(1, 2), default=1.5),
        _choice("gamma_s", "Steel", symbol="gamma_s", limits=(1, 2), default=1.15),
        _choice("gamma_cA", "Concrete, accident", symbol="gamma_cA", limits=(1, 2), default=1.2),
        _choice("gamma_sA", "Steel, accident", symbol="gamma_sA", limits=(1, 2), default=1.0),
        _choice("alpha_cc", "Long-term factor", symbol="alpha_cc", limits=(0.8, 1), default=1.0),
        _choice("C_Rc", "Shear coefficient", symbol="C_Rc", limits=(0.1, 0.18), default=0.18),
        _choice("cot_max", "cot θ at most", symbol="k_max", limits=(1, 3), default=2.5),
    ),
    safer_if_lower=("alpha_cc", "C_Rc", "cot_max"),
    ultimate=_ULTIMATE,
    factors=("gamma_G", "gamma_Q", "gamma_c", "gamma_s", "C_E", "gamma_fd"),
    write=_write,
)
