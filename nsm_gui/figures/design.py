"""The sketch and the plots of a design."""

from collections.abc import Sequence

import numpy as np

from nsm_gui.core.design.margins import Margins
from nsm_gui.core.design.results import Design
from nsm_gui.core.members.sketch import bounds
from nsm_gui.core.notation import Symbol, listing, text
from nsm_gui.core.specimens.units import KN, MM, shown_unit
from nsm_gui.figures.dimensioning import GAP, View, dimensions
from nsm_gui.figures.drafting import LINE, LOOKS, areas, lines, materials, spaced
from nsm_gui.figures.plot import (
    STYLES,
    Axis,
    Plot,
    Series,
    horizontal,
    padded,
    ratio_axis,
    spread_evenly,
    words,
)

_SKETCH_WIDTH, _SKETCH_HEIGHT, _STRAINS_WIDTH = 23.0, 15.0, 7.5
"""In ems."""


def section_sketch(design: Design) -> Plot:
    sketch, unit = design.sketch, shown_unit(MM, design.case.customary)
    view = View(sketch, bounds(sketch.parts), (0, 0, _SKETCH_WIDTH, _SKETCH_HEIGHT))
    names = {material: text(name) for material, (name, _, _) in LOOKS.items()}
    cut = [Symbol(one.symbol) for one in sketch.dimensions if one.is_cut_short]
    short = text(f", {listing(['{}'] * len(cut))} cut short", *cut) if cut else ""
    return Plot(
        text("Section to scale{} [{}]", short, unit.label),
        Axis(text(""), (0, _SKETCH_WIDTH)),
        Axis(text(""), (0, _SKETCH_HEIGHT)),
        (*materials(view.placing.parts(sketch.parts), names), *dimensions(design.case, view)),
        drawing=True,
        room=(_SKETCH_WIDTH, _SKETCH_HEIGHT),
    )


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
    """Its words stand in a column beside it, since the depths may lie close together."""
    if not design.strains:
        return "This rule gives no strains."
    names, depths, strains = zip(*design.strains, strict=True)
    order = np.argsort(depths)[::-1]
    across, up = _STRAINS_WIDTH / np.ptp(strains), (_SKETCH_HEIGHT - LINE) / max(depths)
    zero, top = GAP - across * min(strains), _SKETCH_HEIGHT - LINE / 2
    x, y = zero + across * np.array(strains), top - up * np.array(depths)
    levels = spaced(y[order], np.full(len(y), LINE), 0, _SKETCH_HEIGHT)
    bend, column = _STRAINS_WIDTH + 2 * GAP, _STRAINS_WIDTH + 4 * GAP
    outline = ((zero, top), (x[0], top), (x[order[0]], y.min()), (zero, y.min()))
    series = [
        areas([outline], "blue", 0.18),
        Series("points", None, x, y, "blue", marker="circle"),
    ]
    for n, level in zip(order, levels, strict=True):
        value = f"{1000 * strains[n]:.2f} ‰".replace("-", "−")
        value = value if strains[n] else f"at {design.case.show(depths[n], MM, digits=3)}"
        series += [
            lines([((x[n], y[n]), (bend, y[n]), (column, level))], dash="dotted"),
            words(text("{} {}", names[n], value), column, level, "right"),
        ]
    return Plot(
        text("Strains at failure by {}", design.chosen.name),
        Axis(text(""), (0, _SKETCH_WIDTH)),
        Axis(text(""), (0, _SKETCH_HEIGHT)),
        tuple(series),
        drawing=True,
        room=(_SKETCH_WIDTH, _SKETCH_HEIGHT),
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
    if len(found.unsafe):  # only under the lowest point is there sure to be room
        lowest = int(found.ratios.argmin())
        name = text("Lowest: {}", table.row_label(found.rows[lowest]))
        middle = (lengths.min() + lengths.max()) / 2
        series.append(words(name, middle, found.ratios[lowest], "below"))
    return Plot(
        text("{}: tests over their design values", found.name),
        Axis(text("Bonded length $L_b$ [{}]", unit.label), padded(lengths)),
        ratio_axis(
            text("Test / design value"),
            [0.7, 0.7 * found.ratios.min(), 1.2 * found.ratios.max(), 1.5],
        ),
        tuple(series),
    )
