"""The flags of a screening, for the command line and the report."""

from collections.abc import Iterator, Sequence

from nsm_gui.core.calibration.screening.flags import Flag, Screening, Suspicion
from nsm_gui.core.notation import Text, count, listing, text
from nsm_gui.core.specimens.numbering import ranges
from nsm_gui.reports.accounts import MOST_RANGES
from nsm_gui.reports.document import Block, Bullets, Heading, Paragraph, Table, TableCell, whole

_MOST_STUDIES = 60
_MOST_TESTS_APART = 30
_EXAMPLES = 3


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


def _examples(flag: Flag) -> Paragraph:
    said = (
        f"{flag.table.row_label(row)} is {flag.remark(row)}"
        for row in flag.rows[:_EXAMPLES].tolist()
    )
    lead = "For example" if len(flag.rows) > _EXAMPLES else "Here"
    return Paragraph(f"{lead}, {'; '.join(said)}.", "note")


def _tests_apart(flag: Flag) -> Iterator[Block]:
    """Each has a hint of its own."""
    shown = flag.rows[:_MOST_TESTS_APART].tolist()
    rows = tuple((flag.table.row_label(row), f"{flag.remark(row)}.") for row in shown)
    yield Table(("Test apart", "What was found"), rows, stretch=(1,))
    if unlisted := len(flag.rows) - len(shown):
        yield Paragraph(f"And {count(unlisted, 'more row')}.", "note")


def _flags(screening: Screening, with_ids: bool) -> Iterator[Block]:
    for suspicion in _found(screening):
        flags = screening.of(suspicion)  # one, but for each study apart
        yield Bullets(tuple(_described(flag, with_ids) for flag in flags[:_MOST_STUDIES]))
        if suspicion is Suspicion.TEST_APART:
            yield from _tests_apart(flags[0])
        elif suspicion is not Suspicion.STUDY_APART:
            yield _examples(flags[0])
        elif (unlisted := len(flags) - _MOST_STUDIES) > 0:
            yield Paragraph(f"{unlisted:,} more lie less far apart, and are not listed.", "note")


def in_full(screening: Screening, with_ids: bool = False) -> Iterator[Block]:
    """The ids are those that the command line takes."""
    kept = " A flag is a doubt, and leaves no row out." * bool(screening.flags)
    yield Paragraph(in_a_sentence(screening) + kept)
    yield from _applied(screening)
    yield from _flags(screening, with_ids)


def screening_section(screening: Screening) -> Iterator[Block]:
    yield Heading("Screening")
    yield from in_full(screening)


def record(screening: Screening) -> dict[str, object]:
    """For programs."""
    return {
        "flags": [
            {**flag.record(), "remarks": [flag.remark(row) for row in flag.rows.tolist()]}
            for flag in screening.flags
        ],
        "screened_for": [suspicion.value for suspicion in screening.applied],
    }
