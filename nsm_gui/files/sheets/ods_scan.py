"""What calamine does not tell about an ods file: sizes beforehand, merged and broken cells."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat
from zipfile import ZipFile

from nsm_gui.files.sheets.grid import UNCALCULATED, Merge, require_room
from nsm_gui.files.sheets.xlsx_scan import Broken

_CELLS = ("table:table-cell", "table:covered-table-cell")


@dataclass
class OdsSheet:
    broken: Broken = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)


class _Scanner:
    def __init__(self, file_name: str) -> None:
        self.sheets: dict[str, OdsSheet] = {}
        self._file_name = self._place = file_name
        self._sheet = OdsSheet()
        self._row = self._rows = self._column = self._widest = 0
        self._text = ""
        self._error_at: tuple[int, int] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell(attributes)
        elif tag == "text:span" and self._text.strip():
            self._text += "^"
        elif tag == "table:table-row":
            self._row += self._rows
            self._rows, self._column = int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag == "table:table":
            name = attributes.get("table:name", "")
            self._sheet = self.sheets[name] = OdsSheet()
            self._place = f"{self._file_name}, sheet {name},"
            self._row = self._rows = self._widest = 0

    def text(self, shown: str) -> None:
        self._text = (self._text + shown)[:60]
        # A differently styled end to a number is a footnote mark, not more digits.
        if re.fullmatch(r"[\d.,]+\^\d+", self._text):
            self._sheet.broken[self._row, self._column - 1] = self._text
        if self._error_at and shown.strip():
            self._sheet.broken[self._error_at], self._error_at = shown, None

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = self._row, self._column
        self._column += int(attributes.get("table:number-columns-repeated", 1))
        self._error_at, self._text = None, ""
        has_value, has_formula = "office:value-type" in attributes, "table:formula" in attributes
        if has_value or has_formula:
            self._widest = max(self._widest, self._column)
            require_room(row + self._rows, self._widest, self._place)
        if attributes.get("calcext:value-type") == "error":
            self._sheet.broken[row, column], self._error_at = "#ERROR", (row, column)
        elif has_formula and not has_value and "office:string-value" not in attributes:
            self._sheet.broken[row, column] = UNCALCULATED
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down * across > 1:
            self._sheet.merges.append(Merge(row, column, row + down - 1, column + across - 1))


def scan_ods(archive: ZipFile, file_name: str) -> dict[str, OdsSheet]:
    scanner, parser = _Scanner(file_name), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = scanner.start, scanner.text
    with archive.open("content.xml") as file:
        parser.ParseFile(file)
    return scanner.sheets
