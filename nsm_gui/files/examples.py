"""The published databases that ship with the app."""

from dataclasses import replace
from functools import cache

from nsm_gui.core.models.sources import PULLOUT_TESTS
from nsm_gui.core.specimens.table import Dataset, SpecimenTable
from nsm_gui.files.bundled import data_file
from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.importing.pipeline import interpret
from nsm_gui.files.sheets.workbook import open_workbook


@cache
def pullout_tests() -> SpecimenTable:
    table = _bundled("nsm_pullout.csv", ImportChoices(kind="nsm-bond", header_row=1))
    dataset = Dataset(
        PULLOUT_TESTS,
        title="128 published pullout tests",
        credit="Compiled by Coelho, Neves and Sena-Cruz, “Designing NSM FRP systems in concrete "
        "using partial safety factors”, Appendix A. Each row names the study that ran the test. "
        "All are direct pullout tests on rectangular carbon strips.",
        fingerprint=table.fingerprint,
    )
    return replace(table, name=dataset.title, dataset=dataset)


def recognised(table: SpecimenTable) -> SpecimenTable:
    """A copy of the published tests gets their credit and their printed factors."""
    published = pullout_tests()
    if len(table) == len(published) and table.fingerprint == published.fingerprint:
        return replace(table, dataset=published.dataset)
    return table


def _bundled(name: str, choices: ImportChoices) -> SpecimenTable:
    preview = interpret(open_workbook(data_file(name)), choices)
    if preview.table is None:
        raise RuntimeError(f"The bundled {name} is damaged: {preview.obstacles[0].message}")
    return preview.table
