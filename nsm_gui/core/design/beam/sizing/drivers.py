"""What drives each check of a beam, in a sentence or two."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from nsm_gui.core.design.beam.results import BeamCheck, RouteResult
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM
from nsm_gui.core.members.whole_beam.makeup import Makeup
from nsm_gui.core.provisions.routes import route
from nsm_gui.core.specimens.units import KN, KNM, MM, PER_MIL, Unit

_ROUNDING = 1e-6


@dataclass(frozen=True)
class _Seen:
    case: DesignCase
    result: RouteResult
    makeup: Makeup
    check: BeamCheck

    def show(self, symbol: str, unit: Unit) -> str:
        return self.case.show(self.result.term(symbol), unit, 3)

    def exceeds(self, symbol: str, other: str) -> bool:
        return self.result.term(symbol) > self.result.term(other) * (1 + _ROUNDING)


def drivers(result: RouteResult, check: BeamCheck) -> Iterator[str]:
    assert result.calculation is not None
    calculation = result.calculation
    seen = _Seen(calculation.beam.given.case, result, calculation.plan.makeup, check)
    return _DRIVERS[check.id](seen)


def _if_lost(_: _Seen) -> Iterator[str]:
    yield "It sets a reduced load against the beam as it stands, so no FRP changes it."


def _bending(seen: _Seen) -> Iterator[str]:
    plain, term = seen.show("M_p", KNM), seen.result.term
    if not seen.makeup.has_frp:
        yield f"The steel and the concrete alone resist {plain}."
        return
    if seen.makeup.is_off_peak:
        yield (
            f"It fails {seen.show('x_b', MM)} from the left support, where the bars have less "
            "length to bond over than at the greatest moment."
        )
    if not seen.exceeds("M_R", "M_p"):
        there = " there" * seen.makeup.is_off_peak
        yield f"The FRP adds nothing{there} to the {plain} that the beam resists without it."
        return
    yield f"The FRP raises the resistance from {plain} to {seen.show('M_R', KNM)}."
    if term("F_fe") < term("A_f") * term("E_f") * term("eps_fd") * (1 - _ROUNDING):
        yield "The concrete crushes before the FRP reaches its limit, so more FRP gains little."
    else:
        yield f"The FRP’s strain limit of {seen.show('eps_fd', PER_MIL)} governs."


def _anchorage(seen: _Seen) -> Iterator[str]:
    if seen.makeup.technique != NSM:
        yield (
            "Thin, wide FRP anchors better than thick, and better the nearer it ends to where the "
            "moment is zero."
        )
        if not seen.makeup.is_slab:
            yield "A large enough U wrap also anchors it, if it runs past where it is first needed."
    elif seen.result.term("l_p") <= 0:
        yield "The bars end before the section that first needs them, once that is shifted by d."
    else:
        yield f"The bars run {seen.show('l_p', MM)} past the shifted section that first needs them."
        yield (
            "The length that they need depends on the bar, and not on their number."
            if seen.check.unit is MM
            else "They share the force there, so more bars leave less to each."
        )


def _frp_end(seen: _Seen) -> Iterator[str]:
    yield (
        f"The shear at the FRP’s end is {seen.show('V_Ee', KN)}, and an end takes "
        f"{seen.show('V_le', KN)} without a wrap."
    )
    if seen.exceeds("V_Ee", "V_le") and not seen.makeup.is_slab:
        yield f"A wrap is sized for the FRP’s whole force, {seen.show('F_fe', KN)}."


def _shear(seen: _Seen) -> Iterator[str]:
    plain = seen.show("V_p", KN)
    if seen.makeup.shear == NONE:
        yield f"The beam resists {plain} without shear FRP. FRP in bending adds nothing to that."
    elif seen.exceeds("V_R", "V_p"):
        yield f"The shear FRP raises the resistance from {plain} to {seen.show('V_R', KN)}."
    else:
        yield f"The shear FRP adds nothing to the {plain} that the beam resists without it."


def _steel_stress(_: _Seen) -> Iterator[str]:
    yield "FRP relieves the steel only of load that is added after it is installed."


def _concrete_stress(seen: _Seen) -> Iterator[str]:
    yield "It depends on the section and the load in service, far more than on the FRP."
    if not (seen.check.decides or seen.check.waiver):
        yield "By this route it decides only where the exposure is not interior."


def _frp_stress(seen: _Seen) -> Iterator[str]:
    yield "It comes from the lasting load that is added after the FRP is installed."
    if seen.makeup.fibre != "carbon":
        yield f"Carbon may keep a greater share of its strength than {seen.makeup.fibre}."


def _detailing(seen: _Seen) -> Iterator[str]:
    for part in [one for one in seen.check.parts if not one.passes] or [seen.check.shown]:
        gap = seen.case.show(round(abs(part.demand - part.resistance), 6), part.unit, 3)
        if part.passes:
            yield f"The tightest rule is “{part.name}”, with {gap} to spare."
        else:
            yield f"{part.otherwise[0].upper()}{part.otherwise[1:]}, by {gap}."


_DRIVERS: dict[str, Callable[[_Seen], Iterator[str]]] = {
    route.WITHOUT_FRP: _if_lost,
    route.SHEAR_WITHOUT_FRP: _if_lost,
    route.BENDING: _bending,
    route.ANCHORAGE: _anchorage,
    route.FRP_END: _frp_end,
    route.SHEAR: _shear,
    route.STEEL_STRESS: _steel_stress,
    route.CONCRETE_STRESS: _concrete_stress,
    route.FRP_STRESS: _frp_stress,
    route.DETAILING: _detailing,
}
