"""Moment-curvature by thin layers, and the force-deflection curve of a four-point bending test.

After Barros, Dias and Lima (2007), section 4.3. The model knows nothing of debonding, so the
curve is cut at a strain limit. Our own choices: stiffening acts in the bottom 60 mm, and steel
hardens along a parabola that levels off at a strain of 0.05.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array

_CRUSHING = 0.003
_PEAK = 0.0022
_STIFFENED_DEPTH = 60.0
_MOST_LAYERS = 200
_STEPS = 130
_HALVINGS = 22
_POINTS_ALONG = 30


@dataclass(frozen=True)
class Cracking:
    """After cracking, the stress falls to a1·fct at p1 times the cracking strain, and so on."""

    a1: float
    p1: float
    a2: float
    p2: float
    last_strain: float

    def stress(self, strain: Array, fct: float, Ec: float) -> Array:
        strains = np.maximum.accumulate(
            [0, fct / Ec, self.p1 * fct / Ec, self.p2 * fct / Ec, self.last_strain]
        )
        return fct * np.interp(strain, strains, [0, 1, self.a1, self.a2, 0])


SOFTENING = Cracking(0.4, 2, 0.2, 10, 0.00519)


@dataclass(frozen=True)
class LayeredMaterials:
    Ec: float
    fct: float
    stiffening: Cracking
    fu: float

    @classmethod
    def scaled(cls, fcm: float, fu: float, strengthened: bool) -> "LayeredMaterials":
        """The source's series S2, scaled from its concrete of 52.2 MPa by the usual powers."""
        fct, stiffening = (
            (3.16, Cracking(0.7, 10, 0.4, 15, 0.0143))
            if strengthened
            else (2.56, Cracking(0.6, 5, 0.4, 15, 0.0025))
        )
        return cls(
            36_100 * (fcm / 52.2) ** (1 / 3), fct * ((fcm - 8) / 44.2) ** (2 / 3), stiffening, fu
        )


def moment_curvature(
    section: Mapping[str, float], materials: LayeredMaterials, frp_limit: float
) -> tuple[Array, Array]:
    """Curvatures and moments, in N and mm, up to crushing or the FRP's limit."""
    s = {name: float(np.nan_to_num(value)) for name, value in section.items()}
    h, Af = s["h"], s.get("Af", 0.0)
    edges = np.linspace(0, h, min(round(h), _MOST_LAYERS) + 1)
    depths = (edges[1:] + edges[:-1]) / 2
    areas = np.diff(edges) * np.where(depths < s.get("hf", 0), s.get("b_eff", 0), s["b"])
    stiffened = depths > h - _STIFFENED_DEPTH
    k = max(_PEAK * materials.Ec / s["fcm"], 1.4)

    def steel(strain: Array) -> Array:
        hardening = np.clip((np.abs(strain) - s["fy"] / s["Es"]) / (0.05 - s["fy"] / s["Es"]), 0, 1)
        plastic = materials.fu - (materials.fu - s["fy"]) * (1 - hardening) ** 2
        return np.clip(s["Es"] * strain, -plastic, plastic)

    def resultants(curvature: Array, x: Array) -> tuple[Array, Array, Array]:
        strain = curvature[:, None] * (depths - x[:, None])
        u = np.clip(-strain / _PEAK, 0, _CRUSHING / _PEAK)
        stress = -s["fcm"] * u * (k - u) / (1 + (k - 2) * u)
        for layers, law in ((stiffened, materials.stiffening), (~stiffened, SOFTENING)):
            stress[:, layers] += law.stress(strain[:, layers], materials.fct, materials.Ec)
        frp_strain = np.maximum(curvature * (s.get("df", h) - x) - s.get("eps_0", 0), 0) * (Af > 0)
        bars = [
            (area * steel(curvature * (d - x)), d)
            for area, d in ((s["As"], s["d"]), (s.get("As2", 0), s.get("d2", 0)))
        ]
        bars.append((Af * s.get("Ef", 0) * frp_strain, s.get("df", h)))
        force = stress @ areas + sum(f for f, _ in bars)
        return force, stress @ (areas * depths) + sum(f * d for f, d in bars), frp_strain

    curvature = np.geomspace(0.3 * materials.fct / materials.Ec / h, 0.12 / h, _STEPS)
    low, high = np.zeros(_STEPS), np.full(_STEPS, h)
    for _ in range(_HALVINGS):
        x = (low + high) / 2
        in_tension = resultants(curvature, x)[0] > 0
        low, high = np.where(in_tension, x, low), np.where(in_tension, high, x)
    _, moment, frp_strain = resultants(curvature, x)

    spent = np.maximum.accumulate(np.maximum(curvature * x / _CRUSHING, frp_strain / frp_limit))
    last = [np.interp(1, spent, values) for values in (curvature, moment)]
    return np.r_[0, curvature[spent < 1], last[0]], np.r_[0, moment[spent < 1], last[1]]


def force_deflection(
    curvature: Array, moment: Array, span: float, shear_span: float
) -> tuple[Array, Array]:
    """Midspan deflections and total loads. The beam is determinate, so curvature is just summed."""
    rising = moment >= np.maximum.accumulate(moment)
    curvature, moment = curvature[rising], moment[rising]
    step = span / 2 / _POINTS_ALONG
    z = step * (np.arange(_POINTS_ALONG) + 0.5)
    along = np.interp(np.outer(moment, np.minimum(z / shear_span, 1)), moment, curvature)
    return along @ z * step, 2 * moment / shear_span
