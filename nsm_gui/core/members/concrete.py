"""The concrete of a design case, given as a class or as a strength."""

import ast

from nsm_gui.core.equations.steps import Lookup, Step, constant, line
from nsm_gui.core.materials import CONCRETE_CLASSES, MEAN_OVER_CHARACTERISTIC, Materials
from nsm_gui.core.members.case import CaseError, Given, Input, Values
from nsm_gui.core.specimens.common_fields import TENSILE_STRENGTH
from nsm_gui.core.specimens.units import MPA

BY_STRENGTH = "strength"
_CLASSES = [c.name for c in CONCRETE_CLASSES] + ["C60/75", "C70/85", "C80/95", "C90/105"]


RECALLED_EUROCODE = "EN 1992-1-1, recalled and not checked against its text"
_CHARACTERISTIC = "Characteristic strength of the concrete"

FROM_MEAN = line(
    _CHARACTERISTIC, f"f_ck = f_cm - {MEAN_OVER_CHARACTERISTIC}", MPA, RECALLED_EUROCODE
)
_FROM_CHARACTERISTIC = line(
    "Mean strength of the concrete",
    f"f_cm = f_ck + {MEAN_OVER_CHARACTERISTIC}",
    MPA,
    RECALLED_EUROCODE,
)
LOW_TENSILE_STRENGTH = line(
    "Characteristic tensile strength of the concrete", "f_ctk = 0.7 * f_ctm", MPA, RECALLED_EUROCODE
)
CLASS_STRENGTH = Lookup(
    "Strength of the calibrated class at or below it",
    "f_ckc",
    ast.Name("f_ck"),
    MPA,
    "The factors are given by class",
    rows=tuple((one.fck, one.fck) for one in CONCRETE_CLASSES),
)
GAMMA_C = constant(
    "Partial factor of the concrete", "gamma_c", Materials().gamma_c, RECALLED_EUROCODE
)
GAMMA_S = constant("Partial factor of the steel", "gamma_s", 1.15, RECALLED_EUROCODE)


def _by_strength(values: Values) -> bool:
    return values.get("concrete") == BY_STRENGTH


CONCRETE_INPUTS = (
    Input(
        "concrete",
        "Class",
        "Concrete",
        default=BY_STRENGTH,
        choices={**{name: name for name in _CLASSES}, BY_STRENGTH: "From a strength"},
    ),
    Input(
        "fck",
        "Characteristic",
        "Concrete",
        "f_ck",
        MPA,
        (1, 150),
        optional=True,
        applies=_by_strength,
    ),
    Input("fcm", "or mean", "Concrete", "f_cm", MPA, (1, 158), optional=True, applies=_by_strength),
)


def characteristic_strength(given: Given) -> float:
    """fck in MPa."""
    if given.words["concrete"] != BY_STRENGTH:
        return float(given.words["concrete"][1:].partition("/")[0])
    if given.has("fck") == given.has("fcm"):
        raise CaseError({"fck": "give either a concrete class, or fck, or fcm"})
    key = "fck" if given.has("fck") else "fcm"
    fck = given[key] - MEAN_OVER_CHARACTERISTIC * (key == "fcm")
    if fck < CONCRETE_CLASSES[0].fck:
        raise CaseError(
            {key: f"concrete weaker than {CONCRETE_CLASSES[0].name} cannot be designed for"}
        )
    return fck


def concrete_steps(given: Given) -> tuple[Step, ...]:
    """Whichever of f_ck and f_cm is not an input, and the tensile strengths."""
    fck, tensile = characteristic_strength(given), (TENSILE_STRENGTH, LOW_TENSILE_STRENGTH)
    if given.has("fcm"):
        return (FROM_MEAN, *tensile)
    if given.has("fck"):
        return (_FROM_CHARACTERISTIC, *tensile)
    named = constant(_CHARACTERISTIC, "f_ck", fck, f"Class {given.words['concrete']}", unit=MPA)
    return (named, _FROM_CHARACTERISTIC, *tensile)
