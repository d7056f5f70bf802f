"""Saving, reopening, recovering and quitting, with the mouse and keyboard."""

import errno
import shutil
import threading
from dataclasses import replace
from pathlib import Path

import pypdf
import pytest
from PySide6.QtWidgets import QLineEdit

from nsm_gui import Settings, save_specimens
from nsm_gui.core.calibration.reliability import Load, Loads
from nsm_gui.core.design.cases import find_kind
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.files.project_file import load_project, save_project
from nsm_gui.ui.documents.opening import Purpose
from nsm_gui.ui.report import reporting
from nsm_gui.ui.shell.main_window import MainWindow
from nsm_gui.ui.state import live
from tests.files.test_project_file import rewritten
from tests.projects import POWER_LAW, change_on_disk, lengths_in, with_columns
from tests.ui.user import CTRL, SHIFT, Button, Key, User

SAVED = Path(__file__).parents[1] / "files" / "saved"
ONE_MODEL = Settings(models=["aci"])


@pytest.fixture
def file(tmp_path):
    project = Project.of(with_columns(x=[30.0, 35, 40, 45]), ONE_MODEL)
    save_project(project, tmp_path / "work.nsmproj")
    return tmp_path / "work.nsmproj"


@pytest.fixture
def user(qtbot, file, monkeypatch):
    monkeypatch.setattr("nsm_gui.ui.documents.autosave.DELAY_MS", 10)
    monkeypatch.setattr("nsm_gui.files.disk.PAUSES", (0,))
    window = MainWindow(Project.of(with_columns(x=[1.0]), ONE_MODEL))
    window.show()
    user = User(qtbot, window)
    window.opening.open(file)
    user.settle()
    yield user
    user.leave()
    window.deleteLater()


def clicking(user, name, first=lambda: None):
    def reply(box):
        first()
        (button,) = (b for b in box.buttons() if b.text().replace("&", "") == name)
        user.click(button)

    return reply


def save(user, *replies, modifier=CTRL):
    user.will_answer(*replies)
    user.press(Key.Key_S, modifier)
    user.settle()


def pick(user, models, name):
    items = map(models.topLevelItem, range(models.topLevelItemCount()))
    (item,) = (item for item in items if item.text(0) == name)
    models.scrollToItem(item)
    user.click(models.viewport(), pos=models.visualItemRect(item).center())
    return item


def add_model(user, model):
    workspace = user.window.workspace
    workspace.edit_study("Add", workspace.project.study.with_ticked_models(model))


def take(user, path, purpose, *replies):
    user.will_answer(*replies)
    user.window.opening.open(path, purpose=purpose)
    user.settle()


def project_of(folder, **columns):
    save_project(Project.of(with_columns(**columns)), folder / "more.nsmproj")
    return folder / "more.nsmproj"


def calibrated(window):
    return [factor.limit_state for factor in window.live.settled.factors]


def test_a_model_broken_by_an_append_is_saved_explained_and_mended(user, window, file, tmp_path):
    add_model(user, POWER_LAW)
    take(user, project_of(tmp_path, a=[7.0]), Purpose.APPEND)
    save(user)
    user.open(file)
    assert "coefficient a = 0.5 has the name" in window.broken_parts.notice.text()
    assert window.broken_parts.isVisible()
    assert (len(user.column("Lb")), calibrated(window)) == (5, ["aci-debonding"])
    assert pick(user, window.pages.models.list, "Mine").text(1) == "off"
    assert "k*pf*Lb^a" in window.pages.models.details.toPlainText()

    def rename(dialog):
        user.qtbot.keyClick(dialog.formula, Key.Key_A, CTRL)
        user.qtbot.keyClicks(dialog.formula, "k*pf*Lb^c")
        user.fill(dialog.coefficients.boxes["c"], "0.5")
        user.click(dialog.buttons.button(dialog.buttons.StandardButton.Ok))

    controls = user.go_to("Assess").controls
    pick(user, controls.list, "Mine")
    user.will_answer(rename)
    user.click(controls.edit)
    user.settle()
    assert (window.broken_parts.isVisible(), calibrated(window)) == (False, ["aci-debonding", "m"])


def test_correcting_the_text_switches_the_model_on_again(user, window, tmp_path):
    add_model(user, OwnModel("m", "Mine", "900 * x"))
    take(user, project_of(tmp_path, x=["thin"]), Purpose.APPEND)
    assert calibrated(window) == ["aci-debonding"]
    user.edit_cell(4, "x", "33")
    user.settle()
    assert (calibrated(window), window.live.settled.factors[1].n) == (["aci-debonding", "m"], 5)
    user.press(Key.Key_Z, CTRL)
    user.settle()
    assert (user.cell(4, "x"), window.broken_parts.isVisible()) == ("thin", True)


