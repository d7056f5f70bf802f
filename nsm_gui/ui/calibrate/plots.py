"""The two plots above the specimen table."""

from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout, QWidget

from nsm_gui.core.calibration.results import Calibration, Factor
from nsm_gui.figures import calibration as figures
from nsm_gui.figures.plot import Plot
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.panels.tabbed_view import Source, TabbedPlots

_MODEL_ERROR = "Model error"


class CalibrationPlots(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._live = live = services.live
        self._drawn: Calibration | None = None
        self.left = TabbedPlots(
            services,
            {
                _MODEL_ERROR: self._model_error,
                "Concrete class": self._concrete_class,
                "Convergence": self._of_factor(figures.convergence_plot),
            },
            adjustable=True,
        )
        self.right = TabbedPlots(
            services,
            {
                "Resistance": self._of_factor(
                    lambda result, factor: figures.resistance_plot(factor, result.settings)
                ),
                "Log probability": self._of_factor(figures.tail_plot),
            },
            linked=False,
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.left, 1)
        layout.addWidget(self.right, 1)
        live.result_changed.connect(self._show_result)
        live.focus_changed.connect(self._redraw)
        live.state_changed.connect(self._mark_stale)
        self._redraw()

    def show_convergence(self) -> None:
        self.left.choose("Convergence")

    def _show_result(self) -> None:
        """More draws of a simulation change nothing in the model error."""
        before, self._drawn = self._drawn, self._live.result
        inputs = [one and (one.table, one.settings) for one in (before, self._drawn)]
        stands = self.left.current == _MODEL_ERROR and self.left.view.plot
        if not stands or inputs[0] != inputs[1]:
            self.left.redraw()
        self.right.redraw()

    def _redraw(self) -> None:
        self.left.redraw()
        self.right.redraw()

    def _mark_stale(self) -> None:
        self.left.mark_stale(self._live.is_stale)
        self.right.mark_stale(self._live.is_stale)

    def _model_error(self) -> Plot | str:
        calibration, result = self._live.result, self._live.focused_result
        if calibration and result:
            return figures.model_error_plot(result, calibration.settings, self.left.look)
        return self._live.why_no_factor

    def _concrete_class(self) -> Plot | str:
        result = self._live.result
        return (
            figures.concrete_class_plot(result.limit_states) if result else self._live.why_no_factor
        )

    def _of_factor(self, describe: Callable[[Calibration, Factor], Plot | str]) -> Source:
        def source() -> Plot | str:
            result, factor = self._live.result, self._live.focused_factor
            return describe(result, factor) if result and factor else self._live.why_no_factor

        return source
