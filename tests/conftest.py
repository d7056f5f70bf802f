import os

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if os.name == "nt":  # the offscreen platform does not find Windows' fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))
# The arrays are small, and the library's idle threads spin on the cores that other tests need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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


def pytest_addoption(parser):
    parser.addoption(
        "--exhaustive",
        choices=("yes", "no", "only"),
        default="yes",
        help="whether to run the tests that are marked exhaustive",
    )


def pytest_configure(config):
    config.addinivalue_line("markers", "exhaustive: a long sweep, repeat or walk")


def pytest_collection_modifyitems(config, items):
    choice = config.getoption("exhaustive")
    if choice == "yes":
        return
    wanted, unwanted = [], []
    for item in items:
        is_exhaustive = item.get_closest_marker("exhaustive") is not None
        (wanted if is_exhaustive == (choice == "only") else unwanted).append(item)
    config.hook.pytest_deselected(items=unwanted)
    items[:] = wanted


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("exhaustive") == "no":
        terminalreporter.write_line(
            "The exhaustive tests (long sweeps, repeats and walks) were left out. "
            "Add --exhaustive=yes to run them too, as .ci/run does."
        )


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
