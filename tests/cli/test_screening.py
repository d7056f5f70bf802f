"""Flags, leaving out and restrictions, in the commands and in Python."""

import json
import re

import numpy as np
import pytest

import nsm_gui
from nsm_gui import InputError, load_specimens, save_specimens
from tests.planted import (
    DOUBLED_STUDY,
    IMPOSSIBLE,
    MODES,
    PASTED,
    STUDIES,
    fitted_eta,
    planted_table,
)

EVERY_ROW = np.arange(len(STUDIES))


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    """Its header is row 1, so position i is the sheet's row i + 2."""
    save_specimens(planted_table(), path := tmp_path_factory.mktemp("planted") / "tests.csv")
    return path


@pytest.fixture
def record(nsm):
    def run(*arguments):
        status, output, errors = nsm(*arguments, "--json")
        assert status == 0, errors
        return json.loads(output)

    return run


def flat(output):
    return " ".join(output.split())


def test_the_predictive_factor_and_the_index_at_a_new_laboratory(nsm, record):
    (factor,) = record("calibrate", "--model=aci-modified", "--method=predictive")["factors"]
    assert factor["value"] == pytest.approx(0.2750, rel=0.005)
    assert factor["beta_new_laboratory"] == pytest.approx(3.8, abs=0.01)
    assert (factor["studies"], round(factor["share_between_studies"], 2)) == (14, 0.51)
    output = nsm("calibrate", "--model", "aci")[1]
    assert "96 1.7723 3.80 1.77 3.67 2.94" in flat(output)
    assert "our own analysis" in output


def test_two_studies_give_no_index_at_a_new_laboratory(nsm, record, sheet):
    options = [sheet, "--model=monti-ic", *(f"--leave-out-study={name}" for name in "ABCDF")]
    (factor,) = record("calibrate", *options)["factors"]
    keys = ("beta_new_laboratory", "share_between_studies", "studies")
    assert [factor[key] for key in keys] == [None, None, 2]
    assert re.search(r"^monti-ic .* –$", nsm("calibrate", *options)[1], re.M)


def test_trust_adds_the_back_test(nsm, record):
    (factor,) = record("calibrate", "--model", "rupture", "--trust")["factors"]
    assert factor["back_test"]["fitted"]["below_5_percent"] == 7
    assert "Lognormal fit 7 0" in flat(nsm("calibrate", "--model", "rupture", "--trust")[1])


@pytest.mark.parametrize("command", ["assess", "calibrate"])
def test_the_json_has_the_planted_errors(record, sheet, command):
    found = record(command, sheet)
    flags = {flag["flag"]: flag for flag in found["flags"]}
    assert flags["stronger-than-possible"]["sheet_rows"] == [IMPOSSIBLE + 2]
    assert flags["repeated"]["rows"] == [PASTED + 1]
    assert flags["study-apart"]["study"] == DOUBLED_STUDY
    assert "total load" in flags["study-apart"]["hint"]
    assert all(
        flag["rule"] and len(flag["remarks"]) == len(flag["rows"]) for flag in flags.values()
    )
    assert "weaker-than-plain" in set(found["screened_for"]) - set(flags)


def test_assess_prints_each_flag_and_the_other_models_in_one_line(nsm, sheet):
    _, output, errors = nsm("assess", sheet)
    assert f"[stronger-than-possible], in 1 row ({IMPOSSIBLE + 2}). M_u is above" in output
    assert re.search(r"A study apart: F \[study-apart\], in 4 rows \(22–25\).* total load", output)
    (line,) = (line for line in (output + errors).splitlines() if "TR 55" in line)
    assert line.startswith("No row fits these models: ACI 440.2R-08; CSA S806-12; TR 55")


def test_the_flags_are_given_even_if_no_model_scores(nsm, sheet):
    status, output, errors = nsm("assess", sheet, "--model", "tr55-nsm")
    assert (status, "no model has a specimen" in errors) == (2, True)
    assert "Stronger than possible" in output
    status, output, _ = nsm("assess", sheet, "--model", "tr55-nsm", "--json")
    assert (status, json.loads(output)["flags"][0]["rows"]) == (2, [IMPOSSIBLE + 1])


@pytest.mark.parametrize("command", ["assess", "calibrate"])
def test_a_model_that_fits_no_row_warns_only_if_it_is_named(nsm, sheet, command):
    assert "TR 55" not in nsm(command, sheet, "--json")[2]
    errors = nsm(command, sheet, "--model", "tr55-nsm", "--model", "monti-ic")[2]
    assert re.search("TR 55 .*not strengthened with NSM", errors)


def test_leaving_out_is_saved_with_its_reasons_and_cannot_be_hidden(nsm, record, sheet, tmp_path):
    saved = tmp_path / "screened.nsmproj"
    options = ["--leave-out-flag=repeated", "--leave-out-flag=stronger-than-possible"]
    nsm("assess", sheet, "--model=monti-ic", *options, "--leave-out-study", " f", "--save", saved)
    notes = load_specimens(saved).to_frame().query("not use")["note"].to_dict()
    assert notes == {
        IMPOSSIBLE: "Screened out: stronger than possible",
        PASTED: "Screened out: repeated",
        **dict.fromkeys(range(20, 24), "Screened out: the study F"),
    }
    kept, every = fitted_eta(np.setdiff1d(EVERY_ROW, list(notes))), fitted_eta(EVERY_ROW)
    (factor,) = record("calibrate", saved)["factors"]
    assert (factor["value"], factor["with_every_row"]["value"]) == pytest.approx((kept, every))
    assert f"eta 23 {kept:.3f} 29 {every:.3f}" in flat(nsm("calibrate", saved)[1])


