"""A whole beam's section to scale, beside an enlarged piece of its tension face."""

from collections.abc import Iterator

from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.members.sketch import Box, Material, Point, bounds
from nsm_gui.core.members.whole_beam import drawings
from nsm_gui.core.members.whole_beam.inputs import NSM, SIDES, U_STRIPS, WRAP
from nsm_gui.core.notation import Text, count, text
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.units import MM, MM2, shown_unit
from nsm_gui.figures.dimensioning import GAP, HEIGHT, WIDTH, View, dimensions, shown_length
from nsm_gui.figures.drafting import lines, materials
from nsm_gui.figures.plot import Axis, Plot, Series, words

_TALL = 21.0
_BESIDE, _UNDER = 9.4, 7.6
"""The width that the detail takes beside the section, or the height under it."""
_FRAMES: tuple[tuple[Box, Box], ...] = (
    ((0, 0, WIDTH - _BESIDE, HEIGHT), (WIDTH - _BESIDE, 0, WIDTH, HEIGHT)),
    ((0, _UNDER, WIDTH, HEIGHT), (0, 0, WIDTH, _UNDER)),
    ((0, _UNDER, WIDTH, _TALL), (0, 0, WIDTH, _UNDER)),
)
"""Of the section and its detail. The pair that shows the section largest is taken."""
_THINNEST = 0.18
_SCHEMES = {U_STRIPS: "U strips", SIDES: "Side strips", WRAP: "Wraps", NSM: "Side bars"}


def section_plot(design: BeamDesign) -> Plot:
    beam, term = design.beam, design.chosen.term
    sketch, detail = drawings.section(beam, term), drawings.detail(beam, term)
    box = bounds(sketch.parts)
    frame, beside = max(
        _FRAMES, key=lambda pair: View(sketch, box, pair[0]).placing.up / pair[0][3]
    )
    frame = frame if detail else (0, 0, WIDTH, HEIGHT)
    height = frame[3]
    whole = View(sketch, box, frame)
    parts = whole.placing.parts(drawings.section(beam, term, _THINNEST / whole.placing.up).parts)
    notes = list(dimensions(design.case, whole))
    if detail:
        enlarged = View(detail[1], detail[0], beside, is_wide=beside[2] - beside[0] > _BESIDE + GAP)
        parts += enlarged.placing.parts(enlarged.sketch.parts)
        notes += [
            *dimensions(design.case, enlarged),
            *_callout(whole, enlarged, beam.makeup.is_hogging),
        ]
    return Plot(
        text(
            "Section to scale{} [{}]",
            ", flange cut short" * drawings.is_cut_short(beam),
            shown_unit(MM, design.case.customary).label,
        ),
        Axis(text(""), (0, WIDTH)),
        Axis(text(""), (0, height)),
        (*materials(parts, dict(_legend(design))), *notes),
        drawing=True,
        room=(WIDTH, height),
    )


def _outline(box: Box) -> list[Point]:
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


def _callout(whole: View, enlarged: View, is_hogging: bool) -> Iterator[Series]:
    """The same dashes go round the piece and round its enlargement."""
    piece = [whole.placing(corner) for corner in _outline(enlarged.box)]
    yield lines([piece, _outline(enlarged.drawn)], "purple", "dashed")
    left, bottom, right, top = enlarged.drawn
    title = text("Detail × {}", significant(enlarged.placing.up / whole.placing.up, 2))
    if enlarged.is_wide:  # at the height of the cut edge, which has no dimensions
        yield words(title, GAP, bottom + GAP if is_hogging else top - GAP, "right")
    elif is_hogging:
        yield words(title, (left + right) / 2, bottom - GAP, "below")
    else:
        yield words(title, (left + right) / 2, top + GAP, "above")


def _steel(design: BeamDesign, key: str) -> str:
    typed = design.case.values[key]
    if isinstance(typed, str):
        return " ".join(typed.split()).replace(" x ", " × ")
    return design.case.show(design.beam.given[key], MM2)


def _legend(design: BeamDesign) -> Iterator[tuple[Material, Text]]:
    given, makeup = design.beam.given, design.beam.makeup

    def size(key: str) -> str:
        return shown_length(design.case, given[key])

    steel = [_steel(design, key) for key in ("As", "As2") if given[key] > 0]
    yield "steel", text("Steel {}", "; ".join(steel))
    if makeup.has_stirrups:
        yield "stirrup", text("Stirrups {} at {}", _steel(design, "Asw"), size("sw"))
    if makeup.technique == NSM:
        bar = f"{size('bf' if given.has('bf') else 'df')} × {size('df')}"
        bar = f"Ø {size('df')}" if makeup.shape == "round" else bar
        many = (
            f"{bar} at {size('pitch')}"
            if makeup.is_slab
            else f"{bar} ({count(int(given['bars']), 'bar')})"
        )
        yield "frp", text("FRP {}", many)
    elif makeup.has_frp:
        apart = f" at {size('pitch')}" if makeup.is_slab else ""
        yield "frp", text("FRP {} × {}{}", size("wf"), size("tf"), apart)
    if makeup.shear in _SCHEMES:
        yield "shear frp", text("{} at {}", _SCHEMES[makeup.shear], size("shear_s"))
