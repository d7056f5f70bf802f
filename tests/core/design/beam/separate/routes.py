"""Each route's checks by id, in kNm, kN, mm and MPa.

"The app's rule" marks where the published methods are silent or the app is stricter. There this
follows docs/beam.md, and so checks the arithmetic and not the reading.
"""

from dataclasses import dataclass
from math import inf, pi, sqrt

import numpy as np

from tests.core.design.beam.separate import bond, section, shear
from tests.core.design.beam.separate.detailing import can_be_built
from tests.core.design.beam.separate.loading import loading

CREEP = {"carbon": 0.55, "glass": 0.20, "aramid": 0.30}
KN, KNM = 1e3, 1e6


@dataclass(frozen=True)
class Check:
    passes: bool
    demand: float | None = None
    resistance: float | None = None
    is_off_peak: bool = False


def _check(demand, resistance, unit=1, also=True, is_off_peak=False):
    return Check(bool(demand <= resistance and also), demand / unit, resistance / unit, is_off_peak)


class _Beam:
    """What the routes share. Each sets Ec, and ``loads``, its design combinations."""

    def __init__(self, keys):
        self.keys, self.technique = keys, keys["technique"]
        self.is_typed = keys["actions"] == "typed"
        self.count = keys["b"] / keys["pitch"] if "pitch" in keys else keys.get("bars", 1)
        frp = {}
        if self.technique == "nsm":
            self.bar = bond.bar_of(keys)
            frp = {"Af": self.count * self.bar["Af"], "depth": keys["h"] - keys["dg"] / 2}
        elif self.technique == "ebr":
            frp = {"Af": self.count * keys["wf"] * keys["tf"], "depth": keys["h"]}
        if frp:
            frp["Ef"], self.CE = 1e3 * keys["Ef"], shear.environment(keys)
            self.eps_fu = self.CE * min(keys.get("eps_fu", 1), keys["ffk"] / frp["Ef"])
        flange, is_hogging = keys.get("b_eff", keys["b"]), keys.get("moment") == "hogging"
        self.face = flange if is_hogging else keys["b"]
        self.s = section.Section(
            *(keys[key] for key in ("b", "h", "d", "As", "fy", "fck")),
            Es=1e3 * keys.get("Es", 200),
            b_eff=keys["b"] if is_hogging else flange,
            hf=keys.get("hf", 0),
            As2=keys.get("As2", 0),
            d2=keys.get("d2", 0),
            **frp,
        )
        self.installed = loading(keys, 1, 0, "g0")

    @property
    def load(self):
        return max(self.loads, key=lambda load: load.peak)

    @property
    def moment(self):
        return max(self.load.peak, KNM * self.keys.get("demand", 0))

    def design_shear(self, distance):
        typed = KN * self.keys.get("Vdemand", 0)
        return max(typed, *(load.shear(distance) for load in self.loads))

    def eps_0(self, x):
        strain = section.installation_strain(self.s, self.Ec, self.installed.moment(x))
        return np.maximum(strain, self.keys.get("eps_0", 0))

    def stresses(self, lasting):
        keys, s = self.keys, self.s
        full, lasting = loading(keys, 1, 1), loading(keys, 1, lasting)
        steel, concrete, _ = section.service_stresses(
            s, self.Ec, full.peak, self.eps_0(full.peak_at)
        )
        found = {
            "steel-stress": _check(steel, 0.8 * s.fy),
            "concrete-stress": _check(concrete, 0.6 * s.fck),
        }
        if s.Af:
            x = lasting.x[np.argmax(lasting.moments - self.installed.moments)]
            *_, frp = section.service_stresses(s, self.Ec, lasting.moment(x), self.eps_0(x))
            limit = CREEP[keys.get("fibre", "carbon")] * self.CE * keys["ffk"]
            found["frp-stress"] = _check(max(frp, 0), limit)
        return found

    def first_above(self, moment):
        """From the nearer support; or to the peak, if the moment is never exceeded."""
        places = [x for load in self.loads for x in load.exceeds(moment) or ()]
        return min(places or (self.load.peak_at, self.load.length - self.load.peak_at))

    def length_beyond(self, moment):
        """From the FRP's end to where the shifted moment exceeds this one."""
        if self.is_typed:
            return self.keys["la"] - self.s.d
        return self.first_above(moment) - self.s.d - self.keys["end"]

    def covers(self, plain):
        """The app's rule: bending fails where the FRP stops short of a section that needs it."""
        if "Mend" in self.keys and self.typed_end_moment(plain) > plain:
            return False
        return self.moment <= plain or self.length_beyond(plain) >= 0

    def typed_end_moment(self, plain):
        """The app's rule: no less than the length to the plain beam's moment allows."""
        most = min(plain, self.moment)
        least = most - self.design_shear(0) * self.keys["la"]
        return max(KNM * self.keys["Mend"], least) if "Mend" in self.keys else most

    def end(self, limit, force):
        """The check, and whether there is a wrap that can hold this force."""
        keys = self.keys
        demand = KN * keys["Vend"] if "Vend" in keys else self.design_shear(keys.get("end"))
        if "end_wf" not in keys:
            return _check(demand, limit, KN), False
        Ef, eps_fu = 1e3 * keys["end_Ef"], shear.environment(keys, "end_") * keys["end_eps_fu"]
        kv = shear.bond_reduction(keys["fck"], keys["end_tf"], Ef, eps_fu, shear.web_depth(keys))
        needed, given = force / (Ef * kv * eps_fu), 2 * keys["end_tf"] * keys["end_wf"]
        return _check(needed * (demand > limit), given), needed <= given


