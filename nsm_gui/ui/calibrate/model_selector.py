"""The list of models, with the equation, source and specimens of the one in focus."""

import html
from dataclasses import replace

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.calibration.results import LimitStateResult
from nsm_gui.core.equations import Formula, inline_html
from nsm_gui.core.models.catalogue import limit_states_for
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.notation import Symbol, count, text
from nsm_gui.core.probability.distributions import FAMILIES
from nsm_gui.ui.calibrate.live import LiveCalibration
from nsm_gui.ui.rich_cells import TickDelegate
from nsm_gui.ui.theme import muted_colour
from nsm_gui.ui.widgets import Choices, Reader, heading, tooltip
from nsm_gui.ui.workspace import Workspace

FAMILY_NAMES = {family: family.capitalize() for family in FAMILIES}
_MOST_ROWS_SHOWN = 8


class ModelSelector(QWidget):
    def __init__(self, workspace: Workspace, live: LiveCalibration) -> None:
        super().__init__()
        self._workspace, self._live = workspace, live
        self._offered: tuple[LimitState, ...] = ()

        self.list = QTreeWidget(columnCount=2)
        self.list.setRootIsDecorated(False)
        self.list.setItemDelegateForColumn(0, TickDelegate(self.list))
        self.list.setAccessibleName("Models")
        self.list.setHeaderLabels(["Limit state", "Tests"])
        self.list.headerItem().setToolTip(1, "The number of usable specimens")
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.family = Choices(FAMILY_NAMES, "The distribution fitted to test over prediction")
        self.details = Reader("About this model")

        form = QFormLayout()
        form.addRow("Model error", self.family)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(heading("Models"))
        layout.addWidget(self.list)
        layout.addLayout(form)
        layout.addWidget(self.details, 1)

        self.list.itemChanged.connect(self._ticked)
        self.list.currentItemChanged.connect(self._picked)
        self.family.chosen.connect(self._family_chosen)
        workspace.changed.connect(self._refresh)
        live.result_changed.connect(self._refresh)
        live.focus_changed.connect(self._refresh)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._offered:
            self._refresh()
        super().changeEvent(event)

    def _items(self) -> list[tuple[LimitState, QTreeWidgetItem]]:
        rows = enumerate(self._offered)
        return [(state, item) for row, state in rows if (item := self.list.topLevelItem(row))]

    def _refresh(self) -> None:
        settings, kind = self._workspace.settings, self._workspace.table.kind
        if self._offered != limit_states_for(kind):
            self._offer(limit_states_for(kind))
        chosen = settings.limit_states(self._workspace.table)
        results = (
            {r.limit_state: r for r in self._live.result.limit_states} if self._live.result else {}
        )
        self.family.setEnabled(bool(self._offered))
        with QSignalBlocker(self.list):
            for state, item in self._items():
                item.setCheckState(
                    0, Qt.CheckState.Checked if state in chosen else Qt.CheckState.Unchecked
                )
                item.setText(1, f"{len(results[state].sample):,}" if state in results else "")
                if state.id == self._live.limit_state:
                    self.list.setCurrentItem(item)
                    self.family.show_value(settings.family(state))
                    self.details.show_html(_description(state, results.get(state)))

    def _offer(self, states: tuple[LimitState, ...]) -> None:
        self._offered = states
        with QSignalBlocker(self.list):
            self.list.clear()
            for state in states:
                item = QTreeWidgetItem(self.list, [state.name, ""])
                item.setToolTip(0, tooltip(state.name))
                item.setTextAlignment(
                    1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
        row_height = max(self.list.sizeHintForRow(0), self.fontMetrics().height())
        rows = min(max(len(states), 2), _MOST_ROWS_SHOWN)
        self.list.setFixedHeight(self.list.header().sizeHint().height() + rows * row_height + 8)
        if not states:
            self._live.focus("")
            self.details.show_html("There are no models for this kind of table.")
        elif all(state.id != self._live.limit_state for state in states):
            self._live.focus(states[0].id)

    def _picked(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._live.focus(self._offered[self.list.indexOfTopLevelItem(item)].id)

    def _ticked(self) -> None:
        ticked = tuple(
            s.id for s, item in self._items() if item.checkState(0) == Qt.CheckState.Checked
        )
        models = None if len(ticked) == len(self._offered) else ticked
        self._workspace.edit_settings(
            "Choose models", replace(self._workspace.settings, models=models)
        )

    def _family_chosen(self, family: str) -> None:
        settings = self._workspace.settings
        families = {**settings.families, self._live.limit_state: family}
        self._workspace.edit_settings("Change model error", replace(settings, families=families))


def _section(title: str, *lines: str) -> str:
    caption = f'<span style="color: {muted_colour().name()}">{title}</span>'
    return f'<p style="margin: 0 0 7px 0">{"<br>".join([caption, *lines])}</p>'


def _formulas(formulas: list[Formula]) -> list[str]:
    return [inline_html(formula) for formula in formulas]


def _description(state: LimitState, result: LimitStateResult | None) -> str:
    form = state.design_form
    sections = [
        _section("Resistance, in N, mm and MPa", *_formulas(state.resistance_formulas())),
        _section(
            "Design",
            *_formulas(state.design_formulas()),
            text("{}: {}", Symbol(form.symbol), form.meaning).html(),
        ),
    ]
    if result:
        left_out = [
            f"{len(e.rows):,} left out: {e.reason}"
            for e in result.sample.exclusions
            if not e.out_of_scope
        ]
        if others := sum(len(e.rows) for e in result.sample.exclusions if e.out_of_scope):
            left_out.insert(0, f"{others:,} left out: other failure modes")
        modes = f" (mode {', '.join(state.modes)})" if state.modes else ""
        lines = [f"{count(len(result.sample), 'test')} used{modes}", *left_out]
        sections.append(_section("Specimens", *map(html.escape, lines)))
    if result and (error := result.model_error):
        moments = f"mean {error.mean:.3f}, CoV {100 * error.cov:.1f} %"
        sections.append(_section("Fitted model error", moments, error.parameters().html()))
    sections.append(_section("Source", *(html.escape(str(source)) for source in state.sources)))
    return "".join(sections)
