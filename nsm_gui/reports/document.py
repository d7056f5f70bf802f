"""What a report is made of, whatever the file format."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from nsm_gui.core.equations.breaking import PAGE, broken
from nsm_gui.core.equations.layout import Formula, chain
from nsm_gui.core.notation import Text, as_text
from nsm_gui.core.project import ReportDetails
from nsm_gui.figures.plot import Plot
from nsm_gui.version import APP_NAME, __version__

Words = Text | str

FIGURE_MM = (84.0, 62.0)
ALARMS = ("FAIL", "NOT MET", "Waived: FAILS", "BAD INPUT")
"""A cell that holds one of these stands out."""
CALLOUT_FILLS = {"warning": "FDF1DC", "pass": "DFF3EA", "fail": "FBE3DF", "conditional": "FFD68A"}


@dataclass(frozen=True)
class Number:
    """A table cell that a spreadsheet can keep as a number."""

    value: float
    shown: str


TableCell = Words | Number


@dataclass(frozen=True)
class Heading:
    words: Words
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    words: Words
    style: Literal["body", "note", "warning", "pass", "conditional", "fail"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: tuple[Words, ...]


@dataclass(frozen=True)
class Equation:
    formula: Formula


@dataclass(frozen=True)
class Calculation:
    """symbol = formula = numbers = result, with what it is and where it comes from."""

    meaning: str
    sides: tuple[Formula, ...]
    result: Number | str
    unit: str
    source: str
    joint: str = "="
    """A comparison has "⇒" between its sides, and a word for its result."""

    @property
    def outcome(self) -> str:
        return f"{cell_words(self.result)} {self.unit}".strip().replace(" °", "°")

    @property
    def formula(self) -> Formula:
        """Without the result."""
        return chain(self.joint, *self.sides)

    def lines(self, room: float = PAGE) -> list[Formula]:
        return broken(chain(self.joint, *self.sides, Formula("result", value=self.outcome)), room)


@dataclass(frozen=True)
class Facts:
    """Labelled values, one to a line."""

    pairs: tuple[tuple[Words, TableCell], ...]


@dataclass(frozen=True)
class Table:
    headings: tuple[Words, ...]
    rows: tuple[tuple[TableCell, ...], ...]
    stretch: tuple[int, ...] = (0,)
    """The columns that share the spare width and wrap their text."""
    small: bool = False
    to_sign: bool = False
    """Its rows are tall enough to write in."""

    @property
    def is_short(self) -> bool:
        """It can be kept on one page."""
        cells = (str(cell_words(cell)) for row in self.rows for cell in row)
        return len(self.rows) <= 12 and sum(len(c) + 25 * c.count("\n") for c in cells) < 1500

    @property
    def numeric(self) -> list[bool]:
        return [
            any(isinstance(row[i], Number) for row in self.rows) for i in range(len(self.headings))
        ]


@dataclass(frozen=True)
class Figures:
    """Plots, two to a line if they are no wider than usual."""

    plots: tuple[Plot, ...]
    short_titles: tuple[Words, ...] = ()
    size_mm: tuple[float, float] = FIGURE_MM

    @property
    def across(self) -> int:
        return 2 if self.size_mm[0] <= FIGURE_MM[0] else 1

    @property
    def captions(self) -> tuple[Words, ...]:
        return self.short_titles or tuple(plot.title for plot in self.plots)


Block = Heading | Paragraph | Bullets | Equation | Calculation | Facts | Table | Figures


@dataclass(frozen=True)
class Section:
    """A part of a report. It is written only if it is wanted."""

    id: str
    name: str
    blocks: Callable[[], Iterable[Block]]
    essential: bool = False
    signed: bool = False
    """It ends with lines to sign on."""
    sheet: str = ""
    """In a workbook, if it shares one with the sections beside it."""
    effort: float = 1
    """Against a usual section's, for a progress bar."""

    @cached_property
    def content(self) -> tuple[Block, ...]:
        return tuple(self.blocks())


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    fingerprint: str
    details: ReportDetails
    sections: tuple[Section, ...]
    signed: bool = False
    """Its head has lines to sign on, even where no name is given."""
    dense: bool = False
    """Set closely, as a calculation sheet is."""

    @property
    def footer(self) -> str:
        return f"{APP_NAME} {__version__}  ·  {self.fingerprint}"

    def head(self) -> list[Block]:
        details = self.details
        facts = [
            ("Project", details.project),
            ("Date", details.date or datetime.date.today().isoformat()),
        ]
        people = [("Engineer", details.engineer), ("Checked by", details.checked_by)]
        if any(section.signed for section in self.sections):
            people = []
        if not self.signed:
            return [Facts(tuple(pair for pair in facts + people if pair[1]))]
        signatures = Table(
            ("", "Name", "Signature"), tuple((*person, "") for person in people), stretch=(1, 2)
        )
        return [Facts(tuple(pair for pair in facts if pair[1])), signatures]

    def wanted(self) -> list[Section]:
        return [s for s in self.sections if s.essential or s.id not in self.details.left_out]

    def content(self, section: Section) -> tuple[Block, ...]:
        """The names are added only here, as a section outlives a change of the details."""
        if not section.signed:
            return section.content
        people = (("Engineer", self.details.engineer), ("Checked by", self.details.checked_by))
        rows = tuple((*person, "", "") for person in people)
        lines = Table(("", "Name", "Signature", "Date"), rows, stretch=(1, 2, 3), to_sign=True)
        return (*section.content, lines)

    def blocks(self) -> list[Block]:
        return [*self.head(), *(b for section in self.wanted() for b in self.content(section))]


def cell_words(cell: TableCell) -> Text:
    return as_text(cell.shown if isinstance(cell, Number) else cell)


def fixed(value: float | None, decimals: int, missing: str = "") -> TableCell:
    return missing if value is None else Number(value, f"{value:.{decimals}f}")


def whole(number: int) -> Number:
    return Number(number, f"{number:,}")


def figures(*plots: Plot | str) -> Figures:
    """Without those that have nothing to draw."""
    return Figures(tuple(plot for plot in plots if isinstance(plot, Plot)))


def table_of(rows: Sequence[Mapping[Words, TableCell]], stretch: tuple[int, ...] = (0,)) -> Table:
    """From rows keyed by heading, without the columns that are empty."""
    filled = tuple(heading for heading in rows[0] if any(row[heading] != "" for row in rows))
    return Table(filled, tuple(tuple(row[heading] for heading in filled) for row in rows), stretch)
