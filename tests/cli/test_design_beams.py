"""``nsm design`` for a whole beam, for a project, and with ``--find``."""

import json
import tomllib
from dataclasses import replace

import pytest

import nsm_gui
from nsm_gui.core.design.cases import CASE_KINDS
from nsm_gui.core.products import EXAMPLE_PRODUCTS
from nsm_gui.core.project import Project, ReportDetails
from nsm_gui.files.product_list import save_products
from nsm_gui.files.project_file import save_project
from tests.core.design.beam.beams import NSM, PLAIN, TYPED, case_of
from tests.reports.test_formats import words_in
from tests.support import ANCHORAGE, case_file

STRIP = next(p for p in EXAMPLE_PRODUCTS if (p.thickness, p.width) == (2, 16))
MINE = replace(STRIP, name='My "best" strip')
IN_US = {
    "check": "beam", "units": "US", "model": "aci-440-17", "technique": "none", "b": 14, "h": 24,
    "d": 21.5, "cover": 1.5, "As": "2 #9", "fy": 60, "fck": 5, "Asw": "2 #3", "sw": 8, "fyw": 60,
    "span": 276, "g0": 1, "gk": 1.2, "qk": 1.1,
}  # fmt: skip
IN_A_FRAME = {k: v for k, v in (PLAIN | TYPED).items() if v is not None}


@pytest.fixture
def project(published, tmp_path):
    def saved(*cases, **parts):
        whole = replace(Project.of(published), cases=cases, **parts)
        save_project(whole, tmp_path / "p.nsmproj")
        return tmp_path / "p.nsmproj"

    return saved


def test_a_beam_as_json_and_in_python(nsm, tmp_path):
    path = case_file(tmp_path / "b.toml", NSM)
    status, output, errors = nsm("design", path, "--json", "-o", tmp_path / "r.xlsx")
    result = json.loads(output)
    bending = next(one for one in result["checks"] if one["id"] == "bending")
    assert (status, result["passes"]) == (0, True)
    assert [bending["demand"], bending["resistance"]] == pytest.approx([305.02, 334.55], rel=0.002)
    assert result["warnings"][0] in errors
    assert "PASS by the Eurocode route" in words_in(tmp_path / "r.xlsx")
    assert nsm_gui.design(path).record() == result


def test_a_beam_that_fails_is_still_a_result(nsm, tmp_path):
    status, output, _ = nsm("design", case_file(tmp_path / "b.toml", NSM | {"qk": 32}))
    assert status == 0
    assert output.startswith("FAIL by the Eurocode route. Bending: the moment is too great")
    for words in ("ACI 440.2R-17 (compared)", "Do not install", "3 NSM bars", "crack width"):
        assert words in output


def test_a_project_is_designed_with_its_own_calibration_and_details(nsm, published, tmp_path):
    calibrated = case_of(NSM, name="Own", factors="calibrated")
    cases = (case_of(NSM, name="B1"), calibrated, case_of(ANCHORAGE, name="Bar"))
    settings = nsm_gui.Settings(beta=4.3)
    whole = replace(Project.of(published, settings), cases=cases, details=ReportDetails("Mill 7"))
    save_project(whole, path := tmp_path / "p.nsmproj")
    status, output, errors = nsm("design", path, "--json", "-o", tmp_path / "r.xlsx")
    first, own, bar = json.loads(output)["cases"]
    assert (status, first["name"], first["check"], first["error"]) == (0, "B1", "beam", None)
    expected = nsm_gui.design(
        NSM | {"factors": "calibrated"}, nsm_gui.calibrate(published, settings)
    )
    assert own["factors"] == expected.record()["factors"]
    assert own["factors"]["eta_c"] < first["factors"]["eta_c"]
    assert bar["resistance"] == pytest.approx(35.79, rel=0.001)
    assert 'warning: "B1": The shear at the ends' in errors
    assert "Mill 7" in words_in(tmp_path / "r.xlsx")