def test_all_flags_leave_out_every_flagged_row(record, sheet):
    (model,) = record("assess", sheet, "--model=monti-ic", "--leave-out-flag=all")["models"]
    assert model["left_out"][0]["rows"] == [IMPOSSIBLE + 1, 21, 22, 23, 24, PASTED + 1]


def test_a_restriction_of_one_model_goes_before_that_of_all(nsm, record, sheet, tmp_path):
    options = ["--only-modes", "monti-ic=ic", "--only-modes", "IC,PE"]
    nsm("calibrate", sheet, *options, "--save", saved := tmp_path / "p.nsmproj")
    factors = {one["limit_state"]: one for one in record("calibrate", saved)["factors"]}
    assert factors["monti-ic"]["value"] == pytest.approx(fitted_eta(MODES == "IC"))
    assert factors["monti-ic"]["with_every_row"]["value"] == pytest.approx(fitted_eta(EVERY_ROW))
    assert factors["fib-ebr"]["only_modes"] == ["IC", "PE"]
    assert factors["fib-ebr"]["n"] == np.isin(MODES, ["IC", "PE"]).sum()
    assert "monti-ic (IC only)" in nsm("calibrate", saved)[1]
    assert f"crack (IC only) {(MODES == 'IC').sum()} " in flat(nsm("assess", saved)[1])
    lifted = record("calibrate", saved, "--only-modes", "all")["factors"]
    assert {(one["n"], one["only_modes"], one["with_every_row"]) for one in lifted} == {
        (29, None, None)
    }


def test_a_refit_takes_only_the_chosen_modes(record, published):
    options = ["--model=power-law", "--refit=log", "--only-modes=C"]
    found = record("assess", *options)
    modes = published.columns["failure_mode"]
    left_out = {row - 1 for left in found["refits"][0]["left_out"] for row in left["rows"]}
    assert set(np.delete(modes, list(left_out))) == {"C"}
    assert len({model["n"] for model in found["models"]}) == 1


def test_the_modes_may_stand_in_a_column_of_the_users(nsm, record):
    beams = ("--example", "nsm-beams")
    table = nsm("specimens", *beams)[1]
    debonded = sum(",D," in f"{line}," for line in table.splitlines())
    assert {one["n"] for one in record("assess", *beams, "--only-modes=d")["models"]} == {debonded}
    assert "Use C, D, F, S or all." in nsm("assess", *beams, "--only-modes=IC")[2]


@pytest.mark.parametrize(
    ("option", "said"),
    [
        ("--leave-out-flag=odd", "stronger-than-possible"),
        ("--leave-out-study=Z", 'There is no study "Z". Use "A", "B",'),
        ("--leave-out-study=", 'There is no study "".'),
        ("--only-modes=IC,XX", 'no failure mode "XX". Use CC,'),
        ("--only-modes=monti-ic=", 'no failure mode "".'),
        ("--only-modes=monty=IC", 'There is no model "monty" for this table. Use'),
    ],
)
def test_an_unknown_name_is_refused_with_the_choices(nsm, sheet, option, said):
    status, output, errors = nsm("calibrate", sheet, option)
    assert (status, output, said in errors) == (2, "", True)


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ("--leave-out-flag weaker-than-plain", ["leave-out-flag"]),
        ("--only-modes fib-ebr=IC", ["only-modes"]),
        ("--only-modes IC,PE,FR", ["only-modes"]),
        ("--method predictive --family weibull", ["family"]),
        ("--leave-out-flag repeated --leave-out-study A --only-modes IC --family weibull", []),
    ],
)
def test_an_option_without_effect_says_so(nsm, sheet, options, idle):
    status, _, errors = nsm("calibrate", sheet, "--model=monti-ic", *options.split())
    assert (status, re.findall(r"--(\S+) has no effect", errors)) == (0, idle)


def test_python_screens_leaves_out_and_restricts():
    table = planted_table()
    flagged = nsm_gui.screen(table).groupby("flag")["row"].apply(list)
    assert flagged["repeated"] == [PASTED + 1]
    assert flagged["study-apart"] == [21, 22, 23, 24]
    fewer = nsm_gui.leave_out(table, flags="all", studies=["b"])
    assert np.flatnonzero(~fewer.used).tolist() == [IMPOSSIBLE, 4, 5, 6, 7, 20, 21, 22, 23, PASTED]
    assert table.used.all()
    assert nsm_gui.screen(nsm_gui.leave_out(table, flags="all"))["flag"].empty
    scores = nsm_gui.assess(table, ["monti-ic", "fib-ebr"], modes={"monti-ic": ["IC"]})
    assert scores["n"].tolist() == [(MODES == "IC").sum(), 29]


def test_python_refuses_unknown_names(published):
    with pytest.raises(InputError, match=r'no flag "odd"\. Use stronger-than-possible'):
        nsm_gui.leave_out(published, flags=["odd"])
    with pytest.raises(InputError, match='no model "monty"'):
        nsm_gui.assess(published, modes={"monty": ["C"]})
    names = [f"Author {number} (2001)" for number in range(128)]
    with pytest.raises(InputError, match=r'table’s 128: "Author 127 \(2001\)"\.$'):
        nsm_gui.leave_out(published.with_cells(range(128), "source", names), studies="or 127")
