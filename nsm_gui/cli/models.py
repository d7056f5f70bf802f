"""The options that choose, write or refit models, shared by assess, calibrate and report."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from nsm_gui.cli.output import warn
from nsm_gui.cli.specimens import read_project
from nsm_gui.cli.trimming import add_trimming_options, restricted, trimmed
from nsm_gui.core.calibration.refit import (
    LOSSES,
    Refit,
    refit,
    unused_ids,
)
from nsm_gui.core.errors import InputError
from nsm_gui.core.numbers import parse_number, parse_whole_number
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.naming import find_column
from nsm_gui.files.disk import digest_on_disk
from nsm_gui.files.options import add_file_options
from nsm_gui.files.project_file import is_project, save_project
from nsm_gui.files.replacing import save_keeping_old


def _option(parse: Callable[[str], float]) -> Callable[[str], float]:
    def read(typed: str) -> float:
        try:
            return parse(typed)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


number, whole_number = _option(parse_number), _option(parse_whole_number)


def _named_number(typed: str) -> tuple[str, float]:
    name, equals, value = typed.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write NAME=NUMBER, not {typed}")
    return name.strip(), number(value)


def add_model_options(parser: argparse.ArgumentParser) -> None:
    add_file_options(parser)
    add = parser.add_argument_group("models").add_argument
    add(
        "--model",
        action="append",
        metavar="ID",
        help="a model or limit state; repeatable (default: the usual ones)",
    )
    add(
        "--formula",
        metavar="TEXT",
        help="a model of your own, over the table's columns in N, mm and MPa",
    )
    add(
        "--coefficient",
        action="append",
        default=[],
        type=_named_number,
        metavar="NAME=VALUE",
        help="of the formula; repeatable",
    )
    add(
        "--mode",
        action="append",
        default=[],
        metavar="CODE",
        help="a failure mode that the formula covers; repeatable",
    )
    add(
        "--random",
        action="append",
        default=[],
        type=_named_number,
        metavar="FIELD=COV",
        help="a random input of the formula, as in fcm=0.1",
    )
    add(
        "--refit", choices=LOSSES, help="refit the chosen models by this error, and add the results"
    )
    add(
        "--group-by",
        metavar="COLUMN",
        help="assess and refit by category, or by five ranges of a number",
    )
    add(
        "--save",
        type=Path,
        metavar="OUT.nsmproj",
        help="save the table and its models as a project",
    )
    add_trimming_options(parser)


def read_models(arguments: argparse.Namespace) -> tuple[Project, list[Refit]]:
    """The project with the models that the options ask for, chosen both to assess and calibrate."""
    _note_file_to_replace(arguments)
    notes: list[str] = []
    project = read_project(arguments, notes.append)
    warn(note for note in notes if note not in project.settings.cautions)  # results repeat those
    project = project.with_current(replace(project.study, table=trimmed(project.table, arguments)))
    table, settings, chosen = project.table, project.settings, list(arguments.model or ())
    group_by = "" if arguments.group_by is None else find_column(table, arguments.group_by)
    refits: list[Refit] = []
    if arguments.formula is not None:
        own = OwnModel(
            next(unused_ids(settings, project.model_ids)),
            "Own formula",
            arguments.formula,
            coefficients=tuple(arguments.coefficient),
            modes=tuple(arguments.mode),
            random_inputs=tuple(arguments.random),
        )
        settings, chosen = settings.with_own_models(own), [*chosen, own.id]
    elif arguments.coefficient or arguments.mode or arguments.random:
        raise InputError("--coefficient, --mode and --random go with --formula.")
    if arguments.refit and not chosen:
        raise InputError("--refit needs --model or --formula.")
    if arguments.only_modes:
        settings = restricted(settings, table, chosen or _usual_models(project), arguments)
    adjustable = [
        n for n in chosen if settings.catalogue(table).find(n).prediction.free_coefficients
    ]
    if arguments.refit and adjustable:
        warn(f"{n} has no coefficients to refit." for n in chosen if n not in adjustable)
    for name in (adjustable or list(chosen)) if arguments.refit else ():
        results = refit(table, settings, name, arguments.refit, group_by, taken=project.model_ids)
        made = [result.model for result in results if result.model]
        if not made:
            raise InputError(
                f"{name}: {results[0].remark if results else 'there are no specimens.'}"
            )
        warn(f"{r.group.name if r.group else name}: {r.remark}" for r in results if r.remark)
        settings, refits = settings.with_own_models(*made), refits + results
        chosen += [model.id for model in made]

    options = replace(
        project.study.assessment, group_by=group_by or project.study.assessment.group_by
    )
    if chosen:
        settings, options = (
            replace(settings, models=tuple(chosen)),
            replace(options, models=tuple(chosen)),
        )
    settings.limit_states(table)
    return project.with_current(
        replace(project.study, settings=settings, assessment=options)
    ), refits


def _usual_models(project: Project) -> list[str]:
    """Those that it assesses or calibrates, where no option chooses others."""
    table, settings = project.table, project.settings
    assessed = settings.catalogue(table).to_assess(project.study.assessment.models)
    ids = (*(model.id for model in assessed), *(state.id for state in settings.limit_states(table)))
    return list(dict.fromkeys(ids))


def _note_file_to_replace(arguments: argparse.Namespace) -> None:
    """A simulation can run for minutes, and someone may save that file meanwhile."""
    if arguments.save and not is_project(arguments.save):
        raise InputError(f"Cannot save {arguments.save}: a project's name must end in .nsmproj.")
    arguments.replacing = arguments.save and digest_on_disk(arguments.save)


def save_if_asked(project: Project, arguments: argparse.Namespace) -> None:
    if not arguments.save:
        return
    if _saves_its_input(arguments):
        save_project(project, arguments.save, replacing=arguments.replacing)
    else:
        warn(save_keeping_old(project, arguments.save, arguments.replacing))


def _saves_its_input(arguments: argparse.Namespace) -> bool:
    with suppress(OSError):
        return bool(arguments.file and arguments.file.samefile(arguments.save))
    return False
