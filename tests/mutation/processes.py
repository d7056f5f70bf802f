"""Forks, and limits what a fork may use."""

import os
import pickle
import resource
import signal
import sys
import traceback
from contextlib import suppress

_MEMORY = 4 * 2**30


class OutOfTime(BaseException):
    """Not an Exception, so that the code under test does not catch it."""


def _fork(job):
    sys.stdout.flush()
    if child := os.fork():
        return child
    status = 1
    try:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        job()
        status = 0
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)


def in_fork(function):
    """What ``function`` returns in a fork, or None if the fork dies."""
    reading, writing = os.pipe()

    def job():
        with os.fdopen(writing, "wb") as pipe:
            pickle.dump(function(), pipe)

    child = _fork(job)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        answer = pipe.read()
    return None if os.waitpid(child, 0)[1] else pickle.loads(answer)  # noqa: S301


def in_parallel(jobs, at_once):
    """Run each job in its own fork. Yields whenever one ends."""
    waiting, running = list(jobs), 0
    while waiting or running:
        while waiting and running < at_once:
            _fork(waiting.pop(0))
            running += 1
        os.wait()
        running -= 1
        yield


def limit_memory():
    with suppress(ValueError, OSError):  # macOS may refuse
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))


def allow(usual_seconds):
    """Raise OutOfTime after far more than the usual time; None lifts the limit.

    It counts processor time, so a busy machine fails no test. The alarm ends a fork that is stuck.
    """

    def interrupt(*_):
        raise OutOfTime

    seconds = 0 if usual_seconds is None else 3 + 5 * usual_seconds
    signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.alarm(round(20 * seconds))
