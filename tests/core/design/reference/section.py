"""A section by strain compatibility, with its concrete integrated by Gauss's rule."""

import math
from dataclasses import dataclass
from itertools import pairwise

from scipy.optimize import brentq

PEAK = 0.002


def parabola_rectangle(strain):
    u = min(strain / PEAK, 1)
    return 2 * u - u * u


def hognestad(strain):
    return parabola_rectangle(strain) - 0.15 * max(strain - PEAK, 0) / (0.0038 - PEAK)


@dataclass(frozen=True)
class State:
    without_frp: float
    """The moment of the steel's forces about the concrete's."""
    of_frp: float
    steel_strain: float
    frp_strain: float
    crushes: bool

    @property
    def moment(self):
        return self.without_frp + self.of_frp


def _concrete(v, law, x, top):
    """The force per unit of strength, and its depth. Two points are exact on each piece."""
    cuts = sorted({0, x, min(v["hf"] or 0, x), max(x * (1 - PEAK / top), 0)})
    force = moment = 0
    for upper, lower in pairwise(cuts):
        middle, half = (upper + lower) / 2, (lower - upper) / 2
        width = v["b_eff"] if middle < (v["hf"] or 0) else v["b"]
        for y in (middle - half / math.sqrt(3), middle + half / math.sqrt(3)):
            part = width * half * law(top * (1 - y / x))
            force, moment = force + part, moment + part * y
    return force, moment / force


def solve(v, fc, fy, *, depth=None, strain=None, law=parabola_rectangle, crushing=0.0035):
    """The state when the concrete crushes, or sooner when ``strain`` is reached at ``depth``."""

    def forces(x):
        top = crushing if depth is None or x >= depth else min(crushing, strain * x / (depth - x))
        steel, top_bars, frp = (top * (y - x) / x for y in (v["d"], v["d2"] or 0, v["df"]))
        frp = max(frp - v["eps_0"], 0)
        area, y = _concrete(v, law, x, top)
        tensions = (
            (v["As"] * max(-fy, min(fy, v["Es"] * steel)), v["d"]),
            ((v["As2"] or 0) * max(-fy, min(fy, v["Es"] * top_bars)), v["d2"] or 0),
            (v["Af"] * v["Ef"] * frp, v["df"]),
        )
        moments = [force * (at - y) for force, at in tensions]
        state = State(moments[0] + moments[1], moments[2], steel, frp, top == crushing)
        return fc * area - sum(force for force, _ in tensions), state

    return forces(brentq(lambda x: forces(x)[0], 1e-6, 2 * v["h"], xtol=1e-11))[1]


def at_limit(v, fc, fy, limit, **concrete):
    """The state when the FRP reaches the strain ``limit``, unless the concrete crushes first."""
    return solve(v, fc, fy, depth=v["df"], strain=limit + v["eps_0"], **concrete)


def plain(v, fc, fy, **concrete):
    return solve(v | {"Af": 0}, fc, fy, **concrete)
