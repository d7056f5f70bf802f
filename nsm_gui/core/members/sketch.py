"""A member's section as plain shapes, in mm with y upwards."""

import math
from dataclasses import dataclass
from typing import Literal

Material = Literal["concrete", "adhesive", "frp", "steel"]


@dataclass(frozen=True)
class Part:
    material: Material
    outline: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Dimension:
    """A measured line from one point to another, labelled on one side."""

    symbol: str
    start: tuple[float, float]
    end: tuple[float, float]
    side: Literal["above", "below", "left", "right"]


@dataclass(frozen=True)
class Sketch:
    parts: tuple[Part, ...]
    dimensions: tuple[Dimension, ...]


def beam_dimensions(
    b: float, h: float, d: float, symbols: tuple[str, str, str], overhang: float = 0
) -> tuple[Dimension, ...]:
    gap = 0.05 * max(b + 2 * overhang, h)
    left, right = -overhang - gap, b + overhang + gap
    return (
        Dimension(symbols[0], (0, -gap), (b, -gap), "below"),
        Dimension(symbols[1], (left, 0), (left, h), "left"),
        Dimension(symbols[2], (right, h - d), (right, h), "right"),
    )


def rectangle(material: Material, left: float, bottom: float, width: float, height: float) -> Part:
    right, top = left + width, bottom + height
    return Part(material, ((left, bottom), (right, bottom), (right, top), (left, top)))


def circle(material: Material, x: float, y: float, diameter: float) -> Part:
    angles = (math.tau * step / 40 for step in range(40))
    outline = tuple(
        (x + diameter / 2 * math.cos(a), y + diameter / 2 * math.sin(a)) for a in angles
    )
    return Part(material, outline)
