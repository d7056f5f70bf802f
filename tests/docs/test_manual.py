"""The README and the manual say what the app does."""

import json
import re
import runpy
import shlex

import numpy as np
import pypdf
import pytest

import nsm_gui
from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.calibration.settings import METHOD_IDS
from nsm_gui.core.design.beam.check import INPUTS as BEAM_INPUTS
from nsm_gui.core.design.checks import CHECKS
from nsm_gui.core.provisions import catalogue
from nsm_gui.core.specimens.kinds import KINDS
from tests.support import ANCHORAGE, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def commands():
    for file in PAGES:
        for block in blocks(file.read_text(encoding="utf-8"), "sh"):
            for line in block.splitlines():
                words = shlex.split(line.removeprefix("python packaging/run.py"), comments=True)
                if words[:1] == ["nsm"]:
                    yield words[1:]


def run_python(source, folder):
    (folder / "example.py").write_text(source, encoding="utf-8")
    return runpy.run_path(str(folder / "example.py"))


@pytest.mark.exhaustive(unless={"arguments": [one for one in commands() if one[0] != "report"]})
@pytest.mark.parametrize("arguments", list(commands()), ids=" ".join)
def test_commands(arguments, nsm, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, source in (("case", "design"), ("beam", "beam"), ("b2", "beam-tutorial")):
        (tmp_path / f"{name}.toml").write_text(blocks(page(source), "toml")[0], encoding="utf-8")
    status, output, errors = nsm(*arguments)
    assert status == 0, errors
    assert (
        (tmp_path / arguments[arguments.index("-o") + 1]).exists() if "-o" in arguments else output
    )


def test_the_example_of_a_whole_beam_passes(nsm, tmp_path):
    (tmp_path / "beam.toml").write_text(*blocks(page("beam"), "toml"), encoding="utf-8")
    record = json.loads(nsm("design", tmp_path / "beam.toml", "--json")[1])
    assert record["verdict"] == "pass"


def test_the_python_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = run_python(*blocks(page("python"), "python"), tmp_path)
    assert names["calibration"].factors[1].value == pytest.approx(1.4524, abs=5e-4)
    assert (tmp_path / "anchorage.pdf").exists()


@pytest.mark.exhaustive
def test_adding_a_provision_takes_one_file_and_one_line(published, tmp_path, monkeypatch):
    provision = run_python(*blocks(page("architecture"), "python"), tmp_path)["GROOVE"]
    monkeypatch.setattr(catalogue, "PROVISIONS", (*catalogue.PROVISIONS, provision))
    tests = published.to_frame().query("failure_mode != 'F'")
    bg, dg, Lb, fcm, Fmax = (
        tests[published.field(n).header] for n in ("bg", "dg", "Lb", "fcm", "Fmax")
    )
    errors = (1000 * Fmax / (0.6 * fcm**0.5 * (bg + 2 * dg) * Lb.clip(upper=200))).dropna()
    assert nsm_gui.assess(published, ["groove"])["mean"]["groove"] == pytest.approx(errors.mean())

    calibration = calibrate(published, Settings(models=["rupture", "groove"]))
    eta, logs = calibration.factors[1], np.log(errors)
    assert eta.value == pytest.approx(np.exp(logs.mean() - 3.04 * logs.std(ddof=0)))
    nsm_gui.export_report(calibration, tmp_path / "calibration.xlsx")

    case = ANCHORAGE | {"model": "groove", "factors": "calibrated", "demand": 5}
    result = nsm_gui.design(case, calibration)
    assert result.chosen.resistance == pytest.approx(eta.for_design * 0.6 * 30**0.5 * 55 * 200)
    assert result.chosen.passes
    assert nsm_gui.design(case | {"bg": 26}, calibration).chosen.withheld.endswith("than deep")
    nsm_gui.export_report(result, tmp_path / "design.pdf")
    pages = " ".join(p.extract_text() for p in pypdf.PdfReader(tmp_path / "design.pdf").pages)
    assert all(words in pages for words in ("PASS", "Perimeter of the groove", "Example, Eq. 2"))


def test_the_validation_table(published):
    rows = re.findall(
        r"^\| `(\w+)` \| ?(\S*) \| ([\d.]+) \| (.+) \| (.+) \|$", page("validation"), re.M
    )
    assert len(rows) == 9
    for position, method in enumerate(("fitted", "exact")):
        factors = calibrate(published, Settings(method=method)).factors
        found = {(f.symbol, f.concrete_class or ""): f for f in factors}
        for symbol, concrete, printed, *ours in rows:
            factor = found[symbol, concrete]
            assert (factor.printed, f"{factor.value:.3f}") == (float(printed), ours[position])


def test_the_table_of_a_new_laboratory(published, fitted):
    predictive = calibrate(published, Settings(method="predictive"))
    for result in fitted.limit_states:
        factor, scatter = result.illustrated, result.sample.scatter
        assert (
            f"| {scatter.n} | {scatter.k} | {100 * scatter.share:.0f} % | {factor.value:.3f} "
            f"| {factor.beta_sample:.2f} | {factor.beta_new_laboratory:.2f} "
            f"| {predictive.factor_like(factor).value:.3f} |"
        ) in page("validation")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("models", catalogue.built_in_limit_states()),
        ("methods", METHOD_IDS),
        ("screening", [suspicion.value for suspicion in Suspicion]),
        ("python", nsm_gui.__all__),
        ("design", [one.key for check in CHECKS.values() for one in check.inputs]),
        ("beam", [one.key for one in BEAM_INPUTS if not re.match("P[234]_", one.key)]),
        ("spreadsheets", [field.name for kind in KINDS.values() for field in kind.fields]),
    ],
)
def test_nothing_is_missing(name, words):
    assert [word for word in words if not re.search(rf"`{re.escape(word)}[`( ]", page(name))] == []


@pytest.mark.parametrize("command", ["specimens", "calibrate", "assess", "design", "report"])
def test_every_option_is_described(command, nsm):
    options = set(re.findall(r"--[a-z-]*[a-z]\b", nsm(command, "--help")[1].split("\n\n")[0]))
    assert options
    assert options <= set(re.findall(r"--[a-z-]+", page("command-line")))


def leads_somewhere(file, link):
    name, _, anchor = link.partition("#")
    target = file.parent / name if name else file
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.+)$", target.read_text(encoding="utf-8"), re.M)
    return anchor in (re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings)


@pytest.mark.parametrize("file", PAGES, ids=lambda file: file.name)
def test_links_lead_somewhere(file):
    links = re.findall(r"\]\(([^)]+)\)", file.read_text(encoding="utf-8"))
    assert [link for link in links if not leads_somewhere(file, link)] == []
