"""Paints a plot with matplotlib, for reports and files. Safe off the GUI thread."""

import io
import threading
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from nsm_gui.core.notation import Text, as_text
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
}
_FONT = "STIXGeneral"
_OTHER_SCRIPTS = (
    "Microsoft YaHei", "PingFang SC", "Hiragino Sans GB", "Noto Sans CJK SC", "Noto Sans CJK JP",
    "WenQuanYi Micro Hei", "Malgun Gothic",
)  # fmt: skip
_MM = 1 / 25.4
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
        figure = Figure(figsize=(size_mm[0] * _MM, size_mm[1] * _MM))
        columns = 2 if size_mm[0] < 120 else 3
        axes = figure.add_axes(_room_for_axes(plot, size_mm, columns, title))
        for series in plot.series:
            _draw(axes, series)
        _set_axis(axes, "x", plot.x)
        _set_axis(axes, "y", plot.y)
        axes.tick_params(labelsize=8.5, labelfontfamily=_fonts(), length=3, width=0.6)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e3e6ea", linewidth=0.5)
        axes.set_axisbelow(True)
        if plot.drawing:
            axes.set_aspect("equal")
            axes.set_axis_off()
        if title:
            axes.set_title(_mathtext(plot.title), **_text_style())
        if any(series.label for series in plot.series):
            figure.legend(
                loc="lower center",
                borderaxespad=0,
                labelspacing=0.25,
                ncols=columns,
                frameon=False,
                prop=FontProperties(family=_fonts(), math_fontfamily="stix", size=8.5),
                columnspacing=1.2,
            )
        output = io.BytesIO()
        figure.savefig(output, format=image_format, dpi=250)
    return output.getvalue()


def _room_for_axes(
    plot: Plot, size_mm: tuple[float, float], columns: int, title: bool
) -> tuple[float, float, float, float]:
    """Fixed margins line figures up, and take half the time of an automatic layout."""
    legend = 3.9 * -(-sum(series.label is not None for series in plot.series) // columns) + 1.5
    left, bottom = (1.0, legend) if plot.drawing else (15.5, legend + 10)
    width, height = size_mm
    return (
        left / width,
        bottom / height,
        1 - (left + 3) / width,
        1 - (bottom + (8 if title else 2)) / height,
    )


@cache
def _fonts() -> list[str]:
    from matplotlib.font_manager import fontManager

    installed = set(fontManager.get_font_names())
    return [_FONT, "DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)]


def _text_style() -> dict[str, Any]:
    return {"fontfamily": _fonts(), "math_fontfamily": "stix", "fontsize": 9.5}


def _mathtext(label: Text) -> str:
    # A label with a formula in it cannot borrow letters from other fonts.
    if any(ord(letter) > 0x2E00 or letter == "\\" for letter in str(label)):
        return label.unicode().replace("$", r"\$")
    return "".join(
        part.replace("$", r"\$")
        if isinstance(part, str)
        else f"${part.base}" + (rf"_{{\mathrm{{{part.subscript}}}}}$" if part.subscript else "$")
        for part in label.parts
    )


def _set_axis(axes: "Axes", which: str, axis: Axis) -> None:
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
            [tick for tick, _ in axis.ticks], [_mathtext(as_text(label)) for _, label in axis.ticks]
        )
    else:
        axes.ticklabel_format(axis="x" if which == "x" else "y", useOffset=False)
    axes.set(**{f"{which}lim": axis.limits})
    drawn.set_label_text(_mathtext(axis.label), **_text_style())


def _draw(axes: "Axes", series: Series) -> None:
    colour = LIGHT_TONES[series.tone]
    # matplotlib would hide a label that begins with an underscore.
    label = f" {_mathtext(series.label)}" if series.label else None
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
            axes.fill(
                series.x,
                series.y,
                facecolor=(colour, series.opacity or 1),
                edgecolor=colour,
                lw=0.5,
                label=label,
            )
        case "words" if series.words:
            across, up = SIDES[series.side]
            axes.annotate(
                _mathtext(series.words),
                (series.x[0], series.y[0]),
                xytext=(3 - 6 * across, 3 - 6 * up),
                textcoords="offset points",
                ha=("left", "center", "right")[int(2 * across)],
                va=("bottom", "center", "top")[int(2 * up)],
                annotation_clip=False,
                **{**_text_style(), "fontsize": 8.5},
            )
        case "vertical":
            axes.axvline(series.x[0], **line)
        case "horizontal":
            axes.axhline(series.y[0], **line)
        case "line" | "points":
            axes.plot(
                series.x,
                series.y,
                **{**line, "ls": series.dash if series.shape == "line" else "none"},
                marker=_MARKERS[series.marker] if series.marker else "",
                markersize=6.5 if series.hollow or series.marker == "tick" else 3.2,
                markerfacecolor="none" if series.hollow else colour,
                markeredgewidth=0.7,
            )
