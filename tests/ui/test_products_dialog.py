"""The list of products, worked with the mouse and keyboard."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from nsm_gui.files.product_list import load_products, save_products
from nsm_gui.files.project_file import load_project
from nsm_gui.ui.design.product_table import KEYS, REMARK
from nsm_gui.ui.design.products_dialog import ProductsDialog, edit_products
from nsm_gui.ui.jobs.runner import JobRunner
from tests.ui.user import CTRL, Button, Key, User

OWN = Product("<b>Mine</b>", "laminate", "carbon", 171.23456789, 2900, 0.1 + 0.2, 50, 0.017)


class Editor(User):
    """At the dialog alone, which spares each test the window's calibration."""

    def __init__(self, qtbot, products, customary):
        self.owner, self.runner = QWidget(), JobRunner()
        self.dialog = dialog = ProductsDialog(self.owner, self.runner, products, customary)
        dialog.editor = SimpleNamespace(grid=dialog.view)
        super().__init__(qtbot, dialog)
        dialog.runner, dialog.close_without_asking = self.runner, dialog.hide
        dialog.show()
        self.settle()

    def leave(self):
        self.runner.shut_down()
        super().leave()

    def index(self, position, name):
        return self.dialog.table.index(position, KEYS.index(name))

    def choose(self, box, value):
        super().choose(box, value)
        self.settle()  # no window manager gives the focus back after a drop-down

    def use(self, button, *replies):
        self.will_answer(*replies)
        self.click(button)
        self.settle()

    def accept(self):
        self.click(self.dialog.buttons.button(self.dialog.buttons.StandardButton.Ok))
        return self.dialog.table.products if self.dialog.result() else None


@pytest.fixture
def editing(qtbot):
    users = []

    def start(products=(OWN,), customary=False):
        users.append(Editor(qtbot, products, customary))
        return users[-1], users[-1].dialog

    yield start
    for user in users:
        user.leave()
        user.runner.shut_down()
        user.owner.deleteLater()


def test_only_examples_are_labelled(editing):
    _, dialog = editing((OWN, EXAMPLE_PRODUCTS[0]))
    remarks = [dialog.table.index(row, REMARK).data() for row in range(2)]
    assert remarks == ["", "Generic example"]
    assert "&lt;b&gt;Mine" in dialog.table.index(0, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_adding_a_bar(editing):
    user, dialog = editing()
    user.use(dialog.add)
    user.type("Bar 8")
    user.press(Key.Key_Tab)
    user.choose(QApplication.focusWidget(), "round")
    assert user.accept() is None
    assert dialog.problem.text() == "Row 2, width or diameter: a value is needed. (2 more marked)"
    assert dialog.view.currentIndex() == user.index(1, "width")
    for key, typed in (("width", "8"), ("Ef", "150,5"), ("ffk", "2200")):
        user.edit_cell(1, key, typed)
    user.press(Key.Key_Return)
    assert (dialog.isVisible(), dialog.problem.text(), dialog.message.text()) == (True, "", "")
    assert user.accept() == (OWN, Product("Bar 8", "round", "carbon", 150.5, 2200, None, 8))


def test_us_units_change_only_what_is_typed(editing):
    user, dialog = editing(customary=True)
    assert (user.cell(0, "width"), user.cell(0, "ffk")) == ("1.9685", "420.609")
    for key in KEYS[3:]:
        user.edit_cell(0, key, user.cell(0, key))
    user.click_cell(0, "width")
    user.type("4")
    user.choose(dialog.units, "si")
    assert user.cell(0, "width") == "101.6"
    assert user.accept() == (replace(OWN, width=101.6),)


def test_a_wrong_cell_is_marked_and_keeps_its_text(editing):
    user, dialog = editing()
    user.edit_cell(0, "ffk", "2,900")
    assert user.cell(0, "ffk") == "2,900"
    assert user.index(0, "ffk").data(Qt.ItemDataRole.BackgroundRole)
    assert "could mean 2900 or 2.900" in dialog.problem.text()
    user.use(dialog.export)
    assert user.accept() is None
    user.press(Key.Key_Z, CTRL)
    assert user.accept() == (OWN,)


def test_ok_enters_the_cell_being_typed(editing):
    user, _ = editing()
    user.click_cell(0, "width")
    user.type("80")
    assert user.accept() == (replace(OWN, width=80),)


def test_duplicating_removing_and_undoing(editing):
    user, dialog = editing((OWN, *EXAMPLE_PRODUCTS[:2]))
    user.click_cell(0, "Ef")
    user.use(dialog.duplicate)
    assert dialog.table.products[1] == replace(OWN, name="<b>Mine</b> (2)")
    user.edit_cell(1, "name", "<B>MINE</B>")
    assert "another product has the same name" in dialog.problem.text()
    user.click_cell(3, "Ef", CTRL)
    user.use(dialog.remove)
    assert dialog.table.products == (OWN, EXAMPLE_PRODUCTS[0])
    for _ in range(3):
        user.use(dialog.undo)
    assert not dialog.undo.isEnabled()
    assert user.accept() == (OWN, *EXAMPLE_PRODUCTS[:2])


def test_restoring_the_examples_keeps_own_products(editing):
    user, dialog = editing((OWN, EXAMPLE_PRODUCTS[0]))
    user.use(dialog.restore)
    assert user.accept() == (OWN, *EXAMPLE_PRODUCTS)


STIFFER, OTHER = replace(OWN, Ef=200), replace(OWN, name="Other")


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (Button.Yes, (OWN, replace(STIFFER, name="<b>Mine</b> (2)"), OTHER)),
        (Button.Apply, (STIFFER, OTHER)),
        (Button.Cancel, (OWN,)),
    ],
)
def test_an_import_asks_about_a_name_that_is_taken(editing, tmp_path, answer, expected):
    save_products((STIFFER, OTHER), tmp_path / "list.csv")
    user, dialog = editing()
    user.use(dialog.import_, tmp_path / "list.csv", answer)
    assert 'other values for "<b>Mine</b>"' in user.messages[0]
    assert user.accept() == expected


