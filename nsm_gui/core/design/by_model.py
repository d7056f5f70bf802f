"""Design with a model of the catalogue: by its guideline's own factors, or a global one."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design import check as shared
from nsm_gui.core.design.case import PUBLISHED, Given, Input
from nsm_gui.core.design.results import Quantity, RuleResult, Working
from nsm_gui.core.models.derivation import Line, by_symbol, work_out
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.notation import Symbol, Text, text
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.units import Unit

Inputs = Mapping[str, Any]

TYPED_FACTOR = Input(
    "eta",
    "Reduction factor",
    shared.METHOD,
    "eta",
    limits=(0.01, 1),
    applies=shared.is_typed,
    tip="Multiplies the model's prediction. For a partial factor γ, enter 1/γ",
)
_NOMINAL = "this is a nominal resistance. Use a calibrated or typed safety factor"


@dataclass(frozen=True, eq=False)
class Outcome:
    lines: Sequence[Line]
    terms: Mapping[str, Any]
    """By symbol. R_t is the resistance."""
    governing: Any
    unfit: Any = ""
    """Why the resistance cannot be relied on, where it cannot."""


@dataclass(frozen=True, eq=False)
class Candidate:
    state: LimitState
    predict: Callable[[Inputs], Outcome]
    """Takes the inputs and the model's coefficients."""
    factored: Callable[[Inputs], Outcome] | None = None
    """With the guideline's own safety factors, where the sources give them."""
    published: Mapping[str, float] = field(default_factory=dict)
    """Those factors."""
    never_decides: str = ""


@dataclass(frozen=True, eq=False)
class Need:
    """The least value of one input that meets the demand."""

    key: str
    label: str
    unit: Unit | None
    trials: Array
    vary: Callable[[Array], Inputs]
    whole: bool = False


def by_lines(kind: Kind, lines: Sequence[Line], governing: str) -> Callable[[Inputs], Outcome]:
    return lambda inputs: Outcome(lines, work_out(lines, by_symbol(kind, inputs)), governing)


def printed_lines(state: LimitState, unit: Unit) -> list[Line]:
    return [
        Line("Prediction", equation, unit)
        if equation.startswith("R_t")
        else Line("Term of the model", equation)
        for equation in reversed(state.equations)
    ]


def with_own_models(
    candidates: Sequence[Candidate], calibration: Calibration | None, unit: Unit
) -> list[Candidate]:
    """The built-in candidates, and those of the user's models that are like them."""
    by_id, found = {c.state.id: c for c in candidates}, list(candidates)
    for own in calibration.settings.own_models if calibration else ():
        state = (
            calibration.settings.catalogue(calibration.table).find(own.id).prediction
            if calibration
            else None
        )
        if state and own.formula:
            found.append(
                Candidate(state, by_lines(state.kind, printed_lines(state, unit), "the formula"))
            )
        elif state and own.base in by_id:
            found.append(replace(by_id[own.base], state=state, factored=None))
    return found