class _Aci(_Beam):
    def checks(self):
        keys, s = self.keys, self.s
        self.Ec, self.loads = 4700 * sqrt(s.fck), [loading(keys, 1.4, 0), loading(keys, 1.2, 1.6)]
        bare = loading(keys, 1.1, 1 if keys.get("live_load") == "sustained" else 0.75)
        self.plain = section.aci_strength(s.plain).moment
        resistance, strips_are_close = shear.aci_shear(keys)
        return {
            "without-frp": _check(bare.peak, self.plain, KNM),
            "shear-without-frp": _check(bare.shear(s.d), shear.aci_shear(keys, False)[0], KN),
            "bending": self._bending(self.plain),
            "shear": _check(self.design_shear(s.d), resistance, KN),
            "detailing": Check(can_be_built(keys) and strips_are_close),
            **self.stresses(1),
            **{"nsm": self._nsm, "ebr": self._bonded, "none": dict}[self.technique](),
        }

    def _bending(self, strength):
        covers = self.technique == "none" or self.covers(self.plain)
        return _check(self.moment, max(strength, self.plain), KNM, covers)

    def _nsm(self):
        limit = 0.7 * self.eps_fu
        state = section.aci_strength(self.s, limit, self.eps_0(self.load.peak_at))
        needed = self.bar["Af"] * self.s.Ef * limit / (self.bar["pf"] * 6.9)
        anchorage = _check(needed, self.length_beyond(self.plain))
        return {"bending": self._bending(state.moment), "anchorage": anchorage}

    def _bonded(self):
        keys, s = self.keys, self.s
        limit = min(0.41 * sqrt(s.fck / (s.Ef * keys["tf"])), 0.9 * self.eps_fu)
        state = section.aci_strength(s, limit, self.eps_0(self.load.peak_at))
        end, is_wrapped = self.end(2 / 3 * shear.aci_concrete(keys), state.frp_force)
        needed, past = sqrt(s.Ef * keys["tf"] / sqrt(s.fck)), self.length_beyond(self.plain)
        cracking = min(0.62 * sqrt(s.fck) * s.b * s.h**2 / 6, self.plain)
        if self.is_typed:  # the app's rule
            growth = cracking - self.typed_end_moment(self.plain)
            given = min(growth / self.design_shear(0), keys["la"])
        else:
            given = self.first_above(cracking) - keys["end"]
        given = past if is_wrapped and given < needed else given  # the app's rule, as is past >= 0
        anchorage = _check(needed, given, also=past >= 0)
        return {"bending": self._bending(state.moment), "anchorage": anchorage, "frp-end": end}


