"""NSM bars, after Coelho, Neves and Sena-Cruz."""

import math
from functools import cache, partial

from tests.core.design.reference.common import Expected, bar_of, mean_strength, reasons, under
from tests.core.design.reference.scope import pullout_tests, ranges_of, without_credit

# Those of each rule, besides rupture.
LIMIT_STATES = {
    "aci": ("aci-debonding",),
    "aci-modified": ("aci-modified-debonding",),
    "sa": ("sa-concrete", "sa-short-bond"),
    "sa-every-limit-state": ("sa-concrete", "sa-debonding"),
}
CLASSES = {
    12: ("C12/15", 0.73, 0.29),
    16: ("C16/20", 0.71, 0.27),
    20: ("C20/25", 0.69, 0.26),
    25: ("C25/30", 0.68, 0.25),
    30: ("C30/37", 0.67, 0.25),
    35: ("C35/45", 0.66, 0.24),
    40: ("C40/50", 0.66, 0.24),
    45: ("C45/55", 0.65, 0.24),
    50: ("C50/60", 0.65, 0.23),
    55: ("C55/67", 0.65, 0.23),
}
NOT_RUPTURE = ("C", "A", "F/A", "A/C")
EVERY_MODE = ("F", *NOT_RUPTURE)
# The failure modes behind each factor, and the inputs of its formula.
TESTS = {
    "rupture": (("F",), ("Af", "ffu")),
    "aci-debonding": (NOT_RUPTURE, ("pf",)),
    "aci-modified-debonding": (NOT_RUPTURE, ("Af", "pf")),
    "sa-concrete": (("C",), ("bg", "dg", "fcm", "Ef", "Af")),
    "sa-debonding": (("A", "F/A", "A/C"), ("bg", "dg", "fcm")),
    "sa-short-bond": (("A", "F/A", "A/C"), ("bg", "dg", "fcm", "Ef", "Af")),
    "aci-9.25": (EVERY_MODE, ("Af", "pf", "ffu", "Lb")),
    "sa-bar": (EVERY_MODE, ("bf", "df", "dg", "Af", "fcm", "Ef", "ffu", "Lb")),
}


@cache
def tested_ranges(limit_state):
    modes, inputs = TESTS[limit_state]
    # The SA models share one set of tests, which state the groove's width.
    needed = {*inputs, "bg"} if limit_state == "sa-bar" else set(inputs)
    rows = [row for row in pullout_tests() if row["failure_mode"] in modes and needed <= set(row)]
    return ranges_of(rows, inputs)


def _class_strength(v):
    return max(fck for fck in CLASSES if fck <= v["fcm"] - 8)


def _sa(depth, width, fc, stiffness):
    """The force of a long bond, and its length."""
    phi, perimeter = depth / width, 2 * depth + width
    tau = (0.8 + 0.078 * phi) * fc**0.6
    slip = 0.73 * phi**0.5 * fc**0.67 / tau
    force = math.sqrt(tau * slip * perimeter * stiffness)
    return force, math.pi / (2 * math.sqrt(tau * perimeter / (slip * stiffness)))


def _sa_design(v):
    return _sa(v["dg"] + 1, v["bg"] + 2, _class_strength(v) / 1.5, v["Ef"] * v["Af"])


def _factors(keys, calibrated, v):
    name, eta_c, eta_b = CLASSES[_class_strength(v)]
    if keys["factors"] == "published":
        return 1.4, 1.77, 61.6, eta_c, eta_b
    if keys["factors"] == "typed":
        return keys["gamma_f"], keys["tau_d"], 162 * keys["eta"], keys["eta_c"], keys["eta_b"]
    return (
        calibrated.factor("rupture"),
        calibrated.factor("aci-debonding"),
        162 * calibrated.factor("aci-modified-debonding"),
        calibrated.factor("sa-concrete", name),
        calibrated.factor("sa-debonding", name),
    )


def _one_bar(limit_state, keys, calibrated, v):
    gamma_f, tau_d, a_d, eta_c, eta_b = _factors(keys, calibrated, v)
    area = v["pf"] * v["Lb"]
    if limit_state == "rupture":
        return v["Af"] * v["ffu"] / gamma_f, "rupture"
    if limit_state == "aci-debonding":
        return tau_d * area, "debonding"
    if limit_state == "aci-modified-debonding":
        shortest = 0 if keys["factors"] == "typed" and "override_scope" in keys else 40
        return a_d * (v["Af"] / v["pf"] / max(v["Lb"], shortest)) ** 0.55 * area, "debonding"
    force, length = _sa_design(v)
    if limit_state == "sa-concrete":
        return eta_c * force, "concrete"
    if limit_state == "sa-short-bond" and v["Lb"] >= length:
        return math.inf, "debonding"
    if limit_state in ("sa-debonding", "sa-short-bond"):
        return eta_b * force * v["Lb"] / length, "debonding"
    if limit_state == "aci-9.25":
        bond = 9.25 * area
    else:
        depth, width = (v["dg"] + v["df"]) / 2 + 1, (v["bf"] or v["df"]) + 2
        force, length = _sa(depth, width, _class_strength(v), v["Ef"] * v["Af"])
        bond = force * min(1, v["Lb"] / length)
    return calibrated.factor(limit_state) * min(bond, v["Af"] * v["ffu"]), "the model"


def given_values(keys):
    shape, Af, pf = bar_of(keys)
    bf = None if shape == "round" else keys.get("bf", keys["df"])
    return {name: keys[name] for name in ("bg", "dg", "df", "Lb")} | {
        "Af": Af, "pf": pf, "bf": bf, "fcm": mean_strength(keys),
        "Ef": 1000 * keys["Ef"], "ffu": keys["ffk"],
    }  # fmt: skip


def expected(rule, keys, calibrated=None):
    given, bars = given_values(keys), keys.get("bars", 1)
    overridden = "override_scope" in keys
    rests_on_tests = not (overridden and keys["factors"] == "typed")

    def state(name):
        ranges = tested_ranges(name) if rests_on_tests else {}
        derive = (
            {"Af": lambda v: v["df"] * (v["bf"] or math.pi * v["df"] / 4)}
            if name == "sa-bar"
            else None
        )
        return without_credit(partial(_one_bar, name, keys, calibrated), given, ranges, derive)

    rupture, *others = map(state, ("rupture", *LIMIT_STATES.get(rule, (rule,))))
    force, governing = min(rupture, *others, key=lambda one: one[0])
    length = None
    if rule in ("aci", "aci-modified"):
        as_given = _one_bar("rupture", keys, calibrated, given)[0]
        length = given["Lb"] * (as_given / others[0][0]) ** (1 if rule == "aci" else 1 / 0.45)
    elif rule in LIMIT_STATES:
        length = _sa_design(given)[1]

    withheld = reasons(
        fibre=keys.get("fibre", "carbon") != "carbon" and not overridden,
        shape=bar_of(keys)[0] != "rectangular" and not overridden,
    )
    checks = {}
    if "spacing" in keys:
        checks["spacing"] = under(2 * keys["dg"], keys["spacing"])
    if "edge" in keys:
        checks["edge"] = under(4 * keys["dg"], keys["edge"])
    return Expected(bars * force / 1000, governing, withheld, checks, length)


def rules(keys):
    return (*LIMIT_STATES, *(("aci-9.25", "sa-bar") if keys["factors"] == "calibrated" else ()))
