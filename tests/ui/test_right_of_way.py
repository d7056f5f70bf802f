import sys
import threading

import pytest

from nsm_gui.core.project import Project
from nsm_gui.ui.jobs import right_of_way
from nsm_gui.ui.jobs.runner import JobRunner, switch_interval
from nsm_gui.ui.shell.main_window import MainWindow


def test_the_switch_interval_is_a_whole_millisecond_on_windows(qapp):
    JobRunner().shut_down()
    assert sys.getswitchinterval() == pytest.approx(switch_interval(sys.platform), abs=2e-6)
    assert int(switch_interval("win32") * 1e6) // 1000 >= 1


def test_a_job_that_gives_way_waits_until_the_window_is_idle(qtbot, monkeypatch):
    monkeypatch.setattr(right_of_way, "_LONGEST_WAIT", 60)
    runner, started, passed = JobRunner(), threading.Event(), threading.Event()

    def job(control):
        started.set()
        control.give_way()
        passed.set()

    runner.start("lane", job, lambda _: None, lambda _: None)
    assert started.wait(30)
    assert not passed.wait(0.05)  # no event is handled meanwhile
    qtbot.waitUntil(passed.is_set)
    runner.shut_down()


def test_a_window_that_is_never_idle_starves_no_job(qapp):
    runner, passed = JobRunner(), threading.Event()
    runner.start("lane", lambda control: (control.give_way(), passed.set()), print, print)
    assert passed.wait(30)
    runner.shut_down()


def test_a_window_that_is_never_painted_calibrates_all_the_same(qtbot, published):
    qtbot.addWidget(window := MainWindow(Project.of(published)))
    window.setUpdatesEnabled(False)
    window.show()
    qtbot.waitUntil(
        lambda: bool(window.live.settled and window.live.result.is_reviewed), timeout=60_000
    )
    window.close_without_asking()
