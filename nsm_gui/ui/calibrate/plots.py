"""The two plots above the specimen table, each with tabs that choose its view."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QTabBar, QVBoxLayout, QWidget

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.results import Calibration, Factor
from nsm_gui.figures import calibration as figures
from nsm_gui.figures.plot import Plot
from nsm_gui.ui.calibrate.live import LiveCalibration
from nsm_gui.ui.plot_view import PlotView

Source = Callable[[], Plot | str]


class TabbedPlot(QWidget):
    """Only the view that is showing is computed."""

    def __init__(self, sources: dict[str, Source]) -> None:
        super().__init__()
        self._sources = sources
        self.tabs = QTabBar(drawBase=False, expanding=False)
        for name in sources:
            self.tabs.addTab(name)
        self.view = PlotView()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.tabs)
        layout.addWidget(self.view, 1)
        self.tabs.currentChanged.connect(self.redraw)

    def choose(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(self._sources).index(name))

    def redraw(self) -> None:
        self.view.show_plot(list(self._sources.values())[self.tabs.currentIndex()]())


class CalibrationPlots(QWidget):
    row_clicked = Signal(int)

    def __init__(self, live: LiveCalibration) -> None:
        super().__init__()
        self._live = live
        self.left = TabbedPlot(
            {
                "Model error": self._model_error,
                "Concrete class": self._concrete_class,
                "Convergence": self._of_factor(figures.convergence_plot),
            }
        )
        self.right = TabbedPlot(
            {
                "Resistance": self._of_factor(lambda _, factor: figures.resistance_plot(factor)),
                "Log probability": self._of_factor(figures.tail_plot),
            }
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.left, 1)
        layout.addWidget(self.right, 1)
        self.left.view.row_clicked.connect(self.row_clicked)
        self.left.view.describe_row = self._describe_row
        live.result_changed.connect(self._redraw)
        live.focus_changed.connect(self._redraw)
        live.state_changed.connect(self._mark_stale)
        self._redraw()

    def mark_rows(self, rows: Indices) -> None:
        self.left.view.mark_rows(rows)

    def show_convergence(self) -> None:
        self.left.choose("Convergence")

    def _redraw(self) -> None:
        self.left.redraw()
        self.right.redraw()

    def _mark_stale(self) -> None:
        for side in (self.left, self.right):
            side.view.mark_stale(self._live.is_stale)

    def _describe_row(self, row: int) -> str:
        return self._live.result.table.row_label(row) if self._live.result else ""

    def _why_nothing(self) -> str:
        if self._live.result is None:
            return "Calibrating…"
        if result := self._live.focused_result:
            return f"{result.limit_state.name} has no factor: {result.problem}."
        if not self._live.limit_state:
            return "There are no models for this kind of table."
        return "Tick this model in the list to calibrate it."

    def _model_error(self) -> Plot | str:
        result = self._live.focused_result
        return figures.model_error_plot(result) if result else self._why_nothing()

    def _concrete_class(self) -> Plot | str:
        result = self._live.result
        return figures.concrete_class_plot(result.limit_states) if result else self._why_nothing()

    def _of_factor(self, describe: Callable[[Calibration, Factor], Plot | str]) -> Source:
        def source() -> Plot | str:
            result, factor = self._live.result, self._live.focused_factor
            return describe(result, factor) if result and factor else self._why_nothing()

        return source
