"""Takes the manual's pictures again: ``python -m tests.docs.screenshots``. Needs a screen."""

import os
import re
import tempfile
import tomllib
from dataclasses import replace

from PIL import Image
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from nsm_gui import load_specimens
from nsm_gui.core.design.beam.editing import with_changes
from nsm_gui.core.design.cases import CASE_KINDS
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.project import Project, ReportDetails
from nsm_gui.files.bundled import manual_file
from nsm_gui.ui.design import beam_pages
from nsm_gui.ui.shell.main_window import MainWindow
from nsm_gui.ui.shell.pages import CALIBRATE, DESIGN, RELIABILITY, REPORT, TABS
from nsm_gui.ui.widgets.theme import apply_theme


def settle(window):
    while not window.live.result or window.runner.is_busy():
        QTest.qWait(20)


def take(window, name):
    settle(window)
    window.statusBar().clearMessage()
    QTest.qWait(1500)
    path = manual_file("images") / f"{name}.png"
    window.grab().save(str(path))
    picture = Image.open(path).convert("RGB")
    # A palette makes the file a third of the size.
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=4).save(path, optimize=True)


def show_case(window, case, **details):
    project = replace(window.workspace.project, cases=(case,), details=ReportDetails(**details))
    window.workspace.open(project, project)
    settle(window)


def of_the_first_start(window):
    window.welcome.offer_once()
    take(window, CALIBRATE.lower())


def of_the_tutorial(window):
    anchorage = CASE_KINDS["anchorage"]
    show_case(window, anchorage.example_case(f"{anchorage.name} 1"))
    for tab in (tab for tab in TABS if tab != CALIBRATE):
        window.live.focus("aci-debonding" if tab == RELIABILITY else "rupture")
        window.pages.choose(tab)
        take(window, tab.lower())


def of_the_beam_tutorial(window):
    tutorial = manual_file("beam-tutorial.md").read_text(encoding="utf-8")
    typed = tomllib.loads(*re.findall(r"```toml\n(.*?)```", tutorial, re.DOTALL))
    details = {key: typed.pop(key) for key in ("project", "engineer", "checked_by")}
    name, check = typed.pop("name"), typed.pop("check")
    values = {key: v if isinstance(v, str) else float(v) for key, v in typed.items()}
    case, page = DesignCase(name, check, values), window.pages.design
    window.pages.choose(DESIGN)
    show_case(window, with_changes(case, {"technique": "none"}))
    page.beam_form.setCurrentIndex(beam_pages.PAGES.index(beam_pages.BEAM))
    page.beam.panes.setCurrentWidget(page.beam.check)
    take(window, "beam-fails")
    page.beam_form.setCurrentIndex(beam_pages.PAGES.index(beam_pages.LOADS))
    page.beam.find_frp.click()
    take(window, "beam-layouts")
    show_case(window, case, **details)
    page.beam_form.setCurrentIndex(beam_pages.PAGES.index(beam_pages.FRP))
    page.beam.panes.setCurrentIndex(0)
    take(window, "beam-passes")
    window.pages.choose(REPORT)
    take(window, "beam-report")


with tempfile.TemporaryDirectory() as home:
    os.environ["NSM_STUDIO_HOME"] = home
    application = QApplication([])
    application.setStyle("Fusion")
    apply_theme("light")
    main_window = MainWindow(Project.of(load_specimens()))
    main_window.setFixedSize(1366, 740)
    main_window.show()
    of_the_first_start(main_window)
    of_the_tutorial(main_window)
    of_the_beam_tutorial(main_window)
    main_window.close_without_asking()
