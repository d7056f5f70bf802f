"""Checks a whole beam by both routes. The one that the case names gives the verdict."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.bond import Bond
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.check import INPUTS, ROUTES
from nsm_gui.core.design.beam.results import BeamDesign, RouteResult
from nsm_gui.core.design.beam.verification import route_result
from nsm_gui.core.design.remedies import Remedy, remedies
from nsm_gui.core.design.used_factors import PublishedTests, UsedFactor, published_factor
from nsm_gui.core.members.case import MODEL, CaseError, DesignCase, read_inputs
from nsm_gui.core.members.concrete import characteristic_strength
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.provisions.library import aci_440_08
from nsm_gui.core.provisions.routes.route import Route


def read_beam(case: DesignCase) -> WholeBeam:
    return WholeBeam.of(read_inputs(case, INPUTS))


def bond_for(route: Route, beam: WholeBeam, calibration: Calibration | None) -> Bond | None:
    """Call it under ``np.errstate``."""
    return Bond(beam.given.case, calibration) if route.plan(beam.makeup).bonds else None


def by_route(route: Route, beam: WholeBeam, calibration: Calibration | None) -> RouteResult:
    with np.errstate(all="ignore"):
        return route_result(Calculation(route, beam, bond_for(route, beam, calibration)))


def design_beam(
    case: DesignCase,
    calibration: Calibration | None = None,
    published: PublishedTests | None = None,
) -> BeamDesign:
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
    return BeamDesign(
        case,
        INPUTS,
        beam,
        tuple(results.values()),
        results[chosen],
        fingerprint,
        _remedies(results[chosen], beam),
        partial(_used_factors, results[chosen], published),
    )


def _remedies(result: RouteResult, beam: WholeBeam) -> tuple[Remedy, ...]:
    bond = result.calculation and result.calculation.bond
    if result.passes is not None or not (bond and bond.trial.withheld):
        return ()
    if bond.trial.withheld not in result.withheld:  # its checks are waived
        return ()

    def retry(calibration: Calibration) -> str:
        try:
            return by_route(result.route, beam, calibration).withheld
        except CaseError as error:
            return "; ".join(dict.fromkeys(error.problems.values()))

    return remedies(bond.trial.rule, bond.factors, result.withheld, retry)


def _used_factors(result: RouteResult, published: PublishedTests | None) -> tuple[UsedFactor, ...]:
    calculation = result.calculation
    assert calculation is not None
    with np.errstate(all="ignore"):
        in_bending = calculation.bond.used_factors(published) if calculation.bond else ()
        return (*in_bending, *_in_shear(calculation, published))


def _in_shear(calculation: Calculation, published: PublishedTests | None) -> Iterator[UsedFactor]:
    """NSM bars in shear take a published factor, whatever the case's bond factors are."""
    failure = aci_440_08.MODIFIED_BOND.failures[-1]
    printed, fck = failure.printed, characteristic_strength(calculation.beam.given)
    if printed and any(step.symbol in calculation.sheet for step in printed.rounded):
        used = published_factor(failure, printed.values[None], fck, published)
        yield replace(used, in_shear=True)
