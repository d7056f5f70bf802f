"""Tensile rupture of the bar, which every guideline checks the same way."""

from nsm_gui.core.arrays import Array
from nsm_gui.core.models.description import DesignForm, LimitState, Model, Printed, RandomInput
from nsm_gui.core.models.materials import Level
from nsm_gui.core.models.sources import PULLOUT_TESTS, coelho
from nsm_gui.core.notation import text
from nsm_gui.core.specimens.nsm_bond import NSM_BOND


def rupture_force(Af: Array, ffu: Array) -> Array:
    """Force, in N, that breaks a bar of area Af in mm² and strength ffu in MPa."""
    return Af * ffu


RUPTURE = Model(
    LimitState(
        id="rupture",
        name="FRP rupture",
        kind=NSM_BOND,
        function=rupture_force,
        inputs=("Af", "ffu"),
        equations=("R_t = A_f * f_fu",),
        sources=(coelho("Eqs. 10 to 14 and Table 2"),),
        modes=("F",),
        random_inputs={"ffu": RandomInput("ffu", Level.CHARACTERISTIC)},
        family="normal",
        design_form=DesignForm(
            symbol="gamma_f",
            meaning="partial factor on the characteristic (5\u00a0%) strength of the FRP",
            equations=("R_d = A_f * (f_fk / gamma_f)",),
            quantity=text("$R$ / $A_f$"),
            per=("Af",),
            unit="MPa",
            divides=True,
        ),
        printed=Printed(PULLOUT_TESTS, {None: 1.4}),
    ),
    assessed=False,
)
