"""A project with a broken part opens with the rest, explains that part, and never drops it."""

import copy
import csv
import io
import json
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nsm_gui import InputError, Settings, calibrate, load_specimens
from nsm_gui.core.calibration.assessment import assess
from nsm_gui.core.design.checks import case_inputs
from nsm_gui.core.design.engine import design
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.provisions.switched_off import require_same_meaning
from nsm_gui.core.specimens.grouping import Group
from nsm_gui.files.project_file import load_project, save_project
from tests.files.test_project_file import rewritten
from tests.projects import POWER_LAW, with_columns

HERE = Path(__file__).parent
REFUSED = HERE / "cases" / "19-saved-but-refused.nsmproj"
WHOLE = HERE / "saved" / "format-2.nsmproj"


@pytest.fixture
def file(tmp_path):
    return Path(shutil.copy(WHOLE, tmp_path / "work.nsmproj"))


def put(*path, value):
    def change(index, _parts):
        for step in path[:-1]:
            index = index[step]
        index[path[-1]] = value

    return change


def put_cell(column, value):
    def change(index, parts):
        rows = [json.loads(line) for line in parts["tables/2.jsonl"].splitlines()]
        names = ["use", "number", *(one["name"] for one in index["tables"][1]["columns"])]
        rows[0][names.index(column)] = value
        parts["tables/2.jsonl"] = "\n".join(map(json.dumps, rows))

    return change


def everything_in(path):
    with zipfile.ZipFile(path) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def test_a_project_that_the_first_release_saved_but_refused(nsm, tmp_path):
    status, output, errors = nsm("specimens", REFUSED)
    assert (status, len(list(csv.DictReader(io.StringIO(output))))) == (0, 16)
    assert '"Mine" is kept, but switched off. Its coefficient a = 0.5 has the name' in errors
    with pytest.warns(UserWarning, match="switched off"):
        assert len(load_specimens(REFUSED)) == 16

    for command in (["assess"], ["calibrate"], ["report", "-o", tmp_path / "r.pdf"]):
        status, _, errors = nsm(*command, REFUSED, "--save", tmp_path / "again.nsmproj")
        assert (status, errors.count("switched off")) == (0, 1)
        (kept,) = load_project(tmp_path / "again.nsmproj").settings.own_models
        assert (kept.formula, kept.coefficients) == ("k*pf*Lb^a", (("k", 50), ("a", 0.5)))
    pages = " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "r.pdf").pages[:2])
    assert "is kept, but switched off" in " ".join(pages.split())
    assert any(
        "switched off" in w for w in json.loads(nsm("calibrate", REFUSED, "--json")[1])["warnings"]
    )
    status, _, errors = nsm("calibrate", REFUSED, "--model", "m")
    assert (status, "switched off" in errors) == (2, True)


@pytest.mark.parametrize(
    ("path", "value", "named"),
    [
        (("tables", 1, "settings", "beta"), "SPOILT", '"beta" of the settings'),
        (("tables", 1, "settings", "method"), "SPOILT", '"method" of the settings'),
        (("tables", 1, "settings", "models"), ["aci", "SPOILT"], 'The choice of "SPOILT"'),
        (("tables", 1, "settings", "families"), {"SPOILT": "normal"}, 'The choice of "SPOILT"'),
        (("tables", 1, "settings", "materials", "ffu", "family"), "SPOILT", "of the materials"),
        (("tables", 1, "settings", "own_models", 0, "coefficients"), "SPOILT", "The model"),
        (("tables", 1, "settings", "own_models", 0, "formula"), "SPOILT +", "switched off"),
        (("tables", 1, "settings", "own_models", 1, "base"), "SPOILT", "switched off"),
        (("tables", 1, "settings", "own_models", 1, "group", "column"), "SPOILT", "switched off"),
        (("tables", 2, "settings"), "SPOILT", "the settings"),
        (("tables", 1, "assessment", "group_by"), "SPOILT", '"group_by" of the assessment'),
        (("tables", 1, "loads", "variable", "family"), "SPOILT", '"variable" of the loads'),
        (("tables", 1, "origin", "passed_over"), "SPOILT", '"origin" of the table'),
        (("tables", 0, "dataset"), "SPOILT", '"dataset" of the table'),
        (("tables", 0, "kind"), "SPOILT", "The table"),
        (("tables", 4, "columns", 5, "unit"), "SPOILT", "The table"),
        (("cases", 1, "check"), "SPOILT", "The design case"),
        (("cases", 0, "values", "Lb"), ["SPOILT"], "The design case"),
        (("report", "logo"), "SPOILT==", '"logo" of the report'),
        (("report", "paper"), "SPOILT", '"paper" of the report'),
        (("current",), "SPOILT", "The choice of table"),
    ],
)
def test_the_part_is_explained_and_outlives_two_saves(nsm, file, path, value, named):
    project = load_project(rewritten(file, put(*path, value=value)))
    (caution,) = project.cautions
    assert named in caution
    assert len(project.studies) == 6 - (named == "The table")
    assert len(project.cases) == 5 - (named == "The design case")
    assert project.details.engineer == "Engineer"
    assert caution in nsm("specimens", file)[2]
    for _ in range(2):
        save_project(load_project(file), file)
    assert load_project(file).cautions == [caution]
    assert b"SPOILT" in everything_in(file)
    if "switched off" not in named:
        save_project(project.without(*project.all_set_aside), file)
        assert b"SPOILT" not in everything_in(file)


