"""How a beam was strengthened, from the words that people write for it."""

import re
from collections.abc import Callable, Mapping
from copy import copy
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nsm_gui.core.arrays import Mask, Strings
from nsm_gui.core.specimens.by_column import cells_equal, kept_with_column, texts_of
from nsm_gui.core.specimens.common_fields import NSM_WORDS, TECHNIQUE
from nsm_gui.core.specimens.kind import means_no_value
from nsm_gui.core.specimens.spelling import plain
from nsm_gui.core.specimens.table import SpecimenTable


class Technique(Enum):
    UNSTATED = "not stated"
    UNKNOWN = "not understood"
    NONE = "reference beam"
    NSM = "NSM"
    EBR = "EBR"
    U = "U strips"
    SIDES = "side bonded"
    WRAP = "fully wrapped"
    ANCHORED = "anchored"
    EMBEDDED = "embedded through the section"
    STEEL = "strengthened with steel"
    MORTAR = "textile in mortar"
    FASTENED = "fastened or unbonded"
    PRESTRESSED = "prestressed"
    HYBRID = "NSM together with EBR"


WRAPS = {"U": Technique.U, "sides": Technique.SIDES, "full": Technique.WRAP, "NSM": Technique.NSM}
"""By the codes of a shear table's field for the wrap."""


class Reading(NamedTuple):
    technique: Technique
    is_whole: bool = True
    """False if there are more words, which might change the meaning."""


_Words = tuple[tuple[Technique, str], ...]

_REFERENCE = re.compile(
    r"(none|r|ref|reference|control|ctrl|virgin|(un|non|not) ?strengthened"
    r"|(no|without) ([abcg]?frp|strengthening)|未加固|对比梁?)( beam| specimen)?( ?\d+)?"
)
_DENIED = re.compile(
    r"\b(no|not|non|un|without) ?(end |mechanical )?(anchor|stirrup|pre ?stress)\w*|无锚固?"
)
_SAYS_NOTHING = re.compile(
    r"\b([abcg]?frp|carbon|glass|basalt|aramid|fib(re|er)|sheet|strip|laminate|plate|fabric|bar"
    r"|rod|ply|plies|layer|continuous|discrete|spaced|vertical|inclined|diagonal|deg|degree|mm"
    r"|shaped?|type|scheme|bond(ed|ing)?|wet|lay ?up|pre ?cured|pultruded|epoxy|shear|flexural"
    r"|strengthen(ed|ing)|reinforce(d|ment)|with|and|on|in|of|at|the|only|\d+ x|\d+)s?\b|[形型]"
)
_EXTERNAL = r"\beb(r|frp)?\b|\bexternal(ly)?\b|外贴"
_PRESTRESSED = r"pre ?stress|(pre|post) ?tension|预应力"
_OTHER_SYSTEMS: _Words = (
    (Technique.EMBEDDED, r"\bets\b|\bde\b(?! \w)|embed"),
    (Technique.MORTAR, r"\b(frcm|trm|trc|srg)\b|mortar|cementitious"),
    (Technique.FASTENED, r"\bmf\b|fastened|unbonded"),
    (Technique.PRESTRESSED, _PRESTRESSED),
)
_SCHEMES: _Words = (
    (Technique.U, r"\bu[jws]?\b|\bu(wrap|jacket|strip|shape)\w*|\b(3|three) (side|face)[sd]?\b"),
    (
        Technique.WRAP,
        r"\b(f|w|o|[fc]w|full?y?|complete(ly)?|closed|total(ly)?|fullwrap\w*)\b|\ball a?round\b"
        r"|\b(4|four|all) (side|face)[sd]?\b|全包|封闭|环包",
    ),
    (
        Technique.SIDES,
        r"\b((2|two|both) )?(side[sd]?|lateral)\b|\b(2|two|both) faces\b|\b(s|ss|sb|ii)\b|侧面?",
    ),
)
_WRAPPED = r"\bwrap(s|ped|ping)?\b"
_ANCHORS = r"anchor|spike|bolt|锚"


def _words(written: str) -> str:
    """In lower case, parted by spaces. A star or a plus is kept, as it marks a variant."""
    lowered = plain(written[:200]).casefold().replace("∪", "u")
    lowered = re.sub(r"\bw/(?=\s|[a-z]{3})", "with ", re.sub(r"\bw/o\b", "without", lowered))
    return " ".join(re.findall(r"[a-z]+|\d+|[^\W\d_a-z]+|[*+†]", lowered))


def _other_than_bonded(words: str) -> Technique | None:
    if re.search(NSM_WORDS, words):
        return Technique.NSM
    return next((name for name, said in _OTHER_SYSTEMS if re.search(said, words)), None)


