"""Reads and evaluates arithmetic on arrays. There is nothing else that a formula can do.

The parser knows numbers, names, five operators and a few functions. It builds Python's syntax
nodes only so that they can be typeset; they are never compiled or run.
"""

import ast
import keyword
import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted

MAX_CHARACTERS = 2000
_MAX_DEPTH = 100

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt, "exp": np.exp, "ln": np.log, "log10": np.log10, "abs": np.abs,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "cot": lambda x: 1 / np.tan(x), "tanh": np.tanh,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}  # fmt: skip
_OF_SEVERAL = ("min", "max")
_OPERATIONS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
}
_SIGNS = {
    "+": ast.Add,
    "-": ast.Sub,
    "−": ast.Sub,
    "*": ast.Mult,
    "·": ast.Mult,
    "×": ast.Mult,
    "/": ast.Div,
}
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[^\W\d]\w*|\*\*|\S")


class FormulaError(InputError):
    def __init__(self, cause: str, position: int) -> None:
        super().__init__(f"Character {position + 1} of the formula: {cause}.")
        self.position = position


def parse(source: str) -> tuple[ast.expr, dict[str, int]]:
    """The expression, and where each name first stands in it."""
    if len(source) > MAX_CHARACTERS:
        raise FormulaError(f"it is past the limit of {MAX_CHARACTERS:,} characters", MAX_CHARACTERS)
    parser = _Parser(source)
    tree, _ = parser.terms(0)
    if parser.token:
        raise parser.unexpected("an operator such as *")
    return tree, parser.names


def evaluate(node: ast.expr, values: Mapping[str, Any]) -> Array:
    match node:
        case ast.Constant(value=float() as number):
            return np.asarray(number)
        case ast.Name(id="pi"):
            return np.asarray(math.pi)
        case ast.Name(id=name):
            return np.asarray(values[name], dtype=float)
        case ast.UnaryOp(operand=operand):
            return -evaluate(operand, values)
        case ast.BinOp(left, operator, right):
            return _OPERATIONS[type(operator)](evaluate(left, values), evaluate(right, values))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return FUNCTIONS[name](*(evaluate(argument, values) for argument in arguments))
    raise ValueError(f"The parser does not make {ast.dump(node)}")


_Parsed = tuple[ast.expr, int]
"""A node and the depth of the tree under it."""


class _Parser:
    def __init__(self, source: str) -> None:
        self._tokens = iter(
            [*((m[0], m.start()) for m in _TOKEN.finditer(source)), ("", len(source))]
        )
        self.token, self._position = next(self._tokens)
        self.names: dict[str, int] = {}

    def unexpected(self, wanted: str) -> FormulaError:
        found = quoted(self.token, 20) if self.token else "the end"
        return FormulaError(f"{wanted} was expected, not {found}", self._position)

    def _take(self) -> str:
        taken, (self.token, self._position) = self.token, next(self._tokens)
        return taken

    def _deeper(self, depth: int) -> int:
        if depth >= _MAX_DEPTH:
            raise FormulaError(
                f"it is past the limit of {_MAX_DEPTH} steps in a row", self._position
            )
        return depth + 1

    def terms(self, nesting: int) -> _Parsed:
        return self._chain(self._factors, (ast.Add, ast.Sub), nesting)

    def _factors(self, nesting: int) -> _Parsed:
        return self._chain(self._signed, (ast.Mult, ast.Div), nesting)

    def _chain(
        self, operand: Callable[[int], _Parsed], operators: tuple[type, ...], nesting: int
    ) -> _Parsed:
        node, depth = operand(nesting)
        while _SIGNS.get(self.token) in operators:
            operator = _SIGNS[self._take()]()
            right, right_depth = operand(nesting)
            node, depth = ast.BinOp(node, operator, right), self._deeper(max(depth, right_depth))
        return node, depth

    def _signed(self, nesting: int) -> _Parsed:
        """As in mathematics, -x^2 is -(x^2), and a^b^c is a^(b^c)."""
        nesting = self._deeper(nesting + 1)
        if _SIGNS.get(self.token) in (ast.Add, ast.Sub):
            negative = _SIGNS[self._take()] is ast.Sub
            node, depth = self._signed(nesting)
            return (
                (ast.UnaryOp(ast.USub(), node), self._deeper(depth)) if negative else (node, depth)
            )
        node, depth = self._atom(nesting)
        if self.token in ("^", "**"):
            self._take()
            exponent, exponent_depth = self._signed(nesting)
            return ast.BinOp(node, ast.Pow(), exponent), self._deeper(max(depth, exponent_depth))
        return node, depth

    def _atom(self, nesting: int) -> _Parsed:
        token, position = self.token, self._position
        if token == "(":
            self._take()
            inner = self.terms(nesting)
            self._close()
            return inner
        if re.match(r"\.?[0-9]", token):
            if not math.isfinite(number := float(self._take())):
                raise FormulaError("the number is too large", position)
            return ast.Constant(number), 0
        if re.search("[²³¹⁰-⁹]", token):
            raise FormulaError("write a power with ^", position)
        name = unicodedata.normalize("NFKC", token)
        if not name.isidentifier() or keyword.iskeyword(name) or name.startswith("_"):
            raise self.unexpected("a number, a name or a bracket")
        self._take()
        if self.token == "(" or name in FUNCTIONS:
            return self._call(name, position, nesting)
        if name != "pi":
            self.names.setdefault(name, position)
        return ast.Name(name), 0

    def _call(self, name: str, position: int, nesting: int) -> _Parsed:
        if name not in FUNCTIONS:
            raise FormulaError(
                f"{quoted(name, 20)} is not one of the functions {listing(list(FUNCTIONS), 'or')}",
                position,
            )
        if self.token != "(":
            raise self.unexpected("(")
        arguments: list[_Parsed] = []
        while self.token in ("(", ",", ";") and (self.token == "(") != bool(arguments):
            self._take()
            arguments.append(self.terms(nesting))
        self._close()
        if (len(arguments) > 1) != (name in _OF_SEVERAL):
            raise FormulaError(
                f"{name} takes {'two or more values' if name in _OF_SEVERAL else 'one value'}",
                position,
            )
        return ast.Call(ast.Name(name), [node for node, _ in arguments], []), self._deeper(
            max(d for _, d in arguments)
        )

    def _close(self) -> None:
        if self.token != ")":
            raise self.unexpected(")")
        self._take()
