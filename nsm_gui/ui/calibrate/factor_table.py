"""The factors, each with the reliability that it delivers, and the warnings that go with them."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, QTimer
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QTableView, QVBoxLayout, QWidget

from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult
from nsm_gui.core.notation import Symbol, Text, text
from nsm_gui.core.numbers import format_factor
from nsm_gui.ui.state.live import LiveCalibration
from nsm_gui.ui.widgets.basic import Notice, heading, plain_label, tooltip
from nsm_gui.ui.widgets.rich_cells import HTML_ROLE, Index, RichDelegate, RichHeader
from nsm_gui.ui.widgets.theme import tone_colour

Role = Qt.ItemDataRole
_DISPLAY, _TOOLTIP, _ALIGNMENT = (
    Role.DisplayRole.value,
    Role.ToolTipRole.value,
    Role.TextAlignmentRole.value,
)
_FOREGROUND, _BACKGROUND = Role.ForegroundRole.value, Role.BackgroundRole.value
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FADE_AFTER_MS = 150
NAME, VALUE, ERROR, BETA, PRINTED = range(5)
_HEADINGS = (
    (text("Factor"), "The factor, and the concrete class that it is for"),
    (text("Value"), "The calibrated value"),
    (text("±"), "Standard error of the simulation"),
    (text("$beta$"), "The reliability index that the value delivers"),
    (text("Printed"), "The value that the publication prints for its own data and settings"),
)


@dataclass(frozen=True)
class _Line:
    result: LimitStateResult
    factor: Factor | None
    named: bool
    """Another limit state has the same symbol."""

    @property
    def key(self) -> tuple[str, str | None]:
        return self.result.limit_state.id, self.factor.concrete_class if self.factor else None

    @property
    def name(self) -> Text:
        form = self.result.limit_state.design_form
        unit = f" [{form.factor_unit}]" if form.factor_unit else ""
        concrete = f"\u2002{self.key[1]}" if self.key[1] else ""
        concrete += f"\u2002{self.result.limit_state.name}" * self.named
        return text("{}{}{}", Symbol(form.symbol), unit, concrete)


class FactorModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[_Line] = []
        self._result: Calibration | None = None
        self._stale = True
        self._cells: list[list[dict[int, Any]]] = []

    def show_result(self, result: Calibration | None, stale: bool) -> None:
        symbols = Counter(
            r.limit_state.design_form.symbol for r in (result.limit_states if result else ())
        )
        lines = [
            _Line(state, factor, symbols[state.limit_state.design_form.symbol] > 1)
            for state in (result.limit_states if result else ())
            for factor in state.factors or (None,)
        ]
        same_lines = [line.key for line in lines] == [line.key for line in self.lines]
        if not same_lines:
            self.beginResetModel()
        before, self.lines, self._result, self._stale = self._cells, lines, result, stale
        self._cells = [
            [self._looks(line, column) for column in range(len(_HEADINGS))] for line in lines
        ]
        if not same_lines:
            self.endResetModel()
        elif changed := [row for row, cells in enumerate(self._cells) if cells != before[row]]:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], PRINTED))

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        name, tip = _HEADINGS[section]
        return {
            HTML_ROLE: name.html(),
            Role.ToolTipRole: tip,
            Role.AccessibleTextRole: str(name),
        }.get(role)

    def data(self, index: Index, role: int = 0) -> Any:
        if role == _TOOLTIP:
            line = self.lines[index.row()]
            return tooltip(self._explained(line, index.column(), self._falls_short(line)))
        found = self._cells[index.row()][index.column()].get(role)
        return tone_colour(*found) if isinstance(found, tuple) else found

    def _falls_short(self, line: _Line) -> bool:
        return bool(line.factor and self._result and self._result.falls_short(line.factor))

    def _looks(self, line: _Line, column: int) -> dict[int, Any]:
        """By role. Colours are (tone, opacity), so that they follow the theme."""
        if column == NAME:
            return {_DISPLAY: str(name := line.name), HTML_ROLE: name.html()}
        short = column == BETA and self._falls_short(line)
        looks: dict[int, Any] = {_DISPLAY: self._shown(line, column, short), _ALIGNMENT: _RIGHT}
        if self._stale or column in (ERROR, PRINTED):
            looks[_FOREGROUND] = ("grey", 0.45 if self._stale else 1.0)
        if short:
            looks[_BACKGROUND] = ("orange", 0.25)
        return looks

    def _shown(self, line: _Line, column: int, short: bool) -> str:
        factor = line.factor
        if factor is None:
            return "none" if column == VALUE else ""
        return (
            format_factor(factor.value),
            "" if factor.standard_error is None else f"{factor.standard_error:.4f}",
            f"{'▼ ' * short}{factor.achieved_beta:.2f}",
            "" if factor.printed is None else f"{factor.printed:.2f}",
        )[column - VALUE]

    def _explained(self, line: _Line, column: int, short: bool) -> Text:
        state, factor = line.result.limit_state, line.factor
        if factor is None:
            return text("{} has no factor: {}.", state.name, line.result.problem)
        if column == BETA:
            return text(
                "The value delivers $beta$ = {}{}.\nAllowing for the number of tests it delivers "
                "{}, by our own analysis.",
                f"{factor.achieved_beta:.3f}",
                ", short of the target" * short,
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


class FactorTable(QWidget):
    def __init__(self, live: LiveCalibration) -> None:
        super().__init__()
        self._live = live
        self.model = FactorModel()
        self.view = QTableView(showGrid=False)
        self.view.setAlternatingRowColors(True)
        self.view.setTabKeyNavigation(False)
        self.view.setAccessibleName("Factors")
        self.view.setHorizontalHeader(RichHeader(self.view))
        self.view.setModel(self.model)
        self.view.setItemDelegateForColumn(NAME, RichDelegate(self.view))
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.view.setWordWrap(False)
        self.view.verticalHeader().hide()
        self.view.verticalHeader().setMinimumSectionSize(1)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.view.horizontalHeader()
        header.setSectionResizeMode(NAME, RichHeader.ResizeMode.Stretch)
        for column, widest in (
            (VALUE, "0.0000"),
            (ERROR, "0.0000"),
            (BETA, "▼ 0.00"),
            (PRINTED, "Printed"),
        ):
            header.resizeSection(column, self.fontMetrics().horizontalAdvance(widest) + 12)
        self.state = plain_label(muted=True)
        self.notice = Notice("orange")
        self.footnote = plain_label(wrap=True, muted=True)

        top = QHBoxLayout()
        top.addWidget(heading("Factors"), 1)
        top.addWidget(self.state)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.notice)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.footnote)

        self.view.selectionModel().selectionChanged.connect(self._picked)
        self._fade = QTimer(self, singleShot=True, interval=_FADE_AFTER_MS)
        self._fade.timeout.connect(lambda: self.model.show_result(live.result, stale=True))
        live.state_changed.connect(self._refresh)
        live.focus_changed.connect(self._select_focused)
        self._refresh()

    def _refresh(self) -> None:
        live, result = self._live, self._live.result
        # The label says so at once. Fading the numbers too would make every quick edit flicker.
        if not live.is_stale:
            self._fade.stop()
            self.model.show_result(result, stale=False)
        elif not self._fade.isActive():
            self._fade.start()
        self.view.setColumnHidden(ERROR, not (result and result.draws))
        self.view.setColumnHidden(PRINTED, not (result and result.has_printed_values))
        self._select_focused()
        if live.is_stale:
            self.state.setText("Out of date" if result else "")
        elif result and result.draws:
            self.state.setText(f"{result.draws:,} draws{' so far' * live.is_running}")
        else:
            self.state.setText("")
        abandoned = live.is_stale and not live.is_running and result is not None
        self.notice.say(
            "The calculation did not finish. Press Simulate or choose a method." * abandoned
        )
        differs = bool(result and result.has_printed_values and not result.repeats_publication)
        self.footnote.setText(
            "Printed values are for the published data and settings, which differ from these."
        )
        self.footnote.setVisible(differs)

    def _select_focused(self) -> None:
        state, concrete = self._live.limit_state, self._live.concrete_class
        for row, line in enumerate(self.model.lines):
            if line.key in ((state, None), (state, concrete)):
                if not self.view.selectionModel().isRowSelected(row):
                    self.view.selectRow(row)
                return
        self.view.clearSelection()

    def _picked(self) -> None:
        for index in self.view.selectionModel().selectedRows():
            self._live.focus(*self.model.lines[index.row()].key)
