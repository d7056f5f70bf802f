"""One report for any list of design cases."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.design.cases import CASE_KINDS, AnyDesign
from nsm_gui.core.design.margins import Margins
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.notation import count, listing, text
from nsm_gui.core.project import ReportDetails
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.reports import beam_verdict, verdict
from nsm_gui.reports.beam import beam_sections
from nsm_gui.reports.beam_summary import utilisation
from nsm_gui.reports.design import design_report, fingerprint
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Heading,
    Paragraph,
    Report,
    Section,
    Table,
    TableCell,
)

_BAD_INPUT = "BAD INPUT"
_BY_STYLE = {"pass": "PASS", "conditional": "CONDITIONAL", "fail": "FAIL", "warning": "No verdict"}


@dataclass(frozen=True, eq=False)
class Reported:
    """A case with its result, or else with the reason that it has none."""

    case: DesignCase
    design: AnyDesign | None = None
    margins: tuple[Margins, ...] = ()
    error: str = ""

    @property
    def kind(self) -> str:
        kind = CASE_KINDS.get(self.case.check)
        return self.design.title if self.design else kind.name if kind else self.case.check

    @property
    def verdict(self) -> Paragraph:
        if self.design is None:
            return Paragraph(f"Not designed. {self.error}", "fail")
        if isinstance(self.design, BeamDesign):
            return beam_verdict.verdict(self.design)
        return verdict.verdict(self.design)

    @property
    def headline(self) -> str:
        return _BY_STYLE[self.verdict.style] if self.design else _BAD_INPUT


def cases_report(
    cases: Sequence[Reported], details: ReportDetails, own_tables: Sequence[SpecimenTable] = ()
) -> Report:
    """``own_tables`` are the project's, of which tests of beams join the evidence."""
    if not cases:
        raise InputError("There is no case to report.")
    if len(cases) == 1 and cases[0].design:
        return _of_one(cases[0].design, cases[0].margins, details, own_tables)
    overview = partial(_overview, cases)
    sections = [Section("cases", "List of cases", overview, essential=True, signed=True)]
    for number, one in enumerate(cases, 1):
        if one.design:
            own = _of_one(one.design, one.margins, details, own_tables).sections
            sections += (_as_part(s, number, one, s is own[0]) for s in own)
    prints = [fingerprint(one.design) if one.design else one.error for one in cases]
    digest = hashlib.sha256(ascii(prints).encode()).hexdigest()[:16]
    return Report(
        "Design calculations",
        count(len(cases), "case"),
        f"fingerprint {digest}",
        details,
        tuple(sections),
        dense=True,
    )


def _of_one(
    design: AnyDesign,
    margins: Sequence[Margins],
    details: ReportDetails,
    own_tables: Sequence[SpecimenTable],
) -> Report:
    if not isinstance(design, BeamDesign):
        return design_report(design, details, margins)
    sections = tuple(beam_sections(design, own_tables))
    digest = f"fingerprint {fingerprint(design)}"
    return Report(design.title, design.case.name, digest, details, sections, dense=True)


def _as_part(section: Section, number: int, one: Reported, is_first: bool) -> Section:
    """Under its case's heading, and on its case's sheet."""

    def blocks() -> Iterator[Block]:
        if is_first:
            yield Heading(f"{one.case.name} ({one.kind})", new_page=True)
        for block in section.content:
            yield replace(block, level=block.level + 1) if isinstance(block, Heading) else block

    return replace(section, blocks=blocks, sheet=f"{number} {one.case.name}")


def cases_table(cases: Sequence[Reported]) -> Table:
    def row(one: Reported) -> tuple[TableCell, ...]:
        chosen = one.design and one.design.chosen
        use = utilisation(chosen.utilisation) if chosen and chosen.passes is not None else ""
        return one.case.name, one.kind, chosen.name if chosen else "", use, one.headline

    headings = ("Case", "Check", "By", "Utilisation", "Verdict")
    return Table(headings, tuple(map(row, cases)), stretch=(0, 2))


def _overview(cases: Sequence[Reported]) -> Iterator[Block]:
    yield _tally(cases)
    yield cases_table(cases)
    if to_explain := [one for one in cases if one.headline != _BY_STYLE["pass"]]:
        yield Bullets(tuple(text("{}: {}", c.case.name, c.verdict.words) for c in to_explain))


def _tally(cases: Sequence[Reported]) -> Paragraph:
    headlines = [one.headline for one in cases]
    phrases = {
        "PASS": "passed",
        "CONDITIONAL": "passed on conditions",
        "FAIL": "FAILED",
        "No verdict": "had no verdict",
        _BAD_INPUT: "could not be designed",
    }
    parts = [f"{headlines.count(h):,} {words}" for h, words in phrases.items() if h in headlines]
    words = f"Of {count(len(cases), 'case')}, {listing(parts)}."
    if set(headlines) <= {"PASS", "CONDITIONAL"}:
        return Paragraph(words, "conditional" if "CONDITIONAL" in headlines else "pass")
    return Paragraph(words, "fail" if {"FAIL", _BAD_INPUT} & set(headlines) else "warning")