def test_a_design_never_falls_back_from_a_model_that_is_switched_off(
    user, window, tmp_path, published
):
    window.workspace.open(Project.of(published, Settings(models=["rupture"])), None)
    add_model(user, POWER_LAW)
    case = find_kind("anchorage").example_case("Pier")
    case = case.with_value("factors", "calibrated").with_value("model", "m")
    window.workspace.edit("Case", replace(window.workspace.project, cases=(case,)))
    page = user.go_to("Design")
    assert "kN by Mine" in page.summary.toPlainText()
    take(user, project_of(tmp_path, a=[7.0]), Purpose.APPEND)
    assert page.summary.toPlainText().strip().startswith("No result")
    assert window.workspace.project.cases == (case,)


def test_unreadable_parts_are_shown_as_text_and_removed_only_on_request(user, window, tmp_path):
    def spoil(index, _):
        index["cases"][0].update(check="?", name="<b>Pier</b>")
        index["cases"][1].update(check="?")
        index["report"].update(logo="AAAA")

    file = Path(shutil.copy(SAVED / "format-1.nsmproj", tmp_path / "old.nsmproj"))
    user.open(rewritten(file, spoil))
    strip = window.broken_parts
    assert 'The design case "<b>Pier</b>" cannot be read' in strip.notice.text()

    def remove_first(dialog):
        notice, (button,) = dialog.rows[0]
        assert '"logo" of the report' in dialog.rows[-1][0].text()
        user.click(button)
        user.click(button)
        assert "removed" in notice.text() or "accepted" in notice.text()
        user.qtbot.keyClick(dialog, Key.Key_Escape)

    for left in (2, 1, 0):
        user.will_answer(remove_first)
        user.click(strip.review)
        user.settle()
        save(user)
        assert len(load_project(file).set_aside) == left
    assert not strip.isVisible()


def test_an_added_project_brings_its_own_models(user, window, tmp_path):
    other = Project.of(with_columns(y=[1.0]), Settings(beta=4.3).with_own_models(POWER_LAW))
    save_project(other, tmp_path / "other.nsmproj")
    take(user, tmp_path / "other.nsmproj", Purpose.ADD)
    assert (window.workspace.settings.beta, window.workspace.settings.own_models) == (
        4.3,
        (POWER_LAW,),
    )


def test_reopening_the_open_project_and_answering_save_shows_what_was_saved(user, window, file):
    user.edit_cell(0, "Lb", "123")
    user.open(file, Button.Save)
    assert (user.cell(0, "Lb"), window.isWindowModified()) == ("123", False)
    user.edit_cell(1, "Lb", "124")
    save(user)
    assert lengths_in(file) == [123, 124, 100, 100]


def test_the_same_holds_for_a_spreadsheet_and_loads_carry_over(user, window, tmp_path):
    sheet = tmp_path / "lab.csv"
    save_specimens(window.workspace.table, sheet)
    loads = Loads(variable=Load("normal", 1, 0.2, 1.4))
    window.workspace.open(*[Project.of(window.workspace.table, ONE_MODEL)] * 2)
    window.workspace.edit_study("Loads", replace(window.workspace.project.study, loads=loads))
    user.edit_cell(0, "Lb", "123")

    def as_csv(dialog):
        dialog.selectNameFilter(dialog.nameFilters()[-1])
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        name.setText(str(sheet.with_suffix("")))
        user.qtbot.keyClick(name, Key.Key_Return)

    take(user, sheet, Purpose.OPEN, Button.Save, as_csv, Button.Yes, Button.Discard)
    assert (user.cell(0, "Lb"), window.workspace.project.study.loads) == ("123", loads)


@pytest.mark.parametrize(
    ("answer", "in_file", "beside", "shown"),
    [
        ("Keep both", [100, 77], [123, 100], "123"),
        ("Overwrite", [123, 100], None, "123"),
        ("Reload", [100, 77], None, "100"),
        ("Cancel", [100, 77], None, "123"),
    ],
)
def test_save_asks_about_a_change_on_disk(user, window, file, answer, in_file, beside, shown):
    user.edit_cell(0, "Lb", "123")
    change_on_disk(file, 1, 77)
    save(user, clicking(user, answer))
    copy = file.with_name("work (2).nsmproj")
    assert (lengths_in(file)[:2], user.cell(0, "Lb")) == (in_file, shown)
    assert (lengths_in(copy)[:2] if copy.exists() else None) == beside
    assert window.isWindowModified() == (answer == "Cancel")
    assert window.windowTitle().startswith(copy.name if beside else file.name)
    if answer == "Reload":
        user.press(Key.Key_Z, CTRL)
        assert (user.column("Lb")[:2], window.isWindowModified()) == (["123", "100"], True)


