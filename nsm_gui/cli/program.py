"""Parses the command line, runs a command, and turns bad input into exit status 2."""

import argparse
import gc
import sys
from collections.abc import Collection, Sequence
from importlib import import_module

from nsm_gui.core.errors import InputError
from nsm_gui.files.streams import with_guarded_streams
from nsm_gui.version import APP_NAME, __version__

BAD_INPUT = 2

_COMMANDS = {
    "specimens": ("specimens", "define", "print the table as understood, as CSV"),
    "calibrate": ("calibrate", "define", "calibrate partial safety factors"),
    "assess": ("assess", "define", "judge, refit and compare models"),
    "design": ("design", "define", "check a design case or a project's cases"),
    "report": ("calibrate", "define_report", "calibrate and write a report"),
}
"""The module of each, its function that adds the options, and a summary."""
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def build_parser(named: Collection[str] = _COMMANDS) -> argparse.ArgumentParser:
    """Only the commands that are ``named`` get their options, for which they must be imported."""
    parser = argparse.ArgumentParser(
        prog="nsm",
        description="Eurocode partial safety factors for FRP-strengthened concrete.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"{APP_NAME} {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (module, define, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in named:
            getattr(import_module(f"nsm_gui.cli.{module}"), define)(command)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if argv is not None:
        return with_guarded_streams("nsm", lambda: _run(argv))
    # The process is ours. Most of its objects are modules, which no collection would free.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main(sys.argv[1:])
    gc.freeze()
    return status


def _run(argv: Sequence[str]) -> int:
    try:
        arguments = build_parser(argv).parse_args(argv)
        arguments.run(arguments)
    except InputError as error:
        print(f"nsm: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("nsm: Stopped.", file=sys.stderr)
        return 130
    return 0
