"""Nothing takes the place of a case's model, or of the table and settings behind its factors."""

import json
from dataclasses import replace

import pytest

from nsm_gui import Settings
from nsm_gui.core.design.basis import obstacles
from nsm_gui.core.design.cases import find_kind
from nsm_gui.core.design.checks import with_input
from nsm_gui.core.project import Project, Study
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.project_file import load_project, read_project_file, save_project
from tests.files.test_broken_parts import put
from tests.files.test_project_file import rewritten

MINE = OwnModel("own-1", "Mine", "k*pf*Lb^a", coefficients=(("k", 50.0), ("a", 0.5)))
OTHER = replace(MINE, name="Other")
PLAIN = find_kind("anchorage").example_case("Pier")
CALIBRATED = PLAIN.with_value("factors", "calibrated")
BY_MINE = CALIBRATED.with_value("model", "own-1")
SETTINGS = ("tables", 0, "settings")


@pytest.fixture
def file(published, tmp_path):
    """As the first release wrote it, with one id in two tables."""
    studies = tuple(
        Study(
            replace(published, name=name),
            Settings(beta=4.3, models=["rupture"], families={"own-1": "lognormal"}).with_own_models(
                m
            ),
        )
        for name, m in (("First", MINE), ("Second", OTHER))
    )
    save_project(Project(studies), tmp_path / "p.nsmproj")
    return tmp_path / "p.nsmproj"


@pytest.fixture
def run(nsm, file):
    def design(*options, case=BY_MINE):
        keys = {"check": case.check, **case.values, "tests": file.name}
        toml = file.with_suffix(".toml")
        toml.write_text("\n".join(f"{key} = {json.dumps(value)}" for key, value in keys.items()))
        return nsm("design", toml, *options)

    return design


def with_case(file):
    return rewritten(file, put("cases", value=[vars(BY_MINE)]))


def ids(project):
    return [model.id for study in project.studies for model in study.settings.own_models]


def test_a_case_file_takes_the_model_of_the_table_on_show_and_says_so(run, file):
    assert ids(load_project(file)) == ["own-1", "own-1"]
    for shown, table, model in ((0, "First", "Mine"), (1, "Second", "Other")):
        with_case(rewritten(file, put("current", value=shown)))
        source = json.loads(run("--json")[1])["factor_source"]
        assert f'from "{table}"' in source
        assert f'"{model}" (own-1) is that table’s own model' in source


def test_an_old_projects_case_keeps_the_model_that_designed_it(file):
    stored = read_project_file(with_case(file))
    project, renamed = stored.project, stored.project.studies[1].settings
    assert ids(project) == ["own-1", "own-2"]
    assert (renamed.models, dict(renamed.families)) == (
        ("rupture", "own-2"),
        {"own-2": "lognormal"},
    )
    assert '"Other" of "Second" is now own-2' in stored.notes[0]
    assert not obstacles(BY_MINE, project, None)
    cause = obstacles(BY_MINE, replace(project, current=1), None)["model"]
    assert '"Mine" belongs to the table "First"' in cause


@pytest.mark.parametrize(
    "path", [("tables", 0, "columns"), (*SETTINGS, "own_models", 0, "coefficients")]
)
def test_no_model_inherits_the_id_of_an_unreadable_one(file, path):
    project = load_project(rewritten(with_case(file), put(*path, value=1)))
    assert ids(project) == ["own-2"]
    assert '"Mine" is in a part of the file' in obstacles(BY_MINE, project, None)["model"]
    assert next(replace(project, cases=()).unused_ids()) == "own-3"


