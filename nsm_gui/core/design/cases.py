"""Every kind of design case, a whole beam or a single check, behind one set of functions."""

from collections.abc import Sequence
from dataclasses import dataclass

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design import basis, checks, engine
from nsm_gui.core.design.beam import check as beam
from nsm_gui.core.design.beam import editing
from nsm_gui.core.design.beam.bond import bond_case
from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.design.results import Design
from nsm_gui.core.design.used_factors import PublishedTests
from nsm_gui.core.members.case import (
    MODEL,
    CaseError,
    DesignCase,
    Input,
    Value,
    Values,
    is_calibrated,
    with_defaults,
)
from nsm_gui.core.members.whole_beam.inputs import is_nsm
from nsm_gui.core.members.wording import not_one_of
from nsm_gui.core.products import Product
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.routes import eurocode
from nsm_gui.core.specimens.kind import Kind

AnyDesign = Design | BeamDesign


@dataclass(frozen=True, eq=False)
class CaseKind:
    id: str
    name: str
    tests: Kind
    """Those that its factors can be calibrated from."""
    inputs: tuple[Input, ...]
    example: Values

    def example_case(self, name: str) -> DesignCase:
        return DesignCase(name, self.id, self.example)


CASE_KINDS = {
    beam.ID: CaseKind(beam.ID, beam.TITLE, beam.ANCHORAGE.kind, beam.INPUTS, beam.EXAMPLE),
    **{c.id: CaseKind(c.id, c.name, c.kind, c.inputs, c.example) for c in checks.CHECKS.values()},
}


def find_kind(name: str) -> CaseKind:
    if name not in CASE_KINDS:
        raise CaseError({"check": not_one_of(name, CASE_KINDS)})
    return CASE_KINDS[name]


def is_beam(case: DesignCase) -> bool:
    return case.check == beam.ID


def inputs_of(case: DesignCase, calibration: Calibration | None) -> tuple[Input, ...]:
    return beam.INPUTS if is_beam(case) else checks.case_inputs(case, calibration)


def with_input(
    case: DesignCase, key: str, value: Value | None, products: Sequence[Product] = ()
) -> DesignCase:
    if is_beam(case):
        return editing.with_input(case, key, value, products)
    return checks.with_input(case, key, value)


def needs_calibration(case: DesignCase) -> bool:
    has_factors = not is_beam(case) or is_nsm(with_defaults(case.values, beam.INPUTS))
    return has_factors and is_calibrated(case.values)


def design_case(
    case: DesignCase,
    calibration: Calibration | None = None,
    published: PublishedTests | None = None,
) -> AnyDesign:
    """``published`` gives the tests behind the published NSM factors, if they are asked about."""
    return (design_beam if is_beam(case) else engine.design)(case, calibration, published)


def calibration_for(
    case: DesignCase, project: Project, calibration: Calibration | None
) -> Calibration | None:
    """The one that the case may use. Raises where something in the project bars its verdict."""
    if not is_beam(case):
        problems = basis.obstacles(case, project, calibration)
    elif needs_calibration(case):
        found = basis.obstacles(bond_case(case), project, calibration)
        problems = {beam.BOND if key == MODEL else key: cause for key, cause in found.items()}
        if problems and with_defaults(case.values, beam.INPUTS)[MODEL] != eurocode.ROUTE.id:
            return None
    else:
        return None
    if problems:
        raise CaseError(problems)
    return calibration
