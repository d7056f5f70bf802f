import weakref

from nsm_gui.files.sheets.workbook import open_workbook


def test_forgetting_frees_a_sheet_and_harms_none_that_is_still_in_use(tmp_path):
    (path := tmp_path / "tests.csv").write_text("a,b\n1,2\n")
    workbook = open_workbook(path)
    held = workbook.grid("")
    workbook.forget_sheets()
    assert held.cells.tolist() == [["a", "b"], ["1", "2"]]
    again = weakref.ref(workbook.grid("").cells)
    assert again().tolist() == held.cells.tolist()
    workbook.forget_sheets()
    assert again() is None
