"""The sketch and the plots of a design."""

from collections.abc import Sequence

import numpy as np

from nsm_gui.core.design.margins import Margins
from nsm_gui.core.design.results import Design
from nsm_gui.core.members.sketch import Dimension
from nsm_gui.core.notation import Symbol, text
from nsm_gui.core.specimens.units import KN, MM, shown_unit
from nsm_gui.figures.drafting import LOOKS
from nsm_gui.figures.plot import (
    STYLES,
    Axis,
    Plot,
    Series,
    horizontal,
    padded,
    ratio_axis,
    spread_evenly,
    vertical,
    words,
)

_UNSAFE_NAMED = 5


def section_sketch(design: Design) -> Plot:
    series, named = [], set()
    for part in design.sketch.parts:
        name, tone, opacity = LOOKS[part.material]
        x, y = np.array(part.outline).T
        series.append(
            Series("area", None if name in named else text(name), x, y, tone, opacity=opacity)
        )
        named.add(name)
    corners = np.array([point for part in design.sketch.parts for point in part.outline])
    size = float(np.ptp(corners, axis=0).max())
    for dimension in design.sketch.dimensions:
        series += _dimension(design, dimension, 0.012 * size)
    sides = {dimension.side for dimension in design.sketch.dimensions}
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    x = (
        left - (0.72 if "left" in sides else 0.03) * size,
        right + (0.72 if "left" in sides else 0.2 if "right" in sides else 0.03) * size,
    )
    y = (bottom - 0.17 * size, top + 0.17 * size)
    return Plot(
        text("Section, to scale"), Axis(text(""), x), Axis(text(""), y), tuple(series), drawing=True
    )


def _dimension(design: Design, dimension: Dimension, tick: float) -> list[Series]:
    start, end = np.array(dimension.start), np.array(dimension.end)
    length = dimension.length
    across, gap = (end - start)[::-1] * tick / length, np.full(2, np.nan)
    x, y = np.array(
        [start, end, gap, start - across, start + across, gap, end - across, end + across]
    ).T
    label = text("{} = {}", Symbol(dimension.symbol), design.case.show(length, MM))
    middle = (start + end) / 2
    return [
        Series("line", None, x, y, "grey", thin=True),
        words(label, middle[0], middle[1], dimension.side),
    ]


def resistance_curves(design: Design) -> Plot:
    sweep, customary = design.sweep, design.case.customary
    across, up = shown_unit(sweep.unit, customary), shown_unit(design.unit, customary)
    x, series = sweep.values / across.size, []
    for position, rule in enumerate(design.rules):
        if rule.curve is not None:
            tone, dash, _ = STYLES[position % len(STYLES)]
            series.append(
                Series("line", text("{}", rule.name), x, rule.curve / up.size, tone, dash)
            )
    top = float(np.nanmax(np.concatenate([one.y for one in series])))
    if design.demand:
        series.append(horizontal(design.demand / up.size, text("Demand"), "red"))
        top = max(top, design.demand / up.size)
    point = (
        np.array([sweep.chosen / across.size]),
        np.array([(design.chosen.resistance or 0) / up.size]),
    )
    series.append(
        Series("points", text("This design"), *point, "red", marker="circle", hollow=True)
    )
    return Plot(
        text("Resistance by each rule"),
        Axis(text("{} [{}]", sweep.label, across.label), (0.0, float(x[-1]))),
        Axis(text("Resistance [{}]", up.label), (0.0, 1.08 * top)),
        tuple(series),
    )


def strain_diagram(design: Design) -> Plot | str:
    if not design.strains:
        return "This rule gives no strains."
    unit = shown_unit(MM, design.case.customary)
    names, depths, strains = zip(*design.strains, strict=True)
    x, y = 1000 * np.array(strains), (max(depths) - np.array(depths)) / unit.size
    ends = [0, -1]
    series = [
        Series(
            "area", None, np.r_[0, x[ends], 0], np.r_[y[0], y[ends], y[-1]], "blue", opacity=0.18
        ),
        vertical(0.0, None, "grey", "solid"),
        Series("points", None, x, y, "blue", marker="circle"),
    ]
    for name, strain, height, depth, side in zip(
        names, x, y, depths, ("above", "right", "right", "below"), strict=True
    ):
        value = f"{strain:.2f} ‰" if strain else f"at {design.case.show(depth, MM)}"
        series.append(words(text("{} {}", name, value), strain, height, side))
    reach = float(np.ptp(x))
    return Plot(
        text("Strains at failure by {}", design.chosen.name),
        Axis(text("Strain [‰], tension positive"), (x.min() - 0.5 * reach, x.max() + 0.55 * reach)),
        Axis(text("Height above the FRP [{}]", unit.label), padded(y, 0.16)),
        tuple(series),
    )


def deflection_curves(design: Design) -> Plot | str:
    if not design.responses:
        return "Give the span to see force against deflection."
    across, up = (shown_unit(unit, design.case.customary) for unit in (MM, KN))
    series = tuple(
        Series("line", text("{}", name), x / across.size, y / up.size, tone, dash)
        for (name, x, y), (tone, dash, _) in zip(design.responses, STYLES[1::-1], strict=True)
    )
    return Plot(
        text("Four-point bending, by thin layers"),
        Axis(
            text("Midspan deflection [{}]", across.label),
            (0.0, 1.04 * max(s.x.max() for s in series)),
        ),
        Axis(text("Total load [{}]", up.label), (0.0, 1.08 * max(s.y.max() for s in series))),
        series,
    )


def margins_plot(design: Design, margins: Sequence[Margins]) -> Plot | str:
    found = next((m for m in margins if m.rule == design.chosen.id and len(m.rows)), None)
    if found is None:
        return "No test has the inputs that this rule needs."
    table, unit, shown = (
        found.table,
        shown_unit(MM, design.case.customary),
        spread_evenly(found.ratios),
    )
    lengths = table.values("Lb")[found.rows] / unit.size
    safe, unsafe = (shown[test] for test in (found.ratios[shown] >= 1, found.ratios[shown] < 1))
    series = [
        horizontal(1.0, None, "grey"),
        Series(
            "points",
            text("{} safe", f"{len(found.rows) - len(found.unsafe):,}"),
            lengths[safe],
            found.ratios[safe],
            "blue",
            marker="circle",
            rows=found.rows[safe],
        ),
        Series(
            "points",
            text("{} unsafe", f"{len(found.unsafe):,}"),
            lengths[unsafe],
            found.ratios[unsafe],
            "red",
            marker="square",
            rows=found.rows[unsafe],
        ),
    ]
    for position in found.unsafe[:_UNSAFE_NAMED]:
        name = text("{}", table.row_label(found.rows[position]))
        series.append(words(name, lengths[position], found.ratios[position], "below"))
    return Plot(
        text("{}: tests over their design values", found.name),
        Axis(text("Bonded length $L_b$ [{}]", unit.label), padded(lengths)),
        ratio_axis(
            text("Test / design value"),
            [0.7, 0.7 * found.ratios.min(), 1.2 * found.ratios.max(), 1.5],
        ),
        tuple(series),
    )
