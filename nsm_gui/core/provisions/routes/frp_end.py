"""The end of the FRP: the shear there, and the U wrap that holds bonded FRP down."""

from collections.abc import Iterator
from dataclasses import replace

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Requirement, Step, line, requires
from nsm_gui.core.members.whole_beam import actions
from nsm_gui.core.members.whole_beam.actions import Combination
from nsm_gui.core.members.whole_beam.inputs import NSM
from nsm_gui.core.provisions.library import aci_440_02
from nsm_gui.core.provisions.routes.both import ACI, environment
from nsm_gui.core.provisions.routes.route import ANCHORAGE, BENDING, FRP_END, Plan
from nsm_gui.core.specimens.units import KN, KNM, MM2, PER_MIL

WRAP_HOLDS = "A_un <= A_u"
WRAP_ANCHORS = ours("An end wrap of the area needed also anchors bonded FRP")
FROM_THE_END = ours("From a typed moment at the FRP’s end, the moment grows at the greatest shear")
RUN_TO_THE_SUPPORTS = (
    "The shear at the ends of the bars is more than the concrete alone should take, and no rule "
    "here models the cover tearing off. Run the bars to the supports."
)

_AT_THE_SUPPORT = 102
"""In mm, and over 4 in. Bars that end this near a support's middle can run no further."""
_BOND = Cited("Bond of U strips and side strips", ACI, Grade.AGREED)
_WRAP = Cited("Area of a U wrap at the FRP’s end", ACI, Grade.RECALLED)
_BOTH_LEGS = ours("Both legs of an end wrap count")


def bond_reduction(tag: str, whose: str, depth: str, free_ends: int) -> Iterator[Step]:
    """ACI's k_v, and the design strain eps_d that it multiplies. ``tag`` ends each symbol."""
    steps = Sheet(aci_440_02.SHEAR.steps).steps
    names = {name: name + tag for name in ("L_e", "k_1", "k_2", "k_v", "t_f", "E_f")}
    names |= {"eps_fu": f"eps_d{tag}", "f_cs": "f_ck", "d_v": depth}
    lost = parse_provision(f"{free_ends} * L_e")
    for symbol in ("L_e", "k_1", "k_2", "k_v"):
        step = steps[symbol]
        step = step.reading({"L_e": lost}) if symbol == "k_2" and free_ends > 1 else step
        meaning = step.meaning + whose
        yield replace(step.reading(names), symbol=names[symbol], meaning=meaning, clause=_BOND)


def design_strain(plan: Plan, fibre: str, tag: str, whose: str) -> None:
    factor = environment(plan.makeup.exposure, fibre, tag, whose)
    equation = f"eps_d{tag} = C_E{tag} * eps_fu{tag}"
    plan.add(factor, line(f"Design rupture strain{whose}", equation, PER_MIL, factor.clause))


def shear_at_the_end(plan: Plan, ultimate: Combination, limit: str, clause: str) -> None:
    """``limit`` is the shear that an end takes unwrapped. A wrap is sized for the force F_fe."""
    makeup, meaning = plan.makeup, "Design shear at the FRP’s end"
    if makeup.is_typed:
        plan.add(line(meaning, "V_Ee = V_et if given(V_et) else V_Ed", KN, clause))
        if makeup.technique != NSM:
            _typed_moment(plan)
    else:
        shears = actions.shears_at(makeup, "e", "at the FRP’s end", "a_e")
        plan.add(shears.steps, shears.combined(meaning, "V_Ee", ultimate, clause))
    plan.add(line("Shear that an end takes without a wrap", f"V_le = {limit}", KN, clause))
    unwrapped = requires(
        "Shear at the FRP’s end",
        "V_Ee <= V_le",
        KN,
        clause,
        "the shear at its ends could tear the FRP off with the cover, so each needs a U wrap",
        FRP_END,
    )
    if makeup.technique == NSM:
        _ends_of_bars(plan, unwrapped)
    elif makeup.end_fibre:
        _wrap(plan)
    else:
        plan.requirements.append(unwrapped)


def _typed_moment(plan: Plan) -> None:
    """It cannot be less than the anchorage length and the greatest shear allow."""
    most = "min(M_p, M_Ed)"
    equation = f"M_Ee = max(M_et, {most} - V_Ed * l_a) if given(M_et) else {most}"
    plan.add(line("Design moment at the FRP’s end", equation, KNM, FROM_THE_END))
    otherwise = "the moment at the FRP’s end is too great for the beam beyond it"
    plan.requirements.append(
        requires("Moment at the FRP’s end", "M_Ee <= M_p", KNM, FROM_THE_END, otherwise, BENDING)
    )


def _ends_of_bars(plan: Plan, unwrapped: Requirement) -> None:
    """A warning. More than d from the support, it is a condition of the pass as well."""

    def beyond(distance: str, symbol: str, otherwise: str) -> Requirement:
        shear = "V_Ee" if plan.makeup.is_typed else f"V_Ee if a_e > {distance} else 0"
        meaning = "Shear at an end that is well short of the support"
        plan.add(line(meaning, f"{symbol} = {shear}", KN, unwrapped.clause))
        return replace(unwrapped.reading({"V_Ee": symbol}), otherwise=otherwise)

    plan.warns_unless.append(beyond(str(_AT_THE_SUPPORT), "V_Es", RUN_TO_THE_SUPPORTS))
    if not plan.makeup.is_typed:
        otherwise = "the bars end far from the supports, where the shear could tear the cover off"
        plan.conditions.append(replace(beyond("d_s", "V_Ef", otherwise), id=ANCHORAGE))


def _wrap(plan: Plan) -> None:
    whose = " of the end wrap"
    design_strain(plan, plan.makeup.end_fibre, "u", whose)
    plan.add(
        bond_reduction("u", whose, "d_w", 1),
        line("Area that a wrap needs", "A_un = F_fe / (E_fu * k_vu * eps_du)", MM2, _WRAP),
        line("Area that this end needs", "A_ue = A_un if V_Ee > V_le else 0", MM2, _WRAP),
        line("Area of the wrap", "A_u = 2 * t_fu * w_fu", MM2, _BOTH_LEGS),
    )
    plan.requirements.append(
        requires("U wrap at each end", "A_ue <= A_u", MM2, _WRAP, "the wrap is too small", FRP_END)
    )
