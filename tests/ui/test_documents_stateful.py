"""Two windows, a colleague and crashes, against a model of what each file and window holds.

The model changes a file only by an answer that says so, and so every acknowledged edit must be
where the model has it. It also knows which questions must come, and allows no other.
"""

import itertools
import os
import shutil
from dataclasses import dataclass, field, replace
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test
from PySide6.QtCore import QEventLoop, QThread, QTimer

from nsm_gui import Settings
from nsm_gui.core.project import Project
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.files.project_file import load_project, save_project
from nsm_gui.ui.documents.opening import Purpose
from nsm_gui.ui.shell.main_window import MainWindow
from tests.projects import change_on_disk, with_columns
from tests.ui.user import CTRL, PATIENCE, Key, User

APPENDED = {"plain": {"x": [50.0]}, "clash": {"a": [1.0]}, "text": {"x": ["thin"]}}
ON_CONFLICT = st.sampled_from(["Keep both", "Overwrite", "Reload", "Cancel"])


@dataclass(frozen=True, eq=False)
class Work:
    """Compared by identity: an edit is a change, even if it leads back to the same values."""

    lengths: tuple[float, ...] = (100.0,) * 4
    models: tuple[str, ...] = ()
    appended: tuple[str, ...] = ()

    @property
    def content(self):
        return self.lengths, self.models, self.appended

    @property
    def breaks_models(self):
        return bool({"clash", "text"} & set(self.appended))

    def with_length(self, row, length):
        return replace(self, lengths=(*self.lengths[:row], length, *self.lengths[row + 1 :]))

    def check(self, project):
        assert tuple(project.table.columns["Lb"]) == self.lengths
        assert tuple(model.name for model in project.settings.own_models) == self.models
        assert len(project.cautions) == len(self.models) * self.breaks_models


@dataclass
class Desk:
    """A window, and what it must hold."""

    window: MainWindow
    path: Path
    shown: Work
    saved: Work | None
    seen_on_disk: Work
    earlier: list[Work] = field(default_factory=list)
    wrote: bool = False
    displaced: list[Work] = field(default_factory=list)

    def edit(self, work):
        self.earlier.append(self.shown)
        self.shown = work


