"""A design's verdict in words, with its verifications and its safety format."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from nsm_gui.core.design.cases import AnyDesign
from nsm_gui.core.design.results import Design, RuleResult
from nsm_gui.core.notation import Symbol, Text, count, text
from nsm_gui.core.numbers import rounded_up
from nsm_gui.reports.document import Number, Paragraph, Table, TableCell, Words, table_of


def with_factors(words: str, rule: RuleResult) -> Text:
    """A sentence of the engine's, with the rule's factors as symbols."""
    return with_symbols(words, (share.factor for share in rule.rule.shares))


def with_symbols(words: str, symbols: Iterable[str]) -> Text:
    names = "|".join(re.escape(symbol) for symbol in symbols if symbol)
    pieces = re.split(rf"\b({names})\b", words) if names else [words]
    return Text(tuple(Symbol(piece) if i % 2 else piece for i, piece in enumerate(pieces)))


def verdict(design: Design) -> Paragraph:
    rule, show = design.chosen, partial(design.case.show, unit=design.unit)
    basis = f"{show(rule.resistance or 0)} by {rule.name}, governed by {rule.governing}"
    faults = "; ".join(fault.otherwise for fault in rule.faults)
    unbuildable = f" It cannot be built: {faults}." * bool(faults)
    stated = [
        text(" Overridden: {}. The designer’s reason: “{}”.", with_factors(doubt, rule), reason)
        for doubt, reason in rule.overrides
    ]
    overrides = text("{}" * len(stated), *stated)
    if rule.withheld:
        why = with_factors(rule.withheld, rule)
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
    if unmet := sum(one.met is False for one in design.detailing):
        conditions += f" Not met: {count(unmet, 'detailing rule')}."
    words = text("PASS: utilisation {}{}{}", numbers, overrides, conditions)
    return Paragraph(words, "conditional" if stated or conditions else "pass")


def remedy_notes(design: AnyDesign) -> Iterator[Paragraph]:
    yield from (Paragraph(remedy.words, "note") for remedy in design.remedies)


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
