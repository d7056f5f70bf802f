"""Flexure, after Barros, Dias and Lima (2007), D'Antino and Pisani (2017) and Monti et al."""

import math
from dataclasses import dataclass, field

from scipy.optimize import brentq

from tests.core.design.reference import section
from tests.core.design.reference.common import (
    Expected,
    at_most,
    bar_of,
    mean_strength,
    parabola,
    reasons,
    tensile_strength,
    under,
)
from tests.core.design.reference.scope import ranges_of, without_credit

NSM_RULES = ("aci-nsm", "csa-nsm", "tr55-nsm", "cnr-nsm", "barros-nsm", "no-debonding")
EBR_RULES = ("aci-ebr", "fib-ebr", "monti-ic", "no-debonding")
BLOCKS = ("aci-ebr", "fib-ebr", "barros-nsm")
PUBLISHED = ("aci-ebr", "fib-ebr", "monti-ic")
CONCRETE = {
    "aci-nsm": {"law": section.hognestad, "crushing": 0.003},
    "csa-nsm": {"law": section.hognestad},
    "aci-ebr": {"crushing": 0.003},
}
_BLOCK = ("b", "d", "As", "fy", "fcm", "Af", "df", "Ef", "eps_fu")
_SECTION = (*_BLOCK, "Es", "eps_0", "As2", "d2", "b_eff", "hf")
# The inputs of each rule's formula, which earn no credit beyond a calibration's tests.
INPUTS = {
    "aci-nsm": _SECTION,
    "csa-nsm": _SECTION,
    "no-debonding": _SECTION,
    "tr55-nsm": (*_SECTION, "nf", "bf", "tf", "bg", "dg"),
    "cnr-nsm": (*_SECTION, "nf", "bf", "tf"),
    "monti-ic": (*_SECTION, "bf", "tf"),
    "barros-nsm": (*_BLOCK, "Es"),
    "aci-ebr": (*_BLOCK, "Es", "eps_0", "tf"),
    "fib-ebr": (*_BLOCK, "bf", "tf"),
}
ABSENT = {"As2": 0, "eps_0": 0, "b_eff": 0, "hf": 0}
DERIVED = {
    "df": lambda v: v["h"] - (v["dg"] or 0) / 2,
    "Af": lambda v: v["nf"] * _bar_area(v),
    "eps_fu": lambda v: min(v["eps_given"], v["ffu"] / v["Ef"]),
}


def _bar_area(v):
    return v["bf"] * (v["tf"] or math.pi * v["bf"] / 4)


def given_values(keys):
    v = {name: keys.get(name) for name in ("As2", "d2", "b_eff", "hf", "bg", "dg", "la", "fat")}
    v |= {name: keys[name] for name in ("b", "h", "d", "As", "fy")}
    Ef = 1000 * keys["Ef"]
    v |= {
        "Ef": Ef, "Es": 1000 * keys.get("Es", 200), "eps_0": keys.get("eps_0", 0),
        "fcm": mean_strength(keys), "ffu": keys["ffk"], "eps_given": keys.get("eps_fu", math.inf),
    }  # fmt: skip
    if keys.get("technique") == "ebr":
        return v | {"nf": 1, "bf": keys["wf"], "tf": keys["tf"]}
    return v | {
        "nf": keys.get("bars", 1), "bf": keys["df"],
        "tf": None if keys.get("shape") == "round" else keys.get("bf", keys["df"]),
    }  # fmt: skip


@dataclass
class Working:
    moment: float
    governing: str
    withheld: set = field(default_factory=set)
    development_length: float | None = None


