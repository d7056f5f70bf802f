"""What the lists under the grid say: flags, problems of cells, and rows that are left out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.screening.flags import Flag
from nsm_gui.core.notation import Text, quoted, text
from nsm_gui.core.specimens.account import Account, Cause, Exclusion
from nsm_gui.core.specimens.checks import Finding
from nsm_gui.core.specimens.leaving_out import SCREENED
from nsm_gui.core.specimens.naming import study_in_words
from nsm_gui.core.specimens.numbering import rows_named
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.reports.accounts import origin_lines
from nsm_gui.ui.table.flag_marks import FlagMarks, tone_of
from nsm_gui.ui.table.model import FINDING_TONES
from nsm_gui.ui.table.row_list import Entry, LineButton
from nsm_gui.ui.table.ticking import main_reasons

_FAULTS = (Cause.DATA, Cause.MODEL)


def problem_entries(table: SpecimenTable, findings: tuple[Finding, ...], level: str) -> list[Entry]:
    """The cells of a column that share a problem are one entry."""
    return [_problem(table, finding) for finding in findings if finding.level == level]


def flag_entry(
    flag: Flag,
    marks: FlagMarks,
    show: Callable[[Indices, str], None],
    leave_out: Callable[[Sequence[Flag]], None],
) -> Entry:
    """Its rows are those of the table that was screened."""
    return Entry(
        (flag.suspicion, flag.study),
        _summary(flag),
        flag.rows,
        lambda row: f"{flag.table.row_label(row)}: {flag.remark(row)}",
        tone_of(flag),
        lead=lambda rows: show(marks.now(rows), flag.table.kind.measured),
        button=LineButton("Leave out", partial(leave_out, [flag])),
        is_stale=marks.is_stale,
    )


def _summary(flag: Flag) -> Text:
    """The end of a line is often cut off, so what points to the slip comes early."""
    hint = f" {flag.hint}".rstrip()
    if flag.times:
        lead = f"{flag.suspicion.title}, {flag.times} times the others.{hint}"
        study = study_in_words(flag.study, "Study")
        return text("{} {} ({}). {}", lead, study, flag.extent, flag.rule)
    return text("{} ({}).{} {}", flag.title, flag.extent, hint, flag.rule)


def _problem(table: SpecimenTable, finding: Finding) -> Entry:
    field, rows = table.field(finding.field), finding.rows

    def cell(row: int) -> str:
        return f"{table.row_label(row)}, {field.name} {quoted(table.cell_text(row, field), 25)}"

    verdict = "Invalid" if finding.level == "invalid" else "Check"
    place = f"{field.name} in {len(rows):,} rows" if len(rows) > 1 else cell(rows[0])
    summary, tone = f"{verdict}: {place}: {finding.reason}", FINDING_TONES[finding.level]
    return Entry((field.name, finding.reason), summary, rows, cell, tone, field.name)


def left_out_entries(account: Account, take_back: Callable[[str], None]) -> Iterator[Entry]:
    """First what the user can put right. Last, how the table's rows differ from the sheet's."""
    ordered = sorted(account.in_brief, key=lambda exclusion: exclusion.cause not in _FAULTS)
    for exclusion in ordered:
        if exclusion.cause is Cause.UNTICKED:
            yield from _unticked(account.table, exclusion, take_back)
        else:
            yield _left_out(account.table, exclusion)
    for line in origin_lines(account.table):
        yield Entry(line, line, np.empty(0, dtype=np.int64), str)


def _unticked(
    table: SpecimenTable, exclusion: Exclusion, take_back: Callable[[str], None]
) -> Iterator[Entry]:
    rest = ~table.used
    for reason, rows in main_reasons(table).items():
        rest[rows] = False
        why = reason if reason.startswith(SCREENED) else ""
        entry = _left_out(table, replace(exclusion, rows=rows), why)
        button = LineButton("Take back", partial(take_back, reason))
        yield replace(entry, key=(entry.key, reason), button=button)
    if rest.any():
        yield _left_out(table, replace(exclusion, rows=np.flatnonzero(rest)))


def _left_out(table: SpecimenTable, exclusion: Exclusion, why: str = "") -> Entry:
    def describe(row: int) -> str:
        return f"{table.row_label(row)}: {exclusion.only(row).why(table)}"

    rows, why = exclusion.rows, why[:300] or exclusion.why(table)
    named = rows_named(table.row_numbers[rows]) if len(rows) > 1 else table.row_label(rows[0])
    is_lost = exclusion.cause in _FAULTS
    summary = f"{why[0].upper()}{why[1:]}: {named}"
    return Entry(exclusion.reason, summary, rows, describe, "orange" if is_lost else "grey")
