import errno
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

from nsm_gui import InputError, Materials, Normal, Settings
from nsm_gui.core.project import Project, Study
from nsm_gui.files.project_file import load_project, save_project
from tests.files.sheets import changed, clean_rows, preview, write_text
from tests.support import AWKWARD_NAMES, assert_same_table

SETTINGS = Settings(
    method="exact", beta=4.3, alpha_r=0.7, models=["aci"], families={"aci-debonding": "weibull"},
    materials=Materials(ffu=Normal(2500, 200), fc_cov=0.1, gamma_c=1.4), draws=10**5, seed=2**62,
)  # fmt: skip


@pytest.fixture
def project(published, tmp_path):
    untidy = preview(
        write_text(tmp_path / "lab.csv", changed(clean_rows(), D2="five", C3="slip")),
        keep_invalid=True,
    ).table
    untidy = (
        untidy.with_cells(range(5), "note", AWKWARD_NAMES)
        .with_used([4], False)
        .with_cells([0], "Fmax", 0.1 + 0.2)
    )
    compared = [["Vexp [kN]", "Vpred A [kN]", "Vpred B [kN]", "x", "lot"], [5, 4, 6, -1.5, "a"]]
    other = preview(write_text(tmp_path / "other.csv", compared)).table
    return Project((Study(published), Study(untidy, SETTINGS), Study(other)), current=1)


@pytest.fixture
def saved(project, tmp_path):
    save_project(project, tmp_path / "work.nsmproj")
    return tmp_path / "work.nsmproj"


def assert_same_project(actual, expected):
    assert actual.current == expected.current
    for ours, theirs in zip(actual.studies, expected.studies, strict=True):
        assert_same_table(ours.table, theirs.table)
        assert (ours.settings, ours.table.name, ours.table.dataset) == (
            theirs.settings,
            theirs.table.name,
            theirs.table.dataset,
        )
        assert {k: list(v) for k, v in ours.table.invalid.items()} == {
            k: list(v) for k, v in theirs.table.invalid.items()
        }


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    index = json.loads(parts["project.json"])
    change(index, parts)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in {**parts, "project.json": json.dumps(index)}.items():
            archive.writestr(name, content)
    return path


def test_round_trip(project, saved):
    assert_same_project(load_project(saved), project)


def test_the_command_line_uses_its_settings_and_tables(nsm, saved):
    result = json.loads(nsm("calibrate", saved, "--json", "--alpha-r", "0.8")[1])
    assert (result["method"], result["beta"], result["alpha_r"], len(result["factors"])) == (
        "exact",
        4.3,
        0.8,
        1,
    )
    assert "measured [kN]" in nsm("specimens", saved, "--kind", "comparison")[1]
    assert "no such table" in nsm("specimens", saved, "--sheet", "x")[2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda index, _: index.update(version=99), "saved by a newer NSM Studio"),
        (lambda index, _: index.pop("tables"), "damaged.*tables is missing"),
        (lambda index, _: index.update(tables=[]), "damaged.*has no table"),
        (lambda index, _: index.update(format="other"), "not a project"),
        (lambda index, _: [t.update(rows=10**9) for t in index["tables"]], "200,000 rows"),
        (lambda _, parts: parts.clear(), "damaged.*tables/1.jsonl' is missing"),
    ],
)
def test_a_damaged_or_newer_file_is_refused_by_name(saved, change, message):
    with pytest.raises(InputError, match=f"work.nsmproj .*{message}"):
        load_project(rewritten(saved, change))


@pytest.mark.exhaustive
def test_a_flipped_byte_is_refused_explained_or_harmless(project, saved):
    whole = saved.read_bytes()
    for position in np.random.default_rng(0).integers(0, len(whole), 150):
        saved.write_bytes(
            whole[:position] + bytes([whole[position] ^ 0x10]) + whole[position + 1 :]
        )
        try:
            opened = load_project(saved)
        except InputError:
            continue
        if opened.cautions:
            lost = [s.table.name for s in project.studies if s.table.name in opened.cautions[0]]
            rest = tuple(s for s in project.studies if s.table.name not in lost)
            assert_same_project(opened, Project(rest, opened.current))
        else:
            assert_same_project(opened, project)


@pytest.mark.parametrize(
    ("owner", "step", "error", "message"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space"), "the disk is full"),
        (Path, "open", PermissionError(errno.EACCES, "Denied"), "read-only"),
        (
            Path,
            "replace",
            PermissionError(errno.EACCES, "In use"),
            "open in another program such as Excel",
        ),
    ],
)
def test_a_failed_save_leaves_the_old_file_whole(
    saved, published, monkeypatch, owner, step, error, message
):
    def fail(*_):
        raise error

    before, files = saved.read_bytes(), set(saved.parent.iterdir())
    with monkeypatch.context() as patch:
        patch.setattr(owner, step, fail)
        patch.setattr("nsm_gui.files.disk.PAUSES", (0, 0))
        with pytest.raises(InputError, match=message):
            save_project(Project.of(published), saved)
    assert (saved.read_bytes(), set(saved.parent.iterdir())) == (before, files)


@pytest.mark.parametrize("step", ["os.fsync", "pathlib.Path.replace"])
def test_a_kill_during_a_save_loses_nothing_and_its_draft_goes(project, saved, step):
    program = f"""
import os, pathlib, sys, time
from nsm_gui import load_specimens
from nsm_gui.core.project import Project
from nsm_gui.files.project_file import save_project
{step} = lambda *_: print("saving", flush=True) or time.sleep(600)
save_project(Project.of(load_specimens()), pathlib.Path(sys.argv[1]))
"""
    with subprocess.Popen(
        [sys.executable, "-c", program, saved], stdout=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().strip() == b"saving"
        (draft,) = saved.parent.glob(".*.tmp")
        save_project(project, saved.with_name("other.nsmproj"))
        assert draft.exists()
        process.kill()
    assert_same_project(load_project(saved), project)
    if sys.platform == "win32":  # where only its age shows that a draft is dead
        os.utime(draft, (0, 0))
    save_project(project, saved)
    assert not draft.exists()
