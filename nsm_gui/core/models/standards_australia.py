"""Bond of NSM bars by Standards Australia HB 305-2008 (SA), after Coelho et al., Table 1."""

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.models.description import (
    DesignForm,
    LimitState,
    Model,
    Printed,
    RandomInput,
    Source,
)
from nsm_gui.core.models.materials import CONCRETE, CONCRETE_CLASSES, Level
from nsm_gui.core.models.sources import PULLOUT_TESTS, coelho
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.nsm_bond import NSM_BOND


def failure_plane(bg: Array, dg: Array) -> tuple[Array, Array]:
    """Aspect ratio, and perimeter in mm, of a plane 1 mm outside the groove."""
    depth, width = dg + 1, bg + 2
    return depth / width, 2 * depth + width


def concrete_force(bg: Array, dg: Array, fcm: Array, Ef: Array, Af: Array) -> Array:
    """Force, in N, that breaks the concrete along a long bond; lengths in mm, stresses in MPa."""
    phi, Lper = failure_plane(bg, dg)
    return np.sqrt(0.73 * phi**0.5 * Lper * Af * fcm**0.67 * Ef)


def debonding_force(bg: Array, dg: Array, Lb: Array, fcm: Array) -> Array:
    """Force, in N, that debonds a bar shorter than its development length."""
    phi, Lper = failure_plane(bg, dg)
    return 2 * Lb / np.pi * (0.8 + 0.078 * phi) * Lper * fcm**0.6


def _printed(*values: float) -> Printed:
    names = (concrete.name for concrete in CONCRETE_CLASSES)
    return Printed(PULLOUT_TESTS, dict(zip(names, values, strict=True)))


_PLANE = ("phi = (d_g + 1) / (b_g + 2)", "L_per = 2 * (d_g + 1) + b_g + 2")
_DESIGN_STRENGTH = "f_cd = f_ck / gamma_c"
_SOURCES = (Source("Standards Australia", "HB 305-2008"), coelho("Tables 1 and 2"))
_CONCRETE = RandomInput(CONCRETE, Level.DESIGN)

SA = Model(
    "sa",
    (
        LimitState(
            id="sa-concrete",
            name="SA concrete failure",
            kind=NSM_BOND,
            function=concrete_force,
            inputs=("bg", "dg", "fcm", "Ef", "Af"),
            equations=("R_t = sqrt(0.73 * phi**0.5 * f_cm**0.67 * L_per * E_f * A_f)", *_PLANE),
            sources=_SOURCES,
            modes=("C",),
            random_inputs={"fcm": _CONCRETE, "Ef": RandomInput("Ef", Level.MEAN)},
            design_form=DesignForm(
                symbol="eta_c",
                meaning="factor on the concrete resistance, taken with the mean FRP modulus",
                equations=(
                    "R_d = eta_c * sqrt(0.73 * phi**0.5 * f_cd**0.67 * L_per * E_fm * A_f)",
                    _DESIGN_STRENGTH,
                ),
                quantity=text("$R$ / $R_t$($f_cd$)"),
            ),
            printed=_printed(0.73, 0.71, 0.69, 0.68, 0.67, 0.66, 0.66, 0.65, 0.65, 0.65),
        ),
        LimitState(
            id="sa-debonding",
            name="SA debonding",
            kind=NSM_BOND,
            function=debonding_force,
            inputs=("bg", "dg", "Lb", "fcm"),
            equations=("R_t = 2 * L_b / pi * (0.8 + 0.078 * phi) * L_per * f_cm**0.6", *_PLANE),
            sources=_SOURCES,
            modes=("A", "F/A", "A/C"),
            random_inputs={"fcm": _CONCRETE},
            design_form=DesignForm(
                symbol="eta_b",
                meaning="factor on the debonding resistance",
                equations=(
                    "R_d = eta_b * (2 * L_b / pi) * (0.8 + 0.078 * phi) * L_per * f_cd**0.6",
                    _DESIGN_STRENGTH,
                ),
                quantity=text("$R$ / $R_t$($f_cd$)"),
            ),
            printed=_printed(0.29, 0.27, 0.26, 0.25, 0.25, 0.24, 0.24, 0.24, 0.23, 0.23),
        ),
    ),
)
