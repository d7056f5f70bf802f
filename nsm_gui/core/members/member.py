"""What a member tells the provisions and the engine about itself."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from nsm_gui.core.arrays import Array, Strings
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.steps import Requirement, Step
from nsm_gui.core.errors import InputError
from nsm_gui.core.materials import MEAN_OVER_CHARACTERISTIC, Level
from nsm_gui.core.mechanics.section import Section
from nsm_gui.core.members.case import Given, Input
from nsm_gui.core.members.concrete import FROM_MEAN
from nsm_gui.core.members.detailing import DetailingRule
from nsm_gui.core.members.remarks import Remark
from nsm_gui.core.members.sketch import Sketch
from nsm_gui.core.notation import Text
from nsm_gui.core.specimens.common_fields import FIBRE, TECHNIQUE
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.spelling import is_one_of
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import Unit

Side = Literal["below", "above", ""]


@dataclass(frozen=True)
class Strengths:
    """Which strengths go into a provision, whose steps are written for a test's own."""

    level: Level
    words: str
    takes: Mapping[str, str] = field(default_factory=dict)
    """For a symbol of the steps, the one that stands in its place."""
    steps: tuple[Step, ...] = ()
    """They define those that the member does not."""


@dataclass(frozen=True, eq=False)
class Specimens:
    """How the rows of a table give the terms that a provision reads."""

    kind: Kind
    steps: tuple[Step, ...] = ()
    takes: Mapping[str, str] = field(default_factory=dict)
    """As in ``Strengths``. It holds in a design too, unless its format says otherwise."""
    zero_if_empty: tuple[str, ...] = ()
    """Symbols of what a member may simply not have, such as top bars."""
    unusual: tuple[str, ...] = ()
    """Optional symbols that a model's description leaves out, to stay short."""
    own_columns: Mapping[str, str] = field(default_factory=dict)
    """The symbols of columns that the kind does not know."""

    @property
    def symbols(self) -> dict[str, str]:
        """By field."""
        return {f.name: f.symbol or f.name for f in self.kind.fields} | dict(self.own_columns)


@dataclass(frozen=True, eq=False)
class Tested:
    """An input that earns no credit beyond the range of the tests behind a factor."""

    name: str
    meaning: str
    unit: Unit | None
    symbols: Mapping[str, float]
    """The terms of a design that stand for it, each with what it exceeds the tests' by."""
    fields: tuple[str, ...]
    """It is held to the range if the model takes these."""
    of_tests: Callable[[SpecimenTable], Array]
    weaker: Side = "below"
    """The side of the tests on which a user's formula that ignores it says nothing."""
    vital: bool = False
    """The same holds for a calibrated guideline."""
    in_proportion: bool = False
    """Below the tests, the resistance falls at least as fast as it does."""
    offset_meaning: str = ""
    """Of a term that differs from the tests' field."""
    through: tuple[str, ...] = ()
    """Fields that a design derives from it, so that a model of those takes it too."""

    @property
    def noun(self) -> str:
        """Its meaning inside a sentence."""
        return self.meaning[0].lower() + self.meaning[1:]

    def is_among(self, fields: Set[str]) -> bool:
        return fields >= set(self.fields) or not fields.isdisjoint(self.through)


def range_of(kind: Kind, name: str, *symbols: str, empty: float = math.nan, **more: Any) -> Tested:
    """A field. ``empty`` is what a test without a value counts as."""
    column = next(one for one in kind.fields if one.name == name)
    return Tested(
        name,
        column.meaning,
        column.unit,
        dict.fromkeys(symbols or (column.symbol,), 0.0),
        (name,),
        lambda table: np.nan_to_num(table.values(name), nan=empty),
        **more,
    )


def concrete_range(kind: Kind) -> Tested:
    mean = range_of(kind, "fcm", vital=True)
    symbols = {**mean.symbols, "f_ck": -MEAN_OVER_CHARACTERISTIC}
    return replace(mean, symbols=symbols, through=("fctm",), offset_meaning=FROM_MEAN.meaning)