class Rule:
    """One rule under one safety format."""

    def __init__(self, name, keys):
        self.name, self.keys = name, keys
        self.published = keys["factors"] == "published" and name in PUBLISHED
        self.nominal = keys["factors"] == "published" and not self.published
        self.concrete = CONCRETE.get(name, {})

    def bond_strengths(self, v):
        fcm, fctm = v["fcm"], tensile_strength(v["fcm"])
        return (fcm - 8, 0.7 * fctm) if self.keys["factors"] == "typed" else (fcm, fctm)

    def strengths(self, v):
        """Of the concrete in compression and of the steel."""
        if not self.published:
            return self.bond_strengths(v)[0], v["fy"]
        fck = v["fcm"] - 8
        fc = {
            "aci-ebr": 0.85 * (v["fcm"] - 5) / 1.1,
            "fib-ebr": 0.85 * fck / 1.5,
            "monti-ic": fck / 1.5,
        }
        return fc[self.name], v["fy"] / 1.15

    def reduced(self, v, state):
        if not (self.published and self.name == "aci-ebr"):
            return state.moment
        strain, yields = state.steel_strain, v["fy"] / v["Es"]
        if strain >= max(0.005, yields):
            phi = 0.9
        else:
            phi = 0.65 + 0.25 * (strain - yields) / (0.005 - yields) if strain > yields else 0.65
        return phi * (state.without_frp + 0.85 * state.of_frp)

    def plain(self, v):
        return self.reduced(v, section.plain(v, *self.strengths(v), **self.concrete))

    def perimeter(self, v):
        return math.pi * v["bf"] if v["tf"] is None else 2 * (v["bf"] + v["tf"])

    def _tr55(self, v):
        fctk, EA = 0.7 * tensile_strength(v["fcm"]), v["Ef"] * _bar_area(v)
        root, groove = math.sqrt(fctk / (1000 * EA)), v["bg"] + v["dg"]
        length = 0.135 * groove * math.sqrt(EA / 1000 / fctk)
        la = math.inf if v["la"] is None else v["la"]
        limits = [
            (38 * math.sqrt(v["b"] / v["nf"]) * root, "debonding"),
            (10 * groove * root * parabola(la, length), "anchorage"),
        ]
        if v["fat"]:
            limits.append((0.3 * v["fat"] * self.perimeter(v) * la / EA, "anchorage"))
        return limits[: 1 if v["la"] is None else None], length

    def _cnr(self, v):
        fc, fct = self.bond_strengths(v)
        width = v["nf"] * (math.pi * v["bf"] / 2 if v["tf"] is None else v["tf"] + 2 * v["bf"])
        stiffness, q = v["Ef"] * v["Af"] / width, max(width / v["b"], 0.25)
        energy = math.sqrt(max((2 - q) / (1 + q), 1) * fc * fct)
        kq = 1.25 if self.keys.get("loading") == "distributed" else 1
        limits = [(kq * math.sqrt(2 * 0.32 * energy / stiffness), "debonding")]
        length = max(200, math.pi * 0.25 * math.sqrt(stiffness / (8 * 0.063 * energy)))
        if v["la"] is not None:
            held = math.sqrt(2 * 0.063 * energy / stiffness) * parabola(v["la"], length)
            first_yield = section.solve(v, fc, v["fy"], depth=v["d"], strain=v["fy"] / v["Es"])
            if first_yield.frp_strain > held:
                limits.append((held, "anchorage"))
        return limits, length

    def _debonding(self, v):
        keys, (fc, fct) = self.keys, self.bond_strengths(v)
        if self.name == "aci-nsm":
            return 0.7 * v["eps_fu"]
        if self.name == "csa-nsm":
            return 0.007
        if self.name == "barros-nsm":
            rho = v["As"] / (v["b"] * v["d"]) + v["Af"] * v["Ef"] / v["Es"] / (v["b"] * v["df"])
            return v["eps_fu"] * max(0.9606 - 32.648 * rho, 0)
        if self.name == "no-debonding":
            return math.inf
        K, ratio = v["Ef"] * v["tf"], v["bf"] / v["b"]
        if self.name == "aci-ebr":
            return min(0.9 * v["eps_fu"], (1 - K / 360000 if K <= 180000 else 90000 / K) / 60)
        if self.name == "fib-ebr":
            kb = max(1, 1.06 * math.sqrt(max(2 - ratio, 0) / (1 + v["bf"] / 400)))
            alpha = 0.9 if self.published and keys.get("stirrups") != "ample" else 1
            kc = 0.67 if keys.get("face") == "poor" else 1
            return alpha * 0.64 * kc * kb * math.sqrt(fct / K)
        k = {"0.5": 0.18, "5": 0.32 / 1.2}[keys.get("percentile", "0.5")]
        kb = math.sqrt((2 - min(ratio, 1)) / (1 + min(ratio, 1)))
        return (k if self.published else 0.56) * math.sqrt(2 * kb * math.sqrt(fc * fct) / K)

    def limit(self, v):
        """The FRP's strain limit with its name, and the rule's own development length."""
        if self.name in ("tr55-nsm", "cnr-nsm"):
            limits, length = self._tr55(v) if self.name == "tr55-nsm" else self._cnr(v)
        else:
            limits, length = [(self._debonding(v), "debonding")], None
        if self.name == "aci-nsm":
            length = self.aci_length(v, 0.7 * v["eps_fu"])
        return *min([(v["eps_fu"], "rupture"), *limits], key=lambda one: one[0]), length

    def aci_length(self, v, strain):
        return _bar_area(v) * v["Ef"] * strain / (6.9 * self.perimeter(v))

    def _block(self, v, limit):
        fc, fy = self.strengths(v)
        steel, EA = v["As"] * fy, v["Af"] * v["Ef"]

        def strain(x):
            crushing = max(0.003 * (v["df"] - x) / x - v["eps_0"], 0)
            return min(limit, crushing) if self.name == "aci-ebr" else limit

        x = brentq(lambda x: 0.8 * fc * v["b"] * x - steel - EA * strain(x), 1e-6, 1e6, xtol=1e-11)
        curvature = (strain(x) + v["eps_0"]) / (v["df"] - x)
        state = section.State(
            steel * (v["d"] - 0.4 * x),
            EA * strain(x) * (v["df"] - 0.4 * x),
            curvature * (v["d"] - x),
            strain(x),
            strain(x) < limit,
        )
        return state, reasons(
            crush_first=x >= v["d"] or curvature * x > 0.0035,
            not_yield=x < v["d"] and state.steel_strain < fy / v["Es"],
        )

    def working(self, v):
        limit, governing, length = self.limit(v)
        moment, withheld = 0, set()
        if limit > 0:
            state = section.at_limit(v, *self.strengths(v), limit, **self.concrete)
            moment = self.reduced(v, state)
        if self.name in BLOCKS:
            state, withheld = self._block(v, limit)
            moment = min(self.reduced(v, state), math.inf if self.nominal and limit else moment)
        if self.published and self.name != "aci-ebr" and state.frp_strain > v["eps_fu"] / 1.3:
            withheld.add("rupture")
        return Working(moment, "crushing" if state.crushes else governing, withheld, length)


