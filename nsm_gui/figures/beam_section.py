"""A whole beam's section to scale, beside an enlarged piece of its tension face."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.members.sketch import Box, Dimension, Material, Point, Side, Sketch, bounds
from nsm_gui.core.members.whole_beam import drawings
from nsm_gui.core.members.whole_beam.inputs import NSM, SIDES, U_STRIPS, WRAP
from nsm_gui.core.notation import Symbol, Text, count, text
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.units import MM, MM2, shown_unit
from nsm_gui.figures.drafting import LINE, Measure, Placing, dimension_row, lines, materials
from nsm_gui.figures.plot import Axis, Plot, Series, words

_WIDTH, _HEIGHT, _TALL = 26.0, 16.4, 21.0
_BESIDE, _UNDER = 9.4, 7.6
"""The width that the detail takes beside the section, or the height under it."""
_FRAMES: tuple[tuple[Box, Box], ...] = (
    ((0, 0, _WIDTH - _BESIDE, _HEIGHT), (_WIDTH - _BESIDE, 0, _WIDTH, _HEIGHT)),
    ((0, _UNDER, _WIDTH, _HEIGHT), (0, 0, _WIDTH, _UNDER)),
    ((0, _UNDER, _WIDTH, _TALL), (0, 0, _WIDTH, _UNDER)),
)
"""Of the section and its detail. The pair that shows the section largest is taken."""
_GAP = 0.5
_ROW = LINE + _GAP
_THINNEST = 0.18
_SIDES: tuple[Side, ...] = ("left", "below", "right", "above")
"""In the order of a box."""
_WORKED_OUT = ("e", "s")
_OF_THE_FRP = (*_WORKED_OUT, "s_p", "w_f")
_SCHEMES = {U_STRIPS: "U strips", SIDES: "Side strips", WRAP: "Wraps", NSM: "Side bars"}


@dataclass(frozen=True)
class _View:
    """A sketch as large as its dimensions let it be within a frame of the page."""

    sketch: Sketch
    box: Box
    frame: Box
    is_detail: bool = False

    @property
    def is_wide(self) -> bool:
        """It then has room for level words on either side."""
        return self.is_detail and self.frame[2] - self.frame[0] > _BESIDE + _GAP

    def rows(self, side: Side) -> list[list[Dimension]]:
        """From the nearest. Those across the FRP share one, unless they overlap."""
        rows: list[list[Dimension]] = []
        for one in self.sketch.dimensions:
            if one.side != side:
                continue
            if rows and one.symbol in _OF_THE_FRP and rows[-1][-1].end[0] <= one.start[0]:
                rows[-1].append(one)
            else:
                rows.append([one])
        return rows

    @cached_property
    def margins(self) -> list[float]:
        return [_ROW * len(self.rows(side)) or _GAP for side in _SIDES]

    @cached_property
    def placing(self) -> Placing:
        box, frame, margins = self.box, self.frame, self.margins
        inner = [(frame[n] + margins[n], frame[n + 2] - margins[n + 2]) for n in (0, 1)]
        scale = min((high - low) / (box[n + 2] - box[n]) for n, (low, high) in enumerate(inner))
        x, y = ((sum(inner[n]) - scale * (box[n] + box[n + 2])) / 2 for n in (0, 1))
        return Placing(scale, scale, (x, y))

    @property
    def drawn(self) -> Box:
        return (*self.placing(self.box[:2]), *self.placing(self.box[2:]))


def section_plot(design: BeamDesign) -> Plot:
    beam, term = design.beam, design.chosen.term
    sketch, detail = drawings.section(beam, term), drawings.detail(beam, term)
    box = bounds(sketch.parts)
    frame, beside = max(
        _FRAMES, key=lambda pair: _View(sketch, box, pair[0]).placing.up / pair[0][3]
    )
    frame = frame if detail else (0, 0, _WIDTH, _HEIGHT)
    height = frame[3]
    whole = _View(sketch, box, frame)
    parts = whole.placing.parts(drawings.section(beam, term, _THINNEST / whole.placing.up).parts)
    notes = list(_dimensions(design, whole))
    if detail:
        enlarged = _View(detail[1], detail[0], beside, is_detail=True)
        parts += enlarged.placing.parts(enlarged.sketch.parts)
        notes += [
            *_dimensions(design, enlarged),
            *_callout(whole, enlarged, beam.makeup.is_hogging),
        ]
    return Plot(
        text(
            "Section to scale{} [{}]",
            ", flange cut short" * drawings.is_cut_short(beam),
            shown_unit(MM, design.case.customary).label,
        ),
        Axis(text(""), (0, _WIDTH)),
        Axis(text(""), (0, height)),
        (*materials(parts, dict(_legend(design))), *notes),
        drawing=True,
        room=(_WIDTH, height),
    )


def _number(design: BeamDesign, length: float, digits: int = 4) -> str:
    shown = length / shown_unit(MM, design.case.customary).size
    return significant(shown, 3 if shown < 1 else digits)


def _dimensions(design: BeamDesign, view: _View) -> Iterator[Series]:
    for position, side in enumerate(_SIDES):
        along, outwards = 1 - position % 2, -1 if position < 2 else 1
        limits = view.drawn[along], view.drawn[along + 2]
        for number, row in enumerate(view.rows(side)):
            level = view.drawn[position] + outwards * (_GAP + number * _ROW)
            measures = [_measure(design, one, view.placing, along) for one in row]
            yield from dimension_row(measures, level, side, limits, may_turn=not view.is_wide)
            if not number:  # those of a further row would cross the words of this one
                ends = [view.placing(end) for one in row for end in (one.start, one.end)]
                feet = ((level, y) if along else (x, level) for x, y in ends)
                yield lines(zip(ends, feet, strict=True), dash="dotted")


def _measure(design: BeamDesign, one: Dimension, placing: Placing, along: int) -> Measure:
    value = _number(design, one.length, 3 if one.symbol in _WORKED_OUT else 4)
    label = text("{} = {}", Symbol(one.symbol), value)
    return Measure(placing(one.start)[along], placing(one.end)[along], label)


def _outline(box: Box) -> list[Point]:
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


def _callout(whole: _View, enlarged: _View, is_hogging: bool) -> Iterator[Series]:
    """The same dashes go round the piece and round its enlargement."""
    piece = [whole.placing(corner) for corner in _outline(enlarged.box)]
    yield lines([piece, _outline(enlarged.drawn)], "purple", "dashed")
    left, bottom, right, top = enlarged.drawn
    title = text("Detail × {}", significant(enlarged.placing.up / whole.placing.up, 2))
    if enlarged.is_wide:  # at the height of the cut edge, which has no dimensions
        yield words(title, _GAP, bottom + _GAP if is_hogging else top - _GAP, "right")
    elif is_hogging:
        yield words(title, (left + right) / 2, bottom - _GAP, "below")
    else:
        yield words(title, (left + right) / 2, top + _GAP, "above")


def _steel(design: BeamDesign, key: str) -> str:
    typed = design.case.values[key]
    if isinstance(typed, str):
        return " ".join(typed.split()).replace(" x ", " × ")
    return design.case.show(design.beam.given[key], MM2)


def _legend(design: BeamDesign) -> Iterator[tuple[Material, Text]]:
    given, makeup = design.beam.given, design.beam.makeup

    def size(key: str) -> str:
        return _number(design, given[key])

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
