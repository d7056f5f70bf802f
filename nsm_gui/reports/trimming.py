"""What was left out of a calibration, and the factors with and without it."""

from collections.abc import Iterator

from nsm_gui.core.calibration.results import Calibration, Factor, LimitStateResult
from nsm_gui.core.calibration.settings import MONTE_CARLO
from nsm_gui.core.calibration.trimming import Comparison
from nsm_gui.core.notation import Symbol, count, listing, text
from nsm_gui.core.numbers import format_factor
from nsm_gui.core.specimens.leaving_out import by_reason
from nsm_gui.core.specimens.numbering import passed_over, ranges
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Number,
    Paragraph,
    Table,
    TableCell,
    Words,
    table_of,
    whole,
)

_MOST_REASONS = 30
_RANGES = 12


def factor_value(factor: Factor | None) -> TableCell:
    return Number(factor.value, format_factor(factor.value)) if factor else "none"


def _reasons(table: SpecimenTable) -> Iterator[Block]:
    """Those that take most rows come first."""
    reasons = sorted(by_reason(table).items(), key=lambda one: -len(one[1]))
    cells: list[tuple[TableCell, ...]] = [
        (reason or "No reason given", whole(len(rows)), ranges(table.row_numbers[rows], _RANGES))
        for reason, rows in reasons[:_MOST_REASONS]
    ]
    if others := [row for _, rows in reasons[_MOST_REASONS:] for row in rows.tolist()]:
        more = count(len(reasons) - _MOST_REASONS, "other reason")
        cells.append((more, whole(len(others)), ranges(table.row_numbers[others], _RANGES)))
    if cells:
        yield Table(("Unticked", "Number", "Rows"), tuple(cells), stretch=(0, 2))


def _cells(
    result: LimitStateResult, factor: Factor | None, other: LimitStateResult, place: str | None
) -> dict[Words, TableCell]:
    with_all = next((f for f in other.factors if f.concrete_class == place), None)
    gain = Comparison(factor, with_all).gain if factor else None
    symbol = Symbol(result.limit_state.design_form.symbol)
    return {
        "Limit state": result.limit_state.title,
        "Factor": text("{}{}", symbol, f" {place}" if place else ""),
        text("$n$"): whole(len(result.sample)),
        "Value": factor_value(factor),
        text("$n$ of every row"): whole(len(other.sample)),
        "With every row": factor_value(with_all),
        "Gain, %": "–" if gain is None else Number(100 * gain, f"{round(100 * gain, 1) + 0:+.1f}"),
    }


def _comparison(calibration: Calibration, every: Calibration, every_class: bool) -> Iterator[Block]:
    rows, notes = [], []
    for result in calibration.limit_states:
        other, name = every.result_of(result.limit_state.id), result.limit_state.name
        if not (shown := result.illustrated or other.illustrated):
            continue
        for factor in result.factors if every_class and result.factors else [result.illustrated]:
            rows.append(_cells(result, factor, other, (factor or shown).concrete_class))
        if other.problem:
            notes.append(f"With every row, {name} has no factor: {other.problem}.")
        if modes := other.limit_state.only_modes:
            notes.append(f"{name} was refitted to {listing(modes)} only, and keeps to that.")
    if calibration.settings.method == MONTE_CARLO:
        notes.append("Those values are by the exact method, which the simulation estimates.")
    if rows:
        yield table_of(rows)
        legend = (
            "“With every row” has all rows ticked, and no model restricted to failure modes. "
            "“Gain” is the design resistance that leaving out adds, or takes away."
        )
        yield Paragraph(" ".join((legend, *notes)), "note")


def what_was_left_out(calibration: Calibration, every_class: bool = False) -> Iterator[Block]:
    """Nothing, if the whole sheet was offered to every model."""
    table = calibration.table
    yield from _reasons(table)
    if every := calibration.review().with_every_row:
        yield from _comparison(calibration, every, every_class)
    if gone := tuple(passed_over(table.origin)):
        yield Bullets(
            (*gone, "The factors cannot be computed with rows that are not in the table.")
        )
