"""A provision as a function of a table's columns, which every method and view can use."""

import ast
import math
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array, Strings
from nsm_gui.core.equations.evaluation import Values, function_of
from nsm_gui.core.equations.folding import children
from nsm_gui.core.equations.layout import Formula, chain, equation, lay_out
from nsm_gui.core.equations.parser import parse_condition
from nsm_gui.core.equations.sheet import Sheet, Terms
from nsm_gui.core.equations.steps import Constant, Lookup, Role, Solve
from nsm_gui.core.equations.trees import (
    Replacements,
    if_not_given,
    is_number,
    substitute,
    symbols_in,
    unscoped,
)
from nsm_gui.core.materials import CONCRETE
from nsm_gui.core.members.member import Specimens
from nsm_gui.core.notation import listing
from nsm_gui.core.provisions.provision import (
    GLOBAL_FACTOR,
    DesignForm,
    Failure,
    Printed,
    Provision,
    RandomInput,
    Selection,
)
from nsm_gui.core.provisions.sources import Source
from nsm_gui.core.specimens.kind import Kind

PREDICTION = "R_t"


def safety_symbols(provision: Provision) -> dict[str, float]:
    """The guideline's own factors, each at one."""
    steps = (*provision.steps, *provision.cap, *(provision.plain.steps if provision.plain else ()))
    return {step.symbol: 1.0 for step in steps if step.role is Role.SAFETY}


def governing(provision: Provision, terms: Values, takes: Replacements) -> Strings:
    tests = [
        function_of(substitute(parse_condition(test), takes))(terms)
        for _, test in provision.governed_by
    ]
    names = [name for name, _ in provision.governed_by]
    return np.select([*tests, np.True_], [*names, provision.otherwise], "")


