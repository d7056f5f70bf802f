"""Where the table is on a sheet: its header, its columns and its rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import median
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted
from nsm_gui.core.specimens.kind import Kind, means_no_value
from nsm_gui.core.specimens.spelling import keys, plain
from nsm_gui.core.specimens.units import find_unit
from nsm_gui.files.importing.headers import QUALIFIERS, Header
from nsm_gui.files.importing.numbers import looks_numeric
from nsm_gui.files.importing.problems import Problem, some
from nsm_gui.files.sheets.grid import Grid, Shown, cell_text, column_letters

_ROWS_SEARCHED = 100
_WITH_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[(]*)[\])]")
_UNNAMED = re.compile(r"Unnamed: \d+")


@dataclass(frozen=True)
class Layout:
    header_rows: range
    """Rows of the grid. The data follow them."""
    header_row: int
    """The sheet's number for the main header row, or 0."""
    headers: dict[int, Header]
    """By column, for the table's own columns."""
    problems: tuple[Problem, ...]


def find_layout(grid: Grid, kinds: Sequence[Kind], header_row: int | None) -> Layout:
    top = _find_header(grid, kinds) if header_row is None else _row_at(grid, header_row)
    rows = range(0) if top is None else _header_block(grid, top, kinds)
    headers = _compose(grid, rows)
    columns, beside = _own_columns(grid, rows, headers, kinds)
    problems = []
    if rows.start:
        titles = [
            f"row {grid.row_numbers[r]} ({quoted(row_text(grid, r), 40)})"
            for r in range(min(rows.start, 3))
        ]
        problems.append(
            Problem(
                "note",
                f"Above the header, not read: {some(titles, rows.start, 3)}.",
                cells=((0, 0),),
            )
        )
    for block in beside:
        span = "–".join(dict.fromkeys(column_letters(c) for c in (block[0], block[-1])))
        message = f"Column{'s' * (len(block) > 1)} {span}, beside the table: not read."
        problems.append(Problem("note", message, cells=((rows.start, block[0]),)))
    number = 0 if top is None else int(grid.row_numbers[top])
    return Layout(rows, number, {column: headers[column] for column in columns}, tuple(problems))


def row_text(grid: Grid, row: int) -> str:
    return " ".join(filter(None, _texts(grid, row)))


def _texts(grid: Grid, row: int) -> list[str]:
    texts = [cell_text(c.number if isinstance(c, Shown) else c) for c in grid.cells[row]]
    return ["" if _UNNAMED.fullmatch(cell) else cell for cell in texts]


def _row_at(grid: Grid, number: int) -> int | None:
    if number == 0:
        return None
    rows = np.flatnonzero(grid.row_numbers == number)
    if not len(rows):
        raise InputError(f"Row {number} is empty, so it cannot be the header.")
    return int(rows[0])


def _recognised(headers: Sequence[Header], kinds: Sequence[Kind]) -> int:
    """The number of fields that the headers name, in the kind that suits them best."""
    return max(
        len(
            {
                match.field.name
                for header in headers
                if header.text and (match := header.match(kind))
            }
        )
        for kind in kinds
    )


def _find_header(grid: Grid, kinds: Sequence[Kind]) -> int | None:
    rows = [_texts(grid, row) for row in range(min(len(grid.cells), _ROWS_SEARCHED))]
    numbers = [sum(map(looks_numeric, cells)) for cells in rows]
    words = [sum(map(bool, cells)) - n for cells, n in zip(rows, numbers, strict=True)]
    typical = median([n for n in numbers if n] or [1])
    wordy = [row for row in range(len(rows)) if words[row] > 1 and numbers[row] < typical / 2]
    named = {row: _recognised([Header(cell) for cell in rows[row]], kinds) for row in wordy}
    if max(named.values(), default=0) >= 2:
        return max(named, key=named.__getitem__)
    first_data = next((row for row, n in enumerate(numbers) if n >= typical / 2), len(rows))
    # The nearest of the widest rows, so that neither a title nor a row of units is taken.
    above = [row for row in range(first_data) if not _is_units(rows[row])] or range(first_data)
    widest = max((words[row] for row in range(first_data)), default=0)
    wide = [row for row in above if words[row] >= widest / 2] or range(first_data)
    return max(wide, default=None)


def _unit_text(cell: str) -> str:
    return plain(cell).strip("[]() ")


def _is_units(cells: list[str]) -> bool:
    written = [_unit_text(cell) for cell in cells if not means_no_value(_unit_text(cell))]
    units = sum(find_unit(cell) is not None or cell in ("%", "°", "deg") for cell in written)
    return units > 0.6 * len(written) and not any(map(looks_numeric, cells))


