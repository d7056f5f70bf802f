"""What calamine does not tell about an xlsx sheet: its size beforehand, and its broken cells.

It would allocate every cell up to the farthest one, and it returns an error value or a formula
that was never calculated as an empty cell.
"""

import html
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from nsm_gui.files.sheets.grid import UNCALCULATED, column_number, require_room

Broken = dict[tuple[int, int], str]
"""Text to show, by zero-based row and column."""

_CHUNK = 2**20
_FILLED = re.compile(rb' r="([A-Z]{1,3})\d+"[^>/]*>(?!</)')
_LAST_FILLED = re.compile(rb'(?s:.*) r="[A-Z]{1,3}(\d+)"[^>/]*>(?!</)')
_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*[^>/])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|t)(?: [^>]*)?>([^<]+)<")


def scan_xlsx_sheet(archive: ZipFile, sheet: str, place: str) -> Broken:
    broken: Broken = {}
    rows = columns = 0
    for chunk in _whole_elements(archive, _sheet_part(archive, sheet), b"row>"):
        if letters := set(_FILLED.findall(chunk)):
            columns = max(columns, *(column_number(name.decode()) + 1 for name in letters))
            rows = max(rows, int(last[1]) if (last := _LAST_FILLED.match(chunk)) else 0)
        else:  # cells need not state their address
            rows += chunk.count(b"</c></row>")
        require_room(rows, columns, place)
        if b't="e"' in chunk or b"<f" in chunk or b":f" in chunk or b"superscript" in chunk:
            broken.update(_broken_cells(chunk))
    return broken


def footnoted_numbers(archive: ZipFile) -> dict[str, str]:
    """Text such as 45 with a raised 1, which calamine gives as 451, and how to show it."""
    found: dict[str, str] = {}
    for part in (name for name in archive.namelist() if name.endswith("sharedStrings.xml")):
        for chunk in _whole_elements(archive, part, b"si>"):
            found.update(_raised_digits(chunk))
    return found


def _raised_digits(chunk: bytes) -> Iterator[tuple[str, str]]:
    for item in (
        re.findall(rb"<(?:si|is)>.*?</(?:si|is)>", chunk, re.DOTALL)
        if b"superscript" in chunk
        else ()
    ):
        runs = [
            (b"superscript" in run, b"".join(_VALUE.findall(run)).decode())
            for run in item.split(b"</r>")
        ]
        if re.fullmatch(r"[\d.,\s]+", plain := "".join(words for _, words in runs)):
            yield plain, "".join("^" * raised + words for raised, words in runs)


def _sheet_part(archive: ZipFile, sheet: str) -> str:
    def elements(part: str) -> Iterator[dict[str, str]]:
        for element in ElementTree.fromstring(archive.read(part)).iter():
            yield {key.rpartition("}")[2]: value for key, value in element.attrib.items()}

    link = next(
        e["id"] for e in elements("xl/workbook.xml") if e.get("name") == sheet and "id" in e
    )
    target = next(
        e["Target"] for e in elements("xl/_rels/workbook.xml.rels") if e.get("Id") == link
    )
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _whole_elements(archive: ZipFile, part: str, ending: bytes) -> Iterator[bytes]:
    rest = b""
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            rest += chunk
            end = rest.rfind(b"/" + ending) + 1 or rest.rfind(b":" + ending) + 1
            if end or len(rest) > 32 * _CHUNK:
                end = end + len(ending) if end else len(rest)
                yield rest[:end]
                rest = rest[end:]
    yield rest


def _broken_cells(chunk: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    for attributes, body in _CELL.findall(chunk):
        is_error = b't="e"' in attributes
        footnoted = next(_raised_digits(body), None)
        if not (is_error or footnoted or _FORMULA.match(body)):
            continue
        value, address = _VALUE.search(body), re.search(rb'\br="([A-Z]+)(\d+)"', attributes)
        # A formula may rightly give empty text.
        calculated = value or (b't="str"' in attributes and re.search(rb"[<:]v[ />]", body))
        if address and (is_error or footnoted or not calculated):
            shown = html.unescape(value[1].decode()) if value else UNCALCULATED
            yield (
                (int(address[2]) - 1, column_number(address[1].decode())),
                footnoted[1] if footnoted else shown,
            )
