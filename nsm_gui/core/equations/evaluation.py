"""Turns a parsed formula into a function of arrays."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

Values = Mapping[str, Any]
"""NumPy arrays or scalars by symbol, in N, mm, MPa and radians."""
Function = Callable[[Values], Any]

GIVEN = "given"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt, "exp": np.exp, "ln": np.log, "log10": np.log10, "abs": np.abs,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "cot": lambda x: 1 / np.tan(x), "tanh": np.tanh,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}  # fmt: skip
_OPERATIONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
    ast.Div: operator.truediv, ast.Pow: operator.pow,
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.And: np.logical_and, ast.Or: np.logical_or,
}  # fmt: skip


def function_of(node: ast.expr) -> Function:
    match node:
        case ast.Constant(value=int() | float() as value):
            constant = np.float64(value)
            return lambda _: constant
        case ast.Name(id="pi"):
            return function_of(ast.Constant(math.pi))
        case ast.Name(id=name):
            return operator.itemgetter(name)
        case ast.UnaryOp(operand=operand):
            negated = function_of(operand)
            return lambda values: -negated(values)
        case ast.BinOp(left, sign, right):
            return _binary(_OPERATIONS[type(sign)], function_of(left), function_of(right))
        case ast.Compare(left, [relation], [right]):
            return _binary(_OPERATIONS[type(relation)], function_of(left), function_of(right))
        case ast.BoolOp(joint, tests):
            return _joined(isinstance(joint, ast.Or), [function_of(test) for test in tests])
        case ast.IfExp(test, body, otherwise):
            return _choice(function_of(test), function_of(body), function_of(otherwise))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            apply = _has_value if name == GIVEN else FUNCTIONS[name]
            parts = [function_of(argument) for argument in arguments]
            return lambda values: apply(*[part(values) for part in parts])
    raise ValueError(f"The parser does not make {ast.dump(node)}")


def _has_value(value: Any) -> Any:
    return ~np.isnan(value)


def _binary(apply: Callable[[Any, Any], Any], left: Function, right: Function) -> Function:
    return lambda values: apply(left(values), right(values))


def _joined(any_of: bool, tests: list[Function]) -> Function:
    """A test that cannot change the answer is not made, as its terms may be slow to find."""
    join = _OPERATIONS[ast.Or if any_of else ast.And]

    def holds(values: Values) -> Any:
        answer = np.bool_(not any_of)
        for test in tests:
            answer = join(answer, test(values))
            if (answer == any_of).all():
                break
        return answer

    return holds


def _choice(test: Function, body: Function, otherwise: Function) -> Function:
    def chosen(values: Values) -> Any:
        holds = test(values)
        if holds.all():
            return body(values)
        if not holds.any():
            return otherwise(values)
        return np.where(holds, body(values), otherwise(values))

    return chosen
