"""The sections of a whole beam's report."""

from collections.abc import Iterator, Sequence
from functools import partial

from nsm_gui.core.design.beam.results import BeamDesign, RouteResult
from nsm_gui.core.equations.citations import Grade
from nsm_gui.core.notation import Symbol, Text, text
from nsm_gui.core.specimens.account import Account
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.typesetting import typeset
from nsm_gui.figures.beam import elevation_plot, section_plot
from nsm_gui.reports import accounts, used_factors
from nsm_gui.reports.beam_inputs import input_blocks
from nsm_gui.reports.beam_summary import deciding_first, summary
from nsm_gui.reports.beam_verdict import by
from nsm_gui.reports.beam_working import route_working
from nsm_gui.reports.design import fingerprint, named_accounts
from nsm_gui.reports.document import (
    Block,
    Facts,
    Figures,
    Heading,
    Paragraph,
    Section,
    Table,
    TableCell,
    Words,
)
from nsm_gui.reports.verdict import remedy_notes, warning_blocks

_SECTION_MM, _ELEVATION_MM = (110.0, 66.0), (170.0, 75.0)


def beam_sections(design: BeamDesign, own_tables: Sequence[SpecimenTable]) -> list[Section]:
    always = partial(Section, essential=True)
    return [
        always("verdict", "Summary", partial(_summary, design), signed=True),
        *[always("warnings", "Warnings", partial(_warnings, design), sheet="Summary")]
        * bool(design.warnings),
        always("inputs", "Drawings and inputs", partial(_drawings_and_inputs, design)),
        Section("calculation", "Calculation", partial(_calculation, design)),
        always("origin", "Safety factors", partial(_factors, design)),
        always("grades", "Sources", partial(_sources, design)),
        always("evidence", "Evidence", partial(_evidence, design, own_tables)),
        always("limits", "Not checked", partial(_not_checked, design)),
    ]


def factors_line(design: BeamDesign, route: RouteResult) -> Text:
    parts = [
        text("{} = {}", factor.label, design.case.show(factor.value, factor.unit))
        for factor in route.factors
        if factor.value is not None
    ]
    return text("; ".join(["{}"] * len(parts)), *parts)


def tests_behind(route: RouteResult) -> list[tuple[str, Account]]:
    """Empty unless its bond factors are calibrated."""
    bond = route.calculation and route.calculation.bond
    return named_accounts(bond.trial.rule.evidence) if bond else []


def _summary(design: BeamDesign) -> Iterator[Block]:
    yield Heading("Summary")
    yield from summary(design)
    yield from remedy_notes(design)
    to_read = "the warnings below, and " * bool(design.warnings)
    yield Paragraph(f"Before signing, read {to_read}“Not checked” at the end.", "note")


def _warnings(design: BeamDesign) -> Iterator[Block]:
    yield Heading("Warnings")
    yield from warning_blocks(design.remarks)


def _drawings_and_inputs(design: BeamDesign) -> Iterator[Block]:
    yield Heading("Drawings")
    yield Figures((section_plot(design),), size_mm=_SECTION_MM)
    yield Figures((elevation_plot(design),), size_mm=_ELEVATION_MM)
    yield Heading("Inputs")
    yield from input_blocks(design)


def _calculation(design: BeamDesign) -> Iterator[Block]:
    yield Heading(f"Calculation {by(design.chosen)}")
    yield from route_working(design, design.chosen)


def _factors(design: BeamDesign) -> Iterator[Block]:
    yield Heading("Safety factors")
    facts: list[tuple[Words, TableCell]] = []
    for route in (route for route in deciding_first(design) if route.calculation):
        description = route.route.description
        facts.append((route.name, f"{description[0].upper()}{description[1:]}."))
        facts += [("Its factors", factors_line(design, route))] * bool(route.factors)
        if route.calculation and (bond := route.calculation.bond):
            rule = bond.trial.rule
            facts.append(("Its bond factors", typeset(f"For “{rule.name}”. {route.factor_source}")))
            facts += (
                (text("Behind {}", Symbol(share.factor)), typeset(share.coverage.sample))
                for share in rule.shares
                if share.coverage.sample
            )
    facts.append(("Fingerprint of the inputs", fingerprint(design)))
    facts += [("Fingerprint of the tests", design.data_fingerprint)] * bool(design.data_fingerprint)
    yield Facts(tuple(facts))
    yield from used_factors.in_full(design)
    for tests in filter(None, map(tests_behind, design.routes)):
        yield Heading("The tests behind them", level=2)
        yield from accounts.in_full(tests, "limit state")
        yield from (Paragraph(line, "note") for line in accounts.origin_lines(tests[0][1].table))


def _sources(design: BeamDesign) -> Iterator[Block]:
    grades = list(Grade)
    cited = sorted(design.chosen.sources, key=lambda one: (grades.index(one.grade), one.source))
    key = " ".join(f"“{grade.mark}”: {grade.meaning}." for grade in grades)
    yield Heading("Sources and their grades")
    yield Paragraph(
        f"No standard’s own text was at hand, so each rule of the verdict is graded. {key}"
    )
    yield Table(
        ("Rule", "Source", "Grade"),
        tuple((typeset(one.subject), one.source, one.grade.mark) for one in cited),
    )


def _evidence(design: BeamDesign, own_tables: Sequence[SpecimenTable]) -> Iterator[Block]:
    # It writes every route's models, which a design without a report need not wait for.
    from nsm_gui.reports.beam_evidence import evidence_blocks

    yield Heading("Evidence")
    yield from evidence_blocks(design, own_tables)


def _not_checked(design: BeamDesign) -> Iterator[Block]:
    yield Heading("Not checked")
    yield Paragraph(design.not_checked)
