"""Fits a sketch into a page, with its dimensions in rows around it, clear of every outline."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.members.sketch import Box, Dimension, Side, Sketch
from nsm_gui.core.notation import Symbol, text
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.units import MM, shown_unit
from nsm_gui.figures.drafting import LINE, Measure, Placing, dimension_row, lines
from nsm_gui.figures.plot import Series

WIDTH, HEIGHT = 26.0, 16.4
"""Of the usual page, in ems."""
GAP = 0.5
_ROW = LINE + GAP
_SIDES: tuple[Side, ...] = ("left", "below", "right", "above")
"""In the order of a box."""
_WORKED_OUT = ("e", "s")
_OF_THE_FRP = (*_WORKED_OUT, "s_p", "w_f", "b_g")


@dataclass(frozen=True)
class View:
    """A sketch as large as its dimensions let it be within a frame of the page."""

    sketch: Sketch
    box: Box
    frame: Box
    is_wide: bool = False
    """It has room for level words on either side."""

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
        return [_ROW * len(self.rows(side)) or GAP for side in _SIDES]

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


def shown_length(case: DesignCase, length: float, digits: int = 4) -> str:
    shown = length / shown_unit(MM, case.customary).size
    return significant(shown, 3 if shown < 1 else digits)


def dimensions(case: DesignCase, view: View) -> Iterator[Series]:
    for position, side in enumerate(_SIDES):
        along, outwards = 1 - position % 2, -1 if position < 2 else 1
        limits = view.drawn[along], view.drawn[along + 2]
        for number, row in enumerate(view.rows(side)):
            level = view.drawn[position] + outwards * (GAP + number * _ROW)
            measures = [_measure(case, one, view.placing, along) for one in row]
            yield from dimension_row(measures, level, side, limits, may_turn=not view.is_wide)
            if not number:  # those of a further row would cross the words of this one
                ends = [view.placing(end) for one in row for end in (one.start, one.end)]
                feet = ((level, y) if along else (x, level) for x, y in ends)
                yield lines(zip(ends, feet, strict=True), dash="dotted")


def _measure(case: DesignCase, one: Dimension, placing: Placing, along: int) -> Measure:
    value = shown_length(case, one.length, 3 if one.symbol in _WORKED_OUT else 4)
    label = text("{} = {}", Symbol(one.symbol), value)
    return Measure(placing(one.start)[along], placing(one.end)[along], label)
