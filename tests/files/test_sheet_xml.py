"""However its XML and its archive are written, a workbook reads the same or is refused."""

import contextlib
import io
import re
import zipfile
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nsm_gui.core.errors import InputError
from nsm_gui.files.sheets import xlsx_file, xlsx_package
from nsm_gui.files.sheets.grid import UNCALCULATED, Shown, cell_text
from nsm_gui.files.sheets.number_formats import read_format
from tests.files.workbooks import (
    CONVERTED,
    SHEET,
    everything,
    marks,
    parts_of,
    read,
    write_parts,
    write_rows,
    write_styled,
)

HABITS = (
    *("indented", "prefixed", "single quotes", "reversed", "no addresses", "comments"),
    *("end tags", "spaced", "character data", "references", "utf-16"),
)
READ_PARTS = re.compile(r"(xl/(worksheets/\w+|styles|sharedStrings|workbook)|content|styles)\.xml")


def rewritten(xml, habits):
    """The same document from a writer with other habits."""
    declared = ElementTree.iterparse(io.BytesIO(xml), ["start-ns"])
    spaces = {
        uri: f"n{n}" if "prefixed" in habits else prefix
        for n, (_, (prefix, uri)) in enumerate(declared)
    }
    quote = "'" if "single quotes" in habits else '"'
    equals = " = " if "spaced" in habits else "="

    def name(full):
        uri, _, own = full.lstrip("{").rpartition("}")
        prefix = "xml" if uri.endswith("1998/namespace") else spaces.get(uri)
        return f"{prefix}:{own}" if prefix else own

    def text(content):
        if content and "character data" in habits:
            return f"<![CDATA[{content}]]>"
        if "references" in habits:
            return "".join(f"&#{ord(character)};" for character in content or "")
        return escape(content or "")

    def write(element, extra=()):
        pairs = [*((name(key), value) for key, value in element.items()), *extra]
        attributes = "".join(
            f" {key}{equals}{quote}{escape(value, {quote: f'&#{ord(quote)};'})}{quote}"
            for key, value in (pairs[::-1] if "reversed" in habits else pairs)
        )
        gap = "\r\n  " * ("indented" in habits) + "<!-- <c r='A1'> -->" * ("comments" in habits)
        if not len(element) or element.tag.endswith(("}p", "}span")):
            gap = ""
        body = "".join(gap + write(child) + text(child.tail) for child in element)
        body = text(element.text) + body + gap
        if body or "end tags" in habits:
            return f"<{name(element.tag)}{attributes}>{body}</{name(element.tag)}>"
        return f"<{name(element.tag)}{attributes}{' ' * ('spaced' in habits)}/>"

    root = ElementTree.fromstring(xml)
    if "no addresses" in habits:
        for number, row in enumerate(root.iterfind("{*}sheetData/{*}row"), 1):
            for letter, cell in zip("ABCDEFGH", row, strict=False):
                if cell.get("r") == letter + row.get("r"):
                    del cell.attrib["r"]
            if row.get("r") == str(number):
                del row.attrib["r"]
    declarations = [(f"xmlns:{prefix}".rstrip(":"), uri) for uri, prefix in spaces.items()]
    encoding = "utf-16" if "utf-16" in habits else "utf-8"
    return f'<?xml version="1.0" encoding="{encoding}"?>{write(root, declarations)}'.encode(
        encoding
    )


@pytest.fixture(scope="module", params=["as written", "xlsx", "ods"])
def original(request, tmp_path_factory):
    if request.param == "as written":
        return write_styled(tmp_path_factory.mktemp("styled") / "t.xlsx")
    return CONVERTED / f"styled.{request.param}"


def assert_reads_the_same(original, path, habits):
    parts = {
        name: rewritten(content, habits) if READ_PARTS.fullmatch(name) else content
        for name, content in parts_of(original).items()
    }
    assert everything(write_parts(path, parts)) == everything(original)


@pytest.mark.parametrize("habit", HABITS)
def test_each_habit_of_a_writer(original, tmp_path, habit):
    assert_reads_the_same(original, tmp_path / "t", {habit})


@pytest.mark.exhaustive
@settings(max_examples=12)
@given(habits=st.sets(st.sampled_from(HABITS), min_size=2))
def test_habits_together(original, tmp_path, habits):
    assert_reads_the_same(original, tmp_path / "t", habits)


