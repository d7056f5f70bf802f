"""In the window, a case keeps its model and waits for what it cannot read."""

from dataclasses import replace

import pytest

from nsm_gui import InputError, Settings
from nsm_gui.core.project import Project, Study
from nsm_gui.files.project_file import save_project
from nsm_gui.ui.design.jobs import DesignJob
from nsm_gui.ui.documents.opening import Purpose
from nsm_gui.ui.report.reporting import Subject
from tests.files.test_broken_parts import put
from tests.files.test_design_basis import BY_MINE, CALIBRATED, MINE, OTHER, SETTINGS, ids
from tests.files.test_project_file import rewritten
from tests.ui.user import Key


@pytest.fixture
def opened(user, published, tmp_path):
    def open_with(case, *changes):
        studies = tuple(
            Study(replace(published, name=name), Settings(beta=4.3).with_own_models(model))
            for name, model in (("First", MINE), ("Second", OTHER))
        )
        save_project(Project(studies, cases=(case,)), file := tmp_path / "p.nsmproj")
        for change in changes:
            rewritten(file, change)
        user.open(file)
        return user.go_to("Design")

    return open_with


def said(user):
    return " ".join(user.go_to("Design").summary.toPlainText().split())


def review(user, name):
    def answer(dialog):
        user.click(next(b for _, buttons in dialog.rows for b in buttons if b.text() == name))
        user.qtbot.keyClick(dialog, Key.Key_Escape)

    user.will_answer(answer)
    user.click(user.window.broken_parts.review)
    user.settle()


@pytest.mark.exhaustive(unless={"label": ["Mine (switched off)"]})
@pytest.mark.parametrize(
    ("change", "label", "cause"),
    [
        (put(*SETTINGS, "own_models", 0, "formula", value="k*"), "Mine (switched off)", "off."),
        (put(*SETTINGS, "models", value=["aci"]), "Mine (not ticked)", "Tick it"),
        (put(*SETTINGS, "own_models", 0, "modes", value=1), "Mine (unreadable)", "Mend"),
        (put(*SETTINGS, "own_models", value=[]), "Other (of another table)", '"Second"'),
        (put("cases", 0, "values", "model", value="own-7"), "own-7 (missing)", "deleted"),
    ],
)
def test_no_other_drop_down_takes_the_model_away(user, opened, change, label, cause):
    lines = opened(BY_MINE, change).form.lines
    for key, value in (("concrete", "C35/45"), ("factors", "published"), ("factors", "calibrated")):
        user.choose(lines[key].box, value)
        assert said(user).startswith("No result")
    assert (lines["model"].box.currentText(), cause in said(user)) == (label, True)
    user.choose(lines["model"].box, "aci")
    user.settle()
    assert lines["model"].box.findText(label) < 0


def test_a_chosen_model_stays_with_its_table(user, window, opened):
    user.choose(opened(CALIBRATED).form.lines["model"].box, "own-1")
    assert '"Mine" (own-1) is that table’s own model' in said(user)
    user.go_to("Calibrate")
    user.choose(window.editor.tables, "1")
    user.settle()
    assert '"Mine" belongs to the table "First"' in said(user)

    controls = user.go_to("Assess").controls
    user.will_answer(lambda d: user.click(d.buttons.button(d.buttons.StandardButton.Ok)))
    user.click(controls.formula)
    user.settle()
    assert ids(window.workspace.project) == ["own-1", "own-2", "own-3"]


@pytest.mark.exhaustive(unless={"beta": ["3.8"]})
@pytest.mark.parametrize("beta", ["4.3", "3.8"])
def test_an_unreadable_target_holds_the_verdict_until_it_is_set(user, window, opened, beta):
    page = opened(CALIBRATED, put(*SETTINGS, "beta", value="4,3"))
    assert said(user).startswith("No result")
    project = window.workspace.project
    with pytest.raises(InputError, match="Set it again"):
        Subject(project, (DesignJob.of(page.case, project, window.live),)).report(project.details)
    user.go_to("Calibrate")
    user.fill(window.pages.settings_form.beta, beta)
    user.settle()
    assert (f"β = {beta}" in said(user), window.broken_parts.isVisible()) == (True, False)
    user.press_tool(window.menus.undo)
    assert (said(user).startswith("No result"), window.broken_parts.isVisible()) == (True, True)


def test_an_added_spreadsheet_inherits_the_doubt(user, window, opened, published):
    opened(CALIBRATED, put(*SETTINGS, "beta", value="4,3"))
    window.opening.use(published, Purpose.ADD)
    user.settle()
    assert said(user).startswith("No result")
    review(user, "Accept the default")
    assert ("β = 3.8" in said(user), len(window.workspace.project.all_set_aside)) == (True, 1)


def test_another_table_is_used_only_once_it_is_accepted(user, window, opened):
    opened(CALIBRATED, put("tables", 0, "columns", value=13))
    assert '"Second" may not be the table' in said(user)
    review(user, "Accept the other table")
    assert ('from "Second"' in said(user), len(window.workspace.project.set_aside)) == (True, 1)


def test_a_model_that_is_switched_off_is_listed_whole(user, window, opened):
    opened(CALIBRATED, put(*SETTINGS, "own_models", 0, "formula", value="k*"))
    user.go_to("Calibrate")
    models = window.pages.models.list
    last = models.topLevelItem(models.topLevelItemCount() - 1)
    assert last.text(1) == "off"
    assert models.visualItemRect(last).bottom() < models.viewport().height()
