"""The inputs of a whole beam, on a few short pages. A page is built when it is first shown."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGridLayout, QScrollArea, QTabWidget, QWidget

from nsm_gui.core.design.beam.check import INPUTS
from nsm_gui.core.design.beam.editing import Use
from nsm_gui.core.members.case import DesignCase, Input, Value, relevant_inputs, with_defaults
from nsm_gui.core.members.whole_beam.inputs import NONE
from nsm_gui.core.products import Product
from nsm_gui.core.specimens.units import INCH, MM
from nsm_gui.ui.design.beam_pages import (
    BEAM,
    CHOOSERS,
    COUNTS,
    FORM_INPUTS,
    GROUP_OF,
    GROUPS,
    PAGES,
    SHEAR,
    Group,
    idle_factors,
    needed_factors,
    page_of,
)
from nsm_gui.ui.design.input_line import NEEDED, CountLine, InputLine, form_grid
from nsm_gui.ui.design.product_chooser import ProductChooser
from nsm_gui.ui.widgets.basic import Notice, column, heading, plain_label, push_button
from nsm_gui.ui.widgets.fold import Fold
from nsm_gui.ui.widgets.marked_tabs import MarkedTabs
from nsm_gui.ui.widgets.theme import tone_colour

_SLAB_STRIPS = {False: 1000.0, True: round(12 * INCH.size, 6)}
"""In mm, by whether the units are US customary."""


class BeamForm(QTabWidget):
    edited = Signal(str, object)
    product_chosen = Signal(object, object)
    products_requested = Signal()

    def __init__(self) -> None:
        self._problems: Mapping[str, str] = {}
        super().__init__()
        self.setTabBar(MarkedTabs(usesScrollButtons=False, drawBase=False))
        self.lines: dict[str, InputLine] = {}
        self.counts: dict[str, CountLine] = {}
        self.choosers: dict[Use, ProductChooser] = {}
        self.titles: dict[Group, QWidget] = {}
        self._opened: dict[Group, bool] = {}
        self._case = DesignCase("", "", {})
        self._products: Sequence[Product] = ()
        self._slab_advice = Notice("blue")
        self.slab_strip = push_button("")
        self._slab = column(self._slab_advice, self.slab_strip)
        self._about_shear = plain_label(wrap=True, muted=True)
        self.tabBar().setAccessibleName("Pages of inputs")
        for page in PAGES:
            area = QScrollArea(widgetResizable=True)
            area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            area.setFrameShape(QScrollArea.Shape.NoFrame)
            self.addTab(area, page)
        self._area(BEAM).setWidget(self._build(BEAM))
        self.currentChanged.connect(lambda position: self._prepare(PAGES[position]))
        self.slab_strip.clicked.connect(self._use_slab_strip)

    def _area(self, page: str) -> QScrollArea:
        area = self.widget(PAGES.index(page))
        assert isinstance(area, QScrollArea)
        return area

    def _prepare(self, page: str) -> None:
        if self._area(page).widget():
            return
        holder = self._build(page)
        self._show_values()
        stops = [
            one
            for one in holder.findChildren(QWidget)
            if one.focusPolicy() & Qt.FocusPolicy.TabFocus and one.window() is holder
        ]
        self._area(page).setWidget(holder)
        # New boxes would come last in the order of Tab, after the results.
        for earlier, later in pairwise([self.tabBar(), *stops]):
            self.setTabOrder(earlier, later)

    def _build(self, page: str) -> QWidget:
        grid = form_grid(holder := QWidget())
        grid.setColumnMinimumWidth(2, 40)
        for group, inputs in GROUPS.items():
            if group.page == page:
                self._add_title(grid, group)
                for one in inputs:
                    self._add_input(grid, one)
        if page == SHEAR:
            self._about_shear.setContentsMargins(0, 8, 0, 0)
            _add_across(grid, self._about_shear)
        grid.setRowStretch(grid.rowCount(), 1)
        return holder

    def _add_title(self, grid: QGridLayout, group: Group) -> None:
        title = self.titles[group] = Fold(group.title) if group.folds else heading(group.title)
        if isinstance(title, Fold):
            title.clicked.connect(lambda: self._toggle(group, title.isChecked()))
        else:
            title.setContentsMargins(0, 6, 0, 1)
        _add_across(grid, title)

    def _add_input(self, grid: QGridLayout, one: Input) -> None:
        if one.key in COUNTS:
            key, name, part = COUNTS[one.key]
            self.counts[key] = CountLine(name, one.key, part, self._edit)
            self.counts[key].add_to(grid)
        self.lines[one.key] = InputLine(one, self._edit)
        self.lines[one.key].add_to(grid)
        if one.key in CHOOSERS:
            chooser = self.choosers[CHOOSERS[one.key]] = ProductChooser(CHOOSERS[one.key])
            chooser.chosen.connect(self.product_chosen)
            chooser.edit.clicked.connect(self.products_requested)
            _add_across(grid, chooser)
        if one.key == "b":
            _add_across(grid, self._slab)

    def show_case(self, case: DesignCase, products: Sequence[Product]) -> None:
        if case.name != self._case.name:
            self._opened = {}
        if (case, products) != (self._case, self._products):
            self._case, self._products = case, products
            self._show_values()

    def _show_values(self) -> None:
        needed = needed_factors(self._case.values)
        for key, line in self.lines.items():
            one = FORM_INPUTS[key]
            line.show_value(replace(one, optional=False) if key in needed else one, self._case)
        for chooser in self.choosers.values():
            chooser.show_case(self._case, self._products)
        self._arrange()

    def show_problems(self, problems: Mapping[str, str]) -> None:
        if problems != self._problems:
            self._problems = problems
            self._arrange()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._problems:
            self._arrange()  # their red is the theme's
        super().changeEvent(event)

    def title_of(self, key: str) -> QWidget:
        """The heading or the fold that an input stands under."""
        self._prepare(page_of(key))
        return self.titles[GROUP_OF[key]]

    def reveal(self, key: str) -> None:
        """Turn to an input's page, unfold it and give it the keyboard."""
        self._opened[GROUP_OF[key]] = True
        self._arrange()
        self.setCurrentIndex(PAGES.index(page_of(key)))
        self.lines[key].box.setFocus(Qt.FocusReason.TabFocusReason)
        self._area(page_of(key)).ensureWidgetVisible(self.lines[key].box)

    def _edit(self, key: str, value: Value | None) -> None:
        self._opened[GROUP_OF[key]] = True  # or emptying its last box would fold it
        self.edited.emit(key, value)

    def _toggle(self, group: Group, is_open: bool) -> None:
        self._opened[group] = is_open
        self._arrange()

    def _use_slab_strip(self) -> None:
        self.lines["b"].box.setFocus()
        self.edited.emit("b", _SLAB_STRIPS[self._case.customary])

    def _arrange(self) -> None:
        values = with_defaults(self._case.values, INPUTS)
        relevant = {one.key for one in relevant_inputs(self._case.values, INPUTS)}
        # One that is wrong stays, until it is corrected and left.
        idle = idle_factors(values).difference(self._problems)
        relevant -= idle - {
            key for key in idle & self.lines.keys() if self.lines[key].box.hasFocus()
        }
        wrong = relevant.intersection(self._problems)
        given = {key for key in relevant if values.get(key) != FORM_INPUTS[key].default}
        hidden: set[str] = set()
        for group, inputs in GROUPS.items():
            keys = relevant.intersection(one.key for one in inputs)
            is_open = self._is_open(group, given & keys, wrong & keys)
            if not (is_open or group.is_usual):
                hidden |= given & keys
            if title := self.titles.get(group):
                title.setVisible(bool(keys))
                if isinstance(title, Fold):
                    title.show_state(is_open, len(given & keys))
                for one in inputs:
                    self._arrange_line(one.key, is_open and one.key in relevant)
        is_slab = values["member"] == "slab"
        for key, count in self.counts.items():
            can_count = count.input.key in relevant and count.can_count(self._case)
            count.set_visible(can_count and not (is_slab and key == "strips"))
            if can_count:
                count.show_count(self._case)
        for key, use in CHOOSERS.items():
            if chooser := self.choosers.get(use):
                chooser.setVisible(key in relevant and values[key] != NONE)
        self._advise(is_slab)
        self._mark_pages(hidden, wrong)

    def _is_open(self, group: Group, given: set[str], wrong: set[str]) -> bool:
        is_wanted = bool(given) and not group.gives_way(self._case.values)
        return not group.folds or bool(wrong) or self._opened.get(group, is_wanted)

    def _arrange_line(self, key: str, visible: bool) -> None:
        line, cause = self.lines[key], self._problems.get(key, "")
        is_lacking = key in needed_factors(self._case.values) and key not in self._case.values
        is_needed = cause == NEEDED or (is_lacking and bool(cause))
        # An empty message hides itself, and a full one shows itself.
        line.show_problem("" if is_needed or not visible else cause)
        line.mark_needed(is_needed)
        line.set_visible(visible)

    def _advise(self, is_slab: bool) -> None:
        strip, width = _SLAB_STRIPS[self._case.customary], self._case.values.get("b")
        self._slab.setVisible(
            is_slab and not (isinstance(width, int | float) and abs(width - strip) < 0.01)
        )
        self._slab_advice.say("A slab’s loads, steel and results are for a strip of this width.")
        self.slab_strip.setText(f"Use a strip of {self._case.show(strip, MM)}")
        self._about_shear.setText(
            "A slab has no stirrups and no FRP in shear."
            if is_slab
            else "The stirrups are on the Beam page."
        )

    def _mark_pages(self, hidden: set[str], wrong: set[str]) -> None:
        hiding, faulty = ({page_of(key) for key in keys} for keys in (hidden, wrong))
        for position, page in enumerate(PAGES):
            mark, tip = "", ""
            if page in faulty:
                mark, tip = " !", "An input on this page is missing or wrong"
            elif page in hiding:
                mark, tip = " •", "A folded input on this page has a value"
            if self.tabText(position) != page + mark:
                self.setTabText(position, page + mark)
                self.setTabToolTip(position, tip)
            self.tabBar().setTabTextColor(
                position, tone_colour("red") if page in faulty else QColor()
            )


def _add_across(grid: QGridLayout, widget: QWidget) -> None:
    grid.addWidget(widget, grid.rowCount(), 0, 1, 3)