def test_overwrite_does_not_cover_a_change_made_behind_the_question(user, file):
    change_on_disk(file, 1, 77)
    once_more = clicking(user, "Overwrite", first=lambda: change_on_disk(file, 2, 78))
    save(user, once_more, clicking(user, "Cancel"))
    assert lengths_in(file) == [100, 77, 78, 100]


def test_save_as_onto_the_open_file_asks_too(user, file):
    change_on_disk(file, 1, 77)
    save(user, file.with_suffix(""), Button.Yes, clicking(user, "Cancel"), modifier=CTRL | SHIFT)
    assert "has changed on disk" in user.messages[-1]
    assert lengths_in(file)[1] == 77


def test_neither_a_touched_file_nor_our_own_saves_are_a_change(user, file):
    file.write_bytes(file.read_bytes())
    for length in ("121", "122"):
        user.edit_cell(0, "Lb", length)
        user.press(Key.Key_S, CTRL)
        user.press(Key.Key_S, CTRL)
    user.settle()
    assert (lengths_in(file)[0], user.messages) == (122, [])


def test_a_deleted_file_is_noticed_even_without_an_edit(user, window, file):
    file.unlink()
    user.will_answer(Button.Save, clicking(user, "Save it there again"))
    window.close()
    user.wait_until(lambda: not window.isVisible())
    assert "no longer on disk" in user.messages[0]
    assert lengths_in(file) == [100] * 4


def test_a_save_that_fails_keeps_the_window_open(user, window, monkeypatch):
    user.edit_cell(0, "Lb", "123")
    deny_replacing(monkeypatch)
    user.will_answer(Button.Ok)
    user.press(Key.Key_S, CTRL)
    window.close()
    user.settle()
    assert "Nothing was overwritten" in user.messages[0]
    assert window.isVisible()


def deny_replacing(monkeypatch):
    def deny(*_):
        raise PermissionError(errno.EACCES, "In use")

    monkeypatch.setattr(Path, "replace", deny)


def test_a_failed_autosave_is_tried_again_without_another_edit(user, window, monkeypatch):
    with monkeypatch.context() as patch:
        deny_replacing(patch)
        user.edit_cell(0, "Lb", "123")
        user.wait_until(lambda: "Autosave failed" in window.status.text())
    user.wait_until(lambda: "works again" in window.status.text())
    assert lengths_in(window.autosave.copy)[0] == 123


def left_by_a_kill(user, home):
    """The window's unsaved work as an abandoned copy. The window goes back to its file."""
    user.wait_until(lambda: user.window.autosave.is_up_to_date)
    copy = shutil.copy(user.window.autosave.copy, home / "recovery" / "killed.nsmproj")
    take(user, user.window.workspace.path, Purpose.OPEN, Button.Discard)
    return copy


def recover(user, *replies):
    user.will_answer(*replies)
    user.window.autosave.offer_recovery()
    user.settle()


@pytest.mark.parametrize("lock", [b"", b"\0" * 60, b"garbage\n", b"1\ninit\nanother-computer\n"])
def test_no_leftover_lock_hides_a_recovery_copy(user, home, file, lock):
    user.edit_cell(0, "Lb", "123")
    left_by_a_kill(user, home).with_suffix(".lock").write_bytes(lock)
    recover(user, Button.Open)
    save(user)
    assert lengths_in(file)[0] == 123
    user.wait_until(lambda: not list(home.glob("recovery/*.nsmproj")))


def test_the_offer_to_recover_names_the_designs_first(user, home):
    cases = tuple(find_kind("beam").example_case(f"B{n}") for n in range(1, 6))
    user.window.workspace.edit("", replace(user.window.workspace.project, cases=cases))
    left_by_a_kill(user, home)
    recover(user, Button.Open)
    assert ': 5 design cases ("B1", "B2", "B3" and 2 more) and ' in user.messages[-1]


def test_a_copy_older_than_its_file_does_not_overwrite_it_unasked(user, home, file):
    user.edit_cell(0, "Lb", "123")
    left_by_a_kill(user, home)
    change_on_disk(file, 1, 77)
    recover(user, Button.Open)
    assert "That file has changed since" in user.messages[-1]
    save(user, clicking(user, "Keep both"))
    assert (lengths_in(file)[1], lengths_in(file.with_name("work (2).nsmproj"))[0]) == (77, 123)


