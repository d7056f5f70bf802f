"""What a member's every rule must check, where a provision's own source is silent."""

from dataclasses import replace

from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import requires
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, without_frp
from nsm_gui.core.members.anchorage import ANCHORAGE
from nsm_gui.core.members.beam import NSM_BEAM, Beam
from nsm_gui.core.members.member import Member
from nsm_gui.core.members.web import WEB
from nsm_gui.core.provisions.library.aci_440_08 import IS_DEVELOPED, development_length
from nsm_gui.core.provisions.library.rupture import FRP_RUPTURE
from nsm_gui.core.provisions.provision import Provision
from nsm_gui.core.specimens.units import MM

_BONDED_IN_FULL = requires(
    "The strips are bonded over the steel’s whole depth",
    "d <= d_v",
    MM,
    "What the formula assumes",
    "the strips are bonded over less than the steel’s depth, which this formula ignores",
)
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
    if member is WEB and "d_v" not in Sheet((*WEB.steps, *provision.steps)).behind(
        provision.result
    ):
        provision = replace(provision, valid_if=(*provision.valid_if, _BONDED_IN_FULL))
    return provision


def shared_failure(member: Member) -> Provision | None:
    """A way to fail that caps every rule of the member, with a factor of its own."""
    return FRP_RUPTURE if member is ANCHORAGE else None
