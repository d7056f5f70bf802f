"""U strips in shear, after Barros, Dias and Lima (2007)."""

import math

from tests.core.design.reference.common import Expected, at_most, mean_strength, reasons
from tests.core.design.reference.scope import ranges_of, without_credit

COLUMNS = ("bw", "h", "d", "fcm", "wf", "sf", "tf", "Ef", "eps_fu", "beta", "theta")


def _angles(v):
    beta, theta = math.radians(v["beta"]), math.radians(v["theta"])
    return math.sin(beta), math.cos(beta), 1 / math.tan(theta)


def _bonded_depth(v):
    return v["dfv"] or (v["d"] if v["h"] > v["d"] else v["h"] - 0.1 * v["d"])


def _lever(v):
    return min(0.9 * v["d"], _bonded_depth(v))


def _cnr(v):
    sin, cos, cot_theta = _angles(v)
    fck, z, ratio = v["fcm"] - 8, _lever(v), v["wf"] / v["sf"]
    fctm = 1.4 * (fck / 10) ** (2 / 3)
    kb = max(1, math.sqrt(max(2 - ratio, 0) / (1 + v["wf"] / 400)))
    ffdd = 0.8 / 1.2 * math.sqrt(2 * v["Ef"] * 0.03 * kb * math.sqrt(fck * fctm) / v["tf"])
    Le = math.sqrt(v["Ef"] * v["tf"] / (2 * fctm))
    ffe = max(ffdd * (1 - Le * sin / (3 * z)), 0)
    share = z * ffe * 2 * v["tf"] * (cot_theta + cos / sin) * sin**2 * ratio / 1.2
    return share, "debonding", ffdd / v["Ef"]


def _aci(v):
    sin, cos, _ = _angles(v)
    fc, depth = (v["fcm"] - 5) / 1.1, _bonded_depth(v)
    Le = 23300 / (v["tf"] * v["Ef"]) ** 0.58
    kv = (fc / 27) ** (2 / 3) * max(depth - Le, 0) / depth * Le / (11900 * v["eps_fu"])
    strain, governing = min(
        (kv * v["eps_fu"], "debonding"),
        (0.75 * v["eps_fu"], "debonding"),
        (0.004, "the strain limit"),
    )
    per_length = 2 * v["tf"] * v["wf"] / (v["sf"] / sin)
    return 0.85 * 0.85 * per_length * v["Ef"] * strain * (sin + cos) * depth, governing, strain


def _fib(v):
    sin, cos, _ = _angles(v)
    rho = 2 * v["tf"] * v["wf"] / (v["bw"] * v["sf"] / sin)
    g = v["fcm"] ** (2 / 3) / (v["Ef"] / 1000 * rho)
    strain, governing = min(
        (0.00065 * g**0.56, "debonding"), (min(0.17 * g**0.3, 1) * v["eps_fu"], "rupture")
    )
    share = 0.8 * strain / 1.3 * v["Ef"] * rho * v["bw"] * _lever(v) * (1 + cos / sin) * sin
    return share, governing, strain


RULES = {"cnr-shear": _cnr, "aci-shear": _aci, "fib-shear": _fib}


def given_values(keys):
    given = {"beta": 90, "theta": 45, "dfv": None} | keys
    return given | {"Ef": 1000 * keys["Ef"], "fcm": mean_strength(keys)}


def expected(rule, keys, calibrated=None):
    given, typed = given_values(keys), keys["factors"] == "typed"
    overridden = "override_scope" in keys
    ranges = {"theta": (35, 45)} if rule == "cnr-shear" and not (typed and overridden) else {}
    if calibrated:
        ranges = ranges_of(calibrated.rows, COLUMNS)
    eta = calibrated.factor(rule) if calibrated else keys.get("eta", 1)
    share, governing, _ = without_credit(RULES[rule], given, ranges)
    for_carbon = (rule == "fib-shear" or calibrated) and not overridden
    withheld = reasons(
        fibre=for_carbon and keys.get("fibre", "carbon") != "carbon",
        rupture_first=RULES[rule](given)[2] > keys["eps_fu"],
    )
    sin, cos, _ = _angles(given)
    spacing = at_most(min(keys["sf"], 2 * (keys["sf"] - keys["wf"])), _lever(given) * (sin + cos))
    gain = 100 * eta * share / 1000 / keys["V0"] if "V0" in keys else None
    return Expected(eta * share / 1000, governing, withheld, {"spacing": spacing}, gain=gain)


def rules(keys):
    return tuple(RULES)