class _Eurocode(_Beam):
    def checks(self):
        keys, s = self.keys, self.s
        self.Ec = 22000 * ((s.fck + 8) / 10) ** 0.3
        self.loads = [loading(keys, keys.get("gamma_G", 1.35), keys.get("gamma_Q", 1.5))]
        self.gammas = keys.get("gamma_c", 1.5), keys.get("gamma_s", 1.15)
        self.laws = self._laws(*self.gammas)
        self.plain = section.eurocode_strength(s.plain, *self.laws)
        bare = loading(keys, 1, keys.get("psi_1", 0.5))
        accident = keys.get("gamma_cA", 1.2), keys.get("gamma_sA", 1)
        bending = section.eurocode_strength(s.plain, *self._laws(*accident)).moment
        shearing = shear.eurocode_shear(keys, *accident, with_frp=False)[0].max()
        return {
            "without-frp": _check(bare.peak, bending, KNM),
            "shear-without-frp": _check(bare.shear(s.d), shearing, KN),
            "bending": self._bending(self.moment, self.plain),
            "shear": self._shear(),
            "detailing": Check(can_be_built(keys) and shear.cracks_cross_the_strips(keys)),
            **self.stresses(keys.get("psi_2", 0.3)),
            **{"nsm": self._nsm, "ebr": self._bonded, "none": dict}[self.technique](),
        }

    def _laws(self, gamma_c, gamma_s):
        return self.keys.get("alpha_cc", 1) * self.s.fck / gamma_c, self.s.fy / gamma_s

    def _shear(self):
        """One angle must serve both at d and at the support."""
        resistances, struts = shear.eurocode_shear(self.keys, *self.gammas)
        demand = self.design_shear(self.s.d)
        serves = (demand <= resistances) & (self.design_shear(0) <= struts)
        return _check(demand, resistances.max(), KN, also=serves.any())

    def _strength(self, limit, x):
        return section.eurocode_strength(self.s, *self.laws, limit, self.eps_0(x))

    def _bending(self, moment, state, is_off_peak=False):
        state = max(self.plain, state, key=lambda one: one.moment)
        yields = state.steel_strain >= self.laws[1] / self.s.Es
        covers = self.technique != "ebr" or self.covers(self.plain.moment)
        return _check(moment, state.moment, KNM, yields and covers, is_off_peak)

    def _with_length(self, length, x):
        force = min(bond.design_force(self.keys, length), bond.concrete_cap(self.keys))
        limit = min(force / (self.s.Ef * self.bar["Af"]), 0.7 * self.eps_fu)
        return self._strength(limit, x) if force else self.plain

    def _frp_force(self, moment):
        """The app's rule: the force at rupture, where the section cannot carry the moment."""
        at_rupture = section.eurocode_strength(self.s, *self.laws, self.eps_fu / self.CE)
        if moment >= at_rupture.moment:
            return at_rupture.frp_force
        return section.frp_force(self.s, *self.laws, moment)

    def _nsm(self):
        plain = self.plain.moment
        at_peak = self._with_length(self.length_beyond(inf), self.load.peak_at)
        bending = self._bending(self.moment, at_peak)
        if not self.is_typed and self.moment > plain:
            failing = [one for one in self._stations() if not one.passes]
            bending = max(failing, key=lambda one: one.demand / one.resistance, default=bending)
        held = self.count * bond.design_force(self.keys, self.length_beyond(plain))
        force = self._frp_force(min(plain, self.moment))
        return {"bending": bending, "anchorage": _check(force, held, KN)}

    def _stations(self):
        """A section's moment is resisted d nearer the support, with the bond left from there."""
        load = self.load
        left, right = load.exceeds(self.plain.moment)
        even = np.linspace(left + 1e-6, load.length - right - 1e-6, 101)
        for x in (*even, load.peak_at, *(a for a, _ in load.points if even[0] < a < even[-1])):
            length = min(x, load.length - x) - self.s.d - self.keys["end"]
            yield self._bending(load.moment(x), self._with_length(length, x), is_off_peak=True)

    def _bonded(self):
        keys, s, load, tf = self.keys, self.s, self.load, self.keys["tf"]
        q = max(self.count * keys["wf"] / self.face, 0.25)
        energy = max(1, sqrt((2 - q) / (1 + q))) * sqrt((s.fck + 8) * 0.3 * s.fck ** (2 / 3))

        def stress(k):
            return sqrt(2 * s.Ef * k * energy / tf) / 1.2

        kq = 1 if self.is_typed or load.points else 1.25
        breaks = min(keys["ffk"], keys.get("eps_fu", 1) * s.Ef)  # the app's rule
        limit = min(kq * stress(0.1), self.CE * breaks / 1.1) / s.Ef
        state = self._strength(limit, load.peak_at)
        end, is_wrapped = self.end(shear.eurocode_concrete(keys, self.gammas[0]), state.frp_force)
        k = 0.023 if keys["product"] == "laminate" else 0.037
        ldb = max(200, sqrt(pi**2 * s.Ef * tf * k * energy / 2) / (1.25 * 8 * k * energy))
        if self.is_typed:  # the app's rule
            grown = self.typed_end_moment(self.plain.moment) + self.design_shear(0) * (ldb + s.d)
            moment = min(grown, self.moment)
        else:
            moment = max(map(load.shifted, (keys["end"] + ldb, load.length - keys["end"] - ldb)))
        force, held = self._frp_force(moment), s.Af * stress(k)
        held = max(held, state.frp_force) if is_wrapped and held < force else held
        runs_past = self.length_beyond(self.plain.moment) >= ldb  # the app's rule
        return {
            "bending": self._bending(self.moment, state),
            "anchorage": _check(force, held, KN, runs_past),
            "frp-end": end,
        }


def expected(route, keys):
    return {"eurocode": _Eurocode, "aci-440-17": _Aci}[route](keys).checks()
