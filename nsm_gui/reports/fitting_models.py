"""The models that a report shows, and one line for those that fit no row."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from nsm_gui.core.calibration.results import LimitStateResult, fitting
from nsm_gui.core.specimens.account import Account, Cause
from nsm_gui.reports.document import Block, Paragraph


def accounts_of(results: Sequence[LimitStateResult]) -> list[tuple[str, Account]]:
    return [(result.limit_state.title, result.sample) for result in fitting(results)]


def fitting_no_row(results: Sequence[LimitStateResult]) -> Iterator[Block]:
    """One line, with the others than ``fitting``."""
    kept, by_reason = fitting(results), defaultdict(list)
    for result in results:
        if result not in kept:
            by_reason[_main_reason(result.sample)].append(result.limit_state.title)
    said = (f"{'; '.join(names)} ({reason})." for reason, names in by_reason.items())
    if by_reason:
        yield Paragraph(f"No row fits these models: {' '.join(said)}", "note")


def _main_reason(account: Account) -> str:
    """Rows that got as far as their failure mode say most, and unticked ones least."""
    ticked = [one for one in account.in_brief if one.cause is not Cause.UNTICKED]
    main = max(ticked or account.in_brief, key=lambda one: (one.cause is Cause.MODE, len(one.rows)))
    return main.reason + ", among other reasons" * (len(ticked) > 1)
