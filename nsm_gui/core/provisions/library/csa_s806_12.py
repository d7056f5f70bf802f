"""CSA S806-12: NSM beams in bending."""

from nsm_gui.core.equations.steps import coefficient, line
from nsm_gui.core.mechanics.section import hognestad
from nsm_gui.core.members.beam import NSM_BEAM
from nsm_gui.core.provisions import bending
from nsm_gui.core.provisions.provision import Offer
from nsm_gui.core.provisions.sources import DP17, Source, dantino
from nsm_gui.core.specimens.units import PER_MIL

_CLAUSE = f"CSA S806-12; {DP17}, section 2.3"

BENDING = bending.by_strain_compatibility(
    hognestad(0.0035),
    (
        coefficient("Greatest strain", "eps_lim", 0.007, _CLAUSE),
        line(bending.STRAIN_LIMIT, "eps_fd = min(eps_lim, eps_fu)", PER_MIL, _CLAUSE),
    ),
    id="csa-nsm",
    name="CSA S806-12",
    members=(NSM_BEAM,),
    sources=(Source("CSA", "S806-12"), dantino("section 2.3")),
    selection=bending.NSM_TESTS,
    caveat=f"The crushing strain of 0.0035 is inferred. {bending.LAW_UNCHECKED}",
    offer=Offer(2),
)
