import csv

import numpy as np
import pytest

from nsm_gui import calibrate, load_specimens
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.own import variables
from nsm_gui.core.specimens.naming import find_column
from nsm_gui.files.captions import captioned
from nsm_gui.files.examples import nsm_beams
from nsm_gui.files.export import csv_text
from nsm_gui.files.project_file import load_project, save_project
from tests.support import PULLOUT_CSV, ROOT

SHARED = {"bar_shape": "rectangular", "fibre": "carbon", "test_type": "direct"}
BEAMS_CSV = ROOT / "data" / "nsm_beams.csv"
pytestmark = pytest.mark.filterwarnings("ignore:nsm_beams.csv. Recognised")


def copy_of_the_tests(folder, without=(), **first_row):
    rows = list(csv.DictReader(PULLOUT_CSV.read_text().splitlines()))
    rows[0] |= first_row
    with (path := folder / "copy.csv").open("w", newline="") as file:
        kept = [header for header in rows[0] if header not in without]
        writer = csv.DictWriter(file, kept, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return load_specimens(path)


def test_the_pullout_tests_state_what_they_share(published):
    assert {name: set(published.columns[name]) for name in SHARED} == {
        name: {code} for name, code in SHARED.items()
    }


@pytest.mark.parametrize("without", [(), ("fibre",), tuple(SHARED)])
def test_a_copy_need_not_state_it(tmp_path, fitted, without):
    copy = copy_of_the_tests(tmp_path, without)
    calibration = calibrate(copy)
    assert "Coelho" in copy.dataset.credit
    assert calibration.repeats_publication
    assert calibration.has_printed_values
    assert [(f.value, f.printed) for f in calibration.factors] == [
        (f.value, f.printed) for f in fitted.factors
    ]
    assert all(copy.is_empty(copy.field(name)) for name in without)
    assert not calibrate(copy.with_used([0], False)).repeats_publication


@pytest.mark.parametrize("cell", [{"fibre": "glass"}, {"test_type": "beam"}, {"Lb [mm]": "201"}])
def test_a_copy_that_says_otherwise_is_not_the_publication(tmp_path, cell):
    assert copy_of_the_tests(tmp_path, **cell).dataset is None


def test_the_beams_are_shown_with_symbols_units_and_meanings():
    table = nsm_beams()
    assert table.field("bw_mm").label.html() == "<i>b</i><sub>w</sub> [mm]"
    assert table.field("Ef_GPa").title == "FRP modulus [GPa]"
    assert "C crushing" in table.field("failure_mode").meaning
    assert "C round" in table.field("bar_shape").meaning
    assert all(f.title and "_" not in f.title for f in table.fields)


def test_the_beams_keep_the_names_and_values_of_their_file():
    table, own = nsm_beams(), load_specimens(BEAMS_CSV, kind="comparison")
    extras = [field.name for field in own.fields if field.extra]
    assert len(extras) == 13
    assert [find_column(table, name) for name in extras] == extras
    assert list(table.to_frame())[-14:-1] == extras
    assert csv_text(table).partition("\n")[0].endswith(",".join(extras))
    assert np.array_equal(table.values("Ef_GPa"), own.values("Ef_GPa"))
    ours, theirs = (
        {name: (f.name, f.symbol) for name, f in variables(t.fields, t.kind).items() if f.extra}
        for t in (table, own)
    )
    assert ours == theirs


def test_a_users_own_headers_stay_their_text():
    own = captioned(load_specimens(BEAMS_CSV, kind="comparison"))
    assert own.field("bw_mm").label.html() == "bw_mm"


def test_the_beams_keep_their_symbols_in_a_project(tmp_path):
    save_project(Project.of(nsm_beams()), tmp_path / "beams.nsmproj")
    reopened = load_project(tmp_path / "beams.nsmproj").table
    assert reopened.field("bw_mm").label.html() == "<i>b</i><sub>w</sub> [mm]"
    assert reopened.fields == nsm_beams().fields
    assert reopened.fingerprint == reopened.dataset.fingerprint
