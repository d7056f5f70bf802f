"""Debonding of NSM bars by ACI 440.2R-08, and its modified bond strength."""

from nsm_gui.core.arrays import Array
from nsm_gui.core.models.description import DesignForm, LimitState, Model, Printed, Source
from nsm_gui.core.models.sources import PULLOUT_TESTS, coelho
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.nsm_bond import NSM_BOND

_ALL_BUT_RUPTURE = ("C", "A", "F/A", "A/C")


def debonding_force(Lb: Array, pf: Array, tau: Array | float) -> Array:
    """Force, in N, of a uniform bond stress tau in MPa over Lb and pf in mm (ACI 440.2R-08)."""
    return tau * Lb * pf


def modified_debonding_force(Lb: Array, pf: Array, Af: Array, a: float, b: float) -> Array:
    """The same with the bond strength of Coelho, Neves and Sena-Cruz, Eq. 6; Af in mm²."""
    return debonding_force(Lb, pf, tau=a * (Af / (pf * Lb)) ** b)


ACI = Model(
    "aci",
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
    "aci-modified",
    (
        LimitState(
            id="aci-modified-debonding",
            name="ACI modified debonding",
            kind=NSM_BOND,
            function=modified_debonding_force,
            inputs=("Lb", "pf", "Af"),
            coefficients={"a": 162.0, "b": 0.55},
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
