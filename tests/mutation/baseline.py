"""What the tests and the probe give without a mutant, and what differs from that."""

import math
import sys
import time
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from itertools import zip_longest

from tests.mutation.processes import OutOfTime, allow
from tests.mutation.scope import TESTS
from tests.mutation.suite import Session

TOLERANCE = 1e-7


@dataclass(frozen=True)
class Baseline:
    seconds: dict[str, float]
    """Of each test."""
    modules: list[str]
    outcomes: list[tuple[str, object]]
    probe_seconds: float

    def changed_outcome(self):
        """The first outcome that now differs, in words, or ""."""
        try:
            allow(self.probe_seconds)
            for ours, theirs in zip_longest(self.outcomes, _probe(), fillvalue=("absent", None)):
                if ours[0] != theirs[0] or not _same(ours[1], theirs[1]):
                    return f"{ours[0]}: {ours[1]} -> {theirs[1]}"
        except (Exception, OutOfTime) as error:
            return f"the probe ended with {error!r:.150}"
        finally:
            allow(None)
        return ""


def measure_baseline():
    """None if a test fails. Call it in a fork, because it imports the app."""
    session = Session()
    if session.run(TESTS, "-q", "--tb=short") != 0:
        return None
    started = time.process_time()
    outcomes = list(_probe())
    return Baseline(session.seconds, list(sys.modules), outcomes, time.process_time() - started)


def _probe():
    with warnings.catch_warnings(action="ignore"):
        for name, outcome in import_module("tests.mutation.probe").outcomes():
            yield from _flattened(outcome, name)


def _flattened(value, name=""):
    if isinstance(value, Mapping | list | tuple):
        for key, part in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _flattened(part, f"{name} {key}".lstrip())
    else:
        yield name, value


def _same(old, new):
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=TOLERANCE) or (math.isnan(old) and math.isnan(new))
    return old == new
