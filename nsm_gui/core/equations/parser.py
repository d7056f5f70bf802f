"""Reads arithmetic. There is nothing else that a formula can do.

The parser knows numbers, names, five operators and a few functions. Provisions may also write
``a if x < y else b``. It builds Python's syntax nodes, which are never handed to Python to run.
"""

import ast
import keyword
import math
import re
import unicodedata
from collections.abc import Callable
from functools import cache

from nsm_gui.core.equations.evaluation import FUNCTIONS, GIVEN
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted

MAX_CHARACTERS = 2000
_MAX_DEPTH = 100

_OF_SEVERAL = ("min", "max")
_COMPARISONS = {"<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE}
_SIGNS = {
    "+": ast.Add,
    "-": ast.Sub,
    "−": ast.Sub,
    "*": ast.Mult,
    "·": ast.Mult,
    "×": ast.Mult,
    "/": ast.Div,
}
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[^\W\d]\w*|\*\*|[<>]=|\S")


class FormulaError(InputError):
    def __init__(self, cause: str, position: int) -> None:
        super().__init__(f"Character {position + 1} of the formula: {cause}.")
        self.position = position


def parse(source: str) -> tuple[ast.expr, dict[str, int]]:
    """The expression, and where each name first stands in it."""
    if len(source) > MAX_CHARACTERS:
        raise FormulaError(f"it is past the limit of {MAX_CHARACTERS:,} characters", MAX_CHARACTERS)
    parser = _Parser(source)
    return parser.finished(parser.terms(0)[0]), parser.names


@cache
def parse_provision(source: str) -> ast.expr:
    """Arithmetic, or a choice between formulas. ``none`` is a limit that does not apply."""
    parser = _Parser(source)
    return parser.finished(parser.choice())


@cache
def parse_condition(source: str) -> ast.expr:
    """Comparisons joined by ``and`` and ``or``. ``given(x)`` holds if x has a value."""
    parser = _Parser(source)
    return parser.finished(parser.condition())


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

    def finished(self, tree: ast.expr) -> ast.expr:
        if self.token:
            raise self.unexpected("an operator such as *")
        return tree

    def _accepts(self, word: str) -> bool:
        return self.token == word and bool(self._take())

    def choice(self) -> ast.expr:
        first = ast.Constant(math.inf) if self._accepts("none") else self.terms(0)[0]
        if not self._accepts("if"):
            return first
        test = self.condition()
        if not self._accepts("else"):
            raise self.unexpected("else")
        return ast.IfExp(test, first, self.choice())

    def condition(self) -> ast.expr:
        return self._joined("or", ast.Or(), lambda: self._joined("and", ast.And(), self._test))

    def _joined(self, word: str, joint: ast.boolop, part: Callable[[], ast.expr]) -> ast.expr:
        parts = [part()]
        while self._accepts(word):
            parts.append(part())
        return ast.BoolOp(joint, parts) if len(parts) > 1 else parts[0]

    def _test(self) -> ast.expr:
        """A bare name is a switch, such as the kind of product."""
        if self._accepts(GIVEN):
            return ast.Call(ast.Name(GIVEN), [self._atom(0)[0]], [])
        left, _ = self.terms(0)
        if self.token not in _COMPARISONS:
            return left
        return ast.Compare(left, [_COMPARISONS[self._take()]()], [self.terms(0)[0]])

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
