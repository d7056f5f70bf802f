"""A whole beam from the side, above its design moment and its resistance.

The beam is drawn on a page in ems, which is then stretched over the plot's axes.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.beam.diagrams import MomentDiagram, shear_zones
from nsm_gui.core.design.beam.results import BeamDesign, RouteResult
from nsm_gui.core.members.sketch import Material, Part, Point, Side, rectangle
from nsm_gui.core.members.whole_beam import drawings
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM
from nsm_gui.core.notation import Text, text
from nsm_gui.core.numbers import significant
from nsm_gui.core.provisions.routes.route import ANCHORAGE, FRP_END
from nsm_gui.core.specimens.units import KN, KN_PER_M, KNM, MM, Unit, find_unit, shown_unit
from nsm_gui.figures.drafting import (
    LINE,
    Measure,
    Placing,
    areas,
    dimension_row,
    lines,
    materials,
    spread,
    width_of,
)
from nsm_gui.figures.plot import Axis, Plot, Series, Tone, words

_WIDTH = 36.0
_LEFT, _RIGHT = 1.0, 35.0
"""The supports."""
_GRAPH = 6.6
"""The height of the moments, under the beam."""
_DEPTH, _FRP, _SUPPORT = 1.5, 0.2, 0.6
_UNIFORM, _POINT, _LEADER = 0.6, 1.35, 0.3
_MOST_STRIPS, _MOST_WITH_UNITS = 120, 2


def elevation_plot(design: BeamDesign, route: RouteResult | None = None) -> Plot:
    """By the route that gives the verdict, unless another is named."""
    route = route or design.chosen
    return (_of_typed_actions if design.beam.makeup.is_typed else _of_a_span)(design, route)


def _of_a_span(design: BeamDesign, route: RouteResult) -> Plot:
    customary, span, diagram = design.case.customary, design.beam.given["span"], route.diagram
    along, up = find_unit("ft" if customary else "m"), shown_unit(KNM, customary)
    assert along is not None
    soffit = _GRAPH + LINE + _SUPPORT + 0.5
    loads, height = _loads(design, soffit + _DEPTH)
    page = [*_span(design, route, soffit), *loads]
    most, graph = up.size, []
    if diagram:
        most = float(np.nanmax([*diagram.demand, *diagram.resistance, diagram.plain]))
        graph = list(_moments(design, diagram, along, up))
    else:
        page.append(words(text("This route cannot be worked"), _WIDTH / 2, _GRAPH / 2, "below"))
    across, upwards = span / along.size / (_RIGHT - _LEFT), 1.04 * most / up.size / _GRAPH
    to_axes = Placing(across, upwards, (-_LEFT * across, 0))
    return Plot(
        text("Elevation and moments: {}", route.name),
        Axis(
            text("From the left support [{}]", along.label),
            (-_LEFT * across, (_WIDTH - _LEFT) * across),
            ticks=_ticks(span / along.size, 10),
        ),
        Axis(
            text("Moment [{}]", up.label),
            (0, height * upwards),
            ticks=_ticks(_GRAPH * upwards, 3) if diagram else ((0, "0"),),
        ),
        (*graph, *(_placed(series, to_axes) for series in page)),
        room=(_WIDTH, height),
    )


def _placed(series: Series, placing: Placing) -> Series:
    x, y = placing.origin
    return replace(series, x=x + placing.across * series.x, y=y + placing.up * series.y)


def _ticks(end: float, most: int) -> tuple[tuple[float, str], ...]:
    """Round numbers from zero, in no more than this many steps."""
    power = 10 ** np.floor(np.log10(end / most))
    step = next(power * n for n in (1, 2, 5, 10) if end / (power * n) < most + 1)
    return tuple((tick, f"{tick:g}") for tick in step * np.arange(int(end / step + 1e-9) + 1))


def _moments(design: BeamDesign, diagram: MomentDiagram, along: Unit, up: Unit) -> Iterator[Series]:
    show, x = design.case.show, diagram.positions / along.size
    demand, resistance = diagram.demand / up.size, diagram.resistance / up.size
    yield Series("line", text("Design, {}", show(diagram.demand.max(), KNM)), x, demand, "orange")
    if design.beam.makeup.has_frp:
        there = diagram.resistance[np.argmax(diagram.demand)]
        label = text("With FRP, {}", show(there, KNM) if np.isfinite(there) else "no value")
        yield Series("line", label, x, resistance, "blue")
    label = text("No FRP, {}", show(diagram.plain, KNM))
    yield Series("line", label, x[[0, -1]], np.full(2, diagram.plain / up.size), "grey", "dashed")
    excess = demand - resistance
    if np.any(excess > 0):
        worst = [np.nanargmax(excess)]
        label = text("Short by {}", show(excess[worst[0]] * up.size, KNM, 3))
        yield areas(_shortfalls(x, demand, resistance), "red", 0.6, label)
        yield Series("points", None, x[worst], demand[worst], "red", marker="circle", hollow=True)


def _shortfalls(x: Array, demand: Array, resistance: Array) -> Iterator[list[Point]]:
    """The outline of each stretch over which the demand is the greater."""
    is_short = np.r_[False, demand > resistance, False]
    for start, end in np.flatnonzero(np.diff(is_short)).reshape(-1, 2):
        run = slice(max(start - 1, 0), end + 1)
        lower = np.minimum(demand, resistance)[run]
        yield [*zip(x[run], demand[run], strict=True), *zip(x[run][::-1], lower[::-1], strict=True)]


def _span(design: BeamDesign, route: RouteResult, soffit: float) -> Iterator[Series]:
    beam, given, show = design.beam, design.beam.given, design.case.show
    span, end = given["span"], given["end"]
    placing = Placing((_RIGHT - _LEFT) / span, _DEPTH / given["h"], (_LEFT, soffit))
    parts = [rectangle("concrete", _LEFT - 0.4, soffit, _RIGHT - _LEFT + 0.8, _DEPTH)]
    measures = [Measure(_LEFT, _RIGHT, text("Span {}", show(span, MM)))]
    where = ""
    if beam.makeup.has_frp:
        first, last = (placing((x, 0))[0] for x in (end, span - end))
        parts.append(_frp(design, first, last, soffit))
        length = text("FRP {}, span {}", show(span - 2 * end, MM), show(span, MM))
        measures = [Measure(first, last, length)]
        if end:
            short = text("{}", show(end, MM))
            measures += [Measure(_LEFT, first, short), Measure(last, _RIGHT, short)]
    if beam.makeup.end_fibre:
        parts += placing.parts(drawings.end_wraps(beam, end, span - end, given["end_wf"]))
    if beam.makeup.shear != NONE:
        calculation = route.calculation or design.chosen.calculation
        assert calculation is not None
        zones = shear_zones(calculation)
        parts += placing.parts(_on_the_web(design, span, zones or (span / 2, span / 2)))
        lengths = " and ".join(dict.fromkeys(show(zone, MM, 3) for zone in zones or ()))
        where = f"over {lengths or 'the span'}"
    yield from materials(parts, _legend(design, where))
    foot = soffit - _SUPPORT
    supports = ([(x, soffit), (x - 0.4, foot), (x + 0.4, foot)] for x in (_LEFT, _RIGHT))
    yield areas(supports, "grey", 0.8)
    if beam.makeup.has_frp:
        yield from _failed_ends(route, first, last, soffit)
    yield from dimension_row(measures, foot - 0.3, "below", (0, _WIDTH))


def _legend(design: BeamDesign, where: str) -> dict[Material, Text]:
    width = design.case.show(design.beam.given["end_wf"], MM)
    return {"end wrap": text("End wraps, {}", width), "shear frp": text("Shear FRP {}", where)}


def _failed_ends(route: RouteResult, first: float, last: float, level: float) -> Iterator[Series]:
    """The moments do not show every way in which an end fails."""
    if failed := next((one for one in route.failed if one.id in (ANCHORAGE, FRP_END)), None):
        label = text("Anchorage fails" if failed.id == ANCHORAGE else "FRP’s end fails")
        x, y = np.array([first, last]), np.full(2, level)
        yield Series("points", label, x, y, "red", marker="diamond", hollow=True)


def _on_the_web(design: BeamDesign, length: float, zones: tuple[float, float]) -> list[Part]:
    """Strips too close to be told apart are drawn as one band."""
    beam, term = design.beam, design.chosen.term
    if length / beam.given["shear_s"] <= _MOST_STRIPS:
        return drawings.on_the_web(beam, term, length, zones)
    low, high = drawings.web_reach(beam, term)
    bottom = beam.given["h"] - high if beam.makeup.is_hogging else low
    stretches = (0, zones[0]), (length - zones[1], zones[1])
    return [rectangle("shear frp", left, bottom, width, high - low) for left, width in stretches]


def _frp(design: BeamDesign, first: float, last: float, soffit: float) -> Part:
    """Just inside the tension face if it is in grooves, or else just outside."""
    makeup = design.beam.makeup
    is_under_the_face = (makeup.technique == NSM) == makeup.is_hogging
    bottom = soffit + _DEPTH * makeup.is_hogging - _FRP * is_under_the_face
    return rectangle("frp", first, bottom, last - first, _FRP)


def _arrow(x: float, tip: float, length: float, head: float) -> list[list[Point]]:
    barbs = [(x - 0.6 * head, tip + head), (x, tip), (x + 0.6 * head, tip + head)]
    return [[(x, tip + length), (x, tip)], barbs]


def _loads(design: BeamDesign, top: float) -> tuple[list[Series], float]:
    """Unfactored, as permanent + variable. With them, the height that they reach."""
    known, points = design.beam.known, design.beam.makeup.points
    force = shown_unit(KN, design.case.customary)

    def pair(permanent: str, variable: str, unit: Unit) -> str:
        return " + ".join(significant(known[one] / unit.size) for one in (permanent, variable))

    series = []
    if known["g_k"] + known["q_k"]:
        arrows = (_arrow(x, top, _UNIFORM, 0.25) for x in np.linspace(_LEFT, _RIGHT, 25))
        rail = [(_LEFT, top + _UNIFORM), (_RIGHT, top + _UNIFORM)]
        series.append(lines([rail, *(path for arrow in arrows for path in arrow)]))
    unit = shown_unit(KN_PER_M, design.case.customary)
    uniform = text("$g_k$ + $q_k$ = {} {}", pair("g_k", "q_k", unit), unit.label)
    middle, level, height = _WIDTH / 2, top + _UNIFORM, top + _UNIFORM + LINE
    if points:
        ordered = sorted(points, key=lambda n: known[f"a_{n}"])
        places = [_LEFT + (_RIGHT - _LEFT) * known[f"a_{n}"] / known["L"] for n in ordered]
        labels = [text("{}", pair(f"G_{n}", f"Q_{n}", force)) for n in ordered]
        if len(points) > _MOST_WITH_UNITS:
            uniform = text("{}; point loads in {}", uniform, force.label)
        else:
            labels = [text("{} {}", label, force.label) for label in labels]
        middles, tail = spread(places, labels, 0, _WIDTH), top + _POINT
        shafts = (path for x in places for path in _arrow(x, top, _POINT, 0.45))
        leaders = ([(x, tail), (to, tail + _LEADER)] for x, to in zip(places, middles, strict=True))
        series += [replace(lines(shafts), thin=False), lines(leaders)]
        series += [
            words(*one, tail + _LEADER, "above") for one in zip(labels, middles, strict=True)
        ]
        height = tail + _LEADER + LINE
        start, end = _widest_gap(places, middles, labels)
        if end - start >= width_of(uniform):
            middle = (start + end) / 2
        else:
            level, height = height - 0.2, height - 0.2 + LINE
    return [*series, words(uniform, middle, level, "above")], height


def _widest_gap(places: list[float], middles: list[float], labels: list[Text]) -> Point:
    """Between the point loads, their leaders and their words."""
    starts, ends = [0.0], []
    for x, middle, label in zip(places, middles, labels, strict=True):
        ends.append(min(x, middle - width_of(label) / 2))
        starts.append(max(x, middle + width_of(label) / 2))
    return max(zip(starts, [*ends, _WIDTH], strict=True), key=lambda gap: gap[1] - gap[0])


def _of_typed_actions(design: BeamDesign, route: RouteResult) -> Plot:
    """Only one section's moment is known, so it is a bar and not a diagram."""
    unit = shown_unit(KNM, design.case.customary)
    graph, bars = 4.8, list(_typed_moments(design, route))
    most = max((moment for _, moment, _ in bars if moment > 0), default=unit.size)
    per_em = most / (0.76 * _WIDTH)
    page, height = _schematic(design, route, graph + 0.2)
    levels = [graph * (1 - (n + 0.5) / len(bars)) for n in range(len(bars))]
    for level, (_, moment, tone) in zip(levels, bars, strict=True):
        if np.isfinite(moment):
            bar = rectangle("concrete", 0, level - 0.5, moment / per_em, 1).outline
            value = text("{}", design.case.show(moment, KNM))
            page += [areas([bar], tone, 0.6), words(value, moment / per_em, level, "right")]
    if not bars:
        page.append(words(text("This route cannot be worked"), _WIDTH / 2, graph / 2, "above"))
    elif (short := bars[0][1] - bars[1][1]) > 0:
        excess = rectangle("concrete", bars[1][1] / per_em, levels[0] - 0.5, short / per_em, 1)
        label = text("Short by {}", design.case.show(short, KNM, 3))
        page.append(areas([excess.outline], "red", 1.0, label))
    across = per_em / unit.size
    names = tuple((level, name) for level, (name, _, _) in zip(levels, bars, strict=True))
    return Plot(
        text("Moments, and a sketch not to scale: {}", route.name),
        Axis(
            text("Moment [{}]", unit.label), (0, _WIDTH * across), ticks=_ticks(_WIDTH * across, 7)
        ),
        Axis(text(""), (0, height), ticks=names or ((0, ""),)),
        tuple(_placed(series, Placing(across, 1, (0, 0))) for series in page),
        room=(_WIDTH, height),
    )


