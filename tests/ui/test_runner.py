import gc
import threading

import pytest

from nsm_gui.ui.jobs.runner import JobRunner


@pytest.fixture
def runner(qapp):
    runner = JobRunner()
    yield runner
    runner.shut_down()


def test_jobs_run_off_the_gui_thread_and_report_on_it(runner, qtbot):
    seen = []

    def note(worker):
        seen.append((worker is threading.main_thread(), threading.current_thread()))

    runner.start("a", lambda _: threading.current_thread(), note, seen.append)
    qtbot.waitUntil(lambda: bool(seen))
    assert seen == [(False, threading.main_thread())]
    assert not gc.isenabled()


@pytest.mark.parametrize(("replaceable", "expected"), [(True, ["new"]), (False, ["old", "new"])])
def test_a_new_job_supersedes_all_but_a_save(runner, qtbot, replaceable, expected):
    seen, release = [], threading.Event()
    runner.start(
        "a", lambda _: release.wait() and "old", seen.append, seen.append, replaceable=replaceable
    )
    runner.start("a", lambda _: "new", seen.append, seen.append)
    release.set()
    qtbot.waitUntil(lambda: not runner.is_busy())
    assert seen == expected


def test_only_the_newest_progress_is_shown(runner, qtbot):
    seen, reported = [], threading.Event()

    def job(control):
        for step in range(1, 101):
            control.report(step)
        reported.set()
        return "done"

    runner.start("a", job, seen.append, seen.append, seen.append)
    reported.wait()
    qtbot.waitUntil(lambda: not runner.is_busy())
    assert seen == [100, "done"]
