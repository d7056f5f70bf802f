"""What spreadsheets put on the clipboard, and what we put there."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtWidgets import QApplication

from nsm_gui import InputError
from nsm_gui.ui.table.blocks import block_text, parse_block, with_block
from tests.ui.user import CTRL, SHIFT, Key

MARKS = st.lists(st.sampled_from([*"\"\t\n\r'=-a1,. \0\v\ud800", '""', "\r\n"]), max_size=8)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("copied", "cells"),
    [
        ('"Big" beam\t"two\nlines"|B2\tplain|', [['"Big" beam', "two\nlines"], ["B2", "plain"]]),
        ('"open\t"two\nlines"|B2\t5" bar|', [['"open', "two\nlines"], ["B2", '5" bar']]),
        ('"two\nlines"|"open|B3|', [["two\nlines"], ['"open'], ["B3"]]),
        ('"open\t1|ends"\t2|', [['"open', "1"], ['ends"', "2"]]),
        ('"all quoted"\t3|', [['"all quoted"', "3"]]),
        ('Lab\t1|"\t2|"\t3|', [["Lab", "1"], ['"', "2"], ['"', "3"]]),
        ('Lab|"|"|', [["Lab"], ['"'], ['"']]),
        ('"a\ttab"\t5|"a "" and\na break"\t6|', [["a\ttab", "5"], ['a " and\na break', "6"]]),
        ('x\t"tab\tand\nbreak"\ty|1\t2\t3|', [["x", "tab\tand\nbreak", "y"], ["1", "2", "3"]]),
        ('a\t"open\tb"|1\t2\t3|', [["a", '"open', 'b"'], ["1", "2", "3"]]),
        ("a||b", [["a"], [""], ["b"]]),
        ("a\tb|c|", [["a", "b"], ["c", ""]]),
        ("|", [[""]]),
        ("", []),
    ],
)
def test_a_spreadsheets_cells(copied, cells, line_end):
    assert parse_block(copied.replace("|", line_end)) == cells


def test_the_limits_count_cells_and_not_line_breaks():
    assert len(parse_block(('"' + "a\n" * 1000 + 'a"\n') * 201)) == 201
    with pytest.raises(InputError, match="200,000 rows"):
        parse_block("1\n" * 200_001)
    with pytest.raises(InputError, match="500 columns"):
        parse_block("1\n" + "\t" * 500)


@pytest.mark.exhaustive
@settings(max_examples=300)
@given(cells=st.lists(MARKS.map("".join) | st.text(max_size=6), min_size=4, max_size=4))
def test_our_own_copy_gives_back_any_text(published, cells):
    table = published.with_cells([0, 1], "specimen", np.array(cells[::2], dtype=object))
    table = table.with_cells([0, 1], "note", np.array(cells[1::2], dtype=object))
    copied = block_text(table, np.arange(2), [table.field("specimen"), table.field("note")])
    assert parse_block(copied, own=True) == [cells[:2], cells[2:]]


@pytest.mark.parametrize("cell", ['"open', '"all quoted"', '"', '""', 'ends"', '"a"\nb'])
def test_our_copy_survives_as_plain_text(published, cell):
    table = published.with_cells([0, 1], "note", cell)
    assert parse_block(block_text(table, np.arange(2), [table.field("note")])) == [[cell], [cell]]


@pytest.mark.exhaustive
@settings(max_examples=400)
@given(pieces=st.lists(MARKS.map("".join) | st.text(max_size=4), max_size=4), own=st.booleans())
def test_any_text_is_pasted_or_refused(published, pieces, own):
    block = parse_block(text := "".join(pieces), own)
    assert len(set(map(len, block))) == bool(text)
    assert sum(cell.count("a") for row in block for cell in row) == text.count("a")
    for target in (published.field("note"), published.field("Fmax"), None) if block else ():
        with contextlib.suppress(InputError):
            with_block(published, np.arange(2), [target], block)


def test_copy_and_paste_in_the_window(user, window):
    cells = ['"\tx\r\ny\v\ud83d"', '"open']
    window.workspace.edit_table("Edit", window.workspace.table.with_cells([0, 1], "source", cells))
    user.click_cell(0, "source")
    user.click_cell(1, "source", SHIFT)
    user.press(Key.Key_C, CTRL)
    user.click_cell(2, "source")
    user.press(Key.Key_V, CTRL)
    QApplication.clipboard().clear()
    assert window.workspace.table.columns["source"][2:4].tolist() == cells
