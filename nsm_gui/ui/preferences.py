"""What the app remembers between starts. Losing it loses no work."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QStandardPaths

from nsm_gui.core.errors import InputError
from nsm_gui.files.disk import write_file
from nsm_gui.version import APP_NAME

HOME_VARIABLE = "NSM_STUDIO_HOME"
_RECENT_FILES = 8

Value = TypeVar("Value")


def user_folder() -> Path:
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get(HOME_VARIABLE) or Path(usual) / APP_NAME)


def _file() -> Path:
    return user_folder() / "preferences.json"


def _all() -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(stored := json.loads(_file().read_bytes()), dict):
            return stored
    return {}


def recall(key: str, default: Value) -> Value:
    value = _all().get(key)
    return value if isinstance(value, type(default)) else default


def remember(key: str, value: object) -> None:
    with suppress(OSError, InputError):
        user_folder().mkdir(parents=True, exist_ok=True)
        write_file(_file(), json.dumps({**_all(), key: value}, indent=1).encode())


def recent_files() -> list[Path]:
    return [Path(name) for name in recall("recent", list[object]()) if isinstance(name, str)]


def note_recent_file(path: Path) -> None:
    path = path.absolute()
    others = [known for known in recent_files() if known != path]
    remember("recent", [str(known) for known in (path, *others)][:_RECENT_FILES])
    note_folder(path)


def last_folder() -> Path:
    return Path(recall("folder", str(Path.home())))


def note_folder(file: Path) -> None:
    remember("folder", str(file.absolute().parent))
