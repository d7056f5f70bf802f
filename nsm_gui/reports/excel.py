"""Writes a report as a workbook: a sheet for each section, with numbers as numbers."""

import io
import math
import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any
from unicodedata import east_asian_width

import xlsxwriter

from nsm_gui.core.equations.layout import inline_text
from nsm_gui.core.notation import one_line, text
from nsm_gui.files.export import write_text
from nsm_gui.reports.document import (
    ALARMS,
    CALLOUT_FILLS,
    Block,
    Bullets,
    Calculation,
    Equation,
    Facts,
    Figures,
    Heading,
    Number,
    Paragraph,
    Report,
    Table,
    TableCell,
    cell_words,
)
from nsm_gui.reports.pictures import draw_figures, picture_of
from nsm_gui.reports.progress import Progress, worked_out

_PAPER_CODES = {"A4": 9, "Letter": 1}
_FIRST_WIDTH, _WIDTH, _COLUMNS = 34, 15, 8
_DENSE_WIDTHS = 28, 19
_FONT_POINTS, _LINE_POINTS, _HIGHEST_ROW = 11, 15, 409
_LONGEST_CELL = 32_767
_FIGURE_MM, _FIGURE_ROWS = (150.0, 90.0), 19
_FIGURE_TITLE = 85
"""The letters that surely fit above a figure."""
_HEADING: dict[str, Any] = {"bold": True, "font_color": "#0B4F7C"}
_ALARM: dict[str, Any] = {"bold": True, "font_color": "#C8321E"}
_NOT_IN_A_SHEET_NAME = re.compile(r"[\[\]:*?/\\']")


def excel_bytes(report: Report, progress: Progress) -> tuple[bytes, str]:
    """With the characters of its figures that no font has."""
    blocks = worked_out(report, progress, until=0.35)
    progress.begin("Figures", until=0.9)
    missing = draw_figures(blocks, "png", progress, _FIGURE_MM, title=True)
    progress.begin("Sheets", until=1)
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        author = one_line(report.details.engineer)[:200]
        workbook.set_properties({"title": report.title, "author": author})
        styles: dict[str, Any] = {}
        sheets = groupby(report.wanted(), lambda section: section.sheet or section.name)
        for position, (name, sections) in enumerate(sheets):
            sheet = _Sheet(workbook, styles, name, report, progress)
            if position == 0:
                sheet.head(report)
            for block in (block for section in sections for block in report.content(section)):
                sheet.add(block)
    return output.getvalue(), missing


