"""Whether a formula holds in any consistent units, or only in those it was fitted in."""

import ast
from collections.abc import Mapping
from functools import partial

import numpy as np

from nsm_gui.core.equations.evaluation import function_of
from nsm_gui.core.equations.folding import children, fold
from nsm_gui.core.equations.trees import is_number, symbols_in
from nsm_gui.core.specimens.units import INCH, KIP, Unit

Powers = tuple[float, float]
"""Of force and of length."""
Units = Mapping[str, Unit | None]

_PURE: Powers = (0, 0)
_POWERS: dict[str, Powers] = {
    "length": (0, 1),
    "area": (0, 2),
    "first moment": (0, 3),
    "second moment": (0, 4),
    "curvature": (0, -1),
    "force": (1, 0),
    "moment": (1, 1),
    "line force": (1, -1),
    "stress": (1, -2),
}
_TRIGONOMETRY = ("sin", "cos", "tan", "cot")


class _Unsound(Exception):
    pass


def powers_of(unit: Unit | None) -> Powers:
    return _POWERS.get(unit.dimension, _PURE) if unit else _PURE


def size_in_kips_and_inches(unit: Unit | None) -> float:
    force, length = powers_of(unit)
    return KIP.size**force * INCH.size**length


def is_sound(formula: ast.expr, result: Unit | None, units: Units) -> bool:
    try:
        with np.errstate(all="ignore"):  # an exponent may have no value
            found = fold(formula, children, partial(_powers, units))
    except _Unsound:
        return False
    return found is None or np.allclose(found, powers_of(result))


def takes_radians(formula: ast.expr, units: Units) -> bool:
    """Whether an angle is used as a number, and not just by a trigonometric function."""

    def takes(node: ast.expr, parts: list[bool]) -> bool:
        match node:
            case ast.Name(id=name):
                return is_angle(units.get(name))
            case ast.Call(func=ast.Name(id=name), args=[ast.Name()]) if name in _TRIGONOMETRY:
                return False
        return any(parts)

    return fold(formula, children, takes)


def is_angle(unit: Unit | None) -> bool:
    return unit is not None and unit.dimension == "angle"


def _powers(units: Units, node: ast.expr, parts: list[Powers | None]) -> Powers | None:
    """None for zero, which suits every unit."""
    known = [part or _PURE for part in parts]
    match node:
        case ast.Constant():
            return None if is_number(node, 0) else _PURE
        case ast.Name(id=name):
            return powers_of(units.get(name))
        case ast.BinOp(op=ast.Mult() | ast.Div() as sign):
            (a, b), (c, d) = known
            return (a + c, b + d) if isinstance(sign, ast.Mult) else (a - c, b - d)
        case ast.BinOp(_, ast.Pow(), exponent) if not symbols_in(exponent):
            return _raised(known[0], float(function_of(exponent)({})))
        case ast.Call(func=ast.Name(id="sqrt")):
            return _raised(known[0], 0.5)
        case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.UnaryOp() | ast.Compare():
            return _shared(parts)
        case ast.Call(func=ast.Name(id="min" | "max" | "abs")):
            return _shared(parts)
    return _shared([_PURE, *known])


def _raised(powers: Powers, exponent: float) -> Powers:
    return powers[0] * exponent, powers[1] * exponent


def _shared(found: list[Powers | None]) -> Powers | None:
    known = [powers for powers in found if powers is not None]
    if not all(np.allclose(powers, known[0]) for powers in known):
        raise _Unsound
    return known[0] if known else None
