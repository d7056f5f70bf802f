"""The end of FRP that is bonded to the surface."""

import numpy as np

from nsm_gui.core.arrays import Strings
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.steps import line, requires
from nsm_gui.core.materials import Level
from nsm_gui.core.members import drawings
from nsm_gui.core.members.case import METHOD, CaseError, Given, Input
from nsm_gui.core.members.concrete import CONCRETE_INPUTS, FROM_MEAN
from nsm_gui.core.members.inputs import (
    BONDED_LENGTH,
    FACE,
    FIBRE_INPUT,
    MODULUS,
    THICKNESS,
    percentile_input,
)
from nsm_gui.core.members.member import (
    FIBRES,
    Category,
    Member,
    Need,
    Specimens,
    Strengths,
    Tested,
    Varied,
    concrete_range,
    range_of,
)
from nsm_gui.core.members.sketch import Sketch
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.ebr_bond import EBR_BOND
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import KN, MM

INPUTS = (
    Input("demand", "Design force", "Demand", "F_Ed", KN, (0.001, 1e5), optional=True),
    BONDED_LENGTH,
    Input(
        "product",
        "Product",
        "FRP",
        choices={"sheet": "Sheet, cured in place", "laminate": "Preformed laminate"},
    ),
    FIBRE_INPUT,
    Input("bf", "Width", "FRP", "b_f", MM, (2, 5000)),
    THICKNESS,
    MODULUS,
    Input(
        "application",
        "Application",
        "FRP",
        choices={"controlled": "Controlled", "uncontrolled": "Uncontrolled"},
        default="uncontrolled",
        tip="Sets CNR-DT 200's partial factor",
    ),
    Input("bc", "Width", "Concrete", "b_c", MM, (2, 20_000)),
    *CONCRETE_INPUTS,
    FACE,
    Input(
        "width_floor",
        "fib width ratio",
        METHOD,
        choices={"yes": "At least 0.33", "no": "As it is"},
        default="yes",
    ),
    percentile_input("0.1", "0.5", "5"),
)

THICKEST_SHEET = 0.75
"""Between the thickest sheet and the thinnest laminate that Monti et al. tested."""

_WIDTH_RATIO = line("Width ratio", "q = b_f / b_c", None, "Geometry")
_IS_LAMINATE = line(
    "One for a laminate",
    f"laminate = product if given(product) else 1 if t_f > {THICKEST_SHEET} else 0",
    None,
    "Our own reading",
)


def _products(table: SpecimenTable) -> Strings:
    terms = {"product": table.values("product"), "t_f": table.values("tf")}
    return np.where(_IS_LAMINATE.compute(terms) + np.zeros(len(table)), "laminate", "sheet")


class Plate(Member):
    title = "Anchorage of bonded FRP"
    not_checked = (
        "Rupture of the FRP, debonding at cracks, serviceability, fire and fatigue are not checked."
    )
    tests = Specimens(EBR_BOND, (FROM_MEAN, _WIDTH_RATIO, _IS_LAMINATE))
    # Held to the tests, the concrete could be narrower than the FRP.
    steps = (line(_WIDTH_RATIO.meaning, "q = min(b_f / b_c, 1)", None, "Geometry"),)
    resistance = "F_R"
    carries = requires("Anchorage", "F_Ed <= F_R", KN, "Design requirement", "", "anchorage")
    characteristic = Strengths(
        Level.CHARACTERISTIC,
        "characteristic strengths of the concrete",
        {"f_cm": "f_ck", "f_ctm": "f_ctk"},
    )
    as_calibrated = Strengths(Level.MEAN, "mean strengths of the concrete")
    ranges = (
        *(range_of(EBR_BOND, name, vital=True) for name in ("bf", "tf", "Ef", "Lb")),
        range_of(EBR_BOND, "bc"),
        concrete_range(EBR_BOND),
        range_of(EBR_BOND, "fctm", weaker=""),
        Tested(
            "width ratio",
            _WIDTH_RATIO.meaning,
            None,
            {_WIDTH_RATIO.symbol: 0},
            ("bf", "bc"),
            lambda table: table.values("bf") / table.values("bc"),
            weaker="above",
        ),
    )
    categories = (FIBRES, Category("product", lambda given: given.words["product"], _products))
    needs = (
        Need("required_length", "Length needed", "Lb"),
        Need("required_width", "Width needed", "bf", lambda given: given["bc"]),
    )

    def known(self, given: Given) -> dict[str, float]:
        if given["bf"] > given["bc"]:
            raise CaseError({"bf": "the FRP is wider than the concrete"})
        return {**given.by_symbol(), "laminate": float(given.words["product"] == "laminate")}

    def sketch(self, given: Given, terms: Values) -> Sketch:
        return drawings.plate(given)

    def varied(self, given: Given) -> Varied:
        lengths = np.linspace(1, 1.5 * max(given["Lb"], 200), 150)
        return Varied("Lb", lengths, text("Bonded length $L_b$"), "L_b", MM, only_where_valid=True)


PLATE = Plate()
