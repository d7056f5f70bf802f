"""Pullout tests of bars glued into grooves."""

from collections.abc import Iterator

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.specimens.kind import (
    FAILURE_MODE,
    NOTE,
    SOURCE,
    SPECIMEN,
    Choice,
    Columns,
    Field,
    Kind,
)
from nsm_gui.core.specimens.units import GPA, KN, MM, MM2, MPA, Unit

FAILURE_MODES = (
    Choice("F", "the FRP ruptures"),
    Choice("C", "the concrete around the groove breaks"),
    Choice("A", "the adhesive breaks"),
    Choice("F/A", "the FRP slides out of the adhesive"),
    Choice("A/C", "the adhesive slides out of the groove"),
)

# Printed dimensions are rounded, so sizes this close count as equal.
_ROUNDING = 0.02


def _number(name: str, symbol: str, unit: Unit, low: float, high: float, meaning: str) -> Field:
    return Field(name, meaning, numeric=True, symbol=symbol, unit=unit, usual=(low, high))


def _implausible(columns: Columns) -> Iterator[tuple[str, Mask, str]]:
    pf, Af = columns["pf"], columns["Af"]
    spread = np.sqrt(np.maximum(pf**2 / 16 - Af, 0))
    bf, df = pf / 4 - spread, pf / 4 + spread
    is_strip = pf**2 / 16 > Af
    yield (
        "dg",
        is_strip & (df > columns["dg"] * (1 + _ROUNDING)),
        "the groove is shallower than the bar",
    )
    yield (
        "bg",
        is_strip & (bf > columns["bg"] * (1 + _ROUNDING)),
        "the groove is narrower than the bar",
    )
    yield (
        "Af",
        Af > pf**2 / (4 * np.pi) * (1 + 5 * _ROUNDING),
        "no bar of this perimeter has so large an area",
    )


NSM_BOND = Kind(
    id="nsm-bond",
    name="NSM pullout tests",
    fields=(
        SOURCE,
        SPECIMEN,
        Field(
            FAILURE_MODE, "How the specimen was seen to fail", title="Mode", choices=FAILURE_MODES
        ),
        _number("bg", "b_g", MM, 2, 50, "Groove width"),
        _number("dg", "d_g", MM, 4, 80, "Groove depth"),
        _number("Lb", "L_b", MM, 20, 1500, "Bonded length"),
        _number("fcm", "f_cm", MPA, 10, 150, "Mean cylinder strength of the concrete"),
        _number("pf", "p_f", MM, 8, 150, "Perimeter of the bar"),
        _number("Af", "A_f", MM2, 4, 600, "Cross-section area of the bar"),
        _number("Ef", "E_f", GPA, 20, 700, "Modulus of the FRP"),
        _number("ffu", "f_fu", MPA, 300, 5000, "Tensile strength of the FRP"),
        _number("Fmax", "F_max", KN, 2, 500, "Measured peak force"),
        NOTE,
    ),
    measured="Fmax",
    rules=_implausible,
)
