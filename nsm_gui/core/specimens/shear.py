"""Beams strengthened in shear."""

from collections.abc import Iterator

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.specimens import common_fields as common
from nsm_gui.core.specimens.kind import Categories, Columns, Kind, quantity
from nsm_gui.core.specimens.units import DEGREE, KN, MM, N


def _complete(c: Columns, _categories: Categories) -> Columns:
    with_frp = 1 + 0 * c["tf"]
    return {
        "beta": np.pi / 2 * with_frp,
        "theta": np.pi / 4 * with_frp,
        "eps_fu": c["ffu"] / c["Ef"],
    }


def _implausible(c: Columns, _categories: Categories) -> Iterator[tuple[str, Mask, str]]:
    yield "d", c["d"] >= c["h"], "the steel is not inside the section"
    yield "wf", c["wf"] > c["sf"], "the strips are wider than their spacing"


SHEAR = Kind(
    id="shear",
    name="Beams strengthened in shear",
    fields=(
        common.SOURCE,
        common.SPECIMEN,
        common.SERIES,
        common.TECHNIQUE,
        quantity("bw", "b_w", MM, (50, 1500), "Width of the web", "b"),
        quantity("h", "h_w", MM, (80, 2500), "Depth of the web", "hw"),
        quantity("d", "d", MM, (60, 2500), "Depth of the tension steel", "effective depth"),
        common.CONCRETE_STRENGTH,
        quantity("wf", "w_f", MM, (5, 2000), "Width of a U strip", "FRP width"),
        quantity(
            "sf",
            "s_f",
            MM,
            (10, 2000),
            "Spacing of the strips, across the fibres",
            "FRP spacing",
            "spacing",
        ),
        quantity("tf", "t_f", MM, (0.03, 6), "Thickness on each face, all plies together"),
        common.FRP_MODULUS,
        common.FRP_STRENGTH,
        common.RUPTURE_STRAIN,
        quantity(
            "beta",
            "beta",
            DEGREE,
            (30, 90),
            "Angle of the fibres to the axis",
            "fibre angle",
            "angle, alpha",
            optional=True,
        ),
        quantity(
            "theta", "theta", DEGREE, (18, 60), "Angle of the crack", "crack angle", optional=True
        ),
        quantity(
            "Vf",
            "V_f",
            KN,
            (1, 2000),
            "Measured share of the FRP",
            "Vf exp, Vfrp",
            other_units=(N,),
        ),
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
    strength="Pmax",
)
