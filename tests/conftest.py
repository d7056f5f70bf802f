import os

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if os.name == "nt":  # the offscreen platform does not find Windows' fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))

import pytest
from hypothesis import HealthCheck, settings

from nsm_gui import calibrate, load_specimens
from nsm_gui.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=30,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keep the app's own files out of the real user's folder."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("NSM_STUDIO_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def published():
    return load_specimens()


@pytest.fixture(scope="session")
def fitted(published):
    return calibrate(published)


@pytest.fixture
def nsm(capsys):
    """Run the command line; gives (status, output, errors)."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
