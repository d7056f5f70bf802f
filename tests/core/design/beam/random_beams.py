"""Seeded beams, loaded to about what they can carry, so that checks pass and fail."""

from math import radians, sin
from random import Random

FIBRES = {"carbon": (150, 240, 0.012), "glass": (40, 80, 0.02), "aramid": (70, 120, 0.018)}


def random_beam(seed, **fixed):
    """``fixed`` may choose the technique, the member, the actions and shear_frp."""
    r = Random(seed)
    kind = {
        "technique": r.choice(["nsm"] * 5 + ["ebr"] * 4 + ["none"]),
        "member": r.choice(["beam"] * 6 + ["slab"]),
        "actions": r.choice(["span"] * 4 + ["typed"]),
        "shear_frp": r.choice(["none"] * 4 + ["u", "sides", "wrap", "nsm"]),
    } | fixed
    scheme = kind.pop("shear_frp")
    keys = {"check": "beam", **kind}
    keys |= _section(r, keys["member"] == "slab")
    keys |= _loads(r, keys)
    keys |= _frp(r, keys)
    if scheme != "none" and keys["member"] == "beam":
        keys |= _shear_frp(r, keys, scheme)
        if "Asw" in keys and seed % 3:  # or else flat struts would outdo the FRP at 45°
            keys["Asw"] /= 5
    if r.random() < 0.15:
        keys |= {
            "gamma_G": r.uniform(1.2, 1.4), "gamma_Q": r.uniform(1.3, 1.6),
            "psi_1": r.uniform(0.2, 0.9), "psi_2": r.uniform(0, 0.8),
            "gamma_c": r.uniform(1.3, 1.6), "gamma_s": r.uniform(1.1, 1.2),
            "gamma_cA": r.uniform(1, 1.3), "gamma_sA": r.uniform(1, 1.1),
            "alpha_cc": r.uniform(0.85, 1), "C_Rc": r.uniform(0.15, 0.18),
            "cot_max": r.uniform(1.5, 3), "live_load": "sustained", "Es": r.uniform(195, 210),
        }  # fmt: skip
    return keys


def _section(r, is_slab):
    h = r.uniform(160, 300) if is_slab else r.uniform(300, 900)
    b = 1000.0 if is_slab else r.uniform(220, 500)
    d = h - r.uniform(50, 65)
    keys = {
        "b": b, "h": h, "d": d, "cover": 35.0, "fy": r.uniform(280, 550),
        "fck": r.choice([r.uniform(17, 22), r.uniform(22, 50), r.uniform(22, 50)]),
        "As": b * d * r.choice([r.uniform(0.003, 0.01)] * 3 + [r.uniform(0.01, 0.03)]),
        "exposure": r.choice(["interior", "exterior", "aggressive"]),
    }  # fmt: skip
    if r.random() < 0.4:
        keys |= {"As2": keys["As"] * r.uniform(0.1, 0.7), "d2": r.uniform(30, 55)}
    if not is_slab and r.random() < 0.4:
        keys |= {"b_eff": b * r.uniform(1.2, 4), "hf": h * r.uniform(0.06, 0.25)}
    if not is_slab and r.random() < 0.85:
        legs = r.choice([57.0, 101.0, 157.0, 452.0])
        keys |= {"Asw": legs, "sw": d * r.uniform(0.15, 0.85), "fyw": r.uniform(250, 550)}
    return keys


def _loads(r, keys):
    span = keys["h"] * r.uniform(6, 22)
    moment = keys["As"] * keys["fy"] * 0.75 * keys["d"] * r.uniform(0.45, 1.0) / 1e6
    permanent, installed = r.uniform(0.3, 0.97), r.uniform(0, 1)
    has_frp = keys["technique"] != "none"
    if keys["actions"] == "typed":
        shear = 4e3 * moment / span
        found = {
            "Mg": permanent * moment, "Mq": (1 - permanent) * moment,
            "M0": installed * permanent * moment, "moment": r.choice(["sagging", "hogging"]),
            "Vg": permanent * shear, "Vq": (1 - permanent) * shear,
        }  # fmt: skip
        if r.random() < 0.3:
            found |= {
                "demand": moment * r.uniform(1.2, 1.7),
                "Vdemand": shear * r.uniform(1.2, 1.7),
            }
        if has_frp:
            found["la"] = keys["d"] + r.uniform(-100, 1500)
        if keys["technique"] == "ebr" and r.random() < 0.7:
            found |= {"Vend": shear * r.uniform(0.3, 1.3), "Mend": moment * r.uniform(-0.6, 0.3)}
        return found
    count = r.choice([0, 0, 0, 1, 2, 4])
    line = 8e6 * moment / span**2 * (0.4 if count else 1)
    found = {"span": span, "gk": permanent * line, "qk": (1 - permanent) * line}
    found["g0"] = installed * found["gk"]
    for n in range(1, count + 1):
        force, share = 3.4e3 * moment / span / count, r.random()
        found[f"P{n}_at"] = span * r.uniform(0.04, 0.96)
        found |= {f"P{n}_gk": share * force, f"P{n}_qk": (1 - share) * force}
        if r.random() < 0.5:
            found[f"P{n}_g0"] = installed * share * force
    if has_frp:
        found["end"] = r.choice([r.uniform(0, 150), span * r.uniform(0, 0.3)])
    return found


