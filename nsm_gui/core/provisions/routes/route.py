"""What a route declares."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from nsm_gui.core.equations.steps import Requirement, Step
from nsm_gui.core.members.case import Input
from nsm_gui.core.members.remarks import Remark
from nsm_gui.core.members.whole_beam import geometry
from nsm_gui.core.members.whole_beam.actions import Combination
from nsm_gui.core.members.whole_beam.makeup import Makeup

WITHOUT_FRP, SHEAR_WITHOUT_FRP = "without-frp", "shear-without-frp"
BENDING, ANCHORAGE, FRP_END, SHEAR = "bending", "anchorage", "frp-end", "shear"
STEEL_STRESS, CONCRETE_STRESS, FRP_STRESS = "steel-stress", "concrete-stress", "frp-stress"
DETAILING = geometry.DETAILING
CHECK_NAMES = {
    WITHOUT_FRP: "Bending, FRP lost",
    SHEAR_WITHOUT_FRP: "Shear, FRP lost",
    BENDING: "Bending",
    ANCHORAGE: "Anchorage",
    FRP_END: "End of the FRP",
    SHEAR: "Shear",
    STEEL_STRESS: "Steel stress",
    CONCRETE_STRESS: "Concrete stress",
    FRP_STRESS: "Creep rupture",
    DETAILING: "Detailing",
}
"""In the order in which they are shown."""
CHECK_MEANINGS = {
    WITHOUT_FRP: "Whether the beam would stand in bending if fire or damage took the FRP.",
    SHEAR_WITHOUT_FRP: "Whether the beam would stand in shear if fire or damage took the FRP.",
    BENDING: "The design moment against the resistance of the section, with any FRP.",
    ANCHORAGE: "Whether the FRP is bonded far enough to develop its force.",
    FRP_END: "Whether the shear at the ends of bonded FRP could tear it off.",
    SHEAR: "The design shear against the concrete, the stirrups and any FRP in shear.",
    STEEL_STRESS: "The stress in the tension steel under the service load, against its limit.",
    CONCRETE_STRESS: "The stress in the concrete under the service load, against its limit.",
    FRP_STRESS: "Whether the FRP’s stress in service could break it in time.",
    DETAILING: "The sizes and spacings of the grooves and strips.",
}


@dataclass(eq=False)
class Plan:
    """A route's calculation for one makeup. A requirement's id is that of its check.

    Every plan gives M_Ed, M_p and M_R, and V_Ed, V_p and V_R: the demand, and the resistance
    without and with FRP. With FRP in bending it gives l_p, the length past the section that first
    needs it, and l_n, the least length past which it counts.
    """

    makeup: Makeup
    steps: list[Step] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list)
    """The first of a check is the one that is shown for it."""
    valid_if: list[Requirement] = field(default_factory=list)
    """Where one fails, the route gives no verdict."""
    conditions: list[Requirement] = field(default_factory=list)
    """Rules that do not decide. A pass that breaks one says so."""
    warns_unless: list[Requirement] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    only_shown: dict[str, str] = field(default_factory=dict)
    """Checks that do not decide, each with the clause that says so."""
    untested: list[tuple[str, str]] = field(default_factory=list)
    """Checks whose factors rest on tests of something else, each with the doubt."""
    tested_if: list[Requirement] = field(default_factory=list)
    also_prints: dict[str, tuple[str, ...]] = field(default_factory=dict)
    bonds: dict[str, str] = field(default_factory=dict)
    """What one bar holds by the anchorage rule, and over which length, as symbols."""

    def add(self, *steps: Step | Iterable[Step]) -> None:
        for one in steps:
            self.steps += [one] if isinstance(one, Step) else one


@dataclass(frozen=True, eq=False)
class Route:
    id: str
    name: str
    description: str
    """Its safety format, in words."""
    inputs: tuple[Input, ...]
    safer_if_lower: tuple[str, ...]
    """Keys of its inputs. Every other number among them is safer if higher."""
    ultimate: Combination
    factors: tuple[str, ...]
    """The symbols to list as its factors, of those that a plan has."""
    write: Callable[[Plan], None]

    def plan(self, makeup: Makeup) -> Plan:
        return _plan(self, makeup)


@lru_cache(maxsize=256)
def _plan(route: Route, makeup: Makeup) -> Plan:
    plan = Plan(makeup, list(geometry.steps(makeup)), list(geometry.rules(makeup)))
    plan.conditions.append(geometry.DEPTH_AGREES)
    route.write(plan)
    return plan
