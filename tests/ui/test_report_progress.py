"""An export and the preview say how far they are, and Stop ends them."""

import threading
from dataclasses import replace

import pypdf
import pytest

from nsm_gui.reports import calibration, pdf
from nsm_gui.ui.state import live

SLOW = frozenset({"trust", "laboratories", "assessment", "limit-states", "specimens"})


@pytest.fixture(autouse=True)
def short_report(window):
    project = window.workspace.project
    details = replace(project.details, left_out=SLOW)
    window.workspace.edit("", replace(project, details=details))


@pytest.fixture
def hold(monkeypatch):
    """Makes a function wait, deaf to any stop, until the event that it gives is set."""
    opened = threading.Event()

    def hold(module, name):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, **k: (opened.wait(60), real(*a, **k))[1])
        return opened

    yield hold
    opened.set()


def export(user, path):
    """Over an older file."""
    user.will_answer(path)
    user.press_tool(user.window.menus.export)
    path.write_text("older")
    return user.window.pages.reporting.strip


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def test_stop_does_not_wait_for_the_typesetter(user, window, hold, folder):
    opened, size = hold(pdf, "_compiled"), window.pages.size()
    strip = export(user, folder / "r.pdf")
    user.wait_until(lambda: strip.bar.value() == 75)
    assert (strip.isVisible(), strip.doing.text(), window.pages.size()) == (True, "Pages", size)
    user.click(strip.stop)
    user.settle()
    assert (strip.isVisible(), window.status.text()) == (False, "Stopped. r.pdf was not written.")
    opened.set()
    window.pages.reporting.export(folder / "next.pdf")
    user.settle()
    assert not strip.isVisible()
    assert pypdf.PdfReader(folder / "next.pdf").pages
    (folder / "next.pdf").unlink()
    assert files_in(folder) == {"r.pdf": b"older"}


def test_stop_ends_only_the_export_that_is_under_way(user, window, hold, folder):
    opened = hold(calibration, "data_section")
    strip = export(user, folder / "r.pdf")
    window.pages.reporting.export(folder / "second.xlsx")
    user.wait_until(lambda: strip.doing.text() == "Data and exclusions")
    user.click(strip.stop)
    opened.set()
    user.settle()
    found = files_in(folder)
    assert (found.pop("r.pdf"), found.pop("second.xlsx")[:2], found) == (b"older", b"PK", {})


def test_an_export_that_waits_for_the_calculation_can_be_stopped(user, window, hold, folder):
    opened = hold(live, "calibrate")
    user.edit_cell(0, "Lb", "123")
    strip = export(user, folder / "r.pdf")
    assert (strip.isVisible(), strip.doing.text()) == (True, "Waiting")
    user.click(strip.stop)
    assert not strip.isVisible()
    opened.set()
    user.wait_until(lambda: window.live.settled)
    user.settle()
    assert files_in(folder) == {"r.pdf": b"older"}
    assert not window.saving.exports.at_risk(quitting=True)


def test_the_preview_stops_and_resumes(user, window, hold):
    opened, tabs = hold(pdf, "_compiled"), window.pages.tabs
    user.click(tabs, pos=tabs.tabRect(tabs.count() - 1).center())
    page = window.pages.report
    user.wait_until(lambda: page.strip.bar.value() == 75)
    assert (page.strip.isVisible(), page.resume.isVisible()) == (True, False)
    user.click(page.strip.stop)
    user.settle()
    assert (page.strip.isVisible(), page.document.pageCount()) == (False, 0)
    assert "stopped" in page.notice.text()
    assert page.sections.count() == 10
    opened.set()
    user.click(page.resume)
    user.settle()
    assert page.document.pageCount() > 1
    assert not any(part.isVisible() for part in (page.strip, page.resume, page.notice))
