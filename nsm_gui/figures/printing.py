"""Paints a plot with matplotlib, for reports and files. Safe off the GUI thread."""

import io
import math
import textwrap
import threading
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from nsm_gui.core.notation import as_text
from nsm_gui.figures.lettering import Lettering, ems
from nsm_gui.figures.plot import LIGHT_TONES, SIDES, Axis, Plot, Series, decades

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ImageFormat = Literal["svg", "png", "pdf"]

_MARKERS = {
    "circle": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "D",
    "cross": "x",
    "tick": "|",
    "wedge": "v",
    "star": "*",
}
_MM = 1 / 25.4
_MM_A_POINT = 25.4 / 72
_EM_MM, _SMALL_EM_MM = 9.5 * _MM_A_POINT, 8.5 * _MM_A_POINT
_WORDS_EMS = 30
_NOTE_MM, _NOTE_LETTER_MM = 3.4, 1.3
_NARROWER = 0.82
"""The printed font, against the screen's widest."""
_MARK_EMS, _GAP_EMS = 3.05, 1.2
"""Before each label of a legend, and between its columns."""
# matplotlib's font cache and formula parser are shared by all figures.
_ONE_AT_A_TIME = threading.Lock()


def render_plot(
    plot: Plot,
    image_format: ImageFormat,
    size_mm: tuple[float, float] = (150, 100),
    title: bool = True,
) -> bytes:
    from matplotlib.figure import Figure
    from matplotlib.font_manager import FontProperties

    with _ONE_AT_A_TIME:
        lettering = Lettering(plot, title)
        figure = Figure(figsize=(size_mm[0] * _MM, size_mm[1] * _MM))
        columns = 2 if size_mm[0] < 120 else 3
        left, bottom, width, height = _room_for_axes(plot, size_mm, columns, title)
        axes = figure.add_axes((left, bottom, width, height))
        # A label is centred on its axis, and so first reaches the figure's right or top edge.
        across = (2 - 2 * left - width) * size_mm[0] / _EM_MM
        up = (2 - 2 * bottom - height) * size_mm[1] / _EM_MM
        # A drawing's legend holds sizes, so it shrinks before it is cut short.
        for points in (8.5, 7.5, 6.5) if plot.room else (8.5,):
            in_legend = _room_in_legend(plot, size_mm[0] / _MM_A_POINT / points, columns)
            if math.isinf(in_legend):
                break
        scale = plot.words_scale(
            width * size_mm[0] / _SMALL_EM_MM / _NARROWER, height * size_mm[1] / _SMALL_EM_MM
        )
        for series in plot.series:
            _draw(axes, series, lettering, in_legend, scale)
        _set_axis(axes, "x", plot.x, lettering, across)
        _set_axis(axes, "y", plot.y, lettering, up)
        axes.tick_params(labelsize=8.5, labelfontfamily=lettering.fonts, length=3, width=0.6)
        axes.spines[["top", "right"]].set_visible(False)
        if not plot.room:
            axes.grid(color="#e3e6ea", linewidth=0.5)
        axes.set_axisbelow(True)
        if plot.drawing:
            axes.set_aspect("equal")
            axes.set_axis_off()
        if title:
            axes.set_title(lettering.label(plot.title, across), **_text_style(lettering))
        note = _note_lines(plot, size_mm[0])
        for line, words in enumerate(reversed(note)):
            figure.text(
                0.5,
                (1 + line * _NOTE_MM) / size_mm[1],
                lettering.label(as_text(words)),
                ha="center",
                color=LIGHT_TONES["grey"],
                **{**_text_style(lettering), "fontsize": 8},
            )
        if any(series.label for series in plot.series):
            figure.legend(
                loc="lower center",
                bbox_to_anchor=(0.5, len(note) * _NOTE_MM / size_mm[1]),
                borderaxespad=0,
                labelspacing=0.25,
                ncols=columns,
                frameon=False,
                prop=FontProperties(family=lettering.fonts, math_fontfamily="stix", size=points),
                columnspacing=_GAP_EMS,
            )
        output = io.BytesIO()
        figure.savefig(output, format=image_format, dpi=250)
    return output.getvalue()


def missing_glyphs(plot: Plot, title: bool = True) -> list[str]:
    """The characters of its labels that no font has."""
    with _ONE_AT_A_TIME:
        return Lettering(plot, title).missing


def _note_lines(plot: Plot, width_mm: float) -> list[str]:
    return textwrap.wrap(plot.note, int(width_mm / _NOTE_LETTER_MM))


