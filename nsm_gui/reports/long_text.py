"""Text too long for a cell, a heading or a caption starts there, and is given whole below."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from nsm_gui.core.notation import printable
from nsm_gui.reports.document import (
    Block,
    Calculation,
    Facts,
    Figures,
    Heading,
    Paragraph,
    Table,
    TableCell,
    cell_words,
)

_Cell = TypeVar("_Cell", bound=TableCell)

_IN_A_CELL, _IN_A_NARROW_CELL, _IN_A_HEADING = 700, 100, 200
"""In characters. Any of these fits on a page, where a row or a figure cannot be split."""
_KEPT = 40
_LINE = 25
"""The characters that a line break counts as."""


def fitted(blocks: Iterable[Block]) -> Iterator[Block]:
    """For pages. A text that comes again keeps its number, and is given only once."""
    notes = _Notes()
    for block in blocks:
        yield _shortened(block, notes)
        yield from notes.new
        notes.new.clear()


class _Notes:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self.new: list[Paragraph] = []

    def within(self, room: int, cell: _Cell) -> _Cell | str:
        whole = printable(cell) if isinstance(cell, str) else cell_words(cell).unicode()
        if len(whole) + _LINE * whole.count("\n") <= room:
            return cell
        if whole not in self._numbers:
            self._numbers[whole] = len(self._numbers) + 1
            self.new.append(Paragraph(f"[Text {len(self._numbers)}] {whole}", "note"))
        return f"{' '.join(whole[:_KEPT].split())}… [Text {self._numbers[whole]}]"


def _shortened(block: Block, notes: _Notes) -> Block:
    match block:
        case Heading(words):
            return replace(block, words=notes.within(_IN_A_HEADING, words))
        case Calculation(meaning, source=source):
            return replace(
                block,
                meaning=notes.within(_IN_A_HEADING, meaning),
                source=notes.within(_IN_A_CELL, source),
            )
        case Facts(pairs):
            return Facts(
                tuple(
                    (notes.within(_IN_A_HEADING, label), notes.within(2 * _IN_A_CELL, value))
                    for label, value in pairs
                )
            )
        case Table(headings, rows):
            is_narrow = block.small or len(headings) > 6
            room = _IN_A_NARROW_CELL if block.small else _IN_A_HEADING if is_narrow else _IN_A_CELL
            return replace(
                block,
                headings=tuple(notes.within(_IN_A_NARROW_CELL, words) for words in headings),
                rows=tuple(tuple(notes.within(room, cell) for cell in row) for row in rows),
            )
        case Figures():
            captions = (notes.within(_IN_A_HEADING, words) for words in block.captions)
            return replace(block, short_titles=tuple(captions))
    return block
