"""Whatever a sheet holds: a table that accounts for its rows, or a clear refusal."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from nsm_gui import save_specimens
from nsm_gui.core.project import Project
from nsm_gui.core.specimens.kind import extra_field
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import UNITS
from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.importing.headers import Header
from nsm_gui.files.importing.numbers import decide, read_numbers, readings, without_footnote
from nsm_gui.files.importing.phrases import likeness
from nsm_gui.files.importing.pipeline import interpret
from nsm_gui.files.project_file import save_project
from nsm_gui.files.sheets.workbook import open_workbook
from tests.files.sheets import BEAM, PLATE, WEB, preview, write_text
from tests.support import assert_same_table

FIELDS = [field for kind in KINDS.values() for field in kind.fields]
NAMES = sorted(
    {name for f in FIELDS for name in (f.name, *f.spellings, *f.vague_spellings)}
    | {"Layers", "use", "n", "Configuration", "Fibre orientation", "Vexp", "Vpred", "bfrp", "fsp"}
)
TEXT = st.text(st.characters(exclude_categories=["Cs", "Cc"]), max_size=10)
UNIT = st.sampled_from(["", " ()", " %", *(f" [{unit.name}]" for unit in UNITS)])
HEADERS = st.tuples(st.sampled_from(NAMES) | TEXT, UNIT | TEXT).map("".join)
NUMBERISH = st.text("0123456789.,eE+-− '*^²%()aｍm٣", max_size=9)
ODD = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "NA",
    "1,250",
    "45.1*",
    "25 cm",
    "1.2%",
    "U",
    "CFRP",
    "Mean",
]
CELLS = st.sampled_from(ODD) | NUMBERISH | st.floats(0.01, 3000).map(repr) | TEXT


@pytest.mark.exhaustive
@settings(max_examples=300)
@given(HEADERS | st.text(max_size=300))
def test_any_header(text):
    header = Header(text)
    for kind in KINDS.values():
        match = header.match(kind)
        assert match is None or match.field in kind.fields
    for field in FIELDS:
        unit = header.unit(field)
        assert unit is None or unit in UNITS or unit.strip()
        assert not (likeness(header, field) and not text.strip())


@pytest.mark.exhaustive
@settings(max_examples=300)
@given(st.lists(NUMBERISH | CELLS, min_size=1, max_size=5))
def test_any_cells_are_read_together_as_each_is_alone(cells):
    column = read_numbers(np.array(cells, dtype=object))
    values, _, ambiguous = decide(column, set(), False)
    for row, cell in enumerate(cells):
        alone = read_numbers(np.array([cell, "?!"], dtype=object))
        possible = {*alone.undecided.get(0, {}).values(), alone.values[0]}
        assert (row in column.unreadable) == (0 in alone.unreadable)
        assert math.isnan(values[row]) or values[row] in possible
        assert row not in ambiguous or math.isnan(values[row])
        assert not (bare := without_footnote(cell)) or (bare in cell and readings(bare))


@st.composite
def sheets(draw):
    """A real table with some headers and cells replaced, and rows and columns put in."""
    base = draw(st.sampled_from([BEAM, PLATE, WEB]))
    rows = [list(base), *(list(map(str, row)) for row in zip(*base.values(), strict=True))]
    for _ in range(draw(st.integers(0, 3))):
        column = [
            draw(HEADERS),
            *draw(st.lists(CELLS, min_size=4, max_size=4) | CELLS.map(lambda c: [c] * 4)),
        ]
        rows = [[*row, cell] for row, cell in zip(rows, column, strict=True)]
    for _ in range(draw(st.integers(0, 5))):
        row, column = draw(st.integers(0, 4)), draw(st.integers(0, len(rows[0]) - 1))
        rows[row][column] = draw(CELLS if row else HEADERS)
    for line in draw(st.lists(st.lists(CELLS, max_size=3), max_size=3)):
        rows.insert(draw(st.integers(1, len(rows))), line + [""] * (len(rows[0]) - len(line)))
    return rows


@pytest.mark.exhaustive
@settings(max_examples=100)
@example([["Lb [m]", "Af [m2]", "Fmax [MN]"], *[["1e308", "1e-320", "1e308"]] * 2], None)
@given(sheets(), st.sampled_from([None, None, *KINDS]))
def test_any_sheet_and_any_offer(tmp_path, rows, kind):
    workbook = open_workbook(write_text(tmp_path / "t.csv", rows))
    first = interpret(workbook, ImportChoices(kind=kind, keep_invalid=True, accept_proposal=True))
    offers = [offer for problem in first.problems for offer in problem.offers]
    for found in (first, *(interpret(workbook, offer.taken(first.choices)) for offer in offers)):
        assert (found.table is None) == bool(found.obstacles)
        if (table := found.draft) is not None:
            save_project(Project.of(table), tmp_path / "p.nsmproj")
            below = found.layout.header_rows.stop
            numbers, columns = found.grid.row_numbers[below:], list(found.layout.headers)
            written = [
                n
                for n in numbers
                if any(rows[n - 1][c].strip(" \u200b\ufeff").strip() for c in columns)
            ]
            passed = [row for one in table.origin.passed_over for row in one.rows]
            assert sorted([*table.row_numbers, *passed]) == written


@pytest.mark.exhaustive(unless={"ending": [".csv"]})
@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
@settings(max_examples=60)
@given(
    kind=st.sampled_from(list(KINDS)),
    names=st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True),
    cell=st.sampled_from([45.0, 3.0, 150.0, "CFRP", "U-wrap"]),
)
@example(kind="comparison", names=["Pu"], cell=45.0)
@example(kind="comparison", names=["Pu", "Lb", "pf"], cell=45.0)
@example(kind="shear", names=["Configuration", "Fibre orientation"], cell=45.0)
@pytest.mark.exhaustive
def test_own_columns_of_any_name_reopen_as_they_were(tmp_path, ending, kind, names, cell):
    kind = KINDS[kind]
    reserved = {"use", "Vpred", "theory", "theoretical", *(field.name for field in kind.fields)}
    own = [extra_field(name, cell in (45, 3, 150)) for name in names if name not in reserved]
    columns = {
        f.name: [math.sqrt(np.prod(f.usual or (4,)))] * 3
        for f in kind.fields
        if f.numeric and not f.optional
    }
    table = SpecimenTable.from_columns(
        kind, columns | {f.name: [cell] * 3 for f in own}, fields=[*kind.fields, *own]
    )
    save_specimens(table, tmp_path / f"t{ending}")
    assert_same_table(preview(tmp_path / f"t{ending}").table, table)


def test_a_column_number_of_any_length_is_refused(tmp_path, nsm):
    path = write_text(tmp_path / "t.csv", [list(PLATE), ["A", *[50] * 7]])
    assert nsm("specimens", path, "--map", f"Lb=#{'9' * 5000}")[0] == 2
