"""Beams that are awkward to draw."""

from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.core.members.case import DesignCase

PLAIN = {
    "span": 6000, "g0": 10, "gk": 12, "qk": 10, "b": 300, "h": 500, "d": 450, "cover": 30,
    "fck": 30, "As": "3 x 20", "fy": 500, "Asw": "2 x 10", "sw": 200, "fyw": 500,
    "bf": 2, "df": 10, "bars": 3, "bg": 5, "dg": 15, "end": 300, "Ef": 165, "ffk": 2800,
}  # fmt: skip
BONDED = {"technique": "ebr", "product": "laminate", "wf": 160, "tf": 1.2}
TEE = {"b_eff": 1200, "hf": 120}
TYPED = {"actions": "typed", "Mg": 60, "Mq": 50, "M0": 40, "Vg": 40, "Vq": 30, "la": 1500}
HOGGING = TYPED | {"moment": "hogging"}
SLAB = {"member": "slab", "b": 1000, "h": 200, "d": 165, "As": "12 @ 125", "pitch": 250}
_IN_SHEAR = {"shear_s": 250, "shear_Ef": 230, "shear_eps_fu": 0.015}
U_STRIPS = _IN_SHEAR | {"shear_frp": "u", "shear_wf": 100, "shear_tf": 0.5}
SIDE_BARS = _IN_SHEAR | {
    "shear_frp": "nsm", "shear_bf": 2, "shear_df": 10, "shear_bg": 5, "shear_dg": 15,
    "shear_beta": 45,
}  # fmt: skip
END_WRAPS = BONDED | {
    "end_wrap": "u", "end_wf": 400, "end_tf": 0.5, "end_Ef": 230, "end_eps_fu": 0.015,
}  # fmt: skip


def point_loads(*places, gk=112.5, qk=22.5):
    loads = ({"at": at, "gk": gk, "qk": qk} for at in places)
    return {f"P{n}_{key}": value for n, load in enumerate(loads, 1) for key, value in load.items()}


def designed(*changes, customary=False, **more):
    values = dict(PLAIN)
    for change in (*changes, more):
        values |= change
    values = {k: v if isinstance(v, str) else float(v) for k, v in values.items() if v is not None}
    return design_beam(DesignCase("Beam", "beam", values, customary))


AWKWARD = {
    "no FRP or cover": ({"technique": "none", "cover": None, "Asw": None}, point_loads(3000)),
    "deep and narrow": ({"b": 150, "h": 1400, "d": 1300, "As": "6 x 25", "bars": 2}, SIDE_BARS),
    "wide and shallow": ({"b": 2000, "h": 220, "d": 170, "As": 3000, "bars": 10, "end": 0},),
    "T with everything": (TEE, END_WRAPS, U_STRIPS, point_loads(100, 300, 500, 5900)),
    "very wide T": (TEE, {"b_eff": 3000, "bars": 1, "end": 2800}, point_loads(5700, 5900)),
    "narrow hogging T": (HOGGING, U_STRIPS, {"b": 200, "h": 900, "d": 840, "b_eff": 320, "hf": 90}),
    "wide hogging T": (HOGGING, TEE, {"b_eff": 2400, "bars": 10, "As": "10 x 16"}),
    "hogging slab": (HOGGING, SLAB, BONDED),
    "slab": (SLAB, {"shape": "round", "df": 8, "bg": 12}),
}