def _header_block(grid: Grid, top: int, kinds: Sequence[Kind]) -> range:
    """The header row, with a row of group names above or of sub-headings or units below."""

    def score(rows: range) -> int:
        return _recognised(_compose(grid, rows), kinds)

    def fills_gaps(row: int) -> bool:
        """Cells merged downwards leave one of the two rows with gaps that the other fills."""
        main, other = _texts(grid, top), _texts(grid, row)
        below = grid.filled[max(top, row) + 1 :][:_ROWS_SEARCHED]
        gaps = [i for i, cell in enumerate(main) if not cell and below[:, i].any()]
        return sum(map(bool, other)) > 1 and bool(gaps) and all(other[i] for i in gaps)

    def belongs(row: int, block: range) -> bool:
        if not 0 <= row < len(grid.cells) or abs(grid.row_numbers[row] - grid.row_numbers[top]) > 1:
            return False
        cells, start = _texts(grid, row), int(grid.filled[top].argmax())
        if any(map(looks_numeric, cells)) or cells == _texts(grid, top):
            return False
        if row < top and any(QUALIFIERS.search(c) and len(c) < 40 for c in cells[start + 1 :]):
            return True
        if sum(map(bool, cells)) < 2:
            return False
        wider = range(min(block.start, row), max(block.stop, row + 1))
        names_too = row > top and _recognised([Header(cell) for cell in cells], kinds) > 2
        return score(wider) > score(block) or (
            score(wider) == score(block) and (fills_gaps(row) or names_too)
        )

    block = range(top, top + 1)
    if belongs(top - 1, block):
        block = range(top - 1, top + 1)
    elif belongs(top + 1, block):
        block = range(top, top + 2)
    if block.stop < len(grid.cells) and _is_units(_texts(grid, block.stop)):
        block = range(block.start, block.stop + 1)
    return block


def _compose(grid: Grid, rows: range) -> list[Header]:
    width = grid.cells.shape[1]
    lines = [_texts(grid, row) for row in rows]
    units = [""] * width
    if len(lines) > 1 and _is_units(lines[-1]):
        written = map(_unit_text, lines.pop())
        units = ["" if means_no_value(unit) else f" [{unit}]" for unit in written]
    if len(lines) == 2:
        lines[0] = _spread(grid, rows.start, *lines)
    headers = []
    for column, unit in enumerate(units):
        names = list(
            dict.fromkeys(" ".join(line[column].split()) for line in lines if line[column])
        )
        # A unit written once over a group belongs to each column under it.
        if len(names) == 2 and (shared := _WITH_UNIT.fullmatch(names[0])):
            own_unit = unit or names[1].endswith(("]", ")"))
            if find_unit(shared[2]) and not own_unit:
                names[0], unit = shared[1], f" [{shared[2]}]"
        # A unit given in both places must agree; if not, the pair is no unit and is asked about.
        if (
            unit
            and names
            and (own := _WITH_UNIT.fullmatch(names[-1]))
            and (twice := find_unit(own[2]))
        ):
            names[-1] = own[1]
            unit = (
                unit
                if twice == find_unit(_unit_text(unit))
                else f" [{own[2]} or {_unit_text(unit)}]"
            )
        parts = tuple(name + unit for name in reversed(names)) if len(names) > 1 else ()
        headers.append(Header((" ".join(names) + unit).strip(), parts))
    return headers


def _spread(grid: Grid, row: int, groups: list[str], names: list[str]) -> list[str]:
    """A group's name reaches as far as its merged cell, or where none is merged, to the next."""
    merges = [merge for merge in grid.merges if merge.top == grid.row_numbers[row] - 1]
    spread = list(groups)
    for column in range(1, len(groups)):
        merged = any(merge.left < column <= merge.right for merge in merges)
        if not spread[column] and (merged if merges else names[column] and names[column - 1]):
            spread[column] = spread[column - 1]
    return spread


def _own_columns(
    grid: Grid, rows: range, headers: list[Header], kinds: Sequence[Kind]
) -> tuple[list[int], list[list[int]]]:
    """The table's columns, and the blocks of columns that merely stand beside it."""
    filled = grid.filled[rows.stop :]
    counts = filled.sum(axis=0)
    blocks: list[list[int]] = [[]]
    for column, header in enumerate(headers):
        before_named = column + 1 < len(headers) and headers[column + 1].text
        sparse = counts[column] < counts.max() / 2
        if not header.text and (not counts[column] or (sparse and before_named)):
            blocks.append([])
        if header.text or counts[column]:
            blocks[-1].append(column)
    blocks = [block for block in blocks if block]
    if not blocks:
        return [], []

    def fields(columns: list[int]) -> int:
        return _recognised([headers[column] for column in columns], kinds)

    def last_row(columns: list[int]) -> int:
        return int(np.flatnonzero(filled[:, columns].any(axis=1)).max(initial=0))

    main = max(blocks, key=lambda block: (counts[block].sum(), fields(block)))
    own, beside = list(main), []
    for block in blocks:
        if block is main:
            continue
        seen = Counter(key for column in own for key in keys(headers[column].without_unit))
        named = [headers[column] for column in block if headers[column].text]
        repeats = sum(any(seen[key] for key in keys(header.without_unit)) for header in named)
        as_long = 0.8 * last_row(main) <= last_row(block)
        if repeats < len(named) / 2 and (as_long or fields(own + block) > fields(own)):
            own += block
        else:
            beside.append(block)
    return sorted(own), beside
