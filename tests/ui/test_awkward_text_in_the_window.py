from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from nsm_gui.core.project import Project, ReportDetails
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.ui.panels.tabbed_view import TabbedPlots
from nsm_gui.ui.shell.pages import TABS
from tests.core.equations.test_deep_formulas import nested
from tests.reports.test_awkward_text import BOND, CONTROLS, NO_FONT_HAS, plot_of, study_with
from tests.ui.user import Button

QUICK = frozenset({"trust", "assessment", "limit-states", "specimens", "margins"})


@pytest.mark.exhaustive
def test_every_tab_shows_control_characters_and_the_deepest_formula(user, window):
    study = study_with(f"\v{CONTROLS}end")
    formula = "5*pf*Lb+" + nested("everything", 100).replace("x", "2")
    study = study.with_ticked_models(OwnModel("deep", "Deep", formula, modes=BOND))
    details = ReportDetails(CONTROLS, left_out=QUICK)
    window.workspace.edit("Replace", replace(Project((study,)), details=details))
    for tab in TABS:
        user.go_to(tab)
        assert not window.grab().isNull()
    assert np.isfinite([factor.value for factor in window.live.result.factors]).sum() == 2
    assert window.pages.report.document.pageCount()


@pytest.mark.exhaustive
def test_the_preview_and_the_export_name_a_character_that_no_font_has(user, window, tmp_path):
    details = ReportDetails(NO_FONT_HAS, left_out=QUICK)
    window.workspace.edit("Rename", replace(window.workspace.project, details=details))
    page = user.go_to("Report")
    assert "U+3FFF0" in page.notice.text()
    user.will_answer(tmp_path / "r.pdf", Button.Ok)
    user.click(page.exports[".pdf"])
    user.settle()
    assert "U+3FFF0" in user.messages[-1]
    assert (tmp_path / "r.pdf").exists()


def test_so_does_a_plot_that_is_saved_or_copied(user, window, tmp_path):
    view = window.findChild(TabbedPlots).view
    for request, replies in (
        (view.save_requested, [tmp_path / "p.png", Button.Ok]),
        (view.copy_requested, [Button.Ok]),
    ):
        user.will_answer(*replies)
        request.emit(plot_of(NO_FONT_HAS))
        user.settle()
        assert "U+3FFF0" in user.messages.pop()
    QApplication.clipboard().clear()
