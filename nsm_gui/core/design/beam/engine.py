"""Checks a whole beam by both routes. The one that the case names gives the verdict."""

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.bond import Bond
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.check import INPUTS, ROUTES
from nsm_gui.core.design.beam.results import BeamDesign, RouteResult
from nsm_gui.core.design.beam.verification import route_result
from nsm_gui.core.members.case import MODEL, CaseError, DesignCase, read_inputs
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.provisions.routes.route import Route


def read_beam(case: DesignCase) -> WholeBeam:
    return WholeBeam.of(read_inputs(case, INPUTS))


def bond_for(route: Route, beam: WholeBeam, calibration: Calibration | None) -> Bond | None:
    """Call it under ``np.errstate``."""
    return Bond(beam.given.case, calibration) if route.plan(beam.makeup).bonds else None


def by_route(route: Route, beam: WholeBeam, calibration: Calibration | None) -> RouteResult:
    with np.errstate(all="ignore"):
        return route_result(Calculation(route, beam, bond_for(route, beam, calibration)))


def design_beam(case: DesignCase, calibration: Calibration | None = None) -> BeamDesign:
    """``calibration`` is used only by NSM bars that ask for calibrated factors."""
    beam, results = read_beam(case), {}
    chosen = beam.given.words[MODEL]
    for route in ROUTES.values():
        try:
            results[route.id] = by_route(route, beam, calibration)
        except CaseError as error:
            if route.id == chosen:
                raise
            results[route.id] = RouteResult(
                route, "; ".join(dict.fromkeys(error.problems.values()))
            )
    bonds = (one.calculation.bond for one in results.values() if one.calculation)
    used = next((bond.factors.calibration for bond in bonds if bond), None)
    fingerprint = used.table.fingerprint if used else ""
    return BeamDesign(case, INPUTS, beam, tuple(results.values()), results[chosen], fingerprint)
