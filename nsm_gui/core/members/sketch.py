"""A member's section as plain shapes, in mm with y upwards."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

Material = Literal["concrete", "adhesive", "frp", "steel", "stirrup", "shear frp", "end wrap"]
Side = Literal["above", "below", "left", "right"]
Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""


@dataclass(frozen=True)
class Part:
    material: Material
    outline: tuple[Point, ...]


@dataclass(frozen=True)
class Dimension:
    """A measured line from one point to another, labelled on one side."""

    symbol: str
    start: Point
    end: Point
    side: Side
    stated: float | None = None
    """Its true length, if what it measures may be drawn cut short."""

    @property
    def length(self) -> float:
        return self.stated or math.dist(self.start, self.end)

    @property
    def is_cut_short(self) -> bool:
        return not math.isclose(self.length, math.dist(self.start, self.end))


@dataclass(frozen=True)
class Sketch:
    parts: tuple[Part, ...]
    dimensions: tuple[Dimension, ...]


def rectangle(material: Material, left: float, bottom: float, width: float, height: float) -> Part:
    right, top = left + width, bottom + height
    return Part(material, ((left, bottom), (right, bottom), (right, top), (left, top)))


def circle(material: Material, x: float, y: float, diameter: float) -> Part:
    angles = (math.tau * step / 40 for step in range(40))
    outline = tuple(
        (x + diameter / 2 * math.cos(a), y + diameter / 2 * math.sin(a)) for a in angles
    )
    return Part(material, outline)


def bounds(parts: Iterable[Part]) -> Box:
    x, y = zip(*(point for part in parts for point in part.outline), strict=True)
    return min(x), min(y), max(x), max(y)


def cropped(parts: Iterable[Part], box: Box) -> Iterator[Part]:
    """What lies inside the box, by Sutherland and Hodgman's clipping."""
    for part in parts:
        outline = part.outline
        for side, limit in enumerate(box):
            outline = tuple(_inside(outline, side % 2, limit, 1 if side < 2 else -1))
        if outline:
            yield Part(part.material, outline)


def _inside(outline: tuple[Point, ...], axis: int, limit: float, sign: int) -> Iterator[Point]:
    for start, end in zip(outline, outline[1:] + outline[:1], strict=True):
        first, second = sign * (start[axis] - limit), sign * (end[axis] - limit)
        if first > 0:
            yield start
        if (first > 0) != (second > 0):
            share = first / (first - second)
            yield start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