def _buildability(keys, v):
    below, radius = v["h"] - v["d"], 2 * v["As"] / (math.pi * v["b"])
    checks = {"steel": at_most(radius, below)}
    if keys.get("technique") == "ebr":
        return checks
    bars, dg = v["nf"], v["dg"]
    checks["spacing"] = under(bars * v["bg"] + (bars - 1) * 2 * dg + 2 * 4 * dg, v["b"])
    if "cover" in keys:
        checks["steel"] = at_most(radius, below - keys["cover"])
        checks["cover"] = at_most(dg, keys["cover"])
    else:
        checks["likely-cover"] = at_most(dg, below - max(radius, min(20, 0.4 * below)))
    if "span" in keys and "la" in keys:
        checks["length"] = at_most(keys["la"], keys["span"] / 2)
    return checks


def _shape(row):
    if "bg" not in row:
        return "ebr"
    return bar_of({"df": row["bf"], "bf": row["tf"]})[0] if "tf" in row else "round"


def _tests(name, keys, calibrated):
    """The tests behind the factor, and whether three of them are like the case."""
    ebr = keys.get("technique") == "ebr"
    rows = [ABSENT | row for row in calibrated.rows if ("bg" not in row) == ebr]
    alike = [row for row in rows if ebr or _shape(row) == bar_of(keys)[0]]
    return (alike, True) if len(alike) >= 3 else (rows, False)


def _eurocode(v):
    return section.plain(v, (v["fcm"] - 8) / 1.5, v["fy"] / 1.15).moment


def expected(name, keys, calibrated=None):
    rule, given, nsm = Rule(name, keys), given_values(keys), keys.get("technique") != "ebr"
    rows, covered = _tests(name, keys, calibrated) if calibrated else ([], True)
    eta = calibrated.factor(name) if calibrated else keys.get("eta", 1)
    factored, la = keys["factors"] != "published", keys.get("la")

    def design(v):
        alone = min(eta * rule.plain(v), _eurocode(v) if factored else math.inf) if nsm else 0
        if la is not None and la <= 0:
            return alone, Working(alone, "crushing")
        working = rule.working(v)
        return max(eta * working.moment, alone), working

    moment, lowest = without_credit(design, given, ranges_of(rows, INPUTS[name]), DERIVED)
    v = given | {name: follows(given) for name, follows in DERIVED.items()}
    as_given = design(v)[1]
    length = as_given.development_length
    withheld = as_given.withheld | reasons(
        nominal=rule.nominal,
        bar_shape=not covered,
        comparison_only=name == "tr55-nsm",
        ignores_debonding=name == "no-debonding" and keys["factors"] == "typed",
    )
    if la is not None and name not in ("tr55-nsm", "cnr-nsm"):
        withheld |= reasons(shorter=0 < la < (length or rule.aci_length(v, v["ffu"] / v["Ef"])))
    gain = 100 * (moment / max(eta * rule.plain(v), _eurocode(v) * factored) - 1)
    return Expected(moment / 1e6, lowest.governing, withheld, _buildability(keys, v), length, gain)


def rules(keys):
    return EBR_RULES if keys.get("technique") == "ebr" else NSM_RULES
