"""``nsm design``."""

import argparse
from pathlib import Path

from nsm_gui.cli import design_text
from nsm_gui.cli.design_sources import Source, open_source
from nsm_gui.cli.output import print_json, warn
from nsm_gui.cli.progress_line import ProgressLine
from nsm_gui.core.calibration.settings import METHOD_IDS
from nsm_gui.core.design.beam.search import Search, find_frp
from nsm_gui.core.design.cases import design_case, is_beam
from nsm_gui.core.design.margins import margins_of
from nsm_gui.core.design.results import Design
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import CaseError, DesignCase, is_calibrated
from nsm_gui.core.notation import count, listing, quoted
from nsm_gui.files.examples import pullout_tests
from nsm_gui.files.project_file import is_project
from nsm_gui.reports.cases import Reported, cases_report, cases_table
from nsm_gui.reports.document import Block, Heading, Paragraph
from nsm_gui.reports.export import check_report_name, write_report
from nsm_gui.reports.plain_text import plain_text


def define(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE.toml|PROJECT")
    parser.add_argument(
        "--case",
        dest="names",
        action="append",
        default=[],
        metavar="NAME",
        help="only this case of the project; may be repeated",
    )
    parser.add_argument(
        "--method",
        choices=METHOD_IDS,
        help="how calibrated factors are found (default: the project's, or else fitted)",
    )
    parser.add_argument(
        "--find", action="store_true", help="find the FRP with which a beam passes every check"
    )
    parser.add_argument(
        "--products",
        type=Path,
        metavar="FILE",
        help="a spreadsheet or project with the products to find it among",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="REPORT", help="a .pdf, .docx or .xlsx file"
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    path, has_many = arguments.case, is_project(arguments.case)
    if arguments.find and arguments.output:
        raise InputError("--find writes no report. Put a layout into the case, and then use -o.")
    if arguments.names and not has_many:
        raise InputError(f"--case chooses among a project’s cases, and {path.name} is one case.")
    if arguments.products and not arguments.find:
        warn(["--products has no effect without --find."])
    source = open_source(path, arguments.names, for_any_frp=arguments.find)
    source.method = arguments.method
    if arguments.method and not any(is_calibrated(case.values) for case in source.cases):
        warn(['--method has no effect without factors = "calibrated".'])
    if arguments.output:
        check_report_name(arguments.output, [source.tests])
    if arguments.find:
        (_find_for_many if has_many else _find_for_one)(source, arguments)
    else:
        (_check_many if has_many else _check_one)(source, arguments)


def _checked(source: Source, case: DesignCase) -> Reported:
    return Reported(case, design_case(case, source.calibration(case), pullout_tests))


def _with_margins(source: Source, one: Reported) -> Reported:
    if not isinstance(one.design, Design):
        return one
    margins = margins_of(one.design, source.calibration(one.case), source.table_for(one.case))
    return Reported(one.case, one.design, margins)


def _write(source: Source, cases: list[Reported], path: Path | None) -> None:
    if path:
        with ProgressLine(path) as progress:
            progress.begin("Margins", until=0)
            cases = [_with_margins(source, one) for one in cases]
            report = cases_report(cases, source.details, source.tables)
            warnings = write_report(report, path, progress)
        warn(warnings)


def _refused(source: Source, error: InputError) -> InputError:
    # A note that the error repeats would be said twice.
    warn(note for note in source.notes if note[1:-1] not in str(error))
    return InputError(f"{source.name}: {error}") if isinstance(error, CaseError) else error


def _check_one(source: Source, arguments: argparse.Namespace) -> None:
    try:
        one = _checked(source, source.cases[0])
    except InputError as error:
        raise _refused(source, error) from None
    design = one.design
    assert design is not None
    warn(note for note in source.notes if not any(note in str(w) for w in design.warnings))
    warn(design.warnings)
    _write(source, [one], arguments.output)
    if arguments.json:
        print_json(design.record())
    else:
        print(plain_text(design_text.of_design(design)))


def _check_many(source: Source, arguments: argparse.Namespace) -> None:
    warn(source.notes)
    cases = []
    for case in source.cases:
        try:
            cases.append(_checked(source, case))
        except InputError as error:
            cases.append(Reported(case, error=str(error)))
    for one in cases:
        warn(f"{quoted(one.case.name)}: {w}" for w in (one.design.warnings if one.design else ()))
    _write(source, cases, arguments.output)
    if arguments.json:
        records = (
            _entry(one.case, one.error) | (one.design.record() if one.design else {"passes": None})
            for one in cases
        )
        print_json({"cases": list(records)})
    else:
        blocks: list[Block] = [cases_table(cases)]
        for one in cases:
            blocks.append(Heading(one.case.name))
            blocks += design_text.of_design(one.design) if one.design else [one.verdict]
        print(plain_text(blocks))
    _refuse_any(source, [(one.case, one.error) for one in cases if one.error])


def _entry(case: DesignCase, error: str) -> dict[str, object]:
    return {"name": case.name, "check": case.check, "error": error or None}


def _refuse_any(source: Source, errors: list[tuple[DesignCase, str]]) -> None:
    """After the other cases have had their results."""
    if errors:
        lines = (f"{quoted(case.name)}: {error}" for case, error in errors)
        lead = f"{source.name} has bad input in {count(len(errors), 'case')}:"
        raise InputError("\n  ".join([lead, *lines]))


def _search(source: Source, case: DesignCase) -> Search:
    if not is_beam(case):
        raise CaseError({"check": f'--find is for check = "beam", not {quoted(case.check)}'})
    return find_frp(case, source.products, source.calibration(case, for_any_frp=True))


def _find_for_one(source: Source, arguments: argparse.Namespace) -> None:
    case = source.cases[0]
    try:
        source.take_products(arguments.products)
        search = _search(source, case)
    except InputError as error:
        raise _refused(source, error) from None
    warn((*source.notes, *search.notes))
    if arguments.json:
        print_json(design_text.search_record(case, search))
    else:
        print(plain_text(design_text.of_search(case, search)))


def _find_for_many(source: Source, arguments: argparse.Namespace) -> None:
    cases = [case for case in source.cases if arguments.names or is_beam(case)]
    if not cases:
        raise InputError(f"{source.name} has no whole beam to find the FRP for.")
    source.take_products(arguments.products)
    warn(source.notes)
    if others := [quoted(case.name) for case in source.cases if case not in cases]:
        warn([f"--find passes over what is no whole beam: {listing(others)}."])
    records, errors = [], []
    blocks: list[Block] = []
    for case in cases:
        blocks.append(Heading(case.name))
        try:
            search = _search(source, case)
        except InputError as error:
            errors.append((case, str(error)))
            records.append(_entry(case, str(error)))
            blocks.append(Paragraph(f"Not searched. {error}"))
        else:
            warn(f"{quoted(case.name)}: {note}" for note in search.notes)
            records.append(_entry(case, "") | design_text.search_record(case, search))
            blocks += design_text.of_search(case, search)
    if arguments.json:
        print_json({"cases": records})
    else:
        print(plain_text(blocks))
    _refuse_any(source, errors)
