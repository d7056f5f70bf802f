"""Lays a plot out for print: its axes, series, words and legend."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np

from nsm_gui.figures.lettering import Label, Lettering, ems
from nsm_gui.figures.marks import layer, paint_sample, paint_series
from nsm_gui.figures.plot import LIGHT_TONES, SIDES, Axis, Plot, Series, decades
from nsm_gui.figures.scales import Frame, share, usual_ticks
from nsm_gui.figures.svg import ASCENT, Box, Picture, segment

_MM = 72 / 25.4
_LARGE, _SMALL, _NOTE = 9.5, 8.5, 8.0
_TICK, _TICK_GAP, _LABEL_GAP, _TITLE_GAP = 3.0, 3.5, 4.0, 6.0
"""In points, as every length here without a unit in its name."""
_NOTE_LINE, _NOTE_LETTER, _LEGEND_LINE = 3.4 * _MM, 1.3 * _MM, 3.9 * _MM
_WORDS_EMS = 30
_NARROWER = 0.82
"""The printed font, against the screen's widest."""
_MARK_EMS, _GAP_EMS = 3.05, 1.2
"""Before each label of a legend, and between its columns."""
_SAMPLE_EMS, _ROW_EMS = (2.0, 0.7), 1.27

_Ticks = list[tuple[float, Label]]


def lay_out(plot: Plot, size_mm: tuple[float, float], title: bool) -> tuple[Picture, Frame]:
    picture, lettering = Picture(size_mm[0] * _MM, size_mm[1] * _MM), Lettering(plot, title)
    columns = 2 if size_mm[0] < 120 else 3
    note = textwrap.wrap(plot.note, int(picture.width / _NOTE_LETTER))
    box = _room_for_axes(plot, picture, columns, len(note), title)
    # A label is centred on its axis, and so first reaches the picture's right or top edge.
    across = (2 * picture.width - box.left - box.right) / _LARGE
    up = (box.top + box.bottom) / _LARGE
    scale = plot.words_scale(box.width / _SMALL / _NARROWER, box.height / _SMALL)
    if plot.drawing:
        frame = Frame(plot.x, plot.y, box).to_scale()
    else:
        frame = _paint_axes(picture, plot, lettering, box, (across, up))
    picture.begin_clip(frame.box)
    for series in sorted(plot.series, key=layer):
        paint_series(picture, frame, series)
    picture.end_clip()
    if not plot.drawing:
        left, top, right, bottom = frame.box
        lines = segment(left, top, left, bottom) + segment(left, bottom, right, bottom)
        picture.path(lines, stroke="#000", stroke_width=0.8, stroke_linecap="square")
    for series in plot.series:
        _paint_words(picture, frame, series, lettering, scale)
    if title:
        at = (frame.box.left + frame.box.right) / 2, frame.box.top - _TITLE_GAP
        picture.write(lettering.label(plot.title, across), _LARGE, at, (0.5, 1 - ASCENT))
    for line, words in enumerate(reversed(note)):
        at = picture.width / 2, picture.height - _MM - line * _NOTE_LINE
        picture.write(
            lettering.label(words), _NOTE, at, (0.5, 1 - ASCENT), colour=LIGHT_TONES["grey"]
        )
    _paint_legend(picture, plot, lettering, columns, picture.height - len(note) * _NOTE_LINE)
    return picture, frame


