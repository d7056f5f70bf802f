"""Works a whole beam on the Design tab."""

from dataclasses import replace

from nsm_gui.core.design.beam.editing import with_changes
from nsm_gui.ui.design.beam_pages import PAGES, page_of
from nsm_gui.ui.widgets.fold import Fold
from tests.ui.user import CTRL, Key

EUROCODE, ACI = "eurocode", "aci-440-17"


def words(reader):
    return " ".join(reader.toPlainText().split())


class Designer:
    def __init__(self, user):
        self.user, self.workspace = user, user.window.workspace
        self.page = user.go_to("Design")
        self.form, self.beam = self.page.beam_form, self.page.beam

    @property
    def verdict(self):
        return words(self.page.summary)

    @property
    def status(self):
        return self.user.window.status.text()

    @property
    def values(self):
        return self.page.case.values

    def start_with(self, **changes):
        """As a project that is opened, with nothing to undo."""
        case = with_changes(self.page.case, changes)
        project = replace(self.workspace.project, cases=(case,))
        self.workspace.open(project, project)
        self.user.settle()

    def turn_to(self, tabs, position):
        self.user.click(tabs.tabBar(), pos=tabs.tabBar().tabRect(position).center())

    def box(self, key):
        """On show, by turning to its page and unfolding it."""
        self.turn_to(self.form, PAGES.index(page_of(key)))
        title, box = self.form.title_of(key), self.form.lines[key].box
        if isinstance(title, Fold) and not title.isChecked():
            self.user.click(title)
        assert box.isVisible()
        return box

    def enter(self, **typed):
        for key, keys in typed.items():
            self.user.fill(self.box(key), keys)
        self.user.settle()

    def choose(self, key, value):
        self.user.choose(self.box(key), value)
        self.user.settle()

    def choose_product(self, use, name):
        assert self.form.choosers[use].isVisible()
        self.user.choose(self.form.choosers[use].box, name)
        self.user.settle()

    def look(self, check, route=EUROCODE):
        return self.beam.checks.look(route, check)

    def click_check(self, check, route=EUROCODE):
        table = self.beam.checks.table
        area = table.visualItemRect(self.beam.checks.cell(route, check))
        self.user.click(table.viewport(), pos=area.center())
        self.user.settle()

    def click(self, button):
        assert button.isVisible()
        self.user.click(button)
        self.user.settle()

    def undo(self):
        self.user.press(Key.Key_Z, CTRL)
        self.user.settle()
