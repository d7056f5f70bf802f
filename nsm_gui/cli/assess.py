"""``nsm assess``."""

import argparse
from dataclasses import asdict, replace

from nsm_gui.cli.models import add_model_options, number, read_models, save_if_asked
from nsm_gui.cli.output import print_json, warn
from nsm_gui.core.calibration.assessment import Assessment, assess
from nsm_gui.core.calibration.cautions import table_warnings
from nsm_gui.core.calibration.refit import Errors, Refit
from nsm_gui.core.errors import InputError
from nsm_gui.core.project import Project
from nsm_gui.reports import assessment as report
from nsm_gui.reports.plain_text import plain_text


def add_assessment_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("assessment").add_argument
    add("--inverse", action="store_true", help="ratios of prediction over test")
    add(
        "--property",
        metavar="COLUMN",
        help="characteristic and design values of a column, by Annex D7",
    )
    add("--known-cov", type=number, metavar="V", help="the property's CoV, if known beforehand")


def with_assessment_options(project: Project, arguments: argparse.Namespace) -> Project:
    old = project.study.assessment
    options = replace(
        old,
        inverse=arguments.inverse or old.inverse,
        property_column=arguments.property or old.property_column,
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
    warn([*report.assessment_warnings(assessment), *table_warnings(project.table)])
    if isinstance(assessment.property_values, str):
        raise InputError(f"{assessment.options.property_column}: {assessment.property_values}.")
    if not (assessment.property_values or any(model.scores for model in assessment.models)):
        raise InputError(f"{project.table.name}: no model has a specimen that it can predict.")
    save_if_asked(project, arguments)
    if arguments.json:
        print_json(_record(assessment, refits))
        return
    blocks = [*report.refits(refits, assessment.unit), *report.scores(assessment)]
    for model in assessment.models:
        blocks += report.groups(assessment, model) if model.groups else ()
        blocks += report.failure_modes(assessment, model) if model.modes else ()
    blocks += report.gains(assessment) if assessment.gains else ()
    blocks += report.single_property(assessment) if assessment.property_values else ()
    print(plain_text(blocks))


def _record(assessment: Assessment, refits: list[Refit]) -> dict[str, object]:
    size, found = assessment.unit.size if assessment.unit else 1, assessment.property_values

    def errors(found: Errors | None) -> dict[str, float] | None:
        return (
            {"mae": found.mae / size, "rmse": found.rmse / size, "log": found.log}
            if found
            else None
        )

    return {
        "ratio": assessment.options.ratio_name.replace(" ", ""),
        "unit": assessment.unit and assessment.unit.name,
        "models": [
            {
                "model": model.state.id,
                **assessment.record(model.scores),
                "groups": [
                    {"group": group.label, **assessment.record(s)} for group, s in model.groups
                ],
            }
            for model in assessment.models
            if model.scores
        ],
        "refits": [
            {
                "model": r.model and r.model.id,
                "group": r.group and r.group.label,
                "n": r.n,
                "coefficients": r.model and dict(r.model.coefficients),
                "before": errors(r.before),
                "after": errors(r.after),
                "leave_one_study_out": errors(r.unseen),
            }
            for r in refits
        ],
        "property": None if found is None or isinstance(found, str) else asdict(found),
    }
