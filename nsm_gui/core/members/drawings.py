"""The sketch of each member. Nothing here bears on a resistance or a verdict."""

from nsm_gui.core.members.case import Given
from nsm_gui.core.members.nsm_bar import NsmBar
from nsm_gui.core.members.sketch import Dimension, Part, Sketch, circle, rectangle

_BARS_DRAWN = 3
_LONGEST_DRAWN = 8
"""An edge distance or a spacing, in groove depths. With more the groove would be a speck."""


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
    edge, spacing = (
        min(given.numbers.get(key, 1.2 * dg), _LONGEST_DRAWN * dg) for key in ("edge", "spacing")
    )
    lefts = [edge + position * (bg + spacing) for position in range(bars)]
    right = lefts[-1] + bg
    width = right + 1.2 * dg
    depth = max(1.7 * dg, 0.22 * width)
    parts = [rectangle("concrete", 0, -depth, width, depth)]
    parts += [part for left in lefts for part in _groove(bar, left, -dg)]
    dimensions = [Dimension("d_g", (right, -dg), (right, 0), "right")]
    if given.has("edge"):
        dimensions.append(Dimension("e", (0, 0), (edge, 0), "above", given["edge"]))
    if given.has("spacing") and bars > 1:
        ends = (lefts[0] + bg, 0), (lefts[1], 0)
        dimensions.append(Dimension("s", *ends, "above", given["spacing"]))
    dimensions.append(Dimension("b_g", (lefts[-1], 0), (right, 0), "above"))
    return Sketch(tuple(parts), tuple(dimensions))


def plate(given: Given) -> Sketch:
    bc, bf, tf = given["bc"], given["bf"], given["tf"]
    left, below = (bc - bf) / 2, -0.4 * bc
    return Sketch(
        (rectangle("concrete", 0, below, bc, -below), rectangle("frp", left, 0, bf, tf)),
        (
            Dimension("b_f", (left, tf), (left + bf, tf), "above"),
            Dimension("b_c", (0, below), (bc, below), "below"),
        ),
    )


def web(given: Given, bonded_depth: float) -> Sketch:
    """A web no deeper than its steel hangs from a flange, which is not drawn."""
    bw, h, d, tf = given["bw"], given["h"], given["d"], given["tf"]
    steel = h - d if h > d else min(0.1 * d, h - bonded_depth)
    top = steel + bonded_depth
    strips = [(-tf, 0, tf, top), (bw, 0, tf, top), (-tf, -tf, bw + 2 * tf, tf)]
    return Sketch(
        (rectangle("concrete", 0, 0, bw, h), *(rectangle("frp", *strip) for strip in strips)),
        (
            Dimension("b_w", (0, 0), (bw, 0), "below"),
            Dimension("h_w", (0, 0), (0, h), "left"),
            Dimension("d_fv", (bw, steel), (bw, top), "right"),
        ),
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
    dimensions = (
        Dimension("b", (0, 0), (b, 0), "below"),
        Dimension("h", (0, 0), (0, h), "left"),
        Dimension("d_s", (b, h - given["d"]), (b, h), "right"),
    )
    return Sketch((*parts, *frp), dimensions)
