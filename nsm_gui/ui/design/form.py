"""The inputs of a design case, laid out from the check's own description of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QScrollArea, QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import DesignCase, Input, Value, relevant_inputs
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.ui.widgets.basic import Choices, Entry, Notice, heading, plain_label, rich_label


@dataclass(frozen=True)
class _Line:
    label: QLabel
    box: Entry | Choices
    unit: QLabel
    notice: Notice


def _scale(one: Input, case: DesignCase) -> float:
    """The stored value of a typed one."""
    return shown_unit(one.unit, case.customary).size / one.unit.size if one.unit else 1.0


def _stored(typed: str, scale: float | None) -> Value | None:
    """Prose has no scale."""
    if scale is None:
        return typed.strip() or None
    try:
        return parse_number(typed) * scale if typed.strip() else None
    except InputError:
        return typed


class CaseForm(QScrollArea):
    edited = Signal(str, object)

    def __init__(self, after: QWidget) -> None:
        """Tab leads from ``after`` to the first box."""
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._after = after
        self.lines: dict[str, _Line] = {}
        self._headings: dict[str, QLabel] = {}
        self._scales: dict[str, float | None] = {}
        self._check = ""

    def show_case(self, case: DesignCase, inputs: Sequence[Input]) -> None:
        if case.check != self._check:
            self._check = case.check
            self._build(inputs)
        relevant = {one.key: one for one in relevant_inputs(case.values, tuple(inputs))}
        for group, title in self._headings.items():
            title.setVisible(any(one.group == group for one in relevant.values()))
        for one in inputs:
            line, value = self.lines[one.key], case.values.get(one.key)
            for widget in (line.label, line.box):
                widget.setVisible(one.key in relevant)
            line.unit.setVisible(one.key in relevant and not (one.choices or one.prose))
            if isinstance(line.box, Choices):
                line.box.set_options(one.choices)
                line.box.show_value(str(value or one.default or ""))
                continue
            scale = _scale(one, case)
            self._scales[one.key] = None if one.prose else scale
            line.unit.setText(shown_unit(one.unit, case.customary).label if one.unit else "")
            line.box.setPlaceholderText(
                f"{float(one.default) / scale:.6g}"
                if one.default is not None
                else "optional" * one.optional
            )
            if _stored(line.box.text(), self._scales[one.key]) != value:
                line.box.setText(
                    f"{value / scale:.{10 if scale == 1 else 6}g}"
                    if isinstance(value, float)
                    else str(value or "")
                )

    def show_problems(self, problems: Mapping[str, str]) -> None:
        for key, line in self.lines.items():
            cause = problems.get(key, "")
            line.notice.say(cause and f"{cause[0].upper()}{cause[1:]}.")
        # Not while the user is typing somewhere else.
        first = next((self.lines[key] for key in problems if key in self.lines), None)
        if first and not isinstance(self.focusWidget(), Entry):
            QTimer.singleShot(0, first.notice, lambda: self.ensureWidgetVisible(first.notice))

    def _build(self, inputs: Sequence[Input]) -> None:
        self.lines, self._headings, page = {}, {}, QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(6, 2, 6, 4)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for one in inputs:
            if one.group not in self._headings:
                self._headings[one.group] = heading(one.group)
                self._headings[one.group].setContentsMargins(0, 4, 0, 0)
                grid.addWidget(self._headings[one.group], grid.rowCount(), 0, 1, 3)
            box = Choices(tip=one.tip) if one.choices else Entry(one.tip)
            line = self.lines[one.key] = _Line(
                rich_label(one.label, box), box, plain_label(), Notice()
            )
            row = grid.rowCount()
            grid.addWidget(line.label, row, 0)
            grid.addWidget(box, row, 1, 1, 2 if one.choices or one.prose else 1)
            grid.addWidget(line.unit, row, 2)
            grid.addWidget(line.notice, row + 1, 0, 1, 3)
            if isinstance(box, Choices):
                box.chosen.connect(partial(self.edited.emit, one.key))
            else:
                box.textEdited.connect(partial(self._typed, one.key, box))
        grid.setRowStretch(grid.rowCount(), 1)
        self.setWidget(page)
        # New boxes would come last in the order of Tab, after the results.
        for earlier, later in pairwise([self._after, *(line.box for line in self.lines.values())]):
            self.setTabOrder(earlier, later)

    def _typed(self, key: str, box: Entry, typed: str) -> None:
        box.setModified(False)  # it is stored at once, so Undo is the window's
        self.edited.emit(key, _stored(typed, self._scales[key]))
