"""Reinforcement as a drawing writes it: "4 x 20", "3 #9", "2 x 20 + 2 x 16" or "12 @ 150"."""

import math
import re
from dataclasses import dataclass

from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import Values
from nsm_gui.core.notation import quoted
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.specimens.units import INCH

_US_BARS = {
    3: (0.375, 0.11), 4: (0.5, 0.2), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.6),
    8: (1.0, 0.79), 9: (1.128, 1.0), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25),
    18: (2.257, 4.0),
}  # fmt: skip
"""ASTM A615's nominal diameters and areas, in inches."""
_DIAMETERS = (4, 60)
_SPACINGS = (30, 1000)
_LONGEST, _MOST_BARS = 100, 500

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_DIAMETER_SIGN = r"[øØ⌀φΦϕ∅]|[THYDNB]|HA"
_SIZE = rf"(?:#\s*(?P<us>[0-9]+)|(?:(?:{_DIAMETER_SIGN})\s*)?(?P<mm>{_NUMBER})(?:\s*mm)?)"
_COUNTED = re.compile(
    rf"(?P<count>[0-9]+)\s*(?:[x×*]\s*|-\s*(?=#)|(?=#|{_DIAMETER_SIGN})){_SIZE}", re.IGNORECASE
)
_SPACED = re.compile(rf"{_SIZE}\s*@\s*(?P<spacing>{_NUMBER})\s*(?P<unit>mm|in|\")?", re.IGNORECASE)
_EXAMPLES = "write an area, or bars as in 4 x 20, 3 #9, 2 x 20 + 2 x 16 or 12 @ 150"


@dataclass(frozen=True)
class Bars:
    count: float
    """A slab's strip may hold part of a bar."""
    diameter: float
    area: float
    """Of them all."""


def bars_of(typed: str, width: float | None) -> tuple[Bars, ...]:
    """Diameters are in mm whatever the case's units. Spaced bars fill this width."""
    if len(typed) > _LONGEST:
        raise InputError(f"it is past the limit of {_LONGEST} characters")
    return tuple(_group(part.strip(), width) for part in typed.split("+"))


def tension_area(typed: str, values: Values) -> float:
    width = values.get("b")
    return _area(typed, None if isinstance(width, str) else width)


def stirrup_area(typed: str, _: Values) -> float:
    if "@" in typed:
        raise InputError(
            "give the legs of one stirrup, as in 2 x 8. Its spacing is another input, sw"
        )
    return _area(typed, None)


def _area(typed: str, width: float | None) -> float:
    return sum(group.area for group in bars_of(typed, width))


def _group(typed: str, width: float | None) -> Bars:
    match = _COUNTED.fullmatch(typed) or _SPACED.fullmatch(typed)
    if not match and re.fullmatch(_NUMBER, typed):
        parse_number(typed)
        raise InputError(f"{quoted(typed)} is text; {_EXAMPLES}. An area takes no quotation marks")
    if not match:
        raise InputError(f"{quoted(typed)} is not understood; {_EXAMPLES}")
    diameter, area = _size(match)
    count = float(match["count"]) if match.re is _COUNTED else _in_width(match, width)
    if not 0 < count <= _MOST_BARS:
        raise InputError(f"{quoted(typed)} must be from 1 to {_MOST_BARS} bars")
    return Bars(count, diameter, count * area)


def _size(match: re.Match[str]) -> tuple[float, float]:
    if match["us"]:
        if int(match["us"]) not in _US_BARS:
            raise InputError(f"there is no US bar #{match['us']}; they are #3 to #11, #14 and #18")
        diameter, area = _US_BARS[int(match["us"])]
        return diameter * INCH.size, area * INCH.size**2
    diameter, (least, most) = parse_number(match["mm"]), _DIAMETERS
    if not least <= diameter <= most:
        raise InputError(f"a bar’s diameter is in mm, from {least} to {most}, not {diameter:g}")
    return diameter, math.pi * diameter**2 / 4


def _in_width(match: re.Match[str], width: float | None) -> float:
    """The spacing of US bars is in inches, unless it says otherwise."""
    in_inches = match["unit"].lower() != "mm" if match["unit"] else bool(match["us"])
    spacing = parse_number(match["spacing"]) * (INCH.size if in_inches else 1)
    if not _SPACINGS[0] <= spacing <= _SPACINGS[1]:
        raise InputError(
            f"the spacing must be from {_SPACINGS[0]} to {_SPACINGS[1]} mm, not "
            f"{match['spacing']} {'in' if in_inches else 'mm'}"
        )
    if not width:
        raise InputError("bars at a spacing need the width")
    return width / spacing
