"""Several cases on the Design tab: their names, their products, and Undo."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QLineEdit

from nsm_gui.core.design.beam.editing import Use, product_changes, with_changes
from nsm_gui.core.products import EXAMPLE_PRODUCTS
from nsm_gui.ui.design.product_revision import Revision
from nsm_gui.ui.design.product_table import KEYS
from tests.core.design.beam.beams import EBR, END_WRAP, case_of
from tests.ui.designer import words
from tests.ui.user import Button, Key

SHEET = EXAMPLE_PRODUCTS[-1]


def with_beams(designer, *changes):
    first = designer.page.case
    cases = (replace(with_changes(first, one), name=f"B{n}") for n, one in enumerate(changes, 1))
    project = replace(designer.workspace.project, cases=tuple(cases))
    designer.workspace.open(project, project)
    designer.user.settle()
    return project


def edit_the_strip(designer, duplicate=False, **typed):
    def work(dialog):
        if duplicate:
            dialog.view.selectRow(1)
            designer.user.click(dialog.duplicate)
        for key, keys in typed.items():
            dialog.table.setData(dialog.table.index(1, KEYS.index(key)), keys)
        designer.user.click(dialog.buttons.button(dialog.buttons.StandardButton.Ok))

    designer.box("technique")
    designer.user.will_answer(work)
    designer.click(designer.form.choosers[Use.BENDING].edit)


def test_an_edited_product_reaches_every_case_that_uses_it(designer):
    before = with_beams(designer, {}, {"bars": 2.0, "dg": 28.0}, {"Ef": 170.0}, {"frp_name": "Own"})
    edit_the_strip(designer, Ef="60", ffk="600")
    shown, other, stale, own = designer.workspace.project.cases
    assert designer.verdict.startswith("FAIL")
    assert (shown.values["Ef"], shown.values["frp_name"]) == (60, "Example carbon strip 2 x 16")
    assert [other.values[key] for key in ("Ef", "ffk", "bars", "dg")] == [60, 600, 2, 28]
    assert (stale, own) == (with_changes(before.cases[2], {"frp_name": None}), before.cases[3])
    assert 'Brought up to date with the list: "B1" and "B2".' in designer.status
    assert 'name was dropped from "B3"' in designer.status
    designer.undo()
    assert designer.workspace.project == before


@pytest.mark.exhaustive
def test_the_first_example_follows_its_product_through_a_new_name_and_not_its_copy(designer):
    edit_the_strip(designer, duplicate=True, name="S216", ffk="2500")
    assert "“S216”: carbon, modulus 165 GPa, characteristic strength 2500" in words(
        designer.beam.schedule
    )
    edit_the_strip(designer, name="S217")
    assert (designer.values["frp_name"], '"Beam 1"' in designer.status) == ("S217", True)


@pytest.mark.parametrize("use", [Use.SHEAR, Use.END_WRAP])
def test_wraps_follow_their_product_while_it_can_wrap(use):
    case = case_of(EBR | END_WRAP)
    case = with_changes(case, product_changes(case, SHEET, use))
    imported, stiff = replace(SHEET, Ef=200), replace(SHEET, form="laminate", width=50)
    assert Revision((SHEET,), (imported,), {}).applied_to(case).values[f"{use.value}Ef"] == 200
    unnamed = Revision((SHEET,), (stiff,), {SHEET.name: stiff}).applied_to(case)
    assert unnamed == with_changes(case, {use.name_key: None})


@pytest.mark.exhaustive
def test_undo_and_redo_turn_to_the_case_that_they_change(designer, user):
    page = designer.page
    with_beams(designer, {}, {}, {})
    designer.enter(qk="20")
    user.choose(page.cases, "1")
    user.settle()
    designer.undo()
    assert (page.cases.currentText(), designer.box("qk").text()) == ("B1", "17")
    user.choose(page.cases, "2")
    user.settle()
    user.window.menus.redo.trigger()
    assert (page.case.name, designer.values["qk"]) == ("B1", 20)

    user.pick(page.manage, "Delete")
    user.choose(page.cases, "1")
    user.settle()
    designer.undo()
    assert page.case.name == "B1"
    user.choose(page.cases, "1")
    user.settle()
    user.window.menus.redo.trigger()
    assert page.case.name == "B2"


def test_leaving_a_box_or_saving_ends_a_step(designer, user):
    designer.enter(qk="20")
    designer.enter(qk="2")
    designer.box("qk").setFocus()
    user.press(Key.Key_End)
    user.type("2.5")
    designer.workspace.mark_saved(designer.workspace.project, None)
    user.type("5")
    seen = [designer.values["qk"]]
    for _ in range(4):
        designer.undo()
        seen.append(designer.values["qk"])
    assert seen == [22.55, 22.5, 2, 20, 17]


def test_no_two_cases_get_one_name(designer, user):
    page = designer.page

    def answer(name):
        def work(dialog):
            (box := dialog.findChild(QLineEdit)).selectAll()
            user.qtbot.keyClicks(box, name)
            user.qtbot.keyClick(box, Key.Key_Return)

        return work

    for _ in range(2):
        page.show_case(0)
        user.pick(page.manage, "Duplicate")
    names = [case.name for case in designer.workspace.project.cases]
    assert names == ["Beam 1", "Beam 1 (copy 2)", "Beam 1 (copy)"]
    user.will_answer(answer("beam  1"), Button.Ok, answer("North"))
    user.pick(page.manage, "Rename…")
    assert user.messages[0].startswith('Another case is named "beam 1".')
    assert page.case.name == "North"
