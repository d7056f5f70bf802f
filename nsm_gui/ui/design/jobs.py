"""Finds the calibration that a design case relies on, and makes the job that designs it."""

from dataclasses import dataclass

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.design.cases import (
    CASE_KINDS,
    AnyDesign,
    calibration_for,
    design_case,
    find_kind,
    needs_calibration,
)
from nsm_gui.core.design.margins import Margins, margins_of
from nsm_gui.core.members.case import CaseError, DesignCase
from nsm_gui.core.project import Project
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import pullout_tests
from nsm_gui.ui.state.live import LiveCalibration

Designed = tuple[AnyDesign, tuple[Margins, ...]]


def cases_of(project: Project) -> tuple[DesignCase, ...]:
    """A project without cases shows an example, which joins it at the first edit."""
    return project.cases or (CASE_KINDS["beam"].example_case("Beam 1"),)


@dataclass(frozen=True)
class DesignJob:
    case: DesignCase
    calibration: Calibration | None
    tests: SpecimenTable
    obstacles: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, case: DesignCase, project: Project, live: LiveCalibration) -> "DesignJob":
        study = project.study_of(find_kind(case.check).tests)
        calibration = live.finished(study) if study and needs_calibration(case) else None
        tests = study.table if study else pullout_tests()
        try:
            return cls(case, calibration_for(case, project, calibration), tests)
        except CaseError as error:
            return cls(case, calibration, tests, tuple(error.problems.items()))

    def run(self) -> Designed:
        """A whole beam has no margins."""
        if self.obstacles:
            raise CaseError(dict(self.obstacles))
        result = design_case(self.case, self.calibration)
        if isinstance(result, BeamDesign):
            return result, ()
        return result, margins_of(result, self.calibration, self.tests)
