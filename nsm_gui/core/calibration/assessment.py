"""How well each model predicts the tests, with no safety factor."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.properties import PropertyResult, property_of
from nsm_gui.core.calibration.results import LimitStateResult
from nsm_gui.core.calibration.sample import Sample, select_sample
from nsm_gui.core.calibration.settings import MONTE_CARLO, Settings
from nsm_gui.core.errors import InputError, Stopped
from nsm_gui.core.materials import (
    CONCRETE,
    CONCRETE_CLASSES,
    MEAN_OVER_CHARACTERISTIC,
    Level,
    class_position,
)
from nsm_gui.core.provisions.limit_state import LimitState, Model
from nsm_gui.core.specimens.account import Account
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.gains import Gain, strength_gains
from nsm_gui.core.specimens.grouping import Group, partition
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import Unit


@dataclass(frozen=True)
class AssessmentOptions:
    models: tuple[str, ...] | None = None
    inverse: bool = False
    """Ratios run prediction over test."""
    group_by: str = ""
    column: str = ""
    """The number to plot the ratio against."""
    property_column: str = ""
    """Results of one property, for Annex D7."""
    known_cov: float | None = None

    def __post_init__(self) -> None:
        if self.known_cov is not None and not 0.001 <= self.known_cov <= 1:
            raise InputError(
                f"A known CoV must be from 0.1 % to 100 %, not {100 * self.known_cov:g} %."
            )

    @property
    def ratio_name(self) -> str:
        return "prediction / test" if self.inverse else "test / prediction"


@dataclass(frozen=True)
class Scores:
    """Of the ratios; the errors are in N, mm and MPa. A scatter needs two specimens."""

    n: int
    mean: float
    cov: float | None
    cov_ref: float | None
    """The scatter about one, not about the mean."""
    mae: float
    rmse: float
    unsafe: float
    """The share of tests that failed below their prediction."""

    @classmethod
    def of(cls, errors: Array, predicted: Array, inverse: bool) -> "Scores":
        n, ratios, misses = len(errors), 1 / errors if inverse else errors, predicted * (1 - errors)
        return cls(
            n,
            float(ratios.mean()),
            float(ratios.std(ddof=1) / ratios.mean()) if n > 1 else None,
            float(np.sqrt(((ratios - 1) ** 2).sum() / (n - 1))) if n > 1 else None,
            float(np.abs(misses).mean()),
            float(np.sqrt((misses**2).mean())),
            float((errors < 1).mean()),
        )


@dataclass(frozen=True, eq=False)
class GroupAssessment:
    group: Group | None
    account: Account
    scores: Scores | None


@dataclass(frozen=True, eq=False)
class ModelAssessment:
    state: LimitState
    sample: Sample
    scores: Scores | None
    parts: tuple[GroupAssessment, ...]
    """Every group, even one of which the model uses no row."""
    modes: Counter[tuple[str, str]]
    """Specimens by (predicted, observed) failure."""
    factored: Array
    """Test over design value, for the specimens of the model's calibrated limit states."""

    @property
    def groups(self) -> list[tuple[Group, Scores]]:
        return [(part.group, part.scores) for part in self.parts if part.group and part.scores]


@dataclass(frozen=True, eq=False)
class Assessment:
    table: SpecimenTable
    settings: Settings
    options: AssessmentOptions
    models: tuple[ModelAssessment, ...]
    gains: tuple[Gain, ...]
    gain_account: Account | None
    one_property: PropertyResult | None

    @property
    def accounts(self) -> list[tuple[str, Account]]:
        return [(model.state.name, model.sample) for model in self.models]

    @property
    def unit(self) -> Unit | None:
        return self.table.field(self.table.kind.measured).unit

    def record(self, scores: Scores | None, account: Account) -> dict[str, object]:
        if scores is None:
            return account.record()
        size = self.unit.size if self.unit else 1
        errors = {"mae": scores.mae / size, "rmse": scores.rmse / size}
        return {**vars(scores), **errors, **account.record()}


def assess(
    table: SpecimenTable,
    settings: Settings | None = None,
    options: AssessmentOptions | None = None,
    *,
    should_stop: Callable[[], bool] = lambda: False,
) -> Assessment:
    settings, options = settings or Settings(), options or AssessmentOptions()
    parts = partition(table, options.group_by)

    def scores(errors: Array, predicted: Array) -> Scores | None:
        return Scores.of(errors, predicted, options.inverse) if len(errors) else None

    results = []
    for model in settings.catalogue(table).to_assess(options.models):
        if should_stop():
            raise Stopped
        sample = select_sample(table, model.prediction)
        members = ((group, sample.within(inside), inside[sample.rows]) for group, inside in parts)
        results.append(
            ModelAssessment(
                model.prediction,
                sample,
                scores(sample.errors, sample.predicted),
                tuple(
                    GroupAssessment(group, account, scores(sample.errors[m], sample.predicted[m]))
                    for group, account, m in members
                ),
                _modes(table, model.prediction, sample),
                _factored(table, settings, model),
            )
        )
    column = options.property_column
    found = property_of(table, column, settings, options.known_cov, parts) if column else None
    return Assessment(table, settings, options, tuple(results), *strength_gains(table), found)


def _modes(table: SpecimenTable, state: LimitState, sample: Sample) -> Counter[tuple[str, str]]:
    if not state.provision.governed_by or FAILURE_MODE not in table.columns or not len(sample):
        return Counter()
    with np.errstate(all="ignore"):
        predicted = state.predicted_failures(
            {n: table.values(n)[sample.rows] for n in state.inputs}
        )
    predicted = np.broadcast_to(predicted, len(sample))
    seen = table.columns[FAILURE_MODE][sample.rows]
    # Pair by pair, since counting them in one call would hold Python's lock for long.
    return Counter((str(one), mode) for one, mode in zip(predicted, seen, strict=True))


def _factored(table: SpecimenTable, settings: Settings, model: Model) -> Array:
    method = "exact" if settings.method == MONTE_CARLO else settings.method
    calibration = calibrate(table, replace(settings, method=method, models=(model.id,)))
    ratios = [_over_design_value(table, settings, r) for r in calibration.limit_states if r.factors]
    return np.concatenate([np.empty(0), *ratios])


def _over_design_value(table: SpecimenTable, settings: Settings, result: LimitStateResult) -> Array:
    state, rows, materials = result.limit_state, result.sample.rows, settings.materials
    inputs = {name: table.values(name)[rows] for name in state.inputs}
    position = np.zeros(len(rows), dtype=np.int64)
    for name, tie in state.random_inputs.items():
        if tie.material == CONCRETE:
            position = class_position(inputs[name] - MEAN_OVER_CHARACTERISTIC)
            inputs[name] = np.array(
                [materials.value(CONCRETE, tie.level, c) for c in CONCRETE_CLASSES]
            )[position]
        elif tie.material and tie.level is not Level.MEAN:
            inputs[name] = np.asarray(materials.value(tie.material, tie.level, None))
    factors = np.array([factor.value for factor in result.factors])[position]
    with np.errstate(all="ignore"):  # a branch that is not taken may have no value
        return table.values(table.kind.measured)[rows] / state.design_resistance(factors, inputs)
