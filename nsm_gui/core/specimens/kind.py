"""A kind of test is data: the importer, the editor and the checks all read it from here."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from nsm_gui.core.arrays import Array, Mask, Strings
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import Symbol, Text, as_text, listing, quoted, text
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.specimens.spelling import is_one_of, is_spelt_as, names
from nsm_gui.core.specimens.units import Unit

Cell = float | str

MAX_CELL_TEXT = 32_000
"""Excel holds little more in a cell."""

_NO_VALUE = {
    "", "na", "n/a", "n.a.", "n.a", "n/a.", "nan", "null", "none", "nil", "nd", "n.d.", "nr",
    "n.r.", "n/r", "-", "--", "---", "–", "—", "−", "/", "?", ".", "…", "...", "missing", "unknown",
    "not reported", "not available", "not measured", "<na>", "无",
}  # fmt: skip


def means_no_value(written: str) -> bool:
    return written.strip().casefold() in _NO_VALUE


@dataclass(frozen=True)
class Choice:
    """One value of a category, such as a failure mode."""

    code: str
    meaning: str = ""
    spellings: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.code}: {self.meaning}" if self.meaning else self.code


@dataclass(frozen=True)
class Field:
    """A column of the table."""

    name: str
    meaning: str
    numeric: bool = False
    symbol: str = ""
    title: str = ""
    """The heading of a field that has no symbol."""
    unit: Unit | None = None
    usual: tuple[float, float] | None = None
    """Values outside this range, in ``unit``, are flagged but used."""
    lowest: str = "positive"
    """What a valid number is: ``positive``, ``zero`` or more, or ``any``."""
    choices: tuple[Choice, ...] = ()
    optional: bool = False
    """Files often lack it, and a saved file leaves it out while it is empty."""
    spellings: tuple[str, ...] = ()
    vague_spellings: tuple[str, ...] = ()
    """Headers that are taken for this field only when no column has a clearer one."""
    pattern: str = ""
    """A regular expression for more headers, in lower case without spaces or punctuation."""
    phrases: tuple[str, ...] = ()
    """Headers in any order of words, taken only if the values fit too; see ``phrases.py``."""
    unlike: str = ""
    """As ``pattern``, for other quantities of the same unit and size. None is ever proposed."""
    usual_words: str = ""
    """For free text, a regular expression that its cells usually match."""
    rival_spellings: tuple[str, ...] = ()
    """Another field's symbols, which some authors use for this one."""
    companion: str = ""
    """A field that is of no use without this one."""
    other_units: tuple[Unit, ...] = ()
    """Units that the values may be in when the header names none."""
    zero_is_none: bool = False
    """People write 0 for a part that the specimen does not have."""
    part: str = ""
    """The field that tells whether it has that part. Where it has, 0 is invalid."""
    any_unit: bool = False
    """The file decides what quantity this is. All such fields of a table share one unit."""
    repeatable: bool = False
    """Several columns may fill it. Each is then a field called ``name label``."""
    extra: bool = False
    """A column of the user's that the kind knows nothing about."""
    is_late: bool = False
    """Its kind gained it after a release, so it takes only a column that no other field wants.
    In an exported table that column must have its very header."""
    interpret: Callable[[str], str | None] | None = None
    """In place of the choices' spellings: a code, "" for none, or None if it is unknown."""

    def __hash__(self) -> int:
        return hash(self.name)  # every look-up of a table's models hashes all its fields

    @property
    def header(self) -> str:
        return f"{self.name} [{self.unit.name}]" if self.unit else self.name

    @property
    def label(self) -> Text:
        return text("{}", Symbol(self.symbol)) if self.symbol else as_text(self.title or self.name)

    @property
    def described(self) -> str:
        """The meaning, for the middle of a sentence."""
        return self.meaning[0].lower() + self.meaning[1:]

    @property
    def middle(self) -> float:
        """A positive value well inside the usual range."""
        low, high = self.usual or (1, 1)
        return math.sqrt(low * high) if low > 0 else high / 2

    @property
    def empty(self) -> Cell:
        return math.nan if self.numeric else ""

    def too_low(self, numbers: Array) -> Mask:
        if self.lowest == "any":
            return numbers < -math.inf
        return numbers <= 0 if self.lowest == "positive" else numbers < 0

    def why_too_low(self, written: str) -> str:
        return f"{written} is {'not above zero' if self.lowest == 'positive' else 'negative'}"

    def read(self, typed: str) -> Cell:
        """The value that typed text stands for, or an error that gives the cause."""
        typed = typed.strip()
        if len(typed) > MAX_CELL_TEXT:
            raise InputError(f"the text is longer than the limit of {MAX_CELL_TEXT:,} characters")
        if not (self.numeric or self.choices):
            return typed
        if means_no_value(typed):
            return self.empty
        if self.numeric:
            number = parse_number(typed)
            if number == 0 and self.zero_is_none:
                return self.empty
            if self.too_low(number):  # type: ignore[arg-type]
                raise InputError(self.why_too_low(typed))
            return number
        if (code := (self.interpret or self._code)(typed)) is not None:
            return code
        codes = listing([choice.code for choice in self.choices], "or")
        raise InputError(f"{quoted(typed)} is not one of {codes}")

    def _code(self, typed: str) -> str | None:
        spellings = {c.code: (c.code, c.meaning, *c.spellings) for c in self.choices}
        alike = [code for code, known in spellings.items() if is_one_of(typed, known)]
        if len(alike) > 1:
            alike = [code for code in alike if is_spelt_as(typed, spellings[code])]
        return alike[0] if len(alike) == 1 else None


