"""What the factors would be with other rows, so that nobody can trim a database unseen."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.results import Calibration, Factor
from nsm_gui.core.calibration.screening.flags import Screening, Suspicion
from nsm_gui.core.calibration.settings import MONTE_CARLO, Settings
from nsm_gui.core.specimens.table import SpecimenTable

NOTABLE_GAIN = 0.02


@dataclass(frozen=True, eq=False)
class Comparison:
    """One factor, and the same factor from other rows."""

    factor: Factor
    other: Factor | None
    """None if those rows give no factor."""

    @property
    def gain(self) -> float | None:
        """By how much ``factor`` gives more design resistance than the other: 0.1 is 10 %."""
        if self.other is None:
            return None
        ratio = self.factor.value / self.other.value
        return (1 / ratio if self.factor.resistance.limit_state.design_form.divides else ratio) - 1


def compared(factor: Factor, others: Calibration) -> Comparison:
    return Comparison(factor, others.factor_like(factor))


def with_every_row(
    calibration: Calibration, should_stop: Callable[[], bool] = lambda: False
) -> Calibration | None:
    """With every row ticked and no model restricted. None if that is how it was calibrated."""
    table, settings = calibration.table, calibration.settings
    if table.used.all() and not any(r.limit_state.only_modes for r in calibration.limit_states):
        return None
    # A refit inherits a restriction, whereas a formula's modes are part of what it says.
    own = tuple(
        model if model.formula else replace(model, modes=()) for model in settings.own_models
    )
    return recalibrated(all_ticked(table), replace(settings, modes={}, own_models=own), should_stop)


def all_ticked(table: SpecimenTable) -> SpecimenTable:
    return table if table.used.all() else table.with_used(np.arange(len(table)), True)


def without_impossible(
    calibration: Calibration, screening: Screening, should_stop: Callable[[], bool]
) -> Calibration | None:
    """None if no test is stronger than possible."""
    flags = screening.of(Suspicion.STRONGER)
    if not flags:
        return None
    return recalibrated(screening.without(flags), calibration.settings, should_stop)


def recalibrated(
    table: SpecimenTable, settings: Settings, should_stop: Callable[[], bool] = lambda: False
) -> Calibration:
    """A simulation gives way to the exact method, which it estimates."""
    method = "exact" if settings.method == MONTE_CARLO else settings.method
    return calibrate(table, replace(settings, method=method), should_stop=should_stop)
