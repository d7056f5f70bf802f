"""A formula laid out for any typesetter. Each writer walks the resulting tree."""

import ast
import html
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Literal, NamedTuple, TypeVar

from nsm_gui.core.equations.folding import children, fold
from nsm_gui.core.equations.parser import parse
from nsm_gui.core.equations.trees import unscoped
from nsm_gui.core.notation import Symbol, Text
from nsm_gui.core.numbers import significant

Shape = Literal[
    "symbol", "number", "word", "result", "operator", "row", "brackets", "fraction", "power", "root"
]
_Result = TypeVar("_Result")
_NO_BREAK, _WORD_JOINER = "\u00a0", "\u2060"
_SHORT_TERM = 19
"""So many letters fit the narrowest pane, with a symbol and an equals sign before them."""
_SCRIPT = 0.7
_OWN_LETTERS = {"brackets": 1, "root": 2, "fraction": 3}


@dataclass(frozen=True)
class Formula:
    """A node of the layout. Leaves carry ``value``; the other shapes carry ``parts``."""

    shape: Shape
    parts: tuple["Formula", ...] = ()
    value: str = ""

    def fold(self, combine: Callable[["Formula", list[_Result]], _Result]) -> _Result:
        return fold(self, attrgetter("parts"), combine)


_RELATIONS = {ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "="}


def equation(symbol: str, tree: ast.expr) -> Formula:
    return chain("=", lay_out(ast.Name(symbol)), lay_out(tree))


def parse_equation(source: str) -> Formula:
    return chain("=", *(lay_out(parse(side)[0]) for side in source.split("=")))


def chain(operator: str, *terms: Formula) -> Formula:
    parts = [part for term in terms for part in (Formula("operator", value=operator), term)]
    return Formula("row", tuple(parts[1:]))


def number(value: float, digits: int = 5) -> Formula:
    """In brackets if it is negative or has a power of ten, so that it can stand anywhere."""
    if math.isinf(value):
        return Formula("number", value="∞")
    written = f"{value:.{digits}g}" if abs(value) >= 1e7 else significant(value, digits)
    mantissa, _, exponent = written.replace("-", "−").partition("e")
    shown = Formula("number", value=mantissa)
    if exponent:
        power = Formula("number", value=str(int(exponent.replace("−", "-"))).replace("-", "−"))
        shown = chain("·", shown, Formula("power", (Formula("number", value="10"), power)))
    return Formula("brackets", (shown,)) if exponent or value < 0 else shown


def lay_out(node: ast.expr, numbers: Mapping[str, Formula] | None = None) -> Formula:
    """With the symbols in ``numbers`` replaced."""
    return fold(node, children, partial(_laid_out, numbers or {}))


def _laid_out(numbers: Mapping[str, Formula], node: ast.expr, parts: list[Formula]) -> Formula:
    def grouped(position: int, *looser: type[ast.operator]) -> Formula:
        child = children(node)[position]
        if isinstance(child, ast.UnaryOp) or (
            isinstance(child, ast.BinOp) and isinstance(child.op, looser)
        ):
            return Formula("brackets", (parts[position],))
        return parts[position]

    match node:
        case ast.Name(id=name) if name in numbers:
            return numbers[name]
        case ast.Name(id=name):
            return Formula("symbol", value=unscoped(name))
        case ast.Constant(value=int() | float() as value):
            return number(value, 6)
        case ast.Compare(ops=[relation]):
            return chain(_RELATIONS[type(relation)], *parts)
        case ast.BoolOp(op=joint):
            return chain("and" if isinstance(joint, ast.And) else "or", *parts)
        case ast.IfExp():
            test, body, otherwise = parts
            return chain("else", chain("if", body, test), otherwise)
        case ast.Call(func=ast.Name(id="sqrt")):
            return Formula("root", tuple(parts))
        case ast.Call(func=ast.Name(id=name)):
            listed = Formula("brackets", (chain(",", *parts),))
            return Formula("row", (Formula("word", value=name), listed))
        case ast.UnaryOp(op=ast.USub()):
            return Formula("row", (Formula("number", value="−"), grouped(0, ast.Add, ast.Sub)))
        case ast.BinOp(op=ast.Div()):
            return Formula("fraction", tuple(parts))
        case ast.BinOp(op=ast.Pow()):
            return Formula("power", (grouped(0, ast.operator), parts[1]))
        case ast.BinOp(op=ast.Mult()):
            return chain("·", grouped(0, ast.Add, ast.Sub), grouped(1, ast.Add, ast.Sub))
        case ast.BinOp(op=ast.Add()):
            return chain("+", parts[0], grouped(1))
        case ast.BinOp(op=ast.Sub()):
            return chain("−", parts[0], grouped(1, ast.Add, ast.Sub))
    raise ValueError(f"No layout for {ast.unparse(node)}")


