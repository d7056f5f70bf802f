"""Parses the command line, runs a command, and turns bad input into exit status 2."""

import argparse
import sys
from collections.abc import Sequence

from nsm_gui.cli import assess, calibrate, design, specimens
from nsm_gui.core.errors import InputError
from nsm_gui.files.streams import with_guarded_streams
from nsm_gui.version import APP_NAME, __version__

BAD_INPUT = 2


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="nsm",
        description="Eurocode partial safety factors for FRP-strengthened concrete.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"{APP_NAME} {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add_command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    specimens.define(add_command("specimens", "print the table as understood, as CSV"))
    calibrate.define(add_command("calibrate", "calibrate partial safety factors"))
    assess.define(add_command("assess", "judge, refit and compare models"))
    design.define(add_command("design", "check a design case or a project's cases"))
    calibrate.define_report(add_command("report", "calibrate and write a report"))
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    return with_guarded_streams("nsm", lambda: _run(argv))


def _run(argv: Sequence[str] | None) -> int:
    arguments = build_parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except InputError as error:
        print(f"nsm: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("nsm: Stopped.", file=sys.stderr)
        return 130
    return 0
