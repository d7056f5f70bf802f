"""A rule's working: the steps that gave its result, each after those that it reads."""

import ast
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from nsm_gui.core.equations.folding import children
from nsm_gui.core.equations.sheet import Sheet, Terms
from nsm_gui.core.equations.steps import Constant, Found, Lookup, Requirement, Solve, Step
from nsm_gui.core.equations.trees import branch_taken, is_number, substitute, symbols_in
from nsm_gui.core.specimens.units import Unit


class How(Enum):
    GIVEN = auto()
    COMPUTED = auto()
    LOOKED_UP = auto()
    ITERATED = auto()
    HOLDS = auto()
    FAILS = auto()


@dataclass(frozen=True)
class Worked:
    """A symbol with its value, or else a comparison."""

    how: How
    meaning: str
    clause: str
    unit: Unit | None
    symbol: str = ""
    formula: ast.expr | None = None


@dataclass(frozen=True, eq=False)
class Working:
    given: tuple[Worked, ...]
    parts: tuple[tuple[str, tuple[Worked, ...]], ...]
    """Steps under their headings."""
    values: Mapping[str, float]
    units: Mapping[str, Unit | None]


def _is_absent(formula: ast.expr | None) -> bool:
    return formula is not None and (is_number(formula, 0) or is_number(formula, math.inf))


class WorkingWriter:
    """Terms that are absent, and steps that merely rename a symbol, are left out."""

    def __init__(
        self, sheet: Sheet, terms: Terms, inputs: Mapping[str, Worked], absent: set[str]
    ) -> None:
        self._sheet, self._terms, self._inputs = sheet, terms, inputs
        self._position = {symbol: place for place, symbol in enumerate(sheet.steps)}
        self._stand_ins: dict[str, ast.expr | None] = dict.fromkeys(absent, ast.Constant(0.0))
        self._printed: dict[str, tuple[ast.expr, list[ast.expr]]] = {}
        self._units: dict[str, Unit | None] = {}
        self._given: list[Worked] = []
        self._parts: list[tuple[str, list[Worked]]] = []
        self._reasons: set[str] = set()

    def begin(self, heading: str) -> None:
        self._parts.append((heading, []))

    def finished(self) -> Working:
        parts = tuple((heading, tuple(steps)) for heading, steps in self._parts if steps)
        values = {symbol: float(self._terms[symbol]) for symbol in self._units}
        return Working(tuple(self._given), parts, values, self._units)

    def require(self, requirement: Requirement) -> None:
        how = How.FAILS if requirement.fails(self._terms) else How.HOLDS
        self._compare(
            how, requirement.meaning, requirement.clause, requirement.unit, requirement.test
        )

    def derive(self, symbol: str) -> None:
        if symbol in self._units:
            return
        self._stand_ins[symbol] = None
        if symbol not in self._sheet:
            self._units[symbol] = self._inputs[symbol].unit
            self._given.append(self._inputs[symbol])
            return
        step = self._sheet.steps[symbol]
        worked = Worked(How.GIVEN, step.meaning, step.clause, step.unit, symbol)
        if isinstance(step, Constant):
            self._units[symbol] = step.unit
            self._given.append(worked)
        elif isinstance(step, Solve):
            self._solve(step, replace(worked, how=How.ITERATED))
        elif isinstance(step, Found):
            empty = {name: 0 for name in step.reads if math.isnan(self._terms[name])}
            self._derive_all(substitute(step.formula, empty))
            self._units[symbol] = step.unit
            self._add(replace(worked, how=How.ITERATED))
        else:
            formula = self._with_reasons(step)
            self._derive_all(formula)
            for absent in self._absent_from(step):
                self._with_reasons(absent)
            if symbol not in self._units:  # unless an iteration has just come round to it
                self._units[symbol] = step.unit
                how = How.LOOKED_UP if isinstance(step, Lookup) else How.COMPUTED
                self._add(replace(worked, how=how, formula=formula))

    def _add(self, worked: Worked) -> None:
        self._parts[-1][1].append(worked)

    def _with_reasons(self, step: Step) -> ast.expr:
        formula, reasons = self._as_printed(step)
        for reason in reasons:
            self._derive_all(reason)
            if ast.dump(reason) not in self._reasons:
                self._reasons.add(ast.dump(reason))
                names = [side.id for side in children(reason) if isinstance(side, ast.Name)]
                meaning = f"{step.meaning}: which case applies"
                unit = self._units[names[0]] if names else None
                self._add(Worked(How.HOLDS, meaning, step.clause, unit, formula=reason))
        return formula

    def _compare(
        self, how: How, meaning: str, clause: str, unit: Unit | None, test: ast.expr
    ) -> None:
        test = self._simplified(test)
        self._derive_all(test)
        self._add(Worked(how, meaning, clause, unit, formula=test))

    def _derive_all(self, formula: ast.expr) -> None:
        for symbol in sorted(symbols_in(formula), key=lambda name: self._position.get(name, -1)):
            if self._stand_ins.get(symbol) is None:
                self.derive(symbol)

    def _absent_from(self, step: Step) -> list[Step]:
        """What does not apply is left out, but the reader is told why."""
        steps = (self._sheet.steps[name] for name in step.reads if name in self._sheet)
        return [one for one in steps if _is_absent(self._stand_ins.get(one.symbol))]

    def _solve(self, step: Solve, worked: Worked) -> None:
        moving, balance = self._sheet.after(step.symbol), self._simplified(step.formula)
        fixed: set[str] = set()
        waiting, seen = list(symbols_in(balance)), {step.symbol}
        while waiting:
            if (symbol := waiting.pop()) not in moving:
                fixed.add(symbol)
            elif symbol not in seen:
                seen.add(symbol)
                formula, reasons = self._as_printed(self._sheet.steps[symbol])
                waiting += (name for tree in (formula, *reasons) for name in symbols_in(tree))
        for symbol in sorted(fixed, key=lambda name: (self._position.get(name, -1), name)):
            self.derive(symbol)
        self._units[step.symbol] = step.unit
        self._add(worked)
        left, right = children(balance)
        self._derive_all(balance)
        unit = self._units[symbols_in(left)[0]]
        equal = ast.Compare(left, [ast.Eq()], [right])
        self._add(Worked(How.HOLDS, "The forces balance", "Equilibrium", unit, formula=equal))

    def _as_printed(self, step: Step) -> tuple[ast.expr, list[ast.expr]]:
        if step.symbol not in self._printed:
            formula, reasons = branch_taken(step.formula, self._terms)
            telling = [one for one in map(self._simplified, reasons) if symbols_in(one)]
            self._printed[step.symbol] = self._simplified(formula), telling
        return self._printed[step.symbol]

    def _simplified(self, formula: ast.expr) -> ast.expr:
        found = {symbol: self._stand_in(symbol) for symbol in symbols_in(formula)}
        return substitute(formula, {s: tree for s, tree in found.items() if tree is not None})

    def _stand_in(self, symbol: str) -> ast.expr | None:
        step = self._sheet.steps.get(symbol)
        if symbol not in self._stand_ins and step is not None and type(step) is Step:
            formula, reasons = self._as_printed(step)
            is_trivial = isinstance(formula, ast.Name | ast.Constant) and not reasons
            is_dropped = is_trivial or _is_absent(formula)
            self._stand_ins[symbol] = formula if is_dropped else None
        return self._stand_ins.get(symbol)
