"""Finds the calibration that a design case relies on, and makes the job that designs it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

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
from nsm_gui.core.project import Project, Study
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.examples import pullout_tests

Designed = tuple[AnyDesign, tuple[Margins, ...]]


class Calibrations(Protocol):
    def finished(self, study: Study) -> Calibration | None: ...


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
    def of(cls, case: DesignCase, project: Project, calibrations: Calibrations) -> "DesignJob":
        study = project.study_of(find_kind(case.check).tests)
        calibration = calibrations.finished(study) if study and needs_calibration(case) else None
        tests = study.table if study else pullout_tests()
        try:
            return cls(case, calibration_for(case, project, calibration), tests)
        except CaseError as error:
            return cls(case, calibration, tests, tuple(error.problems.items()))

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> Designed:
        """All that is slow is done here, off the GUI thread. A whole beam has no margins."""
        if self.obstacles:
            raise CaseError(dict(self.obstacles))
        if self.calibration:
            self.calibration.review(should_stop)  # the design would, with no way to stop it
        result = design_case(self.case, self.calibration, pullout_tests)
        result.used_factors  # noqa: B018 (it is kept)
        if isinstance(result, BeamDesign):
            result.chosen.diagram  # noqa: B018
            return result, ()
        return result, margins_of(result, self.calibration, self.tests)