@dataclass(frozen=True, eq=False)
class LimitState:
    """A provision that has at most one factor, at the strengths of each test."""

    provision: Provision
    tests: Specimens
    neutral: tuple[str, ...] = ()
    """Factors in its steps."""
    is_column: bool = False
    """Its predictions stand in the table, so it has no formula to show."""
    only_modes: tuple[str, ...] = ()
    """The user's restriction, on top of ``modes``."""

    @classmethod
    def of(cls, provision: Provision, failure: Failure | None = None) -> "LimitState":
        """The whole prediction, or one of its failures."""
        tests, factors = provision.members[0].tests, [f.form.symbol for f in provision.failures]
        if failure is None:
            steps = tuple(Sheet(provision.steps).reading(dict.fromkeys(factors, 1)))
            return cls(replace(provision, steps=steps, failures=(), reports=()), tests)
        alone = Provision(
            id=failure.id,
            name=failure.name,
            members=provision.members,
            sources=failure.sources,
            steps=tuple(Sheet(provision.steps).up_to(failure.force)),
            failures=(failure,),
            modes=failure.modes,
            random_inputs=failure.random_inputs,
            assessed=provision.assessed,
        )
        return cls(alone, tests, (failure.form.symbol,))

    @property
    def id(self) -> str:
        return self.provision.id

    @property
    def name(self) -> str:
        return self.provision.name

    @property
    def restriction(self) -> str:
        """To follow a name. Empty unless the user has restricted it."""
        return f" ({listing(self.only_modes)} only)" if self.only_modes else ""

    @property
    def title(self) -> str:
        """Its name wherever it stands beside a number."""
        return self.name + self.restriction

    @property
    def kind(self) -> Kind:
        return self.tests.kind

    @property
    def sources(self) -> tuple[Source, ...]:
        return self.provision.sources

    @property
    def result(self) -> str:
        return self.provision.result

    @property
    def caveat(self) -> str:
        return self.provision.caveat

    @property
    def modes(self) -> tuple[str, ...]:
        return self.provision.modes

    @property
    def describes(self) -> tuple[str, ...]:
        """The failure modes that its formula is about. Empty if that is all, or is not known."""
        return self.provision.describes

    @property
    def selection(self) -> Selection | None:
        return self.provision.selection

    @property
    def random_inputs(self) -> Mapping[str, RandomInput]:
        return self.provision.random_inputs

    @property
    def failure(self) -> Failure | None:
        return next(iter(self.provision.failures), None)

    @property
    def family(self) -> str:
        return self.failure.family if self.failure else "lognormal"

    @property
    def design_form(self) -> DesignForm:
        return self.failure.form if self.failure else GLOBAL_FACTOR

    @property
    def printed(self) -> Printed | None:
        return self.failure.printed if self.failure else None

    @property
    def depends_on_concrete(self) -> bool:
        return any(tie.material == CONCRETE for tie in self.random_inputs.values())

    @cached_property
    def _takes(self) -> Replacements:
        ones = {**safety_symbols(self.provision), **dict.fromkeys(self.neutral, 1.0)}
        return {**self.tests.takes, **ones}

    @cached_property
    def sheet(self) -> Sheet:
        own = Sheet(self.provision.steps).reading(self._takes)
        return Sheet((*self.tests.steps, *own))

    @cached_property
    def _coefficients(self) -> dict[str, Constant]:
        return {
            unscoped(step.symbol): step
            for step in self.provision.steps
            if isinstance(step, Constant) and step.role in (Role.COEFFICIENT, Role.FIXED)
        }

    @property
    def coefficients(self) -> dict[str, float]:
        return {name: step.value for name, step in self._coefficients.items()}

    @property
    def free_coefficients(self) -> list[str]:
        return [name for name, step in self._coefficients.items() if step.role is Role.COEFFICIENT]

    def with_coefficients(self, values: Mapping[str, float]) -> Provision:
        new = {step: step.set_to(values[name]) for name, step in self._coefficients.items()}
        steps = tuple(new.get(step, step) for step in self.provision.steps)  # type: ignore[call-overload]
        return replace(self.provision, steps=steps)

    def _fields(self, sheet: Sheet, *also: str) -> tuple[str, ...]:
        needed = sheet.inputs(self.provision.result, *also)
        return tuple(
            name
            for name, symbol in self.tests.symbols.items()
            if symbol in needed or name in self.provision.also_needs
        )

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """Fields of the table."""
        tests = (parse_condition(test) for _, test in self.provision.governed_by)
        return self._fields(self.sheet, *(name for test in tests for name in symbols_in(test)))

    @cached_property
    def optional_inputs(self) -> tuple[str, ...]:
        """Those that may be NaN."""
        needed = self._fields(self._without(set(self.tests.symbols.values())))
        return tuple(name for name in self.inputs if name not in needed)

    def _without(self, optional: Container[str]) -> Sheet:
        """For a specimen that has none of these, nor anything that may be zero."""
        absent = dict.fromkeys(self.tests.zero_if_empty, 0.0)
        steps = [replace(s, formula=if_not_given(s.formula, optional)) for s in self.sheet]
        while absent:
            steps = [step.reading(absent) for step in steps if step.symbol not in absent]
            absent = {
                step.symbol: 0.0
                for step in steps
                if is_number(step.formula, 0) and not isinstance(step, Constant)
            }
        return Sheet(steps).up_to(self.provision.result)

    @cached_property
    def _usual_sheet(self) -> Sheet:
        return self._without(self.tests.unusual)

    @cached_property
    def symbols(self) -> dict[str, str]:
        """Of its inputs, by field."""
        return {name: self.tests.symbols[name] for name in self.inputs}

    def known(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        """The inputs by symbol."""
        known = {symbol: inputs[name] for name, symbol in self.symbols.items()}
        for symbol in self.tests.zero_if_empty:
            if symbol in known:
                known[symbol] = np.nan_to_num(known[symbol])
        return known

    def terms(self, inputs: Mapping[str, Any], coefficients: Mapping[str, float]) -> Terms:
        known = self.known(inputs)
        for name, value in coefficients.items():
            known[self._coefficients[name].symbol] = value
        return self.sheet.work(known)

    def resistance(
        self, inputs: Mapping[str, Any], coefficients: Mapping[str, float] | None = None
    ) -> Array:
        """Of ``inputs`` by field, in N, mm and MPa. Call it under ``np.errstate``."""
        return self.terms(inputs, coefficients or {})[self.provision.result]

    def predicted_failures(self, inputs: Mapping[str, Array]) -> Strings:
        return governing(self.provision, self.terms(inputs, {}), self._takes)

    def design_resistance(self, factor: Array | float, inputs: Mapping[str, Array]) -> Array:
        """The design equation, for inputs that are at their design levels."""
        form = self.design_form
        if form.divides:
            return self.resistance(inputs) / factor
        basis = (
            math.prod(inputs[name] for name in form.per) if form.per else self.resistance(inputs)
        )
        return factor * np.asarray(basis)

    def resistance_formulas(self, *, symbolic: bool = False) -> list[Formula]:
        """The first gives R_t, and the others define its terms."""
        if self.is_column:
            return []
        sheet = self._usual_sheet
        if not symbolic:
            sheet = _with_numbers(sheet)
        *terms, result = sheet
        if isinstance(result.formula, ast.Name) and result.formula.id in sheet:
            *terms, result = sheet.up_to(result.formula.id)
        return [
            equation(PREDICTION, result.formula),
            *(
                chain("=", *map(lay_out, children(step.formula)))
                if isinstance(step, Solve)
                else equation(step.symbol, step.formula)
                for step in reversed(terms)
                if not isinstance(step, Constant)
            ),
        ]

    def design_formulas(self) -> list[Formula]:
        """The first gives R_d, with every term that the format changes written out."""
        if self.failure is None:
            factored = ast.BinOp(ast.Name(GLOBAL_FACTOR.symbol), ast.Mult(), ast.Name(PREDICTION))
            return [equation("R_d", factored)]
        strengths = self.failure.strengths
        sheet = _with_numbers(Sheet(self.provision.steps).reading(strengths.takes))
        changed = sheet.after(*strengths.takes.values())
        formula = sheet.steps[sheet.result].formula
        while terms := changed.intersection(symbols_in(formula)):
            formula = substitute(formula, {name: sheet.steps[name].formula for name in terms})
        classes = {s.symbol: s.formula for s in strengths.steps if isinstance(s, Lookup)}
        numbers = {s.symbol: s.value for s in self._coefficients.values()}
        return [
            equation("R_d", formula),
            *(
                equation(step.symbol, substitute(step.formula, {**classes, **numbers}))
                for step in strengths.steps
                if not isinstance(step, Lookup | Constant)
            ),
        ]


def _with_numbers(sheet: Sheet) -> Sheet:
    return sheet.reading({step.symbol: step.value for step in sheet if isinstance(step, Constant)})


@dataclass(frozen=True)
class Model:
    """A guideline or paper: what it predicts, and the limit states that are calibrated for it."""

    prediction: LimitState
    separate_limit_states: tuple[LimitState, ...] = ()
    """With none, the prediction itself gets a global factor."""

    @property
    def id(self) -> str:
        return self.prediction.id

    @property
    def limit_states(self) -> tuple[LimitState, ...]:
        return self.separate_limit_states or (self.prediction,)
