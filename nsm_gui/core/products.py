"""FRP products, as their data sheets describe them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import CaseError, DesignCase, Input, Value, read_inputs
from nsm_gui.core.members.inputs import MODULUS, RUPTURE_STRAIN, STRENGTH, THICKNESS
from nsm_gui.core.notation import printable
from nsm_gui.core.specimens.units import MM

MAX_PRODUCTS = 200
LONGEST_NAME = 100
EXAMPLE_LABEL = "Generic example"

FORMS = {
    "strip": "NSM strip",
    "round": "NSM round bar",
    "laminate": "Bonded laminate",
    "sheet": "Bonded sheet",
}
FIBRES = ("carbon", "glass", "aramid")
"""Those that have an environmental factor."""


@dataclass(frozen=True)
class Product:
    """In the units of a design case: mm, with ``Ef`` in GPa and ``ffk`` in MPa."""

    name: str
    form: str
    fibre: str
    Ef: float
    ffk: float
    thickness: float | None = None
    """Of a strip, a laminate or one ply of a sheet. A round bar has none."""
    width: float | None = None
    """Or the diameter. A sheet without one is cut to any width."""
    eps_fu: float | None = None

    @property
    def is_nsm(self) -> bool:
        return self.form in ("strip", "round")

    @property
    def rupture_strain(self) -> float:
        return min(self.eps_fu or 1, self.ffk / self.Ef / 1000)

    @property
    def is_example(self) -> bool:
        """Also a copy of one in another size, until it gets its own name or material."""
        return self.name.startswith("Example ") and any(
            (self.fibre, self.Ef, self.ffk) == (one.fibre, one.Ef, one.ffk)
            for one in EXAMPLE_PRODUCTS
        )


EXAMPLE_PRODUCTS = (
    Product("Example carbon strip 1.4 x 10", "strip", "carbon", 165, 2800, 1.4, 10),
    Product("Example carbon strip 2 x 16", "strip", "carbon", 165, 2800, 2, 16),
    Product("Example carbon strip 2.5 x 15", "strip", "carbon", 165, 2800, 2.5, 15),
    Product("Example carbon bar 8", "round", "carbon", 150, 2200, None, 8),
    Product("Example glass bar 10", "round", "glass", 45, 800, None, 10),
    Product("Example carbon laminate 1.2 x 50", "laminate", "carbon", 165, 2800, 1.2, 50),
    Product("Example carbon laminate 1.2 x 100", "laminate", "carbon", 165, 2800, 1.2, 100),
    Product("Example carbon sheet 0.167", "sheet", "carbon", 230, 3500, 0.167),
)
"""Generic values of our own. They are no maker's."""

Entries = Mapping[str, Value | None]
"""A product's fields before they are checked. Text may stand in place of a number."""

_THICKNESS = Input("thickness", "Thickness", "FRP", unit=MM, limits=THICKNESS.limits)
_WIDTH = Input("width", "Width or diameter", "FRP", unit=MM, limits=(2, 5000))
_NSM_WIDTH = replace(_WIDTH, limits=(1, 200))
_SIZES = {
    "strip": (replace(_THICKNESS, limits=(0.2, 100)), _NSM_WIDTH),
    "round": (_NSM_WIDTH,),
    "laminate": (_THICKNESS, _WIDTH),
    "sheet": (_THICKNESS, replace(_WIDTH, optional=True)),
}
INPUTS = {
    one.key: one
    for one in (
        Input("name", "Name", "FRP", prose=True),
        Input("form", "Form", "FRP", choices=FORMS),
        Input("fibre", "Fibre", "FRP", choices={one: one.capitalize() for one in FIBRES}),
        replace(_THICKNESS, limits=(0.02, 100), tip="Of a strip, a laminate or one ply of a sheet"),
        replace(_WIDTH, limits=(1, 5000), tip="Leave empty for a sheet that is cut to any width"),
        MODULUS,
        STRENGTH,
        replace(RUPTURE_STRAIN, optional=True, tip="Optional. Strength over modulus caps it"),
    )
}
"""In the order of a list's columns. The limits of a size span all forms."""


def name_key(name: str) -> str:
    """Names that a reader of a schedule could not tell apart have one key."""
    return " ".join(name.split()).casefold()


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name itself, or else ``name (2)``, ``name (3)`` and so on."""
    keys, found, number = set(map(name_key, taken)), name, 1
    while name_key(found) in keys:
        number += 1
        found = f"{name[: LONGEST_NAME - len(f' ({number})')]} ({number})"
    return found


def problems_of(entries: Entries, customary: bool = False) -> dict[str, str]:
    """What is wrong with a product, by field."""
    values = {key: value for key, value in entries.items() if value is not None}
    form, problems = str(values.get("form")), {}
    if cause := _name_problem(str(values.get("name", ""))):
        problems["name"] = cause
    sizes = _SIZES.get(form, ())
    common = (INPUTS[key] for key in ("form", "fibre", "Ef", "ffk", "eps_fu"))
    try:
        read_inputs(DesignCase("", "", values, customary), (*common, *sizes))
    except CaseError as error:
        problems |= error.problems
    if form == "round" and "thickness" in values:
        problems["thickness"] = "a round bar has only a diameter"

    def are_valid(*keys: str) -> bool:
        return all(key in values and key not in problems for key in keys)

    has_sides = sizes and are_valid("thickness", "width")
    if has_sides and float(values["thickness"]) > float(values["width"]):
        problems["thickness"] = "it is the smaller side, so it cannot exceed the width"
    if are_valid("Ef", "ffk"):
        strain = float(values["ffk"]) / float(values["Ef"]) / 1000
        low, high = RUPTURE_STRAIN.limits
        if not low <= strain <= high:
            problems["ffk"] = (
                f"over the modulus it gives a strain of {strain:.3g}, which is not from {low} "
                f"to {high}; check both units"
            )
    return {key: problems[key] for key in INPUTS if key in problems}


def _name_problem(name: str) -> str:
    if not name.strip():
        return "a name is needed"
    if len(name) > LONGEST_NAME:
        return f"it is past the limit of {LONGEST_NAME} characters"
    if printable(name) != name or "\n" in name or "\t" in name:
        return "it must be one line of printable text"
    return ""


def product_from(entries: Entries) -> Product:
    """Or an error that names each field that is wrong."""
    if problems := problems_of(entries):
        raise InputError("; ".join(f"{key}: {cause}" for key, cause in problems.items()))
    return Product(**{key: entries.get(key) for key in INPUTS})  # type: ignore[arg-type]