class Designer:
    """Applies the case's source of factors to each candidate."""

    def __init__(
        self, given: Given, calibration: Calibration | None, inputs: Inputs, unit: Unit
    ) -> None:
        self._given, self._calibration, self._inputs, self._unit = given, calibration, inputs, unit
        self._published = given.words[shared.FACTORS.key] == PUBLISHED

    def factor(self, candidate: Candidate) -> float | None:
        if self._published:
            return 1.0
        if self._calibration is None:
            return self._given[TYPED_FACTOR.key]
        return next(
            (
                f.for_design
                for f in self._calibration.factors
                if f.limit_state == candidate.state.id
            ),
            None,
        )

    def outcome(self, candidate: Candidate, changes: Inputs | None = None) -> Outcome:
        inputs = {**candidate.state.coefficients, **self._inputs, **(changes or {})}
        if self._published and candidate.factored:
            return candidate.factored({**candidate.published, **inputs})
        return candidate.predict(inputs)

    def resistance(self, candidate: Candidate, changes: Inputs, only_fit: bool = False) -> Array:
        outcome = self.outcome(candidate, changes)
        values = (self.factor(candidate) or math.nan) * outcome.terms["R_t"]
        return np.where(only_fit & (np.asarray(outcome.unfit) != ""), np.nan, values)

    def result(
        self, candidate: Candidate, sweep: Inputs, needs: Sequence[Need], only_fit: bool = False
    ) -> RuleResult:
        """With ``only_fit``, the curve is left out where the formula's assumptions fail."""
        state, factor, given = candidate.state, self.factor(candidate), self._given
        if lacking := [
            name for name in state.inputs if name not in (*self._inputs, *state.optional_inputs)
        ]:
            return RuleResult(state.id, state.name, problem=f"a design case has no {lacking[0]}")
        if factor is None:
            return RuleResult(state.id, state.name, problem="it has no calibrated factor")
        outcome = self.outcome(candidate)
        resistance = factor * float(outcome.terms["R_t"])
        if not 0 < resistance < math.inf:
            cause = (
                "equilibrium was not found"
                if math.isnan(resistance)
                else "it gives no contribution"
            )
            return RuleResult(state.id, state.name, problem=cause)

        working = self._working(candidate, outcome, factor)
        nominal = self._published and not candidate.factored
        withheld = candidate.never_decides or _NOMINAL * nominal or str(outcome.unfit)
        utilisation, quantities = None, []
        if given.has("demand") and not withheld:
            utilisation = working.add(
                "Utilisation",
                "u = E_d / R_d",
                given["demand"] / resistance,
                None,
                "Must not exceed 1",
            )
        if given.has("demand") and not (candidate.never_decides or nominal):
            quantities = [self._need(candidate, need) for need in needs]
        curve = np.broadcast_to(
            self.resistance(candidate, sweep, only_fit), np.broadcast(*sweep.values()).shape
        )
        return RuleResult(
            state.id,
            state.name,
            resistance,
            str(outcome.governing),
            utilisation,
            withheld,
            tuple(quantities),
            tuple(working.steps),
            curve,
        )

    def _working(self, candidate: Candidate, outcome: Outcome, factor: float) -> Working:
        known = {name: float(value) for name, value in outcome.terms.items()}
        origin = candidate.state.sources[-1].authors
        working = Working(origin, **{**known, "eta": factor, "E_d": self._given["demand"]})
        for line in outcome.lines:
            if math.isfinite(known[line.symbol]):
                source = f"{origin}, {line.source}" if line.source else ""
                working.add(line.meaning, line.equation, known[line.symbol], line.unit, source)
        if not self._published:
            working.add(
                "Design resistance",
                "R_d = eta * R_t",
                factor * known["R_t"],
                self._unit,
                "Global safety factor",
            )
        elif candidate.factored:
            working.add(
                "Design resistance",
                "R_d = R_t",
                known["R_t"],
                self._unit,
                "With the published factors",
            )
        return working

    def _need(self, candidate: Candidate, need: Need) -> Quantity:
        def resistance(values: Array) -> Array:
            return np.broadcast_to(
                self.resistance(candidate, need.vary(values), only_fit=True), values.shape
            )

        # More FRP can lower a resistance, so look for the first trial that is enough.
        demand, trials = self._given["demand"], need.trials
        found = resistance(trials)
        if not (found >= demand).any():
            best = (
                f": at most {self._given.case.show(np.nanmax(found), self._unit)}"
                if np.isfinite(found).any()
                else ""
            )
            return Quantity(need.key, need.label, None, need.unit, f"none{best}")
        first = int((found >= demand).argmax())
        for _ in range(0 if need.whole else 3):
            trials = np.linspace(trials[max(first - 1, 0)], trials[first], 60)
            first = int((resistance(trials) >= demand).argmax())
        return Quantity(
            need.key, need.label, float(trials[first]), need.unit, at_least=not need.whole
        )

    def describe(self, chosen: Candidate) -> dict[str, Any]:
        """The parts of a design that say where its factors come from."""
        calibration = self._calibration
        values = {"eta": self.factor(chosen) or math.nan}
        source = "Typed in by the designer, who answers for it."
        if self._published:
            values = {key: self._inputs.get(key, value) for key, value in chosen.published.items()}
            source = (
                f"As given by {chosen.state.sources[-1]}."
                if chosen.factored
                else "The sources give no safety factors for this rule."
            )
        elif calibration:
            source = shared.calibration_source(calibration)
        return {
            "factors": tuple(
                Quantity(key, text("{}", Symbol(key)), value) for key, value in values.items()
            ),
            "factor_source": source,
            "data_fingerprint": calibration.table.fingerprint if calibration else "",
        }

    def warnings(self, chosen: Candidate) -> Iterator[Text]:
        state, calibration = chosen.state, self._calibration
        if calibration is None and state.caveat:
            yield text("{}: {}", state.name, state.caveat)
        if calibration:
            yield from calibration.warnings_about([state.id])
            yield from shared.own_model_warnings(state, calibration)
            names = [
                n for n in state.inputs if calibration.table.field(n).numeric and n in self._inputs
            ]
            ranges = shared.tested_ranges(calibration.table, names)
            yield from shared.range_warnings(self._given, state.kind, self._inputs, ranges)
