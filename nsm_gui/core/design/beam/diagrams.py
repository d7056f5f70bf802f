"""A simple span's demand and resistance from one support to the other."""

from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.members.whole_beam.actions import Diagram, shear_envelope

_STATIONS = 141
_STEP = 1e-6
"""Either side of a jump, so that it is drawn upright."""


@dataclass(frozen=True, eq=False)
class MomentDiagram:
    positions: Array
    demand: Array
    resistance: Array
    """The FRP counts only d and its anchorage past its end, which allows for the shift."""
    plain: float


def moment_diagram(calculation: Calculation) -> MomentDiagram | None:
    makeup, terms = calculation.beam.makeup, calculation.terms
    if makeup.is_typed:
        return None
    with np.errstate(all="ignore"):
        span, plain = terms["L"], float(terms["M_p"])
        diagram = Diagram(makeup.points, calculation.route.ultimate)
        start = terms["a_e"] + terms["d_s"] + terms["l_n"] if makeup.has_frp else span
        marks = [start - _STEP, start + _STEP, span - start - _STEP, span - start + _STEP]
        marks += [terms["x_m"], *diagram.corners(terms)]
        x = np.unique(np.clip([*np.linspace(0, span, _STATIONS), *marks], 0, span))
        strengthened = calculation.at_sections(x) if calculation.varies_along_the_span else terms
        resistance = np.where(np.minimum(x, span - x) > start, strengthened["M_R"], plain)
        return MomentDiagram(x, diagram.at(terms, x), resistance, plain)


def shear_zones(calculation: Calculation) -> tuple[float, float] | None:
    """How far from the left and the right support the shear FRP must run. None for all the way.

    That is d past the last section where the worst pattern of the variable load exceeds the
    resistance without FRP, and at least 2 d.
    """
    makeup, terms = calculation.beam.makeup, calculation.terms
    if makeup.is_typed:
        return None
    with np.errstate(all="ignore"):
        span, depth = float(terms["L"]), float(terms["d_s"])
        x, step = np.linspace(0, span, 1001, retstep=True)
        envelopes = shear_envelope(makeup.points, calculation.route.ultimate, terms, x)
        needed = (x[shears > terms["V_p"]].max(initial=0) + step for shears in envelopes)
        left, right = (float(max(length, depth) + depth) for length in needed)
    return (left, right) if left + right < span else None
