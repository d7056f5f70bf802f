"""Moments and shears as steps, from a simple span or from the designer's own analysis.

A combination is one or more formulas in G, Q and I: the permanent action, the variable one and
the one at installation. The greatest of them counts.
"""

import ast
from collections import ChainMap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.equations.evaluation import Values, function_of
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.equations.roots import bracketed_root
from nsm_gui.core.equations.steps import Step, found, line
from nsm_gui.core.equations.trees import substitute, symbols_in
from nsm_gui.core.members.whole_beam.makeup import Makeup
from nsm_gui.core.specimens.units import KN, KNM, MM, Unit

Combination = tuple[str, ...]

_STATICS = "Statics of a simple span"
_SEARCH = "By search along the span"
_LOADS = {
    "G": ("Permanent", "g", "g_k", "G_"),
    "Q": ("Variable", "q", "q_k", "Q_"),
    "I": ("Installation", "i", "g_0", "G_i"),
}
"""The name, the subscript, the uniform load and the start of a point load's symbol."""


@dataclass(frozen=True)
class Effects:
    """The unfactored moments or shears at one section, or at either of two."""

    tag: str
    steps: tuple[Step, ...]
    places: tuple[tuple[tuple[str, str], ...], ...]
    """At each place, the symbols that stand for G, Q and I."""
    unit: Unit

    def symbol(self, load: str) -> str:
        return dict(self.places[0])[load]

    def formula(self, combination: Combination) -> ast.expr:
        options = [
            substitute(parse_provision(one), dict(place))
            for place in self.places
            for one in combination
        ]
        return ast.Call(ast.Name("max"), options, []) if len(options) > 1 else options[0]

    def combined(self, meaning: str, symbol: str, combination: Combination, clause: str) -> Step:
        return Step(meaning, symbol, self.formula(combination), self.unit, clause)


def _moment(load: str, points: tuple[int, ...], x: str) -> str:
    _, _, uniform, point = _LOADS[load]
    terms = (f" + {point}{n} * min({x}, a_{n}) * (L - max({x}, a_{n})) / L" for n in points)
    return f"{uniform} * {x} * (L - {x}) / 2{''.join(terms)}"


@cache
def moments_at(points: tuple[int, ...], tag: str, where: str) -> Effects:
    """At x_tag from the left support."""
    steps = {
        load: line(
            f"{name} moment{where}",
            f"M_{index}{tag} = {_moment(load, points, f'x_{tag}')}",
            KNM,
            _STATICS,
        )
        for load, (name, index, _, _) in _LOADS.items()
    }
    place = tuple((load, step.symbol) for load, step in steps.items())
    return Effects(tag, tuple(steps.values()), (place,), KNM)


_TYPED_MOMENTS = Effects("m", (), ((("G", "M_g"), ("Q", "M_q"), ("I", "M_i")),), KNM)
_TYPED_SHEARS = Effects("", (), ((("G", "V_g"), ("Q", "V_q")),), KN)
_MIDSPAN = line("Midspan", "x_m = L / 2", MM, _STATICS)


def greatest_moments(makeup: Makeup, tag: str, where: str, combination: Combination) -> Effects:
    """Without point loads every combination peaks at one section, whose tag is m."""
    if makeup.is_typed:
        return _TYPED_MOMENTS
    if not makeup.points:
        at = moments_at((), "m", " at midspan")
        return Effects(at.tag, (_MIDSPAN, *at.steps), at.places, KNM)
    diagram, at = Diagram(makeup.points, combination), moments_at(makeup.points, tag, where)
    meaning = f"Section with the greatest moment{where}, from the left support"
    position = found(meaning, f"x_{tag}", MM, _SEARCH, diagram.reads, diagram.peak)
    return Effects(tag, (position, *at.steps), at.places, KNM)


def shears_at(makeup: Makeup, tag: str, where: str, offset: str) -> Effects:
    """At ``offset`` from either support. A point load within it is not taken off."""
    return _TYPED_SHEARS if makeup.is_typed else _shears(makeup.points, tag, where, offset)


@cache
def _shears(points: tuple[int, ...], tag: str, where: str, offset: str) -> Effects:
    sides = {"l": (", left", "(L - a_{})"), "r": (", right", "a_{}")} if points else {"": ("", "")}
    steps: list[Step] = []
    places = []
    for side, (words, lever) in sides.items():
        for name, index, uniform, point in (_LOADS["G"], _LOADS["Q"]):
            terms = "".join(f" + {point}{n} * {lever.format(n)} / L" for n in points)
            equation = f"V_{index}{tag}{side} = {uniform} * (L / 2 - {offset}){terms}"
            steps.append(line(f"{name} shear {where}{words}", equation, KN, _STATICS))
        places.append((("G", steps[-2].symbol), ("Q", steps[-1].symbol)))
    return Effects(tag, tuple(steps), tuple(places), KN)


