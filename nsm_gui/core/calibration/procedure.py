"""The calibration of Coelho, Neves and Sena-Cruz, section 2, for any limit state."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from nsm_gui.core.calibration.annex_d import ANNEX_D
from nsm_gui.core.calibration.caution import ranked
from nsm_gui.core.calibration.cautions import (
    broken_parts,
    factor_cautions,
    missing_factors,
    simulation_cautions,
    table_cautions,
    undescribed_modes,
)
from nsm_gui.core.calibration.exact import EXACT
from nsm_gui.core.calibration.fitted import FITTED
from nsm_gui.core.calibration.method import Estimate, Run
from nsm_gui.core.calibration.monte_carlo import SIMULATED
from nsm_gui.core.calibration.monti import MONTI
from nsm_gui.core.calibration.percentile import PERCENTILE
from nsm_gui.core.calibration.predictive import AT_A_NEW_LABORATORY
from nsm_gui.core.calibration.resistance import Resistance, build_resistances
from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult
from nsm_gui.core.calibration.sample import fit_model_error, select_sample
from nsm_gui.core.calibration.settings import PREDICTIVE, Settings
from nsm_gui.core.errors import AnalysisError, InputError, Stopped
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.table import SpecimenTable

METHODS = {
    method.id: method
    for method in (FITTED, EXACT, SIMULATED, ANNEX_D, MONTI, PERCENTILE, AT_A_NEW_LABORATORY)
}

MAX_THREADS = 4
_USUAL_THREADS = min(os.cpu_count() or 1, MAX_THREADS)


def calibrate(
    table: SpecimenTable,
    settings: Settings | None = None,
    *,
    on_progress: Callable[[Calibration], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    threads: int | None = None,
) -> Calibration:
    """Calibrate the chosen limit states. One that cannot be calibrated says why.

    A simulation passes its state so far to ``on_progress``. When ``should_stop`` turns true it
    returns that state, or raises :class:`Stopped` if there is nothing yet to return.
    """
    settings = settings or Settings()
    if threads is not None and threads < 1:
        raise InputError(f"The number of threads must be at least 1, not {threads}.")
    run = Run(should_stop, threads or _USUAL_THREADS)

    fits = []
    for limit_state in settings.limit_states(table):
        if should_stop():
            raise Stopped
        fits.append(_fit(table, limit_state, settings))
    of_the_table = (*broken_parts(settings), *table_cautions(table))

    def assemble(estimates: Sequence[Estimate], final: bool) -> Calibration:
        found = dict(zip(resistances, estimates, strict=True))
        results = tuple(
            _with_factors(fit, {r: found[r] for r in own}, table, settings) for fit, own in fits
        )
        draws = next((e.simulation.draws for e in estimates if e.simulation), None)
        cautions = (
            *simulation_cautions(settings, draws if final else None),
            *missing_factors(results),
            *undescribed_modes(results),
            *factor_cautions(results, settings),
            *of_the_table,
        )
        return Calibration(table, settings, results, ranked(cautions), draws)

    resistances = [resistance for _, own in fits for resistance in own]
    estimates: list[Estimate] = []
    if resistances:
        for estimates in METHODS[settings.method].estimate(resistances, settings, run):
            if on_progress and estimates[0].simulation:
                on_progress(assemble(estimates, final=False))
    return assemble(estimates, final=True)


def _fit(
    table: SpecimenTable, limit_state: LimitState, settings: Settings
) -> tuple[LimitStateResult, list[Resistance]]:
    sample = select_sample(table, limit_state)
    error = None
    try:
        error = fit_model_error(sample, settings.family(limit_state))
        resistances = build_resistances(table, limit_state, sample, error, settings)
    except AnalysisError as problem:
        if settings.method == PREDICTIVE and settings.family(limit_state) != "lognormal":
            # It works in logarithms, so a family that reaches below zero must not stop it.
            return _fit(
                table, limit_state, replace(settings, families={limit_state.id: "lognormal"})
            )
        return LimitStateResult(limit_state, sample, error, problem=str(problem)), []
    return LimitStateResult(limit_state, sample, error), resistances


def _with_factors(
    fit: LimitStateResult,
    estimates: dict[Resistance, Estimate],
    table: SpecimenTable,
    settings: Settings,
) -> LimitStateResult:
    for estimate in estimates.values():
        if not estimate.design_value > 0:
            too_wide = (
                "this method gives a design resistance that is not positive, because the "
                "scatter is too wide for it. Use the exact method with a lognormal model error"
            )
            return replace(fit, problem=estimate.problem or too_wide)
    factors = tuple(_factors(fit, estimates, table, settings))
    return LimitStateResult(fit.limit_state, fit.sample, fit.model_error, factors, fit.problem)


def _factors(
    fit: LimitStateResult,
    estimates: dict[Resistance, Estimate],
    table: SpecimenTable,
    settings: Settings,
) -> Iterator[Factor]:
    state, n = fit.limit_state, len(fit.sample)
    name, symbol, printed = state.id, state.design_form.symbol, state.printed
    if not (printed and table.dataset and table.dataset.id == printed.dataset):
        printed = None
    for resistance, estimate in estimates.items():
        concrete = resistance.concrete.name if resistance.concrete else None
        design_value, error = estimate.design_value, estimate.standard_error
        value = resistance.factor(design_value)
        yield Factor(
            limit_state=name,
            concrete_class=concrete,
            symbol=symbol,
            value=value,
            n=n,
            achieved_beta=resistance.index_at(design_value) / settings.alpha_r,
            standard_error=None if error is None else value * error / design_value,
            printed=printed.values[concrete] if printed else None,
            alpha_r=settings.alpha_r,
            design_value=design_value,
            resistance=resistance,
            simulation=estimate.simulation,
            working=estimate.working,
            caution=estimate.caution,
        )
