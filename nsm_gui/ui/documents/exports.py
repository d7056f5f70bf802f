"""Reports, tables and pictures that were asked for, until they are written."""

import threading
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from nsm_gui.core.notation import listing
from nsm_gui.reports.progress import Progress, Stage
from nsm_gui.ui import preferences
from nsm_gui.ui.documents.typed_text import after_typing
from nsm_gui.ui.jobs.runner import JobControl, JobRunner
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.dialogs import Button
from nsm_gui.ui.widgets.failures import show_error

_LANE = "export"

Write = Callable[[Progress], None]


@dataclass(eq=False)
class Export:
    path: Path
    is_waiting: bool = True
    """For a calculation of the open work, which must therefore stay open."""
    failed: bool = False
    stage: Stage | None = None
    """Only for one that can be stopped."""
    dropped: threading.Event = field(default_factory=threading.Event)


class Exports(QObject):
    status = Signal(str)
    progressed = Signal()
    _ended = Signal()

    def __init__(self, window: QWidget, runner: JobRunner) -> None:
        super().__init__(window)
        self._window, self._runner = window, runner
        self._unwritten: list[Export] = []

    def promise(self, path: Path, stage: Stage | None = None) -> Export:
        self._unwritten.append(export := Export(path, stage=stage))
        self.progressed.emit()
        return export

    @property
    def foremost(self) -> Export | None:
        """Of those that can be stopped, the one that will end first."""
        stoppable = (export for export in self._unwritten if export.stage)
        return min(stoppable, key=lambda export: export.is_waiting, default=None)

    def stop(self, export: Export) -> None:
        """One that is being written ends with its job, which alone knows if it was too late."""
        export.dropped.set()
        if export.is_waiting:
            self._stopped(export)

    def _stopped(self, export: Export) -> None:
        export.failed = True
        self.status.emit(f"Stopped. {export.path.name} was not written.")
        self._end(export)

    def write(self, export: Export, write: Write, then: Callable[[], object] | None = None) -> None:
        path, should_stop = export.path, export.dropped.is_set

        def job(control: JobControl) -> None:
            progress = Progress(control.report, should_stop)
            progress.check()
            write(progress)

        def advanced(stage: Stage) -> None:
            export.stage = stage
            self.progressed.emit()

        def written(_: None) -> None:
            preferences.note_folder(path)
            self.status.emit(f"Saved {path}.")
            self._end(export)
            if then:
                after_typing(self._window, then)

        def failed(error: Exception) -> None:
            if should_stop():
                self._stopped(export)
                return
            export.failed = True
            self.status.emit("")
            self._end(export)
            after_typing(self._window, partial(show_error, self._window, error))

        if not should_stop():
            export.is_waiting = False
            self.status.emit(f"Writing {path.name}…")
            self._runner.start(_LANE, job, written, failed, advanced, replaceable=False)

    def at_risk(self, quitting: bool) -> list[Export]:
        return [export for export in self._unwritten if quitting or export.is_waiting]

    def may_leave(self, exports: Collection[Export], quitting: bool) -> bool:
        """Ask, and wait for them if that is the answer. Nothing is dropped yet."""
        names = listing([export.path.name for export in exports])
        verb = "Quit" if quitting else "Open"
        it = "it" if len(exports) == 1 else "them"
        answer = dialogs.choose_action(
            self._window,
            f"{names} {'has' if len(exports) == 1 else 'have'} not been written yet.",
            f"If you {'quit' if quitting else 'open other work'} now, you will not get {it}.",
            {
                Button.Ok: f"&Wait, then {verb.lower()}",
                Button.Discard: f"&{verb} anyway",
                Button.Cancel: "Cancel",
            },
        )
        if answer != Button.Ok:
            return answer == Button.Discard

        def failed() -> bool:
            return any(export.failed for export in exports)

        def ended() -> bool:
            return failed() or not set(exports) & set(self._unwritten)

        waited = dialogs.wait_until(self._window, f"Waiting for {names}…", ended, self._ended)
        return waited and not failed()

    def drop(self, exports: Collection[Export]) -> None:
        for export in exports:
            export.dropped.set()
            self._end(export)

    def _end(self, export: Export) -> None:
        self._unwritten = [other for other in self._unwritten if other is not export]
        self.progressed.emit()
        self._ended.emit()