def _room_for_axes(plot: Plot, picture: Picture, columns: int, note_lines: int, title: bool) -> Box:
    """Fixed margins line figures up."""
    rows = -(-sum(series.label is not None for series in plot.series) // columns)
    legend = rows * _LEGEND_LINE + 1.5 * _MM + note_lines * _NOTE_LINE
    left, below = (_MM, legend) if plot.drawing else (15.5 * _MM, legend + 10 * _MM)
    top = (8 if title else 2) * _MM
    return Box(left, top, picture.width - 3 * _MM, max(picture.height - below, top + _MM))


def _ticks(axis: Axis, lettering: Lettering, room: float, room_for: float) -> _Ticks:
    if axis.log and not axis.ticks:
        ticks = [(10.0**power, lettering.power_of_ten(power)) for power in decades(axis)]
    else:
        given = axis.ticks or usual_ticks(axis, room_for)
        ticks = [(tick, lettering.label(words, room)) for tick, words in given]
    shares = share(axis, [tick for tick, _ in ticks])
    return [tick for tick, at in zip(ticks, shares, strict=True) if -1e-6 <= at <= 1 + 1e-6]


def _paint_axes(
    picture: Picture, plot: Plot, lettering: Lettering, box: Box, room: tuple[float, float]
) -> Frame:
    """The left margin grows for ticks that would push the axis's name off the picture."""
    y_ticks = _ticks(plot.y, lettering, room[1], box.height / _SMALL / 2)
    beside = _TICK + _TICK_GAP + _SMALL * max((label.width for _, label in y_ticks), default=0)
    box = box._replace(left=min(max(box.left, beside + _LABEL_GAP + _LARGE), picture.width / 2))
    x_ticks = _ticks(plot.x, lettering, room[0], box.width / _SMALL / 3)
    frame, grid, ticks = Frame(plot.x, plot.y, box), "", ""
    for x, (_, label) in zip(frame.across([t for t, _ in x_ticks]).tolist(), x_ticks, strict=True):
        grid += segment(x, box.bottom, x, box.top)
        ticks += segment(x, box.bottom, x, box.bottom + _TICK)
        picture.write(label, _SMALL, (x, box.bottom + _TICK + _TICK_GAP), (0.5, 1))
    for y, (_, label) in zip(frame.up([t for t, _ in y_ticks]).tolist(), y_ticks, strict=True):
        grid += segment(box.left, y, box.right, y)
        ticks += segment(box.left - _TICK, y, box.left, y)
        picture.write(label, _SMALL, (box.left - _TICK - _TICK_GAP, y), (1, 0.6))
    if not plot.room:
        picture.path(grid, stroke="#e3e6ea", stroke_width=0.5)
    picture.path(ticks, stroke="#000", stroke_width=0.6)
    at = (box.left + box.right) / 2, box.bottom + _TICK + _TICK_GAP + _SMALL + _LABEL_GAP
    picture.write(lettering.label(plot.x.label, room[0]), _LARGE, at, (0.5, 1))
    at = box.left - beside - _LABEL_GAP, (box.top + box.bottom) / 2
    picture.write(lettering.label(plot.y.label, room[1]), _LARGE, at, (1, 0.5), turned=True)
    return frame


def _paint_words(
    picture: Picture, frame: Frame, series: Series, lettering: Lettering, scale: float
) -> None:
    if series.shape != "words" or not series.words:
        return
    across, up = SIDES[series.side]
    x, y = frame.place(series.x, series.y)[0].tolist()
    at = x + scale * (3 - 6 * across), y - scale * (3 - 6 * up)
    if math.isfinite(x + y):
        label = lettering.label(series.words, _WORDS_EMS)
        picture.write(label, _SMALL * scale, at, (across, up), turned=series.turned)


def _paint_legend(
    picture: Picture, plot: Plot, lettering: Lettering, columns: int, bottom: float
) -> None:
    named = [(one, one.label) for one in plot.series if one.label and one.shape != "words"]
    if not named:
        return
    split = [
        [named[i] for i in rows] for rows in np.array_split(range(len(named)), columns) if len(rows)
    ]
    needed = [max(ems(words) for _, words in column) for column in split]
    # A drawing's legend holds sizes, so it shrinks before it is cut short.
    for size in (_SMALL, 7.5, 6.5) if plot.room else (_SMALL,):
        room = _room_in_legend(needed, picture.width / size)
        if math.isinf(room):
            break
    labels = [[lettering.label(words, room) for _, words in column] for column in split]
    widths = [size * (_MARK_EMS + max(label.width for label in column)) for column in labels]
    left = (picture.width - sum(widths) - size * _GAP_EMS * (len(widths) - 1)) / 2
    first_baseline = bottom - size * (0.65 + _ROW_EMS * (len(split[0]) - 1))
    for column, its_labels, width in zip(split, labels, widths, strict=True):
        for row, ((series, _), label) in enumerate(zip(column, its_labels, strict=True)):
            y = first_baseline + size * _ROW_EMS * row
            sample = Box(left, y - size * _SAMPLE_EMS[1], left + size * _SAMPLE_EMS[0], y)
            paint_sample(picture, series, sample)
            picture.write(label, size, (left + size * _MARK_EMS, y), (0, 1 - ASCENT))
        left += width + size * _GAP_EMS


def _room_in_legend(columns: Sequence[float], width: float) -> float:
    """For one label, in ems. The narrow columns keep their width, and the others share the rest."""
    spare = width - len(columns) * (_MARK_EMS + _GAP_EMS) + _GAP_EMS
    for position, needed in enumerate(sorted(columns)):
        if needed > (part := spare / (len(columns) - position)):
            return part
        spare -= needed
    return math.inf