def _rest(words: str, *known: str) -> str:
    return _SAYS_NOTHING.sub("", re.sub("|".join(known), " ", words)).strip()


def _unnamed(words: str, rest: str) -> Reading:
    """A bare number is somebody's code for a technique."""
    is_code = re.fullmatch(r"(type |scheme )?[\d ]*\d", words)
    return Reading(Technique.UNKNOWN if rest or is_code else Technique.UNSTATED)


def _is_reference(written: str) -> bool:
    return bool(_REFERENCE.fullmatch(_words(written)))


@lru_cache(maxsize=5000)
def in_shear(written: str) -> Reading:
    if _is_reference(written):
        return Reading(Technique.NONE)
    words = _DENIED.sub(" ", "" if means_no_value(written) else _words(written))
    if other := _other_than_bonded(words):
        return Reading(other)
    words, schemes = re.sub(r"\bfull (depth|height|length)\b", " ", words), []
    for scheme, said in _SCHEMES:
        words, found = re.subn(said, " ", words)
        schemes += [scheme] * bool(found)
    # After a U or a side, "wrap" only says that it is a fabric.
    schemes = schemes or [Technique.WRAP] * bool(re.search(_WRAPPED, words))
    if len(schemes) > 1:
        return Reading(Technique.UNKNOWN)
    if schemes and schemes != [Technique.U]:
        return Reading(schemes[0])
    if re.search(_ANCHORS, words):
        return Reading(Technique.ANCHORED)
    if schemes:
        return Reading(Technique.U, not _rest(words, _EXTERNAL, _WRAPPED, r"jacket\w*|stirrups?"))
    if re.search(r"\bsteel\b|^stirrups?$", words):
        return Reading(Technique.STEEL)
    return _unnamed(words, _rest(words, _EXTERNAL))


def wrap_code(written: str) -> str | None:
    """Empty for a reference beam, and None unless every word is understood."""
    codes = {Reading(Technique.NONE): ""} | {Reading(one): code for code, one in WRAPS.items()}
    return codes.get(in_shear(written))


@lru_cache(maxsize=5000)
def in_bending(written: str) -> Reading:
    if _is_reference(written):
        return Reading(Technique.NONE)
    words = _DENIED.sub(" ", "" if means_no_value(written) else _words(written))
    other, is_external = _other_than_bonded(words), bool(re.search(_EXTERNAL, words))
    if re.search(_PRESTRESSED, words):
        return Reading(Technique.PRESTRESSED)
    if other is Technique.NSM or re.search(r"embed|\bsl[io]t|inlaid|嵌", words):
        return Reading(Technique.HYBRID if is_external else Technique.NSM)
    if other:
        return Reading(other)
    if re.search(r"\bsteel (plate|bar|strip)", words):
        return Reading(Technique.STEEL)
    # Anchors at the ends leave it a bonded plate.
    rest = _rest(words, _EXTERNAL, r"soffit|bottom|\b(end|u|wraps?)\b|anchor\w*")
    if is_external:
        return Reading(Technique.EBR, "+" not in rest and "hybrid" not in rest)
    return _unnamed(words, rest)


class Readings:
    """A table's column of techniques. Each distinct text is read once."""

    def __init__(self, column: Strings, read: Callable[[str], Reading]) -> None:
        cells, self._which = texts_of(column)
        self._readings = [read(cell) for cell in cells]

    def completed(self, codes: Strings, meanings: Mapping[str, Technique]) -> "Readings":
        """With each row's code where it is not stated. What is not understood stays so."""
        is_open = self.say(Technique.UNSTATED)
        if not is_open.any():
            return self
        whole = copy(self)
        whole._which, whole._readings = self._which.copy(), list(self._readings)
        for code, technique in meanings.items():
            if (rows := is_open & cells_equal(codes, code)).any():
                whole._which[rows] = len(whole._readings)
                whole._readings.append(Reading(technique))
        return whole

    def say(self, *techniques: Technique) -> Mask:
        return np.array([r.technique in techniques for r in self._readings], bool)[self._which]

    def others(self, *techniques: Technique) -> list[Technique]:
        """Those that occur, besides these."""
        found = {reading.technique for reading in self._readings}
        return [one for one in Technique if one in found and one not in techniques]

    @property
    def are_partial(self) -> Mask:
        return np.array([not r.is_whole for r in self._readings], bool)[self._which]


_kept_readings = kept_with_column(Readings)


def readings(table: SpecimenTable, read: Callable[[str], Reading]) -> Readings:
    """Kept, as every model of a table asks."""
    return _kept_readings(table.columns[TECHNIQUE.name], read)
