"""The design resistance of one NSM bar (Coelho, Neves and Sena-Cruz, Eqs. 15 to 20)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.results import Working
from nsm_gui.core.models import aci, standards_australia
from nsm_gui.core.models.rupture import rupture_force
from nsm_gui.core.specimens.units import KN, MM, MPA

Bar = Mapping[str, Array]
"""Af, pf, bg, dg, Lb, Ef, ffk and fck, and the factors by their symbols."""

_PAPER = "Coelho, Neves and Sena-Cruz"


@dataclass(frozen=True)
class Rule:
    id: str
    name: str
    limit_states: tuple[str, ...]
    """The calibrated ones that it takes factors from."""
    forces: Callable[[Bar], dict[str, Array]]
    """The design force of each way to fail. The least one governs."""
    development_length: Callable[[Bar], Array] | None
    explain: Callable[[Bar, Working], None]
    note: str = ""

    def resistance(self, bar: Bar) -> Array:
        return np.minimum.reduce(np.broadcast_arrays(*self.forces(bar).values()))

    def governing(self, bar: Bar) -> str:
        forces = self.forces(bar)
        return min(forces, key=lambda mode: float(forces[mode]))


def design_rupture(bar: Bar) -> Array:
    return rupture_force(bar["Af"], bar["ffk"] / bar["gamma_f"])


def _aci_forces(bar: Bar) -> dict[str, Array]:
    return {
        "rupture": design_rupture(bar),
        "debonding": aci.debonding_force(bar["Lb"], bar["pf"], bar["tau_d"]),
    }


def _aci_length(bar: Bar) -> Array:
    return aci.development_length(bar["Af"], bar["ffk"] / bar["gamma_f"], bar["pf"], bar["tau_d"])


def _explain_aci(bar: Bar, working: Working) -> None:
    working.source = f"ACI 440.2R-08; {_PAPER}, Eqs. 15 and 16"
    working.add("Development length", "L_d = A_f * f_fd / (p_f * tau_d)", _aci_length(bar), MM)
    working.add("Debonding", "F_b = tau_d * p_f * L_b", _aci_forces(bar)["debonding"], KN)
    working.add("Resistance of one bar", "F_d = min(F_b, F_f)", ACI.resistance(bar), KN)


def _modified_stress(bar: Bar) -> Array:
    return aci.modified_bond_strength(
        bar["Lb"], bar["pf"], bar["Af"], bar["a_d"], aci.MODIFIED["b"]
    )


def _modified_forces(bar: Bar) -> dict[str, Array]:
    return _aci_forces({**bar, "tau_d": _modified_stress(bar)})


def _modified_length(bar: Bar) -> Array:
    """The stress falls as the bond grows, so this is longer than Eq. 15 gives at a short one."""
    stress_ratio = bar["ffk"] / bar["gamma_f"] / bar["a_d"]
    return bar["Af"] / bar["pf"] * stress_ratio ** (1 / (1 - aci.MODIFIED["b"]))


def _explain_modified(bar: Bar, working: Working) -> None:
    working.source = f"{_PAPER}, Eqs. 15 to 17"
    working.add(
        "Design bond strength",
        "tau_d = a_d * (A_f / (p_f * L_b)) ** 0.55",
        _modified_stress(bar),
        MPA,
    )
    working.add("Debonding", "F_b = tau_d * p_f * L_b", _modified_forces(bar)["debonding"], KN)
    working.add(
        "Development length",
        "L_d = A_f / p_f * (f_fd / a_d) ** (1 / 0.45)",
        _modified_length(bar),
        MM,
        "Eqs. 15 and 17 solved for the length at which rupture governs",
    )
    working.add("Resistance of one bar", "F_d = min(F_b, F_f)", ACI_MODIFIED.resistance(bar), KN)


def _sa_bond(bar: Bar) -> standards_australia.Bond:
    phi, Lper = standards_australia.failure_plane(bar["bg"], bar["dg"])
    return standards_australia.bond(
        phi,
        Lper,
        bar["fck"] / bar["gamma_c"],
        bar["Ef"],
        bar["Af"],
        **standards_australia.CONSTANTS,
    )


def _sa_every_forces(bar: Bar) -> dict[str, Array]:
    bond = _sa_bond(bar)
    return {
        "rupture": design_rupture(bar),
        "concrete": bar["eta_c"] * bond.P,
        "debonding": bar["eta_b"] * bond.P * bar["Lb"] / bond.Ld,
    }


def _sa_forces(bar: Bar) -> dict[str, Array]:
    """As published, debonding is not checked from the development length on.

    Below it the concrete is still checked, which matters only if eta_b exceeds eta_c.
    """
    forces = _sa_every_forces(bar)
    return {
        **forces,
        "debonding": np.where(bar["Lb"] >= _sa_length(bar), np.inf, forces["debonding"]),
    }


def _sa_length(bar: Bar) -> Array:
    return _sa_bond(bar).Ld


def _explain_sa(bar: Bar, working: Working, published: bool) -> None:
    working.source = f"HB 305-2008; {_PAPER}, Table 1 and Eqs. 18 to 20"
    bond, forces, add = _sa_bond(bar), _sa_every_forces(bar), working.add
    phi, Lper = standards_australia.failure_plane(bar["bg"], bar["dg"])
    add(
        "Design strength of the concrete", "f_cd = f_ck / gamma_c", bar["fck"] / bar["gamma_c"], MPA
    )
    add("Shape of the failure plane", "phi = (d_g + 1) / (b_g + 2)", phi)
    add("Perimeter of the failure plane", "L_per = 2 * (d_g + 1) + b_g + 2", Lper, MM)
    add("Peak bond stress", "tau = (0.8 + 0.078 * phi) * f_cd**0.6", bond.tau, MPA)
    add("Greatest slip", "s_max = 0.73 * phi**0.5 * f_cd**0.67 / tau", bond.slip, MM)
    add(
        "Development length",
        "L_d = pi / (2 * sqrt(tau * L_per / (s_max * E_f * A_f)))",
        bond.Ld,
        MM,
    )
    add("Force of a long bond", "P = sqrt(tau * s_max * L_per * E_f * A_f)", bond.P, KN)
    add("Concrete failure", "F_c = eta_c * P", forces["concrete"], KN)
    if published and bar["Lb"] >= bond.Ld:
        meaning = "Resistance of one bar, past its development length"
        add(meaning, "F_d = min(F_c, F_f)", SA.resistance(bar), KN)
        return
    add("Debonding", "F_b = eta_b * P * L_b / L_d", forces["debonding"], KN)
    source = "" if published else "NSM Studio’s own rule: the least of the three limit states"
    add("Resistance of one bar", "F_d = min(F_c, F_b, F_f)", SA_EVERY.resistance(bar), KN, source)


_SA_STATES = ("rupture", "sa-concrete", "sa-debonding")

ACI = Rule("aci", "ACI", ("rupture", "aci-debonding"), _aci_forces, _aci_length, _explain_aci)
ACI_MODIFIED = Rule(
    "aci-modified",
    "ACI modified",
    ("rupture", "aci-modified-debonding"),
    _modified_forces,
    _modified_length,
    _explain_modified,
)
SA = Rule(
    "sa",
    "SA as published",
    _SA_STATES,
    _sa_forces,
    _sa_length,
    lambda bar, working: _explain_sa(bar, working, True),
)
SA_EVERY = Rule(
    "sa-every-limit-state",
    "SA, every limit state",
    _SA_STATES,
    _sa_every_forces,
    _sa_length,
    lambda bar, working: _explain_sa(bar, working, False),
    "SA’s development length is the guideline’s own. With every limit state checked, a bond of "
    "that length is not yet at its full resistance: size it by the length needed.",
)
RULES = (ACI, ACI_MODIFIED, SA, SA_EVERY)
