"""What a new beam starts as in US units, where the usual example has no round size."""

from nsm_gui.core.design.beam.check import EXAMPLE, INPUTS
from nsm_gui.core.members.case import MODEL, Values
from nsm_gui.core.members.concrete import BY_STRENGTH
from nsm_gui.core.provisions.routes import aci
from nsm_gui.core.specimens.units import shown_unit

_IN_US_UNITS = {
    "span": 288, "g0": 1, "gk": 1.2, "qk": 1.15, "b": 14, "h": 24, "cover": 1.5, "fck": 5,
    "d": 21.5, "fy": 60, "sw": 8, "fyw": 60, "bg": 0.25, "dg": 1, "end": 6,
}  # fmt: skip

US_BEAM: Values = {
    **EXAMPLE,
    MODEL: aci.ROUTE.id,
    "concrete": BY_STRENGTH,
    "As": "4 #7",
    "Asw": "2 #3",
    **{
        one.key: _IN_US_UNITS[one.key] * shown_unit(one.unit, True).size / one.unit.size
        for one in INPUTS
        if one.unit and one.key in _IN_US_UNITS
    },
}
