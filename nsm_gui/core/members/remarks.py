"""A design's warnings, each with how much it matters."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, auto

from nsm_gui.core.notation import Text, text


class Bearing(IntEnum):
    VERDICT = auto()
    """A condition of the verdict, or something of this member that may overturn it."""
    RULE = auto()
    """A doubt about the rule or its factors."""
    NOTE = auto()
    """What is taken on the safe side, or concerns another rule or a side result."""


@dataclass(frozen=True)
class Remark:
    words: Text
    bearing: Bearing


def on_the_verdict(template: str, *values: object) -> Remark:
    return Remark(text(template, *values), Bearing.VERDICT)


def on_the_rule(template: str, *values: object) -> Remark:
    return Remark(text(template, *values), Bearing.RULE)


def note(template: str, *values: object) -> Remark:
    return Remark(text(template, *values), Bearing.NOTE)


def ranked(remarks: Iterable[Remark]) -> tuple[Remark, ...]:
    return tuple(sorted(remarks, key=lambda remark: remark.bearing))
