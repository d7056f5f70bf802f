"""What fits on a beam's first page, or in a terminal: verdict, checks and schedule."""

import math
from collections.abc import Iterator

from nsm_gui.core.design.beam.editing import Use
from nsm_gui.core.design.beam.results import BeamCheck, BeamDesign, RouteResult
from nsm_gui.core.design.beam.schedule import schedule
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.notation import count, listing
from nsm_gui.core.numbers import rounded_up, significant
from nsm_gui.core.products import EXAMPLE_LABEL, EXAMPLE_PRODUCTS, Product
from nsm_gui.core.provisions.routes.route import CHECK_NAMES
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.core.typesetting import typeset
from nsm_gui.reports.beam_verdict import bare_verdict, for_comparison, headline, provisos
from nsm_gui.reports.document import Block, Bullets, Heading, Number, Paragraph, Table, TableCell


def summary(design: BeamDesign) -> Iterator[Block]:
    yield bare_verdict(design)
    if stated := tuple(provisos(design, design.chosen)):
        yield Bullets(stated)
    yield from checks(design)
    yield Heading("Schedule", level=2)
    if names := _examples(design):
        yield Paragraph(
            f"{EXAMPLE_LABEL}: {listing(names)}. These values are from no maker. Before signing, "
            "enter those of a real product’s data sheet.",
            "warning",
        )
    yield from to_install(design)


def _examples(design: BeamDesign) -> list[str]:
    """The names of the examples among its products. Only FRP in bending states a strength."""
    words, values, names = design.beam.given.words, design.case.values, []
    for use in (use for use in Use if use.name_key in words):
        name, fibre = words[use.name_key], words[f"{use.value}fibre"]
        modulus = float(values[f"{use.value}Ef"])
        strengths = (
            [values.get("ffk", 0)] if use is Use.BENDING else [one.ffk for one in EXAMPLE_PRODUCTS]
        )
        if any(Product(name, "", fibre, modulus, float(one)).is_example for one in strengths):
            names.append(f"“{name}”")
    return list(dict.fromkeys(names))


def checks(design: BeamDesign) -> Iterator[Block]:
    yield _checks_table(design)
    yield from _notes(design)


def to_install(design: BeamDesign) -> Iterator[Block]:
    items = schedule(design)
    if not items:
        yield Paragraph("There is no FRP to install.")
        return
    if not design.chosen.passes:
        yield Paragraph("This layout has not passed. Do not install it.", "warning")
    rows = tuple((item.purpose, item.what, typeset(item.where)) for item in items)
    yield Table(("For", "What", "Where"), rows, stretch=(1, 2))


def deciding_first(design: BeamDesign) -> list[RouteResult]:
    return sorted(design.routes, key=lambda route: route is not design.chosen)


def _checks_table(design: BeamDesign) -> Table:
    routes = deciding_first(design)
    headings = ["Check"]
    for route in routes:
        role = "◀\u00a0decides" if route is design.chosen else "(compared)"
        headings += [f"{route.name} {role}", "Util.", "Result"]
    rows: list[tuple[TableCell, ...]] = [
        (name, *(cell for route in routes for cell in _cells(design.case, route.check(check))))
        for check, name in CHECK_NAMES.items()
        if any(route.check(check) for route in routes)
    ]
    totals = (("", utilisation(route.utilisation), _in_a_word(route)) for route in routes)
    rows.append(("Verdict", *(cell for total in totals for cell in total)))
    return Table(tuple(headings), tuple(rows), stretch=(1, 4))


def utilisation(value: float | None) -> TableCell:
    if value is None or not math.isfinite(value):
        return ""
    shown = rounded_up(value, 2)
    return Number(float(shown), shown)  # a spreadsheet would round 1.004 down to 1.00


def _in_a_word(route: RouteResult) -> str:
    return headline(route).removesuffix(" pass")


def _cells(case: DesignCase, check: BeamCheck | None) -> tuple[TableCell, ...]:
    if check is None:
        return "", "", "–"
    if not check.is_strength:
        met = sum(bool(part.passes) for part in check.parts)
        return f"{met} of {count(len(check.parts), 'rule')} met", "", _result(check)
    unit = check.unit and shown_unit(check.unit, case.customary)
    sides = (
        significant(value / (unit.size if unit else 1), zeros=True) if math.isfinite(value) else "–"
        for value in (check.demand, check.resistance)
    )
    numbers = f"{' / '.join(sides)} {unit.label if unit else ''}".strip()
    if check.resistance <= 0 and not check.passes:
        numbers = "No resistance"
    return numbers, utilisation(None if check.withheld else check.utilisation), _result(check)


def _result(check: BeamCheck) -> str:
    if check.waiver:
        return f"Waived: { {True: 'passes', False: 'FAILS', None: 'no verdict'}[check.passes] }"
    if not check.decides:
        return {True: "Met *", False: "Not met *", None: "No verdict *"}[check.passes]
    return {True: "Pass", False: "FAIL", None: "No verdict"}[check.passes]


def _notes(design: BeamDesign) -> Iterator[Block]:
    made = (check for route in design.routes for check in route.checks)
    only_shown = any(not (check.decides or check.waiver) for check in made)
    yield Paragraph(
        "Each check reads demand / resistance. Its utilisation (Util.) is rounded up."
        + " * Shown, but does not decide." * only_shown,
        "note",
    )
    for route in deciding_first(design)[1:]:
        if not route.passes or set(route.conditions) - set(design.chosen.conditions):
            yield Paragraph(for_comparison(design, route), "note")
