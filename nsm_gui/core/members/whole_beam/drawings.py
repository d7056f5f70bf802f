"""The shapes of a whole beam, in mm. Nothing here bears on a resistance or a verdict.

A section has x from the middle of its web, and y from its underside. Dimensions lie on what they
measure, and the figure moves them out to their side.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from nsm_gui.core.members.nsm_bar import NsmBar
from nsm_gui.core.members.sketch import (
    Box,
    Dimension,
    Part,
    Point,
    Side,
    Sketch,
    circle,
    cropped,
    rectangle,
)
from nsm_gui.core.members.whole_beam.inputs import EBR, NONE, NSM, SIDES, WRAP
from nsm_gui.core.members.whole_beam.makeup import WholeBeam

Term = Callable[[str], float]
"""A number that the route worked out, by its symbol."""

_UNKNOWN_STIRRUP = 3.0
"""Too thin to be taken for a bar's size."""
_OVERHANG = 0.25
"""What is drawn of a flange that is cut short, over the height."""
_LEAST_GAP = 20.0
_MOST_LAYERS = 4
_MOST_LEGS = 12
_OPPOSITE: dict[Side, Side] = {"above": "below", "below": "above", "left": "left", "right": "right"}


def section(beam: WholeBeam, term: Term, thinnest: float = 0) -> Sketch:
    """Bonded FRP is drawn at least ``thinnest`` thick, so that it can be seen."""
    parts = (
        _concrete(beam),
        *_stirrup(beam),
        *_steel(beam, "As", beam.given["d"]),
        *_steel(beam, "As2", beam.given["d2"]),
        *_shear_frp(beam, term, thinnest),
        *_frp(beam, term, thinnest),
    )
    dimensions = (*_across_the_frp(beam, term), *_overall(beam))
    return _right_way_up(beam, Sketch(parts, dimensions))


def detail(beam: WholeBeam, term: Term) -> tuple[Box, Sketch] | None:
    """A piece of the tension face, at the first groove, the first strip's edge or the corner."""
    given, technique = beam.given, beam.makeup.technique
    if technique == NONE and not given.has("cover"):
        return None
    groove = given.numbers.get("dg", 0)
    top = min(2 * max(groove, given.numbers.get("cover", given["h"] - given["d"])), given["h"])
    half = max(0.4 * top, given.numbers.get("bg", 0))
    x = corner = -term(beam.makeup.face) / 2
    if technique != NONE:
        first = _centres(beam, term)[0] - (_strip_width(beam) / 2 if technique == EBR else 0)
        x = max(first, corner)
    left = max(x - half, corner)
    right, bottom = left + 2 * half, -given.numbers.get("tf", 0)
    dimensions = []
    if technique == NSM:
        sides = (x - given["bg"] / 2, 0.0), (x + given["bg"] / 2, 0.0)
        dimensions.append(Dimension("b_g", *sides, "below"))
        dimensions.append(Dimension("d_g", sides[0], (sides[0][0], groove), "left"))
    if technique == EBR:
        dimensions.append(Dimension("t_f", (x, bottom), (x, 0), "left"))
    if given.has("cover"):
        dimensions.append(Dimension("c_s", (right, 0), (right, given["cover"]), "right"))
    box = (left, bottom, right, top)
    if beam.makeup.is_hogging:
        box = (left, given["h"] - top, right, given["h"] - bottom)
    measured = _right_way_up(beam, Sketch((), tuple(dimensions)))
    return box, replace(measured, parts=tuple(cropped(section(beam, term).parts, box)))


def _right_way_up(beam: WholeBeam, sketch: Sketch) -> Sketch:
    """Everything is first drawn with its tension face down."""
    if not beam.makeup.is_hogging:
        return sketch
    h = beam.given["h"]

    def over(point: Point) -> Point:
        return point[0], h - point[1]

    return Sketch(
        tuple(Part(part.material, tuple(map(over, part.outline))) for part in sketch.parts),
        tuple(
            replace(one, start=over(one.start), end=over(one.end), side=_OPPOSITE[one.side])
            for one in sketch.dimensions
        ),
    )