def test_a_bad_case_is_listed_and_the_rest_are_designed(nsm, project, tmp_path):
    path = project(case_of(NSM, name="Bad", g0=30), case_of(NSM, name="Good"))
    status, output, errors = nsm("design", path, "--json")
    bad, good = json.loads(output)["cases"]
    assert (status, bad["passes"], good["passes"]) == (2, None, True)
    assert bad["error"].startswith("g0: it cannot exceed")
    assert 'p.nsmproj has bad input in 1 case:\n  "Bad": g0:' in errors
    status, output, _ = nsm("design", path, "-o", tmp_path / "r.xlsx")
    assert status == 2
    assert "BAD INPUT" in output
    assert "Bad: Not designed. g0:" in words_in(tmp_path / "r.xlsx")
    status, output, _ = nsm("design", path, "--case", "Good", "--json")
    assert (status, [one["name"] for one in json.loads(output)["cases"]]) == (0, ["Good"])


def test_what_cannot_be_asked_is_refused(nsm, project, tmp_path):
    beam, bar = case_file(tmp_path / "b.toml", NSM), case_file(tmp_path / "a.toml", ANCHORAGE)

    def refusal(*arguments):
        status, output, errors = nsm("design", *arguments)
        assert (status, output) == (2, "")
        return errors

    assert "p.nsmproj has no design case" in refusal(project())
    assert "no whole beam" in refusal(project(case_of(ANCHORAGE, name="Bar")), "--find")
    assert "Beam 1" in refusal(project(case_of(NSM, name="Beam 1")), "--case", "Beam 2")
    assert "b.toml is one case" in refusal(beam, "--case", "b")
    assert "--find writes no report" in refusal(beam, "--find", "-o", tmp_path / "r.pdf")
    assert 'a.toml: check: --find is for check = "beam"' in refusal(bar, "--find")
    assert "none.csv" in refusal(beam, "--find", "--products", tmp_path / "none.csv")
    assert "la: the other keys" in refusal(case_file(tmp_path / "t.toml", IN_A_FRAME))
    assert "--products has no effect" in nsm("design", beam, "--products", "none.csv")[2]


@pytest.mark.exhaustive(unless={"keys": [PLAIN, IN_US]})
@pytest.mark.parametrize(
    "keys",
    [PLAIN, NSM | {"qk": 22}, IN_US, IN_A_FRAME, PLAIN | {"factors": "calibrated"}],
    ids=["plain", "too few bars", "US", "typed", "calibrated"],
)
def test_every_layout_passes_as_it_is_printed(nsm, tmp_path, keys):
    path = case_file(tmp_path / "b.toml", keys)
    status, output, errors = nsm("design", path, "--find")
    layouts = json.loads(nsm("design", path, "--find", "--json")[1])["layouts"]
    _, *printed = output.split("\n\n")
    assert (status, len(printed)) == (0, len(layouts))
    assert "no maker’s" in errors
    assert layouts
    for layout, lines in zip(layouts, printed, strict=True):
        assert tomllib.loads(lines.partition("\n")[2]) == layout["set"]
        assert all(key in lines for key in layout["remove"])
        kept = {key: value for key, value in keys.items() if key not in layout["remove"]}
        adopted = case_file(tmp_path / "adopted.toml", kept | layout["set"])
        status, output, errors = nsm("design", adopted, "--json")
        assert status == 0, errors
        assert json.loads(output)["passes"]
        assert json.loads(output)["utilisation"] == pytest.approx(layout["utilisation"])


def test_find_says_what_stands_in_the_way(nsm, tmp_path):
    status, output, _ = nsm("design", case_file(tmp_path / "b.toml", PLAIN | {"qk": 80}), "--find")
    assert status == 0
    assert "Bending, FRP lost" in output
    assert "=" not in output


def test_find_takes_products_from_a_file_or_the_project(nsm, project, tmp_path):
    save_products([MINE], tmp_path / "mine.csv")
    other = CASE_KINDS["shear"].example_case("Web")
    saved = project(case_of(PLAIN, name="B1"), other, products=(MINE,))
    path = case_file(tmp_path / "b.toml", PLAIN)
    for products in (tmp_path / "mine.csv", saved):
        _, output, errors = nsm("design", path, "--find", "--products", products)
        assert tomllib.loads(output.split("\n", 3)[3])["frp_name"] == MINE.name
        assert "no maker’s" not in errors
    status, output, errors = nsm("design", saved, "--find", "--json")
    (found,) = json.loads(output)["cases"]
    assert (status, [one["product"] for one in found["layouts"]]) == (0, [MINE.name])
    assert 'passes over what is no whole beam: "Web"' in errors
