"""``nsm assess``."""

import argparse
from collections.abc import Collection, Iterator
from dataclasses import replace

from nsm_gui.cli.idle_options import idle_in_assess
from nsm_gui.cli.models import add_model_options, number, read_models, save_if_asked
from nsm_gui.cli.output import print_json, warn
from nsm_gui.core.calibration.assessment import Assessment, ModelAssessment, assess
from nsm_gui.core.calibration.cautions import table_warnings
from nsm_gui.core.calibration.refit import Errors, Refit
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.errors import InputError
from nsm_gui.core.project import Project
from nsm_gui.core.specimens.account import origin_record
from nsm_gui.core.specimens.naming import find_column
from nsm_gui.reports import accounts, screening
from nsm_gui.reports import assessment as report
from nsm_gui.reports.document import Block
from nsm_gui.reports.plain_text import plain_text


def add_assessment_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("assessment").add_argument
    add("--inverse", action="store_true", help="ratios of prediction over test")
    add(
        "--property",
        metavar="COLUMN",
        help="characteristic and design values of a column or of its groups, by Annex D7",
    )
    add("--known-cov", type=number, metavar="V", help="the property's CoV, if known beforehand")


def with_assessment_options(project: Project, arguments: argparse.Namespace) -> Project:
    old, column = project.study.assessment, arguments.property
    options = replace(
        old,
        inverse=arguments.inverse or old.inverse,
        property_column=old.property_column
        if column is None
        else find_column(project.table, column),
        known_cov=old.known_cov if arguments.known_cov is None else arguments.known_cov,
    )
    return project.with_current(replace(project.study, assessment=options))


def define(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    add_assessment_options(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    project, refits = read_models(arguments)
    project = with_assessment_options(project, arguments)
    assessment = assess(project.table, project.settings, project.study.assessment)
    # Who asks only for a property need not hear of models that nobody chose and nothing suits.
    is_scored = any(model.scores for model in assessment.models)
    wanted = is_scored or assessment.options.models or not assessment.one_property
    about_models = report.model_accounts(assessment) if wanted else []
    warn(idle_in_assess(arguments, assessment))
    warn([*report.assessment_warnings(assessment), *table_warnings(project.table)])
    problem = _why_no_result(assessment)
    if problem or arguments.json:  # no table follows that would say it
        warn(accounts.reasons(about_models))
        warn(accounts.reasons(report.property_accounts(assessment)))
    warn(_why_not_scored(assessment, arguments.model or (), about_models))
    if not problem:
        save_if_asked(project, arguments)
    if not problem or screen(project.table).flags:  # the flags need no model
        if arguments.json:
            print_json(_record(assessment, refits))
        else:
            results = [] if problem else _results(assessment, refits, about_models)
            print(plain_text([*results, *screening.in_full(screen(project.table), with_ids=True)]))
    if problem:
        raise InputError(problem)


def _why_not_scored(
    assessment: Assessment, asked: Collection[str], explained: accounts.Named
) -> Iterator[str]:
    """A model that was asked for by name gives all its reasons, even if it fits no row."""
    given = [account for _, account in explained]
    for model in assessment.models:
        if model.state.id in asked and model.sample not in given:
            yield from accounts.reasons([(model.state.title, model.sample)])


def _results(
    assessment: Assessment, refits: list[Refit], about_models: accounts.Named
) -> list[Block]:
    blocks = list(report.refits(refits, assessment.unit))
    blocks += report.scores(assessment) if about_models else ()
    blocks += accounts.in_brief(about_models)
    for model in assessment.models:
        blocks += report.groups(assessment, model, why=False) if model.groups else ()
        blocks += report.failure_modes(assessment, model) if model.modes else ()
    blocks += report.gains(assessment) if assessment.gain_account is not None else ()
    blocks += report.single_property(assessment) if assessment.one_property else ()
    return blocks


def _why_no_result(assessment: Assessment) -> str:
    found, name = assessment.one_property, assessment.table.name
    if found and not found.has_values:
        problems = dict.fromkeys(part.problem for group, part in found.groups if group)
        why = f"no group has a value: {'; '.join(problems)}" if problems else found.problem
        return f"{assessment.options.property_column}: {why}."
    if found or any(model.scores for model in assessment.models):
        return ""
    return f"{name}: no model has a specimen that it can predict."


def _model_record(assessment: Assessment, model: ModelAssessment) -> dict[str, object]:
    def groups(scored: bool) -> list[dict[str, object]]:
        return [
            {
                "group": part.group and part.group.label,
                **assessment.record(part.scores, part.account),
            }
            for part in model.parts
            if bool(part.scores) == scored
        ]

    return {
        "model": model.state.id,
        "only_modes": list(model.state.only_modes) or None,
        **assessment.record(model.scores, model.sample),
        "groups": groups(scored=True),
        "groups_without_rows": groups(scored=False),
    }


def _gains_record(assessment: Assessment) -> dict[str, object] | None:
    if assessment.gain_account is None:
        return None
    beams = [
        {
            "row": gain.row + 1,
            "sheet_row": int(assessment.table.row_numbers[gain.row]),
            "series": gain.series,
            "technique": gain.technique,
            "gain": gain.ratio,
        }
        for gain in assessment.gains
    ]
    return {**assessment.gain_account.record(), "beams": beams}


def _record(assessment: Assessment, refits: list[Refit]) -> dict[str, object]:
    size, found = assessment.unit.size if assessment.unit else 1, assessment.one_property

    def errors(found: Errors | None) -> dict[str, float] | None:
        return (
            {"mae": found.mae / size, "rmse": found.rmse / size, "log": found.log}
            if found
            else None
        )

    return {
        "ratio": assessment.options.ratio_name.replace(" ", ""),
        "unit": assessment.unit and assessment.unit.name,
        "models": [_model_record(assessment, m) for m in assessment.models if m.scores],
        "models_without_rows": [
            _model_record(assessment, m) for m in assessment.models if not m.scores
        ],
        "refits": [
            {
                "model": r.model and r.model.id,
                "group": r.group and r.group.label,
                **r.account.record(),
                "coefficients": r.model and dict(r.model.coefficients),
                "coefficient_units": dict(r.units) if r.model else None,
                "before": errors(r.before),
                "after": errors(r.after),
                "leave_one_study_out": errors(r.unseen),
            }
            for r in refits
        ],
        "property": found
        and {
            **found.record(),
            "groups": [{"group": g and g.label, **part.record()} for g, part in found.groups],
        },
        "gains": _gains_record(assessment),
        **screening.record(screen(assessment.table)),
        **origin_record(assessment.table),
    }
