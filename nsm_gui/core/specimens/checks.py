"""Cells that look wrong. They are flagged, and used as they stand."""

from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Indices, Mask
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True, eq=False)
class Finding:
    """Cells of one column that share a reason for doubt."""

    field: str
    rows: Indices
    reason: str


def check_table(table: SpecimenTable) -> tuple[Finding, ...]:
    flagged: list[tuple[str, Mask, str]] = []
    for field in table.fields:
        if field.usual and field.unit:
            low, high = field.usual
            column = table.columns[field.name]
            reason = f"outside the usual {low:g} to {high:g} {field.unit.label}; check the unit"
            flagged.append((field.name, (column < low) | (column > high), reason))
    if table.kind.rules:
        numbers = {f.name: table.values(f.name) for f in table.kind.fields if f.numeric}
        with np.errstate(all="ignore"):
            flagged.extend(table.kind.rules(numbers))
    return tuple(
        Finding(name, np.flatnonzero(rows), reason) for name, rows, reason in flagged if rows.any()
    )
