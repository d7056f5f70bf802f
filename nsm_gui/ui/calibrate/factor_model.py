"""The lines of the factor table: each factor, with the reliability that it delivers."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from nsm_gui.core.calibration.results import BETA_TOLERANCE, Calibration, Factor, LimitStateResult
from nsm_gui.core.notation import Symbol, Text, one_line, text
from nsm_gui.core.numbers import format_factor
from nsm_gui.core.provisions.provision import GLOBAL_FACTOR
from nsm_gui.core.specimens.studies import FEWEST_STUDIES
from nsm_gui.ui.panels.misfits import misfits
from nsm_gui.ui.panels.restriction import only
from nsm_gui.ui.widgets.basic import tooltip
from nsm_gui.ui.widgets.rich_cells import HTML_ROLE, Index
from nsm_gui.ui.widgets.theme import tone_colour

Role = Qt.ItemDataRole
_DISPLAY, _TOOLTIP, _ALIGNMENT = (
    Role.DisplayRole.value,
    Role.ToolTipRole.value,
    Role.TextAlignmentRole.value,
)
_FOREGROUND, _BACKGROUND = Role.ForegroundRole.value, Role.BackgroundRole.value
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
NAME, VALUE, ERROR, BETA, NEW_LABORATORY, PRINTED = range(6)
_HEADINGS = (
    (text("Factor"), "The factor, and the concrete class that it is for"),
    (text("Value"), "The calibrated value"),
    (text("±"), "Standard error of the simulation"),
    (text("$beta$"), "The reliability index that the value delivers"),
    (
        text("$beta$\nnew lab"),
        "The reliability index that the value delivers at a laboratory that ran none of the "
        "tests. This is our own analysis, in which a study stands for a laboratory.",
    ),
    (text("Printed"), "The value that the publication prints for its own data and settings"),
)
NO_STUDIES = (
    f"Fewer than {FEWEST_STUDIES} studies are named among its tests, so the scatter between "
    "laboratories is unknown."
)
_AWAITED, _UNKNOWN = "…", "–"

Key = tuple[str, str | None]


@dataclass(frozen=True)
class _Line:
    result: LimitStateResult
    factor: Factor | None
    is_named: bool
    """Its symbol does not tell the limit state."""

    @cached_property
    def key(self) -> Key:
        return self.result.limit_state.id, self.factor.concrete_class if self.factor else None

    @cached_property
    def name(self) -> Text:
        state, concrete = self.result.limit_state, self.key[1]
        form = state.design_form
        unit = f" [{form.factor_unit}]" if form.factor_unit else ""
        more = [concrete, one_line(state.name) * self.is_named]
        restriction = f"\n↳ {only(state.only_modes)}" * bool(state.only_modes)
        words = "".join(f"\u2002{one}" for one in more if one)
        return text("{}{}{}{}", Symbol(form.symbol), unit, words, restriction)


def _lines(result: Calibration, apart: dict[str, str]) -> list[_Line]:
    symbols = Counter(one.limit_state.design_form.symbol for one in result.limit_states)
    return [
        _Line(one, factor, symbols[form.symbol] > 1 or form is GLOBAL_FACTOR)
        for one in result.limit_states
        if one.limit_state.id not in apart
        for form in (one.limit_state.design_form,)
        for factor in one.factors or (None,)
    ]


class FactorModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[_Line] = []
        """Those on show."""
        self.apart: dict[str, str] = {}
        """Why each of the other limit states fits no row."""
        self.result: Calibration | None = None
        self.classes: list[str] = []
        self._every_line: list[_Line] = []
        self._concrete_class: str | None = None
        self._is_faded = self._is_reviewed = False
        self._at_a_new_laboratory: dict[Key, float | None] = {}
        """Of the last review, which stands in for the next until that is overdue."""
        self._cells: list[list[dict[int, Any]]] = []
        self._is_overdue = False

    def show_result(self, result: Calibration | None) -> None:
        is_reviewed = bool(result and result.is_reviewed)
        if result is self.result and (False, is_reviewed) == (self._is_faded, self._is_reviewed):
            return
        if result is not self.result:
            results = result.limit_states if result else ()
            samples = {one.limit_state.id: one.sample for one in results}
            apart = misfits(result.settings, samples) if result else {}
            self.apart = {name: reason for name, reason in apart.items() if name in samples}
            self.result, self._every_line = result, _lines(result, self.apart) if result else []
            self.classes = list(
                dict.fromkeys(filter(None, (one.key[1] for one in self._every_line)))
            )
        self._is_faded, self._is_reviewed = False, is_reviewed
        if result and self._is_reviewed:
            self._is_overdue = False
            self._at_a_new_laboratory = {
                (f.limit_state, f.concrete_class): f.beta_new_laboratory for f in result.factors
            }
        self._update()

    def show_class(self, concrete_class: str | None) -> None:
        """None shows every class."""
        if concrete_class != self._concrete_class:
            self._concrete_class = concrete_class
            self._update()

    def fade(self, everything: bool) -> None:
        """In any case, the numbers of an earlier review go."""
        self._is_faded, self._is_overdue = everything, True
        self._update()

    def forget_review(self) -> None:
        self._at_a_new_laboratory, self._is_reviewed = {}, False

    def every_factor(self, decimal: str) -> list[list[str]]:
        """Headings and cells for a spreadsheet, whichever classes are on show."""

        def number(value: float | None, digits: int = 5) -> str:
            return "" if value is None else f"{value:.{digits}g}".replace(".", decimal)

        headings = "Factor", "Class", "Value", "±", "β", "β at a new laboratory (our own analysis)"
        rows = [[*headings, "Printed"]]
        for line in self._every_line:
            if factor := line.factor:
                beta = self._at_a_new_laboratory[line.key] if self._is_reviewed else None
                rows.append(
                    [
                        # The symbol leads, so that no name is taken for a formula.
                        f"{factor.symbol} {one_line(line.result.limit_state.title)}",
                        factor.concrete_class or "",
                        number(factor.value),
                        number(factor.standard_error, 2),
                        number(factor.achieved_beta, 3),
                        number(beta, 3),
                        number(factor.printed),
                    ]
                )
        return rows

    def _update(self) -> None:
        shown = (None, self._concrete_class)
        lines = [one for one in self._every_line if one.key[1] in shown or not shown[1]]
        same_lines = [line.key for line in lines] == [line.key for line in self.lines]
        if not same_lines:
            self.beginResetModel()
        before, self.lines = self._cells, lines
        self._cells = [
            [self._looks(line, column) for column in range(len(_HEADINGS))] for line in lines
        ]
        if not same_lines:
            self.endResetModel()
        elif changed := [
            (row, column)
            for row, cells in enumerate(self._cells)
            for column, cell in enumerate(cells)
            if cell != before[row][column]
        ]:
            rows, columns = zip(*changed, strict=True)
            corners = self.index(min(rows), min(columns)), self.index(max(rows), max(columns))
            self.dataChanged.emit(*corners)

    def shown_in(self, column: int) -> list[str]:
        return [cells[column][_DISPLAY] for cells in self._cells]

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        name, tip = _HEADINGS[section]
        return {
            HTML_ROLE: name.html().replace("\n", "<br>"),
            Role.ToolTipRole: tooltip(tip),
            Role.AccessibleTextRole: one_line(str(name)),
        }.get(role)

    def data(self, index: Index, role: int = 0) -> Any:
        if role == _TOOLTIP:
            return tooltip(self._explained(self.lines[index.row()], index.column()))
        found = self._cells[index.row()][index.column()].get(role)
        return tone_colour(*found) if isinstance(found, tuple) else found

    def _is_awaited(self, line: _Line) -> bool:
        is_of_another_value = self._is_overdue and not self._is_reviewed
        return is_of_another_value or line.key not in self._at_a_new_laboratory

    def _falls_short(self, line: _Line, column: int) -> bool:
        if not (line.factor and self.result):
            return False
        if column == NEW_LABORATORY:
            beta = None if self._is_awaited(line) else self._at_a_new_laboratory[line.key]
            return beta is not None and beta < self.result.settings.beta - BETA_TOLERANCE
        return column == BETA and self.result.falls_short(line.factor)

    def _looks(self, line: _Line, column: int) -> dict[int, Any]:
        """By role. Colours are (tone, opacity), so that they follow the theme."""
        if column == NAME:
            name = line.name
            return {_DISPLAY: str(name), HTML_ROLE: name.html().replace("\n", "<br>")}
        short = self._falls_short(line, column)
        shown = "▼ " * short + self._shown(line, column)
        looks: dict[int, Any] = {_DISPLAY: shown, _ALIGNMENT: _RIGHT}
        if self._is_faded or column in (ERROR, PRINTED):
            looks[_FOREGROUND] = ("grey", 0.45 if self._is_faded else 1.0)
        if short:
            looks[_BACKGROUND] = ("orange", 0.25)
        return looks

    def _shown(self, line: _Line, column: int) -> str:
        factor = line.factor
        if factor is None:
            return "none" if column == VALUE else ""
        if column == NEW_LABORATORY:
            if self._is_awaited(line):
                return _AWAITED
            beta = self._at_a_new_laboratory[line.key]
            return _UNKNOWN if beta is None else f"{beta:.2f}"
        return {
            VALUE: format_factor(factor.value),
            ERROR: "" if factor.standard_error is None else f"{factor.standard_error:.4f}",
            BETA: f"{factor.achieved_beta:.2f}",
            PRINTED: "" if factor.printed is None else f"{factor.printed:.2f}",
        }[column]

    def _explained(self, line: _Line, column: int) -> Text | str:
        state, factor = line.result.limit_state, line.factor
        if factor is None:
            return text("{} has no factor: {}.", state.name, line.result.problem)
        short = ", short of the target" * self._falls_short(line, column)
        if column == NEW_LABORATORY:
            if not self._is_reviewed:
                return "Still being worked out for this value."
            if (beta := self._at_a_new_laboratory[line.key]) is None:
                return NO_STUDIES
            return text(
                "At a new laboratory the value delivers $beta$ = {}{}, by our own analysis.",
                f"{beta:.2f}",
                short,
            )
        if column == BETA:
            return text(
                "The value delivers $beta$ = {}{}.\nAllowing for the number of tests it delivers "
                "{}, by our own analysis.",
                f"{factor.achieved_beta:.3f}",
                short,
                f"{factor.beta_sample:.2f}",
            )
        if column == PRINTED and state.printed and factor.printed_beta is not None:
            delivered = f"{factor.printed_beta:.2f}"
            return text(
                "The printed {} delivers $beta$ = {} here. {}",
                factor.printed,
                delivered,
                state.printed.remark,
            )
        return text(
            "{}: {}, from {} tests.\nValue {}; rounded to the safe side, {}.",
            state.name,
            state.design_form.meaning,
            factor.n,
            f"{factor.value:.5g}",
            factor.for_design,
        )

    @property
    def lacks_studies(self) -> bool:
        return any(self._at_a_new_laboratory.get(line.key, 0) is None for line in self.lines)
