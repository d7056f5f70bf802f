import numpy as np

from nsm_gui.files.bundled import data_file
from nsm_gui.files.examples import pullout_tests
from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.importing.pipeline import interpret
from nsm_gui.files.sheets.workbook import open_workbook


def test_the_quick_reading_of_the_pullout_tests_is_what_the_import_gives():
    imported = interpret(open_workbook(data_file("nsm_pullout.csv")), ImportChoices()).table
    quick = pullout_tests()
    assert (quick.fields, quick.invalid, len(quick)) == (imported.fields, imported.invalid, 128)
    for name, column in imported.columns.items():
        np.testing.assert_array_equal(quick.columns[name], column, strict=True)