def is_cut_short(beam: WholeBeam) -> bool:
    """A wide flange in compression holds nothing to see, and would leave the web tiny."""
    given = beam.given
    return beam.makeup.has_flange and given["b_eff"] - given["b"] > 3 * _OVERHANG * given["h"]


def _half_flange(beam: WholeBeam) -> float:
    given = beam.given
    return given["b"] / 2 + _OVERHANG * given["h"] if is_cut_short(beam) else given["b_eff"] / 2


def _concrete(beam: WholeBeam) -> Part:
    given, h = beam.given, beam.given["h"]
    if not beam.makeup.is_tee:
        return rectangle("concrete", -given["b"] / 2, 0, given["b"], h)
    web, flange, under = given["b"] / 2, _half_flange(beam), h - given["hf"]
    edge = break_line(flange, under, h, 0.035 * h * is_cut_short(beam))
    right = [(web, 0.0), (web, under), *edge]
    if beam.makeup.is_hogging:
        right = [(x, h - y) for x, y in reversed(right)]
    return Part("concrete", (*right, *((-x, y) for x, y in reversed(right))))


def break_line(x: float, start: float, end: float, kink: float) -> list[Point]:
    """An upright edge, with a draughtsman's kink if the member goes on past it."""
    kinks = ((0, 0.3), (kink, 0.41), (-kink, 0.59), (0, 0.7)) if kink else ()
    return [(x + off, start + share * (end - start)) for off, share in ((0, 0), *kinks, (0, 1))]


def _overall(beam: WholeBeam) -> Iterator[Dimension]:
    """Of each side, the nearest first."""
    given, makeup = beam.given, beam.makeup
    web, h, steel = given["b"] / 2, given["h"], given["h"] - given["d"]
    if makeup.is_tee:
        flange = _half_flange(beam)
        faces: list[tuple[float, Side]] = [(0, "below"), (h, "above")]
        (tip, web_side), (back, flange_side) = faces[::-1] if makeup.is_hogging else faces
        yield Dimension("b", (-web, tip), (web, tip), web_side)
        yield Dimension("b_eff", (-flange, back), (flange, back), flange_side, given["b_eff"])
        yield Dimension("h_f", (-flange, back), (-flange, abs(back - given["hf"])), "left")
    else:
        yield Dimension("b", (-web, h), (web, h), "above")
    yield Dimension("h", (-web, 0), (-web, h), "left")
    yield Dimension("d_s", (web, steel), (web, h), "right")


def _stirrup_size(beam: WholeBeam) -> float:
    unknown = _UNKNOWN_STIRRUP if beam.makeup.has_stirrups else 0.0
    return max((legs.diameter for legs in beam.bars("Asw")), default=unknown)


def _cover(beam: WholeBeam) -> float:
    """At the sides. If it is not given, what the steel's depth suggests."""
    given = beam.given
    radius = max((group.diameter / 2 for group in beam.bars("As")), default=10)
    suggested = min(max(given["h"] - given["d"] - radius - _stirrup_size(beam), 0), 40)
    return min(given.numbers.get("cover", suggested), 0.4 * given["b"])


def _stirrup(beam: WholeBeam) -> Iterator[Part]:
    if not beam.makeup.has_stirrups:
        return
    size, side, h = _stirrup_size(beam), _cover(beam), beam.given["h"]
    half, cover = beam.given["b"] / 2 - side, beam.given.numbers.get("cover", side)
    legs = min(max(round(sum(group.count for group in beam.bars("Asw"))), 2), _MOST_LEGS)
    for x in _evenly(legs, 2 * half - size):
        yield rectangle("stirrup", x - size / 2, cover, size, h - 2 * cover)
    for y in (cover, h - cover - size):
        yield rectangle("stirrup", size - half, y, 2 * (half - size), size)


def _evenly(number: int, reach: float) -> list[float]:
    """About the middle, with ``reach`` from the first to the last."""
    return [reach * (n / (number - 1) - 0.5) for n in range(number)] if number > 1 else [0.0]


