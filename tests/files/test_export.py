import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nsm_gui import InputError, load_specimens, save_specimens
from tests.support import AWKWARD_NAMES, assert_same_table

ENDINGS = [".csv", ".xlsx"]
TYPED = st.text(st.characters(exclude_categories=["C", "Zl", "Zp"]), max_size=12).map(str.strip)
TRICKY = st.sampled_from(
    [*AWKWARD_NAMES, "NA", "007", "1.0", "'=A1", "-", "a,b", 'a"b', "a\nb", "_x0041_"]
)


@pytest.mark.exhaustive(unless={"ending": [".csv"]})
@pytest.mark.parametrize("ending", ENDINGS)
@given(
    numbers=st.lists(st.floats(1e-6, 1e9), min_size=3, max_size=3),
    names=st.lists(TYPED | TRICKY, min_size=3, max_size=3),
)
def test_a_saved_table_reopens_identically(published, tmp_path, ending, numbers, names):
    table = published.without_rows(range(6, 128)).with_cells([0, 1, 2], "Fmax", numbers)
    table = table.with_cells([0, 1, 2], "specimen", names).with_cells([3], "note", names[0])
    table = table.with_used([3], False)
    save_specimens(table, tmp_path / f"t{ending}")
    assert_same_table(load_specimens(tmp_path / f"t{ending}"), table)


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_saved_copy_is_still_the_published_database(published, tmp_path, ending):
    save_specimens(published, tmp_path / f"t{ending}")
    assert load_specimens(tmp_path / f"t{ending}").dataset == published.dataset


def test_text_is_never_a_formula(published, tmp_path):
    table = published.with_cells([0], "specimen", "=A1")
    for ending in ENDINGS:
        save_specimens(table, tmp_path / f"t{ending}")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert (sheet["B2"].value, sheet["B2"].data_type, sheet["L2"].value) == ("=A1", "s", 33.7)
    assert ",'=A1," in (tmp_path / "t.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "cause"), [("no/t.csv", "folder does not exist"), ("t.doc", "must end in")]
)
def test_a_save_that_cannot_work_says_why(published, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        save_specimens(published, tmp_path / name)
    assert not list(tmp_path.iterdir())
