"""What the reference calculations share. They work in N, mm and MPa, and answer in kN and kNm."""

import math
from dataclasses import dataclass, field


@dataclass
class Expected:
    resistance: float
    governing: str
    withheld: set = field(default_factory=set)
    """A phrase from each reason why there is no verdict."""
    checks: dict = field(default_factory=dict)
    """Buildability: the demand, the resistance and whether it holds, by the check's id."""
    development_length: float | None = None
    gain: float | None = None

    def passes(self, demand):
        if self.withheld:
            return None
        return demand <= self.resistance and all(holds for *_, holds in self.checks.values())


def at_most(demand, resistance):
    return demand, resistance, demand <= resistance


def under(demand, resistance):
    return demand, resistance, demand < resistance


def reasons(**conditions):
    """The phrases whose condition holds, with spaces for underscores."""
    return {phrase.replace("_", " ") for phrase, holds in conditions.items() if holds}


def mean_strength(keys):
    if "concrete" in keys:
        return float(keys["concrete"][1:].split("/")[0]) + 8
    return keys["fck"] + 8 if "fck" in keys else keys["fcm"]


def tensile_strength(fcm):
    return 0.3 * (fcm - 8) ** (2 / 3)


def bar_of(keys):
    """The shape that it counts as, its area and its perimeter."""
    df = keys["df"]
    if keys.get("shape") == "round":
        return "round", math.pi * df**2 / 4, math.pi * df
    bf = keys.get("bf", df)
    return "square" if max(bf, df) < 1.1 * min(bf, df) else "rectangular", bf * df, 2 * (bf + df)


def parabola(length, full):
    """The share of a long bond's force that a short one carries."""
    ratio = min(length / full, 1)
    return ratio * (2 - ratio)
