"""The values of a case's safety factors, and the tests that stand behind each."""

import ast
import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from nsm_gui.core.calibration.procedure import METHODS
from nsm_gui.core.calibration.results import Calibration, LimitStateResult
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.design.coverage import Coverage, calibrated_coverage, published_coverage
from nsm_gui.core.design.like_tests import held_to, likeness
from nsm_gui.core.equations.steps import Lookup, Picked, Step, constant
from nsm_gui.core.materials import CONCRETE_CLASSES
from nsm_gui.core.members.case import Given, is_published, is_typed
from nsm_gui.core.members.concrete import GAMMA_C
from nsm_gui.core.members.member import Member
from nsm_gui.core.notation import quoted
from nsm_gui.core.provisions.provision import Evidence, Failure, Provision
from nsm_gui.core.provisions.sources import coelho
from nsm_gui.core.specimens.units import find_unit
from nsm_gui.core.typesetting import literally

_CALIBRATED = "This project’s calibration"
_TYPED = "Typed in by the designer, who answers for the value"


@dataclass(frozen=True, eq=False)
class Factors:
    given: Given
    calibration: Calibration | None
    member: Member
    _results: dict[str, LimitStateResult | None] = field(default_factory=dict, init=False)

    @property
    def are_published(self) -> bool:
        return is_published(self.given.words)

    @property
    def are_typed(self) -> bool:
        return is_typed(self.given.words)

    def result(self, limit_state: str) -> LimitStateResult | None:
        """With the factors that this case takes. None if there are none."""
        if limit_state not in self._results:
            result, calibration = self._as_calibrated(limit_state), self.calibration
            result = result if result and result.factors else None
            if result and calibration and calibration.settings.method == PREDICTIVE:
                alike = likeness(result.sample, self.member, self.given).account.rows
                result = held_to(result, alike, calibration.settings)
            self._results[limit_state] = result
        return self._results[limit_state]

    def _as_calibrated(self, limit_state: str) -> LimitStateResult | None:
        results = self.calibration.limit_states if self.calibration else ()
        return next((r for r in results if r.limit_state.id == limit_state), None)

    def values(self, failure: Failure) -> list[float]:
        """One value, one for each concrete class, or none."""
        if self.are_published:
            return list(failure.printed.values.values()) if failure.printed else []
        if self.are_typed:
            return [self.given[failure.form.symbol]] * self.given.has(failure.form.symbol)
        result = self.result(failure.id)
        return [factor.for_design for factor in result.factors] if result else []

    def steps(self, failure: Failure) -> tuple[Step, ...]:
        """They define the factor, which is NaN if there is none, and the failure's strengths."""
        form, values = failure.form, self.values(failure) or [math.nan]
        clause, rounded = _TYPED if self.are_typed else _CALIBRATED, {}
        if self.are_published and failure.printed:
            clause = failure.printed.clause
            rounded = {step.symbol: step for step in failure.printed.rounded}
        meaning, unit = form.meaning[0].upper() + form.meaning[1:], find_unit(form.factor_unit)
        factor: Step = constant(meaning, form.symbol, values[0], clause, unit=unit)
        if len(values) > 1:
            rows = tuple(zip((one.fck for one in CONCRETE_CLASSES), values, strict=True))
            by_class = f"{clause}, for the class at or below"
            factor = Lookup(meaning, form.symbol, ast.Name("f_ck"), unit, by_class, rows=rows)
        others = (self._gamma_c if step is GAMMA_C else step for step in failure.strengths.steps)
        return (factor, *(rounded.get(step.symbol, step) for step in others))

    @cached_property
    def _gamma_c(self) -> Step:
        """A factor by class holds only with the concrete's factor that it was calibrated with."""
        if self.calibration is None:
            return GAMMA_C
        value = self.calibration.settings.materials.gamma_c
        return replace(GAMMA_C.set_to(value), clause=_CALIBRATED)

    def coverage(self, limit_state: str, published: Evidence | Picked[Evidence] | None) -> Coverage:
        """A typed factor is taken to rest on the same tests as the published one."""
        if self.calibration and (result := self.result(limit_state)):
            return calibrated_coverage(self.calibration, result, self.member, self.given)
        if isinstance(published, Picked):
            published = published.choose(self.given.words)
        coverage = published_coverage(published or Evidence(), self.member, self.given)
        tried = self._as_calibrated(limit_state)
        return replace(coverage, no_factor=(tried and tried.problem) or "")

    def origin(self, provision: Provision) -> str:
        if self.calibration:
            settings = self.calibration.settings
            whose = "".join(
                f" {quoted(own.name)} ({literally(own.id)}) is that table’s own model."
                for own in settings.working_models
                if own.id == provision.id
            )
            return (
                f"Calibrated from {quoted(self.calibration.table.name)} by the method "
                f"“{METHODS[settings.method].name}”, for "
                f"β = {settings.beta:g} and αR = {settings.alpha_r:g}, and rounded to the "
                f"safe side.{whose}"
            )
        if self.are_typed:
            return "Typed in by the designer, who answers for them."
        if provision.failures:
            return (
                f"Published by {coelho('Table 2')}, from 128 pullout tests, for β = 3.8 and "
                "αR = 0.8."
            )
        if provision.published:
            return f"As given by {provision.sources[-1]}."
        return "The sources give no safety factors for this rule."
