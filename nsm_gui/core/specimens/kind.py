"""A kind of test is data: the importer, the editor and the checks all read it from here."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from nsm_gui.core.arrays import Array, Mask, Strings
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import Symbol, Text, as_text, listing, quoted, text
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.specimens.units import Unit

Cell = float | str


@dataclass(frozen=True)
class Choice:
    """One value of a category, such as a failure mode."""

    code: str
    meaning: str = ""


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
    choices: tuple[Choice, ...] = ()
    optional: bool = False
    """Left out of a saved file while the column is empty."""

    @property
    def header(self) -> str:
        return f"{self.name} [{self.unit.name}]" if self.unit else self.name

    @property
    def label(self) -> Text:
        return text("{}", Symbol(self.symbol)) if self.symbol else as_text(self.title or self.name)

    @property
    def empty(self) -> Cell:
        return math.nan if self.numeric else ""

    def read(self, typed: str) -> Cell:
        """The value that typed text stands for, or an error that gives the cause."""
        typed = typed.strip()
        if not typed:
            return self.empty
        if self.numeric:
            number = parse_number(typed)
            if number <= 0:
                raise InputError(f"{typed} is not above zero")
            return number
        if not self.choices:
            return typed
        for choice in self.choices:
            if typed.casefold() == choice.code.casefold():
                return choice.code
        codes = listing([choice.code for choice in self.choices], "or")
        raise InputError(f"{quoted(typed)} is not one of {codes}")


Columns = Mapping[str, Array]
"""Numeric columns in N, mm and MPa, with NaN where there is no value."""

Derivation = Callable[[Columns, Mapping[str, Strings]], Columns]
Rule = Callable[[Columns], Iterator[tuple[str, Mask, str]]]

SOURCE = Field("source", "The study that ran the test", title="Source")
SPECIMEN = Field("specimen", "The specimen's name", title="Specimen")
NOTE = Field("note", "A remark, such as why it is left out", title="Note", optional=True)
FAILURE_MODE = "failure_mode"


@dataclass(frozen=True)
class Kind:
    id: str
    name: str
    fields: tuple[Field, ...]
    measured: str
    """The field that holds the test result."""
    derive: Derivation | None = None
    """Gives values that follow from other cells; they stand in for empty ones."""
    rules: Rule | None = None
    """Yields (field, rows, reason) for combinations of cells that look wrong."""
