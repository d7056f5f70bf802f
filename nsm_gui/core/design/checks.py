"""Every design check, and the one way to run them."""

from dataclasses import replace

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.anchorage import ANCHORAGE
from nsm_gui.core.design.anchorage_factors import anchorage_factors
from nsm_gui.core.design.anchorage_models import anchorage_rules
from nsm_gui.core.design.case import CaseError, DesignCase, Given, Input, read_inputs
from nsm_gui.core.design.check import FACTORS, MODEL, Check, is_calibrated
from nsm_gui.core.design.ebr_anchorage import EBR_ANCHORAGE
from nsm_gui.core.design.flexure import FLEXURE
from nsm_gui.core.design.margins import Margins, design_margins
from nsm_gui.core.design.results import Design
from nsm_gui.core.design.shear import SHEAR
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.table import SpecimenTable

CHECKS = {
    check.id: check
    for check in (
        ANCHORAGE,
        FLEXURE,
        SHEAR,
        EBR_ANCHORAGE,
    )
}


def find_check(name: str) -> Check:
    if name not in CHECKS:
        raise CaseError({"check": f"{quoted(name)} is not one of {listing(list(CHECKS), 'or')}"})
    return CHECKS[name]


def example_case(check: Check, name: str) -> DesignCase:
    return DesignCase(name, check.id, check.example)


def case_inputs(case: DesignCase, calibration: Calibration | None) -> tuple[Input, ...]:
    check = find_check(case.check)
    rules = check.rules(case.values, calibration if is_calibrated(case.values) else None)
    return tuple(
        replace(one, choices=rules, default=next(iter(rules))) if one.key == MODEL else one
        for one in check.inputs
    )


def read_case(case: DesignCase, calibration: Calibration | None) -> Given:
    return read_inputs(case, case_inputs(case, calibration))


def design(case: DesignCase, calibration: Calibration | None = None) -> Design:
    """``calibration`` is used only by a case that asks for calibrated factors."""
    check = find_check(case.check)
    calibration = calibration if is_calibrated(case.values) else None
    if is_calibrated(case.values) and (
        calibration is None or calibration.table.kind is not check.kind
    ):
        raise CaseError(
            {
                FACTORS.key: f"there is no up-to-date calibration of the kind “{check.kind.name}”. "
                "Show such a table on the Calibrate tab and let it finish. "
                "Specimens > Add a table to the project adds one"
            }
        )
    return replace(
        check.evaluate(read_case(case, calibration), calibration),
        inputs=case_inputs(case, calibration),
    )


def margins_of(
    result: Design, calibration: Calibration | None, table: SpecimenTable
) -> tuple[Margins, ...]:
    """How the tests fare under an anchorage's factors: the calibration's own, or else ``table``."""
    if result.case.check != ANCHORAGE.id:
        return ()
    calibration = calibration if is_calibrated(result.case.values) else None
    factors = anchorage_factors(read_case(result.case, calibration), calibration)
    return design_margins(
        calibration.table if calibration else table, factors, anchorage_rules(calibration)
    )
