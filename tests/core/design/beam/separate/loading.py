"""Moments and shears in N and mm: at dense stations along a span, or as typed."""

import numpy as np

STATIONS = 20_001


class Span:
    """Under ``g`` times the permanent load and ``q`` times the variable one."""

    def __init__(self, keys, g, q, permanent="gk"):
        self.length, self.d = keys["span"], keys["d"]
        self.line = g * keys.get(permanent, keys["gk"]) + q * keys["qk"]
        self.points = [
            (keys[f"{P}_at"], 1e3 * (g * _permanent(keys, P, permanent) + q * keys[f"{P}_qk"]))
            for P in ("P1", "P2", "P3", "P4")
            if f"{P}_at" in keys
        ]
        self.x = np.union1d(np.linspace(0, self.length, STATIONS), [a for a, _ in self.points])
        self.moments = self.moment(self.x)
        top = self.x[self.moments.argmax()]
        nearby = top + np.linspace(-1, 1, 1001) * self.length / STATIONS
        self.peak_at = nearby[self.moment(nearby).argmax()]
        self.peak = self.moment(self.peak_at)

    @property
    def _reaction(self):
        about_right = sum(P * (self.length - a) for a, P in self.points)
        return self.line * self.length / 2 + about_right / self.length

    def moment(self, x):
        passed = sum(P * np.maximum(0, x - a) for a, P in self.points)
        return self._reaction * x - self.line * x**2 / 2 - passed

    def shifted(self, x):
        return float(self.moment(np.clip(self.peak_at, x - self.d, x + self.d)))

    def shear(self, distance):
        """At this distance from the worse support. A point load nearer than that still counts."""
        total = self.line * self.length + sum(P for _, P in self.points)
        return max(self._reaction, total - self._reaction) - self.line * distance

    def exceeds(self, moment):
        """The distances from each support at which it is first exceeded, or None."""
        if self.peak <= moment:
            return None
        top = self.moments.argmax()
        left = np.interp(moment, self.moments[: top + 1], self.x[: top + 1])
        return left, self.length - np.interp(moment, self.moments[top:][::-1], self.x[top:][::-1])


def _permanent(keys, point, which):
    return keys.get(f"{point}_{which}", keys[f"{point}_gk"])


class Typed:
    def __init__(self, keys, g, q, permanent="gk"):
        moment = keys.get("M0", keys["Mg"]) if permanent == "g0" else keys["Mg"]
        self.peak = 1e6 * (g * moment + q * keys["Mq"])
        self._shear = 1e3 * (g * keys["Vg"] + q * keys["Vq"])
        self.peak_at, self.x, self.moments = 0, np.zeros(1), np.full(1, self.peak)

    def moment(self, _x):
        return self.peak

    def shear(self, _distance):
        return self._shear


def loading(keys, g, q, permanent="gk"):
    return (Typed if keys.get("actions") == "typed" else Span)(keys, g, q, permanent)
