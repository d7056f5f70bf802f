"""The flags of a screening, for the command line and the report."""

from collections.abc import Container, Iterator, Sequence
from itertools import groupby

from nsm_gui.core.calibration.screening.flags import Flag, Screening, Suspicion
from nsm_gui.core.notation import Text, count, listing, text
from nsm_gui.core.specimens.numbering import ranges
from nsm_gui.reports.accounts import MOST_RANGES
from nsm_gui.reports.document import Block, Bullets, Heading, Paragraph, Table, TableCell, whole

_MOST_STUDIES = 60
_MOST_REMARKS = 60


def _titles(suspicions: Sequence[Suspicion]) -> str:
    return listing([f"“{suspicion.title}”" for suspicion in suspicions])


def _found(screening: Screening) -> dict[Suspicion, int]:
    counts = {suspicion: int(screening.flagged(suspicion).sum()) for suspicion in Suspicion}
    return {suspicion: rows for suspicion, rows in counts.items() if rows}


def in_a_sentence(screening: Screening) -> str:
    if not screening.applied:
        return "No ticked row could be screened."
    if not screening.flags:
        return "Screening, by our own rules, flags no ticked row."
    found, flagged = _found(screening), int(screening.flagged().sum())
    parts = listing([f"{rows:,} “{suspicion.title}”" for suspicion, rows in found.items()])
    twice = ", some more than once" * (sum(found.values()) > flagged)
    return f"Screening, by our own rules, flags {count(flagged, 'ticked row')}{twice}: {parts}."


def _applied(screening: Screening) -> Iterator[Block]:
    if not screening.applied:
        return
    others = [suspicion for suspicion in Suspicion if suspicion not in screening.applied]
    untried = f" These do not apply, or lack the data: {_titles(others)}." * bool(others)
    yield Paragraph(
        f"The ticked rows were tried for {_titles(screening.applied)}.{untried}", "note"
    )


def in_brief(screening: Screening) -> Iterator[Block]:
    """A line for each kind of flag, without its rule."""
    if not screening.flags:
        yield Paragraph(in_a_sentence(screening), "note")
        return
    numbers = screening.table.row_numbers
    rows: tuple[tuple[TableCell, ...], ...] = tuple(
        (suspicion.title, whole(n), ranges(numbers[screening.flagged(suspicion)], MOST_RANGES))
        for suspicion, n in _found(screening).items()
    )
    yield Table(("Flagged, and still ticked", "Number", "Rows"), rows, stretch=(2,))


def _described(flag: Flag, with_id: bool) -> Text:
    return text(
        "{}{}, in {} ({}). {}{}",
        flag.title,
        f" [{flag.suspicion.value}]" * with_id,
        flag.extent,
        ranges(flag.table.row_numbers[flag.rows], MOST_RANGES),
        flag.rule,
        f" {flag.hint}" * bool(flag.hint),
    )


def _remarks(flag: Flag) -> Paragraph:
    """What was found in each row. Neighbours with the same remark share it."""
    shown, said = flag.rows[:_MOST_REMARKS].tolist(), []
    for remark, rows in groupby(shown, flag.remark):
        said.append(f"In {listing([flag.table.row_label(row) for row in rows])}: {remark}.")
    if unlisted := len(flag.rows) - len(shown):
        said.append(f"And {count(unlisted, 'more row')}.")
    return Paragraph(" ".join(said), "note")


def _flags(screening: Screening, remarked: Container[Suspicion], with_id: bool) -> Iterator[Block]:
    for suspicion in _found(screening):
        flags = screening.of(suspicion)  # one, but for each study apart
        yield Bullets(tuple(_described(flag, with_id) for flag in flags[:_MOST_STUDIES]))
        if (unlisted := len(flags) - _MOST_STUDIES) > 0:
            yield Paragraph(f"{unlisted:,} more lie less far apart, and are not listed.", "note")
        if suspicion in remarked:
            yield _remarks(flags[0])


def for_a_terminal(screening: Screening) -> Iterator[Block]:
    """Of a test apart, the hint is in its own remark."""
    yield Paragraph(in_a_sentence(screening))
    yield from _flags(screening, {Suspicion.TEST_APART}, with_id=True)
    yield from _applied(screening)


def screening_section(screening: Screening) -> Iterator[Block]:
    yield Heading("Screening")
    kept = " A flag is a doubt, and leaves no row out." * bool(screening.flags)
    yield Paragraph(in_a_sentence(screening) + kept)
    yield from _applied(screening)
    yield from _flags(screening, set(Suspicion) - {Suspicion.STUDY_APART}, with_id=False)


def record(screening: Screening) -> dict[str, object]:
    """For programs."""
    return {
        "flags": [
            {**flag.record(), "remarks": [flag.remark(row) for row in flag.rows.tolist()]}
            for flag in screening.flags
        ],
        "screened_for": [suspicion.value for suspicion in screening.applied],
    }
