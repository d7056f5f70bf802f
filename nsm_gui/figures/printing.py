"""Paints a plot with matplotlib, for reports and files. Safe off the GUI thread."""

import io
import threading
from typing import TYPE_CHECKING, Any, Literal

from nsm_gui.core.notation import Text
from nsm_gui.figures.plot import LIGHT_TONES, Axis, Plot, Series, decades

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
_TEXT: dict[str, Any] = {"fontfamily": _FONT, "math_fontfamily": "stix", "fontsize": 9.5}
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
        figure = Figure(figsize=(size_mm[0] * _MM, size_mm[1] * _MM), layout="constrained")
        axes = figure.add_subplot()
        for series in plot.series:
            _draw(axes, series)
        _set_axis(axes, "x", plot.x)
        _set_axis(axes, "y", plot.y)
        axes.tick_params(labelsize=8.5, labelfontfamily=_FONT, length=3, width=0.6)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e3e6ea", linewidth=0.5)
        axes.set_axisbelow(True)
        if title:
            axes.set_title(_mathtext(plot.title), **_TEXT)
        figure.legend(
            loc="outside lower center",
            ncols=2 if size_mm[0] < 120 else 4,
            frameon=False,
            prop=FontProperties(family=_FONT, math_fontfamily="stix", size=8.5),
            columnspacing=1.2,
        )
        output = io.BytesIO()
        figure.savefig(output, format=image_format, dpi=250)
    return output.getvalue()


def _mathtext(label: Text) -> str:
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
        powers = decades(axis)
        labels = [f"$10^{{{power}}}$" for power in powers]
        drawn.set_ticks([10.0**power for power in powers], labels, math_fontfamily="stix")
    elif axis.ticks:
        drawn.set_ticks([tick for tick, _ in axis.ticks], [label for _, label in axis.ticks])
    else:
        axes.ticklabel_format(axis="x" if which == "x" else "y", useOffset=False)
    axes.set(**{f"{which}lim": axis.limits})
    drawn.set_label_text(_mathtext(axis.label), **_TEXT)


def _draw(axes: "Axes", series: Series) -> None:
    colour = LIGHT_TONES[series.tone]
    # matplotlib would hide a label that begins with an underscore.
    label = f" {_mathtext(series.label)}" if series.label else None
    line: dict[str, Any] = {"color": colour, "label": label, "ls": series.dash, "lw": 1.3}
    match series.shape:
        case "histogram":
            axes.stairs(series.y, series.x, fill=True, color=colour, alpha=0.3, label=label, lw=0)
            axes.stairs(series.y, series.x, color=colour, lw=0.6)
        case "band":
            low = 0.0 if series.y_low is None else series.y_low
            axes.fill_between(series.x, low, series.y, color=colour, alpha=0.16, label=label, lw=0)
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