def _typed_moments(design: BeamDesign, route: RouteResult) -> Iterator[tuple[str, float, Tone]]:
    if route.calculation:
        yield "Design", route.term("M_Ed"), "orange"
        if design.beam.makeup.has_frp:
            yield "With FRP", route.term("M_R"), "blue"
        yield "No FRP", route.term("M_p"), "grey"


def _schematic(design: BeamDesign, route: RouteResult, bottom: float) -> tuple[list[Series], float]:
    """A length cut from the beam. The FRP runs past the stretch that needs it."""
    beam, given = design.beam, design.beam.given
    is_hogging, left, right = beam.makeup.is_hogging, 2.0, _WIDTH - 2.0
    soffit = bottom + LINE + 0.7
    top, length = soffit + _DEPTH, (right - left) / _DEPTH * given["h"]
    placing = Placing(_DEPTH / given["h"], _DEPTH / given["h"], (left, soffit))
    ends = drawings.break_line(left, top, soffit, 0.3) + drawings.break_line(
        right, soffit, top, 0.3
    )
    parts = [Part("concrete", tuple(ends))]
    faces: list[tuple[float, Side]] = [(soffit - 0.6, "below"), (top + 0.6, "above")]
    (level, side), (other, other_side) = faces[::-1] if is_hogging else faces
    what = "Hogging, with the tension on top" if is_hogging else "Sagging, with the tension below"
    series = [words(text(what), _WIDTH / 2, other + (0.4 if is_hogging else -0.4), other_side)]
    if beam.makeup.has_frp:
        first, last, past = left + 1.5, right - 1.5, 8.0
        parts.append(_frp(design, first, last, soffit))
        anchorage = text("$l_a$ = {}", design.case.show(given["la"], MM))
        measures = [
            Measure(first, first + past, anchorage),
            Measure(first + past, last - past, text("Where FRP is needed")),
            Measure(last - past, last, anchorage),
        ]
        series += dimension_row(measures, level, side, (0, _WIDTH))
        series += _failed_ends(route, first, last, top if is_hogging else soffit)
        if beam.makeup.end_fibre:
            wraps = drawings.end_wraps(beam, first - left, last - left, 1.2)
            parts += replace(placing, across=1).parts(wraps)
    if beam.makeup.shear != NONE:
        parts += placing.parts(_on_the_web(design, length, (length / 2, length / 2)))
    where = f"at {design.case.show(given['shear_s'], MM)}"
    return [*materials(parts, _legend(design, where)), *series], top + 0.6 + LINE
