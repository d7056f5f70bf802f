"""What a report is made of, whatever the file format."""

from dataclasses import dataclass
from typing import Literal

from nsm_gui.core.equations import Formula
from nsm_gui.core.notation import Text
from nsm_gui.figures.plot import Plot

Words = Text | str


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
    style: Literal["body", "note", "warning"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: tuple[Words, ...]


@dataclass(frozen=True)
class Equation:
    formula: Formula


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


@dataclass(frozen=True)
class Figures:
    """Plots, two to a line."""

    plots: tuple[Plot, ...]


Block = Heading | Paragraph | Bullets | Equation | Facts | Table | Figures


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    footer: str
    blocks: tuple[Block, ...]
