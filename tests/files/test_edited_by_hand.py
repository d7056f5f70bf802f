"""A project that was unpacked and edited opens with all that it can, and a save drops nothing."""

import json
import shutil
from pathlib import Path

import pytest

from nsm_gui.files.project_file import load_project, read_project_file, save_project
from tests.files.test_broken_parts import everything_in
from tests.files.test_project_file import rewritten

SAVED = Path(__file__).parent / "saved"
ROWS = "tables/2.jsonl"


@pytest.fixture
def file(tmp_path):
    return Path(shutil.copy(SAVED / "format-2.nsmproj", tmp_path / "work.nsmproj"))


def saved_twice(file):
    for _ in range(2):
        save_project(load_project(file), file)
    return load_project(file)


def with_lines(file, change):
    return rewritten(
        file, lambda _, parts: parts.update({ROWS: b"".join(change(parts[ROWS].splitlines(True)))})
    )


@pytest.mark.parametrize("version", [1, 2, 3])
def test_an_untouched_file_has_nothing_unknown(version):
    assert load_project(SAVED / f"format-{version}.nsmproj").cautions == []


@pytest.mark.parametrize(
    "path",
    [
        ("cases",),
        ("report", "engineer"),
        ("tables", 1, "settings"),
        ("tables", 1, "settings", "own_models"),
        ("tables", 1, "settings", "materials", "fc_cov"),
        ("tables", 1, "origin", "headers"),
        ("cases", 0, "values"),
    ],
)
def test_a_mistyped_key_outlives_saves(file, path):
    moved = []

    def mistype(record, _):
        for step in path[:-1]:
            record = record[step]
        record["Typo"] = record.pop(path[-1])
        moved.append(json.dumps({"Typo": record["Typo"]})[1:-1])

    parts = saved_twice(rewritten(file, mistype)).all_set_aside
    assert sum(moved[0] in part.record for part in parts) == 1


def test_a_remark_in_a_case_is_kept(file):
    project = saved_twice(rewritten(file, lambda index, _: index["cases"][0].update(why="Wind")))
    assert (len(project.cases), b"Wind" in everything_in(file)) == (5, True)


def drop_first_table(index, _):
    del index["tables"][0]
    index["current"] = 0


def test_a_table_keeps_its_rows_when_another_is_taken_out(file):
    project = saved_twice(rewritten(file, drop_first_table))
    assert [len(study.table) for study in project.studies] == [3, 1, 155, 12, 20]
    (part,) = project.all_set_aside
    assert ("belong to no table" in part.explanation, part.rows.count(b"\n")) == (True, 128)


def test_format_1_has_only_their_order_so_it_warns_and_keeps_the_last(file):
    shutil.copy(SAVED / "format-1.nsmproj", file)
    part = saved_twice(rewritten(file, drop_first_table)).set_aside[-1]
    assert ("may show the wrong rows" in part.explanation, part.rows.count(b"\n")) == (True, 20)


def test_blank_lines_and_a_byte_order_mark_are_ignored(file):
    with_lines(file, lambda lines: [b"\xef\xbb\xbf", lines[0], b" \r\n", *lines[1:], b"\n"])
    project = load_project(file)
    assert (len(project.table), project.cautions) == (3, [])


def test_the_rows_that_are_there_open_with_a_caution(file):
    project = saved_twice(with_lines(file, lambda lines: lines[1:]))
    assert list(project.table.row_numbers) == [9, 6]
    (caution,) = project.cautions
    assert "saved with 3 rows, but its file held 2" in caution


def test_a_repeated_number_is_replaced_by_an_unused_one(file):
    stored = read_project_file(with_lines(file, lambda lines: [*lines[:2], lines[0]]))
    assert list(stored.project.table.row_numbers) == [4, 9, 10]
    assert "1 row had another row's number: now row 10" in stored.notes[0]
