"""One import for every kind of test, shared by the window and the command line."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.kinds import KINDS, find_kind
from nsm_gui.core.specimens.leaving_out import with_notes
from nsm_gui.core.specimens.origin import Origin
from nsm_gui.core.specimens.table import SpecimenTable, require_within_limits
from nsm_gui.files.importing import amendments
from nsm_gui.files.importing.cell_problems import Body
from nsm_gui.files.importing.choices import ImportChoices
from nsm_gui.files.importing.layout import Layout, find_layout
from nsm_gui.files.importing.mapping import PLIES, USE, ColumnPlan, Mapped
from nsm_gui.files.importing.naming import in_order, name_fields
from nsm_gui.files.importing.problems import Problem, said_once
from nsm_gui.files.importing.quantities import QuantityReader, ReadColumn
from nsm_gui.files.importing.rows import specimen_rows, unmerged_cells
from nsm_gui.files.importing.samples import take_samples
from nsm_gui.files.importing.sheet_choice import SHEET_OPTION, choose_sheet
from nsm_gui.files.importing.understanding import understand
from nsm_gui.files.importing.unused import unused_answers
from nsm_gui.files.importing.words import WordReader
from nsm_gui.files.sheets.grid import Grid
from nsm_gui.files.sheets.workbook import Workbook


@dataclass(frozen=True, eq=False)
class Preview:
    """How a sheet was understood under some choices."""

    workbook: Workbook
    choices: ImportChoices
    sheet: str
    problems: tuple[Problem, ...]
    grid: Grid | None = None
    layout: Layout | None = None
    kind: Kind | None = None
    plans: tuple[ColumnPlan, ...] = ()
    unknown_values: tuple[tuple[Field, str], ...] = ()
    draft: SpecimenTable | None = None
    """The table as far as it could be read."""

    @property
    def table(self) -> SpecimenTable | None:
        """None while something stands in the way."""
        return None if self.obstacles else self.draft

    @property
    def asks_for_sheet(self) -> bool:
        return any(problem.option == SHEET_OPTION for problem in self.problems)

    @property
    def proposes(self) -> bool:
        return any(problem.level == "proposal" for problem in self.problems)

    @property
    def obstacles(self) -> list[Problem]:
        stops = {
            "question": True,
            "proposal": not self.choices.accept_proposal,
            "invalid": not self.choices.keep_invalid,
        }
        return [problem for problem in self.problems if stops.get(problem.level)]

    def _saying(self, *problems: Problem) -> "Preview":
        return replace(self, problems=(*self.problems, *problems))


@np.errstate(all="ignore")  # a cell may hold 1e308
def interpret(workbook: Workbook, choices: ImportChoices) -> Preview:
    kinds = [find_kind(choices.kind)] if choices.kind else list(KINDS.values())
    sheet, problems = choose_sheet(workbook, kinds, choices)
    preview = Preview(workbook, choices, sheet, tuple(problems))
    try:
        grid = workbook.grid(sheet, choices.encoding)
        preview = replace(preview, grid=grid)
        if not grid.filled.any():
            raise InputError(f"{workbook.place(sheet)} is empty.")
        layout = find_layout(grid, kinds, choices.header_row)
        preview = replace(preview, layout=layout, kind=kinds[0])
        mapped, understood = understand(take_samples(grid, layout), choices)
        notes = (Problem("note", note) for note in grid.notes)
        preview = replace(preview, kind=mapped.kind, plans=mapped.plans)
        preview = preview._saying(*understood, *notes, *layout.problems)
        preview = _read(preview, grid, layout, mapped)
    except InputError as error:
        preview = preview._saying(Problem("question", str(error)))
    return replace(preview, problems=said_once(preview.problems))


def _read(preview: Preview, grid: Grid, layout: Layout, mapped: Mapped) -> Preview:
    choices, plans, first = preview.choices, mapped.plans, layout.header_rows.stop
    cells, merged = unmerged_cells(grid, layout)
    body = Body(grid, first, cells)
    numbers = QuantityReader(body, plans, choices)
    rows = specimen_rows(grid, layout, cells, mapped, numbers.has_number(), choices.keep_summaries)
    require_within_limits(len(rows.specimens), len(plans), preview.workbook.place(preview.sheet))
    numbers.rows, words = rows.specimens, WordReader(body, rows.specimens, choices)
    used = next((words.ticks(plan) for plan in plans if plan.field is USE), None)
    if used is not None:
        numbers.in_use[rows.specimens] = used
    for mark, marked in amendments.marked_rows(grid, grid.row_numbers[first:]):
        numbers.in_use &= ~(marked & (mark in choices.leave_out))

    def read(plan: ColumnPlan) -> ReadColumn:
        if plan.field and plan.field.numeric:
            return numbers.quantity(plan, plan.field)
        return (None if plan.field else numbers.own(plan)) or words.read(plan, numbers.in_use)

    columns = [read(plan) for plan in plans if plan.field is not USE]
    fields, shared_unit = name_fields(mapped, columns)
    headers = tuple((fields[column].name, column.plan.header.text) for column in columns)
    table = SpecimenTable.from_columns(
        mapped.kind,
        {fields[column].name: column.values for column in columns},
        fields=in_order(mapped.kind, list(fields.values())),
        invalid={fields[c].name: c.invalid for c in columns if c.invalid is not None},
        used=used,
        name=preview.workbook.name,
        row_numbers=grid.row_numbers[first + rows.specimens],
        origin=Origin(rows.passed_over, headers),
    )
    notes = {int(rows.specimens.searchsorted(r)): "; ".join(n) for r, n in numbers.notes.items()}
    table, marked_rows = amendments.leave_out_marked(with_notes(table, notes), grid, choices)
    table, filled = amendments.fill_down(table, mapped, rows.headings, choices)
    multiplied: list[Problem] = []
    if plies := next((column for column in columns if column.plan.field is PLIES), None):
        table, multiplied = amendments.multiply_plies(table, mapped, plies.plan, plies.values)

    settled = not mapped.undecided and mapped.kind.measured in mapped.fields
    read_plans = {column.plan.column: column.plan for column in columns}
    return replace(
        preview._saying(
            *marked_rows,
            *amendments.hidden_columns(grid, plans),
            *filled,
            *multiplied,
            *(unused_answers(mapped, table) if settled else ()),
            *merged,
            *rows.problems,
            *numbers.problems,
            *words.problems,
            *shared_unit,
            *(_about_the_fields(table, mapped) if settled else ()),
        ),
        plans=tuple(read_plans.get(plan.column, plan) for plan in plans),
        unknown_values=tuple(words.unknown_values),
        draft=table,
    )


def _about_the_fields(table: SpecimenTable, mapped: Mapped) -> Iterator[Problem]:
    if own := [quoted(field.name, 30) for field in table.fields if field.extra]:
        yield Problem("detail", f"Kept as columns of your own: {', '.join(own)}.")
    if table.kind.conventions and not mapped.is_export:
        numbers = {f.name: table.values(f.name) for f in table.kind.fields if f.numeric}
        yield from (Problem("note", said) for said in table.kind.conventions(numbers))
    given = mapped.fields
    if any(field.repeatable and field.name not in given for field in table.kind.fields):
        message = "No column is read as predictions. Choose one, or write a formula after opening."
        yield Problem("note" if len(table) else "detail", message)
    absent = [
        field.name
        for field in table.kind.fields
        if (field.numeric or field.choices)
        and not (field.optional or field.name in given)
        and not any(table.cell_text(row, field) for row in range(min(len(table), 1000)))
    ]
    if absent:
        message = f"There is no column for {listing(absent, 'or')}."
        yield Problem("note", f"{message} Models that need one will have no specimens.")
