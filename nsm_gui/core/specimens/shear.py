"""Beams strengthened in shear."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nsm_gui.core.arrays import Mask, first_known
from nsm_gui.core.specimens import common_fields as common
from nsm_gui.core.specimens.common_fields import BEAM, FRP
from nsm_gui.core.specimens.kind import (
    Categories,
    Choice,
    Columns,
    Field,
    Kind,
    Oversight,
    none_if_zero,
    quantity,
)
from nsm_gui.core.specimens.spelling import names
from nsm_gui.core.specimens.techniques import wrap_code
from nsm_gui.core.specimens.units import DEGREE, KN, MM, N


def _complete(c: Columns, categories: Categories) -> Columns:
    in_grooves = common.mentions(categories["technique"], common.NSM_WORDS)
    in_grooves |= categories[WRAP.name] == "NSM"
    with_frp = 1 + 0 * first_known(c["tf"], np.where(in_grooves, c["wf"], np.nan))
    return {
        "beta": np.pi / 2 * with_frp,
        "theta": np.pi / 4 * with_frp,
        "eps_fu": c["ffu"] / c["Ef"],
    }


def _implausible(c: Columns, _categories: Categories) -> Iterator[tuple[str, Mask, str]]:
    yield "d", c["d"] >= c["h"], "the steel is not inside the section"
    yield "wf", c["wf"] > c["sf"], "the strips are wider than their spacing"
    yield BONDED_DEPTH.name, c[BONDED_DEPTH.name] > c["d"], "it must be within the steel’s depth"


def _conventions(c: Columns) -> Iterator[str]:
    if ((c["beta"] < np.radians(89)) & (c["sf"] > 0)).any():
        yield (
            "sf is taken across the fibres. For inclined strips whose spacing was measured along "
            "the beam, enter that spacing times sin(beta)."
        )
    if (c[BONDED_DEPTH.name] > 0).any():
        yield (
            f"Only the routes’ design models read {BONDED_DEPTH.name}. The others take the strips "
            "to cover the web."
        )


SCHEME = replace(
    common.TECHNIQUE,
    phrases=(
        *common.TECHNIQUE.phrases,
        f"wrap|wrapping|configuration|config|scheme ?{FRP}|type|method|strengthening|bond",
        "s u w|o",
        "wc|ws",
    ),
    usual_words=rf"{common.TECHNIQUE.usual_words}|[usw]|u[\W_].*|.*(wrap|side|jacket|full|complete).*",
)
WRAP = Field(
    "wrap_scheme",
    "How the FRP lies on the web; if empty, the technique says",
    title="Wrap",
    optional=True,
    choices=(
        Choice("U", "U strips"),
        Choice("sides", "strips on the two sides"),
        Choice("full", "a full wrap"),
        Choice("NSM", "bars in grooves on both sides"),
    ),
    spellings=names("wrap, wrapping, wrap type, wrapping type, wrapping scheme, scheme"),
    is_late=True,
    interpret=wrap_code,
)
BONDED_DEPTH = replace(quantity(
    "bonded_depth", "d_fv", MM, (50, 2500),
    "Depth from the FRP's top edge to the steel, or the height of NSM bars", optional=True,
), zero_is_none=True, is_late=True)  # fmt: skip
_STRIPS = (
    quantity(
        "wf", "w_f", MM, (5, 2000), "Width of a strip, or diameter of a bar",
        "Width of a U strip, FRP width",
        phrases=f"{FRP} width, wfrp|bfrp, ~bf",
    ),
    quantity(
        "sf", "s_f", MM, (10, 2000), "Spacing of the strips, across the fibres", "FRP spacing",
        "spacing", phrases=f"{FRP} spacing, sfrp",
    ),
    quantity(
        "tf", "t_f", MM, (0.03, 6), "Thickness on each face, all plies together",
        phrases=f"{FRP} thickness|t, tfrp|ntf|nftf|ntfrp",
    ),
    common.FRP_MODULUS,
    common.FRP_STRENGTH,
    common.RUPTURE_STRAIN,
    replace(quantity(
        "beta", "beta", DEGREE, (30, 90), "Angle of the fibres to the axis", "fibre angle",
        "angle, alpha", optional=True,
        phrases=f"{FRP} angle|orientation|inclination|direction, orientation|inclination ?angle, "
        "alphaf|betaf|thetaf|alphafrp|betafrp, ~angle",
    ), rival_spellings=("theta",)),
    quantity(
        "theta", "theta", DEGREE, (18, 60), "Angle of the crack", "crack angle", optional=True,
        phrases="crack|strut angle|inclination ?shear|diagonal|critical, thetacr|thetaexp",
    ),
    replace(quantity(
        "Vf", "V_f", KN, (1, 2000), "Measured share of the FRP", "Vf exp, Vfrp", other_units=(N,),
        phrases=f"{FRP} contribution|share ?shear|capacity|strength|to|{common.AT_FAILURE}",
    ), pattern="vf(rp)?(exp|test)", unlike="[vpq](?!f).*|.*(shear|load|capacity|strength).*"),
)  # fmt: skip

SHEAR = Kind(
    id="shear",
    name="Beams strengthened in shear",
    fields=(
        common.SOURCE,
        common.SPECIMEN,
        common.SERIES,
        SCHEME,
        WRAP,
        quantity("bw", "b_w", MM, (50, 1500), "Width of the web", "b", phrases=f"width ?{BEAM}"),
        quantity("h", "h_w", MM, (80, 2500), "Depth of the web", "hw", phrases=f"height ?{BEAM}"),
        quantity(
            "d",
            "d",
            MM,
            (60, 2500),
            "Depth of the tension steel",
            "effective depth",
            phrases=f"effective depth|height ?{BEAM}, ds|h0|deff",
        ),
        BONDED_DEPTH,
        common.CONCRETE_STRENGTH,
        *(none_if_zero(field, part="" if field.name == "tf" else "tf") for field in _STRIPS),
        quantity(
            "Pmax",
            "P_max",
            KN,
            (5, 10_000),
            "Failure load of the beam",
            "Fmax",
            optional=True,
            other_units=(N,),
        ),
        common.INFERRED,
        common.NOTE,
    ),
    measured="Vf",
    derive=_complete,
    derivation="Assumed: fibres at 90°, crack at 45°, eps_fu = ffu / Ef",
    assumes=True,
    rules=_implausible,
    oversights=(
        Oversight(
            "dfv?|dfrp|hfe|hfrp|frp(depth|height)",
            "the strips are taken to cover the web. The routes’ design models can take it as "
            f"{BONDED_DEPTH.name}",
            BONDED_DEPTH.name,
        ),
        Oversight(".*anchor.*", "the strips are taken as not anchored, unless technique says so"),
    ),
    conventions=_conventions,
    strength="Pmax",
)
