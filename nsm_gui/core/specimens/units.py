"""Units, and their sizes in N, mm and MPa."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nsm_gui.core.arrays import Array


@dataclass(frozen=True)
class Unit:
    name: str
    """As written in a file header."""
    dimension: str
    size: float
    spellings: tuple[str, ...] = ()
    customary: bool = False

    @property
    def label(self) -> str:
        """As shown to the user."""
        return self.name.replace("2", "²")


_INCH, _POUND, _KILOGRAM = 25.4, 4.4482216152605, 9.80665

MM = Unit("mm", "length", 1.0, ("millimetre", "millimetres", "millimeter", "millimeters"))
INCH = Unit("in", "length", _INCH, ("inch", "inches", '"'), customary=True)
MM2 = Unit("mm2", "area", 1.0, ("sq mm",))
INCH2 = Unit("in2", "area", _INCH**2, ("sq in", "inch2"), customary=True)
MPA = Unit("MPa", "stress", 1.0, ("N/mm2", "N mm-2"))
GPA = Unit("GPa", "stress", 1e3, ("kN/mm2",))
KSI = Unit("ksi", "stress", 1e3 * _POUND / _INCH**2, ("kip/in2",), customary=True)
N = Unit("N", "force", 1.0)
KN = Unit("kN", "force", 1e3)
KIP = Unit("kip", "force", 1e3 * _POUND, ("kips",), customary=True)
KNM = Unit("kNm", "moment", 1e6)
KIP_FOOT = Unit("kip-ft", "moment", 12e3 * _POUND * _INCH, ("ft-kip", "k-ft"), customary=True)

DEGREE = Unit("deg", "angle", math.pi / 180, ("°", "degree", "degrees"))
STRAIN = Unit("mm/mm", "strain", 1.0, ("in/in", "strain"))
PERCENT = Unit("%", "strain", 0.01, ("pct", "percent"))
PER_MIL = Unit("‰", "strain", 0.001, ("permil", "per mil", "mm/m"))
NMM = Unit("Nmm", "moment", 1.0)

UNITS = (
    DEGREE,
    Unit("rad", "angle", 1.0, ("radian", "radians")),
    STRAIN,
    PERCENT,
    PER_MIL,
    Unit("µε", "strain", 1e-6, ("microstrain",)),
    MM,
    Unit("cm", "length", 10.0),
    Unit("m", "length", 1e3),
    INCH,
    Unit("ft", "length", 12 * _INCH, ("feet",), customary=True),
    MM2,
    Unit("cm2", "area", 1e2),
    Unit("m2", "area", 1e6),
    INCH2,
    MPA,
    GPA,
    Unit("kPa", "stress", 1e-3, ("kN/m2",)),
    Unit("Pa", "stress", 1e-6, ("N/m2",)),
    Unit("kgf/cm2", "stress", _KILOGRAM / 100, ("kg/cm2",)),
    Unit("psi", "stress", _POUND / _INCH**2, ("lb/in2", "lbf/in2"), customary=True),
    KSI,
    Unit("Msi", "stress", 1e6 * _POUND / _INCH**2, customary=True),
    KN,
    N,
    Unit("daN", "force", 10.0),
    Unit("MN", "force", 1e6),
    Unit("kgf", "force", _KILOGRAM),
    KIP,
    Unit("lbf", "force", _POUND, ("lb", "lbs"), customary=True),
    KNM,
    Unit("Nm", "moment", 1e3),
    NMM,
    KIP_FOOT,
    Unit("kip-in", "moment", 1e3 * _POUND * _INCH, ("in-kip", "k-in"), customary=True),
)

USUAL_UNIT = {unit.dimension: unit for unit in (MM, MM2, MPA, KN, KNM, DEGREE, STRAIN)}


def _key(spelling: str) -> str:
    return re.sub(r"[\s.·⋅*^_{}\-−]", "", unicodedata.normalize("NFKC", spelling)).casefold()


_BY_KEY = {_key(spelling): unit for unit in UNITS for spelling in (unit.name, *unit.spellings)}


@lru_cache(maxsize=1000)
def find_unit(spelling: str) -> Unit | None:
    return _BY_KEY.get(_key(spelling))


def convert(values: Array, source: Unit, target: Unit) -> Array:
    """Rounded to 12 digits, so that 161800 MPa is 161.8 GPa and not 161.79999999999998."""
    if source.size == target.size:
        return values
    with np.errstate(all="ignore"):
        exact = values * source.size / target.size
        scale = 10.0 ** np.clip(11 - np.floor(np.log10(np.abs(exact))), 0, 22)
        return np.round(exact * scale) / scale


N_PER_MM = Unit("N/mm", "line force", 1.0)
PER_MM = Unit("1/mm", "curvature", 1.0)
KN_PER_M = Unit("kN/m", "line force", 1.0)
MM3 = Unit("mm³", "first moment", 1.0)
MM4 = Unit("mm⁴", "second moment", 1.0)

_CUSTOMARY = {
    MM: INCH,
    MM2: INCH2,
    MPA: KSI,
    GPA: KSI,
    KN: KIP,
    KNM: KIP_FOOT,
    N_PER_MM: Unit("kip/in", "line force", KIP.size / _INCH, customary=True),
    PER_MM: Unit("1/in", "curvature", 1 / _INCH, customary=True),
    KN_PER_M: Unit("kip/ft", "line force", KIP.size / (12 * _INCH), customary=True),
    MM3: Unit("in³", "first moment", _INCH**3, customary=True),
    MM4: Unit("in⁴", "second moment", _INCH**4, customary=True),
}


def shown_unit(unit: Unit, customary: bool) -> Unit:
    return _CUSTOMARY.get(unit, unit) if customary else unit
