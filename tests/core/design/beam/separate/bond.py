"""What one NSM bar holds over a length, in N and mm."""

from math import inf, pi, sqrt

from tests.core.design.reference import anchorage
from tests.core.design.reference.scope import without_credit

SA_FACTORS = {
    12: (0.73, 0.29), 16: (0.71, 0.27), 20: (0.69, 0.26), 25: (0.68, 0.25), 30: (0.67, 0.25),
    35: (0.66, 0.24), 40: (0.66, 0.24), 45: (0.65, 0.24), 50: (0.65, 0.23), 55: (0.65, 0.23),
}  # fmt: skip


def bar_of(keys, prefix=""):
    """By the names of a pullout test's fields."""
    shape, df = keys.get(prefix + "shape", "rectangular"), keys[prefix + "df"]
    bf = keys[prefix + "bf"] if shape == "rectangular" else df
    Af, pf = (pi * df**2 / 4, pi * df) if shape == "round" else (bf * df, 2 * (bf + df))
    grooves = {name: keys[prefix + name] for name in ("bg", "dg")}
    return {"Af": Af, "pf": pf, "Ef": 1e3 * keys[prefix + "Ef"], **grooves}


def modified_aci(bar, length, constant=61.6, shortest=0):
    if length <= 0:
        return 0.0
    return constant * (bar["Af"] / bar["pf"] / max(length, shortest)) ** 0.55 * bar["pf"] * length


def _limit_state(name, keys, v):
    if name == "rupture":
        return v["Af"] * v["ffu"] / keys.get("gamma_f", 1.4)
    if name == "aci-debonding":
        return keys.get("tau_d", 1.77) * v["pf"] * v["Lb"]
    if name == "aci-modified-debonding":
        return modified_aci(v, v["Lb"], 162 * keys.get("eta", 61.6 / 162), shortest=40)
    fck = max(fck for fck in SA_FACTORS if fck <= v["fcm"] - 8)
    fc, depth, width = fck / 1.5, v["dg"] + 1, v["bg"] + 2
    phi, plane, stiffness = depth / width, 2 * depth + width, v["Ef"] * v["Af"]
    tau = (0.8 + 0.078 * phi) * fc**0.6
    slip = 0.73 * sqrt(phi) * fc**0.67 / tau
    P, Ld = sqrt(tau * slip * plane * stiffness), pi / 2 / sqrt(tau * plane / (slip * stiffness))
    if name == "sa-concrete":
        return keys.get("eta_c", SA_FACTORS[fck][0]) * P
    if name == "sa-short-bond" and v["Lb"] >= Ld:
        return inf
    return keys.get("eta_b", SA_FACTORS[fck][1]) * P * v["Lb"] / Ld


def _within_the_tests(name, keys, length):
    """The app's rule: no input earns credit beyond the pullout tests behind a factor."""
    given = bar_of(keys) | {"Lb": length, "fcm": keys["fck"] + 8, "ffu": keys["ffk"]}
    ranges = anchorage.tested_ranges(name)
    return without_credit(lambda v: (_limit_state(name, keys, v),), given, ranges)[0]


def design_force(keys, length):
    states = ("rupture", *anchorage.LIMIT_STATES[keys.get("bond", "sa-every-limit-state")])
    return min(_within_the_tests(name, keys, length) for name in states) if length > 0 else 0.0


def concrete_cap(keys):
    """SA's limit on any bar's force."""
    return _within_the_tests("sa-concrete", keys, 200)
