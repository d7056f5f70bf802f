"""Small tables of known scatter, and a case of each check that they cover."""

from dataclasses import replace

import numpy as np
from scipy import stats

from nsm_gui.core.design.beam.check import EXAMPLE
from nsm_gui.core.specimens.kind import extra_field
from tests.core.design.random_cases import calibration_of
from tests.core.design.reference.directed import EBR, WEB
from tests.support import ANCHORAGE, table_with_errors

CALIBRATED = {"factors": "calibrated"}
BAR = ANCHORAGE | CALIBRATED | {"model": "aci", "Lb": 100, "dg": 30, "demand": 0.1, "edge": 200}
BEAM = {"check": "beam", **EXAMPLE, **CALIBRATED, "bond": "aci"}
PLATE = {
    "check": "ebr-anchorage", "Lb": 200, "product": "sheet", "bf": 50, "tf": 0.165, "Ef": 230,
    "bc": 150, "concrete": "C30/37",
}  # fmt: skip
SINGLE_CHECKS = {
    "flexure": EBR | CALIBRATED | {"model": "no-debonding", "demand": 0.1},
    "shear": WEB | CALIBRATED | {"model": "cnr-shear", "demand": 0.1},
    "ebr-anchorage": PLATE | CALIBRATED | {"model": "chen-teng", "demand": 0.1},
}


def errors(n, deviation=0.1, median=1.0):
    """Their logarithms have exactly this mean and deviation."""
    z = stats.norm.ppf((np.arange(n) + 0.5) / n)
    return median * np.exp(deviation * z / z.std(ddof=1))


def pullouts(ratios, mode="C", **columns):
    """Of strong carbon strips, so that no result is impossible."""
    cells = {"fibre": "carbon", "bar_shape": "rectangular", "ffu": 2700, **columns}
    return table_with_errors(ratios, mode, **cells)


def bond_tests(*parts):
    """With eighty ruptures, half of each fibre."""
    table = pullouts(errors(80, 0.08, 2700 / 1104), "F", fibre=["carbon", "glass"] * 40)
    for part in parts:
        table = table.with_rows(len(table), part)
    return table


def table_for(check):
    """Eighty that scatter by 12 % about the check's rule."""
    table = calibration_of(SINGLE_CHECKS[check]).table
    if check != "shear":
        return table
    return table.with_cells(np.arange(80), "ffu", table.values("Ef") * table.values("eps_fu"))


def with_modes(table, modes):
    """In turn, in the kind's own column or else in one of the user's."""
    cells = np.resize(np.array(modes, dtype=object), len(table))
    if "failure_mode" in table.columns:
        return table.with_cells(np.arange(len(table)), "failure_mode", list(cells))
    fields = (*table.fields, extra_field("Failure mode", False))
    return replace(table, fields=fields, columns={**table.columns, "Failure mode": cells})


def scaled(table, rows, times):
    name, rows = table.kind.measured, np.asarray(rows)
    return table.with_cells(rows, name, table.columns[name][rows] * times)
