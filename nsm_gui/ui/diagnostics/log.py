"""Where a self-test without a console says how it went. It needs no Qt, which may be the fault."""

import faulthandler
import os
import sys
import tempfile
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TextIO

LOG_NAME = "nsm-self-test.log"


def with_log(run: Callable[[], int]) -> int:
    """The exit status of ``run``. What it prints or raises replaces the last log."""
    with _opened() as log, redirect_stdout(sys.stdout or log), redirect_stderr(log):
        faulthandler.enable(log)  # a library that crashes raises nothing
        try:
            return run()
        except Exception:  # or the built app would wait behind a dialog that nobody answers
            traceback.print_exc()
            return 1
        finally:
            faulthandler.disable()


def _opened() -> TextIO:
    try:
        path = Path(tempfile.gettempdir(), LOG_NAME)
        path.unlink(missing_ok=True)
        return path.open("x", buffering=1, encoding="utf-8", errors="backslashreplace")
    except OSError:  # the exit status still tells
        return Path(os.devnull).open("w", encoding="utf-8", errors="backslashreplace")
