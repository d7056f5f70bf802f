"""The inputs of a strengthened beam, checked and drawn."""

import math
from dataclasses import replace

from nsm_gui.core.design import check as shared
from nsm_gui.core.design.by_model import TYPED_FACTOR
from nsm_gui.core.design.case import CaseError, Given, Input, Values, only_if
from nsm_gui.core.design.common_inputs import (
    FACE,
    MODULUS,
    RUPTURE_STRAIN,
    STRENGTH,
    THICKNESS,
)
from nsm_gui.core.design.concrete import CONCRETE_INPUTS, mean_strengths
from nsm_gui.core.design.nsm_bar import BAR_INPUTS, GROOVE_INPUTS, NsmBar
from nsm_gui.core.design.results import Dimension, Part
from nsm_gui.core.specimens.units import GPA, KNM, MM, MM2, MPA, STRAIN


def is_nsm(values: Values) -> bool:
    return values.get("technique", "nsm") == "nsm"


INPUTS = (
    Input("demand", "Design moment", "Demand", "E_d", KNM, (0.001, 1e6), optional=True),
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
    Input("d", "Its depth", "Steel", "d_s", MM, (20, 10_000)),
    Input("As2", "Compression area", "Steel", "A_s2", MM2, (1, 1e6), optional=True),
    Input("d2", "Its depth", "Steel", "d_2", MM, (5, 2000), optional=True),
    Input("fy", "Yield strength", "Steel", "f_y", MPA, (100, 2000)),
    Input("Es", "Modulus", "Steel", "E_s", GPA, (100, 300), default=200.0),
    *only_if(is_nsm, *BAR_INPUTS, *GROOVE_INPUTS),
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
    MODULUS,
    STRENGTH,
    replace(
        RUPTURE_STRAIN,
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
    shared.MODEL_INPUT,
    shared.FACTORS,
    TYPED_FACTOR,
)


def _check_geometry(g: Given) -> None:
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
        ("wf", g["wf"] > g["b"], "the FRP is wider than the beam"),
        ("bars", g["bars"] * g["bg"] >= g["b"], "the grooves do not fit in the width"),
        ("dg", g["dg"] >= g["h"] - g["d"], "the groove would cut the steel"),
        ("a", g["a"] > g["span"] / 2, "it cannot exceed half the span"),
        ("fu", g["fu"] < g["fy"], "it cannot be below the yield strength"),
    ]
    if problems := {key: cause for key, broken, cause in rules if broken}:
        raise CaseError(problems)


def model_inputs(given: Given) -> dict[str, float]:
    """By the fields of a flexure table."""
    _check_geometry(given)
    inputs = {
        key: given[key]
        for key in (
            "b",
            "h",
            "b_eff",
            "hf",
            "As",
            "d",
            "fy",
            "Es",
            "Ef",
            "eps_0",
            "la",
            "fat",
            "bg",
            "dg",
        )
    }
    inputs |= {key: given.numbers.get(key, 0.0) for key in ("As2", "d2")} | mean_strengths(given)
    inputs |= {"fy2": given["fy"], "Es2": given["Es"], "ffu": given["ffk"]}
    inputs["eps_fu"] = min(given.numbers.get("eps_fu", math.inf), given["ffk"] / given["Ef"])
    if not is_nsm(given.words):
        return inputs | {
            "nf": 1,
            "bf": given["wf"],
            "tf": given["tf"],
            "Af": given["wf"] * given["tf"],
            "df": given["h"],
            "k_c": 0.67 if given.words["face"] == "poor" else 1.0,
            "alpha_d": 1.0 if given.words["stirrups"] == "ample" else 0.9,
        }
    bar = NsmBar.of(given)
    return inputs | {
        "nf": given["bars"],
        "bf": bar.df,
        "tf": math.nan if bar.is_round else bar.bf,
        "Af": given["bars"] * bar.section[1],
        "df": given["h"] - bar.dg / 2,
        "k_q": 1.25 if given.words["loading"] == "distributed" else 1.0,
    }


def drawing(given: Given) -> tuple[tuple[Part, ...], tuple[Dimension, ...]]:
    """Steel is drawn as a band of its true area, since the bars are not known."""
    b, h = given["b"], given["h"]
    overhang = (given.numbers.get("b_eff", b) - b) / 2
    under = h - given.numbers.get("hf", 0)
    outline = (
        (0, 0),
        (b, 0),
        (b, under),
        (b + overhang, under),
        (b + overhang, h),
        (-overhang, h),
        (-overhang, under),
        (0, under),
    )
    parts = [Part("concrete", outline)]
    for area, depth in ((given["As"], given["d"]), (given["As2"], given["d2"])):
        if area > 0:
            thickness = area / (0.7 * b)
            parts.append(
                shared.rectangle("steel", 0.15 * b, h - depth - thickness / 2, 0.7 * b, thickness)
            )
    if is_nsm(given.words):
        bar, bars = NsmBar.of(given), int(given["bars"])
        gap = (b - bars * bar.bg) / (bars + 1)
        parts += [part for n in range(bars) for part in bar.parts(gap + n * (gap + bar.bg), 0)]
    else:
        parts.append(
            shared.rectangle("frp", (b - given["wf"]) / 2, -given["tf"], given["wf"], given["tf"])
        )
    return tuple(parts), shared.beam_dimensions(b, h, given["d"], ("b", "h", "d_s"), overhang)
