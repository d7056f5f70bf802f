import subprocess
import sys

import numpy as np
import pypdf
import pytest
from PySide6.QtGui import QImage

from nsm_gui import load_specimens
from nsm_gui.ui.calibrate.factor_model import BETA, PRINTED
from tests.support import SMALL_CSV
from tests.ui.user import CTRL, Button, Key


def tau_d_by_hand(forces):
    logs = np.log(1000 * np.array(forces) / (42.8 * np.array([100, 150, 200, 120, 180])))
    return f"{np.exp(logs.mean() - 3.04 * logs.std()):.3f}"


def test_the_first_start_shows_the_published_tests_calibrated(user, window):
    assert (window.editor.model.rowCount(), window.pages.factors.model.rowCount()) == (128, 5)
    assert [user.factor(row) for row in range(3)] == ["1.400", "1.772", "0.387"]
    assert (user.factor(0, BETA), user.factor(0, PRINTED)) == ("▼ 3.64", "1.40")
    assert not window.pages.factors.view.isColumnHidden(PRINTED)
    assert "short of the target" in window.pages.warnings.browser.toPlainText()
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 700


def test_open_edit_undo_simulate_stop_export(user, window, small_csv, tmp_path):
    user.open(small_csv)
    assert user.factor(1) == tau_d_by_hand([31.5, 44.2, 52.75, 39, 47.3])
    assert window.pages.factors.view.isColumnHidden(PRINTED)

    user.edit_cell(0, "Fmax", "20.25")
    user.settle()
    assert user.factor(1) == tau_d_by_hand([20.25, 44.2, 52.75, 39, 47.3])

    user.press(Key.Key_Z, CTRL)
    user.settle()
    assert user.factor(1) == tau_d_by_hand([31.5, 44.2, 52.75, 39, 47.3])
    assert not window.isWindowModified()

    models, form = window.pages.models.list, window.pages.settings_form
    user.click(models.viewport(), pos=models.visualItemRect(models.topLevelItem(1)).center())
    user.choose(form.draws, str(10**8))
    user.click(form.simulate)
    user.wait_until(lambda: window.live.result.draws)
    first = window.live.result.draws
    user.wait_until(lambda: window.live.result.draws > first)
    assert window.progress.isVisible()
    assert "stopped" not in window.pages.warnings.browser.toPlainText()
    assert window.pages.plots.left.view.plot.series[0].x[-1] == window.live.result.draws
    assert window.pages.plots.right.view.plot.series[-1].shape == "histogram"

    user.click(form.stop)
    user.settle()
    draws = window.live.result.draws
    assert first < draws < 10**8
    assert not window.progress.isVisible()

    user.will_answer(tmp_path / "report")
    user.press_tool(window.menus.export)
    user.settle()
    first_page = " ".join(pypdf.PdfReader(tmp_path / "report.pdf").pages[0].extract_text().split())
    assert user.factor(1) in first_page
    assert f"stopped after {draws:,}" in first_page


def test_an_out_of_date_result_is_marked_and_never_exported(user, window, tmp_path):
    user.fill(window.pages.settings_form.beta, "3.3")
    assert window.pages.factors.state.text() == "Out of date"
    assert "Out of date" in window.pages.plots.left.view.title.text()
    window.pages.reporting.export(tmp_path / "r.pdf")
    user.settle()
    assert "2.163" in pypdf.PdfReader(tmp_path / "r.pdf").pages[0].extract_text()
    assert window.pages.factors.state.text() == ""


def test_quick_edits_show_only_the_last_result(user, window):
    shown = []
    window.live.result_changed.connect(lambda: shown.append(window.live.result.settings.beta))
    for beta in ("3", "3.5", "4", "4.3"):
        user.fill(window.pages.settings_form.beta, beta)
    user.settle()
    assert (shown, user.factor(1)) == ([4.3], "1.452")


@pytest.mark.parametrize(
    ("content", "message"),
    [(None, "no such file"), (b"", "empty"), (b"PK\x03\x04 broken", "bad.xlsx")],
)
def test_a_bad_file_leaves_the_work_untouched(user, window, tmp_path, content, message):
    user.edit_cell(0, "Lb", "123")
    table = window.workspace.table
    if content is not None:
        (tmp_path / "bad.xlsx").write_bytes(content)
    user.will_answer(Button.Ok)
    window.opening.open(tmp_path / "bad.xlsx")
    user.settle()
    assert message in user.messages[0]
    assert window.workspace.table is table
    assert window.menus.undo.isEnabled()


def test_unsaved_work_is_asked_about_on_open_and_close(user, window, small_csv, tmp_path):
    user.edit_cell(0, "Lb", "123")
    user.open(small_csv, Button.Cancel)
    assert user.cell(0, "Lb") == "123"

    user.will_answer(Button.Cancel)
    assert not window.close()
    user.will_answer(Button.Save, lambda dialog: dialog.reject())
    assert not window.close()

    user.will_answer(Button.Save, tmp_path / "kept.xlsx")
    window.close()
    user.wait_until(lambda: not window.isVisible())
    assert load_specimens(tmp_path / "kept.xlsx").columns["Lb"][0] == 123


def test_discarding_opens_the_other_file(user, window, small_csv):
    user.edit_cell(0, "Lb", "123")
    user.open(small_csv, Button.Discard)
    assert user.column("specimen")[:3] == ["A1", "A2", "NA"]
    assert not window.menus.undo.isEnabled()


def test_save_takes_the_cell_being_typed_and_spares_the_opened_file(
    user, window, small_csv, tmp_path
):
    user.open(small_csv)
    user.click_cell(0, "Lb")
    user.type("77")
    user.will_answer(tmp_path / "copy.csv")
    user.press(Key.Key_S, CTRL)
    user.settle()
    assert load_specimens(tmp_path / "copy.csv").columns["Lb"][0] == 77
    assert small_csv.read_text() == SMALL_CSV


def test_an_unexpected_error_is_logged_and_the_work_stays(user, window, home, monkeypatch):
    monkeypatch.setattr("nsm_gui.ui.state.live.calibrate", lambda *_, **__: 1 / 0)
    user.will_answer(Button.Ok)
    user.edit_cell(0, "Lb", "123")
    user.settle()
    assert "unexpected problem" in user.messages[0]
    assert "ZeroDivisionError" in (home / "errors.log").read_text()
    assert user.cell(0, "Lb") == "123"
    assert window.pages.factors.state.text() == "Out of date"


def test_closing_in_mid_run_exits_cleanly():
    program = """
from PySide6.QtWidgets import QApplication
from nsm_gui import Settings, load_specimens
from nsm_gui.core.project import Project
from nsm_gui.ui.shell.main_window import MainWindow
app = QApplication([])
window = MainWindow(Project.of(load_specimens(), Settings(method="monte-carlo", draws=10**8)))
window.show()
window.live.result_changed.connect(window.close)
app.exec()
print(window.live.result.draws)
"""
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert int(run.stdout) < 10**8
    assert "Traceback" not in run.stderr


@pytest.mark.exhaustive
def test_self_test(tmp_path):
    command = [sys.executable, "-m", "nsm_gui", "--self-test"]
    subprocess.run([*command, "--screenshot", "s.png"], cwd=tmp_path, check=True)
    assert QImage(str(tmp_path / "s.png")).width() >= 1366
    missing = subprocess.run([*command, "nope.csv"], capture_output=True, text=True, check=False)
    assert missing.returncode == 2
    assert "no such file" in missing.stderr
