import re
import sys
import tomllib
from types import SimpleNamespace

import pytest

from tests.support import ROOT


@pytest.fixture
def run(script, monkeypatch, tmp_path):
    """The start script, with venv and pip replaced by a record of their calls."""
    run = script("run")
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path / "env")
    monkeypatch.setattr(run, "PYTHON", tmp_path / "env" / "python")
    monkeypatch.setattr(run, "CONSTRAINTS", tmp_path / "constraints.txt")
    run.CONSTRAINTS.write_text("numpy==1")
    run.calls, run.failing = [], None

    def call(command, **_):
        run.calls.append(command[2])
        run.ENVIRONMENT.mkdir(exist_ok=True)
        run.PYTHON.touch()
        return command[2] == run.failing

    monkeypatch.setattr(run.subprocess, "call", call)
    return run


def test_set_up_is_skipped_until_the_pins_change(run):
    for extra in ("", "", "test", "test", ""):
        run.set_up(extra)
    assert run.calls == ["venv", "pip", "pip"]
    run.CONSTRAINTS.write_text("numpy==2")
    run.set_up()
    assert run.calls[3:] == ["venv", "pip"]


def test_a_failed_set_up_is_tried_again(run):
    run.failing = "pip"
    with pytest.raises(SystemExit, match="could not be installed"):
        run.set_up()
    run.failing = None
    run.set_up()
    assert run.calls.count("pip") == 2


def test_missing_system_libraries_are_named_as_packages(script):
    advice = script("qt_libraries").advice
    linked = (
        "libc.so.6 => /lib/libc.so.6\nlibEGL.so.1 => not found\nlibxcb-cursor.so.0 => not found"
    )
    assert "sudo apt-get install libegl1 libxcb-cursor0" in advice(linked, "apt-get")
    assert "sudo dnf install libglvnd-egl xcb-util-cursor" in advice(linked, "dnf")
    assert advice("libc.so.6 => /lib/libc.so.6", "apt-get") == ""


def test_every_dependency_is_pinned():
    def name(requirement):
        return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [r for extra in project["optional-dependencies"].values() for r in extra]
    pins = (ROOT / "packaging" / "constraints.txt").read_text().splitlines()
    assert set(map(name, project["dependencies"] + extras)) <= {
        name(pin) for pin in pins if "==" in pin
    }


def test_the_tools_that_build_the_wheel_are_pinned():
    requires = tomllib.loads((ROOT / "pyproject.toml").read_text())["build-system"]["requires"]
    assert all(re.fullmatch(r"[\w-]+==[\d.]+", requirement) for requirement in requires)


@pytest.fixture
def pretend(run, monkeypatch):
    def pretend(version=(3, 13), system="win-amd64", bits=64, macos="", free_threaded=None):
        python = SimpleNamespace(version_info=version, maxsize=2 ** (bits - 1) - 1, exit=sys.exit)
        build = SimpleNamespace(
            get_platform=lambda: system, get_config_var={"Py_GIL_DISABLED": free_threaded}.get
        )
        monkeypatch.setattr(run, "sys", python)
        monkeypatch.setattr(run, "sysconfig", build)
        monkeypatch.setattr(run, "platform", SimpleNamespace(mac_ver=lambda: (macos,)))

    return pretend


@pytest.mark.parametrize(
    ("python", "advice"),
    [
        ({"version": (3, 10, 9)}, r"3\.11 to 3\.14; this is Python 3\.10\."),
        ({"version": (3, 15, 0)}, r"this is Python 3\.15\..*py -3\.14 packaging/run\.py"),
        ({"version": (3, 15, 0), "system": "linux-x86_64"}, r"python3\.14 packaging/run\.py"),
        ({"system": "win32", "bits": 32}, "this is a 32-bit Python"),
        ({"system": "win-arm64"}, "not for x64"),
        ({"free_threaded": 1}, "free-threaded"),
        ({"macos": "13.6.1"}, r"needs macOS 14 or later.*this is 13\.6\.1"),
    ],
)
def test_a_python_without_wheels_is_refused_before_any_download(run, pretend, python, advice):
    pretend(**python)
    with pytest.raises(SystemExit, match=f"(?s){advice}"):
        run.main([])
    assert run.calls == []


@pytest.mark.parametrize(
    "python",
    [{"version": (3, 11, 0)}, {"version": (3, 14, 7)}, {"macos": "14.0"}, {"macos": "10.16"}],
)
def test_a_python_with_wheels_is_accepted(run, pretend, python):
    pretend(**python)
    assert run.unsuitable_python() == ""
