"""NSM bars anchored in concrete."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Strings
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.steps import Requirement, line, requires
from nsm_gui.core.materials import CONCRETE_CLASSES, Level, class_position
from nsm_gui.core.members import drawings
from nsm_gui.core.members.case import Given, Input
from nsm_gui.core.members.concrete import (
    CLASS_STRENGTH,
    CONCRETE_INPUTS,
    FROM_MEAN,
    characteristic_strength,
)
from nsm_gui.core.members.detailing import (
    GROOVE_RULES,
    LEAST_EDGE,
    LEAST_SPACING,
    DetailingRule,
    detailing_rules,
)
from nsm_gui.core.members.inputs import BONDED_LENGTH, FIBRE_INPUT, MODULUS, STRENGTH
from nsm_gui.core.members.member import (
    FIBRES,
    Category,
    Member,
    Need,
    Reported,
    Specimens,
    Strengths,
    Varied,
    concrete_range,
    range_of,
    stated_fibres,
)
from nsm_gui.core.members.nsm_bar import GROOVE_INPUTS, NsmBar, bar_inputs, second_side, shapes_of
from nsm_gui.core.members.remarks import Remark, note, on_the_rule
from nsm_gui.core.members.sketch import Sketch
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.nsm_bond import NSM_BOND, PULLOUT_TESTS
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import KN, MM, MM2

INPUTS = (
    Input(
        "demand",
        "Design force",
        "Demand",
        "F_Ed",
        KN,
        (0.001, 1e5),
        optional=True,
        tip="On all the bars together",
    ),
    BONDED_LENGTH,
    *bar_inputs("b_f", "d_f", "n"),
    *GROOVE_INPUTS,
    Input(
        "spacing",
        "Clear spacing",
        "Groove",
        "s",
        MM,
        (1, 10_000),
        optional=True,
        applies=lambda values: values.get("bars") != 1,
        tip="Concrete between two grooves",
    ),
    Input(
        "edge",
        "Edge distance",
        "Groove",
        "e",
        MM,
        (1, 10_000),
        optional=True,
        tip="Concrete between a groove and the edge",
    ),
    *CONCRETE_INPUTS,
    Input("aggregate", "Aggregate size", "Concrete", "", MM, (1, 150), optional=True),
    FIBRE_INPUT,
    MODULUS,
    STRENGTH,
)
BOND_FAILURES = ("C", "A", "F/A", "A/C")

_SPACING = requires(
    "Clear spacing", "s_min < s", MM, GROOVE_RULES, "the grooves are too close together", "spacing"
)
_EDGE = requires(
    "Edge distance", "e_min < e", MM, GROOVE_RULES, "a groove is too close to the edge", "edge"
)
_CHARACTERISTIC = Strengths(
    Level.CHARACTERISTIC,
    "characteristic strengths of the concrete and the FRP",
    {"f_cm": CLASS_STRENGTH.symbol, "f_fu": "f_fk"},
    (CLASS_STRENGTH,),
)


def _fibres(table: SpecimenTable) -> Strings:
    """Older copies of the published table do not say that all its strips are carbon."""
    stated = stated_fibres(table)
    is_published = table.dataset is not None and table.dataset.id == PULLOUT_TESTS
    return np.where((stated == "") & is_published, "carbon", stated)


def _shapes(table: SpecimenTable) -> Strings:
    stated = table.columns["bar_shape"]
    return np.where(stated == "", shapes_of(table.values("bf"), table.values("df")), stated)


class Anchorage(Member):
    title = "Anchorage of NSM bars"
    not_checked = "Fire, fatigue, sustained load and environmental reduction are not checked."
    tests = Specimens(NSM_BOND, (FROM_MEAN,))
    steps = (
        line(
            "Perimeter of a bar",
            "p_f = 2 * (b_f + d_f) if given(b_f) else pi * d_f",
            MM,
            "Geometry",
        ),
        line(
            "Area of a bar", "A_f = b_f * d_f if given(b_f) else pi * d_f**2 / 4", MM2, "Geometry"
        ),
        LEAST_SPACING,
        LEAST_EDGE,
        line("Resistance of all the bars", "F_Rd = n * F_d", KN, "The bars act independently"),
    )
    resistance = "F_d"
    carries = requires("Anchorage", "F_Ed <= F_Rd", KN, "Design requirement", "", "anchorage")
    characteristic = as_calibrated = _CHARACTERISTIC
    ranges = (
        *(range_of(NSM_BOND, name) for name in ("bg", "dg", "pf", "Af", "Ef")),
        *(range_of(NSM_BOND, name, weaker="") for name in ("bf", "df")),
        range_of(NSM_BOND, "Lb", vital=True, in_proportion=True),
        concrete_range(NSM_BOND),
        range_of(NSM_BOND, "ffu", "f_fk", weaker=""),
    )
    categories = (
        replace(FIBRES, of_tests=_fibres),
        Category("bar shape", lambda given: NsmBar.of(given).shape, _shapes, "rectangular"),
    )
    failure_modes = BOND_FAILURES
    reports = (Reported("development_length", "Development length", "", MM),)
    needs = (Need("required_length", "Length needed", "Lb"),)

    def known(self, given: Given) -> dict[str, float]:
        return {**given.by_symbol(), "b_f": NsmBar.of(given).thickness}

    def described(self, given: Given) -> list[Input]:
        return [second_side("b_f"), *super().described(given)]

    def can_be_built(self, given: Given) -> tuple[Requirement, ...]:
        return (_SPACING, _EDGE) if given["bars"] > 1 else (_EDGE,)

    def detailing(self, given: Given, terms: Values) -> tuple[DetailingRule, ...]:
        return detailing_rules(given, given.numbers.get("spacing"), given.numbers.get("edge"), {})

    def cautions(self, given: Given, terms: Values) -> Iterator[Remark]:
        fck = characteristic_strength(given)
        taken = CONCRETE_CLASSES[int(class_position(fck))]
        if round(fck, 6) != taken.fck:
            yield note(
                "The concrete is taken as {}, the nearest calibrated class below its strength.",
                taken.name,
            )
        if given["bars"] > 1:
            yield on_the_rule(
                "The resistance is that of one bar times their number. No rule here allows for "
                "bars that fail together, so keep to the spacing rules."
            )

    def sketch(self, given: Given, terms: Values) -> Sketch:
        return drawings.anchorage(given)

    def varied(self, given: Given) -> Varied:
        end = max(1.5 * given["Lb"], min(2.5 * given["Lb"] + 300, 700))
        lengths = np.linspace(end / 600, end, 600)
        return Varied("Lb", lengths, text("Bonded length $L_b$"), "L_b", MM)


ANCHORAGE = Anchorage()