def test_nor_does_a_copy_left_by_the_first_release(user, window, home, file):
    (home / "recovery").mkdir(exist_ok=True)
    shutil.copy(SAVED / "format-1.nsmproj", home / "recovery" / "old.nsmproj")
    (home / "recovery" / "old.origin").write_bytes(bytes(file))
    user.edit_cell(0, "Lb", "123")
    recover(user, Button.Open, Button.Save)
    assert len(window.workspace.project.studies) == 6
    save(user, clicking(user, "Cancel"))
    assert "may have changed" in user.messages[-1]
    assert lengths_in(file) == [123, 100, 100, 100]


@pytest.fixture
def gate(monkeypatch):
    """Holds the window's calibration until it is opened."""
    opened, real = threading.Event(), live.calibrate

    def held(*arguments, should_stop, **options):
        while not (opened.wait(0.01) or should_stop()):
            pass
        return real(*arguments, should_stop=should_stop, **options)

    monkeypatch.setattr(live, "calibrate", held)
    yield opened
    opened.set()


def promise(user, path):
    user.edit_cell(0, "Lb", "123")
    user.press(Key.Key_S, CTRL)
    user.wait_until(lambda: not user.window.isWindowModified())
    user.will_answer(path)
    user.press_tool(user.window.menus.export)
    assert "will be written" in user.window.status.text()


def test_quitting_waits_for_a_promised_report(user, window, gate, tmp_path):
    promise(user, tmp_path / "r.xlsx")
    user.will_answer(clicking(user, "Cancel"))
    assert not window.close()
    assert "r.xlsx has not been written yet" in user.messages[0]
    user.will_answer(clicking(user, "Wait, then quit"), Button.Cancel)
    assert not window.close()
    user.will_answer(clicking(user, "Wait, then quit"), lambda _: gate.set())
    window.close()
    assert ((tmp_path / "r.xlsx").exists(), window.isVisible()) == (True, False)


def test_quitting_anyway_drops_it_only_if_the_window_does_close(user, window, gate, tmp_path):
    promise(user, tmp_path / "r.xlsx")
    window.workspace.edit_table("Edit", window.workspace.table.with_used([0], False))
    user.will_answer(clicking(user, "Quit anyway"), Button.Cancel)
    assert not window.close()
    user.will_answer(clicking(user, "Quit anyway"), Button.Discard)
    window.close()
    assert ((tmp_path / "r.xlsx").exists(), window.isVisible()) == (False, False)


def test_a_report_that_fails_while_waiting_keeps_the_window_open(
    user, window, monkeypatch, tmp_path
):
    fail, real = threading.Event(), reporting.write_report
    monkeypatch.setattr(reporting, "write_report", lambda *given: (fail.wait(60), real(*given)))
    window.pages.reporting.export(tmp_path / "r.txt")
    user.will_answer(clicking(user, "Wait, then quit"), lambda _: fail.set(), Button.Ok)
    assert not window.close()
    user.settle()
    assert "Cannot write" in user.messages[-1]


def test_other_work_never_takes_the_place_of_a_promised_report(user, window, gate, tmp_path):
    promise(user, tmp_path / "r.xlsx")
    user.will_answer(clicking(user, "Open anyway"))
    window.opening.open(project_of(tmp_path, y=[1.0, 2, 3]))
    user.wait_until(lambda: len(window.workspace.table) == 3)
    gate.set()
    user.settle()
    assert not (tmp_path / "r.xlsx").exists()


def test_nor_does_another_table_of_the_project(user, window, gate, tmp_path):
    window.workspace.edit_table("Rename", replace(window.workspace.table, name="Promised tests"))
    promise(user, tmp_path / "r.pdf")
    window.opening.open(project_of(tmp_path, y=[1.0, 2, 3]), purpose=Purpose.ADD)
    user.wait_until(lambda: len(window.workspace.table) == 3)
    gate.set()
    user.settle()
    assert "Promised tests" in pypdf.PdfReader(tmp_path / "r.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    "harm",
    [
        lambda file: file.write_bytes(b""),
        lambda file: file.write_bytes(file.read_bytes()[:300]),
        lambda file: change_on_disk(file, 0, 77),
    ],
)
def test_closing_offers_a_copy_of_saved_edits_that_the_file_has_lost(user, window, file, harm):
    user.edit_cell(0, "Lb", "123")
    save(user)
    harm(file)
    harmed = file.read_bytes()
    user.will_answer(clicking(user, "Cancel"), clicking(user, "Keep a copy"))
    assert not window.close()
    assert "It was last written on 20" in user.messages[0]
    window.close()
    user.wait_until(lambda: not window.isVisible())
    assert (file.read_bytes(), lengths_in(file.with_stem("work (2)"))[0]) == (harmed, 123)


