"""Opens a spreadsheet by what it holds, whatever its name says."""

import io
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from nsm_gui.core.errors import InputError
from nsm_gui.files.disk import open_archive, read_file
from nsm_gui.files.sheets.grid import Grid, Merge, gather, require_room
from nsm_gui.files.sheets.ods_scan import scan_ods
from nsm_gui.files.sheets.text_file import read_text_file
from nsm_gui.files.sheets.xlsx_scan import Broken, footnoted_numbers, scan_xlsx_sheet

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class Workbook(ABC):
    """The file's content as it was when opened. Sheets are read when first asked for."""

    def __init__(self, name: str, sheets: Sequence[str], hidden: Sequence[str] = ()) -> None:
        self.name, self.sheets, self.hidden = name, tuple(sheets), tuple(hidden)
        self._grids: dict[tuple[str, str | None], Grid] = {}

    def place(self, sheet: str) -> str:
        return f"{self.name}, sheet {sheet}" if len(self.sheets) > 1 else self.name

    def grid(self, sheet: str, encoding: str | None = None) -> Grid:
        if (sheet, encoding) not in self._grids:
            self._grids[sheet, encoding] = self._read(sheet, encoding)
        return self._grids[sheet, encoding]

    @abstractmethod
    def _read(self, sheet: str, encoding: str | None) -> Grid: ...

    def _assemble(self, sheet: str, rows: Iterable[list[Any]], merges: Iterable[Merge]) -> Grid:
        cells, filled, numbers, _ = gather(rows, self.place(sheet))
        return Grid(cells, filled, numbers, merges=tuple(merges))


def open_workbook(path: Path) -> Workbook:
    content = read_file(path)
    if content.startswith(b"%PDF"):
        raise InputError(f"{path.name} is a PDF, not a spreadsheet.")
    with _readable(path.name):
        if content.startswith(b"PK\x03\x04"):
            return _Zipped(path.name, content)
        if content.startswith(_OLD_OFFICE):
            return _OldExcel(path.name, content)
    return _Text(path.name, content)


@contextmanager
def _readable(name: str) -> Iterator[None]:
    """Parsers fail on a damaged file in more ways than they document."""
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        raise InputError(
            f"{name} cannot be read as a spreadsheet: it is damaged, protected by a password, "
            f"or another kind of file ({str(error)[:100] or type(error).__name__})."
        ) from error


class _Text(Workbook):
    def __init__(self, name: str, content: bytes) -> None:
        super().__init__(name, [""])
        self._content = content

    def _read(self, sheet: str, encoding: str | None) -> Grid:
        return read_text_file(self._content, self.name, encoding)


class _Zipped(Workbook):
    """xlsx, xlsm and ods."""

    def __init__(self, name: str, content: bytes) -> None:
        self._archive = open_archive(content, name)
        parts = self._archive.namelist()
        if "xl/workbook.bin" in parts:
            raise InputError(f"{name} is a binary workbook (xlsb). Save it from Excel as xlsx.")
        self._ods = scan_ods(self._archive, name) if "content.xml" in parts else None
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
        super().__init__(name, [sheet.name for sheet in sheets], hidden)

    def _read(self, sheet: str, encoding: str | None) -> Grid:
        with _readable(self.name):
            if self._ods:
                broken, merges = self._ods[sheet].broken, self._ods[sheet].merges
            else:
                broken, merges = scan_xlsx_sheet(self._archive, sheet, self.place(sheet)), []
            read = self._book.get_sheet_by_name(sheet)
            merges = merges or [Merge(*start, *end) for start, end in read.merged_cell_ranges or ()]
            # iter_rows keeps leading blank rows but not columns, and fails on an empty sheet.
            margin = [""] * read.start[1] if read.start else []
            rows = (
                (margin + row for row in read.iter_rows())
                if margin
                else read.iter_rows()
                if read.start
                else iter(())
            )
            if footnoted := footnoted_numbers(self._archive):
                rows = (
                    [footnoted.get(c, c) if isinstance(c, str) else c for c in row] for row in rows
                )
            return self._assemble(sheet, _with_broken(rows, broken) if broken else rows, merges)


def _with_broken(rows: Iterator[list[Any]], broken: Broken) -> Iterator[list[Any]]:
    by_row: dict[int, dict[int, str]] = {}
    for (row, column), shown in broken.items():
        by_row.setdefault(row, {})[column] = shown
    for number in range(max(by_row) + 1):
        cells = next(rows, [])
        for column, shown in by_row.get(number, {}).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = shown
        yield cells
    yield from rows


class _OldExcel(Workbook):
    """xls, read by xlrd because calamine would return its error cells as empty."""

    def __init__(self, name: str, content: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        sheets = self._book.sheets()
        super().__init__(name, [s.name for s in sheets], [s.name for s in sheets if s.visibility])

    def _read(self, sheet: str, encoding: str | None) -> Grid:
        import xlrd

        def value(cell: Any) -> object:
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(cell.value, "#ERROR")
            if cell.ctype == xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

        with _readable(self.name):
            read = self._book.sheet_by_name(sheet)
            require_room(read.nrows, read.ncols, self.place(sheet))
            rows = ([value(cell) for cell in row] for row in read.get_rows())
            merges = (Merge(t, left, b - 1, r - 1) for t, b, left, r in read.merged_cells)
            # A differently styled end to a number is a footnote mark, not more digits.
            footnoted = {
                place: f"{written[: runs[-1][0]]}^{written[runs[-1][0] :]}"
                for place, runs in read.rich_text_runlist_map.items()
                if runs
                and runs[-1][0]
                and re.fullmatch(r"[\d.,]+", written := read.cell_value(*place))
            }
            return self._assemble(
                sheet, _with_broken(rows, footnoted) if footnoted else rows, merges
            )
