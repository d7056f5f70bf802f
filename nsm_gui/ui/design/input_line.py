"""One input of a case on a form: its label, box, unit and message."""

import math
from collections.abc import Callable
from contextlib import suppress

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QWidget

from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import DesignCase, Input, Value
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.ui.widgets.basic import Choices, Entry, Notice, plain_label, rich_label
from nsm_gui.ui.widgets.theme import Role, tone_colour

NEEDED = "a value is needed"


def sentence(clause: str) -> str:
    return clause and f"{clause[0].upper()}{clause[1:].removesuffix('.')}."


def form_grid(holder: QWidget) -> QGridLayout:
    grid = QGridLayout(holder)
    grid.setContentsMargins(6, 2, 6, 4)
    grid.setVerticalSpacing(2)
    grid.setColumnStretch(1, 1)
    return grid


def _digits(value: float, scale: float) -> str:
    """All that were typed, but only six of a number that was calculated or converted."""
    typed = f"{value:.10g}"
    is_as_typed = scale == 1 and math.isclose(float(typed), value, rel_tol=1e-14)
    return typed if is_as_typed else f"{value / scale:.6g}"


class InputLine:
    def __init__(self, one: Input, edited: Callable[[str, Value | None], object]) -> None:
        self.input, self._edited = one, edited
        self._scale, self._placeholder = 1.0, ""
        self.box = Choices(tip=one.tip) if one.choices else Entry(one.tip)
        self.label = rich_label(one.label, self.box)
        self.unit = plain_label()
        self.notice = Notice()
        if isinstance(self.box, Choices):
            self.box.chosen.connect(lambda value: edited(one.key, value))
        else:
            self.box.textEdited.connect(lambda typed: self._typed(typed))

    def add_to(self, grid: QGridLayout) -> None:
        row = grid.rowCount()
        grid.addWidget(self.label, row, 0)
        grid.addWidget(self.box, row, 1, 1, 1 if self._has_unit else 2)
        grid.addWidget(self.unit, row, 2)
        grid.addWidget(self.notice, row + 1, 0, 1, 3)

    def set_visible(self, visible: bool) -> None:
        for widget in (self.label, self.box):
            widget.setVisible(visible)
        self.unit.setVisible(visible and self._has_unit)
        self.notice.setVisible(visible and bool(self.notice.text()))

    def show_value(self, one: Input, case: DesignCase) -> None:
        """``one`` has the choices that are on offer now."""
        value = case.values.get(one.key)
        if isinstance(self.box, Choices):
            self.box.set_options(one.choices)
            self.box.show_value(str(value or one.default or ""))
            return
        scale = shown_unit(one.unit, case.customary).size / one.unit.size if one.unit else 1.0
        self._placeholder = (
            "optional" * one.optional
            if one.default is None
            else f"{float(one.default) / scale:.6g}"
        )
        self.box.setPlaceholderText(self._placeholder)
        self.unit.setText(self._unit_words(case))
        self._show_scaled(value, scale)

    def show_problem(self, cause: str) -> None:
        self.notice.say(sentence(cause))

    def mark_needed(self, needed: bool) -> None:
        """Within the empty box, as a message under each of many would bury the form."""
        palette = QPalette()
        if needed:
            palette.setColor(Role.PlaceholderText, tone_colour("red"))
        self.box.setPalette(palette)
        self.box.setPlaceholderText("needed" if needed else self._placeholder)

    @property
    def _has_unit(self) -> bool:
        return not (self.input.choices or self.input.prose)

    def _unit_words(self, case: DesignCase) -> str:
        one, value = self.input, case.values.get(self.input.key)
        if one.unit is None:
            return ""
        if one.notation and isinstance(value, str):
            with suppress(InputError):  # the result reports it
                return f"= {case.show(one.notation(value, case.values) * one.unit.size, one.unit)}"
        return shown_unit(one.unit, case.customary).label

    def _show_scaled(self, value: Value | None, scale: float) -> None:
        """``scale`` is the stored value of a typed one."""
        assert isinstance(self.box, Entry)
        self._scale = scale
        if self._stored(self.box.text()) == value:
            return
        shown = (value or "") if value is None or isinstance(value, str) else _digits(value, scale)
        if shown != self.box.text():
            self.box.setText(shown)
            if not self.box.hasFocus():
                self.box.setCursorPosition(0)

    def _stored(self, typed: str) -> Value | None:
        if self.input.prose or not typed.strip():
            return typed.strip() or None
        try:
            return parse_number(typed) * self._scale
        except InputError:
            return typed

    def _typed(self, typed: str) -> None:
        assert isinstance(self.box, Entry)
        self.box.setModified(False)  # it is stored at once, so Undo is the window's
        self._edited(self.input.key, self._stored(typed))


class CountLine(InputLine):
    """An input as a number of another: a thickness in plies, or a width in strips."""

    def __init__(
        self, name: str, whole: str, part: str, edited: Callable[[str, Value | None], object]
    ) -> None:
        super().__init__(Input(whole, name, ""), edited)
        self._part = part

    def can_count(self, case: DesignCase) -> bool:
        size = case.values.get(self._part)
        return isinstance(size, int | float) and size > 0

    def show_count(self, case: DesignCase) -> None:
        self._show_scaled(case.values.get(self.input.key), float(case.values[self._part]))

    def _stored(self, typed: str) -> Value | None:
        value = super()._stored(typed)
        return float(f"{value:.12g}") if isinstance(value, float) else value
