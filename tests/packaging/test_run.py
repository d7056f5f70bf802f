import importlib
import re
import tomllib

import pytest

from tests.support import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module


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
