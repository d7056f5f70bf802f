"""``nsm calibrate`` and ``nsm report``."""

import argparse
import math
from collections.abc import Collection, Iterator
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from nsm_gui.cli.assess import add_assessment_options, with_assessment_options
from nsm_gui.cli.idle_options import idle_in_assessment, idle_in_calibration
from nsm_gui.cli.models import add_model_options, number, read_models, save_if_asked, whole_number
from nsm_gui.cli.output import print_json, warn
from nsm_gui.cli.progress_line import ProgressLine
from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.reliability import LOAD_RATIOS
from nsm_gui.core.calibration.results import (
    USUAL_CLASS,
    Calibration,
    Factor,
    LimitStateResult,
    fitting,
)
from nsm_gui.core.calibration.settings import METHOD_IDS, RELIABILITY_CLASSES
from nsm_gui.core.calibration.trust import Trust, examine, scatter_shares
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.probability.distributions import FAMILIES
from nsm_gui.core.project import PAPERS, Project
from nsm_gui.core.specimens.account import origin_record
from nsm_gui.core.specimens.studies import studies_of
from nsm_gui.reports import accounts, screening
from nsm_gui.reports import trust as trust_tables
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.document import (
    Block,
    Heading,
    Number,
    TableCell,
    Words,
    fixed,
    table_of,
    whole,
)
from nsm_gui.reports.export import check_report_name, write_report
from nsm_gui.reports.factors import NEW_LABORATORY_ASSUMES, verdicts
from nsm_gui.reports.fitting_models import accounts_of, fitting_no_row
from nsm_gui.reports.laboratories import laboratory_blocks
from nsm_gui.reports.plain_text import plain_text
from nsm_gui.reports.trimming import what_was_left_out

_STATE = "limit state"


def _add_options(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    add = parser.add_argument
    add("--method", choices=METHOD_IDS, help="how to read the quantile (default: fitted)")
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--beta", type=number, metavar="B", help="target reliability index (default: 3.8)"
    )
    target.add_argument(
        "--reliability-class",
        type=str.upper,
        choices=RELIABILITY_CLASSES,
        help="the target by its EN 1990 class",
    )
    add("--alpha-r", type=number, metavar="A", help="sensitivity factor (default: 0.8)")
    add(
        "--family",
        choices=FAMILIES,
        help="distribution of the model errors (default: as published)",
    )
    add("--gamma-c", type=number, metavar="G", help="partial factor of concrete (default: 1.5)")
    add("--seed", type=whole_number, metavar="S", help="seed of a simulation (default: 1)")
    add("--draws", type=whole_number, metavar="N", help="draws of a simulation (default: 1e6)")
    add("--threads", type=whole_number, metavar="N", help="threads to use; the result is the same")
    add("--json", action="store_true", help="print the factors as JSON")


def define(parser: argparse.ArgumentParser) -> None:
    _add_options(parser)
    parser.add_argument(
        "--trust",
        action="store_true",
        help="add intervals, fits, reliability under load, the other methods and the back-test",
    )
    parser.set_defaults(run=_run_calibrate)


def define_report(parser: argparse.ArgumentParser) -> None:
    _add_options(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar="REPORT",
        help="a .pdf, .docx or .xlsx file",
    )
    add_assessment_options(parser)
    parser.add_argument(
        "--without",
        action="append",
        default=[],
        metavar="SECTION",
        help="leave out a section; repeatable",
    )
    parser.add_argument("--paper", choices=PAPERS)
    parser.set_defaults(run=_run_report)


