"""``nsm calibrate`` and ``nsm report``."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from nsm_gui.cli.output import print_json, print_table, warn
from nsm_gui.cli.specimens import read_project
from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.results import Calibration, Factor
from nsm_gui.core.calibration.settings import METHOD_IDS, RELIABILITY_CLASSES
from nsm_gui.core.errors import InputError
from nsm_gui.core.numbers import parse_number, parse_whole_number
from nsm_gui.core.probability.distributions import FAMILIES
from nsm_gui.files.options import add_file_options
from nsm_gui.reports.export import check_report_name, export_report


def _option(parse: Callable[[str], float]) -> Callable[[str], float]:
    def read(typed: str) -> float:
        try:
            return parse(typed)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


_number, _whole_number = _option(parse_number), _option(parse_whole_number)


def _add_options(parser: argparse.ArgumentParser) -> None:
    add_file_options(parser)
    add = parser.add_argument
    add("--method", choices=METHOD_IDS, help="how to read the quantile (default: fitted)")
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--beta", type=_number, metavar="B", help="target reliability index (default: 3.8)"
    )
    target.add_argument(
        "--reliability-class",
        type=str.upper,
        choices=RELIABILITY_CLASSES,
        help="the target by its EN 1990 class",
    )
    add("--alpha-r", type=_number, metavar="A", help="sensitivity factor (default: 0.8)")
    add(
        "--model",
        action="append",
        metavar="ID",
        help="a model or limit state; repeatable (default: all)",
    )
    add(
        "--family",
        choices=FAMILIES,
        help="distribution of the model errors (default: as published)",
    )
    add("--gamma-c", type=_number, metavar="G", help="partial factor of concrete (default: 1.5)")
    add("--seed", type=_whole_number, metavar="S", help="seed of a simulation (default: 1)")
    add("--draws", type=_whole_number, metavar="N", help="draws of a simulation (default: 1e6)")
    add("--threads", type=_whole_number, metavar="N", help="threads to use; the result is the same")
    add("--json", action="store_true", help="print the factors as JSON")


def define(parser: argparse.ArgumentParser) -> None:
    _add_options(parser)
    parser.set_defaults(run=_run_calibrate)


def define_report(parser: argparse.ArgumentParser) -> None:
    _add_options(parser)
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="REPORT", help="a .pdf file"
    )
    parser.set_defaults(run=_run_report)


def _calibrate(arguments: argparse.Namespace) -> Calibration:
    project = read_project(arguments)
    table, settings = project.table, project.settings
    given: dict[str, Any] = {
        "method": arguments.method,
        "beta": RELIABILITY_CLASSES.get(arguments.reliability_class, arguments.beta),
        "alpha_r": arguments.alpha_r,
        "models": arguments.model,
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
    calibration = calibrate(table, settings, threads=arguments.threads)
    warn(calibration.warnings)
    if not calibration.factors:
        raise InputError(f"{table.name}: no limit state could be calibrated.")
    return calibration


def _run_calibrate(arguments: argparse.Namespace) -> None:
    calibration = _calibrate(arguments)
    if arguments.json:
        print_json(_record(calibration))
        return
    settings = calibration.settings
    print(
        f"{calibration.table.name}: method {settings.method}, "
        f"beta {settings.beta:g}, alpha_R {settings.alpha_r:g}\n"
    )
    print_table([_row(factor) for factor in calibration.factors], text_columns=3)
    if calibration.has_printed_values and not calibration.repeats_publication:
        print(
            "\nThe printed values are for the published data and settings, which differ from these."
        )


def _run_report(arguments: argparse.Namespace) -> None:
    check_report_name(arguments.output)
    calibration = _calibrate(arguments)
    export_report(calibration, arguments.output)
    if arguments.json:
        print_json(_record(calibration))
    else:
        print(f"Wrote {arguments.output}")


def _row(factor: Factor) -> dict[str, str]:
    unit = factor.resistance.limit_state.design_form.factor_unit
    return {
        "limit state": factor.limit_state,
        "class": factor.concrete_class or "",
        "factor": f"{factor.symbol} [{unit}]" if unit else factor.symbol,
        "n": str(factor.n),
        "value": f"{factor.value:.4f}" if factor.value >= 0.01 else f"{factor.value:.3g}",
        "std error": "" if factor.standard_error is None else f"{factor.standard_error:.4f}",
        "beta": f"{factor.achieved_beta:.2f}",
        "printed": "" if factor.printed is None else f"{factor.printed:.2f}",
    }


def _record(calibration: Calibration) -> dict[str, object]:
    settings = calibration.settings
    return {
        "method": settings.method,
        "beta": settings.beta,
        "alpha_r": settings.alpha_r,
        "draws": calibration.draws,
        "seed": settings.seed if calibration.draws else None,
        "factors": [factor.record() for factor in calibration.factors],
        "limit_states": [
            {
                "limit_state": result.limit_state.id,
                "n": len(result.sample),
                "problem": result.problem,
                "left_out": [
                    {"reason": left.reason, "rows": (left.rows + 1).tolist()}
                    for left in result.sample.exclusions
                ],
            }
            for result in calibration.limit_states
        ],
        "warnings": [str(warning) for warning in calibration.warnings],
    }