def test_an_import_shows_its_notes_and_errors(editing, tmp_path):
    path, header = tmp_path / "list.csv", "Name,Form,Fibre,d [mm],E [GPa],Strength [MPa]\n"
    user, dialog = editing()
    path.write_text(header + "B,tube,glass,10,45,800")
    user.use(dialog.import_, path)
    assert "Row 2, column B" in dialog.message.text()
    path.write_text(header + "B,rod,glass,10,45,800")
    user.use(dialog.import_, path)
    assert dialog.message.isVisible()
    assert "a mean would be unsafe" in dialog.message.text()
    assert [product.name for product in user.accept()] == [OWN.name, "B"]


def test_exporting(editing, tmp_path):
    user, dialog = editing(customary=True)
    user.use(dialog.export, tmp_path / "list.xlsx")
    assert load_products(tmp_path / "list.xlsx") == ((OWN,), [])


def test_a_full_list_takes_no_more(editing):
    user, dialog = editing([replace(OWN, name=str(number)) for number in range(200)])
    user.use(dialog.add)
    assert "past the limit of 200" in dialog.message.text()
    assert len(user.accept()) == 200


def test_cancelling_asks_only_after_an_edit(editing):
    user, dialog = editing()
    user.edit_cell(0, "width", "80")
    for answer in (Button.Cancel, Button.Discard):
        assert dialog.isVisible()
        user.will_answer(answer)
        user.qtbot.keyClick(dialog, Key.Key_Escape)
    assert (dialog.isVisible(), dialog.result()) == (False, 0)
    user, dialog = editing()
    user.press(Key.Key_Escape)
    assert (dialog.isVisible(), user.messages) == (False, [])


def test_own_products_are_unsaved_work_that_outlives_opening_tests(user, window, small_csv):
    workspace, services = window.workspace, SimpleNamespace(runner=window.runner)
    user.will_answer(lambda dialog: dialog.reject(), lambda dialog: dialog.accept())
    assert edit_products(window, services, (OWN,), False) is None
    products = edit_products(window, services, (OWN,), False).products
    workspace.edit("Edit products", replace(workspace.project, products=products))
    assert window.isWindowModified()
    user.open(small_csv)
    assert (workspace.project.products, window.isWindowModified()) == ((OWN,), True)
    user.wait_until(lambda: window.autosave.is_up_to_date)
    assert load_project(window.autosave.copy).products == (OWN,)
