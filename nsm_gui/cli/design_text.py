"""What ``nsm design`` prints of a design or of a search."""

from collections.abc import Iterator

from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.design.beam.editing import with_changes
from nsm_gui.core.design.beam.results import BeamDesign, Outcome
from nsm_gui.core.design.beam.search import Layout, Search
from nsm_gui.core.design.cases import AnyDesign
from nsm_gui.core.design.results import Design
from nsm_gui.core.members.case import DesignCase, Value
from nsm_gui.core.notation import listing, text
from nsm_gui.core.numbers import rounded_up
from nsm_gui.files.case_file import edits, toml_line
from nsm_gui.reports import accounts, beam, beam_summary, beam_verdict, used_factors
from nsm_gui.reports import design as report
from nsm_gui.reports.document import Block, Bullets, Paragraph, Table
from nsm_gui.reports.verdict import checks_table, format_line, verdict


def of_design(design: AnyDesign) -> list[Block]:
    blocks = _of_beam(design) if isinstance(design, BeamDesign) else _of_one_check(design)
    lead, *rest = blocks
    factors = used_factors.in_full(design)
    return [lead, *_remedies(design), *rest, Paragraph(design.not_checked), *factors]


def _remedies(design: AnyDesign) -> Iterator[Block]:
    for remedy in design.remedies:
        option = f" Run it with --method {PREDICTIVE}." * (remedy.id == PREDICTIVE)
        yield Paragraph(remedy.words + option)


def _of_one_check(design: Design) -> Iterator[Block]:
    yield verdict(design)
    yield from filter(None, [checks_table(design)])
    yield report.comparison(design)
    yield from report.rule_notes(design)
    yield Paragraph(format_line(design))
    yield Paragraph(report.factors_line(design))
    yield from report.tests_behind(design)
    if design.detailing:
        yield report.detailing_table(design)


def _of_beam(design: BeamDesign) -> Iterator[Block]:
    route = design.chosen
    yield beam_verdict.verdict(design)
    yield from beam_summary.checks(design)
    for block in beam_summary.to_install(design):
        if isinstance(block, Table):  # too wide for a terminal
            yield Bullets(tuple(text("{}: {} {}", *row) for row in block.rows))
        else:
            yield block
    yield Paragraph(f"Safety format: {route.route.description}.")
    source = f". Bond factors: {route.factor_source}" * bool(route.factor_source)
    yield Paragraph(text("{}{}", beam.factors_line(design, route), source))
    yield from accounts.in_brief(beam.tests_behind(route), "limit state")


def _edits(case: DesignCase, layout: Layout) -> tuple[dict[str, Value], list[str]]:
    return edits(case, with_changes(case, layout.changes))


def of_search(case: DesignCase, search: Search) -> Iterator[Block]:
    """Each layout has the lines for its case file."""
    how = " To adopt one, put its keys into the case, in place of any that it has."
    yield Paragraph(search.summary + how * any(one.volume for one in search.layouts))
    for number, layout in enumerate(search.layouts, 1):
        changed, removed = _edits(case, layout)
        outcome = "passes" + " on conditions" * (layout.outcome is Outcome.CONDITIONAL)
        lines = [
            f"{number}. {layout.name}. {layout.description.removesuffix('.')}. {layout.amount}; "
            f"{outcome} with a utilisation of {rounded_up(layout.utilisation, 2)}.",
            *(f"# Condition: {condition}." for condition in layout.conditions),
            *(f"# Warning: {warning}" for warning in layout.warnings),
            *[f"# Remove {listing(removed)}."] * bool(removed),
            *(toml_line(key, value) for key, value in changed.items()),
        ]
        yield Paragraph("\n    ".join(lines))


def search_record(case: DesignCase, search: Search) -> dict[str, object]:
    layouts = []
    for layout in search.layouts:
        changed, removed = _edits(case, layout)
        own = {key: value for key, value in layout.record().items() if key != "changes"}
        layouts.append({**own, "set": changed, "remove": removed})
    return {**search.record(), "layouts": layouts}
