"""Changes to a beam's case that touch more than one input."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum

from nsm_gui.core.equations.evaluation import function_of
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.members.case import DesignCase, Value
from nsm_gui.core.members.detailing import least_groove
from nsm_gui.core.members.whole_beam.inputs import EBR, NONE, NSM, SIDES, U_STRIPS, WRAP
from nsm_gui.core.products import Product, name_key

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

    @property
    def scheme_key(self) -> str:
        return {Use.BENDING: "technique", Use.SHEAR: "shear_frp"}.get(self, "end_wrap")

    def scheme_in(self, case: DesignCase) -> Value:
        return case.values.get(self.scheme_key, NSM if self is Use.BENDING else NONE)

    def named_in(self, case: DesignCase, products: Sequence[Product]) -> Product | None:
        """The one whose name the case gives, whatever data it has."""
        key = name_key(str(case.values.get(self.name_key, "")))
        return next((one for one in products if name_key(one.name) == key), None)

    def takes(self, product: Product) -> bool:
        """A laminate cannot be bent round a corner."""
        if self is Use.END_WRAP:
            return product.form == "sheet"
        return self is Use.BENDING or product.form != "laminate"


_OF_A_PRODUCT = (
    "fibre", "Ef", "ffk", "eps_fu", "shape", "bf", "df", "product", "ply", "strip_width",
)  # fmt: skip
_DEFAULTS = {"fibre": "carbon", "shape": "rectangular"}


def with_changes(case: DesignCase, changes: Changes) -> DesignCase:
    values = {**case.values, **changes}
    return replace(case, values={key: value for key, value in values.items() if value is not None})


def with_input(
    case: DesignCase, key: str, value: Value | None, products: Sequence[Product] = ()
) -> DesignCase:
    """A listed product that is changed loses its name, so that no schedule orders the wrong one."""
    changed = with_changes(case, {key: value})
    for use in Use:
        keys = (use.scheme_key, *(use.value + one for one in _OF_A_PRODUCT))
        listed = use.named_in(case, products)
        if listed and key in keys and changed != case and not has_data_of(changed, listed, use):
            return with_changes(changed, {use.name_key: None})
    return changed


def has_data_of(case: DesignCase, product: Product, use: Use) -> bool:
    """Whatever its grooves, plies and strips, and also while that FRP is switched off."""
    scheme, changes = use.scheme_in(case), product_changes(case, product, use)
    suits = scheme == NONE or (scheme == NSM) == product.is_nsm
    return suits and all(
        case.values.get(use.value + one, _DEFAULTS.get(one)) == changes[use.value + one]
        for one in _OF_A_PRODUCT
        if use.value + one in changes
    )


def with_product_revised(case: DesignCase, old: Product, new: Product, use: Use) -> DesignCase:
    """For a case that has the old one's data. It keeps as much of its layout as still fits."""
    changes = dict(product_changes(case, new, use))
    if use.scheme_in(case) == NONE:
        del changes[use.scheme_key]
    if old.is_nsm and new.is_nsm:
        for side, least in _least_groove(new).items():
            own, has_grown = case.values.get(use.value + side), least > _least_groove(old)[side]
            if not (has_grown and isinstance(own, int | float) and own < least):
                del changes[use.value + side]
    elif not (old.is_nsm or new.is_nsm):
        changes |= _recounted(case, f"{use.value}tf", old.thickness, new.thickness)
        # Only in bending is a width counted in strips. Elsewhere a sheet is cut to it.
        strips = (old.width, new.width) if use is Use.BENDING else (None, None)
        changes |= _recounted(case, f"{use.value}wf", *strips)
    return with_changes(case, changes)


def _recounted(case: DesignCase, key: str, old: float | None, new: float | None) -> Changes:
    """As many parts of the new size as it had of the old."""
    whole = case.values.get(key)
    if old and new and old != new and isinstance(whole, int | float):
        return {key: float(f"{whole / old * new:.12g}")}
    return {key: whole}


def _least_groove(product: Product) -> dict[str, float]:
    is_round, width = product.form == "round", product.width or 0
    sides = {"b_f": width if is_round else product.thickness, "d_f": width}
    least = {
        key: float(function_of(parse_provision(formula))(sides))
        for key, formula in least_groove(is_round).items()
    }
    least["bg"] = max(least["bg"], (sides["b_f"] or 0) + _GLUE)
    return {key: round(size, 6) for key, size in least.items()}


def _grooved(product: Product) -> dict[str, Value | None]:
    """In the least groove that ACI allows, in whole millimetres."""
    is_round = product.form == "round"
    return {
        "shape": "round" if is_round else "rectangular",
        "bf": None if is_round else product.thickness,
        "df": product.width or 0,
        **{key: float(math.ceil(size)) for key, size in _least_groove(product).items()},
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
