"""Models of the user's own: a formula over the table's columns, or a refit of another model."""

import ast
import keyword
import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array, Mask
from nsm_gui.core.errors import InputError
from nsm_gui.core.models.arithmetic import FUNCTIONS, FormulaError, evaluate, parse
from nsm_gui.core.models.description import LimitState, RandomInput, Scope, Source
from nsm_gui.core.models.materials import COV_RANGE
from nsm_gui.core.notation import quoted
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.grouping import Group
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.table import SpecimenTable

MAX_RANDOM_INPUTS = 3
MAX_COEFFICIENTS = 20


@dataclass(frozen=True)
class OwnModel:
    """Either ``formula`` or ``base``, the id of a built-in model, gives its function."""

    id: str
    name: str
    formula: str = ""
    base: str = ""
    coefficients: tuple[tuple[str, float], ...] = ()
    modes: tuple[str, ...] = ()
    random_inputs: tuple[tuple[str, float], ...] = ()
    """Fields, each with its CoV."""
    group: Group | None = None
    origin: str = "a formula written in this project"


def variables(fields: tuple[Field, ...], kind: Kind) -> dict[str, Field]:
    """The name by which a formula knows each numeric column. The test result is not one."""
    named: dict[str, Field] = {}
    for field in fields:
        if field.numeric and field.name != kind.measured:
            bare = re.sub(r"\s*[\[(].*", "", field.name) or field.name
            name = re.sub(r"\W+", "_", unicodedata.normalize("NFKC", bare)).strip("_")
            name = name if name.isidentifier() else f"x_{re.sub(r'[^0-9A-Za-z]', '', name)}"
            while name in (*named, *FUNCTIONS, "pi") or keyword.iskeyword(name):
                name += "2"
            named[name] = field
    return named


def read_formula(
    formula: str, fields: tuple[Field, ...], kind: Kind
) -> tuple[ast.expr, dict[str, Field], dict[str, int]]:
    """The expression, the columns that it names, and its coefficients with their positions."""
    tree, names = parse(formula)
    known = variables(fields, kind)
    known = {field.symbol: field for field in known.values() if field.symbol} | known
    free = {name: position for name, position in names.items() if name not in known}
    for name, position in free.items():
        if name == kind.measured:
            raise FormulaError(f"{name} is the test result, which a model must predict", position)
        alike = [other for other in known if other.casefold() == name.casefold()]
        if alike and len(name) > 1:
            raise FormulaError(f"there is no column {name}; did you mean {alike[0]}", position)
    if len(free) > MAX_COEFFICIENTS:
        raise FormulaError(
            f"it is past the limit of {MAX_COEFFICIENTS} coefficients", max(free.values())
        )
    return tree, {name: known[name] for name in names if name in known}, free


def build(
    own: OwnModel, fields: tuple[Field, ...], kind: Kind, built_in: Mapping[str, LimitState]
) -> LimitState:
    coefficients = dict(own.coefficients)
    if not all(map(math.isfinite, coefficients.values())):
        raise InputError(f"{own.name}: a coefficient is not a finite number.")
    if own.formula or not own.base:
        state = _from_formula(own, fields, kind)
    elif own.base in built_in and set(coefficients) == set(built_in[own.base].coefficients):
        base = built_in[own.base]
        sources = (Source("Own model", own.origin), *base.sources)
        state = replace(
            base, id=own.id, name=own.name, coefficients=coefficients, printed=None, sources=sources
        )
    else:
        raise InputError(f"{own.name} refits {quoted(own.base)}, which is no model for this table.")
    return replace(state, scope=_within(own.group, state.scope)) if own.group else state


def _within(group: Group, scope: Scope | None) -> Scope:
    def covers(table: SpecimenTable) -> Mask:
        return group.contains(table) & (scope.covers(table) if scope else True)

    return Scope(
        covers, f"not in the group {group.name}" + (f", or {scope.otherwise}" if scope else "")
    )


def _from_formula(own: OwnModel, fields: tuple[Field, ...], kind: Kind) -> LimitState:
    tree, columns, free = read_formula(own.formula, fields, kind)
    coefficients = dict(own.coefficients)
    for name, position in free.items():
        if name not in coefficients:
            raise FormulaError(
                f"{name} is neither a column nor a coefficient with a value", position
            )
    if idle := [name for name in coefficients if name not in free]:
        raise InputError(f"{own.name}: {quoted(idle[0])} is not a coefficient of the formula.")
    inputs = tuple(dict.fromkeys(field.name for field in columns.values()))
    _check_choices(own, inputs, fields)

    def function(**values: Any) -> Array:
        named = {name: values[field.name] for name, field in columns.items()}
        with np.errstate(all="ignore"):
            return evaluate(tree, named | {name: values[name] for name in free})

    return LimitState(
        id=own.id,
        name=own.name,
        kind=kind,
        function=function,
        inputs=inputs,
        coefficients={name: coefficients[name] for name in free},
        equations=(f"R_t = {_in_symbols(own.formula, columns)}",),
        sources=(Source("Own model", own.origin),),
        modes=own.modes,
        random_inputs={name: RandomInput(None, cov=cov) for name, cov in own.random_inputs},
    )


def _check_choices(own: OwnModel, inputs: tuple[str, ...], fields: tuple[Field, ...]) -> None:
    modes = {
        choice.code for field in fields if field.name == FAILURE_MODE for choice in field.choices
    }
    if unknown := set(own.modes) - modes:
        raise InputError(f"{own.name}: this table has no failure mode {quoted(min(unknown))}.")
    if len(own.random_inputs) > MAX_RANDOM_INPUTS:
        raise InputError(f"{own.name}: at most {MAX_RANDOM_INPUTS} inputs can be random.")
    for name, cov in own.random_inputs:
        if name not in inputs:
            raise InputError(
                f"{own.name}: {quoted(name)} is not in the formula, so it cannot be random."
            )
        if not COV_RANGE[0] <= cov <= COV_RANGE[1]:
            raise InputError(
                f"{own.name}: the CoV of {name} must be from 0.1 % to 50 %, not {100 * cov:g} %."
            )


def _in_symbols(formula: str, columns: Mapping[str, Field]) -> str:
    tree, _ = parse(formula)
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and node.id in columns:
            node.id = columns[node.id].symbol or node.id
    return ast.unparse(tree)
