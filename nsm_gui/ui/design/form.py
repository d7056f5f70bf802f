"""The inputs of a single check, laid out from the check's own description of them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QLabel, QScrollArea, QWidget

from nsm_gui.core.members.case import DesignCase, Input, relevant_inputs
from nsm_gui.ui.design.input_line import InputLine, form_grid
from nsm_gui.ui.widgets.basic import Entry, heading


class CaseForm(QScrollArea):
    edited = Signal(str, object)

    def __init__(self, after: QWidget) -> None:
        """Tab leads from ``after`` to the first box."""
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._after = after
        self.lines: dict[str, InputLine] = {}
        self._headings: dict[str, QLabel] = {}
        self._check = ""

    def show_case(self, case: DesignCase, inputs: Sequence[Input]) -> None:
        if case.check != self._check:
            self._check = case.check
            self._build(inputs)
        relevant = {one.key: one for one in relevant_inputs(case.values, tuple(inputs))}
        for group, title in self._headings.items():
            title.setVisible(any(one.group == group for one in relevant.values()))
        for one in inputs:
            self.lines[one.key].set_visible(one.key in relevant)
            self.lines[one.key].show_value(one, case)

    def show_problems(self, problems: Mapping[str, str]) -> None:
        for key, line in self.lines.items():
            line.show_problem(problems.get(key, ""))
        # Not while the user is typing somewhere else.
        first = next((self.lines[key] for key in problems if key in self.lines), None)
        if first and not isinstance(self.focusWidget(), Entry):
            QTimer.singleShot(0, first.notice, lambda: self.ensureWidgetVisible(first.notice))

    def _build(self, inputs: Sequence[Input]) -> None:
        self.lines, self._headings, page = {}, {}, QWidget()
        grid = form_grid(page)
        for one in inputs:
            if one.group not in self._headings:
                self._headings[one.group] = heading(one.group)
                self._headings[one.group].setContentsMargins(0, 4, 0, 0)
                grid.addWidget(self._headings[one.group], grid.rowCount(), 0, 1, 3)
            self.lines[one.key] = InputLine(one, self.edited.emit)
            self.lines[one.key].add_to(grid)
        grid.setRowStretch(grid.rowCount(), 1)
        self.setWidget(page)
        # New boxes would come last in the order of Tab, after the results.
        for earlier, later in pairwise([self._after, *(line.box for line in self.lines.values())]):
            self.setTabOrder(earlier, later)
