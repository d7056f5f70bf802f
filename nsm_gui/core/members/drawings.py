"""The sketch of each member. Nothing here bears on a resistance or a verdict."""

from nsm_gui.core.members.case import Given
from nsm_gui.core.members.nsm_bar import NsmBar
from nsm_gui.core.members.sketch import Dimension, Part, Sketch, beam_dimensions, circle, rectangle

_BARS_DRAWN = 3


def _groove(bar: NsmBar, left: float, bottom: float) -> list[Part]:
    """With its lower left corner here, and the bar in its middle."""
    x, y = left + bar.bg / 2, bottom + bar.dg / 2
    strip = rectangle("frp", x - bar.bf / 2, y - bar.df / 2, bar.bf, bar.df)
    groove = rectangle("adhesive", left, bottom, bar.bg, bar.dg)
    return [groove, circle("frp", x, y, bar.df) if bar.is_round else strip]


def anchorage(given: Given) -> Sketch:
    """From the member's edge, with the face upwards."""
    bar, bars = NsmBar.of(given), min(int(given["bars"]), _BARS_DRAWN)
    bg, dg = bar.bg, bar.dg
    edge, spacing = (given.numbers.get(key, 1.2 * dg) for key in ("edge", "spacing"))
    lefts = [edge + position * (bg + spacing) for position in range(bars)]
    width = lefts[-1] + bg + max(1.2 * dg, 0.25 * lefts[-1])
    depth, gap = max(1.7 * dg, 0.22 * width), 0.035 * max(width, 3 * dg)
    parts = [rectangle("concrete", 0, -depth, width, depth)]
    parts += [part for left in lefts for part in _groove(bar, left, -dg)]
    right = lefts[-1] + bg
    dimensions = [
        Dimension("b_g", (lefts[-1], -dg - gap), (right, -dg - gap), "below"),
        Dimension("d_g", (right + gap, -dg), (right + gap, 0), "right"),
    ]
    if given.has("edge"):
        dimensions.append(Dimension("e", (0, gap), (edge, gap), "above"))
    if given.has("spacing") and bars > 1:
        dimensions.append(Dimension("s", (lefts[0] + bg, gap), (lefts[1], gap), "above"))
    return Sketch(tuple(parts), tuple(dimensions))


def plate(given: Given) -> Sketch:
    bc, bf, tf = given["bc"], given["bf"], given["tf"]
    left, above, below = (bc - bf) / 2, tf + 0.04 * bc, -0.44 * bc
    return Sketch(
        (rectangle("concrete", 0, -0.4 * bc, bc, 0.4 * bc), rectangle("frp", left, 0, bf, tf)),
        (
            Dimension("b_f", (left, above), (left + bf, above), "above"),
            Dimension("b_c", (0, below), (bc, below), "below"),
        ),
    )


def web(given: Given, bonded_depth: float) -> Sketch:
    """A web no deeper than its steel hangs from a flange, which is not drawn."""
    bw, h, d, tf = given["bw"], given["h"], given["d"], given["tf"]
    steel = h - d if h > d else min(0.1 * d, h - bonded_depth)
    top = steel + bonded_depth
    strips = [(-tf, 0, tf, top), (bw, 0, tf, top), (-tf, -tf, bw + 2 * tf, tf)]
    *across, up = beam_dimensions(bw, h, d, ("b_w", "h_w", "d"))
    return Sketch(
        (rectangle("concrete", 0, 0, bw, h), *(rectangle("frp", *strip) for strip in strips)),
        (*across, Dimension("d_v", (up.start[0], steel), (up.start[0], top), "right")),
    )


def nsm_beam(given: Given, edge: float, spacing: float) -> Sketch:
    bar = NsmBar.of(given)
    lefts = (edge + n * (spacing + bar.bg) for n in range(int(given["bars"])))
    return _beam(given, [part for left in lefts for part in _groove(bar, left, 0)])


def ebr_beam(given: Given) -> Sketch:
    wf, tf = given["wf"], given["tf"]
    return _beam(given, [rectangle("frp", (given["b"] - wf) / 2, -tf, wf, tf)])


def _beam(given: Given, frp: list[Part]) -> Sketch:
    """Steel is drawn as a band of its true area, since the bars are not known."""
    b, h = given["b"], given["h"]
    overhang = (given.numbers.get("b_eff", b) - b) / 2
    under = h - given.numbers.get("hf", 0)
    right = ((b, 0), (b, under), (b + overhang, under), (b + overhang, h))
    parts = [Part("concrete", (*right, *((b - x, y) for x, y in reversed(right))))]
    for area, depth in ((given["As"], given["d"]), (given["As2"], given["d2"])):
        if area > 0:
            band = area / (0.7 * b)
            parts.append(rectangle("steel", 0.15 * b, h - depth - band / 2, 0.7 * b, band))
    return Sketch((*parts, *frp), beam_dimensions(b, h, given["d"], ("b", "h", "d_s"), overhang))
