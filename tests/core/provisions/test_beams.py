"""Barros, Dias and Lima (2007) and D'Antino and Pisani (2017)."""

import numpy as np
import pandas as pd
import pytest

from nsm_gui import design
from nsm_gui.core.calibration.assessment import AssessmentOptions, assess
from nsm_gui.core.mechanics import layered
from nsm_gui.core.specimens.checks import check_table
from nsm_gui.files.examples import flexure_beams, nsm_beams, shear_beams
from tests.support import LIMIT_STATES, ROOT, terms_of

FLEXURE_PRINTED = pd.read_csv(ROOT / "data" / "flexure_beams.csv")
SHEAR_PRINTED = pd.read_csv(ROOT / "data" / "shear_beams.csv").dropna(subset="Vf_exp_kN")
EBR_ROWS = np.flatnonzero(FLEXURE_PRINTED["system"].str.startswith("EBR"))
NSM_ROWS = np.flatnonzero(FLEXURE_PRINTED["system"] == "NSM")


def inputs_of(table, rows):
    return {f.name: table.values(f.name)[rows] for f in table.fields if f.numeric}


def beams(rows):
    return inputs_of(flexure_beams(), rows) | {"eps_0": 0.0}


def design_terms(model, row):
    printed, beam = FLEXURE_PRINTED.loc[row], beams(row)
    keys = {key: beam[key] for key in ("b", "h", "d", "As", "fy", "fcm", "tf")} | {
        "check": "flexure", "technique": "ebr", "model": model, "stirrups": "ample",
        "wf": beam["nf"] * beam["bf"], "Ef": printed["Ef_design_MPa"] / 1000, "ffk": 5000,
        "eps_fu": printed["eps_fu_design"],
    }  # fmt: skip
    return design(keys).chosen.working.values


@pytest.mark.parametrize("mode", ["design", "mean"])
@pytest.mark.parametrize("guide", ["fib", "ACI"])
@pytest.mark.parametrize("row", EBR_ROWS)
def test_stress_block_with_bonded_frp(mode, guide, row):
    printed, model = FLEXURE_PRINTED.loc[row], f"{guide.lower()}-ebr"
    terms = design_terms(model, row) if mode == "design" else terms_of(model, beams(row))
    # The source keeps phi at 0.9 throughout.
    moment = terms["M_b"] * 0.9 / terms.get("phi", 0.9) / 1e6
    assert 1000 * terms["eps_fe"] == pytest.approx(printed[f"eps_{guide}_{mode}_permil"], abs=0.01)
    assert moment == pytest.approx(printed[f"M_{guide}_{mode}_kNm"], abs=0.01)
    assert 2 * moment / 0.3 == pytest.approx(printed[f"P_{guide}_{mode}_kN"], abs=0.1)


def test_stress_block_with_nsm():
    terms = terms_of("barros-nsm", beams(NSM_ROWS))
    assert 100 * terms["rho_eq"] == pytest.approx([0.28, 0.49, 0.73], abs=0.006)
    assert 1000 * terms["eps_fe"] == pytest.approx([14.79, 13.63, 12.28], abs=0.01)
    assert terms["M_b"] / 1e6 == pytest.approx([9.41, 14.88, 20.50], abs=0.01)
    given = terms_of("barros-nsm", beams(NSM_ROWS))
    given["eps_fe"] = np.array([17, 10.19, 5.55]) / 1000
    assert beams(NSM_ROWS)["Mu"] / given["M_b"] == pytest.approx([1.18, 1.10, 1.02], abs=0.01)


@pytest.mark.parametrize(
    ("model", "moments"),
    [
        ("aci-nsm", [8.30, 14.98, 21.82]),
        ("csa-nsm", [6.56, 11.60, 17.08]),
        ("tr55-nsm", [9.16, 13.83, 18.47]),
        ("cnr-nsm", [7.63, 13.48, 19.30]),
    ],
)
def test_strain_limits(model, moments):
    inputs = beams(NSM_ROWS) | {"d": np.full(3, 142.0), "fy": 788.0, "eps_fu": 2740 / 158_800}
    state = LIMIT_STATES[model]
    assert state.resistance({name: inputs[name] for name in state.inputs}) / 1e6 == pytest.approx(
        moments, rel=0.01
    )