def _calibrate(
    project: Project, arguments: argparse.Namespace, line: ProgressLine | None = None
) -> Calibration:
    table, settings = project.table, project.settings
    given: dict[str, Any] = {
        "method": arguments.method,
        "beta": RELIABILITY_CLASSES.get(arguments.reliability_class, arguments.beta),
        "alpha_r": arguments.alpha_r,
        "seed": arguments.seed,
        "draws": arguments.draws,
    }
    settings = replace(
        settings, **{key: value for key, value in given.items() if value is not None}
    )
    if arguments.family:
        families = {state.id: arguments.family for state in settings.limit_states(table)}
        settings = replace(settings, families=families)
    if arguments.gamma_c is not None:
        settings = replace(
            settings, materials=replace(settings.materials, gamma_c=arguments.gamma_c)
        )
    project = project.with_settings(settings, *(key for key in given if given[key] is not None))
    with line or nullcontext():
        if line:
            line.progress.begin("Calibration", until=0)
        calibration = calibrate(table, project.settings, threads=arguments.threads)
        warnings = calibration.warnings
    warn(warnings)
    warn(_why_no_factor(calibration, arguments.model or ()))
    if not calibration.factors:
        warn(accounts.reasons(accounts_of(calibration.limit_states), _STATE))
        raise InputError(f"{table.name}: no limit state could be calibrated.")
    save_if_asked(project, arguments)
    return calibration


def _why_no_factor(calibration: Calibration, asked: Collection[str]) -> Iterator[str]:
    """A model that fits no row raises no warning, unless it was asked for by name."""
    wanted = {s.id for s in calibration.settings.catalogue(calibration.table).to_calibrate(asked)}
    kept = fitting(calibration.limit_states)
    for result in calibration.limit_states:
        if result not in kept and result.limit_state.id in wanted:
            yield f"{result.limit_state.title} has no factor: {result.problem}."


def _run_calibrate(arguments: argparse.Namespace) -> None:
    project, _ = read_models(arguments)
    calibration = _calibrate(project, arguments)
    warn(idle_in_calibration(arguments, calibration, arguments.trust, assessed=False))
    trust = examine(calibration, project.study.loads) if arguments.trust else None
    if arguments.json:
        print_json(_record(calibration, trust))
        return
    settings = calibration.settings
    print(
        f"{calibration.table.name}: method {settings.method}, "
        f"beta {settings.beta:g}, alpha_R {settings.alpha_r:g}\n"
    )
    print(plain_text([table_of([_row(factor) for factor in calibration.factors])]))
    print(f"\nbeta_sample and beta_new_laboratory are our own analysis. {NEW_LABORATORY_ASSUMES}")
    if calibration.has_printed_values and not calibration.repeats_publication:
        print(
            "\nThe printed values are for the published data and settings, which differ from these."
        )
    print(f"\n{_account(calibration)}")
    if trust:
        print(f"\n{plain_text(_trust_blocks(trust))}")


def _trust_blocks(trust: Trust) -> Iterator[Block]:
    calibration = trust.calibration
    shown = [result.illustrated for result in calibration.limit_states if result.illustrated]
    yield verdicts(calibration, shown)
    yield from trust_tables.trust_section(trust)
    yield Heading("Laboratories")
    yield from laboratory_blocks(trust, shown)


def _run_report(arguments: argparse.Namespace) -> None:
    check_report_name(arguments.output, [arguments.file])
    project = with_assessment_options(read_models(arguments)[0], arguments)
    line = ProgressLine(arguments.output)
    calibration = _calibrate(project, arguments, line)
    details = replace(project.details, paper=arguments.paper or project.details.paper)
    details = replace(details, left_out=details.left_out | set(arguments.without))
    report = calibration_report(calibration, details, project.study, line.progress)
    optional = [section.id for section in report.sections if not section.essential]
    if unknown := [name for name in arguments.without if name not in optional]:
        raise InputError(f"--without takes {listing(optional, 'or')}, not {quoted(unknown[0])}.")
    assessed = "assessment" not in details.left_out
    warn(idle_in_calibration(arguments, calibration, "trust" not in details.left_out, assessed))
    warn(idle_in_assessment(arguments, project.study.assessment) if assessed else ())
    with line as progress:
        warnings = write_report(report, arguments.output, progress)
    warn(warnings)
    if arguments.json:
        print_json(_record(calibration))
    else:
        print(f"{_account(calibration)}\n\nWrote {arguments.output}")


