"""A picture that is written as SVG. Lengths are in points, from the top left corner."""

from html import escape
from typing import NamedTuple

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.figures.lettering import GLYPH_EM, Label

ASCENT = 0.75
"""The part of a line of text, which is one em high, that lies above its baseline."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top


class Picture:
    """Its words are outlines, so that it looks the same on a computer without our fonts."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.labels: list[tuple[str, Box]] = []
        self._glyphs: dict[str, int] = {}
        self._parts: list[str] = []

    def path(self, outline: str, **looks: str | float) -> None:
        """``looks`` are SVG's attributes, with an underscore for a hyphen."""
        if outline:
            given = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in looks.items())
            self._parts.append(f'<path d="{outline}"{given}/>')

    def begin_clip(self, box: Box) -> None:
        name = f"clip{len(self._parts)}"
        self._parts.append(f'<clipPath id="{name}"><path d="{rectangle(box)}"/></clipPath>')
        self._parts.append(f'<g clip-path="url(#{name})">')

    def end_clip(self) -> None:
        self._parts.append("</g>")

    def write(
        self,
        label: Label,
        size: float,
        at: tuple[float, float],
        anchor: tuple[float, float],
        *,
        turned: bool = False,
        colour: str = "#000",
    ) -> None:
        """``anchor`` is the point of its box, from the lower left corner, that lies ``at``."""
        if not label.glyphs:
            return
        width, height = (size, size * label.width) if turned else (size * label.width, size)
        left, bottom = at[0] - anchor[0] * width, at[1] + anchor[1] * height
        self.labels.append((label.words, Box(left, bottom - height, left + width, bottom)))
        x, y = (left + ASCENT * size, bottom) if turned else (left, bottom - (1 - ASCENT) * size)
        place = f"translate({x:.2f} {y:.2f}){' rotate(-90)' * turned} scale({size / GLYPH_EM:.5g})"
        self._parts.append(
            f'<g aria-label="{escape(label.words)}" fill="{colour}" transform="{place}">'
        )
        for outline, along, rise, scale in label.glyphs:
            number = self._glyphs.setdefault(outline, len(self._glyphs))
            matrix = f"{scale:g} 0 0 {scale:g} {GLYPH_EM * along:.0f} {0 - GLYPH_EM * rise:.0f}"
            self._parts.append(f'<use xlink:href="#g{number}" transform="matrix({matrix})"/>')
        self._parts.append("</g>")

    def svg(self) -> str:
        width, height = f"{self.width:.3f}", f"{self.height:.3f}"
        glyphs = (f'<path id="g{n}" d="{outline}"/>' for outline, n in self._glyphs.items())
        return (
            '<?xml version="1.0" encoding="utf-8"?>\n'
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}">'
            f'<defs>{"".join(glyphs)}</defs><rect width="{width}" height="{height}" fill="#fff"/>'
            f'<g fill="none">{"".join(self._parts)}</g></svg>\n'
        )


def rectangle(box: Box) -> str:
    return f"M{box.left:.2f} {box.top:.2f}H{box.right:.2f}V{box.bottom:.2f}H{box.left:.2f}Z"


def segment(x0: float, y0: float, x1: float, y1: float) -> str:
    return f"M{x0:.2f} {y0:.2f}L{x1:.2f} {y1:.2f}"


def polylines(points: Array, closed: bool = False) -> list[str]:
    """One for each run of points. A row that is not finite parts two runs."""
    is_there = np.isfinite(points).all(axis=1)
    edges = np.flatnonzero(np.diff(is_there, prepend=False, append=False)).reshape(-1, 2)
    return [
        ("M" + "%.2f %.2f " * (end - start)) % tuple(points[start:end].ravel().tolist())
        + "Z" * closed
        for start, end in edges.tolist()
        if end - start > 1
    ]
