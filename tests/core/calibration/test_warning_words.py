"""A warning is said once for all its models, with symbols as in print and studies as studies."""

import numpy as np
import pytest
import scipy

from nsm_gui import calibrate, load_specimens
from nsm_gui.core.calibration import procedure
from nsm_gui.core.calibration.caution import Setting
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.trust import examine
from nsm_gui.core.notation import Symbol
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.figures.laboratories import back_test_plot, study_plot
from nsm_gui.figures.scatter import Look, cloud_of, points
from nsm_gui.figures.trust import quantile_plot

pytestmark = pytest.mark.filterwarnings("ignore:.*csv:UserWarning")
WEAK_ROWS = [0, 30, 60, 90]


@pytest.fixture(scope="module")
def long_tailed(tmp_path_factory):
    """Two models alike, on ten numbered studies. Four tests are far too weak."""
    scatter = np.random.default_rng(1).permutation(
        scipy.special.ndtri(np.linspace(0.01, 0.99, 200))
    )
    measured = 100 * np.exp(0.05 * scatter)
    measured[WEAK_ROWS] = 60, 61, 62, 63
    lines = [f"{1 + row // 20},{value},100" for row, value in enumerate(measured)]
    path = tmp_path_factory.mktemp("tests") / "tests.csv"
    path.write_text("\n".join(["source,measured [kN],predicted [kN]", *lines]))
    half = OwnModel("own-1", "Half", "predicted / 2")
    return procedure.calibrate(load_specimens(path), Settings().with_own_models(half))


def saying(cautions, words):
    return [one for one in cautions if words in str(one.text)]


def test_one_warning_names_the_models_whose_fit_is_rejected(long_tailed):
    (found,) = saying(long_tailed.cautions, "Anderson–Darling")
    assert str(found.text).startswith("Predicted; Half: the tests reject a lognormal")
    assert (found.limit_states, found.setting) == (("predicted", "own-1"), Setting.FAMILY)


def test_one_warning_names_the_models_that_fail_the_back_test(long_tailed):
    (found,) = saying(long_tailed.cautions, "back-test")
    # 200 tests at Φ(−0.8 · 3.8) = 0.00118
    assert "Predicted (4 tests, 0.24 expected); Half (4 tests, 0.24 expected)" in str(found.text)
    assert found.rows.tolist() == WEAK_ROWS


@pytest.mark.parametrize("words", ["Anderson–Darling", "back-test"])
def test_a_design_hears_only_of_its_own_model(long_tailed, words):
    (found,) = saying(long_tailed.cautions_about(["own-1"]), words)
    assert str(found.text).startswith("Calibration: Half: ")
    assert "Predicted" not in str(found.text)
    assert not saying(long_tailed.cautions_about(["another"]), words)


def test_a_study_that_is_a_number_is_called_a_study(long_tailed):
    table = long_tailed.table
    rows = np.flatnonzero(table.columns["source"] == "7")
    columns = dict(
        table.columns,
        measured=np.where(np.isin(np.arange(200), rows), 10, 1) * table.columns["measured"],
    )
    slipped = procedure.calibrate(
        type(table).from_columns(table.kind, columns, fields=table.fields)
    )
    (found,) = saying(slipped.cautions, "A study apart")
    assert str(found.text).startswith("A study apart: study 7, in 20 rows")
    assert found.flags[0].record()["study"] == "7"
    ones = np.ones(20)
    cloud = cloud_of(table, rows, ones, ones, Look(colour_by="source"))
    assert str(points(cloud, ones, "Tests")[0].label) == "Study 7"


def test_what_is_filled_in_is_told_in_symbols(tmp_path):
    path = tmp_path / "plates.csv"
    path.write_text(
        "bc [mm],fcm [MPa],Ef [GPa],tf [mm],bf [mm],Lb [mm],Fmax [kN]\n"
        + "".join(f"100,{30 + n},230,0.165,50,200,{10 + n % 3}\n" for n in range(6))
    )
    cautions = calibrate(load_specimens(path)).first_cautions
    (found,) = saying(cautions, "Empty cells of")
    symbols = [part.name for part in found.text.parts if isinstance(part, Symbol)]
    assert symbols == ["f_ctm", "f_ctm", "f_cm"]
    assert "^" not in str(found.text)
    (few,) = saying(cautions, "only 6 specimens")
    assert len(few.limit_states) > 1
    assert ": each rests on " in str(few.text)


def test_every_plot_of_a_restricted_model_says_so(published):
    settings = Settings(models=("power-law",), modes={"power-law": ("C",)})
    calibration = procedure.calibrate(published, settings)
    (factor,) = calibration.factors
    plots = (
        study_plot(factor),
        back_test_plot(examine(calibration, Project.of(published).study.loads), factor),
        quantile_plot(calibration.limit_states[0]),
    )
    assert all("(C only): " in str(plot.title) for plot in plots)


def test_a_table_without_predictions_is_told_what_to_do(tmp_path):
    path = tmp_path / "tests.csv"
    path.write_text("measured [kN],width\n10,1\n12,2\n14,3\n")
    (found,) = saying(calibrate(load_specimens(path, kind="comparison")).cautions, "no factor")
    assert "write a formula" in str(found.text)
