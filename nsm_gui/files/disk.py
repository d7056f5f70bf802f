"""Reading within the size limit, and writing so that a failure leaves the old file whole."""

import errno
import io
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from nsm_gui.core.errors import InputError

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 2**30


def read_file(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"Cannot open {path}: it is a folder, not a file.")
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > MAX_FILE_BYTES
            content = b"" if too_large else file.read(MAX_FILE_BYTES + 1)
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


def open_archive(content: bytes, name: str) -> ZipFile:
    archive = ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"{name} unpacks to more than the limit of 1 GB.")
    return archive


def write_file(path: Path, content: bytes, *, reopenable: bool = False) -> None:
    """Write beside the target and then swap, so that it is never half written."""
    if reopenable and len(content) > MAX_FILE_BYTES:
        raise InputError(
            f"Cannot save {path}: it would be past the limit of 100 MB. Remove a table."
        )
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        # The swap would succeed on a read-only file, against its owner's wish.
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            with suppress(OSError):  # some network drives have no modes
                shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"Cannot save {path}: {_cause(error)}. Nothing was overwritten."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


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
