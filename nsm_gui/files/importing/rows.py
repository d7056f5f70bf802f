"""Which rows under the header are specimens, and what merged cells mean for them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from nsm_gui.core.arrays import Indices, Mask
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import count, quoted
from nsm_gui.core.specimens.by_column import STRETCH
from nsm_gui.core.specimens.kind import MAX_CELL_TEXT, means_no_value
from nsm_gui.core.specimens.origin import PassedOver
from nsm_gui.core.specimens.spelling import keys
from nsm_gui.core.specimens.units import Unit
from nsm_gui.files.importing.headers import Header
from nsm_gui.files.importing.layout import Layout, row_text
from nsm_gui.files.importing.mapping import USE, ColumnPlan, Mapped
from nsm_gui.files.importing.numbers import looks_numeric
from nsm_gui.files.importing.problems import Offer, Problem, some
from nsm_gui.files.sheets.grid import Cells, Grid, cell_text

_SUMMARY = re.compile(
    r"\s*(((grand |sub)?totals?|mean|average|avg\.?|mittelwert|moyenne|m[eé]dia)([ (:].*)?"
    r"|(sum|median|min(imum)?|max(imum)?|count|c\.?o\.?v|s\.?d|st(d|andard)?\.? ?(dev(iation)?)?"
    r"|平均值?|最[大小]值|合计)( values?)?[.:]?( ?[(\[]%[)\]])?)\s*",
    re.IGNORECASE,
)
_SUMMARIES = "Summary of other rows"


@dataclass(frozen=True, eq=False)
class Rows:
    specimens: Indices
    """Counted from the first under the header."""
    passed_over: tuple[PassedOver, ...]
    """Every other row that holds something."""
    headings: dict[int, str]
    """Those of one cell of text, by the sheet's number."""
    problems: list[Problem]


def is_summary_label(written: str) -> bool:
    return bool(_SUMMARY.fullmatch(written))


def unmerged_cells(grid: Grid, layout: Layout) -> tuple[Cells, list[Problem]]:
    """The cells under the header. One merged down several rows counts in each of them."""
    first = layout.header_rows.stop
    cells, numbers = grid.cells[first:], grid.row_numbers[first:] - 1
    merges = [m for m in grid.merges if m.bottom > m.top and m.left in layout.headers]
    repeated = 0
    for merge in merges:
        top, stop = numbers.searchsorted([merge.top, merge.bottom + 1])
        if stop - top > 1 and numbers[top] == merge.top and cells[top, merge.left] != "":
            cells = cells if repeated else cells.copy()
            cells[top:stop, merge.left] = cells[top, merge.left]
            repeated += 1
    message = f"{count(repeated, 'merged cell')}: the value was given to every row covered."
    return cells, [Problem("note", message)] * bool(repeated)


def specimen_rows(
    grid: Grid, layout: Layout, cells: Cells, mapped: Mapped, has_number: Mask, keep_summaries: bool
) -> Rows:
    plans, other_headers = mapped.plans, []
    summaries = _labelled_as_summary(cells, () if keep_summaries else plans)
    first, columns = layout.header_rows.stop, list(layout.headers)
    last_with_number = int(np.flatnonzero(has_number).max(initial=-1))
    header_lines = [
        [keys(cell_text(grid.cells[r, c])) for c in columns] for r in layout.header_rows
    ]
    keep = np.ones(len(cells), dtype=bool)
    skipped: dict[str, list[int]] = defaultdict(list)
    headings = {}

    for row in np.flatnonzero(~has_number | summaries).tolist():
        texts = [cell_text(grid.cells[first + row, column]) for column in columns]
        filled = sum(map(bool, texts))
        if filled and [keys(written) for written in texts] in header_lines:
            reason = "Repeated header"
        elif not has_number[row] and (same := _as_header(mapped, texts)) is not None:
            reason = "Repeated header"
            other_headers += [first + row] * (not same)
        elif any(_marks_a_specimen(p, written) for p, written in zip(plans, texts, strict=True)):
            continue
        elif has_number[row]:
            reason = _SUMMARIES
        elif _lacks_only_its_result(plans, texts, row < last_with_number):
            continue
        else:
            numbers = any(map(looks_numeric, texts))
            reason = "Remark or lone number" if numbers else "Text without numbers"
            if filled == 1 and not (numbers or _is_remark(texts)):
                headings[int(grid.row_numbers[first + row])] = "".join(texts)[:MAX_CELL_TEXT]
        keep[row] = False
        if filled:
            skipped[reason].append(first + row)

    problems = []
    for reason, rows in skipped.items():
        named = [f"row {grid.row_numbers[r]} ({quoted(row_text(grid, r), 30)})" for r in rows[:5]]
        message = f"{reason}, not read: {some(named, len(rows))}."
        problem = Problem("note", message, cells=tuple((r, columns[0]) for r in rows[:200]))
        if reason == _SUMMARIES:
            offer = Offer("They are specimens", {"keep_summaries": True})
            problem = replace(problem, option="--keep-summaries", offers=(offer,))
        problems.append(problem)
    if other_headers:
        message = (
            f"Row {grid.row_numbers[other_headers[0]]} is a second header, with other names or "
            "units than the first. Make them agree, or put each table on a sheet of its own."
        )
        problems.append(Problem("question", message, cells=((other_headers[0], columns[0]),)))
    kept = np.flatnonzero(keep)
    problems += _nameless(grid, first, cells, kept, plans) + _uneven_lines(
        grid, layout, first + kept
    )
    passed_over = (
        PassedOver(reason.lower(), tuple(grid.row_numbers[rows].tolist()))
        for reason, rows in skipped.items()
    )
    return Rows(kept, tuple(passed_over), headings, problems)


