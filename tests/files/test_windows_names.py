"""Names that Windows refuses. Elsewhere the platform's name and its refusal are stood in for."""

import errno
from types import SimpleNamespace

import pytest

from nsm_gui.core.errors import InputError
from nsm_gui.files import disk


@pytest.fixture(autouse=True)
def on_windows(monkeypatch):
    monkeypatch.setattr(disk, "sys", SimpleNamespace(platform="win32"))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("why?.pdf", r"allows no '\?' in"),
        ("beam 12:30.pdf", "allows no ':' in"),
        ("aux.xlsx", "keeps the name aux for a device"),
        ("NUL", "keeps the name NUL for a device"),
    ],
)
def test_a_forbidden_name_is_refused_with_its_cause(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        disk.write_file(tmp_path / name, b"new")
    assert not list(tmp_path.iterdir())


def test_a_name_that_only_starts_like_a_device_is_saved(tmp_path):
    disk.write_file(path := tmp_path / "concrete.xlsx", b"new")
    assert path.read_bytes() == b"new"


def test_a_long_path_is_not_blamed_on_its_folder(tmp_path, monkeypatch):
    def refuse(*_):
        raise FileNotFoundError(errno.ENOENT, "No such file or directory")

    monkeypatch.setattr(disk, "draft_of", refuse)
    with pytest.raises(InputError, match="its path is too long"):
        disk.write_file(tmp_path / "report.pdf", b"new")
    with pytest.raises(InputError, match="the folder does not exist"):
        disk.write_file(tmp_path / "missing" / "report.pdf", b"new")
