"""An example of a formula of one's own."""

from dataclasses import replace

from nsm_gui.core.members.anchorage import ANCHORAGE, BOND_FAILURES
from nsm_gui.core.provisions.own import OwnModel, build
from nsm_gui.core.specimens.nsm_bond import NSM_BOND

POWER_LAW_EXAMPLE = OwnModel(
    id="power-law",
    name="Power law (our own fit)",
    formula="k * (Ef * Af)^a * Lb^b * fcm^c * dg^d",
    coefficients=(("k", 0.6724), ("a", 0.51947), ("b", 0.246), ("c", 0.2443), ("d", 0.3551)),
    modes=BOND_FAILURES,
    origin="fitted by NSM Studio in logarithms to 87 of the bundled tests",
)

POWER_LAW = replace(
    build(POWER_LAW_EXAMPLE, NSM_BOND.fields, NSM_BOND, {}).provision,
    members=(ANCHORAGE,),
    caveat="Our own fit, from no guideline or paper. Its form was the best of 62 on these same "
    "tests, so its scatter is optimistic.",
    calibrated=False,
)
