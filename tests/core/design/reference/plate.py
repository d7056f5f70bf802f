"""End debonding of bonded FRP, after Monti et al. (2016)."""

import math
from functools import partial

from tests.core.design.reference.common import (
    Expected,
    mean_strength,
    parabola,
    reasons,
    tensile_strength,
)
from tests.core.design.reference.scope import ranges_of, without_credit

# Table 2.1: the mean coefficient, then those at 5, 0.5 and 0.1 %.
MONTI = {
    "monti-1": {"sheet": (0.278, 0.192, 0.143, 0.117), "laminate": (0.251, 0.152, 0.095, 0.064)},
    "monti-2": {"sheet": (0.261, 0.182, 0.137, 0.112), "laminate": (0.229, 0.149, 0.103, 0.078)},
    "monti-3": {"sheet": (0.293, 0.204, 0.154, 0.126), "laminate": (0.255, 0.169, 0.119, 0.092)},
    "monti-4": {"sheet": (0.547, 0.370, 0.269, 0.214), "laminate": (0.496, 0.294, 0.180, 0.118)},
    "monti-5": {"sheet": (0.555, 0.375, 0.270, 0.213), "laminate": (0.502, 0.297, 0.180, 0.117)},
}
MONTI_RANGES = {
    "sheet": {
        "bc": (100, 500), "bf": (25, 100), "ratio": (0.17, 1), "tf": (0.083, 0.507),
        "Lb": (75, 500), "Ef": (82e3, 390e3), "fcm": (17, 62),
    },
    "laminate": {
        "bc": (150, 230), "bf": (25, 100), "ratio": (0.11, 0.63), "tf": (1.0, 1.6),
        "Lb": (150, 400), "Ef": (108e3, 400e3), "fcm": (15, 53),
    },
}  # fmt: skip
RATIO = {"ratio": lambda v: min(v["bf"] / v["bc"], 1)}
FOR_LONG_BONDS = ("neubauer-rostasy", "lu")
UNFACTORED = ("fib-14", *FOR_LONG_BONDS)
RULES = (*MONTI, "chen-teng", "cnr-dt200", *UNFACTORED)


def _strengths(keys, v):
    fcm, fctm = v["fcm"], tensile_strength(v["fcm"])
    return (fcm - 8, 0.7 * fctm) if keys["factors"] == "typed" else (fcm, fctm)


def effective_length(rule, keys, v):
    fc, fct = _strengths(keys, v)
    return math.sqrt(v["Ef"] * v["tf"] / (math.sqrt(fc) if rule == "chen-teng" else 2 * fct))


def _force(rule, keys, v):
    published = keys["factors"] == "published"
    fc, fct = _strengths(keys, v)
    bf, stiffness, Le = v["bf"], v["Ef"] * v["tf"], effective_length(rule, keys, v)
    ratio, short = v["ratio"], parabola(v["Lb"], Le)
    beta_w = math.sqrt((2 - ratio) / (1 + ratio))

    def width_factor(ratio):
        return math.sqrt((2 - ratio) / (1 + bf / 400))

    def long_bond(energy):
        return bf * math.sqrt(2 * stiffness * energy)

    if rule == "fib-14":
        kb = 1.06 * width_factor(ratio if keys.get("width_floor") == "no" else max(ratio, 0.33))
        kc = 0.67 if keys.get("face") == "poor" else 1
        return 0.9 * 0.64 * kc * kb * bf * short * math.sqrt(stiffness * fct)
    if rule == "chen-teng":
        alpha = 0.315 / 1.25 if published else 0.427
        return alpha * beta_w * math.sin(math.pi / 2 * min(v["Lb"] / Le, 1)) * bf * Le * fc**0.5
    if rule == "cnr-dt200":
        energy = max(1, width_factor(ratio)) * math.sqrt((v["fcm"] - 8) * fct)
        if not published:
            return short * long_bond(0.064 * energy)
        gamma_fd = 1.2 if keys.get("application") == "controlled" else 1.5
        return short * long_bond(0.03 * energy) / (gamma_fd * math.sqrt(1.5))
    if rule == "neubauer-rostasy":
        return long_bond(0.204 * (1.06 * width_factor(ratio)) ** 2 * fct)
    if rule == "lu":
        return long_bond(0.308 * beta_w**2 * math.sqrt(fct))
    T = {
        "monti-1": math.sqrt(fc * fct),
        "monti-2": fc ** (2 / 3),
        "monti-3": fc**0.6,
        "monti-4": fc * fct / (fc + fct),
        "monti-5": 0.9 * fct,
    }[rule]
    mean, at_5, at_05, at_01 = MONTI[rule][keys["product"]]
    design = {"5": at_5 / 1.2, "0.5": at_05, "0.1": at_01}[keys.get("percentile", "0.5")]
    return (design if published else mean) * short * long_bond(beta_w * T)


def _ranges(rule, keys, calibrated):
    if calibrated:
        rows = [row for row in calibrated.rows if row["product"] == keys["product"]]
        rows = [row | {"ratio": row["bf"] / row["bc"]} for row in rows]
        return ranges_of(rows, ("bc", "bf", "ratio", "tf", "Lb", "Ef", "fcm"))
    if rule not in MONTI or (keys["factors"] == "typed" and "override_scope" in keys):
        return {}
    return MONTI_RANGES[keys["product"]]


def given_values(keys):
    given = {name: keys[name] for name in ("bc", "bf", "tf", "Lb")}
    return given | {"Ef": 1000 * keys["Ef"], "fcm": mean_strength(keys)}


def expected(rule, keys, calibrated=None):
    given, force = given_values(keys), partial(_force, rule, keys)
    ranges = _ranges(rule, keys, calibrated)
    eta = calibrated.factor(rule) if calibrated else keys.get("eta", 1)
    (least,) = without_credit(lambda v: (force(v),), given, ranges, RATIO)
    Le = effective_length(rule, keys, given)
    ignored = ["Lb"] * (rule in FOR_LONG_BONDS)
    withheld = reasons(
        nominal=keys["factors"] == "published" and rule in UNFACTORED,
        formula_ignores=bool(calibrated) and any(given[name] < ranges[name][0] for name in ignored),
        fibre=bool(calibrated) and keys.get("fibre", "carbon") != "carbon",
        shorter=rule in FOR_LONG_BONDS and given["Lb"] < Le,
    )
    return Expected(eta * least / 1000, "debonding", withheld)


def rules(keys):
    return tuple(RULES)
