"""Paints a series into a printed plot, and its sample into the legend."""

import math
from itertools import pairwise

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.figures.plot import LIGHT_TONES, Dash, Marker, Series
from nsm_gui.figures.scales import Frame
from nsm_gui.figures.svg import Box, Picture, polylines, rectangle, segment

_DASHES: dict[Dash, tuple[float, ...]] = {
    "dashed": (3.7, 1.6), "dotted": (1, 1.65), "dashdot": (6.4, 1.6, 1, 1.6),
}  # fmt: skip
"""In widths of the line."""
_STAR = [
    (radius * math.sin(turn * math.pi / 5), -radius * math.cos(turn * math.pi / 5))
    for turn, radius in enumerate((1, 0.382) * 5)
]
_CORNERS: dict[Marker, list[tuple[float, float]]] = {
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "triangle": [(0, -1), (1, 1), (-1, 1)],
    "wedge": [(0, 1), (-1, -1), (1, -1)],
    "diamond": [(0, -1.414), (1.414, 0), (0, 1.414), (-1.414, 0)],
    "star": _STAR,
    "cross": [(-1, -1), (1, 1), (0, 0), (1, -1), (-1, 1), (0, 0)],
    "tick": [(0, -1), (0, 1)],
}
"""In halves of a marker's size."""
_FILLS = {"histogram": 0.3, "band": 0.16}
_NEAR = 1000.0
"""In points. Viewers drop or stall on lines, above all dashed ones, that reach very far."""


def layer(series: Series) -> float:
    """Higher ones are painted later."""
    if series.shape in ("line", "points"):
        return 2 + series.height
    return 2 if series.shape in ("vertical", "horizontal") else 1


def paint_series(picture: Picture, frame: Frame, series: Series) -> None:
    box, x, y = frame.box, series.x, series.y
    match series.shape:
        case "histogram":
            points = _near(frame.place(np.repeat(x, 2), np.r_[0, np.repeat(y, 2), 0]))
            _fill(picture, series, "".join(polylines(points, closed=True)))
            picture.path(
                "".join(polylines(points)), stroke=LIGHT_TONES[series.tone], stroke_width=0.6
            )
        case "band":
            upper, lower = (
                frame.place(x, y),
                frame.place(x, 0.0 if series.y_low is None else series.y_low),
            )
            rows = np.ma.masked_invalid(upper.sum(axis=1) + lower.sum(axis=1))
            for run in np.ma.clump_unmasked(rows) if len(x) else ():  # type: ignore[no-untyped-call]
                around = _near(np.vstack([upper[run], lower[run][::-1]]))
                _fill(picture, series, "".join(polylines(around, closed=True)))
        case "area":
            for outline in polylines(_near(frame.place(x, y)), closed=True):
                _fill(picture, series, outline)
        case "vertical" if box.left - 1 <= (at := float(frame.across(x[0]))) <= box.right + 1:
            _stroke(picture, series, segment(at, box.bottom, at, box.top))
        case "horizontal" if box.top - 1 <= (at := float(frame.up(y[0]))) <= box.bottom + 1:
            _stroke(picture, series, segment(box.left, at, box.right, at))
        case "line" | "points":
            points = frame.place(x, y)
            if series.shape == "line":
                _stroke(picture, series, "".join(polylines(_cut_short(points))))
            _mark(picture, series, points[(abs(points) < _NEAR).all(axis=1)])


def paint_sample(picture: Picture, series: Series, box: Box) -> None:
    middle = (box.top + box.bottom) / 2
    if series.shape in ("histogram", "band", "area"):
        _fill(picture, series, rectangle(box))
    elif series.shape != "points":
        _stroke(picture, series, segment(box.left, middle, box.right, middle))
    if series.shape in ("line", "points"):
        _mark(picture, series, np.array([[(box.left + box.right) / 2, middle]]))


def _fill(picture: Picture, series: Series, outline: str) -> None:
    colour = LIGHT_TONES[series.tone]
    if series.shape == "area":
        opacity = series.opacity or 1
        picture.path(outline, fill=colour, fill_opacity=opacity, stroke=colour, stroke_width=0.5)
    else:
        picture.path(outline, fill=colour, fill_opacity=_FILLS[series.shape])


def _stroke(picture: Picture, series: Series, outline: str) -> None:
    width = 0.6 if series.thin else 1.3
    dashes = " ".join(f"{width * length:.2f}" for length in _DASHES.get(series.dash, ()))
    picture.path(
        outline,
        stroke=LIGHT_TONES[series.tone],
        stroke_width=width,
        stroke_opacity=series.marker_opacity if series.shape == "line" else 1,
        stroke_linejoin="round",
        stroke_linecap="butt" if dashes else "square",
        stroke_dasharray=dashes or "none",
    )


def _mark(picture: Picture, series: Series, points: Array) -> None:
    if not series.marker:
        return
    radius = (6.5 if series.hollow or series.marker == "tick" else 3.2) * series.marker_size / 2
    shape, colour = _marker(series.marker, radius), LIGHT_TONES[series.tone]
    marks = [f"M{x:.2f} {y:.2f}{shape}" for x, y in points.tolist()]
    # Faint markers darken where they pile up only if each is painted by itself.
    for outline in marks if series.marker_opacity < 1 else ["".join(marks)]:
        picture.path(
            outline,
            fill="none" if series.hollow or series.marker in ("cross", "tick") else colour,
            fill_opacity=series.marker_opacity,
            stroke=colour,
            stroke_opacity=series.marker_opacity,
            stroke_width=0.55 if series.hollow else 0.7,
            stroke_linejoin="bevel" if series.marker == "star" else "miter",
        )


def _marker(marker: Marker, radius: float) -> str:
    """Its outline, from its centre."""
    if marker == "circle":
        r = round(radius, 2)
        return f"m{-r} 0a{r} {r} 0 0 1 {2 * r} 0a{r} {r} 0 0 1 {-2 * r} 0z"
    corners = pairwise([(0.0, 0.0), *_CORNERS[marker]])
    moves = (f"{radius * (x - x0):.3f} {radius * (y - y0):.3f}" for (x0, y0), (x, y) in corners)
    return f"m{' '.join(moves)}" + "z" * (marker not in ("cross", "tick"))


def _near(points: Array) -> Array:
    return np.clip(points, -100 * _NEAR, 100 * _NEAR)


def _cut_short(points: Array) -> Array:
    """A line without its far parts. What is left of each segment keeps its direction."""
    is_far = np.asarray((abs(points) > _NEAR).any(axis=1))
    if not is_far.any():
        return points
    kept, gap = [], np.full(2, np.nan)
    for i, point in enumerate(points):
        if i and (is_far[i - 1] or is_far[i]):
            kept += _near_part(points[i - 1], point)
        kept.append(gap if is_far[i] else point)
    return np.array(kept)


def _near_part(start: Array, end: Array) -> list[Array]:
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = np.sort((np.array([[-_NEAR], [_NEAR]]) - start) / (end - start), axis=0)
    enters, leaves = np.max([0, *crossings[0]]), np.min([1, *crossings[1]])
    return [start + at * (end - start) for at in (enters, leaves)] if enters < leaves else []