def test_a_window_that_only_looked_asks_only_about_damage(user, window, file):
    whole = file.read_bytes()
    file.write_bytes(whole[:300])
    user.will_answer(clicking(user, "Cancel"))
    assert not window.close()
    file.write_bytes(whole)
    change_on_disk(file, 1, 77)
    assert window.close()


def test_closing_offers_a_copy_of_the_version_that_reload_replaced(user, window, file):
    user.edit_cell(0, "Lb", "123")
    change_on_disk(file, 1, 77)
    save(user, clicking(user, "Reload"))
    user.will_answer(clicking(user, "Keep a copy"))
    window.close()
    user.wait_until(lambda: not window.isVisible())
    assert lengths_in(file)[:2] == [100, 77]
    assert lengths_in(file.with_stem("work (2)"))[:2] == [123, 100]


@pytest.mark.parametrize("waiting", ["save", "conflict", "close", "append"])
def test_no_later_step_enters_half_typed_text(user, window, file, monkeypatch, waiting):
    more, disk_is_free, real = project_of(file.parent, x=[1.0]), threading.Event(), Path.open
    if waiting == "conflict":
        change_on_disk(file, 2, 77)

    def slowly(path, *arguments, **options):
        if threading.current_thread() is not threading.main_thread():
            disk_is_free.wait(60)
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", slowly)
    user.press(Key.Key_S, CTRL)
    {
        "close": window.close,
        "append": lambda: window.opening.open(more, purpose=Purpose.APPEND),
    }.get(waiting, lambda: user.press(Key.Key_S, CTRL))()
    user.click_cell(1, "Lb")
    user.type("2")
    disk_is_free.set()
    user.settle()
    assert (user.cell(1, "Lb"), lengths_in(file)[1], user.messages) == ("100", 100, [])
    user.type("50")
    user.will_answer(*[Button.Cancel] * (waiting in ("conflict", "close")))
    user.press(Key.Key_Return)
    user.wait_until(lambda: user.cell(1, "Lb") != "100")
    user.wait_until(lambda: len(user.column("Lb")) == 4 + (waiting == "append"))
    user.settle()
    assert user.cell(1, "Lb") == "250"


def test_the_keys_go_on_to_the_grid_after_saving_from_a_cell(user, file):
    user.click_cell(1, "Lb")
    user.type("250")
    user.press(Key.Key_S, CTRL)
    assert user.grid.hasFocus()
    user.press(Key.Key_Down)
    user.type("77")
    save(user)
    assert lengths_in(file) == [100, 250, 77, 100]


@pytest.mark.parametrize(
    "change",
    [
        lambda project: project,
        lambda project: project.with_settings(replace(project.settings, beta=4.3)),
        lambda project: project.with_settings(project.settings.with_own_models(POWER_LAW)),
        lambda project: replace(project, cases=(find_kind("anchorage").example_case("Pier"),)),
    ],
)
def test_a_spreadsheet_saves_only_the_table(user, window, tmp_path, change):
    untitled = window.workspace.project
    window.workspace.open(untitled, untitled)
    window.workspace.edit("Change", change(untitled))
    user.edit_cell(0, "Lb", "123")
    user.will_answer(tmp_path / "table")
    user.use_menu("File", "Export table…")
    assert window.isWindowModified() == (change(untitled) != untitled)
    if not window.workspace.settings.own_models:  # the rest carries over to other tests unasked
        take(user, tmp_path / "table.xlsx", Purpose.OPEN)
        assert window.isWindowModified() == (change(untitled) != untitled)


def test_a_read_only_folder_leads_to_save_as(user, file, monkeypatch):
    def deny(*_):
        raise PermissionError(errno.EACCES, "Denied")

    monkeypatch.setattr("nsm_gui.files.disk.draft_of", deny)
    save(user, Button.Ok)
    assert f"the folder {file.parent} is read-only" in user.messages[0]
    assert "Save as…" in user.messages[0]


def test_a_renamed_button_has_no_icon_of_its_old_name(user, window, file):
    window.setStyleSheet("* { dialogbuttonbox-buttons-have-icons: 1 }")  # as on some desktops
    icons = []

    def look(box):
        icons.extend(not button.icon().isNull() for button in box.buttons())
        user.click(box.button(Button.Cancel))

    change_on_disk(file, 1, 77)
    save(user, look)
    assert icons == [False] * 4
