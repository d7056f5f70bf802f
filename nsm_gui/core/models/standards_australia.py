"""Bond of NSM bars by Standards Australia HB 305-2008 (SA), after Coelho et al., Table 1."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array, Strings
from nsm_gui.core.models.description import (
    DesignForm,
    LimitState,
    Model,
    Printed,
    RandomInput,
    Source,
)
from nsm_gui.core.models.materials import CONCRETE, CONCRETE_CLASSES, Level
from nsm_gui.core.models.sources import PULLOUT_TESTS, REVIEW, coelho
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.nsm_bond import NSM_BOND

CONSTANTS = {"c_1": 0.8, "c_2": 0.078, "c_3": 0.6, "c_4": 0.73, "c_5": 0.5, "c_6": 0.67}


def failure_plane(bg: Array, dg: Array) -> tuple[Array, Array]:
    """Aspect ratio, and perimeter in mm, of a plane 1 mm outside the groove."""
    depth, width = dg + 1, bg + 2
    return depth / width, 2 * depth + width


@dataclass(frozen=True, eq=False)
class Bond:
    tau: Array
    slip: Array
    Ld: Array
    P: Array


def bond(phi: Array, Lper: Array, fc: Array, Ef: Array, Af: Array, **c: float) -> Bond:
    """Peak stress, greatest slip, development length and long-bond force, in N, mm and MPa."""
    tau = (c["c_1"] + c["c_2"] * phi) * fc ** c["c_3"]
    slip = c["c_4"] * phi ** c["c_5"] * fc ** c["c_6"] / tau
    Ld = np.pi / (2 * np.sqrt(tau * Lper / (slip * Ef * Af)))
    return Bond(tau, slip, Ld, np.sqrt(tau * slip * Lper * Ef * Af))


def concrete_force(bg: Array, dg: Array, fcm: Array, Ef: Array, Af: Array) -> Array:
    """Force, in N, that breaks the concrete along a long bond; lengths in mm, stresses in MPa."""
    phi, Lper = failure_plane(bg, dg)
    return np.sqrt(0.73 * phi**0.5 * Lper * Af * fcm**0.67 * Ef)


def debonding_force(bg: Array, dg: Array, Lb: Array, fcm: Array) -> Array:
    """Force, in N, that debonds a bar shorter than its development length."""
    phi, Lper = failure_plane(bg, dg)
    return 2 * Lb / np.pi * (0.8 + 0.078 * phi) * Lper * fcm**0.6


def _prediction(
    depth: Array, width: Array, Lb: Array, fcm: Array, Ef: Array, Af: Array, ffu: Array, **c: float
) -> tuple[Array, Strings]:
    """The force in N and the failure, for a failure plane of this depth and width."""
    long_bond = bond(depth / width, 2 * depth + width, fcm, Ef, Af, **c)
    force = long_bond.P * np.minimum(1, Lb / long_bond.Ld)
    failure = np.select(
        [force >= Af * ffu, Lb >= long_bond.Ld], ["rupture", "concrete"], "debonding"
    )
    return np.minimum(force, Af * ffu), failure


def _around_groove(bg: Array, dg: Array, **rest: Any) -> tuple[Array, Strings]:
    return _prediction(dg + 1, bg + 2, **rest)


def _around_bar(bg: Array, dg: Array, bf: Array, df: Array, **rest: Any) -> tuple[Array, Strings]:
    """A round bar has no bf. The groove's width is asked for only to keep the same specimens."""
    return _prediction((dg + df) / 2 + 1, np.where(np.isnan(bf), df, bf) + 2, **rest)


def _printed(*values: float) -> Printed:
    names = (concrete.name for concrete in CONCRETE_CLASSES)
    return Printed(PULLOUT_TESTS, dict(zip(names, values, strict=True)))


_PLANE = ("phi = (d_g + 1) / (b_g + 2)", "L_per = 2 * (d_g + 1) + b_g + 2")
_DESIGN_STRENGTH = "f_cd = f_ck / gamma_c"
_SOURCES = (Source("Standards Australia", "HB 305-2008"), coelho("Tables 1 and 2"))
_CONCRETE = RandomInput(CONCRETE, Level.DESIGN)

_BOND = (
    "R_t = min(P * min(1, L_b / L_d), A_f * f_fu)",
    "P = sqrt(tau * s * L_per * E_f * A_f)",
    "L_d = pi / (2 * sqrt(tau * L_per / (s * E_f * A_f)))",
    "s = c_4 * phi**c_5 * f_cm**c_6 / tau",
    "tau = (c_1 + c_2 * phi) * f_cm**c_3",
)
_GUIDELINE = LimitState(
    id="sa",
    name="SA, plane at the groove",
    kind=NSM_BOND,
    function=lambda **inputs: _around_groove(**inputs)[0],
    governing=lambda **inputs: _around_groove(**inputs)[1],
    inputs=("bg", "dg", "Lb", "fcm", "Ef", "Af", "ffu"),
    coefficients=CONSTANTS,
    equations=(*_BOND, *_PLANE),
    sources=_SOURCES,
)

SA_BAR = Model(
    replace(
        _GUIDELINE,
        id="sa-bar",
        name="SA, plane at the bar",
        function=lambda **inputs: _around_bar(**inputs)[0],
        governing=lambda **inputs: _around_bar(**inputs)[1],
        inputs=(*_GUIDELINE.inputs, "df", "bf"),
        optional_inputs=("bf",),
        equations=(
            *_BOND,
            "phi = h_p / (b_f + 2)",
            "L_per = 2 * h_p + b_f + 2",
            "h_p = (d_g + d_f) / 2 + 1",
        ),
        sources=(_SOURCES[0], REVIEW),
        caveat="The plane’s geometry is inferred: 1 mm outside a bar centred in the groove.",
    ),
    calibrated=False,
)

SA = Model(
    _GUIDELINE,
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
