"""Where each input of a whole beam stands on its form."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from nsm_gui.core.design.beam.check import BOND, BOND_RULES, INPUTS
from nsm_gui.core.design.beam.editing import Use
from nsm_gui.core.members.case import Input, Values
from nsm_gui.core.members.whole_beam.inputs import EBR, END_WRAP, POINTS, SHEAR_FRP, U_STRIPS

PAGES = BEAM, LOADS, FRP, SHEAR, METHOD = ("Beam", "Loads", "FRP", "Shear", "Method")

CHOOSERS = {"technique": Use.BENDING, "end_wrap": Use.END_WRAP, "shear_frp": Use.SHEAR}
"""By the input that each follows."""
COUNTS = {
    "wf": ("strips", "Strips", "strip_width"),
    "tf": ("plies", "Plies", "ply"),
    "end_tf": ("end_plies", "Plies", "end_ply"),
    "shear_tf": ("shear_plies", "Plies", "shear_ply"),
}
"""By the input that each precedes: its own key and label, and the input that it counts."""

_MEANINGS = {
    "bg": "Groove width",
    "dg": "Groove depth",
    **{use.name_key: "Name" for use in Use},
}
"""For those that stand under another heading than their own group's."""
FORM_INPUTS = {one.key: replace(one, meaning=_MEANINGS.get(one.key, one.meaning)) for one in INPUTS}

_FACTORS_OF = {rule.id: {one.form.symbol for one in rule.failures} for rule in BOND_RULES}
_CAP = "eta_c"
"""It acts under every rule, since SA's long bond caps them all."""


def needed_factors(values: Values) -> set[str]:
    """The bond factors that the case's rule needs, if they are typed."""
    return _FACTORS_OF.get(str(values.get(BOND, FORM_INPUTS[BOND].default)), set())


def idle_factors(values: Values) -> set[str]:
    """Those that only other rules read."""
    return set().union(*_FACTORS_OF.values()) - needed_factors(values) - {_CAP}


@dataclass(frozen=True)
class Group:
    page: str
    title: str
    keys: str = ""
    takes: str = ""
    """It also has the inputs of this group that no other names."""
    folds: bool = False
    is_usual: bool = False
    """It folds, but most beams fill it."""
    gives_way: Callable[[Values], bool] = lambda _: False
    """When it stays folded though it has values, because its page is full."""


def _has_end_wrap(values: Values) -> bool:
    return (values.get("technique"), values.get("end_wrap")) == (EBR, U_STRIPS)


def _product_data(page: str, title: str, use: Use, keys: str) -> Group:
    own = " ".join((use.name_key, *(use.value + key for key in keys.split())))
    return Group(
        page,
        title,
        own,
        folds=True,
        is_usual=True,
        gives_way=lambda values: page == FRP and _has_end_wrap(values) and use.name_key in values,
    )


_MATERIAL = "fibre Ef eps_fu"
_PLACES = (
    Group(BEAM, "Section", "member b h cover", "Section"),
    Group(BEAM, "Flange of a T beam", "b_eff hf", folds=True),
    Group(BEAM, "Concrete", takes="Concrete"),
    Group(BEAM, "Steel", "As d fy Es", "Steel"),
    Group(BEAM, "Compression steel", "As2 d2", folds=True),
    Group(BEAM, "Stirrups", takes="Stirrups"),
    Group(LOADS, "Loads", takes="Loads"),
    Group(LOADS, "Point loads", takes=POINTS, folds=True),
    Group(LOADS, "My own design values", "demand Vdemand Vend Mend", folds=True),
    Group(LOADS, "Measured strain", "eps_0", folds=True),
    Group(FRP, "FRP in bending", "technique bars wf tf pitch spacing bg dg end exposure", "FRP"),
    _product_data(
        FRP, "Product data", Use.BENDING, "shape bf df product ply strip_width fibre Ef ffk eps_fu"
    ),
    Group(FRP, "End wrap", takes=END_WRAP),
    _product_data(FRP, "The wrap’s product data", Use.END_WRAP, f"ply {_MATERIAL}"),
    Group(SHEAR, "FRP in shear", takes=SHEAR_FRP),
    _product_data(SHEAR, "Product data", Use.SHEAR, f"shape bf df ply {_MATERIAL}"),
    Group(METHOD, "Method", takes="Method"),
)


def _grouped_inputs() -> dict[Group, list[Input]]:
    """Any group that is not placed above folds on the last page, so no input is left out."""
    placed = {group: [FORM_INPUTS[key] for key in group.keys.split()] for group in _PLACES}
    named = {one.key for inputs in placed.values() for one in inputs}
    takers = {group.takes: group for group in _PLACES}
    for one in FORM_INPUTS.values():
        if one.key not in named:
            group = takers.setdefault(one.group, Group(METHOD, one.group, folds=True))
            placed.setdefault(group, []).append(one)
    return placed


GROUPS = _grouped_inputs()
GROUP_OF = {one.key: group for group, inputs in GROUPS.items() for one in inputs}


def page_of(key: str) -> str:
    return GROUP_OF[key].page
