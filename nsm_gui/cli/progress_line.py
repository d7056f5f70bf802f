"""A line on a terminal that says how far a report is."""

import shutil
import sys
from pathlib import Path
from unicodedata import east_asian_width

from nsm_gui.core.notation import one_line
from nsm_gui.reports.progress import Progress, Stage

_ECHO = len("^C")


class ProgressLine:
    """Each ``with`` block ends by wiping it. A redirected standard error never gets it."""

    def __init__(self, path: Path) -> None:
        self._name, self._shown = path.name, ""
        self.progress = Progress(self._show) if sys.stderr.isatty() else Progress()

    def __enter__(self) -> Progress:
        return self.progress

    def __exit__(self, *_: object) -> None:
        if self._shown:
            self._put(" " * (_columns(self._shown) + _ECHO))
            print(end="\r", file=sys.stderr, flush=True)

    def _show(self, stage: Stage) -> None:
        words = one_line(f"{stage.percent:3} %  Writing {self._name}: {stage.doing}")
        # A line that wraps cannot be written over, and a character may be two columns wide.
        room = shutil.get_terminal_size().columns - 1 - _ECHO
        while _columns(words) > room > 0:
            words = words[:-1]
        self._put(words)

    def _put(self, words: str) -> None:
        """With spaces, as an old Windows console knows no code to erase a line."""
        blank = " " * (_columns(self._shown) - _columns(words))
        self._shown = words
        print(f"\r{words}{blank}", end="", file=sys.stderr, flush=True)


def _columns(words: str) -> int:
    return sum(1 + (east_asian_width(letter) in "WF") for letter in words)