def _steel(beam: WholeBeam, key: str, depth: float) -> Iterator[Part]:
    """An area is a band of that area, since its bars are not known."""
    given, groups = beam.given, beam.bars(key)
    if not given[key] > 0:
        return
    y, width = given["h"] - depth, given["b"]
    if not beam.makeup.is_slab:
        width = max(width - 2 * (_cover(beam) + _stirrup_size(beam)), 0.1 * width)
    if not groups:
        band = min(given[key] / width, 2 * y, 2 * depth)
        yield rectangle("steel", -width / 2, y - band / 2, width, band)
        return
    sizes = [group.diameter for group in groups for _ in range(max(round(group.count), 1))]
    sizes.sort(reverse=True)
    if beam.makeup.is_slab:
        pitch = width / max(sum(group.count for group in groups), len(sizes) - 0.5)
        yield from _row(sizes, pitch * (len(sizes) - 1), y)
        return
    is_in_flange = beam.makeup.is_tee and beam.makeup.is_hogging and y < given["hf"]
    if is_in_flange and not _fits(sizes, width):
        width += given["b_eff"] - given["b"]
    inwards = 1 if key == "As" else -1
    room = min(y, depth) - given.numbers.get("cover", 0)
    for layer, offset in _layers(sizes, width, room):
        yield from _row(layer, max(width - layer[0], 0), y + inwards * offset)


def _fits(sizes: Sequence[float], width: float) -> bool:
    return sum(sizes) + (len(sizes) - 1) * _LEAST_GAP <= width


def _layers(sizes: list[float], width: float, room: float) -> list[tuple[list[float], float]]:
    """The fewest that fit, each with its distance inwards from the centroid of them all.

    If the depth has no ``room`` for them, the bars stay in one crowded row.
    """
    pitch = sizes[0] + max(sizes[0], _LEAST_GAP)
    for number in range(1, _MOST_LAYERS + 1):
        each = math.ceil(len(sizes) / number)
        layers = [sizes[start : start + each] for start in range(0, len(sizes), each)]
        areas = [sum(size**2 for size in layer) for layer in layers]
        centroid = pitch * sum(n * area for n, area in enumerate(areas)) / sum(areas)
        if _fits(layers[0], width) and centroid + sizes[0] / 2 <= room:
            return [(layer, n * pitch - centroid) for n, layer in enumerate(layers)]
    return [(sizes, 0.0)]


def _row(sizes: Sequence[float], reach: float, y: float) -> Iterator[Part]:
    """The first sizes go outermost."""
    places = sorted(_evenly(len(sizes), reach), key=lambda x: -round(abs(x), 6))
    return (circle("steel", x, y, size) for x, size in zip(places, sizes, strict=True))


def _strip_width(beam: WholeBeam) -> float:
    given = beam.given
    return given["wf"] if beam.makeup.is_slab else given.numbers.get("strip_width", given["wf"])


def _centres(beam: WholeBeam, term: Term) -> list[float]:
    """Of the grooves or the strips. A beam's strips lie side by side, as one wide strip."""
    given = beam.given
    if beam.makeup.is_slab:
        number, pitch = max(round(given["b"] / given["pitch"]), 1), given["pitch"]
    elif beam.makeup.technique == EBR:
        number, pitch = round(given["wf"] / _strip_width(beam)), _strip_width(beam)
    else:
        number = int(given["bars"])
        pitch = given["bg"] + term("s_c") if number > 1 else 0
    return _evenly(number, (number - 1) * pitch)


def _frp(beam: WholeBeam, term: Term, thinnest: float) -> Iterator[Part]:
    if beam.makeup.technique == NSM:
        bar = NsmBar.of(beam.given)
        for x in _centres(beam, term):
            yield rectangle("adhesive", x - bar.bg / 2, 0, bar.bg, bar.dg)
            strip = rectangle("frp", x - bar.bf / 2, (bar.dg - bar.df) / 2, bar.bf, bar.df)
            yield circle("frp", x, bar.dg / 2, bar.df) if bar.is_round else strip
    if beam.makeup.technique == EBR:
        width, thickness = _strip_width(beam), max(beam.given["tf"], thinnest)
        for x in _centres(beam, term):
            yield rectangle("frp", x - width / 2, -thickness, width, thickness)