@pytest.mark.parametrize("habits", [(), ("prefixed",), ("indented",)])
@pytest.mark.parametrize("size", [7, 100])
def test_wherever_a_chunk_ends(tmp_path, monkeypatch, size, habits):
    path = write_styled(tmp_path / "t.xlsx")
    expected, parts = everything(path), parts_of(path)
    monkeypatch.setattr(xlsx_package, "_CHUNK", size)
    parts[SHEET] = rewritten(parts[SHEET], habits)
    assert everything(write_parts(path, parts)) == expected


def test_usual_writers_take_the_fast_way(original, monkeypatch):
    monkeypatch.setattr(xlsx_file, "tidied", None)
    monkeypatch.setattr(xlsx_package.Package, "repacked", None)
    assert len(everything(original)[1]) == 4


@pytest.mark.parametrize("habit", ["none", *HABITS])
def test_cells_without_a_value(tmp_path, habit):
    cells = (
        '<c r="A{0}"><f>1+1</f></c><c r="B{0}"><f>1+1</f><v/></c><c r="C{0}" t="e"><v>#N/A</v></c>'
        '<c r="D{0}" t="str"><f>""</f><v></v></c><c r="E{0}" t="str"><f t="shared" si="0"/></c>'
        '<c r="F{0}" t="n" s="2"><f>1/2</f><v>0.5</v></c><c r="G{0}" t="inlineStr"><is><r><t>45</t>'
        '</r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r></is></c>'
    )
    path = write_rows(
        tmp_path / "t", "".join(f'<row r="{n}">{cells.format(n)}</row>' for n in "12")
    )
    parts = parts_of(path)
    write_parts(path, parts | {SHEET: rewritten(parts[SHEET], {habit})})
    row = [UNCALCULATED, UNCALCULATED, "#N/A", "", UNCALCULATED, Shown(50, "%"), "45^1"]
    assert read(path).cells.tolist() == [row, row]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('<c r="A2"><v>5</v><f>2+3</f></c>', 5),
        ('<c r="A2" t="inlineStr"><v>5</v></c>', "5"),
        ('<c r="A2" t="n" s="3"><v>12 May</v></c>', "12 May"),
        ('<c r="A2" t="n"><v>2024-05-12</v></c>', "2024-05-12"),
        ('<c r="A2" t="d"><v>2024-13-45</v></c>', "2024-13-45"),
        ('<c r="A2"><v>4&#53;</v></c>', 45),
    ],
)
def test_cells_that_calamine_would_lose_or_refuse(tmp_path, cell, expected):
    rows = f'<row r="1"><c r="A1"><v>1</v></c></row><row r="2">{cell}</row>'
    assert read(write_rows(tmp_path / "t", rows)).cells[:, 0].tolist() == [1, expected]


def test_a_row_without_a_number_has_that_of_its_cells(tmp_path):
    rows = '<row hidden="1"><c r="B3"><v>1</v></c><c><v>2</v></c></row>'
    rows += "<row/><row><c><v>3</v></c></row>"
    grid = read(write_rows(tmp_path / "t", rows))
    assert grid.cells.tolist() == [["", 1, 2], [3, "", ""]]
    assert (grid.row_numbers.tolist(), marks(grid)) == ([3, 5], {"HIDDEN": [3]})


@pytest.mark.parametrize(
    ("rows", "limit"),
    [
        ("<row><c t='n' r='Z1048576'><v>1</v></c></row>", "200,000 rows"),
        ("<row>" + "<c><v>1</v></c>" * 501 + "</row>", "500 columns"),
        (
            '<row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r="A999999"><v>1</v></c></row>',
            "rows",
        ),
        ('<row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r="XFD2"><v>1</v></c></row>', "500"),
        (
            "".join(f'<row r="{n}"><c r="A{n}"><v>1</v></c></row>' for n in (1, 100_000, 900_000)),
            "200,000 rows",
        ),
    ],
    ids=["far down", "wide", "in another row", "wide later", "long later"],
)
def test_limits_are_met_before_calamine_reads(tmp_path, monkeypatch, rows, limit):
    monkeypatch.setattr(xlsx_file, "_rows", None)
    with pytest.raises(InputError, match=f"past the limit.*{limit}"):
        read(write_rows(tmp_path / "t", rows))


