"""Where ``nsm design`` takes its cases from, and the tests and products that they rely on."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.cases import calibration_for, find_kind, needs_calibration
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.members.whole_beam.inputs import NSM
from nsm_gui.core.members.wording import not_one_of
from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from nsm_gui.core.project import Project, ReportDetails
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.case_file import load_case
from nsm_gui.files.examples import pullout_tests
from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.opening import open_project
from nsm_gui.files.product_list import load_products
from nsm_gui.files.project_file import is_project


@dataclass
class Source:
    name: str
    cases: tuple[DesignCase, ...]
    details: ReportDetails
    project: Project | None = None
    """A case file has one only once its tests have been opened."""
    tests: Path | None = None
    products: tuple[Product, ...] = EXAMPLE_PRODUCTS
    method: str | None = None
    """In place of each table's own."""
    notes: list[str] = field(default_factory=list)
    _calibrations: dict[str, Calibration] = field(default_factory=dict)

    @property
    def tables(self) -> list[SpecimenTable]:
        return [study.table for study in self.project.studies] if self.project else []

    def table_for(self, case: DesignCase) -> SpecimenTable:
        study = self.project and self.project.study_of(find_kind(case.check).tests)
        return study.table if study else pullout_tests()

    def calibration(self, case: DesignCase, for_any_frp: bool = False) -> Calibration | None:
        """Raises where something in the project bars the case's verdict."""
        case = case.with_value("technique", NSM) if for_any_frp else case
        kind, is_needed = find_kind(case.check).tests, needs_calibration(case)
        if self.project is None and not is_needed:
            return None
        if self.project is None:
            if self.tests is None and kind is not pullout_tests().kind:
                raise InputError(f'{self.name}: calibrated factors need tests = "FILE".')
            self.project = open_project(self.tests, ImportChoices(kind=kind.id), self.notes.append)
        study = self.project.study_of(kind) if is_needed else None
        if study and kind.id not in self._calibrations:
            settings = replace(study.settings, method=self.method or study.settings.method)
            self._calibrations[kind.id] = calibrate(study.table, settings)
        return calibration_for(case, self.project, self._calibrations[kind.id] if study else None)

    def take_products(self, path: Path | None) -> None:
        if path and is_project(path):
            self.products = open_project(path, ImportChoices(), self.notes.append).products
        elif path:
            self.products, notes = load_products(path)
            self.notes += (f"{path.name}: {note}" for note in notes)
        if any(product.is_example for product in self.products):
            self.notes.append(
                "The example products are no maker’s. Give real ones with --products before "
                "anything is ordered."
            )


def open_source(path: Path, names: Sequence[str], *, for_any_frp: bool) -> Source:
    if not is_project(path):
        loaded = load_case(path, for_any_frp=for_any_frp)
        return Source(path.name, (loaded.case,), loaded.details, tests=loaded.tests)
    notes: list[str] = []
    project = open_project(path, ImportChoices(), notes.append)
    if not project.cases:
        raise InputError(
            " ".join([f"{path.name} has no design case. Add one on the Design tab.", *notes])
        )
    known = list(dict.fromkeys(case.name for case in project.cases))
    for name in (name for name in names if name not in known):
        raise InputError(f"--case: {not_one_of(name, known)}.")
    cases = tuple(case for case in project.cases if not names or case.name in names)
    return Source(
        path.name, cases, project.details, project, products=project.products, notes=notes
    )
