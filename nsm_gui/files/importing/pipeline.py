"""One import for every kind of test, shared by the window and the command line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Field, Kind, extra_field
from nsm_gui.core.specimens.kinds import KINDS, find_kind
from nsm_gui.core.specimens.table import SpecimenTable, require_within_limits
from nsm_gui.files.formula_guard import unprotect_text
from nsm_gui.files.importing.choices import ImportChoices, Problem
from nsm_gui.files.importing.columns import ColumnReader, ReadColumn
from nsm_gui.files.importing.headers import KEPT_SUFFIX, Header
from nsm_gui.files.importing.layout import Layout, find_layout
from nsm_gui.files.importing.mapping import USE, ColumnPlan, best_kind, plan_columns
from nsm_gui.files.importing.rows import specimen_rows, unmerged_cells
from nsm_gui.files.sheets.grid import Grid, column_letters
from nsm_gui.files.sheets.workbook import Workbook

_SHEET_OPTION = "--sheet NAME"
_PLIES = re.compile("plies|layers|n_frp", re.IGNORECASE)
_ORDER = ("question", "invalid", "note", "detail")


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
    rows: int = 0
    table: SpecimenTable | None = None
    """None while something stands in the way."""

    @property
    def asks_for_sheet(self) -> bool:
        return any(problem.option == _SHEET_OPTION for problem in self.problems)

    @property
    def obstacles(self) -> list[Problem]:
        levels = _ORDER[: 1 if self.choices.keep_invalid else 2]
        return [problem for problem in self.problems if problem.level in levels]


def interpret(workbook: Workbook, choices: ImportChoices) -> Preview:
    kinds = [find_kind(choices.kind)] if choices.kind else list(KINDS.values())
    sheet, problems = _choose_sheet(workbook, kinds, choices)
    preview = Preview(workbook, choices, sheet, tuple(problems))
    try:
        grid = workbook.grid(sheet, choices.encoding)
        preview = replace(preview, grid=grid)
        if not grid.filled.any():
            raise InputError(f"{workbook.place(sheet)} is empty.")
        layout = find_layout(grid, kinds, choices.header_row)
        kind = best_kind(layout.headers, kinds, choices.columns)
        preview = replace(preview, layout=layout, kind=kind)
        preview = _read(preview, grid, layout, kind)
    except InputError as error:
        preview = replace(preview, problems=(*preview.problems, Problem("question", str(error))))
    ordered = sorted(preview.problems, key=lambda problem: _ORDER.index(problem.level))
    return replace(
        preview, problems=tuple(ordered), table=None if preview.obstacles else preview.table
    )


def _choose_sheet(
    workbook: Workbook, kinds: Sequence[Kind], choices: ImportChoices
) -> tuple[str, list[Problem]]:
    if not workbook.sheets:
        raise InputError(f"{workbook.name} has no sheet of cells.")
    if workbook.sheets == ("",) or (choices.sheet is None and len(workbook.sheets) == 1):
        return workbook.sheets[0], []
    if choices.sheet is not None:
        alike = [
            s for s in workbook.sheets if s.strip().casefold() == choices.sheet.strip().casefold()
        ]
        if not alike:
            raise InputError(
                f"{workbook.name} has no sheet {quoted(choices.sheet)}. Its sheets are "
                f"{listing(workbook.sheets)}."
            )
        return choices.sheet if choices.sheet in alike else alike[0], []

    visible = [sheet for sheet in workbook.sheets if sheet not in workbook.hidden]
    ranks = {
        sheet: _promise(workbook, sheet, kinds, choices) for sheet in visible or workbook.sheets
    }
    best = [sheet for sheet, rank in ranks.items() if rank == max(ranks.values())]
    if len(best) > 1 and ranks[best[0]]:
        filled = [sheet for sheet, rank in ranks.items() if rank]
        message = f"The workbook has several sheets: {listing(filled)}. Choose one."
        return filled[0], [Problem("question", message, _SHEET_OPTION)]
    others = [sheet for sheet in workbook.sheets if sheet != best[0] and ranks.get(sheet, 1)]
    note = Problem("note", f"The sheet {best[0]} was read, and not {listing(others, 'or')}.")
    return best[0], [note] * bool(others)


def _promise(workbook: Workbook, sheet: str, kinds: Sequence[Kind], choices: ImportChoices) -> int:
    """0 for an empty sheet, 2 for one that may well hold test results, 1 for any other."""
    try:
        grid = workbook.grid(sheet)
    except InputError:
        return 2
    if not grid.filled.any():
        return 0
    headers = find_layout(grid, kinds, None).headers
    kind = best_kind(headers, kinds, choices.columns)
    matches = (header.match(kind) for header in headers.values())
    if any(match and match.field.name == kind.measured for match in matches):
        return 2
    try:
        plan_columns(headers, kind, choices.columns)
    except InputError:
        return 1
    return 2 if choices.columns else 1


def _read(preview: Preview, grid: Grid, layout: Layout, kind: Kind) -> Preview:
    choices = preview.choices
    plans, unsettled = plan_columns(layout.headers, kind, choices.columns)
    cells, merged = unmerged_cells(grid, layout)
    reader = ColumnReader(grid, layout.header_rows.stop, cells, plans, choices)
    reader.rows, skipped = specimen_rows(grid, layout, cells, plans, reader.has_number())
    require_within_limits(len(reader.rows), len(plans), preview.workbook.place(preview.sheet))

    columns = [reader.read(plan) for plan in plans if plan.field is not USE]
    used = next((reader.ticks(plan) for plan in plans if plan.field is USE), None)
    fields, shared_unit = _name_fields(kind, columns)
    table = SpecimenTable.from_columns(
        kind,
        {fields[column].name: column.values for column in columns},
        fields=_ordered(kind, list(fields.values())),
        invalid={fields[c].name: c.invalid for c in columns if c.invalid is not None},
        used=used,
        name=preview.workbook.name,
    )
    problems = (
        *preview.problems,
        *(Problem("note", note) for note in grid.notes),
        *unsettled,
        *layout.problems,
        *merged,
        *skipped,
        *reader.problems,
        *shared_unit,
        *(() if unsettled else _summary(table, plans, choices)),
    )
    read_plans = {column.plan.column: column.plan for column in columns}
    return replace(
        preview,
        problems=problems,
        plans=tuple(read_plans.get(plan.column, plan) for plan in plans),
        unknown_values=tuple(reader.unknown_values),
        rows=len(table),
        table=table,
    )


def _name_fields(
    kind: Kind, columns: list[ReadColumn]
) -> tuple[dict[ReadColumn, Field], list[Problem]]:
    """The table's field for each column, with names that are unique and reopen the same way."""
    free = [column for column in columns if column.plan.field and column.plan.field.any_unit]
    units = list(dict.fromkeys(column.unit for column in free if column.unit))
    problems = []
    if len(units) > 1:
        places = listing([column.plan.place for column in free])
        problems.append(
            Problem(
                "question",
                f"The units of {places} are of different quantities.",
                "--map FIELD=COLUMN:UNIT",
            )
        )
    elif units and (bare := [column.plan for column in free if not column.unit]):
        places = listing([plan.place for plan in bare])
        if any(column.plan.unit not in (None, units[0]) for column in free):
            problems.append(
                Problem(
                    "question",
                    f"No unit is named in {places}. Choose it.",
                    "--map FIELD=COLUMN:UNIT",
                )
            )
        else:
            problems.append(
                Problem("note", f"No unit is named in {places}; {units[0].label} was assumed.")
            )

    fields: dict[ReadColumn, Field] = {}
    taken = {USE.name, *(field.name for field in kind.fields)}
    for column in columns:
        field, header = column.plan.field, column.plan.header
        if field and field.any_unit:
            field = replace(field, unit=units[0] if units else None)
        if field and field.repeatable:
            label = header.without_unit.removeprefix(field.name).strip()
            alone = sum(other.plan.field is column.plan.field for other in columns) == 1
            if label and not (alone and not header.text.startswith(f"{field.name} ")):
                field = replace(field, name=_unique(f"{field.name} {label}", taken), title=label)
            elif field.name in (other.name for other in fields.values()):
                field = replace(field, name=_unique(field.name, taken), title="")
        if field is None:
            name = unprotect_text(header.text) or f"Column {column_letters(column.plan.column)}"
            match = Header(name).match(kind)
            outranked = match and match.vague and any(c.plan.field is match.field for c in columns)
            if (match and not outranked) or name.casefold() == USE.name:
                name += KEPT_SUFFIX
            field = extra_field(_unique(name, taken), numeric=column.values.dtype != object)
        fields[column] = field
    return fields, problems


