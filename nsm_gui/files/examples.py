"""The published databases that ship with the app."""

from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path

from nsm_gui.core.models.sources import PULLOUT_TESTS
from nsm_gui.core.specimens.table import Dataset, SpecimenTable
from nsm_gui.files.bundled import data_file
from nsm_gui.files.importer import read_table


@cache
def pullout_tests() -> SpecimenTable:
    table = read_table(data_file("nsm_pullout.csv"))
    dataset = Dataset(
        PULLOUT_TESTS,
        title="128 published pullout tests",
        credit="Compiled by Coelho, Neves and Sena-Cruz, “Designing NSM FRP systems in concrete "
        "using partial safety factors”, Appendix A. Each row names the study that ran the test. "
        "All are direct pullout tests on rectangular carbon strips.",
        fingerprint=table.fingerprint,
    )
    return replace(table, name=dataset.title, dataset=dataset)


def load_specimens(path: str | PathLike[str] | None = None) -> SpecimenTable:
    """Read a spreadsheet, or without one the 128 published pullout tests."""
    published = pullout_tests()
    if path is None:
        return published
    table = read_table(Path(path))
    if len(table) == len(published) and table.fingerprint == published.fingerprint:
        return replace(table, dataset=published.dataset)
    return table