def _across_the_frp(beam: WholeBeam, term: Term) -> Iterator[Dimension]:
    given, makeup = beam.given, beam.makeup
    if not makeup.has_frp:
        return

    def measured(symbol: str, start: float, end: float) -> Dimension:
        return Dimension(symbol, (start, 0), (end, 0), "below")

    x = _centres(beam, term)
    half = given["bg"] / 2 if makeup.technique == NSM else _strip_width(beam) / 2
    if makeup.technique == EBR:
        yield measured("w_f", x[0] - half, x[0 if makeup.is_slab else -1] + half)
    elif not makeup.is_slab:
        yield measured("e", x[0] - half - term("e_c"), x[0] - half)
        if len(x) > 1:
            yield measured("s", x[-2] + half, x[-1] - half)
    if makeup.is_slab and len(x) > 1:
        yield measured("s_p", x[-2], x[-1])


def web_reach(beam: WholeBeam, term: Term) -> tuple[float, float]:
    """Where the shear FRP starts and ends, from the tension face."""
    given, makeup = beam.given, beam.makeup
    if makeup.shear == WRAP:
        return 0, given["h"]
    if makeup.is_tee and makeup.is_hogging:
        return given["hf"], given["h"]
    return 0, given["h"] - given["d"] + term("d_v")


def _shear_frp(beam: WholeBeam, term: Term, thinnest: float) -> Iterator[Part]:
    given, makeup = beam.given, beam.makeup
    if makeup.shear == NONE:
        return
    (low, high), web = web_reach(beam, term), given["b"] / 2
    if makeup.shear == NSM:
        groove, bar = given["shear_dg"], given["shear_df"]
        for middle in (groove / 2 - web, web - groove / 2):
            yield rectangle("adhesive", middle - groove / 2, low, groove, high - low)
            yield rectangle("shear frp", middle - bar / 2, low, bar, high - low)
        return
    t = max(given["shear_tf"], thinnest)
    for left in (-web - t, web):
        yield rectangle("shear frp", left, low, t, high - low)
    closed = [given["h"]] if makeup.is_open_in_tension else [-t]
    for y in {SIDES: [], WRAP: [-t, given["h"]]}.get(makeup.shear, closed):
        yield rectangle("shear frp", -web - t, y, 2 * (web + t), t)


def on_the_web(
    beam: WholeBeam, term: Term, length: float, zones: tuple[float, float]
) -> list[Part]:
    """The shear FRP from the side, over these lengths from either end. It leans to the middle."""
    given, makeup = beam.given, beam.makeup
    (low, high), spacing, angle = web_reach(beam, term), given["shear_s"], given["shear_beta"]
    width = given["shear_bg" if makeup.shear == NSM else "shear_wf"] / math.sin(angle)
    if makeup.is_hogging:
        low, high = given["h"] - high, given["h"] - low
    lean = (high - low) / math.tan(angle)
    parts = []
    for zone, origin, sign in zip(zones, (0, length), (1, -1), strict=True):
        for n in range(math.ceil(zone / spacing)):
            x = n * spacing + (spacing - width) / 2
            corners = (x + lean, low), (x + lean + width, low), (x + width, high), (x, high)
            strip = cropped(
                [Part("shear frp", corners)], (0, low - 1, max(zone, length / 2), high + 1)
            )
            parts += [
                Part(one.material, tuple((origin + sign * x, y) for x, y in one.outline))
                for one in strip
            ]
    return parts


def end_wraps(beam: WholeBeam, start: float, end: float, width: float) -> list[Part]:
    """From the side, over the ends of FRP that runs between these two places."""
    height = beam.given["h"] - beam.given.numbers.get("hf", 0)
    return [rectangle("end wrap", left, 0, width, height) for left in (start, end - width)]
