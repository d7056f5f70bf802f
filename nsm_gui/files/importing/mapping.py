"""Gives each column of the sheet its field."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.spelling import is_one_of, keys
from nsm_gui.core.specimens.units import Unit, find_unit
from nsm_gui.files.importing.choices import KEEP, ColumnChoice, Problem
from nsm_gui.files.importing.headers import Header, suits
from nsm_gui.files.sheets.grid import column_letters

USE = Field("use", "Whether the specimen is used", title="Use", optional=True)


@dataclass(frozen=True)
class ColumnPlan:
    column: int
    header: Header
    field: Field | None = None
    """None keeps it as a column of the user's own."""
    chosen: bool = False
    unit: Unit | None = None
    """The unit that the user chose; after reading, the unit that was used."""

    @property
    def place(self) -> str:
        letters = column_letters(self.column)
        return (
            f"column {letters} ({quoted(self.header.text, 40)})"
            if self.header.text
            else f"column {letters}"
        )


def best_kind(
    headers: dict[int, Header], kinds: Sequence[Kind], chosen: Sequence[ColumnChoice]
) -> Kind:
    """The one with the most fields found, unless the file is plainly one of predictions."""

    def found(kind: Kind) -> set[Field]:
        fields = {field.name: field for field in kind.fields}
        matches = [match.field for header in headers.values() if (match := header.match(kind))]
        mapped = [fields[choice.field] for choice in chosen if choice.field in fields]
        return {field for field in (*mapped, *matches) if field.numeric or field.choices}

    def fits(kind: Kind) -> tuple[bool, bool]:
        names = (KEEP, USE.name, *(field.name for field in kind.fields))
        return all(c.field in names for c in chosen), any(
            f.name == kind.measured for f in found(kind)
        )

    best = max(kinds, key=lambda kind: (fits(kind), len(found(kind))))
    needed = {field for field in best.fields if field.numeric and not field.optional}
    if len(found(best) & needed) > 0.7 * len(needed):
        return best
    return next((k for k in kinds if all(fits(k)) and any(f.repeatable for f in found(k))), best)


def plan_columns(
    headers: dict[int, Header], kind: Kind, chosen: Sequence[ColumnChoice]
) -> tuple[list[ColumnPlan], list[Problem]]:
    plans = {column: ColumnPlan(column, header) for column, header in headers.items()}
    for choice in chosen:
        column = _find_column(headers, choice.column)
        if plans[column].chosen:
            raise InputError(f"The {plans[column].place} is given more than one field.")
        field = _find_field(kind, choice.field)
        plans[column] = ColumnPlan(column, headers[column], field, True, _find_unit(choice, field))

    clear: dict[Field, list[int]] = defaultdict(list)
    vague: dict[Field, list[int]] = defaultdict(list)
    for column, plan in plans.items():
        if plan.chosen:
            continue
        if is_one_of(plan.header.text, (USE.name,)):
            clear[USE].append(column)
        elif match := plan.header.match(kind):
            (vague if match.vague else clear)[match.field].append(column)

    problems = []
    for field in (*kind.fields, USE):
        taken = [column for column, plan in plans.items() if plan.field is field]
        columns = taken or clear[field] or vague[field][: None if field.numeric else 1]
        if len(columns) > 1 and not field.repeatable:
            rivals = listing([plans[column].place for column in columns])
            message = f"There is more than one candidate for {field.name}: {rivals}. Choose one."
            problems.append(Problem("question", message, f"--map {field.name}=#{columns[0] + 1}"))
            continue
        for column in columns:
            plans[column] = replace(plans[column], field=field)
        if not columns and field.name == kind.measured:
            message = (
                f"No column was recognised as {field.name} ({field.meaning.lower()}). Choose "
                "it, or another kind of test."
            )
            problems.append(Problem("question", message, f"--map {field.name}=COLUMN, --kind"))
    return list(plans.values()), problems


def _find_column(headers: dict[int, Header], wanted: str) -> int:
    if wanted.startswith("#") and wanted[1:].isdecimal():
        if int(wanted[1:]) - 1 not in headers:
            raise InputError(f"The table has no column {wanted}.")
        return int(wanted[1:]) - 1
    for same in (
        lambda header: header.text == wanted.strip(),
        lambda header: keys(header.text) & keys(wanted),
        lambda header: keys(header.without_unit) & keys(wanted),
    ):
        found = [column for column, header in headers.items() if same(header)]
        if len(found) == 1:
            return found[0]
        if found:
            numbers = listing([f"#{column + 1}" for column in found], "or")
            raise InputError(f"Several columns are called {quoted(wanted)}. Use {numbers}.")
    known = ", ".join(quoted(header.text, 30) for header in list(headers.values())[:30])
    raise InputError(f"No column is called {quoted(wanted)}. The headers are {known}.")


def _find_field(kind: Kind, name: str) -> Field | None:
    fields = {field.name: field for field in (*kind.fields, USE)}
    if name != KEEP and name not in fields:
        raise InputError(
            f"{kind.id} has no field {quoted(name)}. Use {listing(list(fields), 'or')}."
        )
    return fields.get(name)


def _find_unit(choice: ColumnChoice, field: Field | None) -> Unit | None:
    if not choice.unit:
        return None
    unit = find_unit(choice.unit)
    if not (field and unit and suits(unit, field)):
        raise InputError(f"{quoted(choice.unit)} is not a unit for {choice.field}.")
    return unit