def _room_for_axes(
    plot: Plot, size_mm: tuple[float, float], columns: int, title: bool
) -> tuple[float, float, float, float]:
    """Fixed margins line figures up, and take half the time of an automatic layout."""
    legend = 3.9 * -(-sum(series.label is not None for series in plot.series) // columns) + 1.5
    legend += _NOTE_MM * len(_note_lines(plot, size_mm[0]))
    left, bottom = (1.0, legend) if plot.drawing else (15.5, legend + 10)
    width, height = size_mm
    return (
        left / width,
        bottom / height,
        1 - (left + 3) / width,
        1 - (bottom + (8 if title else 2)) / height,
    )


def _room_in_legend(plot: Plot, width: float, columns: int) -> float:
    """For one label, in ems. The narrow columns keep their width, and the others share the rest."""
    labels = [ems(series.label) for series in plot.series if series.label]
    widths = sorted(column.max() for column in np.array_split(labels, columns) if len(column))
    spare = width - len(widths) * (_MARK_EMS + _GAP_EMS) + _GAP_EMS
    for position, needed in enumerate(widths):
        if needed > (share := spare / (len(widths) - position)):
            return share
        spare -= needed
    return math.inf


def _text_style(lettering: Lettering) -> dict[str, Any]:
    return {"fontfamily": lettering.fonts, "math_fontfamily": "stix", "fontsize": 9.5}


def _set_axis(axes: "Axes", which: str, axis: Axis, lettering: Lettering, room: float) -> None:
    drawn = axes.xaxis if which == "x" else axes.yaxis
    if axis.log:
        axes.set(**{f"{which}scale": "log"})
        drawn.minorticks_off()
    if axis.log and not axis.ticks:
        powers = decades(axis)
        labels = [f"$10^{{{power}}}$" for power in powers]
        drawn.set_ticks([10.0**power for power in powers], labels, math_fontfamily="stix")
    elif axis.ticks:
        drawn.set_ticks(
            [tick for tick, _ in axis.ticks],
            [lettering.label(as_text(label), room) for _, label in axis.ticks],
        )
    else:
        axes.ticklabel_format(axis="x" if which == "x" else "y", useOffset=False)
    axes.set(**{f"{which}lim": axis.limits})
    drawn.set_label_text(lettering.label(axis.label, room), **_text_style(lettering))


def _draw(axes: "Axes", series: Series, lettering: Lettering, room: float, scale: float) -> None:
    colour = LIGHT_TONES[series.tone]
    # matplotlib would hide a label that begins with an underscore.
    label = f" {lettering.label(series.label, room)}" if series.label else None
    line: dict[str, Any] = {
        "color": colour,
        "label": label,
        "ls": series.dash,
        "lw": 0.6 if series.thin else 1.3,
    }
    match series.shape:
        case "histogram":
            axes.stairs(series.y, series.x, fill=True, color=colour, alpha=0.3, label=label, lw=0)
            axes.stairs(series.y, series.x, color=colour, lw=0.6)
        case "band":
            low = 0.0 if series.y_low is None else series.y_low
            axes.fill_between(series.x, low, series.y, color=colour, alpha=0.16, label=label, lw=0)
        case "area":
            runs = np.cumsum(np.isnan(series.x))
            outlines = ((runs == run) & np.isfinite(series.x) for run in np.unique(runs))
            first, *_ = axes.fill(
                *(values[one] for one in outlines for values in (series.x, series.y)),
                facecolor=(colour, series.opacity or 1),
                edgecolor=colour,
                lw=0.5,
            )
            first.set_label(label)
        case "words" if series.words:
            across, up = SIDES[series.side]
            axes.annotate(
                lettering.label(series.words, _WORDS_EMS),
                (series.x[0], series.y[0]),
                xytext=(scale * (3 - 6 * across), scale * (3 - 6 * up)),
                textcoords="offset points",
                ha=("left", "center", "right")[int(2 * across)],
                va=("bottom", "center", "top")[int(2 * up)],
                annotation_clip=False,
                rotation=90 * series.turned,
                **{**_text_style(lettering), "fontsize": 8.5 * scale},
            )
        case "vertical":
            axes.axvline(series.x[0], **line)
        case "horizontal":
            axes.axhline(series.y[0], **line)
        case "line" | "points":
            size = 6.5 if series.hollow or series.marker == "tick" else 3.2
            axes.plot(
                series.x,
                series.y,
                **{**line, "ls": series.dash if series.shape == "line" else "none"},
                marker=_MARKERS[series.marker] if series.marker else "",
                markersize=size * series.marker_size,
                alpha=series.marker_opacity,
                zorder=2 + series.height,
                markerfacecolor="none" if series.hollow else colour,
                markeredgewidth=0.55 if series.hollow else 0.7,
            )