def quantity(
    name: str,
    symbol: str,
    unit: Unit,
    usual: tuple[float, float],
    meaning: str,
    spellings: str = "",
    vague: str = "",
    *,
    optional: bool = False,
    other_units: tuple[Unit, ...] = (),
    lowest: str = "positive",
    phrases: str = "",
) -> Field:
    """A measured quantity. Its spellings and phrases are parted by commas."""
    return Field(
        name,
        meaning,
        numeric=True,
        symbol=symbol,
        unit=unit,
        usual=usual,
        lowest=lowest,
        optional=optional,
        spellings=(meaning, *names(spellings)),
        vague_spellings=names(vague),
        phrases=names(phrases),
        other_units=other_units,
    )


def none_if_zero(field: Field, part: str = "") -> Field:
    return replace(field, zero_is_none=True, part=part)


def extra_field(header: str, numeric: bool) -> Field:
    return Field(header, "A column of your own", numeric=numeric, lowest="any", extra=True)


@dataclass(frozen=True)
class Oversight:
    """A column that matters, but that no field can take as it stands."""

    header: str
    """A regular expression, in lower case without spaces or punctuation but a prime at its end."""
    consequence: str
    unless: str = ""
    """A field that makes up for it."""
    cell: str = ""
    """What a cell that matters looks like, if not anything but 0 and no."""


Columns = Mapping[str, Array]
"""Numeric columns in N, mm and MPa, with NaN where there is no value."""
Categories = Mapping[str, Strings]


@dataclass(frozen=True, eq=False)
class Kind:
    id: str
    name: str
    fields: tuple[Field, ...]
    measured: str
    """The field that holds the test result."""
    derive: Callable[[Columns, Categories], Columns] | None = None
    """Gives values that follow from other cells; they stand in for empty ones."""
    derived_from: tuple[str, ...] = ()
    """The fields that ``derive`` reads, besides those that it gives."""
    derivation: str = ""
    """What ``derive`` does, for the user."""
    assumes: bool = False
    """Derived values are assumptions, which every result must state."""
    rules: Callable[[Columns, Categories], Iterator[tuple[str, Mask, str]]] | None = None
    """Yields (field, rows, reason) for combinations of cells that look wrong."""
    conventions: Callable[[Columns], Iterator[str]] | None = None
    """Yields what an import must say, where authors mean different things by one name."""
    oversights: tuple[Oversight, ...] = ()
    strength: str = ""
    """The field by which a strengthened specimen is compared with its series' reference."""

    @property
    def measured_field(self) -> Field:
        return next(field for field in self.fields if field.name == self.measured)
