"""Whether the FRP can be built."""

from math import radians, sin


def _groove_suits(keys, prefix):
    shape, df = keys.get(prefix + "shape", "rectangular"), keys[prefix + "df"]
    width = 1.5 * df if shape == "round" else 3 * keys.get(prefix + "bf", df)
    return width <= keys[prefix + "bg"] and 1.5 * df <= keys[prefix + "dg"] <= keys["cover"]


def _bars_fit(keys):
    bg, dg = keys["bg"], keys["dg"]
    if "pitch" in keys:
        return keys["pitch"] - bg > 2 * dg
    face = keys.get("b_eff", keys["b"]) if keys.get("moment") == "hogging" else keys["b"]
    return keys["bars"] * bg + (keys["bars"] - 1) * 2 * dg + 2 * 4 * dg < face


def can_be_built(keys):
    """The random beams leave room for their steel."""
    rules = []
    if keys["technique"] == "nsm":
        rules += [_groove_suits(keys, ""), _bars_fit(keys)]
    if "pitch" in keys:  # the app's rule
        rules.append(keys["pitch"] <= min(5 * keys["h"], keys.get("span", 1e9) / 5))
    if keys.get("shear_frp") == "nsm":
        clear = keys["shear_s"] * sin(radians(keys["shear_beta"])) - keys["shear_bg"]
        rules += [_groove_suits(keys, "shear_"), clear > 2 * keys["shear_dg"]]
    return all(rules)
