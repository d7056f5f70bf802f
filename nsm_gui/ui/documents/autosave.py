"""Keeps a copy of unsaved work, and offers it back after the app was killed."""

import secrets
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count, listing, quoted
from nsm_gui.files.disk import make_folder_for
from nsm_gui.files.project_file import PROJECT_ENDING, FileState, save_project
from nsm_gui.ui.documents.recovery import Abandoned, claim, copies_in, read_copy, remove_copy
from nsm_gui.ui.documents.saving import Saving
from nsm_gui.ui.documents.typed_text import after_typing
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.preferences import user_folder
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.dialogs import Button

_CASES_NAMED = 3
DELAY_MS = 1000
_LONGEST_DELAY_MS = 30_000
_LANE = "autosave"


class Autosave(QObject):
    status = Signal(str)

    def __init__(
        self, window: QWidget, workspace: Workspace, runner: JobRunner, saving: Saving
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._runner = window, workspace, runner
        self._saving = saving
        self._folder = user_folder() / "recovery"
        self.copy = self._folder / f"{secrets.token_hex(6)}{PROJECT_ENDING}"
        self._lock: QLockFile | None = None
        self._failures = 0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._store)
        workspace.changed.connect(self._schedule)
        workspace.saved.connect(self._schedule)

    @property
    def is_up_to_date(self) -> bool:
        return not (self._timer.isActive() or self._runner.is_busy(_LANE))

    def offer_recovery(self) -> None:
        """Ask about each abandoned copy, newest first, until one is recovered."""
        self._offer_next([copy for copy in copies_in(self._folder) if copy != self.copy])

    def end(self) -> None:
        """After a deliberate close, once the workers have stopped."""
        self._timer.stop()
        _give_up(self.copy, self._lock)

    def _schedule(self) -> None:
        # Not restarted by each edit, or steady typing would never be stored.
        if not self._timer.isActive() or self._timer.remainingTime() > 2 * DELAY_MS:
            self._timer.start(DELAY_MS)

    def _store(self) -> None:
        workspace, copy = self._workspace, self.copy
        if workspace.is_modified:
            if not (self._lock and self._lock.isLocked()):
                try:
                    make_folder_for(copy)
                except InputError as error:
                    self._failed(error)
                    return
                self._lock = claim(copy)
            file = FileState(workspace.path, workspace.digest) if workspace.path else None
            keep = partial(save_project, workspace.project, copy, continues=file)
            self._runner.start(_LANE, lambda _: keep(), self._stored, self._failed)
        elif self._lock:
            self._runner.start(_LANE, lambda _: remove_copy(copy), self._stored, self._failed)

    def _stored(self, _: object) -> None:
        if self._failures and self._workspace.is_modified:
            self.status.emit("Autosave works again.")
        self._failures = 0

    def _failed(self, error: Exception) -> None:
        self._failures += 1
        if self._workspace.is_modified:
            self.status.emit(f"Autosave failed and will try again; save your work too. {error}")
        if not self._timer.isActive():
            self._timer.start(min(DELAY_MS * 2 ** min(self._failures, 10), _LONGEST_DELAY_MS))

    def _offer_next(self, copies: list[Path]) -> None:
        if not copies:
            return
        copy, *others = copies
        if lock := claim(copy):

            def offer(found: Abandoned | Exception) -> None:
                after_typing(self._window, partial(self._offer, copy, lock, others, found))

            self._runner.start("recovery", lambda _: read_copy(copy), offer, offer)
        else:  # another window is at work on it
            self._offer_next(others)

    def _offer(
        self, copy: Path, lock: QLockFile, others: list[Path], found: Abandoned | Exception
    ) -> None:
        answer = self._ask(copy, found) if copy.exists() else Button.Cancel
        if answer == Button.Open and isinstance(found, Abandoned):
            # If that is cancelled, the lock goes with the function and the copy stays.
            self._saving.when_safe_to_discard(partial(self._recover, copy, lock, found))
            return
        if answer == Button.Discard:
            _give_up(copy, lock)
        lock.unlock()
        self._offer_next(others)

    def _ask(self, copy: Path, found: Abandoned | Exception) -> Button:
        if isinstance(found, Abandoned):
            studies, file = found.project.studies, found.continues
            tables = [f"{s.table.name} ({count(len(s.table), 'specimen')})" for s in studies]
            if cases := found.project.cases:
                names = [quoted(case.name, 40) for case in cases[:_CASES_NAMED]]
                names += [f"{len(cases) - len(names):,} more"] * (len(cases) > len(names))
                tables.insert(0, f"{count(len(cases), 'design case')} ({listing(names)})")
            question = "NSM Studio ended with unsaved work. Recover it?"
            detail = (
                f"{file.path if file else 'Untitled'}: {listing(tables)}, "
                f"as of {found.when:%Y-%m-%d %H:%M}."
            ) + "\n\nThat file has changed since. Save will ask which to keep." * found.is_overtaken
            buttons = {
                Button.Open: "&Recover",
                Button.Discard: "&Discard",
                Button.Cancel: "Ask me &next time",
            }
        else:
            question = f"Unsaved work was found in {copy}, but cannot be read."
            detail = str(found) if isinstance(found, InputError) else repr(found)
            buttons = {Button.Cancel: "&Keep the file", Button.Discard: "&Discard"}
        return dialogs.choose_action(self._window, question, detail, buttons)

    def _recover(self, copy: Path, lock: QLockFile, found: Abandoned) -> None:
        """Taking over the copy leaves no moment at which the work is not on disk."""
        old, old_lock = self.copy, self._lock

        def release(_: object) -> None:
            _give_up(old, old_lock)

        # After any autosave of the old work that is still under way.
        self._runner.start(_LANE, lambda _: None, release, release, replaceable=False)
        self.copy, self._lock = copy, lock
        if file := found.continues:
            self._workspace.open(found.project, None, file.path, file.digest)
        else:
            self._workspace.open(found.project, None)


def _give_up(copy: Path, lock: QLockFile | None) -> None:
    if lock:
        with suppress(OSError):
            remove_copy(copy)
        lock.unlock()
