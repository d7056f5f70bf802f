"""Barros, Dias and Lima (2007): the effective strain of NSM bars in bending."""

from nsm_gui.core.equations.steps import coefficient, line
from nsm_gui.core.members.beam import AT_THE_SECTION, NSM_BEAM
from nsm_gui.core.provisions import bending
from nsm_gui.core.provisions.provision import Offer
from nsm_gui.core.provisions.sources import B07, barros
from nsm_gui.core.specimens.units import PER_MIL

_CLAUSE = f"{B07}, Eq. 7"

BENDING = bending.by_stress_block(
    (
        coefficient("Intercept of the regression", "c_1", 0.9606, _CLAUSE),
        coefficient("Its slope", "c_2", 32.648, _CLAUSE),
        line(
            "Equivalent reinforcement ratio",
            "rho_eq = A_s / (b * d_s) + A_f * E_f / (E_s * b * d_f)",
            None,
            f"{B07}, Table 3",
        ),
        line(
            bending.EFFECTIVE_STRAIN,
            "eps_fe = eps_fu * max(c_1 - c_2 * rho_eq, 0)",
            PER_MIL,
            _CLAUSE,
        ),
    ),
    id="barros-nsm",
    name="Barros, effective strain",
    members=(NSM_BEAM,),
    sources=(barros("Eq. 7"),),
    describes=(*AT_THE_SECTION, "PE"),  # its beams lost their cover
    selection=bending.NSM_TESTS,
    caveat="It overshoots the source’s own beam with closely spaced laminates by 41 %. "
    f"{bending.BLOCK_ASSUMES}",
    offer=Offer(5),
)
