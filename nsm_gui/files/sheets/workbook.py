"""Opens a spreadsheet by what it holds, whatever its name says."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from nsm_gui.core.errors import InputError
from nsm_gui.core.specimens.by_column import STRETCH
from nsm_gui.files.disk import open_archive, read_file
from nsm_gui.files.sheets.grid import Grid
from nsm_gui.files.sheets.text_file import read_text_file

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

    def forget_sheets(self) -> None:
        """Free their cells in stretches. All at once, that holds Python's lock for long."""
        while self._grids:
            cells = self._grids.popitem()[1].cells.T.ravel()
            stretches = [cells[at : at + STRETCH].copy() for at in range(0, len(cells), STRETCH)]
            del cells
            while stretches:
                stretches.pop()

    @abstractmethod
    def _read(self, sheet: str, encoding: str | None) -> Grid: ...


def open_workbook(path: Path) -> Workbook:
    content = read_file(path)
    if content.startswith(b"%PDF"):
        raise InputError(f"{path.name} is a PDF, not a spreadsheet.")
    with _readable(path.name):
        if content.startswith(b"PK\x03\x04"):
            return _Sheets(path.name, _zipped(path.name, content))
        if content.startswith(_OLD_OFFICE):
            from nsm_gui.files.sheets.xls_file import XlsFile  # xlrd is slow to import

            return _Sheets(path.name, XlsFile(content))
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


class _File(Protocol):
    sheets: list[str]
    hidden: list[str]

    def grid(self, sheet: str, place: str) -> Grid: ...


class _Sheets(Workbook):
    def __init__(self, name: str, file: _File) -> None:
        super().__init__(name, file.sheets, file.hidden)
        self._file = file

    def _read(self, sheet: str, encoding: str | None) -> Grid:
        with _readable(self.name):
            return self._file.grid(sheet, self.place(sheet))


def _zipped(name: str, content: bytes) -> _File:
    # Not at the top: the window waits for this module, to read its CSV file of tests.
    from nsm_gui.files.sheets.ods_file import OdsFile
    from nsm_gui.files.sheets.xlsx_file import XlsxFile

    archive = open_archive(content, name)
    parts = archive.namelist()
    if "xl/workbook.bin" in parts:
        raise InputError(f"{name} is a binary workbook (xlsb). Save it from Excel as xlsx.")
    return OdsFile(archive, name) if "content.xml" in parts else XlsxFile(content, archive)
