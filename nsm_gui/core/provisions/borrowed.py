"""What a member's every rule must check, where a provision's own source is silent."""

from dataclasses import replace

from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, without_frp
from nsm_gui.core.members.anchorage import ANCHORAGE
from nsm_gui.core.members.beam import NSM_BEAM, Beam
from nsm_gui.core.members.member import Member
from nsm_gui.core.provisions.library.aci_440_08 import IS_DEVELOPED, development_length
from nsm_gui.core.provisions.library.rupture import FRP_RUPTURE
from nsm_gui.core.provisions.provision import Provision

_PLAIN = without_frp(PARABOLA_RECTANGLE)
_ANCHORAGE = development_length(
    "f_fu", "This rule has no anchorage check, so we take ACI 440.2R-08’s at the FRP’s strength"
)


def completed(provision: Provision, member: Member) -> Provision:
    if isinstance(member, Beam) and provision.plain is None:
        provision = replace(provision, plain=_PLAIN)
    if member is NSM_BEAM and not provision.checks_anchorage:
        provision = replace(
            provision,
            steps=(*_ANCHORAGE, *provision.steps),
            valid_if=(*provision.valid_if, IS_DEVELOPED),
        )
    return provision


def shared_failure(member: Member) -> Provision | None:
    """A way to fail that caps every rule of the member, with a factor of its own."""
    return FRP_RUPTURE if member is ANCHORAGE else None
