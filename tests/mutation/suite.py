"""Runs chosen tests in this process, up to the first failure."""

import os
import tempfile
import time

import pytest
from hypothesis import Phase, settings

from tests.mutation.processes import OutOfTime, allow

_UNNEEDED = (
    "cacheprovider", "doctest", "faulthandler", "junitxml", "pastebin", "setuponly", "setupplan",
    "stepwise", "threadexception", "unittest", "unraisableexception",
)  # fmt: skip
_OPTIONS = ["-x", "--assert=plain", "--capture=sys", "-W", "ignore::pytest.PytestConfigWarning"]
_OPTIONS += [f"-pno:{plugin}" for plugin in _UNNEEDED]


class Session:
    """A pytest plugin. ``choose`` takes the ids collected, and gives those to run, in order."""

    def __init__(self, choose=list):
        self._choose = choose
        self.seconds = {}
        self.failed = None
        self.timed_out = False

    def run(self, paths, *options, usual_seconds=None):
        """Gives pytest's exit code. No step may take much longer than ``usual_seconds``."""
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        self._usual_seconds = usual_seconds
        with tempfile.TemporaryDirectory() as folder:
            try:
                allow(usual_seconds)
                return pytest.main([*_OPTIONS, f"--basetemp={folder}", *options, *paths], [self])
            finally:
                allow(None)

    def pytest_configure(self):
        """Any failing example will do, so do not look for the smallest."""
        settings.register_profile(
            "mutation",
            settings(),
            phases=(Phase.explicit, Phase.generate),
            report_multiple_bugs=False,
        )
        settings.load_profile("mutation")

    def pytest_collection_modifyitems(self, items):
        by_id = {item.nodeid: item for item in items}
        items[:] = [by_id[test] for test in self._choose(list(by_id))]

    def pytest_collectreport(self, report):
        if report.failed:
            self.failed = self.failed or report.nodeid

    def pytest_runtest_logstart(self):
        allow(self._usual_seconds)
        self._started = time.process_time()

    def pytest_runtest_logreport(self, report):
        self.seconds[report.nodeid] = time.process_time() - self._started
        if report.failed:
            self.failed = self.failed or report.nodeid

    def pytest_exception_interact(self, call):
        self.timed_out |= bool(call.excinfo and call.excinfo.errisinstance(OutOfTime))