def _material(r, fibre, prefix=""):
    low, high, strain = FIBRES[fibre]
    keys = {"fibre": fibre, "Ef": r.uniform(low, high), "eps_fu": strain * r.uniform(0.5, 1.3)}
    return {prefix + key: value for key, value in keys.items()}


def _frp(r, keys):
    if keys["technique"] == "none":
        return {}
    found = _nsm(r) if keys["technique"] == "nsm" else _bonded(r, keys)
    if keys["member"] == "slab":
        found.pop("bars", None)
        found["pitch"] = r.uniform(150, 400)
    if r.random() < 0.8:
        found["ffk"] = 1e3 * found["Ef"] * found.pop("eps_fu")
    else:
        found["ffk"] = 1e3 * found["Ef"] * found["eps_fu"] * r.uniform(1, 1.2)
    return found | ({"eps_0": r.uniform(0, 0.0015)} if r.random() < 0.1 else {})


def _nsm(r):
    bf, df = r.uniform(1.2, 3), r.uniform(10, 20)
    keys = {
        "bf": bf, "df": df, "bg": bf * r.uniform(3, 3.3), "dg": df * r.uniform(1.5, 1.7),
        "bars": r.randint(1, 4), "Ef": r.uniform(125, 180), "eps_fu": r.uniform(0.015, 0.017),
        "bond": r.choice(["sa-every-limit-state"] * 3 + ["sa", "aci-modified", "aci"]),
    }  # fmt: skip
    if r.random() < 0.25:
        keys |= _material(r, r.choice(list(FIBRES))) | {
            "factors": "typed", "gamma_f": r.uniform(1.2, 2.5), "tau_d": r.uniform(1, 3),
            "eta": r.uniform(0.2, 0.5), "eta_c": r.uniform(0.5, 0.9), "eta_b": r.uniform(0.1, 0.4),
        }  # fmt: skip
        if r.random() < 0.5:
            del keys["bf"]
            df = r.uniform(6, 12)
            keys |= {"shape": r.choice(["round", "square"]), "df": df, "bg": 2 * df, "dg": 2 * df}
    return keys


def _bonded(r, keys):
    product, is_slab = r.choice(["laminate", "sheet"]), keys["member"] == "slab"
    found = _material(r, r.choice(["carbon", *FIBRES])) | {
        "product": product,
        "wf": r.uniform(50, 150) if is_slab else keys["b"] * r.uniform(0.15, 1),
        "tf": r.uniform(1, 2.8) if product == "laminate" else r.uniform(0.11, 1),
    }
    is_under_a_flange = keys.get("moment") == "hogging" and "hf" in keys
    if not (is_slab or is_under_a_flange) and r.random() < 0.4:
        found |= {
            "end_wrap": "u",
            "end_wf": keys["h"] * r.uniform(0.3, 1.1),
            "end_tf": r.uniform(0.2, 1.5),
        }
        found |= _material(r, r.choice(list(FIBRES)), "end_")
    return found


def _shear_frp(r, keys, scheme):
    beta, d = r.choice([90.0, 90.0, 45.0, r.uniform(45, 90)]), keys["d"]
    s = d * r.uniform(0.15, 0.6)
    found = {"shear_frp": scheme, "shear_beta": beta, "shear_s": s}
    if r.random() < 0.3:
        found["shear_dfv"] = (d - keys.get("hf", 0)) * r.uniform(0.5, 1)
    if scheme == "nsm":
        df = r.uniform(10, 20)
        found |= {"shear_bf": 1.4, "shear_df": df, "shear_bg": 5.0, "shear_dg": 1.55 * df}
        return found | {"shear_Ef": r.uniform(125, 180), "shear_eps_fu": 0.016}
    found |= {"shear_wf": s * sin(radians(beta)) * r.uniform(0.2, 1)}
    found |= {"shear_tf": r.uniform(0.11, 1)}
    return found | _material(r, r.choice(["carbon", *FIBRES]), "shear_")