def inline_html(formula: Formula) -> str:
    """The formula without stacked fractions, for a pane of any width.

    A line can end only before an operator or after a comma, and never within a short term.
    """
    return formula.fold(_unbroken).html


class _Run(NamedTuple):
    html: str
    letters: float
    """About how many it is wide."""


def _unbroken(formula: Formula, parts: list[_Run]) -> _Run:
    def raised(_exponent: Formula, power: str) -> str:
        # A line may otherwise end between a bracket and a sign or another bracket.
        is_loose = not parts[0].html.endswith(">") and power.startswith(("−", "(", "√"))
        # Qt would lower an exponent's subscript to the base's.
        level = power.replace("<sub>", "").replace("</sub>", "")
        return f"{_WORD_JOINER * is_loose}<sup>{level}</sup>"

    shown = _inline(lambda name: Symbol(name).html(), raised, formula, [p.html for p in parts])
    if formula.shape == "symbol":
        symbol = Symbol(formula.value)
        return _Run(shown, len(symbol.base) + _SCRIPT * len(symbol.subscript))
    if formula.shape == "operator":
        return _Run(_joint(formula.value), len(formula.value) + 1)
    if not parts:
        return _Run(shown, len(shown))
    letters = sum(part.letters for part in parts) + _OWN_LETTERS.get(formula.shape, 0)
    if letters <= _SHORT_TERM:
        return _Run(shown.replace(" ", _NO_BREAK), letters)
    return _Run(shown.replace(" / ", f" /{_NO_BREAK}"), letters)


def _joint(operator: str) -> str:
    """It stays with what follows. An equals sign also stays with what it defines."""
    if operator == ",":
        return ", "
    return f"{_NO_BREAK if operator == '=' else ' '}{html.escape(operator)}{_NO_BREAK}"


def inline_text(formula: Formula, greek: bool = False) -> str:
    def spelt(name: str) -> str:
        return Symbol(name).base + Symbol(name).subscript if greek else name

    def raised(exponent: Formula, power: str) -> str:
        return f"^({power})" if exponent.parts else f"^{power}"

    return formula.fold(partial(_inline, spelt, raised))


def in_words(formula: Formula) -> Text:
    """A formula without fractions, powers or brackets, as part of a sentence."""
    match formula.shape:
        case "symbol":
            return Text((Symbol(formula.value),))
        case "operator":
            return Text((" " if formula.value == "·" else f" {formula.value} ",))
        case "row":
            return Text(tuple(piece for part in formula.parts for piece in in_words(part).parts))
    return Text((inline_text(formula, greek=True),))


def _inline(
    symbol: Callable[[str], str],
    raised: Callable[[Formula, str], str],
    formula: Formula,
    parts: list[str],
) -> str:
    match formula.shape:
        case "symbol":
            return symbol(formula.value)
        case "number" | "word" | "result":
            return formula.value
        case "operator":
            return ", " if formula.value == "," else f" {formula.value} "
        case "row":
            return "".join(parts)
        case "brackets":
            return f"({parts[0]})"
        case "root":
            return f"√({parts[0]})"
        case "power":
            return parts[0] + raised(formula.parts[1], parts[1])
        case "fraction":
            return " / ".join(
                f"({line})" if part.shape in ("row", "fraction") else line
                for part, line in zip(formula.parts, parts, strict=True)
            )
