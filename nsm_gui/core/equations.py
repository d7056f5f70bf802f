"""Equations written once, as arithmetic, and laid out for any typesetter.

``R_t = A_f * f_fu`` is parsed, never run. Each writer walks the resulting tree.
"""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from nsm_gui.core.notation import Symbol

Shape = Literal["symbol", "number", "operator", "row", "brackets", "fraction", "power", "root"]


@dataclass(frozen=True)
class Formula:
    """A node of the layout. Leaves carry ``value``; the other shapes carry ``parts``."""

    shape: Shape
    parts: tuple["Formula", ...] = ()
    value: str = ""


def parse_equation(source: str, numbers: Mapping[str, float] | None = None) -> Formula:
    """Lay out ``left = right``, with the symbols in ``numbers`` replaced by their values."""
    left, right = (
        _layout(ast.parse(side.strip(), mode="eval").body, numbers or {})
        for side in source.split("=")
    )
    return Formula("row", (left, Formula("operator", value="="), right))


def _layout(node: ast.expr, numbers: Mapping[str, float]) -> Formula:
    def bare(child: ast.expr) -> Formula:
        return _layout(child, numbers)

    def grouped(child: ast.expr, *looser: type[ast.operator]) -> Formula:
        if isinstance(child, ast.BinOp) and isinstance(child.op, looser):
            return Formula("brackets", (bare(child),))
        return bare(child)

    match node:
        case ast.Name(id=name) if name in numbers:
            return Formula("number", value=f"{numbers[name]:g}")
        case ast.Name(id=name):
            return Formula("symbol", value=name)
        case ast.Constant(value=int() | float() as number):
            return Formula("number", value=f"{number:g}")
        case ast.Call(func=ast.Name(id="sqrt"), args=[radicand]):
            return Formula("root", (bare(radicand),))
        case ast.BinOp(left, ast.Div(), right):
            return Formula("fraction", (bare(left), bare(right)))
        case ast.BinOp(left, ast.Pow(), right):
            return Formula("power", (grouped(left, ast.operator), bare(right)))
        case ast.BinOp(left, ast.Mult(), right):
            first, second = (grouped(side, ast.Add, ast.Sub) for side in (left, right))
            return Formula("row", (first, Formula("operator", value="·"), second))
        case ast.BinOp(left, ast.Add(), right):
            return Formula("row", (bare(left), Formula("operator", value="+"), bare(right)))
        case ast.BinOp(left, ast.Sub(), right):
            subtrahend = grouped(right, ast.Add, ast.Sub)
            return Formula("row", (bare(left), Formula("operator", value="−"), subtrahend))
    raise ValueError(f"No layout for {ast.unparse(node)}")


def inline_html(formula: Formula) -> str:
    """The formula on one line, for labels that cannot stack a fraction."""
    parts = [inline_html(part) for part in formula.parts]
    match formula.shape:
        case "symbol":
            return Symbol(formula.value).html()
        case "number":
            return formula.value
        case "operator":
            return f" {formula.value} "
        case "row":
            return "".join(parts)
        case "brackets":
            return f"({parts[0]})"
        case "root":
            return f"√({parts[0]})"
        case "power":
            return f"{parts[0]}<sup>{parts[1]}</sup>"
        case "fraction":
            return " / ".join(
                f"({html})" if part.shape in ("row", "fraction") else html
                for part, html in zip(formula.parts, parts, strict=True)
            )
