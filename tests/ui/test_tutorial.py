"""Follows ``docs/tutorial.md``, whose bold numbers must be what the window shows."""

import re

import numpy
import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QTextBrowser

from nsm_gui.ui.calibrate.factor_model import BETA, NEW_LABORATORY
from nsm_gui.ui.shell.help import Manual
from tests.support import ROOT
from tests.ui.test_flags_in_the_editor import press_button
from tests.ui.test_reliability_tab import open_view
from tests.ui.test_warnings_panel import click_link
from tests.ui.user import CTRL, Key


def words_on(panel):
    readers = [reader for reader in panel.findChildren(QTextBrowser) if reader.isVisible()]
    return " ".join(" ".join(reader.toPlainText() for reader in readers).split())


@pytest.mark.exhaustive
def test_the_tutorial(user, window):
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    stated = iter(re.findall(r"\*\*([\d.]+)\*\*", tutorial))
    form = window.pages.settings_form

    def after(step, *arguments):
        step(*arguments)
        user.settle()

    def undo():
        user.grid.setFocus()
        after(user.press, Key.Key_Z, CTRL)

    window.welcome.offer_once()
    after(user.click, window.welcome.dismiss)
    assert not window.welcome.isVisible()
    assert (user.factor(0), user.factor(1)) == (next(stated), next(stated))
    assert user.factor(0, BETA) == f"▼ {next(stated)}"
    after(user.choose, form.method, "exact")
    assert (user.factor(0), user.factor(0, BETA)) == (next(stated), "3.80")
    after(user.choose, form.method, "fitted")
    after(user.choose, form.target, "RC3")
    assert user.factor(1) == next(stated)
    undo()

    after(user.fill, window.editor.filter, "Rectangular_200")
    assert user.column("specimen") == ["Rectangular_200"]
    after(user.click_cell, 0, "use")
    assert user.factor(1) == next(stated)
    undo()
    after(user.fill, window.editor.filter, "")

    after(user.edit_cell, 0, "Fmax", "67.4")
    assert user.factor(0) == next(stated)
    assert words_on(window.pages.warnings).startswith("Grave (1) ■ Stronger than possible")
    after(click_link, user, "Review in Problems")
    after(press_button, user, window.editor.problem_list, 0)
    assert user.factor(0) == next(stated)
    undo()
    undo()

    assessed = words_on(user.go_to("Assess"))
    assert f"ACI 128 1.409 {next(stated)}" in assessed
    assert f"ACI modified 128 1.069 {next(stated)}" in assessed

    panel, models = user.go_to("Reliability"), window.pages.models.list
    user.click(models.viewport(), pos=models.visualItemRect(models.items["aci-debonding"]).center())
    user.settle()
    assert user.factor(1, NEW_LABORATORY) == f"▼ {(beta := next(stated))}"
    assert beta in panel.banner.sentence.text()
    after(open_view, user, panel, "Details")
    assert f"1.772 {next(stated)} to {next(stated)}" in words_on(panel)
    after(user.click, panel.banner.cure)
    assert (user.factor(1), user.factor(1, NEW_LABORATORY)) == (next(stated), next(stated))
    undo()

    page = user.start_check()
    assert f"design resistance {next(stated)} kN" in words_on(page)
    after(user.fill, page.form.lines["Lb"].box, "150")
    assert f"FAIL: utilisation {next(stated)}" in words_on(page)
    assert f"216.3 {next(stated)}" in words_on(page)
    after(user.fill, page.form.lines["Lb"].box, "330")
    assert "PASS" in words_on(page)
    assert list(stated) == []


def test_help_shows_the_manual_with_its_pictures(user, window):
    user.press(Key.Key_F1)
    pages = window.findChild(Manual).pages
    pages.setFocus()
    user.qtbot.keyClick(pages, Key.Key_Tab)
    user.qtbot.keyClick(pages, Key.Key_Return)
    assert pages.toPlainText().startswith("Tutorial")
    picture = pages.document().resource(
        QTextDocument.ResourceType.ImageResource.value, QUrl("images/design.png")
    )
    assert 0 < picture.width() <= pages.viewport().width()


def test_about_gives_versions_and_credits(user):
    shown = []
    user.will_answer(lambda dialog: (shown.append(words_on(dialog)), dialog.reject()))
    user.use_menu("Help", "About NSM Studio")
    assert f"numpy {numpy.__version__}" in shown[0]
    assert "Coelho, Neves and Sena-Cruz" in shown[0]
