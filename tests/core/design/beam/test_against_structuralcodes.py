"""The Eurocode route, from a case's keys. Needs the optional extra ``peers``."""

import math

import numpy as np
import pytest

from tests.core.design.beam.beams import EUROCODE, by
from tests.core.design.beam.random_beams import random_beam

peer = pytest.importorskip("tests.core.mechanics.peer_sections")
ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004.shear")


def close(value):
    return pytest.approx(value, rel=0.005)


def peer_moment(keys, gamma_c, gamma_s, limit=1.0, **frp):
    has_flange = "hf" in keys and keys.get("moment") != "hogging"
    section = {key: keys[key] for key in ("b", "h", "d", "As")} | {
        "fcm": keys.get("alpha_cc", 1) * keys["fck"] / gamma_c, "fy": keys["fy"] / gamma_s,
        "Es": 1e3 * keys.get("Es", 200), "As2": keys.get("As2", 1e-6), "d2": keys.get("d2", 30),
        "b_eff": keys["b_eff"] if has_flange else math.nan,
        "hf": keys["hf"] if has_flange else math.nan,
        "Af": 1e-6, "df": keys["d"], "Ef": 1e3, "eps_0": 0, **frp,
    }  # fmt: skip
    return peer.peer_moment({name: [value] for name, value in section.items()}, 0, limit)


@pytest.mark.exhaustive(unless={"seed": range(2)})
@pytest.mark.parametrize("seed", range(16))
def test_the_section_with_and_without_frp(seed):
    """The FRP's strain limit and initial strain are ours, as the peer has no rule for them."""
    keys = random_beam(seed, technique=("nsm", "ebr")[seed % 2], member="beam", actions="typed")
    result = by(EUROCODE, keys, la=keys["d"] + 1000)
    design = keys.get("gamma_c", 1.5), keys.get("gamma_s", 1.15)
    accident = keys.get("gamma_cA", 1.2), keys.get("gamma_sA", 1)
    frp = {"Af": result.term("A_f"), "df": result.term("d_f"), "eps_0": result.term("eps_0")}
    plain = peer_moment(keys, *design)
    strengthened = peer_moment(keys, *design, result.term("eps_fd"), Ef=1e3 * keys["Ef"], **frp)
    assert (result.term("M_p"), result.term("M_S")) == close((plain, strengthened))
    assert result.check("bending").resistance == close(max(plain, strengthened))
    assert result.check("without-frp").resistance == close(peer_moment(keys, *accident))


def test_those_beams_have_flanges_and_top_bars():
    beams = [random_beam(seed, member="beam", actions="typed") for seed in range(16)]
    kinds = {("hf" in keys and keys["moment"] == "sagging", "As2" in keys) for keys in beams}
    assert len(kinds) == 4


@pytest.mark.parametrize("seed", range(40))
def test_the_three_shear_resistances(seed):
    keys = random_beam(seed, technique="none", member="beam", shear_frp="none")
    keys |= {"Asw": (57, 157, 452)[seed % 3], "sw": keys["d"] * (0.2 + seed / 80), "fyw": 500}
    b, d, fck, gamma_c = keys["b"], keys["d"], keys["fck"], keys.get("gamma_c", 1.5)
    fcd, area = keys.get("alpha_cc", 1) * fck / gamma_c, b * keys["h"]

    def truss(cot):
        theta = min(max(math.degrees(math.atan(1 / cot)), 21.8), 45)
        ties = ec2.VRds(keys["Asw"], keys["sw"], 0.9 * d, theta, 500, 90, keys.get("gamma_s", 1.15))
        return ties, ec2.VRdmax(b, 0.9 * d, fck, theta, 0, area, fcd)

    result = by(EUROCODE, keys, cot_max=None, C_Rc=None)
    concrete = ec2.VRdc(fck, d, keys["As"], b, 0, area, fcd, gamma_c=gamma_c)
    best = max(min(truss(cot)) for cot in np.linspace(1, 2.5, 751))
    assert result.term("V_c") == close(concrete)
    assert (result.term("V_s"), result.term("V_m")) == close(truss(result.term("k_t")))
    assert result.check("shear").resistance == close(max(concrete, best))