def test_tr55_anchorage_against_the_pullout_tests(published):
    bars = inputs_of(published, np.flatnonzero(published.columns["failure_mode"] != "F"))
    tensile = 0.3 * (bars["fcm"] - 8) ** (2 / 3)
    terms = terms_of("tr55-nsm", bars | {"nf": 1, "fctm": tensile, "la": bars["Lb"]})
    ratios = bars["Fmax"] / (terms["eps_max"] * bars["Ef"] * bars["Af"])
    lengths, ratios = terms["l_db"][~np.isnan(ratios)], ratios[~np.isnan(ratios)]
    assert (len(ratios), round(ratios.mean(), 2), round(ratios.std(ddof=1) / ratios.mean(), 2)) == (
        74,
        2.38,
        0.28,
    )
    assert (round(lengths.min()), round(lengths.max())) == (58, 368)


STIFFENING = {
    "R": layered.Cracking(0.6, 5, 0.4, 15, 0.0025),
    "S1": layered.Cracking(0.7, 10, 0.3, 20, 0.0272),
    "S2": layered.Cracking(0.7, 10, 0.4, 15, 0.0143),
    "S3": layered.Cracking(0.7, 10, 0.3, 20, 0.0023),
}
SERVICE_AND_FINAL = [
    (27.3, 33.3),
    (40.7, 71.9),
    (41.2, 73.2),
    (41.2, 68.7),
    (39.8, 47.0),
    (60.7, 110.4),
    (61.7, 114.1),
    (61.7, 110.7),
    (55.9, 66.6),
    (76.0, 135.4),
    (77.4, 139.6),
    (77.4, 139.5),
]


@pytest.mark.parametrize("row", range(12))
def test_layered_analysis(row):
    printed, beam = FLEXURE_PRINTED.loc[row], inputs_of(flexure_beams(), row)
    plain = printed["system"] == "R"
    materials = layered.LayeredMaterials(
        36_100,
        2.56 if plain else 3.16,
        STIFFENING["R" if plain else printed["series"]],
        printed["fsu_MPa"],
    )
    curve = layered.moment_curvature(beam, materials, 1.0 if plain else beam["eps_fu"])
    deflection, load = layered.force_deflection(*curve, 900, 300)
    assert (np.interp(2.25, deflection, load) / 1000, load[-1] / 1000) == pytest.approx(
        SERVICE_AND_FINAL[row], rel=0.02
    )


@pytest.mark.parametrize(("row", "load", "strain"), [(5, 93.3, 0.01115), (9, 96.6, 0.00584)])
def test_the_curve_is_cut_at_the_strain_limit(row, load, strain):
    materials = layered.LayeredMaterials(
        36_100, 3.16, STIFFENING[FLEXURE_PRINTED["series"][row]], 765
    )
    _, moment = layered.moment_curvature(inputs_of(flexure_beams(), row), materials, strain)
    assert 2 * moment[-1] / 300e3 == pytest.approx(load, rel=0.02)


def shear_terms(model, **changes):
    strips = inputs_of(shear_beams(), SHEAR_PRINTED.index.to_numpy())
    terms = terms_of(model, strips | changes)
    terms["V_f"] = strips["Vf"]
    return terms


@pytest.mark.parametrize(
    ("angle", "ours"),
    [
        (45, [10.48, 20.48, 8.86, 16.62]),
        (40, [12.49, 24.41, 10.56, 19.81]),
        (35, [14.96, 29.26, 12.66, 23.74]),
        ("theta_exp", [10.48, 24.41, 11.34, 18.14]),
    ],
)
def test_shear_by_cnr(angle, ours):
    changes = {} if angle == "theta_exp" else {"theta": np.radians(angle)}
    terms = shear_terms("cnr-shear", **changes)
    assert terms["V"] / 1000 == pytest.approx(ours, abs=0.02)
    assert terms["V"] / 1000 == pytest.approx(SHEAR_PRINTED[f"V_CNR_{angle}_kN"], rel=0.02)
    for symbol, values in {
        "f_ct": [3.598, 3.598, 3.995, 3.995],
        "k_b": [1.326, 1.279, 1.260, 1.138],
        "G": [0.484, 0.467, 0.525, 0.474],
        "f_fdd": [709.0, 696.2, 737.9, 701.1],
        "L_e": [134.5, 134.5, 127.7, 127.7],
        "f_fe": [580.1, 569.1, 456.5, 431.5],
    }.items():
        assert terms[symbol] == pytest.approx(values, rel=0.002)


