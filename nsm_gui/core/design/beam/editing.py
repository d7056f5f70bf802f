"""Changes to a beam's case that touch more than one input."""

import math
from collections.abc import Mapping
from dataclasses import replace
from enum import Enum

from nsm_gui.core.equations.evaluation import function_of
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.members.case import DesignCase, Value
from nsm_gui.core.members.detailing import least_groove
from nsm_gui.core.members.whole_beam.inputs import EBR, NSM, SIDES, U_STRIPS, WRAP
from nsm_gui.core.products import Product

Changes = Mapping[str, Value | None]
"""By key. None takes the input away."""

_GLUE = 3
"""The least room for adhesive beside a bar, in mm, after Blaschko (2003)."""


class Use(Enum):
    """What a product is for, as the start of its keys."""

    BENDING = ""
    SHEAR = "shear_"
    END_WRAP = "end_"

    @property
    def name_key(self) -> str:
        return f"{self.value or 'frp_'}name"

    def takes(self, product: Product) -> bool:
        """A laminate cannot be bent round a corner."""
        if self is Use.END_WRAP:
            return product.form == "sheet"
        return self is Use.BENDING or product.form != "laminate"


_OF_A_PRODUCT = (
    "fibre", "Ef", "ffk", "eps_fu", "shape", "bf", "df", "product", "ply", "strip_width",
)  # fmt: skip


def with_changes(case: DesignCase, changes: Changes) -> DesignCase:
    values = {**case.values, **changes}
    return replace(case, values={key: value for key, value in values.items() if value is not None})


def with_input(case: DesignCase, key: str, value: Value | None) -> DesignCase:
    """A product that is changed loses its name, so that no schedule orders the wrong one."""
    changes: dict[str, Value | None] = {key: value}
    old = case.values.get(key, NSM if key == "technique" else None)
    for use in Use:
        if old != value and key in (use.value + one for one in _OF_A_PRODUCT):
            changes[use.name_key] = None
    if key == "technique" and {old, value} == {NSM, EBR}:
        changes[Use.BENDING.name_key] = None
    if key == "shear_frp" and (old == NSM) != (value == NSM):
        changes[Use.SHEAR.name_key] = None
    return with_changes(case, changes)


def _grooved(product: Product) -> dict[str, Value | None]:
    """In the least groove that ACI allows, in whole millimetres."""
    is_round, width = product.form == "round", product.width or 0
    sides = {"b_f": width if is_round else product.thickness, "d_f": width}
    least = {
        key: float(function_of(parse_provision(formula))(sides))
        for key, formula in least_groove(is_round).items()
    }
    least["bg"] = max(least["bg"], (sides["b_f"] or 0) + _GLUE)
    return {
        "shape": "round" if is_round else "rectangular",
        "bf": None if is_round else product.thickness,
        "df": width,
        **{key: float(math.ceil(round(size, 6))) for key, size in least.items()},
    }


def product_changes(case: DesignCase, product: Product, use: Use = Use.BENDING) -> Changes:
    """Bonded FRP starts as one ply of one strip. Counts and spacings stay as they are."""
    own: dict[str, Value | None] = {"fibre": product.fibre, "Ef": product.Ef}
    if product.is_nsm:
        own |= _grooved(product)
    else:
        own |= {"tf": product.thickness, "ply": product.thickness}
        own |= {"wf": product.width} if product.width else {}
    if use is Use.BENDING:
        own |= {"ffk": product.ffk, "eps_fu": product.eps_fu}
        own |= {"technique": NSM if product.is_nsm else EBR}
        own |= {} if product.is_nsm else {"product": product.form, "strip_width": product.width}
    else:
        own["eps_fu"] = product.rupture_strain
    changes = {use.value + key: float(v) if isinstance(v, int) else v for key, v in own.items()}
    if use is Use.SHEAR:
        scheme = case.values.get("shear_frp")
        bonded = scheme if scheme in (U_STRIPS, SIDES, WRAP) else U_STRIPS
        changes["shear_frp"] = NSM if product.is_nsm else bonded
    if use is Use.END_WRAP:
        changes["end_wrap"] = U_STRIPS
    return {**changes, use.name_key: product.name}
