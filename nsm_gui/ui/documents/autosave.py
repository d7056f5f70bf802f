"""Keeps a copy of unsaved work, and offers it back after the app was killed."""

import datetime
import os
import secrets
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count, listing
from nsm_gui.core.project import Project
from nsm_gui.files.disk import write_file
from nsm_gui.files.project_file import PROJECT_ENDING, load_project, save_project
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.preferences import user_folder
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.dialogs import Button

_ORIGIN = ".origin"
_LANE = "autosave"
_DELAY_MS = 1000


def _lock(copy: Path) -> QLockFile | None:
    """Held while the copy's owner lives. Qt frees the lock of a process that is gone."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


def _keep(project: Project, copy: Path, origin: Path | None) -> None:
    write_file(copy.with_suffix(_ORIGIN), os.fsencode(origin.absolute()) if origin else b"")
    save_project(project, copy)


def _origin(copy: Path) -> Path | None:
    """The project file that the copy is a later state of."""
    with suppress(OSError):
        if name := copy.with_suffix(_ORIGIN).read_bytes():
            return Path(os.fsdecode(name))
    return None


def _remove(copy: Path) -> None:
    for file in (copy, copy.with_suffix(_ORIGIN)):
        with suppress(OSError):
            file.unlink()


class Autosave(QObject):
    status = Signal(str)

    def __init__(self, window: QWidget, workspace: Workspace, runner: JobRunner) -> None:
        super().__init__(window)
        self._window, self._workspace, self._runner = window, workspace, runner
        self._folder = user_folder() / "recovery"
        self.copy = self._folder / f"{secrets.token_hex(6)}{PROJECT_ENDING}"
        self._lock: QLockFile | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._store)
        workspace.changed.connect(self._schedule)
        workspace.saved.connect(self._schedule)

    def offer_recovery(self) -> None:
        """Ask about each abandoned copy, newest first, until one is recovered."""
        copies = []
        with suppress(OSError):
            copies = sorted(
                self._folder.glob(f"*{PROJECT_ENDING}"), key=lambda p: -p.stat().st_mtime
            )
        self._offer_next([copy for copy in copies if copy != self.copy])

    def end(self) -> None:
        """After a deliberate close, once the workers have stopped."""
        self._timer.stop()
        if self._lock:
            _remove(self.copy)
            self._lock.unlock()

    def _schedule(self) -> None:
        # Not restarted by each edit, or steady typing would never be stored.
        if not self._timer.isActive():
            self._timer.start()

    def _store(self) -> None:
        project, copy, modified = self._workspace.project, self.copy, self._workspace.is_modified
        if modified and not self._lock:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
            self._lock = _lock(copy)
        if modified or self._lock:
            job = (
                partial(_keep, project, copy, self._workspace.path)
                if modified
                else partial(_remove, copy)
            )
            self._runner.start(_LANE, lambda _: job(), lambda _: None, self._failed)

    def _failed(self, error: Exception) -> None:
        self.status.emit(f"Autosave failed, so save your work yourself. {error}")

    def _offer_next(self, copies: list[Path]) -> None:
        if not copies:
            return
        copy, *others = copies
        if lock := _lock(copy):
            offer = partial(self._offer, copy, lock, others)
            self._runner.start("recovery", lambda _: load_project(copy), offer, offer)
        else:  # another window is at work on it
            self._offer_next(others)

    def _offer(
        self, copy: Path, lock: QLockFile, others: list[Path], found: Project | Exception
    ) -> None:
        if isinstance(found, Project):
            when = datetime.datetime.fromtimestamp(copy.stat().st_mtime)
            tables = [f"{s.table.name} ({count(len(s.table), 'specimen')})" for s in found.studies]
            question = "NSM Studio ended with unsaved work. Recover it?"
            detail = (
                f"{_origin(copy) or 'Untitled'}: {listing(tables)}, as of {when:%Y-%m-%d %H:%M}."
            )
            buttons = {
                Button.Open: "&Recover",
                Button.Discard: "&Discard",
                Button.Cancel: "Ask me &next time",
            }
        else:
            question = f"Unsaved work was found in {copy}, but cannot be read."
            detail = str(found) if isinstance(found, InputError) else repr(found)
            buttons = {Button.Cancel: "&Keep the file", Button.Discard: "&Discard"}
        answer = dialogs.choose_action(self._window, question, detail, buttons)
        if answer == Button.Open and isinstance(found, Project) and not self._workspace.is_modified:
            # Taking over the copy leaves no moment at which the work is not on disk.
            self.end()
            self.copy, self._lock = copy, lock
            self._workspace.open(found, None, _origin(copy))
            return
        if answer == Button.Discard:
            _remove(copy)
        lock.unlock()
        self._offer_next(others)