@pytest.mark.parametrize(
    "field",
    [4, 7, 10, 12, 14, 18, 22],
    ids=["version", "flag", "time", "date", "sum", "packed", "size"],
)
def test_zip_headers_that_disagree(original, tmp_path, field):
    """In the version, flags, time, date, checksum or either size."""
    expected = everything(original)
    with zipfile.ZipFile(original) as archive:
        members = [m for m in archive.infolist() if re.search(r"(s|1|k|t)\.xml", m.filename)]
    for member in members:
        content = bytearray(original.read_bytes())
        content[member.header_offset + field] ^= 0x20
        (tmp_path / "t").write_bytes(content)
        assert everything(tmp_path / "t") == expected, member.filename


def test_a_changed_digit_fails_the_checksum(tmp_path):
    path = write_rows(tmp_path / "t", '<row r="1"><c r="A1"><v>12345</v></c></row>')
    path.write_bytes(path.read_bytes().replace(b"12345", b"12845"))
    with pytest.raises(InputError, match="damaged"):
        read(path)


@given(share=st.floats(0, 0.99))
def test_a_part_cut_short_is_refused(original, tmp_path, share):
    parts = parts_of(original)
    name = SHEET if SHEET in parts else "content.xml"
    parts[name] = parts[name][: int(share * len(parts[name]))]
    with pytest.raises(InputError):
        everything(write_parts(tmp_path / "t", parts))


PIECES = [
    b"",
    b"0",
    b"-1",
    b"999999999",
    b"1e999",
    b"nan",
    b"<",
    b'"',
    b"&",
    b"\xff",
    b"ZZZ1",
    b" ",
]


@pytest.mark.exhaustive
@settings(max_examples=60)
@given(chance=st.randoms(use_true_random=True))
def test_mutated_xml_gives_a_grid_or_a_message(original, tmp_path, chance):
    parts = parts_of(original)
    name = chance.choice(sorted(filter(READ_PARTS.fullmatch, parts)))
    for _ in range(chance.randint(1, 4)):
        kind = chance.choice(
            [rb'(?<==")[^"]*', rb"<[^>]*/>", rb"(?<=>)[^<]+", rb' [\w:-]+="[^"]*"']
        )
        if found := list(re.finditer(kind, parts[name])):
            start, end = chance.choice(found).span()
            new = chance.choice([chance.choice(PIECES), chance.choice(found)[0]])
            parts[name] = parts[name][:start] + new + parts[name][end:]
    assert_grid_or_message(write_parts(tmp_path / "t", parts))


@settings(max_examples=30)
@given(chance=st.randoms(use_true_random=True))
@pytest.mark.exhaustive
def test_a_damaged_archive_is_refused_or_reads_the_same(original, tmp_path, chance):
    content = bytearray(original.read_bytes())
    place = chance.randrange(4, len(content) - 4)
    if chance.random() < 0.2:
        del content[place:]
    else:
        content[place] ^= 1 << chance.randrange(8)
    (tmp_path / "t").write_bytes(content)
    with contextlib.suppress(InputError):
        assert everything(tmp_path / "t") == everything(original)


def assert_grid_or_message(path):
    try:
        sheets = everything(path)[1]
    except InputError as error:
        # These would be faults of ours, passed off as damage to the file.
        faults = (AttributeError, TypeError, NameError, RecursionError, ArithmeticError)
        assert not isinstance(error.__cause__, faults)  # noqa: PT017
    else:
        for cells, numbers, marked, *_ in sheets:
            named = [number for rows in marked.values() for number in rows]
            assert len(cells) == len(numbers)
            assert len(named) == len(set(named) & set(numbers))


CODE_PIECES = [*'0#?.,%;"\\_*[]$<>=-/@ ()Eedhmk1', "General", "[>1e999]", "[$", "E+", "[h]"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(CODE_PIECES)).map("".join) | st.text(), st.floats(-1e6, 1e6))
def test_any_format_only_moves_the_decimal_point(code, stored):
    stored = round(stored, 3)
    shown = read_format(code).show(stored)
    number = shown.number if isinstance(shown, Shown) else shown
    assert f"{number:.9e}".partition("e")[0] == f"{stored:.9e}".partition("e")[0]
    assert number == stored or "%" in code or "," in code
    assert cell_text(shown)