def test_an_added_table_and_the_commands_take_free_ids(nsm, file, published):
    project = replace(Project.of(published), cases=(BY_MINE,))
    assert "was deleted" in obstacles(BY_MINE, project, None)["model"]
    for study in load_project(file).studies:
        project = project.with_study(study)
    assert ids(project) == ["own-2", "own-3"]
    save_project(replace(project, current=0), file)
    nsm(
        "assess",
        file,
        "--formula",
        "k*Lb",
        "--coefficient",
        "k=9",
        "--refit",
        "log",
        "--save",
        file,
    )
    assert ids(load_project(file)) == ["own-4", "own-5", "own-2", "own-3"]


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        ((*SETTINGS, "own_models", 0, "formula"), "k*", '"Mine" is kept, but switched off'),
        ((*SETTINGS, "models"), ["rupture"], '"Mine" is not ticked'),
        ((*SETTINGS, "beta"), "4,3", '"beta" of the settings cannot be read'),
        ((*SETTINGS, "alpha_r"), 8, "accept the default"),
        ((*SETTINGS, "method"), "exakt", "accept the default"),
        ((*SETTINGS, "families"), {"own-1": "nromal"}, "accept the default"),
        ((*SETTINGS, "families"), {"onw-1": "normal"}, "accept the default"),
        ((*SETTINGS, "materials", "gamma_c"), "1,8", "accept the default"),
        ((*SETTINGS, "materials"), None, "accept the default"),
        (SETTINGS, None, "accept the default"),
        (("tables", 0, "columns"), 13, "accept the other table"),
        (("tables", 0, "rows"), 130, "does not have the rows"),
        (("current",), 7, "accept the other table"),
    ],
)
def test_the_command_gives_no_verdict_and_no_report(run, file, path, value, said):
    rewritten(file, put(*path, value=value))
    status, output, errors = run("-o", file.with_suffix(".docx"))
    assert (status, output, file.with_suffix(".docx").exists()) == (2, "", False)
    assert said in errors.splitlines()[-1]
    assert errors.count("switched off") <= 1


@pytest.mark.parametrize(
    "path", [(*SETTINGS, "seed"), ("tables", 0, "loads"), ("tables", 1, "columns")]
)
def test_a_part_that_no_factor_rests_on_is_only_warned_of_once(run, file, path):
    rewritten(file, put(*path, value="x"))
    status, _, errors = run()
    assert (status, errors.count("cannot be read")) == (0, 1)


def test_another_switched_off_model_is_warned_of_once(run, file):
    rewritten(file, put(*SETTINGS, "own_models", 0, "formula", value="k*"))
    rewritten(file, put(*SETTINGS, "models", value=None))
    status, _, errors = run(case=CALIBRATED)
    assert (status, errors.count("switched off")) == (0, 1)


def test_the_first_table_of_a_kind_is_missed_while_another_kind_is_shown(file):
    empty = SpecimenTable.from_columns(list(KINDS.values())[-1], {})
    save_project(load_project(file).with_study(Study(empty)), file)
    save_project(load_project(rewritten(file, put("tables", 0, "columns", value=1))), file)
    project = load_project(file)
    assert "factors" in obstacles(CALIBRATED, project, None)
    assert not obstacles(PLAIN, project, None)
    save_project(project.accepting(*project.set_aside), file)
    project = load_project(file)
    assert (obstacles(CALIBRATED, project, None), len(project.set_aside)) == ({}, 1)


def test_only_the_value_that_is_set_again_is_cleared(nsm, file):
    for path in ((*SETTINGS, "beta"), (*SETTINGS, "materials", "gamma_c"), ("report", "paper")):
        rewritten(file, put(*path, value="x"))
    assert '"beta"' not in nsm("calibrate", file, "--beta", "3.8", "--save", file)[2]
    project = load_project(file)
    assert [part.entry[-1] for part in project.all_set_aside] == ["paper", "gamma_c"]
    assert not replace(project, details=replace(project.details, paper="Letter")).set_aside
    nsm("calibrate", file, "--gamma-c", "1.8", "--save", file)
    assert not load_project(file).study.set_aside


def test_only_another_technique_ends_the_choice_of_a_rule():
    beam = find_kind("flexure").example_case("Beam")
    for model, key, value, kept in (
        ("csa-nsm", "technique", "ebr", None),
        ("csa-nsm", "factors", "typed", "csa-nsm"),
        ("own-1", "technique", "ebr", "own-1"),
    ):
        assert with_input(beam.with_value("model", model), key, value).values.get("model") == kept
