"""The inputs of a strengthened beam."""

from dataclasses import replace

from nsm_gui.core.members.case import CaseError, Given, Input, Values, is_published, only_if
from nsm_gui.core.members.concrete import CONCRETE_INPUTS
from nsm_gui.core.members.inputs import (
    FACE,
    FIBRE_INPUT,
    MODULUS,
    RUPTURE_STRAIN,
    STRENGTH,
    THICKNESS,
    percentile_input,
)
from nsm_gui.core.members.nsm_bar import GROOVE_INPUTS, bar_inputs
from nsm_gui.core.specimens.units import GPA, KNM, MM, MM2, MPA, STRAIN


def is_nsm(values: Values) -> bool:
    return values.get("technique", "nsm") == "nsm"


INPUTS = (
    Input("demand", "Design moment", "Demand", "M_Ed", KNM, (0.001, 1e6), optional=True),
    Input(
        "technique",
        "Technique",
        "Demand",
        choices={"nsm": "NSM, in grooves", "ebr": "EBR, on the soffit"},
        default="nsm",
    ),
    Input("b", "Web width", "Section", "b", MM, (20, 20_000)),
    Input("h", "Height", "Section", "h", MM, (40, 10_000)),
    Input(
        "b_eff",
        "Flange width",
        "Section",
        "b_eff",
        MM,
        (20, 30_000),
        optional=True,
        tip="Leave empty for a rectangle",
    ),
    Input("hf", "Flange thickness", "Section", "h_f", MM, (10, 2000), optional=True),
    *CONCRETE_INPUTS,
    Input("As", "Tension area", "Steel", "A_s", MM2, (1, 1e6)),
    Input("d", "Depth of tension steel", "Steel", "d_s", MM, (20, 10_000)),
    Input("As2", "Compression area", "Steel", "A_s2", MM2, (1, 1e6), optional=True),
    Input("d2", "Depth of top bars", "Steel", "d_2", MM, (5, 2000), optional=True),
    Input("fy", "Yield strength", "Steel", "f_y", MPA, (100, 2000)),
    Input("Es", "Modulus", "Steel", "E_s", GPA, (100, 300), default=200.0),
    *only_if(
        is_nsm,
        *bar_inputs("a_b", "b_b", "n_f"),
        *GROOVE_INPUTS,
        Input(
            "cover",
            "Cover",
            "Groove",
            "c_s",
            MM,
            (1, 500),
            optional=True,
            tip="Clear, to the stirrups. If empty, it is estimated from the depth of the steel",
        ),
    ),
    *only_if(
        lambda values: not is_nsm(values),
        Input("wf", "Width", "Bonded FRP", "b_f", MM, (2, 20_000), tip="All strips side by side"),
        replace(THICKNESS, group="Bonded FRP"),
        replace(FACE, meaning="Concrete face", group="Bonded FRP"),
        Input(
            "stirrups",
            "Stirrups",
            "Bonded FRP",
            choices={"usual": "Usual", "ample": "Ample, or a slab"},
            default="usual",
            tip="Used by fib 14's design values",
        ),
    ),
    FIBRE_INPUT,
    MODULUS,
    STRENGTH,
    replace(
        RUPTURE_STRAIN,
        symbol="eps_fk",
        optional=True,
        tip="Strength over modulus is used if that is less, or if this is empty",
    ),
    Input(
        "eps_0",
        "Initial strain",
        "FRP",
        "eps_0",
        STRAIN,
        (0, 0.005),
        default=0.0,
        tip="Of the concrete at the FRP, when it is installed",
    ),
    *only_if(
        is_nsm,
        Input(
            "la",
            "Length past yield",
            "Anchorage",
            "l",
            MM,
            (-20_000, 20_000),
            optional=True,
            tip="From the end of the FRP to the section where the steel first yields",
        ),
        Input(
            "fat",
            "Adhesive strength",
            "Anchorage",
            "f_at",
            MPA,
            (1, 200),
            optional=True,
            tip="Tensile; used by TR 55",
        ),
        Input(
            "loading",
            "Load",
            "Anchorage",
            choices={"point": "Point loads", "distributed": "Distributed"},
            default="point",
            tip="Used by CNR-DT 200",
        ),
    ),
    Input(
        "span",
        "Span",
        "Deflection curve",
        "L",
        MM,
        (200, 100_000),
        optional=True,
        tip="Give it to see force against deflection in four-point bending",
    ),
    Input(
        "a",
        "Shear span",
        "Deflection curve",
        "a",
        MM,
        (50, 50_000),
        optional=True,
        tip="Empty for a third of the span",
    ),
    Input(
        "fu",
        "Steel strength",
        "Deflection curve",
        "f_u",
        MPA,
        (100, 2500),
        optional=True,
        tip="Tensile; empty for no hardening",
    ),
    percentile_input(
        "0.5", "5", applies=lambda values: is_published(values) and not is_nsm(values)
    ),
)


def check_geometry(given: Given) -> None:
    if problems := geometry_problems(given, given["b"]):
        raise CaseError(problems)


def geometry_problems(g: Given, face: float) -> dict[str, str]:
    """``face`` is the width that takes the FRP."""
    rules = [
        ("d", g["d"] >= g["h"], "the steel must lie inside the section"),
        (
            "hf" if g.has("b_eff") else "b_eff",
            g.has("b_eff") != g.has("hf"),
            "a flange needs a width and a thickness",
        ),
        ("b_eff", g["b_eff"] < g["b"], "the flange is narrower than the web"),
        ("hf", g["hf"] >= g["h"], "the flange is as deep as the section"),
        (
            "d2" if g.has("As2") else "As2",
            g.has("As2") != g.has("d2"),
            "top bars need an area and a depth",
        ),
        ("d2", g["d2"] >= g["d"], "the top bars must lie above the tension steel"),
        ("As", g["As"] > 0.2 * g["b"] * g["h"], "that is over a fifth of the section"),
        ("wf", g["wf"] > face, "the FRP is wider than the beam"),
        ("bars", g["bars"] * g["bg"] >= face, "the grooves do not fit in the width"),
        ("dg", g["dg"] >= g["h"] - g["d"], "the groove would cut the steel"),
        ("cover", g["cover"] >= g["h"] - g["d"], "it reaches the middle of the steel"),
        ("a", g["a"] > g["span"] / 2, "it cannot exceed half the span"),
        ("fu", g["fu"] < g["fy"], "it cannot be below the yield strength"),
    ]
    return {key: cause for key, broken, cause in rules if broken}