def _unique(name: str, taken: set[str]) -> str:
    stem, suffix = name.removesuffix(KEPT_SUFFIX), KEPT_SUFFIX * name.endswith(KEPT_SUFFIX)
    candidates = (name if n == 1 else f"{stem} {n}{suffix}" for n in count(1))
    taken.add(unique := next(candidate for candidate in candidates if candidate not in taken))
    return unique


def _ordered(kind: Kind, found: list[Field]) -> list[Field]:
    """The kind's fields in their own order, whatever the file's, and then the user's columns."""
    unit = next((field.unit for field in found if field.any_unit), None)
    ordered = []
    for field in kind.fields:
        own = [f for f in found if not f.extra and f.name.partition(" ")[0] == field.name]
        ordered += own or [replace(field, unit=unit) if field.any_unit else field]
    return ordered + [field for field in found if field.extra]


def _summary(
    table: SpecimenTable, plans: Sequence[ColumnPlan], choices: ImportChoices
) -> list[Problem]:
    problems = []
    renamed = [
        f"{quoted(plan.header.text, 40)} as {plan.field.name}"
        for plan in plans
        if plan.field
        and not plan.chosen
        and plan.header.without_unit.partition(" ")[0] != plan.field.name
    ]
    if renamed:
        problems.append(Problem("note", f"Read as “{table.kind.name}”, with {', '.join(renamed)}."))
    elif not choices.kind:
        problems.append(Problem("detail", f"Read as “{table.kind.name}”."))
    plies = [p.place for p in plans if p.field is None and _PLIES.search(p.header.text)]
    if plies and "tf" in table.columns:
        problems.append(
            Problem(
                "note",
                f"tf must be the thickness of all plies together; {plies[0]} is not applied to it.",
            )
        )
    if own := [quoted(field.name, 30) for field in table.fields if field.extra]:
        problems.append(Problem("detail", f"Kept as columns of your own: {', '.join(own)}."))
    mapped = {plan.field.name for plan in plans if plan.field}
    absent = [
        field.name
        for field in table.kind.fields
        if (field.numeric or field.choices)
        and not (field.optional or field.name in mapped)
        and not any(table.cell_text(row, field) for row in range(min(len(table), 1000)))
    ]
    if any(field.repeatable and field.name not in mapped for field in table.kind.fields):
        problems.append(
            Problem(
                "note" if len(table) else "detail",
                "No column holds predictions. Choose one, or write a formula after opening.",
            )
        )
    if absent:
        problems.append(
            Problem(
                "note",
                f"There is no column for {listing(absent, 'or')}. Models that need one will "
                "have no specimens.",
            )
        )
    return problems
