"""Inputs that several checks ask for, so that each has one set of limits."""

from nsm_gui.core.design.case import Input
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
