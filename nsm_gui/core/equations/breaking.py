"""Breaks a long formula into lines, so that it need never be shrunk to fit a page."""

from collections.abc import Iterable, Iterator

from nsm_gui.core.equations.layout import Formula, number
from nsm_gui.core.notation import Symbol

PAGE = 41.0
"""The width of a page's text, in ems, with room for what ``width`` cannot know of a font."""

_SCRIPT = 0.72
_RELATIONS = ("=", "⇒")


def width(formula: Formula) -> float:
    """In ems, a little too wide if anything."""
    parts = [width(part) for part in formula.parts]
    match formula.shape:
        case "symbol":
            symbol = Symbol(formula.value)
            return 0.75 * len(symbol.base) + 0.42 * len(symbol.subscript)
        case "operator":
            return {"·": 0.75, ",": 0.5}.get(formula.value, 0.7 + 0.65 * len(formula.value))
        case "row":
            return sum(parts)
        case "brackets" | "root":
            return parts[0] + 1.3
        case "fraction":
            return max(parts) + 0.3
        case "power":
            return parts[0] + _SCRIPT * parts[1]
    return 0.53 * len(formula.value)


def side_by_side(formulas: Iterable[Formula], room: float = 0.75 * PAGE) -> list[Formula]:
    """Short formulas share a line."""
    gap, lines = Formula("number", value=",\u2003\u2003"), list[Formula]()
    for formula in formulas:
        if lines and width(shared := Formula("row", (lines[-1], gap, formula))) <= room:
            lines[-1] = shared
        else:
            lines.append(formula)
    return lines


def broken(formula: Formula, room: float = PAGE) -> list[Formula]:
    """Breaks before an equals sign where that is enough, and else before any operator."""
    lines: list[list[Formula]] = [[]]
    for side in _split_before(formula.parts if formula.shape == "row" else (formula,), _RELATIONS):
        whole = Formula("row", tuple(side))
        groups = [side]
        if width(whole) > room:
            groups = _split_before(tuple(_pieces(whole, room - 2)), None)
            lines += [[]] * (len(lines[-1]) > 1)  # a lone symbol stays with what it equals
        for group in groups:
            if lines[-1] and sum(map(width, [*lines[-1], *group])) > room:
                lines.append([])
            lines[-1] += group
    return [Formula("row", tuple(line)) for line in lines]


def _split_before(
    parts: tuple[Formula, ...], operators: tuple[str, ...] | None
) -> list[list[Formula]]:
    """Before each of ``operators``, or before any operator but a comma and after a comma."""
    groups: list[list[Formula]] = [[]]
    for part in parts:
        is_joint = part.shape == "operator" and (
            part.value in operators if operators else part.value != ","
        )
        after_comma = not operators and groups[-1] and groups[-1][-1].value == ","
        if groups[-1] and (is_joint or after_comma):
            groups.append([])
        groups[-1].append(part)
    return groups


def _pieces(formula: Formula, room: float) -> Iterator[Formula]:
    """What is too wide for a line is opened up and written along it."""

    def bracketed(inner: Formula) -> Iterator[Formula]:
        yield Formula("number", value="(")
        yield from _pieces(inner, room - 0.6)
        yield Formula("number", value=")")

    if formula.shape == "row":
        for part in formula.parts:
            yield from _pieces(part, room)
    elif width(formula) <= room - 3 or not formula.parts:
        yield formula
    elif formula.shape == "brackets":
        yield from bracketed(formula.parts[0])
    elif formula.shape == "root":
        *inside, close = bracketed(formula.parts[0])
        yield from (*inside, Formula("power", (close, number(0.5))))
    else:
        yield from bracketed(formula.parts[0])
        yield Formula("operator", value="/" if formula.shape == "fraction" else "^")
        yield from bracketed(formula.parts[1])
