"""Where the data, resources and manual are, in a checkout, a wheel and a frozen app alike."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent


def data_file(name: str) -> Path:
    return _ROOT / "data" / name


def resource_file(name: str) -> Path:
    return _ROOT / "resources" / name


def manual_file(name: str) -> Path:
    return _ROOT / "docs" / name