class Diagram:
    """A combination's moment along the span. Each of its formulas rises to one peak and falls."""

    def __init__(self, points: tuple[int, ...], combination: Combination) -> None:
        loads = {load: parse_provision(_moment(load, points, "x")) for load in _LOADS}
        trees = [substitute(parse_provision(one), loads) for one in combination]
        self._points, self._formulas = points, [function_of(tree) for tree in trees]
        self.reads = [name for tree in trees for name in symbols_in(tree) if name != "x"]

    def _curves(self, values: Values) -> Iterator[Callable[[Any], Array]]:
        loads = {name: values[name] for name in self.reads}

        def curve(formula: Callable[[Values], Array], x: Any) -> Array:
            return formula({**loads, "x": x})

        return (partial(curve, formula) for formula in self._formulas)

    def at(self, values: Values, x: Any) -> Array:
        return np.max([curve(x) for curve in self._curves(values)], axis=0)

    def corners(self, values: Values) -> Array:
        return np.sort([0, values["L"], *(values[f"a_{n}"] for n in self._points)])

    def _peak_of(self, curve: Callable[[Any], Array], values: Values) -> float:
        """Between two corners it is a parabola, which three points fix."""
        corners = self.corners(values)
        left, right = corners[:-1], corners[1:]
        first, middle, last = curve(left), curve((left + right) / 2), curve(right)
        share = 0.5 + (last - first) / (4 * (2 * middle - first - last))
        tops = left + (right - left) * np.clip(np.nan_to_num(share), 0, 1)
        candidates = np.concatenate([[values["L"] / 2], corners[1:-1], tops])
        moments = curve(candidates)
        return float(candidates[np.argmax(moments >= moments.max() * (1 - 1e-12))])

    def peak(self, values: Values) -> Any:
        peaks = np.array([self._peak_of(curve, values) for curve in self._curves(values)])
        return peaks[np.argmax(self.at(values, peaks))]

    def first_above(self, values: Values, moment: float) -> Any:
        """How near a support the moment is first exceeded. If it never is, the peak's distance."""
        span, distances = values["L"], []
        for curve in self._curves(values):
            peak = self._peak_of(curve, values)
            if curve(peak) > moment:
                supports = np.array([0, span])
                roots = bracketed_root(
                    lambda x, curve=curve: curve(x) - moment,  # type: ignore[misc]
                    supports,
                    np.full(2, peak),
                )
                distances += list(np.abs(roots - supports))
        if not distances:
            distances = [peak := self.peak(values), span - peak]
        return np.min(distances)

    def worse_end(self, values: Values, distance: Any) -> Any:
        """Where the moment is greatest within this distance of a support."""
        span, best, most = values["L"], np.zeros(()), np.full((), -np.inf)
        for curve in self._curves(values):
            peak = self._peak_of(curve, values)
            for x in (np.minimum(distance, peak), np.maximum(span - distance, peak)):
                moment = curve(x)
                best = np.where(moment > most * (1 + 1e-12), x, best)
                most = np.maximum(most, moment)
        return best[()]


def _searched(
    search: Callable[[Diagram, Values, Any], Any],
    meaning: str,
    symbol: str,
    makeup: Makeup,
    combination: Combination,
    sought: str,
) -> Step:
    """A step for one of a diagram's searches, which is given the value of the symbol ``sought``."""
    diagram = Diagram(makeup.points, combination)

    def find(values: Values) -> Any:
        return search(diagram, values, values[sought])

    return found(meaning, symbol, MM, _SEARCH, [*diagram.reads, sought], find)


first_above = partial(_searched, Diagram.first_above)
worse_end = partial(_searched, Diagram.worse_end)


def shear_envelope(
    points: tuple[int, ...], combination: Combination, values: Values, x: Array
) -> Iterator[Array]:
    """At x from the left support and then from the right, with variable loads only beyond x."""
    span = values["L"]
    for is_left in (True, False):
        permanent = values["g_k"] * (span / 2 - x)
        variable = values["q_k"] * (span - x) ** 2 / (2 * span)
        for n in points:
            distance = values[f"a_{n}"] if is_left else span - values[f"a_{n}"]
            share = (x <= distance) - distance / span
            permanent = permanent + values[f"G_{n}"] * share
            variable = variable + values[f"Q_{n}"] * np.maximum(share, 0)
        loads = ChainMap({"G": permanent, "Q": variable}, values)  # type: ignore[arg-type]
        yield np.max([function_of(parse_provision(one))(loads) for one in combination], axis=0)
