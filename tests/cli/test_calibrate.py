import csv
import io
import json
import subprocess
import sys

import pytest

from tests.support import PULLOUT_CSV, SMALL_CSV


def test_specimens_prints_the_published_table(nsm):
    status, output, errors = nsm("specimens")
    expected = list(csv.DictReader(io.StringIO(PULLOUT_CSV.read_text())))
    printed = [
        {header: row[header] for header in expected[0]}
        for row in csv.DictReader(io.StringIO(output))
    ]
    assert (status, printed) == (0, expected)
    assert "shallower" in errors


def test_json_keys_and_values(nsm):
    status, output, _ = nsm("calibrate", "--json")
    factors = json.loads(output)["factors"]
    assert (status, len(factors)) == (0, 23)
    assert sum(len(left["rows"]) for left in factors[0].pop("left_out")) == 96
    assert factors[0] == {
        "rows_read": 128,
        "limit_state": "rupture",
        "concrete_class": None,
        "symbol": "gamma_f",
        "value": pytest.approx(1.4001, abs=5e-4),
        "n": 32,
        "achieved_beta": pytest.approx(3.64, abs=5e-3),
        "beta_sample": pytest.approx(3.64, abs=0.01),
        "beta_new_laboratory": pytest.approx(3.34, abs=0.01),
        "studies": 5,
        "share_between_studies": pytest.approx(0.35, abs=0.005),
        "only_modes": None,
        "with_every_row": None,
        "standard_error": None,
        "printed": 1.4,
    }


@pytest.mark.parametrize(
    ("options", "value"),
    [
        ("--model aci --beta 3.3", 2.1627),
        ("--model aci --reliability-class rc3", 1.4524),
        ("--model aci --beta 3.04 --alpha-r 1", 1.7723),
        ("--model rupture --method exact", 1.4380),
        ("--model sa-debonding --gamma-c 1", 0.2893 / 1.5**0.6),
    ],
)
def test_options(nsm, options, value):
    _, output, _ = nsm("calibrate", PULLOUT_CSV, "--json", *options.split())
    assert json.loads(output)["factors"][0]["value"] == pytest.approx(value, abs=5e-4)


def test_the_table_shows_printed_values_beside_ours(nsm):
    assert "rupture gamma_f 32 1.4001 3.64 1.40" in " ".join(nsm("calibrate")[1].split())


def test_limit_states_without_factors_are_explained(nsm, tmp_path):
    (tmp_path / "t.csv").write_text(SMALL_CSV)
    status, output, errors = nsm("calibrate", tmp_path / "t.csv", "--json")
    assert status == 0
    assert "FRP rupture has no factor: too few" in errors
    assert json.loads(output)["limit_states"][4]["left_out"][-1] == {
        "reason": "no value of fcm",
        "rows": [5],
        "sheet_rows": [6],
        "detail": None,
        "cells": None,
    }
    assert nsm("calibrate", tmp_path / "t.csv", "--model", "rupture")[:2] == (2, "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("calibrate missing.csv", "missing.csv: there is no such file"),
        ("calibrate .", "it is a folder"),
        ("calibrate --beta -1", "beta must be above 0"),
        ("calibrate --beta nan", "not a number"),
        ("calibrate --draws 1e9", "limit of 100,000,000"),
        ("calibrate --model nope", 'no model "nope"'),
        ("report -o r.txt", "must end in .pdf, .docx or .xlsx"),
    ],
)
def test_bad_input_gives_status_2_and_the_cause(nsm, arguments, message):
    status, output, errors = nsm(*arguments.split())
    assert (status, output) == (2, "")
    assert message in errors


def test_report_runs_from_anywhere_without_qt(tmp_path):
    program = (
        "import sys; from nsm_gui.cli import main; status = main(sys.argv[1:]);"
        "assert 'PySide6' not in sys.modules; sys.exit(status)"
    )
    command = [sys.executable, "-c", program, "report", "--model", "aci", "-o", "r.pdf"]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")
