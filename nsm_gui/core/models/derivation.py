"""A model written as the equations of its source, which are both computed and shown."""

import ast
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.models.arithmetic import evaluate, parse
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.units import Unit


@dataclass(frozen=True)
class Line:
    meaning: str
    equation: str
    """``symbol = expression``, in N, mm and MPa."""
    unit: Unit | None = None
    source: str = ""

    @property
    def symbol(self) -> str:
        return self.equation.partition("=")[0].strip()

    @cached_property
    def parsed(self) -> tuple[ast.expr, dict[str, int]]:
        return parse(self.equation.partition("=")[2])


def work_out(lines: Sequence[Line], known: Mapping[str, Any]) -> dict[str, Any]:
    """The known values and the result of each line, by symbol."""
    values = dict(known)
    with np.errstate(all="ignore"):
        for line in lines:
            values[line.symbol] = evaluate(line.parsed[0], values)
    return values


def by_symbol(kind: Kind, inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Inputs keyed by field, keyed by symbol instead. Coefficients keep their names."""
    symbols = {field.name: field.symbol for field in kind.fields if field.symbol}
    return {symbols.get(name, name): value for name, value in inputs.items()}


def fields_used(kind: Kind, lines: Sequence[Line]) -> tuple[str, ...]:
    needed: set[str] = set()
    for line in reversed(lines):
        needed = (needed - {line.symbol}) | set(line.parsed[1])
    return tuple(field.name for field in kind.fields if field.symbol in needed)


def model_of(kind: Kind, lines: Sequence[Line], **description: Any) -> LimitState:
    """The last line gives R_t."""

    def function(**inputs: Any) -> Array:
        return work_out(lines, by_symbol(kind, inputs))["R_t"]

    equations = tuple(line.equation for line in reversed(lines))
    return LimitState(
        kind=kind,
        function=function,
        inputs=fields_used(kind, lines),
        equations=equations,
        **description,
    )
