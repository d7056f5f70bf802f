"""A beam in bending, with FRP in grooves or on its soffit."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Strings
from nsm_gui.core.equations.evaluation import Values, function_of
from nsm_gui.core.equations.parser import parse_condition
from nsm_gui.core.equations.steps import OWN_RULE, Requirement, Step, line, requires
from nsm_gui.core.materials import Level
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, Section, without_frp
from nsm_gui.core.members import drawings
from nsm_gui.core.members.beam_inputs import check_geometry
from nsm_gui.core.members.case import Given, Input, is_published
from nsm_gui.core.members.concrete import (
    FROM_MEAN,
    GAMMA_C,
    GAMMA_S,
    LOW_TENSILE_STRENGTH,
    RECALLED_EUROCODE,
)
from nsm_gui.core.members.detailing import (
    GROOVE_RULES,
    LEAST_EDGE,
    LEAST_SPACING,
    DetailingRule,
    detailing_rules,
)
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
)
from nsm_gui.core.members.nsm_bar import NsmBar, second_side, shapes_of
from nsm_gui.core.members.remarks import Remark, note, on_the_verdict
from nsm_gui.core.members.sketch import Sketch
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.scopes import outside_bending, spared
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.techniques import Technique
from nsm_gui.core.specimens.units import KNM, MM, MM2, MPA, PER_MIL, PERCENT

ENDS_BEFORE_YIELD = "given(l) and l <= 0"
"""Such FRP is ignored."""
AT_THE_SECTION = ("CC", "FR", "IC", "D")
"""The failure modes that a check of the section in bending is about."""

DESIGN_STEEL = line("Design strength of the steel", "f_yd = f_y / gamma_s", MPA, RECALLED_EUROCODE)
DESIGN_CONCRETE = line(
    "Design strength of the concrete", "f_cd = f_ck / gamma_c", MPA, RECALLED_EUROCODE
)
EUROCODE_STRENGTHS = Strengths(
    Level.DESIGN,
    "design strengths of the concrete and the steel in the section",
    {"f_c": "f_cd", "f_y": "f_yd"},
    (GAMMA_C, GAMMA_S, DESIGN_CONCRETE, DESIGN_STEEL),
)

_ONE_BAR = "Area of a bar"
_ALL_FRP = "Area of all the FRP"
_FRP_DEPTH = "Depth of the FRP"
_TERMS = (
    line("Yield strain of the steel", "eps_y = f_y / E_s", PER_MIL, "Hooke’s law"),
    line("Perimeter of a bar", "p_b = 2 * (t_f + b_f) if given(t_f) else pi * b_f", MM, "Geometry"),
)
_IN_A_CASE = (
    *_TERMS,
    line(
        "Rupture strain of the FRP",
        "eps_fu = min(eps_fk, f_fk / E_f) if given(eps_fk) else f_fk / E_f",
        PER_MIL,
        "Linear FRP",
    ),
    line(
        "Least radius of the tension bars",
        "r_s = 2 * A_s / (pi * b)",
        MM,
        "Geometry: one layer of bars that touch",
    ),
)
_STEEL_FITS = requires(
    "Room for the steel",
    "r_s <= h - d_s",
    MM,
    "Geometry",
    "that much steel does not fit so near the soffit",
    "steel",
)
_GROOVES_FIT = requires(
    "Width for the grooves",
    "b_min < b",
    MM,
    GROOVE_RULES,
    "the grooves do not fit the width at the least spacing and edge distance",
    "spacing",
)
_WITHIN_COVER = requires(
    "Cover", "d_g <= c_s", MM, "Geometry", "the groove is deeper than the cover", "cover"
)
_COVER_FITS = requires(
    "Room for the steel",
    "r_s <= h - d_s - c_s",
    MM,
    "Geometry",
    "the steel does not fit between its depth and that cover",
    "steel",
)
_WITHIN_LIKELY_COVER = requires(
    "Likely cover",
    "d_g <= c_e",
    MM,
    f"{OWN_RULE}, while the cover is not given",
    "the groove would cut the stirrups or the steel, unless you give a greater cover",
    "likely-cover",
)
_WITHIN_SPAN = requires(
    "Room for the anchorage",
    "l <= L / 2",
    MM,
    "Geometry",
    "the length past yield is over half the span",
    "length",
)
_BY_EUROCODE = without_frp(PARABOLA_RECTANGLE, "E", ", without FRP by the Eurocode")
_ignored = function_of(parse_condition(ENDS_BEFORE_YIELD))


def _techniques(table: SpecimenTable) -> Strings:
    has_frp, known = table.values("Af") > 0, (Technique.NSM, Technique.EBR)
    tests = [has_frp & spared(table, outside_bending(table, one)) for one in known]
    return np.select([*tests, has_frp], [*(one.value for one in known), "other kinds"], "no FRP")


_TECHNIQUE = Category("technique", lambda given: given.words["technique"].upper(), _techniques)


class Beam(Member):
    title = "Bending of a strengthened beam"
    not_checked = (
        "Shear, debonding at the ends of bonded FRP, serviceability, ductility, environmental "
        "reduction, fire and fatigue are not checked."
    )
    tests = Specimens(
        FLEXURE,
        (
            FROM_MEAN,
            LOW_TENSILE_STRENGTH,
            line(_ONE_BAR, "A_1 = A_f / n_f", MM2, "Geometry"),
            *_TERMS,
        ),
        takes={"f_c": "f_cm"},
        zero_if_empty=("A_s2", "f_y2", "E_s2", "d_2", "eps_0"),
        unusual=("b_eff", "h_f", "l"),
    )
    aliases = {"f_y2": "f_y", "E_s2": "E_s", "f_fu": "f_fk"}  # noqa: RUF012
    resistance = "M_R"
    carries = requires("Bending", "M_Ed <= M_R", KNM, "Design requirement", "", "bending")
    characteristic = Strengths(
        Level.CHARACTERISTIC,
        "characteristic strengths of the concrete, the steel and the FRP",
        {"f_c": "f_ck", "f_cm": "f_ck", "f_ctm": "f_ctk"},
    )
    as_calibrated = Strengths(
        Level.MEAN, "mean strengths of the concrete, with the steel and the FRP as given"
    )
    ranges = (
        *(range_of(FLEXURE, name, vital=True) for name in ("b", "d", "As", "Af")),
        range_of(FLEXURE, "fy", vital=True, through=("fy2",)),
        concrete_range(FLEXURE),
        *(range_of(FLEXURE, name) for name in ("Ef", "eps_fu", "la")),
        range_of(FLEXURE, "tf", weaker="above"),
        range_of(FLEXURE, "Es", weaker="", through=("Es2",)),
        *(range_of(FLEXURE, name, weaker="") for name in ("h", "df", "d2", "fctm", "span", "a")),
        *(range_of(FLEXURE, name, weaker="") for name in ("nf", "bf", "bg", "dg", "ffu", "fat")),
        *(range_of(FLEXURE, n, empty=0, weaker="") for n in ("As2", "eps_0", "b_eff", "hf")),
    )
    fails_without_frp = "crushing"
    failure_modes = AT_THE_SECTION
    reports = (Reported("gain", "Gain", "g_R", PERCENT),)

    def known(self, given: Given) -> dict[str, float]:
        check_geometry(given)
        absent = {"A_s2": given.numbers.get("As2", 0), "d_2": given.numbers.get("d2", 0)}
        return {"l": math.nan, **given.by_symbol(), **absent}

    def beside_unstrengthened(
        self, result: str, plain: Section | None, factor: str | None
    ) -> tuple[Step, ...]:
        """A global factor is meant for strengthened beams, so the Eurocode checks it here.

        The lower of the two is what the beam resists alone, and the gain is over the higher.
        """
        assert plain is not None
        least, reference, steps = plain.moment, plain.moment, []
        if factor:
            code = _BY_EUROCODE
            takes = {**EUROCODE_STRENGTHS.takes, "f_y2": "f_yd"}
            steps = [*EUROCODE_STRENGTHS.steps, *(step.reading(takes) for step in code.steps)]
            both = f"{factor} * {plain.moment}, {code.moment}"
            least, reference = f"min({both})", f"max({both})"
        return (
            *steps,
            line("Resistance without FRP", f"M_p = {least}", KNM, OWN_RULE),
            line("Gain", f"g_R = M_R / {reference} - 1", PERCENT, "Over the beam without FRP"),
            self._resistance(result),
        )

    def _resistance(self, result: str) -> Step:
        return line("Resistance", f"M_R = {result}", KNM, "The rule’s moment")

    def ignores_frp(self, terms: Values) -> Any:
        return _ignored(terms)

    def cautions(self, given: Given, terms: Values) -> Iterator[Remark]:
        resistance = float(terms["M_R"])
        if self.ignores_frp(terms):
            yield on_the_verdict("The FRP ends before the steel yields, so it is ignored.")
        elif resistance <= terms["M_p"]:
            yield on_the_verdict(
                "The FRP reaches its limit below the {} that the beam resists without it.",
                given.case.show(float(terms["M_p"]), KNM),
            )
        if not is_published(given.words) and resistance < terms[_BY_EUROCODE.moment]:
            yield on_the_verdict(
                "The resistance is less than the {} that the Eurocode gives the beam without FRP, "
                "so this factor shows no benefit of strengthening it.",
                given.case.show(float(terms[_BY_EUROCODE.moment]), KNM),
            )
        if given["eps_fu"] > given["ffk"] / given["Ef"]:
            yield note(
                "The rupture strain is taken as strength over modulus, {}, which is less than "
                "the one given.",
                f"{terms['eps_fu']:.4f}",
            )


class NsmBeam(Beam):
    steps = (
        *_IN_A_CASE,
        line(_ONE_BAR, "A_1 = a_b * b_b if given(a_b) else pi * b_b**2 / 4", MM2, "Geometry"),
        line(_ALL_FRP, "A_f = n_f * A_1", MM2, "Geometry"),
        line(_FRP_DEPTH, "d_f = h - d_g / 2", MM, "The bar lies in the middle of its groove"),
        LEAST_SPACING,
        LEAST_EDGE,
        line(
            "Width that the grooves need",
            "b_min = n_f * b_g + (n_f - 1) * s_min + 2 * e_min",
            MM,
            "Geometry",
        ),
        line(
            "Likely cover, allowing for a stirrup and half a bar",
            "c_e = h - d_s - max(r_s, min(20, 0.4 * (h - d_s)))",
            MM,
            OWN_RULE,
        ),
    )
    aliases = {**Beam.aliases, "t_f": "a_b", "b_f": "b_b"}  # noqa: RUF012
    categories = (
        _TECHNIQUE,
        FIBRES,
        Category(
            "bar shape",
            lambda given: NsmBar.of(given).shape,
            lambda table: shapes_of(table.values("tf"), table.values("bf")),
            "rectangular",
        ),
    )
    needs = (Need("required_bars", "Bars needed", "bars"),)

    def _resistance(self, result: str) -> Step:
        """Bars that are not anchored are ignored, so poorly anchored ones cannot give less."""
        equation = f"M_R = M_p if {ENDS_BEFORE_YIELD} else max({result}, M_p)"
        return line("Resistance, never below that without FRP", equation, KNM, OWN_RULE)

    def known(self, given: Given) -> dict[str, float]:
        return {**super().known(given), "a_b": NsmBar.of(given).thickness}

    def described(self, given: Given) -> list[Input]:
        return [second_side("a_b"), *super().described(given)]

    def can_be_built(self, given: Given) -> tuple[Requirement, ...]:
        steel = (_COVER_FITS,) if given.has("cover") else (_WITHIN_LIKELY_COVER, _STEEL_FITS)
        length = (_WITHIN_SPAN,) * (given.has("la") and given.has("span"))
        return (_GROOVES_FIT, _WITHIN_COVER, *steel, *length)

    def provisos(self, given: Given) -> Iterator[str]:
        if not given.has("la"):
            yield "the bars are anchored (give the length past yield)"

    def cautions(self, given: Given, terms: Values) -> Iterator[Remark]:
        if not given.has("la"):
            yield on_the_verdict(
                "The anchorage is not checked, because the bonded length past the first yield "
                "is not given."
            )
        edge, spacing = (given.case.show(size, MM) for size in self._layout(given, terms))
        between = f", and a clear {spacing} apart" * (given["bars"] > 1)
        yield note("The grooves are taken to lie as drawn: {} from each edge{}.", edge, between)
        yield from super().cautions(given, terms)

    def _layout(self, given: Given, terms: Values) -> tuple[float, float]:
        """The edge distance and the spacing, each the same multiple of its least value."""
        grooves = given["bars"] * given["bg"]
        multiple = (given["b"] - grooves) / (terms["b_min"] - grooves)
        return float(multiple * terms["e_min"]), float(multiple * terms["s_min"])

    def detailing(self, given: Given, terms: Values) -> tuple[DetailingRule, ...]:
        edge, spacing = self._layout(given, terms)
        return detailing_rules(given, spacing, edge, {"b_f": "a_b", "d_f": "b_b"})

    def sketch(self, given: Given, terms: Values) -> Sketch:
        return drawings.nsm_beam(given, *self._layout(given, terms))

    def varied(self, given: Given) -> Varied:
        bars = np.arange(1, max(2 * given["bars"], 6) + 1)
        return Varied("bars", bars, text("Area of the FRP $A_f$"), "A_f", MM2)


class EbrBeam(Beam):
    steps = (
        *_IN_A_CASE,
        line("Number of strips, counted as one", "n_f = 1", None, "Their widths are added"),
        line(_ALL_FRP, "A_f = b_f * t_f", MM2, "Geometry"),
        line(_FRP_DEPTH, "d_f = h", MM, "Geometry"),
    )
    categories = (_TECHNIQUE, FIBRES)
    needs = (Need("required_thickness", "Thickness needed", "tf", lambda _: 10),)

    def can_be_built(self, given: Given) -> tuple[Requirement, ...]:
        return (_STEEL_FITS,)

    def sketch(self, given: Given, terms: Values) -> Sketch:
        return drawings.ebr_beam(given)

    def varied(self, given: Given) -> Varied:
        thicknesses = np.linspace(0.02, 2.5, 80) * given["tf"]
        return Varied("tf", thicknesses, text("Area of the FRP $A_f$"), "A_f", MM2)


NSM_BEAM = NsmBeam()
EBR_BEAM = EbrBeam()
