"""The bending resistance of rectangular and T sections by strain compatibility, for many at once.

Plane sections, perfect bond, no concrete in tension, and elastic-perfectly plastic steel.
Depths are from the compressed face. Bars do not displace concrete.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array, Mask

SECTION_INPUTS = ("b", "h", "d", "As", "fy", "Es", "fcm", "Af", "df", "Ef")
OPTIONAL_SECTION_INPUTS = ("As2", "fy2", "Es2", "d2", "b_eff", "hf", "eps_0")

_PEAK_STRAIN = 0.002
_HALVINGS = 48
_BALANCE = 1e-6


@dataclass(frozen=True)
class ConcreteLaw:
    """A parabola up to a strain of 0.002, and then a straight line."""

    name: str
    crushing_strain: float
    softening: float = 0.0
    """The share of the strength lost per unit of strain past the peak."""

    def integrals(self, strain: Array) -> tuple[Array, Array]:
        """∫s dε and ∫s·ε dε from zero, for a strength of one."""
        rising = np.clip(strain, 0, _PEAK_STRAIN)
        u, past = rising / _PEAK_STRAIN, np.maximum(strain - _PEAK_STRAIN, 0)
        line = past * (1 - self.softening * past / 2)
        area = rising * u * (1 - u / 3) + line
        moment = (
            rising**2 * u * (2 / 3 - u / 4)
            + _PEAK_STRAIN * line
            + past**2 * (1 / 2 - self.softening * past / 3)
        )
        return area, moment


def hognestad(crushing_strain: float) -> ConcreteLaw:
    return ConcreteLaw("Hognestad", crushing_strain, softening=0.15 / (0.0038 - _PEAK_STRAIN))


PARABOLA_RECTANGLE = ConcreteLaw("parabola-rectangle", 0.0035)


@dataclass(frozen=True, eq=False)
class SectionState:
    """Forces in N: the concrete's and the top steel's are compressions, the others tensions."""

    x: Array
    curvature: Array
    concrete: Array
    concrete_depth: Array
    top_steel: Array
    steel: Array
    frp: Array
    frp_strain: Array
    moment: Array
    """NaN where equilibrium was not found."""
    crushes: Mask


def solve_section(
    inputs: Mapping[str, Any],
    law: ConcreteLaw,
    limit: Array | float,
    limit_depth: Array | None = None,
) -> SectionState:
    """The state when the concrete crushes or the FRP's own strain reaches ``limit``.

    With ``limit_depth``, the limit applies to the section's strain at that depth instead.
    """
    s = {name: np.asarray(inputs[name], dtype=float) for name in SECTION_INPUTS}
    s |= {
        name: np.asarray(inputs.get(name, np.nan), dtype=float) for name in OPTIONAL_SECTION_INPUTS
    }
    half_a_flange = np.isnan(s["b_eff"]) != np.isnan(s["hf"])
    s |= {name: np.nan_to_num(s[name]) for name in OPTIONAL_SECTION_INPUTS}
    overhang = np.maximum(s["b_eff"] - s["b"], 0)
    if limit_depth is None:
        limit, limit_depth = np.where(s["Af"] > 0, limit + s["eps_0"], np.inf), s["df"]

    def state(x: Array) -> tuple[Array, SectionState]:
        crushing = law.crushing_strain / x
        curvature = np.minimum(crushing, limit / np.maximum(limit_depth - x, 1e-30))
        top, flange = law.integrals(curvature * x), law.integrals(curvature * (x - s["hf"]))
        force, about_axis = (
            s["fcm"] * (s["b"] * t + overhang * (t - f)) for t, f in zip(top, flange, strict=True)
        )
        concrete = force / curvature
        depth = x - about_axis / force / curvature
        top_steel = s["As2"] * np.clip(s["Es2"] * curvature * (x - s["d2"]), -s["fy2"], s["fy2"])
        steel = s["As"] * np.clip(s["Es"] * curvature * (s["d"] - x), -s["fy"], s["fy"])
        strain = np.maximum(curvature * (s["df"] - x) - s["eps_0"], 0)
        frp = s["Af"] * s["Ef"] * strain
        moment = steel * s["d"] + frp * s["df"] - concrete * depth - top_steel * s["d2"]
        found = SectionState(
            x,
            curvature,
            concrete,
            depth,
            top_steel,
            steel,
            frp,
            strain,
            moment,
            curvature >= crushing,
        )
        return concrete + top_steel - steel - frp, found

    with np.errstate(all="ignore"):
        low, high = 0 * s["h"], s["h"]
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            too_deep = state(middle)[0] > 0
            low, high = np.where(too_deep, low, middle), np.where(too_deep, middle, high)
        surplus, found = state((low + high) / 2)
        balanced = (np.abs(surplus) <= _BALANCE * found.concrete) & ~half_a_flange
    return SectionState(**{**vars(found), "moment": np.where(balanced, found.moment, np.nan)})
