"""The worked beams, and a beam's design from its keys."""

from nsm_gui.core.design.cases import design_case
from nsm_gui.files.case_file import case_from_keys

EUROCODE, ACI = ROUTES = "eurocode", "aci-440-17"

_SECTION = {
    "check": "beam", "b": 350, "h": 600, "d": 545, "cover": 35, "As": 1257, "fy": 500, "fck": 35,
    "Asw": 100.5, "sw": 200, "fyw": 500, "span": 7000, "g0": 15, "gk": 18, "qk": 17,
}  # fmt: skip
_FRP = {"end": 200, "Ef": 165, "ffk": 2800}
PLAIN = _SECTION | {"technique": "none"}
NSM = _SECTION | _FRP | {"technique": "nsm", "bf": 2, "df": 16, "bars": 3, "bg": 6, "dg": 24}
EBR = _SECTION | _FRP | {"technique": "ebr", "wf": 200, "tf": 1.2, "product": "laminate"}
END_WRAP = {"end_wrap": "u", "end_wf": 600, "end_tf": 0.501, "end_Ef": 230, "end_eps_fu": 0.015}
STRIPS = {
    "shear_frp": "u", "shear_wf": 100, "shear_tf": 0.334, "shear_s": 200, "shear_Ef": 230,
    "shear_eps_fu": 0.015,
}  # fmt: skip
SHEAR_BARS = {
    "shear_frp": "nsm", "shear_bf": 1.4, "shear_df": 10, "shear_bg": 5, "shear_dg": 15,
    "shear_s": 150, "shear_Ef": 165, "shear_eps_fu": 0.016,
}  # fmt: skip
TYPED = dict.fromkeys(("span", "g0", "gk", "qk", "end")) | {
    "actions": "typed", "Mg": 110.25, "Mq": 104.125, "M0": 91.875, "Vg": 63, "Vq": 59.5, "la": 2000,
}  # fmt: skip
SLAB = dict.fromkeys(("Asw", "sw", "fyw", "bars")) | {
    "member": "slab", "b": 1000, "h": 220, "d": 175, "As": "12 @ 150", "pitch": 300, "span": 5000,
    "g0": 5.5, "gk": 7, "qk": 6,
}  # fmt: skip


def case_of(keys, **changes):
    """None takes a key away."""
    given = {key: value for key, value in (keys | changes).items() if value is not None}
    return case_from_keys(given).case


def designed(keys, calibration=None, **changes):
    return design_case(case_of(keys, **changes), calibration)


def by(route, keys, calibration=None, **changes):
    return designed(keys, calibration, model=route, **changes).chosen


def numbers(check):
    record = check.record()
    return record["demand"], record["resistance"]
