"""A section by fibres and root finding, in N and mm. It imports nothing of the app."""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np
from scipy.optimize import brentq

_FIBRES = (np.arange(600) + 0.5) / 600


@dataclass(frozen=True)
class Section:
    b: float
    h: float
    d: float
    As: float
    fy: float
    fck: float
    Es: float
    b_eff: float
    hf: float
    As2: float
    d2: float
    Af: float = 0.0
    depth: float = 0.0
    Ef: float = 0.0

    @property
    def plain(self):
        return replace(self, Af=0.0)

    def concrete(self, x, stress):
        """The force of the fibres above x, and its depth. ``stress`` takes their depths."""
        flange = min(self.hf, x)
        y = np.concatenate([flange * _FIBRES, flange + (x - flange) * _FIBRES])
        areas = np.repeat([self.b_eff * flange, self.b * (x - flange)], len(_FIBRES)) / len(_FIBRES)
        forces = areas * stress(y)
        return forces.sum(), forces @ y / forces.sum()

    def bars(self, x, kappa, fy, eps_0):
        """Tension in the steel, the top bars and the FRP."""
        low, top = (max(-fy, min(fy, self.Es * kappa * (y - x))) for y in (self.d, self.d2))
        strain = max(0.0, kappa * (self.depth - x) - eps_0)
        return self.As * low, self.As2 * top, self.Af * self.Ef * strain


@dataclass(frozen=True)
class State:
    moment: float
    x: float
    steel_strain: float
    frp_force: float
    excess: float
    """Of compression over tension."""


def _elastic(s, Ec):
    """The cracked section's axis, its stiffness, and the depth of its compression."""

    def forces(x):
        force, at = s.concrete(x, lambda y: Ec * (y - x))
        layers = ((s.As * s.Es, s.d), (s.As2 * s.Es, s.d2), (s.Af * s.Ef, s.depth))
        return [(force, at), *((stiffness * (y - x), y) for stiffness, y in layers)]

    x = brentq(lambda x: sum(force for force, _ in forces(x)), 1e-3, s.h)
    return x, sum(force * y for force, y in forces(x)), forces(x)[0][1]


def installation_strain(s, Ec, moment):
    x, stiffness, _ = _elastic(s.plain, Ec)
    return moment * (s.depth - x) / stiffness


def service_stresses(s, Ec, moment, eps_0):
    """In the steel, the concrete and the FRP."""
    x, stiffness, compression = _elastic(s, Ec)
    kappa = (moment + eps_0 * s.Af * s.Ef * (s.depth - compression)) / stiffness
    return s.Es * kappa * (s.d - x), Ec * kappa * x, s.Ef * (kappa * (s.depth - x) - eps_0)


def _eurocode_state(s, x, kappa, fcd, fyd, eps_0):
    def stress(y):
        return fcd * (1 - (1 - np.minimum(kappa * (x - y) / 0.002, 1)) ** 2)

    force, at = s.concrete(x, stress)
    low, top, frp = s.bars(x, kappa, fyd, eps_0)
    moment = low * s.d + top * s.d2 + frp * s.depth - force * at
    return State(moment, x, kappa * (s.d - x), frp, force - low - top - frp)


def eurocode_strength(s, fcd, fyd, limit=None, eps_0=0.0):
    def state(x):
        at_limit = (limit + eps_0) / (s.depth - x) if s.Af and x < s.depth else np.inf
        return _eurocode_state(s, x, min(0.0035 / x, at_limit), fcd, fyd, eps_0)

    return state(brentq(lambda x: state(x).excess, 1e-3, s.h, xtol=1e-7))


def frp_force(s, fcd, fyd, moment):
    """Under a moment, with no strain at installation."""

    def bent(top_strain):
        def state(x):
            return _eurocode_state(s, x, top_strain / x, fcd, fyd, 0.0)

        return state(brentq(lambda x: state(x).excess, 1e-3, s.h, xtol=1e-7))

    if moment <= bent(1e-9).moment:
        return 0.0
    return bent(brentq(lambda top: bent(top).moment - moment, 1e-9, 0.0035, xtol=1e-11)).frp_force


def _aci_state(s, c, kappa, eps_0, crushes):
    alpha, beta = 0.85, min(0.85, max(0.65, 0.85 - 0.05 * (s.fck - 28) / 7))
    if not crushes:
        ec, e0 = kappa * c, 1.7 * s.fck / (4700 * sqrt(s.fck))
        beta = (4 * e0 - ec) / (6 * e0 - 2 * ec)
        alpha = (3 * e0 * ec - ec**2) / (3 * beta * e0**2)
    force, at = s.concrete(beta * c, lambda _: alpha * s.fck)
    low, top, frp = s.bars(c, kappa, s.fy, eps_0)
    strain, yielding = kappa * (s.d - c), s.fy / s.Es
    phi = min(0.9, max(0.65, 0.65 + 0.25 * (strain - yielding) / (0.005 - yielding)))
    moment = low * (s.d - at) + top * (s.d2 - at) + 0.85 * frp * (s.depth - at)
    return State(phi * moment, c, strain, frp, force - low - top - frp)


def aci_strength(s, limit=None, eps_0=0.0):
    def crushed(c):
        return _aci_state(s, c, 0.003 / c, eps_0, True)

    def debonded(c):
        return _aci_state(s, c, (limit + eps_0) / (s.depth - c), eps_0, False)

    if not s.Af:
        return _solution(crushed, 1e-3, s.h)[0]
    balanced = s.depth * 0.003 / (0.003 + limit + eps_0)
    found = _solution(debonded, 1e-3, balanced) + _solution(crushed, balanced, s.h)
    found = found or [crushed(balanced), debonded(balanced)]
    greatest = max(state.frp_force for state in found)  # the app's rule, for an end wrap
    return replace(min(found, key=lambda state: state.moment), frp_force=greatest)


def _solution(state, low, high):
    """The app's rule: a block that falls short again at the balanced strains has no solution."""
    if state(low).excess * state(high).excess > 0:
        return []
    return [state(brentq(lambda c: state(c).excess, low, high, xtol=1e-8))]