class _Sheet:
    def __init__(
        self, workbook: Any, styles: dict[str, Any], name: str, report: Report, progress: Progress
    ) -> None:
        self._progress = progress
        self._workbook, self._styles, self._row = workbook, styles, 0
        self._too_long: dict[str, bool] = {}
        """For a cell, and whether it has been given in full."""
        self._dense = report.dense
        self._first_width, self._width = _DENSE_WIDTHS if report.dense else (_FIRST_WIDTH, _WIDTH)
        self._sheet = sheet = workbook.add_worksheet(_sheet_name(name))
        sheet.set_column(0, 0, self._first_width)
        sheet.set_column(1, 40, self._width)
        sheet.hide_gridlines(2)
        sheet.set_paper(_PAPER_CODES[report.details.paper])
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer(f"&L{report.footer}&RPage &P of &N")

    def head(self, report: Report) -> None:
        if report.details.logo:
            height = int.from_bytes(report.details.logo[20:24])
            scale = {"x_scale": 56 / height, "y_scale": 56 / height}
            self._sheet.insert_image(
                0, 0, "logo.png", {"image_data": io.BytesIO(report.details.logo), **scale}
            )
            self._row = 3
        self._line(report.title, font_size=16, **_HEADING)
        self._line(report.subtitle)
        for block in (Facts((("Computed with", report.footer),)), *report.head()):
            self.add(block)

    def add(self, block: Block) -> None:
        match block:
            case Heading(words):
                self._row += bool(self._row)
                self._line(words, font_size=13, **_HEADING)
            case Paragraph(words, style) if style in CALLOUT_FILLS:
                lead = "Warning. " * (style == "warning")
                self._line(text("{}{}", lead, words), bg_color=f"#{CALLOUT_FILLS[style]}")
            case Paragraph(words):
                self._line(words)
            case Bullets(items):
                for item in items:
                    self._line(text("• {}", item))
            case Equation(formula):
                self._line(inline_text(formula, greek=True), italic=True)
            case Calculation(meaning, _, result, unit, source):
                self._cells((meaning, result, unit), top=1, top_color="#C9CED4")
                self._line(
                    f"{inline_text(block.formula, greek=True)}   ({source})",
                    1,
                    font_color="#555E68",
                )
            case Facts(pairs):
                for label, value in pairs:
                    self._note_if_too_long(0, label)
                    self._cell(0, label, font_color="#555E68")
                    self._line(value, 1)
            case Table() if (self._dense or _has_sentences(block)) and len(
                block.headings
            ) < _COLUMNS:
                self._spread(block)
            case Table(headings, rows):
                self._row += 1
                self._fit_height(headings)
                self._cells(headings, block.numeric, bottom=1, **_HEADING)
                for row in rows:
                    self._cells(row, block.numeric)
                self._row += 1
            case Figures(plots):
                for plot in plots:
                    picture = {
                        "image_data": io.BytesIO(picture_of(plot, "png", _FIGURE_MM, title=True)),
                        "description": one_line(plot.title.unicode()),
                    }
                    self._sheet.insert_image(self._row + 1, 0, "plot.png", picture)
                    self._row += _FIGURE_ROWS + 1
                    if len(plot.title.unicode()) > _FIGURE_TITLE:
                        self._line(plot.title)
        self._spell_out()

    def _style(self, **looks: Any) -> Any:
        key = repr(sorted(looks.items()))
        if key not in self._styles:
            self._styles[key] = self._workbook.add_format(
                {"valign": "top", "text_wrap": True, **looks}
            )
        return self._styles[key]

    def _cell(self, column: int, cell: TableCell, **looks: Any) -> None:
        if isinstance(cell, Number) and math.isfinite(cell.value):
            decimals = len(cell.shown.partition(".")[2])
            digits = "General" if "e" in cell.shown else f"0.{'0' * decimals}".rstrip(".")
            self._sheet.write_number(
                self._row, column, cell.value, self._style(num_format=digits, **looks)
            )
        else:
            words = cell_words(cell).unicode()
            if len(words) > _LONGEST_CELL:  # a table spells it out below
                words = f"{words[: _LONGEST_CELL - 1]}…"
            write_text(self._sheet, self._row, column, words, self._style(**looks))

    def _cells(
        self, cells: Sequence[TableCell], numeric: Sequence[bool] = (), **looks: Any
    ) -> None:
        self._progress.check()
        for column, cell in enumerate(cells):
            self._note_if_too_long(column, cell)
            right = numeric[column] if numeric else isinstance(cell, Number)
            self._cell(
                column,
                cell,
                align="right" if right else "left",
                indent=int(bool(column) and not right),
                **looks,
            )
        self._row += 1

    def _fit_height(self, cells: Sequence[TableCell]) -> None:
        """LibreOffice does not, and would print a heading's second line over the next row."""
        lines = max(
            len(_wrapped(cell_words(cell).unicode(), self._width if column else self._first_width))
            for column, cell in enumerate(cells)
        )
        if lines > 1:
            self._sheet.set_row(self._row, min(lines * _LINE_POINTS, _HIGHEST_ROW))

    def _spread(self, table: Table) -> None:
        """Across the sheet: the longest texts take the columns that are spare."""
        rows, numeric = (table.headings, *table.rows), table.numeric
        texts = [[cell_words(cell).unicode() for cell in row] for row in rows]
        longest = [max(map(len, column)) for column in zip(*texts, strict=True)]
        spans, rooms = [1] * len(longest), [self._first_width, *[self._width] * (len(longest) - 1)]
        for _ in range(_COLUMNS - len(spans)):
            tightest = max(range(len(spans)), key=lambda i: longest[i] / rooms[i])
            spans[tightest] += 1
            rooms[tightest] += self._width
        self._row += 1
        for position, (row, words) in enumerate(zip(rows, texts, strict=True)):
            for i, cell in enumerate(row):
                first = sum(spans[:i])
                looks = (_ALARM if cell in ALARMS else {}) if position else _HEADING
                looks = {
                    **looks,
                    "align": "right" if numeric[i] else "left",
                    "indent": int(bool(i) and not numeric[i]),
                    "bottom": 1,
                    "bottom_color": "#C9CED4" if position else "#0B4F7C",
                }
                if spans[i] > 1:
                    last = first + spans[i] - 1
                    self._sheet.merge_range(
                        self._row, first, self._row, last, "", self._style(**looks)
                    )
                self._cell(first, cell, **looks)
            heights = [
                len(_wrapped(one, room)) * _LINE_POINTS
                for one, room in zip(words, rooms, strict=True)
            ]
            for one in (one for one, h in zip(words, heights, strict=True) if h > _HIGHEST_ROW):
                self._too_long.setdefault(one, False)
            least = 2 * _LINE_POINTS if table.to_sign and position else 0
            self._sheet.set_row(self._row, min(max(*heights, least), _HIGHEST_ROW))
            self._row += 1
        self._row += 1

    def _line(self, words: TableCell, first: int = 0, **looks: Any) -> None:
        """Across the sheet. Excel does not fit the height of merged cells by itself."""
        size = looks.get("font_size", _FONT_POINTS)
        room = (
            (self._width * (_COLUMNS - 1) + self._first_width * (first == 0)) * _FONT_POINTS // size
        )
        height = max(_LINE_POINTS, 1.4 * size)
        lines = _wrapped(cell_words(words).unicode(), room)
        # Three quarters of the highest row, as wide letters may need more lines than were counted.
        most = int(0.75 * _HIGHEST_ROW / height)
        for start in range(0, len(lines), most):
            part = lines[start : start + most]
            self._sheet.merge_range(
                self._row, first, self._row, _COLUMNS - 1, "", self._style(**looks)
            )
            self._cell(first, words if part == lines else "".join(part), align="left", **looks)
            self._sheet.set_row(self._row, (len(part) + len(part) // 4) * height)
            self._row += 1

    def _spell_out(self) -> None:
        """What the highest row cannot show of a cell would go unnoticed."""
        for whole in [words for words, is_given in self._too_long.items() if not is_given]:
            self._too_long[whole] = True
            self._line(f"In full: {whole}")

    def _note_if_too_long(self, column: int, cell: TableCell) -> None:
        whole = cell_words(cell).unicode()
        if (
            len(_wrapped(whole, self._width if column else self._first_width)) * _LINE_POINTS
            > _HIGHEST_ROW
        ):
            self._too_long.setdefault(whole, False)
            self._sheet.set_row(self._row, 3 * _LINE_POINTS)


def _has_sentences(table: Table) -> bool:
    """Too long for an ordinary column. A listing of specimens keeps one cell to a value."""
    cells = (cell for row in table.rows for cell in row[1:])
    return not table.small and any(len(str(cell_words(cell))) > 2 * _WIDTH for cell in cells)


def _sheet_name(name: str) -> str:
    """Excel allows 31 characters, and counts some, such as emoji, as two."""
    allowed = _NOT_IN_A_SHEET_NAME.sub(" ", one_line(name))
    return allowed.encode("utf-16-le")[:62].decode("utf-16-le", "ignore").strip()


def _wrapped(words: str, room: int) -> list[str]:
    """Lines that add up to the text again. A Chinese character is as wide as two letters."""
    if len(words) <= room // 2 and "\n" not in words:
        return [words]
    if any(east_asian_width(letter) in "WF" for letter in set(words)):
        room //= 2
    line = rf"[^\n]{{0,{room}}}(?:\n|\Z)|[^\n]{{1,{room}}} |[^\n]{{{room}}}"
    return list(filter(None, re.findall(line, words)))
