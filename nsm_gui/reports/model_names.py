"""How a model is named beside its numbers, and the line for those that have none."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from nsm_gui.core.calibration.results import LimitStateResult
from nsm_gui.core.notation import listing
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.account import Account, Cause
from nsm_gui.reports.document import Block, Paragraph


def restriction(state: LimitState) -> str:
    """To follow a name. Empty for a model that the user has not restricted."""
    return f" ({listing(state.only_modes)} only)" if state.only_modes else ""


def named(state: LimitState) -> str:
    return state.name + restriction(state)


def fitting(results: Sequence[LimitStateResult]) -> list[LimitStateResult]:
    """Without the models of other tests. If no model has a row, all must give their reasons."""
    some_fit = any(len(result.sample) for result in results)
    return [result for result in results if not (some_fit and result.is_for_other_tests)]


def accounts_of(results: Sequence[LimitStateResult]) -> list[tuple[str, Account]]:
    return [(named(result.limit_state), result.sample) for result in fitting(results)]


def fitting_no_row(results: Sequence[LimitStateResult]) -> Iterator[Block]:
    """One line, with the others than ``fitting``."""
    kept, by_reason = fitting(results), defaultdict(list)
    for result in results:
        if result not in kept:
            by_reason[_main_reason(result.sample)].append(named(result.limit_state))
    said = (f"{'; '.join(names)} ({reason})." for reason, names in by_reason.items())
    if by_reason:
        yield Paragraph(f"No row fits these models: {' '.join(said)}", "note")


def _main_reason(account: Account) -> str:
    """Rows that got as far as their failure mode say most, and unticked ones least."""
    ticked = [one for one in account.in_brief if one.cause is not Cause.UNTICKED]
    main = max(ticked or account.in_brief, key=lambda one: (one.cause is Cause.MODE, len(one.rows)))
    return main.reason + ", among other reasons" * (len(ticked) > 1)