def test_a_bad_setting_spares_the_others_and_every_result_says_so(file):
    project = load_project(rewritten(file, put("tables", 1, "settings", "beta", value=43)))
    found = project.settings
    assert (found.beta, found.alpha_r, found.method, len(found.own_models)) == (
        3.8,
        0.7,
        "exact",
        2,
    )
    warnings = map(str, calibrate(project.table, found).warnings)
    assert any(
        "not 43" in warning and "The default took its place" in warning for warning in warnings
    )


@pytest.mark.parametrize("rows", [b"[true,1,\n", b"[" * 100_000, b'[true,1,"short"]\n', b"\xff"])
def test_the_rows_of_a_broken_table_are_written_back(file, rows):
    project = load_project(rewritten(file, lambda _, parts: parts.update({"tables/2.jsonl": rows})))
    assert [len(study.table) for study in project.studies] == [128, 1, 155, 12, 20]
    assert "Another table is in use instead" in project.cautions[0]
    save_project(project, file)
    (part,) = load_project(file).set_aside
    assert part.rows == rows
    assert "k * pf * Lb" in part.record


def test_the_cases_of_a_project_outlive_all_its_tables(file):
    project = load_project(rewritten(file, lambda _, parts: parts.clear()))
    assert (len(project.table), len(project.cases), len(project.cautions)) == (0, 5, 6)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(-5, "-5"), (float("inf"), "inf"), (10**400, str(10**400)), (True, "true"), ([1], "[1]")],
    ids=lambda value: str(value)[:8],
)
def test_an_impossible_cell_is_kept_as_text(nsm, file, value, shown):
    save_project(load_project(rewritten(file, put_cell("Fmax", value))), file)
    table = load_project(file).table
    assert list(table.invalid["Fmax"]) == [shown, "", ""]
    np.testing.assert_array_equal(table.columns["Fmax"], [np.nan, 44.2, 0.1 + 0.2])
    assert "F_max in row 4 (=A1): not a number" in nsm("specimens", file)[2]


def test_invalid_cells_keep_their_rows_in_a_long_table(tmp_path):
    table = with_columns(x=[1.0] * 1300).with_cells([3, 1201], "Lb", np.nan, ["long", "short"])
    save_project(Project.of(table.with_cells([700], "Lb", -5)), tmp_path / "p.nsmproj")
    texts = load_project(tmp_path / "p.nsmproj").table.invalid["Lb"]
    assert {row: text for row, text in enumerate(texts) if text} == {
        3: "long",
        700: "-5",
        1201: "short",
    }


def test_python_is_warned_of_an_impossible_number(file):
    with pytest.warns(UserWarning, match='"Fmax" holds 1 impossible number'):
        load_specimens(rewritten(file, put_cell("Fmax", -5)))


def test_bad_row_numbers_cost_no_row(file):
    project = load_project(rewritten(file, put_cell("number", "x")))
    assert list(project.table.row_numbers) == [1, 2, 3]
    assert "numbered from 1" in project.cautions[0]


def places(value, path=()):
    inner = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, one in inner:
        yield (*path, key)
        yield from places(one, (*path, key))


with zipfile.ZipFile(WHOLE) as _archive:
    _PLACES = [
        path
        for path in places(json.loads(_archive.read("project.json")))
        if path[0] in ("cases", "report", "current")
        or (path[:2] == ("tables", 1) and (path[2:3] != ("columns",) or path[3:4] == (5,)))
    ]


@pytest.mark.exhaustive
@settings(max_examples=100)
@given(
    st.sampled_from(_PLACES),
    st.sampled_from(
        [None, "", "x", "aci", -1, 0, 1e308, 10**400, float("nan"), True, [], [[]], {}]
    ),
)
def test_any_one_wrong_value_leaves_a_project_that_works_and_saves(tmp_path, path, value):
    file = Path(shutil.copy(WHOLE, tmp_path / "work.nsmproj"))
    project = load_project(rewritten(file, put(*path, value=copy.deepcopy(value))))
    assert [len(study.table) for study in project.studies if len(study.table) > 3] == [
        128,
        155,
        12,
        20,
    ]
    if len(project.table) == 3:
        assess(project.table, project.settings, project.study.assessment)
        calibrate(project.table, project.settings)
    for case in project.cases if path[0] == "cases" else ():
        case_inputs(case, None)
        try:
            design(case, None)
        except InputError:
            continue
    save_project(project, file)
    assert load_project(file).cautions == project.cautions


