"""Inputs that several checks ask for, so that each has one set of limits."""

from collections.abc import Callable

from nsm_gui.core.members.case import METHOD, Input, Values, is_published
from nsm_gui.core.specimens.common_fields import FIBRE
from nsm_gui.core.specimens.units import GPA, MM, MPA, STRAIN

BONDED_LENGTH = Input("Lb", "Bonded length", "Demand", "L_b", MM, (5, 20_000))
THICKNESS = Input("tf", "Thickness", "FRP", "t_f", MM, (0.02, 20), tip="All plies together")
MODULUS = Input("Ef", "Modulus", "FRP", "E_f", GPA, (5, 1000))
STRENGTH = Input(
    "ffk", "Strength", "FRP", "f_fk", MPA, (100, 7000), tip="Characteristic (5 %) tensile strength"
)
RUPTURE_STRAIN = Input("eps_fu", "Rupture strain", "FRP", "eps_fu", STRAIN, (0.001, 0.06))
FACE = Input(
    "face",
    "Face",
    "Concrete",
    choices={"good": "Well compacted", "poor": "Poorly compacted"},
    default="good",
    tip="Used by fib 14",
)
FIBRE_INPUT = Input(
    "fibre",
    "Fibre",
    "FRP",
    choices={c.code: c.code.capitalize() for c in FIBRE.choices},
    default="carbon",
)


def percentile_input(*offered: str, applies: Callable[[Values], bool] = is_published) -> Input:
    labels = {"0.1": "0.1 %", "0.5": "0.5 %", "5": "5 %, divided by 1.2"}
    return Input(
        "percentile",
        "Monti’s percentile",
        METHOD,
        choices={key: labels[key] for key in offered},
        default="0.5",
        applies=applies,
        tip="For design, Monti et al. favour the 0.5 % value",
    )