def _as_header(mapped: Mapped, texts: list[str]) -> bool | None:
    """Whether it says the same as the header, or None for a row that is no header."""
    agrees = []
    for plan, cell in zip(mapped.plans, texts, strict=True):
        if plan.field and plan.field.numeric and not means_no_value(cell):
            match, unit = Header(cell).match(mapped.kind), Header(f"x {cell}").unit(plan.field)
            if match or isinstance(unit, Unit):
                same_unit = unit in (None, plan.header.unit(plan.field) or plan.field.unit)
                agrees.append(same_unit and (not match or match.field is plan.field))
    return all(agrees) if len(agrees) > 1 else None


def _lacks_only_its_result(plans: Sequence[ColumnPlan], texts: list[str], is_amid: bool) -> bool:
    """Whether a row without a number in any field is a specimen, and no heading or footnote."""
    written = [(plan, cell) for plan, cell in zip(plans, texts, strict=True) if cell]
    if not written or _is_remark(texts):
        return False
    if len(written) == 1:  # a batch, in a table of batches and results
        return len(plans) == 2 and written[0][0].sample.words.count(written[0][1]) > 1
    numeric = [c for p, c in written if p.sample.share_of_numbers > 0.5 and not means_no_value(c)]
    has_every_label = not numeric and len(written) >= len(plans) - 1
    return is_amid or has_every_label or 2 * sum(map(looks_numeric, numeric)) > len(numeric)


def _nameless(
    grid: Grid, first: int, cells: Cells, rows: Indices, plans: Sequence[ColumnPlan]
) -> list[Problem]:
    """Last rows with numbers but none of the labels that all the others have may be statistics."""
    labels = [p.column for p in plans if p.field and (p.field.name == "specimen" or p.field is USE)]
    named = (cells[:, labels][rows] != "").any(axis=1) if labels else np.zeros(0, dtype=bool)
    if not 0 < (~named).sum() < named.sum() or not named[: named.sum()].all():
        return []
    numbers = [str(number) for number in grid.row_numbers[first + rows[~named]][:5]]
    message = (
        f"Row {some(numbers, int((~named).sum()))}: read as a specimen, but it has no name. "
        "Check that it is no mean or total."
    )
    return [Problem("note", message, cells=((first + int(rows[~named][0]), labels[0]),))]


def _is_remark(texts: list[str]) -> bool:
    return bool(re.match(r"#\s|\*|notes?\b", next(filter(None, texts)), re.IGNORECASE))


def _marks_a_specimen(plan: ColumnPlan, written: str) -> bool:
    if not (plan.field and written):
        return False
    try:
        return plan.field is USE or bool(plan.field.choices and plan.field.read(written))
    except InputError:
        return False


def _labelled_as_summary(cells: Cells, plans: Sequence[ColumnPlan]) -> Mask:
    """Rows such as Mean or Total, labelled in one of the first columns."""
    labels = [p.column for p in plans[:3] if not (p.field and p.field.name == "note")]
    labelled = np.zeros(len(cells), dtype=bool)
    for column, start in product(labels, range(0, len(cells), STRETCH)):
        stretch = cells[start : start + STRETCH, column]
        distinct = set(stretch.tolist())
        for label in filter(_SUMMARY.fullmatch, filter(str.__instancecheck__, distinct)):
            labelled[start : start + STRETCH] |= stretch == label
    return labelled


def _uneven_lines(grid: Grid, layout: Layout, rows: Indices) -> list[Problem]:
    """In a text file, a separator too many or too few shifts every value after it."""
    if grid.widths is None or not len(rows):
        return []
    widths = grid.widths[rows]
    usual = int(np.bincount(widths).argmax())
    expected = max((int(grid.widths[row]) for row in layout.header_rows), default=usual)
    spills = grid.filled[rows, expected:].any(axis=1)
    longer = rows[(widths > expected) & (spills | (widths != usual))]
    shorter = rows[widths < min(expected, max(layout.headers, default=0) + 1)]
    problems = []
    if len(longer):
        named = some([str(number) for number in grid.row_numbers[longer[:5]]], len(longer))
        message = (
            f"Row {named}: more cells than the header's {expected}, so values may be in the wrong "
            "columns. Correct the file: quote any cell that holds the separator."
        )
        problems.append(Problem("question", message, cells=((int(longer[0]), 0),)))
    if len(shorter):
        named = some([str(number) for number in grid.row_numbers[shorter[:5]]], len(shorter))
        message = f"Row {named}: fewer cells than the header's {expected}"
        if grid.separator == " ":
            problems.append(Problem("question", f"{message}. Write NA where a value is missing."))
        else:
            message += "; the last ones were taken as empty. Check that none has shifted."
            problems.append(Problem("note", message, cells=((int(shorter[0]), 0),)))
    return problems