@pytest.mark.parametrize(
    ("model", "appended", "cause"),
    [
        (POWER_LAW, {"a": [1.0]}, "coefficient a = 0.5 has the name of the column"),
        (OwnModel("m", "Mine", "900 * x"), {"x": ["thin"]}, 'numbers in the column "x"'),
        (
            OwnModel("m", "Mine", "300 * Lb", group=Group("x", limits=(0, 50))),
            {"x": ["thin"]},
            'numbers in the column "x"',
        ),
        (OwnModel("m", "Mine", "kk * Lb", coefficients=(("kk", 300),)), {"KK": [1.0]}, "KK"),
    ],
)
def test_an_append_that_breaks_a_model_stops_nothing_else(tmp_path, model, appended, cause):
    before = Project.of(
        with_columns(x=[30.0, 35, 40, 45]), Settings(models=["aci"]).with_own_models(model)
    )
    after = before.with_table(before.table.with_rows(4, with_columns(**appended)))
    save_project(after, tmp_path / "p.nsmproj")
    for project in (after, load_project(tmp_path / "p.nsmproj")):
        assert project.settings.own_models == (model,)
        result = calibrate(project.table, project.settings)
        assert [factor.limit_state for factor in result.factors] == ["aci-debonding"]
        assert any(cause in str(warning) for warning in result.warnings)


@pytest.mark.parametrize(
    "mend",
    [
        lambda table: table.without_rows([4]),
        lambda table: table.with_cells([4], "x", ""),
        lambda table: table.with_cells([4], "x", "n/a"),
    ],
)
def test_a_model_works_again_once_the_text_is_gone(mend):
    settings = Settings(models=[]).with_own_models(OwnModel("m", "Mine", "900 * x"))
    before = Project.of(with_columns(x=[30.1, 35, 40, 45]), settings)
    broken = before.with_table(before.table.with_rows(4, with_columns(x=["thin"])))
    mended = broken.with_table(mend(broken.table))
    assert (len(broken.cautions), mended.cautions) == (1, [])
    assert list(mended.table.columns["x"][:4]) == [30.1, 35, 40, 45]
    assert calibrate(mended.table, mended.settings).factors[0].n == 4


def test_an_append_may_not_give_a_name_in_a_formula_to_another_column():
    before = with_columns(**{"t (mm)": [1.0], "t (in)": [0.04]})
    after = before.with_rows(1, with_columns(**{"t (mm)": ["thin"]}))
    with pytest.raises(InputError, match=r'would then mean the column "t \(in\)"'):
        require_same_meaning((OwnModel("m", "Mine", "900 * t"),), before, after)


def test_the_cell_limit_refuses_an_edit_but_not_a_saved_project(tmp_path, monkeypatch):
    table = with_columns(x=[1.0] * 6, y=[2.0] * 6)
    monkeypatch.setattr("nsm_gui.core.specimens.table.MAX_CELLS", 14)
    assert len(table.with_blank_rows(0)) == 7
    for grow in (
        lambda: table.with_blank_rows(0, 2),
        lambda: table.with_rows(0, with_columns(z=[1.0])),
    ):
        with pytest.raises(InputError, match="limit of 14 cells"):
            grow()
    for module in ("core.specimens.table", "files.sheets.grid"):
        monkeypatch.setattr(f"nsm_gui.{module}.MAX_CELLS", 5)
    save_project(Project.of(table), tmp_path / "p.nsmproj")
    assert len(load_project(tmp_path / "p.nsmproj").table) == 6


def test_numbers_that_overflowed_can_be_saved(tmp_path):
    table = with_columns(x=[1.0, np.inf])
    project = replace(Project.of(table), cases=(DesignCase("A", "anchorage", {"Lb": np.inf}),))
    save_project(project, tmp_path / "p.nsmproj")
    reopened = load_project(tmp_path / "p.nsmproj")
    assert (list(reopened.table.invalid["x"]), reopened.cases[0].values) == (
        ["", "inf"],
        {"Lb": "inf"},
    )


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda p: replace(p, cases=(DesignCase("A", "no such check", {}),)), "not open whole"),
        (lambda p: p.with_table(replace(p.table, fields=p.table.fields * 2)), "not open again"),
    ],
)
def test_what_would_not_open_never_replaces_the_old_file(file, spoil, message):
    with pytest.raises(InputError, match=f"{message}.*Nothing was overwritten"):
        save_project(spoil(Project.of(with_columns(x=[1.0]))), file)
    assert file.read_bytes() == WHOLE.read_bytes()
