"""The web of a beam with bonded U strips."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.steps import OWN_RULE, Requirement, line, requires
from nsm_gui.core.materials import Level
from nsm_gui.core.members import drawings
from nsm_gui.core.members.case import CaseError, Given, Input
from nsm_gui.core.members.concrete import CONCRETE_INPUTS, FROM_MEAN
from nsm_gui.core.members.inputs import FIBRE_INPUT, MODULUS, RUPTURE_STRAIN, THICKNESS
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
from nsm_gui.core.members.remarks import Remark, on_the_rule, on_the_verdict
from nsm_gui.core.members.sketch import Sketch
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.scopes import outside_u_strips, spared
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import DEGREE, KN, MM, MPA, PERCENT

INPUTS = (
    Input(
        "demand",
        "Force on the strips",
        "Demand",
        "V_Ed",
        KN,
        (0.001, 1e5),
        optional=True,
        tip="The design shear force less the shares of the concrete and the stirrups",
    ),
    Input(
        "V0",
        "Beam without FRP",
        "Demand",
        "V_0",
        KN,
        (0.001, 1e5),
        optional=True,
        tip="Its design shear resistance, from your own check; used only for the gain",
    ),
    Input("bw", "Web width", "Beam", "b_w", MM, (20, 5000)),
    Input("h", "Web depth", "Beam", "h_w", MM, (40, 10_000), tip="Below the flange, if any"),
    Input("d", "Steel depth", "Beam", "d", MM, (30, 10_000), tip="From the top of the beam"),
    Input(
        "theta",
        "Crack angle",
        "Beam",
        "theta",
        DEGREE,
        (18, 60),
        default=45.0,
        tip="Used by CNR-DT 200 only",
    ),
    *CONCRETE_INPUTS,
    Input("wf", "Width", "Strips", "w_f", MM, (2, 5000)),
    Input(
        "sf",
        "Spacing",
        "Strips",
        "s_f",
        MM,
        (2, 5000),
        tip="Centre to centre, at right angles to the fibres",
    ),
    replace(THICKNESS, group="Strips", tip="On each face, all plies together"),
    Input(
        "dfv",
        "Bonded depth",
        "Strips",
        "d_fv",
        MM,
        (10, 10_000),
        optional=True,
        tip="From the top edge of the strips down to the steel. Give it for every T beam",
    ),
    Input("beta", "Fibre angle", "Strips", "beta", DEGREE, (30, 90), default=90.0),
    FIBRE_INPUT,
    MODULUS,
    RUPTURE_STRAIN,
)

_DEPTH_CROSSED = line(
    "Depth over which a crack crosses the strips",
    "z = min(0.9 * d, d_v)",
    MM,
    f"The guidelines’ 0.9 d; the limit to the bonded depth is {OWN_RULE}",
)
EVERY_CRACK_IS_CROSSED = requires(
    "Spacing of the strips",
    "min(s_f, 2 * (s_f - w_f)) <= z * (sin(beta) + cos(beta))",
    MM,
    f"{OWN_RULE}: a crack at 45° must cross half of what it is credited with",
    "a crack could pass between the strips",
    "spacing",
)
_AS_WRITTEN = "the strengths that the formula itself takes"


def has_u_strips(table: SpecimenTable) -> Mask:
    return spared(table, outside_u_strips(table)) & (table.values("tf") > 0)


class Web(Member):
    title = "Shear share of U strips"
    not_checked = (
        "Only the strips’ share is checked. The shares of the concrete and the stirrups, "
        "crushing of the web, serviceability and fire are not."
    )
    tests = Specimens(
        SHEAR, (FROM_MEAN, line("Bonded depth", "d_v = d", MM, "Geometry"), _DEPTH_CROSSED)
    )
    steps = (
        line(
            "Bonded depth, down to the steel",
            "d_v = d_fv if given(d_fv) else d if h_w > d else h_w - 0.1 * d",
            MM,
            "Geometry; below a flange, the steel’s 0.1 d above the soffit is our assumption",
        ),
        _DEPTH_CROSSED,
        line("Strength of the FRP", "f_fu = E_f * eps_fu", MPA, "Linear FRP"),
        line("Gain", "g_R = V_R / V_0", PERCENT, "Over the beam without FRP"),
    )
    resistance = "V_R"
    carries = requires("Shear on the strips", "V_Ed <= V_R", KN, "Design requirement", "", "shear")
    characteristic = Strengths(
        Level.CHARACTERISTIC, "the characteristic strength of the concrete", {"f_cm": "f_ck"}
    )
    as_calibrated = Strengths(Level.MEAN, _AS_WRITTEN)
    ranges = (
        *(range_of(SHEAR, name, vital=True) for name in ("wf", "tf", "Ef")),
        *(range_of(SHEAR, name) for name in ("bw", "eps_fu", "beta")),
        *(range_of(SHEAR, name, weaker="above") for name in ("sf", "theta")),
        *(range_of(SHEAR, name, weaker="") for name in ("h", "ffu", "bonded_depth")),
        range_of(SHEAR, "d", "d", "d_v", vital=True),
        concrete_range(SHEAR),
    )
    categories = (
        FIBRES,
        Category(
            "strengthening",
            lambda _: "U strips",
            lambda table: np.where(has_u_strips(table), "U strips", "other kinds"),
        ),
    )
    reports = (Reported("gain", "Gain", "g_R", PERCENT),)
    needs = (
        Need("required_width", "Width needed", "wf", lambda given: given["sf"]),
        Need("required_thickness", "Thickness needed", "tf", lambda _: 10),
    )

    def known(self, given: Given) -> dict[str, float]:
        if given["wf"] > given["sf"]:
            raise CaseError({"wf": "the strips are wider than their spacing"})
        if given["dfv"] > given["d"] or given["dfv"] >= given["h"]:
            raise CaseError({"dfv": "it must be within the steel’s depth, and less than the web’s"})
        return given.by_symbol()

    def can_be_built(self, given: Given) -> tuple[Requirement, ...]:
        return (EVERY_CRACK_IS_CROSSED,)

    def provisos(self, given: Given) -> Iterator[str]:
        if given["h"] <= given["d"] and not given.has("dfv"):
            yield "the steel lies within 0.1 d of the soffit (give the bonded depth)"

    def cautions(self, given: Given, terms: Values) -> Iterator[Remark]:
        if not np.isclose(given["beta"], np.pi / 2):
            yield on_the_rule("Only fibres at 90° are backed by published numbers.")
        if given["h"] <= given["d"]:
            yield on_the_verdict(
                "The web is no deeper than the steel, so it is taken as a T beam’s, with the "
                "strips bonded over {} above the steel.",
                given.case.show(float(terms["d_v"]), MM),
            )

    def sketch(self, given: Given, terms: Values) -> Sketch:
        return drawings.web(given, float(terms["d_v"]))

    def varied(self, given: Given) -> Varied:
        spacings = np.linspace(max(given["wf"], 0.3 * given["sf"]), 2 * given["sf"], 120)
        return Varied("sf", spacings, text("Spacing $s_f$"), "s_f", MM)


WEB = Web()
