"""Reading within the size limit, and writing so that a failure leaves the old file whole."""

import errno
import hashlib
import io
import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import TypeVar
from zipfile import ZipFile

from nsm_gui.core.errors import InputError, Stopped
from nsm_gui.files.drafts import draft_of, remove_dead_drafts

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 2**30

ANYTHING = "anything"
"""In place of a digest, for a save that replaces whatever is there."""
PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75, 1.5, 2.0)
"""In seconds, between tries of a file that another program holds."""

_NOT_IN_A_WINDOWS_NAME = re.compile(r'[<>:"|?*\x00-\x1f]')
_WINDOWS_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\..*)?", re.IGNORECASE)

Outcome = TypeVar("Outcome")


class ChangedOnDisk(InputError):
    """The file is not the one that a save meant to replace. ``found`` is None if it is gone."""

    def __init__(self, path: Path, found: str | None) -> None:
        what = "changed" if found else "deleted or moved"
        super().__init__(f"Cannot save {path}: it was {what} meanwhile. Nothing was overwritten.")
        self.found = found


class ReadOnlyFolder(InputError):
    def __init__(self, path: Path, folder: Path) -> None:
        super().__init__(
            f"Cannot save {path}: the folder {folder} is read-only. Nothing was overwritten."
        )


def read_file(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"Cannot open {path}: it is a folder, not a file.")
        too_large = path.stat().st_size > MAX_FILE_BYTES
        content = b"" if too_large else _patiently(lambda: _start_of(path))
    except FileNotFoundError:
        raise InputError(f"Cannot open {path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"Cannot open {path}: {_cause(error)}.") from error
    if too_large or len(content) > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise InputError(f"Cannot open {path}: it is larger than the limit of {limit} MB.")
    if not content:
        raise InputError(f"Cannot open {path}: the file is empty.")
    return content


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def digest_on_disk(path: Path) -> str | None:
    """None if there is no file. By content, since syncing and copying make times meaningless."""
    try:
        return _patiently(lambda: _digest(path))
    except OSError as error:
        raise InputError(f"Cannot open {path}: {_cause(error)}.") from error


def _digest(path: Path) -> str | None:
    try:
        return digest_of(_start_of(path))
    except FileNotFoundError:
        return None


def open_archive(content: bytes, name: str) -> ZipFile:
    archive = ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"{name} unpacks to more than the limit of 1 GB.")
    return archive


def write_file(
    path: Path,
    content: bytes,
    *,
    reopenable: bool = False,
    replacing: str | None = ANYTHING,
    should_stop: Callable[[], bool] = lambda: False,
) -> None:
    """Write beside the target and then swap, so that it is never half written.

    ``replacing`` is the digest that the old file must have, or None if there must be none.
    """
    if reopenable and len(content) > MAX_FILE_BYTES:
        raise InputError(
            f"Cannot save {path}: it would be past the limit of 100 MB. Remove a table."
        )
    if sys.platform == "win32":
        _require_a_windows_name(path)
    target = Path(os.path.realpath(path))

    def swap(draft: Path) -> None:
        # At the last moment and at each try, since whoever holds the file may be changing it.
        if replacing != ANYTHING:
            found = _digest(target)
            if found not in (replacing, digest_of(content)):
                raise ChangedOnDisk(path, found)
        if should_stop():
            raise Stopped
        draft.replace(target)

    remove_dead_drafts(target.parent, target.name)
    needs_the_folder = False
    try:
        # The swap would succeed on a read-only file, against its owner's wish.
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        needs_the_folder = True
        with draft_of(target, content) as draft:
            needs_the_folder = False
            if target.is_file():
                with suppress(OSError):  # some network drives have no modes
                    shutil.copymode(target, draft)
            _patiently(lambda: swap(draft))
    except OSError as error:
        if needs_the_folder and _is_denial(error):
            raise ReadOnlyFolder(path, target.parent) from error
        # Windows says of a path past 260 characters that it does not exist.
        is_missing = needs_the_folder and error.errno == errno.ENOENT
        is_too_long = sys.platform == "win32" and is_missing and target.parent.is_dir()
        cause = "its path is too long" if is_too_long else _cause(error)
        raise InputError(f"Cannot save {path}: {cause}. Nothing was overwritten.") from error


def _require_a_windows_name(path: Path) -> None:
    """Windows would say only "invalid argument", or write to a device or a hidden stream."""
    if found := _NOT_IN_A_WINDOWS_NAME.search(path.name):
        raise InputError(f"Cannot save {path}: Windows allows no {found[0]!r} in a file's name.")
    if found := _WINDOWS_DEVICE.fullmatch(path.name):
        raise InputError(f"Cannot save {path}: Windows keeps the name {found[1]} for a device.")


def make_folder_for(path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        if _is_denial(error):
            folder = next(filter(os.path.isdir, path.absolute().parents), path.parent)
            raise ReadOnlyFolder(path, folder) from error
        raise InputError(f"Cannot make the folder {path.parent}: {_cause(error)}.") from error


def copy_file(path: Path, copy: Path) -> None:
    """Whatever it holds and however large, to a name that must be free."""
    try:
        content = _patiently(path.read_bytes)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {_cause(error)}.") from error
    write_file(copy, content, replacing=None)


def names_beside(path: Path) -> Iterator[Path]:
    return (path.with_name(f"{path.stem} ({number}){path.suffix}") for number in count(2))


def name_beside(path: Path) -> Path:
    return next(name for name in names_beside(path) if not os.path.lexists(name))


def _is_denial(error: OSError) -> bool:
    return isinstance(error, PermissionError) or error.errno == errno.EROFS


def _patiently(attempt: Callable[[], Outcome]) -> Outcome:
    """A virus scanner or OneDrive holds a file for a moment. Windows calls that a denial."""
    for pause in PAUSES:
        try:
            return attempt()
        except OSError as error:
            if not (
                isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.EAGAIN)
            ):
                raise
        time.sleep(pause)
    return attempt()


def _cause(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return (
            "permission was denied. It may be read-only, or open in another program such as Excel"
        )
    if isinstance(error, FileNotFoundError):
        return "the folder does not exist"
    if error.errno == errno.ENOSPC:
        return "the disk is full"
    return (error.strerror or str(error)).lower()
