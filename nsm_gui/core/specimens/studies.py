"""Which study ran each test. A study stands for a laboratory."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nsm_gui.core.arrays import Indices, Strings, read_only
from nsm_gui.core.specimens.by_column import in_order, kept_with_column, texts_of
from nsm_gui.core.specimens.common_fields import SOURCE
from nsm_gui.core.specimens.kind import means_no_value
from nsm_gui.core.specimens.table import SpecimenTable

FEWEST_STUDIES = 3
UNNAMED = "(no study named)"
_ACCENTS = re.compile("[\u0300-\u036f]")
_WORDS = re.compile(r"\d+|[^\W\d_]+|[^\w\s.,;()\[\]&\-\u2010-\u2015]")
_JOINING = ("and", "et", "al")


@dataclass(frozen=True, eq=False)
class Studies:
    names: tuple[str, ...]
    """In an order that the order of the rows does not change. ``UNNAMED`` is always the first."""
    numbers: Indices
    """The position in ``names`` of each row's study."""

    def named_among(self, rows: Indices) -> int:
        return int(np.count_nonzero(np.bincount(self.numbers[rows])[1:]))

    def rows_of(self, number: int) -> Indices:
        return np.flatnonzero(self.numbers == number)


def studies_of(table: SpecimenTable) -> Studies:
    return _studies(table.columns[SOURCE.name])


@kept_with_column
def _studies(sources: Strings) -> Studies:
    cells, rows = texts_of(sources)
    keys, names = [_key(cell) for cell in cells], dict[str, str]()
    for key, cell in zip(keys, cells, strict=True):
        names[key] = min(names.get(key, cell), cell)
    names[""] = UNNAMED
    positions = {key: position for position, key in enumerate(in_order(list(names)))}
    numbers = np.array([positions[key] for key in keys], dtype=np.int64)[rows]
    return Studies(tuple(names[key] for key in positions), read_only(numbers))


@lru_cache(maxsize=5000)
def _key(source: str) -> str:
    """A study that is spelt in two ways would pass for two laboratories that agree."""
    if means_no_value(source):
        return ""
    written = _ACCENTS.sub("", unicodedata.normalize("NFKD", source)).casefold().strip()
    if number := re.fullmatch(r"0*(\d+)(\.0+)?", written):
        return number[1]
    words = [word for word in _WORDS.findall(written) if word not in _JOINING]
    return " ".join(words)
