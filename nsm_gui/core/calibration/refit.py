"""Fits a model's coefficients to the tests, and tries the fit on studies that it has not seen."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.calibration.coefficient_units import coefficient_units, coefficients_in_words
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.errors import AnalysisError, InputError, Stopped
from nsm_gui.core.notation import Text, count, quoted, text
from nsm_gui.core.provisions.library.power_law import POWER_LAW_EXAMPLE
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.provisions.own import OwnModel, ids_besides
from nsm_gui.core.specimens.account import Account
from nsm_gui.core.specimens.grouping import MOST_GROUPS, Group, groups_of
from nsm_gui.core.specimens.studies import FEWEST_STUDIES, studies_of
from nsm_gui.core.specimens.table import SpecimenTable

LOSSES = {"absolute": "Absolute error", "squared": "Squared error", "log": "Logarithmic error"}
_EVALUATIONS = 400
_UNDETERMINED = "The tests do not determine every coefficient; other values fit as well."


@dataclass(frozen=True)
class Errors:
    mae: float
    rmse: float
    log: float
    """The root mean square of ln(test / prediction)."""

    @classmethod
    def of(cls, measured: Array, predicted: Array) -> "Errors":
        misses, logs = predicted - measured, np.log(measured / predicted)
        return cls(
            float(np.abs(misses).mean()),
            float(np.sqrt((misses**2).mean())),
            float(np.sqrt((logs**2).mean())),
        )


@dataclass(frozen=True)
class Refit:
    group: Group | None
    account: Account
    model: OwnModel | None = None
    before: Errors | None = None
    after: Errors | None = None
    unseen: Errors | None = None
    """With each study predicted by a fit to the others."""
    remark: str = ""
    """Why a part is missing, or a caution."""
    units: Mapping[str, str | None] = field(default_factory=dict)
    """Of the model's coefficients, as ``coefficient_units`` gives them."""
    coefficients: Text | None = None
    """With their units."""

    @property
    def n(self) -> int:
        return len(self.account)


def unused_ids(settings: Settings, taken: Collection[str] = ()) -> Iterator[str]:
    return ids_besides({*taken, *(model.id for model in settings.own_models)})


def refit(
    table: SpecimenTable,
    settings: Settings,
    model: str,
    loss: str,
    group_by: str = "",
    *,
    taken: Collection[str] = (),
    should_stop: Callable[[], bool] = lambda: False,
) -> list[Refit]:
    """One result, or one for each group. ``taken`` are the ids in the rest of the project."""
    state = settings.catalogue(table).find(model).prediction
    if not state.free_coefficients:
        raise InputError(f"{state.name} has no coefficients to refit.")
    own = {m.id: m for m in (POWER_LAW_EXAMPLE, *settings.own_models)}
    template = own.get(model) or OwnModel("", "", base=model)
    sample, ids, results = select_sample(table, state), unused_ids(settings, taken), []
    for group in groups_of(table, group_by) if group_by else [template.group]:
        account = sample.within(group.contains(table)) if group and group_by else sample
        members = account.rows
        try:
            problem = _Problem(table, state, members, loss, should_stop)
            fitted = problem.fit(np.arange(len(members)), problem.starts())
        except AnalysisError as error:
            fewest = len(state.free_coefficients) + 2
            loss_of_rows = account.main_loss(fewest) * (len(account) < fewest)
            results.append(Refit(group, account, remark=f"No fit: {error}{loss_of_rows}."))
            continue
        unseen, failure = problem.cross_validated(fitted)
        remarks = (
            problem.lack_of_studies(),
            failure,
            _UNDETERMINED * (not problem.determines(fitted)),
        )
        made = replace(
            template,
            id=next(ids),
            name=f"{state.name} refit" + (f", {group.name}" if group else ""),
            coefficients=tuple(
                {
                    **state.coefficients,
                    **dict(zip(problem.names, fitted.tolist(), strict=True)),
                }.items()
            ),
            group=group,
            modes=_modes(template, state),
            origin=f"{state.name} refitted by {LOSSES[loss].lower()} to "
            f"{count(len(members), 'test')} of {quoted(table.name)}"
            # Unlike the other remarks, this one takes too long to find again for each design.
            + f". {failure.removesuffix('.')}"
            * bool(failure),
        )
        before, after = (
            Errors.of(problem.measured, problem.predict(c)) for c in (problem.start, fitted)
        )
        results.append(
            Refit(
                group,
                account,
                made,
                before,
                after,
                unseen,
                " ".join(filter(None, remarks)),
                coefficient_units(state, table),
                coefficients_in_words(state, table, dict(made.coefficients)),
            )
        )
    return results


def _modes(template: OwnModel, state: LimitState) -> tuple[str, ...]:
    """A refit holds only for the failure modes that it was fitted to."""
    if not state.only_modes:
        return template.modes
    return tuple(code for code in state.only_modes if code in (state.modes or state.only_modes))


