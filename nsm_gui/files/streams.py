"""Standard output and error that may be full, closed, or read by a program that has gone."""

import errno
import io
import os
import stat
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import TextIO

NOT_WRITTEN = 2
"""The exit status, as for a file that cannot be saved."""


def _reader_has_gone(stream: TextIO, error: OSError) -> bool:
    """Windows calls that EINVAL, as it does many a failure of a disk or a network drive."""
    if error.errno == errno.EINVAL:
        with suppress(OSError):
            return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    return error.errno == errno.EPIPE


class _Guarded(io.TextIOBase):
    """Keeps its first failure instead of raising it, as argparse and warnings would hide it."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self._error: OSError | None = None
        self._has_ended = False

    def write(self, text: str) -> int:
        if self._stream is not None:
            self._attempt(self._stream.write, text)
        elif text:
            self._error = OSError(errno.EBADF, "closed")
        return len(text)

    def flush(self) -> None:
        if self._stream is not None:
            self._attempt(self._stream.flush)

    def close(self) -> None:
        """The stream is not ours to close."""

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def _attempt(self, action: Callable[..., object], *text: str) -> None:
        if self._has_ended or self._stream is None:
            return
        try:
            action(*text)
        except OSError as error:
            self._error = None if _reader_has_gone(self._stream, error) else error
            self._has_ended = True
            # Python would try what is left in the buffer again on exit, and complain.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())

    @property
    def failure(self) -> str:
        """Empty too if the reader, such as head, has had enough."""
        if not (error := self._error):
            return ""
        causes = {errno.ENOSPC: "the disk is full", errno.EBADF: "it is closed"}
        return causes.get(error.errno or 0, (error.strerror or str(error)).lower())


def with_guarded_streams(program: str, run: Callable[[], int]) -> int:
    """The exit status of ``run``, which is never zero if something it printed was lost."""
    for stream in (sys.stdout, sys.stderr):
        # Windows would write a redirected stream in a code page that lacks most names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    output, errors = _Guarded(sys.stdout), _Guarded(sys.stderr)

    def is_lost() -> bool:
        output.flush()
        if output.failure:
            errors.write(f"{program}: Cannot write the output: {output.failure}.\n")
        errors.flush()
        return bool(output.failure or errors.failure)

    with redirect_stdout(output), redirect_stderr(errors):
        try:
            status = run()
        except SystemExit as stop:  # how argparse ends, after --help too
            if is_lost() and not stop.code:
                return NOT_WRITTEN
            raise
    return (status or NOT_WRITTEN) if is_lost() else status
