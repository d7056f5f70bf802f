"""The Eurocode's section, with the FRP's strain held to what its bond allows."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.roots import bracketed_root, root_of_a_pair
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Step, constant, found, line
from nsm_gui.core.equations.trees import Replacements
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, Section, at_frp_limit, without_frp
from nsm_gui.core.provisions.library import cnr_dt200_r1
from nsm_gui.core.provisions.routes.both import NEVER_LESS
from nsm_gui.core.specimens.units import KN, KNM, MPA, N_PER_MM, PER_MIL

EN_1992 = "EN 1992-1-1:2004"
CNR = "CNR-DT 200 R1/2013"
SECTION = Cited(
    "The concrete’s strengths, modulus and parabola-rectangle law", EN_1992, Grade.RECALLED
)
DEBONDING = Cited("Debonding of bonded FRP", CNR, Grade.AGREED)
ACCIDENTAL = Cited("Accidental situation, for the beam without its FRP", "EN 1990", Grade.RECALLED)
BOND = ours("NSM bars are held to the design bond force of pullout tests, and to SA’s ηc P")
AT_A_MOMENT = ours("The FRP’s force at a moment is by the design laws, without initial strain")

_LEAST_STRAIN = 1e-9


def strengths(tag: str, clause: str, where: str = "") -> tuple[Step, ...]:
    """f_cd and f_yd, or with the tag A those of an accidental situation."""
    concrete, steel = (f"Design strength of the {one}{where}" for one in ("concrete", "steel"))
    return (
        line(concrete, f"f_cd{tag} = alpha_cc * f_ck / gamma_c{tag}", MPA, clause),
        line(steel, f"f_yd{tag} = f_y / gamma_s{tag}", MPA, clause),
    )


def _in_design(section: Section, tag: str = "", **others: float) -> tuple[Step, ...]:
    steel = f"f_yd{tag}"
    takes: Replacements = {
        "f_c": f"f_cd{tag}",
        "f_y": steel,
        "f_y2": steel,
        "E_s2": "E_s",
        **others,
    }
    return tuple(Sheet(section.steps).reading(takes))


PLAIN = (*strengths("", SECTION), *_in_design(without_frp(PARABOLA_RECTANGLE, "p")))
"""They give M_p."""
IN_AN_ACCIDENT = (
    *strengths("A", ACCIDENTAL, " in an accident"),
    *_in_design(without_frp(PARABOLA_RECTANGLE, "A", ", if the FRP is lost"), "A"),
)
"""They give M_A."""
STRENGTHENED = (
    *_in_design(at_frp_limit(PARABOLA_RECTANGLE, "eps_fd", "f")),
    line("Moment of the strengthened section", "M_S = M_f if eps_fd > 0 else 0", KNM, NEVER_LESS),
    line("Force of the FRP at that moment", "F_fe = F_ff", KN, "Linear FRP"),
    line("Resistance", "M_R = max(M_S, M_p)", KNM, NEVER_LESS),
)
NSM_LIMIT = line(
    "Strain limit of the FRP",
    "eps_fd = min(min(F_db, F_P) / (E_f * A_1), 0.7 * C_E * eps_fu)",
    PER_MIL,
    BOND,
)
"""F_db is what a bar's length holds, and F_P is SA's design force of a long bond."""


def debonding_stress(tag: str, where: str, coefficient: float) -> Iterator[Step]:
    """They give G_tag and f_tag, and read k_b."""
    yield constant(f"Coefficient of the energy {where}", f"k_G{tag}", coefficient, DEBONDING)
    energy = f"G_{tag} = k_b * k_G{tag} * sqrt(f_cm * f_ctm)"
    yield line(f"Fracture energy {where}", energy, N_PER_MM, DEBONDING)
    stress = f"f_{tag} = sqrt(2 * E_f * G_{tag} / t_f) / gamma_fd"
    yield line(f"Debonding stress {where}", stress, MPA, DEBONDING)


def ebr_limit(face: str, is_uniform: bool) -> Iterator[Step]:
    """They give eps_fd. ``face`` is the symbol of the concrete's width."""
    width = Sheet(cnr_dt200_r1.BENDING.steps).reading({"b_e": "b_f", "b": face}).steps
    yield from (replace(width[symbol], clause=DEBONDING) for symbol in ("q", "k_b"))
    yield constant("Partial factor of debonding", "gamma_fd", 1.2, DEBONDING)
    load = "a uniform load" if is_uniform else "any load"
    yield constant(f"Factor for {load}", "k_q", 1.25 if is_uniform else 1, DEBONDING)
    yield from debonding_stress("ic", "at a crack", 0.10)
    limit = "eps_fd = min(k_q * f_ic / E_f, C_E * eps_fu / 1.1)"
    yield line("Strain limit of the FRP", limit, PER_MIL, DEBONDING)


_ANCHORED = Sheet(
    _in_design(at_frp_limit(PARABOLA_RECTANGLE, "eps_a", "a", ", under that moment"), eps_0=0)
)


def _strain_under_the_moment(values: Values) -> Any:
    """The rupture strain, if the section cannot carry the moment at all."""
    moment, most = values["M_Ea"], values["eps_fu"]

    def surpluses(strain: Any, axis: Any) -> tuple[Any, Any]:
        terms = _ANCHORED.work({**values, "eps_a": strain, "x_a": axis})
        return _ANCHORED.steps["x_a"].compute(terms), terms["M_a"] - moment

    def surplus(strain: Any) -> Any:
        return _ANCHORED.work({**values, "eps_a": strain})["M_a"] - moment

    elastic = moment / (values["A_s"] * values["E_s"] * values["d_s"])
    quick = root_of_a_pair(surpluses, elastic, 0.3 * values["d_s"])
    if np.all(quick < most):
        return quick
    strain = bracketed_root(surplus, np.asarray(_LEAST_STRAIN), most)
    bound = np.where(surplus(_LEAST_STRAIN) > 0, _LEAST_STRAIN, most)
    return np.where(np.isnan(strain), bound, strain)[()]


UNDER_A_MOMENT = (
    found(
        "Strain of the FRP at which the section carries that moment",
        "eps_a",
        PER_MIL,
        AT_A_MOMENT,
        ["M_Ea", "eps_fu", *sorted(_ANCHORED.inputs("M_a") - {"eps_a"})],
        _strain_under_the_moment,
    ),
    *_ANCHORED,
)
"""They give F_fa, the FRP's force under the moment M_Ea."""