class Documents(RuleBasedStateMachine):
    def __init__(self, qtbot, folder, monkeypatch):
        super().__init__()
        self.qtbot, self.folder, self.recovery = qtbot, folder, folder / "home" / "recovery"
        monkeypatch.setenv("NSM_STUDIO_HOME", str(self.recovery.parent))
        self.numbers = itertools.count(101)
        (folder / "more").mkdir()
        for name, columns in APPENDED.items():
            save_project(Project.of(with_columns(**columns)), folder / "more" / f"{name}.nsmproj")
        path = folder / "work.nsmproj"
        save_project(Project.of(with_columns(x=[30.0, 35, 40, 45]), Settings(models=[])), path)
        self.disk = {path: Work()}
        self.user, self.desks = None, []
        self.open_window(path)

    def new_window(self):
        window = MainWindow(Project.of(with_columns(x=[1.0]), Settings(models=[])))
        window.show()
        self.user = self.user or User(self.qtbot, window)
        self.user.window, self.user.grid = window, window.editor.grid
        return window

    def open_window(self, path):
        work = self.disk[path]
        self.desks.insert(0, Desk(self.new_window(), path, work, work, work))
        self.desk.window.opening.open(path)
        self.settle()

    @property
    def desk(self):
        return self.desks[0]

    def settle(self):
        def check():
            windows = [desk.window for desk in self.desks]
            idle = all(w.autosave.is_up_to_date and not w.runner.is_busy() for w in windows)
            if idle and QThread.currentThread().loopLevel() == 1:  # not inside a dialog
                loop.quit()

        loop, timer, patience = QEventLoop(), QTimer(interval=1), QTimer(interval=PATIENCE)
        timer.timeout.connect(check)
        patience.timeout.connect(loop.quit)
        timer.start()
        patience.start()
        loop.exec()
        timer.stop()
        patience.stop()
        self.user.window, self.user.grid = self.desk.window, self.desk.window.editor.grid
        assert not self.user.unexpected
        assert not self.user.unasked, "a question did not come"
        self.user.settle()

    def expect(self, words, answer):
        def reply(box):
            assert words in box.text()
            self.user.click(next(b for b in box.buttons() if b.text().replace("&", "") == answer))

        self.user.will_answer(reply)

    def expect_save(self, on_conflict):
        """What a save must ask and do. False if it must not lead on to anything else."""
        desk = self.desk
        if self.disk[desk.path].content not in (desk.seen_on_disk.content, desk.shown.content):
            self.expect("has changed on disk", on_conflict)
            if on_conflict == "Reload":
                if desk.wrote or desk.shown is not desk.saved:
                    desk.displaced.append(desk.shown)
                desk.wrote = False
                desk.edit(replace(self.disk[desk.path]))
                desk.saved = desk.seen_on_disk = desk.shown
            if on_conflict in ("Reload", "Cancel"):
                return False
            if on_conflict == "Keep both":
                desk.path = self.name_beside()
        self.disk[desk.path] = desk.saved = desk.seen_on_disk = desk.shown
        desk.wrote = True
        return True

    def name_beside(self):
        names = (self.desk.path.with_stem(f"{self.desk.path.stem} ({n})") for n in range(2, 99))
        return next(name for name in names if name not in self.disk)

    @rule(row=st.integers(0, 3))
    def edit(self, row):
        length = next(self.numbers)
        self.desk.edit(self.desk.shown.with_length(row, length))
        self.user.edit_cell(row, "Lb", str(length))
        self.settle()

    @rule(which=st.sampled_from(list(APPENDED)))
    def append(self, which):
        shown = self.desk.shown
        longer = replace(shown, lengths=(*shown.lengths, 100), appended=(*shown.appended, which))
        self.desk.edit(longer)
        more = self.folder / "more" / f"{which}.nsmproj"
        self.desk.window.opening.open(more, purpose=Purpose.APPEND)
        self.settle()

    @rule()
    def add_a_model(self):
        name, workspace = f"m{next(self.numbers)}", self.desk.window.workspace
        model = OwnModel(name, name, "k*x*Lb^a", coefficients=(("k", 90.0), ("a", 0.5)))
        self.desk.edit(replace(self.desk.shown, models=(*self.desk.shown.models, name)))
        workspace.edit_study("Write formula", workspace.project.study.with_ticked_models(model))
        self.settle()

    @rule()
    def undo(self):
        if self.desk.earlier:
            self.desk.shown = self.desk.earlier.pop()
            self.desk.displaced = [w for w in self.desk.displaced if w is not self.desk.shown]
        self.user.press(Key.Key_Z, CTRL)
        self.settle()

    @rule(on_conflict=ON_CONFLICT)
    def save(self, on_conflict):
        self.expect_save(on_conflict)
        self.user.press(Key.Key_S, CTRL)
        self.settle()

    @rule(answer=st.sampled_from(["Save", "Discard"]), on_conflict=ON_CONFLICT, keep=st.booleans())
    def reopen(self, answer, on_conflict, keep):
        desk, path, opens = self.desk, self.desk.path, True
        about_a_copy = "Keep a copy" if keep else "Discard"
        for work in desk.displaced:
            self.expect("from before Reload", about_a_copy)
            self.disk.update({self.name_beside(): work} if keep else {})
        desk.displaced = [] if keep else desk.displaced
        if desk.shown is not desk.saved:
            self.expect("Save the changes", answer)
            opens = answer == "Discard" or self.expect_save(on_conflict)
        elif desk.wrote and self.disk[path].content != desk.shown.content:
            self.expect("since you saved it", about_a_copy)
            self.disk.update({self.name_beside(): desk.shown} if keep else {})
        if opens:
            work = self.disk[path]
            self.desks[0] = Desk(desk.window, path, work, work, work)
        desk.window.opening.open(path)
        self.settle()

    @rule()
    def turn_to_a_second_window(self):
        if len(self.desks) == 1:
            self.open_window(self.desk.path)
        else:
            self.desks.reverse()
            self.settle()

    @rule(row=st.integers(0, 3))
    def change_on_disk(self, row):
        path, length = self.desk.path, next(self.numbers)
        self.disk[path] = self.disk[path].with_length(row, length)
        change_on_disk(path, row, length)

    @rule()
    def crash_and_recover(self):
        desk = self.desk
        if desk.shown is desk.saved:
            return
        # What a power cut leaves: the copy, a lock without its text, and half a draft.
        left = shutil.copy(
            desk.window.autosave.copy, self.recovery / f"{next(self.numbers)}.nsmproj"
        )
        left.with_suffix(".lock").touch()
        draft = left.with_name(f".{left.name}.0123abcd.nsm.tmp")
        draft.write_bytes(b"PK")
        os.utime(draft, (0, 0))
        self.close(desk.window)
        self.desks[0] = Desk(self.new_window(), desk.path, desk.shown, None, desk.seen_on_disk)
        self.expect("Recover it?", "Recover")
        self.desk.window.autosave.offer_recovery()
        self.settle()

    @invariant()
    def every_file_opens_and_holds_what_was_saved_to_it(self):
        assert {path for path in self.folder.iterdir() if path.is_file()} == set(self.disk)
        for path, work in self.disk.items():
            work.check(load_project(path))

    @invariant()
    def every_window_holds_its_work_and_has_a_copy_of_what_is_unsaved(self):
        copies = set()
        for desk in self.desks:
            desk.shown.check(desk.window.workspace.project)
            assert desk.window.isWindowModified() == (desk.shown is not desk.saved)
            if desk.shown is not desk.saved:
                desk.shown.check(load_project(desk.window.autosave.copy))
                copies.add(desk.window.autosave.copy)
        assert {path for path in self.recovery.glob("*") if path.suffix != ".lock"} == copies

    def close(self, window):
        window.close_without_asking()
        window.deleteLater()

    def teardown(self):
        self.user.stop_answering()
        for desk in self.desks:
            self.close(desk.window)


@pytest.mark.exhaustive
def test_no_acknowledged_edit_is_ever_gone(qtbot, tmp_path_factory, monkeypatch):
    monkeypatch.setattr("nsm_gui.ui.documents.autosave.DELAY_MS", 0)
    run_state_machine_as_test(
        lambda: Documents(qtbot, tmp_path_factory.mktemp("documents"), monkeypatch),
        # Without shrinking, which would open hundreds of windows. The steps are printed.
        settings=settings(max_examples=8, stateful_step_count=30, phases=[Phase.generate]),
    )
