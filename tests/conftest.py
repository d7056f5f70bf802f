import gc
import itertools
import os
import threading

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

_SECONDS_TO_END = 10
"""A stopped report leaves its typesetter to finish, since that cannot be interrupted."""


def pytest_addoption(parser):
    parser.addoption(
        "--exhaustive",
        choices=("yes", "no", "only"),
        default="yes",
        help="whether to run the tests that are marked exhaustive",
    )


def pytest_configure(config):
    config.addinivalue_line(
        "markers",
        "exhaustive(unless={parameter: values}): a long sweep, repeat or walk. "
        "The cases whose parameters all have such values count as quick.",
    )


def _is_exhaustive(item):
    mark = item.get_closest_marker("exhaustive")
    if mark is None or "unless" not in mark.kwargs:
        return mark is not None
    quick = mark.kwargs["unless"]
    return any(item.callspec.params[name] not in values for name, values in quick.items())


def pytest_collection_modifyitems(config, items):
    choice = config.getoption("exhaustive")
    if choice == "yes":
        return
    wanted, unwanted = [], []
    for item in items:
        (wanted if _is_exhaustive(item) == (choice == "only") else unwanted).append(item)
    config.hook.pytest_deselected(items=unwanted)
    items[:] = wanted


def pytest_collection_finish():
    gc.freeze()  # the libraries and the tests live for good, so no collection need scan them


def pytest_runtest_logfinish():
    """The window's job runner collects ten times a second, and would scan every cache each time."""
    if not gc.isenabled():
        gc.collect()
        gc.freeze()


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("exhaustive") == "no":
        terminalreporter.write_line(
            "The exhaustive tests (long sweeps, repeats and walks) were left out. "
            "Add --exhaustive=yes to run them too, as .ci/run does."
        )


@pytest.fixture(autouse=True)
def _no_thread_is_left():
    """It would slow the tests that follow, or fail in one of them."""
    before = set(threading.enumerate())
    yield
    started = [t for t in threading.enumerate() if t not in before and not _is_foreign(t)]
    for thread in started:
        thread.join(_SECONDS_TO_END)
    if left := [thread.name for thread in started if thread.is_alive()]:
        pytest.fail(f"The test left threads running: {', '.join(left)}", pytrace=False)


def _is_foreign(thread):
    """Python lists a library's own thread for good, once it has run Python code."""
    return isinstance(thread, threading._DummyThread)


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homes")
    return (folder / str(number) for number in itertools.count())


@pytest.fixture(autouse=True)
def unmade_home(homes, monkeypatch):
    """Keep the app's own files out of the real user's folder. The app makes it, if it needs it."""
    folder = next(homes)
    monkeypatch.setenv("NSM_STUDIO_HOME", str(folder))
    return folder


@pytest.fixture
def home(unmade_home):
    unmade_home.mkdir(exist_ok=True)
    return unmade_home


@pytest.fixture(scope="session")
def qapp_args():
    """The app's style, whichever test is the first to need Qt."""
    return ["nsm-tests", "-style", "Fusion"]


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
