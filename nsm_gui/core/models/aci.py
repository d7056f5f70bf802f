"""Debonding of NSM bars by ACI 440.2R-08, and its modified bond strength."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array, Strings
from nsm_gui.core.models.description import DesignForm, LimitState, Model, Printed, Source
from nsm_gui.core.models.sources import PULLOUT_TESTS, REVIEW, coelho
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.nsm_bond import NSM_BOND

MODIFIED = {"a": 162.0, "b": 0.55}

_ALL_BUT_RUPTURE = ("C", "A", "F/A", "A/C")


def debonding_force(Lb: Array, pf: Array, tau: Array | float) -> Array:
    """Force, in N, of a uniform bond stress tau in MPa over Lb and pf in mm (ACI 440.2R-08)."""
    return tau * Lb * pf


def development_length(Af: Array, ffu: Array, pf: Array, tau: Array | float) -> Array:
    """Bonded length, in mm, at which the bar ruptures before it debonds (ACI 440.2R-08)."""
    return Af * ffu / (pf * tau)


def modified_bond_strength(Lb: Array, pf: Array, Af: Array, a: Array | float, b: float) -> Array:
    """Bond strength, in MPa, of Coelho, Neves and Sena-Cruz, Eq. 6; Af in mm²."""
    return a * (Af / (pf * Lb)) ** b


def modified_debonding_force(Lb: Array, pf: Array, Af: Array, a: float, b: float) -> Array:
    return debonding_force(Lb, pf, modified_bond_strength(Lb, pf, Af, a, b))


def guideline_force(Lb: Array, pf: Array, Af: Array, ffu: Array, tau: Array | float) -> Array:
    return np.minimum(Af * ffu, debonding_force(Lb, pf, tau))


def guideline_failure(Lb: Array, pf: Array, Af: Array, ffu: Array, tau: Array | float) -> Strings:
    return np.where(Lb >= development_length(Af, ffu, pf, tau), "rupture", "debonding")


def _with_modified_strength(rule: Callable[..., Any]) -> Callable[..., Any]:
    def modified(Lb: Array, pf: Array, Af: Array, ffu: Array, a: float, b: float) -> Any:
        return rule(Lb, pf, Af, ffu, modified_bond_strength(Lb, pf, Af, a, b))

    return modified


_GUIDELINE = LimitState(
    id="aci",
    name="ACI",
    kind=NSM_BOND,
    function=guideline_force,
    governing=guideline_failure,
    inputs=("Lb", "pf", "Af", "ffu"),
    coefficients={"tau": 6.9},
    equations=("R_t = min(A_f * f_fu, tau * L_b * p_f)",),
    sources=(Source("ACI", "440.2R-08"), coelho("Table 1")),
)

ACI_RECTANGULAR = Model(
    replace(
        _GUIDELINE,
        id="aci-9.25",
        name="ACI, 9.25 MPa",
        coefficients={"tau": 9.25},
        sources=(REVIEW,),
    ),
    calibrated=False,
)

ACI = Model(
    _GUIDELINE,
    (
        LimitState(
            id="aci-debonding",
            name="ACI debonding",
            kind=NSM_BOND,
            function=debonding_force,
            inputs=("Lb", "pf"),
            coefficients={"tau": 6.9},
            equations=("R_t = tau * L_b * p_f",),
            sources=(Source("ACI", "440.2R-08"), coelho("Tables 1 and 2")),
            modes=_ALL_BUT_RUPTURE,
            design_form=DesignForm(
                symbol="tau_d",
                meaning="design bond strength",
                equations=("R_d = tau_d * L_b * p_f",),
                quantity=text("$R$ / ($L_b$ $p_f$)"),
                per=("Lb", "pf"),
                unit="MPa",
            ),
            printed=Printed(PULLOUT_TESTS, {None: 1.77}),
        ),
    ),
)

ACI_MODIFIED = Model(
    replace(
        _GUIDELINE,
        id="aci-modified",
        name="ACI modified",
        function=_with_modified_strength(guideline_force),
        governing=_with_modified_strength(guideline_failure),
        coefficients=MODIFIED,
        equations=("R_t = min(A_f * f_fu, tau * L_b * p_f)", "tau = a * (A_f / (p_f * L_b)) ** b"),
        sources=(coelho("Eq. 6"),),
    ),
    (
        LimitState(
            id="aci-modified-debonding",
            name="ACI modified debonding",
            kind=NSM_BOND,
            function=modified_debonding_force,
            inputs=("Lb", "pf", "Af"),
            coefficients=MODIFIED,
            equations=("R_t = a * (A_f / (p_f * L_b)) ** b * L_b * p_f",),
            sources=(coelho("Eq. 6 and Table 2"),),
            modes=_ALL_BUT_RUPTURE,
            printed=Printed(
                PULLOUT_TESTS,
                {None: 0.38},
                remark="The paper prints 0.38 in Table 2 and 0.39 in section 5.9.",
            ),
        ),
    ),
)
