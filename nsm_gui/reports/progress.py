"""How far the writing of a report has come, and whether it is still wanted."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from itertools import accumulate
from typing import NamedTuple, TypeVar

from nsm_gui.core.errors import Stopped
from nsm_gui.reports.document import Block, Report

Item = TypeVar("Item")

_LOOK_EVERY = 0.03
"""In seconds."""
_ONE_AT_A_TIME = threading.Lock()
"""So that work which was given up cannot pile up."""


class Stage(NamedTuple):
    doing: str
    percent: int


class Progress:
    """Every step raises ``Stopped`` once the report is no longer wanted."""

    def __init__(
        self,
        show: Callable[[Stage], None] = lambda _: None,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> None:
        self.restart(show, should_stop)

    def restart(self, show: Callable[[Stage], None], should_stop: Callable[[], bool]) -> None:
        self._show, self._should_stop = show, should_stop
        self._shown, self._doing, self._start, self._end = Stage("", 0), "", 0.0, 0.0

    def should_stop(self) -> bool:
        return self._should_stop()

    def check(self) -> None:
        if self.should_stop():
            raise Stopped

    def begin(self, doing: str, until: float) -> None:
        """The next part, at whose end this share of the whole is done."""
        self._doing, self._start, self._end = doing, self._end, until
        self.reach(0)

    def reach(self, share: float) -> None:
        """Of the present part."""
        self.check()
        percent = int(100 * (self._start + share * (self._end - self._start)))
        if (stage := Stage(self._doing, max(percent, self._shown.percent))) != self._shown:
            self._shown = stage
            self._show(stage)

    def through(self, items: Sequence[Item]) -> Iterator[Item]:
        """The items that make up the present part."""
        for done, item in enumerate(items):
            self.reach(done / len(items))
            yield item

    def wait_for(self, work: Callable[[], Item]) -> Item:
        """For work that cannot be interrupted and writes no file. A stop leaves it to run out."""
        outcome: Future[Item] = Future()

        def run() -> None:
            with _ONE_AT_A_TIME:
                try:
                    if outcome.set_running_or_notify_cancel():
                        outcome.set_result(work())
                except BaseException as error:  # a panic of the typesetter is no Exception
                    outcome.set_exception(error)

        threading.Thread(target=run, name="typesetter", daemon=True).start()
        try:
            while not wait([outcome], _LOOK_EVERY).done:
                self.check()
        finally:
            outcome.cancel()
        return outcome.result()


def worked_out(report: Report, progress: Progress, until: float) -> list[Block]:
    """The report's blocks. Computing them takes the share ``until`` of the whole work."""
    sections = report.wanted()
    efforts = list(accumulate(section.effort for section in sections))
    for section, done in zip(sections, efforts, strict=True):
        progress.begin(section.name, until * done / efforts[-1])
        report.content(section)
    return report.blocks()
