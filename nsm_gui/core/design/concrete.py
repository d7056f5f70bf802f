"""The concrete of a design case, given as a class or as a strength."""

import numpy as np

from nsm_gui.core.design.case import CaseError, Given, Input, Values
from nsm_gui.core.models.materials import CONCRETE_CLASSES, MEAN_OVER_CHARACTERISTIC
from nsm_gui.core.specimens.common_fields import tensile_strength
from nsm_gui.core.specimens.units import MPA

BY_STRENGTH = "strength"
_CLASSES = [c.name for c in CONCRETE_CLASSES] + ["C60/75", "C70/85", "C80/95", "C90/105"]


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


def mean_strengths(given: Given) -> dict[str, float]:
    fcm = characteristic_strength(given) + MEAN_OVER_CHARACTERISTIC
    return {"fcm": fcm, "fctm": float(tensile_strength(np.asarray(fcm)))}