def stated_fibres(table: SpecimenTable) -> Strings:
    """From a column of the user's too. Wherever a row names another fibre, it is not carbon."""
    spellings = (FIBRE.name, *FIBRE.spellings)
    words = [
        f.name
        for f in table.fields
        if not f.numeric and (f.extra or f.name in (FIBRE.name, TECHNIQUE.name))
    ]
    named = [name for name in words if is_one_of(name.partition("(")[0], spellings)]
    stated = np.full(len(table), "", dtype=object)
    for name in dict.fromkeys((*named, *words)):
        cells = table.columns[name].tolist()
        read = {cell: _fibre(cell) if name in named else _other_fibre(cell) for cell in set(cells)}
        if any(read.values()):
            said = np.array([read[cell] for cell in cells], dtype=object)
            stated = np.where(stated == "", said, stated)
    return stated


def _fibre(cell: str) -> str:
    try:
        return str(FIBRE.read(cell))
    except InputError:
        return cell


def _other_fibre(cell: str) -> str:
    """In a label, not in a paper's title."""
    found = re.search(r"[gba]frp|glass|basalt|aramid", cell.casefold()) if len(cell) < 40 else None
    return _fibre(found[0]) if found else ""


@dataclass(frozen=True)
class Category:
    """A design needs tests of its own kind."""

    name: str
    of_case: Callable[[Given], str]
    of_tests: Callable[[SpecimenTable], Strings]
    """Empty where a test does not say."""
    presumed: str = ""
    """What tests that do not say are taken to cover, with a warning."""


FIBRES = Category("fibre", lambda given: given.words["fibre"], stated_fibres, "carbon")


@dataclass(frozen=True)
class Reported:
    """A result besides the resistance."""

    key: str
    label: str
    symbol: str
    """Empty in a member, for what only its provisions can define."""
    unit: Unit | None


@dataclass(frozen=True)
class Need:
    """The least value of one input with which the member passes."""

    key: str
    label: str
    input: str
    most: Callable[[Given], float] = lambda _: math.inf
    """Where the member allows less than the input's own limit."""


@dataclass(frozen=True, eq=False)
class Varied:
    """One input varied, to plot the resistances against the term ``symbol``."""

    input: str
    values: Array
    label: Text
    symbol: str
    unit: Unit
    only_where_valid: bool = False


class Member(ABC):
    title: str
    not_checked: str
    tests: Specimens
    steps: tuple[Step, ...]
    """From the inputs to the terms that provisions read, and from ``resistance`` onwards."""
    aliases: Mapping[str, str] = {}
    """Terms that are simply another symbol in a design."""
    resistance: str
    """The symbol that a rule's result is given."""
    carries: Requirement
    """The demand against the whole resistance."""
    characteristic: Strengths
    """For a typed global factor."""
    as_calibrated: Strengths
    """For a calibrated global factor."""
    ranges: tuple[Tested, ...]
    categories: tuple[Category, ...] = ()
    failure_modes: tuple[str, ...] = ()
    """Those that a rule's tests must cover, if they were chosen by their mode."""
    reports: tuple[Reported, ...] = ()
    needs: tuple[Need, ...]
    fails_without_frp: str = ""

    @abstractmethod
    def known(self, given: Given) -> dict[str, float]:
        """The inputs by symbol. Raises ``CaseError`` for a shape that cannot even be drawn."""

    def described(self, given: Given) -> list[Input]:
        """The inputs behind ``known``."""
        return list(given.inputs.values())

    @abstractmethod
    def sketch(self, given: Given, terms: Values) -> Sketch: ...

    @abstractmethod
    def varied(self, given: Given) -> Varied: ...

    def can_be_built(self, given: Given) -> tuple[Requirement, ...]:
        """Each compares what is needed with what there is."""
        return ()

    def detailing(self, given: Given, terms: Values) -> tuple[DetailingRule, ...]:
        return ()

    def provisos(self, given: Given) -> Iterator[str]:
        """What a pass takes for granted."""
        yield from ()

    def cautions(self, given: Given, terms: Values) -> Iterator[Remark]:
        yield from ()

    def beside_unstrengthened(
        self, result: str, plain: Section | None, factor: str | None
    ) -> tuple[Step, ...]:
        """Steps that end in ``resistance``, for a member that resists without its FRP too."""
        return ()

    def ignores_frp(self, terms: Values) -> Any:
        return False
