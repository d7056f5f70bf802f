"""A whole beam's working as report blocks, for one check or for all."""

from collections.abc import Iterator

from nsm_gui.core.design.beam.results import BeamDesign, RouteResult
from nsm_gui.core.design.working import Working
from nsm_gui.core.equations.citations import Grade
from nsm_gui.reports.document import Block, Heading, Paragraph
from nsm_gui.reports.working import given_table, how_to_read, worked_step


def check_working(design: BeamDesign, route: RouteResult, check_id: str) -> list[Block]:
    """It stands alone: the steps, and then what they are given. Empty if there is no such check."""
    if route.check(check_id) is None:
        return []
    customary = design.case.customary
    (_, own), *bonds = route.working(check_id)
    blocks: list[Block] = []
    for position, (heading, steps) in enumerate(own.parts):
        blocks += [Heading(heading, level=2)] * bool(position)
        blocks += (worked_step(step, own, customary) for step in steps)
    if own.given:
        blocks += [Heading("Given", level=2), given_table(own.given, own, customary)]
    for heading, bond in bonds:
        blocks += [Heading(heading, level=2), given_table(bond.given, bond, customary)]
        blocks += _steps(bond, customary)
    grades = " ".join(f"{grade.mark}: {grade.meaning}." for grade in Grade)
    return [*blocks, Paragraph(how_to_read(customary), "note"), Paragraph(grades, "note")]


def route_working(design: BeamDesign, route: RouteResult) -> Iterator[Block]:
    """Every check in turn, for a report that has listed the inputs already."""
    customary = design.case.customary
    (_, own), *bonds = route.working()
    given, described = design.beam.given, design.beam.described.items()
    listed = {s for s, one in described if given.has(one.key) and one is given.inputs[one.key]}
    unlisted = [one for one in own.given if one.clause != "Input" or one.symbol not in listed]
    yield Paragraph(f"{how_to_read(customary)} A step is worked once, where it is first needed.")
    if unlisted:
        yield given_table(unlisted, own, customary)
    for heading, steps in own.parts:
        yield Heading(heading, level=2)
        yield from (worked_step(step, own, customary) for step in steps)
    for heading, bond in bonds:
        yield Heading(heading, level=2)
        yield Paragraph("The symbols here are the bond rule’s own.")
        yield given_table(bond.given, bond, customary)
        yield from _steps(bond, customary)


def _steps(working: Working, customary: bool) -> Iterator[Block]:
    return (worked_step(step, working, customary) for _, steps in working.parts for step in steps)
