"""Decides one mutant's fate, by the cheapest means first."""

import itertools
import os
from collections import Counter
from enum import StrEnum

from pytest import ExitCode  # noqa: PT013

from tests.mutation.processes import OutOfTime, limit_memory
from tests.mutation.scope import TESTS
from tests.mutation.suite import Session

LIKELY_SECONDS, QUICK_SECONDS = 0.5, 9.0
"""For the tests that killed nearby mutants, and for a few cases of every test."""
QUICK_ONLY = "(slow tests not run)"


class Fate(StrEnum):
    KILLED = "killed"
    TIMED_OUT = "timed out"
    HARMFUL = "changes an outcome"
    HARMLESS = "changes none"
    CRASHED = "crashed"


def try_mutant(baseline, suspects, thorough):
    """Gives (fate, the test that failed or the outcome that changed). Call it in a fork.

    ``suspects`` are the tests likeliest to fail, in order. A mutant that changes no outcome meets
    only the quick tests and the first suspects, unless ``thorough``. Any other meets them all.
    """
    limit_memory()
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    seconds, passed = baseline.seconds, set()
    suspects = [test for test in suspects if test in seconds]
    rank = {test: place for place, test in enumerate(suspects)}

    def run(paths, wanted):
        def choose(collected):
            tests = [test for test in collected if test not in passed and wanted(test)]
            return sorted(tests, key=lambda test: (rank.get(test, -1), seconds.get(test, 0)))

        session = Session(choose)
        try:
            code = session.run(paths, "-pno:terminal", usual_seconds=max(seconds.values()))
        except OutOfTime:
            return Fate.TIMED_OUT, ""
        passed.update(session.seconds)
        return _fate(session, code)

    likely = {*suspects[:1], *_within(LIKELY_SECONDS, suspects[1:], seconds)}
    if suspects and (ended := run([suspects[0].partition("::")[0]], likely.__contains__)):
        return ended
    # A test is new if its parameters come from the mutated line.
    in_turn = _in_turn(seconds)
    quick = likely | _within(QUICK_SECONDS, in_turn, seconds)
    rank |= {test: len(rank) + place for place, test in enumerate(in_turn) if test not in rank}
    if ended := run(TESTS, lambda test: test in quick or test not in seconds):
        return ended
    changed = baseline.changed_outcome()
    case = changed.partition(" ")[0]
    rank |= {test: -1 for test in seconds if changed and f"[{case}" in test}
    ended = run(TESTS, lambda _: True) if changed or thorough else None
    if ended or changed:
        return ended or (Fate.HARMFUL, changed)
    return Fate.HARMLESS, "" if thorough or passed >= seconds.keys() else QUICK_ONLY


def _in_turn(seconds):
    """The shortest case of every test function, then the second shortest of each, and so on."""
    turns, keys = Counter(), {}
    for test in sorted(seconds, key=seconds.get):
        function = test.partition("[")[0]
        turns[function] += 1
        keys[test] = (turns[function], seconds[test])
    return sorted(keys, key=keys.get)


def _within(budget, tests, seconds):
    totals = itertools.accumulate(seconds[test] for test in tests)
    return {test for test, total in zip(tests, totals, strict=True) if total <= budget}


def _fate(session, code):
    if session.timed_out:
        return Fate.TIMED_OUT, session.failed
    if session.failed:
        return Fate.KILLED, session.failed
    if code == ExitCode.USAGE_ERROR:  # conftest.py could not import the app, so every test fails
        return Fate.KILLED, "conftest.py"
    if code not in (ExitCode.OK, ExitCode.NO_TESTS_COLLECTED):
        return Fate.CRASHED, f"pytest ended with {code!r}"
    return None
