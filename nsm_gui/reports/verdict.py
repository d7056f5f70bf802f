"""A design's verdict in words, with its verifications and its safety format."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from nsm_gui.core.design.cases import AnyDesign
from nsm_gui.core.design.results import Design
from nsm_gui.core.members.remarks import Bearing, Remark
from nsm_gui.core.notation import count, listing, text
from nsm_gui.core.numbers import rounded_up
from nsm_gui.core.typesetting import typeset
from nsm_gui.reports.document import (
    Block,
    Heading,
    Number,
    Paragraph,
    Table,
    TableCell,
    Words,
    table_of,
)

_BEARINGS = {
    Bearing.VERDICT: "What bears on the verdict",
    Bearing.RULE: "Doubts about the rule and its factors",
    Bearing.NOTE: "Notes",
}


def verdict(design: Design) -> Paragraph:
    rule, show = design.chosen, partial(design.case.show, unit=design.unit)
    basis = f"{show(rule.resistance or 0)} by {rule.name}, governed by {rule.governing}"
    faults = "; ".join(fault.otherwise for fault in rule.faults)
    unbuildable = f" It cannot be built: {faults}." * bool(faults)
    stated = [
        text(" Overridden: {}. The designer’s reason: “{}”.", typeset(doubt), reason)
        for doubt, reason in rule.overrides
    ]
    overrides = text("{}" * len(stated), *stated)
    if rule.withheld:
        why = typeset(rule.withheld)
        words = text(
            "No verdict: {}. The formula gives {}.{}{}", why, basis, unbuildable, overrides
        )
        return Paragraph(words, "warning")
    if rule.utilisation is None:
        lead = f"No verdict without a demand. The design resistance is {basis}.{unbuildable}"
        return Paragraph(text("{}{}", lead, overrides), "warning")
    numbers = (
        f"{rounded_up(rule.utilisation, 2)}. The demand is {show(design.demand or 0)} and the "
        f"design resistance {basis}."
    )
    if not rule.passes:
        lead = (
            f"it cannot be built, as {faults}. Its utilisation would be"
            if faults
            else "utilisation"
        )
        return Paragraph(text("FAIL: {} {}{}", lead, numbers, overrides), "fail")
    conditions = f" Provided that {'; and '.join(rule.provisos)}." * bool(rule.provisos)
    if unmet := [one.dimension.lower() for one in design.detailing if one.met is False]:
        about = listing(list(dict.fromkeys(unmet)))
        conditions += f" Not met: {count(len(unmet), 'detailing rule')}, on the {about}."
    words = text("PASS: utilisation {}{}{}", numbers, overrides, typeset(conditions))
    return Paragraph(words, "conditional" if stated or conditions else "pass")


def warning_blocks(remarks: Sequence[Remark]) -> Iterator[Block]:
    """``remarks`` are ranked."""
    for bearing, alike in groupby(remarks, key=lambda one: one.bearing):
        yield Heading(_BEARINGS[bearing], level=2)
        yield from (
            Paragraph(one.words, "body" if bearing is Bearing.NOTE else "warning") for one in alike
        )


def remedy_notes(design: AnyDesign) -> Iterator[Paragraph]:
    yield from (Paragraph(typeset(remedy.words), "note") for remedy in design.remedies)


def checks_table(design: Design) -> Table | None:
    """Every verification of the chosen rule."""
    rows: list[dict[Words, TableCell]] = [
        {
            "Check": one.name,
            "Needed": design.case.show(one.demand, one.unit),
            "Provided": design.case.show(one.resistance, one.unit),
            "Utilisation": ""
            if one.utilisation is None
            else Number(one.utilisation, rounded_up(one.utilisation, 2)),
            "Verdict": {True: "Pass", False: "FAIL", None: "none"}[one.passes],
        }
        for one in design.chosen.verifications
    ]
    return table_of(rows, stretch=(0,)) if rows else None


def format_line(design: Design) -> str:
    safety = design.chosen.rule.format
    return f"Safety format: {safety.description if safety else 'none; mean strengths'}."
