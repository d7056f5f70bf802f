"""Shear resistances in N. Angles and crack positions are tried one by one."""

from math import cos, radians, sin, sqrt, tan

import numpy as np

from tests.core.design.beam.separate.bond import bar_of, modified_aci

CE = {
    "interior": {"carbon": 0.95, "glass": 0.75, "aramid": 0.85},
    "exterior": {"carbon": 0.85, "glass": 0.65, "aramid": 0.75},
    "aggressive": {"carbon": 0.85, "glass": 0.50, "aramid": 0.70},
}


def environment(keys, prefix=""):
    return CE[keys.get("exposure", "interior")][keys.get(prefix + "fibre", "carbon")]


def _design_strain(keys):
    return environment(keys, "shear_") * keys["shear_eps_fu"]


def web_depth(keys):
    if keys.get("moment") == "hogging":
        return min(keys["d"], keys["h"] - keys.get("hf", 0))
    return keys["d"] - keys.get("hf", 0)


def _bonded_depth(keys):
    return keys.get("shear_dfv", keys["d"] if keys["shear_frp"] == "wrap" else web_depth(keys))


def _scheme(keys):
    """The app's rule: U strips that are open towards the tension side are side strips."""
    is_open = keys.get("shear_frp") == "u" and keys.get("moment") == "hogging" and "hf" in keys
    return "sides" if is_open else keys.get("shear_frp")


def _nsm_share(keys, force):
    bar, height, s = bar_of(keys, "shear_"), _bonded_depth(keys), keys["shear_s"]
    beta = radians(keys["shear_beta"])
    rise = s / (1 + 1 / tan(beta))
    most = min(0.004, 0.7 * _design_strain(keys)) * bar["Ef"] * bar["Af"]

    def held(first):
        lengths = (min(y, height - y) / sin(beta) for y in np.arange(first, height, rise))
        return sum(min(force(bar, length), most) for length in lengths)

    return 2 * sin(beta) * min(map(held, np.linspace(0, rise, 401)))


def bond_reduction(fck, tf, Ef, eps_fu, depth, free_ends=1):
    Le = 23300 / (tf * Ef) ** 0.58
    k2 = max(0, (depth - free_ends * Le) / depth)
    return min(0.75, (fck / 27) ** (2 / 3) * k2 * Le / (11900 * eps_fu))


def aci_concrete(keys):
    return 0.17 * sqrt(min(keys["fck"], 69)) * keys["b"] * keys["d"]


def _aci_share(keys):
    """Vf and psi."""
    scheme = _scheme(keys)
    if scheme == "nsm":
        return _nsm_share(keys, lambda bar, length: 6.9 * bar["pf"] * length), 0.85
    tf, Ef, depth = keys["shear_tf"], 1e3 * keys["shear_Ef"], _bonded_depth(keys)
    eps_fu, beta = _design_strain(keys), radians(keys["shear_beta"])
    kv = bond_reduction(keys["fck"], tf, Ef, eps_fu, depth, 2 if scheme == "sides" else 1)
    strain = min(0.004, (0.75 if scheme == "wrap" else kv) * eps_fu)
    crossing = (sin(beta) + cos(beta)) * depth / keys["shear_s"]
    return 2 * tf * keys["shear_wf"] * Ef * strain * crossing, 0.95 if scheme == "wrap" else 0.85


def aci_shear(keys, with_frp=True):
    """And whether the strips are close enough. The app's rule: if not, they earn nothing."""
    d, unit = keys["d"], sqrt(keys["fck"]) * keys["b"] * keys["d"]
    counts = "Asw" in keys and keys["sw"] <= min(d / 2, 610)
    Vs = min(keys["Asw"] * min(keys["fyw"], 420) * d / keys["sw"], 0.66 * unit) if counts else 0
    Vf, psi = _aci_share(keys) if with_frp and "shear_frp" in keys else (0, 0)
    as_stirrups = min(d / 2, 600) / (2 if Vs + Vf > 0.33 * unit else 1)
    close = "shear_wf" not in keys or keys["shear_s"] <= max(as_stirrups, keys["shear_wf"] + d / 4)
    return 0.75 * (aci_concrete(keys) + Vs + close * psi * min(Vf, 0.66 * unit - Vs)), close


def eurocode_concrete(keys, gamma_c):
    b, d, fck = keys["b"], keys["d"], keys["fck"]
    k, rho = min(2, 1 + sqrt(200 / d)), min(0.02, keys["As"] / (b * d))
    stress = keys.get("C_Rc", 0.18) / gamma_c * k * (100 * rho * fck) ** (1 / 3)
    return max(stress, 0.035 * k**1.5 * sqrt(fck)) * b * d


def cracks_cross_the_strips(keys):
    """The app's rule: a crack at 45° must cross half of what it is credited with."""
    if _scheme(keys) not in ("u", "wrap"):
        return True
    beta, z = radians(keys["shear_beta"]), min(0.9 * keys["d"], _bonded_depth(keys))
    sf = keys["shear_s"] * sin(beta)
    return min(sf, 2 * (sf - keys["shear_wf"])) <= z * (sin(beta) + cos(beta))


def _cnr_share(keys):
    """The app's rules: sides earn nothing, z is at most the bonded depth, and rupture caps ffe."""
    if _scheme(keys) == "sides" or not cracks_cross_the_strips(keys):
        return 0
    fck, wf, tf = keys["fck"], keys["shear_wf"], keys["shear_tf"]
    Ef, beta = 1e3 * keys["shear_Ef"], radians(keys["shear_beta"])
    fctm, sf = 1.4 * (fck / 10) ** (2 / 3), keys["shear_s"] * sin(beta)
    kb, z = max(1, sqrt((2 - wf / sf) / (1 + wf / 400))), min(0.9 * keys["d"], _bonded_depth(keys))
    ffdd = 0.8 / 1.2 * sqrt(2 * Ef * 0.03 * kb * sqrt(fck * fctm) / tf)
    ffe = ffdd * (1 - sqrt(Ef * tf / (2 * fctm)) * sin(beta) / (3 * z))
    ffe = min(max(ffe, 0), Ef * _design_strain(keys) / 1.1)
    return z * ffe * 2 * tf * (1 + 1 / tan(beta)) * sin(beta) ** 2 * wf / sf / 1.2


def eurocode_shear(keys, gamma_c, gamma_s, with_frp=True):
    """For each angle of the struts, 45° first: the resistance, and the shear that crushes them."""
    d, fck, cot = keys["d"], keys["fck"], np.linspace(1, keys.get("cot_max", 2.5), 20_001)
    counts = "Asw" in keys and keys["sw"] <= 0.75 * d
    ties = keys["Asw"] / keys["sw"] * 0.9 * d * keys["fyw"] / gamma_s * cot if counts else 0 * cot
    fcd = keys.get("alpha_cc", 1) * fck / gamma_c
    struts = keys["b"] * 0.9 * d * 0.6 * (1 - fck / 250) * fcd / (cot + 1 / cot)
    if with_frp and "shear_frp" in keys:
        ties[0] += _nsm_share(keys, modified_aci) if _scheme(keys) == "nsm" else _cnr_share(keys)
    return np.maximum(eurocode_concrete(keys, gamma_c), np.minimum(ties, struts)), struts