def _account(calibration: Calibration) -> str:
    results = calibration.limit_states
    return plain_text(
        [
            *accounts.in_brief(accounts_of(results), _STATE),
            *fitting_no_row(results),
            *what_was_left_out(calibration, every_class=True),
        ]
    )


def _row(factor: Factor) -> dict[Words, TableCell]:
    unit = factor.resistance.limit_state.design_form.factor_unit
    return {
        "limit state": factor.limit_state + factor.resistance.limit_state.restriction,
        "class": factor.concrete_class or "",
        "factor": f"{factor.symbol} [{unit}]" if unit else factor.symbol,
        "n": whole(factor.n),
        "value": Number(factor.value, f"{factor.value:{'.4f' if factor.value >= 0.01 else '.3g'}}"),
        "std error": fixed(factor.standard_error, 4),
        "beta": fixed(factor.achieved_beta, 2),
        "printed": fixed(factor.printed, 2),
        "beta_sample": fixed(factor.beta_sample, 2),
        "beta_new_laboratory": fixed(factor.beta_new_laboratory, 2, "–"),
    }


def _trust_record(trust: Trust, factor: Factor) -> dict[str, object]:
    found, loaded = trust.uncertainty[factor], trust.reliability[factor]
    others = {method: trust.by_method(factor, method) for method in METHOD_IDS}
    tested = trust.back_tests[factor.limit_state]
    return {
        "back_test": tested and tested.record(),
        "interval": found.interval,
        "interval_by_specimen": found.by_specimen,
        "interval_by_study": found.by_study,
        "methods": {method: other and other.value for method, other in others.items()},
        "shares": {name or "model_error": share for name, share in scatter_shares(factor).items()},
        "under_load": [
            {
                "load_ratio": round(chi, 1),
                "beta": None if math.isnan(beta) else beta,
                "factor_for_target": None if math.isnan(enough) else enough,
            }
            for chi, beta, enough in zip(LOAD_RATIOS, loaded.beta, loaded.just_enough, strict=True)
        ],
    }


def _basis(
    calibration: Calibration, result: LimitStateResult, concrete_class: str | None
) -> dict[str, object]:
    """What a factor rests on, and what it would be with every row."""
    sample, every = result.sample, calibration.review().with_every_row
    scatter = sample.scatter
    return {
        "studies": scatter.k if scatter else studies_of(sample.table).named_among(sample.rows),
        "share_between_studies": scatter and scatter.share,
        "only_modes": list(result.limit_state.only_modes) or None,
        "with_every_row": every
        and _other_record(every.result_of(result.limit_state.id), concrete_class),
    }


def _other_record(other: LimitStateResult, concrete_class: str | None) -> dict[str, object]:
    factor = next((f for f in other.factors if f.concrete_class in (None, concrete_class)), None)
    return {"value": factor and factor.value, "problem": other.problem, **other.sample.record()}


def _record(calibration: Calibration, trust: Trust | None = None) -> dict[str, object]:
    settings = calibration.settings
    return {
        "method": settings.method,
        "beta": settings.beta,
        "alpha_r": settings.alpha_r,
        "draws": calibration.draws,
        "seed": settings.seed if calibration.draws else None,
        "factors": [
            factor.record()
            | _basis(calibration, result, factor.concrete_class)
            | (_trust_record(trust, factor) if trust else {})
            for result in calibration.limit_states
            for factor in result.factors
        ],
        "limit_states": [
            {
                "limit_state": result.limit_state.id,
                "problem": result.problem,
                **result.sample.record(),
                **_basis(calibration, result, USUAL_CLASS),
            }
            for result in calibration.limit_states
        ],
        "warnings": [str(warning) for warning in calibration.warnings],
        **screening.record(calibration.review().screening),
        **origin_record(calibration.table),
    }