class _Problem:
    def __init__(
        self,
        table: SpecimenTable,
        state: LimitState,
        rows: Indices,
        loss: str,
        should_stop: Callable[[], bool],
    ) -> None:
        self._state, self._loss, self._should_stop = state, loss, should_stop
        self._inputs = {name: table.values(name)[rows] for name in state.inputs}
        self._studies = np.unique(studies_of(table).numbers[rows], return_inverse=True)[1]
        self.measured = table.values(table.kind.measured)[rows]
        self.names = state.free_coefficients
        self.start = np.array([state.coefficients[name] for name in self.names])

    def predict(self, values: Array) -> Array:
        if self._should_stop():
            raise Stopped
        coefficients = dict(zip(self.names, values, strict=True))
        with np.errstate(all="ignore"):
            return np.broadcast_to(
                self._state.resistance(self._inputs, coefficients), self.measured.shape
            )

    def starts(self) -> list[Array]:
        """A cap such as rupture gives the error several minima, so one start is not enough."""
        if len(self.measured) <= len(self.start):
            return []
        scaled = [np.r_[scale * self.start[0], self.start[1:]] for scale in (0.5, 2)]
        try:
            in_logs = [self._descend(np.arange(len(self.measured)), self.start, "log")]
        except AnalysisError:
            in_logs = []
        return [self.start, *in_logs, *scaled]

    def fit(self, rows: Indices, starts: list[Array]) -> Array:
        if len(rows) < len(self.start) + 2:
            raise AnalysisError(
                f"{count(len(self.start), 'coefficient')} need at least {len(self.start) + 2} "
                f"usable tests, not {len(rows)}"
            )
        found = []
        for start in starts:
            with suppress(AnalysisError):
                found.append(self._descend(rows, start, self._loss))
        if not found:
            raise AnalysisError(
                "it did not converge to positive predictions. Try other starting values or "
                "fewer coefficients"
            )

        def error(values: Array) -> float:
            errors = Errors.of(self.measured[rows], self.predict(values)[rows])
            return round(
                math.log(
                    1e-12
                    + {"absolute": errors.mae, "squared": errors.rmse}.get(self._loss, errors.log)
                ),
                7,
            )

        return min([*found, self.start], key=error)

    def _descend(self, rows: Indices, values: Array, loss: str) -> Array:
        from scipy.optimize import least_squares

        measured = self.measured[rows]

        def residuals(trial: Array) -> Array:
            predicted = self.predict(trial)[rows]
            misses = (
                np.log(predicted / measured)
                if loss == "log"
                else (predicted - measured) / measured.mean()
            )
            # The solver steps back from where the model has no value.
            return np.where(np.abs(misses) < 1e30, misses, np.nan)

        # The absolute error is approached through ever sharper roundings of its corner.
        for corner in (0.1, 0.01, 0.001) if loss == "absolute" else (1.0,):
            try:
                with np.errstate(all="ignore"):
                    found = least_squares(
                        residuals,
                        values,
                        loss="soft_l1" if loss == "absolute" else "linear",
                        f_scale=corner,
                        x_scale="jac",
                        max_nfev=_EVALUATIONS,
                        ftol=1e-7,
                    )
            except (ValueError, np.linalg.LinAlgError) as error:
                raise AnalysisError from error
            values = found.x
        if not (found.success and (self.predict(values)[rows] > 0).all()):
            raise AnalysisError
        return values

    def lack_of_studies(self) -> str:
        studies = int(self._studies.max()) + 1
        return (
            f"Leaving out a study needs {FEWEST_STUDIES} to {MOST_GROUPS} of them in the "
            f"Source column; there are {studies}."
        ) * (not FEWEST_STUDIES <= studies <= MOST_GROUPS)

    def cross_validated(self, fitted: Array) -> tuple[Errors | None, str]:
        if self.lack_of_studies():
            return None, ""
        predicted = np.empty(len(self.measured))
        for study in range(int(self._studies.max()) + 1):
            left_out = self._studies == study
            try:
                predicted[left_out] = self.predict(
                    self.fit(np.flatnonzero(~left_out), [fitted, self.start])
                )[left_out]
            except AnalysisError as error:
                return None, f"Without one of the studies there is no fit: {error}."
        if not (np.isfinite(predicted) & (predicted > 0)).all():
            return None, "Fitted to the other studies, it predicts no positive resistance for one."
        return Errors.of(self.measured, predicted), ""

    def determines(self, fitted: Array) -> bool:
        centre, steps = self.predict(fitted), np.diag(1e-6 * np.maximum(np.abs(fitted), 1e-6))
        slopes = np.nan_to_num([self.predict(fitted + step) / centre - 1 for step in steps])
        lengths = np.linalg.norm(slopes, axis=1, keepdims=True)
        if lengths.min() == 0 or len(centre) < len(fitted):
            return False
        return bool(np.linalg.svd(slopes / lengths, compute_uv=False).min() > 1e-4)


def is_determined(table: SpecimenTable, state: LimitState, rows: Indices) -> bool:
    """Whether these tests could tell the model's coefficients from others."""
    problem = _Problem(table, state, rows, "log", lambda: False)
    return not problem.names or problem.determines(problem.start)


def refit_cautions(table: SpecimenTable, state: LimitState, rows: Indices) -> Iterator[Text | str]:
    """What a refit to these tests said, or would say. A project does not keep its remarks."""
    if not state.free_coefficients:
        return
    yield text(
        "Its coefficients are {} If they were fitted to the tests that calibrate it, its scatter "
        "and its $beta$ are optimistic.",
        coefficients_in_words(state, table),
    )
    if lack := _Problem(table, state, rows, "log", lambda: False).lack_of_studies():
        yield f"It could not be tried on a study that it has not seen. {lack}"
    if not is_determined(table, state, rows):
        yield _UNDETERMINED
