"""A beam whose FRP never debonds."""

from nsm_gui.core.equations.steps import line
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE
from nsm_gui.core.members.beam import EBR_BEAM, NSM_BEAM
from nsm_gui.core.provisions import bending
from nsm_gui.core.provisions.provision import Offer
from nsm_gui.core.provisions.sources import DP17, dantino
from nsm_gui.core.specimens.units import PER_MIL

BENDING = bending.by_strain_compatibility(
    PARABOLA_RECTANGLE,
    (line(bending.STRAIN_LIMIT, "eps_fd = eps_fu", PER_MIL, f"{DP17}, section 2"),),
    id="no-debonding",
    name="No debonding limit",
    members=(NSM_BEAM, EBR_BEAM),
    sources=(dantino("section 2"),),
    describes=("CC", "FR"),
    selection=bending.STRENGTHENED,
    caveat=f"An upper bound: it ignores debonding. {bending.LAW_UNCHECKED}",
    offer=Offer(
        6, needs_calibration="it ignores debonding, which only a calibrated factor can make up for"
    ),
)
