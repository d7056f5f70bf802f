"""``--save`` never refuses a name, and never loses what the old file held."""

from dataclasses import replace

import pytest

from nsm_gui import save_specimens
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.project import ReportDetails, Study
from nsm_gui.files.project_file import load_project, save_project
from tests.projects import POWER_LAW, with_columns


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.nsmproj"


@pytest.fixture
def run(nsm, tmp_path, out):
    """Gives the warnings, and the content of the copies."""
    sheet = tmp_path / "lab.csv"
    save_specimens(with_columns(x=[30.0, 35, 40, 45]), sheet)

    def run(formula="300 * Lb", source=sheet):
        status, _, errors = nsm("assess", source, "--formula", formula, "--save", out)
        assert status == 0
        return errors, [copy.read_bytes() for copy in sorted(tmp_path.glob("out (*"))]

    return run


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda p: p.with_study(Study(with_columns(y=[1.0]))), "tables or rows"),
        (lambda p: p.with_table(p.table.with_cells([0], "Lb", 77)), "tables or rows"),
        (lambda p: p.with_table(p.table.with_used([0], False)), "tables or rows"),
        (lambda p: replace(p, cases=(DesignCase("Pier", "anchorage", {}),)), "design cases"),
        (lambda p: p.with_settings(p.settings.with_own_models(POWER_LAW)), "models"),
        (lambda p: replace(p, products=(replace(p.products[0], name="Mine"),)), "products"),
        (lambda p: replace(p, details=ReportDetails(engineer="E")), "report details"),
    ],
)
def test_what_the_new_file_lacks_is_kept_once(run, out, change, named):
    run()
    save_project(change(load_project(out)), out)
    old = out.read_bytes()
    errors, copies = run()
    assert (f"held {named} that" in errors, "out (2).nsmproj" in errors) == (True, True)
    assert copies == run()[1] == [old]


@pytest.mark.parametrize("content", [b"PK cut short", b""])
def test_an_unreadable_file_is_kept_unless_it_is_empty(run, out, content):
    out.write_bytes(content)
    assert run()[1] == [content] * bool(content)
    assert len(load_project(out).table) == 4


def test_neither_a_rerun_nor_more_rows_nor_the_input_itself_makes_a_copy(run, out):
    assert run() == run()
    project = load_project(out)
    save_project(project.with_table(project.table.without_rows([1])), out)
    assert run()[1] == run("200 * Lb", out)[1] == []


def test_a_script_that_saves_twice_to_one_name_piles_nothing_up(run):
    for _ in range(3):
        run("300 * Lb")
        copies = run("200 * Lb")[1]
    assert len(copies) == 2
