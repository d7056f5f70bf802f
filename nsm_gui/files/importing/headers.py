"""Which field a header names, and in what unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.spelling import is_one_of, keys, plain
from nsm_gui.core.specimens.units import PERCENT, Unit, find_unit

KEPT_SUFFIX = " (extra)"
"""Marks a user's own column whose header would otherwise be taken for a field."""
MULTIPLIED_SUFFIX = " (already in tf)"
"""Marks a number of plies, so that it is not multiplied in twice."""

QUALIFIERS = re.compile(
    r"predict|theor|calc|model|design|characteristic|nominal|cube|epoxy|adhesive|steel",
    re.IGNORECASE,
)

_BRACKETED = re.compile(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]\s*")
_BOUNDARY = re.compile(r"\s+in\s+|[\s,_/:]+")
_PERCENT = re.compile(r"(?<!\d)(?<!\d )%|\bpercent", re.IGNORECASE)
_LONGEST = 200


@dataclass(frozen=True)
class Match:
    field: Field
    vague: bool


@dataclass(frozen=True)
class Header:
    text: str
    """Both lines of a two-row header, and the unit from a units row."""
    parts: tuple[str, ...] = ()
    """Each line alone, with the unit."""

    def match(self, kind: Kind) -> Match | None:
        found = [match for part in self.parts if (match := _match(part, kind))]
        # Under "Predicted" or "Epoxy", a familiar name means something else.
        words = [word.casefold() for word in QUALIFIERS.findall(self.text)]
        found = [m for m in found if all(word in m.field.meaning.casefold() for word in words)]
        found[:0] = filter(None, [_match(self.text, kind)])
        return min(found, key=lambda match: match.vague, default=None)

    def unit(self, field: Field) -> Unit | str | None:
        """The unit named, text in its place that is no known unit, or None."""
        for name, tail, bracketed in _splits(_clean(self.text)):
            # "Lb" names a length before it names a pound.
            if not tail or (keys(tail) and _is_name(name, tail, field)):
                continue
            if unit := find_unit(tail):
                return unit
            if bracketed and not field.any_unit and tail.strip("-–— "):
                return tail
        return PERCENT if self.says_percent and suits(PERCENT, field) else None

    @property
    def says_percent(self) -> bool:
        return bool(_PERCENT.search(plain(self.text[:_LONGEST])))

    @cached_property
    def name(self) -> str:
        """Without its unit, or whatever else stands in brackets at its end."""
        bare = _clean(self.without_unit)
        bracketed = _BRACKETED.fullmatch(bare)
        return bracketed[1] if bracketed and bracketed[1] else bare

    @property
    def without_unit(self) -> str:
        named = (name for name, tail, _ in _splits(_clean(self.text)) if find_unit(tail))
        return next(named, self.text).strip()


def _clean(header: str) -> str:
    return plain(header[:_LONGEST]).lstrip("#% ").rstrip("*†‡: ")


def _splits(header: str) -> Iterator[tuple[str, str, bool]]:
    """Ways to read a header as (name, tail, whether the tail is in brackets)."""
    yield header, "", False
    if bracketed := _BRACKETED.fullmatch(header):
        yield bracketed[1], bracketed[2].removeprefix("in ").strip(), True
    else:
        for boundary in _BOUNDARY.finditer(header):
            yield header[: boundary.start()], header[boundary.end() :], False


def suits(unit: Unit, field: Field) -> bool:
    return field.any_unit or bool(field.unit and field.unit.dimension == unit.dimension)


def _is_spelling(name: str, field: Field) -> bool:
    return is_one_of(name, (field.name, field.meaning, *field.spellings, *field.vague_spellings))


def _is_name(name: str, tail: str, field: Field) -> bool:
    return _is_spelling(tail, field) or _is_spelling(f"{name} {tail}", field)


def _is_clear_name(name: str, field: Field) -> bool:
    if is_one_of(name, (field.name, field.meaning, *field.spellings)):
        return True
    compact = (key for key in keys(name) if key.isalnum())
    return bool(field.pattern) and any(re.fullmatch(field.pattern, key) for key in compact)


def _readings(header: str) -> Iterator[tuple[tuple[str, ...], Unit | None]]:
    """The name, whole or as words and a symbol side by side, and the unit after it."""
    for name, tail, bracketed in _splits(header):
        unit = find_unit(tail)
        if not tail or bracketed or unit:
            for first, second, _ in _splits(name):
                yield ((first, second) if second else (first,)), unit


@lru_cache(maxsize=20_000)
def _match(header: str, kind: Kind) -> Match | None:
    if header.endswith((KEPT_SUFFIX, MULTIPLIED_SUFFIX)):
        return None
    for field in kind.fields:
        if field.is_late and header == field.header:
            return Match(field, vague=False)
    vague = None
    for parts, unit in _readings(_clean(header)):
        for field in (field for field in kind.fields if not field.is_late):
            clear = [_is_clear_name(part, field) for part in parts]
            if all(
                c or is_one_of(p, field.vague_spellings) for c, p in zip(clear, parts, strict=True)
            ):
                if any(clear):
                    return Match(field, vague=False)
                if unit is None or suits(unit, field):
                    vague = vague or Match(field, vague=True)
    return vague
