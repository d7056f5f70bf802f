import json

import pytest

from nsm_gui import save_specimens
from tests.core.design.tables import BAR, bond_tests, pullouts
from tests.core.design.tables import errors as ratios
from tests.files.sheets import write_text
from tests.support import ANCHORAGE, PULLOUT_CSV, case_file


def test_design_json_and_report(nsm, tmp_path):
    status, output, errors = nsm(
        "design", case_file(tmp_path / "c.toml", ANCHORAGE), "--json", "-o", tmp_path / "r.docx"
    )
    result = json.loads(output)
    assert (status, result["governing"]) == (0, "concrete")
    assert [
        result[key] for key in ("resistance", "required_length", "utilisation")
    ] == pytest.approx([35.79, 216.3, 0.5588], rel=0.001)
    assert result["warnings"][0] in errors
    assert (tmp_path / "r.docx").exists()


def test_design_with_calibrated_factors_as_text(nsm, tmp_path):
    keys = ANCHORAGE | {"factors": "calibrated", "tests": str(PULLOUT_CSV), "demand": 36}
    status, output, _ = nsm("design", case_file(tmp_path / "c.toml", keys))
    assert status == 0
    assert output.startswith("FAIL: utilisation 1.03")
    assert "eta_c = 0.66" in output


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("demnad = 3", "demnad: there is no such key; did you mean demand"),
        ("Lb = 3", "not valid TOML"),
        ("[bars]", "bars: must be a number"),
    ],
)
def test_a_bad_case(nsm, tmp_path, extra, message):
    path = case_file(tmp_path / "c.toml", ANCHORAGE)
    path.write_text(path.read_text() + extra)
    status, output, errors = nsm("design", path)
    assert (status, output) == (2, "")
    assert "c.toml" in errors
    assert message in errors


def test_assess_json(nsm):
    (model,) = json.loads(nsm("assess", "--model", "sa-bar", "--json")[1])["models"]
    assert [model[key] for key in ("n", "mean", "cov", "mae", "rmse")] == pytest.approx(
        [102, 1.3092, 0.3987, 11.058, 14.749], abs=5e-4
    )


def test_a_formula_is_refitted_saved_calibrated_and_used_in_design(nsm, tmp_path):
    modes = [f"--mode={mode}" for mode in ("C", "A", "F/A", "A/C")]
    formula = ["--formula", "t * Lb * pf", "--coefficient", "t=1", *modes]
    _, output, _ = nsm(
        "assess",
        *formula,
        "--refit",
        "log",
        "--model",
        "aci",
        "--json",
        "--save",
        tmp_path / "p.nsmproj",
    )
    refit = json.loads(output)["refits"][-1]
    assert refit["coefficients"]["t"] == pytest.approx(6.9 * 2.718282**0.15383, rel=1e-4)
    nsm(
        "calibrate",
        tmp_path / "p.nsmproj",
        "--model",
        "rupture",
        "--model",
        refit["model"],
        "--save",
        tmp_path / "p.nsmproj",
    )
    keys = ANCHORAGE | {"factors": "calibrated", "tests": "p.nsmproj", "model": refit["model"]}
    result = json.loads(nsm("design", case_file(tmp_path / "c.toml", keys), "--json")[1])
    assert result["resistance"] == pytest.approx(0.22 * refit["coefficients"]["t"] * 0.4 * 42.8)


def test_a_comparison_table_calibrates_directly(nsm, tmp_path):
    rows = [
        ["Measured (kN)", "Predicted (N)"],
        *([10 * r, 10_000] for r in (0.85, 0.88, 0.92, 0.97, 1.05, 1.18, 1.40, 1.75)),
    ]
    (found,) = json.loads(
        nsm("calibrate", write_text(tmp_path / "t.csv", rows), "--json", "--trust")[1]
    )["factors"]
    assert found["value"] == pytest.approx(0.534, abs=5e-4)
    assert found["interval"][0] < found["value"] < found["interval"][1]
    assert found["interval_by_study"] is None


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("assess --example nsm-beams --inverse --group-by shape", "Ratios are prediction / test"),
        ("assess --example shear-beams", "EBR U strips 4 54"),
        ("assess --property ffu", "EN 1990 D7"),
        ("calibrate --example flexure-beams --trust --model fib-ebr", "Methods side by side"),
    ],
)
def test_text_output(nsm, arguments, expected):
    status, output, _ = nsm(*arguments.split())
    assert status == 0
    assert expected in " ".join(output.split())


def test_a_report_never_replaces_its_own_data(nsm, published, tmp_path):
    save_specimens(published, tmp_path / "t.xlsx")
    assert (
        "replace its own data" in nsm("report", tmp_path / "t.xlsx", "-o", tmp_path / "t.xlsx")[2]
    )


def test_design_gives_beta_at_a_new_laboratory(nsm, tmp_path):
    path = case_file(tmp_path / "c.toml", ANCHORAGE)
    rupture = json.loads(nsm("design", path, "--json")[1])["factors_used"][0]
    assert rupture["beta_new_laboratory"] == pytest.approx(3.34, abs=0.01)
    _, output, warnings = nsm("design", path, "--method", "predictive")
    assert "FRP rupture 1.4 32 5 3.34 3.8" in " ".join(output.split())
    assert "--method has no effect" in warnings


def test_design_names_the_option_that_gives_a_verdict(nsm, tmp_path):
    save_specimens(bond_tests(pullouts(ratios(6))), tmp_path / "few.csv")
    path = case_file(tmp_path / "c.toml", BAR | {"tests": "few.csv"})
    assert "Run it with --method predictive." in nsm("design", path)[1]
    assert json.loads(nsm("design", path, "--json")[1])["remedies"][0]["id"] == "predictive"
    result = json.loads(nsm("design", path, "--json", "--method", "predictive")[1])
    assert (result["passes"], result["remedies"]) == (True, [])
    assert "“Predictive”" in result["factor_source"]