@pytest.mark.parametrize(
    ("guide", "ours", "strains", "slack", "ratios"),
    [
        (
            "ACI",
            [16.99, 33.84, 17.67, 34.99],
            [2.503, 2.502, 2.423, 2.418],
            0.05,
            [0.64, 0.93, 1.05, 0.96],
        ),
        (
            "fib",
            [24.01, 38.86, 20.45, 30.99],
            [4.616, 3.749, 3.657, 2.794],
            0.1,
            [0.45, 0.81, 0.91, 1.09],
        ),
    ],
)
def test_shear_by_aci_and_fib(guide, ours, strains, slack, ratios):
    terms = shear_terms(f"{guide.lower()}-shear")
    assert terms["V"] / 1000 == pytest.approx(ours, abs=0.02)
    assert terms["V"] / 1000 == pytest.approx(SHEAR_PRINTED[f"V_{guide}_kN"], abs=slack)
    strain = terms["eps_fe"] if guide == "ACI" else np.minimum(terms["eps_b"], terms["eps_r"])
    assert 1000 * strain == pytest.approx(strains, rel=0.002)
    assert terms["V_f"] / terms["V"] == pytest.approx(ratios, abs=0.006)


def test_gains_and_the_usual_models_of_the_shear_beams():
    found = assess(shear_beams())
    assert [model.scores.n for model in found.models] == [4, 4, 4]
    for technique, gain in (("EBR", 54), ("NSM", 83)):
        assert (
            round(
                100 * np.mean([g.ratio for g in found.gains if g.technique.startswith(technique)])
            )
            == gain
        )


def test_inferred_inputs_are_marked():
    inferred = {f.field: len(f.rows) for f in check_table(flexure_beams()) if f.level == "inferred"}
    of_the_frp = {"Af": 9, "df": 9, "nf": 9, "bg": 3, "dg": 3}
    assert inferred == {"h": 12, "d": 12, "As": 12, "span": 12, "a": 12, **of_the_frp}
    assert all(
        f.level == "inferred"
        for table in (flexure_beams(), shear_beams())
        for f in check_table(table)
    )


GUIDES = ("predicted ACI", "predicted CSA", "predicted TR55", "predicted CNR")


def test_the_155_beams():
    scores = [
        m.scores
        for m in assess(nsm_beams(), options=AssessmentOptions(GUIDES, inverse=True)).models
    ]
    assert [s.n for s in scores] == [155] * 4
    assert [s.mean for s in scores] == pytest.approx([1.02, 0.90, 0.70, 0.55], abs=0.006)
    assert [100 * s.cov * s.mean for s in scores] == pytest.approx(
        [32.51, 29.10, 28.86, 27.10], abs=0.05
    )
    assert [100 * s.cov for s in scores] == pytest.approx([31.74, 32.40, 41.13, 49.45], abs=0.05)
    assert [100 * s.cov_ref for s in scores] == pytest.approx(
        [32.60, 30.84, 41.58, 52.82], abs=0.05
    )


@pytest.mark.parametrize("column", ["l_over_d", "fcm_MPa", "rho_s_mech", "rho_f_mech"])
def test_the_155_beams_by_range(column):
    printed = pd.read_csv(ROOT / "tests/core/provisions/dantino_pisani_table_2.csv").query(
        "column == @column"
    )
    found = assess(nsm_beams(), options=AssessmentOptions(GUIDES, inverse=True, group_by=column))
    for model, guide in zip(found.models, ("ACI", "CSA", "TR55", "CNR"), strict=True):
        scores = [s for _, s in model.groups]
        assert [s.n for s in scores] == list(printed["n"])
        assert [s.mean for s in scores] == pytest.approx(printed[f"{guide}_mean"], abs=0.006)
        assert [100 * s.cov for s in scores] == pytest.approx(printed[f"{guide}_cov"], abs=0.05)
        # The printed ranges divide by N.
        assert [100 * s.cov_ref * np.sqrt(1 - 1 / s.n) for s in scores] == pytest.approx(
            printed[f"{guide}_cov_ref"], abs=0.05
        )
