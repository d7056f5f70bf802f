"""``nsm specimens``, and the FILE argument that other commands share."""

import argparse

from nsm_gui.cli.output import warn
from nsm_gui.core.calibration.cautions import table_warnings
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import load_specimens
from nsm_gui.files.export import csv_text


def add_file_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="a spreadsheet (default: the 128 published tests)"
    )


def read_specimens(arguments: argparse.Namespace) -> SpecimenTable:
    return load_specimens(arguments.file)


def define(parser: argparse.ArgumentParser) -> None:
    add_file_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    table = read_specimens(arguments)
    warn(table_warnings(table))
    print(csv_text(table), end="")
