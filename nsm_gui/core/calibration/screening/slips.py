"""The common slips that put results off by a known factor."""

import math

from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import INCH, KIP, KIP_FOOT, KN, KNM, KSI

_NEAR = (math.log(1.2), math.log(1.35))
"""The least and the most by which a gap may miss a slip's factor."""
_GRAVITY = 9.80665

_ANYWHERE = {
    10.0: "a misplaced decimal point",
    100.0: "a misplaced decimal point",
    1e3: "a wrong prefix of the unit, as N for kN",
    1e6: "a wrong prefix of the unit, as Nmm for kNm",
}
_DOUBLED = "the total load in place of the shear force or of one side’s share"
_UNITS = {
    "force": {
        ("lbf", "kN"): 1e3 * KN.size / KIP.size,
        ("kips", "kN"): KN.size / KIP.size,
        ("kgf", "kN"): KN.size / _GRAVITY,
    },
    "moment": {
        ("kip-in", "kNm"): 12 * KNM.size / KIP_FOOT.size,
        ("lbf-ft", "kNm"): 1e3 * KNM.size / KIP_FOOT.size,
        ("lbf-in", "kNm"): 12e3 * KNM.size / KIP_FOOT.size,
    },
    "stress": {("psi", "MPa"): 1e3 / KSI.size, ("ksi", "MPa"): 1 / KSI.size},
    "length": {("inches", "mm"): 1 / INCH.size},
}


def hint_for(gap: float, spread: float, table: SpecimenTable) -> str:
    """For results that are exp(gap) times what is expected, give or take ``spread``."""
    unit, slips = table.field(table.kind.measured).unit, {}
    for factor, slip in {2.0: _DOUBLED, **_ANYWHERE}.items():
        slips[factor] = slip
        slips[1 / factor] = slip if factor > 2 else "the shear force or half the load for the whole"
    for (other, usual), factor in _UNITS.get(unit.dimension if unit else "", {}).items():
        slips |= {factor: f"{other} read as {usual}", 1 / factor: f"{usual} read as {other}"}
    reach = min(max(2 * spread, _NEAR[0]), _NEAR[1])
    near = sorted((abs(gap - math.log(f)), slip) for f, slip in slips.items())
    likely = dict.fromkeys(slip for miss, slip in near[:2] if miss <= reach)
    return f"Check for {', or '.join(likely)}." if likely else ""
